//! Results as text, JSON, CSV, a GP script or LaTeX, and the summary and picture of a table.
//!
//! Each format writes an [`entry::Entry`], which is one structure of any degree. A [`Style`] chooses
//! among them.

pub mod action;
pub mod caption;
mod csv;
mod document;
pub mod edition;
mod entry;
pub mod error;
mod gp;
mod json;
mod latex;
mod page;
pub mod plot;
pub mod skip;
mod style;
pub mod summary;
mod table;
mod tabular;
pub mod words;
mod writer;

pub use document::Colour;
pub use entry::Input;
pub use style::{Detail, Format, Layout, Source, Style};
pub use writer::Writer;

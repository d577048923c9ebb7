//! The page for one input, as text or as LaTeX.

pub mod cubic;
pub mod explain;
pub mod field;
pub mod reason;

//! Readers for what people type and what they have on disk. Nothing ambiguous is guessed.

pub mod expression;
pub mod family;
pub mod formula;
pub mod gram;
pub mod json;
pub mod number;
pub mod question;
pub mod saved;
pub mod table;
pub mod term;
pub mod text;
pub mod tokens;

//! JSON records, in the schema for cubics and in that for a structure of any other degree.

pub mod cubic;
pub mod structure;

//! Binary quadratic forms, and the ideals of real quadratic orders. Nothing here knows of cubics.

pub mod form;
pub mod ideal;
pub mod infrastructure;
pub mod order;
pub mod surd;

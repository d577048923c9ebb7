//! Does a primitive binary quadratic form represent 1 or −1?

mod bsgs;
mod certify;
mod elementary;
mod float_distance;
mod genus;
mod least;
mod prover;
mod real;
mod sieve;
mod table;
pub mod unit;
mod walk;

#[cfg(test)]
mod tests;

#[cfg(test)]
pub(crate) use real::decide_in;

use crate::arith::int::exact_sqrt;
use crate::certificate::form::Certificate;
use crate::certificate::method::Method;
use crate::error::Outcome;
use crate::monitor::Monitor;
use crate::quadratic::form::{Form, Point};
use crate::search::{Goal, Options};
use num_traits::Signed;

/// Whether a form represents 1 or −1, and how that was found.
#[derive(Clone, Debug)]
pub struct Representation {
    pub represents: bool,
    pub method: Method,
    /// Present if evidence was asked for. It stands on its own, without `solution`.
    pub certificate: Option<Certificate>,
    pub solution: Option<Point>,
}

/// Whether a primitive form of non-zero discriminant represents 1 or −1.
pub fn represents_unit(
    form: &Form,
    options: &Options,
    monitor: &Monitor<'_>,
) -> Outcome<Representation> {
    let d = form.discriminant();
    let (method, certificate) = if d.is_negative() {
        (Method::Definite, elementary::definite(form))
    } else if let Some(root) = exact_sqrt(&d) {
        (Method::Split, elementary::split(form, &root))
    } else {
        return real::decide(form, &d, options, monitor);
    };
    let solution = if let Certificate::Solution { point } = &certificate {
        Some(point.into())
    } else {
        None
    };
    Ok(Representation {
        represents: solution.is_some(),
        method,
        certificate: (options.goal != Goal::VerdictOnly).then_some(certificate),
        solution,
    })
}

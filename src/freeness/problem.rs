//! What is asked: a polynomial, an order of its field, and some of its structures.

use super::{OrderKind, Selection};
use crate::cubic::polynomial::Cubic;
use crate::error::Outcome;
use crate::field::polynomial::Polynomial;
use std::fmt;

/// The polynomial. Cubics have an engine and a JSON schema of their own.
#[derive(Clone, Debug)]
pub enum Equation {
    /// x³ − ax + b, given by a and b. It must meet the valuation condition.
    Pair(Cubic),
    Cubic(Cubic),
    Other(Polynomial),
}

/// Is this order free, in each selected structure of its field?
#[derive(Clone, Debug)]
pub struct Problem {
    pub equation: Equation,
    pub order: OrderKind,
    /// A structure must also be among those that the settings select.
    pub selection: Selection,
}

impl Problem {
    /// About an order of a polynomial's field, in all its structures.
    pub fn new(polynomial: Polynomial, order: OrderKind) -> Outcome<Self> {
        polynomial.check_limits()?;
        let equation = match polynomial.degree() {
            3 => Equation::Cubic(Cubic::new(polynomial)?),
            _ => Equation::Other(polynomial),
        };
        Ok(Self::of(equation, order))
    }

    /// As [`Self::new`], for a polynomial that is known to be within the limits.
    pub fn of(equation: Equation, order: OrderKind) -> Self {
        Self {
            equation,
            order,
            selection: Selection::default(),
        }
    }

    /// The polynomial.
    pub fn polynomial(&self) -> Polynomial {
        match &self.equation {
            Equation::Pair(cubic) | Equation::Cubic(cubic) => cubic.polynomial(),
            Equation::Other(polynomial) => polynomial.clone(),
        }
    }

    /// The degree of the polynomial.
    pub fn degree(&self) -> usize {
        match &self.equation {
            Equation::Pair(_) | Equation::Cubic(_) => 3,
            Equation::Other(polynomial) => polynomial.degree(),
        }
    }

    /// The cubic, if it is one.
    pub fn cubic(&self) -> Option<&Cubic> {
        match &self.equation {
            Equation::Pair(cubic) | Equation::Cubic(cubic) => Some(cubic),
            Equation::Other(_) => None,
        }
    }

    /// Whether the polynomial was given as a pair (a, b).
    pub fn is_pair(&self) -> bool {
        matches!(self.equation, Equation::Pair(_))
    }
}

impl fmt::Display for Problem {
    /// The polynomial.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.equation {
            Equation::Pair(cubic) | Equation::Cubic(cubic) => cubic.fmt(f),
            Equation::Other(polynomial) => polynomial.fmt(f),
        }
    }
}

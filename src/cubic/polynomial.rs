//! Integer cubics.

use crate::arith::big::BigInt;
use crate::arith::int::word;
use crate::error::{Error, Outcome};
use crate::field::display::linear_combination;
use crate::field::polynomial::{Polynomial, cubic_discriminant, wrong_degree};
use num_traits::{One, Zero};
use std::fmt::{self};

/// px³ + qx² + rx + s, as `[p, q, r, s]` with p ≠ 0. Read as a binary form, it has y's filled in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cubic {
    pub coefficients: [BigInt; 4],
}

impl Cubic {
    /// Whether the discriminant is a square.
    pub fn is_galois(&self) -> bool {
        crate::arith::int::exact_sqrt(&self.discriminant()).is_some()
    }

    /// A polynomial of degree 3 whose coefficients are within the limit.
    pub fn new(polynomial: Polynomial) -> Outcome<Self> {
        polynomial.check_limits()?;
        let degree = polynomial.degree();
        let coefficients = <[BigInt; 4]>::try_from(polynomial.into_coefficients());
        let [s, r, q, p] = coefficients.map_err(|_| Error::invalid(wrong_degree(degree)))?;
        Ok(Self {
            coefficients: [p, q, r, s],
        })
    }

    /// x³ − ax + b.
    pub fn from_pair(a: BigInt, b: BigInt) -> Outcome<Self> {
        Self::new(Polynomial::new(vec![b, -a, BigInt::ZERO, BigInt::one()]))
    }

    /// The same polynomial, as any degree has it.
    pub fn polynomial(&self) -> Polynomial {
        Polynomial::new(self.coefficients.iter().rev().cloned().collect())
    }

    /// a and b, if this is x³ − ax + b.
    pub fn pair(&self) -> Option<(BigInt, &BigInt)> {
        let [p, q, r, s] = &self.coefficients;
        (p.is_one() && q.is_zero()).then(|| (-r, s))
    }

    /// The discriminant, of the polynomial and of its form alike.
    pub fn discriminant(&self) -> BigInt {
        cubic_discriminant(self.coefficients.each_ref())
    }
}

impl fmt::Display for Cubic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = ["x^3", "x^2", "x", ""];
        f.pad(&match self.coefficients.each_ref().map(word) {
            [Some(p), Some(q), Some(r), Some(s)] => {
                linear_combination([p, q, r, s].iter().zip(names), "*")
            }
            _ => linear_combination(self.coefficients.iter().zip(names), "*"),
        })
    }
}

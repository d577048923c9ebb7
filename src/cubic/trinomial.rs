//! What arXiv:2506.12451 says about x³ − ax + b alone: the valuation condition, and the congruences
//! for `Z[α]` to be the ring of integers.

use super::polynomial::Cubic;
use crate::arith::big::BigInt;
use crate::arith::factor::{Effort, factor};
use crate::arith::int::{Int, difference_of_products, gcd, remove_factor};
use crate::error::{Error, Outcome};
use crate::monitor::Monitor;
use num_integer::Integer;
use num_traits::One;

/// An irreducible x³ − ax + b, with g = gcd(a, b).
#[derive(Clone, Debug)]
pub struct Trinomial {
    pub a: BigInt,
    pub b: BigInt,
    pub g: BigInt,
}

impl Trinomial {
    /// The cubic as a trinomial, if it is monic and has no x².
    pub fn of(cubic: &Cubic) -> Option<Self> {
        cubic.pair().map(|(a, b)| Self {
            g: gcd(&a, b),
            a,
            b: b.clone(),
        })
    }

    /// Δ = 4a³ − 27b².
    pub fn discriminant(&self) -> BigInt {
        let Self { a, b, .. } = self;
        difference_of_products([&(a * a), &(a << 2)], [b, b], 27)
    }

    /// Refuses a pair with p³ ∣ a and p⁴ ∣ b. Returns whether g was factored far enough to tell.
    pub fn check_valuations(&self, known_factors: &[BigInt]) -> Outcome<bool> {
        let Self { a, b, g } = self;
        if g.bits() <= 3 {
            return Ok(true);
        }
        let known_factors = [known_factors, &[a / g, b / g]].concat();
        let factors = factor(g, &known_factors, Effort::Brief, &Monitor::default())?;
        let mut scale = BigInt::one();
        let mut least = None;
        for p in factors.repeated(3) {
            let in_b = remove_factor(&mut b.clone(), p);
            if in_b >= 4 {
                // α may be divided by pᵏ as long as p²ᵏ ∣ a and p³ᵏ ∣ b, that is, p²ᵏ ∣ g and p³ᵏ ∣
                // b.
                scale *= p.pow((factors.primes[p] / 2).min(in_b / 3));
                least.get_or_insert(p);
            }
        }
        let Some(p) = least else {
            return Ok(factors.cofactor.is_one());
        };
        Err(Error::Valuation(format!(
            "the valuation condition fails at p = {p}: p^3 divides a and p^4 divides b. The pair \
             ({}, {}), for α/{scale}, defines the same field",
            a / scale.pow(2),
            b / scale.pow(3)
        )))
    }

    /// Whether `Z[α]` is maximal at the prime p, by the paper's corollary on O_L = `Z[α]`.
    pub fn is_maximal_at(&self, p: &BigInt) -> bool {
        let Self { a, b, .. } = self;
        if *p == BigInt::from(2) {
            return matches!(
                (a.residue(4), b.residue(4)),
                (_, 1 | 3) | (0..=2, 2) | (3, 0)
            );
        }
        if *p == BigInt::from(3) {
            return match (a.residue(9), b.residue(9)) {
                (a, _) if a % 3 != 0 => true,
                (_, b) if b % 3 == 0 => b != 0,
                (a, b) => b * b % 9 != a + 1,
            };
        }
        match (a.is_multiple_of(p), b.is_multiple_of(p)) {
            (false, true) => true,
            (true, _) => !b.is_multiple_of(&(p * p)),
            (false, false) => !self.discriminant().is_multiple_of(&(p * p)),
        }
    }
}

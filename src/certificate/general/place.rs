//! Stated logarithms in the ℓ-part of the units of a residue field.
//!
//! Each is checked by one power, so the verifier takes no discrete logarithm.

use crate::arith::big::BigInt;
use crate::arith::decimal::digits;
use crate::arith::int::remove_factor;
use crate::arith::primes::is_prime;
use crate::error::{Error, Outcome, require};
use crate::field::finite::PrimeField;
use crate::field::primes::Reduction;
use crate::field::residue::{Residue, ResidueField};
use crate::field::ring::Ring;
use crate::linalg::matrix::{Matrix, Vector, has_shape};
use num_traits::{One, Signed, ToPrimitive};
use serde::{Deserialize, Serialize};

/// A maximal ideal, and the logarithms of some elements there.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Place {
    #[serde(with = "digits")]
    pub prime: BigInt,
    /// Its Hermite form.
    #[serde(with = "digits")]
    pub ideal: Matrix,
    /// An element of the order whose residue is no ℓ-th power.
    #[serde(with = "digits")]
    pub base: Vector,
    #[serde(with = "digits")]
    pub logarithms: Vector,
}

/// The ℓ-part of the cyclic group of a residue field's units.
pub struct Sylow {
    pub order: BigInt,
    /// The rest of the group's order. Raising to this power projects onto the ℓ-part.
    pub cofactor: BigInt,
}

impl Sylow {
    /// The part of a field's units that belongs to the prime `ell`.
    pub fn of(field: &ResidueField, ell: &BigInt) -> Self {
        let mut cofactor = field.units();
        Self {
            order: ell.pow(remove_factor(&mut cofactor, ell)),
            cofactor,
        }
    }
}

/// Whether x, of a finite field with `units` elements other than 0, generates their ℓ-part.
pub fn generates(field: &ResidueField, x: &[u64], units: &BigInt, ell: &BigInt) -> bool {
    x.iter().any(|&coordinate| coordinate != 0)
        && (units % ell != BigInt::ZERO || field.power(x, &(units / ell)) != field.one)
}

impl Place {
    /// The residue field, if the ideal is a maximal one of the ring.
    pub fn field(&self, ring: &Ring) -> Outcome<ResidueField> {
        let n = ring.rank();
        let p = &self.prime;
        let word = p.to_i64().filter(|&word| word > 1 && is_prime(p));
        let word =
            word.ok_or_else(|| Error::invalid("a place does not lie above a prime below 2^63"))?;
        require(
            has_shape(&self.ideal, n, n) && self.base.len() == n,
            "a place is malformed",
        )?;
        let reduction = Reduction { ring, p };
        let ideal = reduction.span(self.ideal.clone());
        let is_maximal = if ideal.index() == *p {
            reduction.ideal(&ideal) == ideal
        } else {
            reduction.is_maximal_ideal(&ideal)
        };
        require(
            is_maximal && *ideal.rows() == self.ideal,
            "a place is no maximal ideal",
        )?;
        Ok(ResidueField::new(
            ring,
            PrimeField { p: word as u64 },
            ideal,
        ))
    }

    /// Checks that the logarithms are those of `values`, and returns the order of their group.
    pub fn check(&self, field: &ResidueField, ell: &BigInt, values: &[Residue]) -> Outcome<BigInt> {
        let Sylow { order, cofactor } = Sylow::of(field, ell);
        let base = field.image(&self.base);
        require(
            !order.is_one() && generates(field, &base, &field.units(), ell),
            "the base of a logarithm does not generate",
        )?;
        let base = field.power(&base, &cofactor);
        let holds = |(value, logarithm): (&Residue, &BigInt)| {
            !logarithm.is_negative()
                && *logarithm < order
                && field.power(value, &cofactor) == field.power(&base, logarithm)
        };
        require(
            values.len() == self.logarithms.len() && values.iter().zip(&self.logarithms).all(holds),
            "a stated logarithm is wrong",
        )?;
        Ok(order)
    }
}

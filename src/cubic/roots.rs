//! Rational roots of a cubic, without factoring any coefficient.
//!
//! With y = px the cubic becomes monic, and its rational roots become integers. Most irreducible
//! cubics have no root modulo one of the first few primes. For the others, the roots modulo a prime
//! are lifted by Newton's method past the bound on a root, and tried.
//!
//! The time is quadratic in the length of the coefficients. For the lifting see Cohen, *A Course in
//! Computational Algebraic Number Theory*, on Hensel lifting.

use super::polynomial::Cubic;
use crate::arith::big::BigInt;
use crate::arith::big::BigRational;
use crate::arith::int::Int;
use crate::arith::primes::primes_below;
use crate::error::{Error, Outcome};
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// y³ + by² + cy + d.
struct Monic {
    lower: [BigInt; 3],
}

impl Monic {
    fn value(&self, y: &BigInt) -> BigInt {
        self.lower
            .iter()
            .fold(BigInt::from(1), |sum, coefficient| sum * y + coefficient)
    }

    fn slope(&self, y: &BigInt) -> BigInt {
        (y * 3 + self.lower[0].twice()) * y + &self.lower[1]
    }

    fn roots_mod(&self, prime: u32) -> impl Iterator<Item = u64> {
        let residues = self.lower.each_ref().map(|c| u64::from(c.residue(prime)));
        let prime = u64::from(prime);
        (0..prime).filter(move |y| residues.iter().fold(1, |sum, c| (sum * y + c) % prime) == 0)
    }

    /// The integer root that is congruent to the simple root `start` modulo `prime`, if any.
    fn lift(&self, start: u64, prime: u32) -> Option<BigInt> {
        let bound = self
            .lower
            .iter()
            .zip(1..)
            .map(|(c, power)| c.bits() / power)
            .max()?
            + 4;
        let mut y = BigInt::from(start);
        let mut modulus = BigInt::from(prime);
        let mut inverse = self.slope(&y).modinv(&modulus)?;
        while modulus.bits() <= bound {
            modulus = modulus.pow(2);
            y = (&y - self.value(&y) * &inverse).mod_floor(&modulus);
            inverse =
                (&inverse * (BigInt::from(2) - self.slope(&y) * &inverse)).mod_floor(&modulus);
        }
        [&y - &modulus, y]
            .into_iter()
            .find(|y| self.value(y).is_zero())
    }
}

impl Cubic {
    /// Refuses a reducible cubic, naming a root.
    pub fn require_irreducible(&self) -> Outcome<()> {
        match rational_root(self) {
            Some(root) => Err(Error::Reducible(format!(
                "{self} is reducible: it has the root {root}"
            ))),
            None => Ok(()),
        }
    }
}

fn rational_root(cubic: &Cubic) -> Option<BigRational> {
    let [p, q, r, s] = &cubic.coefficients;
    let monic = Monic {
        lower: [q.clone(), p * r, p * p * s],
    };
    if primes_below(48)
        .iter()
        .any(|&prime| monic.roots_mod(prime).next().is_none())
    {
        return None;
    }
    let [b, c, d] = &monic.lower;
    let discriminant = cubic.discriminant();
    let root = if discriminant.is_zero() {
        let hessian: BigInt = b * b - c * 3;
        if hessian.is_zero() {
            -b / 3
        } else {
            (d * 9 - b * c) / hessian.twice()
        }
    } else {
        // The primes below 2¹⁷ have a product of 56,000 digits, more than p times any discriminant.
        let good = |&&prime: &&u32| discriminant.residue(prime) != 0 && p.residue(prime) != 0;
        let prime = *[1 << 10, 1 << 17]
            .into_iter()
            .find_map(|limit| primes_below(limit).iter().find(good))?;
        monic
            .roots_mod(prime)
            .filter_map(|start| monic.lift(start, prime))
            .min_by_key(Signed::abs)?
    };
    Some(BigRational::new(root, p.clone()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_root(cubic: &Cubic, x: &BigRational) -> bool {
        cubic
            .coefficients
            .iter()
            .fold(BigRational::zero(), |sum, c| sum * x + c)
            .is_zero()
    }

    #[test]
    fn small_cubics_against_the_rational_root_theorem() {
        for code in 0..6 * 13 * 13 * 13 {
            let c = [
                [1, 2, 3, 4, -1, -6][code as usize % 6],
                code / 6 % 13 - 6,
                code / 78 % 13 - 6,
                code / 1014 - 6,
            ];
            let vanishes = |n: i64, d: i64| {
                c[0] * n.pow(3) + c[1] * n * n * d + c[2] * n * d * d + c[3] * d.pow(3) == 0
            };
            let cubic = Cubic {
                coefficients: c.map(BigInt::from),
            };
            let found = rational_root(&cubic);
            assert_eq!(
                found.is_some(),
                (-7..=7).any(|n| (1..=6).any(|d| vanishes(n, d))),
                "{cubic}"
            );
            assert!(found.iter().all(|root| is_root(&cubic, root)));
        }
    }

    #[test]
    fn long_roots_and_a_discriminant_with_every_small_prime() {
        let primorial: BigInt = primes_below(2000)
            .iter()
            .map(|&p| BigInt::from(p))
            .product();
        let n = BigInt::from(3).pow(2000) * &primorial;
        let d = -BigInt::from(2003).pow(40);
        // (dx − n)(x² + primorial)
        let cubic = Cubic {
            coefficients: [d.clone(), -&n, &d * &primorial, -&n * &primorial],
        };
        assert_eq!(rational_root(&cubic), Some(BigRational::new(n, d)));
        assert_eq!(
            rational_root(&Cubic {
                coefficients: [1.into(), 0.into(), 0.into(), primorial]
            }),
            None
        );
    }
}

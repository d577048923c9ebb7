//! The residue test: the one term at which a principal ideal could stand, for a large prime ℓ.
//!
//! Let T^ℓ = (γ), and let η be a unit. If T is principal, γ·ηᵏ is an ℓ-th power for some k, and T
//! stands at the distance of its root. The distance test tries every k. Here k is computed from an
//! ℓ-adic logarithm, which vanishes on ℓ-th powers. That takes one power modulo ℓ² and one window,
//! whatever the size of ℓ. The proof is in `docs/certificates.md`.
//!
//! The logarithm is that of Schirokauer, *Discrete logarithms and local units*, Phil. Trans. R.
//! Soc. Lond. A 345 (1993), taken modulo rational numbers.

use super::chain::Chain;
use crate::arith::big::BigInt;
use crate::arith::int::{exact_div, gcd};
use crate::arith::interval::Bounds;
use crate::arith::power::power;
use num_integer::Integer;
use num_traits::One;

/// x + y√D modulo ℓ².
#[derive(Clone)]
struct Residue {
    x: BigInt,
    y: BigInt,
}

/// The logarithm λ of the quadratic order of discriminant `d`, with values modulo an odd `prime`.
pub struct Logarithm<'a> {
    pub d: &'a BigInt,
    pub prime: &'a BigInt,
}

impl Logarithm<'_> {
    fn times(&self, left: &Residue, right: &Residue) -> Residue {
        let modulus = self.prime * self.prime;
        Residue {
            x: (&left.x * &right.x + &left.y * &right.y * self.d).mod_floor(&modulus),
            y: (&left.x * &right.y + &left.y * &right.x).mod_floor(&modulus),
        }
    }

    /// λ of the number that a chain spells out, if all its links are prime to ℓ.
    fn of(&self, chain: &Chain) -> Option<BigInt> {
        let Self { d, prime } = *self;
        let one = Residue {
            x: BigInt::one(),
            y: BigInt::ZERO,
        };
        let theta = chain.links.iter().fold(one.clone(), |theta, link| {
            self.times(
                &self.times(&theta, &theta),
                &Residue {
                    x: link.mu.x.clone(),
                    y: link.mu.y.clone(),
                },
            )
        });
        let norm = &theta.x * &theta.x - &theta.y * &theta.y * d;
        if prime.is_even() || !gcd(&norm, prime).is_one() {
            return None;
        }
        let exponent: BigInt = prime * prime - 1;
        let power = power(&theta, &exponent, |x, y| self.times(x, y))?;
        let numerator = match gcd(d, prime) {
            common if common == *prime => power.y,
            common if common.is_one() => exact_div(&power.y, prime)?,
            _ => return None,
        };
        Some((numerator * power.x.modinv(prime)?).mod_floor(prime))
    }

    /// Bounds on the only term (g + k·u)/ℓ at which T can stand. `unit` spells out η, which stands
    /// at u, and `power` spells out 1/γ, where γ stands at g.
    ///
    /// `None` if λ(η) is not invertible, or a chain is not prime to ℓ.
    pub fn window(
        &self,
        unit: &Chain,
        u: &Bounds<BigInt>,
        power: &Chain,
        g: &Bounds<BigInt>,
    ) -> Option<Bounds<BigInt>> {
        let k = (self.of(power)? * self.of(unit)?.modinv(self.prime)?).mod_floor(self.prime);
        Some(Bounds {
            low: (&g.low + &k * &u.low).div_floor(self.prime),
            high: (&g.high + &k * &u.high).div_ceil(self.prime),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::certificate::chain::Link;
    use crate::quadratic::surd::Surd;

    fn chain(x: i64, y: i64) -> Chain {
        let mu = Surd {
            x: x.into(),
            y: y.into(),
        };
        Chain {
            links: vec![Link {
                mu,
                a: 1.into(),
                b: 1.into(),
            }],
        }
    }

    /// λ by its definition, one product at a time.
    fn by_definition(d: i64, ell: i64, x: i64, y: i64) -> Option<i64> {
        if ell % 2 == 0 || (x * x - d * y * y).gcd(&ell) != 1 || ![1, ell].contains(&d.gcd(&ell)) {
            return None;
        }
        let times = |(u, v): (i64, i64), _| {
            (
                (u * x + d * v * y) % (ell * ell),
                (u * y + v * x) % (ell * ell),
            )
        };
        let (u, v) = (1..ell * ell).fold((1, 0), times);
        let numerator = if d % ell == 0 {
            v
        } else {
            (v % ell == 0).then_some(v / ell)?
        };
        (0..ell).find(|k| (k * u - numerator) % ell == 0)
    }

    #[test]
    fn the_logarithm_is_that_of_the_definition() {
        for (d, ell) in [5, 12, 13, 21]
            .into_iter()
            .flat_map(|d| [2, 3, 5, 7, 15].map(|ell| (d, ell)))
        {
            let logarithm = Logarithm {
                d: &d.into(),
                prime: &ell.into(),
            };
            for (x, y) in (0..12).flat_map(|x| (0..12).map(move |y| (x, y))) {
                let expected = by_definition(d, ell, x, y).map(BigInt::from);
                assert_eq!(logarithm.of(&chain(x, y)), expected, "{d} {ell} {x} {y}");
            }
        }
    }

    /// For D = ℓ = 5, λ(x + y√D) is −y/x, and so k = 3.
    #[test]
    fn the_window_holds_the_term_for_all_bounds() {
        let bounds = |low: i64, high: i64| Bounds {
            low: low.into(),
            high: high.into(),
        };
        let logarithm = Logarithm {
            d: &5.into(),
            prime: &5.into(),
        };
        let window = logarithm.window(
            &chain(1, 1),
            &bounds(100, 110),
            &chain(1, 3),
            &bounds(7, 12),
        );
        assert_eq!(window, Some(bounds(307 / 5, 345 / 5)));
    }
}

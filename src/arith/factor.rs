//! Factoring with a fixed amount of work, which reports what it could not split.
//!
//! Trial division comes first, then the factors that the caller knows, perfect powers and elliptic
//! curves. Machine words go to `num-prime`, which factors them completely by rho and SQUFOF.
//!
//! The work is fixed by an [`Effort`], whatever the number. Cohen, *A Course in Computational
//! Algebraic Number Theory*, sections 8.5, 8.7 and 10.3.

use super::ecm;
use super::int::{Int, gcd, remove_factor};
use super::primes::{MAX_PRIME_BITS, PrimeTest, primes_below};
use crate::error::Outcome;
use crate::monitor::Monitor;
use num_bigint::BigInt;
use num_prime::nt_funcs::{factorize64, is_prime64};
use num_traits::{One, Signed, ToPrimitive};
use std::collections::BTreeMap;

const TRIAL_BOUND: u32 = 1 << 12;

/// How much work to spend on a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Some milliseconds; finds most factors of up to 10 digits.
    Brief,
    /// Some seconds; splits any number of 40 digits with near certainty.
    Thorough,
}

impl Effort {
    /// The smoothness bound of each curve to try on a number of `bits` bits.
    fn curves(self, bits: u64) -> Vec<u32> {
        let plan: &[(u32, u64)] = match self {
            Self::Brief => &[(150, 8), (500, 8)],
            Self::Thorough => &[
                (150, 8),
                (500, 16),
                (2000, 40),
                (11_000, 300),
                (50_000, 120),
            ],
        };
        // Long numbers get fewer curves, for about the same time.
        let cost = match self {
            Self::Thorough if bits > 192 => 3 * ecm::words(bits).pow(2) / 2,
            _ => bits.div_ceil(64).max(3).pow(2),
        };
        plan.iter()
            .flat_map(|&(bound, count)| vec![bound; (count * 9).div_ceil(cost) as usize])
            .collect()
    }
}

/// |n| = cofactor · ∏ pᵉ. The cofactor is 1, or nothing is known about its factors.
#[derive(Clone, Debug)]
pub struct Factorisation {
    pub primes: BTreeMap<BigInt, u32>,
    pub cofactor: BigInt,
}

impl Factorisation {
    fn extract(&mut self, p: BigInt) {
        let count = remove_factor(&mut self.cofactor, &p);
        if count > 0 {
            self.primes.insert(p, count);
        }
    }

    /// The primes that divide at least `times` times, in ascending order.
    pub fn repeated(&self, times: u32) -> impl Iterator<Item = &BigInt> {
        self.primes
            .iter()
            .filter(move |&(_, &count)| count >= times)
            .map(|(p, _)| p)
    }
}

/// Factors n ≠ 0. A known factor is any number that may share a factor with it; none is trusted.
pub fn factor(
    n: &BigInt,
    known_factors: &[BigInt],
    effort: Effort,
    monitor: &Monitor<'_>,
) -> Outcome<Factorisation> {
    if let Some(word) = n.magnitude().to_u64() {
        return Ok(of_word(word));
    }
    let mut result = Factorisation {
        primes: BTreeMap::new(),
        cofactor: n.abs(),
    };
    primes_below(TRIAL_BOUND)
        .iter()
        .filter(|&&p| n.residue(p) == 0)
        .for_each(|&p| result.extract(p.into()));
    let (mut pieces, mut prime_test) = (vec![result.cofactor.clone()], PrimeTest::default());
    while let Some(piece) = pieces.pop() {
        let piece = gcd(&piece, &result.cofactor);
        if let Some(word) = piece.to_u64() {
            factorize64(word)
                .into_keys()
                .for_each(|p| result.extract(p.into()));
            continue;
        }
        monitor.check()?;
        let shared = known_factors
            .iter()
            .map(|known| gcd(known, &piece))
            .find(|common| !common.is_one() && *common != piece);
        if let Some(divisor) = shared {
            split(&mut pieces, &piece, divisor);
        } else if let Some(root) = perfect_root(&piece) {
            pieces.push(root);
        } else if prime_test.accepts(&piece) {
            result.extract(piece);
        } else if let Some(divisor) = by_curves(&piece, effort, monitor)? {
            split(&mut pieces, &piece, divisor);
        }
    }
    Ok(result)
}

/// Most words are a prime times small ones, which is told sooner than by the general method.
fn of_word(mut n: u64) -> Factorisation {
    let mut primes = BTreeMap::new();
    for p in primes_below(32).iter().map(|&p| u64::from(p)) {
        let mut count = 0;
        while n > 0 && n.is_multiple_of(p) {
            (n, count) = (n / p, count + 1);
        }
        primes.extend((count > 0).then(|| (p.into(), count)));
    }
    if is_prime64(n) {
        primes.insert(n.into(), 1);
    } else if n > 1 {
        primes.extend(
            factorize64(n)
                .into_iter()
                .map(|(p, count)| (p.into(), count as u32)),
        );
    }
    Factorisation {
        primes,
        cofactor: BigInt::one(),
    }
}

/// The smaller part goes first: its primes may also divide the larger one.
fn split(pieces: &mut Vec<BigInt>, piece: &BigInt, divisor: BigInt) {
    let mut parts = [piece / &divisor, divisor];
    parts.sort();
    pieces.extend(parts.into_iter().rev());
}

/// A root of `n`, if it is a perfect power. High roots of very long numbers are not looked for.
fn perfect_root(n: &BigInt) -> Option<BigInt> {
    let largest = if n.bits() > MAX_PRIME_BITS {
        7
    } else {
        n.bit_length() / TRIAL_BOUND.ilog2()
    };
    primes_below(largest + 1)
        .iter()
        .find_map(|&k| Some(n.nth_root(k)).filter(|root| root.pow(k) == *n))
}

fn by_curves(n: &BigInt, effort: Effort, monitor: &Monitor<'_>) -> Outcome<Option<BigInt>> {
    if n.bits() > ecm::MAX_BITS {
        return Ok(None);
    }
    let curves = effort.curves(n.bits());
    for (index, &bound) in (0u32..).zip(&curves) {
        monitor.report("elliptic curves", index.into(), Some(curves.len() as u64))?;
        if let Some(divisor) = ecm::try_curve(n, index + 6, bound) {
            return Ok(Some(divisor));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_factors(parts: &[(u128, u32)], known_factors: &[BigInt], effort: Effort) {
        let expected: BTreeMap<BigInt, u32> = parts.iter().map(|&(p, e)| (p.into(), e)).collect();
        let n: BigInt = expected.iter().map(|(p, &e)| p.pow(e)).product();
        let found = factor(&-n, known_factors, effort, &Monitor::default()).unwrap();
        assert_eq!((found.primes, found.cofactor), (expected, 1.into()));
    }

    const M61: u128 = (1 << 61) - 1;
    const M89: u128 = (1 << 89) - 1;
    const M107: u128 = (1 << 107) - 1;

    #[test]
    fn products_of_known_primes() {
        assert_factors(&[], &[], Effort::Brief);
        assert_factors(&[(2, 70), (3, 1), (4093, 2), (4099, 3)], &[], Effort::Brief);
        assert_factors(&[(M89, 6)], &[], Effort::Brief);
        assert_factors(
            &[
                (4099, 1),
                (4111, 1),
                (4127, 2),
                (4129, 1),
                (4133, 1),
                (4139, 1),
            ],
            &[],
            Effort::Thorough,
        );
        assert_factors(
            &[(1_000_000_000_039, 2), (100_000_000_000_031, 1)],
            &[],
            Effort::Thorough,
        );
        assert_factors(
            &[(M61, 1), (10_000_000_000_000_000_051, 1)],
            &[],
            Effort::Thorough,
        );
        assert_factors(&[(1_000_003, 1), (M89, 5)], &[], Effort::Thorough);
    }

    #[test]
    fn what_cannot_be_split_is_reported_and_a_known_factor_splits_it() {
        let hard = BigInt::from(M89).pow(2) * M107;
        assert_eq!(
            factor(&(&hard * 12), &[], Effort::Brief, &Monitor::default())
                .unwrap()
                .cofactor,
            hard
        );
        assert_factors(
            &[(M89, 2), (M107, 1)],
            &[91.into(), BigInt::from(M107) * 5],
            Effort::Brief,
        );
    }
}

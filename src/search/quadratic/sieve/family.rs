//! Families of polynomials Ax² + Bx + C of discriminant D that share their A.
//!
//! A is a product of s primes of the factor base, near √(D/2)/M for an interval of −M to M, which
//! keeps the values least. The 2^(s−1) choices of B differ by known amounts, so that moving the
//! roots from one polynomial to the next is one addition for each prime.
//!
//! Jacobson, *Applying sieving to the computation of quadratic class groups*, Math. Comp. 68
//! (1999).

use super::base::FactorBase;
use crate::arith::big::BigInt;
use crate::arith::int::Int;
use crate::arith::primes::inverse_mod;
use crate::arith::random::Random;
use num_integer::Integer;
use rustc_hash::FxHashSet;

/// Polynomials with one A.
pub struct Family {
    pub a: BigInt,
    /// The first B.
    pub b: BigInt,
    /// The other B's come from taking away twice any subset of these.
    pub terms: Vec<BigInt>,
    /// The indices of the primes that divide A. They are not sieved, but tried on each candidate.
    pub divisors: Vec<usize>,
    /// Whether a relation is for the whole norm A·F(x), or for the value F(x) alone.
    pub includes_a: bool,
}

impl Family {
    /// The number of its polynomials.
    pub fn count(&self) -> u64 {
        1 << self.terms.len()
    }
}

/// After this many choices in a row that were made before, the factor base has no more families.
const MAX_REPEATS: usize = 1 << 20;

/// A prime that may divide A: its index in the factor base, and its length in bits.
#[derive(Clone, Copy)]
struct SplitPrime {
    index: usize,
    log: f64,
}

/// A seeded sequence of different families.
pub struct Families {
    rng: Random,
    split: Vec<SplitPrime>,
    log_a: f64,
    factors: usize,
    /// Grows with each choice that was made before, and widens the next.
    repeats: usize,
    used: FxHashSet<Vec<usize>>,
}

impl Families {
    /// The families for a factor base.
    pub fn new(base: &FactorBase) -> Self {
        let split: Vec<SplitPrime> = (0..base.len())
            .filter(|&i| base.roots[i] != 0)
            .map(|i| SplitPrime {
                index: i,
                log: f64::from(base.primes[i]).log2(),
            })
            .collect();
        let log_a = (base.d.approximate_log2() + 1.0) / 2.0 - f64::from(base.interval.ilog2());
        let preferred = split[(split.len() / 3).max(16).min(split.len() - 1)]
            .log
            .min(10.5);
        let factors = (log_a / preferred).ceil().max(1.0) as usize;
        Self {
            rng: Random::default(),
            split,
            log_a,
            factors,
            repeats: 0,
            used: FxHashSet::default(),
        }
    }

    /// The primes of an A that was not used before, if one can be found.
    fn fresh_divisors(&mut self) -> Option<Vec<usize>> {
        for _ in 0..MAX_REPEATS {
            let mut chosen = self.choose();
            chosen.sort_unstable();
            if chosen.is_sorted_by(|x, y| x < y) && self.used.insert(chosen.clone()) {
                self.repeats = self.repeats.saturating_sub(2);
                return Some(chosen);
            }
            self.repeats += 1;
            if self.repeats > 8 * self.split.len() {
                self.factors = self.factors % (self.split.len() / 2) + 1;
                self.repeats = 0;
            }
        }
        None
    }

    /// The next family, unless they have run out.
    pub fn next(&mut self, base: &FactorBase) -> Option<Family> {
        let divisors = self.fresh_divisors()?;
        let a: BigInt = divisors.iter().map(|&i| base.primes[i]).product();
        let term = |&i: &usize| {
            let q = base.primes[i];
            let rest = &a / base.primes[i];
            let multiplier = u64::from(base.roots[i]) * u64::from(inverse_mod(rest.residue(q), q))
                % u64::from(q);
            rest * multiplier.min(u64::from(q) - multiplier)
        };
        let mut terms: Vec<BigInt> = divisors.iter().map(term).collect();
        let mut b: BigInt = terms.iter().sum();
        if b.is_odd() != base.d.is_odd() {
            b -= &a;
        }
        // B and −B give conjugate relations, so one sign stays fixed.
        terms.pop();
        Some(Family {
            a,
            b,
            terms,
            divisors,
            includes_a: true,
        })
    }

    /// Random primes near the right size; the last one makes up the difference.
    fn choose(&mut self) -> Vec<usize> {
        let mut missing = self.log_a;
        let pick = |left: usize| {
            let centre = self
                .split
                .partition_point(|prime| prime.log < missing / left as f64)
                .min(self.split.len() - 1);
            let spread = self.repeats / 4 + if left == 1 { 0 } else { 3 + centre / 2 };
            let SplitPrime { index, log } = self.split[self
                .rng
                .index(centre.saturating_sub(spread)..self.split.len().min(centre + spread + 1))];
            missing -= log;
            index
        };
        (1..=self.factors).rev().map(pick).collect()
    }
}

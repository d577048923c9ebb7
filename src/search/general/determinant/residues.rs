//! Looks for a prime modulo which N is never ±1.
//!
//! N has degree n, so it vanishes modulo p everywhere if it does at the points of coordinate sum at
//! most n. That is up to C(2n, n) determinants, and a fixed allowance ends the attempt. The
//! criterion is that of section 3 of arXiv:2506.12451, taken modulo p.

use crate::arith::big::BigInt;
use crate::arith::factor::{Effort, factor};
use crate::arith::int::Int;
use crate::arith::primes::primes_below;
use crate::arith::random::Random;
use crate::error::Outcome;
use crate::hopf::action::Action;
use crate::monitor::Monitor;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

/// About this many multiplications are spent on each prime.
const WORK: usize = 1 << 27;

/// Past this, even a binary form has too many residues for a fair chance of missing ±1.
const SMALL_PRIMES_BELOW: u32 = 200;

/// `common` is a multiple of every prime that divides all values of N.
pub fn obstruction(
    action: &Action,
    common: &BigInt,
    monitor: &Monitor<'_>,
) -> Outcome<Option<BigInt>> {
    let n = action.degree();
    let divisors = if common.is_zero() {
        vec![2.into()]
    } else {
        factor(common, &[], Effort::Brief, monitor)?
            .primes
            .into_keys()
            .collect()
    };
    for p in divisors {
        // A polynomial of degree n vanishes modulo p if it does at the points of coordinate sum ≤
        // n.
        let top = p.to_usize().map_or(n, |p| n.min(p - 1));
        if holds_everywhere(action, top, n, |value| value.is_multiple_of(&p), monitor)? {
            return Ok(Some(p));
        }
    }
    for &p in primes_below(SMALL_PRIMES_BELOW).iter().filter(|&&p| p > 3) {
        let top = p as usize - 1;
        if holds_everywhere(
            action,
            top,
            n * top,
            |value| ![1, p - 1].contains(&value.residue(p)),
            monitor,
        )? {
            return Ok(Some(p.into()));
        }
    }
    Ok(None)
}

/// Whether `holds` for N at every point with coordinates from 0 to `top` and sum at most `total`.
/// It is `false` also if there are too many points to try.
fn holds_everywhere(
    action: &Action,
    top: usize,
    total: usize,
    holds: impl Fn(&BigInt) -> bool,
    monitor: &Monitor<'_>,
) -> Outcome<bool> {
    let n = action.degree();
    let at = |point: &[usize]| {
        holds(
            &action.relative_determinant(&point.iter().map(|&x| x.into()).collect::<Vec<BigInt>>()),
        )
    };
    // A few random points dispose of most primes at once.
    let mut rng = Random::default();
    for _ in 0..4 * top {
        monitor.check()?;
        if !at(&(0..n)
            .map(|_| rng.index(0..top + 1))
            .collect::<Vec<usize>>())
        {
            return Ok(false);
        }
    }
    let mut point = vec![0; n];
    for _ in 0..WORK / (n + 2).pow(3) {
        monitor.check()?;
        if !at(&point) {
            return Ok(false);
        }
        let mut place = 0;
        while point[place] == top || point.iter().sum::<usize>() == total {
            point[place] = 0;
            place += 1;
            if place == n {
                return Ok(true);
            }
        }
        point[place] += 1;
    }
    Ok(false)
}

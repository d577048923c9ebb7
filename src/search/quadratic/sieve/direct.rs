//! The distances from a few dozen relations, by Euclid's algorithm on whole rows in floats.
//!
//! With so few primes the multipliers stay near the size of the regulator, and one float holds a
//! logarithm well enough. That is ten times as fast as the general route. Cohen, *A Course in
//! Computational Algebraic Number Theory*, on Buchmann's algorithm for real quadratic fields.

use super::kernel::Guesses;
use super::relations::Selection;
use super::smooth::number_of;
use super::target::Target;
use crate::arith::big::BigInt;
use crate::arith::int::Int;
use crate::quadratic::surd::Surd;
use crate::search::relations::relation::Row;
use num_traits::Signed;

/// With more primes in the base, a float is too short.
pub const MAX_PRIMES: usize = 56;
/// The places in a row of the logarithm and of the exponent of I. The primes follow.
const LOGARITHM: usize = 0;
const TARGET: usize = 1;
const FIRST_PRIME: usize = 2;
/// Anything below this counts as zero. The logarithm of a unit is above it.
const NEGLIGIBLE: f64 = 0.25;
/// Past this many passes over one place, the floats have lost their meaning.
const MAX_PASSES: usize = 100;

/// ln|z/z̄| for z = x + y√D. The larger of z and z̄ has no cancellation, and the norm gives the other.
fn logarithm(element: &Surd, d: &BigInt) -> f64 {
    let Surd { x, y } = element;
    let larger = x.to_float().abs() + y.to_float().abs() * d.to_float().sqrt();
    let norm = element.quadruple_norm(d).to_float().abs();
    let log = (larger * larger / norm).ln();
    if x.is_negative() == y.is_negative() {
        log
    } else {
        -log
    }
}

/// Runs Euclid's algorithm on the rows at one place, and takes out the one row that is not 0 there.
/// The places after it are done with.
fn clear(rows: &mut Vec<Vec<f64>>, place: usize) -> Option<Vec<f64>> {
    for _ in 0..MAX_PASSES {
        let sizes = rows.iter().map(|row| row[place].abs()).enumerate();
        let (least, _) = sizes
            .filter(|&(_, size)| size > NEGLIGIBLE)
            .min_by(|x, y| x.1.total_cmp(&y.1))?;
        let pivot = rows.swap_remove(least);
        let mut is_alone = true;
        for row in rows.iter_mut().filter(|row| row[place].abs() > NEGLIGIBLE) {
            let times = (row[place] / pivot[place]).round();
            row[..=place]
                .iter_mut()
                .zip(&pivot)
                .for_each(|(entry, pivot)| *entry -= times * pivot);
            is_alone &= row[place].abs() <= NEGLIGIBLE;
        }
        if is_alone {
            return Some(pivot);
        }
        rows.push(pivot);
    }
    None
}

/// The distances that the relations give, unless they give no unit. `norm` is that of I.
pub fn solve(
    selection: &Selection<'_>,
    target: Option<&Target>,
    d: &BigInt,
    norm: &BigInt,
) -> Option<Guesses> {
    let width = FIRST_PRIME + selection.columns.len();
    let row = |entries: &Row, logarithm: f64, target: f64| {
        let mut row = vec![0.0; width];
        row[LOGARITHM] = logarithm;
        row[TARGET] = target;
        for entry in entries {
            row[FIRST_PRIME + selection.columns[&entry.column] as usize] = entry.exponent.into();
        }
        row
    };

    let relations = selection
        .relations
        .iter()
        .map(|r| row(&r.entries, logarithm(&number_of(r), d), 0.0));
    let target = target.map(|Target { element, entries }| row(entries, logarithm(element, d), 1.0));
    let mut rows: Vec<Vec<f64>> = relations.chain(target).collect();
    for place in (FIRST_PRIME..width).rev() {
        clear(&mut rows, place);
    }
    let power = clear(&mut rows, TARGET);
    let period = clear(&mut rows, LOGARITHM)?[LOGARITHM].abs();
    // The values are 2·ln|z| − ln|N(z)|, and distances are in bits.
    let distance = |log: f64| BigInt::from((log / 4f64.ln()) as i64);
    let power = power.map(|row| {
        let n = row[TARGET].abs();
        let log = row[LOGARITHM] * row[TARGET].signum();
        (
            BigInt::from(n as i64),
            distance((log + n * norm.to_float().ln()).rem_euclid(period)),
        )
    });
    Some(Guesses {
        unit: distance(period),
        distinct_units: 1,
        power,
    })
}

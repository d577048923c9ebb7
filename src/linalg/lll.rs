//! Lattice reduction of integer rows of any length, guided by floating point.
//!
//! Each row is approximated by floats with an exponent of its own. The rows themselves change only
//! by exact unimodular steps, so rounding can spoil the reduction but never the lattice. For n rows
//! of b bits there are O(n²b) swaps. Schnorr and Euchner, *Lattice basis reduction*, Math.
//! Programming 66 (1994).

use super::matrix::{Vector, dot};
use crate::arith::big::BigInt;
use crate::arith::int::{Int, longest_bits};
use num_traits::{FromPrimitive, Zero};
use num_traits::{Signed, ToPrimitive};

/// The constant in Lovász's condition. Nearer to 1 costs swaps, and gains little at these ranks.
const LOVASZ: f64 = 0.9;
/// A little over 1/2, so that rounding cannot undo a size reduction.
const HALF: f64 = 0.51;

/// About `n`/2^`exponent`.
pub fn to_float(n: &BigInt, exponent: i64) -> f64 {
    if let Some(word) = n.to_i64() {
        return word as f64 * power_of_two(-exponent / 2) * power_of_two(exponent / 2 - exponent);
    }
    let mut digits = n.iter_u64_digits().rev();
    let below = digits.len() as i64 - 2;
    let [high, low] = [digits.next(), digits.next()].map(|digit| digit.unwrap_or(0) as f64);
    // In two factors, a number that is too small for a float becomes 0.
    let shift = 64 * below - exponent;
    let magnitude =
        (high * power_of_two(64) + low) * power_of_two(shift / 2) * power_of_two(shift - shift / 2);
    if n.is_negative() {
        -magnitude
    } else {
        magnitude
    }
}

/// 2^`exponent`, or the nearest that a normal float holds.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1022, 1023) + 1023) as u64) << 52)
}

/// A row over 2^`exponent`, with its Gram–Schmidt data on that scale.
struct Approximation {
    entries: Vec<f64>,
    exponent: i64,
    /// The coefficients on the earlier orthogonal vectors, and the square of its own.
    mu: Vec<f64>,
    square: f64,
}

impl Approximation {
    fn of(row: &[BigInt]) -> Self {
        let exponent = row.iter().map(Int::bit_length).max().unwrap_or(0).into();
        Self {
            entries: row.iter().map(|x| to_float(x, exponent)).collect(),
            exponent,
            mu: Vec::new(),
            square: 0.0,
        }
    }
}

/// The Gram–Schmidt data of row k against the rows before it.
fn orthogonalise(rows: &[Vector], measured: usize, earlier: &[Approximation]) -> Approximation {
    let k = earlier.len();
    let mut own = Approximation::of(&rows[k][..measured]);
    own.square = own.entries.iter().map(|x| x * x).sum();
    for (j, other) in earlier.iter().enumerate() {
        let mut product: f64 = own
            .entries
            .iter()
            .zip(&other.entries)
            .map(|(x, y)| x * y)
            .sum();
        // Against a much shorter row, the digits that cancelled here decide the coefficient.
        if product.abs() < 1e-7 && own.exponent > other.exponent + 20 {
            product = to_float(
                &dot(&rows[k][..measured], &rows[j][..measured]),
                own.exponent + other.exponent,
            );
        }
        product -= (0..j)
            .map(|i| own.mu[i] * other.mu[i] * earlier[i].square)
            .sum::<f64>();
        own.mu.push(product / other.square);
        own.square -= product * product / other.square;
    }
    own
}

/// Takes the nearest multiples of the earlier rows from row k, and says whether there were any.
fn size_reduce(
    rows: &mut [Vector],
    mut mu: Vec<f64>,
    exponent: i64,
    earlier: &[Approximation],
) -> bool {
    let (before, rest) = rows.split_at_mut(earlier.len());
    let mut changed = false;
    for (j, other) in earlier.iter().enumerate().rev() {
        let gap = exponent - other.exponent;
        let kept = gap.min(900);
        let rounded = (mu[j] * power_of_two(kept)).round();
        let Some(times) =
            BigInt::from_f64(rounded).filter(|_| (mu[j] * power_of_two(kept)).abs() > HALF)
        else {
            continue;
        };
        let times = if gap > kept {
            times << (gap - kept)
        } else {
            times
        };
        rest[0]
            .iter_mut()
            .zip(&before[j])
            .filter(|(_, y)| !y.is_zero())
            .for_each(|(x, y)| *x -= &times * y);
        (0..j).for_each(|i| mu[i] -= rounded * power_of_two(-kept) * other.mu[i]);
        changed = true;
    }
    changed
}

/// Reduces rows that are independent in their first `measured` entries. The others are carried
/// along.
pub fn reduce(rows: &mut [Vector], measured: usize) {
    let bits = longest_bits(rows.iter().flatten()) as usize;
    let mut done: Vec<Approximation> = Vec::with_capacity(rows.len());
    // Far more steps than exact arithmetic would take. Rounding could otherwise go round in a
    // circle.
    for _ in 0..20 * rows.len().pow(2) * (bits + 8) {
        let k = done.len();
        if k == rows.len() {
            return;
        }
        let own = orthogonalise(rows, measured, &done);
        if k > 0 && size_reduce(rows, own.mu.clone(), own.exponent, &done) {
            continue;
        }
        let is_out_of_order = |last: &Approximation| {
            let projected = own.square + own.mu[k - 1].powi(2) * last.square;
            projected * power_of_two(2 * (own.exponent - last.exponent)) < LOVASZ * last.square
        };
        if done.pop_if(|last| is_out_of_order(last)).is_some() {
            rows.swap(k - 1, k);
        } else {
            done.push(own);
        }
    }
}

/// Shortens the last row by the others, which are reduced first.
pub fn reduce_last(rows: &mut [Vector], measured: usize) {
    let last = rows.len() - 1;
    reduce(&mut rows[..last], measured);
    let mut done: Vec<Approximation> = Vec::with_capacity(last);
    (0..last).for_each(|_| done.push(orthogonalise(rows, measured, &done)));
    // Each pass gains most of the bits of a float.
    for _ in 0..8 + longest_bits(rows[last].iter()) / 4 {
        let own = orthogonalise(rows, measured, &done);
        if !size_reduce(rows, own.mu, own.exponent, &done) {
            return;
        }
    }
}

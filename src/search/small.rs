//! Small vectors of coefficients, to try on a reduced basis.

use crate::arith::big::BigInt;
use crate::arith::random::Random;
use crate::linalg::matrix::Vector;
use std::sync::OnceLock;

/// The vectors of n ≤ 8 entries from −1, 0, 1, up to sign and without 0. The sparsest come first.
pub fn signs(n: usize) -> &'static [Vec<i8>] {
    static LISTS: [OnceLock<Vec<Vec<i8>>>; 9] = [const { OnceLock::new() }; 9];
    LISTS[n].get_or_init(|| {
        let count = 3i32.pow(n as u32);
        let balanced = |code: i32| {
            (0..n as u32)
                .map(|k| (code / 3i32.pow(k) % 3 - 1) as i8)
                .collect()
        };
        let mut all: Vec<Vec<i8>> = (count / 2 + 1..count).map(balanced).collect();
        all.sort_by_key(|vector| vector.iter().filter(|&&sign| sign != 0).count());
        all
    })
}

/// The same entries as integers.
pub fn widened(signs: &[i8]) -> Vector {
    signs.iter().map(|&sign| BigInt::from(sign)).collect()
}

/// Random vectors of n entries without end, from a box that grows slowly.
pub fn growing(n: usize) -> impl Iterator<Item = Vector> {
    let mut random = Random::default();
    (0u64..).map(move |drawn| {
        let radius = (1 + drawn.isqrt() / 2).min(1 << 20) as i32;
        (0..n).map(|_| random.centred(radius).into()).collect()
    })
}

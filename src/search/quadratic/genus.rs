//! Gauss's genus characters at small primes, which refute many forms at once.
//!
//! A form that represents ε = ±1 does so modulo every number. At an odd prime p of D, its values
//! that p does not divide are all squares or all non-squares. Cox, *Primes of the Form x² + ny²*.

use crate::arith::int::Int;
use crate::arith::primes::primes_below;
use crate::quadratic::ideal::Ideal;
use crate::quadratic::order::RealOrder;

/// Larger primes divide D too seldom to be worth a division.
const PRIME_BOUND: u32 = 64;

/// Whether congruences show that the ideal's form represents neither 1 nor −1.
pub fn excludes<T: Int>(order: &RealOrder<T>, Ideal { a, b, c }: &Ideal<T>) -> bool {
    let [a8, b8, c8] = [a, b, &-c.clone()].map(|n| n.residue(8));
    let takes = |unit: u32| {
        (0..16).any(|i| {
            let x = i % 4;
            let y = i / 4;
            (a8 * x * x + b8 * x * y + c8 * y * y) % 8 == unit
        })
    };
    // Whether the form may still take the value 1, and the value −1.
    let mut possible = if b8 % 2 == 0 {
        [takes(1), takes(7)]
    } else {
        [true; 2]
    };
    for &p in primes_below(PRIME_BOUND)[1..]
        .iter()
        .filter(|&&p| order.wide_d.residue(p) == 0)
    {
        let value = match a.residue(p) {
            0 => p - c.residue(p),
            value => value,
        };
        let is_square = |n: u32| (1..=p / 2).any(|x| x * x % p == n);
        possible = [
            possible[0] && is_square(value),
            possible[1] && is_square(p - value),
        ];
    }
    possible == [false; 2]
}

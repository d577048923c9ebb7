//! Powers in any monoid, by squaring and multiplying from the highest bit down.
//!
//! An exponent of k bits takes fewer than 2k products. Knuth, *The Art of Computer Programming*,
//! volume 2, the left-to-right binary method.

use crate::arith::big::BigInt;

/// An integer that is not negative, by its binary digits.
pub trait Exponent: Copy {
    /// The number of digits, which is 0 for 0.
    fn length(self) -> u64;
    /// Whether the digit of 2^`place` is 1.
    fn has_bit(self, place: u64) -> bool;
}

impl Exponent for u64 {
    fn length(self) -> u64 {
        (Self::BITS - self.leading_zeros()).into()
    }

    fn has_bit(self, place: u64) -> bool {
        self >> place & 1 == 1
    }
}

impl Exponent for &BigInt {
    fn length(self) -> u64 {
        self.bits()
    }

    fn has_bit(self, place: u64) -> bool {
        self.bit(place)
    }
}

/// The power, or `None` for the exponent 0, whose value the caller knows.
#[inline]
pub fn power<T: Clone>(
    base: &T,
    exponent: impl Exponent,
    mut times: impl FnMut(&T, &T) -> T,
) -> Option<T> {
    let top = exponent.length().checked_sub(1)?;
    let mut power = base.clone();
    for place in (0..top).rev() {
        power = times(&power, &power);
        if exponent.has_bit(place) {
            power = times(&power, base);
        }
    }
    Some(power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_power_in_the_additive_monoid_is_a_product() {
        for exponent in 0..300u64 {
            let expected = (exponent > 0).then_some(7 * exponent);
            assert_eq!(power(&7, exponent, |x, y| x + y), expected);
            assert_eq!(power(&7, &BigInt::from(exponent), |x, y| x + y), expected);
        }
    }
}

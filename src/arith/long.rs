//! Operations on very long integers, handed to `dashu-int`.
//!
//! `num-bigint` stops at Toom-3 and has only a binary gcd. From some thousands of words on, the
//! number-theoretic transform and Lehmer's gcd repay the copying many times over.

use crate::arith::big::{BigInt, Long};
use dashu_int::ops::{ExtendedGcd, Gcd};
use dashu_int::{IBig, UBig};
use num_bigint::BigUint;

/// Products of factors that both have more bits go to the transform.
const LONG_FACTOR: u64 = 1 << 19;
/// Numbers of more digits are read by halves.
pub const LONG_DECIMAL: usize = 20_000;

fn export(n: &BigInt) -> IBig {
    IBig::from_le_bytes(&n.long().to_signed_bytes_le())
}

fn import(n: &IBig) -> BigInt {
    Long::from_signed_bytes_le(&n.to_le_bytes()).into()
}

/// x·y, in nearly linear time where both are long.
#[inline]
pub fn product(x: &BigInt, y: &BigInt) -> BigInt {
    if x.bits() > LONG_FACTOR && y.bits() > LONG_FACTOR {
        import(&(export(x) * export(y)))
    } else {
        x * y
    }
}

/// The greatest common divisor of two numbers that are not both 0.
pub fn gcd(x: &BigInt, y: &BigInt) -> BigInt {
    import(&export(x).gcd(export(y)).into())
}

/// `[g, μ, ν]` with g = gcd(x, y) = μx + νy, for numbers that are not both 0.
pub fn bezout(x: &BigInt, y: &BigInt) -> [BigInt; 3] {
    let (gcd, mu, nu) = export(x).gcd_ext(export(y));
    [gcd.into(), mu, nu].each_ref().map(import)
}

/// Reads a string of decimal digits.
pub fn parse(digits: &str) -> Option<BigUint> {
    Some(BigUint::from_bytes_le(
        &digits.parse::<UBig>().ok()?.to_le_bytes(),
    ))
}

/// Writes a number in decimal.
pub fn to_decimal(n: &BigInt) -> String {
    export(n).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_integer::Integer;

    #[test]
    fn the_two_libraries_agree() {
        let x = BigInt::from(-7).pow(200_001);
        let y = BigInt::from(3).pow(400_000) + 2;
        assert_eq!(product(&x, &y), &x * &y);
        assert_eq!(to_decimal(&x), x.to_string());
        let mut rng = fastrand::Rng::with_seed(6);
        for _ in 0..500 {
            let common = BigInt::from(rng.i128(1..) >> rng.u32(..100));
            let [x, y] = [(); 2].map(|()| &common * BigInt::from(rng.i128(..)).pow(rng.u32(..5)));
            let [g, mu, nu] = bezout(&x, &y);
            assert_eq!([&g, &gcd(&x, &y), &(mu * &x + nu * &y)], [&x.gcd(&y); 3]);
        }
    }
}

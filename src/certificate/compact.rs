//! The length of a generator that is known only by a chain. No verdict depends on it.

use super::chain::{Chain, solution};
use crate::arith::big::BigInt;
use crate::arith::decimal::longest;
use crate::arith::int::Int;
use crate::arith::logarithm::Logarithms;
use crate::cubic::order::Triple;
use crate::error::Outcome;
use crate::hopf::cubic::Structure;
use crate::monitor::Monitor;
use crate::quadratic::form::{Form, Point};
use crate::quadratic::order::RealOrder;
use num_traits::{One, Signed, Zero};

/// Checks the chain, and gives about the number of digits in the longest coordinate of the
/// generator.
pub fn digits(structure: &Structure, chain: &Chain) -> Outcome<BigInt> {
    let (leading, shift) = leading_coordinates(structure, chain)?;
    Ok(shift + longest(&leading))
}

/// Whether the generator may have `digits` digits. The estimate leaves a choice only where it is
/// within 1% of a power of ten.
pub fn may_have_digits(structure: &Structure, chain: &Chain, digits: &BigInt) -> Outcome<bool> {
    let (leading, shift) = leading_coordinates(structure, chain)?;
    if shift.is_zero() {
        let [_, x, y] = leading.clone();
        let exact = structure
            .generator(&Point { x, y })
            .map(|beta| longest(&beta));
        return Ok([exact, Some(longest(&leading))]
            .into_iter()
            .flatten()
            .any(|n| *digits == n.into()));
    }
    let scaled = |percent: i32| &shift + longest(&leading.each_ref().map(|x| x * percent / 100));
    Ok([99, 101]
        .into_iter()
        .any(|percent| scaled(percent) == *digits))
}

/// Coordinates that are about those of the generator once multiplied by 10^shift, and the shift.
fn leading_coordinates(structure: &Structure, chain: &Chain) -> Outcome<(Triple, BigInt)> {
    let bits = structure
        .order
        .traces()
        .iter()
        .map(Int::bit_length)
        .max()
        .unwrap_or(0);
    let (point, shift) = chain.leading_digits(&structure.form, bits)?;
    Ok(([structure.trace_of(&point) / 3, point.x, point.y], shift))
}

impl Chain {
    /// Checks a chain from O_D to the ideal of `form`, and returns a pair that gives the solution
    /// when multiplied by 10^shift: exactly if the shift is 0, and else up to a factor close to 1,
    /// with x/y right to `bits` bits.
    pub fn leading_digits(&self, form: &Form, bits: u32) -> Outcome<(Point, BigInt)> {
        let order = RealOrder::<BigInt>::new(&form.discriminant());
        let enclosure = self.check_generator(&order, form)?;
        let kept = bits + form.bits() as u32 + 64;
        if enclosure.floor().abs() < BigInt::from(3 * kept + order.root_bits) {
            return Ok((
                solution(form, &self.expand(&order.d, &Monitor::default())?),
                BigInt::ZERO,
            ));
        }
        // One of θ and its conjugate ±a/θ is negligible, and |y|√D is the other.
        let large = enclosure.floor().is_positive();
        let (whole, fraction) = if large {
            (enclosure.floor(), enclosure.fraction())
        } else {
            (
                -enclosure.floor(),
                form.a.approximate_log2() - enclosure.fraction(),
            )
        };
        let logs = Logarithms::new(whole.bit_length() + 96);
        let [ln2, ln10] = [2, 10].map(|n| logs.of_ratio(&n.into(), &BigInt::one()));
        let scaled = (whole << 32u32)
            + BigInt::from(((fraction - order.d.approximate_log2() / 2.0) * 2f64.powi(32)) as i64);
        let log10: BigInt = scaled * ln2 / ln10;
        let mantissa = 10f64.powf(12.0 + f64::from(log10.low_word() as u32) / 2f64.powi(32)) as i64;
        let y = BigInt::from(10).pow(kept / 3) * mantissa;
        let root = (&order.d * &y * &y).sqrt();
        let x = (if large { -root } else { root } - &form.b * &y) / form.a.twice();
        Ok((Point { x, y }, (log10 >> 32u32) - (kept / 3 + 12)))
    }
}

//! Distances in floating point, to guide searches.

use crate::arith::int::Int;
use crate::quadratic::ideal::{Factor, Ideal, Track};
use crate::quadratic::order::RealOrder;
use num_traits::Signed;

/// The number mantissa · 2^exponent, with 1 ≤ mantissa < 2. The exponent is its distance.
#[derive(Clone, Copy)]
pub struct FloatDistance {
    mantissa: f64,
    pub distance: i64,
}

/// A reduced ideal, and about where it stands.
#[derive(Clone)]
pub struct Walker<T> {
    pub ideal: Ideal<T>,
    pub float: FloatDistance,
}

impl<T: Int> Walker<T> {
    /// The order itself.
    pub fn unit(order: &RealOrder<T>) -> Self {
        Self {
            ideal: Ideal::unit(order),
            float: FloatDistance::at(0),
        }
    }

    /// Multiplies by another, or by itself.
    #[inline]
    pub fn times(&mut self, other: &Self, order: &RealOrder<T>) {
        self.float.times(other.float);
        self.ideal = self.ideal.compose(&other.ideal, order, &mut self.float);
    }

    /// Moves to an ideal just below `distance`.
    pub fn seek(&mut self, order: &RealOrder<T>, distance: i64) {
        let longest_step = |ideal: &Ideal<T>| i64::from(order.root_bits + 1 - ideal.a.bit_length());
        while self.float.distance + longest_step(&self.ideal) < distance {
            self.ideal.forward(order, &mut self.float);
        }
        while self.float.distance >= distance {
            self.ideal.backward(order, &mut self.float);
        }
    }

    /// The ideal just below `distance` in the cycle of `base` to a power, by the ladder of
    /// `InfrastructureElement::reach`. Each squaring doubles the error, so past 2⁴⁰ this is vague.
    pub fn reach(order: &RealOrder<T>, base: &Ideal<T>, exponent: i64, distance: i64) -> Self {
        let base = Self {
            ideal: base.clone(),
            float: FloatDistance::at(0),
        };
        let for_distance = distance
            .bit_length()
            .saturating_sub(order.root_bits.ilog2());
        let mut current = Self::unit(order);
        for remaining in (0..for_distance.max(exponent.bit_length()).max(1)).rev() {
            current.times(&current.clone(), order);
            if exponent >> remaining & 1 == 1 {
                current.times(&base, order);
            }
            let lead = if remaining == 0 {
                0
            } else {
                order.root_bits / 2
            };
            current.seek(order, (distance >> remaining) + i64::from(lead));
        }
        current
    }
}

impl FloatDistance {
    /// The number 2^`distance`.
    pub fn at(distance: i64) -> Self {
        Self {
            mantissa: 1.0,
            distance,
        }
    }

    /// The distance with its fraction.
    pub fn log2(self) -> f64 {
        self.distance as f64 + self.mantissa.log2()
    }

    /// Multiplies by another, so that the distances add.
    pub fn times(&mut self, other: Self) {
        self.scale(other.mantissa, other.distance);
    }

    #[inline]
    fn scale(&mut self, factor: f64, exponent: i64) {
        const FRACTION: u64 = (1 << 52) - 1;
        let bits = (self.mantissa * factor).to_bits();
        self.mantissa = f64::from_bits(bits & FRACTION | 1f64.to_bits());
        self.distance += exponent.wrapping_add((bits >> 52) as i64 - 1023);
    }
}

impl<T: Int> Track<T> for FloatDistance {
    /// Walks spend their time here, and machine integers need no exponent of their own.
    #[inline(always)]
    fn step(&mut self, order: &RealOrder<T>, Ideal { a, b, c }: &Ideal<T>) {
        if T::WIDTH.is_some() {
            self.scale((b.to_float() + order.root_float) / a.to_float(), -1);
        } else {
            self.multiply(order, &Factor::of_step(b.clone(), a, c));
        }
    }
    #[inline(always)]
    fn multiply(&mut self, order: &RealOrder<T>, factor: &Factor<T>) {
        let y = factor.y.abs();
        let (mut sum, exponent) = (factor.u.abs() + y.wide_mul(&order.root)).approximate();
        if exponent == 0 {
            sum += y.to_float() * order.root_fraction;
        }
        let (content, content_exponent) = factor.content.approximate();
        if factor.cancels() {
            let (to, to_exponent) = factor.to.approximate();
            self.scale(
                2.0 * to / (content * sum),
                to_exponent - exponent - content_exponent,
            );
        } else {
            let (from, from_exponent) = factor.from.approximate();
            self.scale(
                sum / (2.0 * from * content),
                exponent - from_exponent - content_exponent,
            );
        }
    }
}

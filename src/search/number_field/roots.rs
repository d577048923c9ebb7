//! The complex roots of a monic polynomial without repeated ones, to any precision.
//!
//! The iteration of Weierstrass runs in floats, and then in fixed point. A step takes O(n²)
//! products, and near the roots it doubles the correct digits. They only guide searches. Kerner,
//! *Ein Gesamtschrittverfahren zur Berechnung der Nullstellen von Polynomen*, Numer. Math. 8
//! (1966).

use crate::arith::big::BigInt;
use crate::error::{Error, Outcome};
use crate::field::polynomial::Polynomial;
use crate::linalg::lll::to_float;
use crate::monitor::Monitor;
use num_complex::Complex;
use num_traits::{FromPrimitive, One, Signed, Zero};

/// The bits after the point in the first guess, which keep even a very small root.
const FIRST_SCALE: u64 = 400;
/// Roots that floats can tell apart have settled long before this.
const FLOAT_STEPS: usize = 400;
/// Each attempt doubles the guard bits.
const MAX_ATTEMPTS: u32 = 5;

/// A complex number times a power of 2.
pub type Fixed = Complex<BigInt>;

/// Approximations of all roots.
#[derive(Clone, Debug)]
pub struct Roots {
    pub values: Vec<Fixed>,
    /// The bits after the point.
    pub scale: u64,
}

/// n·2^`shift`, rounded down.
pub fn shifted(n: &BigInt, shift: i64) -> BigInt {
    if shift >= 0 { n << shift } else { n >> -shift }
}

/// The product of two numbers with `scale` bits after the point.
pub fn times(x: &Fixed, y: &Fixed, scale: u64) -> Fixed {
    let Complex { re, im } = x * y;
    Complex::new(re >> scale, im >> scale)
}

impl Roots {
    /// A first guess, from the polynomial scaled to have its roots in the unit disc.
    pub fn guess(f: &Polynomial) -> Self {
        let n = f.degree();
        let radius = f.root_bits() as i64;
        let coefficients: Vec<f64> = f
            .coefficients()
            .iter()
            .rev()
            .zip(0..)
            .map(|(c, k)| to_float(c, radius * k))
            .collect();
        let mut values: Vec<Complex<f64>> = (1..=n as i32)
            .map(|k| Complex::new(0.4, 0.8).powi(k))
            .collect();
        for _ in 0..FLOAT_STEPS {
            let mut is_settled = true;
            for i in 0..n {
                let z = values[i];
                let others: Complex<f64> =
                    (0..n).filter(|&j| j != i).map(|j| z - values[j]).product();
                let step = coefficients
                    .iter()
                    .fold(Complex::zero(), |sum: Complex<f64>, c| sum * z + c)
                    / others;
                if step.is_finite() {
                    is_settled &= step.norm_sqr() <= 1e-20 * z.norm_sqr() + 1e-200;
                    values[i] -= step;
                }
            }
            if is_settled {
                break;
            }
        }
        let fixed = |x: f64| {
            BigInt::from_f64(x * 2f64.powi(FIRST_SCALE as i32)).unwrap_or_default() << radius
        };
        Self {
            values: values
                .iter()
                .map(|z| Complex::new(fixed(z.re), fixed(z.im)))
                .collect(),
            scale: FIRST_SCALE,
        }
    }

    /// Improves the roots until their error is about 2^−`bits`. Their order stays.
    pub fn refine(&mut self, f: &Polynomial, bits: u64, monitor: &Monitor<'_>) -> Outcome<()> {
        for attempt in 0..MAX_ATTEMPTS {
            let guard = (f.root_bits() * f.degree() as u64 + 32) << attempt;
            let change = (bits + guard) as i64 - self.scale as i64;
            self.values
                .iter_mut()
                .for_each(|z| *z = Complex::new(shifted(&z.re, change), shifted(&z.im, change)));
            self.scale = bits + guard;
            // A cluster of roots is approached at about a bit a step.
            for _ in 0..64 + 2 * guard {
                monitor.check()?;
                // The error that is left is about the square of the correction.
                if self.step(f) <= guard + bits / 3 {
                    return Ok(());
                }
            }
        }
        Err(Error::limit(
            "the roots of a polynomial could not be told apart",
        ))
    }

    /// Corrects each root once, and returns the length of the largest correction.
    fn step(&mut self, f: &Polynomial) -> u64 {
        let scale = self.scale;
        let mut largest = 0;
        for i in 0..self.values.len() {
            let z = &self.values[i];
            let value = f
                .coefficients()
                .iter()
                .rev()
                .fold(Fixed::zero(), |sum, c| times(&sum, z, scale) + (c << scale));
            let others = self.values.iter().enumerate().filter(|&(j, _)| j != i);
            let others = others.fold(
                Fixed::from(BigInt::one() << scale),
                |product, (_, other)| times(&product, &(z - other), scale),
            );
            let Complex { re, im } = value * others.conj();
            let size = others.norm_sqr();
            // Two approximations that have met are parted.
            let step = if size.is_zero() {
                Complex::new(BigInt::from(i + 1), BigInt::one()) * (BigInt::one() << scale)
            } else {
                Complex::new((re << scale) / &size, (im << scale) / size)
            };
            largest = largest.max(step.re.bits()).max(step.im.bits());
            self.values[i] -= step;
        }
        largest
    }

    /// Puts the `real` real roots first, and then one of each conjugate pair.
    pub fn arrange(&mut self, real: usize) {
        self.values.sort_by_key(|z| z.im.abs());
        self.values[..real].sort_by(|x, y| x.re.cmp(&y.re));
        self.values[real..].sort_by_key(|z| z.im.is_negative());
    }
}

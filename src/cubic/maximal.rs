//! The ring of integers, by the criterion of Davenport and Heilbronn.
//!
//! The ring of a binary cubic form fails to be maximal at p exactly when p divides the form, or the
//! form has a multiple root modulo p at which its value is a multiple of p². Either way the form of
//! a larger ring can be written down. Common index divisors need no special care.
//!
//! Once the discriminant is factored, each step costs a few products. Cohen, *Advanced Topics in
//! Computational Number Theory*, on the theorem of Davenport and Heilbronn.

use super::order::{Order, Triple, hessian};
use super::polynomial::Cubic;
use crate::field::approximation::{Growing, maximise};

use crate::arith::big::BigInt;
use crate::arith::factor::{Effort, Factoring, Factorisation};
use crate::arith::int::{Int, exact_div, gcd, shared_divisor};
use crate::error::{Error, Outcome};
use crate::linalg::hermite::hermite;
use crate::monitor::Monitor;
use num_integer::Integer;
use num_traits::{One, Zero};

/// Whether an order is the ring of integers, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Maximality {
    /// The order is maximal, and these are all the primes of its discriminant.
    Maximal(Vec<BigInt>),
    FailsAt(BigInt),
    /// Part of the discriminant was not factored.
    Unknown,
}

impl Maximality {
    /// Judges by `holds_at` for the primes whose square divides the discriminant.
    pub fn from_factors(factors: &Factorisation, holds_at: impl Fn(&BigInt) -> bool) -> Self {
        match factors.repeated(2).find(|p| !holds_at(p)) {
            Some(p) => Self::FailsAt(p.clone()),
            None if factors.cofactor.is_one() => {
                Self::Maximal(factors.primes.keys().cloned().collect())
            }
            None => Self::Unknown,
        }
    }

    /// Yes or no, if that is known.
    pub fn is_maximal(&self) -> Option<bool> {
        (*self != Self::Unknown).then_some(matches!(self, Self::Maximal(_)))
    }
}

/// How to reach a larger ring: the elements are taken modulo rational numbers.
enum Enlargement {
    /// Divide u and v by p.
    Both,
    /// Divide u + t·v by p.
    Shear(BigInt),
    /// Divide v by p.
    Second,
}

/// The form after u is replaced by u + t·v.
fn sheared(
    Cubic {
        coefficients: [a, b, c, d],
    }: &Cubic,
    t: &BigInt,
) -> Cubic {
    let td = t * d;
    Cubic {
        coefficients: [
            a + t * (b + t * (c + &td)),
            b + t * (c * 2 + &td * 3),
            c + td * 3,
            d.clone(),
        ],
    }
}

/// The t at which the form can have a multiple root (1, t), modulo a number prime to 6. A double
/// root is the root of the Hessian, and a triple one makes the Hessian vanish.
fn multiple_root(form: &Cubic, p: &BigInt) -> Option<BigInt> {
    let [_, _, c, d] = &form.coefficients;
    let h = hessian(form);
    let (numerator, denominator) = if h.c.is_multiple_of(p) {
        (-c, d * 3)
    } else {
        (-h.b, h.c.twice())
    };
    Some((numerator * denominator.modinv(p)?).mod_floor(p))
}

fn enlargement(form: &Cubic, p: &BigInt) -> Option<Enlargement> {
    let square = p * p;
    let form = Cubic {
        coefficients: form
            .coefficients
            .each_ref()
            .map(|coefficient| coefficient % &square),
    };
    let [_, _, c, d] = &form.coefficients;
    if form
        .coefficients
        .iter()
        .all(|coefficient| coefficient.is_multiple_of(p))
    {
        return Some(Enlargement::Both);
    }
    if d.is_zero() && c.is_multiple_of(p) {
        return Some(Enlargement::Second);
    }
    let candidates: Vec<BigInt> = if p.bits() <= 2 {
        (0..3).map(BigInt::from).collect()
    } else {
        vec![multiple_root(&form, p)?]
    };
    let works = |t: &BigInt| matches!(&sheared(&form, t).coefficients, [a, b, ..] if a.is_multiple_of(&square) && b.is_multiple_of(p));
    candidates.into_iter().find(works).map(Enlargement::Shear)
}

/// For a prime p, whether the order is maximal there. `false` proves that it is not maximal, for
/// any p > 1.
pub fn is_maximal_at(order: &Order, p: &BigInt) -> bool {
    enlargement(&order.index_form(), p).is_none()
}

/// A ring above the cubic's own. Its basis is 1, u and v, up to rational constants.
struct Overring {
    form: Cubic,
    /// The numerators of u and v, on 1, α, α².
    u: Triple,
    v: Triple,
    denominator: BigInt,
}

impl Overring {
    fn take(&mut self, step: &Enlargement, p: &BigInt) {
        if let Enlargement::Shear(t) = step {
            self.form = sheared(&self.form, t);
            self.u
                .iter_mut()
                .zip(&self.v)
                .for_each(|(u, v)| *u += t * v);
        }
        let [a, b, c, d] = std::mem::take(&mut self.form.coefficients);
        self.denominator *= p;
        self.form.coefficients = match step {
            Enlargement::Both => [a / p, b / p, c / p, d / p],
            Enlargement::Shear(_) => {
                self.v.iter_mut().for_each(|x| *x *= p);
                [a / p / p, b / p, c, d * p]
            }
            Enlargement::Second => {
                self.u.iter_mut().for_each(|x| *x *= p);
                [a * p, b, c / p, d / p / p]
            }
        };
    }
}

impl Growing for Overring {
    fn discriminant(&self) -> BigInt {
        self.form.discriminant()
    }

    fn enlarge_at(&mut self, q: &BigInt, monitor: &Monitor<'_>) -> Outcome<()> {
        while let Some(step) = enlargement(&self.form, q) {
            monitor.check()?;
            self.take(&step, q);
        }
        Ok(())
    }

    /// The criterion asks whether q or q² divides these numbers, and they may tell its primes apart.
    fn divisor_of(&self, q: &BigInt) -> Option<BigInt> {
        let h = hessian(&self.form);
        let mut tested = vec![h.a, h.b, h.c];
        tested.extend_from_slice(&self.form.coefficients);
        if let Some(t) = multiple_root(&self.form, q) {
            tested.extend(sheared(&self.form, &t).coefficients);
        }
        let quotients: Vec<BigInt> = tested.iter().filter_map(|n| exact_div(n, q)).collect();
        shared_divisor(q, tested.iter().chain(&quotients))
    }
}

/// The ring of integers and the primes of its discriminant. The cubic's own basis is kept if it
/// spans that ring; otherwise the basis is triangular in 1, α, α², in Hermite form.
pub fn ring_of_integers(
    cubic: &Cubic,
    known_factors: &[BigInt],
    monitor: &Monitor<'_>,
) -> Outcome<(Order, Vec<BigInt>)> {
    let order = Order::of_equation(cubic);
    // The content of the Hessian often splits the discriminant.
    let known_factors = [known_factors, &[order.hessian().content()]].concat();
    let factoring = Factoring::new(&known_factors, monitor);
    let [u, v] = order.numerators.clone();
    let mut overring = Overring {
        form: order.index_form(),
        u,
        v,
        denominator: BigInt::one(),
    };
    let factors = maximise(&mut overring, &factoring, Effort::Thorough, monitor)?;
    let primes = factors.complete("the ring of integers")?;
    let Overring {
        form,
        u,
        v,
        denominator,
    } = overring;
    if denominator.is_one() {
        return Ok((order, primes));
    }
    let ring = with_constants(cubic, &form, [u, v], &denominator)
        .filter(|ring| ring.index_form().discriminant() == form.discriminant())
        .ok_or_else(|| Error::bug("the enlarged order is not a ring"))?;
    Ok((ring, primes))
}

/// Restores the constant terms of u and v, whose traces may be taken as −F₁ and F₂ for the form F.
fn with_constants(
    cubic: &Cubic,
    form: &Cubic,
    [u, v]: [Triple; 2],
    denominator: &BigInt,
) -> Option<Order> {
    let [p, q, r, _] = &cubic.coefficients;
    let scale: BigInt = p * p * 3;
    let complete = |[_, linear, square]: Triple, trace: BigInt| {
        let constant =
            trace * denominator * p * p + &linear * p * q - &square * (q * q - p * r * 2);
        vec![square * &scale, linear * &scale, constant]
    };
    let one = vec![BigInt::ZERO, BigInt::ZERO, denominator * &scale];
    let rows = hermite(&[
        one,
        complete(u, -&form.coefficients[1]),
        complete(v, form.coefficients[2].clone()),
    ]);
    let common = rows
        .iter()
        .flatten()
        .fold(BigInt::ZERO, |common, entry| gcd(entry, &common));
    let ascending = |row: &[BigInt]| [2, 1, 0].map(|i| &row[i] / &common);
    Order::from_basis(
        cubic,
        [ascending(&rows[1]), ascending(&rows[0])],
        &rows[2][2] / &common,
    )
}

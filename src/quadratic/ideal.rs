//! Invertible ideals of a real quadratic order: reduction, steps along a cycle, and NUCOMP.
//!
//! Every operation replaces an ideal J by an equivalent one, λJ, and hands λ to a tracker. What the
//! tracker keeps of λ (nothing, a floating-point distance, a interval, or the number itself) is the
//! only difference between searching, proving and writing a certificate.
//!
//! A step costs one division, and a product about one and a half runs of Euclid's algorithm. Cohen,
//! *A Course in Computational Algebraic Number Theory*, on composition, NUCOMP and the reduction of
//! indefinite forms.

use super::form::Form;
use super::order::RealOrder;
use crate::arith::big::BigInt;
use crate::arith::euclid::{Remainder, gcd_and_cofactor};
use crate::arith::int::Int;
use num_integer::Integer;
use num_traits::Signed;

/// The ideal Z·a + Z·(−b + √D)/2, of norm a > 0, with b² + 4ac = D.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ideal<T> {
    pub a: T,
    pub b: T,
    pub c: T,
}

/// λ = (u + y√D) / (2 · from · content), where |u² − Dy²| = 4 · from · to.
pub struct Factor<T: Int> {
    pub u: T::Wide,
    pub y: T,
    pub from: T::Wide,
    pub to: T,
    pub content: T,
}

impl<T: Int> Factor<T> {
    /// The factor (u + √D)/(2·from) of one step, from an ideal of norm `from` to one of norm `to`.
    #[inline]
    pub fn of_step(u: T, from: &T, to: &T) -> Self {
        Self {
            u: u.widen(),
            y: T::one(),
            from: from.widen(),
            to: to.clone(),
            content: T::one(),
        }
    }

    /// Whether u and y√D have opposite signs. Then |λ| = 2 · to / (content · (|u| + |y|√D)).
    #[inline]
    pub fn cancels(&self) -> bool {
        self.u.is_negative() != self.y.is_negative()
    }
}

/// Keeps what it needs of the factors by which an ideal is multiplied.
pub trait Track<T: Int> {
    fn multiply(&mut self, order: &RealOrder<T>, factor: &Factor<T>);

    /// Multiplies by the factor of the step forward from a reduced ideal.
    #[inline(always)]
    fn step(&mut self, order: &RealOrder<T>, from: &Ideal<T>) {
        self.multiply(order, &Factor::of_step(from.b.clone(), &from.a, &from.c));
    }
}

impl<T: Int> Track<T> for () {
    #[inline]
    fn multiply(&mut self, _: &RealOrder<T>, _: &Factor<T>) {}
}

impl Ideal<BigInt> {
    /// The ideal of a form with a ≠ 0. It is principal exactly when the form represents 1 or −1.
    pub fn of_form(form: &Form) -> Self {
        Self {
            a: form.a.abs(),
            b: form.b.clone(),
            c: -&form.c * form.a.signum(),
        }
    }

    /// The same reduced ideal in the width of its order.
    pub fn narrowed<T: Int>(&self) -> Ideal<T> {
        Ideal {
            a: T::fit(&self.a),
            b: T::fit(&self.b),
            c: T::fit(&self.c),
        }
    }
}

impl<T: Int> Ideal<T> {
    /// The order itself, in reduced form.
    pub fn unit(order: &RealOrder<T>) -> Self {
        Self::normalised(
            order,
            T::one(),
            &T::from(order.wide_d.is_odd().into()).widen(),
        )
    }

    /// The ideal with norm `a` and b moved into (√D − 2a, √D), or into (−a, a] if a > √D.
    #[inline]
    pub fn normalised(order: &RealOrder<T>, a: T, b: &T::Wide) -> Self {
        let top = (&a).max(&order.root);
        let b = top.clone() - T::modulo(top.widen() - b, &a.twice());
        let c = T::divide((order.wide_d.clone() - b.wide_mul(&b)) >> 2, &a);
        Self { a, b, c }
    }

    /// |√D − 2a| < b < √D.
    #[inline]
    pub fn is_reduced(&self, root: &T) -> bool {
        let double = self.a.twice();
        self.b <= *root && double.clone() + &self.b > *root && double - &self.b <= *root
    }

    /// Takes steps until the ideal is reduced.
    #[inline]
    pub fn reduce(&mut self, order: &RealOrder<T>, tracker: &mut impl Track<T>) {
        while !self.is_reduced(&order.root) {
            let next = self.c.abs();
            tracker.multiply(order, &Factor::of_step(self.b.clone(), &self.a, &next));
            let q = ((&next).max(&order.root).clone() + &self.b).div_floor(&next.twice());
            let outer = self.a.clone() * self.c.signum();
            (self.b, self.c) = translate(&next, &self.b, &outer, q);
            self.a = next;
        }
    }

    /// The next ideal in the cycle of a reduced one: λ = (b + √D)/2a > 1.
    #[inline(always)]
    pub fn forward(&mut self, order: &RealOrder<T>, tracker: &mut impl Track<T>) {
        tracker.step(order, self);
        let (q, rest) = (order.root.clone() + &self.b).quotient_and_rest(&self.c.twice());
        // The old b less the new, with what is known before the division taken first.
        let fall = rest.clone() + (self.b.clone() - &order.root);
        self.a = q * (fall >> 1) + &self.a;
        self.b = order.root.clone() - rest;
        self.mirror();
    }

    /// The inverse of `forward`.
    #[inline]
    pub fn backward(&mut self, order: &RealOrder<T>, tracker: &mut impl Track<T>) {
        self.mirror();
        self.forward(order, &mut ());
        self.mirror();
        tracker.multiply(order, &Factor::of_step(-self.b.clone(), &self.c, &self.a));
    }

    /// Turns a reduced ideal into the conjugate of its successor.
    #[inline]
    pub fn mirror(&mut self) {
        std::mem::swap(&mut self.a, &mut self.c);
    }

    /// A reduced ideal in the class of the product of two reduced ones, by Shanks's NUCOMP.
    ///
    /// With g the content of the product and vᵢ = aᵢ/g, the product is g times the ideal of the
    /// form (v₂R² + b₂Ry − g·c₂y²)/v₁, where R = v₁x + ry. Half of Euclid's algorithm on (v₁, r)
    /// finds a point where that is below 8√D, so only a few products need the double width.
    pub fn compose(&self, other: &Self, order: &RealOrder<T>, tracker: &mut impl Track<T>) -> Self {
        let (first, second) = if self.a >= other.a {
            (self, other)
        } else {
            (other, self)
        };
        let s = (first.b.clone() + &second.b) >> 1;
        let m = second.b.clone() - &s;
        let (common, cofactor) = gcd_and_cofactor(&second.a, &first.a);
        let (content, v1, v2, r) = if common.is_one() {
            (
                common,
                first.a.clone(),
                second.a.clone(),
                -cofactor.wide_mul(&m),
            )
        } else {
            let (content, x) = gcd_and_cofactor(&s.abs(), &common);
            let x = x * s.signum();
            let y = T::divide(x.wide_mul(&s) - content.widen(), &common);
            let v1 = first.a.clone() / &content;
            let scaled = T::modulo(cofactor.wide_mul(&m), &v1);
            let r = scaled.wide_mul(&y) + x.wide_mul(&second.c);
            (content.clone(), v1, second.a.clone() / content, r)
        };
        let r = T::modulo(r, &v1);

        // Two consecutive pairs (R, y); `near` is the first whose R is at most about √(√D·v₁/v₂).
        let limit = (order.root_bits + v1.bit_length() - v2.bit_length()) / 2;
        let mut far = Remainder {
            r: -r.clone(),
            cofactor: -T::one(),
        };
        let mut near = Remainder {
            r: v1.clone(),
            cofactor: T::zero(),
        };
        let mut flipped = false;
        if v1.bit_length() > limit {
            far = near;
            near = Remainder {
                r,
                cofactor: T::one(),
            };
        }
        while near.r.bit_length() > limit {
            let next = far.next(&near);
            far = near;
            near = next;
            flipped = !flipped;
        }

        // At (R, y) the form is R·m₁ + y·m₂.
        let Remainder {
            r: big_r,
            cofactor: y,
        } = near;
        let v2_r = v2.wide_mul(&big_r);
        let m1 = T::divide(v2_r.clone() + m.wide_mul(&y), &v1);
        let m2 = T::divide(
            s.wide_mul(&big_r) - second.c.wide_mul(&(content.clone() * &y)),
            &v1,
        );
        let a = T::narrow(big_r.wide_mul(&m1) + y.wide_mul(&m2)).abs();
        let half = far.r.wide_mul(&m1) + far.cofactor.wide_mul(&m2);
        let b = if flipped { half.twice() } else { -half.twice() } - first.b.widen();
        let u = v2_r.twice() + second.b.wide_mul(&y);
        tracker.multiply(
            order,
            &Factor {
                u,
                y,
                from: v1.wide_mul(&v2),
                to: a.clone(),
                content,
            },
        );
        let mut product = Self::normalised(order, a, &b);
        product.reduce(order, tracker);
        product
    }
}

/// The b and c of the ideal of norm `a` whose b is 2aq − `b`, where `b`² + 4a·`outer` = D.
#[inline]
fn translate<T: Int>(a: &T, b: &T, outer: &T, q: T) -> (T, T) {
    let product = a.clone() * &q;
    let rest = b.clone() - &product;
    (product - &rest, q * rest + outer)
}

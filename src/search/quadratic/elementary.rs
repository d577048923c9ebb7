//! The two cases that take polynomial time: definite forms, and square discriminants.
//!
//! Each gives the least solution of Q = ±1, or the certificate that there is none.
//!
//! Cohen, *A Course in Computational Algebraic Number Theory*, has the reduction of definite forms.

use crate::arith::big::BigInt;
use crate::arith::int::{Int, exact_div, gcd};
use crate::certificate::form::Certificate;
use crate::quadratic::form::{Form, Point};
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// The certificate for a least solution, or else for there being none.
fn conclude(least: Option<Point>, refutation: impl FnOnce() -> Certificate) -> Certificate {
    least.map_or_else(refutation, |point| Certificate::Solution {
        point: point.coordinates(),
    })
}

/// Gauss reduction. A reduced form takes its least value only at the basis vectors and their sum
/// or difference.
pub fn definite(form: &Form) -> Certificate {
    let Form {
        mut a,
        mut b,
        mut c,
    } = form.divided_by(&form.a.signum());
    let [mut first, mut second] = [Point::new(1, 0), Point::new(0, 1)];
    loop {
        let q = (&a - &b).div_floor(&a.twice());
        let shift = &a * &q;
        c += (&b + &shift) * &q;
        b += shift.twice();
        second = Point::new(second.x + &q * &first.x, second.y + &q * &first.y);
        if a <= c {
            break;
        }
        (a, c, first, second) = (c, a, second, first);
    }
    let reduced = Form { a, b, c };
    let shortest = [(1, 0), (0, 1), (1, 1), (1, -1)]
        .into_iter()
        .filter(|&(x, y)| reduced.is_unit_at(&Point::new(x, y)));
    let least = Point::least(
        shortest
            .map(|(x, y)| Point::new(&first.x * x + &second.x * y, &first.y * x + &second.y * y)),
    );
    conclude(least, || Certificate::Definite {
        basis: [first.coordinates(), second.coordinates()],
        reduced: reduced.coefficients(),
    })
}

/// The form is a product of two integer linear forms l and m, so it is ±1 where l = 1 and m = ±1.
pub fn split(form: &Form, root: &BigInt) -> Certificate {
    let (l, m) = if form.a.is_zero() {
        (Point::new(0, 1), Point::new(form.b.clone(), form.c.clone()))
    } else {
        // a·Q = (ax + py)(ax + qy) with p, q = (b ± √D)/2, and Gauss's lemma shares out the a.
        let p: BigInt = (&form.b + root) / 2;
        let q: BigInt = (&form.b - root) / 2;
        let common = gcd(&form.a, &p);
        let rest = &form.a / &common;
        (
            Point::new(rest.clone(), p / &common),
            Point::new(common, q / rest),
        )
    };
    let det = l.cross(&m);
    let solve = |s: i32| {
        Some(Point::new(
            exact_div(&(&m.y - &l.y * s), &det)?,
            exact_div(&(&l.x * s - &m.x), &det)?,
        ))
    };
    conclude(Point::least([1, -1].into_iter().filter_map(solve)), || {
        Certificate::Split {
            factors: [l.coordinates(), m.coordinates()],
        }
    })
}

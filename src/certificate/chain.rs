//! Compact representations: a number too long to write, as a chain of small ones.
//!
//! A chain for the power Bⁿ starts at J₀ = O_D. Each link states the next ideal and an element μ
//! with μ·J²·Bᵉ = N(J²·Bᵉ)·J′, where e is the link's bit of n. It ends at θ·Bⁿ, and the links spell
//! out θ.
//!
//! A number of N digits takes about log₂N links, and each link is checked in a dozen products.
//! Cohen, *A Course in Computational Algebraic Number Theory*, on compact representations of the
//! fundamental unit.

use crate::arith::big::BigInt;
use crate::arith::decimal::Decimal;
use crate::arith::int::{Int, difference_of_products, exact_div, gcd};
use crate::arith::interval::Interval;
use crate::error::{Error, Outcome, require};
use crate::monitor::Monitor;
use crate::quadratic::form::{Form, Point};
use crate::quadratic::ideal::{Factor, Ideal, Track};
use crate::quadratic::order::RealOrder;
use crate::quadratic::surd::Surd;

use num_traits::{One, Signed};
use serde::{Deserialize, Serialize};

/// μ, and the a and b of the next ideal. In JSON: `[x, y, a, b]`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "[Decimal; 4]", into = "[Decimal; 4]")]
pub struct Link {
    pub mu: Surd,
    pub a: BigInt,
    pub b: BigInt,
}

impl From<[Decimal; 4]> for Link {
    fn from([x, y, a, b]: [Decimal; 4]) -> Self {
        Self {
            mu: Surd {
                x: x.into(),
                y: y.into(),
            },
            a: a.into(),
            b: b.into(),
        }
    }
}

impl From<Link> for [Decimal; 4] {
    fn from(link: Link) -> Self {
        [link.mu.x, link.mu.y, link.a, link.b].map(Decimal)
    }
}

/// A compact representation. In JSON it is the list of its links.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Chain {
    pub links: Vec<Link>,
}

/// The end of a chain that has been checked: `ideal` = θ·Bⁿ, with |θ| in `enclosure`.
pub struct End {
    pub ideal: Ideal<BigInt>,
    pub enclosure: Interval<BigInt>,
}

fn generators(ideal: &Ideal<BigInt>) -> [Surd; 2] {
    [
        Surd::integer(&ideal.a),
        Surd {
            x: -&ideal.b,
            y: BigInt::one(),
        },
    ]
}

impl Link {
    /// The link's ideal, if it is an invertible one.
    fn ideal(&self, d: &BigInt) -> Option<Ideal<BigInt>> {
        let c = self
            .a
            .is_positive()
            .then(|| exact_div(&(d - &self.b * &self.b), &(&self.a << 2)))??;
        gcd(&c, &gcd(&self.a, &self.b)).is_one().then(|| Ideal {
            a: self.a.clone(),
            b: self.b.clone(),
            c,
        })
    }
}

impl Chain {
    /// Checks every link exactly. The product lies in the stated ideal and has its norm, so the
    /// two are equal. `base` must be invertible; with n = 0 it is not used.
    pub fn check(
        &self,
        order: &RealOrder<BigInt>,
        base: &Ideal<BigInt>,
        n: &BigInt,
    ) -> Outcome<End> {
        let d = &order.d;
        let one = BigInt::one();
        if n.is_negative() || n.bits() > self.links.len() as u64 {
            return Err(Error::invalid("a chain is too short for its exponent"));
        }
        let mut end = End {
            ideal: Ideal::unit(order),
            enclosure: Interval::one(order.precision),
        };
        for (index, link) in self.links.iter().enumerate() {
            let fault =
                |what: &str| Error::invalid(format!("link {} of a chain {what}", index + 1));
            let next = link
                .ideal(d)
                .ok_or_else(|| fault("names no invertible ideal"))?;
            let mut factors = vec![&end.ideal, &end.ideal];
            if n.bit((self.links.len() - 1 - index) as u64) {
                factors.push(base);
            }
            let norm: BigInt = factors.iter().map(|ideal| &ideal.a).product();
            let modulus = next.a.twice() * &norm;
            if link.mu.quadruple_norm(d).abs() != modulus.twice() {
                return Err(fault("has the wrong norm"));
            }
            // Only μ modulo 2·`modulus` matters here, and a forged μ may be far longer.
            let double = modulus.twice();
            let residue = |n: &BigInt| n % &double;
            let mut products = vec![Surd {
                x: residue(&link.mu.x),
                y: residue(&link.mu.y),
            }];
            for pair in factors.into_iter().map(generators) {
                products = products
                    .iter()
                    .flat_map(|product| pair.iter().map(|g| product.times(g, d)))
                    .collect();
            }
            let inside = |z: &Surd| {
                let rest = difference_of_products([&z.x, &one], [&next.b, &z.y], -1);
                exact_div(&z.y, &norm).is_some() && exact_div(&rest, &modulus).is_some()
            };
            if !products.iter().all(inside) {
                return Err(fault("does not lead to its ideal"));
            }
            let Surd { x: u, y } = link.mu.clone();
            end.enclosure = end.enclosure.times(&end.enclosure, order.precision);
            end.enclosure.multiply(
                order,
                &Factor {
                    u,
                    y,
                    from: norm,
                    to: next.a.clone(),
                    content: BigInt::one(),
                },
            );
            if !end.enclosure.is_sharp() {
                return Err(fault("is past the working precision"));
            }
            end.ideal = next;
        }
        Ok(end)
    }

    /// Checks that the chain leads from O_D to the ideal of the form, and encloses that generator.
    pub fn check_generator(
        &self,
        order: &RealOrder<BigInt>,
        form: &Form,
    ) -> Outcome<Interval<BigInt>> {
        let given = Ideal::of_form(form);
        let end = self.check(order, &given, &BigInt::ZERO)?;
        require(
            end.ideal == given,
            "the chain does not end at the ideal of the form",
        )?;
        Ok(end.enclosure)
    }

    /// Multiplies out θ for a valid chain with n = 0. The last squaring dominates the time.
    pub fn expand(&self, d: &BigInt, monitor: &Monitor<'_>) -> Outcome<Surd> {
        let mut theta = Surd::integer(&BigInt::one());
        let mut norm = BigInt::one();
        for (index, link) in self.links.iter().enumerate() {
            monitor.report("writing out the generator", index as u64, None)?;
            theta = theta.squared(d).times(&link.mu, d).over(&(&norm * &norm));
            norm.clone_from(&link.a);
        }
        Ok(theta)
    }
}

/// The solution of Q = ±1 that belongs to a generator θ = ax + y(b − √D)/2 of the ideal of Q.
pub fn solution(form: &Form, theta: &Surd) -> Point {
    Point::new((&theta.x + &form.b * &theta.y) / form.a.twice(), -&theta.y).upright()
}

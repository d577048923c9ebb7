//! Writes certificates: retraces the way to a known distance, keeping every factor exactly.
//!
//! That takes O(log D) products. Cohen, *A Course in Computational Algebraic Number Theory*, on
//! compact representations of the fundamental unit.

use super::prover::{Candidate, Finding, Test};
use crate::arith::big::BigInt;
use crate::arith::decimal::Decimal;
use crate::arith::int::Int;
use crate::arith::interval::Bounds;
use crate::certificate::chain::{Chain, Link};
use crate::certificate::form::{Certificate, PrimePower};
use crate::error::{Error, Outcome};
use crate::quadratic::form::Form;
use crate::quadratic::ideal::{Factor, Ideal, Track};
use crate::quadratic::infrastructure::{InfrastructureElement, Power, Trail};
use crate::quadratic::order::RealOrder;
use crate::quadratic::surd::Surd;
use num_traits::Signed;

/// Started at the norm N of an ideal J, it holds the μ for which the current ideal is (μ/N)·J.
impl<T: Int> Track<T> for Surd {
    fn multiply(&mut self, order: &RealOrder<T>, factor: &Factor<T>) {
        let numerator = Self {
            x: factor.u.to_big(),
            y: factor.y.to_big(),
        };
        *self = self
            .times(&numerator, &order.d)
            .over(&(factor.from.to_big() * factor.content.to_big()));
    }
}

/// The links so far. The last one is still open: its ideal is filled in when it ends.
struct Recorder {
    links: Vec<Link>,
}

impl Recorder {
    fn close<T: Int>(&mut self, ideal: &Ideal<T>) {
        if let Some(link) = self.links.last_mut() {
            link.a = ideal.a.to_big();
            link.b = ideal.b.to_big();
        }
    }
}

impl<T: Int> Track<T> for Recorder {
    fn multiply(&mut self, order: &RealOrder<T>, factor: &Factor<T>) {
        if let Some(link) = self.links.last_mut() {
            link.mu.multiply(order, factor);
        }
    }
}

impl<T: Int> Trail<T> for Recorder {
    fn next_link(&mut self, ideal: &Ideal<T>, base: Option<&Ideal<T>>) {
        self.close(ideal);
        let norm = ideal.a.to_big().pow(2) * base.map_or(1.into(), |base| base.a.to_big());
        self.links.push(Link {
            mu: Surd::integer(&norm),
            a: BigInt::ZERO,
            b: BigInt::ZERO,
        });
    }
}

/// The chain from `power` (or from O_D) to `end`, which stands at `distance`.
pub fn chain<T: Int>(
    order: &RealOrder<T>,
    power: Option<Power<'_, T>>,
    end: &Ideal<T>,
    distance: &Bounds<T>,
) -> Outcome<Chain> {
    let mut current =
        InfrastructureElement::reach(order, power, &distance.low, Recorder { links: Vec::new() })?;
    if !current.find_ideal(order, distance, end) {
        return Err(Error::bug("an ideal is not where it was found"));
    }
    let (ideal, mut recorder) = current.into_parts();
    recorder.close(&ideal);
    Ok(Chain {
        links: recorder.links,
    })
}

impl<T: Int> Candidate<T> {
    /// The chain that spells out the unit.
    pub fn unit_chain(&self, order: &RealOrder<T>) -> Outcome<Chain> {
        chain(order, None, &Ideal::unit(order), &self.u)
    }

    /// The chain from the principal power of the target to O_D.
    pub fn power_chain(&self, order: &RealOrder<T>) -> Outcome<Chain> {
        chain(
            order,
            Some(Power {
                base: &self.target,
                exponent: &self.prime,
            }),
            &Ideal::unit(order),
            &self.g.negated(),
        )
    }
}

/// Reduces the ideal of a form, in machine words where it fits them.
fn reduced<T: Int>(
    form: &Form,
    order: &RealOrder<T>,
    tracker: &mut (impl Track<T> + Track<BigInt>),
) -> Ideal<T> {
    let mut ideal = Ideal::of_form(form);
    if T::WIDTH.is_some_and(|width| form.bits() + 4 >= width.into()) {
        ideal.reduce(&RealOrder::new(&order.d), tracker);
        return ideal.narrowed();
    }
    let mut ideal = ideal.narrowed();
    ideal.reduce(order, tracker);
    ideal
}

/// The reduced ideal that the searches work on, and the way back to the ideal I of the form.
pub struct Reduction<T> {
    pub ideal: Ideal<T>,
    /// The reduced ideal is (ν/N(I))·I. It is worked out only when evidence is wanted.
    pub nu: Surd,
}

impl<T: Int> Reduction<T> {
    /// Reduces the ideal of `form`.
    pub fn new(form: &Form, order: &RealOrder<T>) -> Self {
        let mut nu = Surd::integer(&form.a.abs());
        Self {
            ideal: reduced(form, order, &mut nu),
            nu,
        }
    }

    /// The same, but `nu` has no meaning.
    pub fn without_way_back(form: &Form, order: &RealOrder<T>) -> Self {
        Self {
            ideal: reduced(form, order, &mut ()),
            nu: Surd::integer(&BigInt::ZERO),
        }
    }

    /// The certificate for a finding that the ideal is not principal.
    pub fn refutation(&self, order: &RealOrder<T>, finding: Finding<T>) -> Outcome<Certificate> {
        let one = Ideal::unit(order);
        Ok(match finding {
            Finding::Swept { unit } => Certificate::Sweep {
                unit: chain(order, None, &one, &unit)?,
            },
            Finding::Absent(candidate, test) => {
                let Candidate {
                    exponent,
                    offset,
                    target,
                    prime,
                    ..
                } = &candidate;
                let mut ideal = chain(
                    order,
                    Some(Power {
                        base: &self.ideal,
                        exponent,
                    }),
                    target,
                    offset,
                )?;
                let exponent = exponent.to_big();
                // The chain multiplies by the reduced ideal; the certificate's multiplies by I.
                for (_, link) in (0..)
                    .zip(ideal.links.iter_mut().rev())
                    .filter(|&(bit, _)| exponent.bit(bit))
                {
                    link.mu = link
                        .mu
                        .times(&self.nu, &order.d)
                        .over(&self.ideal.a.to_big());
                }
                let proof = PrimePower {
                    unit: candidate.unit_chain(order)?,
                    exponent: Decimal(exponent),
                    ideal,
                    power: candidate.power_chain(order)?,
                    prime: Decimal(prime.to_big()),
                };
                match test {
                    Test::Positions => Certificate::Positions(proof),
                    Test::Residue => Certificate::Residue(proof),
                }
            }
            Finding::Walked { .. } | Finding::Principal { .. } => Certificate::Cycle,
        })
    }
}

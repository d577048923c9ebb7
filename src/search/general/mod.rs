//! Is a lattice free over its associated order, in any degree?
//!
//! The steps are local freeness, a search among short elements, the ideal class in each component,
//! and the units. For a commutative algebra they always decide. Whatever they find is checked as a
//! certificate before it is given out. Hofmann and Johnston, *Computing isomorphisms between
//! lattices*, arXiv:1806.08631, section 8.

mod components;
mod generator;
mod local;
mod short;
mod unit;

pub use crate::arith::decimal::longest;
use crate::certificate::maximality::TRIAL_BOUND;
use crate::search::number_field::embedding::Reduced;
pub use short::reduced_basis;

use super::number_field::navigation::Navigator;
use super::number_field::solver::Solver;
use crate::arith::factor::Effort;
use crate::arith::factor::Factoring;
use crate::certificate::general::Proof;
use crate::certificate::general::chain::Chain;
use crate::certificate::structure::MAX_GENERATOR_DIGITS;
use crate::error::{Error, Outcome};
use crate::field::ideal::Ideal;
use crate::hopf::associated::AssociatedOrder;
use crate::hopf::component::{Closure, Component};
use crate::linalg::matrix::{Matrix, Vector, identity, scaled};
use crate::monitor::Monitor;
use crate::search::{Goal, Options};
use components::Split;
use local::Local;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use unit::{Reach, UnitStep};

/// How many short elements are tried before the components are computed.
const FIRST_CANDIDATES: usize = 400;

/// Why a verdict holds.
#[derive(Clone, Debug)]
pub struct Evidence {
    pub proof: Proof,
    /// A generator, if it is written out.
    pub generator: Option<Vector>,
    /// The length of its longest coordinate. It is an estimate if that is far too long to write.
    pub digits: Option<BigInt>,
}

impl Evidence {
    /// A generator that is written out. Its last coordinate other than 0 is made positive.
    pub fn of_generator(beta: Vector) -> Self {
        let sign = beta
            .iter()
            .rfind(|x| !x.is_zero())
            .map_or_else(BigInt::one, Signed::signum);
        Self {
            proof: Proof::Generator,
            digits: Some(longest(&beta).into()),
            generator: Some(scaled(&beta, &sign)),
        }
    }

    fn of_proof(proof: Proof) -> Self {
        Self {
            proof,
            generator: None,
            digits: None,
        }
    }
}

/// The verdict, and what was learned even without one.
#[derive(Clone, Debug)]
pub struct Decision {
    pub evidence: Outcome<Evidence>,
    pub bad_primes: Option<Vec<BigInt>>,
    /// The factors of the algebra that are fields. They may be left out if only the verdict is
    /// wanted.
    pub components: Vec<Component>,
}

/// One lattice with its associated order, whose algebra is semisimple.
pub struct Decider<'a> {
    pub associated: &'a AssociatedOrder,
    /// A reduced basis of the lattice, if it is an order of a field.
    pub short: Option<&'a Reduced>,
    pub options: &'a Options,
    pub factoring: &'a Factoring<'a>,
    pub monitor: &'a Monitor<'a>,
}

impl Decider<'_> {
    /// Decides, and checks the proof.
    pub fn decide(&self) -> Decision {
        let (mut bad_primes, mut components) = (None, Vec::new());
        let evidence = self
            .search(&mut bad_primes, &mut components)
            .and_then(|evidence| {
                let checked = evidence.proof.check(
                    self.associated,
                    &components,
                    evidence.generator.as_ref(),
                    self.monitor,
                );
                checked.map(|()| evidence).map_err(|error| {
                    if error.is_time_limit() {
                        error
                    } else {
                        Error::bug(error)
                    }
                })
            });
        Decision {
            evidence,
            bad_primes,
            components,
        }
    }

    fn split(&self, effort: Effort) -> Outcome<(Vec<Component>, Vector)> {
        let all = components::split(&self.associated.ring, self.factoring, effort, self.monitor)?;
        Ok(all
            .into_iter()
            .map(
                |Split {
                     component,
                     unfactored,
                 }| (component, unfactored),
            )
            .unzip())
    }

    fn search(
        &self,
        bad_primes: &mut Option<Vector>,
        components: &mut Vec<Component>,
    ) -> Outcome<Evidence> {
        let (associated, is_commutative) = (self.associated, self.associated.ring.is_commutative());
        let Local { elements, bad } = local::decide(associated, self.factoring, self.monitor)?;
        *bad_primes = Some(bad.iter().map(|bad| bad.prime.clone()).collect());
        let quick = if bad.is_empty() {
            let count = if is_commutative {
                FIRST_CANDIDATES
            } else {
                usize::MAX
            };
            self.short
                .and_then(|short| short::in_box(associated, &short.basis, count))
                .map(Evidence::of_generator)
        } else {
            Some(Evidence::of_proof(Proof::Local {
                elements: elements.clone(),
                ideals: bad,
            }))
        };
        if let Some(evidence) = quick {
            if self.options.goal != Goal::VerdictOnly {
                (*components, _) = self.split(Effort::Brief)?;
            }
            return Ok(evidence);
        }
        let cofactors;
        (*components, cofactors) = self.split(Effort::Thorough)?;
        match self.in_components(components, &cofactors, elements) {
            Err(limit) if limit.is_limit() => self
                .stronger_search(components)?
                .map(Evidence::of_generator)
                .ok_or(limit),
            decided => decided,
        }
    }

    fn stronger_search(&self, components: &[Component]) -> Outcome<Option<Vector>> {
        let Some(short) = self.short else {
            return Ok(None);
        };
        match short::in_box(
            self.associated,
            &identity(self.associated.rank()),
            usize::MAX,
        ) {
            None if !self.associated.ring.is_commutative() => {
                short::in_stretched_spaces(self.associated, short, components, self.monitor)
            }
            found => Ok(found),
        }
    }

    /// The class step and the unit step, for a locally free order. A limit in one component matters
    /// only if no other is an obstruction.
    fn in_components(
        &self,
        components: &[Component],
        cofactors: &[BigInt],
        elements: Matrix,
    ) -> Outcome<Evidence> {
        let (associated, closure) = (self.associated, Closure::new(components));
        let conductor = closure
            .as_ref()
            .map_or_else(BigInt::one, |closure| closure.conductor.clone());
        let basis = self
            .short
            .map_or_else(|| identity(associated.rank()), |short| short.basis.clone());
        let beta = local::generating_at(associated, &basis, &conductor, self.monitor)?;
        let ideals = components
            .iter()
            .map(|component| component.ideal(associated, &beta))
            .collect::<Option<Vec<Ideal>>>();
        let ideals = ideals
            .ok_or_else(|| Error::bug("an element of finite index does not generate the field"))?;

        let (mut solvers, mut generators, mut limit) = (Vec::new(), Vec::new(), None);
        for (number, (component, cofactor)) in components.iter().zip(cofactors).enumerate() {
            if !cofactor.is_one() {
                limit = Some(Error::Unfactored {
                    purpose: "the maximal order of a component",
                    number: cofactor.clone(),
                });
                continue;
            }
            let mut solver = Solver::new(
                Navigator::new(component, &conductor, self.monitor)?,
                self.options,
            );
            match solver.generator(&ideals[number], self.factoring) {
                Ok(Ok(chain)) => generators.push(chain),
                Ok(Err(reason)) => {
                    let mut component_primes = self.factoring.primes(
                        &solver.navigator.discriminant,
                        "the maximal order of a component",
                    )?;
                    component_primes.retain(|p| *p > TRIAL_BOUND.into());
                    return Ok(Evidence::of_proof(Proof::Class {
                        elements,
                        beta,
                        component: number,
                        component_primes,
                        reason,
                    }));
                }
                Err(error) if error.is_limit() => limit = Some(error),
                Err(error) => return Err(error),
            }
            solvers.push(solver);
        }
        limit.map_or(Ok(()), Err)?;
        let closure = &closure.ok_or_else(|| {
            Error::limit(
                "the order is locally free and its commutative components give no \
            obstruction, but no generator was found among short elements; the quaternion \
            component is not decided",
            )
        })?;

        let step = UnitStep {
            components,
            closure,
            generators: &generators,
            solvers: &mut solvers,
            monitor: self.monitor,
        };
        let (exponents, primes, gaps) = match step.decide(self.factoring)? {
            Reach::Hit {
                exponents,
                conductor,
                gaps,
            } => (exponents, conductor, gaps),
            Reach::Miss {
                prime,
                units,
                fibres,
            } => {
                return Ok(Evidence::of_proof(Proof::Unit {
                    beta,
                    generators: generators.clone(),
                    prime,
                    units,
                    fibres,
                }));
            }
        };
        let (mut chains, mut excess) = (Vec::new(), BigInt::ZERO);
        for (number, solver) in solvers.iter_mut().enumerate() {
            chains.push(solver.times_units(
                &ideals[number],
                &generators[number],
                &exponents[number],
            )?);
            excess = excess.max(generator::excess(&mut solver.navigator, &chains[number])?);
        }
        if !gaps.is_empty() {
            return Ok(Evidence::of_proof(Proof::Covered {
                beta,
                generators: chains,
                conductor: primes,
                gaps,
            }));
        }
        self.free(components, chains, beta, excess)
    }

    /// The evidence for the generator g·β, which is about `excess` digits longer than β.
    fn free(
        &self,
        components: &[Component],
        generators: Vec<Chain>,
        beta: Vector,
        excess: BigInt,
    ) -> Outcome<Evidence> {
        let mut digits = &excess + longest(&beta);
        if let Goal::Evidence { max_digits } = self.options.goal
            && let most = max_digits.min(MAX_GENERATOR_DIGITS)
            && excess <= (most + 100).into()
        {
            let written = generator::written(
                self.associated,
                components,
                &generators,
                &beta,
                self.monitor,
            )?;
            if longest(&written) <= most {
                return Ok(Evidence::of_generator(written));
            }
            digits = longest(&written).into();
        }
        Ok(Evidence {
            proof: Proof::Product { beta, generators },
            generator: None,
            digits: Some(digits),
        })
    }
}

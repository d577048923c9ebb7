//! The unit step: does some unit of M turn a generator g of I·M into one of I?
//!
//! The finite group is taken one prime ℓ at a time, the least first. Where the known units reach g,
//! nothing more is needed. Where they miss it they are saturated at ℓ, and a second miss is the
//! obstruction. Bley and Endres, *Picard groups and refined discrete logarithms*, LMS J. Comput.
//! Math. 8 (2005), sections 3 and 4.

use crate::arith::factor::Effort;
use crate::arith::factor::Factoring;
use crate::certificate::general::chain::Chain;
use crate::certificate::general::gap::{Gap, group_order};
use crate::certificate::general::place::generates;
use crate::certificate::general::quotient::{Elements, Fibre, Member, Quotient, degree_of_image};
use crate::certificate::general::units::Units;
use crate::error::{Error, Outcome};
use crate::field::finite::PrimeField;
use crate::field::residue::{Residue, ResidueField};
use crate::hopf::component::{Closure, Component};
use crate::linalg::lattice::Lattice;
use crate::linalg::lll;
use crate::linalg::matrix::{Matrix, Vector, combination};
use crate::monitor::Monitor;
use crate::search::number_field::navigation::FRACTION_BITS;
use crate::search::number_field::places::{above, place};
use crate::search::number_field::solver::Solver;
use crate::search::small::growing;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use std::collections::BTreeSet;

/// How the unit step ended.
pub enum Reach {
    Hit {
        /// g times the units of each component to these powers generates I, except at the gaps.
        exponents: Vec<Vector>,
        conductor: Vector,
        gaps: Vec<Gap>,
    },
    Miss {
        prime: BigInt,
        units: Vec<Units>,
        fibres: Vec<Fibre>,
    },
}

/// The maximal ideals of M above one of A, each with the number of its component.
struct Above {
    fields: Vec<(usize, ResidueField)>,
    /// The number of units modulo the ideal of A.
    units_below: BigInt,
}

impl Above {
    /// The order of its part of the finite group.
    fn order(&self) -> BigInt {
        self.fields
            .iter()
            .map(|(_, field)| field.units())
            .product::<BigInt>()
            / &self.units_below
    }
}

/// The question, for a locally free order whose ideals have these generators.
pub struct UnitStep<'a, 'b> {
    pub components: &'a [Component],
    pub closure: &'a Closure,
    pub generators: &'a [Chain],
    pub solvers: &'b mut [Solver<'a>],
    pub monitor: &'a Monitor<'a>,
}

impl UnitStep<'_, '_> {
    /// Decides. A limit at one prime matters only if no other prime is an obstruction.
    pub fn decide(mut self, factoring: &Factoring<'_>) -> Outcome<Reach> {
        let (mut limit, mut groups) = (None, Vec::new());
        let mut primes_of = |n: &BigInt| {
            let factors = factoring.factor(n, Effort::Thorough)?;
            if !factors.cofactor.is_one() {
                limit = Some(Error::Unfactored {
                    purpose: "the unit step",
                    number: factors.cofactor,
                });
            }
            Outcome::Ok(factors.primes.into_keys())
        };
        let conductor: Vector = primes_of(&self.closure.conductor)?.collect();
        let mut ells: BTreeSet<BigInt> = conductor.iter().cloned().collect();
        for p in conductor.iter().filter_map(BigInt::to_i64) {
            for group in self
                .groups(PrimeField { p: p as u64 })
                .into_iter()
                .filter(|group| !group.order().is_one())
            {
                // Each pᵏ − 1 is factored before its multiples, which it helps to split.
                for (_, field) in &group.fields {
                    for k in (1..=field.degree()).filter(|k| field.degree().is_multiple_of(*k)) {
                        ells.extend(
                            primes_of(&(BigInt::from(p).pow(k as u32) - 1))?
                                .filter(|ell| group.order().is_multiple_of(ell)),
                        );
                    }
                }
                groups.push(group);
            }
        }
        if let Some(p) = conductor.last().filter(|p| p.to_i64().is_none()) {
            limit = Some(Error::limit(format!(
                "the conductor has the prime {p}; the limit is 2^63"
            )));
        }
        if !ells.is_empty() {
            self.solvers
                .iter_mut()
                .try_for_each(Solver::complete_units)?;
        }
        // Saturating at ℓ changes the units, so an earlier kernel may have to be taken again.
        let (mut kernels, mut gaps) = (Vec::new(), Vec::new());
        for ell in &ells {
            match self.at(ell, &groups) {
                Ok(Ok(kernel)) => kernels.push((ell, kernel, self.units())),
                Ok(Err(miss)) => return Ok(miss),
                Err(error) if error.is_limit() => match self.gap(ell, &conductor) {
                    Some(gap) => gaps.push(gap),
                    None => limit = Some(error),
                },
                Err(error) => return Err(error),
            }
        }
        limit.map_or(Ok(()), Err)?;
        let count = 1 + self
            .solvers
            .iter()
            .map(|solver| solver.units.len())
            .sum::<usize>();
        let mut common = Lattice::new(count, [], &BigInt::one());
        for (ell, kernel, units) in kernels {
            let kernel = if units == self.units() {
                kernel
            } else {
                self.kernel(ell, &self.fibres(ell, &groups)?)?
            };
            common = common.intersection(&kernel, &(common.index() * kernel.index()));
        }
        Ok(Reach::Hit {
            exponents: self.small_solution(&common)?,
            conductor,
            gaps,
        })
    }

    /// A unit that covers a prime at which logarithms are out of reach.
    fn gap(&self, ell: &BigInt, conductor: &[BigInt]) -> Option<Gap> {
        let order = group_order(self.components, self.closure, conductor).ok()?;
        let units = self
            .solvers
            .iter()
            .enumerate()
            .flat_map(|(component, solver)| {
                solver
                    .units
                    .iter()
                    .map(move |unit| (component, unit.clone()))
            });
        units
            .map(|(component, unit)| Gap {
                prime: ell.clone(),
                component,
                unit,
            })
            .find(|gap| gap.check(self.components, self.closure, &order).is_ok())
    }

    fn units(&self) -> Vec<Vec<Chain>> {
        self.solvers
            .iter()
            .map(|solver| solver.units.clone())
            .collect()
    }

    /// The kernel at ℓ, or the obstruction.
    fn at(&mut self, ell: &BigInt, groups: &[Above]) -> Outcome<Result<Lattice, Reach>> {
        let (before, mut fibres) = (self.units(), self.fibres(ell, groups)?);
        let mut kernel = self.kernel(ell, &fibres)?;
        if !kernel.rows()[0][0].is_one() {
            let units = self
                .solvers
                .iter_mut()
                .map(|solver| solver.saturate(ell))
                .collect::<Outcome<Vec<Units>>>()?;
            if self.units() != before {
                fibres = self.fibres(ell, groups)?;
                kernel = self.kernel(ell, &fibres)?;
            }
            if !kernel.rows()[0][0].is_one() {
                return Ok(Err(Reach::Miss {
                    prime: ell.clone(),
                    units,
                    fibres,
                }));
            }
        }
        Ok(Ok(kernel))
    }

    fn kernel(&self, ell: &BigInt, fibres: &[Fibre]) -> Outcome<Lattice> {
        self.monitor.check()?;
        let elements: Vec<Elements<'_>> = self
            .generators
            .iter()
            .zip(self.solvers.iter())
            .map(|(generator, solver)| Elements {
                generator,
                units: &solver.units,
            })
            .collect();
        Quotient {
            components: self.components,
            closure: self.closure,
            ell,
            elements: &elements,
        }
        .kernel(fibres)
        .map_err(Error::bug)
    }

    /// The maximal ideals of M above p, gathered by the ideal of A below them.
    fn groups(&self, prime: PrimeField) -> Vec<Above> {
        let mut groups: Vec<Above> = Vec::new();
        for (number, component) in self.components.iter().enumerate() {
            for field in above(&component.ring, prime) {
                let degree = degree_of_image(&[(component, &field)]);
                let units_below = BigInt::from(prime.p).pow(degree as u32) - 1;
                let is_beside = |group: &&mut Above| {
                    let (other, first) = &group.fields[0];
                    group.units_below == units_below
                        && degree_of_image(&[
                            (component, &field),
                            (&self.components[*other], first),
                        ]) == degree
                };
                match groups.iter_mut().find(is_beside) {
                    Some(group) => group.fields.push((number, field)),
                    None => groups.push(Above {
                        fields: vec![(number, field)],
                        units_below,
                    }),
                }
            }
        }
        groups
    }

    /// The fibres that have an ℓ-part, with their logarithms.
    fn fibres(&self, ell: &BigInt, groups: &[Above]) -> Outcome<Vec<Fibre>> {
        let fibre = |Above {
                         fields,
                         units_below,
                     }: &Above| {
            let image = |x: &Vector, (number, field): &(usize, ResidueField)| {
                field.image(&combination(x, &self.components[*number].projection))
            };
            let (_, first) = &fields[0];
            let element = growing(self.closure.ring.rank())
                .take(1 << 16)
                .find(|x| generates(first, &image(x, &fields[0]), units_below, ell));
            let element = element.ok_or_else(|| Error::bug("a cyclic group has no generator"))?;
            let member = |pair @ &(component, ref field): &(usize, ResidueField)| {
                let chains = [&self.generators[component]]
                    .into_iter()
                    .chain(&self.solvers[component].units);
                let values = chains
                    .map(|chain| chain.in_field(field).map_err(Error::bug))
                    .chain([Ok(image(&element, pair))]);
                Ok(Member {
                    component,
                    place: place(
                        field,
                        ell,
                        &values.collect::<Outcome<Vec<Residue>>>()?,
                        self.monitor,
                    )?,
                })
            };
            let members = fields
                .iter()
                .filter(|(_, field)| field.units().is_multiple_of(ell))
                .map(member)
                .collect::<Outcome<Vec<Member>>>()?;
            Ok(Fibre { element, members })
        };
        groups
            .iter()
            .filter(|group| group.order().is_multiple_of(ell))
            .map(fibre)
            .collect()
    }

    /// Exponents in the kernel, with 1 for g, whose product has a small position.
    fn small_solution(&mut self, kernel: &Lattice) -> Outcome<Vec<Vector>> {
        let (count, bits) = (kernel.rows().len(), FRACTION_BITS + kernel.index().bits());
        let width: usize = self
            .solvers
            .iter()
            .map(|solver| solver.navigator.embedding.unit_rank())
            .sum();
        let mut positions = vec![Vector::new()];
        for (solver, generator) in self.solvers.iter_mut().zip(self.generators) {
            let start = positions[0].len();
            positions[0].extend(solver.navigator.position(&generator.links, bits)?);
            for unit in &solver.units {
                let mut row = [
                    vec![BigInt::ZERO; start],
                    solver.navigator.position(&unit.links, bits)?,
                ]
                .concat();
                row.resize(width, BigInt::ZERO);
                positions.push(row);
            }
        }
        let mut rows: Matrix = kernel
            .rows()
            .iter()
            .map(|exponents| [combination(exponents, &positions), exponents.clone()].concat())
            .collect();
        rows.rotate_left(1);
        lll::reduce_last(&mut rows, width + count);
        let solution = rows
            .pop()
            .filter(|row| row[width].is_one())
            .ok_or_else(|| Error::bug("the units miss after all"))?;
        let mut exponents = solution.into_iter().skip(width + 1);
        Ok(self
            .solvers
            .iter()
            .map(|solver| exponents.by_ref().take(solver.units.len()).collect())
            .collect())
    }
}

//! Certificates for a lattice O of any rank over its associated order A.
//!
//! An element β with A·β of finite index identifies O with the ideal I of all h for which h·β lies
//! in O. The order is free exactly when I = g·A for some g. `docs/certificates.md` has the proofs.

pub mod chain;
pub mod class;
pub mod gap;
pub mod local;
pub mod place;
pub mod quotient;
pub mod units;

use crate::arith::decimal::digits;
use crate::arith::int::gcd;
use crate::error::{Error, Outcome, require};
use crate::field::ideal::Ideal;
use crate::hopf::associated::AssociatedOrder;
use crate::hopf::component::{Closure, Component, remaining_idempotent};
use crate::linalg::matrix::{Matrix, Vector};
use crate::monitor::Monitor;
use chain::Chain;
use class::{NotPrincipal, require_prime};
use gap::{Gap, group_order};
use local::BadPrime;
use num_bigint::BigInt;
use num_traits::One;
use quotient::{Elements, Fibre, Quotient};
use serde::{Deserialize, Serialize};
use units::Units;

/// Why an order is not free. The first that holds is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstruction {
    Local,
    Class,
    Unit,
}

impl Obstruction {
    /// Every obstruction, in the order in which they are tried.
    pub const ALL: [Self; 3] = [Self::Local, Self::Class, Self::Unit];

    /// Its name in a record.
    pub fn name(self) -> &'static str {
        match self {
            Self::Local => "local",
            Self::Class => "class",
            Self::Unit => "unit",
        }
    }
}

/// The proof of a verdict. In JSON the variant is the `kind`. In a proof of "not free", `elements`
/// have indices that only the bad primes all divide.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Proof {
    /// Free: a generator is written out beside the certificate.
    Generator,
    /// Free: g·β generates, where g has one chain for each component.
    Product {
        #[serde(with = "digits")]
        beta: Vector,
        generators: Vec<Chain>,
    },
    /// Free: as `Product`, once g is multiplied by unknown powers of the units of the gaps.
    Covered {
        #[serde(with = "digits")]
        beta: Vector,
        generators: Vec<Chain>,
        /// The primes of the conductor.
        #[serde(with = "digits")]
        conductor: Vector,
        gaps: Vec<Gap>,
    },
    /// Not free at some primes.
    Local {
        #[serde(with = "digits")]
        elements: Matrix,
        ideals: Vec<BadPrime>,
    },
    /// Not free: I is not principal over the order of one component.
    Class {
        #[serde(with = "digits")]
        elements: Matrix,
        #[serde(with = "digits")]
        beta: Vector,
        component: usize,
        /// The primes of that order's discriminant that trial division does not reach.
        #[serde(with = "digits", default, skip_serializing_if = "Vec::is_empty")]
        component_primes: Vector,
        reason: NotPrincipal,
    },
    /// Not free: I·M = g·M, but no unit of M makes g trivial in the `prime`-part of the finite
    /// group.
    Unit {
        #[serde(with = "digits")]
        beta: Vector,
        generators: Vec<Chain>,
        #[serde(with = "digits")]
        prime: BigInt,
        units: Vec<Units>,
        fibres: Vec<Fibre>,
    },
}

fn ideal(component: &Component, associated: &AssociatedOrder, beta: &[BigInt]) -> Outcome<Ideal> {
    require(beta.len() == associated.rank(), "`beta` is malformed")?;
    component
        .ideal(associated, beta)
        .ok_or_else(|| Error::invalid("`beta` does not generate the field"))
}

/// Checks that I is A at the primes of the conductor, and that the chains generate I·M. The order
/// is then locally free.
fn check_generators(
    associated: &AssociatedOrder,
    components: &[Component],
    beta: &[BigInt],
    generators: &[Chain],
) -> Outcome<Closure> {
    let closure =
        remaining_idempotent(&associated.ring, components).and_then(|_| Closure::new(components));
    let closure = closure
        .ok_or_else(|| Error::invalid("the components are not those of a commutative algebra"))?;
    require(
        generators.len() == components.len(),
        "a component has no generator",
    )?;
    for (component, chain) in components.iter().zip(generators) {
        chain.check(
            &component.ring,
            &ideal(component, associated, beta)?,
            &BigInt::one(),
        )?;
    }
    require(
        gcd(&associated.index_of(beta), &closure.conductor).is_one(),
        "the index of `beta` is not prime to the conductor",
    )?;
    Ok(closure)
}

/// Checks that a power of g is trivial in the finite group: it lies in A modulo the conductor.
fn check_power(
    components: &[Component],
    closure: &Closure,
    generators: &[Chain],
    exponent: &BigInt,
) -> Outcome<()> {
    let residues = components
        .iter()
        .zip(generators)
        .map(|(component, chain)| chain.modulo(&component.ring, &closure.conductor));
    let power = closure.ring.power(
        &residues.collect::<Outcome<Matrix>>()?.concat(),
        exponent,
        &closure.conductor,
    );
    require(
        closure.in_suborder(&power),
        "the product does not lie in the associated order at the conductor",
    )
}

impl Proof {
    /// What it claims: an obstruction, or none for a free order.
    pub fn obstruction(&self) -> Option<Obstruction> {
        match self {
            Self::Generator | Self::Product { .. } | Self::Covered { .. } => None,
            Self::Local { .. } => Some(Obstruction::Local),
            Self::Class { .. } => Some(Obstruction::Class),
            Self::Unit { .. } => Some(Obstruction::Unit),
        }
    }

    /// The primes at which it claims that the order is not locally free.
    pub fn bad_primes(&self) -> Vec<BigInt> {
        match self {
            Self::Local { ideals, .. } => ideals.iter().map(|bad| bad.prime.clone()).collect(),
            _ => Vec::new(),
        }
    }

    /// Checks both claims. `generator` is the element that is written out beside the certificate.
    pub fn check(
        &self,
        associated: &AssociatedOrder,
        components: &[Component],
        generator: Option<&Vector>,
        monitor: &Monitor<'_>,
    ) -> Outcome<()> {
        require(
            generator.is_some() == (*self == Self::Generator),
            "the generator does not go with this kind of certificate",
        )?;
        match self {
            Self::Generator => require(
                generator.is_some_and(|beta| {
                    beta.len() == associated.rank() && associated.index_of(beta).is_one()
                }),
                "the generator does not generate",
            ),
            Self::Product { beta, generators } => {
                let closure = check_generators(associated, components, beta, generators)?;
                check_power(components, &closure, generators, &BigInt::one())
            }
            Self::Covered {
                beta,
                generators,
                conductor,
                gaps,
            } => {
                let closure = check_generators(associated, components, beta, generators)?;
                let order = group_order(components, &closure, conductor)?;
                require(
                    gaps.is_sorted_by(|x, y| x.prime < y.prime),
                    "the primes of the gaps do not ascend",
                )?;
                gaps.iter()
                    .try_for_each(|gap| gap.check(components, &closure, &order))?;
                check_power(
                    components,
                    &closure,
                    generators,
                    &gaps.iter().map(|gap| &gap.prime).product(),
                )
            }
            Self::Local { elements, ideals } => {
                require(!ideals.is_empty(), "no bad prime is named")?;
                local::check(associated, elements, ideals)
            }
            Self::Class {
                elements,
                beta,
                component,
                reason,
                ..
            } => {
                local::check(associated, elements, &[])?;
                let component = components
                    .get(*component)
                    .ok_or_else(|| Error::invalid("there is no such component"))?;
                reason.check(component, &ideal(component, associated, beta)?, monitor)
            }
            Self::Unit {
                beta,
                generators,
                prime: ell,
                units,
                fibres,
            } => {
                let closure = &check_generators(associated, components, beta, generators)?;
                require_prime(ell)?;
                require(units.len() == components.len(), "a component has no units")?;
                components
                    .iter()
                    .zip(units)
                    .try_for_each(|(component, units)| units.check(component, ell, None))?;
                let mut members = fibres.iter().flat_map(|fibre| &fibre.members);
                require(
                    members.all(|member| {
                        gcd(&member.place.prime, &closure.conductor) == member.place.prime
                    }),
                    "a fibre does not lie above the conductor",
                )?;
                let elements: Vec<Elements<'_>> = generators
                    .iter()
                    .zip(units)
                    .map(|(generator, units)| Elements {
                        generator,
                        units: &units.chains,
                    })
                    .collect();
                let kernel = Quotient {
                    components,
                    closure,
                    ell,
                    elements: &elements,
                }
                .kernel(fibres)?;
                require(
                    !kernel.rows()[0][0].is_one(),
                    "a unit makes the generator trivial at this prime",
                )
            }
        }
    }
}

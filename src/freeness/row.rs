//! The answer for one structure, in the same form for every degree.

pub use super::general::StructureId;
use super::general::{Decided, Described};
use super::{Candidate, Verdict, cubic};
use crate::certificate::general::Obstruction;
use crate::cubic::maximal::Maximality;
use crate::error::{Error, Outcome};
use crate::field::display::in_x_and_y;

use crate::arith::big::BigInt;
use crate::arith::big::BigRational;
use crate::search::general::Evidence;
use std::sync::Arc;

/// What an engine learned on its way to the verdict.
#[derive(Clone, Debug)]
pub enum Working {
    /// Also for input that could not be read, whose record has the schema of a cubic.
    Cubic(cubic::Working),
    General {
        order: Option<Arc<Described>>,
        structure: Option<Box<Decided>>,
    },
}

/// One structure and its verdict. A field without any has one row that says so, and so has an input
/// that failed before its structures were known.
#[derive(Clone, Debug)]
pub struct StructureRow {
    /// How many structures the field has.
    pub count: Option<usize>,
    pub id: Option<StructureId>,
    /// `None` for a field without a structure.
    pub outcome: Option<Outcome<Verdict>>,
    /// For a cubic it is known only if the settings ask for it.
    pub obstruction: Option<Obstruction>,
    pub working: Working,
}

impl StructureRow {
    /// The verdict, if there is one.
    pub fn verdict(&self) -> Option<Verdict> {
        self.outcome.as_ref()?.as_ref().ok().copied()
    }

    /// Why there is no verdict, unless that is for want of a structure.
    pub fn error(&self) -> Option<&Error> {
        self.outcome.as_ref()?.as_ref().err()
    }

    /// The working of the engine for cubics.
    pub fn cubic(&self) -> Option<&cubic::Working> {
        match &self.working {
            Working::Cubic(working) => Some(working),
            Working::General { .. } => None,
        }
    }

    /// The order of a cubic, unless only the verdict was asked for.
    pub fn cubic_details(&self) -> Option<&cubic::Details> {
        self.cubic()?.details()
    }

    /// The proof of a cubic's verdict, unless only the verdict was asked for.
    pub fn solved(&self) -> Option<&cubic::Solved> {
        self.cubic()?.solved()
    }

    /// The order, as the general engine has it.
    pub fn described(&self) -> Option<&Described> {
        match &self.working {
            Working::Cubic(_) => None,
            Working::General { order, .. } => order.as_deref(),
        }
    }

    /// The structure, as the general engine has it.
    pub fn decided(&self) -> Option<&Decided> {
        match &self.working {
            Working::Cubic(_) => None,
            Working::General { structure, .. } => structure.as_deref(),
        }
    }

    /// The general engine's proof of the verdict.
    pub fn evidence(&self) -> Option<&Evidence> {
        self.decided()?.decision.evidence.as_ref().ok()
    }

    /// The discriminant of the order.
    pub fn discriminant(&self) -> Option<&BigInt> {
        match &self.working {
            Working::Cubic(cubic) => Some(&cubic.details()?.structure.discriminant),
            Working::General { .. } => Some(&self.described()?.discriminant),
        }
    }

    /// Whether the order is the ring of integers, and why.
    pub fn maximality(&self) -> Option<&Maximality> {
        match &self.working {
            Working::Cubic(cubic) => Some(&cubic.details()?.maximality),
            Working::General { .. } => Some(&self.described()?.maximality),
        }
    }

    /// Whether the Hopf algebra is the group algebra of the Galois group.
    pub fn is_classical(&self) -> Option<bool> {
        match &self.working {
            Working::Cubic(cubic) => Some(cubic.details()?.structure.is_galois()),
            Working::General { .. } => Some(self.decided()?.structure.is_classical()),
        }
    }

    /// Whether the conjugates of one element are a basis of the order, if the structure is classical. The
    /// associated order is then the group ring, and every generator is such an element.
    pub fn has_normal_basis(&self) -> Option<bool> {
        let is_free = self.verdict()?.is_free();
        self.is_classical()?.then_some(())?;
        Some(
            is_free
                && match &self.working {
                    Working::Cubic(cubic) => cubic.details()?.structure.has_group_ring(),
                    Working::General { .. } => {
                        let order = &self.described()?.order;
                        self.decided()?
                            .structure
                            .has_group_ring(&order.ring, &order.base())
                    }
                },
        )
    }

    /// The element that was tested as a generator.
    pub fn candidate(&self) -> Option<&Candidate> {
        match &self.working {
            Working::Cubic(cubic) => cubic.details()?.element.as_ref(),
            Working::General { .. } => self.decided()?.element.as_ref(),
        }
    }

    /// The coordinates of a generator on the order's basis, if it is written out.
    pub fn coordinates(&self) -> Option<&[BigInt]> {
        match &self.working {
            Working::Cubic(cubic) => Some(cubic.solved()?.written()?),
            Working::General { .. } => self.evidence()?.generator.as_deref(),
        }
    }

    /// The coefficients of the powers of x, or of the xⁱ·yʲ, in that generator.
    pub fn generator(&self) -> Option<Vec<BigRational>> {
        match &self.working {
            Working::Cubic(cubic) => {
                let order = &cubic.details()?.structure.order;
                Some(order.element(cubic.solved()?.written()?).to_vec())
            }
            Working::General { .. } => Some(self.described()?.order.element(self.coordinates()?)),
        }
    }

    /// That generator as GP prints it.
    pub fn generator_in_x(&self) -> Option<String> {
        let d = self
            .described()
            .map_or(1, |described| described.order.field.base_degree());
        Some(in_x_and_y(&self.generator()?, d, ["x", "y"]))
    }

    /// The length of the generator's longest coordinate, or an estimate of it.
    pub fn generator_digits(&self) -> Option<BigInt> {
        match &self.working {
            Working::Cubic(cubic) => cubic.solved()?.digits(),
            Working::General { .. } => self.evidence()?.digits.clone(),
        }
    }

    /// The primes at which the general engine found the order not locally free.
    pub fn bad_primes(&self) -> Option<&[BigInt]> {
        self.decided()?.decision.bad_primes.as_deref()
    }
}

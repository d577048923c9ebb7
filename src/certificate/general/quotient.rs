//! The ℓ-part of the finite group G = (M/𝔣)^× / (A/𝔣)^×, in which the units of M decide freeness.
//!
//! It has a cyclic factor for each maximal ideal of M, and the units that are 1 modulo the radical
//! of ℓ. Logarithms in those turn the question into one Hermite form, so the group is never listed.
//! Hofmann and Johnston, arXiv:1806.08631.

use super::chain::Chain;
use super::place::{Place, generates};
use crate::arith::decimal::digits;
use crate::arith::int::remove_factor;
use crate::error::{Error, Outcome, require};
use crate::field::one_units::OneUnits;
use crate::field::residue::{Residue, ResidueField};
use crate::hopf::component::{Closure, Component};
use crate::linalg::lattice::Lattice;
use crate::linalg::matrix::{Matrix, Vector, combination, identity};
use crate::linalg::modular::rank;
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};

/// It bounds the size of the Hermite form.
const MAX_FIBRES: usize = 256;

/// A place of one component. Its logarithms are those of the component's generator, of its units,
/// and of the fibre's element.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Member {
    pub component: usize,
    pub place: Place,
}

/// Places above one maximal ideal of A.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fibre {
    /// An element of A that generates the ℓ-part of the units modulo that ideal.
    #[serde(with = "digits")]
    pub element: Vector,
    pub members: Vec<Member>,
}

/// The degree over F_p of the image of A in the product of some residue fields above one prime.
pub fn degree_of_image(fields: &[(&Component, &ResidueField)]) -> usize {
    let Some(&(first, field)) = fields.first() else {
        return 0;
    };
    let row = |i: usize| {
        fields
            .iter()
            .flat_map(|(component, field)| field.image(&component.projection[i]))
            .map(BigInt::from)
            .collect()
    };
    rank(
        (0..first.projection.len()).map(row).collect(),
        &field.prime.p.into(),
    )
}

/// A generator and the units of one component, as checked chains.
#[derive(Clone, Copy)]
pub struct Elements<'a> {
    pub generator: &'a Chain,
    pub units: &'a [Chain],
}

/// Generators and relations of a finite group, and some of its elements.
#[derive(Default)]
struct Presentation {
    /// The logarithms of g, and then of every unit.
    elements: Matrix,
    relations: Matrix,
    /// A multiple of the order of every generator.
    exponent: BigInt,
}

impl Presentation {
    /// Takes the product with another group, of which the same elements are given.
    fn extend(&mut self, other: Self) {
        let before = self.elements[0].len();
        let after = other.elements[0].len();
        self.relations
            .iter_mut()
            .for_each(|row| row.resize(before + after, BigInt::ZERO));
        self.relations.extend(
            other
                .relations
                .into_iter()
                .map(|row| [vec![BigInt::ZERO; before], row].concat()),
        );
        self.elements
            .iter_mut()
            .zip(other.elements)
            .for_each(|(row, more)| row.extend(more));
        self.exponent = other.exponent.max(std::mem::take(&mut self.exponent));
    }
}

/// One prime's part of G, and the elements whose images in it matter.
pub struct Quotient<'a> {
    pub components: &'a [Component],
    pub closure: &'a Closure,
    pub ell: &'a BigInt,
    pub elements: &'a [Elements<'a>],
}

impl Quotient<'_> {
    /// The place of a component's first unit in the list of g and all units.
    fn first_unit(&self, component: usize) -> usize {
        1 + self.elements[..component]
            .iter()
            .map(|elements| elements.units.len())
            .sum::<usize>()
    }

    /// The exponents (x₀, x₁, …) for which g^x₀·∏ uᵢ^xᵢ is trivial at the fibres and above ℓ.
    pub fn kernel(&self, fibres: &[Fibre]) -> Outcome<Lattice> {
        require(fibres.len() <= MAX_FIBRES, "there are too many fibres")?;
        let count = self.first_unit(self.elements.len());
        let mut group = self.above_ell()?;
        for fibre in fibres {
            group.extend(self.at_fibre(fibre)?);
        }
        let Presentation {
            elements,
            relations,
            exponent,
        } = group;
        let width = elements[0].len() + count;
        let relations = relations
            .into_iter()
            .map(|row| [row, vec![BigInt::ZERO; count]].concat());
        let elements = elements
            .into_iter()
            .zip(identity(count))
            .map(|(row, unit)| [row, unit].concat());
        Ok(Lattice::new(width, relations.chain(elements), &exponent).last(count))
    }

    /// The units that are 1 modulo the radical of ℓ, over those of A.
    fn above_ell(&self) -> Outcome<Presentation> {
        let Closure {
            ring,
            suborder,
            conductor,
        } = self.closure;
        let power = remove_factor(&mut conductor.clone(), self.ell);
        if power == 0 {
            return Ok(Presentation {
                elements: vec![Vec::new(); self.first_unit(self.elements.len())],
                relations: Vec::new(),
                exponent: 1.into(),
            });
        }
        let modulus = self.ell.pow(power);
        let degree = self
            .components
            .iter()
            .map(Component::degree)
            .max()
            .unwrap_or(1);
        let mut generator = Vec::new();
        let mut units = Vec::new();
        for (component, elements) in self.components.iter().zip(self.elements) {
            for unit in elements.units {
                units.push(
                    self.closure
                        .embedded(generator.len(), &unit.modulo(&component.ring, &modulus)?),
                );
            }
            generator.extend(elements.generator.modulo(&component.ring, &modulus)?);
        }
        let group = OneUnits::new(ring, self.ell, power, degree as u32);
        let elements = [generator]
            .iter()
            .chain(&units)
            .map(|x| group.logarithm(x))
            .collect::<Option<Matrix>>();
        let relations = group.relations(&Lattice::new(ring.rank(), suborder.clone(), &modulus));
        let (elements, relations) = elements
            .zip(relations)
            .ok_or_else(|| Error::invalid("the generator is no unit at the prime"))?;
        // The eighth power of the radical lies in ℓ·M.
        Ok(Presentation {
            elements,
            relations,
            exponent: self.ell.pow(power + 3),
        })
    }

    /// The units of the residue fields of a fibre, over those of A's residue field.
    fn at_fibre(&self, Fibre { element, members }: &Fibre) -> Outcome<Presentation> {
        let is_well_formed = (1..=self.closure.ring.rank()).contains(&members.len())
            && element.len() == self.closure.ring.rank()
            && members.iter().all(|member| {
                member.component < self.components.len()
                    && member.place.prime == members[0].place.prime
            });
        require(is_well_formed, "a fibre is malformed")?;
        let owners: Vec<&Component> = members
            .iter()
            .map(|member| &self.components[member.component])
            .collect();
        let fields = members
            .iter()
            .zip(&owners)
            .map(|(member, owner)| member.place.field(&owner.ring))
            .collect::<Outcome<Vec<ResidueField>>>()?;
        let pairs: Vec<(&Component, &ResidueField)> = owners.into_iter().zip(&fields).collect();
        let degree = degree_of_image(&pairs);
        require(
            pairs.chunks(1).all(|one| degree_of_image(one) == degree),
            "the places of a fibre lie above different ideals",
        )?;
        let units_below = members[0].place.prime.pow(degree as u32) - 1;

        let zeros = vec![BigInt::ZERO; members.len()];
        let mut group = Presentation {
            elements: vec![zeros.clone(); self.first_unit(self.elements.len())],
            relations: vec![zeros; members.len() + 1],
            ..Presentation::default()
        };
        for (column, (Member { component, place }, (owner, field))) in
            members.iter().zip(pairs).enumerate()
        {
            let Elements { generator, units } = self.elements[*component];
            let below = field.image(&combination(element, &owner.projection));
            require(
                generates(field, &below, &units_below, self.ell),
                "the element of a fibre does not generate",
            )?;
            let values = [generator]
                .into_iter()
                .chain(units)
                .map(|chain| chain.in_field(field))
                .chain([Ok(below)]);
            let order =
                place.check(field, self.ell, &values.collect::<Outcome<Vec<Residue>>>()?)?;
            let rows = [0]
                .into_iter()
                .chain(self.first_unit(*component)..self.first_unit(component + 1));
            rows.zip(&place.logarithms)
                .for_each(|(row, logarithm)| group.elements[row][column] = logarithm.clone());
            group.relations[members.len()][column] = place.logarithms[units.len() + 1].clone();
            group.exponent = group.exponent.max(order.clone());
            group.relations[column][column] = order;
        }
        Ok(group)
    }
}

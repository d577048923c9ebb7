//! A factor of the algebra H that is a number field, with an order of it.

use super::associated::AssociatedOrder;
use crate::arith::decimal::digits;
use crate::error::{Error, Outcome, require};
use crate::field::factor::factors;
use crate::field::ideal::Ideal;
use crate::field::polynomial::Polynomial;
use crate::field::ring::Ring;
use crate::linalg::lattice::Lattice;
use crate::linalg::matrix::{Matrix, Vector, combination, has_shape, product, scaled};
use crate::linalg::rational::{self, Fractions, Span};
use num_bigint::BigInt;
use num_traits::{One, Signed};
use serde::{Deserialize, Serialize};

/// The largest degree of a component that is worked in.
pub const MAX_DEGREE: usize = 8;

/// A component as a certificate states it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Description {
    /// The basis of the order, on that of the associated order, over `denominator`.
    #[serde(with = "digits")]
    pub basis: Matrix,
    #[serde(with = "digits")]
    pub denominator: BigInt,
    /// The coordinates of its identity, and of an element that generates the field.
    #[serde(with = "digits")]
    pub one: Vector,
    #[serde(with = "digits")]
    pub root: Vector,
}

/// A field e·H, for a central idempotent e, with an order M that holds e·A.
#[derive(Clone, Debug)]
pub struct Component {
    pub description: Description,
    pub ring: Ring,
    /// The minimal polynomial of the description's root.
    pub polynomial: Polynomial,
    /// Row i is e·Aᵢ on the basis of M.
    pub projection: Matrix,
}

impl Component {
    /// Checks that a description is one of a component of the algebra of `algebra`.
    pub fn new(algebra: &Ring, description: Description) -> Outcome<Self> {
        let Description {
            basis,
            denominator,
            one,
            root,
        } = &description;
        let degree = basis.len();
        let is_well_formed = (1..=MAX_DEGREE).contains(&degree)
            && has_shape(basis, degree, algebra.rank())
            && [one.len(), root.len()] == [degree; 2]
            && denominator.is_positive();
        require(is_well_formed, "a component is malformed")?;
        let fractions = Fractions {
            numerators: basis.clone(),
            denominator: denominator.clone(),
        };
        let ring = algebra
            .on_basis(&fractions, one.clone())
            .filter(Ring::is_commutative);
        let (ring, span) = ring
            .zip(Span::new(basis))
            .ok_or_else(|| Error::invalid("a component is no commutative ring"))?;
        let idempotent = combination(one, basis);
        let multiples = algebra.multiples(&idempotent);
        let is_central = algebra
            .table
            .iter()
            .zip(&multiples)
            .all(|(block, row)| combination(&idempotent, block) == *row);
        let projection = multiples
            .iter()
            .map(|row| span.coordinates(row, &BigInt::one()))
            .collect::<Option<Matrix>>();
        let projection = projection
            .filter(|_| is_central)
            .ok_or_else(|| Error::invalid("a component is no factor of the algebra"))?;
        let polynomial = ring.minimal_polynomial(root);
        let is_field = polynomial.degree() == degree
            && factors(&polynomial).is_some_and(|factors| factors.len() == 1);
        require(is_field, "a component is not shown to be a field")?;
        Ok(Self {
            description,
            ring,
            polynomial,
            projection,
        })
    }

    /// The degree of the field.
    pub fn degree(&self) -> usize {
        self.ring.rank()
    }

    /// The ideal of M that the e·h generate, for all h with h·β in O. It is principal if O is free.
    /// `None` if β does not generate the field.
    pub fn ideal(&self, associated: &AssociatedOrder, beta: &[BigInt]) -> Option<Ideal> {
        let Fractions {
            numerators,
            denominator,
        } = rational::inverse(&associated.orbit(beta))?;
        Some(Ideal::generated(
            &self.ring,
            &Fractions {
                numerators: product(&numerators, &self.projection),
                denominator,
            },
        ))
    }

    /// The idempotent e on the basis of the associated order, over the description's denominator.
    pub fn idempotent(&self) -> Vector {
        combination(&self.ring.one, &self.description.basis)
    }
}

/// 1 less the idempotents of the components, as numerators over the second value. `None` if one of
/// them is listed twice.
pub fn remaining_idempotent(algebra: &Ring, components: &[Component]) -> Option<(Vector, BigInt)> {
    let mut rest = algebra.one.clone();
    let mut denominator = BigInt::one();
    for component in components {
        let own = component.idempotent();
        let scale = &component.description.denominator;
        if algebra.times(&rest, &own) != scaled(&own, &denominator) {
            return None;
        }
        let mut lowest = Fractions::new(
            vec![crate::linalg::matrix::sum(
                &scaled(&rest, scale),
                &-&denominator,
                &own,
            )],
            &denominator * scale,
        );
        rest = lowest.numerators.pop()?;
        denominator = lowest.denominator;
    }
    Some((rest, denominator))
}

/// The simple factors of a Hopf algebra in words, if these are all that are fields. What is left of
/// a semisimple algebra that is not commutative is a quaternion algebra if its dimension is 4.
pub fn names(algebra: &Ring, components: &[Component]) -> Option<Vec<String>> {
    remaining_idempotent(algebra, components)?;
    let mut names: Vec<String> = components
        .iter()
        .map(|component| component.polynomial.to_string())
        .collect();
    let mut dimension: usize = components.iter().map(Component::degree).sum();
    if !algebra.is_commutative() {
        names.push("quaternion algebra".into());
        dimension += 4;
    }
    (dimension == algebra.rank()).then_some(names)
}

/// The product M of the orders of all components of a commutative algebra, and A inside it.
pub struct Closure {
    pub ring: Ring,
    /// The basis of A, on that of M.
    pub suborder: Matrix,
    /// The least number 𝔣 with 𝔣·M ⊆ A.
    pub conductor: BigInt,
}

impl Closure {
    /// `None` unless the components are all those of the algebra.
    pub fn new(components: &[Component]) -> Option<Self> {
        let ring = Ring::direct_product(
            &components
                .iter()
                .map(|component| &component.ring)
                .collect::<Vec<&Ring>>(),
        );
        let row = |i: usize| {
            components
                .iter()
                .flat_map(|component| component.projection[i].clone())
                .collect()
        };
        let suborder: Matrix = (0..components.first()?.projection.len()).map(row).collect();
        let conductor = has_shape(&suborder, ring.rank(), ring.rank())
            .then(|| rational::inverse(&suborder))??
            .denominator;
        Some(Self {
            ring,
            suborder,
            conductor,
        })
    }

    /// Whether an element of M lies in A.
    pub fn in_suborder(&self, x: &[BigInt]) -> bool {
        Lattice::new(self.ring.rank(), self.suborder.clone(), &self.conductor).contains(x)
    }

    /// The element of M that is x in the component starting at the place `start`, and 1 in the
    /// others.
    pub fn embedded(&self, start: usize, x: &[BigInt]) -> Vector {
        let mut whole = self.ring.one.clone();
        whole[start..start + x.len()].clone_from_slice(x);
        whole
    }
}

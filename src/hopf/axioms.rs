//! The exact test that an algebra H of linear maps on a field L is a Hopf-Galois structure.
//!
//! On the conjugates of L, a linear map is a matrix with a row and a column for each root. H is a
//! structure exactly when its maps are the combinations of the permutation matrices of a regular
//! group. That is so if H is closed under the product of matrices, and also under their product
//! entry by entry, and H·1 ⊆ Q. `docs/certificates.md` has the proof. The test takes O(n⁵)
//! operations on integers, and computes no root.

use super::associated::AssociatedOrder;
use crate::arith::big::BigInt;
use crate::field::factor::factors;
use crate::field::polynomial::Polynomial;
use crate::field::ring::{Ring, first_dependency};
use crate::group::Type;
use crate::linalg::matrix::identity;
use crate::linalg::matrix::{Matrix, Vector, combination, is_zero, product, transpose};
use crate::linalg::rational::{self, Fractions};
use num_traits::{One, Signed};

/// A structure that has passed the test.
#[derive(Clone, Debug)]
pub struct Structure {
    pub associated: AssociatedOrder,
    /// A polynomial with a root for each element of the group, which is rational if that element
    /// is.
    resolvent: Polynomial,
}

impl Structure {
    /// Tests the algebra of `associated`, which acts on the order `field`, whose basis starts with
    /// 1.
    pub fn new(field: &Ring, associated: AssociatedOrder) -> Option<Self> {
        let n = field.rank();
        if !associated
            .images
            .iter()
            .all(|images| is_zero(&images[0][1..]))
        {
            return None;
        }
        let trace: Matrix = field
            .traces()
            .iter()
            .map(|trace| crate::linalg::matrix::scaled(&field.one, trace))
            .collect();
        let all_ones = associated.coordinates(&trace)?;
        let dual = rational::inverse(&field.trace_form())?;
        // The values of Σ tⁱ·Aᵢ on two elements of the group agree for fewer than n numbers t.
        for t in 3..3 + n.pow(3) {
            let probe: Vector = (0..n as u32).map(|i| BigInt::from(t).pow(i)).collect();
            let step = entrywise_multiples(field, &associated, &dual, &probe)?.numerators;
            let powers = std::iter::successors(Some(all_ones.clone()), |power| {
                Some(combination(power, &step))
            });
            let resolvent = first_dependency(&powers.take(n + 1).collect::<Matrix>());
            if resolvent.degree() == n {
                return Some(Self {
                    associated,
                    resolvent,
                });
            }
        }
        None
    }

    /// Whether H is the group algebra of the Galois group: every element of the group is rational.
    pub fn is_classical(&self) -> bool {
        factors(&self.resolvent).is_some_and(|factors| factors.len() == self.resolvent.degree())
    }

    /// Whether the associated order of a classical structure is the group ring. If it is closed under the
    /// product entry by entry, its elements have integer coordinates on the group.
    pub fn has_group_ring(&self, field: &Ring) -> bool {
        let n = field.rank();
        let is_closed_under = |dual: &Fractions, k: &Vector| {
            entrywise_multiples(field, &self.associated, dual, k)
                .is_some_and(|multiples| multiples.denominator.is_one())
        };
        self.associated.discriminant().abs() == BigInt::from(n).pow(n as u32)
            && rational::inverse(&field.trace_form())
                .is_some_and(|dual| identity(n).iter().all(|k| is_closed_under(&dual, k)))
    }

    /// The group. The adjoint for the trace form inverts its elements, so the trace of that map on
    /// H counts those whose square is 1.
    pub fn group(&self, field: &Ring) -> Option<Type> {
        let form = field.trace_form();
        let associated = &self.associated;
        let dual = rational::inverse(&form)?;
        let diagonal_entry = |(i, images): (usize, &Matrix)| {
            let adjoint = product(&product(&form, &transpose(images)), &dual.numerators);
            Some(associated.coordinates(&adjoint)?.swap_remove(i))
        };
        let trace: BigInt = associated
            .images
            .iter()
            .enumerate()
            .map(diagonal_entry)
            .sum::<Option<_>>()?;
        Type::ALL.into_iter().find(|kind| {
            kind.order() == field.rank()
                && kind.is_abelian() == associated.ring.is_commutative()
                && &dual.denominator * kind.square_roots_of_one() == trace
        })
    }
}

/// The coordinates of each Aᵢ times the element k, entry by entry. With
/// γ* the dual basis, the product of h and k sends x to Σₐ h(x·γₐ)·k(γ*ₐ).
fn entrywise_multiples(
    field: &Ring,
    associated: &AssociatedOrder,
    dual: &Fractions,
    k: &[BigInt],
) -> Option<Fractions> {
    let mut values = Fractions::new(
        product(&dual.numerators, &associated.matrix(k)),
        dual.denominator.clone(),
    );
    let stacked: Matrix = values
        .numerators
        .drain(..)
        .flat_map(|value| field.multiples(&value))
        .collect();
    let times_k = |images: &Matrix| {
        let row = |block: &Matrix| combination(&product(block, images).concat(), &stacked);
        associated.coordinates(&field.table.iter().map(row).collect::<Matrix>())
    };
    let numerators = associated
        .images
        .iter()
        .map(times_k)
        .collect::<Option<Matrix>>()?;
    Some(Fractions::new(numerators, values.denominator))
}

//! Splits a semisimple algebra into its factors, and finds the maximal orders of the fields among
//! them.
//!
//! The polynomial of an element that generates the centre has one factor for each, and the Chinese
//! remainder theorem gives the idempotents. Cohen, *A Course in Computational Algebraic Number
//! Theory*, does the same modulo a prime.

use crate::arith::factor::Effort;
use crate::arith::factor::Factoring;
use crate::error::{Error, Outcome};
use crate::field::approximation::maximise;
use crate::field::factor::factors;
use crate::field::maximal::Overring;
use crate::field::polynomial::Polynomial;
use crate::field::ring::Ring;
use crate::hopf::component::{Component, Description, MAX_DEGREE};
use crate::linalg::hermite::hermite;
use crate::linalg::lattice::coordinates;
use crate::linalg::matrix::{
    Matrix, Vector, combination, identity, product, scaled, sum, transpose,
};
use crate::linalg::rational::{self, Fractions};
use crate::monitor::Monitor;
use crate::search::number_field::embedding::{Embedding, primitive_element};
use crate::search::small::{growing, signs, widened};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

/// The first random vectors have only the entries 0 and ±1, and seldom generate the centre.
const VECTORS_SKIPPED: usize = 16;
/// Nearly every later one does, so reaching this many is a bug.
const MAX_VECTORS: usize = 10_000;

/// The factors of an algebra that are fields.
#[derive(Default)]
pub struct Factors {
    pub components: Vec<Component>,
    /// For each, the part of its discriminant at which its order may not be maximal.
    pub unfactored: Vector,
}

/// One of those factors.
struct Split {
    component: Component,
    unfactored: BigInt,
}

fn broken() -> Error {
    Error::bug("an algebra does not split as its centre says")
}

/// The powers of an element that generates the centre, and the factors of its polynomial.
fn centre(algebra: &Ring) -> Option<(Matrix, Vec<Polynomial>)> {
    let n = algebra.rank();
    let minus = -BigInt::one();
    let basis = if algebra.is_commutative() {
        identity(n)
    } else {
        let commutators = |i: usize| {
            (0..n)
                .flat_map(|j| sum(&algebra.table[i][j], &minus, &algebra.table[j][i]))
                .collect()
        };
        rational::kernel(transpose(&(0..n).map(commutators).collect::<Matrix>()))
    };
    growing(basis.len())
        .skip(VECTORS_SKIPPED)
        .take(MAX_VECTORS)
        .find_map(|coefficients| {
            let powers = algebra.powers(&combination(&coefficients, &basis), basis.len() + 1);
            let polynomial = Some(crate::field::ring::first_dependency(&powers))
                .filter(|f| f.degree() == basis.len())?;
            Some((powers, factors(&polynomial)?))
        })
}

/// The fields among the factors of a semisimple algebra, by degree and then by polynomial.
pub fn split(
    algebra: &Ring,
    factoring: &Factoring<'_>,
    effort: Effort,
    monitor: &Monitor<'_>,
) -> Outcome<Factors> {
    let (powers, factors) = centre(algebra).ok_or_else(broken)?;
    let mut found = Vec::new();
    if factors.iter().any(|factor| factor.degree() > MAX_DEGREE) {
        return Err(Error::limit(format!(
            "the algebra has a component of a degree above {MAX_DEGREE}"
        )));
    }
    for (i, factor) in factors.iter().enumerate() {
        monitor.check()?;
        let others = factors.iter().enumerate().filter(|&(j, _)| j != i);
        let others = others.fold(
            Polynomial::new(vec![BigInt::one()]),
            |product, (_, other)| product.times(other),
        );
        let Fractions {
            mut numerators,
            denominator,
        } = rational::inverse(&factor.multiples_of(&others)).ok_or_else(broken)?;
        let idempotent = combination(
            others
                .times(&Polynomial::new(numerators.swap_remove(0)))
                .coefficients(),
            &powers,
        );
        let Fractions {
            numerators,
            denominator,
        } = Fractions::new(vec![idempotent], denominator);
        let basis = Fractions {
            numerators: hermite(&algebra.multiples(&numerators[0])),
            denominator,
        };
        if basis.numerators.len() == factor.degree() {
            let one = coordinates(&basis.numerators, numerators[0].clone()).ok_or_else(broken)?;
            found.push(maximal(algebra, &basis, one, factoring, effort, monitor)?);
        }
    }
    found.sort_by_cached_key(|Split { component, .. }| {
        (
            component.degree(),
            component.polynomial.coefficients().to_vec(),
            component.description.basis.clone(),
        )
    });
    let (components, unfactored) = found
        .into_iter()
        .map(|split| (split.component, split.unfactored))
        .unzip();
    Ok(Factors {
        components,
        unfactored,
    })
}

/// The component in which the associated order has the image `basis`, with the identity `one`.
fn maximal(
    algebra: &Ring,
    basis: &Fractions,
    one: Vector,
    factoring: &Factoring<'_>,
    effort: Effort,
    monitor: &Monitor<'_>,
) -> Outcome<Split> {
    let image = algebra.on_basis(basis, one).ok_or_else(broken)?;
    let mut overring = Overring::new(image);
    let factors = maximise(&mut overring, factoring, effort, monitor)?;
    let Overring {
        ring,
        basis: larger,
        ..
    } = overring;
    let small = Fractions {
        numerators: small_basis(&ring, monitor)?,
        denominator: BigInt::one(),
    };
    let ring = ring.rebased(&small).ok_or_else(broken)?;
    let root = match ring.rank() {
        1 => vec![BigInt::ZERO],
        n => primitive_element(&ring, signs(n).iter().map(|signs| widened(signs)))
            .map(|(root, _)| root)?,
    };
    let rows = product(
        &product(&small.numerators, &larger.numerators),
        &basis.numerators,
    );
    let Fractions {
        numerators,
        denominator,
    } = Fractions::new(rows, larger.denominator * &basis.denominator);
    let description = Description {
        basis: numerators,
        denominator,
        one: ring.one,
        root,
    };
    Ok(Split {
        component: Component::new(algebra, description).map_err(Error::bug)?,
        unfactored: factors.cofactor,
    })
}

/// A basis of short elements. In degree 2 it is 1 and an element of trace 0 or 1.
fn small_basis(ring: &Ring, monitor: &Monitor<'_>) -> Outcome<Matrix> {
    match &ring.one[..] {
        [_] => Ok(vec![ring.one.clone()]),
        [x, y] => {
            let bezout = x.extended_gcd(y);
            let other = vec![-bezout.y, bezout.x];
            let trace = crate::linalg::matrix::dot(&other, &ring.traces());
            Ok(vec![
                ring.one.clone(),
                sum(
                    &other,
                    &trace.div_floor(&2.into()),
                    &scaled(&ring.one, &-BigInt::one()),
                ),
            ])
        }
        _ => {
            let (root, polynomial) = primitive_element(ring, identity(ring.rank()))?;
            Ok(Embedding::new(ring, &root, polynomial, monitor)?
                .reduce_order(monitor)?
                .basis)
        }
    }
}

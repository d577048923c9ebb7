//! An order of a number field Q(α), with a basis of polynomials in α.

use super::approximation::maximise;
use super::display::in_x;
use super::maximal::Overring;
use super::polynomial::Polynomial;
use super::ring::Ring;
use crate::arith::big::BigInt;
use crate::arith::big::BigRational;
use crate::arith::factor::{Effort, Factoring, Factorisation};
use crate::error::{Error, Outcome};
use crate::linalg::hermite::hermite;
use crate::linalg::matrix::{Matrix, Vector, combination, divided, fraction, identity, product};
use crate::linalg::rational::{Fractions, Span};
use crate::monitor::Monitor;
use num_traits::One;

/// An order whose basis starts with 1.
#[derive(Clone, Debug)]
pub struct Order {
    /// The irreducible polynomial of α.
    pub polynomial: Polynomial,
    /// The coefficients of 1, α, α², … in each element of the basis.
    pub basis: Fractions,
    pub ring: Ring,
}

impl Order {
    /// The polynomial's own order. It has the powers of α as its basis if the polynomial is monic.
    /// For a₀xⁿ + a₁xⁿ⁻¹ + … it is the ring of that binary form: 1, a₀α, a₀α² + a₁α, ….
    pub fn of_equation(polynomial: &Polynomial) -> Outcome<Self> {
        let n = polynomial.degree();
        let coefficients = polynomial.coefficients();
        let mut basis = Fractions {
            numerators: identity(n),
            denominator: BigInt::one(),
        };
        if polynomial.leading().is_one() {
            return Ok(Self {
                polynomial: polynomial.clone(),
                basis,
                ring: Ring::of_monic(polynomial),
            });
        }
        (1..n)
            .for_each(|k| basis.numerators[k][1..=k].clone_from_slice(&coefficients[n + 1 - k..]));
        Self::on_basis(polynomial, basis).ok_or_else(|| Error::bug("the ring of a form is no ring"))
    }

    /// The order with this basis, if it starts with 1 and spans a ring.
    pub fn on_basis(polynomial: &Polynomial, basis: Fractions) -> Option<Self> {
        let n = polynomial.degree();
        let a = polynomial.leading();
        // On the powers of a·α, whose polynomial is monic.
        let rescaled = |row: &Vector| {
            row.iter()
                .enumerate()
                .map(|(k, c)| c * a.pow((n - 1 - k) as u32))
                .collect()
        };
        let on_powers = Fractions::new(
            basis.numerators.iter().map(rescaled).collect(),
            &basis.denominator * a.pow(n as u32 - 1),
        );
        let ring =
            Ring::of_monic(&polynomial.monic()).on_basis(&on_powers, identity(n).swap_remove(0))?;
        Some(Self {
            polynomial: polynomial.clone(),
            basis,
            ring,
        })
    }

    /// The degree of the field.
    pub fn degree(&self) -> usize {
        self.ring.rank()
    }

    /// A basis of the integers of the base field, in this order's coordinates.
    pub fn base(&self) -> Matrix {
        vec![self.ring.one.clone()]
    }

    /// The ring of integers as far as the effort goes, and the factors of its discriminant. If that
    /// is another order, its basis is the Hermite form on 1, α, α², ….
    pub fn maximised(
        self,
        factoring: &Factoring<'_>,
        effort: Effort,
        monitor: &Monitor<'_>,
    ) -> Outcome<(Self, Factorisation)> {
        let mut overring = Overring::new(self.ring.clone());
        let factors = maximise(&mut overring, factoring, effort, monitor)?;
        let larger = overring.basis;
        if larger.denominator.is_one() {
            return Ok((self, factors));
        }
        let flipped = |rows: Matrix| -> Matrix {
            rows.into_iter()
                .rev()
                .map(|row| row.into_iter().rev().collect())
                .collect()
        };
        let rows = flipped(hermite(&flipped(product(
            &larger.numerators,
            &self.basis.numerators,
        ))));
        let basis = Fractions::new(rows, larger.denominator * &self.basis.denominator);
        Self::on_basis(&self.polynomial, basis)
            .map(|order| (order, factors))
            .ok_or_else(|| Error::bug("the enlarged order is not a ring"))
    }

    /// The coefficients of 1, α, α², … in the element with these coordinates.
    pub fn element(&self, coordinates: &[BigInt]) -> Vec<BigRational> {
        combination(coordinates, &self.basis.numerators)
            .iter()
            .map(|c| fraction(c, &self.basis.denominator))
            .collect()
    }

    /// The basis, as a record has it.
    pub fn basis_in_x(&self) -> Vec<String> {
        identity(self.degree())
            .iter()
            .map(|unit| in_x(&self.element(unit)))
            .collect()
    }

    /// The coordinates of `numerator`(α)/`denominator`, if that lies in the order.
    pub fn coordinates(&self, numerator: &Polynomial, denominator: &BigInt) -> Option<Vector> {
        // With y = a·α, the numerator is a polynomial in y over a power of a.
        let a = self.polynomial.leading();
        let degree = numerator.degree() as u32;
        let in_y = Polynomial::new(
            (0u32..)
                .zip(numerator.coefficients())
                .map(|(k, c)| c * a.pow(degree - k))
                .collect(),
        );
        let (_, remainder) = in_y.divided_by(&self.polynomial.monic());
        let in_alpha: Vector = (0u32..)
            .zip(remainder)
            .map(|(k, c)| c * a.pow(k) * &self.basis.denominator)
            .collect();
        let span = Span::new(&self.basis.numerators)?;
        divided(
            &span.numerators(&in_alpha)?,
            &(span.denominator() * denominator * a.pow(degree)),
        )
    }
}

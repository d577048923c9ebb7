//! From the text of a polynomial, and of its base if it has one, to a problem.

use super::expression::{self, Binding, Coefficients};
use crate::error::{Error, Outcome, require};
use crate::field::base::{Base, Relative};
use crate::field::polynomial::Polynomial;
use crate::freeness::OrderKind;
use crate::freeness::problem::{BETWEEN_POLYNOMIAL_AND_BASE, Equation, Problem};
use num_traits::One;
use std::sync::Arc;

/// Reads the polynomial of a base field.
pub fn base(text: &str) -> Outcome<Base> {
    let (numerator, _) = expression::fraction(text, None)?;
    Base::new(
        &numerator,
        &expression::names(text)?
            .pop_last()
            .unwrap_or_else(|| "y".into()),
    )
}

/// Reads a polynomial. Its base may also follow it, after the word `over`.
pub fn problem(text: &str, base: Option<&Base>, order: OrderKind) -> Outcome<Problem> {
    if let Some((own, its_base)) = text.split_once(BETWEEN_POLYNOMIAL_AND_BASE) {
        return member(own, &[], Some(&self::base(its_base)?), order);
    }
    match base {
        Some(_) => member(text, &[], base, order),
        None => Problem::new(
            expression::polynomial(text, Coefficients::of(order))?,
            order,
        ),
    }
}

/// Reads a polynomial in which some names stand for numbers. A linear base is Q.
pub fn member(
    text: &str,
    bindings: &[Binding<'_>],
    base: Option<&Base>,
    order: OrderKind,
) -> Outcome<Problem> {
    let read = expression::with_bindings(text, bindings, base)?;
    if let Some(base) = base {
        let clash = format!(
            "the polynomial has no variable but {}, which is that of the base; write one in x and the other in y",
            base.variable
        );
        require(
            read.variable.is_some() || !expression::names(text)?.contains(&base.variable),
            &clash,
        )?;
    }
    let Some(base) = base.filter(|base| base.degree() > 1) else {
        let polynomial = read.over_rationals(Coefficients::of(order))?;
        if polynomial.degree() < 2 {
            return Err(Error::LowDegree(format!(
                "{polynomial} has a degree below 2"
            )));
        }
        return Problem::new(polynomial, order);
    };
    let variable = read.variable.unwrap_or_default();
    let relative = Relative::new(base.clone(), &variable, read.numerator, read.denominator)?;
    Ok(Problem::of(Equation::Relative(Arc::new(relative)), order))
}

/// The same question over a base, for a polynomial that was given by integers.
pub fn over(problem: Problem, base: Option<&Base>) -> Outcome<Problem> {
    let (Some(base), Some(polynomial)) =
        (base.filter(|base| base.degree() > 1), problem.polynomial())
    else {
        return Ok(problem);
    };
    let padding = || std::iter::repeat_n(0.into(), base.degree() - 1);
    let entries = polynomial
        .into_coefficients()
        .into_iter()
        .flat_map(|c| [c].into_iter().chain(padding()));
    let variable = if base.variable == "x" { "t" } else { "x" };
    let relative = Relative::new(
        base.clone(),
        variable,
        Polynomial::new(entries.collect()),
        One::one(),
    )?;
    Ok(Problem {
        equation: Equation::Relative(Arc::new(relative)),
        ..problem
    })
}

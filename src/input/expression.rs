//! Polynomial expressions in one variable, by recursive descent.
//!
//! ```text
//! equation = [name "="] sum ["=" sum]      product = signed {["*" | "/"] signed}
//! sum      = product {("+" | "-") product}  signed  = {"+" | "-"} atom ["^" signed]
//! ```

use super::tokens::{Token, Tokens};
use crate::arith::big::BigInt;
use crate::arith::decimal;
use crate::arith::int::gcd;
use crate::arith::power::power;
use crate::error::{Error, Outcome, require};
use crate::field::base::Base;
use crate::field::polynomial::{
    DEGREES, MAX_COEFFICIENT_DIGITS, Polynomial, too_long, wrong_degree,
};
use crate::freeness::OrderKind;
use crate::linalg::matrix::scaled;
use crate::linalg::rational::Fractions;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::collections::BTreeSet;

/// The longest expression, in bytes.
pub const MAX_LENGTH: usize = 200_000;
const MAX_NESTING: usize = 100;
/// Terms of a higher degree could only cancel.
const MAX_DEGREE: usize = 2 * crate::group::MAX_DEGREE;
/// No intermediate value is longer than this (40,000 digits), nor all of them than 256 times this.
const MAX_BITS: u64 = 132_878;

/// Why a fraction is refused where the polynomial's own order is asked about.
pub const FRACTION: &str = "a fraction: the coefficients must be integers, except with --maximal";

/// Which coefficients are accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coefficients {
    Integers,
    /// Only the field matters, so denominators are cleared.
    Rationals,
}

impl Coefficients {
    /// Those that an order can have.
    pub fn of(order: OrderKind) -> Self {
        if order.is_maximal() {
            Self::Rationals
        } else {
            Self::Integers
        }
    }
}

/// A polynomial over a positive integer. Over a base of degree d, entry i·d + j belongs to xⁱ·yʲ.
#[derive(Clone)]
struct Value {
    numerator: Polynomial,
    denominator: BigInt,
}

impl Value {
    fn whole(coefficients: Vec<BigInt>) -> Self {
        Self {
            numerator: Polynomial::new(coefficients),
            denominator: BigInt::one(),
        }
    }

    fn negated(self) -> Self {
        let coefficients = self
            .numerator
            .into_coefficients()
            .into_iter()
            .map(|c| -c)
            .collect();
        Self {
            numerator: Polynomial::new(coefficients),
            ..self
        }
    }

    /// The least multiple with integer coefficients.
    fn cleared(self) -> Polynomial {
        if self.denominator.is_one() {
            return self.numerator;
        }
        let common = gcd(&self.numerator.content(), &self.denominator);
        Polynomial::new(
            self.numerator
                .coefficients()
                .iter()
                .map(|c| c / &common)
                .collect(),
        )
    }

    fn is_integral(&self) -> bool {
        self.denominator.is_one() || (self.numerator.content() % &self.denominator).is_zero()
    }

    /// The value of a constant that is an integer.
    fn integer(self) -> Option<BigInt> {
        let is_integer = self.numerator.degree() == 0 && self.is_integral();
        is_integer.then(|| self.cleared().into_coefficients().pop().unwrap_or_default())
    }

    /// The length in bits of its longest number.
    fn bits(&self) -> u64 {
        self.numerator
            .coefficients()
            .iter()
            .map(BigInt::bits)
            .fold(self.denominator.bits(), u64::max)
    }
}

/// A name that stands for a number.
#[derive(Clone, Copy, Debug)]
pub struct Binding<'a> {
    pub name: &'a str,
    pub value: &'a BigInt,
}

struct Parser<'a> {
    base: Option<&'a Base>,
    bindings: &'a [Binding<'a>],
    tokens: Tokens,
    accepted: Coefficients,
    next: usize,
    variable: Option<String>,
    depth: usize,
    bits_made: u64,
    /// The number of coefficients in the highest term so far, and where that term stands.
    longest_term: usize,
    longest_term_at: usize,
}

fn evaluate<'a>(
    text: &str,
    accepted: Coefficients,
    bindings: &'a [Binding<'a>],
    base: Option<&'a Base>,
) -> Outcome<(Value, Parser<'a>)> {
    if text.len() > MAX_LENGTH {
        return Err(Error::invalid(format!(
            "the expression is longer than {MAX_LENGTH} bytes"
        )));
    }
    let mut parser = Parser {
        base,
        bindings,
        tokens: Tokens::new(text)?,
        next: 0,
        variable: None,
        depth: 0,
        bits_made: 0,
        accepted,
        longest_term: 0,
        longest_term_at: 0,
    };
    let kinds: Vec<&Token> = parser
        .tokens
        .list
        .iter()
        .take(6)
        .map(|placed| &placed.token)
        .collect();
    parser.next = match kinds[..] {
        [Token::Variable(name), Token::Equals, ..]
            if base.is_none_or(|base| base.variable != *name)
                && !parser.tokens.list[1..]
                    .iter()
                    .any(|placed| placed.token == Token::Variable(name.clone())) =>
        {
            2
        }
        [
            Token::Variable(f),
            Token::Open(_),
            Token::Variable(x),
            Token::Close(_),
            Token::Equals,
            ..,
        ] if f != x && base.is_none_or(|base| base.variable != *f) => 5,
        _ => 0,
    };
    let mut value = parser.sum()?;
    if parser.take(&Token::Equals) {
        let right = parser.sum()?.negated();
        value = parser.add(value, right)?;
    }
    match parser.peek() {
        Token::End => Ok((value, parser)),
        Token::Close(_) => Err(parser.error("this bracket was never opened")),
        _ => Err(parser.error("the polynomial should end here")),
    }
}

/// A polynomial that can be asked about. Denominators, if they are accepted, are cleared.
pub fn polynomial(text: &str, accepted: Coefficients) -> Outcome<Polynomial> {
    let (value, parser) = evaluate(text, accepted, &[], None)?;
    let numerator = value.cleared();
    if !DEGREES.contains(&numerator.degree()) {
        return Err(parser
            .tokens
            .error(parser.longest_term_at, &wrong_degree(numerator.degree())));
    }
    numerator.check_limits().map(|()| numerator)
}

/// A polynomial of any degree, as it was read. Over a base, its entries belong to the xⁱ·yʲ.
pub struct Read {
    pub numerator: Polynomial,
    pub denominator: BigInt,
    /// The name that stood for x, if any did.
    pub variable: Option<String>,
}

impl Read {
    /// The polynomial over Q. A quotient such as n(n + 1)/2 counts as a fraction only if its value is one.
    pub fn over_rationals(self, accepted: Coefficients) -> Outcome<Polynomial> {
        let value = Value {
            numerator: self.numerator,
            denominator: self.denominator,
        };
        require(
            accepted == Coefficients::Rationals || value.is_integral(),
            FRACTION,
        )?;
        Ok(value.cleared())
    }
}

/// A polynomial in which some names stand for numbers, and the variable of a base may occur.
pub fn with_bindings(text: &str, bindings: &[Binding<'_>], base: Option<&Base>) -> Outcome<Read> {
    let (
        Value {
            numerator,
            denominator,
        },
        parser,
    ) = evaluate(text, Coefficients::Rationals, bindings, base)?;
    Ok(Read {
        numerator,
        denominator,
        variable: parser.variable,
    })
}

/// The names in an expression.
pub fn names(text: &str) -> Outcome<BTreeSet<String>> {
    let name = |token: Token| {
        if let Token::Variable(name) = token {
            Some(name)
        } else {
            None
        }
    };
    Ok(Tokens::new(text)?
        .list
        .into_iter()
        .filter_map(|placed| name(placed.token))
        .collect())
}

/// A polynomial of any degree with rational coefficients, as a numerator and a denominator.
pub fn fraction(text: &str, base: Option<&Base>) -> Outcome<(Polynomial, BigInt)> {
    with_bindings(text, &[], base).map(|read| (read.numerator, read.denominator))
}

/// An expression without a variable, such as 10^20 + 39.
pub fn constant(text: &str) -> Outcome<BigInt> {
    let (value, parser) = evaluate(text, Coefficients::Integers, &[], None)?;
    let constant = value.integer().filter(|_| parser.variable.is_none());
    constant.ok_or_else(|| {
        parser.tokens.error(
            parser.longest_term_at,
            "expected an integer, not a polynomial",
        )
    })
}

impl Parser<'_> {
    fn peek(&self) -> &Token {
        &self.tokens.list[self.next].token
    }

    /// The entries of a value for each power of x.
    fn stride(&self) -> usize {
        self.base.map_or(1, Base::degree)
    }

    fn place(&self) -> usize {
        self.tokens.list[self.next].at
    }

    fn error(&self, cause: &str) -> Error {
        self.tokens.error(self.place(), cause)
    }

    fn take(&mut self, token: &Token) -> bool {
        let found = self.peek() == token;
        self.next += usize::from(found);
        found
    }

    fn sum(&mut self) -> Outcome<Value> {
        let mut sum = self.product()?;
        while matches!(self.peek(), Token::Plus | Token::Minus) {
            let negative = self.take(&Token::Minus) || !self.take(&Token::Plus);
            let term = self.product()?;
            sum = self.add(sum, if negative { term.negated() } else { term })?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Outcome<Value> {
        let start = self.place();
        let mut product = self.signed()?;
        loop {
            match self.peek() {
                Token::Times => self.next += 1,
                Token::Variable(_) | Token::Open(_) => {}
                Token::Number(_) => {
                    return Err(
                        self.error("an operator is missing before this number (a power needs ^)")
                    );
                }
                // "2\frac{1}{2}" may be a mixed number.
                Token::Fraction => {
                    return Err(self.error("an operator is missing before this fraction"));
                }
                Token::Over => {
                    let at = self.take_fraction_mark()?;
                    let divisor = self.signed()?;
                    product = self.divide(&product, divisor, at)?;
                    continue;
                }
                _ => break,
            }
            let at = self.place();
            let factor = self.signed()?;
            product = self.multiply(&product, &factor, at)?;
        }
        let length = product.numerator.coefficients().len();
        if length > self.longest_term {
            self.longest_term = length;
            self.longest_term_at = start;
        }
        Ok(product)
    }

    fn signed(&mut self) -> Outcome<Value> {
        let negative = self.take(&Token::Minus);
        if !negative {
            self.take(&Token::Plus);
        }
        self.depth += 1;
        if self.depth > MAX_NESTING + 1 {
            return Err(self.error(&format!(
                "brackets and powers are nested more than {MAX_NESTING} deep"
            )));
        }
        let mut value = self.atom()?;
        if self.take(&Token::Power) {
            let at = self.place();
            let exponent = self.signed()?;
            let exponent = exponent
                .integer()
                .and_then(|exponent| exponent.to_u32())
                .ok_or_else(|| {
                    self.tokens
                        .error(at, "an exponent must be an integer from 0 to 2^32 - 1")
                })?;
            value = self.power(value, exponent, at)?;
        }
        self.depth -= 1;
        Ok(if negative { value.negated() } else { value })
    }

    fn atom(&mut self) -> Outcome<Value> {
        let value = match self.peek().clone() {
            Token::Number(digits) => {
                let significant = digits.trim_start_matches('0');
                if significant.len() as u64 > MAX_COEFFICIENT_DIGITS {
                    return Err(self.error(&too_long(significant.len() as u64).to_string()));
                }
                Value::whole(decimal::parse(significant).into_iter().collect())
            }
            Token::Variable(name)
                if let Some(binding) =
                    self.bindings.iter().find(|binding| binding.name == name) =>
            {
                Value::whole(vec![binding.value.clone()])
            }
            Token::Variable(name)
                if let Some(base) = self.base.filter(|base| base.variable == name) =>
            {
                Value {
                    numerator: Polynomial::new(base.powers.numerators[1].clone()),
                    denominator: base.powers.denominator.clone(),
                }
            }
            Token::Variable(name) => {
                let first = self.variable.get_or_insert_with(|| name.clone());
                if *first != name {
                    let needed = match self.base {
                        Some(base) => format!("neither is {:.20}, that of the base", base.variable),
                        None => "a polynomial in one is needed".into(),
                    };
                    let cause = format!("two variables, {first:.20} and {name:.20}: {needed}");
                    return Err(self.error(&cause));
                }
                Value::whole(
                    (0..=self.stride())
                        .map(|k| (k == self.stride()).into())
                        .collect(),
                )
            }
            Token::Fraction => {
                let at = self.take_fraction_mark()?;
                let numerator = self.group()?;
                let denominator = self.group()?;
                return self.divide(&numerator, denominator, at);
            }
            Token::Open(closer) => {
                let opened = self.place();
                self.next += 1;
                let inner = self.sum()?;
                if *self.peek() != Token::Close(closer) {
                    return Err(self.tokens.error(opened, "this bracket is not closed"));
                }
                inner
            }
            Token::End => {
                return Err(self.error("the text ends where a number or the variable should come"));
            }
            _ => return Err(self.error("expected a number, the variable or an opening bracket")),
        };
        self.next += 1;
        Ok(value)
    }

    fn power(&mut self, base: Value, exponent: u32, at: usize) -> Outcome<Value> {
        let is_variable =
            matches!(base.numerator.coefficients(), [zero, one] if zero.is_zero() && one.is_one());
        if is_variable
            && self.base.is_none()
            && base.denominator.is_one()
            && exponent as usize <= MAX_DEGREE
        {
            return Ok(Value::whole(
                (0..=exponent)
                    .map(|k| BigInt::from(k == exponent))
                    .collect(),
            ));
        }
        let times = |x: &Outcome<Value>, y: &Outcome<Value>| match (x, y) {
            (Ok(x), Ok(y)) => self.multiply(x, y, at),
            (Err(error), _) | (_, Err(error)) => Err(error.clone()),
        };
        power(&Ok(base), u64::from(exponent), times)
            .unwrap_or_else(|| Ok(Value::whole(vec![BigInt::one()])))
    }

    /// An argument of `\frac`, in braces.
    fn group(&mut self) -> Outcome<Value> {
        if *self.peek() == Token::Open('}') {
            self.atom()
        } else {
            Err(self.error("expected an opening brace"))
        }
    }

    /// Passes a `/` or a `\frac`, and returns its place.
    fn take_fraction_mark(&mut self) -> Outcome<usize> {
        if self.accepted == Coefficients::Integers {
            return Err(self.error(FRACTION));
        }
        let at = self.place();
        self.next += 1;
        Ok(at)
    }

    fn divide(&mut self, dividend: &Value, divisor: Value, at: usize) -> Outcome<Value> {
        let in_base = self
            .base
            .filter(|base| divisor.numerator.degree() < base.degree());
        if let Some(inverse) =
            in_base.and_then(|base| base.inverse(divisor.numerator.coefficients()))
        {
            let numerator = Polynomial::new(scaled(&inverse.numerators[0], &divisor.denominator));
            return self.multiply(
                dividend,
                &Value {
                    numerator,
                    denominator: inverse.denominator,
                },
                at,
            );
        }
        let [constant] = divisor.numerator.coefficients() else {
            return Err(self
                .tokens
                .error(at, "a divisor must be a number other than 0"));
        };
        let numerator = Polynomial::new(vec![divisor.denominator * constant.signum()]);
        self.multiply(
            dividend,
            &Value {
                numerator,
                denominator: constant.abs(),
            },
            at,
        )
    }

    fn add(&mut self, mut left: Value, mut right: Value) -> Outcome<Value> {
        if left.denominator != right.denominator {
            let common = gcd(&left.denominator, &right.denominator);
            let for_left = &right.denominator / &common;
            let for_right = &left.denominator / &common;
            left = self.expand(&left, &for_left)?;
            right = self.expand(&right, &for_right)?;
        }
        let mut sum = left.numerator.into_coefficients();
        let other = right.numerator.into_coefficients();
        sum.resize(sum.len().max(other.len()), BigInt::ZERO);
        sum.iter_mut().zip(other).for_each(|(x, y)| *x += y);
        Ok(Value {
            numerator: Polynomial::new(sum),
            denominator: left.denominator,
        })
    }

    /// Counts some products of this length against the limits.
    fn spend(&mut self, bits: u64, products: usize, at: usize) -> Outcome<()> {
        self.bits_made += bits * products.max(1) as u64;
        if bits > MAX_BITS || self.bits_made > 256 * MAX_BITS {
            let cause = format!(
                "the numbers grow too long; a coefficient may have {MAX_COEFFICIENT_DIGITS} digits"
            );
            return Err(self.tokens.error(at, &cause));
        }
        Ok(())
    }

    /// The same value, with its numerator and its denominator times a factor.
    fn expand(&mut self, value: &Value, factor: &BigInt) -> Outcome<Value> {
        let coefficients = value.numerator.coefficients();
        self.spend(
            value.bits() + factor.bits(),
            coefficients.len(),
            self.place(),
        )?;
        Ok(Value {
            numerator: Polynomial::new(scaled(coefficients, factor)),
            denominator: &value.denominator * factor,
        })
    }

    fn multiply(&mut self, first: &Value, second: &Value, at: usize) -> Outcome<Value> {
        let left = first.numerator.coefficients();
        let right = second.numerator.coefficients();
        let degree =
            first.numerator.degree() / self.stride() + second.numerator.degree() / self.stride();
        if degree > MAX_DEGREE {
            return Err(self
                .tokens
                .error(at, &format!("a term has a degree above {MAX_DEGREE}")));
        }
        self.spend(first.bits() + second.bits(), left.len() * right.len(), at)?;
        if let Some(base) = self.base {
            let denominator = &first.denominator * &second.denominator * &base.powers.denominator;
            let Fractions {
                numerators,
                denominator,
            } = Fractions::new(vec![base.times(left, right)], denominator);
            return Ok(Value {
                numerator: Polynomial::new(numerators.concat()),
                denominator,
            });
        }
        let mut product = vec![BigInt::ZERO; degree + 1];
        for (i, x) in left.iter().enumerate() {
            right
                .iter()
                .zip(&mut product[i..])
                .for_each(|(y, sum)| *sum += x * y);
        }
        Ok(Value {
            numerator: Polynomial::new(product),
            denominator: &first.denominator * &second.denominator,
        })
    }
}

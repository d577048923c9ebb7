//! A polynomial with parameters as a paper writes it, such as x⁴ + ax² + b.

use super::expression::{self, Binding, Coefficients};
use super::tokens::superscript;
use crate::error::{Error, Outcome};
use crate::field::polynomial::Polynomial;
use num_bigint::BigInt;
use std::fmt;

/// The letters that are taken for the variable, the likeliest first.
const VARIABLES: [char; 6] = ['x', 'X', 't', 'T', 'z', 'y'];

/// A polynomial in one variable and any number of parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    /// With every product written out, and every index after an underscore.
    text: String,
    /// In alphabetical order.
    pub parameters: Vec<String>,
}

/// The letter that is raised to a power in the text, if it is a usual variable.
pub fn variable(text: &str) -> Option<char> {
    let is_power = |rest: &str| {
        rest.starts_with('^')
            || rest.starts_with("**")
            || rest.starts_with(|c| superscript(c).is_some())
    };
    VARIABLES
        .into_iter()
        .find(|&letter| text.split(letter).skip(1).any(is_power))
}

/// Parts the variable from a name before it, as in `ax`, and writes `a1` as `a_1`.
fn spelled_out(text: &str, variable: char) -> String {
    let characters: Vec<char> = text.chars().collect();
    let mut spelled = String::new();
    let mut in_command = false;
    for (at, &c) in characters.iter().enumerate() {
        let follows_a_name = at > 0 && characters[at - 1].is_alphabetic() && !in_command;
        let ends_a_word = characters
            .get(at + 1)
            .is_none_or(|next| !next.is_alphabetic());
        if follows_a_name && c == variable && ends_a_word {
            spelled.push('*');
        } else if follows_a_name && c.is_ascii_digit() && characters[at - 1] != variable {
            spelled.push('_');
        }
        in_command = c == '\\' || in_command && c.is_alphabetic();
        spelled.push(c);
    }
    spelled
}

impl Formula {
    /// Reads a formula. Every name but the variable is a parameter.
    pub fn parse(text: &str) -> Outcome<Self> {
        let variable =
            variable(text).ok_or_else(|| Error::invalid("write the family with powers of x"))?;
        let text = spelled_out(text.trim(), variable);
        let mut names = expression::names(&text)?;
        names.remove(&variable.to_string());
        Ok(Self {
            text,
            parameters: names.into_iter().collect(),
        })
    }

    /// The polynomial for these values of the parameters.
    pub fn member(&self, values: &[BigInt], accepted: Coefficients) -> Outcome<Polynomial> {
        let pairs = self.parameters.iter().zip(values);
        let bindings: Vec<Binding<'_>> =
            pairs.map(|(name, value)| Binding { name, value }).collect();
        expression::with_bindings(&self.text, accepted, &bindings)
    }

    /// A member whose parameters are too large and too different for anything to cancel. The second
    /// value has those parameters.
    pub fn generic_member(&self) -> Outcome<(Polynomial, Vec<BigInt>)> {
        let values: Vec<BigInt> = (0..self.parameters.len())
            .map(|k| BigInt::from(1009 + 71 * k * k))
            .collect();
        Ok((self.member(&values, Coefficients::Rationals)?, values))
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_family() {
        for text in [
            "x^4 + a*x^2 + b",
            "x⁴ + ax² + b",
            "T**4 + p T**2 + q",
            "$x^{4} + a1x^2 + a2$",
            "x^4 + a_1\\cdot x^2 + \\beta",
        ] {
            let member = Formula::parse(text)
                .unwrap()
                .member(&[9.into(), 48.into()], Coefficients::Integers);
            assert_eq!(member.unwrap().to_string(), "x^4 + 9*x^2 + 48", "{text}");
        }
        assert!(Formula::parse("4a^3 - 27b^2").is_err());
    }
}

//! A polynomial with parameters as a paper writes it, such as x⁴ + ax² + b.

use super::expression::{self, Binding, Coefficients};
use super::question;
use super::tokens::{Placed, Token, Tokens, superscript};
use crate::arith::big::BigInt;
use crate::error::{Error, Outcome, require};
use crate::field::base::Base;
use crate::field::polynomial::Polynomial;
use crate::freeness::{OrderKind, problem::Problem};
use std::collections::BTreeSet;
use std::fmt;

/// The letters that are taken for the variable, the likeliest first.
const VARIABLES: [char; 6] = ['x', 'X', 't', 'T', 'z', 'y'];

/// A polynomial in one variable and any number of parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    /// With every product written out, and every index after an underscore.
    text: String,
    /// As the user lists them, and else in alphabetical order.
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

/// A name as a product of known ones, such as `ax`. The longest are tried first.
pub fn factors_of_name<'a>(name: &str, known: &[&'a str]) -> Option<Vec<&'a str>> {
    /// It bounds the search.
    const LONGEST: usize = 24;
    if name.is_empty() || name.len() > LONGEST {
        return name
            .is_empty()
            .then(Vec::new)
            .or_else(|| Some(vec![*known.iter().find(|own| **own == name)?]));
    }
    let mut starts: Vec<&str> = known
        .iter()
        .copied()
        .filter(|own| name.starts_with(own))
        .collect();
    starts.sort_by_key(|own| std::cmp::Reverse(own.len()));
    starts
        .into_iter()
        .find_map(|own| Some([vec![own], factors_of_name(&name[own.len()..], known)?].concat()))
}

/// The one variable of a text with these names: a letter that stands alone or beside parameters, or
/// else the one name that is left.
fn variable_among<'a>(names: &'a BTreeSet<String>, parameters: &[&str]) -> Outcome<&'a str> {
    let others: Vec<&str> = names
        .iter()
        .map(String::as_str)
        .filter(|name| factors_of_name(name, parameters).is_none())
        .collect();
    let first = *others
        .first()
        .ok_or_else(|| Error::invalid("the polynomial has no variable besides its parameters"))?;
    let mut letters = first
        .char_indices()
        .map(|(at, c)| &first[at..at + c.len_utf8()]);
    let letter = letters.find(|&letter| {
        let known = [parameters, &[letter]].concat();
        let has_it_once =
            |factors: Vec<&str>| factors.iter().filter(|&&own| own == letter).count() == 1;
        others
            .iter()
            .all(|name| factors_of_name(name, &known).is_some_and(has_it_once))
    });
    letter
        .or(Some(first).filter(|_| others.len() == 1))
        .ok_or_else(|| {
            Error::invalid(format!(
                "only one of {} can be the variable; the others need a range",
                others.join(", ")
            ))
        })
}

/// The text with a star in each product, and between the known names that make up another.
fn with_stars(text: &str, known: &[&str]) -> Outcome<String> {
    let characters: Vec<char> = text.chars().collect();
    let mut stars = BTreeSet::new();
    let mut before = &Token::End;
    let tokens = Tokens::new(text)?;
    for Placed { token, at } in &tokens.list {
        let is_product = match (before, token) {
            // The two arguments of \frac.
            (Token::Close('}'), Token::Open('}')) => false,
            (
                Token::Number(_) | Token::Variable(_) | Token::Close(_),
                Token::Variable(_) | Token::Open(_),
            ) => true,
            _ => false,
        };
        if is_product {
            stars.insert(*at);
        }
        if let Token::Variable(name) = token
            && characters[*at].is_alphabetic()
        {
            let mut end = at + name.chars().count();
            for factor in factors_of_name(name, known)
                .unwrap_or_default()
                .iter()
                .skip(1)
                .rev()
            {
                end -= factor.chars().count();
                stars.insert(end);
            }
        }
        before = token;
    }
    let mut spelled = String::new();
    for (at, &c) in characters.iter().enumerate() {
        if stars.contains(&at) {
            spelled.truncate(spelled.trim_end_matches(' ').len());
            spelled.push('*');
        }
        spelled.push(c);
    }
    Ok(spelled)
}

impl Formula {
    /// Reads a formula with these parameters, each of which must occur.
    pub fn with_parameters(
        text: &str,
        parameters: Vec<String>,
        base: Option<&Base>,
    ) -> Outcome<Self> {
        let names = expression::names(text)?;
        let mut known: Vec<&str> = parameters.iter().map(String::as_str).collect();
        if let Some(base) = base {
            require(
                !parameters.contains(&base.variable),
                "a parameter has the name of the variable of the base",
            )?;
            known.push(&base.variable);
        }
        let variable = variable_among(&names, &known);
        known.extend(variable.as_ref().ok());
        let text = with_stars(text.trim(), &known)?;
        let used = expression::names(&text)?;
        if let Some(name) = parameters.iter().find(|name| !used.contains(*name)) {
            return Err(Error::invalid(format!(
                "the parameter {name} is not in the polynomial"
            )));
        }
        variable?;
        Ok(Self { text, parameters })
    }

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

    /// Takes the variable of a base out of the parameters.
    pub fn over(mut self, base: &Base) -> Outcome<Self> {
        let is_with_base = |name: &String| {
            name.strip_suffix(&base.variable)
                .filter(|rest| rest.chars().count() <= 1)
                .map(String::from)
        };
        self.parameters = self
            .parameters
            .iter()
            .map(|name| is_with_base(name).unwrap_or_else(|| name.clone()))
            .filter(|name| !name.is_empty())
            .collect::<BTreeSet<String>>()
            .into_iter()
            .collect();
        Self::with_parameters(&self.text, self.parameters, Some(base))
    }

    fn bindings<'a>(&'a self, values: &'a [BigInt]) -> Vec<Binding<'a>> {
        self.parameters
            .iter()
            .zip(values)
            .map(|(name, value)| Binding { name, value })
            .collect()
    }

    /// The polynomial over Q for these values of the parameters.
    pub fn member(&self, values: &[BigInt], accepted: Coefficients) -> Outcome<Polynomial> {
        expression::with_bindings(&self.text, &self.bindings(values), None)?
            .over_rationals(accepted)
    }

    /// The question about that member, over any base.
    pub fn problem(
        &self,
        values: &[BigInt],
        base: Option<&Base>,
        order: OrderKind,
    ) -> Outcome<Problem> {
        question::member(&self.text, &self.bindings(values), base, order)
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
    fn products_are_written_out() {
        for (text, parameters, read) in [
            ("x^4 + ax + b", "a b", "x^4 + a*x + b"),
            ("x^2n - abx^2 + 2 b", "a b n", "x^2*n - a*b*x^2 + 2*b"),
            ("ax^2 + a", "a", "a*x^2 + a"),
            ("x^3 - n(n+1)/2", "n", "x^3 - n*(n+1)/2"),
            ("theta^3 - t", "t", "theta^3 - t"),
            ("x^2 - \\frac{ab}{a}", "a ab", "x^2 - \\frac{ab}{a}"),
        ] {
            let formula = Formula::with_parameters(
                text,
                parameters.split(' ').map(String::from).collect(),
                None,
            );
            assert_eq!(formula.unwrap().to_string(), read);
        }
    }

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

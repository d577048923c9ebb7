//! The groups into which a summary sorts its rows, such as the residues of a parameter.

use crate::error::{Error, Outcome};
use crate::freeness::Verdict;
use crate::freeness::problem::Problem;
use crate::freeness::row::StructureRow;
use crate::input::expression::{self, Binding, Coefficients};
use crate::report::summary::Tally;
use crate::report::words::joined;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

/// The words that name a property of a structure.
const PROPERTIES: [&str; 4] = ["type", "obstruction", "degree", "structure"];

/// One thing by which rows are told apart.
#[derive(Clone, Debug)]
pub struct Key {
    /// As the user wrote it, without spaces.
    pub text: String,
    /// An expression or one of the properties.
    subject: String,
    modulus: Option<BigInt>,
}

impl Key {
    /// Reads a property, an expression, or an expression with `%` and a modulus after it.
    pub fn parse(text: &str) -> Outcome<Self> {
        let (subject, modulus) = text
            .split_once('%')
            .map_or((text, None), |(subject, modulus)| (subject, Some(modulus)));
        let modulus = modulus.map(expression::constant).transpose()?;
        if modulus
            .as_ref()
            .is_some_and(|modulus| !modulus.is_positive())
            || modulus.is_some() && PROPERTIES.contains(&subject.trim())
        {
            return Err(Error::invalid(
                "a modulus must be positive, and follow a number",
            ));
        }
        Ok(Self {
            text: text.split_whitespace().collect(),
            subject: subject.trim().into(),
            modulus,
        })
    }

    /// Refuses a key that cannot be read, or that uses any name but these and `disc`.
    pub fn check(&self, names: &[&str]) -> Outcome<()> {
        if PROPERTIES.contains(&self.subject.as_str()) {
            return Ok(());
        }
        if let Some(name) = expression::names(&self.subject)?
            .into_iter()
            .find(|name| name != "disc" && !names.contains(&name.as_str()))
        {
            return Err(Error::invalid(format!(
                "{name} is none of {}",
                [names, &["disc"], &PROPERTIES].concat().join(", ")
            )));
        }
        let value = &BigInt::from(1);
        let bindings: Vec<Binding<'_>> = names
            .iter()
            .chain(&["disc"])
            .map(|name| Binding { name, value })
            .collect();
        expression::with_bindings(&self.subject, Coefficients::Integers, &bindings).map(drop)
    }

    /// Whether it groups by obstruction.
    pub fn is_obstruction(&self) -> bool {
        self.subject == "obstruction"
    }

    /// The value for one structure, if it has one.
    fn value(
        &self,
        problem: &Problem,
        row: &StructureRow,
        bindings: &[Binding<'_>],
    ) -> Option<String> {
        match self.subject.as_str() {
            "type" => Some(row.id?.group.name()),
            "structure" => Some(row.id?.number.to_string()),
            "degree" => Some(problem.degree().to_string()),
            "obstruction" if row.verdict() == Some(Verdict::Free) => Some("none".into()),
            "obstruction" => Some(row.obstruction?.name().into()),
            _ => self.number(bindings),
        }
    }

    fn number(&self, bindings: &[Binding<'_>]) -> Option<String> {
        let value = expression::with_bindings(&self.subject, Coefficients::Integers, bindings)
            .ok()
            .filter(|value| value.degree() == 0)?;
        let value = value.into_coefficients().pop().unwrap_or_default();
        Some(self.modulus.as_ref().map_or_else(
            || value.to_string(),
            |modulus| value.mod_floor(modulus).to_string(),
        ))
    }
}

/// Counts each structure of one input in its group. A key without a value there shows a question
/// mark.
pub fn count<'a>(
    keys: &[Key],
    problem: &Problem,
    parameters: impl Iterator<Item = Binding<'a>>,
    rows: &[StructureRow],
    tally: &mut Tally,
) {
    let mut own: Vec<(&str, BigInt)> = Vec::new();
    if let Some((a, b)) = problem.cubic().and_then(|cubic| cubic.pair()) {
        own.extend([("a", a), ("b", b.clone())]);
    }
    if keys.iter().any(|key| key.subject.contains("disc")) {
        own.push(("disc", problem.polynomial().discriminant()));
    }
    let mut bindings: Vec<Binding<'_>> = parameters.collect();
    bindings.extend(own.iter().map(|(name, value)| Binding { name, value }));
    let is_counted =
        |row: &&StructureRow| row.outcome.is_some() && !row.error().is_some_and(Error::is_invalid);
    for row in rows.iter().filter(is_counted) {
        let part = |key: &Key| {
            format!(
                "{} = {}",
                key.text,
                key.value(problem, row, &bindings).as_deref().unwrap_or("?")
            )
        };
        tally.count_in(joined(keys.iter().map(part), ", "), row.verdict());
    }
}

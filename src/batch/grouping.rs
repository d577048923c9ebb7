//! The groups into which a summary sorts its rows, such as the residues of a parameter.

use crate::error::{Error, Outcome};
use crate::field::polynomial::Polynomial;
use crate::freeness::question::{Analysis, Question};
use crate::freeness::{Selection, Settings, Verdict, field};
use crate::input::expression::{self, Binding, Coefficients};
use crate::monitor::Monitor;
use crate::report::summary::Tally;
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

/// One structure of a row.
struct Member<'a> {
    verdict: Result<Verdict, &'a Error>,
    /// Absent for a cubic, and for an error that came before the structures.
    answer: Option<&'a field::Answer>,
}

fn obstruction(answer: &field::Answer) -> Option<&'static str> {
    Some(
        answer
            .decision
            .evidence
            .as_ref()
            .ok()?
            .proof
            .obstruction()
            .map_or("none", |obstruction| obstruction.name()),
    )
}

/// A row that is to be counted.
pub struct Counted<'a> {
    pub question: &'a Question,
    pub analysis: &'a Analysis,
    pub parameters: Vec<Binding<'a>>,
    pub settings: &'a Settings,
    pub monitor: &'a Monitor<'a>,
}

impl Counted<'_> {
    /// The route for cubics does not tell a class from a unit obstruction, so the general one is
    /// asked.
    fn cubic_obstruction(&self, polynomial: &Polynomial) -> Option<&'static str> {
        let question = field::Question {
            polynomial: polynomial.clone(),
            order: self.question.order(),
            selection: Selection::default(),
        };
        obstruction(
            field::Analysis::of(&question, self.settings, self.monitor)
                .ok()?
                .answers
                .first()?,
        )
    }

    /// Counts each structure in its group. A key without a value there shows a question mark.
    pub fn count(&self, keys: &[Key], tally: &mut Tally) {
        let polynomial = self.question.polynomial();
        let discriminant = keys
            .iter()
            .any(|key| key.subject.contains("disc"))
            .then(|| polynomial.discriminant());
        let pair = self.question.cubic().and_then(|cubic| cubic.pair());
        let own = pair
            .iter()
            .flat_map(|(a, b)| [("a", a), ("b", *b)])
            .chain(discriminant.iter().map(|value| ("disc", value)));
        let bindings: Vec<Binding<'_>> = self
            .parameters
            .iter()
            .copied()
            .chain(own.map(|(name, value)| Binding { name, value }))
            .collect();
        let members: Vec<Member<'_>> = match self.analysis {
            Analysis::Field(Ok(analysis)) => analysis
                .answers
                .iter()
                .map(|answer| Member {
                    verdict: answer.verdict(),
                    answer: Some(answer),
                })
                .collect(),
            other => other
                .verdicts()
                .map(|(_, verdict)| Member {
                    verdict,
                    answer: None,
                })
                .collect(),
        };
        let is_cubic = polynomial.degree() == 3;
        for Member { verdict, answer } in members
            .into_iter()
            .filter(|member| !member.verdict.is_err_and(Error::is_invalid))
        {
            let value = |key: &Key| match key.subject.as_str() {
                "type" => answer
                    .map(|answer| answer.found.group.name())
                    .or(is_cubic.then(|| "C3".into())),
                "structure" => answer
                    .map(|answer| answer.number)
                    .or(is_cubic.then_some(1))
                    .map(|number| number.to_string()),
                "degree" => Some(polynomial.degree().to_string()),
                "obstruction" if verdict == Ok(Verdict::Free) => Some("none".into()),
                "obstruction" => verdict
                    .ok()
                    .and_then(|_| {
                        answer.map_or_else(|| self.cubic_obstruction(&polynomial), obstruction)
                    })
                    .map(String::from),
                _ => key.number(&bindings),
            };
            let parts: Vec<String> = keys
                .iter()
                .map(|key| format!("{} = {}", key.text, value(key).unwrap_or("?".into())))
                .collect();
            tally.count_in(parts.join(", "), verdict.ok());
        }
    }
}

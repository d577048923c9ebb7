//! The results for a field of a degree other than 3: one record or row for each structure.

pub use super::gp::structure::{PREAMBLE, write as write_gp};
pub use super::json::structure::write as write_json;
pub use super::page::field::blocks;

use super::{error, first_line, location};
use crate::error::{Error, Outcome};
use crate::field::display::in_x;
use crate::freeness::Verdict;
use crate::freeness::field::{Analysis, Answer, Described, Question};
use crate::search::general::Evidence;

/// One input and what became of it.
pub struct FieldEntry<'a> {
    pub question: &'a Question,
    pub label: Option<&'a str>,
    pub parameters: super::Parameters<'a>,
    /// The file and line of a row.
    pub place: Option<(&'a str, u64)>,
    pub analysis: &'a Outcome<Analysis>,
    /// Structures with the other verdict are left out.
    pub only: Option<Verdict>,
}

/// What one record or row is about: a structure, a field without any, or an error before those.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub entry: &'a FieldEntry<'a>,
    pub analysis: Option<&'a Analysis>,
    pub answer: Option<&'a Answer>,
}

impl FieldEntry<'_> {
    /// The lines that are shown.
    pub fn lines(&self) -> Vec<Line<'_>> {
        let (analysis, is_shown) = (self.analysis.as_ref().ok(), |answer: &&Answer| {
            self.only
                .is_none_or(|only| answer.verdict() != Ok(only.opposite()))
        });
        let line = |answer| Line {
            entry: self,
            analysis,
            answer,
        };
        match analysis {
            Some(analysis) if analysis.count > 0 || self.only.is_some() => analysis
                .answers
                .iter()
                .filter(is_shown)
                .map(Some)
                .map(line)
                .collect(),
            _ => vec![line(None)],
        }
    }
}

impl<'a> Line<'a> {
    /// Why there is no verdict, unless that is for want of a structure.
    pub fn error(self) -> Option<&'a Error> {
        self.entry
            .analysis
            .as_ref()
            .err()
            .or_else(|| self.answer?.verdict().err())
    }

    /// The order, if it was found.
    pub fn described(self) -> Option<&'a Described> {
        self.analysis?.described.as_ref()
    }

    /// The proof of the verdict.
    pub fn evidence(self) -> Option<&'a Evidence> {
        self.answer?.decision.evidence.as_ref().ok()
    }

    /// The verdict, if there is one.
    pub fn free(self) -> Option<Verdict> {
        self.answer?.verdict().ok()
    }

    /// The verdict in words, or the kind of error.
    pub fn verdict(self) -> &'static str {
        self.free()
            .map(Verdict::name)
            .or(self.error().map(error::kind))
            .unwrap_or("none")
    }

    /// Where and why there is no verdict, in one line.
    pub fn error_line(self) -> Option<String> {
        Some(location(self.entry.place) + &first_line(&error::message(self.error()?)))
    }

    /// The name of the obstruction.
    pub fn obstruction(self) -> Option<&'static str> {
        Some(self.evidence()?.proof.obstruction()?.name())
    }

    /// The generator as a polynomial in x, if it is written out.
    pub fn generator_in_x(self) -> Option<String> {
        Some(in_x(
            &self
                .described()?
                .order
                .element(self.evidence()?.generator.as_ref()?),
        ))
    }

    /// The bad primes, with this between them.
    pub fn bad_primes(self, separator: &str) -> Option<String> {
        Some(
            self.answer?
                .decision
                .bad_primes
                .as_ref()?
                .iter()
                .map(ToString::to_string)
                .collect::<Vec<String>>()
                .join(separator),
        )
    }
}

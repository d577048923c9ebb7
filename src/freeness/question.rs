//! A question of any degree, and which pipeline answers it.

use super::{OrderKind, Selection, Settings, Verdict, cubic, field};
use crate::cubic::polynomial::Cubic;
use crate::error::{Error, Outcome};
use crate::field::polynomial::Polynomial;
use crate::group::Type;
use crate::monitor::Monitor;
use std::fmt;

/// Cubics have a route and a record of their own.
#[derive(Clone, Debug)]
pub enum Question {
    Cubic(cubic::Question),
    Field(field::Question),
}

impl Question {
    /// About an order of a polynomial's field, in all its structures.
    pub fn new(polynomial: Polynomial, order: OrderKind) -> Outcome<Self> {
        if polynomial.degree() == 3 {
            return Ok(Self::of_cubic(Cubic::new(polynomial)?, order));
        }
        polynomial.check_limits().map(|()| {
            Self::Field(field::Question {
                polynomial,
                order,
                selection: Selection::default(),
            })
        })
    }

    /// About an order of a cubic's field.
    pub fn of_cubic(cubic: Cubic, order: OrderKind) -> Self {
        Self::Cubic(cubic::Question {
            cubic,
            order,
            from_pair: false,
        })
    }

    /// The polynomial.
    pub fn polynomial(&self) -> Polynomial {
        match self {
            Self::Cubic(question) => question.cubic.polynomial(),
            Self::Field(question) => question.polynomial.clone(),
        }
    }

    /// About an order for a pair (a, b).
    pub fn of_pair(cubic: Cubic, order: OrderKind) -> Self {
        Self::Cubic(cubic::Question {
            cubic,
            order,
            from_pair: true,
        })
    }

    /// The order that is meant.
    pub fn order(&self) -> OrderKind {
        match self {
            Self::Cubic(question) => question.order,
            Self::Field(question) => question.order,
        }
    }

    /// The cubic, if it is one.
    pub fn cubic(&self) -> Option<&Cubic> {
        if let Self::Cubic(question) = self {
            Some(&question.cubic)
        } else {
            None
        }
    }
}

impl fmt::Display for Question {
    /// The polynomial.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cubic(question) => question.cubic.fmt(f),
            Self::Field(question) => question.polynomial.fmt(f),
        }
    }
}

/// What became of a question, or of input that could not be read.
// Nearly every row of a long table is a cubic, which should not pay for a box.
#[allow(clippy::large_enum_variant)]
#[derive(Clone, Debug)]
pub enum Analysis {
    Cubic(cubic::Analysis),
    /// The one structure of a cubic field was not selected.
    Unselected,
    Field(Outcome<field::Analysis>),
}

impl Analysis {
    /// Answers a question.
    pub fn of(question: &Outcome<Question>, settings: &Settings, monitor: &Monitor<'_>) -> Self {
        match question {
            Ok(Question::Cubic(question)) if settings.selection.admits(1, Type::C3) => {
                Self::Cubic(cubic::Analysis::of(question, settings, monitor))
            }
            Ok(Question::Cubic(question)) => question.cubic.require_irreducible().map_or_else(
                |error| Self::Cubic(cubic::Analysis::failed(error)),
                |()| Self::Unselected,
            ),
            Ok(Question::Field(question)) => {
                Self::Field(field::Analysis::of(question, settings, monitor))
            }
            Err(error) => Self::failed(question, error.clone()),
        }
    }

    /// The analysis of a question that ended before anything was learned.
    pub fn failed(question: &Outcome<Question>, error: Error) -> Self {
        match question {
            Ok(Question::Field(_)) => Self::Field(Err(error)),
            _ => Self::Cubic(cubic::Analysis::failed(error)),
        }
    }

    /// The verdict for each selected structure, with its number in a degree other than 3. An error
    /// that comes before the structures stands alone.
    pub fn verdicts(&self) -> impl Iterator<Item = (Option<usize>, Result<Verdict, &Error>)> {
        let (alone, answers) = match self {
            Self::Cubic(analysis) => (Some(analysis.verdict.as_ref().copied()), &[][..]),
            Self::Unselected => (None, &[][..]),
            Self::Field(Err(error)) => (Some(Err(error)), &[][..]),
            Self::Field(Ok(analysis)) => (None, &analysis.answers[..]),
        };
        alone.map(|verdict| (None, verdict)).into_iter().chain(
            answers
                .iter()
                .map(|answer| (Some(answer.number), answer.verdict())),
        )
    }

    /// How many structures the field has, if that was found.
    pub fn count(&self) -> Option<usize> {
        match self {
            Self::Cubic(_) | Self::Unselected => Some(1),
            Self::Field(analysis) => analysis.as_ref().ok().map(|analysis| analysis.count),
        }
    }

    /// Whether the valuation condition of a pair could not be checked.
    pub fn is_unsettled(&self) -> bool {
        matches!(self, Self::Cubic(analysis) if analysis.valuations == cubic::Valuations::Unsettled)
    }
}

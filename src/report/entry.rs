//! What every format is given: one input, and one row of its answer.

use super::error;
use super::words::{first_line, location};
use crate::arith::big::BigInt;
use crate::cubic::polynomial::Cubic;

use crate::freeness::problem::Problem;
use crate::freeness::row::StructureRow;
use crate::freeness::saved::Saved;
use crate::freeness::{OrderKind, Verdict};

/// What is known of an input apart from its answer.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// Absent if the input could not be read.
    pub problem: Option<&'a Problem>,
    pub order: OrderKind,
    pub label: Option<&'a str>,
    /// The file and line of a row.
    pub place: Option<(&'a str, u64)>,
    /// The values that make it a member of a family.
    pub parameters: &'a [BigInt],
    /// The records from which the rows were restored, one for each.
    pub saved: &'a [Saved],
}

impl<'a> Input<'a> {
    /// An input that is no row of a table.
    pub fn alone(problem: Option<&'a Problem>, order: OrderKind) -> Self {
        Self {
            problem,
            order,
            label: None,
            place: None,
            parameters: &[],
            saved: &[],
        }
    }

    /// The polynomial of the base, unless that is Q.
    pub fn base(&self) -> Option<String> {
        Some(self.problem?.relative()?.base.to_string())
    }

    /// The polynomial as GP prints it, and then its base unless that is Q.
    pub fn polynomial(&self) -> Option<String> {
        self.problem.map(Problem::to_string)
    }

    /// The cubic, if it is one.
    pub fn cubic(&self) -> Option<&'a Cubic> {
        self.problem?.cubic()
    }
}

/// One record, or one row of a table.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub input: &'a Input<'a>,
    pub row: &'a StructureRow,
}

impl Entry<'_> {
    /// The verdict in words, or the kind of error.
    pub fn verdict(self) -> &'static str {
        match &self.row.outcome {
            Some(Ok(verdict)) => Verdict::name(*verdict),
            Some(Err(error)) => error::kind(error),
            None => "none",
        }
    }

    /// Where and why there is no verdict, in one line.
    pub fn error_line(self) -> Option<String> {
        let message = error::message(self.row.error()?);
        Some(location(self.input.place) + &first_line(&message))
    }

    /// The generator as a polynomial in x, if it is written out.
    pub fn generator_in_x(self) -> Option<String> {
        self.row.generator_in_x()
    }

    /// The obstruction as a record has it. That of a cubic has none.
    pub fn obstruction(self) -> Option<&'static str> {
        self.row.decided()?;
        Some(self.row.obstruction?.name())
    }

    /// a and b, where the order is `Z[α]` of a trinomial or the input was refused as one.
    pub fn pair(self) -> Option<(BigInt, BigInt)> {
        if self.input.order.is_maximal() {
            self.row.cubic()?.trinomial.as_ref()?;
        }
        let (a, b) = self.input.cubic()?.pair()?;
        Some((a, b.clone()))
    }
}

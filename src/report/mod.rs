//! Results as text, JSON, CSV, a GP script or LaTeX, and the summary and picture of a table.

pub mod action;
mod csv;
mod document;
pub mod error;
pub mod field;
mod gp;
mod json;
mod latex;
mod page;
pub mod plot;
pub mod summary;
mod table;
mod tabular;

use crate::cubic::polynomial::Cubic;
use crate::field::display::in_x;
use crate::freeness::OrderKind;
use crate::freeness::Verdict;
use crate::freeness::cubic::Analysis;
use crate::freeness::question::{self, Question};
use field::FieldEntry;
use json::cubic as record;
use num_bigint::BigInt;
use page::{cubic as result, explain};
use std::io::{self, Write};

/// What is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    Csv,
    Gp,
    Latex,
}

impl Format {
    /// The format that the ending of a file's name suggests.
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension.to_lowercase().as_str() {
            "json" | "jsonl" | "ndjson" => Some(Self::Json),
            "csv" => Some(Self::Csv),
            "gp" => Some(Self::Gp),
            "tex" => Some(Self::Latex),
            _ => None,
        }
    }
}

/// The layout of a table's rows. A saved file is continued in the one with which it was begun.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Edition {
    /// That of version 0.1, whose checkpoints name none: a generator is given by coordinates only,
    /// and a LaTeX table is a run of pages.
    #[default]
    First,
    Second,
}

/// The values that make a row a member of a family. In JSON they are an object.
#[derive(Clone, Copy)]
pub struct Parameters<'a> {
    names: &'a [String],
    values: &'a [BigInt],
}

impl Parameters<'_> {
    fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    fn cells(&self) -> impl Iterator<Item = String> {
        self.values.iter().map(BigInt::to_string)
    }

    /// The first cell of a row of text.
    fn or_label(&self, label: Option<&str>) -> String {
        if self.is_empty() {
            return label.map_or("-".into(), printable);
        }
        self.names
            .iter()
            .zip(self.values)
            .map(|(name, value)| format!("{name}={value}"))
            .collect::<Vec<String>>()
            .join(" ")
    }
}

impl serde::Serialize for Parameters<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.names.iter().zip(self.cells()))
    }
}

/// One input and what became of it.
pub struct Entry<'a> {
    pub parameters: Parameters<'a>,
    /// Absent if the input could not be read.
    pub cubic: Option<&'a Cubic>,
    pub order: OrderKind,
    pub label: Option<&'a str>,
    /// The file and line of a row.
    pub place: Option<(&'a str, u64)>,
    pub analysis: &'a Analysis,
}

impl Entry<'_> {
    /// The verdict in words, or the kind of error.
    pub fn verdict(&self) -> &'static str {
        self.analysis
            .verdict
            .as_ref()
            .map_or_else(error::kind, |&free| free.name())
    }

    /// The generator as a polynomial in x, if it is written out.
    fn generator_in_x(&self) -> Option<String> {
        let beta = self.analysis.evidence()?.written()?;
        Some(in_x(
            &self.analysis.details()?.structure.order.element(beta),
        ))
    }

    /// Where and why there is no verdict, in one line.
    fn error_line(&self) -> Option<String> {
        let error = self.analysis.verdict.as_ref().err()?;
        Some(location(self.place) + &first_line(&error::message(error)))
    }
}

/// The file and line, followed by a colon and a space, or nothing.
pub fn location(place: Option<(&str, u64)>) -> String {
    place
        .map(|(file, line)| format!("{file}:{line}: "))
        .unwrap_or_default()
}

/// What is known of a question apart from its answer.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// Absent if the input could not be read.
    pub question: Option<&'a Question>,
    pub order: OrderKind,
    pub label: Option<&'a str>,
    /// The file and line of a row.
    pub place: Option<(&'a str, u64)>,
    /// The values of the style's parameters.
    pub parameters: &'a [BigInt],
    /// Answers with the other verdict are left out.
    pub only: Option<Verdict>,
}

impl<'a> Context<'a> {
    /// For a question that is no row of a table.
    pub fn alone(question: Option<&'a Question>, order: OrderKind) -> Self {
        Self {
            question,
            order,
            label: None,
            place: None,
            only: None,
            parameters: &[],
        }
    }
}

/// What to say of an expectation that no structure was there to meet.
pub const NOTHING_SELECTED: &str =
    "mismatch: a verdict was expected, but there is no such structure";

/// The start of a message about one structure.
pub fn about(structure: Option<usize>) -> String {
    structure
        .map(|number| format!("structure {number}: "))
        .unwrap_or_default()
}

/// What to say of a verdict that was not the expected one.
pub fn mismatch(found: Verdict) -> String {
    format!(
        "mismatch: expected {}, but the order is {}",
        found.opposite().name(),
        found.name()
    )
}

/// What to say if the valuation condition could not be checked.
pub const UNSETTLED: &str = "the valuation condition is not settled, as gcd(a, b) was not fully \
factored; the verdict does not depend on it";

/// Makes text from outside safe for one line of a terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect()
}

/// A message without the lines that point at a place in the input.
pub fn first_line(message: &str) -> String {
    printable(message.lines().next().unwrap_or_default())
}

/// A value that may be missing, as a cell.
fn shown(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// How much of an answer is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    VerdictOnly,
    Full,
}

/// Whether text may carry a terminal's colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    On,
    Off,
}

/// How a text format shows an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One line of a table.
    Row {
        labelled: bool,
    },
    Page {
        explain: bool,
        colour: Colour,
    },
}

/// How entries are written.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub format: Format,
    pub layout: Layout,
    pub detail: Detail,
    pub edition: Edition,
    /// The names of a family's parameters.
    pub parameters: &'static [String],
}

impl Style {
    /// Full JSON records.
    pub const JSON: Self = Self {
        format: Format::Json,
        layout: Layout::Row { labelled: false },
        detail: Detail::Full,
        edition: Edition::Second,
        parameters: &[],
    };
    fn is_tabular(&self) -> bool {
        self.format == Format::Latex
            && self.edition != Edition::First
            && matches!(self.layout, Layout::Row { .. })
    }

    /// What comes once, after all entries.
    pub fn footer(&self) -> &'static [u8] {
        if self.is_tabular() {
            tabular::END.as_bytes()
        } else {
            b""
        }
    }

    /// What ends one entry in a file.
    pub fn row_terminator(&self) -> &'static [u8] {
        if self.format == Format::Latex && !self.is_tabular() {
            b"\n\n"
        } else {
            b"\n"
        }
    }

    /// The edition of a saved table that starts with `head`. Where both give the same, the second.
    pub fn edition_of(&self, head: &str, order: OrderKind) -> Edition {
        let mut first_header = Vec::new();
        let _ = Self {
            edition: Edition::First,
            ..*self
        }
        .write_header(&mut first_header);
        let has_coordinates = |line: &str| {
            line.rsplit("  ")
                .next()
                .is_some_and(|cell| cell.starts_with('(') && cell.contains(", "))
        };
        let is_first = match self.format {
            Format::Csv => head.as_bytes().starts_with(&first_header),
            Format::Latex => !head.starts_with(tabular::START) && !tabular::START.starts_with(head),
            Format::Gp => {
                head.starts_with(gp::FIRST_PREAMBLE) || gp::FIRST_PREAMBLE.starts_with(head)
            }
            Format::Text => order.is_maximal() && head.lines().any(has_coordinates),
            _ => false,
        };
        if is_first {
            Edition::First
        } else {
            Edition::Second
        }
    }
    /// What comes once, before all entries.
    pub fn write_header(&self, out: &mut impl Write) -> io::Result<()> {
        match (self.format, self.layout) {
            _ if self.is_tabular() => tabular::write_header(self, out),
            (Format::Csv, _) => csv::write(None, self, out),
            (Format::Text, Layout::Row { labelled }) => table::write(None, labelled, self, out),
            (Format::Gp, _) if self.edition == Edition::First => {
                out.write_all(gp::FIRST_PREAMBLE.as_bytes())
            }
            (Format::Gp, _) if self.has_all_gp_functions() => {
                write!(out, "{}{}", gp::PREAMBLE, field::PREAMBLE)
            }
            (Format::Gp, _) => out.write_all(gp::PREAMBLE.as_bytes()),
            _ => Ok(()),
        }
    }

    /// Whether the header of a GP script serves every degree. Otherwise a field brings its
    /// functions.
    fn has_all_gp_functions(&self) -> bool {
        self.edition != Edition::First && self.layout == Layout::Row { labelled: true }
    }

    /// Writes the answer to one question.
    pub fn write(
        &self,
        context: Context<'_>,
        analysis: &question::Analysis,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let Context {
            question,
            order,
            label,
            place,
            only,
            parameters,
        } = context;
        let parameters = Parameters {
            names: self.parameters,
            values: parameters,
        };
        match (analysis, question) {
            (question::Analysis::Cubic(analysis), _)
                if only.is_none_or(|only| analysis.verdict != Ok(only.opposite())) =>
            {
                self.write_cubic(
                    context,
                    &Entry {
                        parameters,
                        cubic: question.and_then(Question::cubic),
                        order,
                        label,
                        place,
                        analysis,
                    },
                    out,
                )
            }
            (question::Analysis::Field(analysis), Some(Question::Field(question))) => self
                .write_field(
                    context,
                    &FieldEntry {
                        parameters,
                        question,
                        label,
                        place,
                        analysis,
                        only,
                    },
                    out,
                ),
            _ => Ok(()),
        }
    }

    fn write_field(
        &self,
        context: Context<'_>,
        entry: &FieldEntry<'_>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let mut lines = entry.lines().into_iter();
        match (self.format, self.layout) {
            _ if lines.len() == 0 => Ok(()),
            _ if self.is_tabular() => {
                lines.try_for_each(|line| tabular::write_structure(context, line, self, out))
            }
            (Format::Json, _) => {
                lines.try_for_each(|line| field::write_json(line, self.detail, out))
            }
            (Format::Csv, _) => lines.try_for_each(|line| csv::write_structure(line, self, out)),
            (Format::Gp, _) => {
                if !self.has_all_gp_functions() {
                    out.write_all(field::PREAMBLE.as_bytes())?;
                }
                lines.try_for_each(|line| field::write_gp(line, out))
            }
            (Format::Latex, _) => latex::write(&field::blocks(entry, self), out),
            (Format::Text, Layout::Row { labelled }) => {
                lines.try_for_each(|line| table::write_structure(line, labelled, self, out))
            }
            (Format::Text, Layout::Page { colour, .. }) => {
                document::write_text(&field::blocks(entry, self), colour, out)
            }
        }
    }

    fn write_cubic(
        &self,
        context: Context<'_>,
        entry: &Entry<'_>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let page = || {
            let mut blocks = result::blocks(entry, self.edition);
            blocks.extend(
                result::reason(entry).filter(|_| matches!(self.layout, Layout::Page { .. })),
            );
            if matches!(self.layout, Layout::Page { explain: true, .. }) {
                blocks.extend(explain::blocks(entry));
            }
            blocks
        };
        match (self.format, self.layout) {
            _ if self.is_tabular() => tabular::write_cubic(context, entry, self, out),
            (Format::Json, _) => record::write(entry, self.detail, out),
            (Format::Csv, _) => csv::write(Some(entry), self, out),
            (Format::Gp, _) => gp::write(entry, out),
            (Format::Latex, _) => latex::write(&page(), out),
            (Format::Text, Layout::Row { labelled }) => {
                table::write(Some(entry), labelled, self, out)
            }
            (Format::Text, Layout::Page { colour, .. }) => {
                document::write_text(&page(), colour, out)
            }
        }
    }
}

//! Sends the rows of an answer to the format that a style names.

use super::caption::Caption;
use super::document::write_text;
use super::edition::{self, Edition};
use super::entry::{Entry, Input};
use super::style::{Format, Layout, Style};
use super::{csv, gp, json, latex, page, table, tabular};
use crate::freeness::Verdict;
use crate::freeness::analysis::Analysis;
use crate::freeness::row::StructureRow;
use std::io::{self, Write};

/// Writes answers.
#[derive(Clone, Copy, Debug)]
pub struct Writer {
    pub style: Style,
    /// Rows with the other verdict are left out, and so are fields without a structure.
    pub only: Option<Verdict>,
    pub edition: Edition,
    pub caption: &'static Caption,
}

impl Writer {
    /// Writes every row, as this release does.
    pub fn new(style: Style) -> Self {
        Self {
            style,
            only: None,
            edition: Edition::CURRENT,
            caption: Caption::PLAIN,
        }
    }

    /// What comes once, before all entries.
    pub fn write_header(&self, out: &mut impl Write) -> io::Result<()> {
        let style = &self.style;
        match (style.format, style.layout) {
            _ if self.edition.is_first_in(style) => edition::write_first_header(style, out),
            (Format::Csv, _) => csv::write_header(&csv::columns(style), style, out),
            (Format::Gp, _) => gp::write_header(style, out),
            (Format::Text, Layout::Table(source)) => table::write_header(source, style, out),
            (Format::Latex, Layout::Table(source)) if self.edition == Edition::Second => {
                edition::write_second_header(source, style, out)
            }
            (Format::Latex, Layout::Table(source)) => {
                tabular::write_header(source, style, self.caption, out)
            }
            _ => Ok(()),
        }
    }

    /// What comes once, after all entries.
    pub fn footer(&self) -> &'static [u8] {
        match (self.style.format, self.style.layout, self.edition) {
            (Format::Latex, Layout::Table(_), Edition::Second) => edition::SECOND_END.as_bytes(),
            (Format::Latex, Layout::Table(_), Edition::Third) => tabular::END.as_bytes(),
            _ => b"",
        }
    }

    /// What ends one entry in a file.
    pub fn row_terminator(&self) -> &'static [u8] {
        let has_pages = self.style.format == Format::Latex && self.footer().is_empty();
        if has_pages { b"\n\n" } else { b"\n" }
    }

    fn shows(&self, row: &StructureRow) -> bool {
        self.only
            .is_none_or(|only| row.outcome.is_some() && row.verdict() != Some(only.opposite()))
    }

    /// Writes the answer to one input.
    pub fn write(
        &self,
        input: &Input<'_>,
        analysis: &Analysis,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let style = &self.style;
        let shown = analysis.rows.iter().filter(|row| self.shows(row));
        let mut entries = shown.map(|row| Entry { input, row });
        match (style.format, style.layout) {
            _ if self.edition.is_first_in(style) => {
                edition::write_first(&Vec::from_iter(entries), style, out)
            }
            (Format::Json, _) if !input.saved.is_empty() => {
                let mut records = input
                    .saved
                    .iter()
                    .zip(&analysis.rows)
                    .filter(|(_, row)| self.shows(row));
                records.try_for_each(|(saved, _)| writeln!(out, "{}", saved.text))
            }
            (Format::Json, _) => entries.try_for_each(|entry| json::write(entry, style, out)),
            (Format::Csv, _) => {
                entries.try_for_each(|entry| csv::write(entry, &csv::columns(style), style, out))
            }
            (Format::Gp, _) => gp::write(&Vec::from_iter(entries), gp::Functions::of(style), out),
            (Format::Text, Layout::Table(source)) => entries.try_for_each(|entry| {
                table::write(entry, table::Generators::AsPolynomials, source, style, out)
            }),
            (Format::Latex, Layout::Table(source)) if self.edition == Edition::Second => {
                entries.try_for_each(|entry| edition::write_second(entry, source, style, out))
            }
            (Format::Latex, Layout::Table(source)) => entries
                .try_for_each(|entry| tabular::write(entry, source, style, self.caption, out)),
            (Format::Text, Layout::Page(colour)) => {
                write_text(&page::blocks(&Vec::from_iter(entries), style), colour, out)
            }
            (Format::Latex, Layout::Page(_)) => {
                latex::write(&page::blocks(&Vec::from_iter(entries), style), out)
            }
        }
    }
}

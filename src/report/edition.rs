//! The layout of tables in version 0.1. A saved file is continued as it was begun, and all that
//! differs for such a file stands here.

use super::document::Block;
use super::entry::Entry;
use super::style::{Format, Layout, Style};
use super::{csv, gp, latex, page, table, tabular};
use crate::freeness::OrderKind;
use std::io::{self, Write};

/// The functions of a GP script in the first edition.
const FIRST_PREAMBLE: &str = include_str!("gp/cubic-first.gp");

/// The layout of a table's rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Edition {
    /// That of version 0.1, whose checkpoints name none: a generator is given by coordinates only,
    /// and a LaTeX table is a run of pages.
    #[default]
    First,
    Second,
}

impl Edition {
    /// That of a new file.
    pub const CURRENT: Self = Self::Second;

    /// The edition of a saved table that starts with `head`. Where both give the same, the second.
    pub fn of(head: &str, style: &Style, order: OrderKind) -> Self {
        let has_coordinates = |line: &str| {
            let last = line.rsplit("  ").next();
            last.is_some_and(|cell| cell.starts_with('(') && cell.contains(", "))
        };
        let is_first = match style.format {
            Format::Csv => {
                let mut header = Vec::new();
                write_first_header(style, &mut header).is_ok()
                    && head.as_bytes().starts_with(&header)
            }
            Format::Latex => !head.starts_with(tabular::START) && !tabular::START.starts_with(head),
            Format::Gp => head.starts_with(FIRST_PREAMBLE) || FIRST_PREAMBLE.starts_with(head),
            Format::Text => order.is_maximal() && head.lines().any(has_coordinates),
            Format::Json => false,
        };
        if is_first { Self::First } else { Self::Second }
    }

    /// Whether a table in this style is written otherwise than today.
    pub(super) fn changes(self, style: &Style) -> bool {
        self == Self::First && style.format != Format::Json
    }
}

fn first_columns(style: &Style) -> Vec<csv::Column> {
    let mut columns = csv::columns(style);
    let first_new = columns
        .iter()
        .position(|column| matches!(column.name, "beta" | "structures"));
    columns.truncate(first_new.unwrap_or(columns.len()));
    columns
}

pub(super) fn write_first_header(style: &Style, out: &mut impl Write) -> io::Result<()> {
    match (style.format, style.layout) {
        (Format::Csv, _) => csv::write_header(&first_columns(style), style, out),
        (Format::Gp, _) => out.write_all(FIRST_PREAMBLE.as_bytes()),
        (Format::Text, Layout::Table(source)) => table::write_header(source, style, out),
        _ => Ok(()),
    }
}

/// Writes the entries of one input.
pub(super) fn write_first(
    entries: &[Entry<'_>],
    style: &Style,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut each = entries.iter().copied();
    match (style.format, style.layout) {
        (Format::Csv, _) => {
            each.try_for_each(|entry| csv::write(entry, &first_columns(style), out))
        }
        (Format::Gp, _) => gp::write(entries, gp::Functions::ForCubics, out),
        (Format::Text, Layout::Table(source)) => each.try_for_each(|entry| {
            table::write(entry, table::Generators::ByCoordinates, source, style, out)
        }),
        _ => {
            let mut blocks = page::blocks(entries, style);
            for block in &mut blocks {
                if let Block::Field(_, text) = block
                    && text == page::cubic::NO_SOLUTION
                {
                    *text = "none meets the side conditions".into();
                }
            }
            latex::write(&blocks, out)
        }
    }
}

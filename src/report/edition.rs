//! The layouts of tables in earlier versions. A saved file is continued as it was begun, and all that
//! differs for such a file stands here.

use super::document::{Block, in_alpha};
use super::entry::Entry;
use super::style::{Format, Layout, Source, Style};
use super::words::shown;
use super::{csv, gp, latex, page, table, tabular};
use crate::freeness::OrderKind;
use crate::input::table::LATEX_SIGNATURE;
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
    /// That of version 0.2: a LaTeX table is one `tabular`.
    Second,
    Third,
}

impl Edition {
    /// That of a new file.
    pub const CURRENT: Self = Self::Third;

    /// The edition of a saved table that starts with `head`. Where several give the same, the latest.
    pub fn of(head: &str, style: &Style, order: OrderKind) -> Self {
        let has_coordinates = |line: &str| {
            let last = line.rsplit("  ").next();
            last.is_some_and(|cell| cell.starts_with('(') && cell.contains(", "))
        };
        let starts_with = |start: &str| head.starts_with(start) || start.starts_with(head);
        let is_first = match style.format {
            Format::Csv => {
                let mut header = Vec::new();
                write_first_header(style, &mut header).is_ok()
                    && head.as_bytes().starts_with(&header)
            }
            Format::Latex if starts_with(SECOND_START) => return Self::Second,
            Format::Latex => !starts_with(LATEX_SIGNATURE),
            Format::Gp => starts_with(FIRST_PREAMBLE),
            Format::Text => order.is_maximal() && head.lines().any(has_coordinates),
            Format::Json => false,
        };
        if is_first { Self::First } else { Self::CURRENT }
    }

    /// Whether a table in this style has the first edition's own layout.
    pub(super) fn is_first_in(self, style: &Style) -> bool {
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
            each.try_for_each(|entry| csv::write(entry, &first_columns(style), style, out))
        }
        (Format::Gp, _) => gp::write(entries, gp::Functions::ForCubics, out),
        (Format::Text, Layout::Table(source)) => each.try_for_each(|entry| {
            table::write(entry, table::Generators::ByCoordinates, source, style, out)
        }),
        _ => {
            let mut blocks = page::blocks(entries, style);
            blocks.retain(|block| !matches!(block, Block::Field(page::reason::NORMAL_BASIS, _)));
            for block in &mut blocks {
                if let Block::Field(_, text) = block
                    && text == page::cubic::NO_SOLUTION
                {
                    *text = "none meets the side conditions".into();
                }
            }
            let mut page = Vec::new();
            latex::write_blocks(&blocks, &mut page)?;
            page.extend((!blocks.is_empty()).then_some(b'\n'));
            out.write_all(latex::unbroken(String::from_utf8_lossy(&page).into()).as_bytes())
        }
    }
}

/// How a LaTeX table of the second edition starts and ends.
const SECOND_START: &str = "\\begin{tabular}{l";
pub(super) const SECOND_END: &str = "\\hline\n\\end{tabular}\n";
/// It gives a generator of more characters by its length.
const SECOND_LONGEST_GENERATOR: usize = 72;

fn second_math(text: &str) -> String {
    latex::prose(&format!("${}$", text.replace('*', ""))).replace("\\allowbreak ", "")
}

pub(super) fn write_second_header(
    source: Source,
    style: &Style,
    out: &mut impl Write,
) -> io::Result<()> {
    let title = |name: &String| {
        if name.len() == 1 {
            second_math(name)
        } else {
            latex::unbroken(latex::literal(name))
        }
    };
    let fixed = [
        ("label", source.is_files()),
        ("polynomial", true),
        ("structure", !source.has_only_cubics()),
        ("verdict", true),
        ("generator", style.shows_working()),
    ];
    let fixed = fixed
        .into_iter()
        .filter(|&(_, is_shown)| is_shown)
        .map(|(name, _)| name.into());
    let names: Vec<String> = source.parameters().iter().map(title).chain(fixed).collect();
    writeln!(
        out,
        "{SECOND_START}{}}}\n\\hline\n{} \\\\\n\\hline",
        "l".repeat(names.len() - 1),
        names.join(" & ")
    )
}

pub(super) fn write_second(
    entry: Entry<'_>,
    source: Source,
    style: &Style,
    out: &mut impl Write,
) -> io::Result<()> {
    let input = entry.input;
    let mut cells = Vec::from_iter(
        input
            .parameters
            .iter()
            .map(|value| second_math(&value.to_string())),
    );
    cells.resize(source.parameters().len(), String::new());
    cells.extend(
        source
            .is_files()
            .then(|| shown(input.label.map(latex::literal).map(latex::unbroken))),
    );
    cells.push(shown(input.polynomial().as_deref().map(second_math)));
    cells.extend((!source.has_only_cubics()).then(|| tabular::structure(entry)));
    cells.push(tabular::verdict(entry).into());
    if style.shows_working() {
        cells.push(match entry.row.generator().map(|beta| in_alpha(&beta)) {
            Some(text) if text.len() <= SECOND_LONGEST_GENERATOR => second_math(&text),
            _ => shown(
                entry
                    .row
                    .generator_digits()
                    .map(|digits| format!("{digits} digits")),
            ),
        });
    }
    writeln!(out, "{} \\\\{}", cells.join(" & "), tabular::remark(entry))
}

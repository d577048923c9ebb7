//! One entry as one row of a CSV file. Without an entry, the header.

use super::Detail;
use super::field::Line;
use super::{Edition, Entry, Style, json::cubic as record, shown};
use crate::error::Error;
use crate::input::table::needs_apostrophe;
use std::io::{self, Write};

const BRIEF: [&str; 7] = ["label", "polynomial", "a", "b", "order", "free", "error"];
const WORKING: [&str; 10] = [
    "g",
    "case",
    "discriminant",
    "is_maximal",
    "index",
    "beta1",
    "beta2",
    "beta3",
    "generator_digits",
    "method",
];

/// After those come the columns about the structure, except in the first edition.
const STRUCTURE: [&str; 3] = ["structures", "structure", "type"];
const STRUCTURE_WORKING: [&str; 5] = [
    "degree",
    "classical",
    "associated_discriminant",
    "bad_primes",
    "obstruction",
];

/// A label that neither a spreadsheet nor a terminal will act on.
fn inert(label: &str) -> String {
    let label = label.replace(|c: char| c.is_control() && c != '\n' && c != '\t', " ");
    format!("{}{label}", if needs_apostrophe(&label) { "'" } else { "" })
}

/// A leading minus would make a polynomial a formula, and brackets do not change it.
fn bracketed(polynomial: String) -> String {
    if polynomial.starts_with('-') {
        format!("({polynomial})")
    } else {
        polynomial
    }
}

/// The header. A parameter with the name of another column gets a longer one.
fn header(style: &Style) -> Vec<String> {
    let names = names(style);
    let parameters = style.parameters.iter().map(|name| {
        if names.contains(&name.as_str()) {
            format!("parameter_{name}")
        } else {
            name.clone()
        }
    });
    names
        .iter()
        .map(|&name| name.into())
        .chain(parameters)
        .collect()
}

fn names(style: &Style) -> Vec<&'static str> {
    let mut names = BRIEF.to_vec();
    if style.detail == Detail::Full {
        names.extend(WORKING);
    }
    match (style.edition, style.detail) {
        (Edition::First, _) => {}
        (Edition::Second, Detail::VerdictOnly) => names.extend(STRUCTURE),
        (Edition::Second, Detail::Full) => {
            names.extend([&["beta"][..], &STRUCTURE, &STRUCTURE_WORKING].concat())
        }
    }
    names
}

fn cells(
    entry: &Entry<'_>,
    &Style {
        detail, edition, ..
    }: &Style,
) -> Vec<String> {
    let (analysis, (a, b)) = (entry.analysis, record::pair(entry).unzip());
    let mut cells = vec![
        shown(entry.label.map(inert)),
        shown(entry.cubic.map(ToString::to_string).map(bracketed)),
        shown(a),
        shown(b),
        entry.order.name().into(),
        shown(
            analysis
                .verdict
                .as_ref()
                .ok()
                .map(|verdict| verdict.is_free()),
        ),
        shown(
            entry
                .error_line()
                .map(|message| format!("{}: {message}", entry.verdict())),
        ),
    ];
    if detail == Detail::Full {
        let (details, evidence) = (analysis.details(), analysis.evidence());
        let coordinate =
            |i: usize| shown(evidence.and_then(|evidence| Some(&evidence.written()?[i])));
        cells.extend([
            shown(analysis.trinomial.as_ref().map(|trinomial| &trinomial.g)),
            shown(analysis.case().map(|case| case as u8)),
            shown(details.map(|details| &details.structure.discriminant)),
            shown(details.and_then(|details| details.maximality.is_maximal())),
            shown(details.map(|details| &details.structure.index)),
            coordinate(0),
            coordinate(1),
            coordinate(2),
            shown(evidence.and_then(|evidence| evidence.digits())),
            shown(evidence.map(|evidence| evidence.method.name())),
        ]);
    }
    if edition != Edition::First {
        let is_field =
            entry.cubic.is_some() && !analysis.verdict.as_ref().is_err_and(Error::is_invalid);
        let of_field = |text: &str| shown(is_field.then_some(text));
        cells
            .extend((detail == Detail::Full).then(|| shown(entry.generator_in_x().map(bracketed))));
        cells.extend(["1", "1", "C3"].map(of_field));
        if detail == Detail::Full {
            cells.extend([
                of_field("3"),
                shown(
                    analysis
                        .details()
                        .map(|details| details.structure.is_galois()),
                ),
            ]);
            cells.resize(cells.len() + 3, String::new());
        }
    }
    cells.extend(entry.parameters.cells());
    cells
}

/// The cell of a structure's row in the column with this name.
fn structure_cell(
    line @ Line {
        entry,
        analysis,
        answer,
    }: Line<'_>,
    name: &str,
) -> String {
    let structure = answer.map(|answer| &answer.found.structure);
    match name {
        "label" => shown(entry.label.map(inert)),
        "polynomial" => bracketed(entry.question.polynomial.to_string()),
        "order" => entry.question.order.name().into(),
        "free" => shown(line.free().map(|verdict| verdict.is_free())),
        "error" => shown(
            line.error_line()
                .map(|message| format!("{}: {message}", line.verdict())),
        ),
        "discriminant" => shown(line.described().map(|described| &described.discriminant)),
        "is_maximal" => shown(
            line.described()
                .and_then(|described| described.maximality.is_maximal()),
        ),
        "generator_digits" => shown(
            line.evidence()
                .and_then(|evidence| evidence.digits.as_ref()),
        ),
        "beta" => shown(line.generator_in_x().map(bracketed)),
        "structures" => shown(analysis.map(|analysis| analysis.count)),
        "structure" => shown(answer.map(|answer| answer.number)),
        "type" => shown(answer.map(|answer| answer.found.group.name())),
        "degree" => entry.question.polynomial.degree().to_string(),
        "classical" => shown(structure.map(|structure| structure.is_classical())),
        "associated_discriminant" => {
            shown(structure.map(|structure| structure.associated.discriminant()))
        }
        "bad_primes" => shown(line.bad_primes(" ")),
        "obstruction" => shown(line.obstruction()),
        _ => String::new(),
    }
}

/// Writes the row of one structure.
pub fn write_structure(line: Line<'_>, style: &Style, out: &mut impl Write) -> io::Result<()> {
    write_cells(
        names(style)
            .iter()
            .map(|name| structure_cell(line, name))
            .chain(line.entry.parameters.cells())
            .collect(),
        out,
    )
}

/// Writes one row, or the header.
pub fn write(entry: Option<&Entry<'_>>, style: &Style, out: &mut impl Write) -> io::Result<()> {
    write_cells(
        entry.map_or_else(|| header(style), |entry| cells(entry, style)),
        out,
    )
}

fn write_cells(cells: Vec<String>, out: &mut impl Write) -> io::Result<()> {
    // Where the delimiter is a semicolon or a tab, those must not start a new cell either.
    let risky = cells[0].contains([';', '\t'])
        || cells[0].starts_with(['#', '%', '/', '\\', '[', '(', '<', '{', ' ']);
    let style = if risky {
        csv::QuoteStyle::Always
    } else {
        csv::QuoteStyle::Necessary
    };
    let mut writer = csv::WriterBuilder::new()
        .buffer_capacity(256)
        .quote_style(style)
        .from_writer(out);
    writer.write_record(cells)?;
    writer.flush()
}

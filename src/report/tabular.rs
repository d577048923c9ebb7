//! A table as a LaTeX `tabular`, with a row for each structure. It needs no package.

use super::document::{POWERS, combination};
use super::entry::Entry;
use super::latex::{literal, prose};
use super::style::{Source, Style};
use super::words::shown;
use crate::group::Type;
use std::io::{self, Write};

/// How every such table starts.
pub const START: &str = "\\begin{tabular}{l";
/// What follows its last row.
pub const END: &str = "\\hline\n\\end{tabular}\n";
/// A generator that would take more characters is given by its length.
const LONGEST_GENERATOR: usize = 72;

/// Text in GP's manner as mathematics.
fn math(text: &str) -> String {
    prose(&format!("${}$", text.replace('*', ""))).replace("\\allowbreak ", "")
}

/// Writes the head.
pub fn write_header(source: Source, style: &Style, out: &mut impl Write) -> io::Result<()> {
    let mut names: Vec<String> = source
        .parameters()
        .iter()
        .map(|name| {
            if name.len() == 1 {
                math(name)
            } else {
                literal(name)
            }
        })
        .collect();
    let fixed = [
        ("label", source == Source::Files),
        ("polynomial", true),
        ("structure", !source.has_only_cubics()),
        ("verdict", true),
        ("generator", style.shows_working()),
    ];
    names.extend(
        fixed
            .into_iter()
            .filter(|&(_, is_shown)| is_shown)
            .map(|(name, _)| name.into()),
    );
    writeln!(
        out,
        "{START}{}}}\n\\hline\n{} \\\\\n\\hline",
        "l".repeat(names.len() - 1),
        names.join(" & ")
    )
}

fn group(group: Type) -> String {
    let symbol = |c: char| match c {
        'x' => "×".into(),
        '0'..='9' => format!("_{c}"),
        _ => c.to_string(),
    };
    math(&group.name().chars().map(symbol).collect::<String>())
}

/// The one structure of a cubic needs no number.
fn structure(entry: Entry<'_>) -> String {
    match entry.row.id {
        _ if entry.input.cubic().is_some() => group(Type::C3),
        Some(id) => format!("{}, {}", id.number, group(id.group)),
        None => String::new(),
    }
}

fn generator(entry: Entry<'_>) -> String {
    match entry
        .row
        .generator()
        .map(|beta| combination(&beta, &POWERS))
    {
        Some(text) if text.len() <= LONGEST_GENERATOR => math(&text),
        _ => shown(
            entry
                .row
                .generator_digits()
                .map(|digits| format!("{digits} digits")),
        ),
    }
}

/// Writes one row.
pub fn write(
    entry: Entry<'_>,
    source: Source,
    style: &Style,
    out: &mut impl Write,
) -> io::Result<()> {
    let input = entry.input;
    let mut cells: Vec<String> = input
        .parameters
        .iter()
        .map(|value| math(&value.to_string()))
        .collect();
    cells.resize(source.parameters().len(), String::new());
    if source == Source::Files {
        cells.push(shown(input.label.map(literal)));
    }
    cells.push(shown(input.polynomial().as_deref().map(math)));
    if !source.has_only_cubics() {
        cells.push(structure(entry));
    }
    cells.push(
        entry
            .row
            .outcome
            .as_ref()
            .map_or("no structure", |_| entry.verdict())
            .into(),
    );
    if style.shows_working() {
        cells.push(generator(entry));
    }
    // The reason for an error would not fit a cell, so it is a comment.
    let remark = entry
        .error_line()
        .map(|error| format!(" % {}", error.replace(|c: char| !c.is_ascii(), "?")));
    writeln!(out, "{} \\\\{}", cells.join(" & "), shown(remark))
}

//! One entry as one row of a table for the eye. Without an entry, the header.

use super::Detail;
use super::field::Line;
use super::{Edition, Entry, Style, shown};
use crate::freeness::cubic::{Details, Generator};
use std::io::{self, Write};

/// Coordinates are shown only where the basis goes without saying: 1, α, α².
fn generator(entry: &Entry<'_>, edition: Edition) -> String {
    let details = entry.analysis.details();
    let basis_is_known = !entry.order.is_maximal()
        && details.is_some_and(|details| details.structure.order.has_power_basis());
    if edition != Edition::First
        && !basis_is_known
        && let Some(polynomial) = entry.generator_in_x()
    {
        return polynomial;
    }
    match entry
        .analysis
        .evidence()
        .map(|evidence| &evidence.generator)
    {
        Some(Generator::Written([first, second, third])) => format!("({first}, {second}, {third})"),
        Some(Generator::Long { digits }) => format!("about {digits} digits"),
        _ => String::new(),
    }
}

/// Writes one row, or the header.
pub fn write(
    entry: Option<&Entry<'_>>,
    labelled: bool,
    style @ &Style {
        detail, edition, ..
    }: &Style,
    out: &mut impl Write,
) -> io::Result<()> {
    let cells = match entry {
        None => [
            if style.parameters.is_empty() {
                "label"
            } else {
                "parameters"
            },
            "polynomial",
            "verdict",
            "case",
            "discriminant",
            "index",
            if detail == Detail::VerdictOnly {
                ""
            } else {
                "generator"
            },
        ]
        .map(String::from),
        Some(entry) => {
            let structure = entry
                .analysis
                .details()
                .map(|Details { structure, .. }| structure);
            [
                entry.parameters.or_label(entry.label),
                entry.cubic.map_or("-".into(), ToString::to_string),
                entry.verdict().into(),
                entry
                    .analysis
                    .case()
                    .map_or("-".into(), |case| (case as u8).to_string()),
                shown(structure.map(|structure| &structure.discriminant)),
                shown(structure.map(|structure| &structure.index)),
                entry
                    .error_line()
                    .unwrap_or_else(|| generator(entry, edition)),
            ]
        }
    };
    write_cells(cells, labelled, style, out)
}

/// Writes the row of one structure. It is named in the last column, before its generator.
pub fn write_structure(
    line: Line<'_>,
    labelled: bool,
    style: &Style,
    out: &mut impl Write,
) -> io::Result<()> {
    let name = line.answer.zip(line.analysis).map(|(answer, analysis)| {
        format!(
            "structure {} of {}, {}",
            answer.number,
            analysis.count,
            answer.found.group.name()
        )
    });
    let result = match (
        line.obstruction(),
        line.evidence()
            .and_then(|evidence| evidence.digits.as_ref()),
    ) {
        _ if style.detail == Detail::VerdictOnly => None,
        (Some(obstruction), _) => Some(format!("{obstruction} obstruction")),
        (None, digits) => line
            .generator_in_x()
            .or_else(|| Some(format!("about {} digits", digits?))),
    };
    let last: Vec<String> = name
        .into_iter()
        .chain(line.error_line().or(result))
        .collect();
    let cells = [
        line.entry.parameters.or_label(line.entry.label),
        line.entry.question.polynomial.to_string(),
        line.verdict().into(),
        "-".into(),
        shown(line.described().map(|described| &described.discriminant)),
        "-".into(),
        if last.is_empty() {
            "no Hopf-Galois structure".into()
        } else {
            last.join(": ")
        },
    ];
    write_cells(cells, labelled, style, out)
}

fn write_cells(
    [label, polynomial, verdict, case, discriminant, index, last]: [String; 7],
    labelled: bool,
    &Style { detail, .. }: &Style,
    out: &mut impl Write,
) -> io::Result<()> {
    let label = if labelled {
        format!("{label:12}  ")
    } else {
        String::new()
    };
    let working = if detail == Detail::VerdictOnly {
        String::new()
    } else {
        format!("{case:>4}  {discriminant:>12}  {index:>6}  ")
    };
    writeln!(
        out,
        "{}",
        format!("{label}{polynomial:26}  {verdict:9}  {working}{last}").trim_end()
    )
}

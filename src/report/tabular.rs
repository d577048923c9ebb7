//! A table as a LaTeX `tabular`, with a row for each structure. It needs no package.

use super::field::Line;
use super::latex::{literal, prose};
use super::{Context, Entry, Layout, Style};
use num_bigint::BigInt;
use num_rational::BigRational;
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

fn is_labelled(style: &Style) -> bool {
    style.parameters.is_empty() && style.layout == Layout::Row { labelled: true }
}

/// Only a scan of pairs, and a list of cubic fields, is sure to hold nothing but cubics.
fn has_structures(style: &Style) -> bool {
    style.layout == Layout::Row { labelled: true }
}

/// Writes the head.
pub fn write_header(style: &Style, out: &mut impl Write) -> io::Result<()> {
    let mut names: Vec<String> = style
        .parameters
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
        ("label", is_labelled(style)),
        ("polynomial", true),
        ("structure", has_structures(style)),
        ("verdict", true),
        ("generator", style.detail == super::Detail::Full),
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

/// The cells that depend on the answer.
struct Cells {
    structure: String,
    verdict: &'static str,
    generator: Option<Vec<BigRational>>,
    digits: Option<BigInt>,
    error: Option<String>,
}

fn write_row(
    context: Context<'_>,
    cells: Cells,
    style: &Style,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut row: Vec<String> = context
        .parameters
        .iter()
        .map(|value| math(&value.to_string()))
        .collect();
    row.resize(style.parameters.len(), String::new());
    row.extend(is_labelled(style).then(|| context.label.map(literal).unwrap_or_default()));
    row.push(
        context
            .question
            .map(|question| math(&question.to_string()))
            .unwrap_or_default(),
    );
    row.extend(has_structures(style).then_some(cells.structure));
    row.push(cells.verdict.into());
    if style.detail == super::Detail::Full {
        let written = cells
            .generator
            .map(|beta| super::document::combination(&beta, &super::document::POWERS))
            .filter(|text| text.len() <= LONGEST_GENERATOR);
        row.push(
            written
                .map(|text| math(&text))
                .or(cells.digits.map(|digits| format!("{digits} digits")))
                .unwrap_or_default(),
        );
    }
    // The reason for an error would not fit a cell, so it is a comment.
    let remark = cells
        .error
        .map(|error| format!(" % {}", error.replace(|c: char| !c.is_ascii(), "?")))
        .unwrap_or_default();
    writeln!(out, "{} \\\\{remark}", row.join(" & "))
}

/// Writes the row of a cubic, or of input that could not be read.
pub fn write_cubic(
    context: Context<'_>,
    entry: &Entry<'_>,
    style: &Style,
    out: &mut impl Write,
) -> io::Result<()> {
    let (details, evidence) = (entry.analysis.details(), entry.analysis.evidence());
    let cells = Cells {
        structure: entry.cubic.map(|_| math("C_3")).unwrap_or_default(),
        verdict: entry.verdict(),
        generator: details.zip(evidence).and_then(|(details, evidence)| {
            Some(
                details
                    .structure
                    .order
                    .element(evidence.written()?)
                    .to_vec(),
            )
        }),
        digits: evidence.and_then(|evidence| evidence.digits()),
        error: entry.error_line(),
    };
    write_row(context, cells, style, out)
}

/// Writes the row of one structure.
pub fn write_structure(
    context: Context<'_>,
    line: Line<'_>,
    style: &Style,
    out: &mut impl Write,
) -> io::Result<()> {
    let subscripted = |name: String| {
        name.chars()
            .flat_map(|c| {
                if c == 'x' {
                    vec!['×']
                } else if c.is_ascii_digit() {
                    vec!['_', c]
                } else {
                    vec![c]
                }
            })
            .collect::<String>()
    };
    let cells = Cells {
        structure: line
            .answer
            .map(|answer| {
                format!(
                    "{}, {}",
                    answer.number,
                    math(&subscripted(answer.found.group.name()))
                )
            })
            .unwrap_or_default(),
        verdict: if line.answer.is_none() && line.error().is_none() {
            "no structure"
        } else {
            line.verdict()
        },
        generator: line
            .described()
            .zip(line.evidence())
            .and_then(|(analysis, evidence)| {
                Some(analysis.order.element(evidence.generator.as_ref()?))
            }),
        digits: line.evidence().and_then(|evidence| evidence.digits.clone()),
        error: line.error_line(),
    };
    write_row(context, cells, style, out)
}

//! A page as LaTeX to paste into a paper. It is ASCII and needs no package.

use super::document::Block;
use std::io::{self, Write};

/// In a matrix, a longer number is shown by its two ends, since it could not break across lines.
const LONGEST_IN_GRID: usize = 18;
/// Elsewhere a number may break after each run of this many digits.
const DIGITS_PER_RUN: usize = 8;

fn symbol(c: char) -> Option<&'static str> {
    Some(match c {
        'α' => "\\alpha ",
        'β' => "\\beta ",
        'γ' => "\\gamma ",
        'μ' => "\\mu ",
        'ν' => "\\nu ",
        'σ' => "\\sigma ",
        'η' => "\\eta ",
        'Δ' => "\\Delta ",
        'Z' => "\\mathbf{Z}",
        '±' => "\\pm ",
        '·' => "\\cdot ",
        '×' => "\\times ",
        '−' => "-",
        '≤' => "\\le ",
        '∣' => "\\mid ",
        '∤' => "\\mathrel{\\not\\,\\mid}",
        '∞' => "\\infty ",
        '…' => "\\dots ",
        '⋮' => "\\vdots ",
        '²' => "^2",
        '³' => "^3",
        '⁴' => "^4",
        '⁵' => "^5",
        '⁶' => "^6",
        '⁷' => "^7",
        '₀' => "_0",
        '₁' => "_1",
        '₂' => "_2",
        '₃' => "_3",
        '₄' => "_4",
        '₅' => "_5",
        '₆' => "_6",
        '₇' => "_7",
        '₈' => "_8",
        'ᵢ' => "_i",
        'ⱼ' => "_j",
        ',' => ",\\allowbreak ",
        _ => return None,
    })
}

/// What becomes of a number that is too long for a line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LongNumbers {
    Shortened,
    Broken,
}

fn math(text: &str, long: LongNumbers) -> String {
    let text = text
        .replace("Tr", "\\mathrm{Tr}")
        .replace("det", "\\det")
        .replace("gcd", "\\gcd");
    let mut latex = String::new();
    for run in text
        .chars()
        .collect::<Vec<char>>()
        .chunk_by(|x, y| x.is_ascii_digit() && y.is_ascii_digit())
    {
        match symbol(run[0]) {
            Some(command) => latex += command,
            None if run.len() <= LONGEST_IN_GRID => latex.extend(run),
            None if long == LongNumbers::Shortened => latex.extend(
                run[..8]
                    .iter()
                    .copied()
                    .chain("\\dots ".chars())
                    .chain(run[run.len() - 8..].iter().copied()),
            ),
            None => {
                for (i, digits) in run.chunks(DIGITS_PER_RUN).enumerate() {
                    latex.extend(digits);
                    latex += "\\mskip0mu plus9mu\\allowbreak";
                    latex += if i % 2 == 1 { "%\n" } else { " " };
                }
            }
        }
    }
    latex
}

/// Text from outside. Whatever is not a harmless ASCII character is set by its code.
pub fn literal(text: &str) -> String {
    let escape = |c: char| match c {
        _ if c.is_ascii_alphanumeric() || " .,:;()+-=/*!?@".contains(c) => c.to_string(),
        _ if c.is_ascii_graphic() => format!("\\char{}{{}}", c as u32),
        _ if c.is_whitespace() => " ".into(),
        _ => format!("(U+{:04X})", c as u32),
    };
    format!(
        "\\texttt{{{}}}",
        text.chars().map(escape).collect::<String>()
    )
}

/// A sentence, with its mathematics between dollar signs.
pub fn prose(text: &str) -> String {
    let part = |(i, part): (usize, &str)| {
        if i % 2 == 1 {
            format!("${}$", math(part, LongNumbers::Broken))
        } else {
            part.into()
        }
    };
    text.split('$').enumerate().map(part).collect()
}

/// Writes a page, and a blank line after it.
pub fn write(blocks: &[Block], out: &mut impl Write) -> io::Result<()> {
    if blocks.is_empty() {
        return Ok(());
    }
    let is_field = |block: &Block| matches!(block, Block::Field(..) | Block::Literal(..));
    for group in blocks.chunk_by(|x, y| is_field(x) && is_field(y)) {
        if is_field(&group[0]) {
            writeln!(
                out,
                "\\begin{{description}}\\raggedright\\setlength{{\\itemsep}}{{0pt}}"
            )?;
        }
        for block in group {
            match block {
                Block::Verdict(_, text) => writeln!(out, "\\par\\noindent {}", prose(text))?,
                Block::Field(name, text) => writeln!(out, "\\item[{name}] {}", prose(text))?,
                Block::Literal(name, text) => writeln!(out, "\\item[{name}] {}", literal(text))?,
                Block::Heading(text) => writeln!(out, "\n\\paragraph{{{}.}}", prose(text))?,
                Block::Paragraph(text) => writeln!(out, "{}", prose(text))?,
                Block::Table { header, rows } => {
                    let lines: Vec<String> = rows.iter().map(|row| row.join(" & ")).collect();
                    writeln!(
                        out,
                        "\\par\\noindent\\begin{{tabular}}{{{}}}",
                        "l".repeat(header.len())
                    )?;
                    writeln!(
                        out,
                        "{} \\\\ \\hline\n{}\n\\end{{tabular}}",
                        header.join(" & "),
                        lines.join(" \\\\\n")
                    )?;
                }
                Block::Grid { header, rows } => {
                    let line = |cells: &[String]| {
                        cells
                            .iter()
                            .map(|cell| math(cell, LongNumbers::Shortened))
                            .collect::<Vec<String>>()
                            .join(" & ")
                    };
                    let (open, close) = if header.is_empty() {
                        ("\\left(", "\\right)")
                    } else {
                        ("", "")
                    };
                    writeln!(
                        out,
                        "\\[ {open}\\begin{{array}}{{{}}}",
                        "r".repeat(rows[0].len())
                    )?;
                    if !header.is_empty() {
                        writeln!(
                            out,
                            "{} \\\\ \\hline",
                            line(
                                &header
                                    .iter()
                                    .map(|&name| name.into())
                                    .collect::<Vec<String>>()
                            )
                        )?;
                    }
                    let lines: Vec<String> = rows.iter().map(|row| line(row)).collect();
                    writeln!(out, "{}\n\\end{{array}}{close} \\]", lines.join(" \\\\\n"))?;
                }
            }
        }
        if is_field(&group[0]) {
            writeln!(out, "\\end{{description}}")?;
        }
    }
    writeln!(out)
}

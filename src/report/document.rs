//! A page of results, written once and shown as text or as LaTeX.
//!
//! Sentences mark their mathematics with `$…$`, in the Unicode that a terminal shows.

use super::words::printable;
use crate::arith::big::BigInt;
use crate::arith::big::BigRational;
use crate::field::display::linear_combination;
use crate::field::order::Field;
use crate::freeness::Verdict;
use anstyle::{AnsiColor, Style};
use num_traits::One;
use std::io::{self, Write};

/// Whether text may carry a terminal's colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    On,
    Off,
}

/// One part of a page.
pub enum Block {
    /// The verdict, if there is one, and the sentence that states it.
    Verdict(Option<Verdict>, String),
    Field(&'static str, String),
    /// A field whose text comes from outside, and is never read as markup.
    Literal(&'static str, String),
    Heading(String),
    Paragraph(String),
    /// Rows of words.
    Table {
        header: Vec<&'static str>,
        rows: Vec<Vec<String>>,
    },
    /// Rows of mathematics; with a header, a table and not a matrix.
    Grid {
        header: Vec<&'static str>,
        rows: Vec<Vec<String>>,
    },
}

impl Block {
    /// A matrix with these rows.
    pub fn matrix(rows: Vec<Vec<String>>) -> Self {
        Self::Grid {
            header: Vec::new(),
            rows,
        }
    }
}

fn in_digits(number: usize, digits: &str) -> String {
    number
        .to_string()
        .bytes()
        .filter_map(|digit| digits.chars().nth(usize::from(digit - b'0')))
        .collect()
}

/// A power of a letter. The power 0 has no name.
pub fn raised(letter: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => letter.into(),
        _ => letter.to_owned() + &in_digits(exponent, "⁰¹²³⁴⁵⁶⁷⁸⁹"),
    }
}

/// A letter with each index from 1 to n.
pub fn indexed(letter: &str, n: usize) -> Vec<String> {
    (1..=n)
        .map(|index| letter.to_owned() + &in_digits(index, "₀₁₂₃₄₅₆₇₈₉"))
        .collect()
}

/// A polynomial in the root α, from its coefficients.
pub fn in_alpha(coefficients: &[BigRational]) -> String {
    combination(
        coefficients,
        &Vec::from_iter((0..coefficients.len()).map(|exponent| raised("α", exponent))),
    )
}

/// An element of a field, from its coefficients. Over a base it is in the user's two variables.
pub fn in_field(coefficients: &[BigRational], field: Option<&Field>) -> String {
    let Some(tower) = field.and_then(|field| field.tower.as_ref()) else {
        return in_alpha(coefficients);
    };
    let [x, y] = tower.relative.names();
    let d = tower.base_degree();
    let times = if x.chars().count() + y.chars().count() > 2 {
        "·"
    } else {
        ""
    };
    let name = |k: usize| {
        format!(
            "{}{}{}",
            raised(y, k % d),
            if k >= d && !k.is_multiple_of(d) {
                times
            } else {
                ""
            },
            raised(x, k / d)
        )
    };
    combination(
        coefficients,
        &Vec::from_iter((0..coefficients.len()).map(name)),
    )
}

/// Σ coefficient·name over one denominator, such as `(-w₂ + 2w₃)/4`.
pub fn combination(coefficients: &[BigRational], names: &[impl AsRef<str>]) -> String {
    let denominator = coefficients.iter().fold(BigInt::one(), |lcm, x| {
        x.denom() / crate::arith::int::gcd(&lcm, x.denom()) * lcm
    });
    let numerators: Vec<BigInt> = coefficients
        .iter()
        .map(|x| x.numer() * (&denominator / x.denom()))
        .collect();
    let sum = linear_combination(numerators.iter().zip(names.iter().map(AsRef::as_ref)), "");
    match (denominator.is_one(), sum.contains(' ')) {
        (true, _) => sum,
        (false, true) => format!("({sum})/{denominator}"),
        (false, false) => format!("{sum}/{denominator}"),
    }
}

const WIDTH: usize = 80;

fn write_wrapped(text: &str, out: &mut impl Write) -> io::Result<()> {
    let mut line = String::new();
    let mut in_math = false;
    let breaks = |c: char| {
        in_math ^= c == '$';
        c == ' ' && !in_math
    };
    for word in text.split(breaks).map(|word| word.replace('$', "")) {
        if !line.is_empty() && line.chars().count() + word.chars().count() >= WIDTH - 2 {
            writeln!(out, " {}", std::mem::take(&mut line))?;
        }
        line = line + " " + &word;
    }
    writeln!(out, " {line}")
}

fn write_grid(header: &[&str], rows: &[Vec<String>], out: &mut impl Write) -> io::Result<()> {
    let named: Vec<String> = header.iter().map(|&name| name.into()).collect();
    let all: Vec<&Vec<String>> = [&named]
        .into_iter()
        .filter(|named| !named.is_empty())
        .chain(rows)
        .collect();
    let width = |j: usize| {
        all.iter()
            .map(|row| row[j].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..all[0].len()).map(width).collect();
    for row in &all {
        let cells: Vec<String> = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| " ".repeat(width - cell.chars().count()) + cell)
            .collect();
        let (open, close) = if header.is_empty() {
            ("[ ", " ]")
        } else {
            ("", "")
        };
        writeln!(out, "    {open}{}{close}", cells.join("   ").trim_end())?;
    }
    Ok(())
}

fn write_table(header: &[&str], rows: &[Vec<String>], out: &mut impl Write) -> io::Result<()> {
    let width = |j: usize| {
        rows.iter()
            .map(|row| row[j].len())
            .fold(header[j].len(), usize::max)
    };
    let named: Vec<String> = header.iter().map(|&name| name.into()).collect();
    for row in [&named].into_iter().chain(rows) {
        let cells: Vec<String> = row
            .iter()
            .enumerate()
            .map(|(j, cell)| format!("{cell:0$}", width(j)))
            .collect();
        writeln!(out, "{}", cells.join("  ").trim_end())?;
    }
    writeln!(out)
}

/// Writes a page for a terminal.
pub fn write_text(blocks: &[Block], colour: Colour, out: &mut impl Write) -> io::Result<()> {
    let styled = |style: Style| {
        if colour == Colour::On {
            style.bold()
        } else {
            Style::new()
        }
    };
    for block in blocks {
        match block {
            Block::Verdict(free, text) => {
                let hue = free.map_or(AnsiColor::Yellow, |free| {
                    if free.is_free() {
                        AnsiColor::Green
                    } else {
                        AnsiColor::Magenta
                    }
                });
                let style = styled(hue.on_default());
                writeln!(out, "{style}{}{style:#}", text.replace('$', ""))?;
            }
            Block::Field(name, text) => writeln!(out, "  {name:17} {}", text.replace('$', ""))?,
            Block::Literal(name, text) => writeln!(out, "  {name:17} {}", printable(text))?,
            Block::Heading(text) => writeln!(
                out,
                "\n{0}{1}{0:#}",
                styled(Style::new()),
                text.replace('$', "")
            )?,
            Block::Paragraph(text) => write_wrapped(text, out)?,
            Block::Table { header, rows } => write_table(header, rows, out)?,
            Block::Grid { header, rows } => write_grid(header, rows, out)?,
        }
    }
    Ok(())
}

//! A script with which PARI/GP rechecks an answer from the definitions.

mod cubic;
mod structure;

use super::entry::Entry;
use super::style::{Layout, Style};
use super::words::{joined, printable};
use crate::cubic::maximal::Maximality;
use std::io::{self, Write};

const FOR_CUBICS: &str = include_str!("cubic.gp");
const FOR_STRUCTURES: &str = include_str!("structure.gp");

const FOR_A_BASE: &str = include_str!("relative.gp");

/// The functions that the head of a script defines. A field brings any that are missing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Functions {
    ForCubics,
    OverQ,
    All,
}

impl Functions {
    /// Those of a script in this style.
    pub fn of(style: &Style) -> Self {
        match style.layout {
            _ if style.has_base => Self::All,
            Layout::Table(source) if !source.has_only_cubics() => Self::OverQ,
            _ => Self::ForCubics,
        }
    }
}

/// A row vector.
fn vector(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", joined(items, ", "))
}

/// The primes of the discriminant of a maximal order, and else 0.
fn primes(maximality: &Maximality) -> String {
    match maximality {
        Maximality::Maximal(primes) => vector(primes),
        Maximality::FailsAt(_) | Maximality::Unknown => "0".into(),
    }
}

/// A string literal that GP can only print.
pub fn quoted(text: &str) -> String {
    let escaped = printable(text).replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{escaped}\"")
}

/// Writes the functions that the line of each entry calls.
pub fn write_header(style: &Style, out: &mut impl Write) -> io::Result<()> {
    out.write_all(FOR_CUBICS.as_bytes())?;
    if Functions::of(style) != Functions::ForCubics {
        out.write_all(FOR_STRUCTURES.as_bytes())?;
    }
    if style.has_base {
        out.write_all(FOR_A_BASE.as_bytes())?;
    }
    Ok(())
}

/// The line that rechecks an entry, or says why there is nothing to check.
fn line(entry: Entry<'_>) -> String {
    let f = entry.input.polynomial().unwrap_or_else(|| "input".into());
    let mut name = entry.input.label.unwrap_or(&f).to_owned();
    if let Some(decided) = entry.row.decided() {
        name += &format!(", structure {}", decided.number);
    }
    let name = quoted(&name);
    let verdict = entry.verdict();
    let call = cubic::call(entry.row, &name, &f).or_else(|| structure::call(entry.row, &name, &f));
    call.unwrap_or_else(|| match entry.error_line() {
        Some(why) if entry.row.cubic().is_some() => {
            format!("print({name}, \": {verdict}: \", {});", quoted(&why))
        }
        Some(why) => format!(
            "print({name}, \": \", {});",
            quoted(&format!("{verdict}: {why}"))
        ),
        None => format!("print({name}, \": \", \"no Hopf-Galois structure\");"),
    })
}

/// Writes the lines for the entries of one input.
pub fn write(entries: &[Entry<'_>], defined: Functions, out: &mut impl Write) -> io::Result<()> {
    if defined == Functions::ForCubics && entries.iter().any(|entry| entry.row.cubic().is_none()) {
        out.write_all(FOR_STRUCTURES.as_bytes())?;
    }
    if defined != Functions::All && entries.iter().any(|entry| entry.input.base().is_some()) {
        out.write_all(FOR_A_BASE.as_bytes())?;
    }
    entries
        .iter()
        .try_for_each(|&entry| writeln!(out, "{}", line(entry)))
}

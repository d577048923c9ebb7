//! A script with which PARI/GP rechecks a free verdict from the definitions.

pub mod structure;

use crate::certificate::form::Certificate;
use crate::cubic::maximal::Maximality;
use crate::field::display::in_x;
use crate::report::Entry;
use std::io::{self, Write};

/// The functions that the line of each entry calls.
pub const PREAMBLE: &str = include_str!("cubic.gp");
/// Those of the first edition, with which a file that it began is continued.
pub const FIRST_PREAMBLE: &str = include_str!("cubic-first.gp");
/// Past this many digits of a generator, GP's default stack is too small.
const LARGE: u64 = 20_000;

/// A row vector.
pub fn vector(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!(
        "[{}]",
        items
            .into_iter()
            .map(|item| item.to_string())
            .collect::<Vec<String>>()
            .join(", ")
    )
}

/// A string literal that GP can only print.
pub fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        crate::report::printable(text)
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
    )
}

/// Writes the call that rechecks one entry.
pub fn write(entry: &Entry<'_>, out: &mut impl Write) -> io::Result<()> {
    let polynomial = entry.cubic.map(ToString::to_string);
    let name = quoted(entry.label.or(polynomial.as_deref()).unwrap_or("input"));
    let (Some(details), Some(evidence), Some(f)) = (
        entry.analysis.details(),
        entry.analysis.evidence(),
        &polynomial,
    ) else {
        return writeln!(
            out,
            "print({name}, \": {}: \", {});",
            entry.verdict(),
            quoted(&entry.error_line().unwrap_or_default())
        );
    };
    let structure = &details.structure;
    let (beta, chain) = match &evidence.certificate {
        Certificate::Solution { point } => (structure.generator(&point.into()), None),
        Certificate::Compact { chain } => (
            None,
            Some(
                chain
                    .links
                    .iter()
                    .map(|link| vector([&link.mu.x, &link.mu.y, &link.a, &link.b])),
            ),
        ),
        _ => (evidence.written().cloned(), None),
    };
    let longest = beta
        .iter()
        .flatten()
        .map(num_bigint::BigInt::bits)
        .chain([20 * structure.discriminant.bits()])
        .max();
    if longest > Some(3 * LARGE) {
        writeln!(out, "default(debugmem, 0);\ndefault(parisizemax, 2^31);")?;
    }
    let primes = if let Maximality::Maximal(primes) = &details.maximality {
        Some(vector(primes))
    } else {
        None
    };
    let [primes, beta, chain] =
        [primes, beta.map(vector), chain.map(vector)].map(|part| part.unwrap_or("0".into()));
    let (basis, q) = (
        vector(structure.order.basis().map(|element| in_x(&element))),
        &structure.form,
    );
    writeln!(
        out,
        "hf_recheck({name}, {f}, {basis}, {primes}, {}, {}, {beta}, {chain});",
        structure.index,
        vector([&q.a, &q.b, &q.c])
    )
}

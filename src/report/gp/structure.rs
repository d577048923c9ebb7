//! The lines with which PARI/GP rechecks a structure and its verdict from the definitions.

use crate::certificate::general::Proof;
use crate::cubic::maximal::Maximality;
use crate::linalg::matrix::Vector;
use crate::report::field::Line;
use crate::report::gp::{quoted, vector};
use std::io::{self, Write};

/// The functions that those lines call, beside the ones for cubics.
pub const PREAMBLE: &str = include_str!("structure.gp");

fn matrix(rows: &[Vector]) -> String {
    format!("matconcat({}~)", vector(rows.iter().map(vector)))
}

/// Writes the call that rechecks one line.
pub fn write(line: Line<'_>, out: &mut impl Write) -> io::Result<()> {
    let f = line.entry.question.polynomial.to_string();
    let number = line
        .answer
        .map(|answer| format!(", structure {}", answer.number))
        .unwrap_or_default();
    let name = quoted(&format!("{}{number}", line.entry.label.unwrap_or(&f)));
    let (Some(analysis), Some(answer), Some(evidence)) =
        (line.described(), line.answer, line.evidence())
    else {
        let why = line
            .error_line()
            .map_or("no Hopf-Galois structure".into(), |why| {
                format!("{}: {why}", line.verdict())
            });
        return writeln!(out, "print({name}, \": \", {});", quoted(&why));
    };
    let primes = if let Maximality::Maximal(primes) = &analysis.maximality {
        vector(primes)
    } else {
        "0".into()
    };
    let ideals = if let Proof::Local { ideals, .. } = &evidence.proof {
        &ideals[..]
    } else {
        &[]
    };
    writeln!(
        out,
        "hf_structure({name}, {f}, {}, {primes}, {}, {}, {});",
        vector(analysis.order.basis_in_x()),
        vector(
            answer
                .found
                .structure
                .associated
                .on_columns()
                .iter()
                .map(|rows| matrix(rows))
        ),
        evidence.generator.as_ref().map_or("0".into(), vector),
        vector(ideals.iter().map(|bad| matrix(&bad.ideal)))
    )
}

//! The call with which PARI/GP rechecks a cubic.

use super::{primes, vector};
use crate::arith::int::longest_bits;
use crate::certificate::form::Certificate;
use crate::field::display::in_x;
use crate::freeness::row::StructureRow;

/// Past this many bits in a generator, GP's default stack is too small.
const LARGE_BITS: u64 = 60_000;
/// The check takes about as much room as a generator this many times as long as the discriminant.
const DISCRIMINANT_WEIGHT: u64 = 20;

/// The call, if the row is a cubic's and has a proof.
pub fn call(row: &StructureRow, name: &str, f: &str) -> Option<String> {
    let details = row.cubic_details()?;
    let solved = row.solved()?;
    let structure = &details.structure;
    let beta = match &solved.certificate {
        Certificate::Solution { point } => structure.generator(&point.into()),
        _ => solved.written().cloned(),
    };
    let chain = match &solved.certificate {
        Certificate::Compact { chain } => vector(
            chain
                .links
                .iter()
                .map(|link| vector([&link.mu.x, &link.mu.y, &link.a, &link.b])),
        ),
        _ => "0".into(),
    };
    let bits = longest_bits(beta.iter().flatten())
        .max(DISCRIMINANT_WEIGHT * structure.discriminant.bits());
    let stack = if bits > LARGE_BITS {
        "default(debugmem, 0);\ndefault(parisizemax, 2^31);\n"
    } else {
        ""
    };
    let q = &structure.form;
    Some(format!(
        "{stack}hf_recheck({name}, {f}, {}, {}, {}, {}, {}, {chain});",
        vector(structure.order.basis().map(|element| in_x(&element))),
        primes(&details.maximality),
        structure.index,
        vector([&q.a, &q.b, &q.c]),
        beta.map_or("0".into(), vector),
    ))
}

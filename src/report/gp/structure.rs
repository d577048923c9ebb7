//! The call with which PARI/GP rechecks a structure in another degree.

use super::{primes, vector};
use crate::certificate::general::Proof;
use crate::freeness::row::StructureRow;
use crate::linalg::matrix::Vector;

fn matrix(rows: &[Vector]) -> String {
    format!("matconcat({}~)", vector(rows.iter().map(vector)))
}

/// The call, if the row is from the general engine and has a proof.
pub fn call(row: &StructureRow, name: &str, f: &str) -> Option<String> {
    let described = row.described()?;
    let matrices = row.decided()?.structure.associated.on_columns();
    let ideals = match &row.evidence()?.proof {
        Proof::Local { ideals, .. } => &ideals[..],
        _ => &[],
    };
    Some(format!(
        "hf_structure({name}, {f}, {}, {}, {}, {}, {});",
        vector(described.order.basis_in_x()),
        primes(&described.maximality),
        vector(matrices.iter().map(|rows| matrix(rows))),
        row.coordinates().map_or("0".into(), vector),
        vector(ideals.iter().map(|bad| matrix(&bad.ideal)))
    ))
}

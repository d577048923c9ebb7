//! The working in the record of a cubic, which has schema 1.

use super::{decimal, generator_fields};
use crate::arith::big::BigRational;
use crate::arith::decimal::{Decimal, Fraction};
use crate::certificate::cubic::Proofs;
use crate::cubic::maximal::Maximality;
use crate::cubic::pell::Pell;
use crate::field::display::in_x;
use crate::freeness::cubic::{Solved, Working};
use crate::freeness::row::StructureRow;
use crate::hopf::cubic::Structure;
use serde::Serialize;
use serde::ser::SerializeMap;
use std::borrow::Cow;

#[derive(Serialize)]
struct PellFields {
    d: Decimal,
    n: Decimal,
    x: Option<Decimal>,
    y: Option<Decimal>,
}

fn pell(working: &Working) -> Option<PellFields> {
    working.details()?;
    let generator = working.solved().and_then(Solved::written);
    let Pell { d, n, solution } = Pell::of(working.trinomial.as_ref()?, generator)?;
    let (x, y) = solution.map(|[x, y]| (Decimal(x), Decimal(y))).unzip();
    Some(PellFields {
        d: Decimal(d),
        n: Decimal(n),
        x,
        y,
    })
}

fn basis(structure: &Structure) -> [Cow<'static, str>; 3] {
    if structure.order.has_power_basis() {
        ["1", "x", "x^2"].map(Cow::from)
    } else {
        structure.order.basis().map(|element| in_x(&element).into())
    }
}

fn hermite_form(structure: &Structure) -> [[Decimal; 3]; 3] {
    [0, 1, 2].map(|i| [0, 1, 2].map(|j| decimal(&structure.action.hermite[i][j])))
}

fn associated_order(structure: &Structure) -> Vec<Vec<Fraction>> {
    let fractions = |row: Vec<BigRational>| row.into_iter().map(Fraction).collect();
    structure
        .action
        .associated_order()
        .into_iter()
        .map(fractions)
        .collect()
}

/// Adds the fields from `g` to `certificate`.
pub fn working<M: SerializeMap>(
    row: &StructureRow,
    working: &Working,
    map: &mut M,
) -> Result<(), M::Error> {
    let structure = working.details().map(|details| &details.structure);
    let solved = working.solved();
    map.serialize_entry(
        "g",
        &working
            .trinomial
            .as_ref()
            .map(|trinomial| decimal(&trinomial.g)),
    )?;
    map.serialize_entry("case", &working.case().map(|case| case as u8))?;
    map.serialize_entry("basis", &structure.map(basis))?;
    map.serialize_entry("discriminant", &row.discriminant().map(decimal))?;
    map.serialize_entry("galois", &row.is_classical())?;
    map.serialize_entry(
        "is_maximal",
        &row.maximality().and_then(Maximality::is_maximal),
    )?;
    map.serialize_entry("hnf", &structure.map(hermite_form))?;
    map.serialize_entry(
        "index",
        &structure.map(|structure| decimal(&structure.index)),
    )?;
    map.serialize_entry("associated_order", &structure.map(associated_order))?;
    map.serialize_entry(
        "form",
        &structure.map(|structure| structure.form.coefficients()),
    )?;
    map.serialize_entry("pell", &pell(working))?;
    generator_fields(row, map)?;
    map.serialize_entry("method", &solved.map(|solved| solved.method))?;
    let proofs = solved
        .zip(row.maximality())
        .map(|(solved, maximality)| Proofs::new(solved.certificate.clone(), maximality));
    map.serialize_entry("certificate", &proofs)
}

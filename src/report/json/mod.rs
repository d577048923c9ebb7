//! JSON records, in the schema for cubics and in that for a structure of any other degree. The two
//! JSON Schemas in `docs/` describe them, and their fields are a promise to users.

mod cubic;
mod structure;

use super::entry::Entry;
use super::error::ErrorFields;
use super::style::Style;
use crate::arith::big::BigInt;
use crate::arith::decimal::Decimal;
use crate::certificate;
use crate::freeness::problem::Problem;
use crate::freeness::row::StructureRow;
use crate::freeness::{Candidate, Verdict};
use num_traits::{One, Zero};
use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};
use std::io::{self, Write};

fn decimal(n: &BigInt) -> Decimal {
    Decimal(n.clone())
}

/// A list of numbers, as a record has it.
pub fn decimals(row: &[BigInt]) -> Vec<Decimal> {
    row.iter().map(decimal).collect()
}

/// The `element` of a record.
#[derive(Serialize)]
pub struct ElementFields {
    coordinates: Vec<Decimal>,
    generates: bool,
    submodule_index: Option<Decimal>,
}

impl ElementFields {
    /// The fields for a tested element.
    pub fn of(Candidate { element, index }: &Candidate) -> Self {
        Self {
            coordinates: decimals(element),
            generates: index.is_one(),
            submodule_index: (!index.is_zero()).then(|| decimal(index)),
        }
    }
}

/// The `parameters` of a record.
struct Parameters<'a> {
    names: &'a [String],
    values: &'a [BigInt],
}

impl Serialize for Parameters<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.names.iter().zip(self.values.iter().map(decimal)))
    }
}

struct Record<'a> {
    entry: Entry<'a>,
    style: &'a Style,
}

impl Serialize for Record<'_> {
    /// The fields in their order. Those that `--verdict-only` leaves out are the working.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Entry { input, row } = self.entry;
        let is_cubic = row.cubic().is_some();
        let mut map = serializer.serialize_map(None)?;
        let schema = if is_cubic {
            certificate::cubic::SCHEMA
        } else if input.base().is_some() {
            certificate::order::RELATIVE_SCHEMA
        } else {
            certificate::structure::SCHEMA
        };
        map.serialize_entry("schema", &schema)?;
        if let Some(label) = input.label {
            map.serialize_entry("label", label)?;
        }
        if !input.parameters.is_empty() {
            map.serialize_entry(
                "parameters",
                &Parameters {
                    names: self.style.parameters(),
                    values: input.parameters,
                },
            )?;
        }
        map.serialize_entry("polynomial", &input.problem.map(Problem::text))?;
        if let Some(base) = input.base() {
            map.serialize_entry("base", &base)?;
        }
        if is_cubic {
            let (a, b) = self.entry.pair().unzip();
            map.serialize_entry("a", &a.map(Decimal))?;
            map.serialize_entry("b", &b.map(Decimal))?;
        }
        if input.order.is_maximal() || self.style.shows_working() {
            map.serialize_entry("order", input.order.name())?;
        }
        if !is_cubic {
            map.serialize_entry("structures", &row.count)?;
            map.serialize_entry("structure", &row.id.map(|id| id.number))?;
            map.serialize_entry("type", &row.id.map(|id| id.group.name()))?;
        }
        map.serialize_entry("free", &row.verdict().map(Verdict::is_free))?;
        match row.cubic() {
            _ if !self.style.shows_working() => {}
            Some(working) => cubic::working(row, working, &mut map)?,
            None => structure::working(self.entry, &mut map)?,
        }
        if let Some(error) = row.error() {
            map.serialize_entry("error", &ErrorFields::of(error, input.place))?;
        }
        map.end()
    }
}

/// The fields about the generator, which both schemas have in one place.
fn generator_fields<M: SerializeMap>(row: &StructureRow, map: &mut M) -> Result<(), M::Error> {
    map.serialize_entry("generator", &row.coordinates().map(decimals))?;
    map.serialize_entry("generator_digits", &row.generator_digits().map(Decimal))?;
    if let Some(candidate) = row.candidate() {
        map.serialize_entry("element", &ElementFields::of(candidate))?;
    }
    Ok(())
}

/// Writes a value as one line of JSON.
pub fn write_line(value: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

/// Writes the record of an entry.
pub fn write(entry: Entry<'_>, style: &Style, out: &mut impl Write) -> io::Result<()> {
    write_line(&Record { entry, style }, out)
}

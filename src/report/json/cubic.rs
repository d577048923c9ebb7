//! The JSON record. `docs/record.schema.json` describes it, and its fields are a promise to users.

use crate::arith::decimal::{Decimal, Fraction};
use crate::certificate::cubic::{Proofs, SCHEMA};
use crate::certificate::method::Method;
use crate::cubic::maximal::Maximality;
use crate::cubic::pell::Pell;
use crate::field::display::in_x;
use crate::freeness::Candidate;
use crate::report::Detail;
use crate::report::error::ErrorFields;
use crate::report::{Entry, Parameters};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use serde::Serialize;
use std::borrow::Cow;
use std::io::{self, Write};

#[derive(Serialize)]
struct PellFields {
    d: Decimal,
    n: Decimal,
    x: Option<Decimal>,
    y: Option<Decimal>,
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

/// The fields that `--verdict-only` leaves out.
#[derive(Serialize)]
struct Working {
    g: Option<Decimal>,
    case: Option<u8>,
    basis: Option<[Cow<'static, str>; 3]>,
    discriminant: Option<Decimal>,
    galois: Option<bool>,
    is_maximal: Option<bool>,
    hnf: Option<[[Decimal; 3]; 3]>,
    index: Option<Decimal>,
    associated_order: Option<Vec<Vec<Fraction>>>,
    form: Option<[Decimal; 3]>,
    pell: Option<PellFields>,
    generator: Option<Vec<Decimal>>,
    generator_digits: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    element: Option<ElementFields>,
    method: Option<Method>,
    certificate: Option<Proofs>,
}

/// The record of a cubic, with its fields in their order.
#[derive(Serialize)]
pub struct Record<'a> {
    schema: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    #[serde(skip_serializing_if = "Parameters::is_empty")]
    parameters: Parameters<'a>,
    polynomial: Option<String>,
    a: Option<Decimal>,
    b: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    order: Option<&'static str>,
    free: Option<bool>,
    #[serde(flatten)]
    working: Option<Working>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<ErrorFields<'a>>,
}

fn decimal(n: &BigInt) -> Decimal {
    Decimal(n.clone())
}

fn decimals(row: &[BigInt]) -> Vec<Decimal> {
    row.iter().map(decimal).collect()
}

impl Working {
    fn of(Entry { analysis, .. }: &Entry<'_>) -> Self {
        let (details, evidence) = (analysis.details(), analysis.evidence());
        let (structure, maximality) = (
            details.map(|details| &details.structure),
            details.map(|details| &details.maximality),
        );
        let generator = evidence.and_then(|evidence| evidence.written());
        let pell = analysis
            .trinomial
            .as_ref()
            .filter(|_| details.is_some())
            .and_then(|trinomial| Pell::of(trinomial, generator));
        Self {
            g: analysis
                .trinomial
                .as_ref()
                .map(|trinomial| decimal(&trinomial.g)),
            case: analysis.case().map(|case| case as u8),
            basis: structure.map(|s| {
                if s.order.has_power_basis() {
                    ["1", "x", "x^2"].map(Cow::from)
                } else {
                    s.order.basis().map(|element| in_x(&element).into())
                }
            }),
            discriminant: structure.map(|s| decimal(&s.discriminant)),
            galois: structure.map(|s| s.is_galois()),
            is_maximal: maximality.and_then(Maximality::is_maximal),
            hnf: structure
                .map(|s| [0, 1, 2].map(|i| [0, 1, 2].map(|j| decimal(&s.action.hermite[i][j])))),
            index: structure.map(|s| decimal(&s.index)),
            associated_order: structure.map(|s| {
                let fractions = |row: Vec<BigRational>| row.into_iter().map(Fraction).collect();
                s.action
                    .associated_order()
                    .into_iter()
                    .map(fractions)
                    .collect()
            }),
            form: structure.map(|s| s.form.coefficients()),
            pell: pell.map(|Pell { d, n, solution }| {
                let (x, y) = solution.map(|[x, y]| (Decimal(x), Decimal(y))).unzip();
                PellFields {
                    d: Decimal(d),
                    n: Decimal(n),
                    x,
                    y,
                }
            }),
            generator: generator.map(|beta| decimals(beta)),
            generator_digits: evidence.and_then(|evidence| evidence.digits()).map(Decimal),
            element: details
                .and_then(|details| details.element.as_ref())
                .map(ElementFields::of),
            method: evidence.map(|evidence| evidence.method),
            certificate: evidence.zip(maximality).map(|(evidence, maximality)| {
                Proofs::new(evidence.certificate.clone(), maximality)
            }),
        }
    }
}

/// a and b, where the order is `Z[α]` of a trinomial or the input was refused as one.
pub fn pair(entry: &Entry<'_>) -> Option<(BigInt, BigInt)> {
    let (a, b) = entry
        .cubic
        .filter(|_| !entry.order.is_maximal() || entry.analysis.trinomial.is_some())?
        .pair()?;
    Some((a, b.clone()))
}

impl<'a> Record<'a> {
    /// The record of an entry.
    pub fn of(entry: &Entry<'a>, detail: Detail) -> Self {
        let (a, b) = pair(entry).map(|(a, b)| (Decimal(a), Decimal(b))).unzip();

        Self {
            schema: SCHEMA,
            label: entry.label,
            parameters: entry.parameters,
            polynomial: entry.cubic.map(ToString::to_string),
            a,
            b,
            order: (entry.order.is_maximal() || detail == Detail::Full).then(|| entry.order.name()),
            free: entry
                .analysis
                .verdict
                .as_ref()
                .ok()
                .map(|verdict| verdict.is_free()),
            working: (detail == Detail::Full).then(|| Working::of(entry)),
            error: entry
                .analysis
                .verdict
                .as_ref()
                .err()
                .map(|error| ErrorFields::of(error, entry.place)),
        }
    }
}

/// Writes a value as one line of JSON.
pub fn write_line(value: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

/// Writes the record of an entry.
pub fn write(entry: &Entry<'_>, detail: Detail, out: &mut impl Write) -> io::Result<()> {
    write_line(&Record::of(entry, detail), out)
}

//! The JSON record of one structure. `docs/structure.schema.json` describes it, and its fields are
//! a promise to users.

use crate::arith::decimal::{Decimal, digits::Nested};
use crate::certificate::structure::{Proofs, SCHEMA};
use crate::hopf::component::names;
use crate::report::error::ErrorFields;
use crate::report::field::Line;
use crate::report::json::cubic::{ElementFields, write_line};
use crate::report::{Detail, Parameters};
use serde::Serialize;
use std::io::{self, Write};

/// The fields that `--verdict-only` leaves out.
#[derive(Serialize)]
struct Working {
    degree: usize,
    basis: Option<Vec<String>>,
    discriminant: Option<Decimal>,
    is_maximal: Option<bool>,
    classical: Option<bool>,
    components: Option<Vec<String>>,
    associated_order: Option<Vec<Vec<Vec<Decimal>>>>,
    associated_discriminant: Option<Decimal>,
    bad_primes: Option<Vec<Decimal>>,
    obstruction: Option<&'static str>,
    generator: Option<Vec<Decimal>>,
    generator_digits: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    element: Option<ElementFields>,
    certificate: Option<Proofs>,
}

#[derive(Serialize)]
struct Record<'a> {
    schema: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    #[serde(skip_serializing_if = "Parameters::is_empty")]
    parameters: Parameters<'a>,
    polynomial: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    order: Option<&'static str>,
    structures: Option<usize>,
    structure: Option<usize>,
    r#type: Option<String>,
    free: Option<bool>,
    #[serde(flatten)]
    working: Option<Working>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<ErrorFields<'a>>,
}

impl Working {
    fn of(line @ Line { entry, answer, .. }: Line<'_>) -> Self {
        let analysis = line.described();
        let (structure, evidence) = (
            answer.map(|answer| &answer.found.structure),
            line.evidence(),
        );
        let associated = structure.map(|structure| &structure.associated);
        Self {
            degree: entry.question.polynomial.degree(),
            basis: analysis.map(|analysis| analysis.order.basis_in_x()),
            discriminant: analysis.map(|analysis| analysis.discriminant.to_text()),
            is_maximal: analysis.and_then(|analysis| analysis.maximality.is_maximal()),
            classical: structure.map(|structure| structure.is_classical()),
            components: answer.zip(associated).and_then(|(answer, associated)| {
                names(&associated.ring, &answer.decision.components)
            }),
            associated_order: associated.map(|associated| associated.on_columns().to_text()),
            associated_discriminant: associated
                .map(|associated| Decimal(associated.discriminant())),
            bad_primes: answer
                .and_then(|answer| Some(answer.decision.bad_primes.as_ref()?.to_text())),
            obstruction: line.obstruction(),
            generator: evidence.and_then(|evidence| Some(evidence.generator.as_ref()?.to_text())),
            generator_digits: evidence
                .and_then(|evidence| evidence.digits.clone())
                .map(Decimal),
            element: answer
                .and_then(|answer| answer.element.as_ref())
                .map(ElementFields::of),
            certificate: evidence.zip(answer.zip(analysis)).map(
                |(evidence, (answer, analysis))| {
                    Proofs::new(
                        evidence.proof.clone(),
                        &answer.decision.components,
                        &analysis.maximality,
                    )
                },
            ),
        }
    }
}

/// Writes the record of one line.
pub fn write(
    line @ Line {
        entry,
        analysis,
        answer,
    }: Line<'_>,
    detail: Detail,
    out: &mut impl Write,
) -> io::Result<()> {
    let order = entry.question.order;
    let record = Record {
        schema: SCHEMA,
        label: entry.label,
        parameters: entry.parameters,
        polynomial: entry.question.polynomial.to_string(),
        order: (order.is_maximal() || detail == Detail::Full).then(|| order.name()),
        structures: analysis.map(|analysis| analysis.count),
        structure: answer.map(|answer| answer.number),
        r#type: answer.map(|answer| answer.found.group.name()),
        free: line.free().map(|verdict| verdict.is_free()),
        working: (detail == Detail::Full).then(|| Working::of(line)),
        error: line
            .error()
            .map(|error| ErrorFields::of(error, entry.place)),
    };
    write_line(&record, out)
}

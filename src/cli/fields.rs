//! `hopfree fields`: every cubic field in a range of discriminants.

use super::check::operand;
use super::options::{Shared, name_of};
use super::table::{Job, TableOptions};
use super::{Status, unless_closed};
use crate::batch::queue::RowQueue;
use crate::cubic::fields::{Field, MAX_DISCRIMINANT, Signature, list};
use crate::cubic::polynomial::Cubic;
use crate::field::display::linear_combination;
use crate::freeness::OrderKind;
use crate::freeness::problem::{Equation, Problem};
use crate::input::table::Row;
use crate::report::Source;
use anyhow::{Result, ensure};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::io::{self, BufWriter, Write};

const EXAMPLES: &str = "\
Rows come in order of |disc|. A shard is one stretch of the range, so shards can be joined in order.

Examples:
  hopfree fields --max-disc 10^6 --signature complex --summary
  hopfree fields --max-disc 500 --only not-free";

#[derive(Clone, Copy, clap::ValueEnum)]
enum SignatureName {
    Real,
    Complex,
}

/// Decide the ring of integers of every cubic field up to a discriminant
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Fields {
    /// The largest |disc|
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = bound)]
    max_disc: u64,
    /// The least |disc|
    #[arg(long, value_name = "N", default_value = "1", allow_hyphen_values = true, value_parser = bound)]
    min_disc: u64,
    /// Take only the totally real fields, or only the complex ones
    #[arg(long, value_enum)]
    signature: Option<SignatureName>,
    /// Print the polynomials, and answer nothing
    #[arg(long, conflicts_with_all = ["output", "summary"])]
    dry_run: bool,
    #[command(flatten)]
    shared: Shared,
    #[command(flatten)]
    table: TableOptions,
}

fn bound(text: &str) -> Result<u64, String> {
    let bound = operand(text).map_err(|error| error.to_string())?.to_u64();
    bound
        .filter(|&bound| bound <= MAX_DISCRIMINANT)
        .ok_or_else(|| "expected an absolute value, from 0 to 10^12".into())
}

fn print(mut fields: impl Iterator<Item = Field>) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    fields.try_for_each(|field| {
        writeln!(
            out,
            "{}",
            linear_combination(field.form.iter().zip(["x^3", "x^2", "x", ""]), "*")
        )
    })?;
    out.flush()
}

impl Fields {
    /// Runs the command.
    pub fn run(mut self) -> Result<Status> {
        ensure!(
            self.min_disc <= self.max_disc,
            "the range is empty: --min-disc is above --max-disc"
        );
        self.shared.maximal = true;
        let range = self
            .table
            .shard
            .unwrap_or_default()
            .stretch(self.min_disc..=self.max_disc);
        let mut reached = *range.start();
        let extent = (range.end() + 1).saturating_sub(*range.start());
        let signature = self.signature.map(|name| match name {
            SignatureName::Real => Signature::TotallyReal,
            SignatureName::Complex => Signature::Complex,
        });
        if self.dry_run {
            return unless_closed(print(list(range, signature))).map(|()| Status::Answered);
        }
        let produce = move |queue: &RowQueue| {
            for field in list(range, signature) {
                queue.advance(field.size - std::mem::replace(&mut reached, field.size));
                queue.offer(None, || {
                    let cubic = Cubic {
                        coefficients: field.form.map(BigInt::from),
                    };
                    Row::new(
                        0,
                        Ok(Problem::of(Equation::Cubic(cubic), OrderKind::Maximal)),
                    )
                });
            }
        };
        let describe = || {
            Ok(
                serde_json::json!({ "min-disc": self.min_disc, "max-disc": self.max_disc, "signature": name_of(self.signature) }),
            )
        };
        Job {
            shared: &self.shared,
            options: &self.table,
            describe: &describe,
            source: Source::Fields,
            extent: Some(extent),
        }
        .run(produce, None)
    }
}

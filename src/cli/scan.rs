//! `hopfree scan`: every pair (a, b) in a box, or every member of a family.

use super::check::operand;
use super::options::Shared;
use super::table::{Job, TableOptions};
use super::{Status, cannot_write};
use crate::batch::identity::Identity;
use crate::batch::queue::RowQueue;
use crate::cubic::polynomial::Cubic;
use crate::error::Error;
use crate::freeness::problem::{Equation, Problem};
use crate::input::expression::Coefficients;
use crate::input::family::{self, Family, Parameter};
use crate::input::table::Row;
use crate::report::Source;
use crate::report::plot::{Plot, SIGNATURE};
use anyhow::{Context, Result, bail, ensure};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::fs::File;
use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Reducible members, and pairs that fail the valuation condition, are skipped and counted.

Examples:
  hopfree scan -a -100..100 -b 1..100 --summary --plot plane.svg
  hopfree scan 'x^4 + s*x^2 + t' --for s=-50..50 --for t=1..50 --type C4 --summary
  hopfree scan -a -9999..9999 -b 1..9999 --json --shard 2/8 --output part2.jsonl --resume";

/// Endings that promise a picture of another kind.
const OTHER_PICTURES: [&str; 12] = [
    "avif", "bmp", "eps", "gif", "jpeg", "jpg", "pdf", "png", "ps", "tif", "tiff", "webp",
];

/// Answer every pair (a, b) in a box, or every member of a family
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Scan {
    /// A polynomial with parameters
    #[arg(value_name = "FAMILY", requires = "parameters", required_unless_present = "a", conflicts_with_all = ["a", "b"])]
    family: Option<String>,
    /// The values of a parameter; the first is the outer loop
    #[arg(long = "for", value_name = "NAME=LO..HI", requires = "family", conflicts_with_all = ["a", "b"], value_parser = parameter)]
    parameters: Vec<Parameter>,
    /// The values of a, the outer loop, both ends included
    #[arg(short, value_name = "LO..HI", requires = "b", allow_hyphen_values = true, value_parser = |text: &str| range("a", text))]
    a: Option<Parameter>,
    /// The values of b
    #[arg(short, value_name = "LO..HI", requires = "a", allow_hyphen_values = true, value_parser = |text: &str| range("b", text))]
    b: Option<Parameter>,
    /// Draw the plane, coloured by verdict
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    shared: Shared,
    #[command(flatten)]
    table: TableOptions,
}

fn parameter(text: &str) -> Result<Parameter, String> {
    let (name, values) = text
        .split_once('=')
        .filter(|(name, _)| !name.trim().is_empty())
        .ok_or("expected NAME=LO..HI")?;
    range(name.trim(), values)
}

fn range(name: &str, text: &str) -> Result<Parameter, String> {
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    let [low, high] = [low, high.trim_start_matches('=')]
        .map(|end| operand(end).map_err(|error| format!("expected LO..HI: {error}")));
    let low = low?;
    let high = high?;
    Cubic::from_pair(low.clone(), high.clone()).map_err(|error| error.to_string())?;
    if high < low {
        return Err("the range is empty: LO is above HI".into());
    }
    let count: BigInt = high - &low + 1;
    Ok(Parameter {
        name: name.into(),
        low,
        count: count
            .to_u64()
            .ok_or("the range has more than 2^64 values")?,
    })
}

impl Scan {
    /// Fails before the work if the picture could not be written, or would replace something else.
    fn check_plot(&self, path: &Path) -> Result<()> {
        let ending = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        ensure!(
            !OTHER_PICTURES.contains(&ending.as_str()),
            "--plot writes SVG only; name a file that ends in .svg"
        );
        let mut head = Vec::new();
        if path.is_file() {
            File::open(path)
                .and_then(|file| file.take(SIGNATURE.len() as u64).read_to_end(&mut head))
                .with_context(|| format!("cannot read {}", path.display()))?;
        }
        ensure!(
            self.table.force || SIGNATURE.as_bytes().starts_with(&head),
            "{} exists and is no plot of ours; --force replaces it",
            path.display()
        );
        // The output may not exist yet either, so the two can be compared only once this one does.
        let is_new = path.symlink_metadata().is_err();
        File::options()
            .append(true)
            .create(true)
            .open(path)
            .map_err(|error| cannot_write(path.display(), &error))?;
        if Identity::of_path(path).is_some_and(|plot| self.table.writes_to(&plot)) {
            if is_new {
                std::fs::remove_file(path)?;
            }
            bail!("the plot and the rows would go to the same file");
        }
        Ok(())
    }

    /// Runs the command.
    pub fn run(self) -> Result<Status> {
        let order = self.shared.order();
        let axes: Vec<Parameter> = self
            .parameters
            .iter()
            .chain(&self.a)
            .chain(&self.b)
            .cloned()
            .collect();
        let accepted = if order.is_maximal() {
            Coefficients::Rationals
        } else {
            Coefficients::Integers
        };
        let family = self
            .family
            .clone()
            .map(|text| Family::new(text, axes.clone(), accepted))
            .transpose()?;
        let members = axes
            .iter()
            .try_fold(1u64, |product, axis| product.checked_mul(axis.count))
            .context("the box has more than 2^64 members")?;
        // A mistake in the text shows in every member, and should be told once.
        if let Some(family) = &family {
            let mut samples = [0, members / 2, members - 1]
                .map(|index| family.member(&family::values(&axes, index)))
                .into_iter();
            if samples
                .as_slice()
                .iter()
                .all(|member| matches!(member, Err(Error::Invalid(_))))
            {
                samples.next().transpose()?;
            }
        }
        ensure!(
            self.plot.is_none() || axes.len() <= 2,
            "--plot draws one or two parameters"
        );
        self.plot
            .iter()
            .try_for_each(|path| self.check_plot(path))?;
        let title = self.family.as_deref().unwrap_or("x³ − ax + b");
        let mut plot = self
            .plot
            .is_some()
            .then(|| Plot::new(title, axes[0].clone(), axes.get(1).cloned()));
        let ranges: Vec<String> = axes
            .iter()
            .map(|axis| format!("{}..{}", axis.low, &axis.low + axis.count - 1))
            .collect();
        let names: &'static [String] = axes
            .iter()
            .map(|axis| axis.name.clone())
            .collect::<Vec<String>>()
            .leak();
        let describe = || {
            Ok(match &self.family {
                Some(text) => {
                    serde_json::json!({ "family": text, "parameters": names, "ranges": ranges })
                }
                None => serde_json::json!({ "a": ranges[0], "b": ranges[1] }),
            })
        };
        let source = if family.is_some() {
            Source::Family(names)
        } else {
            Source::Pairs
        };
        let row = move |index: u64| match (&family, &axes[..]) {
            (Some(family), _) => {
                let parameters = family::values(&axes, index);
                let question = family
                    .member(&parameters)
                    .and_then(|member| Problem::new(member, order));
                Row {
                    parameters,
                    ..Row::new(0, question)
                }
            }
            (None, axes) => {
                let cubic = Cubic::from_pair(
                    &axes[0].low + index / axes[1].count,
                    &axes[1].low + index % axes[1].count,
                );
                Row::new(
                    0,
                    cubic.map(|cubic| Problem::of(Equation::Pair(cubic), order)),
                )
            }
        };
        let produce = move |queue: &RowQueue| {
            for index in 0..members {
                queue.advance(1);
                queue.offer(None, || row(index));
            }
        };
        let job = Job {
            shared: &self.shared,
            options: &self.table,
            describe: &describe,
            source,
            extent: Some(members),
        };
        let status = job.run(produce, plot.as_mut())?;
        if let Some((plot, path)) = plot.zip(self.plot) {
            let write = |file: File| {
                let mut out = BufWriter::new(file);
                plot.write(self.shared.order(), &mut out)
                    .and_then(|()| out.flush())
            };
            File::create(&path)
                .and_then(write)
                .map_err(|error| cannot_write(path.display(), &error))?;
        }
        Ok(status)
    }
}

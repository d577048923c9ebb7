//! `hopfree action`: the paper's general method, in any degree.

use super::options::{VerdictName, factor, seconds};
use super::progress::Meter;
use super::{Status, backstop, colour, input_name, open};
use crate::arith::big::BigInt;
use crate::error::{Error, Outcome};
use crate::freeness::Verdict;
use crate::freeness::{Candidate, action::decide};
use crate::input::text::Text;
use crate::input::{gram, number};
use crate::monitor::Monitor;
use crate::report::action::ActionResult;
use anyhow::Result;
use num_traits::Signed;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples, for Z[i] under its Galois group:
  echo '{\"gram\": [[[1,0],[0,1]], [[1,0],[0,-1]]]}' > gauss.json
  hopfree action gauss.json
  hopfree action gauss.json --element 2,1 --json";

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

/// Run the general method on the Gram matrix of an action, in any degree
#[derive(Clone, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Action {
    /// A JSON object whose gram[i][j] holds the coordinates of w_i·γ_j; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Test this element, and give the index of the submodule that it generates
    #[arg(long, value_name = "C1,...,Cn", allow_hyphen_values = true)]
    element: Option<String>,
    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// What to write [default: text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Exit with 1 on the other verdict
    #[arg(long, value_enum, value_name = "VERDICT")]
    expect: Option<VerdictName>,
    /// Known factors of a number that was not factored; they are checked, not trusted
    #[arg(long, value_name = "P,Q,...", value_delimiter = ',', value_parser = factor)]
    primes: Vec<BigInt>,
    /// Call the question undecided after this long
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, value_parser = seconds)]
    time_limit: Option<Duration>,
}

impl Action {
    fn in_file(&self, error: &Error) -> Error {
        Error::invalid(format!("{}: {error}", input_name(&self.file)))
    }

    fn answer(&self, object: &str, monitor: &Monitor<'_>) -> Outcome<ActionResult> {
        let action = gram::parse(object).map_err(|error| self.in_file(&error))?;
        let test = |list: &String| {
            let element = list
                .trim_matches(['[', ']', '(', ')'])
                .split(',')
                .map(number::integer)
                .collect::<Outcome<Vec<_>>>()?;
            if element.len() != action.degree() {
                return Err(Error::invalid(format!(
                    "--element has {} coordinates, and the degree is {}",
                    element.len(),
                    action.degree()
                )));
            }
            Ok(Candidate {
                index: action.relative_determinant(&element).abs(),
                element,
            })
        };
        let candidate = self.element.as_ref().map(test).transpose()?;
        let finding = decide(&action, candidate.as_ref(), &self.primes, monitor);
        Ok(ActionResult {
            action: Some(action),
            candidate,
            finding,
        })
    }

    /// The verdict, and what is printed for it.
    fn render(&self, result: Outcome<ActionResult>) -> (Outcome<Verdict>, Vec<u8>) {
        let result = result.unwrap_or_else(|error| ActionResult {
            action: None,
            candidate: None,
            finding: Err(error),
        });
        let mut bytes = Vec::new();
        let written = if self.json || self.format == Some(Format::Json) {
            result.write_json(&mut bytes)
        } else {
            result.write_text(colour(), &mut bytes)
        };
        written.expect("writing to memory does not fail");
        (result.finding.map(|finding| finding.verdict()), bytes)
    }

    /// Runs the command.
    pub fn run(self) -> Result<Status> {
        let object =
            gram::read(&mut Text::new(open(&self.file)?)).map_err(|error| self.in_file(&error));
        let meter = Arc::new(Meter::new());
        let work = {
            let command = self.clone();
            let meter = Arc::clone(&meter);
            move || {
                let listener = |progress| meter.show(progress);
                let monitor = Monitor::new(command.time_limit, Some(&listener));
                command.render(object.and_then(|object| command.answer(&object, &monitor)))
            }
        };
        let (free, bytes) = backstop::within(self.time_limit, work)
            .unwrap_or_else(|overdue| self.render(Err(overdue)));
        meter.clear();
        super::print(&bytes)?;
        Ok(Status::of("", free.as_ref().copied(), self.expect))
    }
}

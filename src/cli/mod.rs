//! The command line: one file for each command.

// The doc comments of options are the help text, in which brackets are no links.
#![allow(rustdoc::broken_intra_doc_links)]

mod action;
mod arguments;

mod batch;
mod check;

mod fields;
mod interrupt;
mod manual;
mod names;
mod options;
mod picture;
mod progress;
mod report;
mod scan;
mod sink;
mod table;
mod verify;

use crate::error::Error;
use crate::freeness::Verdict;
use anyhow::{Context, Result, ensure};
use clap::{CommandFactory, Parser, Subcommand};

use crate::batch::{backstop, messages::note, output::cannot_write};
use crate::report::{Colour, words::mismatch};
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  hopfree -4 6                            Z[α] for x^3 + 4x + 6 (\"check\" may be left out)
  hopfree 'x^3 - x^2 + 2x + 8' --maximal  the ring of integers of any cubic field
  hopfree 'x^4 - 2' --maximal             each Hopf-Galois structure, in degree 2 to 15
  hopfree 4 1 --json | hopfree verify     check a verdict from its certificate
  hopfree scan -a -20..20 -b 1..20 --summary
  hopfree scan 'x^4 - n' --for n=2..99 --maximal --summary --by n%4
  hopfree fields --max-disc 10^5 --summary
  hopfree batch table.csv --format latex

Exit codes: 0 answered, free or not; 1 an expectation or a verification failed;
2 invalid usage or input, or an I/O error; 3 undecided.";

/// Decides whether an order of degree up to 15 is free over its associated order in each Hopf-Galois
/// structure of its field, and gives a generator. No verdict depends on GRH. After
/// arXiv:2506.12451.
#[derive(Parser)]
#[command(name = "hopfree", version, after_help = EXAMPLES, arg_required_else_help = true, max_term_width = 100)]
#[command(
    override_usage = "hopfree [OPTIONS] A B\n       hopfree [OPTIONS] POLYNOMIAL\n       hopfree \
    <COMMAND> ..."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Check),
    Batch(batch::Batch),
    Scan(scan::Scan),
    Fields(fields::Fields),
    Report(report::Report),
    Verify(verify::Verify),
    Action(action::Action),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// How a command ended. Where rows end differently, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Answered,
    Undecided,
    Invalid,
    Mismatch,
}

impl Status {
    /// The exit code.
    pub fn code(self) -> u8 {
        match self {
            Self::Answered => 0,
            Self::Mismatch => 1,
            Self::Invalid => 2,
            Self::Undecided => 3,
        }
    }

    /// Tells the user of a failure or of a verdict that was not the expected one. `about` starts the message.
    fn of(
        about: &str,
        free: Result<Verdict, &Error>,
        expected: Option<options::VerdictName>,
    ) -> Self {
        match free {
            Ok(free) if expected.is_none_or(|expected| expected.verdict() == free) => {
                Self::Answered
            }
            Ok(free) => {
                note(format!("{about}{}", mismatch(free)));
                Self::Mismatch
            }
            Err(error) => {
                note(format!("{about}{}", crate::report::error::line(error)));
                if error.is_invalid() {
                    Self::Invalid
                } else {
                    Self::Undecided
                }
            }
        }
    }
}

/// Whether the reader of standard output has gone.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .downcast_ref::<io::Error>()
        .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// A closed pipe is no error, and must not change the exit code of a verdict that is known.
fn unless_closed(written: io::Result<()>) -> Result<()> {
    written.context("cannot write the output").or_else(|error| {
        if is_closed_pipe(&error) {
            Ok(())
        } else {
            Err(error)
        }
    })
}

/// Writes a finished answer to standard output.
fn print(bytes: &[u8]) -> Result<()> {
    let mut out = io::stdout().lock();
    unless_closed(out.write_all(bytes).and_then(|()| out.flush()))
}

fn colour() -> Colour {
    let is_plain = anstream::AutoStream::choice(&io::stdout()) == anstream::ColorChoice::Never;
    if is_plain { Colour::Off } else { Colour::On }
}

/// The name of an input for messages; `-` is standard input.
fn input_name(path: &Path) -> String {
    if path == Path::new("-") {
        "<stdin>".into()
    } else {
        crate::report::words::printable(&path.to_string_lossy())
    }
}

fn open(path: &Path) -> Result<Box<dyn Read + Send>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    ensure!(!path.is_dir(), "{} is a directory", input_name(path));
    Ok(Box::new(File::open(path).with_context(|| {
        format!("cannot open {}", input_name(path))
    })?))
}

/// Runs the command line.
pub fn main() -> ExitCode {
    // A bug must end all threads, and must not look like an answer or a failed expectation.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        note("this is a bug; please report the input");
        std::process::exit(Status::Undecided.code().into());
    }));

    let status = run().unwrap_or_else(|error| {
        if is_closed_pipe(&error) {
            return Status::Answered;
        }
        note(format!("{error:#}"));
        Status::Invalid
    });
    ExitCode::from(status.code())
}

fn run() -> Result<Status> {
    match Cli::parse_from(arguments::normalise(
        std::env::args_os().collect(),
        &Cli::command(),
    ))
    .command
    {
        Command::Check(command) => command.run(),
        Command::Batch(command) => command.run(),
        Command::Scan(command) => command.run(),
        Command::Fields(command) => command.run(),
        Command::Report(command) => command.run(),
        Command::Verify(command) => command.run(),
        Command::Action(command) => command.run(),
        Command::Completions(command) => command.run(Cli::command()),
        Command::Man(command) => command.run(Cli::command()),
    }
}

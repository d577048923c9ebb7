//! `hopfree verify`: checks saved records from their certificates.

use super::options::Threads;
use super::progress::Meter;
use super::{Status, input_name, open, unless_closed};
use crate::api::{ErrorKind, verify};
use crate::input::text::Text;
use crate::monitor::Progress;
use crate::report::first_line;
use anyhow::Result;
use rayon::prelude::*;
use std::io::{self, Write};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  hopfree 4 1 --json | hopfree verify
  hopfree verify results.jsonl more.jsonl
  jq 'select(.free)' results.jsonl | hopfree verify

Exits with 1 if a record fails, or if an input holds none.";

/// Check saved JSON records from their certificates, without searching
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Verify {
    /// Files of records, one a line or pretty-printed; - is standard input
    #[arg(default_value = "-", value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    threads: Threads,
}

/// Records are checked side by side, in groups of about this many bytes.
const GROUP: usize = 1 << 20;

/// A line number, and the text of the record there or why there is none.
type Found = (u64, Result<String, &'static str>);

/// Records may also stand in an array.
fn next(text: &mut Text<'_>, open_arrays: &mut u64) -> Option<Found> {
    loop {
        text.skip_blanks(b",");
        let line = text.line;
        match text.peek(0) {
            None => {
                return (std::mem::take(open_arrays) > 0)
                    .then_some((line, Err("the array of records is cut off")));
            }
            Some(b'[') => *open_arrays += 1,
            Some(b']') if *open_arrays > 0 => *open_arrays -= 1,
            Some(b'{') => return Some((line, text.object())),
            Some(_) => {
                text.skip_line();
                return Some((line, Err("this is not a JSON record")));
            }
        }
        text.skip(1);
    }
}

fn next_group(text: &mut Text<'_>, open_arrays: &mut u64) -> Vec<Found> {
    let (mut group, mut bytes) = (Vec::new(), 0);
    while bytes < GROUP
        && let Some((line, record)) = next(text, open_arrays)
    {
        bytes += 256 + record.as_ref().map_or(0, String::len);
        group.push((line, record));
    }
    group
}

/// What became of one record.
#[derive(PartialEq, Eq)]
enum Checked {
    Verified,
    NoStructure,
    Fault(String),
}

fn check((line, text): &Found) -> Checked {
    let fault = |reason: &str| Checked::Fault(format!("line {line}: {}", first_line(reason)));
    match text.as_deref().map(verify) {
        Ok(Ok(_)) => Checked::Verified,
        Ok(Err(error)) if error.kind() == ErrorKind::NoStructure => Checked::NoStructure,
        Ok(Err(error)) => fault(&error.to_string()),
        Err(cause) => fault(cause),
    }
}

impl Verify {
    /// Runs the command.
    pub fn run(self) -> Result<Status> {
        self.threads.size_pool()?;
        let (mut out, meter) = (io::stdout().lock(), Meter::new());
        let (mut verified, mut failed, mut empty, mut unreadable) = (0u64, 0u64, 0u64, false);
        for path in &self.files {
            let (name, before, mut open_arrays) = (input_name(path), verified + failed + empty, 0);
            let mut text = match open(path) {
                Ok(source) => Text::new(source),
                Err(error) => {
                    super::note(format!("{error:#}"));
                    unreadable = true;
                    continue;
                }
            };
            while let group @ [_, ..] = &next_group(&mut text, &mut open_arrays)[..] {
                for checked in group.par_iter().map(check).collect::<Vec<Checked>>() {
                    match checked {
                        Checked::Verified => verified += 1,
                        Checked::NoStructure => empty += 1,
                        Checked::Fault(fault) => {
                            failed += 1;
                            unless_closed(meter.aside(|| writeln!(out, "{name}: {fault}")))?;
                        }
                    }
                }
                meter.show(Progress {
                    stage: "records",
                    done: verified + failed,
                    total: None,
                });
            }
            if let Some(error) = text.error {
                super::note(format!("cannot read {name}: {error}"));
                unreadable = true;
            } else if verified + failed + empty == before {
                failed += 1;
                unless_closed(writeln!(out, "{name}: no records"))?;
            }
        }
        drop(meter);
        if empty > 0 {
            super::note(format!(
                "records of a field without a structure, which have nothing to check: {empty}"
            ));
        }
        unless_closed(writeln!(out, "{verified} verified, {failed} failed"))?;
        Ok(if failed > 0 {
            Status::Mismatch
        } else if unreadable {
            Status::Invalid
        } else {
            Status::Answered
        })
    }
}

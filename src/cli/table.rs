//! What `batch`, `scan` and `fields` share: rows go in at one end, and come out answered and in
//! order.

use crate::batch::{
    answer,
    messages::Messages,
    output, pool,
    queue::{RowQueue, Shard},
};

use super::options::{Shared, VerdictName, name_of};
use super::progress::Meter;
use super::{Status, is_closed_pipe, note, unless_closed};
use crate::batch::grouping::Key;
use crate::batch::identity::Identity;
use crate::monitor::Progress;
use crate::report::Format;
use crate::report::Layout;
use crate::report::plot::Plot;
use crate::report::summary::Tally;
use answer::Answerer;
use answer::Piece;
use anyhow::{Context, Result, ensure};

use output::{Existing, Output, Resumption};
use serde_json::{Value, json};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct TableOptions {
    /// Print counts and shares in place of the rows; with --output, the rows still go there
    #[arg(long)]
    summary: bool,
    /// Group the summary by type, obstruction, or an expression such as n%9
    #[arg(long, value_name = "EXPR,...", value_delimiter = ',', requires = "summary", allow_hyphen_values = true, value_parser = Key::parse)]
    by: Vec<Key>,
    /// Leave out the rows with the other verdict
    #[arg(long, value_enum, value_name = "VERDICT")]
    only: Option<VerdictName>,
    /// Write the rows to this file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Continue the output file where an interrupted run left it
    #[arg(long, requires = "output")]
    resume: bool,
    /// Replace a file that exists
    #[arg(long, conflicts_with = "resume")]
    pub force: bool,
    /// Take only the rows I, I + N, I + 2N, ...; I runs from 1 to N
    #[arg(long, value_name = "I/N", value_parser = Shard::parse)]
    pub shard: Option<Shard>,
}

impl TableOptions {
    /// Whether the rows or the summary go to this file.
    pub fn writes_to(&self, file: &Identity) -> bool {
        let prints = self.summary || self.output.is_none();
        let written = [
            self.output.as_deref().and_then(Identity::of_path),
            Identity::of_standard_output().filter(|_| prints),
        ];
        written.iter().flatten().any(|other| other == file)
    }

    /// Refuses an output that the summary would overwrite, and warns of a name that promises
    /// another format.
    fn check_output(&self, format: Format) -> Result<()> {
        let Some(path) = &self.output else {
            return Ok(());
        };
        let is_printed_to = Identity::of_path(path)
            .is_some_and(|file| Some(file) == Identity::of_standard_output());
        ensure!(
            !(self.summary && is_printed_to),
            "the rows and the summary would go to the same file"
        );
        let promised = path
            .extension()
            .and_then(|ending| Format::of_extension(&ending.to_string_lossy()));
        if let Some([promised, actual]) = promised
            .filter(|&other| other != format)
            .map(|other| [other, format])
        {
            let [promised, actual] =
                [promised, actual].map(|format| name_of(Some(format)).unwrap_or_default());
            note(format!(
                "writing {actual} to {}; --format {promised} writes what its name suggests",
                path.display()
            ));
        }
        Ok(())
    }
}

/// Where the rows of a job come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// Rows may have labels, and one that defines no field is an error.
    Files,
    Pairs,
    /// A family, with the names of its parameters.
    Family(&'static [String]),
    /// The forms of rings of integers. The producer offers only those of its shard.
    Fields,
}

/// One run of a command that makes a table.
pub struct Job<'a> {
    pub shared: &'a Shared,
    pub options: &'a TableOptions,
    /// What tells this job's rows from another's.
    pub describe: &'a dyn Fn() -> Result<Value>,
    pub source: Source,
    /// What the producer's calls of `RowQueue::advance` add up to, if that is known.
    pub extent: Option<u64>,
}

impl Job<'_> {
    fn open(&self, path: &Path, resumption: Resumption) -> Result<Output> {
        let TableOptions {
            only,
            shard,
            resume,
            force,
            ..
        } = *self.options;
        let shard = shard.map(|shard| shard.to_string());
        let mut job = json!({ "rows": (self.describe)()?, "options": self.shared.describe(), "only": name_of(only), "shard": shard });
        if !self.options.by.is_empty() {
            job["by"] = self.options.by.iter().map(|key| key.text.clone()).collect();
        }
        let existing = if resume {
            Existing::Resume(resumption)
        } else if force {
            Existing::Replace
        } else {
            Existing::Refuse
        };
        let output = Output::open(path, job, existing)?;
        if output.is_resumable() {
            let change = if force {
                "with --resume in place of --force"
            } else {
                "with --resume"
            };
            super::interrupt::advise(format!(
                "interrupted; the same command {change} continues {}",
                path.display()
            ));
        }
        Ok(output)
    }

    /// Answers the rows that `produce` offers on its own thread.
    pub fn run(
        self,
        produce: impl FnOnce(&RowQueue) + Send + 'static,
        mut plot: Option<&mut Plot>,
    ) -> Result<Status> {
        let Self {
            shared,
            options,
            source,
            extent,
            ..
        } = self;
        let mut style = shared.style(Layout::Row {
            labelled: matches!(source, Source::Files | Source::Family(_)),
        })?;
        let parameters = if let Source::Family(names) = source {
            names
        } else {
            &[]
        };
        let names: Vec<&str> = if parameters.is_empty() {
            vec!["a", "b"]
        } else {
            parameters.iter().map(String::as_str).collect()
        };
        options
            .by
            .iter()
            .try_for_each(|key| key.check(&names))
            .context("--by")?;
        style.parameters = parameters;
        options.check_output(style.format)?;
        let mut settings = shared.settings()?;
        settings.forms_are_maximal = source == Source::Fields;
        // A picture needs every verdict, and a pipe may now hold other rows, so both start over.
        let from_start = plot.is_some() || extent.is_none();
        let resumption = Resumption {
            from_start,
            time_limit: shared.time_limit,
            style,
            order: shared.order(),
        };
        let output = options
            .output
            .as_ref()
            .map(|path| self.open(path, resumption))
            .transpose()?;
        style.edition = output.as_ref().map_or(style.edition, Output::edition);
        let style = Some(style).filter(|_| !options.summary || output.is_some());
        if style.is_none() {
            settings.search.goal = crate::search::Goal::VerdictOnly;
        }

        let checkpoint = output
            .as_ref()
            .map(Output::checkpoint)
            .cloned()
            .unwrap_or_default();
        let retried = output.iter().flat_map(Output::retried).copied().collect();
        let (mut sink, meter) = (
            Sink {
                output,
                printed: Tally::default(),
            },
            Meter::new(),
        );
        let mut header = Piece::default();
        style
            .iter()
            .filter(|_| checkpoint.bytes == 0)
            .try_for_each(|style| style.write_header(&mut header.bytes))?;
        sink.write(header, &meter)?;

        let answerer = Answerer {
            settings,
            style,
            order: shared.order(),
            time_limit: shared.time_limit,
            expect: shared.expect.map(VerdictName::verdict),
            only: options.only.map(VerdictName::verdict),
            is_scan: source != Source::Files,
            parameters,
            keys: options.by.clone(),
            for_plot: plot.is_some(),
        };
        let (shard, mut rows) = (
            options
                .shard
                .filter(|_| source != Source::Fields)
                .unwrap_or_default(),
            checkpoint.rows,
        );
        let fill =
            move |sender| RowQueue::new(sender, shard, checkpoint.rows, retried).fill(produce);
        let (mut offered, mut messages) = (rows, Messages::default());
        for mut piece in pool::start(shared.threads.count(), fill, answerer)? {
            (rows, offered) = (rows + piece.rows, piece.offered);
            if !piece.notes.is_empty() {
                meter.aside(|| {
                    piece
                        .notes
                        .drain(..)
                        .for_each(|message| messages.show(message))
                });
            }
            plot.iter_mut().for_each(|plot| {
                piece
                    .marks
                    .iter()
                    .for_each(|&(index, kind)| plot.add(index, kind))
            });
            let total = extent
                .map(|extent| (rows as f64 * extent as f64 / piece.advanced.max(1) as f64) as u64);
            match sink.write(piece, &meter) {
                // When the reader of the rows has gone, only a picture is worth going on for.
                Err(error) if is_closed_pipe(&error) && plot.is_none() => {
                    return Ok(status(sink.tally()));
                }
                Err(error) if is_closed_pipe(&error) => {}
                written => written?,
            }
            meter.show(Progress {
                stage: "rows",
                done: rows,
                total,
            });
        }
        drop(meter);
        messages.finish();
        let tally = sink.tally().clone();
        let footer = style.map_or(&[][..], |style| style.footer());
        sink.output
            .map_or_else(|| super::print(footer), |output| output.finish(footer))?;

        if options.summary {
            unless_closed(tally.write(shared.format(), &mut io::stdout().lock()))?;
        } else if tally.reducible > 0 && source != Source::Pairs {
            let ending = if tally.reducible == 1 { "" } else { "s" };
            note(format!(
                "skipped {} reducible member{ending}",
                tally.reducible
            ));
        } else if tally.reducible + tally.valuation > 0 {
            note(format!(
                "skipped {} reducible pairs, and {} that fail the valuation condition",
                tally.reducible, tally.valuation
            ));
        }
        if tally.checked + tally.mismatches > 0 {
            let checked = tally.checked.max(tally.mismatches);
            note(format!(
                "expectations checked: {checked}; not as expected: {}",
                tally.mismatches
            ));
        }
        if offered == 0 {
            ensure!(
                shared.expect.is_none(),
                "the input holds no rows, so nothing was checked"
            );
            note("the input holds no rows");
        }
        let status = status(&tally);
        ensure!(
            shared.expect.is_none() || status != Status::Answered || tally.answered() > 0,
            "no row was answered, so nothing was checked"
        );
        Ok(status)
    }
}

/// Where the rows go: to a file, or else to standard output.
struct Sink {
    output: Option<Output>,
    /// The counts of the rows that went to standard output. A file keeps its own.
    printed: Tally,
}

impl Sink {
    fn write(&mut self, piece: Piece, meter: &Meter) -> Result<()> {
        if let Some(output) = &mut self.output {
            return output.write(piece);
        }
        self.printed.add(&piece.tally);
        let print = || {
            io::stdout()
                .write_all(&piece.bytes)
                .and_then(|()| io::stdout().flush())
        };
        let covers_the_bar =
            !piece.bytes.is_empty() && meter.is_shown() && io::stdout().is_terminal();
        Ok(if covers_the_bar {
            meter.aside(print)
        } else {
            print()
        }?)
    }

    fn tally(&self) -> &Tally {
        self.output
            .as_ref()
            .map_or(&self.printed, |output| &output.checkpoint().tally)
    }
}

fn status(tally: &Tally) -> Status {
    let counts = [
        (tally.mismatches, Status::Mismatch),
        (tally.invalid, Status::Invalid),
        (tally.undecided(), Status::Undecided),
    ];
    counts
        .into_iter()
        .find_map(|(count, status)| (count > 0).then_some(status))
        .unwrap_or(Status::Answered)
}

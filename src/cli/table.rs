//! What `batch`, `scan` and `fields` share: rows go in at one end, and come out answered and in
//! order.

use super::sink::Sink;
use crate::batch::answer::Answerer;
use crate::batch::output::{Existing, Output, Resumption};
use crate::batch::pool::{self, Pieces};
use crate::batch::queue::{RowQueue, Shard};
use crate::freeness::Settings;

use super::options::{Shared, VerdictName, name_of};

use super::{Status, is_closed_pipe, note, unless_closed};
use crate::batch::grouping::Key;
use crate::batch::identity::Identity;

use crate::report::Format;
use crate::report::plot::Plot;
use crate::report::summary::Tally;
use crate::report::{Layout, Source, Writer};
use crate::search::Goal;

use anyhow::{Context, Result, ensure};

use serde_json::{Value, json};
use std::io;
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

    /// The writer of the rows, unless the options conflict.
    fn writer(&self) -> Result<Writer> {
        let style = self.shared.style(Layout::Table(self.source))?;
        let names: Vec<&str> = match self.source.parameters() {
            [] => vec!["a", "b"],
            names => names.iter().map(String::as_str).collect(),
        };
        for key in &self.options.by {
            key.check(&names).context("--by")?;
        }
        self.options.check_output(style.format)?;
        Ok(Writer {
            only: self.options.only.map(VerdictName::verdict),
            ..Writer::new(style)
        })
    }

    /// What answers the rows. Without a writer they are only counted.
    fn answerer(
        &self,
        mut settings: Settings,
        writer: Option<Writer>,
        plot: Option<&Plot>,
    ) -> Answerer {
        settings.forms_are_maximal = self.source == Source::Fields;
        settings.names_every_obstruction = self.options.by.iter().any(Key::is_obstruction);
        if writer.is_none() {
            settings.search.goal = Goal::VerdictOnly;
        }
        Answerer {
            settings,
            writer,
            source: self.source,
            order: self.shared.order(),
            time_limit: self.shared.time_limit,
            expect: self.shared.expect.map(VerdictName::verdict),
            keys: self.options.by.clone(),
            for_plot: plot.is_some(),
        }
    }

    /// Starts the threads, after the rows that the output already holds.
    fn start(
        &self,
        produce: impl FnOnce(&RowQueue) + Send + 'static,
        answerer: Answerer,
        sink: &Sink,
    ) -> Result<Pieces> {
        // The list of fields offers only the rows of its shard.
        let shard = self
            .options
            .shard
            .filter(|_| self.source != Source::Fields)
            .unwrap_or_default();
        let done = sink.rows;
        let retried = sink
            .output
            .iter()
            .flat_map(Output::retried)
            .copied()
            .collect();
        let fill = move |sender| RowQueue::new(sender, shard, done, retried).fill(produce);
        pool::start(self.shared.threads.count(), fill, answerer)
    }

    /// Answers the rows that `produce` offers on its own thread.
    pub fn run(
        self,
        produce: impl FnOnce(&RowQueue) + Send + 'static,
        mut plot: Option<&mut Plot>,
    ) -> Result<Status> {
        let writer = self.writer()?;
        let settings = self.shared.settings()?;
        let resumption = Resumption {
            // A picture needs every verdict, and a pipe may now hold other rows, so both start over.
            from_start: plot.is_some() || self.extent.is_none(),
            time_limit: self.shared.time_limit,
            writer,
            order: self.shared.order(),
        };
        let output = self
            .options
            .output
            .as_ref()
            .map(|path| self.open(path, resumption))
            .transpose()?;
        let writer = match &output {
            Some(output) => Some(output.continuing(writer)),
            None => (!self.options.summary).then_some(writer),
        };
        let mut sink = Sink::new(output, writer, self.extent)?;
        let answerer = self.answerer(settings, writer, plot.as_deref());
        for piece in self.start(produce, answerer, &sink)? {
            if let Some(plot) = &mut plot {
                piece
                    .marks
                    .iter()
                    .for_each(|&(index, kind)| plot.add(index, kind));
            }
            match sink.take(piece) {
                // When the reader of the rows has gone, only a picture is worth going on for.
                Err(error) if is_closed_pipe(&error) && plot.is_none() => {
                    return Ok(status(sink.tally()));
                }
                Err(error) if is_closed_pipe(&error) => {}
                written => written?,
            }
        }
        let offered = sink.offered;
        self.conclude(&sink.finish()?, offered)
    }

    /// Prints the summary or says what was skipped, and tells how the job ended.
    fn conclude(&self, tally: &Tally, offered: u64) -> Result<Status> {
        if self.options.summary {
            unless_closed(tally.write(self.shared.format(), &mut io::stdout().lock()))?;
        } else if tally.reducible > 0 && self.source != Source::Pairs {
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
        let is_expecting = self.shared.expect.is_some();
        if offered == 0 {
            ensure!(
                !is_expecting,
                "the input holds no rows, so nothing was checked"
            );
            note("the input holds no rows");
        }
        let status = status(tally);
        ensure!(
            !is_expecting || status != Status::Answered || tally.answered() > 0,
            "no row was answered, so nothing was checked"
        );
        Ok(status)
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

//! Where the answered rows of a table go: to a file or to standard output, with their messages and
//! their progress.

use super::progress::Meter;
use crate::batch::answer::Piece;
use crate::batch::messages::Messages;
use crate::batch::output::Output;
use crate::batch::queue::Halt;
use crate::monitor::Progress;
use crate::report::Writer;
use crate::report::summary::Tally;
use anyhow::Result;
use std::io::{self, IsTerminal, Write};

/// The far end of a job.
pub struct Sink {
    pub output: Option<Output>,
    /// The rows that are done, those of an earlier run too, and those that were offered.
    pub rows: u64,
    pub offered: u64,
    /// The counts of the rows that went to standard output. A file keeps its own.
    printed: Tally,
    footer: &'static [u8],
    /// How far the producer advances in all, if that is known.
    extent: Option<u64>,
    messages: Messages,
    meter: Meter,
}

impl Sink {
    /// Writes the header, unless the output has it.
    pub fn new(
        output: Option<Output>,
        writer: Option<Writer>,
        extent: Option<u64>,
    ) -> Result<Self> {
        let checkpoint = output.as_ref().map(Output::checkpoint);
        let rows = checkpoint.map_or(0, |checkpoint| checkpoint.rows);
        let mut header = Piece::default();
        if let Some(writer) =
            writer.filter(|_| checkpoint.is_none_or(|checkpoint| checkpoint.bytes == 0))
        {
            writer.write_header(&mut header.bytes)?;
        }
        let mut sink = Self {
            output,
            rows,
            offered: rows,
            printed: Tally::default(),
            footer: writer.map_or(b"", |writer| writer.footer()),
            extent,
            messages: Messages::default(),
            meter: Meter::new(),
        };
        sink.write(header)?;
        Ok(sink)
    }

    /// Shows the messages of some rows, writes them, and moves the progress bar.
    pub fn take(&mut self, mut piece: Piece) -> Result<()> {
        self.rows += piece.rows;
        self.offered = piece.offered;
        if !piece.notes.is_empty() {
            self.meter.aside(|| {
                piece
                    .notes
                    .drain(..)
                    .for_each(|message| self.messages.show(message))
            });
        }
        let rows_per_step = self.rows as f64 / piece.advanced.max(1) as f64;
        let total = self
            .extent
            .map(|extent| (rows_per_step * extent as f64) as u64);
        let progress = match piece.halt {
            Some(Halt::Busy(progress)) => progress,
            _ => Progress {
                stage: "rows",
                done: self.rows,
                total,
            },
        };
        let written = self.write(piece);
        self.meter.show(progress);
        written
    }

    fn write(&mut self, piece: Piece) -> Result<()> {
        if let Some(output) = &mut self.output {
            return output.write(piece);
        }
        self.printed.add(&piece.tally);
        let print = || {
            io::stdout().write_all(&piece.bytes)?;
            io::stdout().flush()
        };
        let covers_the_bar =
            !piece.bytes.is_empty() && self.meter.is_shown() && io::stdout().is_terminal();
        let printed = if covers_the_bar {
            self.meter.aside(print)
        } else {
            print()
        };
        Ok(printed?)
    }

    /// The counts so far.
    pub fn tally(&self) -> &Tally {
        self.output
            .as_ref()
            .map_or(&self.printed, |output| &output.checkpoint().tally)
    }

    /// Writes the footer, and returns the counts.
    pub fn finish(self) -> Result<Tally> {
        let tally = self.tally().clone();
        drop(self.meter);
        self.messages.finish();
        match self.output {
            Some(output) => output.finish(self.footer)?,
            None => super::print(self.footer)?,
        }
        Ok(tally)
    }
}

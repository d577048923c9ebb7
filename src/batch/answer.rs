//! Answers a chunk of rows, and writes them to memory.

use super::backstop;
use super::checkpoint::TimedOut;
use super::expectation;
use super::grouping::{Counted, Key};
use super::messages::Message;
use super::queue::{Chunk, Task, discriminant_bits};
use crate::error::Error;
use crate::freeness::OrderKind;
use crate::freeness::Settings;
use crate::freeness::Verdict;
use crate::freeness::question::{Analysis, Question};
use crate::input::expression::Binding;
use crate::monitor::Monitor;
use crate::report::summary::Tally;
use crate::report::{Context, NOTHING_SELECTED, Style, about, location, plot, printable};
use crate::report::{UNSETTLED, mismatch};
use crate::search::Goal;
use std::sync::Arc;
use std::time::Duration;

/// All that a worker needs to know of its job.
pub struct Answerer {
    pub settings: Settings,
    /// `None` if the rows are only counted.
    pub style: Option<Style>,
    pub order: OrderKind,
    pub time_limit: Option<Duration>,
    pub expect: Option<Verdict>,
    pub only: Option<Verdict>,
    pub is_scan: bool,
    pub for_plot: bool,
    /// The names of a family's parameters.
    pub parameters: &'static [String],
    /// What the summary groups by.
    pub keys: Vec<Key>,
}

/// What a chunk adds to the output.
#[derive(Default)]
pub struct Piece {
    pub bytes: Vec<u8>,
    /// Lines for standard error.
    pub notes: Vec<Message>,
    pub tally: Tally,
    /// For the picture: each row's number and kind.
    pub marks: Vec<(u64, usize)>,
    pub timed_out: Vec<TimedOut>,
    pub rows: u64,
    pub offered: u64,
    pub advanced: u64,
}

impl Piece {
    /// Adds what some later rows gave.
    fn append(&mut self, mut later: Self) {
        let start = self.bytes.len() as u64;
        let moved = |row: TimedOut| TimedOut {
            bytes: start + row.bytes.start..start + row.bytes.end,
            ..row
        };
        self.timed_out
            .extend(later.timed_out.into_iter().map(moved));
        self.bytes.append(&mut later.bytes);
        self.notes.append(&mut later.notes);
        self.marks.append(&mut later.marks);
        self.tally.add(&later.tally);
    }

    /// About the bytes of memory that it takes.
    pub fn size(&self) -> usize {
        512 + self.bytes.capacity() + 16 * self.marks.capacity() + 256 * self.notes.len()
    }
}

impl Answerer {
    /// Answers the rows of a chunk in turn.
    pub fn answer(
        self: &Arc<Self>,
        Chunk {
            notes,
            tasks,
            offered,
            advanced,
        }: Chunk,
    ) -> Piece {
        let notes = notes.into_iter().map(Message::Notice).collect();
        let mut piece = Piece {
            notes,
            rows: tasks.len() as u64,
            offered,
            advanced,
            ..Piece::default()
        };
        for task in tasks {
            if self.may_overrun(&task) {
                piece.append(self.answer_within_limit(task));
            } else {
                self.add(task, &mut piece);
            }
        }
        piece
    }

    /// Whether a row may meet numbers so long that one operation on them passes the time limit.
    fn may_overrun(&self, task: &Task) -> bool {
        let long_generator = matches!(
            self.settings.search.goal,
            Goal::Evidence {
                max_digits: 100_001..
            }
        );
        self.time_limit.is_some()
            && discriminant_bits(&task.row) > if long_generator { 28 } else { 200 }
    }

    fn answer_within_limit(self: &Arc<Self>, task: Task) -> Piece {
        let (answerer, copy) = (Arc::clone(self), task.clone());
        let work = move || {
            let mut piece = Piece::default();
            answerer.add(copy, &mut piece);
            piece
        };
        backstop::within(self.time_limit, work).unwrap_or_else(|overdue| {
            let mut piece = Piece::default();
            let analysis = Analysis::failed(&task.row.question, overdue);
            self.record(task, &analysis, &mut piece);
            piece
        })
    }

    fn add(&self, task: Task, piece: &mut Piece) {
        let analysis = Analysis::of(
            &task.row.question,
            &self.settings,
            &Monitor::new(self.time_limit, None),
        );
        self.record(task, &analysis, piece);
    }

    /// Counts and writes a row, and lists it if it timed out.
    fn record(&self, task: Task, analysis: &Analysis, piece: &mut Piece) {
        let timed_out = analysis
            .verdicts()
            .any(|(_, verdict)| verdict.is_err_and(Error::is_time_limit));
        let Some(limit) = self.time_limit.filter(|_| timed_out) else {
            return self.write(task, analysis, piece);
        };
        let (row, mut alone) = (task.in_shard, Piece::default());
        self.write(task, analysis, &mut alone);
        let (bytes, tally) = (0..alone.bytes.len() as u64, alone.tally.clone());
        alone.timed_out.push(TimedOut {
            row,
            bytes,
            seconds: limit.as_secs_f64(),
            tally,
        });
        piece.append(alone);
    }

    fn write(
        &self,
        Task {
            index, file, row, ..
        }: Task,
        analysis: &Analysis,
        piece: &mut Piece,
    ) {
        if self.for_plot {
            piece
                .marks
                .extend(plot::kinds(analysis).into_iter().map(|kind| (index, kind)));
        }
        match analysis.verdicts().next().filter(|_| self.is_scan) {
            Some((_, Err(Error::Reducible(_)))) => return piece.tally.reducible += 1,
            Some((_, Err(Error::Valuation(_)))) => return piece.tally.valuation += 1,
            _ => {}
        }
        piece.tally.count(analysis);
        let bindings = || {
            self.parameters
                .iter()
                .zip(&row.parameters)
                .map(|(name, value)| Binding { name, value })
        };
        if let Some(question) = row.question.as_ref().ok().filter(|_| !self.keys.is_empty()) {
            let monitor = &Monitor::new(self.time_limit, None);
            Counted {
                question,
                analysis,
                parameters: bindings().collect(),
                settings: &self.settings,
                monitor,
            }
            .count(&self.keys, &mut piece.tally);
        }

        let question = row.question.as_ref().ok();
        let context = Context {
            question,
            order: question.map_or(self.order, Question::order),
            label: row.label.as_deref(),
            place: file.as_deref().map(|file| (file, row.line)),
            only: self.only,
            parameters: &row.parameters,
        };
        let mut note = |kind: fn(String) -> Message, message: &str| {
            let label = context
                .label
                .map(|label| format!("{:.60}: ", printable(label)))
                .unwrap_or_default();
            let label = bindings().fold(label, |text, Binding { name, value }| {
                format!("{text}{name} = {value}: ")
            });
            let polynomial = question
                .map(|question| format!("{question:.100}: "))
                .unwrap_or_default();
            piece.notes.push(kind(format!(
                "{}{label}{polynomial}{message}",
                location(context.place)
            )));
        };
        if analysis.is_unsettled() {
            note(Message::Fault, UNSETTLED);
        }
        if let Some(warning) = &row.warning {
            note(Message::Fault, &format!("warning: {warning}"));
        }
        let (expected, mut selected) = ([row.expected.verdict, self.expect], 0);
        for (structure, verdict) in analysis.verdicts() {
            selected += 1;
            match verdict {
                Err(error) => note(
                    Message::Fault,
                    &(about(structure) + &crate::report::error::line(error)),
                ),
                Ok(free) => {
                    piece.tally.checked += u64::from(expected != [None; 2]);
                    if expected.contains(&Some(free.opposite())) {
                        note(Message::Notice, &(about(structure) + &mismatch(free)));
                        piece.tally.mismatches += 1;
                    }
                }
            }
        }
        // A row's own verdict may be about a structure that the options leave out.
        let is_filtered =
            self.settings.selection.number.is_some() || self.settings.selection.group.is_some();
        let is_about_a_structure =
            row.expected.verdict.is_some() || row.expected.structure.is_some();
        if selected == 0 && (self.expect.is_some() || is_about_a_structure && !is_filtered) {
            note(Message::Notice, NOTHING_SELECTED);
            piece.tally.checked += 1;
            piece.tally.mismatches += 1;
        } else if let Some(difference) = expectation::difference(&row.expected, analysis) {
            note(Message::Notice, &difference);
            piece.tally.mismatches += 1;
        }
        if let Some(style) = &self.style {
            style
                .write(context, analysis, &mut piece.bytes)
                .expect("writing to memory does not fail");
        }
    }
}

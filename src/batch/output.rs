//! An output file that can be resumed.
//!
//! Resuming skips the rows up to the checkpoint if the output still has the checkpoint's checksum,
//! and else starts over. Rows that are answered again are compared with the bytes that are there,
//! so a file from another job is refused untouched, even without its checkpoint. Rows that reached
//! a shorter time limit are answered again and replaced.

use super::answer::Piece;
use super::checkpoint::{Checkpoint, State, TimedOut, difference, hidden_name, is_longer};
use super::draft::{Draft, SavedRows, is_same_answer};
use crate::freeness::OrderKind;

use crate::batch::identity::is_standard_output;
use crate::report::Writer;
use anyhow::{Context, Result, bail, ensure};
use crc32fast::Hasher;
use serde_json::Value;
use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const BETWEEN_CHECKPOINTS: Duration = Duration::from_millis(500);
/// Replacing rows copies the whole file, so new answers are gathered for this long.
const BETWEEN_REPLACEMENTS: Duration = Duration::from_secs(30);

/// What to do if the file holds something.
#[derive(Clone, Copy)]
pub enum Existing {
    Refuse,
    Replace,
    Resume(Resumption),
}

/// What a resumed run needs to know of itself.
#[derive(Clone, Copy)]
pub struct Resumption {
    /// Whether every row must be answered again, whatever the checkpoint says.
    pub from_start: bool,
    pub time_limit: Option<Duration>,
    pub writer: Writer,
    pub order: OrderKind,
}

/// Where the next rows go.
enum Mode {
    Append,
    /// They are compared with the `unchecked` bytes that the file still holds. If a checkpoint has
    /// `vouched` for the file, a differing rest is ours to replace.
    Compare {
        unchecked: u64,
        vouched: bool,
    },
    /// They go to a draft, until it holds all the answers of the old file. `wanted` is the next.
    Rewrite {
        draft: Draft,
        old: SavedRows,
        wanted: Option<Vec<u8>>,
    },
}

/// The file that `--output` names.
pub struct Output {
    path: PathBuf,
    file: File,
    /// `None` for a device, a pipe, or standard output.
    state_path: Option<PathBuf>,
    state: State,
    mode: Mode,
    saved: Option<Instant>,
    /// The rows before the checkpoint that this run answers again, and the answers not yet put in.
    retried: Vec<u64>,
    replacements: Vec<Piece>,
}

/// An error in writing a named file. It is never taken for a closed standard output.
pub fn cannot_write(what: impl std::fmt::Display, error: &io::Error) -> anyhow::Error {
    anyhow::anyhow!("cannot write {what}: {error}")
}

/// The CRC-32 of all that `source` holds.
pub fn checksum(source: impl Read) -> Result<u32> {
    let (mut source, mut hasher) = (BufReader::with_capacity(1 << 16, source), Hasher::new());
    while let block @ [_, ..] = source.fill_buf()? {
        hasher.update(block);
        let length = block.len();
        source.consume(length);
    }
    Ok(hasher.finalize())
}

impl Output {
    /// Opens the output of the job that `job` describes.
    pub fn open(path: &Path, job: Value, existing: Existing) -> Result<Self> {
        let (name, regular) = (path.display(), !path.exists() || path.is_file());
        let file = File::options()
            .read(regular)
            .write(true)
            .create(true)
            .truncate(false)
            .open(path);
        let file = file.with_context(|| format!("cannot write {name}"))?;
        // Some network file systems have no locks, and then there is no guard.
        let locked = regular && matches!(file.try_lock(), Err(TryLockError::WouldBlock));
        ensure!(!locked, "another run is writing {name}");
        let real_path = path
            .canonicalize()
            .ok()
            .filter(|_| regular && !is_standard_output(&file));
        let length = if regular { file.metadata()?.len() } else { 0 };
        let mut output = Self {
            path: path.into(),
            file,
            state_path: real_path.as_deref().map(hidden_name),
            state: State::new(job),
            mode: Mode::Append,
            saved: None,
            retried: Vec::new(),
            replacements: Vec::new(),
        };
        match existing {
            _ if length == 0 => {}
            Existing::Refuse => {
                bail!("{name} exists; --resume continues it, and --force replaces it")
            }
            Existing::Replace => output.cut()?,
            Existing::Resume(resumption) => output.resume(length, resumption)?,
        }
        Ok(output)
    }

    fn resume(&mut self, length: u64, run: Resumption) -> Result<()> {
        let saved = self
            .load_state(run)?
            .filter(|checkpoint| !run.from_start && checkpoint.bytes <= length);
        let mut checkpoint = Checkpoint::default();
        self.file.rewind()?;
        if let Some(saved) = saved
            && checksum((&self.file).take(saved.bytes))? == saved.checksum
        {
            checkpoint = saved;
        }
        let vouched = checkpoint.rows > 0 && checkpoint.bytes > 0;
        // Rows that timed out and are not listed can only be found in the text.
        if !vouched || checkpoint.timed_out.is_none() && checkpoint.tally.undecided() > 0 {
            let terminator = self.continuing(run.writer).row_terminator();
            let rows = || SavedRows::new(&self.file, terminator);
            if rows()?
                .shortest_limit()?
                .is_some_and(|seconds| !vouched || is_longer(run.time_limit, seconds))
            {
                let (draft, mut old) = (
                    Draft::new(&self.path).map_err(|error| self.failed(error))?,
                    rows()?,
                );
                self.mode = Mode::Rewrite {
                    draft,
                    wanted: old.next_answer()?,
                    old,
                };
                return Ok(());
            }
        } else {
            checkpoint.timed_out.get_or_insert_default();
        }
        let stale = checkpoint
            .timed_out
            .iter()
            .flatten()
            .filter(|row| is_longer(run.time_limit, row.seconds));
        self.retried = stale.map(|row| row.row).collect();
        if checkpoint.bytes < length {
            self.mode = Mode::Compare {
                unchecked: length - checkpoint.bytes,
                vouched,
            };
        }
        self.file.seek(SeekFrom::Start(checkpoint.bytes))?;
        self.state.checkpoint = checkpoint;
        Ok(())
    }

    /// The saved checkpoint, if there is one. This also learns the edition of the file.
    fn load_state(&mut self, run: Resumption) -> Result<Option<Checkpoint>> {
        // Beside a symbolic link, earlier releases kept the state under the link's name.
        let mut places = self
            .state_path
            .iter()
            .flat_map(|real| [real.clone(), hidden_name(&self.path)]);
        let Some(State {
            job,
            edition,
            checkpoint,
            ..
        }) = places.find_map(|path| State::load(&path))
        else {
            let mut head = Vec::new();
            (&self.file).take(1 << 16).read_to_end(&mut head)?;
            self.state.recognise(
                &String::from_utf8_lossy(&head),
                &run.writer.style,
                run.order,
            );
            return Ok(None);
        };
        if job != self.state.job {
            return Err(self.foreign(difference("the job", &job, &self.state.job)));
        }
        self.state.edition = edition;
        Ok(Some(checkpoint))
    }

    fn foreign(&self, why: impl std::fmt::Display) -> anyhow::Error {
        anyhow::anyhow!("{} is from a different job: {why}", self.path.display())
    }

    fn failed(&self, error: io::Error) -> anyhow::Error {
        match &self.state_path {
            Some(_) => cannot_write(
                format!(
                    "{}; what is there is kept for --resume",
                    self.path.display()
                ),
                &error,
            ),
            None if is_standard_output(&self.file) => error.into(),
            None => cannot_write(self.path.display(), &error),
        }
    }

    /// How far the file has come.
    pub fn checkpoint(&self) -> &Checkpoint {
        &self.state.checkpoint
    }

    /// The writer that continues the file in the layout in which it was begun.
    pub fn continuing(&self, writer: Writer) -> Writer {
        Writer {
            edition: self.state.edition,
            ..writer
        }
    }

    /// Whether an interrupted run can be continued.
    pub fn is_resumable(&self) -> bool {
        self.state_path.is_some()
    }

    /// The rows before the checkpoint that are to be answered again, ascending. Their answers come
    /// first, each in a piece of its own.
    pub fn retried(&self) -> &[u64] {
        &self.retried
    }

    /// Drops what follows the checkpoint.
    fn cut(&mut self) -> io::Result<()> {
        self.mode = Mode::Append;
        self.file.set_len(self.state.checkpoint.bytes)?;
        self.file
            .seek(SeekFrom::Start(self.state.checkpoint.bytes))
            .map(drop)
    }

    /// Puts the saved rows in the place of the first new ones that they may stand for.
    fn adopt_saved_rows(&mut self, piece: &mut Piece) -> io::Result<()> {
        let start = self.file.stream_position()?;
        let (mut reader, mut adopted, mut rest) =
            (BufReader::new(&self.file), Vec::new(), &piece.bytes[..]);
        for new in piece.bytes.split_inclusive(|&byte| byte == b'\n') {
            let mut saved = Vec::new();
            (&mut reader)
                .take(2 * new.len() as u64 + (1 << 16))
                .read_until(b'\n', &mut saved)?;
            if !saved.ends_with(b"\n") || !is_same_answer(&saved, new) {
                break;
            }
            adopted.extend(saved);
            rest = &rest[new.len()..];
        }
        let (old_length, new_length) = (
            (piece.bytes.len() - rest.len()) as u64,
            adopted.len() as u64,
        );
        for row in piece
            .timed_out
            .iter_mut()
            .filter(|row| row.bytes.start >= old_length)
        {
            row.bytes =
                row.bytes.start - old_length + new_length..row.bytes.end - old_length + new_length;
        }
        piece.bytes = [&adopted, rest].concat();
        self.file.seek(SeekFrom::Start(start)).map(drop)
    }

    /// Compares `bytes` with what the file holds, and returns the part that is still to be written.
    fn compare<'a>(&mut self, bytes: &'a [u8]) -> Result<&'a [u8]> {
        let Mode::Compare { unchecked, vouched } = self.mode else {
            return Ok(bytes);
        };
        let mut old = vec![0; unchecked.min(bytes.len() as u64) as usize];
        self.file.read_exact(&mut old)?;
        let Some(at) = old.iter().zip(bytes).position(|(old, new)| old != new) else {
            let unchecked = unchecked - old.len() as u64;
            self.mode = if unchecked > 0 {
                Mode::Compare { unchecked, vouched }
            } else {
                Mode::Append
            };
            return Ok(&bytes[old.len()..]);
        };
        // A crash can leave anything in a last, unfinished line.
        let torn = (self.state.checkpoint.rows > 0 || old[..at].contains(&b'\n'))
            && !old[at..].contains(&b'\n')
            && !BufReader::new(&self.file)
                .bytes()
                .any(|byte| byte.is_ok_and(|byte| byte == b'\n'));
        if !vouched && !torn {
            let offset = self.state.checkpoint.bytes + at as u64;
            return Err(self.foreign(format!(
                "it differs from this one's output at byte {offset}"
            )));
        }
        self.cut()?;
        Ok(bytes)
    }

    /// Adds `bytes` to the draft, and installs it once every old answer has come by.
    fn rewrite(&mut self, bytes: &[u8]) -> io::Result<()> {
        let Mode::Rewrite { draft, old, wanted } = &mut self.mode else {
            return Ok(());
        };
        draft.file.write_all(bytes)?;
        let mut rest = bytes;
        while let Some(row) = wanted.as_ref().filter(|_| !rest.is_empty()) {
            if let Some(after) = rest.strip_prefix(&row[..]) {
                (rest, *wanted) = (after, old.next_answer()?);
                continue;
            }
            let line = rest;
            if is_same_answer(row, &line[..rest.skip_until(b'\n')?]) {
                *wanted = old.next_answer()?;
            }
        }
        if wanted.is_none() {
            (self.file, self.mode) = (draft.install()?, Mode::Append);
        }
        Ok(())
    }

    /// Adds the next rows, or takes the new answer to a row that had timed out.
    pub fn write(&mut self, mut piece: Piece) -> Result<()> {
        if self.replacements.len() < self.retried.len() && piece.rows > 0 {
            self.replacements.push(piece);
            let waited = self.saved.get_or_insert_with(Instant::now).elapsed();
            if self.replacements.len() == self.retried.len() || waited >= BETWEEN_REPLACEMENTS {
                self.replace().map_err(|error| self.failed(error))?;
                self.save()?;
            }
            return Ok(());
        }
        if matches!(self.mode, Mode::Rewrite { .. }) {
            self.rewrite(&piece.bytes)
                .map_err(|error| self.failed(error))?;
        } else {
            if matches!(self.mode, Mode::Compare { vouched: false, .. }) {
                self.adopt_saved_rows(&mut piece)?;
            }
            let fresh = self.compare(&piece.bytes)?;
            if matches!(self.mode, Mode::Append) && self.saved.is_none() {
                self.save()?;
            }
            self.file
                .write_all(fresh)
                .map_err(|error| self.failed(error))?;
        }
        self.state
            .checkpoint
            .advance(&piece.bytes, piece.rows, &piece.tally, &piece.timed_out);
        if matches!(self.mode, Mode::Append)
            && self
                .saved
                .is_none_or(|at| at.elapsed() >= BETWEEN_CHECKPOINTS)
        {
            self.save()?;
        }
        Ok(())
    }

    /// Copies the file, with the gathered answers in place of their rows.
    fn replace(&mut self) -> io::Result<()> {
        let (mut draft, old) = (Draft::new(&self.path)?, self.state.checkpoint.clone());
        let mut new = Checkpoint {
            rows: old.rows,
            tally: old.tally.clone(),
            ..Checkpoint::default()
        };
        let mut answers = self
            .retried
            .drain(..self.replacements.len())
            .zip(self.replacements.drain(..))
            .peekable();
        let mut source = BufReader::new(&self.file);
        source.rewind()?;
        for row in old.timed_out.iter().flatten() {
            let before = row.bytes.start - source.stream_position()?;
            copy(source.by_ref().take(before), &mut draft.file, &mut new)?;
            let mut text = vec![0; (row.bytes.end - row.bytes.start) as usize];
            source.read_exact(&mut text)?;
            let piece = answers
                .next_if(|(number, _)| *number == row.row)
                .map_or_else(
                    || Piece {
                        timed_out: vec![TimedOut {
                            bytes: 0..text.len() as u64,
                            ..row.clone()
                        }],
                        bytes: text,
                        tally: row.tally.clone(),
                        ..Piece::default()
                    },
                    |(_, piece)| piece,
                );
            draft.file.write_all(&piece.bytes)?;
            new.tally.subtract(&row.tally);
            new.advance(&piece.bytes, 0, &piece.tally, &piece.timed_out);
        }
        let before = old.bytes - source.stream_position()?;
        copy(source.by_ref().take(before), &mut draft.file, &mut new)?;
        io::copy(&mut source, &mut draft.file)?;
        self.file = draft.install()?;
        self.file.seek(SeekFrom::Start(new.bytes))?;
        self.state.checkpoint = new;
        Ok(())
    }

    fn save(&mut self) -> Result<()> {
        self.saved = Some(Instant::now());
        let Some(path) = &self.state_path else {
            return Ok(());
        };
        let kept = || {
            format!(
                "{}; what is in {} is kept for --resume",
                path.display(),
                self.path.display()
            )
        };
        self.state
            .save(path)
            .map_err(|error| cannot_write(kept(), &error))
    }

    /// Ends the job, and fails if the file held more than it. The checkpoint stays before the
    /// footer, so that a later run finds that in place and does not add another.
    pub fn finish(mut self, footer: &[u8]) -> Result<()> {
        if matches!(self.mode, Mode::Rewrite { .. }) {
            self.rewrite(footer).map_err(|error| self.failed(error))?;
        } else {
            let fresh = self.compare(footer)?;
            self.file
                .write_all(fresh)
                .map_err(|error| self.failed(error))?;
        }
        match self.mode {
            Mode::Append => {}
            Mode::Compare { .. } => {
                return Err(self.foreign("it goes on past the end of this one's output"));
            }
            Mode::Rewrite { .. } => {
                return Err(self.foreign("it holds an answer that this run did not give"));
            }
        }
        if self.state_path.is_some() {
            self.file.sync_all().map_err(|error| self.failed(error))?;
        }
        self.save()
    }
}

/// Copies rows that stay as they are, and moves the checkpoint past their bytes.
fn copy(
    mut source: impl BufRead,
    target: &mut File,
    checkpoint: &mut Checkpoint,
) -> io::Result<()> {
    while let block @ [_, ..] = source.fill_buf()? {
        target.write_all(block)?;
        checkpoint.advance(block, 0, &Default::default(), &[]);
        let length = block.len();
        source.consume(length);
    }
    Ok(())
}

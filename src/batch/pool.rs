//! Threads that answer chunks in any order, and an iterator that yields them in the input's.
//!
//! While one chunk is slow, the others run ahead until their output fills a fixed allowance. The
//! threads are detached: if the output fails, the program ends without waiting for a slow row or
//! for a pipe.

use super::answer::{Answerer, Piece};
use super::queue::Chunk;
use anyhow::{Context, Result};
use std::collections::BTreeMap;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::Builder;

/// The most memory that answers take while they wait for their turn.
const ALLOWANCE: usize = 32 << 20;

struct Common {
    /// The chunks to come, and the number of the next.
    chunks: Mutex<(Receiver<Chunk>, u64)>,
    /// The size of the pieces that are answered and not yet taken.
    waiting: Mutex<usize>,
    taken: Condvar,
    answerer: Arc<Answerer>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Common {
    /// Chunks are handed out in order, so the one that is due never waits for the allowance.
    fn next_chunk(&self) -> Option<(u64, Chunk)> {
        drop(
            self.taken
                .wait_while(lock(&self.waiting), |waiting| *waiting > ALLOWANCE),
        );
        let (chunks, number) = &mut *lock(&self.chunks);
        let chunk = chunks.recv().ok()?;
        Some((std::mem::replace(number, *number + 1), chunk))
    }
}

/// The answered chunks, in the order of the input.
pub struct Pieces {
    common: Arc<Common>,
    answered: Receiver<(u64, Piece)>,
    early: BTreeMap<u64, Piece>,
    due: u64,
}

/// Starts one thread for `produce`, and `threads` more that answer its chunks.
pub fn start(
    threads: usize,
    produce: impl FnOnce(SyncSender<Chunk>) + Send + 'static,
    answerer: Answerer,
) -> Result<Pieces> {
    // Once glibc has seen a block this large freed, it stops handing the small tables of each row
    // back to the kernel, only to fault them in again for the next.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(1 << 21)));
    let (sender, chunks) = mpsc::sync_channel(2 * threads + 6);
    let (done, answered) = mpsc::channel();
    let common = Arc::new(Common {
        chunks: Mutex::new((chunks, 0)),
        waiting: Mutex::new(0),
        taken: Condvar::new(),
        answerer: Arc::new(answerer),
    });
    Builder::new()
        .spawn(move || produce(sender))
        .context("cannot start a thread")?;
    for _ in 0..threads {
        let common = Arc::clone(&common);
        let done = done.clone();
        let work = move || {
            while let Some((number, chunk)) = common.next_chunk() {
                let piece = common.answerer.answer(chunk);
                *lock(&common.waiting) += piece.size();
                if done.send((number, piece)).is_err() {
                    break;
                }
            }
        };
        Builder::new()
            .spawn(work)
            .context("cannot start a thread")?;
    }
    Ok(Pieces {
        common,
        answered,
        early: BTreeMap::new(),
        due: 0,
    })
}

impl Iterator for Pieces {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        while !self.early.contains_key(&self.due) {
            let (number, piece) = self.answered.recv().ok()?;
            self.early.insert(number, piece);
        }
        let piece = self.early.remove(&self.due)?;
        self.due += 1;
        *lock(&self.common.waiting) -= piece.size();
        self.common.taken.notify_all();
        Some(piece)
    }
}

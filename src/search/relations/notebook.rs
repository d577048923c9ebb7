//! One search's share of the journal: the relations that it has found, a line for each step.
//!
//! A resumed search reads the lines in place of taking the steps, and so goes the same way as one
//! that was never stopped. A line is only a hint: each relation in it is factored afresh.

use crate::monitor::{Journal, Monitor};

/// The lines of one topic. Without a journal it holds none and keeps none.
pub struct Notebook<'a> {
    journal: Option<(&'a dyn Journal, String)>,
    unread: std::vec::IntoIter<String>,
}

impl<'a> Notebook<'a> {
    /// Opens the topic, which names the ring that the relations are in, without spaces.
    pub fn open(monitor: &Monitor<'a>, topic: impl FnOnce() -> String) -> Self {
        let journal = monitor.journal().map(|journal| (journal, topic()));
        let lines = journal
            .as_ref()
            .map(|(journal, topic)| journal.recall(topic));
        Self {
            journal,
            unread: lines.unwrap_or_default().into_iter(),
        }
    }

    /// The next line from an earlier run.
    pub fn recall(&mut self) -> Option<String> {
        self.unread.next()
    }

    /// Adds a line.
    pub fn keep(&self, line: impl FnOnce() -> String) {
        if let Some((journal, topic)) = &self.journal {
            journal.keep(topic, &line());
        }
    }
}

/// Numbers with commas between them.
pub fn joined<N: ToString>(numbers: impl IntoIterator<Item = N>) -> String {
    let texts: Vec<String> = numbers.into_iter().map(|n| n.to_string()).collect();
    texts.join(",")
}

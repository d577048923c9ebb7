//! The searches. They may guess and use floating point, since all that they find is then proved.

pub mod action;
pub mod general;
mod number_field;
pub mod quadratic;
mod relations;
mod small;

#[cfg(test)]
pub mod form_tests;

use crate::error::Outcome;
use rayon::prelude::*;

/// Whether a search may use the pool of threads. Its result does not depend on that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Parallelism {
    #[default]
    OneThread,
    Pool,
}

impl Parallelism {
    /// How many pieces of work can run at once.
    pub fn threads(self) -> usize {
        match self {
            Self::OneThread => 1,
            Self::Pool => rayon::current_num_threads(),
        }
    }

    /// Does two pieces of work.
    pub fn join<A: Send, B: Send>(
        self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        match self {
            Self::OneThread => (first(), second()),
            Self::Pool => rayon::join(first, second),
        }
    }

    /// Does `work` on each item, and keeps their order.
    pub fn map<A: Sync, B: Send>(
        self,
        items: &[A],
        work: impl Fn(&A) -> Outcome<B> + Sync + Send,
    ) -> Outcome<Vec<B>> {
        match self {
            Self::OneThread => items.iter().map(work).collect(),
            Self::Pool => items.par_iter().map(work).collect(),
        }
    }
}

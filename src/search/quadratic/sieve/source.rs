//! The relations of one family after another: from the journal while it lasts, then by sieving.
//!
//! A line of the journal is the plan of the sieve, and then `t:p,q,…` for each relation of one
//! family. The plan fixes the sequence of families, so lines of the same plan count as families done.

use super::base::FactorBase;
use super::block;
use super::family::{Families, Family};
use super::smooth::{Relation, odd_primes, with_primes};
use crate::arith::decimal;
use crate::error::Outcome;
use crate::monitor::Monitor;
use crate::search::Parallelism;
use crate::search::relations::notebook::{Notebook, joined};
use std::collections::VecDeque;

/// A thread takes several families at once if the base is large, where the last batch wastes little.
const PRIMES_FOR_EACH_FAMILY: usize = 100;
const MOST_FAMILIES: usize = 8;
/// No relation that the sieve finds takes more characters.
const LONGEST_WORD: usize = 1000;

/// Where relations came from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Journal,
    Sieve,
}

/// The relations of one family.
pub struct Haul {
    pub origin: Origin,
    pub polynomials: u64,
    pub relations: Vec<Relation>,
}

/// The families that are still to come.
pub struct Source<'a> {
    base: &'a FactorBase,
    families: Families,
    parallel: Parallelism,
    notebook: Notebook<'a>,
    /// Families that were sieved ahead.
    sieved: VecDeque<Haul>,
}

impl<'a> Source<'a> {
    /// Starts at the first family.
    pub fn new(base: &'a FactorBase, parallel: Parallelism, monitor: &Monitor<'a>) -> Self {
        Self {
            base,
            families: Families::new(base),
            parallel,
            notebook: Notebook::open(monitor, || format!("D={}", base.d)),
            sieved: VecDeque::new(),
        }
    }

    /// The relations of the next family, if there is one.
    pub fn next(&mut self, monitor: &Monitor<'_>) -> Outcome<Option<Haul>> {
        if let Some(line) = self.notebook.recall() {
            return Ok(Some(self.read(&line)));
        }
        if self.sieved.is_empty() {
            let batch = match self.parallel {
                Parallelism::Pool => {
                    (self.base.len() / PRIMES_FOR_EACH_FAMILY).clamp(1, MOST_FAMILIES)
                        * self.parallel.threads()
                }
                Parallelism::OneThread => 1,
            };
            let families: Vec<Family> = (0..batch)
                .map_while(|_| self.families.next(self.base))
                .collect();
            let sieve = |family: &Family| {
                monitor.check()?;
                Ok(Haul {
                    origin: Origin::Sieve,
                    polynomials: family.count(),
                    relations: block::sieve(self.base, family),
                })
            };
            self.sieved = self.parallel.map(&families, sieve)?.into();
            for haul in &self.sieved {
                self.notebook.keep(|| self.write(&haul.relations));
            }
        }
        Ok(self.sieved.pop_front())
    }

    fn plan(&self) -> String {
        format!("{}x{}", self.base.len(), self.base.interval)
    }

    fn write(&self, relations: &[Relation]) -> String {
        let word = |relation: &Relation| {
            format!(
                " {}:{}",
                relation.element,
                joined(odd_primes(self.base, relation))
            )
        };
        relations
            .iter()
            .map(word)
            .fold(self.plan(), |line, word| line + &word)
    }

    /// The relations in a line that are true. Its family is not sieved again.
    fn read(&mut self, line: &str) -> Haul {
        let mut words = line.split(' ');
        let family = (words.next() == Some(&self.plan())).then(|| self.families.next(self.base));
        let relation = |word: &str| {
            let (t, primes) = word
                .split_once(':')
                .filter(|_| word.len() <= LONGEST_WORD)?;
            let primes = primes.split_terminator(',').map(|p| p.parse().ok());
            with_primes(
                self.base,
                &decimal::parse(t)?,
                &primes.collect::<Option<Vec<u32>>>()?,
            )
        };
        Haul {
            origin: Origin::Journal,
            polynomials: family.flatten().map_or(0, |family| family.count()),
            relations: words.filter_map(relation).collect(),
        }
    }
}

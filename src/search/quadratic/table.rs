//! The baby steps: a stretch of the principal cycle around O_D, in a hash table.
//!
//! An ideal and its mirror image share one entry, so walking to distance L covers −L to L. Entries
//! with one hash are chained, so that adding one takes no branch. Distances are only guesses.

use super::float_distance::{FloatDistance, Walker};
use crate::arith::int::Int;
use crate::error::Outcome;
use crate::monitor::Monitor;
use crate::quadratic::ideal::Ideal;
use crate::quadratic::order::RealOrder;

/// This caps the table at 80 MiB.
pub const MAX_ENTRIES: usize = 1 << 22;
const MAX_DISTANCE: i64 = 1 << 26;
/// The index that ends a chain.
const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Entry {
    key: u64,
    /// Twice the distance, and 1 more if the ideal that was met has a < c.
    place: u32,
    /// The entry before it in its chain.
    earlier: u32,
}

/// The baby steps so far.
pub struct Table<T> {
    entries: Vec<Entry>,
    /// For each hash, the last entry of its chain.
    heads: Vec<u32>,
    /// The first ideal that is not stored yet.
    pub edge: Walker<T>,
    /// Where the fundamental unit stands, once the steps have reached the middle of the cycle.
    pub period: Option<i64>,
}

#[inline]
fn key<T: Int>(ideal: &Ideal<T>) -> u64 {
    ideal.b.low_word().rotate_left(32) ^ (&ideal.a).min(&ideal.c).low_word()
}

/// Whether a key determines a reduced ideal up to its mirror image, so that a hit is a proof.
pub fn keys_are_exact<T: Int>(order: &RealOrder<T>) -> bool {
    order.root_bits <= 32
}

#[inline]
fn hash(heads: &[u32], key: u64) -> usize {
    (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - heads.len().trailing_zeros())) as usize
}

impl<T: Int> Table<T> {
    /// An empty table, whose first step starts at O_D.
    pub fn new(order: &RealOrder<T>) -> Self {
        Self {
            entries: Vec::new(),
            heads: Vec::new(),
            edge: Walker::unit(order),
            period: None,
        }
    }

    /// The number of ideals that are stored.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Walks on until `count` ideals are stored, or the cycle or the room for distances ends.
    pub fn grow(
        &mut self,
        order: &RealOrder<T>,
        count: usize,
        monitor: &Monitor<'_>,
    ) -> Outcome<()> {
        let count = count.min(MAX_ENTRIES);
        if self.period.is_some() || count <= self.len() {
            return Ok(());
        }
        self.entries.reserve_exact(count - self.len());
        while self.len() < count && self.period.is_none() && self.edge.float.distance < MAX_DISTANCE
        {
            if self.len() >= 1 << 15 {
                monitor.report("baby steps", self.len() as u64, Some(count as u64))?;
            }
            self.walk(order, (count - self.len()).min(1 << 15));
        }
        self.heads = vec![END; (4 * self.len()).next_power_of_two().min(MAX_ENTRIES)];
        for (index, entry) in (0..).zip(&mut self.entries) {
            let slot = hash(&self.heads, entry.key);
            entry.earlier = std::mem::replace(&mut self.heads[slot], index);
        }
        Ok(())
    }

    fn walk(&mut self, order: &RealOrder<T>, steps: usize) {
        let Walker {
            mut ideal,
            mut float,
        } = self.edge.clone();
        for _ in 0..steps {
            let distance = float.distance;
            self.entries.push(Entry {
                key: key(&ideal),
                place: (distance as u32) << 1 | u32::from(ideal.a < ideal.c),
                earlier: END,
            });
            let symmetric = ideal.a == ideal.c;
            let b = ideal.b.clone();
            ideal.forward(order, &mut float);
            // The conjugate of the ideal at p stands at log₂a − p.
            if symmetric || ideal.b == b {
                let conjugate_of = if symmetric { distance } else { float.distance };
                self.period =
                    Some(conjugate_of + float.distance + 1 - i64::from(ideal.a.bit_length()));
                break;
            }
        }
        self.edge = Walker { ideal, float };
    }

    /// Where the reduced `ideal` seems to stand in the principal cycle.
    #[inline]
    pub fn locate(&self, order: &RealOrder<T>, ideal: &Ideal<T>) -> Option<i64> {
        let key = key(ideal);
        let mut entry = self
            .entries
            .get(self.heads[hash(&self.heads, key)] as usize)?;
        while entry.key != key {
            entry = self.entries.get(entry.earlier as usize)?;
        }
        let mut float = FloatDistance::at((entry.place >> 1).into());
        if entry.place & 1 == u32::from(ideal.a < ideal.c) {
            return Some(float.distance);
        }
        let mut stored = ideal.clone();
        stored.mirror();
        stored.forward(order, &mut float);
        Some(i64::from(ideal.a.bit_length()) - 1 - float.distance)
    }
}

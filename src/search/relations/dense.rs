//! Dense elimination modulo a word-sized prime: finds a basis of the rows, and solves against it.
//!
//! For n columns that takes n³/3 products of words, and each solution n². Rows are worked on in
//! batches, so that the factors are read from memory once for many of them. Cohen, *A Course in
//! Computational Algebraic Number Theory*, on Gaussian elimination.

use crate::arith::primes::inverse_mod;
use crate::error::Outcome;
use crate::monitor::Monitor;
use crate::search::Parallelism;
use multiversion::multiversion;

/// The modulus is below 2 to this power.
pub const PRIME_BITS: u32 = 24;
/// This many products of residues are summed without reduction.
pub const MAX_WIDTH: usize = 1 << 15;
/// How many rows are added to a sum in one pass over it.
pub const GROUP: usize = 8;
/// A group of rows is taken this many columns at a time, which fit the first cache.
const STRETCH: usize = 512;
/// How many new rows one thread reduces together.
const BATCH: usize = 16;

/// A row of L.
struct Lower {
    /// The entries left of the diagonal.
    entries: Vec<u32>,
    /// The inverse of the one on it.
    inverse: u32,
}

/// The basis rows as L·U, with U unit upper triangular once its columns are in the order `columns`.
pub struct Echelon {
    pub p: u32,
    pub columns: Vec<usize>,
    /// Each row of U, right of the diagonal.
    upper: Vec<Vec<u32>>,
    lower: Vec<Lower>,
}

/// Adds to each of the `sums`, from the place `start` on, its own combination of the `rows`.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn add_group(sums: &mut [Vec<u64>], start: usize, times: &[[u32; GROUP]], rows: [&[u32]; GROUP]) {
    let length = rows[0].len();
    for from in (0..length).step_by(STRETCH) {
        let count = STRETCH.min(length - from);
        let rows = rows.map(|row| &row[from..][..count]);
        for (sums, &times) in sums.iter_mut().zip(times) {
            let sums = &mut sums[start + from..][..count];
            for j in 0..count {
                sums[j] = (0..GROUP).fold(sums[j], |sum, k| {
                    sum.wrapping_add(u64::from(times[k]) * u64::from(rows[k][j]))
                });
            }
        }
    }
}

fn add_multiple(sums: &mut [u64], times: u32, row: &[u32]) {
    for (sum, &entry) in sums.iter_mut().zip(row) {
        *sum = sum.wrapping_add(u64::from(times) * u64::from(entry));
    }
}

impl Echelon {
    /// No rows yet, of `width` entries modulo `p`.
    pub fn new(width: usize, p: u32) -> Self {
        Self {
            p,
            columns: (0..width).collect(),
            upper: Vec::new(),
            lower: Vec::new(),
        }
    }

    /// The number of basis rows.
    pub fn rank(&self) -> usize {
        self.upper.len()
    }

    /// A row modulo p, in the first `count` of `columns`.
    fn residues<E: Copy + Into<i64>>(&self, row: &[E], count: usize) -> Vec<u64> {
        let residue = |&j: &usize| row[j].into().rem_euclid(self.p.into()) as u64;
        self.columns[..count].iter().map(residue).collect()
    }

    /// Clears the entries from `first` up to the rank with the rows of U. Each cleared entry then
    /// says how often its row was taken away.
    fn reduce(&self, batch: &mut [Vec<u64>], first: usize) {
        let p = self.p;
        let width = batch.first().map_or(0, Vec::len);
        let mut times = vec![[0; GROUP]; batch.len()];
        for start in (first..self.rank()).step_by(GROUP) {
            let end = self.rank().min(start + GROUP);
            for (sums, times) in batch.iter_mut().zip(&mut times) {
                *times = [0; GROUP];
                for i in start..end {
                    sums[i] %= u64::from(p);
                    times[i - start] = p - sums[i] as u32;
                    add_multiple(&mut sums[i + 1..end], times[i - start], &self.upper[i]);
                }
            }
            let rows = std::array::from_fn(|k| {
                let i = (start + k).min(end - 1);
                &self.upper[i][end - i - 1..width - i - 1]
            });
            add_group(batch, end, &times, rows);
        }
    }

    /// The first place past the rank at which a reduced row is not 0.
    fn pivot(&self, sums: &[u64]) -> Option<usize> {
        (self.rank()..sums.len()).find(|&j| !sums[j].is_multiple_of(self.p.into()))
    }

    /// Whether `row` is a combination of the basis rows.
    pub fn spans(&self, row: &[i32]) -> bool {
        let mut batch = [self.residues(row, row.len())];
        self.reduce(&mut batch, 0);
        self.pivot(&batch[0]).is_none()
    }

    /// Adds to the basis each row that is independent of it by then, and says which were.
    pub fn extend(
        &mut self,
        rows: &[&[i32]],
        parallel: Parallelism,
        monitor: &Monitor<'_>,
    ) -> Outcome<Vec<bool>> {
        let mut taken = Vec::with_capacity(rows.len());
        for round in rows.chunks(BATCH * parallel.threads().min(8)) {
            monitor.report(
                "dense elimination",
                self.effort(taken.len()),
                Some(self.effort(rows.len())),
            )?;
            let known = self.rank();
            let reduced = parallel.map(&round.chunks(BATCH).collect::<Vec<_>>(), |rows| {
                let mut batch: Vec<Vec<u64>> = rows
                    .iter()
                    .map(|row| self.residues(row, row.len()))
                    .collect();
                self.reduce(&mut batch, 0);
                Ok(batch)
            })?;
            let mut pending: Vec<Vec<u64>> = reduced.into_iter().flatten().collect();
            for i in 0..pending.len() {
                self.reduce(&mut pending[i..=i], known);
                let pivot = self.pivot(&pending[i]);
                if let Some(pivot) = pivot {
                    self.exchange(pivot, &mut pending[i..]);
                    self.push(&pending[i]);
                }
                taken.push(pivot.is_some());
            }
        }
        Ok(taken)
    }

    /// The millions of products that the first rows take.
    fn effort(&self, rows: usize) -> u64 {
        let width = self.columns.len() as u64;
        let rows = rows.min(self.columns.len()) as u64;
        rows * rows * (3 * width - rows) / 6_000_000
    }

    /// Brings the column at the place `pivot` to the diagonal.
    fn exchange(&mut self, pivot: usize, pending: &mut [Vec<u64>]) {
        let rank = self.rank();
        if pivot == rank {
            return;
        }
        self.columns.swap(rank, pivot);
        for sums in pending {
            sums.swap(rank, pivot);
        }
        for (i, row) in self.upper.iter_mut().enumerate() {
            row.swap(rank - i - 1, pivot - i - 1);
        }
    }

    /// Takes a reduced row, whose pivot is on the diagonal.
    fn push(&mut self, sums: &[u64]) {
        let p = u64::from(self.p);
        let rank = self.rank();
        let inverse = inverse_mod((sums[rank] % p) as u32, self.p);
        let scaled = |sum: &u64| (sum % p * u64::from(inverse) % p) as u32;
        self.upper
            .push(sums[rank + 1..].iter().map(scaled).collect());
        self.lower.push(Lower {
            entries: sums[..rank].iter().map(|&times| times as u32).collect(),
            inverse,
        });
    }

    /// For each wanted row, the combination of the basis rows that agrees with it in their pivots.
    pub fn solve(&self, wanted: &[Vec<i64>]) -> Vec<Vec<u32>> {
        let p = u64::from(self.p);
        let rank = self.rank();
        let mut batch: Vec<Vec<u64>> = wanted.iter().map(|row| self.residues(row, rank)).collect();
        self.reduce(&mut batch, 0);
        let mut times = vec![[0; GROUP]; batch.len()];
        for start in (0..rank).step_by(GROUP).rev() {
            let end = rank.min(start + GROUP);
            for (sums, times) in batch.iter_mut().zip(&mut times) {
                *times = [0; GROUP];
                for i in (start..end).rev() {
                    let Lower { entries, inverse } = &self.lower[i];
                    sums[i] = sums[i] % p * u64::from(*inverse) % p;
                    times[i - start] = (p - sums[i]) as u32;
                    add_multiple(&mut sums[start..i], times[i - start], &entries[start..]);
                }
            }
            let rows =
                std::array::from_fn(|k| &self.lower[(start + k).min(end - 1)].entries[..start]);
            add_group(&mut batch, 0, &times, rows);
        }
        let narrow = |sums: Vec<u64>| sums.into_iter().map(|x| x as u32).collect();
        batch.into_iter().map(narrow).collect()
    }
}

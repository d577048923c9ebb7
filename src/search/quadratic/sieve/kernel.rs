//! From the dense matrix to the distances of a unit and of a generator of a power of I.
//!
//! Each row outside a basis gives a unit, at an enormous multiple of the regulator. Euclid's
//! algorithm on their logarithms brings that down to the regulator or a small multiple, and takes
//! logarithms twice as long as the coefficients.
//!
//! The cost is that of the lifting, and of one long logarithm for each relation. Cohen, *A Course
//! in Computational Algebraic Number Theory*, has the real gcd.

use super::relations::Selection;
use super::smooth::number_of;
use super::target::Target;
use crate::arith::big::BigInt;
use crate::arith::euclid;
use crate::arith::int::Int;
use crate::arith::logarithm::Logarithms;
use crate::error::Outcome;
use crate::monitor::Monitor;
use crate::quadratic::surd::Surd;
use crate::search::Parallelism;
use crate::search::quadratic::prover::UnitWanted;
use crate::search::relations::{filter::Matrix, kernel::Solved};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, Ordering};

/// No more rows outside the basis are used.
const MAX_UNITS: usize = 8;
/// Elements are multiplied out while they are this many times shorter than their logarithms.
const SHORT_PRODUCT: u64 = 4;

/// Distances, as guesses for the prover.
pub struct Guesses {
    pub unit: BigInt,
    /// How many different units it is the common root of. Each makes it likelier to be fundamental.
    pub distinct_units: usize,
    /// An exponent n, and the distance of a generator of Iⁿ.
    pub power: Option<(BigInt, BigInt)>,
}

/// How one round of linear algebra is done.
#[derive(Clone, Copy)]
pub struct Plan {
    /// Each attempt works modulo another prime, in case one divides the determinant.
    pub attempt: usize,
    /// Clearing the common denominator can raise every unit to a needless power. For a fundamental
    /// unit that is avoided at some cost, by taking the least multiple of each row that the rows
    /// before it span.
    pub wanted: UnitWanted,
    pub parallel: Parallelism,
}

/// The distances that the relations give, unless they give no unit. `norm` is that of I.
pub fn solve(
    selection: &Selection<'_>,
    target: Option<&Target>,
    d: &BigInt,
    norm: &BigInt,
    plan: Plan,
    monitor: &Monitor<'_>,
) -> Outcome<Option<Guesses>> {
    let Plan {
        attempt,
        wanted,
        parallel,
    } = plan;
    let mut matrix =
        selection.eliminate(target.map(|target| &target.entries), parallel, monitor)?;
    let Some(solved) = Solved::new(&matrix, attempt, MAX_UNITS + attempt, parallel, monitor)?
    else {
        return Ok(None);
    };
    let logs = Logarithms::new(2 * solved.bits + 16);
    let elements = selection.relations.iter().copied().map(number_of);
    let elements = elements
        .chain(target.map(|target| target.element.clone()))
        .collect();
    let sums = solved.sums(&row_logarithms(
        &mut matrix,
        elements,
        d,
        &logs,
        parallel,
        monitor,
    )?);
    let with_target = solved.with_target;

    // The values are ln|x/x̄|, which is 2·ln|x| − ln|N(x)|.
    let unit = |row: usize| {
        monitor.check()?;
        Ok(match wanted {
            UnitWanted::Fundamental => solved.least_power(row).of(&sums),
            UnitWanted::Any | UnitWanted::Unneeded => sums[row].clone(),
        })
    };
    let units = (0..sums.len() - usize::from(with_target))
        .map(unit)
        .collect::<Outcome<Vec<BigInt>>>()?;
    let Some(period) = common_measure(&units, logs.precision()) else {
        return Ok(None);
    };
    let multiples = units
        .iter()
        .map(|log| (log.abs().twice() + &period) / period.twice());
    let distinct_units = multiples
        .filter(|multiple| !multiple.is_zero())
        .collect::<BTreeSet<BigInt>>()
        .len();
    let bit = logs.of_ratio(&4.into(), &BigInt::one());
    let power = with_target.then(|| {
        let least = solved.least_power(sums.len() - 1);
        let log = least.of(&sums);
        let n = least.exponent;
        let distance = (log + &n * logs.of_ratio(norm, &BigInt::one())).mod_floor(&period) / &bit;
        (n, distance)
    });
    Ok(Some(Guesses {
        unit: period / bit,
        distinct_units,
        power,
    }))
}

/// ln|x/x̄| for the number x that each row stands for after the elimination.
fn row_logarithms(
    matrix: &mut Matrix,
    elements: Vec<Surd>,
    d: &BigInt,
    logs: &Logarithms,
    parallel: Parallelism,
    monitor: &Monitor<'_>,
) -> Outcome<Vec<BigInt>> {
    let precision = logs.precision();
    let root = (d << (2 * precision)).sqrt();
    // The larger of x/x̄ and x̄/x is (|x| + |y|√D)² over |x² − Dy²|.
    let logarithm = |Surd { x, y }: &Surd| {
        let left = x * x;
        let right = y * y * d;
        let cross = x * y;
        let square = ((&left + &right) << precision) + cross.abs().twice() * &root;
        let log = logs.of_scaled(&square, &(left - right).abs(), precision);
        if cross.is_negative() { -log } else { log }
    };
    let longest = u64::from(precision) / SHORT_PRODUCT;
    let elements = matrix.multiply_out(elements, |own, other, times| {
        (times.abs() == 1 && own.x.bits() + other.x.bits() <= longest).then(|| match times {
            1 => own.times(other, d),
            _ => own.times(&other.conjugate(), d),
        })
    });
    let done = AtomicU64::new(0);
    let total = Some(elements.iter().flatten().count() as u64);
    let mut values = parallel.map(&elements, |element| {
        let Some(element) = element else {
            return Ok(BigInt::ZERO);
        };
        monitor.report("logarithms", done.fetch_add(1, Ordering::Relaxed), total)?;
        Ok(logarithm(element))
    })?;
    matrix.replay(&mut values);
    Ok(values)
}

/// The greatest number of which all are nearly multiples. Anything below 1/4 counts as zero: the
/// logarithm of a unit is above that.
fn common_measure(values: &[BigInt], precision: u32) -> Option<BigInt> {
    let significant = |x: &BigInt| x.bit_length() + 2 > precision;
    let longest = values.iter().map(Signed::abs).max().filter(significant)?;
    Some(values.iter().fold(longest, |measure, value| {
        let [_, last] = euclid::descend(measure.clone(), value.abs(), |rest| !significant(&rest.r));
        // The remainders have lost precision, but the last cofactor says exactly how often they go
        // in.
        measure / last.cofactor.abs().max(BigInt::one())
    }))
}

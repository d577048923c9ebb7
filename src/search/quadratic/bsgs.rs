//! Baby steps and giant steps in Shanks's infrastructure.
//!
//! An Euler product estimates h·R, the class number times the regulator, and a unit stands there.
//! Where a principal power of I is known, any unit will do, and the search starts at the estimate:
//! about D^(1/5) steps (Lenstra). Otherwise the search from 0 gives R, the quotient suggests h, and
//! a second search finds the generator of I^h: about D^(1/4) steps.
//!
//! Memory grows like the number of steps, up to 80 MiB. Distances here are floats, and only
//! guesses. Cohen, *A Course in Computational Algebraic Number Theory*, on Shanks's method for the
//! regulator; Lenstra, *On the calculation of regulators and class numbers of quadratic fields*
//! (1982).

use super::float_distance::{FloatDistance, Walker};
use super::prover::{Finding, PrincipalPower, Prover, UnitWanted};
use super::table::{Table, keys_are_exact};
use crate::arith::int::Int;
use crate::arith::interval::Bounds;
use crate::arith::primes::{kronecker_symbols, primes_below};
use crate::error::{Error, Outcome};
use crate::quadratic::ideal::Ideal;

use crate::quadratic::infrastructure::{InfrastructureElement, Power};
use crate::quadratic::order::RealOrder;

/// Reading the clock after every giant step would cost as much as the step.
const STEPS_BETWEEN_REPORTS: u64 = 64;
/// Bounds on the primes of the Euler product. A shorter one is no guide, and a longer needs a large table.
const SHORTEST_PRODUCT: f64 = 128.0;
const LONGEST_PRODUCT: f64 = 1_048_576.0;
/// The search gives up after this many giant steps, which take some minutes.
const MAX_GIANT_STEPS: u64 = 1 << 31;
/// What a giant step costs, in baby steps.
const GIANT_COST: f64 = 18.0;
/// The stride of a giant step for each stored ideal: twice the mean step, in bits.
const STRIDE_PER_ENTRY: f64 = 3.4;
/// Up to this exponent, the roots of a principal power are simply looked up.
const MOST_ROOTS: i64 = 64;
/// A unit found near h·R is the fundamental one, or a power of it with an exponent below this.
pub const LARGEST_ROOT: u32 = 64;

/// h·R in bits, and its likely relative error.
///
/// A shorter product is quicker, but leads to other units than those in saved certificates.
fn euler_estimate<T: Int>(order: &RealOrder<T>, wanted: UnitWanted) -> (f64, f64) {
    let length = if wanted == UnitWanted::Unneeded {
        6.0
    } else {
        12.0
    };
    let root = order.root.to_float();
    let limit = (length * root.powf(0.4)).clamp(SHORTEST_PRODUCT, LONGEST_PRODUCT);
    let primes = primes_below(limit as u32);
    let symbols = kronecker_symbols(&order.d, primes);
    let inverse: f64 = primes
        .iter()
        .zip(symbols)
        .map(|(&p, symbol)| 1.0 - f64::from(symbol) / f64::from(p))
        .product();
    (
        root / inverse / 4f64.ln(),
        (limit * limit.ln()).sqrt().recip(),
    )
}

/// The number of baby steps that balances a search over `range` bits.
fn balanced(range: f64) -> usize {
    (range * GIANT_COST / STRIDE_PER_ENTRY).sqrt() as usize
}

struct Search<'a, T: Int> {
    prover: &'a Prover<'a, T>,
    table: Table<T>,
    giant: Walker<T>,
    giant_steps: u64,
    /// Whether to stop as soon as I is seen in the principal cycle.
    is_hurried: bool,
    /// Whether I³ or I⁶ is known to have a small generator.
    has_small_power: bool,
}

/// How the search for a unit or for a principal power ends.
enum Found<P> {
    Proved(P),
    /// I itself was met, so it is principal.
    Ideal,
    Nothing,
}

/// Decides whether the prover's ideal is principal. `known` is a principal power of it.
pub fn search<T: Int>(
    prover: &Prover<'_, T>,
    known: Option<PrincipalPower<T>>,
    wanted: UnitWanted,
) -> Outcome<Finding<T>> {
    let (estimate, error) = euler_estimate(prover.order, wanted);
    let from_estimate = known.is_some() && estimate > 1e4 && estimate < 1e17;
    let range = if from_estimate {
        1.6 * error * estimate
    } else {
        (estimate / 8.0).min(1e8)
    };
    let table = Table::new(prover.order);
    let mut search = Search {
        prover,
        giant: table.edge.clone(),
        table,
        giant_steps: 0,
        is_hurried: wanted == UnitWanted::Unneeded && keys_are_exact(prover.order),
        has_small_power: known.is_some(),
    };
    search.grow(balanced(range).max(8 * prover.order.root_bits as usize))?;

    let centre = if from_estimate { estimate as i64 } else { 0 };

    let unit = match search.unit(centre, i64::MAX)? {
        Found::Proved(unit) => unit,
        Found::Ideal => return Ok(Finding::Walked { principal: true }),
        Found::Nothing => return Err(Error::bug("the cycle has no unit")),
    };
    let power = if known.is_some() || prover.is_short(&unit) {
        known
    } else {
        match search.power(&unit, estimate)? {
            Found::Proved(power) => Some(power),
            Found::Ideal => return Ok(Finding::Walked { principal: true }),
            Found::Nothing => None,
        }
    };
    let mut finding = prover.settle(unit, power)?;
    if let (Finding::Principal { unit, .. }, true) = (
        &mut finding,
        wanted == UnitWanted::Fundamental && from_estimate,
    ) {
        let reach = unit.high.to_i64().unwrap_or(i64::MAX) / i64::from(LARGEST_ROOT);
        if let Found::Proved(smaller) = search.unit(0, reach)? {
            *unit = smaller;
        }
    }
    Ok(finding)
}

impl<T: Int> Search<'_, T> {
    /// Grows the table, and makes the giant step as long as the table allows.
    fn grow(&mut self, entries: usize) -> Outcome<()> {
        let order = self.prover.order;
        self.table.grow(order, entries, self.prover.monitor)?;
        let edge = &self.table.edge;
        let stride = 2 * (edge.float.distance - i64::from(order.root_bits) - 2);
        let mut giant = edge.clone();
        giant.times(edge, order);
        while giant.float.distance > stride {
            giant.ideal.backward(order, &mut giant.float);
        }
        self.giant = giant;
        Ok(())
    }

    /// Looks the walker up and moves it on. A hit gives the distance at which its cycle meets O_D.
    #[inline]
    fn step(&mut self, walker: &mut Walker<T>) -> Outcome<Option<i64>> {
        let order = self.prover.order;
        let hit = self
            .table
            .locate(order, &walker.ideal)
            .map(|distance| walker.float.distance - distance);
        walker.times(&self.giant, order);
        self.giant_steps += 1;
        if self.giant_steps.is_multiple_of(STEPS_BETWEEN_REPORTS) {
            self.pause()?;
        }
        Ok(hit)
    }

    fn pause(&mut self) -> Outcome<()> {
        if self.giant_steps.is_multiple_of(1 << 12) {
            self.prover
                .monitor
                .report("giant steps", self.giant_steps, None)?;
        }
        if self.giant_steps > MAX_GIANT_STEPS {
            return Err(Error::limit(
                "baby-step giant-step reached its limit of 2^31 giant steps",
            ));
        }
        let overdue = self.giant_steps as f64 * GIANT_COST > 2.5 * self.table.len() as f64;
        if overdue && self.table.period.is_none() && self.table.len() < super::table::MAX_ENTRIES {
            self.grow(2 * self.table.len())?;
        }
        Ok(())
    }

    /// The ideal just below `distance` in the cycle of Iⁿ.
    fn walker(&self, n: i64, distance: i64) -> Outcome<Walker<T>> {
        let Prover { order, ideal, .. } = *self.prover;
        if n.max(distance) < 1 << 40 {
            return Ok(Walker::reach(order, ideal, n, distance));
        }
        let exponent = T::from(n);
        let power = (n > 0).then_some(Power {
            base: ideal,
            exponent: &exponent,
        });
        let current = InfrastructureElement::reach(order, power, &T::from(distance), ())?;
        let float = FloatDistance::at(current.enclosure().floor().to_i64().unwrap_or(distance));
        Ok(Walker {
            ideal: current.ideal,
            float,
        })
    }

    /// The unit nearest to `centre`, looking no further than `end`.
    fn unit(&mut self, centre: i64, end: i64) -> Outcome<Found<Bounds<T>>> {
        let mut walkers = vec![self.walker(0, centre)?];
        if centre > 0 {
            // Going down from the centre is going up from its conjugate.
            let Walker {
                mut ideal,
                mut float,
            } = walkers[0].clone();
            ideal.forward(self.prover.order, &mut float);
            let distance = i64::from(ideal.a.bit_length()) - 1 - float.distance;
            ideal.backward(self.prover.order, &mut ());
            ideal.mirror();
            walkers.push(Walker {
                ideal,
                float: FloatDistance::at(distance),
            });
        }
        while walkers[0].float.distance - self.giant.float.distance < end {
            if let Some(period) = self.table.period {
                return self.confirm(period);
            }
            for walker in &mut walkers {
                if let Some(guess) = self.step(walker)?.map(i64::abs).filter(|&guess| guess > 8)
                    && let found @ (Found::Proved(_) | Found::Ideal) = self.confirm(guess)?
                {
                    return Ok(found);
                }
            }
        }
        Ok(Found::Nothing)
    }

    /// The unit near `guess`, unless that leads to I at once.
    fn confirm(&self, guess: i64) -> Outcome<Found<Bounds<T>>> {
        if self.is_hurried && self.meets_ideal(guess)? {
            return Ok(Found::Ideal);
        }
        Ok(self
            .prover
            .unit_near(&T::from(guess))?
            .map_or(Found::Nothing, Found::Proved))
    }

    /// Whether I, times a principal ideal, is in the table. If I³ has a small generator, a principal
    /// I stands near 0 or a third of the way to the fundamental unit, on either side.
    fn meets_ideal(&self, mut unit: i64) -> Outcome<bool> {
        let Prover { order, ideal, .. } = *self.prover;
        let is_stored = |ideal: &Ideal<T>| self.table.locate(order, ideal).is_some();
        if is_stored(ideal) {
            return Ok(true);
        }
        while self.has_small_power && unit > self.table.edge.float.distance {
            unit /= 3;
            let mut third = self.walker(0, unit)?.ideal;
            for _ in 0..2 {
                if is_stored(&third.compose(ideal, order, &mut ())) {
                    return Ok(true);
                }
                third.mirror();
            }
            if !is_stored(&third) {
                break;
            }
        }
        Ok(false)
    }

    /// Tries the exponents nearest to the estimated class number, while that is cheaper than a
    /// sweep.
    fn power(&mut self, unit: &Bounds<T>, estimate: f64) -> Outcome<Found<PrincipalPower<T>>> {
        let period = unit.high.to_float();
        let class_number = estimate / period;
        let tries = 8 + (period / f64::from(self.prover.order.root_bits)).sqrt() as i64;
        if class_number > 1e12 {
            return Ok(Found::Nothing);
        }
        let towards = if class_number > class_number.round() {
            1
        } else {
            -1
        };
        let offsets = (0..tries).map(|i| {
            if i % 2 == 1 {
                (i + 1) / 2 * towards
            } else {
                -i / 2 * towards
            }
        });
        for n in offsets
            .map(|offset| class_number.round() as i64 + offset)
            .filter(|&n| n > 0)
        {
            self.prover.monitor.check()?;
            let mut walker = self.walker(n, 0)?;
            while ((walker.float.distance - self.giant.float.distance) as f64) < period {
                let Some(guess) = self.step(&mut walker)? else {
                    continue;
                };
                if self.is_hurried && self.meets_root(n, guess, period as i64)? {
                    return Ok(Found::Ideal);
                }
                if let Some(power) = self.prover.power_near(&T::from(n), &T::from(-guess))? {
                    return Ok(Found::Proved(power));
                }
            }
        }
        Ok(Found::Nothing)
    }

    /// Whether I leads into the table, given that the cycle of Iⁿ meets O_D at `distance`. That of a
    /// principal I then does so at an n-th of that, up to an n-th of the period.
    fn meets_root(&self, n: i64, distance: i64, period: i64) -> Outcome<bool> {
        let order = self.prover.order;
        if n > MOST_ROOTS {
            return Ok(false);
        }
        let mut walker = self.walker(1, distance / n)?;
        let stride = self.walker(0, period / n + i64::from(order.root_bits / 2))?;
        Ok((0..n).any(|_| {
            let is_stored = self.table.locate(order, &walker.ideal).is_some();
            walker.times(&stride, order);
            is_stored
        }))
    }
}

//! The engine for any degree: from a polynomial to a decision in each of its structures.

use super::problem::Problem;
use super::{Candidate, OrderKind, Settings};
use crate::arith::decimal::digit_count;
use crate::arith::factor::{Effort, Factoring};
use crate::cubic::maximal::Maximality;
use crate::error::{Error, Outcome};
use crate::field::factor::require_irreducible;
use crate::field::maximal::is_maximal_at;
use crate::field::order::Order;
use crate::group::Type;
use crate::hopf::axioms::Structure;
use crate::hopf::structures::{self, Candidates, Found};
use crate::linalg::matrix::Vector;
use crate::monitor::Monitor;
use crate::search::Goal;
use crate::search::general::{Decider, Decision, Evidence, reduced_basis};
use num_bigint::BigInt;
use num_traits::One;

/// Up to this many digits, thorough factoring takes a fraction of a second.
const QUICKLY_FACTORED_DIGITS: u64 = 40;

/// An order, and what is known of its place in the ring of integers.
#[derive(Clone, Debug)]
pub struct Described {
    pub order: Order,
    pub discriminant: BigInt,
    pub maximality: Maximality,
}

/// One structure and its decision.
#[derive(Clone, Debug)]
pub struct Decided {
    /// Its place among the field's structures, from 1.
    pub number: usize,
    pub group: Type,
    pub structure: Structure,
    pub decision: Decision,
    pub element: Option<Candidate>,
}

/// An order, and the decisions in the structures that were selected.
pub struct Field {
    /// It may be left out for a field without a structure.
    pub order: Option<Described>,
    /// How many structures the field has.
    pub count: usize,
    pub selected: Vec<Decided>,
}

/// The work on one problem.
struct Engine<'a> {
    problem: &'a Problem,
    settings: &'a Settings,
    factoring: &'a Factoring<'a>,
    monitor: &'a Monitor<'a>,
}

/// Answers a problem of any degree.
pub fn decide(problem: &Problem, settings: &Settings, monitor: &Monitor<'_>) -> Outcome<Field> {
    let polynomial = problem.polynomial();
    require_irreducible(&polynomial)?;
    let factoring = &Factoring::new(&settings.known_factors, monitor);
    let engine = Engine {
        problem,
        settings,
        factoring,
        monitor,
    };
    let candidates = structures::candidates(&polynomial, monitor)?;
    if candidates.is_none() && settings.search.goal == Goal::VerdictOnly {
        return Ok(Field {
            order: None,
            count: 0,
            selected: Vec::new(),
        });
    }
    let order = engine.order(Order::of_equation(&polynomial)?, candidates.as_ref())?;
    let Some(described) = &order else {
        return Ok(Field {
            order,
            count: 0,
            selected: Vec::new(),
        });
    };
    let all = engine.structures(candidates.as_ref(), &described.order)?;
    Ok(Field {
        count: all.len(),
        selected: engine.decide_each(all, &described.order)?,
        order,
    })
}

impl Described {
    fn new(order: Order, maximality: Maximality) -> Self {
        Self {
            discriminant: order.ring.discriminant(),
            order,
            maximality,
        }
    }
}

impl Engine<'_> {
    fn structures(&self, candidates: Option<&Candidates>, order: &Order) -> Outcome<Vec<Found>> {
        candidates.map_or(Ok(Vec::new()), |candidates| {
            candidates.structures(order, self.monitor)
        })
    }

    /// The order that is asked about. It is left out only for a field without a structure.
    fn order(&self, own: Order, candidates: Option<&Candidates>) -> Outcome<Option<Described>> {
        if self.problem.order == OrderKind::Maximal {
            return self.ring_of_integers(own, candidates);
        }
        let mut described = Described::new(own, Maximality::Unknown);
        if self.settings.search.goal != Goal::VerdictOnly {
            let factors = self
                .factoring
                .factor(&described.discriminant, Effort::Brief)?;
            let ring = &described.order.ring;
            described.maximality = Maximality::from_factors(&factors, |p| is_maximal_at(ring, p));
        }
        Ok(Some(described))
    }

    /// Without a structure no verdict needs this ring, so it is given up where it would take long.
    fn ring_of_integers(
        &self,
        own: Order,
        candidates: Option<&Candidates>,
    ) -> Outcome<Option<Described>> {
        let (mut order, mut factors) =
            own.maximised(self.factoring, Effort::Brief, self.monitor)?;
        if !factors.cofactor.is_one() {
            let is_needed = !self.structures(candidates, &order)?.is_empty();
            let is_quick = |piece: &BigInt| digit_count(piece) <= QUICKLY_FACTORED_DIGITS;
            if is_needed || factors.unsplit.iter().all(is_quick) {
                (order, factors) =
                    order.maximised(self.factoring, Effort::Thorough, self.monitor)?;
            }
            if !is_needed && !factors.cofactor.is_one() {
                return Ok(None);
            }
        }
        let primes = factors.complete("the ring of integers")?;
        Ok(Some(Described::new(order, Maximality::Maximal(primes))))
    }

    fn decide_each(&self, all: Vec<Found>, order: &Order) -> Outcome<Vec<Decided>> {
        let element = self.settings.element.as_ref();
        let element = element
            .map(|element| element.coordinates(order))
            .transpose()?;
        let is_selected = |(number, found): &(usize, Found)| {
            self.settings.selects(self.problem, *number, found.group)
        };
        let selected: Vec<(usize, Found)> = (1..).zip(all).filter(is_selected).collect();
        if selected.is_empty() {
            return Ok(Vec::new());
        }
        let short = reduced_basis(&order.ring, self.monitor)?;
        let decide = |(number, Found { group, structure }): (usize, Found)| {
            let decider = Decider {
                associated: &structure.associated,
                short: Some(&short),
                options: &self.settings.search,
                factoring: self.factoring,
                monitor: self.monitor,
            };
            let mut decided = Decided {
                number,
                group,
                decision: decider.decide(),
                structure,
                element: None,
            };
            if let Some(element) = &element {
                decided.test(element);
            }
            decided
        };
        Ok(selected.into_iter().map(decide).collect())
    }
}

impl Decided {
    /// Tests the user's element. If it generates, it settles what a limit left open.
    fn test(&mut self, element: &Vector) {
        let index = self.structure.associated.index_of(element);
        let is_open = self.decision.evidence.as_ref().is_err_and(Error::is_limit);
        if index.is_one() && is_open && !self.decision.components.is_empty() {
            self.decision.evidence = Ok(Evidence::of_generator(element.clone()));
        }
        self.element = Some(Candidate {
            element: element.clone(),
            index,
        });
    }
}

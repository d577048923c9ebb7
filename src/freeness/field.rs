//! The pipeline from a polynomial of any degree to a verdict for each of its structures.

use super::{Candidate, OrderKind, Selection, Settings, Verdict};
use crate::arith::decimal::digit_count;
use crate::arith::factor::Effort;
use crate::arith::factor::Factoring;
use crate::cubic::maximal::Maximality;
use crate::error::{Error, Outcome};
use crate::field::factor::require_irreducible;
use crate::field::maximal::is_maximal_at;
use crate::field::order::Order;
use crate::field::polynomial::Polynomial;

use crate::hopf::structures::{self, Found};
use crate::monitor::Monitor;
use crate::search::Goal;
use crate::search::general::{Decider, Decision, Evidence, reduced_basis};
use num_bigint::BigInt;
use num_traits::One;

/// Is this order free, in each structure of its field?
#[derive(Clone, Debug)]
pub struct Question {
    pub polynomial: Polynomial,
    pub order: OrderKind,
    /// The structures that this question is about, beside those that the settings select.
    pub selection: Selection,
}

/// One structure and its verdict.
#[derive(Clone, Debug)]
pub struct Answer {
    /// Its place among the field's structures, from 1.
    pub number: usize,
    pub found: Found,
    pub decision: Decision,
    pub element: Option<Candidate>,
}

impl Answer {
    /// The verdict, or why there is none.
    pub fn verdict(&self) -> Result<Verdict, &Error> {
        self.decision
            .evidence
            .as_ref()
            .map(|evidence| Verdict::of(evidence.proof.obstruction().is_none()))
    }
}

/// An order, and the answers for the structures that were selected.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// It may be left out for a field without a structure.
    pub described: Option<Described>,
    /// How many structures the field has.
    pub count: usize,
    pub answers: Vec<Answer>,
}

/// Up to this many digits, thorough factoring takes a fraction of a second.
const QUICKLY_FACTORED_DIGITS: u64 = 40;

/// An order, and what is known of its place in the ring of integers.
#[derive(Clone, Debug)]
pub struct Described {
    pub order: Order,
    pub discriminant: BigInt,
    pub maximality: Maximality,
}

impl Described {
    fn new(order: Order, maximality: Maximality) -> Self {
        Self {
            discriminant: order.ring.discriminant(),
            order,
            maximality,
        }
    }

    fn ring_of_integers(
        own: Order,
        factoring: &Factoring<'_>,
        monitor: &Monitor<'_>,
    ) -> Outcome<Self> {
        let (order, factors) = own.maximised(factoring, Effort::Thorough, monitor)?;
        let primes = factors.complete("the ring of integers")?;
        Ok(Self::new(order, Maximality::Maximal(primes)))
    }

    /// The ring of integers of a field without a structure. No verdict needs it, so it is left out
    /// where it would take long.
    fn quick_ring_of_integers(
        own: Order,
        factoring: &Factoring<'_>,
        monitor: &Monitor<'_>,
    ) -> Outcome<Option<Self>> {
        let (order, factors) = own.maximised(factoring, Effort::Brief, monitor)?;
        if factors
            .unsplit
            .iter()
            .any(|piece| digit_count(piece) > QUICKLY_FACTORED_DIGITS)
        {
            return Ok(None);
        }
        match Self::ring_of_integers(order, factoring, monitor) {
            Err(error) if error.is_limit() => Ok(None),
            found => found.map(Some),
        }
    }

    fn of_equation(own: Order, factoring: &Factoring<'_>) -> Outcome<Self> {
        let discriminant = own.ring.discriminant();
        let factors = factoring.factor(&discriminant, Effort::Brief)?;
        let maximality = Maximality::from_factors(&factors, |p| is_maximal_at(&own.ring, p));
        Ok(Self {
            order: own,
            discriminant,
            maximality,
        })
    }
}

impl Analysis {
    fn without_structure(
        question: &Question,
        settings: &Settings,
        factoring: &Factoring<'_>,
        monitor: &Monitor<'_>,
    ) -> Outcome<Self> {
        let own = || Order::of_equation(&question.polynomial);
        let described = match question.order {
            _ if settings.search.goal == Goal::VerdictOnly => None,
            OrderKind::Maximal => Described::quick_ring_of_integers(own()?, factoring, monitor)?,
            OrderKind::Equation => Some(Described::of_equation(own()?, factoring)?),
        };
        if let Some((element, described)) = settings.element.as_ref().zip(described.as_ref()) {
            element.coordinates(&described.order)?;
        }
        Ok(Self {
            described,
            count: 0,
            answers: Vec::new(),
        })
    }

    /// Answers a question.
    pub fn of(question: &Question, settings: &Settings, monitor: &Monitor<'_>) -> Outcome<Self> {
        require_irreducible(&question.polynomial)?;
        let factoring = &Factoring::new(&settings.known_factors, monitor);
        let Some(candidates) = structures::candidates(&question.polynomial, monitor)? else {
            return Self::without_structure(question, settings, factoring, monitor);
        };
        let own = Order::of_equation(&question.polynomial)?;
        let described = match question.order {
            OrderKind::Maximal => {
                let (order, factors) = own.maximised(factoring, Effort::Brief, monitor)?;
                if factors.cofactor.is_one() {
                    Described::new(
                        order,
                        Maximality::Maximal(factors.primes.into_keys().collect()),
                    )
                } else if candidates.structures(&order, monitor)?.is_empty() {
                    return Self::without_structure(question, settings, factoring, monitor);
                } else {
                    Described::ring_of_integers(order, factoring, monitor)?
                }
            }
            OrderKind::Equation if settings.search.goal == Goal::VerdictOnly => {
                Described::new(own, Maximality::Unknown)
            }
            OrderKind::Equation => Described::of_equation(own, factoring)?,
        };
        let order = &described.order;
        let element = settings
            .element
            .as_ref()
            .map(|element| element.coordinates(order))
            .transpose()?;
        let all = candidates.structures(order, monitor)?;
        let count = all.len();
        let is_selected = |(number, found): &(usize, Found)| {
            settings.selection.admits(*number, found.group)
                && question.selection.admits(*number, found.group)
        };
        let selected: Vec<(usize, Found)> = (1..).zip(all).filter(is_selected).collect();
        let short = (!selected.is_empty())
            .then(|| reduced_basis(&order.ring, monitor))
            .transpose()?;
        let answer = |(number, found): (usize, Found)| {
            let associated = &found.structure.associated;
            let mut decision = Decider {
                associated,
                short: short.as_ref(),
                options: &settings.search,
                factoring,
                monitor,
            }
            .decide();
            let element = element.clone().map(|element| Candidate {
                index: associated.index_of(&element),
                element,
            });
            if let Some(candidate) = element
                .as_ref()
                .filter(|candidate| candidate.index.is_one())
                && decision.evidence.as_ref().is_err_and(Error::is_limit)
                && !decision.components.is_empty()
            {
                decision.evidence = Ok(Evidence::of_generator(candidate.element.clone()));
            }
            Answer {
                number,
                found,
                decision,
                element,
            }
        };
        Ok(Self {
            answers: selected.into_iter().map(answer).collect(),
            described: Some(described),
            count,
        })
    }
}

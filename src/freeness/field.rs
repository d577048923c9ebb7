//! The pipeline from a polynomial of any degree to a verdict for each of its structures.

use super::{Candidate, OrderKind, Settings, Verdict};
use crate::arith::factor::Effort;
use crate::arith::factor::Factoring;
use crate::arith::int::remove_factor;
use crate::cubic::maximal::Maximality;
use crate::error::{Error, Outcome};
use crate::field::factor::require_irreducible;
use crate::field::maximal::is_maximal_at;
use crate::field::order::Order;
use crate::field::polynomial::Polynomial;
use crate::linalg::matrix::Vector;
use crate::monitor::Monitor;
use crate::search::general::{Decider, Decision, Evidence, reduced_basis};
use crate::search::quadratic::Goal;
use crate::search::structures::{self, Found};
use num_bigint::BigInt;
use num_traits::One;

/// Is this order free, in each structure of its field?
#[derive(Clone, Debug)]
pub struct Question {
    pub polynomial: Polynomial,
    pub order: OrderKind,
    /// The one structure that is meant, from 1.
    pub structure: Option<usize>,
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
    /// If only verdicts are asked for and there is no structure, this is the polynomial's own
    /// order.
    pub order: Order,
    pub discriminant: BigInt,
    pub maximality: Maximality,
    /// How many structures the field has.
    pub count: usize,
    pub answers: Vec<Answer>,
}

/// The ring of integers and the primes of its discriminant.
fn ring_of_integers(
    own: Order,
    factoring: &Factoring<'_>,
    monitor: &Monitor<'_>,
) -> Outcome<(Order, Maximality)> {
    let factors = factoring.factor(&own.ring.discriminant(), Effort::Thorough)?;
    if !factors.cofactor.is_one() {
        return Err(Error::Unfactored {
            purpose: "the ring of integers",
            number: factors.cofactor,
        });
    }
    let order = own.maximised(&factors.repeated(2).cloned().collect::<Vector>(), monitor)?;
    let mut discriminant = order.ring.discriminant();
    let primes = factors
        .primes
        .into_keys()
        .filter(|p| remove_factor(&mut discriminant, p) > 0)
        .collect();
    Ok((order, Maximality::Maximal(primes)))
}

impl Analysis {
    /// Answers a question.
    pub fn of(question: &Question, settings: &Settings, monitor: &Monitor<'_>) -> Outcome<Self> {
        require_irreducible(&question.polynomial)?;
        let (own, factoring) = (
            Order::of_equation(&question.polynomial)?,
            &Factoring::new(&settings.known_factors, monitor),
        );
        let (candidates, is_brief) = (
            structures::candidates(&question.polynomial, monitor)?,
            settings.search.goal == Goal::VerdictOnly,
        );
        let (order, maximality) = match question.order {
            _ if is_brief && candidates.is_none() => (own, Maximality::Unknown),
            OrderKind::Maximal => ring_of_integers(own, factoring, monitor)?,
            OrderKind::Equation if is_brief => (own, Maximality::Unknown),
            OrderKind::Equation => {
                let factors = factoring.factor(&own.ring.discriminant(), Effort::Brief)?;
                let maximality =
                    Maximality::from_factors(&factors, |p| is_maximal_at(&own.ring, p));
                (own, maximality)
            }
        };
        let element = settings
            .element
            .as_ref()
            .map(|element| element.coordinates(&order))
            .transpose()?;
        let all = candidates
            .map(|candidates| candidates.structures(&order, monitor))
            .transpose()?
            .unwrap_or_default();
        let count = all.len();
        let is_selected = |(number, found): &(usize, Found)| {
            settings.selection.admits(*number, found.group)
                && question.structure.is_none_or(|meant| meant == *number)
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
            discriminant: order.ring.discriminant(),
            order,
            maximality,
            count,
        })
    }
}

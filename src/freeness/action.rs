//! The pipeline from the Gram matrix of an action to its verdict.

use super::{Candidate, Verdict};
use crate::arith::factor::Factoring;
use crate::certificate::action::{MAX_DEGREE, MAX_ENTRY_BITS};
use crate::error::{Error, Outcome};
use crate::hopf::action::Action;
use crate::hopf::associated::AssociatedOrder;
use crate::hopf::component::Component;
use crate::monitor::Monitor;
use crate::search::action::{self, Proof};
use crate::search::general::{Decider, Evidence};
use crate::search::{Goal, Options};
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// A longer generator is given as a power product.
const MAX_DIGITS: u64 = 1000;

/// A verdict with a certificate.
pub struct Certified {
    pub associated: AssociatedOrder,
    pub components: Vec<Component>,
    pub evidence: Evidence,
}

/// A verdict, from the methods for any matrices or from those for an algebra, or from both.
pub struct Finding {
    pub verdict: Verdict,
    pub proof: Option<Proof>,
    pub certified: Option<Certified>,
}

/// The certificate, if the matrices span a ring, and either a generator is known or the ring is
/// commutative and has no nilpotent element.
fn certify(
    action: &Action,
    proof: Option<&Proof>,
    known_factors: &[BigInt],
    monitor: &Monitor<'_>,
) -> Outcome<Option<Certified>> {
    let mut entries = action
        .gram
        .iter()
        .flatten()
        .flatten()
        .chain([&action.denominator]);
    let is_within_limits =
        action.degree() <= MAX_DEGREE && entries.all(|entry| entry.bits() <= MAX_ENTRY_BITS);
    let Some(associated) = is_within_limits
        .then(|| AssociatedOrder::of_span(&action.gram))
        .flatten()
    else {
        return Ok(None);
    };
    if let Some(Proof::Generator(beta)) = proof {
        let evidence = Evidence {
            generator: Some(beta.clone()),
            ..Evidence::of_generator(beta.clone())
        };
        return Ok(Some(Certified {
            associated,
            components: Vec::new(),
            evidence,
        }));
    }
    if !associated.ring.is_commutative() || associated.ring.discriminant().is_zero() {
        return Ok(None);
    }
    let options = &Options {
        goal: Goal::Evidence {
            max_digits: MAX_DIGITS,
        },
        ..Options::default()
    };
    let decision = Decider {
        associated: &associated,
        short: None,
        options,
        factoring: &Factoring::new(known_factors, monitor),
        monitor,
    }
    .decide();
    Ok(Some(Certified {
        evidence: decision.evidence?,
        components: decision.components,
        associated,
    }))
}

/// Decides. A limit of one method matters only if the other gives no verdict.
pub fn decide(
    action: &Action,
    candidate: Option<&Candidate>,
    known_factors: &[BigInt],
    monitor: &Monitor<'_>,
) -> Outcome<Finding> {
    let proof = match candidate {
        Some(candidate) if candidate.index.is_one() => {
            Ok(Proof::Generator(candidate.element.clone()))
        }
        _ => action::decide(action, monitor),
    };
    if let Err(error @ (Error::Bug(_) | Error::TimeLimit(_))) = proof {
        return Err(error);
    }
    match (
        certify(action, proof.as_ref().ok(), known_factors, monitor),
        proof,
    ) {
        (Ok(Some(certified)), proof) => {
            let (is_free, proof) = (certified.evidence.proof.obstruction().is_none(), proof.ok());
            if proof
                .as_ref()
                .is_some_and(|proof| proof.is_free() != is_free)
            {
                return Err(Error::bug("two methods disagree"));
            }
            Ok(Finding {
                verdict: Verdict::of(is_free),
                proof,
                certified: Some(certified),
            })
        }
        (Err(error @ Error::Bug(_)), _) | (Err(error), Err(_)) | (Ok(None), Err(error)) => {
            Err(error)
        }
        (_, Ok(proof)) => Ok(Finding {
            verdict: Verdict::of(proof.is_free()),
            proof: Some(proof),
            certified: None,
        }),
    }
}

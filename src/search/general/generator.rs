//! The length of a generator g·β that is known by chains, and its coordinates if they are short.

use super::Decider;
use super::class::Generated;
use super::evidence::Evidence;
use super::unit::Hit;
use crate::arith::decimal::longest;
use crate::certificate::general::Proof;
use crate::certificate::general::chain::Chain;
use crate::certificate::structure::MAX_GENERATOR_DIGITS;
use crate::error::{Error, Outcome};
use crate::field::ideal::Element;
use crate::hopf::associated::AssociatedOrder;
use crate::hopf::component::Component;
use crate::linalg::matrix::{Vector, combination, scaled, sum};
use crate::monitor::Monitor;
use crate::search::Goal;
use crate::search::number_field::navigation::Navigator;
use num_bigint::BigInt;
use num_traits::One;

/// An estimate of a length is off by fewer digits than this.
const SLACK_DIGITS: u64 = 100;

impl Decider<'_> {
    /// The evidence for a free order, once the unit step has found the units.
    pub(super) fn free(
        &self,
        components: &[Component],
        generated: &mut [Generated<'_>],
        hit: Hit,
        beta: Vector,
    ) -> Outcome<Evidence> {
        let mut generators = Vec::new();
        let mut longer_by = BigInt::ZERO;
        for (
            Generated {
                solver,
                ideal,
                generator,
            },
            exponents,
        ) in generated.iter_mut().zip(&hit.exponents)
        {
            let chain = solver.times_units(ideal, generator, exponents)?;
            longer_by = longer_by.max(excess(&mut solver.navigator, &chain)?);
            generators.push(chain);
        }
        if !hit.gaps.is_empty() {
            return Ok(Evidence::of_proof(Proof::Covered {
                beta,
                generators,
                conductor: hit.conductor,
                gaps: hit.gaps,
            }));
        }
        let mut digits = &longer_by + longest(&beta);
        if let Goal::Evidence { max_digits } = self.options.goal {
            let most = max_digits.min(MAX_GENERATOR_DIGITS);
            if longer_by <= (most + SLACK_DIGITS).into() {
                let written = written(
                    self.associated,
                    components,
                    &generators,
                    &beta,
                    self.monitor,
                )?;
                if longest(&written) <= most {
                    return Ok(Evidence::of_generator(written));
                }
                digits = longest(&written).into();
            }
        }
        Ok(Evidence {
            proof: Proof::Product { beta, generators },
            generator: None,
            digits: Some(digits),
        })
    }
}

/// About how many digits the largest conjugate of a chain's element has more than their mean.
fn excess(navigator: &mut Navigator<'_>, chain: &Chain) -> Outcome<BigInt> {
    /// 10¹⁵/(2·ln 10): a position holds natural logarithms of squares.
    const DIGITS: u64 = 217_147_240_951_626;
    let mut position = navigator.position(&chain.links, 0)?;
    position.push(BigInt::ZERO);
    let degree = navigator.embedding.degree();
    let mean = (0..degree)
        .map(|column| &position[navigator.embedding.place_of(column)])
        .sum::<BigInt>()
        / degree;
    Ok((position.into_iter().max().unwrap_or_default() - mean) * DIGITS / 10u64.pow(15))
}

/// The coordinates of g·β, where g has these chains.
fn written(
    associated: &AssociatedOrder,
    components: &[Component],
    chains: &[Chain],
    beta: &[BigInt],
    monitor: &Monitor<'_>,
) -> Outcome<Vector> {
    let orbit = associated.orbit(beta);
    let mut total = Element::new(vec![BigInt::ZERO; beta.len()], BigInt::one());
    for (
        Component {
            ring, description, ..
        },
        chain,
    ) in components.iter().zip(chains)
    {
        let g = chain.links.iter().try_fold(
            Element::new(ring.one.clone(), BigInt::one()),
            |product, link| {
                monitor
                    .check()
                    .map(|()| product.times(&product, ring).times(link, ring))
            },
        )?;
        let term = combination(&combination(&g.numerators, &description.basis), &orbit);
        let denominator = g.denominator * &description.denominator;
        total = Element::new(
            sum(
                &scaled(&total.numerators, &denominator),
                &total.denominator,
                &term,
            ),
            &total.denominator * denominator,
        );
    }
    total
        .denominator
        .is_one()
        .then_some(total.numerators)
        .ok_or_else(|| Error::bug("a generator is not in the order"))
}

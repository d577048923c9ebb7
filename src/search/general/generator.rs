//! The length of a generator g·β that is known by chains, and its coordinates if they are short.

use crate::certificate::general::chain::Chain;
use crate::error::{Error, Outcome};
use crate::field::ideal::Element;
use crate::hopf::associated::AssociatedOrder;
use crate::hopf::component::Component;
use crate::linalg::matrix::{Vector, combination, scaled, sum};
use crate::monitor::Monitor;
use crate::search::number_field::navigation::Navigator;
use num_bigint::BigInt;
use num_traits::One;

/// About how many digits the largest conjugate of a chain's element has more than their mean.
pub fn excess(navigator: &mut Navigator<'_>, chain: &Chain) -> Outcome<BigInt> {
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
pub fn written(
    associated: &AssociatedOrder,
    components: &[Component],
    chains: &[Chain],
    beta: &[BigInt],
    monitor: &Monitor<'_>,
) -> Outcome<Vector> {
    let (orbit, mut total) = (
        associated.orbit(beta),
        Element::new(vec![BigInt::ZERO; beta.len()], BigInt::one()),
    );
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
        let (term, denominator) = (
            combination(&combination(&g.numerators, &description.basis), &orbit),
            g.denominator * &description.denominator,
        );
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

//! The three cases of the main theorem of arXiv:2506.12451, and its Pell equation.

use crate::arith::big::BigInt;
use crate::arith::int::Int;
use crate::cubic::order::Triple;
use crate::cubic::trinomial::Trinomial;
use num_traits::Zero;

/// The three cases of the paper's main theorem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// 3 ∤ a.
    One = 1,
    /// 3 ∣ a and v₃(a) ≤ v₃(b).
    Two = 2,
    /// v₃(a) > v₃(b), which includes a = 0.
    Three = 3,
}

impl Case {
    /// The case of a trinomial.
    pub fn of(Trinomial { a, g, .. }: &Trinomial) -> Self {
        match (a.residue(3), (a / g).residue(3)) {
            (1 | 2, _) => Self::One,
            (_, 1 | 2) => Self::Two,
            _ => Self::Three,
        }
    }

    /// The k of x² + 3Δy² = ±k·a·g.
    pub fn k(self) -> u32 {
        match self {
            Self::One => 12,
            Self::Two => 36,
            Self::Three => 108,
        }
    }
}

/// x² + d·y² = ±n.
#[derive(Clone, Debug)]
pub struct Pell {
    pub d: BigInt,
    pub n: BigInt,
    /// The solution that belongs to the generator. For it, 6a divides 9by + x.
    pub solution: Option<[BigInt; 2]>,
}

impl Pell {
    /// `None` for a = 0, where the equation degenerates.
    pub fn of(trinomial: &Trinomial, generator: Option<&Triple>) -> Option<Self> {
        let Trinomial { a, b, g } = trinomial;
        let solution =
            generator.map(|[_, second, third]| [a * 6 * second - b * 9 * third, third.clone()]);
        (!a.is_zero()).then(|| Self {
            d: trinomial.discriminant() * 3,
            n: a * g * Case::of(trinomial).k(),
            solution,
        })
    }
}

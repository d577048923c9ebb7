//! The regular subgroups of the symmetric groups of degree up to 8.
//!
//! The regular subgroups of one type are all conjugate, so they are listed by conjugating one.
//! There are 2,760 in degree 8, which take a few milliseconds, once. Greither and Pareigis, *Hopf
//! Galois theory for separable field extensions*, J. Algebra 106 (1987).

use rustc_hash::FxHashSet;
use std::sync::OnceLock;

/// The images of 0, 1, …. Past the degree it is the identity.
pub type Permutation = [u8; 8];

const IDENTITY: Permutation = [0, 1, 2, 3, 4, 5, 6, 7];

/// The groups of order 2 to 8.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    C2,
    C3,
    C4,
    C2xC2,
    C5,
    C6,
    S3,
    C7,
    C8,
    C4xC2,
    C2xC2xC2,
    D4,
    Q8,
}

/// A group with generators a, b, c, where c is central and c² = 1.
struct Presentation {
    /// The orders of a, of b modulo a, and of c.
    orders: [u8; 3],
    /// Whether b·a·b⁻¹ is a⁻¹ and not a.
    inverts: bool,
    /// b² is this power of a.
    square: u8,
}

/// The lengths of a permutation's cycles: entry k counts those of length k + 1.
pub type CycleType = [u8; 8];

impl Type {
    /// Every type, by ascending order.
    pub const ALL: [Self; 13] = {
        use Type::*;
        [
            C2, C3, C4, C2xC2, C5, C6, S3, C7, C8, C4xC2, C2xC2xC2, D4, Q8,
        ]
    };

    /// Its name in a record.
    pub fn name(self) -> String {
        format!("{self:?}")
    }

    /// The type with this name, in any case, and with or without the marks of LaTeX.
    pub fn named(text: &str) -> Option<Self> {
        let text = text
            .replace("\\times", "x")
            .replace('×', "x")
            .replace(['$', '_', '{', '}', ' '], "");
        Self::ALL
            .into_iter()
            .find(|group| group.name().eq_ignore_ascii_case(&text))
    }

    fn presentation(self) -> Presentation {
        let orders = match self {
            Self::C2 => [2, 1, 1],
            Self::C3 => [3, 1, 1],
            Self::C4 => [4, 1, 1],
            Self::C2xC2 => [2, 2, 1],
            Self::C5 => [5, 1, 1],
            Self::C6 => [6, 1, 1],
            Self::S3 => [3, 2, 1],
            Self::C7 => [7, 1, 1],
            Self::C8 => [8, 1, 1],
            Self::C4xC2 | Self::D4 | Self::Q8 => [4, 2, 1],
            Self::C2xC2xC2 => [2, 2, 2],
        };
        Presentation {
            orders,
            inverts: !self.is_abelian(),
            square: if self == Self::Q8 { 2 } else { 0 },
        }
    }

    /// The number of elements.
    pub fn order(self) -> usize {
        self.presentation().orders.iter().product::<u8>().into()
    }

    /// Whether the group, and so the Hopf algebra, is commutative.
    pub fn is_abelian(self) -> bool {
        !matches!(self, Self::S3 | Self::D4 | Self::Q8)
    }

    /// The number of elements whose square is 1.
    pub fn square_roots_of_one(self) -> usize {
        self.table()
            .iter()
            .enumerate()
            .filter(|&(g, row)| row[g] == 0)
            .count()
    }

    /// Row g is multiplication by g from the left. The identity is 0.
    fn table(self) -> Vec<Permutation> {
        let Presentation {
            orders: [m, two, last],
            inverts,
            square,
        } = self.presentation();
        let exponents = |g: u8| [g % m, g / m % two, g / m / two];
        let times = |g: u8, h: u8| {
            let [i, j, k] = exponents(g);
            let [x, y, z] = exponents(h);
            let of_a = i + if inverts && j == 1 { m - x } else { x } + j * y * square;
            of_a % m + m * ((j + y) % two + two * ((k + z) % last))
        };
        let n = m * two * last;
        (0..n)
            .map(|g| IDENTITY.map(|h| if h < n { times(g, h) } else { h }))
            .collect()
    }

    /// Every regular subgroup of this type. Element k of each sends 0 to k.
    pub fn regular_subgroups(self) -> &'static [Vec<Permutation>] {
        static LISTS: [OnceLock<Vec<Vec<Permutation>>>; 13] = [const { OnceLock::new() }; 13];
        LISTS[self as usize].get_or_init(|| {
            let table = self.table();
            let mut seen = FxHashSet::default();
            let conjugates = fixing_zero(self.order())
                .into_iter()
                .map(|by| conjugate(&table, &by));
            conjugates
                .filter(|group| seen.insert(group.clone()))
                .collect()
        })
    }

    /// Whether the normaliser of a regular subgroup has an element with these cycles.
    pub fn allows(self, cycles: &CycleType) -> bool {
        static LISTS: [OnceLock<FxHashSet<CycleType>>; 13] = [const { OnceLock::new() }; 13];
        let list = LISTS[self as usize].get_or_init(|| {
            let table = self.table();
            let n = self.order();
            let respects = |map: &Permutation| {
                (1..n).all(|g| {
                    (1..n).all(|h| {
                        map[usize::from(table[g][h])]
                            == table[usize::from(map[g])][usize::from(map[h])]
                    })
                })
            };
            let automorphisms = fixing_zero(n).into_iter().filter(respects);
            let holomorph = automorphisms
                .flat_map(|map| table.iter().map(move |g| map.map(|x| g[usize::from(x)])));
            holomorph.map(|element| cycle_type(&element, n)).collect()
        });
        list.contains(cycles)
    }
}

/// The permutations of 0..n that fix 0.
fn fixing_zero(n: usize) -> Vec<Permutation> {
    let swapped = |mut permutation: Permutation, i: usize, j: usize| {
        permutation.swap(i, j);
        permutation
    };
    (2..n).fold(vec![IDENTITY], |all, last| {
        all.into_iter()
            .flat_map(|p| (1..=last).map(move |i| swapped(p, i, last)))
            .collect()
    })
}

fn conjugate(group: &[Permutation], by: &Permutation) -> Vec<Permutation> {
    let mut conjugates = vec![IDENTITY; group.len()];
    for (element, &name) in group.iter().zip(by) {
        for (&from, &to) in by.iter().zip(element) {
            conjugates[usize::from(name)][usize::from(from)] = by[usize::from(to)];
        }
    }
    conjugates
}

fn cycle_type(permutation: &Permutation, n: usize) -> CycleType {
    let mut points = [0u8; 8];
    for start in 0..n as u8 {
        let orbit = std::iter::successors(Some(start), |&x| Some(permutation[usize::from(x)]));
        points[orbit.skip(1).take_while(|&x| x != start).count()] += 1;
    }
    std::array::from_fn(|k| points[k] / (k as u8 + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A type N has (n − 1)!/|Aut N| regular subgroups.
    #[test]
    fn the_counts_follow_from_the_automorphism_groups() {
        let automorphisms = [1, 2, 2, 6, 4, 2, 6, 6, 4, 8, 168, 8, 24];
        for (kind, count) in Type::ALL.into_iter().zip(automorphisms) {
            assert_eq!(
                kind.regular_subgroups().len() * count,
                (1..kind.order()).product::<usize>(),
                "{kind:?}"
            );
            let group = kind.regular_subgroups().last().unwrap();
            assert!(group.iter().all(|g| {
                group
                    .iter()
                    .all(|h| group.contains(&h.map(|x| g[usize::from(x)])))
            }));
        }
        assert_eq!(
            Type::ALL.map(Type::square_roots_of_one),
            [2, 1, 2, 4, 1, 2, 4, 1, 2, 4, 8, 6, 2]
        );
    }

    #[test]
    fn the_affine_group_of_degree_5_has_no_transposition() {
        assert!(
            Type::C5.allows(&[1, 0, 0, 1, 0, 0, 0, 0])
                && Type::C5.allows(&[1, 2, 0, 0, 0, 0, 0, 0])
        );
        assert!(
            !Type::C5.allows(&[3, 1, 0, 0, 0, 0, 0, 0])
                && !Type::C5.allows(&[2, 0, 1, 0, 0, 0, 0, 0])
        );
    }
}

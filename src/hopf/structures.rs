//! Finds all Hopf-Galois structures of a field from an order of it, without its Galois group.
//!
//! A structure is a regular group N of permutations of the roots that the Galois group normalises.
//! Three exact steps find them.
//!
//! 1. The cycles of Frobenius elements rule out most types.
//! 2. The roots are lifted in Z_p, for a prime at which the polynomial splits. For elements u, v,
//!    u′, v′ put c(s) = Σ uᵢ·v_s(i). If N is normalised, the sum of c(s)·c′(s) over N is a rational
//!    integer of known size, so a group whose residue is larger is dropped for good.
//! 3. The span of a remaining group's matrices is reconstructed over Q and put to the test of the
//!    axioms. A group that fails stays open, for twice the precision and other elements.
//!
//! The search for the prime takes about as many steps as the Galois group has elements. Greither
//! and Pareigis, *Hopf Galois theory for separable field extensions*, J. Algebra 106 (1987).

use super::associated::AssociatedOrder;
use super::axioms::Structure;
use crate::arith::big::BigInt;
use crate::arith::euclid::descend;
use crate::arith::primes::ascending_primes;
use crate::arith::random::Random;
use crate::error::{Error, Outcome};
use crate::field::finite::PrimeField;
use crate::field::order::Order;
use crate::field::polynomial::Polynomial;
use crate::group::{CycleType, Permutation, Type};
use crate::linalg::matrix::{Matrix, Vector, dot, product, scaled};
use crate::linalg::modular::{self, centred, reciprocal, reduced};
use crate::linalg::rational::Fractions;
use crate::monitor::Monitor;
use num_integer::Integer;
use num_traits::{One, Signed};
use std::cell::LazyCell;

/// Cycles are computed at this many primes, and from then on at one in this many.
const FIRST_PRIMES: usize = 48;
/// A residue passes for a short number by chance once in 2 to this power.
const SPARE_BITS: u64 = 32;
/// The coefficients of a probe have this many bits, so that a false group seldom passes by chance.
const PROBE_BITS: u64 = 12;
/// The matrices of a structure are never 4,096 times as long as the invariant.
const MAX_DOUBLINGS: u32 = 12;

/// A structure and its group.
#[derive(Clone, Debug)]
pub struct Found {
    pub group: Type,
    pub structure: Structure,
}

/// The types that the cycles leave, and the roots of the monic polynomial at a prime where it
/// splits.
pub struct Candidates {
    types: Vec<Type>,
    field: PrimeField,
    roots: Vec<u64>,
}

impl Candidates {
    /// All structures, by their type and then by the Hermite form of the associated order.
    pub fn structures(&self, order: &Order, monitor: &Monitor<'_>) -> Outcome<Vec<Found>> {
        let Self {
            types,
            field,
            roots,
        } = self;
        let monic = order.polynomial.monic();
        let mut open: Vec<(Type, &[Permutation])> = types
            .iter()
            .flat_map(|&group| {
                group
                    .regular_subgroups()
                    .iter()
                    .map(move |elements| (group, &elements[..]))
            })
            .collect();
        // A probe is a sum of n ≤ 8 powers of a root, and the invariant has n³ terms of four
        // probes.
        let bound = 4 * (PROBE_BITS + 3 + monic.root_bits() * (order.degree() as u64 - 1)) + 9;
        let mut found = Vec::new();
        let mut random = Random::default();
        for doublings in 0..=MAX_DOUBLINGS {
            let roots = Roots::lifted(&monic, *field, roots, (bound + SPARE_BITS) << doublings)?;
            let probes = [(); 2].map(|()| roots.probe(&mut random));
            // The matrices are mostly far shorter than the invariant, so a word is tried first.
            let word = BigInt::from(field.p.pow((1u64 << 62).ilog(field.p)));
            let short = Roots {
                values: reduced(roots.values.clone(), &word),
                modulus: word,
            };
            let attempts = [&short, &roots].map(|roots| LazyCell::new(|| roots.conjugates(order)));
            for (group, elements) in std::mem::take(&mut open) {
                monitor.check()?;
                if roots.invariant(&probes, elements).bits() > bound {
                    continue;
                }
                let exact = |conjugates: &Conjugates| {
                    Structure::new(&order.ring, conjugates.span(elements)?)
                };
                match attempts
                    .iter()
                    .find_map(|conjugates| exact(conjugates.as_ref()?))
                {
                    Some(structure) => found.push(Found { group, structure }),
                    None => open.push((group, elements)),
                }
            }
            if open.is_empty() {
                found.sort_by(|x, y| {
                    (x.group, &x.structure.associated.images)
                        .cmp(&(y.group, &y.structure.associated.images))
                });
                return Ok(found);
            }
        }
        Err(Error::bug("a group is neither a structure nor ruled out"))
    }
}

/// The first step for an irreducible polynomial. `None` if it rules out every type.
pub fn candidates(polynomial: &Polynomial, monitor: &Monitor<'_>) -> Outcome<Option<Candidates>> {
    let monic = &polynomial.monic();
    let mut types: Vec<Type> = Type::ALL
        .into_iter()
        .filter(|group| group.order() == monic.degree())
        .collect();
    for (tried, p) in ascending_primes().enumerate() {
        let field = PrimeField { p: p.into() };
        let Some(image) = field
            .separable(monic)
            .filter(|_| field.residue(polynomial.leading()) != 0)
        else {
            continue;
        };
        let splits = if tried < FIRST_PRIMES || tried.is_multiple_of(FIRST_PRIMES) {
            monitor.check()?;
            let parts = field.by_degree(image.clone());
            let cycles: CycleType = std::array::from_fn(|k| {
                parts
                    .get(k)
                    .map_or(0, |part| ((part.len() - 1) / (k + 1)) as u8)
            });
            types.retain(|group| group.allows(&cycles));
            usize::from(cycles[0]) == monic.degree()
        } else {
            field.splits(&image)
        };
        if splits || types.is_empty() {
            return Ok(splits.then(|| Candidates {
                types,
                field,
                roots: field.roots(&image),
            }));
        }
    }
    Err(Error::limit("the polynomial splits at no small prime"))
}

/// The roots of the monic polynomial modulo a power of a prime.
struct Roots {
    values: Vector,
    modulus: BigInt,
}

fn not_invertible() -> Error {
    Error::bug("the roots are not distinct modulo the prime")
}

impl Roots {
    /// Lifts simple roots by Newton's method, to a modulus of more than `bits` bits.
    fn lifted(f: &Polynomial, field: PrimeField, roots: &[u64], bits: u64) -> Outcome<Self> {
        let p = BigInt::from(field.p);
        let derivative = f.derivative();
        let modulus = p.pow((16 * bits).div_ceil(p.pow(16).bits() - 1) as u32 + 1);
        let lift = |&root: &u64| {
            let mut root = BigInt::from(root);
            let mut reached = p.clone();
            let mut inverse =
                reciprocal(&derivative.value(&root), &p).ok_or_else(not_invertible)?;
            while reached < modulus {
                reached = reached.pow(2).min(modulus.clone());
                root = (&root - f.value(&root) * &inverse).mod_floor(&reached);
                inverse =
                    (BigInt::from(2) - derivative.value(&root) * &inverse) * &inverse % &reached;
            }
            Ok(root)
        };
        Ok(Self {
            values: roots.iter().map(lift).collect::<Outcome<Vector>>()?,
            modulus,
        })
    }

    /// The products uᵢ·vⱼ of the conjugates of two random elements.
    fn probe(&self, random: &mut Random) -> Matrix {
        let [u, v] = [(); 2].map(|()| {
            let element = Polynomial::new(
                self.values
                    .iter()
                    .map(|_| random.centred(1 << PROBE_BITS).into())
                    .collect(),
            );
            reduced(
                self.values.iter().map(|root| element.value(root)).collect(),
                &self.modulus,
            )
        });
        u.iter()
            .map(|u| reduced(scaled(&v, u), &self.modulus))
            .collect()
    }

    /// The sum of c(s)·c′(s) over a group.
    fn invariant(&self, probes: &[Matrix; 2], elements: &[Permutation]) -> BigInt {
        let c = |probe: &Matrix, s: &Permutation| {
            probe
                .iter()
                .zip(s)
                .map(|(row, &j)| &row[usize::from(j)])
                .sum::<BigInt>()
        };
        let sum: BigInt = elements
            .iter()
            .map(|s| c(&probes[0], s) * c(&probes[1], s))
            .sum();
        centred(sum % &self.modulus, &self.modulus)
    }

    /// The conjugates of the order's basis, up to a common factor. The prime divides no
    /// denominator.
    fn conjugates(&self, order: &Order) -> Option<Conjugates> {
        let scale = reciprocal(order.polynomial.leading(), &self.modulus)?;
        let powers = |root: &BigInt| -> Vector {
            let alpha = root * &scale % &self.modulus;
            std::iter::successors(Some(BigInt::one()), |power| {
                Some(power * &alpha % &self.modulus)
            })
            .take(order.degree())
            .collect()
        };
        let powers: Matrix = self.values.iter().map(powers).collect();
        let row = |element: &Vector| {
            reduced(
                powers.iter().map(|powers| dot(element, powers)).collect(),
                &self.modulus,
            )
        };
        let values: Matrix = order.basis.numerators.iter().map(row).collect();
        Some(Conjugates {
            inverse: modular::inverse(&values, &self.modulus)?,
            values,
            modulus: self.modulus.clone(),
        })
    }
}

/// Row j has the conjugates of the j-th element of the basis.
struct Conjugates {
    values: Matrix,
    inverse: Matrix,
    modulus: BigInt,
}

impl Conjugates {
    /// The order in the rational span of a group's matrices, if the precision shows one.
    fn span(&self, elements: &[Permutation]) -> Option<AssociatedOrder> {
        let modulus = &self.modulus;
        let matrix = |s: &Permutation| {
            let moved: Matrix = self
                .values
                .iter()
                .map(|row| {
                    s[..row.len()]
                        .iter()
                        .map(|&j| row[usize::from(j)].clone())
                        .collect()
                })
                .collect();
            product(&moved, &self.inverse).concat()
        };
        let mut rows: Matrix = elements.iter().map(matrix).collect();
        modular::echelon(&mut rows, modulus);
        let is_short = |n: &BigInt| n.bits() + 4 <= modulus.bits() / 2;
        let mut denominator = BigInt::one();
        for entry in rows.iter().flatten() {
            let residue = entry * &denominator % modulus;
            if !is_short(&centred(residue.clone(), modulus)) {
                let [_, fraction] =
                    descend(modulus.clone(), residue, |remainder| is_short(&remainder.r));
                denominator = Some(denominator * fraction.cofactor.abs()).filter(is_short)?;
            }
        }
        let whole = |row: &Vector| {
            row.iter()
                .map(|entry| centred(entry * &denominator % modulus, modulus))
                .collect()
        };
        let form = Fractions {
            numerators: rows.iter().map(whole).collect(),
            denominator,
        };
        // The fractions must reduce to this group's span, and not to another structure's.
        reciprocal(&form.denominator, modulus).and_then(|_| AssociatedOrder::of_echelon(&form))
    }
}

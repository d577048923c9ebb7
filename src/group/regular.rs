//! The regular groups of one type that a given permutation normalises.
//!
//! All regular groups of a type are conjugate to one group N, whose normaliser is its holomorph. So σ
//! normalises πNπ⁻¹ exactly when π⁻¹σπ lies in the holomorph. For each element there with the cycles of σ,
//! those π are one coset of the centraliser of σ. The work is about the order of that centraliser.

use super::Type;
use super::permutation::{
    Permutation, Shape, centraliser_generators, compose, conjugate, cycles, identity, sending,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::OnceLock;

/// A regular group. Element k sends 0 to k.
pub type Regular = Vec<Permutation>;

/// For each shape in the holomorph, the points of each such element in the order of its cycles.
type Holomorph = FxHashMap<Shape, Vec<Vec<u8>>>;

/// The map that sends these generators to those images and respects products with them, on the subgroup
/// that they generate. `None` if there is none.
fn extended(table: &[Permutation], generators: &[u8], images: &[u8]) -> Option<Vec<(u8, u8)>> {
    let times = |x: u8, y: u8| table[usize::from(x)][usize::from(y)];
    let mut pairs = vec![(0, 0)];
    for place in 0..table.len() {
        let Some(&(element, image)) = pairs.get(place) else {
            break;
        };
        for (&generator, &its_image) in generators.iter().zip(images) {
            let pair = (times(element, generator), times(image, its_image));
            match pairs
                .iter()
                .find(|known| known.0 == pair.0 || known.1 == pair.1)
            {
                Some(&known) if known != pair => return None,
                Some(_) => {}
                None => pairs.push(pair),
            }
        }
    }
    Some(pairs)
}

fn automorphisms(table: &[Permutation]) -> Vec<Permutation> {
    let n = table.len() as u8;
    let mut generators = Vec::new();
    let mut all_images = vec![Vec::new()];
    for element in 1..n {
        let subgroup = extended(table, &generators, &generators).unwrap_or_default();
        if subgroup.iter().all(|&(member, _)| member != element) {
            generators.push(element);
            all_images = all_images
                .iter()
                .flat_map(|images| (1..n).map(move |image| [&images[..], &[image]].concat()))
                .collect();
        }
    }
    let maps = all_images
        .iter()
        .filter_map(|images| extended(table, &generators, images));
    maps.map(|pairs| {
        sending(
            pairs.iter().map(|pair| pair.0),
            pairs.iter().map(|pair| pair.1),
        )
    })
    .collect()
}

fn renamed(group: &[Permutation], by: &Permutation) -> Regular {
    let mut conjugates: Regular = group.iter().map(|element| conjugate(element, by)).collect();
    conjugates.sort_unstable_by_key(|element| element[0]);
    conjugates
}

impl Type {
    fn holomorph(self) -> &'static Holomorph {
        static ALL: [OnceLock<Holomorph>; Type::ALL.len()] =
            [const { OnceLock::new() }; Type::ALL.len()];
        ALL[self as usize].get_or_init(|| {
            let table = self.table();
            let mut holomorph = Holomorph::default();
            for automorphism in automorphisms(&table) {
                for element in &table {
                    let cycles = cycles(&compose(element, &automorphism), 0..self.order() as u8);
                    holomorph
                        .entry(cycles.iter().map(Vec::len).collect())
                        .or_default()
                        .push(cycles.concat());
                }
            }
            holomorph
        })
    }

    /// Whether a permutation of this shape normalises some regular group of this type.
    pub fn allows(self, shape: &[usize]) -> bool {
        self.holomorph().contains_key(shape)
    }

    /// The regular groups of this type that the standard permutation of a shape normalises.
    pub fn normalised_by(self, shape: &[usize]) -> Vec<Regular> {
        let table = self.table();
        let generators = centraliser_generators(shape);
        let starts = self.holomorph().get(shape).into_iter().flatten();
        let mut open: Vec<Regular> = starts
            .map(|points| renamed(&table, &sending(points.iter().copied(), identity())))
            .collect();
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        while let Some(group) = open.pop() {
            if seen.insert(group.clone()) {
                open.extend(generators.iter().map(|by| renamed(&group, by)));
                found.push(group);
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::group::permutation::standard;

    /// The orders of the automorphism groups, in the order of [`Type::ALL`].
    const AUTOMORPHISMS: [usize; 27] = [
        1, 2, 2, 6, 4, 2, 6, 6, 4, 8, 168, 8, 24, 6, 48, 4, 20, 10, 4, 12, 12, 24, 12, 12, 6, 42, 8,
    ];

    #[test]
    fn the_tables_are_groups_with_their_automorphisms() {
        for (kind, count) in Type::ALL.into_iter().zip(AUTOMORPHISMS) {
            let table = kind.table();
            assert!(
                table
                    .iter()
                    .all(|g| table.iter().all(|h| table.contains(&compose(g, h)))),
                "{kind:?}"
            );
            assert_eq!(automorphisms(&table).len(), count, "{kind:?}");
        }
    }

    /// The identity normalises all (n − 1)!/|Aut N| groups, and those are then tried one by one.
    #[test]
    fn normalised_groups_are_those_found_by_trying_all() {
        for (kind, count) in Type::ALL
            .into_iter()
            .zip(AUTOMORPHISMS)
            .filter(|(kind, _)| kind.order() <= 8)
        {
            let n = kind.order();
            let all = kind.normalised_by(&vec![1; n]);
            assert_eq!(all.len() * count, (1..n).product::<usize>());
            for length in 2..=n {
                for cycles in 1..=n / length {
                    let shape = [vec![length; cycles], vec![1; n - length * cycles]].concat();
                    let mut expected = all.clone();
                    expected.retain(|group| renamed(group, &standard(&shape)) == *group);
                    let mut found = kind.normalised_by(&shape);
                    expected.sort();
                    found.sort();
                    assert_eq!(
                        (kind.allows(&shape), &found),
                        (!expected.is_empty(), &expected)
                    );
                }
            }
        }
    }
}

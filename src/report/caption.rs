//! What a table or a picture shows, in words.

use super::words::joined;
use crate::freeness::{OrderKind, Selection};

/// The question that all rows share.
#[derive(Clone, Debug)]
pub struct Caption {
    pub order: OrderKind,
    /// The polynomial with its parameters, if it is known.
    pub family: Option<String>,
    pub base: Option<String>,
    pub selection: Selection,
    pub conditions: Vec<String>,
}

impl Caption {
    /// That of every structure of a polynomial's own order.
    pub const PLAIN: &'static Self = &Self {
        order: OrderKind::Equation,
        family: None,
        base: None,
        selection: Selection {
            number: None,
            group: None,
            is_classical: false,
        },
        conditions: Vec::new(),
    };

    /// The sentence. `formula` marks up what the user wrote.
    pub fn sentence(&self, formula: impl Fn(&str) -> String) -> String {
        let order = if self.order.is_maximal() {
            "the ring of integers"
        } else {
            "the polynomial's own order"
        };
        let mut parts = vec![format!("Freeness of {order}")];
        parts.extend(
            self.family
                .iter()
                .map(|family| format!("for {}", formula(family))),
        );
        parts.extend(
            self.base
                .iter()
                .map(|base| format!("over the base {}", formula(base))),
        );
        if !self.conditions.is_empty() {
            parts.push(format!(
                "where {}",
                joined(self.conditions.iter().map(|text| formula(text)), " and ")
            ));
        }
        parts.extend(self.structures());
        parts.join(", ")
    }

    fn structures(&self) -> Option<String> {
        let Selection {
            number,
            group,
            is_classical,
        } = self.selection;
        let kind = if is_classical {
            "the classical structure"
        } else if number.is_some() {
            "structure"
        } else {
            group.map(|_| "the structures")?
        };
        let number = number
            .map(|number| format!(" {number}"))
            .unwrap_or_default();
        let group = group
            .map(|group| format!(" of type {}", group.name()))
            .unwrap_or_default();
        Some(format!("in {kind}{number}{group}"))
    }
}

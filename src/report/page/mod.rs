//! The page for one input, as text or as LaTeX. That of a cubic follows the paper.

pub mod cubic;
mod explain;
mod field;
pub mod reason;

use super::document::Block;
use super::entry::Entry;
use super::style::{Detail, Layout, Style};
use crate::freeness::Verdict;
use crate::freeness::problem::Problem;
use num_traits::{One, Signed};

/// The order, in words.
fn subject(entry: Entry<'_>) -> &'static str {
    let is_monic = entry
        .input
        .problem
        .and_then(Problem::polynomial)
        .is_none_or(|polynomial| polynomial.leading().abs().is_one());
    match entry.input.cubic() {
        _ if entry.input.order.is_maximal() => "the ring of integers",
        _ if entry.input.base().is_some() => {
            "the ring that the root generates over the integers of the base"
        }
        _ if is_monic => "$Z[α]$",
        Some(_) => "the ring of the cubic form",
        None => "the ring of the binary form",
    }
}

/// The first line of a page that has one row.
fn headline(entry: Entry<'_>) -> Block {
    let subject = subject(entry);
    let text = match &entry.row.outcome {
        Some(Ok(Verdict::Free)) => format!("free: {subject} is free over its associated order"),
        Some(Ok(Verdict::NotFree)) => {
            format!("not free: {subject} is not free over its associated order")
        }
        Some(Err(error)) if error.is_invalid() => "invalid input".into(),
        Some(Err(_)) => format!("undecided: no verdict was reached for {subject}"),
        None => "no structure: the field has no Hopf-Galois structure".into(),
    };
    Block::Verdict(entry.row.verdict(), text)
}

/// The page for the entries of one input.
pub fn blocks(entries: &[Entry<'_>], style: &Style) -> Vec<Block> {
    let Some(&first) = entries.first() else {
        return Vec::new();
    };
    let mut blocks = vec![match first.row.decided() {
        Some(_) => field::table(entries),
        None => headline(first),
    }];
    blocks.extend(
        first
            .input
            .label
            .map(|label| Block::Literal("label", label.into())),
    );
    match first.row.cubic() {
        Some(working) => {
            cubic::describe(first, working, &mut blocks);
            blocks.extend(reason::normal_basis(first.row));
        }
        None => field::describe(entries, subject(first), style, &mut blocks),
    }
    if first.row.decided().is_none() {
        blocks.extend(
            first
                .error_line()
                .map(|reason| Block::Literal("reason", reason)),
        );
    }
    if matches!(style.layout, Layout::Page(_)) {
        blocks.extend(cubic::reason(first.row));
    }
    if let Some(working) = first
        .row
        .cubic()
        .filter(|_| style.detail == Detail::Explained)
    {
        blocks.extend(explain::blocks(working));
    }
    blocks
}

//! Holds what a row says beside its verdict against the answer.

use crate::freeness::analysis::Analysis;
use crate::freeness::row::StructureRow;
use crate::input::table::Expected;
use crate::report::words::about;

fn in_type(expected: &Expected, row: &StructureRow) -> Option<String> {
    let found = row.id?.group;
    let stated = expected.group.filter(|&stated| stated != found)?;
    Some(format!(
        "expected the type {}, but it is {}",
        stated.name(),
        found.name()
    ))
}

fn in_obstruction(expected: &Expected, row: &StructureRow) -> Option<String> {
    row.evidence()?;
    let stated = expected
        .obstruction
        .filter(|&stated| Some(stated) != row.obstruction)?;
    let found = row.obstruction.map_or("none", |found| found.name());
    Some(format!(
        "expected the obstruction {}, but it is {found}",
        stated.name()
    ))
}

/// The first difference, in words.
pub fn difference(expected: &Expected, analysis: &Analysis) -> Option<String> {
    if let Some((stated, count)) = expected.count.zip(analysis.count)
        && stated != count
    {
        return Some(format!(
            "mismatch: expected {stated} structures, but the field has {count}"
        ));
    }
    analysis.rows.iter().find_map(|row| {
        let difference = in_type(expected, row).or_else(|| in_obstruction(expected, row))?;
        Some(format!("{}mismatch: {difference}", about(row)))
    })
}

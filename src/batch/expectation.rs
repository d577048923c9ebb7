//! Holds what a row says beside its verdict against the answer.

use crate::freeness::question::Analysis;
use crate::group::Type;
use crate::input::table::Expected;
use crate::report::about;

/// The first difference, in words.
pub fn difference(expected: &Expected, analysis: &Analysis) -> Option<String> {
    if let (Some(stated), Some(count)) = (expected.count, analysis.count())
        && stated != count
    {
        return Some(format!(
            "mismatch: expected {stated} structures, but the field has {count}"
        ));
    }
    let of_type = |group: Type| {
        let stated = expected.group.filter(|&stated| stated != group)?;
        Some(format!(
            "mismatch: expected the type {}, but it is {}",
            stated.name(),
            group.name()
        ))
    };
    let Analysis::Field(field) = analysis else {
        return of_type(Type::C3);
    };
    field.as_ref().ok()?.answers.iter().find_map(|answer| {
        let of_obstruction = || {
            let found = answer.decision.evidence.as_ref().ok()?.proof.obstruction();
            let stated = expected
                .obstruction
                .filter(|&stated| Some(stated) != found)?;
            let found = found.map_or("none", |found| found.name());
            Some(format!(
                "mismatch: expected the obstruction {}, but it is {found}",
                stated.name()
            ))
        };
        let text = of_type(answer.found.group).or_else(of_obstruction)?;
        Some(about(Some(answer.number)) + &text)
    })
}

//! Why an input has no verdict, where that is no limit of the program.

use crate::error::Error;

/// With the verdicts and the undecided rows, these account for every input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    NoStructure,
    /// The field has structures, and none is selected.
    Unselected,
    Invalid,
    Reducible,
    LowDegree,
    Valuation,
    /// It fails one of the user's conditions.
    Excluded,
    /// Saved records should have had it.
    Unrecorded,
}

impl Skip {
    /// Every reason, in the order of a summary.
    pub const ALL: [Self; 8] = [
        Self::NoStructure,
        Self::Unselected,
        Self::Invalid,
        Self::Reducible,
        Self::LowDegree,
        Self::Valuation,
        Self::Excluded,
        Self::Unrecorded,
    ];

    /// The reason to pass over a member of a scan in silence, if the error is one.
    pub fn of_member(error: &Error) -> Option<Self> {
        match error {
            Error::Reducible(_) => Some(Self::Reducible),
            Error::LowDegree(_) => Some(Self::LowDegree),
            Error::Valuation(_) => Some(Self::Valuation),
            _ => None,
        }
    }

    /// The words before its count.
    pub fn name(self) -> &'static str {
        match self {
            Self::NoStructure => "without a structure",
            Self::Unselected => "without a selected structure",
            Self::Invalid => "invalid",
            Self::Reducible => "skipped as reducible",
            Self::LowDegree => "skipped for a degree below 2",
            Self::Valuation => "skipped for the valuation condition",
            Self::Excluded => "skipped by --where",
            Self::Unrecorded => "without a record",
        }
    }
}

//! Errors in words for the command line and the record.

use crate::error::Error;
use serde::Serialize;

/// `invalid` or `undecided`.
pub fn kind(error: &Error) -> &'static str {
    if error.is_invalid() {
        "invalid"
    } else {
        "undecided"
    }
}

/// The message, with the option that helps, if one does.
pub fn message(error: &Error) -> String {
    let advice = match error {
        Error::Valuation(_) => "; --no-valuation-check keeps this one",
        Error::Unfactored { .. } => "; pass its primes with --primes",
        _ => "",
    };
    format!("{error}{advice}")
}

/// A line for standard error, on which a bug does not pass for a limit.
pub fn line(error: &Error) -> String {
    let kind = if matches!(error, Error::Bug(_)) {
        "internal error"
    } else {
        kind(error)
    };
    format!("{kind}: {}", message(error))
}

/// The `error` of a JSON record.
#[derive(Serialize)]
pub struct ErrorFields<'a> {
    kind: &'static str,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u64>,
}

impl<'a> ErrorFields<'a> {
    /// `place` is the file and line of a row.
    pub fn of(error: &Error, place: Option<(&'a str, u64)>) -> Self {
        let (file, line) = place.unzip();
        Self {
            kind: kind(error),
            message: message(error),
            file,
            line,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_failure_to_factor_names_the_option_that_helps() {
        for purpose in ["the ring of integers", "the unit step"] {
            let error = Error::Unfactored {
                purpose,
                number: 91.to_string(),
            };
            assert!(message(&error).starts_with(purpose) && message(&error).ends_with("--primes"));
        }
    }

    #[test]
    fn a_bug_says_that_it_is_one() {
        let bug = Error::bug("two engines disagree");
        assert!(
            line(&bug).starts_with("internal error: ") && message(&bug).contains("this is a bug")
        );
        assert_eq!(kind(&bug), "undecided");
    }
}

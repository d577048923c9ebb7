//! What the fuzz targets in `tests/fuzz/` call. It is compiled only for them.

use crate::certificate::Verifier;
use crate::freeness::OrderKind;
use crate::input::expression::{self, Coefficients};
use crate::input::json::parse_object;
use crate::input::table::{Options, Reader};
use crate::input::text::Text;

/// A polynomial that is read must read the same once it has been printed.
pub fn expression(bytes: &[u8]) {
    let read = |text: &str| crate::input::question::problem(text, None, OrderKind::Maximal);
    let text = String::from_utf8_lossy(bytes);
    if let Some(problem) = text.contains(" over ").then(|| read(&text).ok()).flatten() {
        let printed = problem.to_string();
        assert_eq!(read(&printed).map(|again| again.to_string()), Ok(printed));
    }
    if let Ok(polynomial) =
        expression::polynomial(&String::from_utf8_lossy(bytes), Coefficients::Rationals)
    {
        assert_eq!(
            expression::polynomial(&polynomial.to_string(), Coefficients::Integers),
            Ok(polynomial)
        );
    }
}

/// The reader must end, and cannot find more rows than there are bytes.
pub fn table(bytes: &[u8]) {
    let order = if bytes.len().is_multiple_of(2) {
        OrderKind::Equation
    } else {
        OrderKind::Maximal
    };
    let events = Reader::new(
        Text::new(bytes),
        &Options {
            order,
            ..Options::default()
        },
    );
    assert!(events.take(2 * bytes.len() + 9).count() < 2 * bytes.len() + 9);
}

/// No record may make the verifier fail in itself, or pass with both verdicts.
pub fn verify(bytes: &[u8]) {
    let Ok(mut record) = parse_object(&String::from_utf8_lossy(bytes)) else {
        return;
    };
    match Verifier::default().verify(&record) {
        Ok(_) => record["free"] = (record["free"] == false).into(),
        Err(error) => return assert!(!matches!(error, crate::error::Error::Bug(_)), "{error}"),
    }
    assert!(Verifier::default().verify(&record).is_err());
}

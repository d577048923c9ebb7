//! How sums and polynomials are written.

use super::polynomial::Polynomial;
use num_traits::Signed;
use std::fmt::{self, Write};

/// The powers of x, as GP prints them.
pub const POWERS_OF_X: [&str; 9] = ["", "x", "x^2", "x^3", "x^4", "x^5", "x^6", "x^7", "x^8"];

/// Writes Σ coefficient·name, leaving out terms that are 0 and factors that are 1.
pub fn linear_combination<'a, N: Signed + fmt::Display + 'a>(
    terms: impl IntoIterator<Item = (&'a N, &'a str)>,
    times: &str,
) -> String {
    let mut text = String::with_capacity(32);
    for (coefficient, name) in terms
        .into_iter()
        .filter(|(coefficient, _)| !coefficient.is_zero())
    {
        text += match (text.is_empty(), coefficient.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let size = coefficient.abs();
        if name.is_empty() || !size.is_one() {
            // Writing to a string cannot fail.
            let _ = write!(text, "{size}{}", if name.is_empty() { "" } else { times });
        }
        text += name;
    }
    if text.is_empty() { "0".into() } else { text }
}

/// A polynomial of degree at most 8 as GP prints it, from its coefficients in ascending order.
pub fn in_x<N: Signed + fmt::Display>(coefficients: &[N]) -> String {
    linear_combination(coefficients.iter().zip(POWERS_OF_X).rev(), "*")
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&in_x(self.coefficients()))
    }
}

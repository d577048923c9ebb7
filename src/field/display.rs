//! How sums and polynomials are written.

use super::polynomial::Polynomial;
use num_traits::Signed;
use std::fmt::{self, Write};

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

/// A power of a variable, as GP prints it. The power 0 has no name.
pub fn power_of(variable: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => variable.into(),
        _ => format!("{variable}^{exponent}"),
    }
}

/// A polynomial as GP prints it, from its coefficients in ascending order.
pub fn in_x<N: Signed + fmt::Display>(coefficients: &[N]) -> String {
    let names: Vec<String> = (0..coefficients.len())
        .map(|exponent| power_of("x", exponent))
        .collect();
    linear_combination(
        coefficients
            .iter()
            .zip(names.iter().map(String::as_str))
            .rev(),
        "*",
    )
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&in_x(self.coefficients()))
    }
}

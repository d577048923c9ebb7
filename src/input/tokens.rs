//! Splits a polynomial into tokens, whether it comes from GP, Magma, Python, LaTeX or a PDF.

use super::number::{is_blank, is_minus};
use crate::error::{Error, Outcome};

/// One symbol of an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Number(String),
    Variable(String),
    Plus,
    Minus,
    Times,
    Over,
    /// LaTeX's `\frac`, which takes the next two atoms.
    Fraction,
    Power,
    Equals,
    /// With the bracket that closes it.
    Open(char),
    Close(char),
    /// These three occur only in a term.
    Compare(Comparison),
    Percent,
    Comma,
    End,
}

/// How two numbers are to stand to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    /// Whether they do.
    pub fn holds(self, ordering: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => ordering.is_eq(),
            Self::Unequal => ordering.is_ne(),
            Self::Less => ordering.is_lt(),
            Self::AtMost => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::AtLeast => ordering.is_ge(),
        }
    }
}

/// A token, and the index of its first character.
pub struct Placed {
    pub token: Token,
    pub at: usize,
}

/// A text with its tokens.
pub struct Tokens {
    characters: Vec<char>,
    pub list: Vec<Placed>,
}

/// The digit that a raised one stands for.
pub fn superscript(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹"
        .chars()
        .zip('0'..='9')
        .find_map(|(raised, digit)| (raised == c).then_some(digit))
}

impl Tokens {
    /// Splits a text, up to a remark.
    pub fn new(text: &str) -> Outcome<Self> {
        Self::split(text, Self::read)
    }

    /// As [`Self::new`], with the symbols of conditions.
    pub fn of_term(text: &str) -> Outcome<Self> {
        Self::split(text, Self::read_in_term)
    }

    fn split(text: &str, read: fn(&mut Self, usize) -> Outcome<usize>) -> Outcome<Self> {
        let mut tokens = Self {
            characters: text.chars().collect(),
            list: Vec::new(),
        };
        let mut at = 0;
        while tokens.characters.get(at).is_some_and(|&c| c != '#') {
            at += read(&mut tokens, at)?;
        }
        tokens.list.push(Placed {
            token: Token::End,
            at,
        });
        Ok(tokens)
    }

    /// An error that shows the text around character `at`, with a caret under it.
    pub fn error(&self, at: usize, cause: &str) -> Error {
        let start = at.saturating_sub(40);
        let end = self.characters.len().min(at + 30);
        let shown: String = self.characters[start..end]
            .iter()
            .map(|&c| if c.is_control() { ' ' } else { c })
            .collect();
        Error::invalid(format!(
            "{cause}, at column {}\n  {shown}\n  {}^",
            at + 1,
            " ".repeat(at - start)
        ))
    }

    fn run(&self, at: usize, belongs: impl Fn(char) -> bool) -> String {
        self.characters
            .iter()
            .skip(at)
            .take_while(|&&c| belongs(c))
            .collect()
    }

    fn read_in_term(&mut self, at: usize) -> Outcome<usize> {
        let word = |text: &str| Token::Variable(text.into());
        let rest = &self.characters[at..];
        let (token, length) = match rest {
            ['≡' | '≢', ..] if !String::from_iter(rest).contains("mod") => {
                return Err(self.error(at, "a congruence needs its modulus, as in n ≡ 1 mod 4"));
            }
            ['=', '=', ..] => (Token::Compare(Comparison::Equal), 2),
            ['!', '=', ..] | ['<', '>', ..] => (Token::Compare(Comparison::Unequal), 2),
            ['<', '=', ..] => (Token::Compare(Comparison::AtMost), 2),
            ['>', '=', ..] => (Token::Compare(Comparison::AtLeast), 2),
            ['=' | '≡', ..] => (Token::Compare(Comparison::Equal), 1),
            ['≠' | '≢', ..] => (Token::Compare(Comparison::Unequal), 1),
            ['≤', ..] => (Token::Compare(Comparison::AtMost), 1),
            ['≥', ..] => (Token::Compare(Comparison::AtLeast), 1),
            ['<', ..] => (Token::Compare(Comparison::Less), 1),
            ['>', ..] => (Token::Compare(Comparison::Greater), 1),
            ['&', '&', ..] => (word("and"), 2),
            ['|', '|', ..] => (word("or"), 2),
            ['!', ..] => (word("not"), 1),
            ['%', ..] => (Token::Percent, 1),
            [',', ..] => (Token::Comma, 1),
            [first, ..] if first.is_alphabetic() => {
                let mut name = self.run(at, |c| c.is_alphabetic() || c == '_');
                if name.ends_with('_') {
                    name += &self.run(at + name.chars().count(), |c| {
                        c == '_' || c.is_ascii_digit()
                    });
                }
                (word(&name), name.chars().count())
            }
            _ => return self.read(at),
        };
        self.list.push(Placed { token, at });
        Ok(length)
    }

    /// Reads what starts at `at`, and returns its length.
    fn read(&mut self, at: usize) -> Outcome<usize> {
        let after = |offset: usize| self.characters.get(at + offset).copied().unwrap_or(' ');
        let (token, length) = match after(0) {
            '0'..='9' => {
                let digits = self.run(at, |c| c.is_ascii_digit());
                let length = digits.len();
                let scientific = matches!(after(length), 'e' | 'E')
                    && after(length + 1).is_ascii_digit()
                    || after(length) == 'E'
                        && after(length + 1) == '+'
                        && after(length + 2).is_ascii_digit();
                if scientific || after(length) == '.' && after(length + 1).is_ascii_digit() {
                    return Err(self.error(
                        at,
                        "a coefficient must be an integer with all its \
                    digits, not a decimal or scientific number",
                    ));
                }
                (Token::Number(digits), length)
            }
            c if superscript(c).is_some() => {
                let digits: String = self.characters[at..]
                    .iter()
                    .map_while(|&c| superscript(c))
                    .collect();
                self.list.push(Placed {
                    token: Token::Power,
                    at,
                });
                (Token::Number(digits.clone()), digits.len())
            }
            '$' if after(1) == '.' && after(2).is_ascii_digit() => {
                (Token::Variable(format!("$.{}", after(2))), 3)
            }
            '\\' => match self.run(at + 1, |c| c.is_ascii_alphabetic()).as_str() {
                // At the end it continues a line, and what is here is not the whole polynomial.
                "" if at + 1 == self.characters.len() => {
                    return Err(self.error(at, "a stray backslash"));
                }
                "" if matches!(after(1), ',' | ';' | '!' | ' ' | '(' | ')' | '[' | ']') => {
                    return Ok(2);
                }
                "" => return Err(self.error(at, "a stray backslash")),
                word @ ("left" | "right") => return Ok(1 + word.len()),
                word @ ("cdot" | "times") => (Token::Times, 1 + word.len()),
                word @ ("frac" | "tfrac" | "dfrac") => (Token::Fraction, 1 + word.len()),
                word => (Token::Variable(word.into()), 1 + word.len()),
            },
            c if c.is_alphabetic() => {
                let mut name = self.run(at, char::is_alphabetic);
                let length = name.chars().count();
                if after(length) == '_' {
                    name += &self.run(at + length, |c| c == '_' || c.is_ascii_digit());
                }
                (Token::Variable(name.clone()), name.chars().count())
            }
            '*' if after(1) == '*' => (Token::Power, 2),
            ':' if after(1) == '=' => (Token::Equals, 2),
            '*' | '·' | '×' | '⋅' | '∗' => (Token::Times, 1),
            '^' | 'ˆ' => (Token::Power, 1),
            '+' => (Token::Plus, 1),
            // Julia's exact quotient.
            '/' if after(1) == '/' => (Token::Over, 2),
            '/' => (Token::Over, 1),
            '=' => (Token::Equals, 1),
            '(' => (Token::Open(')'), 1),
            '{' => (Token::Open('}'), 1),
            c @ (')' | '}') => (Token::Close(c), 1),
            c if is_minus(c) => (Token::Minus, 1),
            c if is_blank(c) || c == '$' => return Ok(1),
            // The end of a statement or a sentence.
            ';' | '.' | ','
                if self.characters[at + 1..]
                    .iter()
                    .find(|&&c| !is_blank(c) && c != '$')
                    .is_none_or(|&c| c == '#') =>
            {
                return Ok(1);
            }
            c => {
                return Err(self.error(
                    at,
                    &format!("the character {c:?} has no meaning in a polynomial"),
                ));
            }
        };
        self.list.push(Placed { token, at });
        Ok(length)
    }
}

//! Integer expressions and conditions, such as `n%4 = 1` or `gcd(a, b) > 1 and squarefree(b)`.
//!
//! ```text
//! either   = both {"or" both}             residue = sum [("%" | "mod") signed]
//! both     = negation {"and" negation}    sum     = product {("+" | "-") product}
//! negation = {"not"} relation             product = signed {["*" | "/"] signed}
//! relation = residue {comparison residue} signed  = {"-"} atom ["^" signed]
//! ```
//!
//! `mod` after an equation makes it a congruence.

use super::formula::factors_of_name;
use super::tokens::{Comparison, Token, Tokens};
use crate::arith::big::BigInt;
use crate::arith::decimal;
use crate::arith::factor::{Effort, Factoring};
use crate::arith::int::gcd;
use crate::arith::primes::is_prime;
use crate::error::{Error, Outcome, require};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// It bounds the depth of every recursion here.
const MAX_TOKENS: usize = 400;
/// No product or power is longer.
const MAX_BITS: u64 = 1 << 18;
/// A longer number takes seconds to test for primality.
const MAX_PRIME_BITS: u64 = 1 << 13;
const WORDS: [&str; 4] = ["and", "or", "not", "mod"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Residue,
    Gcd,
    Compare(Comparison),
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unary {
    Abs,
    Not,
    Prime,
    Squarefree,
}

#[derive(Clone, Debug)]
enum Node {
    Number(BigInt),
    Name(String),
    Unary(Unary, Box<Node>),
    Binary(Binary, Box<Node>, Box<Node>),
}

/// An expression that has been read.
#[derive(Clone, Debug)]
pub struct Term {
    root: Node,
}

/// What the names of a term stand for.
pub trait Scope {
    /// The value of a name that the term was allowed to use.
    fn value(&self, name: &str) -> Outcome<BigInt>;
    /// What `squarefree` factors with.
    fn factoring(&self) -> &Factoring<'_>;
}

impl Term {
    /// Reads a term that may use these names.
    pub fn parse(text: &str, names: &[&str]) -> Outcome<Self> {
        let tokens = Tokens::of_term(text)?;
        require(
            tokens.list.len() <= MAX_TOKENS,
            "the expression is too long",
        )?;
        let mut parser = Parser {
            tokens,
            next: 0,
            names,
        };
        let root = parser.either()?;
        parser.expect(&Token::End, "the expression should end here")?;
        Ok(Self { root })
    }

    /// Whether it is true or false, and no number.
    pub fn is_condition(&self) -> bool {
        self.root.is_condition()
    }

    /// Its value, which for a condition is 1 or 0.
    pub fn value(&self, scope: &impl Scope) -> Outcome<BigInt> {
        self.root.value(scope)
    }
}

fn is_squarefree(n: &BigInt, factoring: &Factoring<'_>) -> Outcome<bool> {
    if n.is_zero() {
        return Ok(false);
    }
    let mut factors = factoring.factor(n, Effort::Brief)?;
    if factors.repeated(2).next().is_none() && !factors.cofactor.is_one() {
        factors = factoring.factor(n, Effort::Thorough)?;
    }
    if factors.repeated(2).next().is_some() {
        return Ok(false);
    }
    factors
        .complete("whether a number is squarefree")
        .map(|_| true)
}

impl Binary {
    fn apply(self, x: BigInt, y: BigInt) -> Outcome<BigInt> {
        let too_long = "the numbers in an expression grow too long";
        Ok(match self {
            Self::Add => x + y,
            Self::Subtract => x - y,
            Self::Multiply => {
                require(x.bits() + y.bits() <= MAX_BITS, too_long)?;
                x * y
            }
            Self::Divide => {
                require(
                    !y.is_zero() && x.is_multiple_of(&y),
                    "a quotient in an expression is no integer",
                )?;
                x / y
            }
            Self::Power => {
                require(!y.is_negative(), "an exponent is negative")?;
                let is_short =
                    |&exponent: &u32| x.bits() <= 1 || x.bits() * u64::from(exponent) <= MAX_BITS;
                x.pow(
                    y.to_u32()
                        .filter(is_short)
                        .ok_or_else(|| Error::invalid(too_long))?,
                )
            }
            Self::Residue => {
                require(y.is_positive(), "a modulus must be positive")?;
                x.mod_floor(&y)
            }
            Self::Gcd => gcd(&x, &y),
            Self::Compare(comparison) => comparison.holds(x.cmp(&y)).into(),
            Self::And | Self::Or => y,
        })
    }

    fn of(self, left: Node, right: Node) -> Node {
        Node::Binary(self, Box::new(left), Box::new(right))
    }
}

impl Node {
    fn is_condition(&self) -> bool {
        matches!(
            self,
            Self::Unary(Unary::Not | Unary::Prime | Unary::Squarefree, _)
                | Self::Binary(Binary::Compare(_) | Binary::And | Binary::Or, ..)
        )
    }

    fn value(&self, scope: &impl Scope) -> Outcome<BigInt> {
        match self {
            Self::Number(number) => Ok(number.clone()),
            Self::Name(name) => scope.value(name),
            Self::Unary(operation, inner) => {
                let x = inner.value(scope)?;
                match operation {
                    Unary::Abs => Ok(x.abs()),
                    Unary::Not => Ok(x.is_zero().into()),
                    Unary::Prime if x.bits() > MAX_PRIME_BITS => {
                        Err(Error::limit("a number is too long to test for primality"))
                    }
                    Unary::Prime => Ok((x.is_positive() && is_prime(&x)).into()),
                    Unary::Squarefree => is_squarefree(&x, scope.factoring()).map(BigInt::from),
                }
            }
            Self::Binary(operation, left, right) => {
                let x = left.value(scope)?;
                match operation {
                    Binary::And if x.is_zero() => Ok(x),
                    Binary::Or if x.is_one() => Ok(x),
                    _ => operation.apply(x, right.value(scope)?),
                }
            }
        }
    }
}

struct Parser<'a> {
    tokens: Tokens,
    next: usize,
    names: &'a [&'a str],
}

fn word(text: &str) -> Token {
    Token::Variable(text.into())
}

impl Parser<'_> {
    fn peek(&self, ahead: usize) -> &Token {
        self.tokens
            .list
            .get(self.next + ahead)
            .map_or(&Token::End, |placed| &placed.token)
    }

    fn error(&self, cause: &str) -> Error {
        self.tokens.error(
            self.tokens.list[self.next.min(self.tokens.list.len() - 1)].at,
            cause,
        )
    }

    fn take(&mut self, token: &Token) -> bool {
        let is_found = self.peek(0) == token;
        self.next += usize::from(is_found);
        is_found
    }

    fn expect(&mut self, token: &Token, otherwise: &str) -> Outcome<()> {
        if self.take(token) {
            Ok(())
        } else {
            Err(self.error(otherwise))
        }
    }

    fn condition(&self, node: Node) -> Outcome<Node> {
        if node.is_condition() {
            Ok(node)
        } else {
            Err(self.error("a condition should stand before this, and not a number"))
        }
    }

    fn either(&mut self) -> Outcome<Node> {
        self.joined("or", Binary::Or, |parser| {
            parser.joined("and", Binary::And, Self::negation)
        })
    }

    fn joined(
        &mut self,
        name: &str,
        operation: Binary,
        part: fn(&mut Self) -> Outcome<Node>,
    ) -> Outcome<Node> {
        let mut node = part(self)?;
        while self.take(&word(name)) {
            let left = self.condition(node)?;
            let right = part(self)?;
            node = operation.of(left, self.condition(right)?);
        }
        Ok(node)
    }

    fn negation(&mut self) -> Outcome<Node> {
        if !self.take(&word("not")) {
            return self.relation();
        }
        let inner = self.negation()?;
        Ok(Node::Unary(Unary::Not, Box::new(self.condition(inner)?)))
    }

    /// A chain such as 0 < a < b is the conjunction of its links.
    fn relation(&mut self) -> Outcome<Node> {
        let mut left = self.residue(&[Token::Percent, word("mod")])?;
        let mut whole: Option<Node> = None;
        while let Token::Compare(comparison) = *self.peek(0) {
            self.next += 1;
            let right = self.residue(&[Token::Percent])?;
            let link = self.link(comparison, left, right.clone())?;
            whole = Some(
                whole
                    .into_iter()
                    .fold(link, |link, before| Binary::And.of(before, link)),
            );
            left = right;
        }
        Ok(whole.unwrap_or(left))
    }

    /// One comparison, with the modulus that may follow it.
    fn link(&mut self, comparison: Comparison, left: Node, mut right: Node) -> Outcome<Node> {
        let compare = Binary::Compare(comparison);
        let is_equation = matches!(comparison, Comparison::Equal | Comparison::Unequal);
        let has_bracket = *self.peek(1) == word("mod") && self.take(&Token::Open(')'));
        if is_equation && self.take(&word("mod")) {
            let modulus = self.sum()?;
            if has_bracket {
                self.expect(&Token::Close(')'), "the modulus should end here")?;
            }
            let residue = Binary::Residue.of(Binary::Subtract.of(left, right), modulus);
            return Ok(compare.of(residue, Node::Number(BigInt::ZERO)));
        }
        // No remainder is negative, so n%4 = -1 can only mean the residue 3.
        if let (Node::Binary(Binary::Residue, _, modulus), Node::Number(number)) = (&left, &right)
            && is_equation
            && number.is_negative()
        {
            right = Binary::Residue.of(right, (**modulus).clone());
        }
        Ok(compare.of(left, right))
    }

    fn residue(&mut self, marks: &[Token]) -> Outcome<Node> {
        let sum = self.sum()?;
        if !marks.iter().any(|mark| self.take(mark)) {
            return Ok(sum);
        }
        let modulus = self.signed()?;
        if matches!(&modulus, Node::Number(number) if !number.is_positive()) {
            return Err(Error::invalid("a modulus must be positive"));
        }
        if matches!(
            self.peek(0),
            Token::Plus | Token::Minus | Token::Times | Token::Over
        ) {
            return Err(self.error("put the modulus, or the whole residue, in brackets"));
        }
        Ok(Binary::Residue.of(sum, modulus))
    }

    fn sum(&mut self) -> Outcome<Node> {
        let mut sum = self.product()?;
        loop {
            let operation = match self.peek(0) {
                Token::Plus => Binary::Add,
                Token::Minus => Binary::Subtract,
                _ => return Ok(sum),
            };
            self.next += 1;
            sum = operation.of(sum, self.product()?);
        }
    }

    fn product(&mut self) -> Outcome<Node> {
        let mut product = self.signed()?;
        loop {
            let is_implicit = match self.peek(0) {
                Token::Variable(name) => !WORDS.contains(&name.as_str()),
                Token::Open(_) => *self.peek(1) != word("mod"),
                _ => false,
            };
            let operation = match () {
                () if is_implicit || self.take(&Token::Times) => Binary::Multiply,
                () if self.take(&Token::Over) => Binary::Divide,
                () => return Ok(product),
            };
            product = operation.of(product, self.signed()?);
        }
    }

    fn signed(&mut self) -> Outcome<Node> {
        if self.take(&Token::Minus) {
            return Ok(match self.signed()? {
                Node::Number(number) => Node::Number(-number),
                other => Binary::Subtract.of(Node::Number(BigInt::ZERO), other),
            });
        }
        self.take(&Token::Plus);
        let base = self.atom()?;
        if self.take(&Token::Power) {
            return Ok(Binary::Power.of(base, self.signed()?));
        }
        Ok(base)
    }

    fn atom(&mut self) -> Outcome<Node> {
        match self.peek(0).clone() {
            Token::Number(digits) => {
                self.next += 1;
                Ok(Node::Number(
                    decimal::parse(digits.trim_start_matches('0')).unwrap_or_default(),
                ))
            }
            Token::Open(closer) => {
                self.next += 1;
                let inner = self.either()?;
                self.expect(&Token::Close(closer), "a bracket should close here")?;
                Ok(inner)
            }
            Token::Variable(name) if self.names.contains(&name.as_str()) => {
                self.next += 1;
                Ok(Node::Name(name))
            }
            Token::Variable(name) => self.call(&name),
            _ => Err(self.error("expected a number, a name or an opening bracket")),
        }
    }

    fn call(&mut self, name: &str) -> Outcome<Node> {
        let function = match name {
            "abs" => Some(Unary::Abs),
            "prime" | "isprime" => Some(Unary::Prime),
            "squarefree" | "issquarefree" => Some(Unary::Squarefree),
            "gcd" => None,
            _ => return Err(self.unknown(name)),
        };
        self.next += 1;
        self.expect(
            &Token::Open(')'),
            "an opening bracket should follow the function",
        )?;
        let mut node = self.either()?;
        match function {
            Some(function) => node = Node::Unary(function, Box::new(node)),
            None => {
                self.expect(&Token::Comma, "gcd takes two numbers or more")?;
                node = Binary::Gcd.of(node, self.either()?);
                while self.take(&Token::Comma) {
                    node = Binary::Gcd.of(node, self.either()?);
                }
            }
        }
        self.expect(&Token::Close(')'), "a bracket should close here")?;
        Ok(node)
    }

    fn unknown(&self, name: &str) -> Error {
        let advice = factors_of_name(name, self.names)
            .map(|factors| format!("; write {}", factors.join("*")));
        Error::invalid(format!(
            "{name:.40} is none of {}{}",
            self.names.join(", "),
            advice.unwrap_or_default()
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::monitor::Monitor;

    struct Named<'a>(i64, Factoring<'a>);

    impl Scope for Named<'_> {
        fn value(&self, _: &str) -> Outcome<BigInt> {
            Ok(self.0.into())
        }

        fn factoring(&self) -> &Factoring<'_> {
            &self.1
        }
    }

    #[test]
    fn conditions_agree_with_plain_code() {
        type Plain = fn(i64) -> bool;
        let cases: [(&str, Plain); 13] = [
            ("n%4=1", |n| n.rem_euclid(4) == 1),
            ("n % 4 == -1", |n| n.rem_euclid(4) == 3),
            ("n = 5 mod 4", |n| n.rem_euclid(4) == 1),
            ("n ≢ 1 (mod 2^2)", |n| n.rem_euclid(4) != 1),
            ("n mod 9 != 1", |n| n.rem_euclid(9) != 1),
            ("n+1%3 = 0", |n| (n + 1) % 3 == 0),
            ("-3 < n <= 7", |n| -3 < n && n <= 7),
            ("squarefree(n)", |n| (2..9).all(|p| n % (p * p) != 0)),
            ("prime(2n+1)", |n| {
                n > 0 && (2..2 * n).all(|p| (2 * n + 1) % p != 0)
            }),
            ("gcd(n, 12, 18) = 2", |n| n % 2 == 0 && n % 3 != 0),
            ("!(n > 0) && n² > 9 || n = 5", |n| n < -3 || n == 5),
            ("n(n+1)/2 ≥ 10 and not abs(n) > 6", |n| {
                n * (n + 1) >= 20 && n.abs() <= 6
            }),
            ("-n^2 = -4", |n| n.abs() == 2),
        ];
        let monitor = Monitor::default();
        for (text, plain) in cases {
            let term = Term::parse(text, &["n"]).unwrap();
            assert!(term.is_condition());
            for n in -50..50 {
                let value = term
                    .value(&Named(n, Factoring::new(&[], &monitor)))
                    .unwrap();
                assert_eq!(value.is_one(), plain(n), "{text} at {n}");
            }
        }
    }

    #[test]
    fn what_has_two_readings_or_none_is_refused() {
        for text in [
            "n%2+1",
            "n%0",
            "m > 1",
            "n and n > 1",
            "gcd(n)",
            "n <",
            "(n",
            "n < 1 mod 4",
            "n ≡ 1",
            "",
        ] {
            assert!(Term::parse(text, &["n"]).is_err(), "{text}");
        }
    }
}

//! The verdict and a dozen lines about it.

use crate::certificate::form::Certificate;
use crate::certificate::method::Method;
use crate::cubic::maximal::Maximality;
use crate::cubic::order::Order;
use crate::cubic::pell::{Case, Pell};
use crate::cubic::polynomial::Cubic;
use crate::cubic::trinomial::Trinomial;
use crate::field::display::linear_combination;
use crate::freeness::cubic::Valuations;
use crate::freeness::row::StructureRow;
use crate::freeness::{Candidate, Verdict};
use crate::report::document::{Block, combination, in_alpha};
use crate::report::entry::Entry;

use crate::arith::big::BigInt;
use crate::freeness::cubic::{Details, Generator, Solved, Working};
use crate::quadratic::form::Form;
use num_traits::{Signed, ToPrimitive};

/// What stands for the solution of a Pell equation that has none.
pub const NO_SOLUTION: &str = "none: the equation and its side conditions never hold together";

fn polynomial(cubic: &Cubic) -> String {
    linear_combination(cubic.coefficients.iter().zip(["x^3", "x^2", "x", ""]), "")
}

/// A form in x and y.
pub fn form(form: &Form) -> String {
    linear_combination(
        [&form.a, &form.b, &form.c]
            .into_iter()
            .zip(["x²", "xy", "y²"]),
        "",
    )
}

/// An element of the order from its coordinates, on the names of the basis.
pub fn element(order: &Order, coordinates: &[BigInt]) -> String {
    linear_combination(
        coordinates.iter().zip(if order.has_power_basis() {
            ["", "α", "α²"]
        } else {
            ["", "u", "v"]
        }),
        "",
    )
}

/// The basis of the associated order, on the wᵢ.
pub fn associated_order(Details { structure, .. }: &Details) -> String {
    let basis = structure.action.associated_order();
    basis
        .iter()
        .map(|element| format!("${}$", combination(element, &["w₁", "w₂", "w₃"])))
        .collect::<Vec<String>>()
        .join(", ")
}

/// When a case of the main theorem holds.
pub fn case_condition(case: Case) -> &'static str {
    match case {
        Case::One => "$3 ∤ a$",
        Case::Two => "$3 ∣ a$ and $v₃(a) ≤ v₃(b)$",
        Case::Three => "$v₃(a) > v₃(b)$",
    }
}

/// The Pell equation with its side conditions.
pub fn pell_equation(trinomial: &Trinomial, pell: &Pell) -> String {
    let one = BigInt::from(1);
    let nine_b = &trinomial.b * 9;
    let left = linear_combination([(&one, "x²"), (&pell.d, "y²")], "");
    let more = if Case::of(trinomial) == Case::One {
        " and $3 ∤ y$"
    } else {
        ""
    };
    format!(
        "${left} = ±{}$, with ${} ∣ {nine_b}y ± x${more}",
        pell.n.abs(),
        trinomial.a.abs() * 6
    )
}

/// An engine, in words.
pub fn method(method: Method) -> &'static str {
    match method {
        Method::Definite => "Gauss reduction of the definite form",
        Method::Split => "the two linear factors of the form",
        Method::Walk => "a walk along the principal cycle",
        Method::Bsgs => "baby steps and giant steps",
        Method::Sieve => "the sieve",
    }
}

/// Whether an order is the ring of integers, in words.
pub fn maximality(maximality: &Maximality) -> String {
    match maximality {
        Maximality::Maximal(_) => "yes, the order is the whole ring of integers".into(),
        Maximality::FailsAt(p) => format!("no, the order is not maximal at $p = {p}$"),
        Maximality::Unknown => "not settled: the discriminant was not fully factored".into(),
    }
}

/// The line about an element that was tested, which is written as `name`.
pub fn tested(name: &str, Candidate { index, .. }: &Candidate) -> Block {
    let size = match index.to_u8() {
        Some(0) => "infinite index".into(),
        Some(1) => "index 1, the whole order".into(),
        _ => format!("index {index}"),
    };
    Block::Field(
        "element",
        format!("${name}$ generates a submodule of {size}"),
    )
}

/// Why a cubic order is not free, in a sentence.
pub fn reason(row: &StructureRow) -> Option<Block> {
    let details = row
        .cubic_details()
        .filter(|_| row.verdict() == Some(Verdict::NotFree))?;
    let q = &details.structure.form;
    Some(Block::Paragraph(format!(
        "The order is locally free but not free, because the form ${}$ of discriminant ${}$ is \
         not principal: it represents neither $1$ nor $-1$.",
        form(q),
        q.discriminant()
    )))
}

/// The lines that follow the verdict.
pub fn describe(entry: Entry<'_>, working: &Working, blocks: &mut Vec<Block>) {
    if let Some(cubic) = entry.input.cubic() {
        let pair = working.details().and(working.trinomial.as_ref());
        let pair =
            pair.map(|Trinomial { a, b, g }| format!(", so $a = {a}$, $b = {b}$, $g = {g}$"));
        blocks.push(Block::Field(
            "polynomial",
            format!("${}${}", polynomial(cubic), pair.unwrap_or_default()),
        ));
    }
    if let Some(details) = working.details() {
        describe_order(working, details, blocks);
        describe_equation(working, details, entry.row.verdict(), blocks);
        blocks.extend(details.element.iter().map(|candidate| {
            tested(
                &element(&details.structure.order, &candidate.element),
                candidate,
            )
        }));
    }
}

fn describe_order(working: &Working, details: &Details, blocks: &mut Vec<Block>) {
    let structure = &details.structure;
    if !structure.order.has_power_basis() {
        let [_, u, v] = structure.order.basis().map(|element| in_alpha(&element));
        blocks.push(Block::Field("basis", format!("$1$, $u = {u}$, $v = {v}$")));
    }
    let field = match (structure.discriminant.is_negative(), structure.is_galois()) {
        (true, _) => "complex, not Galois",
        (false, false) => "totally real, not Galois",
        (false, true) => "totally real, Galois",
    };
    blocks.push(Block::Field(
        "discriminant",
        format!("${}$ ({field})", structure.discriminant),
    ));
    blocks.push(Block::Field(
        "ring of integers",
        maximality(&details.maximality),
    ));
    if working.valuations == Valuations::Unsettled {
        blocks.push(Block::Field(
            "valuations",
            "not settled: $g$ was not fully factored; the verdict does not depend on it".into(),
        ));
    }
    blocks.push(Block::Field("associated order", associated_order(details)));
    blocks.push(Block::Field("index", format!("${}$", structure.index)));
}

fn describe_equation(
    working: &Working,
    Details { structure, .. }: &Details,
    verdict: Option<Verdict>,
    blocks: &mut Vec<Block>,
) {
    let evidence = working.solved();
    let q = &structure.form;
    blocks.push(Block::Field(
        "form",
        format!(
            "$Q = {}$, of discriminant $D = {}$",
            form(q),
            q.discriminant()
        ),
    ));
    let generator = evidence.and_then(Solved::written);
    if let Some(trinomial) = &working.trinomial {
        let case = Case::of(trinomial);
        blocks.push(Block::Field(
            "case",
            format!("{} ({})", case as u8, case_condition(case)),
        ));
        let pell = Pell::of(trinomial, generator);
        let equation = pell
            .as_ref()
            .map_or("none: it degenerates for $a = 0$".into(), |pell| {
                pell_equation(trinomial, pell)
            });
        blocks.push(Block::Field("Pell equation", equation));
        match (pell.map(|pell| pell.solution), verdict) {
            (Some(Some([x, y])), _) => {
                blocks.push(Block::Field("solution", format!("$x = {x}$, $y = {y}$")))
            }
            (Some(None), Some(Verdict::NotFree)) => {
                blocks.push(Block::Field("solution", NO_SOLUTION.into()))
            }
            _ => {}
        }
    }
    if let Some(evidence) = evidence {
        describe_generator(&structure.order, evidence, blocks);
        blocks.push(Block::Field("decided by", method(evidence.method).into()));
    }
}

fn describe_generator(order: &Order, evidence: &Solved, blocks: &mut Vec<Block>) {
    let text = match (&evidence.generator, &evidence.certificate) {
        (Generator::Written(beta), _) if order.has_power_basis() => {
            format!("$β = {}$", element(order, beta))
        }
        (Generator::Written(beta), _) => {
            format!(
                "$β = {} = {}$",
                element(order, beta),
                in_alpha(&order.element(beta))
            )
        }
        (Generator::Long { digits }, Certificate::Compact { chain }) => {
            format!(
                "about ${digits}$ digits, in a compact representation of {} links that the JSON \
                 record holds",
                chain.links.len()
            )
        }
        (Generator::Long { digits }, _) => {
            format!("${digits}$ digits; the JSON record holds its last two coordinates")
        }
        (Generator::None, _) => "none: $Q$ represents neither $1$ nor $-1$".into(),
    };
    blocks.push(Block::Field("generator", text));
}

//! False certificates that pass every check but one.

use super::{by_the_book, is_real, least_in_box};
use crate::arith::big::BigInt;
use crate::arith::decimal::Decimal;
use crate::certificate::chain::{Chain, Link};
use crate::certificate::form::Certificate;
use crate::monitor::Monitor;
use crate::quadratic::form::{Form, Point};
use crate::quadratic::ideal::Ideal;
use crate::quadratic::order::RealOrder;
use crate::quadratic::surd::Surd;
use num_integer::Integer;
use num_traits::One;
use serde_json::{Value, json};

fn check(form: &Form, certificate: Value) -> Result<bool, String> {
    let certificate: Certificate = serde_json::from_value(certificate).unwrap();
    certificate
        .check(form, None, &Monitor::default())
        .map_err(|error| error.to_string())
}

/// All lists of `N` integers from −`radius` to `radius`.
fn cube<const N: usize>(radius: i64) -> impl Iterator<Item = [i64; N]> {
    let side = 2 * radius + 1;
    (0..side.pow(N as u32))
        .map(move |code| std::array::from_fn(|i| code / side.pow(i as u32) % side - radius))
}

fn pairs([a, b, c, d]: [i64; 4]) -> [[Decimal; 2]; 2] {
    [
        Point::new(a, b).coordinates(),
        Point::new(c, d).coordinates(),
    ]
}

fn is_primitive(form: &Form) -> bool {
    form.content().is_one() && form.discriminant() != BigInt::ZERO
}

#[test]
fn no_basis_refutes_a_form_that_represents_a_unit() {
    let mut accepted = 0;
    for form in cube(3)
        .map(|[a, b, c]| Form::new(a, b, c))
        .filter(is_primitive)
    {
        let represents = least_in_box(&form, 9).is_some();
        let sign = BigInt::from(if form.a < BigInt::ZERO { -1 } else { 1 });
        for basis in cube(2).map(pairs) {
            let reduced = form
                .in_basis(&basis.each_ref().map(Point::from))
                .divided_by(&sign)
                .coefficients();
            let passes = Certificate::Definite { basis, reduced }
                .check(&form, None, &Monitor::default())
                .is_ok();
            assert!(
                !passes || !represents && form.discriminant() < BigInt::ZERO,
                "{form:?}"
            );
            accepted += usize::from(passes);
        }
    }
    assert!(accepted > 0);
    let negative =
        json!({"kind": "definite", "basis": pairs([1, 0, 0, 1]), "reduced": ["2", "1", "3"]});
    assert_eq!(check(&Form::new(-2, -1, -3), negative), Ok(false));
}

#[test]
fn linear_factors_refute_exactly_the_forms_without_a_solution() {
    for factors @ [p, q, r, s] in cube(4) {
        let form = Form::new(p * r, p * s + q * r, q * s);
        if is_primitive(&form) {
            let certificate = json!({"kind": "split", "factors": pairs(factors)});
            assert_eq!(
                check(&form, certificate.clone()).is_ok(),
                least_in_box(&form, 8).is_none(),
                "{form:?}"
            );
            assert!(check(&Form::new(1, 1, 1), certificate).is_err());
        }
    }
}

#[test]
fn a_point_proves_only_what_the_form_takes_there() {
    let form = Form::new(2, 0, -1);
    for [x, y] in cube(3) {
        let point = Point::new(x, y);
        let valid = (2 * x * x - y * y).abs() == 1;
        assert_eq!(
            check(
                &form,
                json!({"kind": "solution", "point": point.coordinates()})
            )
            .is_ok(),
            valid
        );
        assert_eq!(
            Certificate::Generator
                .check(&form, Some(&point), &Monitor::default())
                .is_ok(),
            valid
        );
    }
    assert!(check(&form, json!({"kind": "generator"})).is_err());
    assert!(
        Certificate::Cycle
            .check(
                &Form::new(2, 0, -5),
                Some(&Point::new(1, 0)),
                &Monitor::default()
            )
            .is_err()
    );
}

#[test]
fn ideals_need_a_positive_discriminant_that_is_no_square() {
    for form in [
        Form::new(1, 0, 5),
        Form::new(2, 2, 3),
        Form::new(2, 5, 0),
        Form::new(1, 3, 2),
    ] {
        assert!(
            check(&form, json!({"kind": "cycle"}))
                .unwrap_err()
                .contains("positive D")
        );
    }
}

/// Against the definition: μ lies in the order, and with μ·ω it spans an invertible ideal.
#[test]
fn a_link_passes_exactly_when_it_is_true() {
    let mut accepted = 0;
    for d in [5, 12, 20, 40, 45] {
        let order = RealOrder::<BigInt>::new(&d.into());
        for [x, y, a, b] in cube(7).filter(|link| link[1].abs() < 3) {
            let inside = |x: i64, y: i64| (x + b * y) % (2 * a) == 0;
            let is_ideal =
                a > 0 && (d - b * b) % (4 * a) == 0 && a.gcd(&b).gcd(&((d - b * b) / (4 * a))) == 1;
            let is_true = is_ideal
                && (x - d * y) % 2 == 0
                && (x * x - d * y * y).abs() == 4 * a
                && inside(x, y);
            let chain = Chain {
                links: vec![Link {
                    mu: Surd {
                        x: x.into(),
                        y: y.into(),
                    },
                    a: a.into(),
                    b: b.into(),
                }],
            };
            assert_eq!(
                chain
                    .check(&order, &Ideal::unit(&order), &BigInt::ZERO)
                    .is_ok(),
                is_true,
                "{d} {chain:?}"
            );
            accepted += usize::from(is_true);
        }
    }
    assert!(accepted > 50);
}

/// For D = 40 the ideal above 2 is not principal, and its square is (2).
#[test]
fn chains_must_start_and_end_where_they_should() {
    let hard = Form::new(2, 4, -3);
    let easy = Form::new(1, 6, -1);
    let stay = ["2", "0", "1", "6"];
    let unit = ["6", "1", "1", "6"];
    let template = json!({"kind": "positions", "unit": [unit], "exponent": "1", "ideal": [["4", "0", "2", "4"]],
        "prime": "2", "power": [["4", "0", "2", "4"], ["4", "0", "1", "6"]]});
    let changed = |key: &str, value: Value| {
        let mut certificate = template.clone();
        certificate[key] = value;
        check(&hard, certificate).unwrap_err()
    };
    assert!(changed("exponent", json!("-1")).contains("too short"));
    assert!(changed("exponent", json!("3")).contains("too short"));
    assert!(changed("ideal", json!([["4", "0", "2", "0"]])).contains("not reduced"));
    assert!(changed("unit", json!([["8", "1", "6", "4"]])).contains("does not end at the order"));
    assert!(
        changed(
            "power",
            json!([["4", "0", "2", "4"], ["16", "2", "6", "4"]])
        )
        .contains("does not end at the order")
    );
    assert!(changed("prime", json!("274877906951")).contains("below 2^38"));
    for chain in [json!([]), json!([stay]), json!([unit])] {
        assert!(
            check(&hard, json!({"kind": "compact", "chain": chain}))
                .unwrap_err()
                .contains("does not end")
        );
    }
    assert_eq!(
        check(&easy, json!({"kind": "compact", "chain": [unit]})),
        Ok(true)
    );
    let long =
        |links: usize| json!({"kind": "sweep", "unit": ([vec![unit], vec![stay; links]].concat())});
    assert_eq!(check(&hard, long(10)), Ok(false));
    assert!(check(&hard, long(46)).unwrap_err().contains("too large"));
    let huge = Form::new(2, 0, -(BigInt::from(10).pow(101) + 5i32));
    assert!(check(&huge, long(0)).unwrap_err().contains("D is too long"));
}

#[test]
fn the_cycle_is_walked_to_its_end() {
    for form in cube(6).map(|[a, b, c]| Form::new(a, b, c)).filter(is_real) {
        assert_eq!(
            check(&form, json!({"kind": "cycle"})).is_err(),
            by_the_book(&form),
            "{form:?}"
        );
    }
    // The form of (−40454, −8840881), which `sized.tsv` lists as free. Its cycle is too long to
    // walk.
    let form = Form::new(-121_362, 79_567_929, 1_636_526_116);
    assert!(
        check(&form, json!({"kind": "cycle"}))
            .unwrap_err()
            .contains("too long")
    );
}

//! `hopfree check`: answers, refusals, formats and exit codes.

use crate::support::*;
use num_bigint::BigInt;
use serde_json::json;

#[test]
fn known_answers() {
    assert!(
        run("-4 6")
            .exits(0)
            .says("β = 237507 + 24849α + 89065α²")
            .out
            .starts_with("free:")
    );
    run("0 2").exits(0).says("β = 1 + α + α²");
    for pair in ["4 1", "-60 11"] {
        assert!(run(pair).exits(0).out.starts_with("not free:"));
    }
    run("x^3-x^2+2x+8").says("not maximal at p = 2");
    run("x^3-x^2+2x+8 --maximal")
        .says("v = (α + α²)/2")
        .says("-503");
}

#[test]
fn every_way_to_give_a_pair() {
    let expected = run("check --json -- -4 -6").exits(0);
    for arguments in [
        "-4 -6 --json",
        "--json check -4 -6",
        "-a -4 -b -6 --json",
        "-b=-6 --json -a-4",
        "−4 --threads 2 –6 --format json",
        "-2^2 -2*3 --json",
        "x^3~+~4x~-~6 --json",
    ] {
        assert_eq!(run(arguments), expected, "{arguments}");
    }
    assert_eq!(run("-x^3+2 --json").record()["polynomial"], "-x^3 + 2");
}

#[test]
fn refusals_name_their_cause() {
    let cases = [
        ("7 6", "reducible: it has the root 1"),
        ("5 0", "the root 0"),
        ("0 10^600", "the root -1000000000000"),
        ("8 16", "p = 2"),
        ("8 16", "The pair (2, 2)"),
        ("4", "two integers"),
        ("4 1.5", "B: \"1.5\""),
        ("x+1", "degree 1"),
        ("4 1 --max-digits -1", "invalid value"),
        ("4 1 --time-limit nan", "seconds"),
        ("4 1 --threads 0", "invalid value"),
        ("4 1 --explain --json", "text and latex"),
        ("verfiy", "verify"),
    ];
    for (arguments, cause) in cases {
        assert_eq!(run(arguments).exits(2).says(cause).out, "");
    }
    run("8 16 --no-valuation-check").exits(0);
    run("8 16 --maximal").exits(0);
    let record = run("7 6 --json").exits(2).record();
    assert_eq!(
        json!([record["free"], record["error"]["kind"]]),
        json!([null, "invalid"])
    );
}

#[test]
fn expectations_and_the_brief_record() {
    run("-4 6 --expect free").exits(0);
    run("-4 6 --expect not-free")
        .exits(1)
        .says("expected not free");
    run("4 1 --expect free").exits(1);
    let expected =
        json!({"schema": 1, "polynomial": "x^3 - 4*x + 1", "a": "4", "b": "1", "free": false});
    assert_eq!(run("4 1 --json --verdict-only").record(), expected);
}

#[test]
fn a_time_limit_ends_in_undecided_under_every_method() {
    let row = &table("reach.tsv")[10];
    for method in ["walk", "bsgs", "sieve"] {
        let arguments = format!(
            "{} {} --json --method {method} --time-limit 0.2 --expect free",
            row[0], row[1]
        );
        let record = run(&arguments).exits(3).says("time limit").record();
        assert_eq!(
            json!([record["free"], record["error"]["kind"]]),
            json!([null, "undecided"])
        );
    }
}

#[test]
fn a_compact_generator_is_written_out_on_request() {
    let compact = run("-172 -990 --json --max-digits 10").record();
    assert_eq!(
        json!([compact["generator"], compact["certificate"]["kind"]]),
        json!([null, "compact"])
    );
    let whole = run("-172 -990 --json --max-digits 100000").record();
    let beta: Vec<&str> = whole["generator"]
        .as_array()
        .unwrap()
        .iter()
        .map(|x| x.as_str().unwrap())
        .collect();
    let length = beta
        .iter()
        .map(|x| x.trim_start_matches('-').len())
        .max()
        .unwrap();
    assert_eq!(
        [&compact["generator_digits"], &whole["generator_digits"]],
        [&length.to_string(); 2]
    );
    let [x, y, d, n] = ["x", "y", "d", "n"].map(|key| {
        whole["pell"][key]
            .as_str()
            .unwrap()
            .parse::<BigInt>()
            .unwrap()
    });
    assert_eq!((x.pow(2) + d * y.pow(2)).magnitude(), n.magnitude());
    for (most, written) in [(length - 1, false), (length, true)] {
        assert_eq!(
            run(&format!("-172 -990 --json --max-digits {most}")).record()["generator"].is_array(),
            written
        );
    }
}

#[test]
fn an_unfactored_discriminant_is_undecided_until_its_primes_are_given() {
    // For squarefree and coprime p and q, the field of x³ − p²q has discriminant −27(pq)² or
    // −3(pq)².
    let [p, q] = [521, 607].map(|exponent| BigInt::from(2).pow(exponent) - 1);
    let m: BigInt = &p * &p * &q;
    let question = "x^3-(2^521-1)^2*(2^607-1) --json";
    run(&format!("{question} --maximal"))
        .exits(3)
        .says("--primes");
    run(&format!("{question} --maximal --primes 35")).exits(3);
    assert_eq!(run(question).exits(0).record()["is_maximal"], json!(null));
    let answer = run(&format!("{question} --maximal --primes 2^521-1")).exits(0);
    let factor = if m.pow(2) % 9 == BigInt::from(1) {
        -3
    } else {
        -27
    };
    assert_eq!(
        answer.record()["discriminant"],
        (BigInt::pow(&(p * q), 2u32) * BigInt::from(factor)).to_string()
    );
    pipe("verify", answer.out).exits(0);
}

#[test]
fn the_explanation_has_every_step() {
    let steps = [
        "Gram matrix",
        "Action matrix",
        "continued fraction",
        "μᵢ",
        "Hermite normal form",
        "case 1",
        "Final check",
    ];
    steps
        .iter()
        .fold(run("-4 6 --explain").exits(0), |run, step| run.says(step))
        .says("|det M_β| = 4");
    for input in [
        "-4 6",
        "0 2",
        "4 1",
        "-60 11",
        "14404 11470946",
        "2x^3-x+7 --maximal",
    ] {
        let latex = run(&format!("{input} --explain --format latex"))
            .exits(0)
            .out;
        assert!(
            latex.is_ascii() && latex.matches('$').count().is_multiple_of(2),
            "{input}"
        );
        assert_eq!(
            latex.matches("\\begin").count(),
            latex.matches("\\end").count()
        );
    }
}

#[test]
fn the_gp_script_holds_the_generator_or_the_chain() {
    run("-4 6 --format gp")
        .exits(0)
        .says("[237507, 24849, 89065], 0);");
    run("-4 6 --format gp --max-digits 1")
        .exits(0)
        .says(", 0, [[");
}

/// x² + 687y² = ±48 has no solution at all, so the side conditions are not to blame.
#[test]
fn no_solution_is_not_blamed_on_the_side_conditions() {
    run("4 1").says("the equation and its side conditions never hold together");
}

#[test]
fn a_time_limit_also_ends_the_writing_of_a_long_generator() {
    let options = "--max-digits 10000000 --time-limit 0.2 --json";
    run(&format!("-200003 1234567 {options}"))
        .exits(3)
        .says("time limit");
    pipe(&format!("batch {options}"), "-200003 1234567")
        .exits(3)
        .says("time limit");
}

#[test]
fn fractions_are_read_where_only_the_field_matters() {
    let expected = run("6x^3-3x+4 --maximal --json").exits(0);
    for text in [
        "x^3-x/2+2/3",
        "x^3-1/2*x+(2/3)",
        "x^3-\\frac{1}{2}x+\\frac{4}{6}",
        "(6x^3-3x+4)/2^5",
        "x^3=x/2+2/-3",
    ] {
        assert_eq!(run(&format!("{text} --maximal --json")), expected, "{text}");
        run(text).exits(2).says("--maximal");
    }
    for text in ["x^3+1/x", "x^3+1/0", "x^3+2\\frac{1}{2}", "x^(7/2)-2"] {
        run(&format!("{text} --maximal")).exits(2);
    }
}

//! The Rust interface, beside the command line and the saved samples.

use crate::support::*;
use hopfree::{ErrorKind, OrderKind, Question, Verdict, verify};

#[test]
fn answers_are_the_records_that_the_command_prints() {
    for polynomial in [
        "x^2+3",
        "x^3+4x+6",
        "2x^3-x+7",
        "x^4+9x^2+48",
        "x^5-2",
        "x^6+3",
    ] {
        for (order, option) in [(OrderKind::Equation, ""), (OrderKind::Maximal, "--maximal")] {
            let answers = Question::parse(polynomial, order)
                .unwrap()
                .decide()
                .unwrap();
            let printed = run(&format!("{polynomial} {option} --json"));
            assert!(
                answers
                    .iter()
                    .map(|answer| answer.to_json())
                    .eq(printed.out.lines())
            );
            for (answer, record) in answers.iter().zip(printed.records()) {
                assert_eq!(
                    record["free"].as_bool(),
                    answer
                        .verdict()
                        .ok()
                        .map(|verdict| verdict == Verdict::Free)
                );
                assert_eq!(
                    record["structure"].as_u64().unwrap_or(1),
                    answer.structure() as u64
                );
                assert_eq!(
                    record["type"].as_str().unwrap_or("C3"),
                    answer.structure_type()
                );
                assert_eq!(verify(&answer.to_json()).ok(), answer.verdict().ok());
            }
        }
    }
}

#[test]
fn saved_records_verify_with_their_verdicts() {
    for line in read("tests/data/schema-1/records.jsonl").lines() {
        assert_eq!(
            verify(line).unwrap() == Verdict::Free,
            line.contains(r#""free":true"#)
        );
    }
}

#[test]
fn bad_input_is_an_error_of_its_kind() {
    let kind = |text: &str| {
        Question::parse(text, OrderKind::Maximal)
            .and_then(|question| question.decide())
            .unwrap_err()
            .kind()
    };
    for text in [
        "", "7", "x", "x^16 + 2", "x^3 - 1", "x^4 + 4", "x^3 + y", "4 1",
    ] {
        assert_eq!(kind(text), ErrorKind::Invalid, "{text}");
    }
    let brief = run("4 1 --json --verdict-only").out;
    let twice = run("4 1 --json").out.repeat(2);
    for text in ["", "[]", "{}", &brief, &twice] {
        assert_eq!(
            verify(text).unwrap_err().kind(),
            ErrorKind::Invalid,
            "{text}"
        );
    }
}

#[test]
fn the_types_cross_threads_and_the_version_is_stated_alike() {
    let question = Question::parse("x^3 - 2", OrderKind::Equation).unwrap();
    let answers = std::thread::spawn(move || question.decide())
        .join()
        .unwrap()
        .unwrap();
    assert_eq!(answers[0].verdict(), Ok(Verdict::Free));
    assert!(read("CITATION.cff").contains(concat!("\nversion: ", env!("CARGO_PKG_VERSION"), "\n")));
}

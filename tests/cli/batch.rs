//! `hopfree batch`.

use crate::support::*;
use serde_json::json;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

#[test]
fn every_sample_reads_as_expected() {
    let expected = table("formats/expected.tsv");
    for name in [
        "lmfdb.sage",
        "lmfdb.gp",
        "lmfdb.m",
        "lmfdb.txt",
        "lmfdb.csv",
        "bordeaux.gp",
        "gp-vector.gp",
        "typed.txt",
    ] {
        let [own, ring] = ["", "--maximal"].map(|option| {
            run(&format!("batch formats/{name} --json {option}"))
                .exits(0)
                .records()
        });
        assert_eq!(own.len(), expected.len(), "{name}");
        for ((row, own), ring) in expected.iter().zip(own).zip(ring) {
            let found = json!([
                own["polynomial"],
                ring["discriminant"],
                own["free"],
                ring["free"]
            ]);
            assert_eq!(
                found,
                json!([row[0], row[1], row[2] == "1", row[3] == "1"]),
                "{name}"
            );
            let label = own["label"].as_str().unwrap_or_default();
            assert_eq!(
                label.ends_with(&format!(".{}.1", row[1].trim_start_matches('-'))),
                name.starts_with("lmfdb")
            );
        }
    }
    assert_eq!(
        run("batch formats/pairs.csv").exits(0).out,
        pipe("batch", "4 1\n-4 -6\n6 -2\n0 2\n1 1\n-60 11").out
    );
}

#[test]
fn a_bad_row_gets_a_record_and_the_others_are_answered() {
    let records = pipe("batch --json", "4 1\n1.23457E+15 2\n7 6\n-4 6\n")
        .exits(2)
        .says("<stdin>:2:")
        .records();
    let found: Vec<_> = records
        .iter()
        .map(|r| json!([r["free"], r["error"]["file"], r["error"]["line"]]))
        .collect();
    assert_eq!(
        json!(found),
        json!([
            [false, null, null],
            [null, "<stdin>", 2],
            [null, "<stdin>", 3],
            [true, null, null]
        ])
    );
    run("batch formats/pairs.csv missing.csv")
        .exits(2)
        .says("cannot open missing.csv");
    run("batch formats").exits(2).says("directory");
}

#[test]
fn the_exit_code_is_that_of_the_gravest_row() {
    let rows = ["a,b,free", "4,1,false", "5,10^60+7,", "7,6,", "-4,6,false"]
        .map(|row| row.replace("10^60+7", &format!("1{}7", "0".repeat(59))));
    for (count, code) in [(2, 0), (3, 3), (4, 2), (5, 1)] {
        pipe("batch", rows[..count].join("\n")).exits(code);
    }
    pipe("batch --expect free", "4 1\n-4 6\n-60 11")
        .exits(1)
        .says("<stdin>:1:")
        .says("<stdin>:3:");
    pipe("batch --expect free", "# nothing")
        .exits(2)
        .says("no rows");
}

#[test]
fn our_own_output_is_a_regression_file() {
    for (options, yes, no) in [
        ("--json", "\"free\":true", "\"free\":false"),
        ("--format csv", "l,true", "l,false"),
    ] {
        let saved = run(&format!("batch formats/lmfdb.txt --maximal {options}"))
            .exits(0)
            .out;
        assert_eq!(
            pipe(&format!("batch {options}"), &saved).exits(0).out,
            saved
        );
        pipe("batch", saved.replacen(yes, no, 1))
            .exits(1)
            .says("3.1.23.1");
    }
}

#[test]
fn labels_stay_text() {
    let output = |label: &str, format: &str| {
        pipe(
            &format!("batch --format {format}"),
            json!({"label": label, "a": 4, "b": 1}).to_string(),
        )
        .exits(0)
    };
    output("=1+1", "csv").says("\n'=1+1,");
    output("\");\nquit(\\", "gp").says(r#"hf_recheck("\"); quit(\\", x^3"#);
    output("\\input{x}$", "latex").says(r"\char92{}input\char123{}x\char125{}\char36{}");
    for format in ["text", "csv", "gp", "latex"] {
        assert!(
            !output("\u{1b}[2J\u{9b}\r", format)
                .out
                .contains(['\u{1b}', '\u{9b}', '\r']),
            "{format}"
        );
    }
    for label in ["=1+1", "#1; \"x\", y", " =2", "'=3", "[4"] {
        assert_eq!(
            pipe("batch --json", output(label, "csv").out)
                .exits(0)
                .record()["label"],
            label
        );
    }
}

#[test]
fn a_code_page_is_stated_or_else_guessed_aloud() {
    let input = b"label,a,b\n\xcf\xee\xeb\xe5,4,1\n";
    assert_eq!(
        pipe("batch --json --encoding windows-1251", input)
            .exits(0)
            .record()["label"],
        "Поле"
    );
    assert_eq!(
        pipe("batch --json", input)
            .exits(0)
            .says("<stdin>:2: this is not UTF-8")
            .record()["label"],
        "Ïîëå"
    );
    assert_eq!(
        pipe("batch --json", b"G\xc3\xb6del\xa9 4 1").record()["label"],
        "Gödel©"
    );
}

#[test]
fn a_row_in_a_pipe_is_answered_at_once() {
    let mut child = command("batch --json")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
    for (row, free) in [
        ("4 1", false),
        ("x^3 - 2", true),
        ("{\"a\":-60,\"b\":11}", false),
        ("[0, 2]", true),
    ] {
        writeln!(input, "{row}").unwrap();
        assert_eq!(records(&output.next().unwrap().unwrap())[0]["free"], free);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn no_row_leaks_into_the_next() {
    let mut rows = table("sized.tsv")[..200].to_vec();
    let forwards = pipe("batch --json --threads 1", columns(&rows, 2))
        .exits(0)
        .out;
    rows.reverse();
    assert!(
        pipe("batch --json --threads 3", columns(&rows, 2))
            .out
            .lines()
            .rev()
            .eq(forwards.lines())
    );
}

/// PARI's `nfbasis` gives 1, x, (x² + x + 1)/3 for this field, and `isgenerator` accepts β.
#[test]
fn a_table_shows_a_generator_that_can_be_read_without_its_basis() {
    let record = run("x^3-10 --maximal --json").record();
    assert_eq!(
        json!([record["basis"][2], record["generator"]]),
        json!(["1/3*x^2 + 1/3*x + 1/3", ["0", "0", "1"]])
    );
    for format in ["text", "csv"] {
        let table = pipe(&format!("batch --maximal --format {format}"), "x^3 - 10")
            .exits(0)
            .out;
        assert!(table.contains("1/3*x^2 + 1/3*x + 1/3"), "{table}");
    }
}

#[test]
fn a_summary_is_in_the_format_asked_for() {
    let summary =
        |format: &str| pipe(&format!("batch --summary --format {format}"), "4 1\n-4 6").exits(0);
    summary("latex")
        .says("\\begin{tabular}")
        .says("all & 2 & 1 & 1 & 0 & 50.00\\% \\\\")
        .says("$< 0$");
    assert!(
        summary("gp")
            .out
            .lines()
            .all(|line| line.starts_with("print(\""))
    );
}

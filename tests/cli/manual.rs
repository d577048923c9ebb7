//! The manual cannot drift: its examples run, and real output meets the JSON Schema.

use crate::support::*;
use serde_json::{Value, json};

fn pages() -> Vec<String> {
    let docs = std::fs::read_dir(path("docs"))
        .unwrap()
        .map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    docs.filter(|name| name.ends_with(".md"))
        .chain(["README.md".into()])
        .collect()
}

/// In a `console` block, each line after `$ ` is run, and the lines below it are its output.
#[cfg(unix)]
#[test]
fn the_examples_print_what_the_pages_show() {
    let mut count = 0;
    for page in pages() {
        let text = read(&page);
        let scratch = Scratch::new();
        for block in text.split("```console").skip(1) {
            for example in block.split("\n```").next().unwrap().split("\n$ ").skip(1) {
                let (script, shown) = example.split_once('\n').unwrap_or((example, ""));
                assert_eq!(
                    scratch
                        .shell(&format!("exec 2>&1; {script}"))
                        .out
                        .trim_end(),
                    shown.trim_end(),
                    "{page}: {script}"
                );
                count += 1;
            }
        }
    }
    assert!(count >= 10);
}

#[test]
fn links_lead_somewhere_and_every_option_is_documented() {
    for page in pages() {
        for link in read(&page)
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
        {
            let target = std::path::Path::new(&path(&page)).with_file_name(link);
            assert!(
                link.is_empty() || link.starts_with("http") || target.exists(),
                "{page}: {link}"
            );
        }
    }
    let manual = read("docs/commands.md");
    for command in [
        "check", "batch", "scan", "fields", "report", "verify", "action",
    ] {
        let help = run(&format!("{command} --help"))
            .exits(0)
            .says("Example")
            .out;
        assert!(help.lines().count() <= 50, "{command}");
        for option in help
            .split(|c: char| !c.is_ascii_alphabetic() && c != '-')
            .filter(|word| word.starts_with("--"))
        {
            assert!(manual.contains(option), "{option}");
        }
    }
}

#[test]
fn real_output_meets_the_schema() {
    let schema = Schema::new("docs/record.schema.json");
    let input = columns(&table("orders.tsv")[..50], 1)
        + &columns(&table("sized.tsv")[..150], 2)
        + "K 7 6\n0 2\n1 x\n5 1"
        + &"0".repeat(60);
    let mut all: Vec<Value> = records(&read("tests/data/schema-1/records.jsonl"));
    for options in [
        "",
        "--maximal --time-limit 0.5",
        "--verdict-only",
        "--max-digits 1",
    ] {
        all.extend(
            pipe(&format!("batch --json {options}"), &input)
                .exits(2)
                .records(),
        );
    }
    all.extend(run("x^16 --json").records());
    all.extend(run("4 1 --element x --json").records());
    all.iter()
        .for_each(|record| schema.assert_describes(record));
    for (key, wrong) in [
        ("index", json!(2)),
        ("free", json!(null)),
        ("certificate", json!({"kind": "compact"})),
    ] {
        let mut record = all[0].clone();
        record[key] = wrong;
        assert!(schema.refuses(&record), "{key}");
    }
}

#[test]
fn help_completions_and_the_manual_page() {
    run("").exits(2).says("hopfree -4 6");
    run("--version").exits(0).says(env!("CARGO_PKG_VERSION"));
    run("man")
        .exits(0)
        .says(".TH hopfree 1")
        .says("HOPFREE SCAN");
    for shell in ["bash", "zsh", "fish"] {
        run(&format!("completions {shell}"))
            .exits(0)
            .says("verdict-only");
    }
}

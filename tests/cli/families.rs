//! Families, the list of all cubic fields, grouped summaries, and tables for a paper.

use crate::support::*;
use serde_json::{Value, json};

#[test]
fn a_family_is_the_batch_of_its_members() {
    let scan = run("scan x^4+s*x^2+t --for s=-2..2 --for t=1..4 --maximal --json")
        .exits(0)
        .says("reducible members");
    let members = (-2..=2).flat_map(|s| (1..=4).map(move |t| (s, t)));
    let batch = pipe(
        "batch --maximal --json",
        members
            .map(|(s, t)| {
                json!({"label": format!("{s} {t}"), "polynomial": format!("x^4+({s})*x^2+{t}")})
                    .to_string()
                    + "\n"
            })
            .collect::<String>(),
    );
    let mut expected = batch.records();
    expected.retain(|record| record["error"].is_null());
    for record in &mut expected {
        let label = record.as_object_mut().unwrap().remove("label").unwrap();
        let (s, t) = label.as_str().unwrap().split_once(' ').unwrap();
        record["parameters"] = json!({"s": s, "t": t});
    }
    assert_eq!(scan.records(), expected);
    pipe("verify", scan.out).exits(0);
}

/// Shanks's simplest cubic fields are cyclic, so Leopoldt's theorem makes them free.
#[test]
fn a_family_takes_the_options_of_a_table() {
    let family = "scan x^3-n*x^2-(n+3)*x-1 --for n=-1..60 --maximal";
    run(&format!("{family} --expect free"))
        .exits(0)
        .says("checked: 62")
        .says("n=60");
    run(&format!("{family} --expect not-free"))
        .exits(1)
        .says("n = -1: ");
    assert!(
        run(&format!("{family} --only not-free --json"))
            .out
            .is_empty()
    );
    assert_eq!(
        run(&format!("{family} --shard 2/31 --json --verdict-only")).records()[1]["parameters"],
        json!({"n": "31"})
    );
    run("scan -x^2+a*n --for a=2..2 --for n=3..3 --format csv")
        .exits(0)
        .says(",parameter_a,n\n")
        .says(",2,3\n");
    run("scan n*x^2+x+1 --for n=0..1 --summary")
        .exits(0)
        .says("skipped for a degree below 2: 1");

    let scratch = Scratch::new();
    scratch
        .run(&format!("{family} --json -o rows --plot line.svg"))
        .exits(0);
    let whole = scratch.read("rows");
    assert!(
        scratch.read("line.svg").contains(">n</text>")
            && scratch.read("line.svg").contains("free (62)")
    );
    scratch.write("rows", &whole[..whole.len() / 2]);
    scratch
        .run(&format!("{family} --json -o rows --resume"))
        .exits(0);
    assert_eq!(scratch.read("rows"), whole);
    scratch
        .run("scan x^3-n --for n=-1..60 --maximal --json -o rows --resume")
        .exits(2)
        .says("different job");
}

#[test]
fn mistakes_in_a_family_are_named() {
    for (arguments, words) in [
        ("x^3-n*x+m --for n=1..2", "the others need a range"),
        ("x^3-n --for n=1..2 --for n=3..4", "two ranges"),
        ("n^3-2 --for n=1..2", "no variable"),
        ("x^3-n --for n=2..1", "empty"),
        ("x^3-n --for 1..2", "NAME=LO..HI"),
        ("x^3-(n --for n=1..2", "not closed"),
        ("x^16-n --for n=1..2", "degree 16"),
        ("x^3-n", "--for"),
        (
            "x^3-a-b-c-d-e --for a=1 --for b=1 --for c=1 --for d=1 --for e=1",
            "4 parameters",
        ),
        (
            "x^3-a-b-c --for a=1 --for b=1 --for c=1 --plot never.svg",
            "one or two",
        ),
        ("x^3-n --for n=1..2 --summary --by m%3", "m is none of n"),
        ("x^3-n --for n=1..2 --summary --by n%0", "must be positive"),
    ] {
        assert!(
            run(&format!("scan {arguments}"))
                .exits(2)
                .says(words)
                .out
                .is_empty(),
            "{arguments}"
        );
    }
}

#[test]
fn groups_are_the_counts_of_their_records() {
    let family = "scan x^4+n*x^2+3 --for n=-30..30 --maximal --json";
    let key = |record: &Value| {
        let n: i64 = record["parameters"]["n"].as_str().unwrap().parse().unwrap();
        (
            (n + 1).rem_euclid(12),
            record["type"].as_str().unwrap().to_owned(),
            record["obstruction"].as_str().unwrap_or("none").to_owned(),
        )
    };
    let mut counts = std::collections::BTreeMap::new();
    run(family)
        .records()
        .iter()
        .for_each(|record| *counts.entry(key(record)).or_insert(0) += 1);
    let expected: Vec<Value> = counts
        .iter()
        .map(|((n, group, why), count)| {
            json!([
                format!("(n+1)%12 = {n}, type = {group}, obstruction = {why}"),
                count
            ])
        })
        .collect();
    let summary = run(&format!(
        "{family} --summary --by (n+1)%12,type --by obstruction"
    ))
    .exits(0)
    .record();
    let found: Vec<Value> = summary["summary"].as_array().unwrap()[1..]
        .iter()
        .map(|line| json!([line["group"], line["answered"]]))
        .collect();
    assert_eq!(found, expected);

    // Case 1 of the paper's theorem is that 3 does not divide a.
    let [by_case, by_residue] = ["", "--by a%3"].map(|by| {
        run(&format!("scan -a -20..20 -b 1..20 --summary --json {by}")).record()["summary"].clone()
    });
    assert_eq!(
        by_case[1]["free"].as_u64(),
        by_residue[2]["free"]
            .as_u64()
            .zip(by_residue[3]["free"].as_u64())
            .map(|(x, y)| x + y)
    );
    run("scan -a -20..20 -b 1..20 --summary --by obstruction")
        .exits(0)
        .says("obstruction = class")
        .says("obstruction = unit");
}

#[test]
fn the_fields_are_those_of_pari() {
    let records = run("fields --max-disc 5000 --json").exits(0);
    pipe("verify", &records.out).exits(0);
    let size = |text: &str| text.parse::<i64>().unwrap();
    let mut found: Vec<(i64, bool)> = records
        .records()
        .iter()
        .map(|record| {
            (
                size(record["discriminant"].as_str().unwrap()),
                record["free"] == true,
            )
        })
        .collect();
    assert!(found.is_sorted_by_key(|(discriminant, _)| discriminant.abs()));
    let brief: Vec<bool> = run("fields --max-disc 5000 --json --verdict-only")
        .records()
        .iter()
        .map(|record| record["free"] == true)
        .collect();
    assert!(found.iter().map(|&(_, free)| free).eq(brief));
    let mut expected: Vec<(i64, bool)> = table("fields.tsv")
        .iter()
        .map(|row| (size(&row[1]), row[2] == "1"))
        .collect();
    found.sort_unstable();
    expected.sort_unstable();
    assert_eq!(found, expected);
}

#[test]
fn ranges_and_shards_of_fields_join_up() {
    let all = run("fields --max-disc 3000 --dry-run").exits(0).out;
    assert_eq!(
        (1..=7)
            .map(|i| run(&format!("fields --max-disc 3000 --dry-run --shard {i}/7")).out)
            .collect::<String>(),
        all
    );
    let rows = |options: &str| {
        run(&format!("fields --json --verdict-only {options}"))
            .exits(0)
            .out
    };
    assert_eq!(
        rows("--max-disc 3000 --shard 2/2"),
        rows("--min-disc 1501 --max-disc 3*10^3")
    );
    assert_eq!(
        rows("--min-disc 49 --max-disc 49 --signature real")
            .lines()
            .count(),
        1
    );
    assert!(
        rows("--min-disc 49 --max-disc 49 --signature complex").is_empty()
            && rows("--max-disc 22").is_empty()
            && rows("--max-disc 2 --shard 1/9").is_empty()
    );
    run("fields --max-disc -5").exits(2).says("absolute value");
    run("fields --min-disc 9 --max-disc 5")
        .exits(2)
        .says("empty");
}

#[test]
fn a_latex_table_is_whole_even_when_resumed() {
    let scratch = Scratch::new();
    let command = "scan x^4-n --for n=2..12 --maximal --format latex -o table.tex";
    scratch.run(command).exits(0);
    let whole = scratch.read("table.tex");
    assert!(
        whole.is_ascii()
            && whole.starts_with("% A table of hopfree")
            && whole.matches("\\endgroup").count() == 1
    );
    assert!(
        whole
            .lines()
            .filter(|line| line.ends_with("\\\\"))
            .all(|line| line.matches('&').count() == 4 && line.matches('$').count() % 2 == 0)
    );
    for length in [whole.len(), whole.len() - 5, whole.len() / 2] {
        scratch.write("table.tex", &whole[..length]);
        scratch.run(&format!("{command} --resume")).exits(0);
        assert_eq!(scratch.read("table.tex"), whole);
    }
    scratch
        .run(&format!("{command} --force --time-limit 0"))
        .exits(3);
    scratch.run(&format!("{command} --resume")).exits(0);
    assert_eq!(scratch.read("table.tex"), whole);
}

#[test]
fn the_steps_carry_the_papers_numbers_within_80_columns() {
    let page = run("-4 6 --explain")
        .exits(0)
        .says("Proposition 6.3")
        .says("Theorems 1.1 and 7.1")
        .out;
    assert!(
        page.lines().all(|line| line.chars().count() <= 80),
        "{page}"
    );
    run("3 1 --explain")
        .says("Corollary 6.7")
        .says("Theorems 1.1 and 7.3");
}

fn values_of_n(arguments: &str) -> Vec<i64> {
    let all = run(&format!("scan {arguments} --json --verdict-only"))
        .exits(0)
        .records();
    let mut values = Vec::from_iter(
        all.iter()
            .map(|record| record["parameters"]["n"].as_str().unwrap().parse().unwrap()),
    );
    values.dedup();
    values
}

#[test]
fn members_are_listed_and_filtered() {
    assert_eq!(
        values_of_n("x^3-n --for n=10..12,2,3,11"),
        [2, 3, 10, 11, 12]
    );
    assert_eq!(
        values_of_n("x^4-n --for n=2..50 --where squarefree(n) --where n%4=1 --maximal"),
        [5, 13, 17, 21, 29, 33, 37, 41]
    );
    // Q(∛n) has the discriminant −3n² for a squarefree n ≡ ±1 modulo 9.
    assert_eq!(
        values_of_n("x^3-n --for n=2..30 --where field_disc=-3n^2&&squarefree(n)"),
        [10, 17, 19, 26]
    );
    run("scan x^3-n --for n=2..9 --where n%4")
        .exits(2)
        .says("compare it");
    run("scan x^3-n --for n=2..9 --where m>1")
        .exits(2)
        .says("m is none of n");
    run("scan x^3-n --for n=2..1,000").exits(2);
    run("scan -a 1..9 -b 1..9 --summary --by gcd(a,b)>1,prime(b)")
        .exits(0)
        .says("gcd(a,b)>1 = true, prime(b) = false");
}

#[test]
fn a_family_is_read_as_a_paper_writes_it() {
    run("scan x^4+ax+b --for a=2 --for b=6")
        .exits(0)
        .says("read the family as x^4+a*x+b")
        .says("x^4 + 2*x + 6");
    run("scan x^2n-3 --for n=5")
        .exits(0)
        .says("x^2*n-3")
        .says("5*x^2 - 3");
    run("scan x^3-n(n+1)/2 --for n=4").exits(0).says("x^3 - 10");
    run("scan x^3-n/2 --for n=5").exits(2).says("a fraction");
    let table = pipe(
        "batch --family x^4+ax^2+b --format csv --verdict-only --type C4",
        "label,b,a\nK,48,9\n",
    )
    .exits(0);
    assert!(
        table.out.ends_with("C4,9,48\n") && table.out.contains("\nK,x^4 + 9*x^2 + 48,"),
        "{}",
        table.out
    );
}

#[test]
fn every_member_is_accounted_for() {
    let job = "scan ax^5+bx^4+x+n --for a=0..1 --for b=0..2 --for n=-20..20 --where n!=7 --summary --json";
    for selection in ["", "--type C4", "--classical"] {
        let summary = run(&format!("{job} {selection}")).exits(0).record();
        let count = |name: &str| summary[name].as_u64().unwrap_or(0);
        let fields = summary["fields"]
            .as_u64()
            .or(summary["summary"][0]["answered"].as_u64())
            .unwrap();
        let others = [
            "skipped_reducible",
            "without_structure",
            "without_selected_structure",
        ]
        .map(count);
        assert_eq!(
            [count("skipped_low_degree"), count("skipped_where")],
            [40, 6]
        );
        assert_eq!(fields + others.iter().sum::<u64>() + 46, 2 * 3 * 41);
    }
}

#[test]
fn a_picture_says_what_it_shows() {
    let scratch = Scratch::new();
    scratch
        .run("scan 2x^4+ax^2+b --for a=0..9 --for b=1..9 --summary --plot all.svg")
        .exits(0);
    scratch
        .run("scan x^4+ax+b --for a=0..9 --for b=1..9 --type C4 --summary --plot some.svg")
        .exits(0);
    assert!(scratch.read("all.svg").contains("mixed") && !scratch.read("all.svg").contains("Z[α]"));
    for words in ["C4", "without a selected structure", "skipped as reducible"] {
        assert!(scratch.read("some.svg").contains(words), "{words}");
    }
}

/// By Hilbert and Speiser, an abelian field has a normal integral basis exactly if it is tame.
#[test]
fn normal_bases() {
    for (f, answer) in [
        ("x^2-5", "yes"),
        ("x^2-3", "no"),
        ("x^3+x^2-2x-1", "yes"),
        ("x^3-3x+1", "no"),
        ("x^4+x^3+x^2+x+1", "yes"),
        ("x^4+1", "no"),
    ] {
        run(&format!("{f} --maximal --classical"))
            .exits(0)
            .says(&format!("normal basis      {answer}"));
    }
    run("x^2-5 --classical").says("normal basis      no");
    run("x^3-2 --classical").exits(0).says("not Galois");
    assert_eq!(run("x^4+1 --classical --json").record()["classical"], true);
    // The simplest cubic field of t is wild exactly if t is 0, 3 or 6 modulo 9, but not 12 modulo 27.
    let summary = run("scan x^3-tx^2-(t+3)x-1 --for t=1..27 --maximal --classical --summary --by normal_basis --json").record();
    assert_eq!(
        [
            &summary["summary"][1]["answered"],
            &summary["summary"][2]["answered"]
        ],
        [8, 19]
    );
}

#[test]
fn the_listing_of_fields_obeys_the_time_limit() {
    run("fields --min-disc 10^12 --max-disc 10^12 --time-limit 0")
        .exits(3)
        .says("in listing the fields");
}

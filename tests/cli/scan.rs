//! `hopfree scan`.

use crate::support::*;
use serde_json::json;
use std::io::Read;
use std::process::Stdio;

const BOX: &str = "scan -a -20..20 -b 1..30";

#[test]
fn the_counts_are_those_of_pari() {
    let summary = run("scan -a -100..100 -b 1..100 --summary --json")
        .exits(0)
        .record();
    let count = |group: usize, key: &str| summary["summary"][group][key].as_u64().unwrap();
    assert_eq!([count(0, "answered"), count(0, "free")], [19_409, 7_942]);
    assert_eq!(
        [1..4, 4..6].map(|groups| groups.map(|group| count(group, "free")).sum::<u64>()),
        [7_942; 2]
    );
    let skipped =
        ["skipped_reducible", "skipped_valuation"].map(|key| summary[key].as_u64().unwrap());
    assert_eq!(skipped[0] + skipped[1], 201 * 100 - 19_409);
}

#[test]
fn a_is_the_outer_loop_and_both_ends_count() {
    let records = run("scan -a -2..-1 -b 4..5 --json").exits(0).records();
    let pairs: Vec<_> = records
        .iter()
        .map(|record| json!([record["a"], record["b"]]))
        .collect();
    assert_eq!(
        json!(pairs),
        json!([["-2", "4"], ["-2", "5"], ["-1", "4"], ["-1", "5"]])
    );
    run("scan -a 2..1 -b 1..2").exits(2).says("empty");
    run("scan -a 1..10^10 -b 1..10^10").exits(2).says("2^64");
}

#[test]
fn threads_shards_and_filters_give_the_same_rows() {
    let whole = run(&format!("{BOX} --json --threads 1")).exits(0).out;
    assert_eq!(run(&format!("{BOX} --json --threads 5")).out, whole);
    let sorted = |text: &str| {
        text.lines()
            .map(String::from)
            .collect::<std::collections::BTreeSet<_>>()
    };
    for options in [
        &["--shard 1/3", "--shard 2/3", "--shard 3/3"][..],
        &["--only free", "--only not-free"],
    ] {
        let parts: String = options
            .iter()
            .map(|option| run(&format!("{BOX} --json {option}")).exits(0).out)
            .collect();
        assert_eq!((parts.len(), sorted(&parts)), (whole.len(), sorted(&whole)));
    }
    assert!(!run(&format!("{BOX} --only free")).out.contains("not free"));
    for shard in ["0/3", "4/3", "1"] {
        run(&format!("{BOX} --shard {shard}")).exits(2);
    }
}

#[test]
fn the_plot_has_axes_and_a_legend_and_replaces_nothing_else() {
    let scratch = Scratch::new();
    let job = "scan -a -100..100 -b 1..100 --summary --plot";
    scratch.run(&format!("{job} plane.svg")).exits(0);
    for part in [
        ">free (7942)<",
        ">not free (11467)<",
        ">skipped as reducible (542)<",
        ">skipped for the valuation condition (149)<",
        ">-100<",
        ">a<",
        ">b<",
        "</svg>",
    ] {
        assert!(scratch.read("plane.svg").contains(part), "{part}");
    }
    scratch.write("other.svg", "mine");
    scratch
        .run(&format!("{job} other.svg"))
        .exits(2)
        .says("--force");
    assert_eq!(scratch.read("other.svg"), "mine");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command("scan -a 1..10^6 -b 1..10^6")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 100])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

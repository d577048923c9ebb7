//! This build beside another, which `BASELINE` names. The two take turns, and must agree.

use crate::measure::{BINARY, Pair, program, rows};
use crate::{by_size, header};
use anyhow::{Result, ensure};
use serde_json::Value;

/// Short jobs are run this often, and the least time counts.
const TURNS: usize = 5;

fn answers(records: &str) -> Result<Vec<[Value; 2]>> {
    let answer = |line: &str| {
        let record: Value = serde_json::from_str(line)?;
        Ok([record["free"].clone(), record["generator"].clone()])
    };
    records.lines().map(answer).collect()
}

fn row(baseline: &str, name: &str, arguments: &str, input: &str, turns: usize) -> Result<()> {
    let one_core = arguments.ends_with("--threads 1");
    let mut theirs = f64::MAX;
    let mut ours = f64::MAX;
    for turn in 0..turns {
        let old = program(baseline, arguments, input, one_core)?;
        let new = program(BINARY, arguments, input, one_core)?;
        ensure!(
            turn > 0 || answers(&old.output)? == answers(&new.output)?,
            "the answers differ"
        );
        theirs = theirs.min(old.seconds);
        ours = ours.min(new.seconds);
    }
    println!(
        "| {name} | {theirs:.3} | {ours:.3} | {:.2} |",
        theirs / ours
    );
    Ok(())
}

pub fn compare(most_digits: u32) -> Result<()> {
    let Ok(baseline) = &std::env::var("BASELINE") else {
        println!("Set BASELINE to the binary of another release.");
        return Ok(());
    };
    header("work | baseline, s | this build, s | ratio");
    let scan = "scan -a -1000..1000 -b 488..512 --json --threads 1";
    row(baseline, "scan --json", scan, "", TURNS)?;
    for group in by_size("sized.tsv", most_digits)? {
        let digits = group[0].digits;
        let input = rows(&group).repeat(1 + (1 << (13 - digits.min(39) / 3)) / 2);
        let verdicts = "batch --json --verdict-only --threads 1";
        row(
            baseline,
            &format!("verdicts, {digits} digits"),
            verdicts,
            &input,
            TURNS,
        )?;
        if digits >= 20 {
            let input = rows(&group).repeat(3);
            row(
                baseline,
                &format!("records, {digits} digits"),
                "batch --json --threads 1",
                &input,
                TURNS,
            )?;
        }
    }
    for Pair { a, b, digits } in by_size("reach.tsv", most_digits)?.into_iter().flatten() {
        row(
            baseline,
            &format!("a record, {digits} digits"),
            &format!("{a} {b} --json --threads 2"),
            "",
            1,
        )?;
    }
    Ok(())
}

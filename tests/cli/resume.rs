//! `--output` and `--resume`.

use crate::support::*;
use std::io::Write;
use std::process::Stdio;

const JOB: &str = "scan -a -10..10 -b 1..20 --format csv --summary --output out";

#[test]
fn a_file_that_is_cut_anywhere_is_completed() {
    let scratch = Scratch::new();
    let summary = scratch.run(JOB).exits(0).out;
    let whole = scratch.read("out");
    for (round, length) in [0, 1, 40, 113, 114, 5000, whole.len() - 1, whole.len()]
        .into_iter()
        .cycle()
        .take(16)
        .enumerate()
    {
        scratch.write("out", &whole[..length]);
        if round >= 8 {
            std::fs::remove_file(scratch.path(".out.hopfree")).unwrap();
        }
        assert_eq!(
            scratch.run(&format!("{JOB} --resume")).exits(0).out,
            summary
        );
        assert_eq!(scratch.read("out"), whole);
    }
}

/// Each run waits for more input on its pipe, so it is certainly killed before its end.
#[test]
fn a_run_that_is_killed_on_a_pipe_is_completed() {
    let scratch = Scratch::new();
    let job = "batch --json --resume --output out";
    let rows = |count: usize| {
        (1..=count)
            .map(|b| format!("-1 {}\n", 2 * b + 1))
            .collect::<String>()
    };
    let whole = pipe("batch --json", rows(3000)).exits(0).out;
    for count in [10, 1000, 2000] {
        let mut child = command(job)
            .current_dir(scratch.path(""))
            .stdin(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdin
            .as_ref()
            .unwrap()
            .write_all(rows(count).as_bytes())
            .unwrap();
        scratch.wait_for("out", count as u64 * 400);
        child.kill().unwrap();
        assert!(!child.wait().unwrap().success() && scratch.read("out").len() < whole.len());
    }
    finish(command(job).current_dir(scratch.path("")), rows(3000)).exits(0);
    assert!(scratch.read("out") == whole);
}

/// The scan is too long ever to end, and must go on from its checkpoint.
#[test]
fn a_killed_scan_goes_on_from_its_checkpoint() {
    let scratch = Scratch::new();
    let job = "scan -a 1..10^6 -b 1..100 --json --resume --output out";
    let checkpoint = || {
        let state = std::fs::read_to_string(scratch.path(".out.hopfree")).unwrap_or_default();
        records(&state)
            .first()
            .map_or(0, |state| state["checkpoint"]["rows"].as_u64().unwrap())
    };
    for _ in 0..3 {
        let before = checkpoint();
        let mut child = command(job).current_dir(scratch.path("")).spawn().unwrap();
        while checkpoint() <= before {
            assert!(child.try_wait().unwrap().is_none() && checkpoint() >= before);
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        child.kill().unwrap();
        assert!(!child.wait().unwrap().success());
    }
    let written = scratch.read("out");
    let whole = run(&format!(
        "scan -a 1..{} -b 1..100 --json",
        written.lines().count() / 80 + 9
    ))
    .out;
    assert!(whole.starts_with(&written));
}

/// Under a limit of 0 seconds, the rows that need a search time out and the others do not.
#[test]
fn a_longer_time_limit_answers_the_rows_that_timed_out() {
    let hard = columns(&table("sized.tsv")[200..203], 2);
    let input = format!("4 1\n{hard}-4 6\n7 6\n{hard}0 2\n");
    for format in ["json", "csv", "text", "latex", "gp", "json --only free"] {
        for hindrance in ["none", "no checkpoint", "no list", "pipe", "cut"] {
            let scratch = Scratch::new();
            scratch.write("in", &input);
            let job = format!(
                "batch {} --format {format} --summary -o",
                if hindrance == "pipe" { "-" } else { "in" }
            );
            let run = |more: &str| {
                finish(
                    command(&format!("{job} {more}")).current_dir(scratch.path("")),
                    &input,
                )
            };
            let whole = run("whole").exits(2).out;
            run("out --time-limit 0").exits(2).says("time limit");
            let hinder = || match hindrance {
                "no checkpoint" => std::fs::remove_file(scratch.path(".out.hopfree")).unwrap(),
                "no list" => scratch.write(
                    ".out.hopfree",
                    scratch.read(".out.hopfree").replace("timed_out", "x"),
                ),
                "cut" => scratch.write(
                    "out",
                    &scratch.read("out").as_bytes()[..scratch.read("out").len() - 30],
                ),
                _ => {}
            };
            for limit in ["0", "1e-9"] {
                hinder();
                run(&format!("out --resume --time-limit {limit}")).exits(2);
                assert!(
                    scratch.read("out").contains("time limit"),
                    "{format} {hindrance}"
                );
            }
            hinder();
            let resumed = run("out --resume --time-limit 600").exits(2);
            assert_eq!(
                (resumed.out, scratch.read("out")),
                (whole, scratch.read("whole")),
                "{format} {hindrance}"
            );
            // With the list of rows that timed out, the invalid row is not read again.
            assert_eq!(
                resumed.err.contains("reducible"),
                hindrance != "none",
                "{format} {hindrance}"
            );
        }
    }
}

#[test]
fn another_job_with_a_row_that_timed_out_is_left_alone() {
    let scratch = Scratch::new();
    let hard = columns(&table("sized.tsv")[200..201], 2);
    let run = |options: &str, input: String| {
        finish(
            command(&format!("batch -o out {options}")).current_dir(scratch.path("")),
            input,
        )
    };
    run("--time-limit 0", format!("{hard}4 1\n")).exits(3);
    let saved = scratch.read("out");
    run("--resume", format!("{hard}5 1\n"))
        .exits(2)
        .says("different job");
    assert_eq!(
        (
            scratch.read("out"),
            std::fs::read_dir(scratch.path("")).unwrap().count()
        ),
        (saved, 2)
    );
}

/// Each file is a whole scan as version 0.1 wrote it.
#[test]
fn half_a_table_of_the_first_edition_is_finished_in_that_edition() {
    for (name, format) in [("scan-maximal.csv", "csv"), ("scan-maximal.txt", "text")] {
        let scratch = Scratch::new();
        let whole = read(&format!("tests/data/schema-1/{name}"));
        scratch.write("out", &whole[..whole.len() / 2]);
        scratch
            .run(&format!(
                "scan -a -3..3 -b 1..9 --maximal --format {format} -o out --resume"
            ))
            .exits(0);
        assert_eq!(scratch.read("out"), whole);
    }
}

#[cfg(unix)]
#[test]
fn a_run_that_found_no_room_is_completed() {
    let scratch = Scratch::new();
    scratch
        .shell(&format!("trap '' XFSZ; ulimit -f 8; hopfree {JOB}"))
        .exits(2)
        .says("kept for --resume");
    scratch.run(&format!("{JOB} --resume")).exits(0);
    assert_eq!(
        scratch.read("out"),
        run("scan -a -10..10 -b 1..20 --format csv").out
    );
}

#[test]
fn another_file_is_left_alone() {
    let scratch = Scratch::new();
    scratch.run(JOB).exits(0);
    let whole = scratch.read("out");
    scratch.run(JOB).exits(2).says("exists");
    let others = [
        JOB.replace("1..20", "1..19"),
        JOB.replace("csv", "json"),
        format!("{JOB} --maximal"),
        format!("{JOB} --shard 1/2"),
    ];
    for _with_and_without_the_checkpoint in 0..2 {
        for other in &others {
            scratch
                .run(&format!("{other} --resume"))
                .exits(2)
                .says("different job");
            assert_eq!(scratch.read("out"), whole);
        }
        std::fs::remove_file(scratch.path(".out.hopfree")).ok();
    }
    scratch
        .run("batch out --output out --force")
        .exits(2)
        .says("both an input and the output");
    scratch.run(&format!("{} --force", others[1])).exits(0);
    assert!(scratch.read("out").starts_with('{'));
}

#[test]
fn a_batch_knows_its_input_and_its_mismatches() {
    let scratch = Scratch::new();
    let job = "batch in --output out --resume --expect free";
    scratch.write("in", "4 1\n-4 6\n");
    scratch.run(job).exits(1);
    scratch.run(job).exits(1);
    scratch.write("in", "4 1\n-4 7\n");
    scratch.run(job).exits(2).says("the input files differ");
}

/// The file is the first half of a scan, and its checkpoint is of version 1.
#[test]
fn a_saved_scan_of_schema_1_is_resumed() {
    let scratch = Scratch::new();
    let job = "scan -a -3..3 -b 1..6 --json --summary";
    let saved = read("tests/data/schema-1/scan.jsonl");
    scratch.write("out", &saved);
    scratch.write(".out.hopfree", read("tests/data/schema-1/scan.checkpoint"));
    assert_eq!(
        scratch
            .run(&format!("{job} --output out --resume"))
            .exits(0)
            .out,
        run(job).out
    );
    assert!(scratch.read("out").starts_with(&saved) && scratch.read("out").len() > saved.len());
    scratch.run("verify out").exits(0);
}

#[test]
fn scripts_and_pages_of_the_first_release_resume_without_a_checkpoint() {
    for (format, name) in [("gp", "scan-small.gp"), ("latex", "scan-small.tex")] {
        let scratch = Scratch::new();
        let whole = read(&format!("tests/data/schema-1/{name}"));
        scratch.write("out", &whole[..whole.len() - 300]);
        scratch
            .run(&format!(
                "scan -a -1..5 -b 1..3 --format {format} -o out --resume"
            ))
            .exits(0);
        assert_eq!(scratch.read("out"), whole);
    }
}

/// The sample's certificates are those of the first release, and some differ from today's.
#[test]
fn saved_records_with_other_certificates_are_kept_without_a_checkpoint() {
    let scratch = Scratch::new();
    let saved = read("tests/data/schema-1/scan-sieved.jsonl");
    let job = "scan -a 700001..700001 -b 9000000001..9000000030 --json -o out --resume";
    scratch.write("out", &saved);
    scratch.run(job).exits(0);
    assert!(scratch.read("out").starts_with(&saved) && scratch.read("out").len() > saved.len());
    let fresh = run(job.trim_end_matches(" -o out --resume")).out;
    assert!(
        !fresh.starts_with(&saved) && fresh.lines().count() == scratch.read("out").lines().count()
    );
    scratch.run(job).exits(0);
    scratch.run("verify out").exits(0);

    let damaged = saved.replacen(r#""unit":[[""#, r#""unit":[["1"#, 1);
    scratch.write("other", &damaged);
    scratch
        .run(&job.replace("-o out", "-o other"))
        .exits(2)
        .says("different job");
    assert_eq!(scratch.read("other"), damaged);
}

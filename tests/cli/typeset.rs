//! LaTeX that loses nothing, and tables for the eye that read back.

use crate::support::*;

#[test]
fn saved_tables_read_back_without_false_mismatches() {
    let input = "A_1 x^4 - 5\nB x^3 + 3x^2 + 75x + 505\nC x^5 - x - 1\nD x^4 + 9x^2 + 1234567\n";
    for order in ["", "--maximal"] {
        for format in [
            "",
            "--verdict-only",
            "--format latex",
            "--format latex --verdict-only",
        ] {
            let scan = run(&format!("scan x^4-n --for n=2..30 {order} {format}")).out;
            let batch = pipe(&format!("batch {order} {format}"), input).out;
            for asked in ["", "--maximal"] {
                pipe(&format!("batch {asked}"), &scan).exits(0);
            }
            assert_eq!(
                pipe(&format!("batch {order} {format}"), &batch)
                    .exits(0)
                    .out,
                batch
            );
            if format != "--verdict-only" && scan.contains("not free") {
                pipe("batch", scan.replace("not free", "free")).exits(1);
            }
        }
    }
    run("batch schema-2/table.tex").exits(0).says("not checked");
}

#[test]
fn a_table_of_version_0_2_is_finished_as_it_was_begun() {
    let scratch = Scratch::new();
    let whole = read("tests/data/schema-2/table.tex");
    for has_checkpoint in [false, true] {
        scratch.write("t", &whole[..whole.len() / 2]);
        if has_checkpoint {
            scratch.write(".t.hopfree", read("tests/data/schema-2/table.checkpoint"));
        }
        scratch
            .run("scan x^4~-~n --for n=2..20 --maximal --format latex -o t --resume")
            .exits(0);
        assert!(scratch.read("t").starts_with(&whole[..whole.len() / 2]));
        assert_eq!(scratch.read("t").lines().count(), whole.lines().count());
    }
}

/// Compiles the output, which must stay within the margins, and returns the text of the pages.
fn compiled(arguments: &str) -> String {
    let scratch = Scratch::new();
    scratch.write(
        "part.tex",
        run(&format!("{arguments} --format latex")).exits(0).out,
    );
    scratch.write(
        "main.tex",
        "\\documentclass{article}\\begin{document}\\input{part}\\end{document}",
    );
    scratch
        .shell("pdflatex -halt-on-error main && pdftotext -raw main.pdf")
        .exits(0);
    let log = scratch.read("main.log");
    assert!(!log.contains("Overfull"), "{arguments}: {log}");
    scratch.read("main.txt")
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn every_row_reaches_a_page() {
    let text = compiled("scan x^4-n --for n=2..200 --maximal --type C2xC2");
    let squeezed: String = text.split_whitespace().collect();
    for n in (2..=200u32).filter(|n| n.isqrt().pow(2) != *n) {
        assert!(squeezed.contains(&format!("{n}x4−{n}2,")), "{n}");
    }
    assert!(text.contains("ring of integers") && text.matches("verdict").count() > 3);
    for arguments in [
        "scan -a -60..-50 -b 1..9",
        "scan x^8+ax^4+b --for a=1..2 --for b=10^9+1..10^9+2 --maximal",
        "scan x^3-n --for n=10^600+3",
        "scan x^4-n --for n=2..300 --summary --by n%50,obstruction",
        "x^8-105x^6+3780x^4-55125x^2+275625 --maximal --classical --explain",
        "x^8-40x^6+352x^4-960x^2+576 --maximal",
        "x^6-12x^4-4x^3+16x^2+4x-1 --explain",
        "-40454 -8840881 --explain",
    ] {
        assert!(compiled(arguments).contains("free"), "{arguments}");
    }
}

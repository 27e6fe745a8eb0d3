//! The files in `tests/cases`, each against its expected answer.

use std::fs::read_to_string;
use std::path::Path;

use backstitch::{Options, Verdict};

use crate::{budget, configurations, parse};

struct Case {
    name: String,
    text: String,
    expected: String,
}

fn cases(folders: &[&str]) -> Vec<Case> {
    let mut all = Vec::new();
    for folder in folders {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(folder);
        for line in read_to_string(path.join("expected.tsv")).unwrap().lines() {
            let (name, expected) = line.split_once('\t').unwrap();
            let text = read_to_string(path.join(name)).unwrap();
            all.push(Case { name: format!("{folder}/{name}"), text, expected: expected.into() });
        }
    }
    all
}

const DECIDABLE: [&str; 3] = ["paper-core", "paper-full", "sanitisers"];
const BEYOND: [&str; 3] = ["paper-beyond", "corners", "clients"];

/// Checks the programs that `derive` makes of each case, and gives how many there were.
#[track_caller]
fn check(folders: &[&str], options: &Options, derive: impl Fn(&str) -> Vec<String>) -> usize {
    let (mut failures, mut count) = (Vec::new(), 0);
    for Case { name, text, expected } in cases(folders) {
        for derived in derive(&text) {
            count += 1;
            let verdict = parse(&derived).solve(0, options, &budget()).verdict;
            if verdict.status() != expected {
                failures.push(format!("{name}: expected {expected}, got {verdict:?}"));
            }
        }
    }
    assert!(failures.is_empty(), "with {options:?}:\n{}", failures.join("\n"));
    count
}

#[test]
fn the_decidable_cases_are_decided_under_every_configuration() {
    for options in configurations() {
        check(&DECIDABLE, &options, |text| vec![text.into()]);
    }
}

#[test]
fn the_cases_beyond_the_paper_are_answered() {
    check(&BEYOND, &Options::default(), |text| vec![text.into()]);
}

#[test]
fn the_checks_in_javascript_are_answered() {
    check(&["javascript"], &Options::default(), |text| vec![text.into()]);
}

#[test]
fn a_translation_to_smtlib_keeps_the_answer() {
    let translate = |text: &str| parse(text).to_smtlib(0).into_iter().collect();
    let folders = [&DECIDABLE[..], &BEYOND].concat();
    let two_way = cases(&folders).iter().filter(|case| case.text.contains("twoway")).count();
    assert_eq!(check(&folders, &Options::default(), translate), cases(&folders).len() - two_way);
}

#[test]
fn each_stage_of_the_reduction_keeps_the_answer() {
    let stages = |text: &str| {
        let stages = parse(text).reduction(0, &budget()).unwrap_or_default();
        stages.into_iter().map(|stage| stage.program).collect()
    };
    assert!(check(&["paper-core", "paper-full"], &Options::default(), stages) >= 4 * 25);
}

#[test]
fn recording_steps_changes_no_answer() {
    for Case { name, text, .. } in cases(&[&DECIDABLE[..], &BEYOND].concat()) {
        let (program, options) = (parse(&text), Options::default());
        let (outcome, trace) = program.solve_with_steps(0, &options, &budget(), &mut ());
        assert_eq!(
            outcome.verdict.status(),
            program.solve(0, &options, &budget()).verdict.status(),
            "{name}"
        );
        let is_told = |index| !trace.step(index).unwrap().sentence.to_string().is_empty();
        assert!(!trace.is_empty() && (0..trace.len()).all(is_told), "{name}");
    }
}

#[test]
fn no_case_draws_a_warning() {
    for Case { name, text, .. } in cases(&[&DECIDABLE[..], &BEYOND].concat()) {
        assert_eq!(parse(&text).warnings(), [], "{name}");
    }
}

#[test]
fn a_minimal_core_leaves_out_what_plays_no_part() {
    let text = "assert w in /b+/\ny := x + x\nassert x in /.+/\nassert y in /a(aa)*/";
    let mut options = Options::default();
    options.minimal_core = true;
    let Verdict::Unsat(core) = parse(text).solve(0, &options, &budget()).verdict else { panic!() };
    let lines: Vec<&str> = core.iter().map(|span| &text[span.start..span.end]).collect();
    assert_eq!(lines, ["y := x + x", "assert y in /a(aa)*/"]);
}

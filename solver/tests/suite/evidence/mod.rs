//! Evidence must be true, and every step after the first must have some.
//!
//! Each piece is checked by another route than the one that made it: on the examples, on the cases and
//! on random programs.

mod algebra;
mod loops;
mod stories;
mod words;

use std::collections::BTreeMap;
use std::path::Path;

use backstitch::trace::{Citation, Delays, Evidence, StepKind, Trace};
use backstitch::{Budget, Options, Syntax};

use crate::parse;
use crate::random::{generate, seeds};
use crate::scale::{deny_list, each_word};

/// A long trace is checked at about this many steps.
const MOST_STEPS: usize = 60;

/// A step, with what it takes to check its evidence.
struct Subject<'a> {
    text: &'a str,
    trace: &'a Trace,
    index: usize,
}

/// How many pieces of each kind have been checked.
#[derive(Debug, Default)]
struct Tally(BTreeMap<&'static str, usize>);

fn trace_of(text: &str, change: impl FnOnce(&mut Options)) -> Trace {
    let mut options = Options::default();
    options.shortcuts = Syntax::of(text) != Syntax::Path;
    options.minimal_core = true;
    change(&mut options);
    let budget = Budget::default().with_work(1_000_000);
    parse(text).solve_with_steps(0, &options, &budget, &mut ()).1
}

impl Tally {
    fn check(&mut self, text: &str, trace: &Trace) {
        let stride = trace.len().div_ceil(MOST_STEPS);
        for index in (1..trace.len()).rev().step_by(stride) {
            let step = trace.step(index).unwrap();
            let lines: Vec<String> =
                step.evidence.iter().flat_map(Evidence::lines).map(|it| it.to_string()).collect();
            // The output of a test that fails ends with the step that it failed at.
            println!("{text}\nstep {}: {}\n{}\n", index + 1, step.sentence, lines.join("\n"));
            assert!(!lines.is_empty(), "the step has no evidence");
            for evidence in &step.evidence {
                Subject { text, trace, index }.check(evidence);
                *self.0.entry(evidence.kind()).or_default() += 1;
            }
        }
    }

    #[track_caller]
    fn has(&self, least: usize, kinds: &[&str]) {
        let is_common = |kind: &&str| self.0.get(kind).is_some_and(|&count| count >= least);
        assert!(kinds.iter().all(is_common), "{self:?}");
    }
}

impl Subject<'_> {
    fn check(&self, evidence: &Evidence) {
        match evidence {
            Evidence::Examples(tapes) => tapes.iter().for_each(|tape| self.check_tape(tape)),
            Evidence::Cuts(calls) | Evidence::Tapes(calls) => {
                calls.iter().for_each(|call| self.check_call(call));
            }
            Evidence::Relations(nodes) => nodes.iter().for_each(|node| self.check_relation(node)),
            Evidence::Parting(parting) => self.check_parting(parting),
            Evidence::Flow(flow) => self.check_flow(flow),
            Evidence::Blame(blame) => {
                let is_culprit = |it: &Citation| {
                    blame
                        .culprits
                        .iter()
                        .any(|other| (&other.text, other.step) == (&it.text, it.step))
                };
                assert!(!blame.cleared.iter().filter(|it| it.step.is_some()).any(is_culprit));
                self.check_failures(blame.failure.as_slice());
            }
            Evidence::Failures(failures) => self.check_failures(failures),
            Evidence::Core(lines) => self.check_core(lines),
            Evidence::Sum(sum) => algebra::check_sum(sum),
            Evidence::Systems(systems) => algebra::check_systems(systems),
            Evidence::Rows(rows) => algebra::check_rows(rows),
            Evidence::Delays(delays) => check_delays(delays),
            Evidence::Rounds(run) => self.check_rounds(run),
            _ => {}
        }
    }

    fn check_failures(&self, failures: &[Citation]) {
        use StepKind::{Arithmetic, BackJump, Backtrack, Conflict};
        for step in failures.iter().filter_map(|it| it.step) {
            let kind = self.trace.outline(step as usize).unwrap().kind;
            assert!((step as usize) < self.index);
            assert!(matches!(kind, Arithmetic | BackJump | Backtrack | Conflict), "{kind:?}");
        }
    }

    fn check_core(&self, lines: &[Citation]) {
        for cited in lines {
            let (source, line) = (cited.source.unwrap(), cited.line.unwrap() as usize);
            assert_eq!(self.text[..source.start].matches('\n').count() + 1, line);
            let written = self.text[source.start..source.end].split_whitespace();
            assert!(written.eq(cited.text.to_string().split_whitespace()));
            assert!(cited.step.is_none_or(|step| (1..self.index).contains(&(step as usize))));
        }
    }
}

/// The sides write the same in the end, and the run shows one of them ahead before that.
fn check_delays(delays: &Delays) {
    let (mut sides, mut has_lead) = ([Vec::new(), Vec::new()], false);
    for step in &delays.run {
        sides.iter_mut().zip(&step.written).for_each(|(side, more)| side.extend_from_slice(more));
        has_lead |= sides[0].len() != sides[1].len();
    }
    assert_eq!(sides[0], sides[1]);
    assert_eq!(has_lead, !delays.run.is_empty());
}

fn check_folders(folders: &[&str]) -> Tally {
    let mut tally = Tally::default();
    for folder in folders {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.extension().is_some_and(|it| it == "sl" || it == "smt2" || it == "js") {
                let text = std::fs::read_to_string(path).unwrap();
                tally.check(&text, &trace_of(&text, |_| {}));
            }
        }
    }
    tally
}

#[test]
fn the_evidence_of_the_examples_is_true() {
    let kinds = ["examples", "cuts", "tapes", "relations", "parting", "blame", "failures", "flow"];
    check_folders(&["../static/examples"])
        .has(1, &[&kinds[..], &["core", "sum", "systems", "rounds"]].concat());
}

#[test]
fn the_evidence_of_the_cases_is_true() {
    let folders = ["paper-core", "paper-full", "paper-beyond", "sanitisers", "corners"];
    let folders = folders.map(|name| format!("tests/cases/{name}"));
    let tally = check_folders(&folders.each_ref().map(String::as_str));
    tally.has(5, &["tapes", "sum", "rows", "rewriting", "failed", "core"]);
}

#[test]
fn the_evidence_of_checks_in_javascript_is_true() {
    check_folders(&["tests/cases/javascript"]).has(3, &["tapes", "flow", "core", "delays"]);
}

#[test]
fn a_side_that_must_wait_for_a_match_is_shown_behind() {
    let trace = trace_of(r#"y := replaceAll(x, "abc", "abc"); assert y != x"#, |_| {});
    let evidence = (0..trace.len()).flat_map(|index| trace.step(index).unwrap().evidence);
    let runs =
        evidence.filter_map(|it| if let Evidence::Delays(it) = it { Some(it) } else { None });
    assert!(runs.inspect(check_delays).any(|delays| !delays.run.is_empty()));
}

#[test]
fn the_evidence_of_a_narrow_search_and_of_branches_is_true() {
    let flags = each_word(|at, word| {
        format!("(declare-const p{at} Bool)(define-const t{at} String (ite p{at} {word:?} \"\"))")
    });
    let parts = each_word(|at, _| format!(" t{at}"));
    let branches =
        format!("{flags}(assert (str.contains (str.++{parts}) \"droptable\"))(check-sat)");
    for (text, phrase) in [(deny_list(8), "keep only the states"), (branches, "simplify")] {
        let trace =
            parse(&text).solve_with_steps(0, &Options::default(), &crate::budget(), &mut ()).1;
        Tally::default().check(&text, &trace);
        let mut sentences = (0..trace.len()).map(|it| trace.step(it).unwrap().sentence.to_string());
        assert!(sentences.any(|it| it.contains(phrase)), "{phrase}");
        assert_eq!(trace.outline(trace.len() - 1).unwrap().kind, StepKind::Sat);
    }
}

#[test]
fn the_evidence_of_random_programs_is_true() {
    let mut tally = Tally::default();
    for seed in seeds(0..200) {
        let text = generate::path(seed).to_string();
        let trace = trace_of(&text, |options| {
            options.shortcuts = seed % 4 == 0;
            options.distribute = seed % 3 != 0;
        });
        tally.check(&text, &trace);
    }
    tally.has(5, &["examples", "cuts", "tapes", "relations", "parting", "sum", "flow", "core"]);
}

#[test]
fn the_evidence_of_random_equations_is_true() {
    let mut tally = Tally::default();
    for seed in seeds(0..150) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut side = || {
            let parts = ["x", "y", "z", "\"a\"", "\"b\"", "\"ab\""];
            (0..random.usize(2..5))
                .map(|_| parts[random.usize(..parts.len())])
                .collect::<Vec<_>>()
                .join(" + ")
        };
        let extra = [
            "",
            "\nassert len(x) > len(y) + 1 and len(x) < 4",
            "\nassert x in /b+/ and len(x) < 3",
        ];
        let text = format!("assert {} == {}{}", side(), side(), extra[seed as usize % 3]);
        tally.check(&text, &trace_of(&text, |options| options.shortcuts = seed % 2 == 0));
    }
    tally.has(10, &["systems", "rows"]);
}

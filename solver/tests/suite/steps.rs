//! The trace, as a page that steps through it sees it.

use backstitch::trace::{LineStatus, StepKind, Trace};
use backstitch::{Choice, Options, Word};

use crate::{budget, parse};

const SPLIT: &str = "z := x + y\nassert z in /(ab)+/\nassert y in /b.*/";
const BACK_JUMP: &str = "y := x + x\nw := u + v\nassert w in /(ab)*/\nassert y in /ab*/";
const CAYLEY: &str =
    "x := replaceAll(y, \"#\", z)\nassert y in /a#b/\nassert x in /(ab)*/\nassert z in /b.*/";

pub fn trace_with(text: &str, change: impl FnOnce(&mut Options)) -> Trace {
    let mut options = Options::default();
    options.shortcuts = false;
    change(&mut options);
    parse(text).solve_with_steps(0, &options, &budget(), &mut ()).1
}

pub fn trace(text: &str) -> Trace {
    trace_with(text, |_| {})
}

fn kinds(trace: &Trace) -> Vec<StepKind> {
    (0..trace.len()).map(|step| trace.outline(step).unwrap().kind).collect()
}

pub fn first(trace: &Trace, kind: StepKind) -> usize {
    kinds(trace).iter().position(|&other| other == kind).unwrap()
}

#[test]
fn a_split_is_told_in_the_programs_own_names() {
    let trace = trace(SPLIT);
    let sentences: Vec<_> =
        (1..7).map(|step| trace.step(step).unwrap().sentence.to_string()).collect();
    let expected = [
        "Each regular constraint becomes an automaton: z ∈ A1 = /(ab)+/ and y ∈ A2 = /b.*/.",
        "In z := x + y, a run of A1 is in some state when x ends. That makes 3 cases.",
        "Suppose x ends in state q0. Then we need x ∈ A1(q0, q0) and y ∈ A1.",
        "No word satisfies y ∈ A2 and y ∈ A1 together: their product accepts nothing.",
        "Suppose x ends in state q1. Then we need x ∈ A1(q0, q1) and y ∈ A1(q1, q2).",
        "For the input x we take \"a\", which satisfies x ∈ A1(q0, q1).",
    ];
    assert_eq!(sentences, expected);
    let parents: Vec<_> =
        (0..trace.len()).map(|step| trace.outline(step).unwrap().parent).collect();
    assert_eq!(parents[..7], [None, Some(0), Some(1), Some(2), Some(3), Some(2), Some(5)]);
}

#[test]
fn the_program_loses_an_assignment_and_gains_its_pre_image() {
    use LineStatus::{Conflict, Current, Kept, New, Removed};
    let trace = trace(SPLIT);
    let statuses = |step| trace.program(step).iter().map(|line| line.status).collect::<Vec<_>>();
    assert_eq!(statuses(first(&trace, StepKind::Case)), [New, Kept, New, Current, Current]);
    assert_eq!(
        statuses(first(&trace, StepKind::Conflict)),
        [Kept, Conflict, Conflict, Removed, Removed]
    );
    let removed = |step| trace.dependencies(step).iter().any(|dependency| dependency.removed);
    assert!(!removed(0) && removed(first(&trace, StepKind::Witness)));
}

#[test]
fn a_chosen_case_goes_first_and_the_others_follow() {
    let cases = |case| {
        let trace = trace_with(SPLIT, |options| options.choices = vec![Choice { split: 0, case }]);
        assert_eq!(kinds(&trace).last(), Some(&StepKind::Sat));
        (0..trace.len()).filter_map(|step| trace.step(step)?.split?.current).collect::<Vec<_>>()
    };
    assert_eq!([cases(1), cases(2), cases(99)], [vec![1], vec![2, 0, 1], vec![0, 1]]);
}

#[test]
fn a_back_jump_names_the_cases_that_it_skips() {
    let jumping = trace(BACK_JUMP);
    let jump = jumping.step(first(&jumping, StepKind::BackJump)).unwrap();
    assert_eq!(jump.split.unwrap().skipped, [1]);
    let plodding = trace_with(BACK_JUMP, |options| options.back_jumping = false);
    assert!(!kinds(&plodding).contains(&StepKind::BackJump) && plodding.len() > jumping.len());
}

#[test]
fn the_cayley_graph_marks_what_the_replacement_rules_out() {
    let trace = trace(CAYLEY);
    let figure = trace.step(first(&trace, StepKind::Case)).unwrap().cayley.unwrap();
    let graph = trace.cayley(figure.graph).unwrap();
    let nodes: Vec<_> =
        graph.nodes.iter().map(|node| (node.name.as_str(), node.is_ruled_out)).collect();
    let expected = [
        ("⟦ε⟧", true),
        ("⟦a⟧", true),
        ("⟦b⟧", false),
        ("⟦c⟧", false),
        ("⟦ab⟧", true),
        ("⟦ba⟧", false),
    ];
    assert_eq!((nodes, figure.current), (expected.into(), Some(Word::from("b"))));
}

#[test]
fn an_automaton_can_be_drawn_run_and_sampled() {
    let trace = trace(SPLIT);
    let id = trace.step(0).unwrap().after[0].picture;
    let labels: Vec<_> =
        trace.picture(id).unwrap().edges.into_iter().map(|edge| edge.label).collect();
    assert_eq!(labels, ["a", "b", "a"]);
    assert_eq!(trace.minimal(id).unwrap().states.len(), 3);
    assert_eq!(trace.shortest_words(id, 2), ["ab", "abab"].map(Word::from));
    let run = |word: &str| trace.run(id, &word.into()).map(|run| (run.is_accepted, run.states));
    assert_eq!(
        [run("abab"), run("abb")],
        [Some((true, vec![0, 1, 2, 1, 2])), Some((false, vec![0, 1, 2]))]
    );
}

#[test]
fn a_cut_trace_still_ends_in_the_witness_and_the_verdict() {
    use StepKind::{Cut, Evaluate, Path, Sat, Split, Start, Witness};
    let trace = trace_with(SPLIT, |options| options.step_limit = 3);
    assert_eq!(kinds(&trace), [Start, Path, Split, Cut, Witness, Witness, Evaluate, Sat]);
    assert!(
        (0..trace.len()).all(|step| trace.step(step).is_some() && !trace.program(step).is_empty())
    );
}

#[test]
fn a_witness_with_lengths_is_a_shortest_one() {
    let trace = trace("assert s in /aa+(-aa+)*/\nx := split(s, \"-\")\nassert len(x) >= 3");
    assert_eq!(
        trace.outline(first(&trace, StepKind::Witness)).unwrap().title.to_string(),
        "s = \"aaa\""
    );
}

#[test]
fn the_steps_before_a_cut_are_those_of_the_whole_trace() {
    let text =
        "z := x + y\nassert z in /a(bb)*/ and x in /b.*/ or w in /a/ and w in /b/ or v in /c/";
    let whole = trace(text);
    for limit in 1..whole.len() {
        let cut = trace_with(text, |options| options.step_limit = limit as u32);
        for step in 1..limit {
            assert_eq!(
                (cut.step(step), cut.program(step)),
                (whole.step(step), whole.program(step))
            );
        }
        assert!(
            (limit..cut.len())
                .all(|step| cut.step(step).is_some() && !cut.program(step).is_empty())
        );
    }
}

#[test]
fn the_steps_of_a_check_speak_of_counterexamples_and_have_their_lines() {
    let text = "function check(x) {\n  const y = x.trim();\n  assert(y !== '\\u212a');\n}";
    let mut options = Options::default();
    options.shortcuts = false;
    let (_, trace) = parse(text).solve_with_steps(0, &options, &budget(), &mut ());
    let lines: Vec<String> = trace.program(0).iter().map(|line| line.text.to_string()).collect();
    assert_eq!(lines, ["y := x.trim()", "need y == \"\u{212a}\""]);
    let last = trace.len() - 1;
    assert!((1..last).all(|index| trace.step(index).unwrap().source.is_some()));
    assert_eq!(
        trace.step(last).unwrap().sentence.to_string(),
        r#"That is a counterexample: with x = "\u212a", an assert fails."#
    );
}

#[test]
fn a_letter_that_only_one_side_copies_is_spelt_out_in_their_product() {
    let text = r#"y := replaceAll(replaceAll(x, "&", "&amp;"), "&amp;", "&"); assert y != x"#;
    let trace = trace_with(text, |options| options.shortcuts = true);
    let figures = (0..trace.len()).flat_map(|step| trace.step(step).unwrap().before);
    let edges = figures.flat_map(|figure| trace.picture(figure.picture).unwrap().edges);
    let labels: Vec<String> = edges.map(|edge| edge.label).collect();
    let lines: Vec<&str> = labels.iter().flat_map(|label| label.lines()).collect();
    assert!(lines.contains(&"& / &") && !lines.contains(&"& / & | ·"), "{lines:?}");
}

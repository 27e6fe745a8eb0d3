//! Pictures are drawn over Σ, the letters that the program's strings can have.

use std::collections::BTreeSet;

use backstitch::trace::{CayleyPicture, Cell, Evidence, Picture, StepKind, Trace};
use backstitch::{Letter, Word};

use crate::steps::{first, trace, trace_with};

const PAPER: &str = include_str!("../../../static/examples/cayley.sl");

fn graph_at_split(trace: &Trace) -> CayleyPicture {
    let figure = trace.step(first(trace, StepKind::Split)).unwrap().cayley.unwrap();
    trace.cayley(figure.graph).unwrap()
}

fn names(graph: &CayleyPicture) -> String {
    graph.nodes.iter().map(|node| node.name.as_str()).collect()
}

/// A program whose replacement is in one regex, and whose result is in another.
fn replacing(replacement: &str, result: &str) -> String {
    format!(
        "alphabet [01]\nx := replaceAll(y, \"0\", z)\nassert z in /{replacement}/\nassert x in /{result}/"
    )
}

#[test]
fn the_papers_cayley_graph_has_only_its_letters() {
    let graph = graph_at_split(&trace(PAPER));
    assert_eq!(names(&graph), "⟦ε⟧⟦0⟧⟦1⟧⟦00⟧⟦01⟧⟦10⟧");
    let labels: BTreeSet<&str> = graph.edges.iter().map(|edge| edge.label.as_str()).collect();
    assert_eq!((labels, graph.sigma.as_deref()), (["0", "1", "Σ"].into(), Some("[01]")));
    // The automaton's last state loops on the same letters, under the same name.
    assert_eq!(graph.automaton.edges.last().unwrap().label, "Σ");
}

/// The pairs of states that a word links, read off the automaton's picture.
fn relation(automaton: &Picture, word: &[Letter]) -> BTreeSet<(u32, u32)> {
    let mut pairs: BTreeSet<_> = (0..automaton.states.len() as u32).map(|it| (it, it)).collect();
    for letter in word {
        let reads = |range: &(Letter, Letter)| (range.0..=range.1).contains(letter);
        let edges = automaton.edges.iter().filter(|edge| edge.letters.iter().any(reads));
        let longer = edges.flat_map(|edge| {
            pairs.iter().filter(|pair| pair.1 == edge.from).map(|pair| (pair.0, edge.to))
        });
        pairs = longer.collect();
    }
    pairs
}

#[test]
fn the_nodes_are_just_the_relations_of_the_words_over_the_alphabet() {
    let parts = ["0", "1*", "(01)*", ".", "(0|11)", "[^0]", ".*"];
    for result in parts.iter().flat_map(|a| parts.map(|b| format!("0{a}{b}"))) {
        let graph = graph_at_split(&trace(&replacing(".*", &result)));
        let mut expected = BTreeSet::new();
        let mut words = vec![Vec::<Letter>::new()];
        for at in 0..255 {
            let pairs = relation(&graph.automaton, &words[at]);
            let walk = |node, letter: &Letter| {
                let mut edges = graph.edges.iter().filter(|edge| edge.from == node);
                edges
                    .find(|it| it.letters.iter().any(|it| (it.0..=it.1).contains(letter)))
                    .unwrap()
                    .to
            };
            let node = &graph.nodes[words[at].iter().fold(0, walk) as usize];
            assert_eq!(node.pairs, Vec::from_iter(pairs), "{result} on {:?}", words[at]);
            expected.insert(&node.name);
            words.extend(['0', '1'].map(|letter| [&words[at][..], &[letter.into()]].concat()));
        }
        assert_eq!(expected.len(), graph.nodes.len(), "{result}");
        assert!(!names(&graph).contains('a'), "{result}");
    }
}

#[test]
fn a_case_is_named_within_the_alphabet_and_keeps_its_other_name() {
    let trace = trace(&replacing("00", "(01)*"));
    let case = first(&trace, StepKind::Case);
    assert_eq!(trace.outline(case).unwrap().title.to_string(), "Case ⟦00⟧");
    assert_eq!(trace.case_alias(case).as_deref(), Some("⟦a⟧"));
}

#[test]
fn a_case_outside_the_alphabet_is_drawn_apart() {
    let trace = trace_with(PAPER, |options| options.cayley_pruning = false);
    let graph = graph_at_split(&trace);
    assert_eq!(names(&graph), "⟦ε⟧⟦0⟧⟦1⟧⟦00⟧⟦01⟧⟦10⟧⟦a⟧");
    assert!(graph.nodes[6].is_outside && graph.edges.iter().all(|edge| edge.to < 6));
    let cases = trace.step(first(&trace, StepKind::Split)).unwrap().split.unwrap().cases;
    assert!(cases.iter().all(|case| names(&graph).contains(case)));
}

#[test]
fn sigma_has_the_letters_that_the_program_writes() {
    let sigma = |alphabet: &str, value: &str| {
        let trace = trace(&format!("alphabet [{alphabet}]\ny := {value}\nassert y in /a.*/"));
        trace.cayley(trace.step(0).unwrap().after[0].picture).unwrap().sigma.unwrap()
    };
    assert_eq!(sigma("ab", "x + reverse(x)"), "[ab]");
    assert_eq!(sigma("ab", r#"x + "c""#), "[a-c]");
    assert_eq!(sigma("ab", r#"replaceAll(x, "x", "d")"#), "[abd]");
    assert_eq!(sigma("ab", "toUpper(x)"), "[ABab]");
    assert_eq!(sigma("ab", "addslashes(x)"), "[ab]");
    assert_eq!(sigma("a'", "addslashes(x)"), r"['\\a]");
}

#[test]
fn the_inputs_are_in_sigma_star_only_if_no_other_letter_is_written() {
    let line = |value: &str| {
        let trace = trace(&format!("alphabet [ab]\ny := {value}\nassert y in /a.*/"));
        trace.program(1)[0].text.to_string()
    };
    assert_eq!(line("x + x"), "assert x ∈ Σ* = /[ab]*/");
    assert_eq!(line(r#"x + "c""#), "assert x ∈ /[ab]*/");
}

#[test]
fn a_word_that_overlaps_itself_stands_under_itself() {
    let rows = |equation: &str| {
        let trace = trace(&format!("assert {equation}\nassert contains(x, \"bb\")"));
        let mut steps = (0..trace.len()).filter_map(|index| trace.step(index));
        let step = steps.find(|it| it.outline.title.to_string().contains("overlaps")).unwrap();
        let Evidence::Rows(rows) = &step.evidence[0] else { panic!("{:?}", step.evidence) };
        let line = |row: &backstitch::trace::Row| {
            let letters: String = row.cells.iter().map(Cell::text).collect();
            format!("{}{letters}", " ".repeat(row.column as usize))
        };
        let first = Word::from(line(&rows.rows[0]).trim());
        assert!(trace.run(step.before[0].picture, &first).unwrap().is_accepted);
        rows.rows.iter().map(line).collect::<Vec<_>>()
    };
    assert_eq!(rows(r#"x + y + z + y == "ab" + x + z + x + z"#), ["ababa", "ab", "  ababa"]);
    assert_eq!(rows(r#"y + z + y + x == z + x + z + x + "ab""#), ["  babab", "     ab", "babab"]);
}

#[test]
fn dependencies_name_their_functions_and_leave_out_what_must_differ() {
    let trace = trace("function check(x) { assert(x.replace(/ab/g, 'ab') === x); }");
    let functions: Vec<_> =
        trace.dependencies(0).into_iter().filter_map(|it| it.function).collect();
    assert_eq!(functions, ["replace"]);
}

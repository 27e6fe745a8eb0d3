//! What is written for a set, read back by the reader of the path language.

use alloc::format;

use automata::testing::sample_nfa;
use base::testing::{for_seeds, words};

use super::*;

fn read(language: &str, budget: &Budget) -> Words {
    let mut reading =
        readers::path::read(&format!("assert x in {language}"), &Default::default(), budget);
    assert!(
        reading.diagnostics.iter().all(|it| it.severity != readers::Severity::Error),
        "{language}"
    );
    let problem = reading.script.problem(&reading.checks[0]);
    values(&mut reading.script.terms, &problem, problem.variables[0], budget)
}

#[test]
fn a_spelling_has_just_the_words_of_its_set() {
    let short = words("abc", 3);
    for_seeds(120, |random, budget| {
        let automaton = sample_nfa(random, 4).minimal(budget).unwrap();
        let set = Words {
            automaton,
            cases: Vec::new(),
            is_exact: true,
            alphabet: None,
            is_javascript: false,
        };
        let language = set.spelling().unwrap().language;
        let again = read(&language, budget);
        assert_eq!(
            (set.word_outside(&again, budget), again.word_outside(&set, budget)),
            (Ok(None), Ok(None)),
            "{language}"
        );
        assert!(short.iter().all(|word| set.contains(word) == again.contains(word)), "{language}");
    });
}

#[test]
fn what_a_person_has_written_comes_back_as_it_was() {
    for (language, javascript) in [
        ("/(ab)*a/", "/^(?:ab)*a$/u"),
        ("/.*<script>.*/", "/<script>/su"),
        ("/id=.*;.*/", "/^id=.*;/su"),
        ("/[0-9]{1,3}/", "/^[0-9]{1,3}$/u"),
        ("/.*a.*b.*/", "/a.*b/su"),
        ("/[a-z]+@[a-z]+\\.(org|com)/", "/^[a-z]+@[a-z]+\\.(?:org|com)$/u"),
        ("~/.*abab.*/", "/^(?!.*abab)/su"),
        ("\"\"", "/^$/u"),
    ] {
        let spelling = read(language, &Budget::default()).spelling().unwrap();
        assert_eq!((&*spelling.language, &*spelling.javascript), (language, javascript));
    }
}

#[test]
fn words_are_counted_and_new_ones_differ_in_shape() {
    let set = read("/[ab]*c|dd/", &Budget::default());
    assert_eq!(set.counts(4), ["0", "1", "3", "4"]);
    let mut seen = set.examples(1);
    for _ in 0..4 {
        seen.extend(set.unlike(&seen));
    }
    assert_eq!(seen, ["c", "ac", "dd", "aac", "bc"].map(Word::from));
}

//! Every rule for replacement, against its definition.

use base::Letter;

use super::*;

const RULES: [(Scope, Matching); 4] = [
    (Scope::First, Matching::Shortest),
    (Scope::First, Matching::Longest),
    (Scope::All, Matching::Shortest),
    (Scope::All, Matching::Longest),
];

fn by_definition(
    word: &[Letter],
    pattern: &Automaton,
    by: &[Letter],
    rule: (Scope, Matching),
) -> Vec<Letter> {
    let least = usize::from(rule.0 == Scope::All);
    for start in 0..=word.len() {
        let mut ends =
            (start + least..=word.len()).filter(|&end| pattern.accepts(&word[start..end]));
        let end = if rule.1 == Matching::Shortest { ends.next() } else { ends.next_back() };
        let Some(rest) = end.map(|end| &word[end..]) else { continue };
        let rest =
            if rule.0 == Scope::All { &by_definition(rest, pattern, by, rule) } else { rest };
        return [&word[..start], by, rest].concat();
    }
    word.to_vec()
}

fn sample_pattern(random: &mut Rng) -> Automaton {
    if random.u32(..3) == 0 {
        Automaton::word(&sample_word(random, 3))
    } else {
        sample_nfa(random, 4)
    }
}

fn replace(
    pattern: &Automaton,
    rule: (Scope, Matching),
    by: Option<Word>,
    prunes: bool,
) -> Replace {
    let source = crate::Terms::default().everything();
    Replace::new((pattern.clone().into(), source), rule, by, prunes)
}

#[test]
fn the_scan_and_the_transducer_follow_the_definition() {
    let words = words("abc", 4);
    for_seeds(100, |random, budget| {
        let (pattern, by) = (sample_pattern(random), sample_word(random, 2));
        for rule in RULES {
            let function = replace(&pattern, rule, Some(by.clone()), true);
            for word in &words {
                let expected = Word::from(by_definition(word, &pattern, &by, rule));
                let scanned = function.evaluate(core::slice::from_ref(word), budget).unwrap();
                assert!(scanned.contains(&expected), "{rule:?} on {word}");
                let image = function.image(&[Automaton::word(word)], budget).unwrap().unwrap();
                assert_eq!(
                    image.minimal(budget).unwrap().only_word(),
                    Some(expected),
                    "{rule:?} on {word}"
                );
            }
        }
    });
}

#[test]
fn a_constant_replacement() {
    for_seeds(60, |random, budget| {
        for rule in RULES {
            let function =
                replace(&sample_pattern(random), rule, Some(sample_word(random, 2)), true);
            check(&function, random, budget);
            check_counters(&function, random, budget);
        }
    });
}

#[test]
fn a_variable_replacement() {
    for_seeds(60, |random, budget| {
        for rule in RULES {
            check(&replace(&sample_pattern(random), rule, None, random.bool()), random, budget);
        }
    });
}

#[test]
fn a_long_count_keeps_few_rivals() {
    let budget = &Budget::default();
    let mut terms = crate::Terms::default();
    let inside = terms.run_of(automata::LetterSet::range('a'.into(), 'b'.into()), 1, Some(12));
    let parts = [terms.only("a".into()), inside, terms.only("c".into())];
    let regex = terms.make(crate::Op::Sequence, &parts);
    let pattern = terms.automaton(regex, budget).unwrap();
    for rule in RULES {
        let function = replace(&pattern, rule, Some("-".into()), true);
        assert!(function.transducer(budget).unwrap().moves.len() < 400, "{rule:?}");
        for_seeds(100, |random, budget| {
            let word: Word =
                (0..40).map(|_| Letter::from(b"aaaabbbbbc"[random.usize(..10)])).collect();
            let image = function.image(&[Automaton::word(&word)], budget).unwrap().unwrap();
            let expected = by_definition(&word, &pattern, &['-'.into()], rule);
            assert_eq!(
                image.minimal(budget).unwrap().only_word(),
                Some(expected.into()),
                "{rule:?} on {word}"
            );
        });
    }
}

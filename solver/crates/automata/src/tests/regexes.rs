//! Derivatives against the definition of each operator.

use alloc::boxed::Box;

use super::*;

#[derive(Debug)]
enum Regex {
    Letters(LetterSet),
    Word(Word),
    Machine(Automaton),
    Concat(Box<[Regex; 2]>),
    Union(Vec<Regex>),
    Intersection(Vec<Regex>),
    Complement(Box<Regex>),
    Repeat(Box<Regex>, u64, Option<u64>),
}

impl Regex {
    fn sample(random: &mut Rng, depth: u32) -> Self {
        let part = |random: &mut Rng| Self::sample(random, depth - 1);
        let parts = |random: &mut Rng| {
            (0..random.choice([0, 2, 2, 2, 2, 3]).unwrap()).map(|_| part(random)).collect()
        };
        match random.u32(if depth == 0 { 0..5 } else { 3..15 }) {
            0 | 1 => Self::Letters(sample_letters(random)),
            2 | 3 => Self::Word(sample_word(random, 3)),
            4 => Self::Machine(sample_nfa(random, 2)),
            5..=7 => Self::Concat(Box::new([part(random), part(random)])),
            8 | 9 => Self::Union(parts(random)),
            10 => Self::Intersection(parts(random)),
            11 => Self::Complement(Box::new(part(random))),
            _ => {
                let (min, max) = (random.u64(..3), random.bool().then(|| random.u64(..4)));
                Self::Repeat(Box::new(part(random)), min, max)
            }
        }
    }

    fn matches(&self, word: &[Letter]) -> bool {
        match self {
            Self::Letters(set) => matches!(word, [letter] if set.contains(*letter)),
            Self::Word(own) => **own == *word,
            Self::Machine(automaton) => !counts(automaton, word).is_empty(),
            Self::Concat(parts) => (0..=word.len())
                .any(|at| parts[0].matches(&word[..at]) && parts[1].matches(&word[at..])),
            Self::Union(parts) => parts.iter().any(|part| part.matches(word)),
            Self::Intersection(parts) => parts.iter().all(|part| part.matches(word)),
            Self::Complement(inner) => !inner.matches(word),
            Self::Repeat(body, min, max) => {
                let reached = closure(vec![(0, 0)], |&(count, at): &(u64, usize)| {
                    let ends = (at..=word.len()).filter(|&end| body.matches(&word[at..end]));
                    ends.filter(|_| count < max.unwrap_or(6)).map(|end| (count + 1, end)).collect()
                });
                reached.iter().any(|&(count, at)| count >= *min && at == word.len())
            }
        }
    }

    fn build(&self, regexes: &mut Regexes) -> RegexId {
        let parts: &[Regex] = match self {
            Self::Concat(parts) => &parts[..],
            Self::Union(parts) | Self::Intersection(parts) => parts,
            Self::Complement(part) | Self::Repeat(part, ..) => core::slice::from_ref(part),
            _ => &[],
        };
        let parts: Vec<RegexId> = parts.iter().map(|part| part.build(regexes)).collect();
        match self {
            Self::Letters(set) => regexes.letters(set.clone()),
            Self::Word(word) => regexes.word(word.clone()),
            Self::Machine(automaton) => regexes.machine(automaton),
            Self::Concat(_) => regexes.sequence(&parts, &Budget::default()).unwrap(),
            Self::Union(_) => regexes.union(parts),
            Self::Intersection(_) => regexes.intersection(parts),
            Self::Complement(_) => regexes.complement(parts[0]),
            Self::Repeat(_, min, max) => regexes.repeat(parts[0], *min, *max),
        }
    }
}

#[test]
fn derivatives_match_what_the_operators_define() {
    let words = words("abc", 4);
    for_seeds(500, |random, budget| {
        let (regex, mut regexes) = (Regex::sample(random, 3), Regexes::default());
        let root = regex.build(&mut regexes);
        let (automaton, is_whole) = regexes.explore(root, 2000, budget).unwrap();
        for word in &words {
            let expected = regex.matches(word);
            assert_eq!(regexes.matches(root, word, budget), Ok(expected), "{word} in {regex:?}");
            assert!(!is_whole || automaton.accepts(word) == expected, "{word} in {regex:?}");
            assert!(
                !expected
                    || !regexes.lengths(root).meet(LengthBounds::exactly(word.len())).is_empty()
            );
        }
    });
}

#[test]
fn a_lazy_regex_takes_part_in_products_and_witnesses() {
    let words = words("abc", 4);
    let mut lazy = 0;
    for_seeds(150, |random, budget| {
        let long = Regex::Repeat(Box::new(Regex::Letters(sample_letters(random))), 1, Some(150));
        let regex = Regex::Concat(Box::new([Regex::sample(random, 1), long]));
        let regexes = SharedRegexes::default();
        let root = regex.build(&mut regexes.borrow_mut());
        let language = Language::of_regex(&regexes, root, budget).unwrap();
        lazy += usize::from(language.as_built().is_none());
        let other = sample_nfa(random, 3);
        let factors = vec![language, other.clone().into()];
        let both = product(factors.clone(), budget).unwrap();
        for word in &words {
            assert_eq!(both.accepts(word), other.accepts(word) && regex.matches(word), "{word}");
        }
        let witness = common_word(factors, budget).unwrap().0;
        assert_eq!(witness.is_none(), both.is_empty());
        assert!(witness.is_none_or(|word| both.accepts(&word)));
    });
    assert!(lazy > 50);
}

#[test]
fn a_huge_count_is_not_unrolled() {
    let (regexes, budget) = (SharedRegexes::default(), Budget::default().with_work(10_000));
    let root = regexes.borrow_mut().repeat(Regexes::ANY_LETTER, 2, Some(u64::MAX - 1));
    let language = Language::of_regex(&regexes, root, &budget).unwrap();
    assert_eq!(common_word(vec![language], &budget).unwrap().0, Some("aa".into()));
}

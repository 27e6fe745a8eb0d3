//! Sampling: tries short words made of the problem's own literals, by evaluation alone.
//!
//! **Idea.** Where an assertion only asks two things to differ, most words will do, while reasoning
//! about it can take long. So change a few values at random, and keep the change unless fewer
//! statements hold. If literals are not enough, random words of the problem's regexes join them. The
//! choices are pseudo-random, and the same in every run.
//!
//! **Source.** Local search, after WalkSAT (Selman, Kautz and Cohen, AAAI 1994).
//!
//! **When it ends.** Only on a model. It refutes nothing.
//!
//! **Example.** For `assert x != reverse(x)`, the pieces are `a`, `b`, `z` and a few digits. The empty
//! word and each single letter fail, and the first word of two different pieces is a model.

use alloc::vec::Vec;

use automata::{Automaton, LetterSet};
use base::{Budget, Stop, Word};
use terms::{Assignment, Constant, Evaluator, Op, Sort, Switches, TermId};

use super::{Method, Reach, Share};
use crate::conjunction::Conjunction;
use crate::round::{Finding, Round, Tools};

/// The most literals that words are made from, and the pieces that are used besides.
const MOST_LITERALS: usize = 24;
const SPARE_PIECES: [&str; 6] = ["a", "b", "z", "0", "1", "9"];
/// The most pieces of one word, and the most variables that one sample changes.
const MOST_PIECES: usize = 3;
const MOST_CHANGES: usize = 3;
/// One sample in this many is kept even if it is worse, so that the search leaves a local best.
const NOISE: usize = 16;
/// After so many samples, so many of the regexes each give so many words, if their automata take at
/// most so much work.
const SAMPLES_OF_LITERALS: usize = 200;
const MOST_REGEXES: usize = 8;
const WORDS_PER_REGEX: usize = 8;
const WORK_PER_REGEX: u64 = 20_000;
/// The most letters of such a word.
const LONGEST_WALK: usize = 64;

#[derive(Default)]
pub(crate) struct Sampling {
    variables: Vec<TermId>,
    pieces: Vec<Word>,
    seed: u64,
    samples: usize,
    /// The sample that the next one is a change of.
    current: Option<Sample>,
}

#[derive(Clone)]
struct Sample {
    values: Assignment,
    /// How many statements hold.
    score: usize,
}

impl Method for Sampling {
    fn share(&self, _: &Conjunction, _: &Switches) -> Share {
        Share::Occasional
    }

    fn reach(&mut self, round: Round<'_>, _: &mut Tools<'_>) -> Result<Reach, Stop> {
        let is_input = |term: &TermId| {
            let variable = round.terms.as_variable(*term);
            variable.is_some_and(|it| !it.name.is_empty() && it.sort != Sort::Regex)
        };
        self.variables = round.vocabulary.variables.iter().copied().filter(is_input).collect();
        Ok(if self.variables.is_empty() { Reach::Nowhere } else { Reach::Perhaps })
    }

    fn run(&mut self, round: Round<'_>, _: &mut Tools<'_>) -> Result<Finding, Stop> {
        let Round { terms, goal, budget, .. } = round;
        if self.pieces.is_empty() {
            let formulas: Vec<TermId> = goal.statements.iter().map(|it| it.formula).collect();
            let all = terms.below(&formulas, |_| false).into_iter();
            let literals = all.filter_map(|term| terms.as_word(term)).take(MOST_LITERALS);
            self.pieces = literals.cloned().chain(SPARE_PIECES.map(Word::from)).collect();
        }
        loop {
            if self.samples == SAMPLES_OF_LITERALS {
                self.add_words_of_regexes(round)?;
            }
            self.samples += 1;
            let first = || Sample { values: goal.defined.clone(), score: 0 };
            let Sample { mut values, score: to_beat } = self.current.clone().unwrap_or_else(first);
            budget.spend(32 + 4 * (values.values.len() + values.definitions.len()))?;
            for _ in 0..=self.below(MOST_CHANGES) {
                let pick = self.below(self.variables.len());
                let variable = self.variables[pick];
                values.values.insert(variable, self.value(terms.sort(variable), budget)?);
            }
            let mut evaluator = Evaluator::default();
            let mut score = 0;
            for statement in goal.statements {
                score += usize::from(evaluator.holds(terms, &values, statement.formula, budget)?);
            }
            if score == goal.statements.len() {
                return Ok(Finding::Assignment(values));
            }
            if score >= to_beat || self.below(NOISE) == 0 {
                self.current = Some(Sample { values, score });
            }
        }
    }
}

impl Sampling {
    /// A number below the limit, from Knuth's 64-bit linear congruential generator.
    fn below(&mut self, limit: usize) -> usize {
        self.seed = self
            .seed
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        ((self.seed >> 33) % limit.max(1) as u64) as usize
    }

    fn add_words_of_regexes(&mut self, round: Round<'_>) -> Result<(), Stop> {
        let Round { terms, goal, budget, .. } = round;
        let formulas: Vec<TermId> = goal.statements.iter().map(|it| it.formula).collect();
        let tests =
            terms.below(&formulas, |_| false).into_iter().filter(|&it| terms.op(it) == Op::In);
        let regexes = tests.map(|test| terms.args(test)[1]).filter(|&regex| terms.is_ground(regex));
        let mut words = Vec::new();
        for regex in regexes.take(MOST_REGEXES) {
            if let Some(automaton) =
                budget.attempt(WORK_PER_REGEX, || terms.automaton(regex, budget))?
            {
                let automaton = automaton.trimmed();
                words.extend((0..WORDS_PER_REGEX).filter_map(|_| self.walk(&automaton)));
            }
        }
        self.pieces.extend(words);
        Ok(())
    }

    /// The word of a random path, unless that gets too long before it ends in an accepting state.
    fn walk(&mut self, automaton: &Automaton) -> Option<Word> {
        let (mut state, mut letters) = (*automaton.starts().first()?, Vec::new());
        for _ in 0..LONGEST_WALK {
            let edges = automaton.graph().edges(state);
            let pick = self.below(edges.len() + usize::from(automaton.is_accepting(state)));
            let Some(edge) = edges.get(pick) else { return Some(letters.into()) };
            if !edge.is_silent() {
                letters.extend(LetterSet::range(edge.lo, edge.hi).most_readable());
            }
            state = edge.to;
        }
        None
    }

    fn value(&mut self, sort: Sort, budget: &Budget) -> Result<Constant, Stop> {
        Ok(match sort {
            Sort::Bool => Constant::Bool(self.below(2) == 0),
            // From -2 to 9.
            Sort::Int => Constant::Int((self.below(12) as i32 - 2).into()),
            _ => {
                let count = self.below(MOST_PIECES + 1);
                let picks: Vec<usize> = (0..count).map(|_| self.below(self.pieces.len())).collect();
                Constant::Word(Word::concat(picks.iter().map(|&pick| &self.pieces[pick]), budget)?)
            }
        })
    }
}

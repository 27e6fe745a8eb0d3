//! A regular set of words, such as all the inputs that take a path, in the forms that a reader may want.

mod expression;
mod readable;
mod spell;
mod states;
#[cfg(test)]
mod tests;

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, LetterSet, Regexes, State, shortest_words};
use base::{Budget, Set, Stop, Word};
use dashu_int::UBig;
use terms::{Problem, TermId, Terms};

use self::expression::Expression;
use self::readable::Writer;
use crate::trace::{Picture, Trace};

/// The work that one question about a set may take.
fn allowance() -> Budget {
    Budget::default().with_work(20_000_000).with_memory(128 << 20)
}

/// A regular set of strings.
#[derive(Clone, Debug)]
pub struct Words {
    /// Minimal, and so deterministic.
    automaton: Automaton,
    /// The same words as a union of intersections, if they were found as one.
    cases: Vec<Vec<Automaton>>,
    is_exact: bool,
    alphabet: Option<LetterSet>,
    is_javascript: bool,
}

/// A set of strings, written down.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Spelling {
    /// As a language of the path language, such as `/(ab)*a/` or `/.{0,9}/ & ~/.*<.*/`.
    pub language: String,
    /// As a JavaScript regex whose `test` accepts just these strings, such as `/^(?:ab)*a$/`.
    pub javascript: String,
}

/// All the values of a string for which the statements can hold, or those that are found within the budget.
pub fn values(terms: &mut Terms, problem: &Problem, string: TermId, budget: &Budget) -> Words {
    let theory::Values { cases, union, is_exact } = theory::values(terms, problem, string, budget);
    let automaton = union.unwrap_or_else(|| Automaton::word(&[]).between(&[0], &[]));
    Words {
        automaton,
        cases,
        is_exact,
        alphabet: problem.alphabet.clone(),
        is_javascript: problem.is_javascript,
    }
}

impl Trace {
    /// The words that an automaton of a step accepts, over the program's letters. `None` if it is very large.
    pub fn words(&self, id: crate::trace::PictureId) -> Option<Words> {
        let (budget, alphabet) = (&allowance(), self.sigma().cloned());
        let automaton = self.automaton(id)?.uncounted(budget).ok()?;
        let words = Words {
            automaton,
            cases: Vec::new(),
            is_exact: true,
            alphabet,
            is_javascript: self.is_javascript(),
        };
        words
            .within_alphabet(&words.automaton, budget)
            .ok()
            .map(|automaton| Words { automaton, ..words })
    }
}

impl Words {
    /// Whether it has every string that was asked for. If not, it has those that have been found, and no others.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// The same strings, where something else tells whether they are all.
    #[doc(hidden)]
    #[must_use]
    pub fn with_exactness(self, is_exact: bool) -> Self {
        Self { is_exact, ..self }
    }

    /// The same with just one string, and perhaps not all.
    #[doc(hidden)]
    #[must_use]
    pub fn only(self, word: &Word) -> Self {
        Self { automaton: Automaton::word(word), cases: Vec::new(), is_exact: false, ..self }
    }

    /// Whether it has no string.
    pub fn is_empty(&self) -> bool {
        self.automaton.is_empty()
    }

    /// Whether it has this string.
    pub fn contains(&self, word: &Word) -> bool {
        self.automaton.accepts(word)
    }

    /// Up to `count` of its shortest strings. Of the letters that it does not tell apart, two stand for all.
    pub fn examples(&self, count: usize) -> Vec<Word> {
        shortest_words(&self.automaton, self.alphabet.as_ref(), count, &allowance())
    }

    /// How many strings it has of each length below `lengths`, in decimal.
    pub fn counts(&self, lengths: usize) -> Vec<String> {
        let (graph, mut counts) = (self.automaton.graph(), Vec::new());
        let mut ways = vec![UBig::ZERO; graph.state_count()];
        self.automaton.starts().iter().for_each(|&start| ways[start as usize] = UBig::ONE);
        for _ in 0..lengths {
            counts.push(
                self.automaton
                    .accepting()
                    .iter()
                    .map(|&it| &ways[it as usize])
                    .sum::<UBig>()
                    .to_string(),
            );
            let mut next = vec![UBig::ZERO; ways.len()];
            for (from, edge) in graph.all_edges() {
                next[edge.to as usize] += &ways[from as usize] * (edge.hi - edge.lo + 1);
            }
            ways = next;
        }
        counts
    }

    /// Its minimal deterministic automaton.
    pub fn picture(&self) -> Picture {
        Trace::picture_of(&self.automaton, self.alphabet.clone())
    }

    /// The states of the picture that a string leads through, as far as they go.
    pub fn run(&self, word: &Word) -> crate::trace::Run {
        crate::trace::run_of(&self.automaton, word)
    }

    /// The shortest regex for it that we can find. `None` if that would take pages.
    pub fn spelling(&self) -> Option<Spelling> {
        let universe =
            if self.is_javascript { LetterSet::range(0, 0xFFFF) } else { LetterSet::all() };
        let expression: Expression =
            Writer::new(universe.clone(), &allowance()).describe(&self.automaton, &self.cases)?;
        Some(Spelling {
            language: spell::language(&expression, &universe),
            javascript: spell::javascript(&expression, &universe),
        })
    }

    fn within_alphabet(&self, automaton: &Automaton, budget: &Budget) -> Result<Automaton, Stop> {
        let regexes = &mut Regexes::default();
        let letter = regexes.letters(self.alphabet.clone().unwrap_or_else(LetterSet::all));
        let parts = vec![regexes.machine(automaton), regexes.repeat(letter, 0, None)];
        let both = regexes.intersection(parts);
        regexes.explore(both, usize::MAX, budget)?.0.minimal(budget)
    }

    /// The strings of `other` that are over this one's alphabet, as a set like this one.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    #[doc(hidden)]
    pub fn adopt(&self, other: &Words, budget: &Budget) -> Result<Words, Stop> {
        Ok(Words {
            automaton: self.within_alphabet(&other.automaton, budget)?,
            cases: Vec::new(),
            is_exact: other.is_exact,
            ..self.clone()
        })
    }

    /// A short string that this has and `other` lacks.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn word_outside(&self, other: &Words, budget: &Budget) -> Result<Option<Word>, Stop> {
        let regexes = &mut Regexes::default();
        let [own, theirs] = [self, other].map(|it| regexes.machine(&it.automaton));
        let parts = vec![own, regexes.complement(theirs)];
        let rest = regexes.intersection(parts);
        let rest = regexes.explore(rest, usize::MAX, budget)?.0;
        Ok(shortest_words(&rest, self.alphabet.as_ref(), 1, &allowance()).pop())
    }

    /// A short string of another shape than some: one that takes an edge which none of them does, or else just a new one.
    #[doc(hidden)]
    pub fn unlike(&self, earlier: &[Word]) -> Option<Word> {
        let automaton = &self.automaton;
        let runs: Vec<Vec<State>> = earlier.iter().map(|word| self.run(word).states).collect();
        let taken: Set<[State; 2]> =
            runs.iter().flat_map(|run| run.windows(2)).map(|it| [it[0], it[1]]).collect();
        let shortest = |starts: &[State], ends: &[State]| {
            shortest_words(
                &automaton.between(starts, ends),
                self.alphabet.as_ref(),
                1,
                &allowance(),
            )
            .pop()
        };
        let through = |(from, letters, to): (State, LetterSet, State)| {
            let (before, after) =
                (shortest(automaton.starts(), &[from])?, shortest(&[to], automaton.accepting())?);
            Some(Word::from([&before[..], &[letters.most_readable()?], &after].concat()))
        };
        let new = automaton.transitions().filter(|it| !taken.contains(&[it.0, it.2])).take(16);
        let shaped = new.filter_map(through).min_by_key(|word| word.len());
        shaped.or_else(|| {
            self.examples(earlier.len() + 1).into_iter().find(|it| !earlier.contains(it))
        })
    }
}

//! The regular forms of predicates that have a constant argument, and other terms that solving
//! needs and a program need not have.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use automata::{Automaton, AutomatonBuilder, LetterSet, State};
use base::{Budget, Letter, MAX_LETTER, Map, Stop, Word};

use super::{Op, Shape, Sort, TermId, Terms, Variable};

/// A length or a count up to this may be tested by a regex, which needs no arithmetic.
const MOST_COUNTED: u32 = 128;

/// Whether a bound is itself within the range that it bounds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bound {
    Included,
    Excluded,
}

impl Terms {
    pub fn only(&mut self, word: Word) -> TermId {
        let word = self.word(word);
        self.make(Op::ToRegex, &[word])
    }

    /// From `min` to `max` letters of the set.
    pub fn run_of(&mut self, letters: LetterSet, min: u64, max: Option<u64>) -> TermId {
        let letter = self.letters(letters);
        self.make(Op::Repeat { min, max }, &[letter])
    }

    pub fn everything(&mut self) -> TermId {
        self.run_of(LetterSet::all(), 0, None)
    }

    /// The words that have this one in them.
    pub fn having(&mut self, shape: Shape, word: Word) -> TermId {
        let (any, word) = (self.everything(), self.only(word));
        match shape {
            Shape::Whole => word,
            Shape::Prefix => self.make(Op::Sequence, &[word, any]),
            Shape::Suffix => self.make(Op::Sequence, &[any, word]),
            Shape::Factor => self.make(Op::Sequence, &[any, word, any]),
        }
    }

    /// The words that this one has in it.
    pub fn pieces(&mut self, shape: Shape, word: &Word, budget: &Budget) -> Result<TermId, Stop> {
        let whole = Automaton::word_within(word, budget)?;
        let all: Vec<State> = (0..=word.len() as State).collect();
        let (name, automaton) = match shape {
            Shape::Whole => return Ok(self.only(word.clone())),
            Shape::Prefix => ("prefixes", whole.between(whole.starts(), &all)),
            Shape::Suffix => ("suffixes", whole.between(&all, whole.accepting())),
            Shape::Factor => ("pieces", whole.between(&all, &all)),
        };
        Ok(self.machine(format!("{name}({})", word.abridged()), automaton))
    }

    /// The words that sort before this one.
    pub fn before(&mut self, word: &Word, bound: Bound, budget: &Budget) -> Result<TermId, Stop> {
        let (mut builder, end) = (AutomatonBuilder::default(), word.len() as State);
        builder.start_at(0);
        builder.add_transition(end + 1, &LetterSet::range(0, MAX_LETTER), end + 1);
        for (state, &letter) in (0..).zip(word.iter()) {
            builder.charge(1, budget)?;
            builder.add_transition(state, &LetterSet::single(letter), state + 1);
            builder.add_transition(
                state,
                &LetterSet::range(letter, MAX_LETTER).complement(),
                end + 1,
            );
        }
        (0..=end + 1)
            .filter(|&state| bound == Bound::Included || state != end)
            .for_each(|state| builder.accept_at(state));
        let automaton = builder.build_exact(Vec::new(), budget)?;
        let name = format!(
            "{}({})",
            if bound == Bound::Included { "upTo" } else { "before" },
            word.abridged()
        );
        Ok(self.machine(name, automaton))
    }

    /// A regex without variables that matches whatever this one can.
    pub fn widened(&mut self, regex: TermId) -> TermId {
        let (mut images, everything) = (Map::default(), self.everything());
        for term in
            self.below(&[regex], |term| self.is_ground(term) || self.sort(term) != Sort::Regex)
        {
            let args: Vec<TermId> =
                self.args(term).iter().map(|arg| *images.get(arg).unwrap_or(arg)).collect();
            let image = match self.op(term) {
                op @ (Op::Sequence | Op::Union | Op::Intersection | Op::Repeat { .. }) => {
                    self.make(op, &args)
                }
                Op::Ite => self.make(Op::Union, &args[1..]),
                Op::Range => self.letters(LetterSet::all()),
                _ => everything,
            };
            images.insert(term, image);
        }
        images.get(&regex).copied().unwrap_or(regex)
    }

    /// A comparison of a length, a count or a letter's code with a small number, as a regular constraint. No letter
    /// of the string is past `last`.
    pub fn as_membership(&mut self, formula: TermId, last: Letter) -> Option<TermId> {
        let number = |term| u32::try_from(self.as_int(term)?).ok();
        let (measure, least, is_exact, is_negated) = match (self.op(formula), self.args(formula)) {
            (Op::AtMost, &[least, measure]) if self.as_int(least).is_some() => {
                (measure, number(least)?, false, false)
            }
            (Op::AtMost, &[measure, most]) => (measure, number(most)?.checked_add(1)?, false, true),
            (Op::Equal, &[measure, value] | &[value, measure]) if self.as_int(value).is_some() => {
                (measure, number(value)?, true, false)
            }
            _ => return None,
        };
        let (min, max) = (u64::from(least), is_exact.then_some(least.into()));
        let language = match self.op(measure) {
            Op::ToCode if least <= last => {
                self.letters(LetterSet::range(least, if is_exact { least } else { last }))
            }
            _ if least > MOST_COUNTED => return None,
            Op::Length => self.run_of(LetterSet::all(), min, max),
            Op::Count(set) => {
                let counted = self.letter_set(set).clone();
                let (others, one) =
                    (self.run_of(counted.complement(), 0, None), self.letters(counted));
                let item = self.make(Op::Sequence, &[others, one]);
                let items = self.make(Op::Repeat { min, max }, &[item]);
                self.make(Op::Sequence, &[items, others])
            }
            _ => return None,
        };
        let membership = self.make(Op::In, &[self.args(measure)[0], language]);
        Some(if is_negated { self.make(Op::Not, &[membership]) } else { membership })
    }

    pub fn digits(&mut self) -> TermId {
        self.run_of(LetterSet::range('0'.into(), '9'.into()), 1, None)
    }

    /// Numbers without leading zeros.
    pub fn numerals(&mut self) -> TermId {
        let first = self.letters(LetterSet::range('1'.into(), '9'.into()));
        let rest = self.run_of(LetterSet::range('0'.into(), '9'.into()), 0, None);
        let choices = [self.only("0".into()), self.make(Op::Sequence, &[first, rest])];
        self.make(Op::Union, &choices)
    }

    /// What is left of a string from an index on.
    pub fn suffix_from(&mut self, whole: TermId, index: TermId) -> TermId {
        let length = self.make(Op::Length, &[whole]);
        let minus_one = self.int(-1);
        let backwards = self.make(Op::Multiply, &[minus_one, index]);
        let left = self.make(Op::Add, &[length, backwards]);
        self.make(Op::Substring, &[whole, index, left])
    }

    /// A variable without a name, which no model reports.
    pub fn fresh_string(&mut self) -> TermId {
        self.variable(Variable { name: String::new(), label: String::new(), sort: Sort::String })
    }
}

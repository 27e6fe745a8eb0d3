//! The regular forms of predicates that have a constant argument, and other terms that the theory
//! makes for itself.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::automata::{Automaton, AutomatonBuilder, LetterSet, State};
use crate::budget::{Budget, Stop};
use crate::collections::Map;
use crate::term::{Op, Sort, TermId, Terms, Variable};
use crate::word::{MAX_LETTER, Word};

/// Where one word stands in another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Whole,
    Prefix,
    Suffix,
    Factor,
}

pub(super) fn is_everything(terms: &Terms, regex: TermId) -> bool {
    match (terms.op(regex), terms.args(regex)) {
        (Op::Intersection, []) => true,
        (Op::Repeat { min: 0, max: None }, &[body]) => {
            matches!(terms.op(body), Op::Letters(set) if terms.letter_set(set).is_all())
        }
        _ => false,
    }
}

/// The string term w, if the regex says no more than where w stands.
pub(super) fn outline(terms: &Terms, regex: TermId) -> Option<(Shape, TermId)> {
    let mut parts = Vec::from([regex]);
    // Binary nestings of three parts are two deep.
    for _ in 0..2 {
        let open = |&part: &TermId| match terms.op(part) {
            Op::Sequence => terms.args(part).iter().take(4).copied().collect(),
            _ => Vec::from([part]),
        };
        parts = parts.iter().flat_map(open).collect();
    }
    let any = |part: TermId| is_everything(terms, part);
    let (shape, middle) = match parts[..] {
        [word] => (Shape::Whole, word),
        [word, after] if any(after) => (Shape::Prefix, word),
        [before, word] if any(before) => (Shape::Suffix, word),
        [before, word, after] if any(before) && any(after) => (Shape::Factor, word),
        _ => return None,
    };
    (terms.op(middle) == Op::ToRegex).then(|| (shape, terms.args(middle)[0]))
}

/// The same, where w is a literal.
pub(super) fn shape(terms: &Terms, regex: TermId) -> Option<(Shape, Word)> {
    outline(terms, regex).and_then(|(shape, word)| Some((shape, terms.as_word(word)?.clone())))
}

impl Terms {
    pub(super) fn only(&mut self, word: Word) -> TermId {
        let word = self.word(word);
        self.make(Op::ToRegex, &[word])
    }

    /// From `min` to `max` letters of the set.
    pub(super) fn run_of(&mut self, letters: LetterSet, min: u64, max: Option<u64>) -> TermId {
        let letter = self.letters(letters);
        self.make(Op::Repeat { min, max }, &[letter])
    }

    pub(super) fn everything(&mut self) -> TermId {
        self.run_of(LetterSet::all(), 0, None)
    }

    /// The words that have this one in them.
    pub(super) fn having(&mut self, shape: Shape, word: Word) -> TermId {
        let (any, word) = (self.everything(), self.only(word));
        match shape {
            Shape::Whole => word,
            Shape::Prefix => self.make(Op::Sequence, &[word, any]),
            Shape::Suffix => self.make(Op::Sequence, &[any, word]),
            Shape::Factor => self.make(Op::Sequence, &[any, word, any]),
        }
    }

    /// The words that this one has in it.
    pub(super) fn pieces(
        &mut self,
        shape: Shape,
        word: &Word,
        budget: &Budget,
    ) -> Result<TermId, Stop> {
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

    /// The words that sort before this one, and if `or_equal`, the word itself.
    pub(super) fn before(
        &mut self,
        word: &Word,
        or_equal: bool,
        budget: &Budget,
    ) -> Result<TermId, Stop> {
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
            .filter(|&state| or_equal || state != end)
            .for_each(|state| builder.accept_at(state));
        let automaton = builder.build_exact(Vec::new(), budget)?;
        let name = format!("{}({})", if or_equal { "upTo" } else { "before" }, word.abridged());
        Ok(self.machine(name, automaton))
    }

    /// A regex without variables that matches whatever this one can.
    pub(super) fn widened(&mut self, regex: TermId) -> TermId {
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

    pub(super) fn digits(&mut self) -> TermId {
        self.run_of(LetterSet::range('0'.into(), '9'.into()), 1, None)
    }

    /// Numbers without leading zeros.
    pub(super) fn numerals(&mut self) -> TermId {
        let first = self.letters(LetterSet::range('1'.into(), '9'.into()));
        let rest = self.run_of(LetterSet::range('0'.into(), '9'.into()), 0, None);
        let choices = [self.only("0".into()), self.make(Op::Sequence, &[first, rest])];
        self.make(Op::Union, &choices)
    }

    pub(super) fn negated(&mut self, term: TermId) -> TermId {
        let minus_one = self.int(-1);
        self.make(Op::Multiply, &[minus_one, term])
    }

    /// A variable without a name, which no model reports.
    pub(super) fn fresh_string(&mut self) -> TermId {
        self.variable(Variable { name: String::new(), label: String::new(), sort: Sort::String })
    }
}

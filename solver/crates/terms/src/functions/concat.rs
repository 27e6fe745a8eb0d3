//! Concatenation of one or two variables with constant text around them.
//!
//! `x + y` is accepted exactly if x leads from a start state to some state q and y from q to an
//! accepting one, so there is one case for each q (`sec:preImgOpt`). Constant text makes no cases:
//! it only moves the start and accepting states.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, LengthBounds, LetterSet, Move, Output, State, Transducer};
use base::{Budget, Letter, Stop, Word};

use super::{
    Anatomy, Case, CaseName, Construction, Counting, Known, PreImage, Results, StringFunction,
    Traits,
};

#[derive(Clone, Debug)]
pub struct Concat {
    pub prefix: Word,
    /// The text between the two arguments. With `None` there is only one argument.
    pub middle: Option<Word>,
    pub suffix: Word,
    pub length_filter: bool,
}

impl Concat {
    /// Plain `x + y`.
    pub fn of_two() -> Self {
        let [prefix, middle, suffix] = Default::default();
        Self { prefix, middle: Some(middle), suffix, length_filter: true }
    }

    fn texts(&self) -> impl Iterator<Item = &Word> {
        [&self.prefix].into_iter().chain(&self.middle).chain([&self.suffix])
    }

    /// The states at which the first argument may end, and how many more the lengths rule out.
    fn split_states(
        &self,
        whole: &Automaton,
        middle: &Word,
        known: &mut Known<'_>,
        budget: &Budget,
    ) -> Result<(Vec<State>, usize), Stop> {
        let (prefixes, suffixes) = (whole.prefix_lengths(), whole.suffix_lengths());
        let (mut states, mut filtered) = (Vec::new(), 0);
        for state in whole.graph().states() {
            let resumed = whole.after_within(&[state], middle, budget)?.into_iter();
            let second =
                resumed.map(|s| suffixes[s as usize]).fold(LengthBounds::NONE, LengthBounds::join);
            let first = prefixes[state as usize];
            if first.is_empty() || second.is_empty() {
                continue;
            }
            if !self.length_filter
                || known.allows_length(0, first) && known.allows_length(1, second)
            {
                states.push(state);
            } else {
                filtered += 1;
            }
        }
        Ok((states, filtered))
    }
}

/// The words w such that `prefix + w + suffix` is accepted.
fn strip(
    whole: &Automaton,
    prefix: &[Letter],
    suffix: &[Letter],
    budget: &Budget,
) -> Result<Automaton, Stop> {
    budget.spend(prefix.len() + suffix.len() + whole.state_count())?;
    if prefix.is_empty() && suffix.is_empty() {
        return Ok(whole.clone());
    }
    if !whole.is_counted() {
        let starts = whole.after_within(whole.starts(), prefix, budget)?;
        return Ok(whole.between(&starts, &whole.before_within(whole.accepting(), suffix, budget)?));
    }
    // The text adds to the counters, which a view cannot say.
    budget.reserve(prefix.len() + suffix.len(), size_of::<Output>())?;
    let write = |text: &[Letter], to| Move {
        reads: None,
        output: text.iter().map(|&letter| Output::Letter(letter)).collect(),
        to,
    };
    let copy = Move { reads: Some(LetterSet::all()), output: vec![Output::Same(0)], to: 1 };
    let moves = vec![vec![write(prefix, 1)], vec![copy, write(suffix, 2)], Vec::new()];
    Transducer { accepting: vec![2], moves, ..Transducer::default() }.pre_image(whole, budget)
}

impl StringFunction for Concat {
    fn name(&self) -> &str {
        "+"
    }

    fn arity(&self) -> usize {
        1 + usize::from(self.middle.is_some())
    }

    fn evaluate(&self, arguments: &[Word], budget: &Budget) -> Result<Results, Stop> {
        let length = self.texts().chain(arguments).map(|word| word.len()).sum();
        budget.spend(length / 8)?;
        budget.reserve(length, size_of::<Letter>())?;
        budget.hold(4 * length)?;
        let mut letters = Vec::with_capacity(length);
        for (index, text) in self.texts().enumerate() {
            letters
                .extend(text.iter().chain(arguments.get(index).into_iter().flat_map(|w| w.iter())));
        }
        Ok(Results::One(letters.into()))
    }

    fn pre_image(
        &self,
        result: &Automaton,
        known: &mut Known<'_>,
        budget: &Budget,
    ) -> Result<PreImage, Stop> {
        let whole = strip(result, &self.prefix, &self.suffix, budget)?;
        let Some(middle) = self.middle.clone() else {
            return Ok(PreImage::single(whole, Construction::Strip));
        };
        budget.spend(whole.graph().size() * (3 + middle.len().min(8)))?;
        let (mut states, filtered) = self.split_states(&whole, &middle, known, budget)?;
        let construction = Construction::Split { filtered };
        states.reverse();
        let budget = budget.clone();
        let cases = core::iter::from_fn(move || {
            let state = *states.last()?;
            let second = strip(&whole.between(&[state], whole.accepting()), &middle, &[], &budget);
            Some(second.map(|second| {
                states.pop();
                let first = whole.between(whole.starts(), &[state]);
                Case { name: CaseName::State(state), constraints: vec![(0, first), (1, second)] }
            }))
        });
        Ok(PreImage { cases: Box::new(cases), construction })
    }

    fn traits(&self) -> Traits {
        let text = |word: &Word, before: &str, after: &str, or_else: &str| match word.len() {
            0 => String::from(or_else),
            _ => format!("{before}{}{after}", word.abridged()),
        };
        let mut notation = vec![text(&self.prefix, "", " + ", "")];
        notation.extend(self.middle.iter().map(|middle| text(middle, " + ", " + ", " + ")));
        notation.push(text(&self.suffix, " + ", "", ""));
        let counting = Counting::Sum(self.texts().flat_map(|text| text.iter().copied()).collect());
        let anatomy = Anatomy::Concat(self.texts().cloned().collect());
        Traits { counting, notation, anatomy, ..Traits::default() }.deterministic().total()
    }

    fn image(&self, arguments: &[Automaton], budget: &Budget) -> Result<Option<Automaton>, Stop> {
        let mut parts = Vec::new();
        for (index, text) in self.texts().enumerate() {
            parts.push(Automaton::word_within(text, budget)?);
            parts.extend(arguments.get(index).cloned());
        }
        Automaton::sequence(&parts, budget).map(Some)
    }
}

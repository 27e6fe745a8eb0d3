//! Tests a function's pre-image against its evaluation, by brute force on short words.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use automata::{Automaton, AutomatonBuilder, LetterSet, common_word};
use base::{Budget, Letter, Stop, Word, short_words};

use super::{Case, Known, StringFunction};

/// How many small automata [`check_pre_image`] tries.
const SAMPLES: u32 = 40;

/// What [`check_pre_image`] found wrong.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Mismatch {
    /// The automaton accepts a result on these arguments, but no case of its pre-image admits them.
    Lost(Automaton, Vec<Word>),
    /// The automaton accepts no result on these arguments, but a case of its pre-image admits them.
    Extra(Automaton, Vec<Word>),
    /// The function's [`Traits`](super::Traits) do not hold on these arguments.
    BrokenPromise(Vec<Word>),
    /// The budget ran out.
    Stopped(Stop),
}

impl From<Stop> for Mismatch {
    fn from(stop: Stop) -> Self {
        Mismatch::Stopped(stop)
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Mismatch::Lost(_, words) => write!(f, "a pre-image loses the arguments {words:?}"),
            Mismatch::Extra(_, words) => write!(f, "a pre-image wrongly admits {words:?}"),
            Mismatch::BrokenPromise(words) => {
                write!(f, "the function is not as deterministic or total as it says on {words:?}")
            }
            Mismatch::Stopped(stop) => stop.fmt(f),
        }
    }
}

impl core::error::Error for Mismatch {}

/// Compares a function's pre-images with its evaluation, and gives the first difference.
///
/// It tries a fixed series of small automata over `alphabet`, each with all arguments of up to
/// `max_length` letters from it. The alphabet should hold the letters of the results too.
pub fn check_pre_image(
    function: &dyn StringFunction,
    alphabet: &str,
    max_length: usize,
    budget: &Budget,
) -> Result<(), Mismatch> {
    let letters = Word::from(alphabet);
    let words = short_words(&letters, max_length, budget)?;
    let mut tuples: Vec<Vec<Word>> = vec![Vec::new()];
    for _ in 0..function.arity() {
        budget.fits(tuples.len().saturating_mul(words.len()), 256)?;
        let pairs = tuples.iter().flat_map(|tuple| words.iter().map(move |word| (tuple, word)));
        tuples = pairs.map(|(tuple, word)| tuple.iter().chain([word]).cloned().collect()).collect();
    }
    let traits = function.traits();
    let mut results = Vec::new();
    for arguments in &tuples {
        let all = function.evaluate(arguments, budget)?.into_automaton();
        let is_several = !all.is_empty() && all.minimal(budget)?.only_word().is_none();
        if traits.is_total && all.is_empty() || traits.is_deterministic && is_several {
            return Err(Mismatch::BrokenPromise(arguments.clone()));
        }
        results.push(all);
    }
    let nothing_known = vec![Vec::new(); function.arity()];
    for seed in 0..SAMPLES {
        let target = sample_automaton(&letters, seed, budget)?;
        let pre_image = function.pre_image(&target, &mut Known::new(&nothing_known), budget)?;
        let cases: Vec<Case> = pre_image.cases.collect::<Result<_, _>>()?;
        for (arguments, all) in tuples.iter().zip(&results) {
            let expected = common_word(vec![all.clone().into(), target.clone().into()], budget)?;
            match (expected.0.is_some(), cases.iter().any(|case| case.admits(arguments))) {
                (true, false) => return Err(Mismatch::Lost(target, arguments.clone())),
                (false, true) => return Err(Mismatch::Extra(target, arguments.clone())),
                _ => {}
            }
        }
    }
    Ok(())
}

impl Case {
    pub(super) fn admits(&self, arguments: &[Word]) -> bool {
        let mut constraints = self.constraints.iter();
        constraints
            .all(|(index, automaton)| arguments.get(*index).is_some_and(|w| automaton.accepts(w)))
    }
}

/// A nondeterministic automaton of one to four states.
pub(crate) fn sample_automaton(
    letters: &[Letter],
    seed: u32,
    budget: &Budget,
) -> Result<Automaton, Stop> {
    let mut random = fastrand::Rng::with_seed(seed.into());
    let count = 1 + seed % 4;
    let mut builder = AutomatonBuilder::default();
    builder.start_at(0);
    builder.accept_at(random.u32(..count));
    for from in 0..count {
        for &letter in letters {
            for _ in 0..[0, 1, 1, 1, 1, 2][random.u32(..6) as usize] {
                builder.add_transition(from, &LetterSet::single(letter), random.u32(..count));
            }
        }
        match random.u32(..8) {
            0 => builder.start_at(from),
            1 => builder.accept_at(from),
            _ => {}
        }
    }
    builder.build_exact(Vec::new(), budget)
}

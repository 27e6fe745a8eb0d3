//! What the unit tests share.

use alloc::vec::Vec;

use crate::automata::Automaton;
use crate::budget::Budget;
use crate::functions::{sample_automaton, short_words};
use crate::word::Word;

/// Every word of up to `max_length` letters, shortest first.
pub(crate) fn words(alphabet: &str, max_length: usize) -> Vec<Word> {
    short_words(&Word::from(alphabet), max_length, &Budget::default()).unwrap()
}

/// A small nondeterministic automaton.
pub(crate) fn automaton(alphabet: &str, seed: u32) -> Automaton {
    sample_automaton(&Word::from(alphabet), seed, &Budget::default()).unwrap()
}

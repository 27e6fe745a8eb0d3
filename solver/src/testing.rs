//! What the unit tests share.

use alloc::vec::Vec;

use crate::budget::Budget;
use crate::functions::short_words;
use crate::word::Word;

/// Every word of up to `max_length` letters, shortest first.
pub(crate) fn words(alphabet: &str, max_length: usize) -> Vec<Word> {
    short_words(&Word::from(alphabet), max_length, &Budget::default()).unwrap()
}

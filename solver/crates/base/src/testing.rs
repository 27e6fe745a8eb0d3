//! What the tests of every crate share.

use alloc::vec::Vec;

use fastrand::Rng;

use crate::{Budget, Word, short_words};

/// Every word of up to `max_length` of these letters, shortest first.
pub fn words(alphabet: &str, max_length: usize) -> Vec<Word> {
    short_words(&Word::from(alphabet), max_length, &Budget::default()).unwrap()
}

/// Runs a test once for each seed, and names the seed if it fails.
pub fn for_seeds(count: u64, mut test: impl FnMut(&mut Rng, &Budget)) {
    for seed in 0..count {
        let budget = Budget::default().with_work(100_000_000);
        let run = std::panic::AssertUnwindSafe(|| test(&mut Rng::with_seed(seed), &budget));
        assert!(std::panic::catch_unwind(run).is_ok(), "with seed {seed}");
    }
}

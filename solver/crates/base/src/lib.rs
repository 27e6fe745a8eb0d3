//! What every part of Backstitch stands on: words, containers, and the budget that limits all work.
//!
//! A loop that can run long pays for each round, and stops with an ordinary error when it cannot.
//!
//! ```
//! use backstitch_base::{Budget, Stop, Word};
//!
//! fn is_palindrome(word: &Word, budget: &Budget) -> Result<bool, Stop> {
//!     budget.spend(word.len())?;
//!     Ok(word.iter().eq(word.iter().rev()))
//! }
//!
//! let budget = Budget::default().with_work(8);
//! assert_eq!(is_palindrome(&"level".into(), &budget), Ok(true));
//! assert_eq!(is_palindrome(&"level".into(), &budget), Err(Stop::Work));
//! ```

#![no_std]

extern crate alloc;
#[cfg(any(test, feature = "testing"))]
extern crate std;

mod budget;
mod collections;
mod ids;
mod span;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
mod word;

pub use self::budget::{Budget, Stop};
pub use self::collections::{Interner, Map, Partition, Set, SharedSort};
pub use self::ids::{Id, IdVec};
pub use self::span::Span;
pub use self::word::{Letter, MAX_LETTER, Word, find, short_words, write_letter};

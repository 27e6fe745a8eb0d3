//! Automata over ranges of code points, and the constructions on them.
//!
//! An [`Automaton`] is a shared transition graph with start and accepting states, so a view of it
//! with other marks costs almost nothing. A regex that is too large to build stays a lazy
//! [`Language`], which products explore by derivatives.
//!
//! Here is `a*b`. Its view from state 0 to state 0 is `a*`, and it has one word of three letters.
//!
//! ```
//! use backstitch_automata::{Automaton, AutomatonBuilder, LetterSet, common_word};
//! use base::{Budget, Word};
//!
//! let budget = Budget::default();
//! let mut builder = AutomatonBuilder::default();
//! builder.start_at(0);
//! builder.add_transition(0, &LetterSet::single('a'), 0);
//! builder.add_transition(0, &LetterSet::single('b'), 1);
//! builder.accept_at(1);
//! let automaton = builder.build(&budget)?;
//! assert!(automaton.between(&[0], &[0]).accepts(&Word::from("aa")));
//!
//! let both = vec![automaton.into(), Automaton::of_length(3).into()];
//! assert_eq!(common_word(both, &budget)?.0, Some("aab".into()));
//! # Ok::<(), base::Stop>(())
//! ```

#![no_std]

extern crate alloc;
#[cfg(any(test, feature = "testing"))]
extern crate std;

mod antichain;
mod automaton;
mod builder;
mod cayley;
mod coarse;
mod derivative;
mod graph;
mod language;
mod lasso;
mod letters;
mod product;
mod realtime;
mod reduce;
mod regex;
mod simulation;
pub mod streaming;
mod subsets;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
#[cfg(test)]
mod tests;
mod transducer;
mod transitions;
mod trim;
mod two_way;
mod unfolding;
mod witness;

pub use self::automaton::{Automaton, LengthBounds, States};
pub use self::builder::AutomatonBuilder;
pub use self::cayley::{Cayley, CayleyWalk, Relation};
pub use self::graph::{Counter, Edge, MARKER, SILENT, State, Weight};
pub use self::language::{Language, SharedRegexes};
pub use self::lasso::Lasso;
pub use self::letters::LetterSet;
pub use self::product::product;
pub use self::realtime::{Agreement, Compared, Delay, Outputs, Pairing, Realtime};
pub use self::regex::{RegexId, Regexes};
pub use self::simulation::Simulation;
pub use self::subsets::disjoint_moves;
pub use self::transducer::{Move, Output, Transducer};
pub use self::two_way::{Direction, Tape, TwoWay, TwoWayMove};
pub use self::unfolding::{LazyAutomaton, Outlook, Restricted, Unfolding};
pub use self::witness::{common_word, shortest_words};

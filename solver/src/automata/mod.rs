//! Automata over ranges of code points, and the constructions on them.
//!
//! An [`Automaton`] is a shared transition graph with start and accepting states, so a view of it
//! with other marks costs almost nothing. A regex that is too large to build stays a lazy
//! [`Language`], which products explore by derivatives.

mod antichain;
mod automaton;
mod builder;
mod cayley;
mod derivative;
mod graph;
mod language;
mod lasso;
mod letters;
mod product;
mod realtime;
mod reduce;
mod regex;
mod subsets;
#[cfg(test)]
pub(crate) mod tests;
mod transducer;
mod transitions;
mod trim;
mod two_way;
mod unfolding;
mod witness;

pub use self::automaton::Automaton;
pub(crate) use self::automaton::{LengthBounds, States};
pub use self::builder::AutomatonBuilder;
pub(crate) use self::cayley::{Cayley, CayleyWalk, Relation};
pub use self::graph::State;
pub(crate) use self::graph::{Counter, Edge, MARKER, SILENT, Weight};
pub(crate) use self::language::{Language, SharedRegexes};
pub(crate) use self::lasso::Lasso;
pub use self::letters::LetterSet;
pub(crate) use self::product::product;
pub(crate) use self::realtime::{Agreement, Comparison, Delay, Outputs, Pairing, Realtime};
pub(crate) use self::regex::{RegexId, Regexes};
pub(crate) use self::subsets::disjoint_moves;
pub(crate) use self::transducer::{Move, Output, Transducer};
pub(crate) use self::two_way::{Direction, Tape, TwoWay, TwoWayMove};
pub(crate) use self::unfolding::{LazyAutomaton, Outlook, Restricted, Unfolding};
pub(crate) use self::witness::{common_word, shortest_words};

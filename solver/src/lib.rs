#![doc = include_str!("../README.md")]
#![no_std]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod analysis;
mod api;
mod arith;
#[cfg(any(test, feature = "audit"))]
#[doc(hidden)]
pub mod audit;
mod automata;
mod budget;
mod collections;
mod conjunction;
mod equations;
mod functions;
mod ids;
mod inference;
mod javascript;
mod methods;
mod options;
mod outcome;
mod patterns;
mod plan;
mod presburger;
mod round;
mod sat;
mod search;
mod span;
mod syntax;
mod term;
#[cfg(test)]
mod testing;
mod theory;
pub mod trace;
mod vocabulary;
mod word;

pub use analysis::{Fragment, FragmentKind, Stage};
pub use api::{InputLanguage, Program, Response, Session};
pub use budget::{Budget, Stop};
pub use javascript::{Capture, Replay, ReplayedCall};
pub use options::{Choice, Options};
pub use outcome::{Binding, Model, Outcome, Reason, Row, Stats, Table, Value, Verdict};
pub use span::Span;
pub use syntax::{
    Diagnostic, Fix, Functions, MAX_DEPTH, MAX_INPUT, PRELUDE, Position, Severity, Syntax, decode,
};
pub use word::{Letter, MAX_LETTER, Word};

/// What it takes to add a string function of your own.
pub mod extend {
    pub use crate::automata::{Automaton, AutomatonBuilder, LetterSet, State};
    pub use crate::functions::{
        Known, Mismatch, PreImage, Results, StringFunction, Traits, check_pre_image,
    };
}

/// Runs the example in the manual.
#[cfg(doctest)]
#[doc = include_str!("../../docs/extending.md")]
struct Manual;

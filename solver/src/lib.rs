#![doc = include_str!("../README.md")]
#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod api;

pub use base::{Budget, Letter, MAX_LETTER, Span, Stop, Word};
#[cfg(feature = "audit")]
#[doc(hidden)]
pub use explain::audit;
#[doc(inline)]
pub use explain::trace;
pub use explain::{Fragment, FragmentKind, Spelling, Stage, Words};
pub use javascript::{Capture, Files, ImportKind, Loader, Replay, ReplayedCall};
#[doc(hidden)]
pub use javascript::{Returns, Subject};
pub use readers::{
    Diagnostic, Fix, Functions, MAX_DEPTH, MAX_INPUT, PRELUDE, Position, Severity, Syntax, decode,
};
pub use terms::{
    Binding, Choice, Model, Options, Outcome, Reason, Row, Stats, Table, Value, Verdict,
};

pub use self::api::{InputLanguage, Program, Response, Session, Trial};

/// What it takes to add a string function of your own.
pub mod extend {
    pub use automata::{Automaton, AutomatonBuilder, LetterSet, State};
    pub use terms::functions::{
        Known, Mismatch, PreImage, Results, StringFunction, Traits, check_pre_image,
    };
}

/// Runs the example in the manual.
#[cfg(doctest)]
#[doc = include_str!("../../docs/extending.md")]
struct Manual;

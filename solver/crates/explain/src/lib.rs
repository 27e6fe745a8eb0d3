//! Tells a reader what the solver does, and what can be said of a program without solving it.
//!
//! [`trace`] listens to a check, and makes sentences, pictures and evidence of its events. `analysis` finds
//! a program's fragment, reduces it to transducers, and writes it as SMT-LIB. `audit` puts each lemma as a
//! question for other solvers.
//!
//! ```
//! use backstitch_explain::check;
//! use backstitch_explain::trace::StepKind;
//! use readers::{Functions, path};
//!
//! let (options, budget) = (terms::Options::default(), base::Budget::default());
//! let mut reading = path::read("y := reverse(x); assert y in /ab+/", &Functions::default(), &budget);
//! let problem = reading.script.problem(&reading.checks[0]);
//! let checked = check(&mut reading.script.terms, &problem, &options, &budget, Some(&mut ()), None);
//!
//! let trace = checked.trace.unwrap();
//! let last = trace.step(trace.len() - 1).unwrap();
//! assert_eq!(last.outline.kind, StepKind::Sat);
//! println!("{}", last.sentence);
//! ```

#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod analysis;
#[cfg(any(test, feature = "audit"))]
pub mod audit;
mod check;
pub mod trace;
mod words;

pub use theory::Recall;

pub use self::analysis::{Fragment, FragmentKind, Stage, classify, reduce, to_smtlib};
pub use self::check::{Checked, check};
pub use self::trace::wording::Wording;
pub use self::words::{Spelling, Words, values};

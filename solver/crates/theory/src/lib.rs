//! Decides formulas over strings and integers: those with `or`, equations, lengths and numbers, which are
//! more than the one straight-line path that backward elimination takes.
//!
//! The engine picks some of the formula's literals, and the methods take turns on that [`conjunction`].
//! One finds a model, or a lemma that makes the engine pick otherwise.
//!
//! | Module | Job |
//! |---|---|
//! | `solver` | Simplifies, makes clauses, runs the main loop, and judges what the methods find |
//! | `methods` | One folder for each procedure. None knows another, or the engine. |
//! | [`plan`], `equations` | What several methods share: a conjunction as a path, and Nielsen's rules |
//! | `round`, [`conjunction`] | What a method is given, and what it can find |
//! | [`vocabulary`], [`inference`] | The engine's names, and what it may be told and why |
//! | `event` | What a [`Listener`] is told |
//!
//! No word x has `x + "a" == "b" + x`.
//!
//! ```
//! use backstitch_theory::{Decision, check};
//! use base::{Budget, Span};
//! use terms::{Op, Options, Problem, Role, Statement, Terms};
//!
//! let mut terms = Terms::default();
//! let (x, a, b) = (terms.fresh_string(), terms.word("a".into()), terms.word("b".into()));
//! let sides = [[x, a], [b, x]].map(|parts| terms.make(Op::Concat, &parts));
//! let formula = terms.make(Op::Equal, &sides);
//!
//! let statement = Statement { formula, role: Role::Assertion, span: Span::default() };
//! let problem = Problem { statements: vec![statement], ..Problem::default() };
//! let (decision, _) = check(&mut terms, &problem, &Options::default(), &Budget::default(), None, None);
//! assert!(matches!(decision, Decision::Unsat(_)));
//! ```

#![no_std]

extern crate alloc;
#[cfg(any(test, feature = "testing"))]
extern crate std;

pub mod conjunction;
mod equations;
mod event;
mod ids;
pub mod inference;
mod methods;
pub mod plan;
mod round;
mod solver;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
pub mod vocabulary;

pub use self::event::{Bookmark, Listener, News, Simplification};
pub use self::ids::{ClassId, StrId};
pub use self::round::Round;
pub use self::solver::{Decision, Ledger, Recall, Values, check, ledger, values};

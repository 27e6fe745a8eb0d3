//! What a problem is made of, and what it means.
//!
//! A [`Problem`] is a list of formulas in an arena of [`Terms`]. The [`Evaluator`] gives a term its value,
//! and has the last word on every model. [`functions`] has the string functions with their pre-images, and
//! [`patterns`] has JavaScript's regexes. [`Options`] go into a check, and an [`Outcome`] comes out.
//!
//! Is `"ab"` the reverse of x, where x is `"ba"`?
//!
//! ```
//! use backstitch_terms::{Assignment, Constant, Evaluator, Op, Terms};
//!
//! let mut terms = Terms::default();
//! let (x, ab) = (terms.fresh_string(), terms.word("ab".into()));
//! let reversed = terms.make(Op::Reverse, &[x]);
//! let formula = terms.make(Op::Equal, &[reversed, ab]);
//!
//! let mut model = Assignment::default();
//! model.values.insert(x, Constant::Word("ba".into()));
//! assert!(Evaluator::default().holds(&terms, &model, formula, &base::Budget::default())?);
//! # Ok::<(), base::Stop>(())
//! ```

#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

pub mod functions;
mod options;
mod outcome;
pub mod patterns;
pub mod smtlib;
mod term;

pub use self::options::{Choice, Options, Switches};
pub use self::outcome::{Binding, Model, Outcome, Reason, Row, Stats, Table, Value, Verdict};
pub use self::term::{
    Assignment, Bound, Case, Constant, Evaluator, Op, Ordered, Problem, RegexCompiler, Role, Shape,
    Sort, Statement, TermId, TermTable, Terms, Test, Uninterpreted, Variable, function_value,
    operands, read_model, rerun,
};

//! The paper's procedure: is a straight-line path feasible?
//!
//! A [`Path`] has assignments such as `z := x + y`, and regular constraints such as `z in /ab/`. Each
//! variable is assigned at most once, and only from earlier ones. One that is never assigned is an *input*.
//!
//! The idea is to remove the assignments from last to first. The *pre-image* of a language under a function
//! is the set of arguments whose result is in that language. For our functions it is a finite union of
//! *cases*, and a case is one regular constraint for each argument (`def:recrel`). So a constraint on z can
//! be traded for a choice among constraints on x and y. In the end only the inputs are constrained, and to
//! find a word in each one's automata is easy (`th:gen`).
//!
//! # Example
//!
//! ```text
//! z := x + y;  assert z in /ab/;  assert y in /b/
//! ```
//!
//! The automaton for `ab` is `q0 -a→ q1 -b→ q2`. Its run on `x + y` is in some state when x ends, which
//! makes three cases.
//!
//! 1. In q0, x is empty and y is `ab`. That conflicts with `y in /b/`, so we take the next case.
//! 2. In q1, x is `a` and y is `b`. Only inputs are constrained now, and these words are a model.
//!
//! ```
//! use std::rc::Rc;
//!
//! use automata::Automaton;
//! use backstitch_elimination::*;
//! use base::{Budget, Word};
//! use terms::functions::{Concat, Function};
//!
//! let (mut path, mut store) = (Path::default(), Store::new(&Budget::default()));
//! let premise = Premise::default();
//!
//! let [x, y] = [None, None].map(|input| path.assignments.push(input));
//! let function = Function::new(None, Rc::new(Concat::of_two()));
//! let z = path.assignments.push(Some(Assigned { function, arguments: [x, y].into(), premise }));
//! for (variable, word) in [(z, "ab"), (y, "b")] {
//!     let language = store.intern(Automaton::word(&Word::from(word)))?;
//!     path.constraints.push(Given { variable, language, premise });
//! }
//!
//! let search = Search {
//!     path: &path,
//!     progress: &mut Progress::new(&path, Occasion::Only),
//!     store: &mut store,
//!     switches: &(&terms::Options::default()).into(),
//!     listener: None,
//! };
//! let Outcome::Model(model) = search.run()? else { panic!("the path is feasible") };
//! assert_eq!(model.words[x], Word::from("a"));
//! # Ok::<(), base::Stop>(())
//! ```
//!
//! # How to read this crate
//!
//! The first six files are the paper's algorithm. Names such as `alg:dfs` are its LaTeX labels. The
//! pre-image of each function is in `functions`, in the crate `terms`.
//!
//! | File | What it has | In the paper |
//! |---|---|---|
//! | `path` | The question and the answer | `sec-dec` |
//! | `search` | The loop, back-jumping, and why a conflict is right | `alg:dfs` |
//! | `search/split` | One pre-image, and its cases in turn | `th:gen`, `fact-dist` |
//! | `search/constraints` | The test that a variable still has a word | `sec:dfs` |
//! | `search/conflict` | Conflict sets | `sec:dfs` |
//! | `search/model` | From words for the inputs to a model | `alg:dfs` |
//! | `search/counts`, `parikh` | Lengths and counts of letters | `thm:length`, by another method |
//! | `search/nogoods`, `search/images` | Two shortcuts | |
//! | `store` | A cache of automata and their products | |
//! | `event`, `search/tell` | What a [`Listener`] is told | |

#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod crowd;
mod event;
mod parikh;
mod path;
mod search;
mod store;
#[cfg(test)]
mod tests;

pub use self::event::{
    Arithmetic, Evaluation, Event, FactId, Listener, NewFact, Occasion, Prominence,
};
pub use self::path::{Assigned, Given, Outcome, Path, Premise, Requirement, Solution, VarId};
pub use self::search::{Progress, Search};
pub use self::store::{LanguageId, Store};

//! Lists the paths of a program on which an `assert` fails, and those that it cannot follow to their end.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use super::Source;
use super::formulas::Formulas;
use super::run::{Exit, Run};
use super::value::Value;
use crate::collections::Map;
use crate::span::Span;
use crate::syntax::Fault;
use crate::term::{Op, Sort, TermId};

/// The most steps of the interpreter, over all runs.
const MOST_STEPS: usize = 10_000_000;
/// The most runs, and the most in an exploration that only hopes to be whole.
const MOST_RUNS: usize = 2000;
const MOST_HOPEFUL_RUNS: usize = 300;

/// What is looked for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Goal {
    /// An input on which an `assert` fails.
    #[default]
    Failure,
    /// One on which any `assert` is reached.
    Reach,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Condition {
    pub formula: TermId,
    pub span: Span,
}

/// Why an input that takes a path may still be no counterexample.
pub(super) struct Doubt {
    pub span: Span,
    pub reason: String,
    /// Whether a higher bound would follow the path further.
    pub is_bound: bool,
}

pub(super) struct Path {
    pub conditions: Vec<Condition>,
    /// Without one, each input that meets the conditions makes an `assert` fail.
    pub doubt: Option<Rc<Doubt>>,
}

#[derive(Default)]
pub(super) struct Exploration {
    pub goal: Goal,
    /// How many rounds of a loop are followed exactly.
    pub bound: usize,
    /// Whether to give up as soon as a loop passes the bound.
    pub is_hopeful: bool,
    /// Every counterexample takes one of these.
    pub paths: Vec<Path>,
    pub has_assertion: bool,
    /// The decisions of the present run. The first `repeated` of them were set before it began.
    pub decisions: Vec<bool>,
    pub repeated: usize,
    pub steps_left: usize,
    /// The table for each callback, by where in which run it was asked for.
    pub tables: Map<(Vec<bool>, usize), Option<Op>>,
    /// Whether there were too many paths to list.
    pub is_cut_short: bool,
}

impl Exploration {
    pub fn new(goal: Goal, bound: usize, is_hopeful: bool) -> Self {
        Self { goal, bound, is_hopeful, steps_left: MOST_STEPS, ..Self::default() }
    }

    pub fn doubts(&self) -> impl Iterator<Item = &Rc<Doubt>> {
        self.paths.iter().filter_map(|path| path.doubt.as_ref())
    }

    pub fn has_passed_the_bound(&self) -> bool {
        self.doubts().any(|doubt| doubt.is_bound)
    }

    /// Takes every path, depth first.
    pub fn run(mut self, source: &Source, formulas: &mut Formulas) -> Result<Self, Fault> {
        let inputs: Vec<Value> = source.inputs(formulas).into_iter().map(Value::String).collect();
        for _ in 0..if self.is_hopeful { MOST_HOPEFUL_RUNS } else { MOST_RUNS } {
            let mut run = Run::new(formulas, &mut self);
            match run.program(&source.program, &inputs) {
                Err(Exit::Fault(fault)) => return Err(fault),
                Err(Exit::Open(doubt)) => {
                    let (conditions, gives_up) = (run.conditions, doubt.is_bound);
                    self.paths.push(Path { conditions, doubt: Some(doubt) });
                    if gives_up && self.is_hopeful || self.steps_left == 0 {
                        break;
                    }
                }
                _ => {}
            }
            let Some(last) = self.decisions.iter().rposition(|&truth| truth) else {
                return Ok(self);
            };
            self.decisions.truncate(last);
            self.decisions.push(false);
            self.repeated = self.decisions.len();
        }
        let reason = "the program has too many paths".into();
        let doubt = Doubt { span: source.check, reason, is_bound: false };
        self.paths.push(Path { conditions: Vec::new(), doubt: Some(Rc::new(doubt)) });
        self.is_cut_short = true;
        Ok(self)
    }
}

impl Source {
    /// The variables for the parameters of `check`.
    pub(super) fn inputs(&self, formulas: &mut Formulas) -> Vec<TermId> {
        self.parameters.iter().map(|(name, _)| formulas.unknown(name, 0, Sort::String)).collect()
    }
}

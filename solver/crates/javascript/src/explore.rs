//! Lists the paths of a program on which an `assert` fails, and those that it cannot follow to their end.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Map, Span};
use readers::Fault;
use terms::{Op, Sort, TermId};

use crate::Source;
use crate::formulas::Formulas;
use crate::run::{Effects, Exit, Run};
use crate::value::{Cell, Value};

/// The most steps of the interpreter, over all runs.
const MOST_STEPS: usize = 10_000_000;
/// The most runs, and the most in an exploration that only hopes to be whole.
const MOST_RUNS: usize = 2000;
const MOST_HOPEFUL_RUNS: usize = 300;

/// The kind of input that is looked for. All but the first are asked about once the claims are proved, so
/// they take each `assert` to hold.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Goal {
    /// One on which an `assert` fails.
    #[default]
    Failure,
    /// One on which any `assert` is reached.
    Reach,
    /// One on which `check` ends in an exception.
    Throw,
    /// One after which this cell, which outlives the call, holds something else than before.
    Change(Cell),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Condition {
    pub formula: TermId,
    pub span: Span,
}

/// Why an input that takes a path may still be no counterexample.
pub(crate) struct Doubt {
    pub span: Span,
    pub reason: String,
    /// Whether a higher bound would follow the path further.
    pub is_bound: bool,
}

pub(crate) struct Path {
    pub conditions: Vec<Condition>,
    /// Without one, each input that meets the conditions makes an `assert` fail.
    pub doubt: Option<Rc<Doubt>>,
}

/// A place where the paths part. A run that is to repeat a decision must come to the very same fork.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Fork {
    pub condition: TermId,
    /// How many calls of `assert` came before it.
    pub claims: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Decision {
    pub fork: Fork,
    pub truth: bool,
}

#[derive(Default)]
pub(crate) struct Exploration {
    pub goal: Goal,
    /// How many rounds of a loop are followed exactly.
    pub bound: usize,
    /// Whether to give up as soon as a loop passes the bound.
    pub is_hopeful: bool,
    /// Every counterexample takes one of these.
    pub paths: Vec<Path>,
    pub has_assertion: bool,
    pub effects: Effects,
    /// The decisions of the present run. The first `repeated` of them were set before it began.
    pub decisions: Vec<Decision>,
    pub repeated: usize,
    pub steps_left: usize,
    /// The table for each callback, by where in which run it was asked for.
    pub tables: Map<(Vec<bool>, usize), Option<Op>>,
    /// Whether some paths were never taken. Then no proof can come of the others.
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
            let (result, taken) = (run.program(source, &inputs), run.taken);
            match result {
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
            // The run has strayed from the last one, so the path that it was to take is still untaken.
            if taken < self.repeated {
                return Ok(self.cut_short(source, "the program's paths could not be retraced"));
            }
            let Some(last) = self.decisions.iter().rposition(|it| it.truth) else {
                return Ok(self);
            };
            self.decisions.truncate(last + 1);
            self.decisions[last].truth = false;
            self.repeated = self.decisions.len();
        }
        Ok(self.cut_short(source, "the program has too many paths"))
    }

    /// Adds a path that any input may take, to stand for all that were left out.
    fn cut_short(mut self, source: &Source, reason: &str) -> Self {
        let doubt = Doubt { span: source.check.head, reason: reason.into(), is_bound: false };
        self.paths.push(Path { conditions: Vec::new(), doubt: Some(Rc::new(doubt)) });
        Self { is_cut_short: true, ..self }
    }
}

impl Source {
    /// The variables for the parameters of `check`.
    pub(crate) fn inputs(&self, formulas: &mut Formulas) -> Vec<TermId> {
        let input = |it: &super::syntax::Binding| formulas.unknown(&it.name, 0, Sort::String);
        self.check.function.parameter_names.iter().map(input).collect()
    }
}

#[cfg(test)]
mod tests {
    use base::Budget;

    use super::*;

    /// Explores a check as if an earlier run had come to a fork that this program does not have.
    fn after_another_run(body: &str) -> Exploration {
        let budget = Budget::default();
        let source = Source::parse(&alloc::format!("function check(x) {{ {body} }}"), &budget);
        let mut formulas = Formulas::new(&budget);
        let fork = Fork { condition: formulas.unknown("p", 1, Sort::Bool), claims: 0 };
        let decisions = alloc::vec![Decision { fork, truth: false }];
        let exploration = Exploration::new(Goal::Failure, 1, false);
        Exploration { decisions, repeated: 1, ..exploration }
            .run(&source.unwrap(), &mut formulas)
            .unwrap()
    }

    #[test]
    fn a_run_that_does_not_repeat_its_decisions_leaves_every_input_in_doubt() {
        for body in ["assert(x !== 'a');", "if (x === 'a') return; assert(false);"] {
            let exploration = after_another_run(body);
            let is_for_any_input = |path: &Path| path.conditions.is_empty() && path.doubt.is_some();
            assert!(exploration.is_cut_short && exploration.paths.iter().any(is_for_any_input));
        }
    }
}

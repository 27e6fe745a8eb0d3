//! A check in JavaScript, joined to the solver.

use alloc::vec::Vec;

use base::{Budget, Stop};
use explain::trace::{Observer, Trace};
use explain::{Checked, Wording};
use javascript::{Answer, Replay, Solver, Source, Steps};
use readers::{Check, Diagnostic, Script};
use terms::{Model, Options, Outcome, Problem, Terms};

/// What a [`Program`](super::Program) asks of its JavaScript.
///
/// This is a trait so that only the code which reads JavaScript leads to the code which runs it. The
/// page then fetches neither for another language.
pub(super) trait Code {
    fn answer(
        &self,
        options: &Options,
        budget: &Budget,
        observer: Option<&mut dyn Observer>,
    ) -> Checked;
    fn replay(&self, model: &Model, budget: &Budget) -> Option<Replay>;
    fn reaches_an_assertion(&self, budget: &Budget) -> Option<bool>;
    fn caveats(&self, budget: &Budget) -> Vec<Diagnostic>;
    fn sure_failures(&self, budget: &Budget) -> Result<(Script, Check), Stop>;
}

impl Code for Source {
    fn answer(
        &self,
        options: &Options,
        budget: &Budget,
        observer: Option<&mut dyn Observer>,
    ) -> Checked {
        let mut solver = Watched { options, observer, trace: None };
        match self.solve(&mut solver, budget) {
            Answer::Searched(outcome) => Checked { outcome, values: None, trace: solver.trace },
            Answer::WithoutSearch(verdict) => {
                Checked::without_search(verdict, Wording::JavaScript, options, solver.observer)
            }
        }
    }

    fn replay(&self, model: &Model, budget: &Budget) -> Option<Replay> {
        self.replay(model, budget).ok()
    }

    fn reaches_an_assertion(&self, budget: &Budget) -> Option<bool> {
        self.reaches_an_assertion(&mut Watched::by_nobody(&Options::default()), budget).ok()
    }

    fn caveats(&self, budget: &Budget) -> Vec<Diagnostic> {
        self.caveats(&mut Watched::by_nobody(&Options::default()), budget)
    }

    fn sure_failures(&self, budget: &Budget) -> Result<(Script, Check), Stop> {
        self.sure_failures(budget)
    }
}

/// The solver, with the steps of the question that its observer was shown.
struct Watched<'a, 'o> {
    options: &'a Options,
    observer: Option<&'o mut dyn Observer>,
    trace: Option<Trace>,
}

impl<'a> Watched<'a, '_> {
    fn by_nobody(options: &'a Options) -> Self {
        Self { options, observer: None, trace: None }
    }
}

impl Solver for Watched<'_, '_> {
    fn check(
        &mut self,
        terms: &mut Terms,
        problem: &Problem,
        budget: &Budget,
        steps: Steps,
    ) -> Outcome {
        let observer = self.observer.as_deref_mut().filter(|_| steps == Steps::Shown);
        let observer = observer.map(|it| it as &mut dyn Observer);
        let checked = explain::check(terms, problem, self.options, budget, observer, None);
        self.trace = checked.trace;
        checked.outcome
    }

    fn remark(&mut self, sentence: &str) {
        self.trace.iter_mut().for_each(|trace| trace.remark(sentence));
    }

    fn has_observer(&self) -> bool {
        self.observer.is_some()
    }
}

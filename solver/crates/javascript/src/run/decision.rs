//! Branching on the inputs within one instruction, and `assume`, `assert` and `throw`.
//!
//! A built-in function is written as if it knew its inputs: `if self.decide(is_found)? { … }`. Where the path
//! does not settle the condition, the instruction is undone and run once for each side, and the results are
//! merged. Each side has the condition in its path, so nothing rests on the second try repeating the first.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use terms::{Op, TermId};

use super::merge::Thread;
use super::path::Origin;
use super::{Exit, Flow, Mode, Run, State, Thrown};
use crate::explore::{Condition, Goal, Path};
use crate::formulas::Range;
use crate::obstacle::{Kind, Obstacle};
use crate::value::Value;

/// One instruction is split into at most so many cases.
const MOST_CASES: usize = 2_000;
/// An integer is split into at most so many values.
const MOST_VALUES: i64 = 64;

/// A run on constants meets a variable only if a [guess](super::guess) is kept in a bound function or a box.
const GUESSED: &str = "this depends on a value that was not known while loading";

pub(crate) type Job<'j, 'a> = &'j mut dyn FnMut(&mut Run<'a>) -> Flow;

impl<'a> Run<'a> {
    /// Whether the condition plainly holds on this path, or plainly does not.
    pub fn known(&mut self, condition: TermId) -> Option<bool> {
        self.formulas.terms.as_bool(condition).or_else(|| {
            self.knowledge.move_to(self.state.path, &self.paths, self.formulas);
            self.knowledge.truth(condition, self.formulas)
        })
    }

    /// The range of an integer on this path.
    pub fn range(&mut self, number: TermId) -> Range {
        self.knowledge.move_to(self.state.path, &self.paths, self.formulas);
        self.knowledge.range(number, self.formulas)
    }

    pub fn decide(&mut self, condition: TermId) -> Flow<bool> {
        self.known(condition).ok_or(Exit::Split(condition))
    }

    /// The branch that this path takes, if the term is a choice.
    pub fn settle(&mut self, term: TermId) -> Flow<TermId> {
        let term = self.simplified(term);
        match self.formulas.terms.op(term) {
            Op::Ite => Err(Exit::Split(self.formulas.terms.args(term)[0])),
            _ => Ok(term),
        }
    }

    /// As that, for an integer that is needed as a constant. One with few values takes a case for each.
    pub fn pin(&mut self, number: TermId) -> Flow<TermId> {
        let number = self.simplified(number);
        let Range(least, most) = self.formulas.range(number);
        if most.saturating_sub(least) > MOST_VALUES {
            return self.settle(number);
        }
        for value in least..most {
            let value = self.formulas.int(value);
            let is_this = self.formulas.equal(number, value);
            if self.decide(is_this)? {
                return Ok(value);
            }
        }
        Ok(self.formulas.int(most))
    }

    /// The term without the choices at its top that the path settles.
    pub(super) fn simplified(&mut self, mut term: TermId) -> TermId {
        while let (Op::Ite, &[condition, then, otherwise]) =
            (self.formulas.terms.op(term), self.formulas.terms.args(term))
            && let Some(truth) = self.known(condition)
        {
            self.formulas.owe(1);
            term = if truth { then } else { otherwise };
        }
        term
    }

    /// The alternative of a choice that this path takes.
    pub(super) fn pick<'c, T>(&mut self, choice: &'c [(TermId, T)]) -> Flow<&'c T> {
        for (guard, alternative) in choice {
            self.formulas.owe(1);
            if self.decide(*guard)? {
                return Ok(alternative);
            }
        }
        unreachable!("the last guard of a choice is `true`")
    }

    /// The value as one of a known kind.
    pub fn resolve(&mut self, value: &Value) -> Flow {
        let value = if let Value::Choice(choice) = value { self.pick(choice)? } else { value };
        match value {
            Value::Unknown(origin) => Err(self.depends_on(origin)),
            _ => Ok(value
                .term()
                .map_or(value.clone(), |term| value.with_term(self.simplified(term)))),
        }
    }

    /// Whether any value may depend on a variable.
    pub(super) fn may_split(&self) -> bool {
        self.mode != Mode::Concrete && (self.mode != Mode::Load || !self.guesses.is_empty())
    }

    /// The state where a condition holds, and where it does not.
    pub(super) fn fork(&mut self, state: State, condition: TermId) -> [State; 2] {
        let paths = self.paths.fork(state.path, condition, self.formulas);
        paths.map(|path| State { path, ..state.clone() })
    }

    /// Runs `job` once for each outcome of the decisions that it takes, and merges the results.
    pub fn cases(&mut self, job: Job<'_, 'a>) -> Flow {
        let (site, place) = (self.site, self.formulas.place);
        let (mut pending, mut results) = (Vec::new(), Vec::<Thread>::new());
        for count in 0.. {
            let start = self.may_split().then(|| self.state.clone());
            let (thrown, found) = (self.thrown.len(), self.exploration.paths.len());
            (self.site, self.formulas.place) = (site, place);
            let result = if count < MOST_CASES {
                job(self)
            } else {
                Err(self.open("this has too many cases"))
            };
            match (result, start) {
                (Ok(value), _) if count == 0 => return Ok(value),
                (Ok(value), _) => results.push((core::mem::take(&mut self.state), vec![value])),
                (Err(Exit::Split(condition)), Some(start)) => {
                    self.thrown.truncate(thrown);
                    self.exploration.paths.truncate(found);
                    (self.site, self.formulas.place) = (site, place);
                    pending.extend(self.fork(start, condition).into_iter().rev());
                }
                (Err(Exit::Split(_)), None) => return Err(self.open(GUESSED)),
                (Err(Exit::Blocked(obstacle)), _) if !self.is_lenient() => {
                    self.leave_open(obstacle)?
                }
                (Err(Exit::Ended), _) => {}
                (Err(exit), _) => return Err(exit),
            }
            self.step(1)?;
            let Some(next) = pending.pop() else { break };
            self.state = next;
        }
        (self.site, self.formulas.place) = (site, place);
        self.merge_results(results)
    }

    /// Runs `job` where the condition holds. Elsewhere the result is `otherwise`.
    pub fn when(&mut self, condition: TermId, otherwise: &Value, job: Job<'_, 'a>) -> Flow {
        self.cases(&mut |run| if run.decide(condition)? { job(run) } else { Ok(otherwise.clone()) })
    }

    /// Gives up on a path that has gone round more often than this run follows.
    pub fn past_the_bound(&self, what: &str) -> Rc<Obstacle> {
        let why = self.misfit().map(|why| alloc::format!(", which is no transducer: {why}"));
        let reason = alloc::format!(
            "no counterexample was found, and no proof for {what}{}",
            why.unwrap_or_default()
        );
        let input = self.callers.first().and_then(|it| it.0.parameters.first()?.name.as_deref());
        let help = alloc::format!(
            "to check short inputs only, add `assume({}.length <= 4)`",
            input.unwrap_or("input")
        );
        self.obstacle(Kind::Bound, self.error(reason).with_help(help))
    }

    /// Notes that the inputs of this state are not followed any further.
    pub(super) fn leave_open(&mut self, obstacle: Rc<Obstacle>) -> Flow<()> {
        let is_aside = self.is_probing || self.is_compiling();
        if self.exploration.is_hopeful && obstacle.kind == Kind::Bound && !is_aside {
            return Err(Exit::Abandoned(obstacle));
        }
        let conditions = self.paths.conditions(self.state.path);
        self.step(conditions.len())?;
        self.exploration.paths.push(Path { conditions, doubt: Some(obstacle) });
        Ok(())
    }

    fn require(&mut self, formula: TermId, origin: Origin) -> Flow<()> {
        let condition = Condition { formula, span: self.formulas.place };
        match self.known(formula) {
            Some(true) => {}
            Some(false) => return Err(Exit::Ended),
            None => self.state.path = self.paths.extend(self.state.path, condition, origin),
        }
        Ok(())
    }

    pub fn assume(&mut self, condition: TermId) -> Flow<()> {
        self.require(condition, Origin::Assumed)
    }

    /// Notes the path on which the claim fails, and goes on with the inputs for which it holds.
    pub fn assert(&mut self, claim: TermId) -> Flow<()> {
        if self.is_probing {
            return Err(self.open("a callback makes a claim"));
        }
        self.exploration.has_assertion = true;
        let goal = self.exploration.goal;
        let claim = if goal == Goal::Reach { self.formulas.bool(false) } else { claim };
        if matches!(goal, Goal::Failure | Goal::Reach) {
            let fails = self.formulas.not(claim);
            self.note_path(fails)?;
        }
        self.require(claim, Origin::Asserted)
    }

    /// Notes that the goal is met by the inputs that come this way and for which the formula holds.
    pub(super) fn note_path(&mut self, formula: TermId) -> Flow<()> {
        let formula = match self.known(formula) {
            Some(false) => return Ok(()),
            Some(true) => self.formulas.bool(true),
            None => formula,
        };
        let is_certain = self.formulas.is_literal(formula) && self.state.path == Default::default();
        if self.mode == Mode::Concrete && !is_certain {
            return Err(self.open(GUESSED));
        }
        // After a loop the path is an `or` over the round that left, and so is each value. Taken one round at a
        // time, both are far easier to solve and to read.
        let alternatives = self.paths.alternatives(self.state.path);
        let is_split = alternatives.len() > 1;
        for mut conditions in alternatives {
            self.step(conditions.len())?;
            self.bytes += conditions.len() * size_of::<Condition>();
            conditions.push(Condition { formula, span: self.formulas.place });
            if is_split {
                self.formulas.settle_choices(&mut conditions)?;
            }
            self.exploration.paths.push(Path { conditions, doubt: self.state.doubt.clone() });
        }
        Ok(())
    }

    /// Sets the state aside, until the instruction that catches the value is done.
    pub fn throw_value(&mut self, value: Value) -> Exit {
        let (state, place) = (core::mem::take(&mut self.state), self.formulas.place);
        self.thrown.push(Thrown { state, value, site: self.site, place });
        Exit::Ended
    }

    /// `try { job } catch (value) { handle }`.
    pub fn catching(
        &mut self,
        job: Job<'_, 'a>,
        handle: &dyn Fn(&mut Self, &Value) -> Flow,
    ) -> Flow {
        let (mark, site, place) = (self.thrown.len(), self.site, self.formulas.place);
        self.handlers += 1;
        let result = self.cases(job);
        self.handlers -= 1;
        let mut results = Vec::new();
        self.keep(result, &mut results)?;
        for Thrown { state, value, .. } in self.thrown.split_off(mark) {
            (self.state, self.site, self.formulas.place) = (state, site, place);
            let result = self.cases(&mut |run| handle(run, &value));
            self.keep(result, &mut results)?;
        }
        self.merge_results(results)
    }

    /// Adds the present state to a list, unless it has ended.
    pub(super) fn keep(&mut self, result: Flow, results: &mut Vec<Thread>) -> Flow<()> {
        match result {
            Ok(value) => results.push((core::mem::take(&mut self.state), vec![value])),
            Err(Exit::Ended) => {}
            Err(exit) => return Err(exit),
        }
        Ok(())
    }

    /// The term that `job` gives, if it always gives one and has no other effect. The state stays as it is.
    pub fn probe(&mut self, job: Job<'_, 'a>) -> Flow<Option<TermId>> {
        let (start, site, place) = (self.state.clone(), self.site, self.formulas.place);
        let (thrown, found, bytes) = (self.thrown.len(), self.exploration.paths.len(), self.bytes);
        let was_probing = core::mem::replace(&mut self.is_probing, true);
        let result = self.cases(job);
        let end = core::mem::replace(&mut self.state, start);
        (self.is_probing, self.site, self.formulas.place, self.bytes) =
            (was_probing, site, place, bytes);
        let is_whole = end.path == self.state.path
            && end.unknowns == self.state.unknowns
            && (self.thrown.len(), self.exploration.paths.len()) == (thrown, found);
        self.thrown.truncate(thrown);
        self.exploration.paths.truncate(found);
        match result {
            Ok(value) if is_whole && self.changed_cells(&self.state.heap, &end.heap).is_empty() => {
                Ok(value.term())
            }
            Err(exit @ (Exit::Stopped(_) | Exit::Abandoned(_))) => Err(exit),
            _ => Ok(None),
        }
    }
}

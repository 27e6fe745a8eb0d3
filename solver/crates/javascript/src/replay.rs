//! Runs a check on one input. That confirms each counterexample, and shows a reader what happens to it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Budget, Span, Word};
use terms::patterns::Captures;
use terms::{Model, Reason};

use crate::Source;
use crate::explore::{Exploration, Goal};
use crate::formulas::Formulas;
use crate::run::{Exit, Flow, Run};
use crate::value::{Class, Value};

/// A replay keeps so many calls, and shows so many items of an array.
const MOST_CALLS: usize = 200;
const MOST_ITEMS: usize = 20;

/// What a JavaScript check does on one input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Replay {
    /// The first calls that gave a value, in the order in which they ended. Those within callbacks are
    /// left out.
    pub calls: Vec<ReplayedCall>,
    /// How many more there were.
    pub omitted: usize,
    /// The `assert` that failed, if one did.
    pub failed: Option<Span>,
}

/// One call in a [`Replay`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ReplayedCall {
    /// The call, such as `.replace(/a/g, "b")` or `clean(html)`.
    pub span: Span,
    /// The string that it searched or was called on, if any, in UTF-16 code units.
    pub subject: Option<Word>,
    /// The matches in the subject, and their groups.
    pub captures: Vec<Capture>,
    /// What it gave, as JavaScript writes it.
    pub result: String,
    /// The call's own text.
    pub code: String,
    /// The file that it is in, or `None` for the main text.
    pub file: Option<String>,
    /// Its line there.
    pub line: usize,
    /// How many calls it is within.
    pub depth: usize,
}

/// A part of a subject that a regex has matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Capture {
    /// The number of the group, or 0 for a whole match.
    pub group: u32,
    /// The index of its first code unit.
    pub start: usize,
    /// The index after its last.
    pub end: usize,
}

#[derive(Default)]
pub(crate) struct Log {
    replay: Replay,
    /// What the call that is running has matched.
    pub matched: Option<(Word, Vec<Capture>)>,
}

impl Source {
    /// A parameter that the model has no string for is empty.
    pub fn replay(&self, model: &Model, budget: &Budget) -> Result<Replay, Reason> {
        let log = Some(Log::default());
        let mut replay =
            self.run_on(Goal::Failure, &self.arguments(model), log, &mut Formulas::new(budget))?;
        for call in &mut replay.calls {
            call.code = self.text[call.span.start..call.span.end].into();
            call.line = readers::Position::of(&self.text, call.span.start).line;
        }
        Ok(replay)
    }

    /// The solver has checked its model against the paths. This checks it against the program, and gives
    /// the place where it meets the goal.
    pub(crate) fn confirm(
        &self,
        goal: Goal,
        model: &Model,
        budget: &Budget,
    ) -> Result<Span, Reason> {
        let replay = self.run_on(goal, &self.arguments(model), None, &mut Formulas::new(budget))?;
        let reason =
            || Reason::Incomplete("the input that was found makes no `assert` fail".into());
        replay.failed.ok_or_else(reason)
    }

    fn arguments(&self, model: &Model) -> Vec<Word> {
        let argument = |name: &str| match model.get(name) {
            Some(terms::Value::String(word)) => word.clone(),
            _ => Word::default(),
        };
        self.check.function.parameter_names.iter().map(|it| argument(&it.name)).collect()
    }

    /// In the result, `failed` is the place where the run has met the goal.
    pub(crate) fn run_on(
        &self,
        goal: Goal,
        inputs: &[Word],
        log: Option<Log>,
        formulas: &mut Formulas,
    ) -> Result<Replay, Reason> {
        let mut exploration = Exploration::new(goal, 0, false);
        let mut run = Run::new(formulas, &mut exploration);
        run.log = log;
        let inputs: Vec<Value> = inputs.iter().map(|word| run.string(word.clone())).collect();
        match run.program(self, &inputs) {
            Err(Exit::Fault(fault)) => Err(self.excuse(fault)),
            Err(Exit::Open(doubt)) => Err(self.reason(&doubt)),
            _ => {
                debug_assert!(run.conditions.is_empty(), "on constants, every test is constant");
                let replay = run.log.map(|log| log.replay).unwrap_or_default();
                let failed = exploration.paths.first().and_then(|path| path.conditions.last());
                Ok(Replay { failed: failed.map(|condition| condition.span), ..replay })
            }
        }
    }
}

impl Run<'_> {
    pub fn note_matches(&mut self, subject: &Word, matches: &[Captures]) {
        let capture = |(group, place): (u32, &Option<_>)| {
            place.map(|(start, end)| Capture { group, start, end })
        };
        if let Some(log) = &mut self.log {
            let captures = matches
                .iter()
                .take(MOST_CALLS)
                .flat_map(|groups| (0..).zip(groups).filter_map(capture));
            log.matched = Some((subject.clone(), captures.collect()));
        }
    }

    pub fn note_call(&mut self, span: Span, receiver: &Value, result: &Value) -> Flow<()> {
        let Some(log) = self.log.as_mut().filter(|_| !matches!(result, Value::Undefined)) else {
            return Ok(());
        };
        if log.replay.calls.len() == MOST_CALLS {
            log.replay.omitted += 1;
            return Ok(());
        }
        let (subject, captures) = log.matched.take().unzip();
        let subject = subject.or_else(|| self.formulas.as_word(receiver.term()?));
        let result = self.show(result, true)?;
        let call = ReplayedCall {
            span,
            subject,
            captures: captures.unwrap_or_default(),
            result,
            code: String::new(),
            file: None,
            line: 0,
            depth: 0,
        };
        self.log.iter_mut().for_each(|log| log.replay.calls.push(call.clone()));
        Ok(())
    }

    /// Runs `job` without noting its calls.
    pub fn quietly<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        let log = self.log.take();
        let result = job(self);
        self.log = log;
        result
    }

    fn show(&mut self, value: &Value, is_outermost: bool) -> Flow<String> {
        Ok(match value {
            Value::String(term) => self.formulas.as_word(*term).unwrap_or_default().to_javascript(),
            Value::Regex(regex) => String::from(&*regex.pattern.text),
            Value::Object(Class::Array, _) | Value::Match(_) if is_outermost => {
                let items = self.items(value)?;
                let shown: Flow<Vec<String>> =
                    items.iter().take(MOST_ITEMS).map(|it| self.show(it, false)).collect();
                format!(
                    "[{}{}]",
                    shown?.join(", "),
                    if items.len() > MOST_ITEMS { ", …" } else { "" }
                )
            }
            _ if value.is_primitive() => {
                let text = self.text(value)?;
                self.formulas
                    .as_word(text)
                    .unwrap_or_default()
                    .iter()
                    .filter_map(|&it| char::from_u32(it))
                    .collect()
            }
            _ => value.kind().into(),
        })
    }
}

//! Runs a check on one input. That confirms each counterexample, and shows a reader what happens to it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Budget, Span, Word};
use readers::Position;
use terms::patterns::Captures;
use terms::{Model, Reason};

use crate::Source;
use crate::explore::{Exploration, Goal};
use crate::formulas::Formulas;
use crate::link::MAIN;
use crate::object::Class;
use crate::run::{Flow, Mode, Run};
use crate::value::Value;

/// A replay keeps so many calls, and shows so many items of an array.
const MOST_CALLS: usize = 200;
const MOST_ITEMS: usize = 20;

/// What a JavaScript check does on one input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Replay {
    /// The first calls that gave a value, in the order in which they ended, with those in callbacks
    /// and in imported files.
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
    /// The call, such as `.replace(/a/g, "b")` or `clean(html)`. For one in an imported file, this is the call
    /// in the main text that led there.
    pub span: Span,
    /// The call's own text.
    pub code: String,
    /// The imported file that it is in, if it is in one.
    pub file: Option<String>,
    /// Its line there, or in the main text, from 1.
    pub line: usize,
    /// How many calls it is within, besides that of the check.
    pub depth: usize,
    /// The string that it searched or was called on, if any, in UTF-16 code units.
    pub subject: Option<Word>,
    /// The matches in the subject, and their groups.
    pub captures: Vec<Capture>,
    /// What it gave, as JavaScript writes it.
    pub result: String,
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
    matched: Option<(Word, Vec<Capture>)>,
    depth: usize,
}

impl Source {
    /// A parameter that the model has no string for is empty.
    pub fn replay(&self, model: &Model, budget: &Budget) -> Result<Replay, Reason> {
        let log = Some(Log::default());
        self.run_on(Goal::Failure, &self.arguments(model), log, &mut self.world.formulas(budget))
    }

    /// The solver has checked its model against the paths. This checks it against the program, and gives
    /// the place where it meets the goal.
    pub(crate) fn confirm(
        &self,
        goal: Goal,
        model: &Model,
        budget: &Budget,
    ) -> Result<Span, Reason> {
        let replay =
            self.run_on(goal, &self.arguments(model), None, &mut self.world.formulas(budget))?;
        let reason =
            || Reason::Incomplete("the input that was found makes no `assert` fail".into());
        replay.failed.ok_or_else(reason)
    }

    fn arguments(&self, model: &Model) -> Vec<Word> {
        let argument = |name: &str| match model.get(name) {
            Some(terms::Value::String(word)) => word.clone(),
            _ => Word::default(),
        };
        self.check.parameters().map(|it| argument(it.0)).collect()
    }

    /// In the result, `failed` is the place where the run has met the goal.
    pub(crate) fn run_on(
        &self,
        goal: Goal,
        inputs: &[Word],
        log: Option<Log>,
        formulas: &mut Formulas,
    ) -> Result<Replay, Reason> {
        let mut exploration = Exploration::new(goal, 0);
        let mut run = self.world.run(formulas, &mut exploration, Mode::Concrete);
        run.log = log;
        let inputs: Vec<Value> = inputs.iter().map(|word| run.string(word.clone())).collect();
        let given_up = self.enter(&mut run, &inputs)?;
        let replay = run.log.map(|log| log.replay).unwrap_or_default();
        if let Some(obstacle) = given_up.as_ref().or(exploration.doubts().next()) {
            return Err(self.world.program.reason(obstacle));
        }
        let failed = exploration.paths.first().and_then(|path| path.conditions.last());
        Ok(Replay { failed: failed.map(|condition| condition.span), ..replay })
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

    /// Makes a call, and notes it if this is a replay.
    pub fn logged(&mut self, receiver: &Value, call: &dyn Fn(&mut Self) -> Flow) -> Flow {
        let Some(log) = &mut self.log else { return call(self) };
        let (outer, depth) = (log.matched.take(), log.depth);
        log.depth += 1;
        let result = call(self);
        let Some(mut log) = self.log.take() else { return result };
        let matched = core::mem::replace(&mut log.matched, outer);
        log.depth = depth;
        match &result {
            Ok(Value::Undefined) | Err(_) => {}
            Ok(_) if log.replay.calls.len() == MOST_CALLS => log.replay.omitted += 1,
            Ok(value) => log.replay.calls.push(self.replayed(receiver, value, matched, depth)),
        }
        self.log = Some(log);
        result
    }

    #[inline(never)]
    fn replayed(
        &mut self,
        receiver: &Value,
        result: &Value,
        matched: Option<(Word, Vec<Capture>)>,
        depth: usize,
    ) -> ReplayedCall {
        let ((subject, captures), file, place) =
            (matched.unzip(), &self.program.files[self.site.file], self.site.span);
        ReplayedCall {
            span: self.formulas.place,
            code: file.text[place.start..place.end].into(),
            file: (self.site.file != MAIN).then(|| file.name.clone()),
            line: Position::of(&file.text, place.start).line,
            depth,
            subject: subject.or_else(|| self.formulas.as_word(receiver.term()?)),
            captures: captures.unwrap_or_default(),
            result: self.show(result, true),
        }
    }

    /// Runs `job` without noting its calls.
    pub fn quietly<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        let log = self.log.take();
        let result = job(self);
        self.log = log;
        result
    }

    /// A value for a reader. That runs none of the program's code.
    fn show(&mut self, value: &Value, is_outermost: bool) -> String {
        let class = match value {
            Value::String(term) => {
                return self.formulas.as_word(*term).unwrap_or_default().to_javascript();
            }
            Value::Object(cell) => self.any_version(*cell).class.clone(),
            Value::Symbol(_) => return "a symbol".into(),
            Value::Unknown(_) | Value::Choice(_) => return "an unknown value".into(),
            _ => {
                let text = self
                    .text(&value.clone().or_undefined())
                    .ok()
                    .and_then(|it| self.formulas.as_word(it));
                return text.unwrap_or_default().to_string_lossy();
            }
        };
        match class {
            Class::Array(items) if is_outermost => {
                let shown: Vec<String> =
                    items.iter().take(MOST_ITEMS).map(|it| self.show(it, false)).collect();
                format!(
                    "[{}{}]",
                    shown.join(", "),
                    if items.len() > MOST_ITEMS { ", …" } else { "" }
                )
            }
            Class::Regex(regex) => format!("/{}/{}", regex.source.to_string_lossy(), regex.flags),
            Class::Array(_) | Class::List(_) => "an array".into(),
            Class::Function(_) => "a function".into(),
            Class::Iterator(_) => "an iterator".into(),
            Class::Error => "an error".into(),
            _ => "an object".into(),
        }
    }
}

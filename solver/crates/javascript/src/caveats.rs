//! Warns of what a proof leaves out.
//!
//! `unsat` says that no `assert` fails in a first call of `check`. That can be less than it seems:
//!
//! | Although the claims hold | Example |
//! |---|---|
//! | No input gets to them | `assume(x.length < 0)` |
//! | Some inputs throw | `decodeURIComponent(x)`, on `"%"` |
//! | A second call may go another way | `re.test(x)`, for a shared `re = /a/g` |
//! | Other claims were never run | A function `checkTwo` |
//!
//! Each is one more question about the same program, with another [`Goal`].

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Budget, SharedSort, Span, Stop, Word};
use readers::{Diagnostic, quoted};
use terms::{Model, Reason, Value, Verdict};

use crate::entry::Entry;
use crate::explore::{Exploration, Goal};
use crate::library::LAST_INDEX;
use crate::link::MAIN;
use crate::look::GLANCE;
use crate::{Solver, Source};

/// The work for each question. The verdict is known by now, and must not be kept waiting for long.
const FUEL: u64 = 10_000_000;
/// So many shared cells are asked about, and so many functions are warned of.
const MOST_ASKED: usize = 8;
/// The most letters of an input that a message shows.
const MOST_SHOWN: usize = 60;

impl Source {
    /// The warnings that go with a proof of this check, in the order of the text.
    pub fn caveats(&self, solver: &mut dyn Solver, budget: &Budget) -> Vec<Diagnostic> {
        let mut warnings = Vec::from_iter(self.if_unreached(solver, budget));
        match self.explore(Goal::Throw, &mut self.formulas(budget)) {
            Ok(survey) => {
                warnings.extend(self.if_thrown(&survey, solver, budget));
                warnings.extend(self.changes(&survey, solver, budget));
                warnings.extend(self.other_checks(&survey, solver, budget));
            }
            Err(stop) => {
                let question = "some inputs throw, or change what a second call would see";
                warnings.push(undecided(self.check.head, question, &stop.into()));
            }
        }
        warnings.shared_sort_by_key(|it| it.span);
        warnings
    }

    /// Whether some input gets as far as an `assert`.
    pub fn reaches_an_assertion(
        &self,
        solver: &mut dyn Solver,
        budget: &Budget,
    ) -> Result<bool, Reason> {
        Ok(self.example(Goal::Reach, solver, budget)?.is_some())
    }

    /// An input that meets the goal, or `None` if there is none.
    fn example(
        &self,
        goal: Goal,
        solver: &mut dyn Solver,
        budget: &Budget,
    ) -> Result<Option<Model>, Reason> {
        if let Some(model) = self.look(goal, GLANCE, budget)? {
            return Ok(Some(model));
        }
        let search = || Ok(self.find(goal, solver, budget).verdict());
        match budget.attempt(FUEL, search)?.ok_or(Stop::Work)? {
            Verdict::Sat(model) => Ok(Some(model)),
            Verdict::Unsat(_) => Ok(None),
            Verdict::Unknown(reason) => Err(reason),
        }
    }

    /// The call on some inputs, such as `` `check("%")` ``.
    fn call_on(&self, model: &Model) -> String {
        let argument = |value: &Value| match value {
            Value::String(word) if word.len() > MOST_SHOWN => {
                let start = Word::from(&word[..MOST_SHOWN]).to_javascript();
                format!("{start}… ({} letters)", word.len())
            }
            Value::String(word) => word.to_javascript(),
            _ => String::new(),
        };
        let arguments: Vec<String> =
            model.bindings().iter().map(|it| argument(&it.value)).collect();
        // In a message, a backquote would end the code.
        format!("`{}({})`", self.check.name, arguments.join(", ").replace('`', "\\x60"))
    }

    pub(crate) fn nothing_is_checked(&self, help: &str) -> Diagnostic {
        let message = format!("no run of {} reaches an `assert`", quoted(&self.check.name));
        Diagnostic::warning(self.check.head, message).with_help(help)
    }

    fn if_unreached(&self, solver: &mut dyn Solver, budget: &Budget) -> Option<Diagnostic> {
        match self.reaches_an_assertion(solver, budget) {
            Ok(true) => None,
            Ok(false) => Some(self.nothing_is_checked(
                "every input fails an `assume`, returns or throws first, so nothing has been \
                 checked; look for an `assume` that is too strict",
            )),
            Err(reason) => {
                Some(undecided(self.check.head, "any input reaches an `assert`", &reason))
            }
        }
    }

    fn if_thrown(
        &self,
        survey: &Exploration,
        solver: &mut dyn Solver,
        budget: &Budget,
    ) -> Option<Diagnostic> {
        survey.paths.first()?;
        let model = match self.example(Goal::Throw, solver, budget) {
            Ok(model) => model?,
            Err(reason) => return Some(undecided(self.check.head, "some inputs throw", &reason)),
        };
        let place = self.confirm(Goal::Throw, &model, &budget.grace()).unwrap_or(self.check.head);
        let message = format!("{} throws here", self.call_on(&model));
        Some(Diagnostic::warning(place, message).with_help(
            "the proof leaves out every input that throws; discard them with `assume` if that is \
             meant, or put `try { … } catch { assert(false); }` around the call",
        ))
    }

    fn changes(
        &self,
        survey: &Exploration,
        solver: &mut dyn Solver,
        budget: &Budget,
    ) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for (index, (cell, shared, place)) in survey.effects.lasting().enumerate() {
            let (what, advice) = match shared {
                Some(name) if **name == *LAST_INDEX => {
                    ("the `lastIndex` of a shared regex".into(), "drop the regex's flag `g` or `y`")
                }
                Some(name) => (quoted(name), "make it local"),
                None => ("a shared object".into(), "make it local"),
            };
            let question = format!("a call changes {what}");
            match self.example(Goal::Change(cell), solver, budget) {
                Ok(None) => {}
                Ok(Some(model)) => {
                    let call = self.call_on(&model);
                    let message = format!("{call} changes {what}, which a second call would see");
                    let help = format!(
                        "the proof covers only a first call; {advice}, or reset it before its use"
                    );
                    warnings.push(Diagnostic::warning(place, message).with_help(help));
                }
                Err(reason) => warnings.push(undecided(place, &question, &reason)),
            }
            if index >= MOST_ASKED && !warnings.is_empty() {
                break;
            }
        }
        warnings
    }

    fn other_checks(
        &self,
        survey: &Exploration,
        solver: &mut dyn Solver,
        budget: &Budget,
    ) -> Vec<Diagnostic> {
        let is_idle = |it: &Entry| !survey.effects.called.contains_key(&(MAIN, it.code.span.start));
        let others =
            Entry::all(self.world.program.main(), self.world.text()).into_iter().filter(is_idle);
        let others = others.filter(|it| self.looks_like_a_check(it) && it.head != self.check.head);
        others.take(MOST_ASKED).map(|other| self.not_run(other, solver, budget)).collect()
    }

    /// Whether it has an `assert`, or a name such as `checkTwo` or `check_2`, unlike `checksum`.
    fn looks_like_a_check(&self, entry: &Entry) -> bool {
        let (Span { start, end }, rest) = (entry.code.span, entry.name.strip_prefix("check"));
        // Whoever picks a function by its name knows of the others with such a name.
        if rest.is_some() && *self.check.name != *"check" {
            return entry.name == self.check.name;
        }
        rest.is_some_and(|it| !it.starts_with(char::is_lowercase))
            || self.world.text()[start..end].contains("assert(")
    }

    fn not_run(&self, check: Entry, solver: &mut dyn Solver, budget: &Budget) -> Diagnostic {
        let (name, head) = (quoted(&check.name), check.head);
        if check.name == self.check.name {
            return Diagnostic::warning(
                head,
                format!("this {name} was not run, as a later one replaces it"),
            )
            .with_help("put all the claims in one");
        }
        let other = Source { check, ..self.clone() };
        let is_callable = other.check.unfit_parameter(self.world.text()).is_none();
        let message = match is_callable.then(|| other.example(Goal::Failure, solver, budget)) {
            Some(Ok(Some(model))) => {
                format!("{name} was not run, and {} fails", other.call_on(&model))
            }
            _ => format!("{name} looks like a check, but was not run"),
        };
        let help = format!("only {} is run; call this from there", quoted(&self.check.name));
        Diagnostic::warning(head, message).with_help(help)
    }
}

fn undecided(place: Span, question: &str, reason: &Reason) -> Diagnostic {
    Diagnostic::warning(place, format!("it is not known whether {question}"))
        .with_help(format!("{reason}"))
}

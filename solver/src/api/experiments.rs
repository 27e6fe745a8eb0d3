//! More than one witness: all the inputs, another one, and what becomes of given ones.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Budget, Set, Span, Word};
use explain::Words;
use readers::{Diagnostic, span};
use terms::{
    Binding, Model, Op, Options, Problem, Reason, Role, Sort, Statement, TermId, Terms, Value,
    Verdict,
};

use super::Program;

/// The work on the set of one input, from which another witness is picked.
const SHAPE_WORK: u64 = 5_000_000;

/// What a program does on some inputs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Trial {
    /// The statements that the inputs get past, in order. An assignment has its variable, with the value.
    pub passed: Vec<(Span, Option<Binding>)>,
    /// The statement that stops them, if one does.
    pub stopped_at: Option<Span>,
    /// The inputs, with a value that gets as far as any for each that was not given.
    pub inputs: Vec<Binding>,
}

/// A check, with its own copy of the terms.
pub(super) struct Experiment {
    pub terms: Terms,
    pub problem: Problem,
    /// Whether its statements hold for all the inputs that take the path, and not only for some.
    pub is_whole: bool,
}

fn refusal(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(span(0, 0), message)
}

impl Experiment {
    fn variable(&self, name: &str) -> Result<TermId, Diagnostic> {
        let is_named = |&it: &TermId| {
            self.terms.as_variable(it).is_some_and(|it| it.name == name || it.label == name)
        };
        self.problem
            .variables
            .iter()
            .copied()
            .find(is_named)
            .ok_or_else(|| refusal(format!("there is no variable `{name}`")))
    }

    fn has_value(&mut self, name: &str, value: &Value) -> Result<TermId, Diagnostic> {
        let variable = self.variable(name)?;
        let literal = match (value, self.terms.sort(variable)) {
            (Value::String(word), Sort::String) => Some(self.terms.word(word.clone())),
            (Value::Bool(truth), Sort::Bool) => Some(self.terms.bool(*truth)),
            (Value::Int(digits), Sort::Int) => self.terms.integer(digits),
            _ => None,
        };
        let literal =
            literal.ok_or_else(|| refusal(format!("{value} is no value for `{name}`")))?;
        Ok(self.terms.make(Op::Equal, &[variable, literal]))
    }

    /// Puts a statement before the program's own.
    fn assume(&mut self, formula: TermId) {
        self.problem
            .statements
            .insert(0, Statement { formula, role: Role::Assertion, span: span(0, 0) });
    }

    fn give(&mut self, given: &[(&str, Value)]) -> Result<(), Diagnostic> {
        given
            .iter()
            .try_for_each(|(name, value)| self.has_value(name, value).map(|it| self.assume(it)))
    }

    /// The model may be of only some statements, and so take an assigned variable for an input.
    fn inputs_of(&self, model: &Model) -> Vec<Binding> {
        let assigned = self.problem.statements.iter().filter_map(|it| match it.role {
            Role::Assignment(variable) => Some(&*self.terms.as_variable(variable)?.name),
            _ => None,
        });
        let assigned: Set<&str> = assigned.collect();
        model.bindings().iter().filter(|it| !assigned.contains(&*it.name)).cloned().collect()
    }

    /// Solves the first so many statements.
    fn solve(&mut self, count: usize, budget: &Budget) -> Result<Option<Model>, Reason> {
        let mut problem = self.problem.clone();
        problem.statements.truncate(count);
        match explain::check(&mut self.terms, &problem, &Options::default(), budget, None, None)
            .outcome
            .verdict
        {
            Verdict::Sat(model) => Ok(Some(model)),
            Verdict::Unsat(_) => Ok(None),
            Verdict::Unknown(reason) => Err(reason),
        }
    }
}

impl Program {
    /// All the values of a string variable with which the path can be taken. For JavaScript, those with which an
    /// `assert` can fail. `given` holds other variables to their values.
    ///
    /// The set [is exact](Words::is_exact) for an input of a straight-line program whose lengths are compared only
    /// with small numbers, unless the budget runs out. Otherwise it may be only what has been found so far.
    ///
    /// ```
    /// use backstitch::{Budget, Program};
    ///
    /// let program = Program::parse(r#"y := x + "b"; assert y in /(ab)+/"#).unwrap();
    /// let inputs = program.all_inputs(0, "x", &[], &Budget::default()).unwrap();
    /// assert!(inputs.is_exact());
    /// assert_eq!(inputs.spelling().unwrap().language, "/(ab)*a/");
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no such check or no such string, or a given value is of another sort than its variable.
    pub fn all_inputs(
        &self,
        check: usize,
        name: &str,
        given: &[(&str, Value)],
        budget: &Budget,
    ) -> Result<Words, Diagnostic> {
        let mut experiment = self.experiment(check, budget)?;
        let string = experiment.variable(name)?;
        if experiment.terms.sort(string) != Sort::String {
            return Err(refusal(format!("`{name}` is not a string")));
        }
        experiment.give(given)?;
        let mut search =
            || explain::values(&mut experiment.terms, &experiment.problem, string, budget);
        if experiment.is_whole {
            return Ok(search());
        }
        // The usual solve can go further into a loop, and comes first since the search may use up the budget.
        let (verdict, words) = (self.solve(check, &Options::default(), budget).verdict, search());
        if words.is_empty()
            && let Verdict::Sat(model) = &verdict
            && given.iter().all(|(name, value)| model.get(name) == Some(value))
            && let Some(Value::String(word)) = model.get(name)
        {
            return Ok(words.only(word));
        }
        Ok(words.with_exactness(matches!(verdict, Verdict::Unsat(_))))
    }

    /// A witness that is not like the earlier ones. If it can be, an input has another shape: it takes an edge of
    /// the automaton of [all the inputs](Self::all_inputs) that no earlier value has. `None` if there is no other.
    ///
    /// # Errors
    ///
    /// If none is found, but there may be one.
    pub fn another(
        &self,
        check: usize,
        earlier: &[Model],
        budget: &Budget,
    ) -> Result<Option<Model>, Reason> {
        let failed = |error: Diagnostic| Reason::Incomplete(error.message);
        let mut experiment = self.experiment(check, budget).map_err(failed)?;
        let inputs = |model: &Model| {
            Vec::from_iter(model.bindings().iter().filter(|it| it.is_input).cloned())
        };
        let mut strings = earlier.first().map(inputs).unwrap_or_default();
        strings.retain(|it| matches!(it.value, Value::String(_)));
        // The inputs take turns, and the first has the first.
        let turn = earlier.len().saturating_sub(1) % strings.len().max(1);
        strings.rotate_left(turn);
        for Binding { name, .. } in strings.iter().take(4) {
            let word_of = |model: &Model| {
                if let Value::String(word) = model.get(name)? { Some(word.clone()) } else { None }
            };
            let known: Vec<Word> = earlier.iter().filter_map(word_of).collect();
            let all = budget
                .attempt(SHAPE_WORK, || Ok(self.all_inputs(check, name, &[], budget).ok()))?
                .flatten();
            if let Some(word) = all.and_then(|it| it.unlike(&known)) {
                experiment.give(&[(name, Value::String(word))]).map_err(failed)?;
                if let Ok(Some(model)) = experiment.solve(usize::MAX, budget) {
                    return Ok(Some(model));
                }
                experiment.problem.statements.remove(0);
            }
        }
        for model in earlier {
            let same: Vec<TermId> = inputs(model)
                .iter()
                .filter_map(|it| experiment.has_value(&it.name, &it.value).ok())
                .collect();
            let same = experiment.terms.make(Op::And, &same);
            let differs = experiment.terms.make(Op::Not, &[same]);
            experiment.assume(differs);
        }
        match experiment.solve(usize::MAX, budget)? {
            None if !experiment.is_whole => {
                Err(Reason::Incomplete("no other has been found".into()))
            }
            found => Ok(found),
        }
    }

    /// The variables that a check leaves free, each with the value that it has when nothing asks for another.
    ///
    /// # Errors
    ///
    /// If there is no such check.
    pub fn inputs(&self, check: usize, budget: &Budget) -> Result<Vec<Binding>, Diagnostic> {
        let mut experiment = self.experiment(check, budget)?;
        let model = experiment.solve(0, budget).map_err(|why| refusal(format!("{why}")))?;
        Ok(experiment.inputs_of(&model.unwrap_or_default()))
    }

    /// Follows some inputs through the statements. A function with several results gives the one that gets furthest.
    ///
    /// For JavaScript the statements are those that a counterexample needs, and [`Self::replay`] follows the code.
    ///
    /// ```
    /// use backstitch::{Budget, Program, Value};
    ///
    /// let program = Program::parse("y := x + x\nassert y in /a+/").unwrap();
    /// let trial = program.try_inputs(0, &[("x", Value::String("b".into()))], &Budget::default()).unwrap();
    /// assert_eq!(trial.passed[0].1.as_ref().unwrap().value.to_string(), r#""bb""#);
    /// assert_eq!(trial.stopped_at.unwrap().start, 11);
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Self::all_inputs`], and if the solver cannot tell.
    pub fn try_inputs(
        &self,
        check: usize,
        given: &[(&str, Value)],
        budget: &Budget,
    ) -> Result<Trial, Diagnostic> {
        let mut experiment = self.experiment(check, budget)?;
        experiment.give(given)?;
        // The first `passed` statements can hold, and the first `failed` cannot.
        let (mut passed, mut failed) = (given.len(), experiment.problem.statements.len() + 1);
        let mut solve =
            |count| experiment.solve(count, budget).map_err(|why| refusal(format!("{why}")));
        let (mut model, mut count) = (solve(passed)?.unwrap_or_default(), failed - 1);
        while count > passed {
            match solve(count)? {
                Some(found) => (model, passed) = (found, count),
                None => failed = count,
            }
            count = passed.midpoint(failed);
        }
        let Experiment { terms, problem, .. } = &experiment;
        let value = |variable| {
            model
                .bindings()
                .iter()
                .find(|it| terms.as_variable(variable).is_some_and(|own| own.name == it.name))
        };
        let line = |statement: &Statement| match statement.role {
            Role::Assignment(variable) => Some((statement.span, value(variable).cloned())),
            Role::Assertion => Some((statement.span, None)),
            Role::Alphabet => None,
        };
        Ok(Trial {
            passed: problem.statements[given.len()..passed].iter().filter_map(line).collect(),
            stopped_at: problem.statements.get(passed).map(|it| it.span),
            inputs: experiment.inputs_of(&model),
        })
    }
}

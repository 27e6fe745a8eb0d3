//! A model's strings in the order in which they are computed, with the parts that functions touch.

use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, Language, LetterSet};
use base::{Set, Word};
use terms::functions::{Matching, OneWayFunction, StringFunction};
use terms::{Case, Constant, Op, Sort, TermId, operands};

use super::{Literal, MOST_TERMS, Model};
use crate::trace::gather::alignment::Mechanism;
use crate::trace::names::MOST_LINES;
use crate::trace::print::{show, show_call};
use crate::trace::{Alignment, Call, Flow, Tape, Text, fill};

/// The most values that are shown.
const MOST_TAPES: usize = 24;

/// A function on some terms: the right side of an assignment, or a term within a statement.
#[derive(Clone)]
pub(super) struct Application {
    op: Op,
    args: Vec<TermId>,
    text: Text,
}

impl Model<'_> {
    /// Takes a literal as the definition of a variable, if it is the first that can be.
    pub(super) fn define(&mut self, literal: &Literal, is_assignment: bool) -> Option<TermId> {
        let terms = self.terms;
        let is_variable =
            |&it: &TermId| terms.as_variable(it).is_some() && terms.sort(it) == Sort::String;
        let (variable, op, args, value) = match (terms.op(literal.atom), terms.args(literal.atom)) {
            (op @ Op::Call(function), [arguments @ .., result]) => {
                (*result, op, arguments, show_call(terms, function, arguments))
            }
            (Op::Equal, &[a, b]) => {
                let (variable, value) = if is_variable(&a) { (a, b) } else { (b, a) };
                let is_compound = !terms.args(value).is_empty();
                (
                    is_compound.then_some(variable)?,
                    terms.op(value),
                    terms.args(value),
                    show(terms, value),
                )
            }
            _ => return None,
        };
        if !literal.is_true || !is_variable(&variable) || self.definitions.contains_key(&variable) {
            return None;
        }
        let text = match terms.as_variable(variable)?.label.is_empty() {
            true => value,
            false => fill(
                if is_assignment { "{}` := `{}" } else { "{}` == `{}" },
                &[&show(terms, variable), &value],
            ),
        };
        self.definitions.insert(variable, Application { op, args: args.into(), text });
        Some(variable)
    }

    fn application(&self, term: TermId) -> Option<Application> {
        let (terms, args) = (self.terms, self.terms.args(term));
        match args.is_empty() {
            true => self.definitions.get(&term).cloned(),
            false => {
                Some(Application { op: terms.op(term), args: args.into(), text: show(terms, term) })
            }
        }
    }

    /// The strings that a function works on. The parts of a nested concatenation count as its own.
    fn inputs(&mut self, application: &Application) -> Vec<TermId> {
        let terms = self.terms;
        let parts = |&arg: &TermId| match (application.op, terms.op(arg)) {
            (Op::Concat, Op::Concat) => {
                operands(terms, arg, |_| false, &self.budget).unwrap_or_default()
            }
            _ => vec![arg],
        };
        let mut inputs: Vec<TermId> = application.args.iter().flat_map(parts).collect();
        if application.op == Op::Ite {
            inputs = vec![self.branch(&application.args)];
        }
        inputs.retain(|&it| terms.sort(it) == Sort::String);
        inputs
    }

    /// The strings under the roots, each after those that it is computed from.
    fn in_order(&mut self, roots: &[TermId]) -> Vec<TermId> {
        enum Task {
            Enter(TermId),
            Leave(TermId),
        }
        let mut pending: Vec<Task> = roots.iter().rev().map(|&root| Task::Enter(root)).collect();
        let (mut seen, mut order) = (Set::default(), Vec::new());
        while let Some(task) = pending.pop() {
            match task {
                Task::Leave(term) => order.push(term),
                Task::Enter(term) if self.terms.as_word(term).is_some() || !seen.insert(term) => {}
                Task::Enter(term) => {
                    pending.push(Task::Leave(term));
                    if let Some(application) =
                        (seen.len() < MOST_TERMS).then(|| self.application(term)).flatten()
                    {
                        pending
                            .extend(self.inputs(&application).into_iter().rev().map(Task::Enter));
                    }
                }
            }
        }
        order
    }

    pub(super) fn flow(&mut self, roots: &[TermId]) -> Flow {
        let mut order = self.in_order(roots);
        let count = order.len();
        if count > MOST_TAPES / 2 {
            // Where there are many, the empty ones would hide those that matter.
            let mut filled = order.clone();
            filled.retain(|&term| self.word(term).is_some_and(|word| !word.is_empty()));
            order = if filled.is_empty() { order } else { filled };
        }
        order.truncate(MOST_TAPES);
        let mut rows: Vec<(TermId, Tape)> = Vec::new();
        for term in order {
            let Some(word) = self.word(term) else { continue };
            let Some(application) = self.application(term) else {
                rows.push((term, Tape::new(show(self.terms, term), &word)));
                continue;
            };
            let mut tape = Tape::new(application.text.clone(), &word);
            if let Some((subject, mut call)) = self.call(&application, &word) {
                tape.marks = call.result.map(|it| it.marks).unwrap_or_default();
                let read = rows.iter_mut().find(|(term, _)| *term == subject);
                read.into_iter().for_each(|(_, it)| it.marks.append(&mut call.arguments[0].marks));
            }
            rows.push((term, tape));
        }
        Flow {
            left_out: (count - rows.len()) as u32,
            tapes: rows.into_iter().map(|(_, tape)| tape).collect(),
        }
    }

    /// The application with its marks, and its first argument.
    fn call(&mut self, application: &Application, result: &Word) -> Option<(TermId, Call)> {
        let terms = self.terms;
        let mut inputs = self.inputs(application);
        let mut texts = vec![Word::default()];
        if application.op == Op::Concat {
            inputs.retain(|&part| {
                match (terms.as_word(part), texts.last_mut()) {
                    (Some(word), Some(text)) => {
                        *text = text.iter().chain(word.iter()).copied().collect()
                    }
                    _ => texts.push(Word::default()),
                }
                terms.as_word(part).is_none()
            });
        }
        inputs.truncate(MOST_LINES);
        let mechanism = self.mechanism(application, texts)?;
        let words: Vec<Word> = inputs.iter().map(|&it| self.word(it)).collect::<Option<_>>()?;
        let tapes = inputs.iter().zip(&words).map(|(&it, word)| Tape::new(show(terms, it), word));
        let mut call =
            Call::new(Text::default(), tapes.collect(), Some(Tape::new(Text::default(), result)));
        mechanism.align(&mut call, &words, result, &self.sampler.budget());
        (call.alignment != Alignment::Unknown).then(|| (inputs[0], call))
    }

    fn mechanism(
        &mut self,
        Application { op, args, .. }: &Application,
        texts: Vec<Word>,
    ) -> Option<Mechanism> {
        let budget = self.sampler.budget();
        Some(match *op {
            Op::Concat => Mechanism::Concat(texts),
            Op::Substring => match self.value(args[1])? {
                Constant::Int(start) => Mechanism::Window(start.try_into().ok()?),
                _ => return None,
            },
            Op::Replace(scope) => {
                let pattern = Automaton::word_within(&self.word(args[1])?, &budget).ok()?;
                Mechanism::matcher(&pattern.into(), (scope, Matching::Shortest), &budget)
            }
            Op::ReplaceRegex(scope, matching) if self.terms.is_ground(args[1]) => {
                let regex = self.evaluator.constant_regex(self.terms, args[1], &budget).ok()?;
                let pattern = Language::of_regex(&self.evaluator.regexes(), regex, &budget).ok()?;
                Mechanism::matcher(&pattern, (scope, matching), &budget)
            }
            Op::ToCase(case) => {
                let (first, shift) = if case == Case::Lower { (b'A', 32) } else { (b'a', -32) };
                let letters = LetterSet::range(first.into(), u32::from(first) + 25);
                Mechanism::of(&OneWayFunction::shifting("", letters, shift).traits(), None, &budget)
            }
            Op::Call(function) | Op::Function(function) => {
                Mechanism::of(&self.terms.function_at(function).traits(), None, &budget)
            }
            _ => return None,
        })
    }
}

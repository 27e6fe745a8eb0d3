//! The evidence for `sat`: the values on their way through the program, and the assertions with the
//! values put in.
//!
//! It is worked out from the statements as they were read, so it is the same whichever method has
//! found the model.

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::alignment::Mechanism;
use super::sampler::Sampler;
use super::unless_empty;
use crate::automata::{Automaton, Language, LetterSet};
use crate::budget::Budget;
use crate::collections::{Map, Set};
use crate::functions::{Matching, OneWayFunction, StringFunction};
use crate::inference::Conjunct;
use crate::term::{
    Assignment, Case, Constant, Evaluator, Op, Problem, Role, Sort, Span, TermId, Terms, operands,
};
use crate::trace::names::MOST_LINES;
use crate::trace::{Alignment, Call, Evidence, Flow, Rewritten, Tape, Text, fill};
use crate::word::Word;

/// The most values that are shown, and the most terms that are looked at to find them.
const MOST_TAPES: usize = 24;
const MOST_TERMS: usize = 4000;
/// The most atoms that are shown of a statement that fails.
const MOST_FAILED: usize = 4;
/// The work for a model, of which there is one, and for values that fail, of which there may be many.
const WORK: u64 = 5_000_000;
const FAILURE_WORK: u64 = 20_000;

/// An atom of a statement, and the truth value that it has.
struct Literal {
    atom: TermId,
    is_true: bool,
    source: Span,
}

/// A function on some terms: the right side of an assignment, or a term within a statement.
#[derive(Clone)]
struct Application {
    op: Op,
    args: Vec<TermId>,
    text: Text,
}

struct Model<'a> {
    terms: &'a Terms,
    values: &'a Assignment,
    evaluator: Evaluator,
    budget: Budget,
    sampler: Sampler,
    /// For a variable, the first equation that says what it is made of.
    definitions: Map<TermId, Application>,
}

pub(in crate::trace) fn of_model(
    terms: &Terms,
    problem: &Problem,
    values: &Assignment,
) -> Vec<Evidence> {
    let mut model = Model::new(terms, values, WORK);
    let assigned: Set<Span> = (problem.statements.iter())
        .filter(|it| matches!(it.role, Role::Assignment(_)))
        .map(|it| it.span)
        .collect();
    let mut roots = Vec::new();
    let mut checks = Vec::new();
    let statements = problem.statements.iter().filter(|it| it.role != Role::Alphabet);
    let statements: Vec<Conjunct> =
        statements.map(|it| Conjunct { formula: it.formula, span: it.span }).collect();
    for literal in model.literals(&statements) {
        match model.define(&literal, assigned.contains(&literal.source)) {
            Some(variable) => roots.push(variable),
            None if checks.len() < MOST_LINES => {
                let strings = terms.args(literal.atom).iter();
                roots.extend(
                    strings.filter(|&&it| terms.sort(it) == Sort::String && !terms.is_ground(it)),
                );
                checks.extend(model.check(&literal));
            }
            None => {}
        }
    }
    roots.extend(problem.variables.iter().filter(|&&it| terms.sort(it) == Sort::String));
    let flow = model.flow(&roots);
    let mut evidence = Vec::from_iter((!flow.tapes.is_empty()).then_some(Evidence::Flow(flow)));
    evidence.extend(unless_empty(checks, Evidence::Checks));
    evidence
}

/// What a statement asks for, and values do not give it.
pub(in crate::trace) fn failed(
    terms: &Terms,
    statement: Conjunct,
    values: &Assignment,
) -> Vec<Rewritten> {
    let mut model = Model::new(terms, values, FAILURE_WORK);
    let literals = model.literals(&[statement]).into_iter().take(MOST_FAILED);
    literals.filter_map(|it| model.check(&Literal { is_true: !it.is_true, ..it })).collect()
}

impl<'a> Model<'a> {
    fn new(terms: &'a Terms, values: &'a Assignment, work: u64) -> Self {
        let budget = Budget::default().with_work(work).with_memory(64 << 20);
        let (evaluator, definitions) = Default::default();
        Self { terms, values, evaluator, budget, sampler: Sampler::new(None), definitions }
    }

    fn value(&mut self, term: TermId) -> Option<Constant> {
        self.evaluator.value(self.terms, self.values, term, &self.budget).ok().cloned()
    }

    fn word(&mut self, term: TermId) -> Option<Word> {
        if let Constant::Word(word) = self.value(term)? { Some(word) } else { None }
    }

    /// The atoms that give the statements their values: all sides of a true `and`, and one of a false one.
    fn literals(&mut self, statements: &[Conjunct]) -> Vec<Literal> {
        let terms = self.terms;
        let mut literals = Vec::new();
        let mut seen = Set::default();
        for statement in statements {
            let mut pending = vec![statement.formula];
            while let Some(term) = pending.pop().filter(|_| seen.len() < MOST_TERMS) {
                let Some(Constant::Bool(is_true)) = self.value(term).filter(|_| seen.insert(term))
                else {
                    continue;
                };
                let args = terms.args(term);
                match (terms.op(term), is_true) {
                    (Op::Not, _) | (Op::And, true) | (Op::Or, false) => {
                        pending.extend(args.iter().rev())
                    }
                    (Op::And | Op::Or, _) => {
                        pending.extend(
                            args.iter()
                                .find(|&&it| self.value(it) == Some(Constant::Bool(is_true))),
                        );
                    }
                    (Op::Ite, _) => pending.extend([self.branch(args), args[0]]),
                    (Op::Equal, _) if terms.sort(args[0]) == Sort::Bool => {
                        pending.extend(args.iter().rev())
                    }
                    _ => literals.push(Literal { atom: term, is_true, source: statement.span }),
                }
            }
        }
        // A Boolean variable says little beside an atom about strings or numbers.
        if literals.iter().any(|it| !terms.args(it.atom).is_empty()) {
            literals.retain(|it| !terms.args(it.atom).is_empty());
        }
        literals
    }

    fn branch(&mut self, args: &[TermId]) -> TermId {
        args[if self.value(args[0]) == Some(Constant::Bool(true)) { 1 } else { 2 }]
    }

    /// Takes a literal as the definition of a variable, if it is the first that can be.
    fn define(&mut self, literal: &Literal, is_assignment: bool) -> Option<TermId> {
        let terms = self.terms;
        let is_variable =
            |&it: &TermId| terms.as_variable(it).is_some() && terms.sort(it) == Sort::String;
        let (variable, op, args, value) = match (terms.op(literal.atom), terms.args(literal.atom)) {
            (op @ Op::Call(function), [arguments @ .., result]) => {
                (*result, op, arguments, terms.show_call(function, arguments))
            }
            (Op::Equal, &[a, b]) => {
                let (variable, value) = if is_variable(&a) { (a, b) } else { (b, a) };
                let is_compound = !terms.args(value).is_empty();
                (
                    is_compound.then_some(variable)?,
                    terms.op(value),
                    terms.args(value),
                    terms.show(value),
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
                &[&terms.show(variable), &value],
            ),
        };
        self.definitions.insert(variable, Application { op, args: args.into(), text });
        Some(variable)
    }

    /// The literal before and after its variables and its numbers are given their values.
    fn check(&mut self, literal: &Literal) -> Option<Rewritten> {
        let terms = self.terms;
        let mut values: Map<TermId, String> = Map::default();
        let mut pending = vec![literal.atom];
        for _ in 0..MOST_TERMS / MOST_LINES {
            let Some(term) = pending.pop() else { break };
            let is_measure =
                terms.sort(term) == Sort::Int && !matches!(terms.op(term), Op::Add | Op::Multiply);
            let is_side = terms.sort(term) == Sort::String && terms.op(literal.atom) == Op::Equal;
            if terms.is_ground(term) {
                continue;
            } else if is_measure || is_side || terms.args(term).is_empty() {
                let text = match self.value(term)? {
                    Constant::Word(word) => Some(word.abridged()),
                    Constant::Int(number) if crate::trace::print::is_long(&number) => {
                        Some("…".into())
                    }
                    other => other.into_value().map(|value| value.to_string()),
                };
                values.extend(text.map(|text| (term, text)));
            } else {
                pending.extend(terms.args(term).iter().rev());
            }
        }
        Some(Rewritten {
            before: terms.show_literal(literal.atom, literal.is_true, &Map::default()),
            after: terms.show_literal(literal.atom, literal.is_true, &values),
            source: Some(literal.source),
        })
    }

    fn application(&self, term: TermId) -> Option<Application> {
        let (terms, args) = (self.terms, self.terms.args(term));
        match args.is_empty() {
            true => self.definitions.get(&term).cloned(),
            false => {
                Some(Application { op: terms.op(term), args: args.into(), text: terms.show(term) })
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

    fn flow(&mut self, roots: &[TermId]) -> Flow {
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
                rows.push((term, Tape::new(self.terms.show(term), &word)));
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
        let tapes = inputs.iter().zip(&words).map(|(&it, word)| Tape::new(terms.show(it), word));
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
            Op::Call(function) => {
                Mechanism::of(&self.terms.function_at(function).traits(), None, &budget)
            }
            _ => return None,
        })
    }
}

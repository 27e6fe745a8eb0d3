//! The evidence for `sat`: the values on their way through the program, and the assertions with the
//! values put in.
//!
//! It is worked out from the statements as they were read, so it is the same whichever method has
//! found the model.

mod flow;

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Map, Set, Span, Word};
use terms::{Assignment, Constant, Evaluator, Op, Problem, Role, Sort, TermId, Terms};
use theory::inference::Conjunct;

use self::flow::Application;
use super::sampler::Sampler;
use super::unless_empty;
use crate::trace::names::MOST_LINES;
use crate::trace::print::show_literal;
use crate::trace::{Evidence, Rewritten};

/// The most terms that are looked at.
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
            before: show_literal(terms, literal.atom, literal.is_true, &Map::default()),
            after: show_literal(terms, literal.atom, literal.is_true, &values),
            source: Some(literal.source),
        })
    }
}

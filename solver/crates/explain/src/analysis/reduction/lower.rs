//! Step 1: from terms to a flat program whose assertions are about single variables.
//!
//! This recurses, and refuses a program that nests too deep to be worth reading anyway.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use automata::{Language, LetterSet, SharedRegexes};
use base::{Budget, Map, Span, Word};
use readers::{Diagnostic, Fault};
use terms::functions::{Machine, Matching, Scope};
use terms::{Op, Problem, RegexCompiler, Sort, TermId, Terms, operands};

use super::flat::{Flat, Formula, Line, Value, Variable};
use super::{MAX_TEXT, too_large};
use crate::analysis::shape::{Definitions, Shape};
use crate::trace::print::show;

const MAX_NESTING: usize = 100;

/// The most bytes in a variable's name, which each of its pieces has a copy of.
const MAX_NAME: usize = 1000;

pub(super) struct Lowering<'a> {
    pub terms: Terms,
    pub flat: Flat,
    budget: &'a Budget,
    definitions: Definitions,
    variables: Map<TermId, Variable>,
    languages: Map<TermId, usize>,
    machines: Map<u32, usize>,
    compiler: RegexCompiler,
    regexes: SharedRegexes,
    /// The statement being lowered.
    span: Span,
    depth: usize,
}

pub(super) fn program(terms: &Terms, problem: &Problem, budget: &Budget) -> Result<Flat, Fault> {
    let definitions =
        Shape::of(terms, problem, budget)?.definitions(terms, |atom| atom.is_certain, budget)?;
    let cycle = definitions.cycle(terms, budget)?;
    let (variables, languages, machines, compiler, regexes) = Default::default();
    let (terms, flat, span) = (terms.clone(), Flat::new(), cycle.unwrap_or_default());
    let mut lowering = Lowering {
        terms,
        flat,
        budget,
        definitions,
        variables,
        languages,
        machines,
        compiler,
        regexes,
        span,
        depth: 0,
    };
    if cycle.is_some() {
        return Err(lowering.refusal("a variable that depends on itself"));
    }
    // The program's own variables get the first choice of names.
    let formulas: Vec<TermId> = problem.statements.iter().map(|s| s.formula).collect();
    let mut named = lowering.terms.below_within(&formulas, |_| false, budget)?;
    if named.iter().any(|&term| is_too_long(&lowering.terms, term)) {
        return Err(too_large().into());
    }
    named.retain(|&term| lowering.terms.as_variable(term).is_some());
    for &term in &named {
        budget.poll()?;
        lowering.declare(term);
    }
    for statement in &problem.statements {
        lowering.span = statement.span;
        let formula = lowering.formula(statement.formula, true)?;
        lowering.flat.assert(formula);
    }
    // A partial function must succeed even where its result is known only by another name.
    for term in named {
        lowering.variable(term)?;
    }
    Ok(lowering.flat)
}

/// Whether a literal or a name is too long to be written in a stage.
fn is_too_long(terms: &Terms, term: TermId) -> bool {
    terms.as_word(term).is_some_and(|word| word.len() > MAX_TEXT)
        || terms.as_variable(term).is_some_and(|variable| variable.label.len() > MAX_NAME)
}

impl Lowering<'_> {
    pub fn refusal(&self, what: &str) -> Fault {
        Diagnostic::error(self.span, format!("the reduction does not apply to {what}")).into()
    }

    pub fn nested<T>(
        &mut self,
        job: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.budget.spend(8)?;
        self.flat.grow(1)?;
        if self.depth == MAX_NESTING {
            return Err(too_large().into());
        }
        self.depth += 1;
        let result = job(self);
        self.depth -= 1;
        result
    }

    fn declare(&mut self, term: TermId) {
        let label = self.terms.as_variable(term).map_or("", |variable| &variable.label);
        let variable = self.flat.variable(label);
        self.flat.integers.extend((self.terms.sort(term) == Sort::Int).then_some(variable));
        self.variables.insert(term, variable);
    }

    /// The variable that holds a term's value, after the assignments that give it that.
    pub fn variable(&mut self, term: TermId) -> Result<Variable, Fault> {
        let (variable, value) = match (self.variables.get(&term), self.definitions.of.remove(&term))
        {
            (Some(&variable), Some(definitions)) => (variable, definitions[0].0),
            (Some(&variable), None) => return Ok(variable),
            (None, _) => {
                (self.flat.variable(if self.terms.is_ground(term) { "text" } else { "part" }), term)
            }
        };
        self.variables.insert(term, variable);
        let line = match self.terms.as_word(value) {
            Some(word) => Line::Assert(Formula::Is(variable, word.clone())),
            None => Line::Assign(variable, self.nested(|lowering| lowering.value(value))?),
        };
        self.flat.lines.push(line);
        Ok(variable)
    }

    fn value(&mut self, term: TermId) -> Result<Value, Fault> {
        let args = self.terms.args(term).to_vec();
        let (pattern, how) = match self.terms.op(term) {
            Op::Variable(_) => return Ok(Value::Concat([self.variable(term)?].into())),
            Op::Concat => {
                let parts = operands(&self.terms, term, |_| false, self.budget)?.into_iter();
                return Ok(Value::Concat(
                    parts.map(|part| self.variable(part)).collect::<Result<_, _>>()?,
                ));
            }
            Op::Reverse => return Ok(Value::Reverse(self.variable(args[0])?)),
            Op::Call(index) => {
                return Ok(Value::Apply(self.machine(index)?, self.variable(args[0])?));
            }
            Op::Replace(scope) => {
                (self.terms.make(Op::ToRegex, &args[1..2]), (scope, Matching::Longest))
            }
            Op::ReplaceRegex(scope, matching) => (args[1], (scope, matching)),
            _ => {
                return Err(self.refusal(
                    "functions other than concatenation, reverse, replacement and transducers",
                ));
            }
        };
        self.replacement(args[0], pattern, args[2], how)
    }

    fn replacement(
        &mut self,
        subject: TermId,
        pattern: TermId,
        by: TermId,
        how: (Scope, Matching),
    ) -> Result<Value, Fault> {
        let replacement = self.terms.as_word(by).cloned();
        let replacement =
            replacement.ok_or_else(|| self.refusal("a replacement that is not a literal"))?;
        let pattern = self.language(pattern)?;
        if self.flat.languages[pattern].words.accepts(&[], self.budget)? {
            return Err(self.refusal("a pattern that matches the empty string"));
        }
        Ok(Value::Replace { subject: self.variable(subject)?, pattern, replacement, how })
    }

    fn machine(&mut self, index: u32) -> Result<usize, Fault> {
        if let Some(&known) = self.machines.get(&index) {
            return Ok(known);
        }
        let function = self.terms.function_at(index);
        let transducer = match function.traits().machine {
            Some(Machine::OneWay(transducer)) => transducer,
            Some(Machine::TwoWay(_)) => return Err(self.refusal("a two-way transducer")),
            None => return Err(self.refusal("a function written in Rust")),
        };
        let size: usize = transducer.moves.iter().flatten().map(|step| 8 + step.output.len()).sum();
        if size > MAX_TEXT {
            return Err(too_large().into());
        }
        let machine = self.flat.machine(function.name(), (*transducer).clone().into());
        self.machines.insert(index, machine);
        Ok(machine)
    }

    fn language(&mut self, term: TermId) -> Result<usize, Fault> {
        if let Some(&known) = self.languages.get(&term) {
            return Ok(known);
        }
        let index = if let Op::Machine(index) = self.terms.op(term) {
            let (name, automaton) = self.terms.machine_at(index);
            self.flat.language(name, None, automaton.clone().into())
        } else {
            let regex = self.compiler.constant(
                &self.terms,
                term,
                &mut self.regexes.borrow_mut(),
                self.budget,
            )?;
            let regex = regex.ok_or_else(|| self.refusal("a regex that is not constant"))?;
            let words = Language::of_regex(&self.regexes, regex, self.budget)?;
            let name = format!("A{}", self.flat.languages.len() + 1);
            self.flat.language(&name, self.spelling(term), words)
        };
        self.languages.insert(term, index);
        Ok(index)
    }

    /// A language as the path language writes it, if it is short and has no automaton in it.
    fn spelling(&self, term: TermId) -> Option<String> {
        let terms = &self.terms;
        let text = Some(show(terms, term).to_string()).filter(|text| !text.contains('…'))?;
        let is_plain = |term| match terms.op(term) {
            Op::Repeat { min, max } => max.is_none_or(|max| min <= max),
            op => {
                matches!(op, Op::Word(_) | Op::ToRegex | Op::Letters(_) | Op::Sequence | Op::Union)
            }
        };
        let body = if terms.op(term) == Op::Complement { terms.args(term)[0] } else { term };
        terms.below(&[body], |_| false).into_iter().all(is_plain).then_some(text)
    }

    pub fn membership(
        &mut self,
        variable: Variable,
        regex: TermId,
        holds: bool,
    ) -> Result<Formula, Fault> {
        let (op, args) = (self.terms.op(regex), self.terms.args(regex));
        if holds
            && op == Op::ToRegex
            && let Some(word) = self.terms.as_word(args[0])
        {
            return Ok(Formula::Is(variable, word.clone()));
        }
        let regex = match (holds, op, args) {
            (true, ..) => regex,
            (false, Op::Complement, &[inner]) => inner,
            (false, ..) => self.terms.make(Op::Complement, &[regex]),
        };
        Ok(Formula::In(variable, self.language(regex)?))
    }

    pub fn any_number_of(&mut self, letters: LetterSet) -> TermId {
        let letter = self.terms.letters(letters);
        self.terms.make(Op::Repeat { min: 0, max: None }, &[letter])
    }

    fn formula(&mut self, term: TermId, holds: bool) -> Result<Formula, Fault> {
        self.nested(|lowering| lowering.connective(term, holds))
    }

    fn connective(&mut self, term: TermId, holds: bool) -> Result<Formula, Fault> {
        let (op, args) = (self.terms.op(term), self.terms.args(term).to_vec());
        let cases = match op {
            Op::Bool(value) => return Ok(Formula::join(value == holds, [])),
            Op::Not => return self.formula(args[0], !holds),
            Op::And | Op::Or => {
                let parts = operands(&self.terms, term, |_| false, self.budget)?.into_iter();
                let parts: Result<Vec<_>, _> =
                    parts.map(|part| self.formula(part, holds)).collect();
                return Ok(Formula::join((op == Op::And) == holds, parts?));
            }
            Op::Ite => [(true, args[1], holds), (false, args[2], holds)],
            Op::Equal if self.terms.sort(args[0]) == Sort::Bool => {
                [(true, args[1], holds), (false, args[1], !holds)]
            }
            _ => return self.atom(term, &args, holds),
        };
        let both = |(condition, part, holds)| {
            Ok(Formula::join(true, [self.formula(args[0], condition)?, self.formula(part, holds)?]))
        };
        Ok(Formula::join(false, cases.into_iter().map(both).collect::<Result<Vec<_>, Fault>>()?))
    }

    fn atom(&mut self, term: TermId, args: &[TermId], holds: bool) -> Result<Formula, Fault> {
        let op = self.terms.op(term);
        if self.definitions.atoms.contains(&term) {
            // It holds on every path, so all that is left to do is to make the assignment.
            let roots = self.terms.below_within(args, |_| false, self.budget)?;
            for root in roots
                .into_iter()
                .filter(|root| self.definitions.of.contains_key(root))
                .collect::<Vec<_>>()
            {
                self.variable(root)?;
            }
            return Ok(Formula::join(holds, []));
        }
        let literal =
            |at: usize| args.get(at).is_some_and(|&arg| self.terms.as_word(arg).is_some());
        let (subject, part, [has_before, has_after]) = match op {
            Op::Variable(_) => {
                return Ok(Formula::Is(self.variable(term)?, Word::from(&*holds.to_string())));
            }
            Op::In => {
                return self.variable(args[0]).and_then(|x| self.membership(x, args[1], holds));
            }
            Op::Equal | Op::AtMost if self.terms.sort(args[0]) == Sort::Int => {
                return self.comparison(op, [args[0], args[1]], holds);
            }
            Op::Equal if literal(1) => (args[0], args[1], [false, false]),
            Op::Equal if literal(0) => (args[1], args[0], [false, false]),
            Op::Contains if literal(1) => (args[0], args[1], [true, true]),
            Op::PrefixOf if literal(0) => (args[1], args[0], [false, true]),
            Op::SuffixOf if literal(0) => (args[1], args[0], [true, false]),
            _ => {
                return Err(self.refusal(
                    "a test that does not compare a string with a literal or a language",
                ));
            }
        };
        let (anything, part) =
            (self.any_number_of(LetterSet::all()), self.terms.make(Op::ToRegex, &[part]));
        let parts = [has_before.then_some(anything), Some(part), has_after.then_some(anything)];
        let parts: Vec<TermId> = parts.into_iter().flatten().collect();
        let regex = if parts.len() == 1 { part } else { self.terms.make(Op::Sequence, &parts) };
        let subject = self.variable(subject)?;
        self.membership(subject, regex, holds)
    }
}

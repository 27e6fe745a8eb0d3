//! Declarations and definitions, of constants, functions and sorts.

use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;

use base::Span;
use terms::functions::OneWayFunction;
use terms::{Op, Sort, TermId, Uninterpreted};

use super::elaborate::Polarity;
use super::lexer::Kind;
use super::rules::{self, Tapes};
use super::symbols::{Meaning, Slot};
use super::{Parser, operator, transducer};
use crate::diagnostic::quoted;
use crate::suggest::closest;
use crate::{Diagnostic, Fault};

const SORTS: [&str; 4] = ["String", "Int", "Bool", "RegLan"];

/// A function's name and parameters, and the sort of its result.
struct Signature<'a> {
    name: &'a str,
    span: Span,
    parameters: Vec<(Slot, TermId)>,
    sort: Sort,
}

impl<'a> Parser<'a> {
    pub(super) fn sort(&mut self) -> Result<Sort, Fault> {
        let token = self.lexer.peek();
        if !matches!(token.kind, Kind::Symbol | Kind::Open) {
            return Err(self.unexpected(token, "a sort"));
        }
        let span = self.skip_value()?;
        let name = if token.kind == Kind::Symbol { self.name_of(token) } else { self.slice(span) };
        let words = name.split(|c: char| c.is_whitespace() || c == '(' || c == ')');
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).take(4).collect();
        if let Some(&(sort, _)) = self.reader.sorts.get(name) {
            return Ok(sort);
        }
        Ok(match words[..] {
            ["String"] | ["Seq", "Unicode"] => Sort::String,
            ["Int"] => Sort::Int,
            ["Bool"] => Sort::Bool,
            ["RegLan"] | ["RegEx", "String"] | ["RegEx", "Seq", "Unicode"] => Sort::Regex,
            ["Unicode"] => Sort::Char,
            _ => {
                let message = format!("the sort {} is not supported", quoted(name));
                let error = Diagnostic::error(span, message)
                    .with_help("the sorts are String, Int, Bool and RegLan");
                return Err(error.suggesting(closest(name, SORTS)).into());
            }
        })
    }

    pub(super) fn define_sort(&mut self) -> Result<(), Fault> {
        let (name, span) = self.name()?;
        if SORTS.contains(&name) || self.reader.sorts.contains_key(name) {
            return Err(
                Diagnostic::error(span, format!("{} is a sort already", quoted(name))).into()
            );
        }
        self.expect(Kind::Open, "`()`")?;
        if !self.closes() {
            return Err(Diagnostic::error(span, "sorts with parameters are not supported").into());
        }
        let sort = self.sort()?;
        self.close()?;
        let index = self.reader.sorts.len();
        self.reader.sorts.insert(name.into(), (sort, index));
        Ok(())
    }

    /// A name that means nothing yet.
    pub(super) fn new_name(&mut self) -> Result<(&'a str, Span), Fault> {
        let (name, span) = self.name()?;
        let is_label = self.reader.stacks.labels.contains_key(name);
        if is_label || self.reader.symbols.is_taken(name) || operator::CONSTANTS.contains(&name) {
            let message = format!("{} has been declared already", quoted(name));
            return Err(Diagnostic::error(span, message).into());
        }
        Ok((name, span))
    }

    fn bind(&mut self, name: &str, meaning: Meaning) {
        let slot = self.reader.symbols.slot(name);
        self.reader.symbols.bind(slot, meaning);
    }

    pub(super) fn declare(&mut self, has_parameters: bool) -> Result<(), Fault> {
        let (name, span) = self.new_name()?;
        let mut parameters = Vec::new();
        if has_parameters {
            self.expect(Kind::Open, "a list of sorts")?;
            while !self.closes() {
                self.budget.spend(4)?;
                parameters.push(self.sort()?);
            }
        }
        let result = self.sort()?;
        self.close()?;
        if !parameters.is_empty() && (result == Sort::Regex || parameters.contains(&Sort::Regex)) {
            let message = "uninterpreted functions over regexes are not supported";
            return Err(Diagnostic::error(span, message).into());
        }
        let reader = &mut *self.reader;
        let (reported, meaning) = if parameters.is_empty() && result != Sort::Char {
            let variable = reader.builder.variable(name, result);
            (variable, Meaning::Term(variable))
        } else {
            // A character is kept as a function without parameters, which remembers its sort.
            let is_character = parameters.is_empty();
            let terms = &mut reader.builder.script.terms;
            let function =
                terms.uninterpreted(Uninterpreted { name: name.into(), parameters, result });
            let bare = terms.make(Op::Apply(function), &[]);
            match is_character {
                true => (bare, Meaning::Term(reader.any_character(bare))),
                false => (bare, Meaning::Uninterpreted(function)),
            }
        };
        if result != Sort::Regex {
            reader.builder.script.variables.push(&mut reader.check.variables, reported);
        }
        self.bind(name, meaning);
        Ok(())
    }

    fn signature(&mut self, has_parameters: bool) -> Result<Signature<'a>, Fault> {
        let (name, span) = self.new_name()?;
        let mut parameters = Vec::new();
        if has_parameters {
            self.expect(Kind::Open, "a list of parameters")?;
            while !self.closes() {
                self.expect(Kind::Open, "a parameter such as `(x String)`")?;
                let ((name, _), sort) = (self.name()?, self.sort()?);
                self.close()?;
                let variable = self.reader.builder.parameter(parameters.len(), sort);
                parameters.push((self.reader.symbols.slot(name), variable));
            }
        }
        Ok(Signature { name, span, parameters, sort: self.sort()? })
    }

    fn body(&mut self, signature: &Signature<'_>) -> Result<TermId, Fault> {
        let (mark, labels) = (self.reader.symbols.mark(), self.reader.labels.len());
        for &(slot, variable) in &signature.parameters {
            self.reader.symbols.bind(slot, Meaning::Term(variable));
        }
        let (body, span) = self.term_of(signature.sort)?;
        self.reader.symbols.undo(mark);
        if self.reader.labels.len() > labels && !signature.parameters.is_empty() {
            let message = "`:named` cannot be used in a function with parameters";
            return Err(Diagnostic::error(span, message).into());
        }
        Ok(body)
    }

    pub(super) fn define(&mut self, start: usize, has_parameters: bool) -> Result<(), Fault> {
        let signature = self.signature(has_parameters)?;
        let body = self.body(&signature)?;
        self.close()?;
        if signature.parameters.is_empty() {
            self.elaborate_calls()?;
        }
        self.finish_definition(&signature, body, self.since(start));
        Ok(())
    }

    fn finish_definition(&mut self, signature: &Signature<'_>, body: TermId, span: Span) {
        let reader = &mut *self.reader;
        let meaning = if signature.parameters.is_empty() {
            reader.has_named_calls |= !reader.builder.calls.is_empty();
            reader.builder.state_calls(&mut reader.check.statements, span);
            Meaning::Term(body)
        } else {
            let parameters = signature.parameters.iter().map(|&(_, variable)| variable).collect();
            Meaning::Template(Rc::new(reader.builder.template(parameters, body)))
        };
        self.bind(signature.name, meaning);
    }

    /// OSTRICH's transducers: each function is a state, and relates an input to an output.
    pub(super) fn define_recursive(&mut self, is_group: bool) -> Result<(), Fault> {
        let mut signatures = Vec::new();
        if is_group {
            self.open()?;
            while !self.closes() {
                self.open()?;
                signatures.push(self.signature(true)?);
                self.close()?;
            }
            self.open()?;
        } else {
            signatures.push(self.signature(true)?);
        }
        let tapes = [0, 1].map(|position| self.reader.builder.parameter(position, Sort::String));
        let mark = self.reader.symbols.mark();
        for (state, signature) in (0..).zip(&signatures) {
            let parameters = signature.parameters.iter().map(|&(_, variable)| variable);
            if signature.sort != Sort::Bool || !parameters.eq(tapes) {
                let why = "a transducer takes two strings and gives a Bool";
                return Err(transducer::refusal(signature.span, why));
            }
            self.bind(signature.name, Meaning::State(state));
        }
        let tapes = Tapes::new(&mut self.reader.builder.script.terms, tapes);
        let mut states = Vec::new();
        for signature in &signatures {
            self.reader.stacks.recursions.clear();
            let body = self.body(signature)?;
            let body = self.elaborate(body, Polarity::Both)?;
            let (terms, calls) =
                (&self.reader.builder.script.terms, &self.reader.stacks.recursions);
            states.push(rules::of(terms, &tapes, calls, (body, signature.span), self.budget)?);
        }
        if is_group {
            self.close()?;
        }
        self.close()?;
        self.reader.symbols.undo(mark);
        self.reader.builder.calls.clear();
        let names: Vec<&str> = signatures.iter().map(|signature| signature.name).collect();
        for (start, signature) in (0..).zip(&signatures) {
            let machine = transducer::build(&states, &names, start, signature.span, self.budget)?;
            let function = Rc::new(OneWayFunction::new(signature.name.into(), machine));
            let op = self.reader.builder.script.terms.function(function);
            self.bind(signature.name, Meaning::Relation(op));
        }
        Ok(())
    }
}

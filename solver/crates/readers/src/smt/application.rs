//! Checks the arguments of an application, and makes its term.

use alloc::format;
use alloc::vec::Vec;

use base::Span;
use terms::{Op, Sort, TermId, Terms};

use super::Parser;
use super::dialect::weighted;
use super::operator::Operator;
use super::symbols::Meaning;
use super::term::Head;
use crate::diagnostic::{argument_count, quoted};
use crate::{Diagnostic, Fault};

impl Head {
    /// The least and the most arguments.
    fn arity(&self, terms: &Terms) -> (usize, usize) {
        let exactly = |count| (count, count);
        match self {
            Head::Operator(operator) => operator.arity(),
            Head::PseudoBoolean(operator) => {
                operator.weights.as_ref().map_or((0, usize::MAX), |weights| exactly(weights.len()))
            }
            Head::Defined(Meaning::Template(template)) => exactly(template.parameters.len()),
            Head::Defined(Meaning::Uninterpreted(index)) => {
                exactly(terms.uninterpreted_at(*index).parameters.len())
            }
            Head::Defined(Meaning::Function(_, arity)) => (*arity, arity + 1),
            Head::Defined(_) => exactly(2),
        }
    }

    /// The sort that argument `index` must have.
    #[inline]
    fn sort(&self, terms: &Terms, args: &[TermId], index: usize) -> Sort {
        match self {
            Head::Operator(operator) => operator.sort(terms, args, index),
            Head::PseudoBoolean(_) => Sort::Bool,
            Head::Defined(Meaning::Template(template)) => terms.sort(template.parameters[index]),
            Head::Defined(Meaning::Uninterpreted(function)) => {
                terms.uninterpreted_at(*function).parameters[index]
            }
            Head::Defined(_) => Sort::String,
        }
    }
}

/// The memory for the terms that tie one argument of an operator to another, as in `(< a b c)`.
const BYTES_PER_LINK: usize = 1024;

impl Parser<'_> {
    /// Applies `head` to the arguments from `base` up, and takes them off the stack.
    #[inline]
    pub(super) fn apply(&mut self, head: Head, name: Span, base: usize) -> Result<TermId, Fault> {
        self.check_arguments(&head, name, base)?;
        let reader = &mut *self.reader;
        let (builder, stacks) = (&mut reader.builder, &mut reader.stacks);
        let args = &stacks.arguments[base..];
        let term = match head {
            Head::Operator(Operator::Beyond(extension)) => {
                let args = args.to_vec();
                reader.extension(extension, &args)
            }
            Head::Operator(Operator::Ostrich(operator)) => {
                let spans = stacks.spans[base..].iter().copied();
                let args: Vec<_> = args.iter().copied().zip(spans).collect();
                self.ostrich(operator, &args)?
            }
            Head::Operator(operator) => {
                // Most operators are written out with a few terms for each argument, or each pair.
                let links = match operator {
                    Operator::Fixed(..) | Operator::Associative(..) => 0,
                    Operator::Distinct => args.len().saturating_mul(args.len()),
                    _ => args.len(),
                };
                self.budget.reserve(links, BYTES_PER_LINK)?;
                let bad_bound = || Diagnostic::error(name, "the bounds of a loop must be numerals");
                operator.apply(&mut builder.script.terms, args).ok_or_else(bad_bound)?
            }
            Head::PseudoBoolean(operator) => {
                self.budget.reserve(args.len(), BYTES_PER_LINK)?;
                operator.apply(&mut builder.script.terms, args)
            }
            Head::Defined(Meaning::Template(template)) => {
                builder.instantiate(&template, args, self.budget)?
            }
            Head::Defined(Meaning::Uninterpreted(function)) => {
                let terms = &mut builder.script.terms;
                let result = terms.make(Op::Apply(function), args);
                let is_character = terms.uninterpreted_at(function).result == Sort::Char;
                if is_character { reader.any_character(result) } else { result }
            }
            Head::Defined(Meaning::Function(op, arity)) if args.len() == arity => {
                builder.call(op, args.to_vec())
            }
            Head::Defined(Meaning::Function(op, _) | Meaning::Relation(op)) => {
                builder.script.terms.make(op, args)
            }
            Head::Defined(Meaning::State(state)) => {
                let call = builder.variable("", Sort::Bool);
                stacks.recursions.push((call, state, [args[0], args[1]]));
                call
            }
            Head::Defined(Meaning::Term(_) | Meaning::Rejected) => {
                unreachable!("only a function is taken as a head")
            }
        };
        self.reader.stacks.arguments.truncate(base);
        self.reader.stacks.spans.truncate(base);
        Ok(term)
    }

    #[inline]
    fn check_arguments(&mut self, head: &Head, name: Span, base: usize) -> Result<(), Fault> {
        let count = self.reader.stacks.arguments.len() - base;
        let (least, most) = head.arity(&self.reader.builder.script.terms);
        if !(least..=most).contains(&count) {
            let (shown, wanted) = (quoted(self.slice(name)), argument_count(least, most));
            let message = format!("{shown} takes {wanted}, but has {count}");
            return Err(Diagnostic::error(name, message).into());
        }
        if self.first_misfit(head, base).is_none() {
            return Ok(());
        }
        self.count_truth_values(head, base);
        let Some((at, wanted)) = self.first_misfit(head, base) else { return Ok(()) };
        self.check_sort(self.reader.stacks.arguments[at], self.reader.stacks.spans[at], wanted)
    }

    /// The place on the stack of the first argument of a wrong sort, and the sort wanted there.
    #[inline]
    fn first_misfit(&self, head: &Head, base: usize) -> Option<(usize, Sort)> {
        let (terms, args) =
            (&self.reader.builder.script.terms, &self.reader.stacks.arguments[base..]);
        (0..args.len()).find_map(|index| {
            let wanted = head.sort(terms, args, index);
            (terms.sort(args[index]) != wanted).then_some((base + index, wanted))
        })
    }

    /// Z3 takes `true` as 1 and `false` as 0 in arithmetic, and where they stand beside a number.
    #[cold]
    fn count_truth_values(&mut self, head: &Head, base: usize) {
        let Head::Operator(operator) = head else { return };
        let terms = &mut self.reader.builder.script.terms;
        let args = &mut self.reader.stacks.arguments[base..];
        let skipped = usize::from(matches!(operator, Operator::Ite));
        let has_number = args[skipped..].iter().any(|&arg| terms.sort(arg) == Sort::Int);
        let is_generic = matches!(operator, Operator::Equal | Operator::Distinct | Operator::Ite);
        for index in skipped..args.len() {
            let wants_number = if is_generic {
                has_number
            } else {
                operator.sort(terms, args, index) == Sort::Int
            };
            if wants_number && terms.sort(args[index]) == Sort::Bool {
                let one = terms.int(1);
                args[index] = weighted(terms, args[index], one);
            }
        }
    }
}

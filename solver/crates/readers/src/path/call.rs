//! The built-in functions, and calls to functions of any kind.

use alloc::format;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use automata::LetterSet;
use base::Span;
use terms::Sort::{Int as I, String as S};
use terms::functions::{Matching, OneWayFunction, Scope};
use terms::{Op, Sort, TermId};

use super::Parser;
use super::expression::Operand;
use crate::builder::{Derived, Template};
use crate::diagnostic::{argument_count, quoted};
use crate::{Diagnostic, Fault};

#[derive(Clone, Debug)]
pub(super) enum Callee {
    Plain(Op, &'static [Sort]),
    /// A test whose operator takes the part first, and then the subject.
    Affix(Op),
    Replace(Scope, Matching),
    Split,
    Count,
    CharAt,
    IndexOf,
    Template(Rc<Template>),
    /// A transducer or a function of the host's, with its arity.
    Function(Op, usize),
    /// What other languages have for `+`. A call is an error, whose fix needs the arguments.
    Concat,
}

pub(super) const BUILT_IN: [(&str, Callee); 14] = [
    ("reverse", Callee::Plain(Op::Reverse, &[S])),
    ("replace", Callee::Replace(Scope::First, Matching::Longest)),
    ("replaceAll", Callee::Replace(Scope::All, Matching::Longest)),
    ("replaceShortest", Callee::Replace(Scope::First, Matching::Shortest)),
    ("replaceAllShortest", Callee::Replace(Scope::All, Matching::Shortest)),
    ("split", Callee::Split),
    ("substr", Callee::Plain(Op::Substring, &[S, I, I])),
    ("charAt", Callee::CharAt),
    ("len", Callee::Plain(Op::Length, &[S])),
    ("count", Callee::Count),
    ("indexOf", Callee::IndexOf),
    ("contains", Callee::Plain(Op::Contains, &[S, S])),
    ("startsWith", Callee::Affix(Op::PrefixOf)),
    ("endsWith", Callee::Affix(Op::SuffixOf)),
];

impl Callee {
    pub fn wants_language(&self, argument: usize) -> bool {
        matches!(self, Callee::Replace(..) | Callee::Count) && argument == 1
    }

    /// The least and the most arguments.
    fn arity(&self) -> (usize, usize) {
        let count = match self {
            Callee::Plain(_, sorts) => sorts.len(),
            Callee::Affix(_) | Callee::Split | Callee::Count | Callee::CharAt => 2,
            Callee::Replace(..) => 3,
            Callee::IndexOf => return (2, 3),
            Callee::Concat => return (1, usize::MAX),
            Callee::Template(template) => template.parameters.len(),
            Callee::Function(_, arity) => *arity,
        };
        (count, count)
    }

    fn sort(&self, argument: usize) -> Sort {
        match (self, argument) {
            (Callee::Plain(_, sorts), _) => sorts[argument],
            (Callee::CharAt, 1) | (Callee::IndexOf, 2) => I,
            _ if self.wants_language(argument) => Sort::Regex,
            _ => S,
        }
    }
}

impl Parser<'_> {
    pub(super) fn call(
        &mut self,
        callee: &Callee,
        name: Span,
        operands: &[Operand],
    ) -> Result<TermId, Fault> {
        let (least, most) = callee.arity();
        if !(least..=most).contains(&operands.len()) {
            let (shown, wanted) = (quoted(self.lexer.slice(name)), argument_count(least, most));
            let message = format!("{shown} takes {wanted}, but has {}", operands.len());
            return Err(Diagnostic::error(name, message).into());
        }
        let args = operands.iter().enumerate().map(|(at, &o)| self.of_sort(o, callee.sort(at)));
        let mut args: Vec<TermId> = args.collect::<Result<_, _>>()?;
        if let Callee::Replace(scope, matching) = *callee
            && let Some(term) = self.replace_by_priority((scope, matching), operands)?
        {
            return Ok(term);
        }
        let terms = &mut self.builder.script.terms;
        let refuse = |message| Diagnostic::error(operands[1].span, message);
        Ok(match *callee {
            Callee::Concat => {
                let parts: Vec<&str> =
                    operands.iter().map(|it| self.lexer.slice(it.span)).collect();
                let error =
                    Diagnostic::error(self.lexer.since(name.start), "strings are joined with `+`");
                return Err(error.with_fix(parts.join(" + ")).into());
            }
            Callee::Plain(op, _) => terms.make(op, &args),
            Callee::Affix(op) => terms.make(op, &[args[1], args[0]]),
            Callee::CharAt => terms.letter_at(args[0], args[1]),
            Callee::IndexOf => {
                args.resize_with(3, || terms.int(0));
                terms.make(Op::IndexOf, &args)
            }
            Callee::Count => {
                let set = match (terms.op(args[1]), terms.args(args[1])) {
                    (Op::Letters(set), _) => Some(terms.letter_set(set).clone()),
                    (Op::ToRegex, &[word]) => (terms.as_word(word))
                        .and_then(|word| (word.len() == 1).then(|| LetterSet::single(word[0]))),
                    _ => None,
                };
                terms.count(args[0], set.ok_or_else(|| refuse("expected one letter, or a class"))?)
            }
            Callee::Split => {
                let Some(&[delimiter]) = terms.as_word(args[1]).map(|word| &word[..]) else {
                    return Err(refuse("the delimiter must be a literal of one letter").into());
                };
                let add = || terms.function(Rc::new(OneWayFunction::split(delimiter)));
                let op = *self.splits.entry(delimiter).or_insert_with(add);
                self.builder.call(op, vec![args[0]])
            }
            Callee::Replace(scope, matching) => {
                self.check_pattern(Operand { term: args[1], ..operands[1] })?;
                if let (Sort::Regex, Some(at)) = (self.sort(operands[1]), operands[2].dollar) {
                    self.warn_of_dollar(at);
                }
                let terms = &mut self.builder.script.terms;
                match (terms.op(args[1]), terms.args(args[1])) {
                    (Op::ToRegex, &[word]) => {
                        terms.make(Op::Replace(scope), &[args[0], word, args[2]])
                    }
                    _ => terms.make(Op::ReplaceRegex(scope, matching), &args),
                }
            }
            Callee::Template(ref template) => {
                self.builder.instantiate(template, &args, self.budget)?
            }
            Callee::Function(op, _) => self.builder.call(op, args),
        })
    }

    fn check_pattern(&mut self, pattern: Operand) -> Result<(), Fault> {
        let (compiler, regexes) = self.patterns.get_or_insert_default();
        let regex =
            compiler.constant(&self.builder.script.terms, pattern.term, regexes, self.budget)?;
        let (message, help) = match regex {
            _ if pattern.is_anchored => {
                ("a pattern cannot have an anchor", r"the letters themselves are `\^` and `\$`")
            }
            Some(regex) if regexes.matches(regex, &[], self.budget)? => {
                ("this pattern matches the empty string", "`p & /.+/` matches the rest of p")
            }
            _ => return Ok(()),
        };
        Err(Diagnostic::error(pattern.span, message).with_help(help).into())
    }
}

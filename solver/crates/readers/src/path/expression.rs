//! Reads an expression by operator precedence, on explicit stacks.
//!
//! Strings, integers, languages and formulas share one grammar, and sorts are checked as each
//! operator is applied.

use alloc::format;
use alloc::vec::Vec;

use base::Span;
use terms::{Op, Sort, TermId};

use super::call::Callee;
use super::lexer::{Kind, Token};
use super::misreading::first_dollar_pattern;
use super::{Parser, literal, regex};
use crate::builder::{Derived, MAX_DIGITS};
use crate::{Diagnostic, Fault, MAX_DEPTH, span};

#[derive(Clone, Copy, Debug)]
pub(super) struct Operand {
    pub term: TermId,
    pub span: Span,
    /// Whether it is a language with `^` or `$` in it.
    pub is_anchored: bool,
    /// The offset of a `$1` or the like, in one of the literals that this string is joined from.
    pub dollar: Option<usize>,
}

/// From loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Operator {
    Or,
    And,
    Not,
    /// Joins the comparisons of `a < b < c`.
    Link,
    Relation,
    Union,
    Intersection,
    Complement,
    Sum,
    Negative,
    Product,
    /// A minus sign that follows no operand.
    Sign,
}

enum Waiting {
    Operator(Operator),
    Parenthesis,
    /// `|x|`
    Bars,
    Call(Callee),
}

struct Frame {
    waiting: Waiting,
    token: Token,
    /// Its operands are those from here up.
    base: usize,
    wants_language: bool,
    /// How many brackets and prefixes are open, with this one.
    depth: usize,
}

#[derive(Default)]
struct Stacks {
    frames: Vec<Frame>,
    operands: Vec<Operand>,
    /// Where the open brackets are in `frames`.
    brackets: Vec<usize>,
    /// Whether the whole expression is a language.
    is_language: bool,
}

impl Stacks {
    /// Whether a name here stands for a language, as opposed to a variable.
    fn wants_language(&self) -> bool {
        self.frames.last().map_or(self.is_language, |frame| match &frame.waiting {
            Waiting::Call(callee) => callee.wants_language(self.operands.len() - frame.base),
            _ => frame.wants_language,
        })
    }

    /// Starts a frame that has `taken` operands already.
    fn open(&mut self, waiting: Waiting, token: Token, taken: usize) -> Result<(), Fault> {
        let depth = self.frames.last().map_or(0, |frame| frame.depth) + usize::from(taken == 0);
        if depth > MAX_DEPTH {
            return Err(Diagnostic::too_deep(token.span).into());
        }
        let wants_language = match waiting {
            Waiting::Parenthesis => self.wants_language(),
            Waiting::Operator(Operator::Relation) => matches!(token.kind, Kind::In | Kind::NotIn),
            Waiting::Operator(op) => (Operator::Union..=Operator::Complement).contains(&op),
            _ => false,
        };
        if !matches!(waiting, Waiting::Operator(_)) {
            self.brackets.push(self.frames.len());
        }
        self.frames.push(Frame {
            waiting,
            token,
            base: self.operands.len() - taken,
            wants_language,
            depth,
        });
        Ok(())
    }

    fn operator(&self) -> Option<Operator> {
        if let Waiting::Operator(op) = self.frames.last()?.waiting { Some(op) } else { None }
    }

    fn bracket(&self) -> Option<&Frame> {
        self.brackets.last().map(|&index| &self.frames[index])
    }
}

pub(super) fn sort_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Bool => "a formula",
        Sort::Int | Sort::Char => "an integer",
        Sort::String => "a string",
        Sort::Regex => "a language",
    }
}

impl Parser<'_> {
    /// Reads as much as makes an expression.
    pub(super) fn expression(&mut self, is_language: bool) -> Result<Operand, Fault> {
        let mut stacks = Stacks { is_language, ..Stacks::default() };
        loop {
            self.operand(&mut stacks)?;
            while !self.operator(&mut stacks)? {
                self.reduce(&mut stacks, None)?;
                if stacks.frames.is_empty() {
                    return Ok(stacks.operands[0]);
                }
                self.close(&mut stacks)?;
            }
        }
    }

    /// Reads prefixes and opening brackets, up to and including an atom.
    fn operand(&mut self, stacks: &mut Stacks) -> Result<(), Fault> {
        loop {
            self.builder.charge(self.budget)?;
            let token = self.lexer.next();
            let waiting = match token.kind {
                Kind::Open => Waiting::Parenthesis,
                Kind::Bar => Waiting::Bars,
                Kind::Not if !stacks.wants_language() => Waiting::Operator(Operator::Not),
                Kind::Tilde | Kind::Not => Waiting::Operator(Operator::Complement),
                Kind::Minus => Waiting::Operator(Operator::Sign),
                Kind::Name if self.lexer.take(Kind::Open).is_some() => {
                    let callee = self.callee(token)?;
                    if self.lexer.take(Kind::Close).is_some() {
                        let term = self.call(&callee, token.span, &[])?;
                        let span = self.lexer.since(token.span.start);
                        stacks.operands.push(Operand {
                            term,
                            span,
                            is_anchored: false,
                            dollar: None,
                        });
                        return Ok(());
                    }
                    Waiting::Call(callee)
                }
                _ => {
                    let atom = self.atom(token, stacks.wants_language())?;
                    stacks.operands.push(atom);
                    return Ok(());
                }
            };
            stacks.open(waiting, token, 0)?;
        }
    }

    fn atom(&mut self, token: Token, wants_language: bool) -> Result<Operand, Fault> {
        let (text, span, terms) = (self.lexer.text, token.span, &mut self.builder.script.terms);
        self.budget.spend((span.end - span.start) / 4)?;
        let (term, is_anchored) = match token.kind {
            Kind::Name if wants_language => self.named_language(token)?,
            Kind::Name => self.named_value(token)?,
            Kind::Text | Kind::Epsilon => (terms.word(literal::word(text, token)?), false),
            Kind::Class => (terms.letters(literal::class(text, token)?), false),
            Kind::Truth(value) => (terms.bool(value), false),
            Kind::Number => {
                let long = || {
                    Diagnostic::error(span, format!("a numeral has at most {MAX_DIGITS} digits"))
                };
                (terms.numeral(self.lexer.slice(span)).ok_or_else(long)?, false)
            }
            Kind::Regex => {
                let next = self.lexer.peek();
                if next.kind == Kind::Name && next.span.start == span.end {
                    return Err(self.flags_need_prefix(span, next.span));
                }
                let (term, anchoring) = regex::read(&mut self.builder, text, span, self.budget)?;
                self.check_anchors(span, &anchoring);
                (term, anchoring.has_anchor)
            }
            Kind::Pattern => (self.pattern(span)?, false),
            _ => {
                let what = if wants_language { "a language" } else { "an expression" };
                return Err(self.lexer.unexpected(token, what).into());
            }
        };
        let dollar = match token.kind {
            Kind::Text => first_dollar_pattern(text, span),
            _ => self.dollars.get(&term).copied(),
        };
        Ok(Operand { term, span, is_anchored, dollar })
    }

    /// Reads an infix operator or a comma, if one is next.
    fn operator(&mut self, stacks: &mut Stacks) -> Result<bool, Fault> {
        let mut ahead = self.lexer;
        let mut token = ahead.next();
        let bracket = stacks.bracket().map(|frame| &frame.waiting);
        let operator = match token.kind {
            Kind::Comma if matches!(bracket, Some(Waiting::Call(_))) => None,
            Kind::Bar | Kind::Or if matches!(bracket, Some(Waiting::Bars)) => return Ok(false),
            Kind::Or => Some(Operator::Or),
            Kind::And => Some(Operator::And),
            Kind::Not if ahead.take(Kind::In).is_some() => {
                token = Token { kind: Kind::NotIn, span: ahead.since(token.span.start) };
                Some(Operator::Relation)
            }
            Kind::In | Kind::NotIn | Kind::Equal | Kind::NotEqual | Kind::Compare(_) => {
                Some(Operator::Relation)
            }
            Kind::Bar => Some(Operator::Union),
            Kind::Ampersand => Some(Operator::Intersection),
            Kind::Plus | Kind::Minus => Some(Operator::Sum),
            Kind::Times => Some(Operator::Product),
            _ => return Ok(false),
        };
        self.lexer = ahead;
        self.reduce(stacks, operator)?;
        let Some(operator) = operator else { return Ok(true) };
        if operator == Operator::Relation && stacks.operator() == Some(operator) {
            let middle = stacks.operands[stacks.operands.len() - 1];
            self.reduce(stacks, Some(Operator::Link))?;
            if stacks.operator() != Some(Operator::Link) {
                stacks.open(Waiting::Operator(Operator::Link), token, 1)?;
            }
            stacks.operands.push(middle);
        }
        if stacks.operator() != Some(operator) {
            stacks.open(Waiting::Operator(operator), token, 1)?;
        }
        if token.kind == Kind::Minus {
            stacks.open(Waiting::Operator(Operator::Negative), token, 0)?;
        }
        Ok(true)
    }

    /// Applies the waiting operators that are tighter than `next`.
    fn reduce(&mut self, stacks: &mut Stacks, next: Option<Operator>) -> Result<(), Fault> {
        while let Some(operator) = stacks.operator().filter(|&operator| Some(operator) > next)
            && let Some(Frame { token, base, .. }) = stacks.frames.pop()
        {
            let operands = &stacks.operands[base..];
            let term = self.apply(operator, token, operands)?;
            let start = token.span.start.min(operands[0].span.start);
            let span = span(start, operands[operands.len() - 1].span.end);
            let is_anchored = operands.iter().any(|operand| operand.is_anchored);
            let dollar = operands.iter().find_map(|operand| operand.dollar);
            stacks.operands.truncate(base);
            stacks.operands.push(Operand { term, span, is_anchored, dollar });
        }
        Ok(())
    }

    /// Reads the closer of the innermost bracket.
    fn close(&mut self, stacks: &mut Stacks) -> Result<(), Fault> {
        stacks.brackets.pop();
        let Some(Frame { waiting, token, base, .. }) = stacks.frames.pop() else { return Ok(()) };
        let (closer, what) = match waiting {
            Waiting::Bars => (Kind::Bar, "`|`"),
            Waiting::Call(_) => (Kind::Close, "`,` or `)`"),
            _ => (Kind::Close, "`)`"),
        };
        let next = self.lexer.peek();
        if self.lexer.take(closer).is_none() {
            let gap = self.lexer.slice(span(self.lexer.since(0).end, next.span.start));
            if closer == Kind::Close && (next.kind == Kind::End || gap.contains(['\n', '\r'])) {
                let error = Diagnostic::error(token.span, "this parenthesis is never closed");
                return Err(error
                    .with_help(format!("expected {what} at the end of the line"))
                    .into());
            }
            return Err(self.misplaced(next, what));
        }
        let mut result = stacks.operands[base];
        match waiting {
            Waiting::Call(callee) => {
                result.term = self.call(&callee, token.span, &stacks.operands[base..])?;
                result.dollar = None;
            }
            Waiting::Bars => {
                let subject = self.of_sort(result, Sort::String)?;
                result.term = self.builder.script.terms.make(Op::Length, &[subject]);
            }
            _ => {}
        }
        stacks.operands.truncate(base);
        stacks.operands.push(Operand { span: self.lexer.since(token.span.start), ..result });
        Ok(())
    }

    pub(super) fn sort(&self, operand: Operand) -> Sort {
        self.builder.script.terms.sort(operand.term)
    }

    /// The operand's term, if it has this sort. A string literal is a language too.
    pub(super) fn of_sort(&mut self, operand: Operand, wanted: Sort) -> Result<TermId, Fault> {
        let (found, terms) = (self.sort(operand), &mut self.builder.script.terms);
        if found == wanted {
            return Ok(operand.term);
        } else if wanted == Sort::Regex && terms.as_word(operand.term).is_some() {
            return Ok(terms.make(Op::ToRegex, &[operand.term]));
        }
        let message = format!("expected {}, found {}", sort_name(wanted), sort_name(found));
        let error = Diagnostic::error(operand.span, message);
        Err(match (wanted, found) {
            (Sort::Int, Sort::String) => {
                error.with_help("`len(x)` is a length, and `int n` declares an integer input")
            }
            (Sort::String, Sort::Regex) => error.with_help("membership is written `x in L`"),
            (Sort::Regex, Sort::String) => error.with_help("only a literal string is a language"),
            _ => error,
        }
        .into())
    }

    fn apply(
        &mut self,
        operator: Operator,
        token: Token,
        operands: &[Operand],
    ) -> Result<TermId, Fault> {
        let (op, sort) = match operator {
            Operator::Relation => return self.relation(token.kind, operands[0], operands[1]),
            Operator::Or => (Op::Or, Sort::Bool),
            Operator::And | Operator::Link => (Op::And, Sort::Bool),
            Operator::Not => (Op::Not, Sort::Bool),
            Operator::Union => (Op::Union, Sort::Regex),
            Operator::Intersection => (Op::Intersection, Sort::Regex),
            Operator::Complement => (Op::Complement, Sort::Regex),
            Operator::Sum if operands.iter().all(|&o| self.sort(o) != Sort::Int) => {
                (Op::Concat, Sort::String)
            }
            Operator::Sum => (Op::Add, Sort::Int),
            Operator::Product | Operator::Negative | Operator::Sign => (Op::Multiply, Sort::Int),
        };
        let args = operands.iter().map(|&operand| self.of_sort(operand, sort));
        let args: Vec<TermId> = args.collect::<Result<_, _>>()?;
        let terms = &mut self.builder.script.terms;
        Ok(match operator {
            Operator::Negative | Operator::Sign => terms.negative(args[0]),
            Operator::Product if args.iter().filter(|&&arg| !terms.is_ground(arg)).count() > 1 => {
                let message = "arithmetic is linear: all factors but one must be numerals";
                return Err(Diagnostic::error(token.span, message).into());
            }
            Operator::Product => args[1..].iter().fold(args[0], |a, &b| terms.make(op, &[a, b])),
            _ => terms.make(op, &args),
        })
    }

    fn relation(&mut self, kind: Kind, left: Operand, right: Operand) -> Result<TermId, Fault> {
        let has_integer = self.sort(left) == Sort::Int || self.sort(right) == Sort::Int;
        let (op, sorts) = match kind {
            Kind::In | Kind::NotIn => (Op::In, [Sort::String, Sort::Regex]),
            Kind::Equal | Kind::NotEqual if !has_integer => (Op::Equal, [Sort::String; 2]),
            _ => (Op::Equal, [Sort::Int; 2]),
        };
        let args = [self.of_sort(left, sorts[0])?, self.of_sort(right, sorts[1])?];
        let terms = &mut self.builder.script.terms;
        if let Kind::Compare(order) = kind {
            return Ok(terms.compare(order, args[0], args[1]));
        }
        let atom = terms.make(op, &args);
        Ok(if matches!(kind, Kind::NotIn | Kind::NotEqual) { terms.not(atom) } else { atom })
    }
}

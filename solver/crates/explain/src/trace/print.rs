//! Writes terms for a reader, in the manner of the path language. Long ones are cut short.
//!
//! What it writes is for the eye alone: it marks variables for the page to colour, and may end in `…`.
//! Text that must be read back as a program comes from `analysis/reduction/print.rs`.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use automata::LetterSet;
use base::{Map, Word, write_letter};
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use terms::functions::{Matching, Replace};
use terms::{Case, Op, Role, Statement, TermId, Terms};

use super::{Piece, Text, Wording};

/// Writing stops after about this many bytes. That bounds the recursion too, with `DEPTH`.
const ROOM: usize = 240;
const DEPTH: u32 = 40;

/// How tightly the surroundings bind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Or,
    And,
    Not,
    Sum,
    Product,
    Atom,
}

struct TermPrinter<'a> {
    terms: &'a Terms,
    /// What to write in the place of some terms.
    values: Option<&'a Map<TermId, String>>,
    text: Text,
    length: usize,
    depth: u32,
}

pub(crate) fn show(terms: &Terms, term: TermId) -> Text {
    show_at(terms, "", term, Level::Or)
}

/// The term as one side of an `and`.
pub(super) fn show_conjunct(terms: &Terms, term: TermId) -> Text {
    show_at(terms, "", term, Level::And)
}

/// The term after a prefix operator.
pub(super) fn show_under(terms: &Terms, operator: &str, term: TermId) -> Text {
    show_at(terms, operator, term, Level::Atom)
}

/// A function of the program on its arguments.
pub(super) fn show_call(terms: &Terms, function: u32, arguments: &[TermId]) -> Text {
    let mut printer = TermPrinter::new(terms);
    printer.function(function, arguments);
    printer.text
}

/// An atom or its negation, with these values in the place of their terms.
pub(super) fn show_literal(
    terms: &Terms,
    atom: TermId,
    is_true: bool,
    values: &Map<TermId, String>,
) -> Text {
    let mut printer = TermPrinter { values: Some(values), ..TermPrinter::new(terms) };
    match (is_true, terms.op(atom), terms.args(atom)) {
        (true, ..) => printer.term(atom, Level::Or),
        (_, Op::Equal, sides) => printer.infix(sides, " != ", Level::Sum),
        (_, Op::In, sides) => printer.infix(sides, " not in ", Level::Sum),
        (_, Op::AtMost | Op::LexAtMost, &[a, b]) => printer.infix(&[b, a], " < ", Level::Sum),
        _ => {
            printer.code("not ");
            printer.term(atom, Level::Atom);
        }
    }
    printer.text
}

fn show_at(terms: &Terms, prefix: &str, term: TermId, level: Level) -> Text {
    let mut printer = TermPrinter::new(terms);
    printer.code(prefix);
    printer.term(term, level);
    printer.text
}

pub(crate) fn show_statement(terms: &Terms, statement: &Statement, wording: Wording) -> Text {
    let mut printer = TermPrinter::new(terms);
    match (statement.role, terms.op(statement.formula), terms.args(statement.formula)) {
        (Role::Assignment(_), Op::Equal, &[variable, value]) => {
            printer.infix(&[variable, value], " := ", Level::Or);
        }
        (Role::Assignment(_), Op::Call(function), [arguments @ .., result]) => {
            printer.term(*result, Level::Or);
            printer.code(" := ");
            printer.function(function, arguments);
        }
        _ => {
            printer.code(wording.keyword());
            printer.term(statement.formula, Level::Or);
        }
    }
    printer.text
}

/// A class such as `[a-z]`, or a single letter, as it stands in a regex.
pub(crate) fn show_letters(set: &LetterSet) -> String {
    let mut text = String::new();
    match set.ranges() {
        _ if set.is_all() => text.push('.'),
        &[(lo, hi)] if lo == hi => _ = write_letter(&mut text, lo, SPECIAL),
        _ => {
            let others = set.complement();
            let is_negated = others.len() < set.len();
            text.push_str(if is_negated { "[^" } else { "[" });
            for &(lo, hi) in if is_negated { &others } else { set }.ranges() {
                _ = write_letter(&mut text, lo, "\\]^-/");
                if hi > lo {
                    text.push_str(if hi == lo + 1 { "" } else { "-" });
                    _ = write_letter(&mut text, hi, "\\]^-/");
                }
            }
            text.push(']');
        }
    }
    text
}

/// Whether a number has no room. A digit is less than four bits, and a long number is slow to write out.
pub(super) fn is_long(number: &IBig) -> bool {
    number.bit_len() > 4 * ROOM
}

const SPECIAL: &str = "\\/.|*+?()[]{}^$";

impl<'a> TermPrinter<'a> {
    fn new(terms: &'a Terms) -> Self {
        Self { terms, values: None, text: Text::default(), length: 0, depth: 0 }
    }

    fn piece(&mut self, piece: Piece) {
        if self.length <= ROOM {
            self.length += piece.as_str().len();
            self.text.push(piece);
            if self.length > ROOM {
                self.text.push(Piece::Code("…".into()));
            }
        }
    }

    fn code(&mut self, code: &str) {
        self.piece(Piece::Code(code.into()));
    }

    /// Writes a part, in parentheses if it needs them, unless there is no room.
    fn group(&mut self, needs_parentheses: bool, write: impl FnOnce(&mut Self)) {
        if self.length > ROOM || self.depth == DEPTH {
            return self.code("…");
        }
        self.depth += 1;
        self.code(if needs_parentheses { "(" } else { "" });
        write(self);
        self.code(if needs_parentheses { ")" } else { "" });
        self.depth -= 1;
    }

    fn infix(&mut self, args: &[TermId], operator: &str, level: Level) {
        for (index, &arg) in args.iter().take(ROOM).enumerate() {
            self.code(if index == 0 { "" } else { operator });
            self.term(arg, level);
        }
    }

    fn call(&mut self, name: &str, args: &[TermId]) {
        self.code(name);
        self.group(true, |printer| printer.infix(args, ", ", Level::Or));
    }

    fn function(&mut self, index: u32, args: &[TermId]) {
        let function = self.terms.function_at(index);
        let notation = function.traits().notation;
        if notation.is_empty() {
            return self.call(function.name(), args);
        }
        // A method follows its subject, as in `(x + y).trim()`.
        let level = if notation[0].is_empty() { Level::Atom } else { Level::Or };
        for (index, fixed) in notation.iter().enumerate() {
            self.code(fixed);
            args.get(index).inspect(|&&arg| self.term(arg, level));
        }
    }

    fn term(&mut self, term: TermId, outer: Level) {
        if let Some(value) = self.values.and_then(|values| values.get(&term)) {
            return self.code(value);
        }
        let (terms, mut args) = (self.terms, self.terms.args(term));
        let inner = args.first().map(|&arg| (terms.op(arg), terms.args(arg)));
        let swapped;
        let (operator, level, inside) = match (terms.op(term), inner) {
            _ if self.is_regex(term, 0) => return self.slashed(term),
            (Op::Or | Op::And | Op::Concat | Op::Add, _) if args.len() == 1 => ("", outer, outer),
            (Op::Or, Some(_)) => (" or ", Level::Or, Level::Or),
            (Op::And, Some(_)) => (" and ", Level::And, Level::And),
            (Op::Equal, _) => (" == ", Level::Not, Level::Sum),
            (Op::AtMost | Op::LexAtMost, _) => (" <= ", Level::Not, Level::Sum),
            (Op::In, _) => (" in ", Level::Not, Level::Sum),
            (Op::Not, Some((op @ (Op::Equal | Op::In), parts))) => {
                args = parts;
                (if op == Op::In { " not in " } else { " != " }, Level::Not, Level::Sum)
            }
            (Op::Not, Some((Op::AtMost | Op::LexAtMost, &[a, b]))) => {
                swapped = [b, a];
                args = &swapped;
                (" < ", Level::Not, Level::Sum)
            }
            (Op::Add | Op::Concat | Op::Sequence, Some(_)) => (" + ", Level::Sum, Level::Sum),
            (Op::Union, _) => (" | ", Level::Sum, Level::Sum),
            (Op::Multiply, _) => (" * ", Level::Product, Level::Product),
            (Op::Intersection, _) => (" & ", Level::Product, Level::Product),
            _ => return self.group(false, |printer| printer.prefix(term)),
        };
        self.group(level < outer, |printer| printer.infix(args, operator, inside));
    }

    fn prefix(&mut self, term: TermId) {
        let (terms, args) = (self.terms, self.terms.args(term));
        let name = match terms.op(term) {
            Op::Variable(_) => {
                let label = terms.as_variable(term).map_or("", |variable| &variable.label);
                return self.piece(Piece::Variable(label.chars().take(ROOM + 1).collect()));
            }
            Op::Bool(true) | Op::And => return self.code("true"),
            Op::Bool(false) | Op::Or => return self.code("false"),
            Op::Add => return self.code("0"),
            Op::Int(_) if terms.as_int(term).is_some_and(is_long) => {
                return self.code("…");
            }
            Op::Int(_) => {
                return self.code(&terms.as_int(term).map_or(String::new(), ToString::to_string));
            }
            Op::Word(_) | Op::Concat => {
                let word =
                    terms.as_word(term).map_or(&[][..], |word| &word[..word.len().min(ROOM)]);
                return self.code(&Word::from(word).to_string());
            }
            op @ (Op::Not | Op::Complement) => {
                self.code(if op == Op::Not { "not " } else { "~" });
                return self.term(args[0], Level::Atom);
            }
            Op::ToRegex => return self.term(args[0], Level::Atom),
            Op::Machine(index) => return self.code(terms.machine_at(index).0),
            Op::Pattern(index) => {
                return self.code(
                    &terms.pattern_at(index).text.chars().take(ROOM + 1).collect::<String>(),
                );
            }
            Op::Function(function) => return self.function(function, args),
            Op::Count(set) => {
                self.code("count(");
                self.term(args[0], Level::Or);
                return self.code(&format!(", /{}/)", show_letters(terms.letter_set(set))));
            }
            Op::Call(function) => {
                self.term(args[args.len() - 1], Level::Sum);
                self.code(" == ");
                return self.function(function, &args[..args.len() - 1]);
            }
            Op::PrefixOf => return self.call("startsWith", &[args[1], args[0]]),
            Op::SuffixOf => return self.call("endsWith", &[args[1], args[0]]),
            Op::Repeat { min, max } => {
                self.term(args[0], Level::Atom);
                return self.code(&repetition(min, max));
            }
            Op::Apply(index) if args.is_empty() => {
                return self.piece(Piece::Variable(terms.uninterpreted_at(index).name.clone()));
            }
            Op::Apply(index) => &terms.uninterpreted_at(index).name,
            Op::Power => "power",
            Op::ToCase(Case::Lower) => "toLower",
            Op::ToCase(Case::Upper) => "toUpper",
            Op::LastIndexOf => "lastIndexOf",
            Op::Ite => "ite",
            Op::Divide => "div",
            Op::Modulo => "mod",
            Op::Reverse => "reverse",
            Op::Length => "len",
            Op::Substring => "substr",
            Op::IndexOf => "indexOf",
            Op::Contains => "contains",
            Op::ToCode => "toCode",
            Op::FromCode => "fromCode",
            Op::ToInt => "toInt",
            Op::FromInt => "fromInt",
            Op::Replace(scope) => Replace::name_of((scope, Matching::Longest)),
            Op::ReplaceRegex(scope, matching) => Replace::name_of((scope, matching)),
            _ => "range",
        };
        self.call(name, args);
    }

    /// Whether the term can stand between slashes, as far as there is room to write it.
    fn is_regex(&self, root: TermId, depth: u32) -> bool {
        let mut pending: Vec<(TermId, u32)> = [(root, depth)].into();
        for _ in 0..4 * ROOM {
            let Some((term, depth)) = pending.pop() else { break };
            let args = self.terms.args(term);
            let is_word = |arg: &TermId| self.terms.as_word(*arg).is_some();
            match self.terms.op(term) {
                Op::Letters(_) => {}
                Op::Intersection if args.is_empty() => {}
                Op::ToRegex if depth > 0 && is_word(&args[0]) => {}
                Op::Range if args.iter().all(is_word) => {}
                Op::Sequence | Op::Union | Op::Repeat { .. } => {
                    pending.extend(args.iter().take(4 * ROOM).rev().map(|&arg| (arg, depth + 1)));
                }
                _ => return false,
            }
        }
        true
    }

    fn slashed(&mut self, term: TermId) {
        self.code("/");
        self.regex(term, Level::Or);
        self.code("/");
    }

    fn regex(&mut self, term: TermId, outer: Level) {
        let (terms, args) = (self.terms, self.terms.args(term));
        let word = |index: usize| terms.as_word(args[index]).map_or(&[][..], |word| word);
        let parts = |printer: &mut Self, between: &str, level| {
            for (index, &arg) in args.iter().take(ROOM).enumerate() {
                printer.code(if index == 0 { "" } else { between });
                printer.regex(arg, level);
            }
        };
        match terms.op(term) {
            Op::Letters(set) => self.code(&show_letters(terms.letter_set(set))),
            Op::Range => self.code(&show_letters(&match (word(0), word(1)) {
                (&[first], &[last]) => LetterSet::range(first, last),
                _ => LetterSet::default(),
            })),
            Op::ToRegex => self.group(outer == Level::Atom && word(0).len() != 1, |printer| {
                let mut text = String::new();
                word(0).iter().take(ROOM).for_each(|&l| _ = write_letter(&mut text, l, SPECIAL));
                printer.code(&text);
            }),
            Op::Union if args.is_empty() => self.code("[]"),
            Op::Union => self.group(outer > Level::Or, |printer| parts(printer, "|", Level::Or)),
            Op::Sequence => {
                self.group(outer > Level::And, |printer| parts(printer, "", Level::And))
            }
            Op::Repeat { min, max } => self.group(outer == Level::Atom, |printer| {
                parts(printer, "", Level::Atom);
                printer.code(&repetition(min, max));
            }),
            Op::Intersection if args.is_empty() => {
                self.group(outer == Level::Atom, |p| p.code(".*"))
            }
            _ => self.code("…"),
        }
    }
}

pub(crate) fn repetition(min: u64, max: Option<u64>) -> String {
    match (min, max) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

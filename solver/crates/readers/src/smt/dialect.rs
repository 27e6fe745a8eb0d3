//! Operators that Z3, cvc5 or OSTRICH have beyond SMT-LIB 2.6, written with the solver's own.

use alloc::vec::Vec;

use automata::LetterSet;
use base::MAX_LETTER;
use terms::Sort::{Bool as B, Char as C, Int as I, Regex as R, String as S};
use terms::functions::{Matching, Scope};
use terms::{Case, Op, Sort, TermId, Terms, Uninterpreted};

use super::operator::{self, Operator};
use super::{Reader, ostrich};
use crate::builder::{Derived, Order};

/// The operator that Z3, cvc5 or OSTRICH calls by this name. A function of the host's may take the name.
pub(super) fn named(name: &str) -> Option<Operator> {
    use Operator::{Beyond, Fixed};
    Some(match name {
        "if" => Operator::Ite,
        "iff" => Fixed(Op::Equal, &[B, B]),
        "rem" => Beyond(Extension::Remainder),
        "div_total" => Beyond(Extension::TotalQuotient),
        "mod_total" => Beyond(Extension::TotalModulo),
        "**" | "^" => Beyond(Extension::Power),
        "str.to_lower" => Fixed(Op::ToCase(Case::Lower), &[S]),
        "str.to_upper" => Fixed(Op::ToCase(Case::Upper), &[S]),
        "str.update" | "seq.update" => Beyond(Extension::Update),
        "seq.last_indexof" => Fixed(Op::LastIndexOf, &[S, S]),
        "seq.nth" => Beyond(Extension::Nth),
        "seq.unit" => Fixed(Op::FromCode, &[C]),
        "char.to_int" => Fixed(Op::Add, &[C]),
        "char.<=" => Fixed(Op::AtMost, &[C, C]),
        "char.is_digit" => Beyond(Extension::IsDigit),
        // To Z3 a string is a sequence of characters, and most operators have a name for each.
        "seq.extract" => return operator::named("str.substr"),
        _ if name.starts_with("seq.") => return operator::named(&name.replacen("seq", "str", 1)),
        _ => return ostrich::named(name),
    })
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Extension {
    /// Z3's `rem`: `mod`, with the sign of the divisor.
    Remainder,
    /// cvc5's `div_total`, which is 0 for the divisor 0.
    TotalQuotient,
    /// cvc5's `mod_total`, which is the dividend for the divisor 0.
    TotalModulo,
    /// With a negative exponent, it is 1 divided by the power.
    Power,
    /// The character at an index. Out of range it is some function of the string and the index.
    Nth,
    IsDigit,
    /// cvc5's `str.update`, which writes over a string and keeps its length.
    Update,
    /// OSTRICH's `str.replace_re_longest`, which never takes an empty match.
    ReplaceLongest,
}

impl Extension {
    pub fn sorts(self) -> &'static [Sort] {
        match self {
            Self::Remainder | Self::TotalQuotient | Self::TotalModulo | Self::Power => &[I, I],
            Self::Nth => &[S, I],
            Self::IsDigit => &[C],
            Self::Update => &[S, I, S],
            Self::ReplaceLongest => &[S, R, S],
        }
    }
}

impl Reader {
    pub(super) fn extension(&mut self, extension: Extension, args: &[TermId]) -> TermId {
        let terms = &mut self.builder.script.terms;
        let zero = terms.int(0);
        match extension {
            Extension::Remainder => {
                let modulo = terms.make(Op::Modulo, args);
                let opposite = terms.negative(modulo);
                by_sign(terms, args[1], modulo, opposite)
            }
            Extension::TotalQuotient => total(terms, Op::Divide, args, zero),
            Extension::TotalModulo => total(terms, Op::Modulo, args, args[0]),
            Extension::Power => {
                let (one, power) = (terms.int(1), terms.make(Op::Power, args));
                let reciprocal = terms.make(Op::Divide, &[one, power]);
                by_sign(terms, args[1], power, reciprocal)
            }
            Extension::Nth => {
                let outside = *self.nth_outside.get_or_insert_with(|| {
                    let parameters = Vec::from([S, I]);
                    terms.uninterpreted(Uninterpreted { name: "nth".into(), parameters, result: C })
                });
                let outside = terms.make(Op::Apply(outside), args);
                let letter = terms.letter_at(args[0], args[1]);
                let choice = [
                    is_index(terms, args[0], args[1]),
                    terms.make(Op::ToCode, &[letter]),
                    as_code(terms, outside),
                ];
                let code = terms.make(Op::Ite, &choice);
                self.character(code)
            }
            Extension::IsDigit => is_between(terms, '0'.into(), args[0], '9'.into()),
            Extension::Update => update(terms, args[0], args[1], args[2]),
            Extension::ReplaceLongest => {
                let letter = terms.letters(LetterSet::all());
                let not_empty = terms.make(Op::Repeat { min: 1, max: None }, &[letter]);
                let pattern = terms.make(Op::Intersection, &[args[1], not_empty]);
                let op = Op::ReplaceRegex(Scope::First, Matching::Longest);
                terms.make(op, &[args[0], pattern, args[2]])
            }
        }
    }

    /// The character with a code that is known to be a letter's.
    pub(super) fn character(&mut self, code: TermId) -> TermId {
        self.markers.has_any = true;
        self.builder.script.terms.make(Op::Character, &[code])
    }

    /// A character that may be any, made of an unknown integer.
    pub(super) fn any_character(&mut self, number: TermId) -> TermId {
        let code = as_code(&mut self.builder.script.terms, number);
        self.character(code)
    }
}

/// A truth value as Z3 takes it in arithmetic, times a weight.
pub(super) fn weighted(terms: &mut Terms, formula: TermId, weight: TermId) -> TermId {
    let zero = terms.int(0);
    terms.make(Op::Ite, &[formula, weight, zero])
}

/// The number itself if it is a letter's code, and otherwise 0.
fn as_code(terms: &mut Terms, number: TermId) -> TermId {
    let choice = [is_between(terms, 0, number, MAX_LETTER), number, terms.int(0)];
    terms.make(Op::Ite, &choice)
}

fn is_between(terms: &mut Terms, low: u32, number: TermId, high: u32) -> TermId {
    let (low, high) = (terms.int(low), terms.int(high));
    let bounds = [terms.make(Op::AtMost, &[low, number]), terms.make(Op::AtMost, &[number, high])];
    terms.make(Op::And, &bounds)
}

fn is_index(terms: &mut Terms, string: TermId, index: TermId) -> TermId {
    let (zero, length) = (terms.int(0), terms.make(Op::Length, &[string]));
    let bounds =
        [terms.make(Op::AtMost, &[zero, index]), terms.compare(Order::Less, index, length)];
    terms.make(Op::And, &bounds)
}

fn by_sign(terms: &mut Terms, number: TermId, natural: TermId, negative: TermId) -> TermId {
    let zero = terms.int(0);
    match terms.as_int(number).map(|number| number.sign() == dashu_int::Sign::Negative) {
        Some(true) => negative,
        Some(false) => natural,
        None => {
            let is_natural = terms.make(Op::AtMost, &[zero, number]);
            terms.make(Op::Ite, &[is_natural, natural, negative])
        }
    }
}

/// A division that has the value `by_zero` where the divisor is 0.
fn total(terms: &mut Terms, op: Op, args: &[TermId], by_zero: TermId) -> TermId {
    let zero = terms.int(0);
    let choice = [terms.make(Op::Equal, &[args[1], zero]), by_zero, terms.make(op, args)];
    terms.make(Op::Ite, &choice)
}

fn update(terms: &mut Terms, subject: TermId, index: TermId, text: TermId) -> TermId {
    let zero = terms.int(0);
    let length = terms.make(Op::Length, &[subject]);
    let width = terms.make(Op::Length, &[text]);
    let backwards = terms.negative(index);
    let room = terms.make(Op::Add, &[length, backwards]);
    let end = terms.make(Op::Add, &[index, width]);
    let pieces = [[subject, zero, index], [text, zero, room], [subject, end, length]];
    let pieces = pieces.map(|piece| terms.make(Op::Substring, &piece));
    let choice = [is_index(terms, subject, index), terms.make(Op::Concat, &pieces), subject];
    terms.make(Op::Ite, &choice)
}

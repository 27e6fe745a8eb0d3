//! Writes the formula's strings, sums and literals for a reader, in the program's own names.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;

use base::{Interner, Span, Word};
use engine::{Comparison, IntVar, Linear, Lit};
use readers::subscripted;
use terms::{Op, TermId, Terms};
use theory::StrId;
use theory::conjunction::{Classes, Conjunction, Membership};
use theory::inference::Owner;
use theory::vocabulary::{Atom, Count, Lowered, Number, Vocabulary};

use super::numbers::{write_comparison, write_sum};
use super::print::{show, show_under};
use super::{Statement, Text, fill, quoted, show_letters};

/// The most lines of one list, and the most sides of one `and` or `or`.
pub(super) const MOST_LINES: usize = 40;
const MOST_SIDES: usize = 6;
/// How deep `and`s and `or`s are written out.
const GATE_DEPTH: u32 = 3;

#[derive(Clone)]
pub(crate) struct Names<'a> {
    pub(super) terms: &'a Terms,
    pub(super) vocabulary: &'a Vocabulary,
    /// With classes, equal strings share a name.
    pub(super) classes: Option<&'a Classes>,
    /// The counts that a path has numbers of its own for.
    pub(super) own_counts: &'a [(Count, IntVar)],
    /// The strings without a name, in the order in which a reader has met them.
    pub(super) anonymous: Rc<RefCell<Interner<StrId>>>,
}

impl<'a> Names<'a> {
    pub fn by_class(&self, classes: &'a Classes) -> Self {
        Self { classes: Some(classes), ..self.clone() }
    }

    pub fn with_counts<'b>(&'b self, own_counts: &'b [(Count, IntVar)]) -> Names<'b> {
        Names { own_counts, ..self.clone() }
    }

    pub(super) fn one_by_one(&self) -> Self {
        Self { classes: None, ..self.clone() }
    }

    /// The name that the program gives the string.
    pub(super) fn own_label(&self, string: StrId) -> Option<String> {
        let term = self.vocabulary.notes(Owner::String(string)).term?;
        Some(self.terms.as_variable(term)?.label.clone()).filter(|label| !label.is_empty())
    }

    /// The program's first name for the string or one equal to it, or else one such as `u₁`.
    pub(super) fn label(&self, string: StrId) -> String {
        let class = self.classes.map(|classes| &classes.all[classes.of(string)].members[..]);
        let members = class.unwrap_or(core::slice::from_ref(&string));
        let named = members.iter().filter_map(|&member| Some((member, self.own_label(member)?)));
        match named.min() {
            Some((_, label)) => label,
            None => subscripted("u", self.anonymous.borrow_mut().intern(members[0]) as usize + 1),
        }
    }

    /// The name of a string's copy with this number, such as `y′`. Number 0 is the string itself.
    pub fn copy(&self, string: StrId, number: usize) -> String {
        self.label(string) + &"′".repeat(number.min(MOST_SIDES))
    }

    /// Whether a term can be shown as it is: none of its arguments is a piece that the solver has made up.
    fn is_written(&self, term: TermId) -> bool {
        let mut variables = self.terms.args(term).iter().map(|&arg| self.terms.as_variable(arg));
        !variables.any(|it| it.is_some_and(|variable| variable.label.is_empty()))
    }

    /// A string argument of a term, by the name that its value has.
    fn argument(&self, term: TermId, at: usize) -> Text {
        let argument = self.terms.args(term)[at];
        match self.vocabulary.lowered(argument) {
            Some(&Lowered::String(string)) => self.one_by_one().value(string),
            _ => show(self.terms, argument),
        }
    }

    /// A string by its name if it has one, and otherwise by what it is made of.
    pub(super) fn value(&self, string: StrId) -> Text {
        let term = self.vocabulary.notes(Owner::String(string)).term;
        let term =
            term.filter(|&term| self.terms.as_variable(term).is_none() && self.is_written(term));
        match (self.vocabulary.constant(string), term) {
            (Some(word), None) => quoted(word),
            (Some(_), Some(term)) => show(self.terms, term),
            (None, Some(term)) if self.classes.is_none() => show(self.terms, term),
            (None, _) => Text::variable(self.label(string)),
        }
    }

    pub(super) fn count(&self, number: IntVar) -> Option<&Count> {
        match number.as_scratch() {
            Some(index) => self.own_counts.get(index).map(|(count, _)| count),
            None => match self.vocabulary.number(number) {
                Number::Count(count) => Some(count),
                Number::Integer | Number::Natural => None,
            },
        }
    }

    pub(super) fn number(&self, number: IntVar) -> Text {
        if let Some(Count { string, letters }) = self.count(number) {
            let subject = self.value(*string);
            return match letters.is_all() {
                true => fill("`len(`{}`)`", &[&subject]),
                false => {
                    fill("`count(`{}`, /`{}`/)`", &[&subject, &Text::code(show_letters(letters))])
                }
            };
        }
        match self.vocabulary.notes(Owner::Number(number)).term {
            Some(term) => show(self.terms, term),
            None => Text::code(subscripted("k", number.index())),
        }
    }

    pub(super) fn sum(&self, sum: &Linear) -> Text {
        write_sum(sum, &|number| self.number(number))
    }

    pub(super) fn comparison(&self, comparison: &Comparison) -> Text {
        write_comparison(comparison, &|number| self.number(number))
    }

    pub(super) fn literals(&self, lits: &[Lit]) -> Vec<Text> {
        lits.iter().take(MOST_LINES).map(|&lit| self.literal(lit)).collect()
    }

    pub(super) fn literal(&self, lit: Lit) -> Text {
        self.literal_within(lit, GATE_DEPTH)
    }

    fn literal_within(&self, lit: Lit, depth: u32) -> Text {
        let either = |yes: &str, no: &str| Text::code(if lit.is_positive() { yes } else { no });
        if lit.var() == Lit::TRUE.var() {
            return either("true", "false");
        }
        if let Some(comparison) = self.vocabulary.comparison(lit) {
            return self.comparison(&comparison);
        }
        match self.vocabulary.atom(lit) {
            &Atom::Member { subject, regex } => fill(
                "{}{}{}",
                &[&self.value(subject), &either(" in ", " not in "), &show(self.terms, regex)],
            ),
            &Atom::Equal(a, b) => {
                fill("{}{}{}", &[&self.value(a), &either(" == ", " != "), &self.value(b)])
            }
            Atom::Window { part, whole, offset, .. } => {
                let template = if lit.is_positive() {
                    "{} stands in {} at {}"
                } else {
                    "{} need not stand in {} at {}"
                };
                fill(template, &[&self.value(*part), &self.value(*whole), &self.sum(offset)])
            }
            Atom::Letter { subject, index, code } => fill(
                "`toCode(charAt(`{}`, `{}`))`{}{}",
                &[
                    &self.value(*subject),
                    &self.sum(index),
                    &either(" == ", " != "),
                    &self.sum(code),
                ],
            ),
            Atom::And(parts) if depth > 0 => {
                let side = |&part: &Lit| {
                    self.literal_within(if lit.is_positive() { part } else { !part }, depth - 1)
                };
                let mut sides: Vec<Text> = parts.iter().take(MOST_SIDES).map(side).collect();
                sides.extend((parts.len() > MOST_SIDES).then(|| Text::code("…")));
                let text =
                    Text::joined_code(&sides, if lit.is_positive() { " and " } else { " or " });
                if depth == GATE_DEPTH { text } else { fill("`(`{}`)`", &[&text]) }
            }
            _ => match self
                .vocabulary
                .atoms
                .get(lit.var().index())
                .and_then(|entry| entry.notes.term)
            {
                Some(term) if self.terms.op(term) == Op::Contains && !self.is_written(term) => {
                    let [whole, part] = [0, 1].map(|at| self.argument(term, at));
                    fill("{}`contains(`{}`, `{}`)`", &[&either("", "not "), &whole, &part])
                }
                Some(term) if lit.is_positive() => show(self.terms, term),
                Some(term) => show_under(self.terms, "not ", term),
                None => Text::code("…"),
            },
        }
    }

    /// The clause as an implication: if all but its last literal are false, that one is true.
    pub(super) fn clause(&self, clause: &[Lit]) -> Text {
        let possible: Vec<Lit> = clause.iter().copied().filter(|&lit| lit != Lit::FALSE).collect();
        let Some((&last, others)) = possible.split_last() else { return Text::code("false") };
        let conditions: Vec<Text> =
            others.iter().take(MOST_LINES).map(|&lit| self.literal(!lit)).collect();
        match conditions.is_empty() {
            true => self.literal(last),
            false => fill("if {}, then {}", &[&super::list(conditions), &self.literal(last)]),
        }
    }

    /// The sides that a conjunction takes of the program's `or`s.
    pub(super) fn choices(&self, conjunction: &Conjunction) -> Vec<Text> {
        let taken = conjunction.selection.choices.iter().rev().take(MOST_LINES);
        let one_by_one = self.one_by_one();
        taken.map(|&lit| one_by_one.literal(lit)).collect()
    }

    pub(super) fn source_of(&self, lit: Lit) -> Span {
        self.vocabulary.notes(Owner::Atom(lit)).span
    }

    /// The language of a membership, as the program has it.
    pub fn language(&self, membership: &Membership) -> Statement {
        let text = match membership.premise.is_positive() {
            true => show(self.terms, membership.regex),
            false => show_under(self.terms, "~", membership.regex),
        };
        Statement { text, source: Some(self.source_of(membership.premise)) }
    }

    /// The language of one word.
    pub fn only(word: &Word) -> Statement {
        Statement { text: quoted(word), source: None }
    }
}

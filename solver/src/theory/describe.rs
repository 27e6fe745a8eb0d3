//! Writes the formula's strings, sums and literals for a reader.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::candidate::Candidate;
use super::eliminate::Classes;
use super::formula::{Atom, Owner, Source, Str};
use super::lower::Lowering;
use super::select::Selection;
use crate::arith::{IntVar, Linear};
use crate::presburger::Lit;
use crate::trace::{Text, fill, quoted, show_letters};

/// The most lines of one step.
const MOST_LINES: usize = 40;

#[derive(Clone, Copy)]
pub(super) struct Names<'a, 'b> {
    pub lowering: &'a Lowering<'b>,
    /// With classes, equal strings share a name.
    pub classes: Option<&'a Classes>,
}

fn subscript(number: usize) -> String {
    let digit = |digit: char| char::from_u32(u32::from(digit) - u32::from('0') + u32::from('₀'));
    number.to_string().chars().filter_map(digit).collect()
}

impl Names<'_, '_> {
    /// The name that the program gives the string.
    pub fn own_label(self, string: Str) -> Option<String> {
        let term = self.lowering.formula.notes(Owner::String(string)).term?;
        Some(self.lowering.terms.as_variable(term)?.label.clone()).filter(|label| !label.is_empty())
    }

    pub fn label(self, string: Str) -> String {
        let class = self.classes.map(|classes| &classes.classes[classes.of(string)].members[..]);
        let members = class.unwrap_or(core::slice::from_ref(&string));
        let named =
            members.iter().filter_map(|&member| Some((member, self.own_label(member)?))).min();
        named.map_or_else(
            || format!("u{}", subscript(self.lowering.anonymous_number(members[0]))),
            |named| named.1,
        )
    }

    /// A string by its name if it has one, and otherwise by what it is made of.
    pub fn value(self, string: Str) -> Text {
        let (formula, terms) = (&self.lowering.formula, &self.lowering.terms);
        let term = formula
            .notes(Owner::String(string))
            .term
            .filter(|&term| terms.as_variable(term).is_none());
        match (formula.source(string), term) {
            (Source::Constant(word), None) => crate::trace::quoted(word),
            (Source::Constant(_), Some(term)) => terms.show(term),
            (_, Some(term)) if self.classes.is_none() => terms.show(term),
            _ => Text::variable(self.label(string)),
        }
    }

    fn number(self, number: IntVar) -> Text {
        let variable = &self.lowering.formula.numbers[number.index()];
        match (&variable.measures, variable.notes.term) {
            (Some((string, letters)), _) if letters.is_all() => {
                fill("`len(`{}`)`", &[&self.value(*string)])
            }
            (Some((string, letters)), _) => fill(
                "`count(`{}`, /{}/)`",
                &[&self.value(*string), &Text::code(show_letters(letters))],
            ),
            (None, Some(term)) => self.lowering.terms.show(term),
            (None, None) => Text::code(format!("k{}", subscript(number.index()))),
        }
    }

    pub fn sum(self, sum: &Linear) -> Text {
        let mut text = Text::default();
        let terms = sum.terms().iter().map(|(number, factor)| (Some(*number), factor));
        let offset =
            (!sum.offset().is_zero() || sum.terms().is_empty()).then(|| (None, sum.offset()));
        for (index, (number, factor)) in terms.chain(offset).enumerate() {
            let sign = [["", "-"], [" + ", " - "]][usize::from(index > 0)]
                [usize::from(factor.is_negative())];
            text.append(&Text::code(match number {
                Some(_) if factor.is_unit() => sign.into(),
                Some(_) => format!("{sign}{} * ", factor.abs()),
                None => format!("{sign}{}", factor.abs()),
            }));
            number.inspect(|&number| text.append(&self.number(number)));
        }
        text
    }

    /// `sum` against 0, with what it subtracts moved to the other side.
    pub fn comparison(self, sum: &Linear, relation: &str) -> Text {
        let positive =
            sum.terms().iter().filter(|term| term.1.is_positive()).cloned().collect::<Linear>();
        let is_flipped = positive.terms().is_empty();
        let (left, right) = match is_flipped {
            true => (
                Linear::constant(sum.offset().clone()) - sum,
                Linear::constant(sum.offset().clone()),
            ),
            false => (positive.clone(), positive - sum),
        };
        let relation = if is_flipped { relation.replace('<', ">") } else { relation.into() };
        fill("{}{}{}", &[&self.sum(&left), &Text::code(relation), &self.sum(&right)])
    }

    /// Each literal once, without those that are plainly true.
    pub fn literals(self, mut lits: Vec<Lit>) -> Vec<Text> {
        lits.sort_unstable();
        lits.dedup();
        lits.into_iter()
            .filter(|&lit| lit != Lit::TRUE)
            .take(MOST_LINES)
            .map(|lit| self.literal(lit))
            .collect()
    }

    /// The words of the program's variables.
    pub fn words(self, selection: &Selection, candidate: &Candidate) -> Vec<Text> {
        let line = |string: &Str| {
            let (label, word) = (self.own_label(*string)?, candidate.words.get(string)?);
            Some(fill("{}` = `{}", &[&Text::variable(label), &quoted(word)]))
        };
        selection.strings.iter().filter_map(line).take(MOST_LINES).collect()
    }

    pub fn literal(self, lit: Lit) -> Text {
        let (formula, terms) = (&self.lowering.formula, &self.lowering.terms);
        let either = |yes: &str, no: &str| Text::code(if lit.is_positive() { yes } else { no });
        match formula.atom(lit) {
            Atom::Compare { lit: stated, sum, is_equation } => {
                match (lit == *stated, is_equation) {
                    (true, false) => self.comparison(sum, " <= "),
                    (false, false) => self.comparison(&-sum, " < "),
                    (is_true, true) => self.comparison(sum, if is_true { " == " } else { " != " }),
                }
            }
            Atom::Member(subject, regex) => fill(
                "{}{}{}",
                &[&self.value(*subject), &either(" in ", " not in "), &terms.show(*regex)],
            ),
            Atom::Equal(a, b) => {
                fill("{}{}{}", &[&self.value(*a), &either(" == ", " != "), &self.value(*b)])
            }
            Atom::Window { part, whole, offset } => fill(
                "{} stands in {} at {}",
                &[&self.value(*part), &self.value(*whole), &self.sum(offset)],
            ),
            Atom::Letter { subject, index, code } => fill(
                "`toCode(charAt(`{}`, `{}`)) == `{}",
                &[&self.value(*subject), &self.sum(index), &self.sum(code)],
            ),
            _ => {
                let term = formula.atoms.get(lit.var().index()).and_then(|atom| atom.1.term);
                fill(
                    "{}{}",
                    &[&either("", "not "), &term.map_or(Text::code("…"), |term| terms.show(term))],
                )
            }
        }
    }
}

impl Lowering<'_> {
    /// Numbers the strings without a name from 1, in the order in which they are first shown.
    fn anonymous_number(&self, string: Str) -> usize {
        self.anonymous.borrow_mut().intern(string) as usize + 1
    }
}

//! Picks, from the engine's model, the literals that the formula needs in order to hold.
//!
//! The model gives every atom a value, but of `p or q` one true side is enough, and the meaning of
//! `substr(x, i, n)` matters only if a literal that is needed speaks of it. So a walk starts at the
//! problem's clauses, takes one true literal of each, and goes on to the axioms of what that names.
//!
//! To leave a literal out cannot make an answer wrong. A lemma names the literals that it rests on, and holds
//! whatever the others are. A candidate is evaluated against the whole problem.

use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Id, Stop};
use engine::{Linear, Lit, Relation};

use super::Proposal;
use crate::ids::StrId;
use crate::inference::{Detail, Owner};
use crate::vocabulary::{Atom, Lowered, Number, Source, Vocabulary};

/// True literals that imply the formula.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Selection {
    /// Those about strings, in order.
    pub atoms: Vec<Lit>,
    /// Those about numbers, in order.
    pub comparisons: Vec<Lit>,
    /// Of those that say `sum != 0`, the ones whose sum the model has below 0, in order.
    pub below_zero: Vec<Lit>,
    /// The strings that they speak of, in order.
    pub strings: Vec<StrId>,
    /// Whatever its axioms do not fully describe.
    pub open: Vec<Owner>,
    /// The sides that were taken of the problem's own `or`s.
    pub choices: Vec<Lit>,
    /// Whether other literals might have been picked, there or in an axiom.
    pub has_choices: bool,
    /// Whether a length or a count is spoken of.
    pub has_measures: bool,
    /// Whether one of those counts only some letters.
    pub has_counts: bool,
}

/// Whose Boolean structure the walk is in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Problem,
    Axiom,
}

struct Walk<'a> {
    vocabulary: &'a Vocabulary,
    proposal: Proposal<'a>,
    detail: Detail,
    seen_atoms: Vec<bool>,
    seen_strings: Vec<bool>,
    seen_numbers: Vec<bool>,
    pending: Vec<(Owner, Within)>,
    within: Within,
    selection: Selection,
}

impl Selection {
    pub fn new(
        vocabulary: &Vocabulary,
        proposal: Proposal<'_>,
        detail: Detail,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let Vocabulary { atoms, strings, numbers, .. } = vocabulary;
        budget.spend((atoms.len() + strings.len() + numbers.len()) / 16)?;
        let mut walk = Walk {
            vocabulary,
            proposal,
            detail,
            seen_atoms: vec![false; atoms.len()],
            seen_strings: vec![false; strings.len()],
            seen_numbers: vec![false; numbers.len()],
            pending: vec![(Owner::Formula, Within::Problem)],
            within: Within::Problem,
            selection: Selection::default(),
        };
        while let Some((owner, within)) = walk.pending.pop() {
            budget.spend(1 + vocabulary.notes(owner).axioms.len())?;
            walk.within = within;
            walk.visit(owner);
        }
        let mut selection = walk.selection;
        selection.atoms.sort_unstable();
        selection.comparisons.sort_unstable();
        selection.below_zero.sort_unstable();
        selection.strings.sort_unstable();
        Ok(selection)
    }
}

impl Walk<'_> {
    fn reach(&mut self, owner: Owner) {
        let seen = match owner {
            Owner::Formula | Owner::Atom(Lit::TRUE) => None,
            Owner::Atom(lit) => self.seen_atoms.get_mut(lit.var().index()),
            Owner::String(string) => self.seen_strings.get_mut(string.index()),
            Owner::Number(number) => self.seen_numbers.get_mut(number.index()),
        };
        if seen.is_some_and(|seen| !core::mem::replace(seen, true)) {
            self.pending.push((owner, self.within));
        }
    }

    /// Reaches a literal or its negation, whichever is true.
    fn reach_truth(&mut self, lit: Lit) {
        self.reach(Owner::Atom(if self.proposal.holds(lit) { lit } else { !lit }));
    }

    fn reach_strings(&mut self, strings: &[StrId]) {
        strings.iter().for_each(|&string| self.reach(Owner::String(string)));
    }

    fn reach_numbers(&mut self, sum: &Linear) {
        sum.terms().iter().for_each(|&(number, _)| self.reach(Owner::Number(number)));
    }

    /// Reaches one true literal of a disjunction, unless one has been reached already.
    fn reach_any(&mut self, sides: impl ExactSizeIterator<Item = Lit>) {
        let among = sides.len();
        let mut first = None;
        for lit in sides.filter(|&lit| self.proposal.holds(lit)) {
            if lit == Lit::TRUE || self.seen_atoms.get(lit.var().index()) == Some(&true) {
                return;
            }
            first = first.or(Some(lit));
        }
        let Some(taken) = first else { return };
        self.selection.has_choices |= among > 1;
        if among > 1 && self.within == Within::Problem {
            self.selection.choices.push(taken);
        }
        self.reach(Owner::Atom(taken));
    }

    fn visit(&mut self, owner: Owner) {
        match owner {
            Owner::Formula => {}
            Owner::Atom(lit) => self.visit_atom(lit),
            Owner::String(string) => self.visit_string(string),
            Owner::Number(number) => {
                if let Number::Count(count) = self.vocabulary.number(number) {
                    self.selection.has_measures = true;
                    self.selection.has_counts |= !count.letters.is_all();
                    self.reach(Owner::String(count.string));
                }
            }
        }
        if owner != Owner::Formula {
            self.within = Within::Axiom;
        }
        let notes = self.vocabulary.notes(owner);
        if let Some(operands) = &notes.operands {
            self.selection.open.push(owner);
            operands.iter().for_each(|operand| self.reach_operand(operand));
        }
        for axiom in &notes.axioms {
            if axiom.detail == Detail::Plain || self.detail == Detail::SpeltOut {
                self.reach_any(axiom.clause.iter().copied());
            }
        }
    }

    fn reach_operand(&mut self, operand: &Lowered) {
        match *operand {
            Lowered::Bool(lit) => self.reach_truth(lit),
            Lowered::Int(ref sum) => self.reach_numbers(sum),
            Lowered::String(string) if self.vocabulary.constant(string).is_none() => {
                self.reach(Owner::String(string));
            }
            Lowered::String(_) | Lowered::Regex => {}
        }
    }

    fn visit_string(&mut self, string: StrId) {
        self.selection.strings.push(string);
        match self.vocabulary.source(string) {
            Source::Function(_, arguments) => self.reach_strings(arguments),
            Source::Concat(parts) => self.reach_strings(&self.vocabulary.arguments_among(parts)),
            Source::Free | Source::Constant(_) => {}
        }
    }

    fn visit_atom(&mut self, lit: Lit) {
        match self.vocabulary.atom(lit) {
            Atom::Free => return,
            Atom::And(parts) if lit.is_positive() => {
                return parts.iter().for_each(|&part| self.reach(Owner::Atom(part)));
            }
            Atom::And(parts) => return self.reach_any(parts.iter().map(|&part| !part)),
            &Atom::Ite([condition, then, otherwise]) => {
                self.selection.has_choices = true;
                self.reach_truth(condition);
                let branch = if self.proposal.holds(condition) { then } else { otherwise };
                return self.reach_truth(branch);
            }
            Atom::Compare { lit: stated, comparison } => {
                self.selection.comparisons.push(lit);
                let is_disequality = comparison.relation == Relation::Equal && lit != *stated;
                if is_disequality && self.proposal.value(&comparison.sum).is_negative() {
                    self.selection.below_zero.push(lit);
                }
                return self.reach_numbers(&comparison.sum);
            }
            Atom::Member { subject, .. } => self.reach_strings(&[*subject]),
            Atom::Equal(left, right) => self.reach_strings(&[*left, *right]),
            Atom::Window { part, whole, offset, .. } => {
                self.selection.has_measures = true;
                self.reach_strings(&[*part, *whole]);
                self.reach_numbers(offset);
            }
            Atom::Letter { subject, index, code } => {
                self.selection.has_measures = true;
                self.reach_strings(&[*subject]);
                self.reach_numbers(index);
                self.reach_numbers(code);
            }
            Atom::Call { arguments, result, .. } => {
                self.reach_strings(arguments);
                self.reach_strings(&[*result]);
            }
        }
        self.selection.atoms.push(lit);
    }
}

//! Picks, from the engine's model, the literals that the formula needs in order to hold.

use alloc::vec;
use alloc::vec::Vec;

use super::formula::{Atom, Audience, Owner, Source, Str};
use super::lower::{Lowered, Lowering};
use crate::arith::Linear;
use crate::budget::Stop;
use crate::presburger::Lit;

/// A conjunction that implies the formula.
#[derive(Default)]
pub(super) struct Selection {
    /// True literals about strings, in order.
    pub atoms: Vec<Lit>,
    /// True literals about numbers.
    pub comparisons: Vec<Lit>,
    /// The strings that they speak of, in order.
    pub strings: Vec<Str>,
    /// Whatever is not fully described by its axioms.
    pub open: Vec<Owner>,
    /// Whether a length or a count is spoken of.
    pub has_measures: bool,
    /// Whether one of those counts only some letters.
    pub has_counts: bool,
    /// Whether other literals might have been picked.
    pub has_choices: bool,
}

struct Walk<'a, 'b> {
    lowering: &'a Lowering<'b>,
    audience: Audience,
    seen: [Vec<bool>; 3],
    pending: Vec<Owner>,
    selection: Selection,
}

impl Lowering<'_> {
    pub(super) fn select(&self, audience: Audience) -> Result<Selection, Stop> {
        let formula = &self.formula;
        let sizes = [formula.atoms.len(), formula.strings.len(), formula.numbers.len()];
        self.budget.spend(sizes.iter().sum::<usize>() / 16)?;
        let (seen, pending) = (sizes.map(|size| vec![false; size]), vec![Owner::Formula]);
        let mut walk =
            Walk { lowering: self, audience, seen, pending, selection: Selection::default() };
        while let Some(owner) = walk.pending.pop() {
            self.budget.spend(1 + formula.notes(owner).axioms.len())?;
            walk.visit(owner);
        }
        let mut selection = walk.selection;
        selection.atoms.sort_unstable();
        selection.comparisons.sort_unstable();
        selection.strings.sort_unstable();
        Ok(selection)
    }
}

impl Walk<'_, '_> {
    fn reach(&mut self, owner: Owner) {
        let seen = match owner {
            Owner::Formula => None,
            Owner::Atom(lit) => {
                self.seen[0].get_mut(lit.var().index()).filter(|_| lit != Lit::TRUE)
            }
            Owner::String(string) => self.seen[1].get_mut(string as usize),
            Owner::Number(number) => self.seen[2].get_mut(number.index()),
        };
        if seen.is_some_and(|seen| !core::mem::replace(seen, true)) {
            self.pending.push(owner);
        }
    }

    /// Reaches a literal or its negation, whichever is true.
    fn reach_truth(&mut self, lit: Lit) {
        self.reach(Owner::Atom(if self.lowering.formula.engine.holds(lit) { lit } else { !lit }));
    }

    fn reach_strings(&mut self, strings: &[Str]) {
        strings.iter().for_each(|&string| self.reach(Owner::String(string)));
    }

    fn reach_numbers(&mut self, sum: &Linear) {
        sum.terms().iter().for_each(|term| self.reach(Owner::Number(term.0)));
    }

    /// Reaches one true literal: one that is needed anyway, if there is such a one.
    fn reach_any(&mut self, lits: impl Iterator<Item = Lit>) {
        let (engine, mut first, mut count) = (&self.lowering.formula.engine, None, 0);
        for lit in lits.inspect(|_| count += 1).filter(|&lit| engine.holds(lit)) {
            if lit == Lit::TRUE || self.seen[0].get(lit.var().index()) == Some(&true) {
                return;
            }
            first = first.or(Some(lit));
        }
        self.selection.has_choices |= count > 1;
        first.into_iter().for_each(|lit| self.reach(Owner::Atom(lit)));
    }

    fn visit(&mut self, owner: Owner) {
        let (lowering, formula) = (self.lowering, &self.lowering.formula);
        let notes = formula.notes(owner);
        match owner {
            Owner::Formula => {}
            Owner::Atom(lit) => self.visit_atom(lit),
            Owner::String(string) => {
                self.selection.strings.push(string);
                match formula.source(string) {
                    Source::Function(_, arguments) => self.reach_strings(arguments),
                    Source::Concat(parts) => self.reach_strings(&formula.joined(parts)),
                    _ => {}
                }
            }
            Owner::Number(number) => {
                if let Some((string, ref letters)) = formula.numbers[number.index()].measures {
                    self.selection.has_counts |= !letters.is_all();
                    self.selection.has_measures = true;
                    self.reach(Owner::String(string));
                }
            }
        }
        if let Some(term) = notes.term.filter(|_| notes.is_open) {
            self.selection.open.push(owner);
            for operand in lowering.leaves(lowering.terms.args(term)) {
                match lowering.lowered(operand) {
                    Some(Lowered::Bool(lit)) => self.reach_truth(*lit),
                    Some(Lowered::Int(sum)) => self.reach_numbers(sum),
                    Some(Lowered::String(string)) if formula.constant(*string).is_none() => {
                        self.reach(Owner::String(*string))
                    }
                    _ => {}
                }
            }
        }
        for (audience, clause) in &notes.axioms {
            if *audience == Audience::All || self.audience == Audience::Positions {
                self.reach_any(clause.iter().copied());
            }
        }
    }

    fn visit_atom(&mut self, lit: Lit) {
        let formula = &self.lowering.formula;
        match formula.atom(lit) {
            Atom::Free => return,
            Atom::And(parts) if lit.is_positive() => {
                return parts.iter().for_each(|&part| self.reach(Owner::Atom(part)));
            }
            Atom::And(parts) => return self.reach_any(parts.iter().map(|&part| !part)),
            &Atom::Ite([condition, then, otherwise]) => {
                self.selection.has_choices = true;
                self.reach_truth(condition);
                return self.reach_truth(if formula.engine.holds(condition) {
                    then
                } else {
                    otherwise
                });
            }
            Atom::Compare { sum, .. } => {
                self.selection.comparisons.push(lit);
                return self.reach_numbers(sum);
            }
            Atom::Member(subject, _) => self.reach_strings(&[*subject]),
            Atom::Equal(a, b) => self.reach_strings(&[*a, *b]),
            Atom::Window { part, whole, offset } => {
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

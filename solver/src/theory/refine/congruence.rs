//! Ackermann's lemmas: an uninterpreted function gives equal results on equal arguments.

use alloc::collections::BTreeMap;

use super::Refiner;
use crate::budget::Stop;
use crate::term::Op;
use crate::theory::formula::{Audience, Clause};
use crate::theory::select::Selection;

impl Refiner<'_, '_> {
    /// Adds the lemma for each two applications that the candidate gives equal arguments and
    /// different results.
    pub(super) fn make_functional(&mut self, selection: &Selection) -> Result<bool, Stop> {
        let (mut firsts, mut has_learnt) = (BTreeMap::new(), false);
        for &owner in &selection.open {
            let Some(term) = self.lowering.formula.notes(owner).term else { continue };
            let Some(key) = self.candidate.application(self.lowering, term)? else { continue };
            let result = self.candidate.value(self.lowering, term);
            let (first, expected) = firsts.entry(key).or_insert((term, result.clone()));
            if *expected == result || !self.lessons.instances.insert((*first, term)) {
                continue;
            }
            let mut clause = Clause::new();
            for at in 0..self.lowering.terms.args(term).len() {
                let pair = [*first, term].map(|term| self.lowering.terms.args(term)[at]);
                clause.push(!self.lowering.holds(Op::Equal, &pair)?);
            }
            clause.push(self.lowering.holds(Op::Equal, &[*first, term])?);
            self.lowering.formula.axiom(owner, Audience::All, &clause);
            has_learnt = true;
        }
        Ok(has_learnt)
    }
}

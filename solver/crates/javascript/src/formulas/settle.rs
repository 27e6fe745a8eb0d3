//! Removes the choices that a path's own conditions settle: after `c`, the term `c ? a : b` is `a`.

use alloc::vec::Vec;

use base::{Map, Stop};
use terms::{Op, TermId};

use super::Formulas;
use crate::explore::Condition;

impl Formulas {
    /// Rewrites each condition by those before it.
    pub fn settle_choices(&mut self, conditions: &mut [Condition]) -> Result<(), Stop> {
        let (mut truths, mut images) =
            (Map::<TermId, bool>::default(), Map::<TermId, TermId>::default());
        for Condition { formula, .. } in conditions {
            for term in self.terms.below(&[*formula], |term| images.contains_key(&term)) {
                self.spend(1)?;
                let old = self.terms.args(term);
                let new: Vec<TermId> = old.iter().map(|arg| images[arg]).collect();
                let image = match (self.terms.op(term), old.first().and_then(|it| truths.get(it))) {
                    (Op::Ite, Some(&truth)) => new[if truth { 1 } else { 2 }],
                    _ if new == old => term,
                    (op, _) => {
                        let image = self.terms.make(op, &new);
                        if let Some(origin) = self.origins.get(&term).cloned() {
                            self.origins.entry(image).or_insert(origin);
                        }
                        image
                    }
                };
                images.insert(term, image);
            }
            truths.extend([(*formula, true), (self.not(*formula), false)]);
            *formula = images[formula];
        }
        Ok(())
    }
}

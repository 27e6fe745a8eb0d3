//! Splits a body on each atom that is no test of a string.

use alloc::vec;
use alloc::vec::Vec;

use base::{Map, Stop};
use terms::{Op, Sort, TermId};

use super::{Claim, Found};
use crate::builder::Derived;

/// A claim that has more cases than these is refused.
const MOST_CASES: usize = 256;

/// What a comparison says of the variable.
#[derive(Clone, Copy)]
pub(super) enum Bound {
    From(TermId),
    UpTo(TermId),
}

#[derive(Clone)]
pub(super) struct Case {
    /// The formulas without the variable that hold in it.
    pub conditions: Vec<TermId>,
    pub bounds: Vec<Bound>,
    /// What the body comes to there. It has no connective but `not`, `and` and `or`.
    pub rest: TermId,
}

impl Claim<'_> {
    fn is_connective(&self, term: TermId) -> bool {
        let terms = &self.builder.script.terms;
        let is_on_truths = terms.args(term).last().is_some_and(|&it| terms.sort(it) == Sort::Bool);
        is_on_truths
            && self.dependent.contains(&term)
            && matches!(terms.op(term), Op::Not | Op::And | Op::Or | Op::Ite | Op::Equal)
    }

    /// The connectives that have the variable under them, and their operands, each after its own.
    pub(super) fn skeleton(&self, formula: TermId) -> Result<Vec<TermId>, Stop> {
        let terms = &self.builder.script.terms;
        let mut found =
            terms.below_within(&[formula], |it| !self.is_connective(it), self.budget)?;
        let operands: Vec<TermId> = found.iter().flat_map(|&it| terms.args(it)).copied().collect();
        found.extend(operands.into_iter().chain([formula]));
        found.sort_unstable();
        found.dedup();
        self.budget.spend(found.len()).map(|()| found)
    }

    pub(super) fn atoms(&self, formula: TermId) -> Result<Vec<TermId>, Stop> {
        Ok(self.skeleton(formula)?.into_iter().filter(|&it| !self.is_connective(it)).collect())
    }

    /// Rebuilds a formula from its atoms up. `rebuild` is given a connective with the images of its operands, or
    /// an atom with none.
    pub(super) fn fold(
        &mut self,
        formula: TermId,
        rebuild: &mut impl FnMut(&mut Self, TermId, Option<&[TermId]>) -> Found,
    ) -> Found {
        let mut images = Map::<TermId, TermId>::default();
        for term in self.skeleton(formula)? {
            let args = self.builder.script.terms.args(term).iter().map(|it| images[it]);
            let operands: Option<Vec<TermId>> = self.is_connective(term).then(|| args.collect());
            let Some(image) = rebuild(self, term, operands.as_deref())? else { return Ok(None) };
            images.insert(term, image);
        }
        Ok(Some(images[&formula]))
    }

    /// `not`, `and`, `or` or a comparison, with its constant operands worked in.
    fn make(&mut self, op: Op, args: &[TermId]) -> TermId {
        let terms = &mut self.builder.script.terms;
        let open: Vec<TermId> =
            args.iter().copied().filter(|&it| terms.as_bool(it).is_none()).collect();
        let has = |truth| args.iter().any(|&it| terms.as_bool(it) == Some(truth));
        let made = match op {
            Op::Not if open.is_empty() => terms.bool(has(false)),
            Op::And | Op::Or if has(op == Op::Or) || open.is_empty() => {
                terms.bool(has(op == Op::Or) == (op == Op::Or))
            }
            Op::And | Op::Or => terms.join(op, &open),
            _ => terms.make(op, args),
        };
        let depends = terms.args(made).iter().any(|it| self.dependent.contains(it));
        self.dependent.extend(depends.then_some(made));
        made
    }

    fn choice(&mut self, condition: TermId, then: TermId, otherwise: TermId) -> TermId {
        let opposite = self.make(Op::Not, &[condition]);
        let ways =
            [self.make(Op::And, &[condition, then]), self.make(Op::And, &[opposite, otherwise])];
        self.make(Op::Or, &ways)
    }

    /// The formula with only `not`, `and` and `or` over its atoms, and with two bounds for an equation of numbers.
    pub(super) fn plain(&mut self, formula: TermId) -> Found {
        self.fold(formula, &mut |claim, term, operands| {
            let terms = &claim.builder.script.terms;
            Ok(Some(match (terms.op(term), operands, terms.args(term)) {
                (Op::Ite, Some(&[condition, a, b]), _) => claim.choice(condition, a, b),
                (Op::Equal, Some(&[a, b]), _) => {
                    let opposite = claim.make(Op::Not, &[b]);
                    claim.choice(a, b, opposite)
                }
                (op, Some(operands), _) => claim.make(op, operands),
                (Op::Equal, None, &[a, b])
                    if terms.sort(a) == Sort::Int && claim.dependent.contains(&term) =>
                {
                    let bounds = [claim.make(Op::AtMost, &[a, b]), claim.make(Op::AtMost, &[b, a])];
                    claim.make(Op::And, &bounds)
                }
                _ => term,
            }))
        })
    }

    /// The cases in which a plain formula may hold. `bounds` has what some atoms say if false, and if true.
    pub(super) fn cases(
        &mut self,
        formula: TermId,
        bounds: &Map<TermId, [Bound; 2]>,
    ) -> Found<Vec<Case>> {
        let (mut done, mut room) = (Vec::new(), MOST_CASES);
        let mut pending = vec![Case { conditions: Vec::new(), bounds: Vec::new(), rest: formula }];
        while let Some(case) = pending.pop() {
            let is_split = |it: &TermId| bounds.contains_key(it) || !self.dependent.contains(it);
            let atom = match self.builder.script.terms.as_bool(case.rest) {
                Some(false) => continue,
                Some(true) => None,
                None => self.atoms(case.rest)?.into_iter().find(is_split),
            };
            let Some(atom) = atom else {
                done.push(case);
                continue;
            };
            let Some(left) = room.checked_sub(1) else { return Ok(None) };
            room = left;
            for truth in [false, true] {
                let (mut case, value) = (case.clone(), self.terms().bool(truth));
                let rest =
                    self.fold(case.rest, &mut |claim, term, operands| {
                        let op = claim.terms().op(term);
                        Ok(Some(operands.map_or(if term == atom { value } else { term }, |it| {
                            claim.make(op, it)
                        })))
                    })?;
                match bounds.get(&atom) {
                    Some(bound) => case.bounds.push(bound[usize::from(truth)]),
                    None => case.conditions.push(if truth { atom } else { self.terms().not(atom) }),
                }
                pending.extend(rest.map(|rest| Case { rest, ..case }));
            }
        }
        Ok(Some(done))
    }
}

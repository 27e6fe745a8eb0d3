//! Lemmas that a function gives equal results on equal arguments.

use alloc::collections::BTreeMap;

use base::Stop;
use terms::Op;

use super::{Refiner, Topic};
use crate::conjunction::Pair;
use crate::inference::{Clause, Owner, Rule};
use crate::solver::judge::application;
use crate::vocabulary::Source;

impl Refiner<'_, '_> {
    /// Ackermann's lemma, for each two applications of an uninterpreted function that the candidate
    /// gives equal arguments and different results.
    pub(super) fn make_functional(&mut self) -> Result<bool, Stop> {
        let mut firsts = BTreeMap::new();
        let mut has_learnt = false;
        for &owner in &self.conjunction.selection.open {
            let Some(applied) = application(self.lowering, self.candidate, owner)? else {
                continue;
            };
            let term = applied.term;
            let (first, expected) =
                firsts.entry(applied.key).or_insert((term, applied.result.clone()));
            if *expected == applied.result || !self.learnt.is_new(owner, Topic::Equals(*first)) {
                continue;
            }
            let mut clause = Clause::new();
            for at in 0..self.lowering.terms.args(term).len() {
                let pair = [*first, term].map(|term| self.lowering.terms.args(term)[at]);
                clause.push(!self.lowering.holds(Op::Equal, &pair)?);
            }
            clause.push(self.lowering.holds(Op::Equal, &[*first, term])?);
            self.lowering.formula.axiom(owner, Rule::Congruence, &clause);
            has_learnt = true;
        }
        Ok(has_learnt)
    }

    /// If two results of one function must differ, so must some of their arguments.
    ///
    /// So `f(x) != f(y)` gives `x != y`. That would be false of a function with several results, but a call of
    /// one of those is an atom, and never the source of a string.
    pub(super) fn set_arguments_apart(&mut self, disequality: Pair) -> Result<bool, Stop> {
        let owner = Owner::Atom(disequality.premise);
        let sources = [disequality.left, disequality.right]
            .map(|it| self.lowering.formula.source(it).clone());
        let pairs = match &sources {
            [Source::Function(f, xs), Source::Function(g, ys)] if f.id == g.id => xs.iter().zip(ys),
            [Source::Concat(xs), Source::Concat(ys)] if xs.len() == ys.len() => xs.iter().zip(ys),
            _ => return Ok(false),
        };
        let differ_already = pairs.clone().any(|(&x, &y)| self.word(x) != self.word(y));
        if differ_already || !self.learnt.is_new(owner, Topic::Congruence) {
            return Ok(false);
        }
        let mut clause = Clause::from_slice(&[!disequality.premise]);
        for (&x, &y) in pairs {
            clause.push(!self.lowering.equal(x, y)?);
        }
        self.lowering.formula.axiom(owner, Rule::Congruence, &clause);
        Ok(true)
    }
}

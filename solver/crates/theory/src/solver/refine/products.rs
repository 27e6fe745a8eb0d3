//! Products of unknowns, by incremental linearisation (Cimatti et al., TOCL 2018).
//!
//! A candidate has m = 3 and n = 4, and is wrong about `m * n`. We fix the smaller factor, which makes the
//! product linear, and have the engine try that next. In case it fails, we also tell it the sign of
//! (m - 3)(n - 4) = `m * n` - 4m - 3n + 12 in each of the four quarters around the point. Such *tangent
//! planes* bound the product far from the point too, so they can refute.

use base::Stop;
use engine::{Comparison, Int, IntVar, Linear};
use terms::TermId;

use super::{Refiner, Topic};
use crate::inference::{Owner, Rule};

impl Refiner<'_, '_> {
    pub(super) fn linearise(&mut self, product: IntVar, term: TermId) -> Result<bool, Stop> {
        let factors = [0, 1].map(|at| self.lowering.terms.args(term)[at]);
        let (m, n) = (self.lowering.sum(factors[0])?, self.lowering.sum(factors[1])?);
        let formula = &mut self.lowering.formula;
        let [a, b] = [&m, &n].map(|factor| self.candidate.number(factor, formula.proposal()));
        let (smaller, sum, value) = if b.abs() < a.abs() { (1, &n, &b) } else { (0, &m, &a) };
        let is_fixed = formula.is(sum, value);
        let owner = Owner::Number(product);
        if !self.learnt.is_new(owner, Topic::Fixed(is_fixed)) {
            return Ok(false);
        }

        let excess = Linear::from(product) - m.scale(&b) - n.scale(&a) + Linear::constant(&a * &b);
        for [first, second] in [[1, 1], [-1, -1], [1, -1], [-1, 1]] {
            let has_sign =
                |sum: Linear, sign: i32| Comparison::at_least(&sum.scale(&Int::from(sign)), 0);
            let clause = [
                !has_sign(&m - Linear::constant(&a), first),
                !has_sign(&n - Linear::constant(&b), second),
                has_sign(excess.clone(), first * second),
            ];
            let clause = clause.map(|comparison| formula.literal(comparison));
            formula.infer(Rule::Tangent, &clause);
        }
        let is_multiple = formula.same(&product.into(), &[&n, &m][smaller].scale(value));
        self.guess(owner, Rule::Instance, &[is_fixed], is_multiple);
        self.learnt.wishes.push(is_fixed);
        Ok(true)
    }
}

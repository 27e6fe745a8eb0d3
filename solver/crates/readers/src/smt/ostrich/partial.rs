//! `str.extract` has no value where its regex does not match.
//!
//! In OSTRICH a comparison with such a term is neither true nor false, and an assertion must come out
//! true all the same. That is Kleene's logic: `(or p q)` is true if one side is, whatever the other.
//! The solver knows only total functions, so an assertion φ becomes "φ has a value, and φ".

use alloc::vec;
use alloc::vec::Vec;

use base::{Map, Stop};
use terms::{Op, TermId, Terms};

use crate::builder::Derived;
use crate::smt::Parser;

impl Parser<'_> {
    pub(in crate::smt) fn with_a_value(&mut self, formula: TermId) -> Result<TermId, Stop> {
        let (builder, domains) = (&mut self.reader.builder, &self.reader.markers.domains);
        if domains.is_empty() {
            return Ok(formula);
        }
        // When each term has a value. One that always has is left out.
        let mut conditions = Map::<TermId, TermId>::default();
        for term in builder.script.terms.below(&[formula], |_| false) {
            builder.charge(self.budget)?;
            let terms = &mut builder.script.terms;
            let (op, args) = (terms.op(term), terms.args(term).to_vec());
            let mut needs: Vec<TermId> =
                args.iter().filter_map(|arg| conditions.get(arg)).copied().collect();
            needs.extend(domains.get(&op).map(|&domain| terms.make(Op::In, &[args[0], domain])));
            if needs.is_empty() {
                continue;
            }
            let always = terms.bool(true);
            let of = |arg: &TermId| conditions.get(arg).copied().unwrap_or(always);
            let own: Vec<TermId> = args.iter().map(of).collect();
            let condition = has_value(terms, op, &args, &own, &needs);
            conditions.insert(term, condition);
        }
        let both = |&condition| builder.script.terms.make(Op::And, &[condition, formula]);
        Ok(conditions.get(&formula).map_or(formula, both))
    }
}

/// When `op(args)` has a value. `own` says when each argument has, and `needs` when all of them have.
fn has_value(
    terms: &mut Terms,
    op: Op,
    args: &[TermId],
    own: &[TermId],
    needs: &[TermId],
) -> TermId {
    match op {
        Op::Ite => {
            let branch = terms.make(Op::Ite, &[args[0], own[1], own[2]]);
            terms.make(Op::And, &[own[0], branch])
        }
        Op::And | Op::Or => {
            let mut ways = vec![terms.make(Op::And, needs)];
            for (&arg, &condition) in args.iter().zip(own) {
                let decides = if op == Op::Or { arg } else { terms.not(arg) };
                ways.push(terms.make(Op::And, &[condition, decides]));
            }
            terms.make(Op::Or, &ways)
        }
        _ => terms.make(Op::And, needs),
    }
}

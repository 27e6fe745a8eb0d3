//! The replacement of a regex, spelt out as far as pieces can say what it does.
//!
//! If the subject has no match, it is the result. Otherwise it is `head + match + rest`, with no match
//! within the head, and the result is `head + replacement + rest`, with the rest replaced in its turn if all
//! matches are. That leaves out that no match starts in the head and ends after it, so the term stays open.

use automata::{LengthBounds, LetterSet};
use base::Stop;
use engine::{Comparison, Linear};
use terms::functions::{Matching, Scope};
use terms::{Op, TermId};

use super::Lowering;
use crate::ids::StrId;
use crate::inference::{Detail, Naming, Owner, Rule};

impl Lowering<'_> {
    /// The pattern has no variables.
    pub fn spell_out_match(&mut self, term: TermId, result: StrId) -> Result<(), Stop> {
        let (op, args) = (self.terms.op(term), self.terms.args(term));
        let (Op::ReplaceRegex(scope, matching), &[subject, pattern, replacement]) = (op, args)
        else {
            unreachable!("the term is the replacement of a regex")
        };
        let terms = &mut *self.terms;
        let (any, some) = (terms.everything(), terms.run_of(LetterSet::all(), 1, None));
        let not_empty = terms.make(Op::Intersection, &[pattern, some]);
        let matched = if scope == Scope::All { not_empty } else { pattern };
        let [holding_match, holding_letters] =
            [matched, not_empty].map(|regex| terms.make(Op::Sequence, &[any, regex, any]));
        let past_match = terms.make(Op::Sequence, &[matched, some]);
        let rest = terms.fresh_string();
        let tail =
            if scope == Scope::All { terms.make(op, &[rest, pattern, replacement]) } else { rest };

        let (whole, head, found) =
            (self.string(subject)?, self.fresh_string(), self.fresh_string());
        let before = [head, found, self.string(rest)?];
        let after = [head, self.string(replacement)?, self.string(tail)?];
        let (before, after) = (self.concat(&before)?, self.concat(&after)?);
        let mut facts = alloc::vec![
            self.equal(whole, before)?,
            self.equal(result, after)?,
            self.member(found, matched)?,
            !self.member(head, holding_letters)?,
        ];
        if matching == Matching::Shortest {
            facts.push(!self.member(found, past_match)?);
        }
        let (has_match, is_copy) = (self.member(whole, holding_match)?, self.equal(result, whole)?);
        let (detail, owner) = (Detail::SpeltOut, Owner::String(result));
        self.formula.axiom_at(detail, owner, Rule::FirstMatch, &[has_match, is_copy]);
        for fact in facts {
            self.formula.axiom_at(detail, owner, Naming::FirstMatch, &[!has_match, fact]);
        }
        self.bound_growth(tail)
    }

    /// Bounds the length of a result of `replaceAll` by that of its subject.
    ///
    /// Each match changes the length by that of the replacement, less its own. If no match is longer than the
    /// replacement, none of those changes is negative, and the result is no shorter than the subject. Likewise
    /// the other way round. So `replaceAll(x, /a|bb/, "cc")` is never shorter than x, however many matches it has.
    pub(super) fn bound_growth(&mut self, term: TermId) -> Result<(), Stop> {
        let (op, args) = (self.terms.op(term), self.terms.args(term));
        let (lengths, subject, replacement) = match (op, args) {
            (Op::Replace(Scope::All), &[subject, pattern, replacement]) => {
                let width = self.length(pattern)?;
                ([Some(width.clone()), Some(width)], subject, replacement)
            }
            (Op::ReplaceRegex(Scope::All, _), &[subject, pattern, replacement]) => {
                let regex = self.catalogue.regex(self.terms, pattern)?;
                let LengthBounds { min, max } = self.catalogue.regexes.borrow().lengths(regex);
                let longest = (max != LengthBounds::UNBOUNDED).then(|| Linear::constant(max));
                ([Some(Linear::constant(min.max(1))), longest], subject, replacement)
            }
            _ => return Ok(()),
        };
        let (written, growth) =
            (self.length(replacement)?, self.length(term)? - self.length(subject)?);
        for (length, sign) in lengths.into_iter().zip([-1, 1]) {
            let Some(length) = length else { continue };
            let sums = [&written - length, growth.clone()];
            let [each, all] = sums.map(|sum| Comparison::at_least(&sum.scale(&sign.into()), 0));
            let clause = [!self.formula.literal(each), self.formula.literal(all)];
            self.formula.infer(Rule::Length, &clause);
        }
        Ok(())
    }
}

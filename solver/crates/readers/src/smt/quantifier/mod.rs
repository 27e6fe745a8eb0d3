//! Says a quantified formula without its quantifier, where what it claims is regular.
//!
//! "No letter of s from i on is a dot" is `(forall ((k Int)) (=> (<= i k) (distinct (str.at s k) ".")))`, and
//! also says that the rest of s is not in `.*\..*`. A `forall` is read as `not exists not`, so all that follows is
//! about `exists`.
//!
//! The body is a Boolean combination of atoms. We take each case of the atoms that lack the variable or only bound
//! it ([`cases`]). What is left in a case must be tests against constants ([`regex`]): of the variable itself if it
//! is a word, and of the letters at it if it is a position ([`positions`]). The result is equivalent to the formula,
//! so it may stand anywhere.

mod cases;
mod positions;
mod regex;

use alloc::vec::Vec;

use base::{Budget, Map, Set, Stop};
use dashu_int::IBig;
use terms::{Assignment, Constant, Evaluator, Op, Sort, TermId, Terms};

use crate::builder::{Builder, Derived};

/// `None` where the claim is of no kind that we know.
type Found<T = TermId> = Result<Option<T>, Stop>;

/// A formula that holds exactly if the body does for some value of the variable. The body has no quantifier.
pub(super) fn eliminate(
    builder: &mut Builder,
    variable: TermId,
    body: TermId,
    budget: &Budget,
) -> Found {
    let terms = &builder.script.terms;
    let mut dependent = Set::from_iter([variable]);
    for term in terms.below_within(&[body], |it| terms.is_ground(it), budget)? {
        dependent.extend(terms.args(term).iter().any(|it| dependent.contains(it)).then_some(term));
    }
    let sort = terms.sort(variable);
    let mut claim = Claim { builder, budget, variable, dependent };
    let Some(body) = claim.plain(body)? else { return Ok(None) };
    match sort {
        Sort::Bool => {
            let values = [false, true].map(|it| claim.terms().bool(it));
            let instances = [claim.at(body, values[0])?, claim.at(body, values[1])?];
            Ok(Some(claim.terms().make(Op::Or, &instances)))
        }
        Sort::String => claim.for_some_word(body),
        _ => claim.for_some_position(body),
    }
}

struct Claim<'a> {
    builder: &'a mut Builder,
    budget: &'a Budget,
    variable: TermId,
    /// The terms that have the variable in them.
    dependent: Set<TermId>,
}

impl Claim<'_> {
    fn terms(&mut self) -> &mut Terms {
        &mut self.builder.script.terms
    }

    /// The term with a value in the place of the variable.
    fn at(&mut self, term: TermId, value: TermId) -> Result<TermId, Stop> {
        self.builder.substitute(term, &mut Map::from_iter([(self.variable, value)]), self.budget)
    }

    /// The value of a number that has no variables, unless it is very large.
    fn constant(&self, term: TermId) -> Found<i64> {
        let (terms, mut evaluator) = (&self.builder.script.terms, Evaluator::default());
        if !terms.is_ground(term) {
            return Ok(None);
        }
        let small = |it: &IBig| i32::try_from(it).ok().map(i64::from);
        Ok(match evaluator.value(terms, &Assignment::default(), term, self.budget)? {
            Constant::Int(number) => small(number),
            _ => None,
        })
    }

    /// Some word passes the tests exactly if their regex is not the empty language.
    fn for_some_word(&mut self, body: TermId) -> Found {
        let Some(cases) = self.cases(body, &Map::default())? else { return Ok(None) };
        let (mut ways, word) = (Vec::new(), self.variable);
        for case in cases {
            let own = &mut |_: &mut Terms, subject, regex| (subject == word).then_some(regex);
            let Some(regex) = self.regex(case.rest, own)? else { return Ok(None) };
            let terms = self.terms();
            let nothing = terms.make(Op::Union, &[]);
            let is_empty = terms.make(Op::Equal, &[regex, nothing]);
            let mut conditions = case.conditions;
            conditions.push(terms.not(is_empty));
            ways.push(terms.join(Op::And, &conditions));
        }
        Ok(Some(self.terms().join(Op::Or, &ways)))
    }
}

//! Learns from a candidate that evaluation has turned down.
//!
//! The axioms leave some terms open: those that no finite set of atoms describes. For each one that
//! the candidate gets wrong, a lemma says what is true near the candidate's values. If it has m = 3,
//! n = 4 and `m * n` = 5, the lemma is that `m * n` is `3 * n` whenever m is 3.

mod congruence;
mod counts;
mod instances;
mod languages;
mod negations;
mod products;
mod spelling;

use alloc::vec::Vec;

use base::{Map, Set, Stop, Word};
use engine::{Linear, Lit};
use terms::functions::Scope;
use terms::{Assignment, Constant, Evaluator, Op, TermId};

use super::lower::Lowering;
use crate::conjunction::Conjunction;
use crate::ids::StrId;
use crate::inference::{Detail, Owner};
use crate::round::Candidate;

/// What has been learnt, so that nothing is learnt twice.
#[derive(Default)]
pub(super) struct Learnt {
    topics: Set<(Owner, Topic)>,
    /// For each string that is read as a number, its first digits.
    digits: Map<StrId, Vec<Digit>>,
    /// How many lemmas rule out little more than one value. Such lemmas need never end.
    pub guesses: u32,
    /// The literals that the engine's next proposal is to make true, if it can.
    pub wishes: Vec<Lit>,
    /// Whether a count has had to be followed by regular constraints.
    pub has_linked_counts: bool,
}

/// Tells apart the lemmas about one owner.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Topic {
    SpeltOut,
    Digits {
        count: usize,
    },
    /// That it equals this other term under some condition.
    Equals(TermId),
    Congruence,
    /// What a product is where this literal fixes a factor.
    Fixed(Lit),
    /// That the two sides of a disequality are not both the word which this literal tests for.
    NotBoth(Lit),
    Difference,
    AbsentAt(usize),
    AbsentAtEnd,
    MirroredAt(usize),
    CountedBy {
        regex: TermId,
    },
}

struct Digit {
    value: Linear,
    /// The literal that the string has that digit in its place.
    stands: Lit,
}

impl Learnt {
    /// Whether this has not been learnt before. From now on it has.
    fn is_new(&mut self, owner: Owner, topic: Topic) -> bool {
        self.topics.insert((owner, topic))
    }
}

/// Each of its methods that gives a `bool` says whether it has added a lemma.
pub(super) struct Refiner<'a, 'b> {
    pub lowering: &'a mut Lowering<'b>,
    pub learnt: &'a mut Learnt,
    pub conjunction: &'a Conjunction,
    pub candidate: &'a Candidate,
    /// The detail that the candidate's method reads.
    pub detail: Detail,
}

impl Refiner<'_, '_> {
    pub fn refine(&mut self) -> Result<bool, Stop> {
        let mut has_learnt = false;
        for uncounted in &self.candidate.uncounted {
            has_learnt |= self.link_count(uncounted)?;
        }
        for &pair in &self.conjunction.disequalities {
            has_learnt |= self.set_apart(pair)?;
        }
        has_learnt |= self.make_functional()?;
        for &owner in &self.conjunction.selection.open {
            let Some(term) = self.lowering.formula.notes(owner).term else { continue };
            if self.is_wrong(term)? {
                has_learnt |= self.close(owner, term)?;
            }
        }
        Ok(has_learnt)
    }

    fn word(&self, string: StrId) -> Word {
        self.candidate.word(string, &self.lowering.formula).cloned().unwrap_or_default()
    }

    fn value(&self, term: TermId) -> Option<Constant> {
        let formula = &self.lowering.formula;
        self.candidate.value(term, formula, formula.proposal())
    }

    /// Whether the candidate's value for an open term is not the one that its operands give.
    fn is_wrong(&self, term: TermId) -> Result<bool, Stop> {
        let terms = &*self.lowering.terms;
        match terms.op(term) {
            // Any value is right, as long as it is the same one each time.
            Op::Apply(_) => return Ok(false),
            // By 0, the value may be the evaluator's by chance, while the engine knows nothing of it.
            Op::Divide | Op::Modulo => return Ok(true),
            _ => {}
        }
        let mut evaluator = Evaluator::default();
        for leaf in terms.leaves(terms.args(term)) {
            if let Some(value) = self.value(leaf) {
                evaluator.assume(leaf, value);
            }
        }
        let right = evaluator.value(terms, &Assignment::default(), term, &self.lowering.budget)?;
        Ok(Some(right) != self.value(term).as_ref())
    }

    /// Picks the lemma for an open term that the candidate has wrong.
    fn close(&mut self, owner: Owner, term: TermId) -> Result<bool, Stop> {
        let (op, args) = (self.lowering.terms.op(term), self.lowering.terms.args(term).to_vec());
        let is_spelt_out = self.detail == Detail::SpeltOut;
        if let (Op::Replace(Scope::All), Owner::String(result)) = (op, owner)
            && is_spelt_out
            && self.learnt.is_new(owner, Topic::SpeltOut)
        {
            self.learnt.guesses += 1;
            self.lowering.spell_out_replace(term, result, Detail::SpeltOut)?;
            return Ok(true);
        }
        if let (Op::ReplaceRegex(..), Owner::String(result)) = (op, owner)
            && is_spelt_out
            && self.lowering.formula.is_result(owner)
            && self.learnt.is_new(owner, Topic::SpeltOut)
        {
            self.learnt.guesses += 1;
            self.lowering.spell_out_match(term, result)?;
            return Ok(true);
        }
        if let (Op::Equal, Owner::Atom(lit)) = (op, owner)
            && lit.is_positive()
            && self.tell_apart(lit, term)?
        {
            return Ok(true);
        }
        // Otherwise, fix as few arguments as make the term one that the axioms describe.
        let fixed = match (op, owner) {
            (Op::Contains, Owner::Atom(lit)) if is_spelt_out => {
                return self.exclude(lit, args[0], args[1]);
            }
            (Op::Reverse, Owner::String(result)) if is_spelt_out => {
                return self.mirror(result, args[0]);
            }
            (Op::Multiply, Owner::Number(product)) => return self.linearise(product, term),
            (Op::Call(_), Owner::Atom(lit)) => return self.tabulate(lit),
            // Its digits are spelt out before a turn, for each length that the engine proposes.
            (Op::ToInt, _) => return Ok(false),
            _ if self.lowering.formula.is_result(owner) => &args[..],
            (Op::Power, _) if self.lowering.terms.is_ground(args[1]) => &args[..],
            (Op::Replace(_) | Op::ReplaceRegex(..) | Op::In | Op::Contains, _) => &args[1..2],
            (Op::Divide | Op::Modulo | Op::Power, _) => &args[1..2],
            _ => &args[..],
        };
        self.instantiate(owner, term, fixed)
    }
}

//! Lemmas for two regexes with variables that must have the same words.
//!
//! To try one value of x after another would never refute `x + "b" == "a"*`. But one word that tells the
//! two apart for one value, here the empty word, often does so for all. So the lemma is that the regexes
//! agree on that word, whatever the variables are.

use alloc::vec::Vec;

use automata::{Language, common_word};
use base::{Map, Stop};
use engine::Lit;
use terms::{Op, Sort, TermId};

use super::{Refiner, Topic};
use crate::inference::{Owner, Rule};

/// The most copies of a repeated part that a sample has.
const MOST_COPIES: u64 = 8;

impl Refiner<'_, '_> {
    /// The candidate's values make the regexes of an equation differ. Each must have a word of the other
    /// that it now lacks, and one that is written with the other's variables.
    pub(super) fn tell_apart(&mut self, are_equal: Lit, term: TermId) -> Result<bool, Stop> {
        let sides = [0, 1].map(|at| self.lowering.terms.args(term)[at]);
        let (instance, _) = self.with_values(term, &sides)?;
        let (owner, mut has_learnt) = (Owner::Atom(are_equal), false);
        for (this, other) in [(0, 1), (1, 0)] {
            let terms = &mut *self.lowering.terms;
            let [inside, outside] = [this, other].map(|at| terms.args(instance)[at]);
            let outside = terms.make(Op::Complement, &[outside]);
            let difference = terms.make(Op::Intersection, &[inside, outside]);
            // The sample is known to be a word of this side, so that need not be a condition.
            let words = [(self.word_of(difference)?, false), (self.sample(sides[this])?, true)];
            for (word, is_inside) in words {
                let Some(word) = word else { continue };
                let test = self.lowering.terms.make(Op::In, &[word, sides[other]]);
                if self.learnt.is_new(owner, Topic::Equals(test)) {
                    let is_inside = match is_inside {
                        true => Lit::TRUE,
                        false => self.lowering.holds(Op::In, &[word, sides[this]])?,
                    };
                    let clause = [!are_equal, !is_inside, self.lowering.lit(test)?];
                    self.lowering.formula.axiom(owner, Rule::SameWords, &clause);
                    self.learnt.guesses += 1;
                    has_learnt = true;
                }
            }
        }
        Ok(has_learnt)
    }

    /// A word of a regex without variables, if it has one.
    fn word_of(&mut self, regex: TermId) -> Result<Option<TermId>, Stop> {
        let lowering = &mut *self.lowering;
        if !lowering.terms.is_ground(regex) {
            return Ok(None);
        }
        let root = lowering.catalogue.regex(lowering.terms, regex)?;
        let language = Language::of_regex(&lowering.catalogue.regexes, root, &lowering.budget)?;
        let (word, _) = common_word([language].into(), &lowering.budget)?;
        Ok(word.map(|word| lowering.terms.word(word)))
    }

    /// A term with variables whose value is always a word of the regex, as `x + "a"` is of `x+ "a"*`.
    fn sample(&mut self, regex: TermId) -> Result<Option<TermId>, Stop> {
        let mut samples: Map<TermId, TermId> = Map::default();
        let terms = &*self.lowering.terms;
        for inner in terms.below(&[regex], |it| terms.sort(it) != Sort::Regex) {
            let terms = &mut *self.lowering.terms;
            self.lowering.budget.spend(1 + terms.args(inner).len())?;
            let args = terms.args(inner).iter().map(|arg| samples.get(arg).copied());
            let args: Vec<Option<TermId>> = args.collect();
            let parts: Option<Vec<TermId>> = match terms.op(inner) {
                _ if terms.is_ground(inner) => self.word_of(inner)?.map(|word| [word].into()),
                Op::ToRegex => Some(terms.args(inner).into()),
                Op::Sequence => args.into_iter().collect(),
                Op::Union => {
                    let choices = args.into_iter().flatten();
                    choices.min_by_key(|&it| terms.is_ground(it)).map(|it| [it].into())
                }
                Op::Repeat { min: min @ ..=MOST_COPIES, max }
                    if max.is_none_or(|it| it >= min.max(1)) =>
                {
                    args[0].map(|body| alloc::vec![body; min.max(1) as usize])
                }
                _ => None,
            };
            let terms = &mut *self.lowering.terms;
            samples.extend(parts.map(|parts| match parts[..] {
                [only] => (inner, only),
                _ => (inner, terms.make(Op::Concat, &parts)),
            }));
        }
        Ok(samples.get(&regex).copied().filter(|&it| !self.lowering.terms.is_ground(it)))
    }
}

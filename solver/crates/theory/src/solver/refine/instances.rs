//! Lemmas that say what a term is on the candidate's own values.

use alloc::format;
use alloc::vec::Vec;

use base::{Map, Stop, Word, find};
use engine::{Linear, Lit};
use terms::functions::Results;
use terms::{Assignment, Constant, Evaluator, Op, Sort, TermId, Terms};

use super::{Refiner, Topic};
use crate::ids::StrId;
use crate::inference::{Clause, Detail, Owner, Rule};
use crate::vocabulary::{Atom, Witness};

/// Puts images in the place of the term's arguments, and of what is within those that are regexes.
fn substitute(terms: &mut Terms, term: TermId, mut images: Map<TermId, TermId>) -> TermId {
    for inner in terms.below(&[term], |inner| inner != term && terms.sort(inner) != Sort::Regex) {
        let args: Vec<_> =
            terms.args(inner).iter().map(|arg| *images.get(arg).unwrap_or(arg)).collect();
        images.entry(inner).or_insert_with(|| terms.make(terms.op(inner), &args));
    }
    images[&term]
}

impl Refiner<'_, '_> {
    /// Where some arguments have the candidate's values, the term equals one that has those values in their
    /// place, which the axioms do describe. For example, if y is `"ab"`, then `contains(x, y)` is
    /// `contains(x, "ab")`, and that is a regular constraint.
    pub(super) fn instantiate(
        &mut self,
        owner: Owner,
        term: TermId,
        fixed: &[TermId],
    ) -> Result<bool, Stop> {
        let (pruned, mut conditions) = self.without_absent_words(term)?;
        let (old, new) = (self.lowering.terms.args(term), self.lowering.terms.args(pruned));
        let fixed = old.iter().zip(new).filter(|(old, _)| fixed.contains(old));
        let fixed: Vec<TermId> = fixed.map(|(_, &new)| new).collect();
        let (mut instance, have_values) = self.with_values(pruned, &fixed)?;
        conditions.extend(have_values);
        let terms = &mut *self.lowering.terms;
        if instance == term || !self.learnt.is_new(owner, Topic::Equals(instance)) {
            return Ok(false);
        }
        if terms.is_ground(instance) {
            let mut evaluator = Evaluator::default();
            let value =
                evaluator.value(terms, &Assignment::default(), instance, &self.lowering.budget)?;
            instance = terms.literal(value.clone()).unwrap_or(instance);
        }
        let conclusion = self.lowering.holds(Op::Equal, &[term, instance])?;
        self.guess(owner, Rule::Instance, &conditions, conclusion);
        Ok(true)
    }

    /// The term with the candidate's values in these arguments, and the literals that they have those.
    pub(super) fn with_values(
        &mut self,
        term: TermId,
        fixed: &[TermId],
    ) -> Result<(TermId, Vec<Lit>), Stop> {
        let (mut images, mut conditions) = (Map::default(), Vec::new());
        for leaf in self.lowering.terms.leaves(fixed) {
            let value = self.value(leaf).filter(|_| !self.lowering.terms.is_ground(leaf));
            if let Some(literal) = value.and_then(|value| self.lowering.terms.literal(value)) {
                images.insert(leaf, literal);
                conditions.push(self.lowering.holds(Op::Equal, &[leaf, literal])?);
            }
        }
        Ok((substitute(self.lowering.terms, term, images), conditions))
    }

    /// The term with some variables of its regex struck out, and the literals under which that changes nothing.
    ///
    /// A regex is only ever matched against pieces of its subject. If the subject does not contain x, then no
    /// piece does, and no match can use the x in the regex. So the empty language can stand for it: where s does
    /// not contain x, `s in (x | "a")*` is `s in "a"*`. That one case covers all but a few values of x.
    fn without_absent_words(&mut self, term: TermId) -> Result<(TermId, Vec<Lit>), Stop> {
        let terms = &*self.lowering.terms;
        let (mut images, mut conditions) = (Map::default(), Vec::new());
        if let (Op::In | Op::ReplaceRegex(..), &[subject, regex, ..]) =
            (terms.op(term), terms.args(term))
        {
            let parts =
                terms.below(&[regex], |it| terms.sort(it) != Sort::Regex || terms.is_ground(it));
            let text = self.lowering.string(subject).map(|string| self.word(string))?;
            for part in parts {
                let terms = &mut *self.lowering.terms;
                let (Op::ToRegex, &[word]) = (terms.op(part), terms.args(part)) else { continue };
                self.lowering.budget.scan(text.len())?;
                if matches!(self.value(word), Some(Constant::Word(it)) if find(&text, &it, 0).is_none())
                {
                    images.insert(part, self.lowering.terms.make(Op::Union, &[]));
                    conditions.push(!self.lowering.holds(Op::Contains, &[subject, word])?);
                }
            }
        }
        Ok((substitute(self.lowering.terms, term, images), conditions))
    }

    /// On the candidate's arguments, a call holds exactly for the function's results.
    pub(super) fn tabulate(&mut self, call: Lit) -> Result<bool, Stop> {
        let Atom::Call { function, arguments, result } = self.lowering.formula.atom(call).clone()
        else {
            return Ok(false);
        };
        let words: Vec<Word> = arguments.iter().map(|&argument| self.word(argument)).collect();
        let mut conditions = Vec::from([call]);
        for (&argument, word) in arguments.iter().zip(&words) {
            conditions.push(self.lowering.is_word(argument, word)?);
        }
        let terms = &mut *self.lowering.terms;
        let results = match function.code.evaluate(&words, &self.lowering.budget)? {
            Results::One(word) => terms.only(word),
            other => terms.machine(format!("{}(…)", function.code.name()), other.into_automaton()),
        };
        let is_result = self.lowering.member(result, results)?;
        let conclusion = if call.is_positive() { is_result } else { !is_result };
        self.guess(Owner::Atom(call), Rule::Results, &conditions, conclusion);
        Ok(true)
    }

    /// Adds the lemma that the conditions imply the conclusion. The engine is asked to keep them true,
    /// or it would slip away to values of which nothing is known yet.
    pub(super) fn guess(&mut self, owner: Owner, rule: Rule, conditions: &[Lit], conclusion: Lit) {
        let formula = &mut self.lowering.formula;
        conditions.iter().for_each(|&condition| formula.prefer(condition));
        let clause: Clause = conditions.iter().map(|&lit| !lit).chain([conclusion]).collect();
        formula.axiom(owner, rule, &clause);
        self.learnt.guesses += 1;
    }

    /// A reversal has the letter of its argument at the first index where the candidate does not.
    pub(super) fn mirror(&mut self, result: StrId, subject: TermId) -> Result<bool, Stop> {
        let subject = self.lowering.string(subject)?;
        let owner = Owner::String(result);
        let (forwards, backwards) = (self.word(subject), self.word(result));
        let wrong = backwards.iter().zip(forwards.iter().rev()).position(|(a, b)| a != b);
        let Some(at) = wrong.filter(|&at| self.learnt.is_new(owner, Topic::MirroredAt(at))) else {
            return Ok(false);
        };
        let length = self.lowering.formula.length(subject).clone();
        let code = self.lowering.new_code(Some(Witness::Code { subject: result, index: at }));
        let is_short = self.lowering.formula.up_to(&length, at);
        for (string, index) in
            [(result, Linear::constant(at)), (subject, length - Linear::constant(at + 1))]
        {
            let has_letter = self.lowering.letter(string, &index, &code)?;
            self.lowering.formula.axiom_at(
                Detail::SpeltOut,
                owner,
                Rule::Mirror,
                &[is_short, has_letter],
            );
        }
        self.learnt.guesses += 1;
        Ok(true)
    }
}

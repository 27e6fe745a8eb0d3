//! Learns from a candidate that evaluation has turned down.
//!
//! The axioms leave some terms open: those that no finite set of atoms describes. For each one
//! that the candidate gets wrong, a lemma says what is true near the candidate's values.

mod congruence;
mod counts;
mod negations;
mod spelling;

use alloc::format;
use alloc::vec::Vec;

use crate::arith::Linear;
use crate::budget::Stop;
use crate::collections::{Map, Set};
use crate::functions::{Results, Scope};
use crate::presburger::Lit;
use crate::term::{Assignment, Evaluator, Op, Sort, TermId};
use crate::theory::candidate::Candidate;
use crate::theory::formula::{Atom, Audience, Clause, Owner, Source, Str};
use crate::theory::lower::{Lowered, Lowering};
use crate::theory::select::Selection;
use crate::word::Word;

/// What has been learnt, so that nothing is learnt twice.
#[derive(Default)]
pub(super) struct Lessons {
    /// Something, and a number that tells its lemmas apart.
    given: Set<(Owner, usize)>,
    instances: Set<(TermId, TermId)>,
    /// The codes of a string's first letters, with the atoms that tie them to it.
    digits: Map<Str, Vec<(Lit, Linear)>>,
    /// How many lemmas rule out no more than one value.
    pub guesses: u32,
    /// Whether a count has had to be followed by regular constraints.
    pub has_linked_counts: bool,
}

pub(super) struct Refiner<'a, 'b> {
    pub lowering: &'a mut Lowering<'b>,
    pub lessons: &'a mut Lessons,
    pub candidate: &'a Candidate,
    /// Who found the candidate.
    pub audience: Audience,
}

impl Refiner<'_, '_> {
    /// Says whether anything was learnt.
    pub fn refine(&mut self, selection: &Selection) -> Result<bool, Stop> {
        let mut has_learnt = false;
        for (string, letters) in &self.candidate.unmeasured {
            has_learnt |= self.link_count(*string, letters, selection)?;
        }
        for &lit in selection.atoms.iter().filter(|lit| !lit.is_positive()) {
            if let Atom::Equal(a, b) = *self.lowering.formula.atom(lit) {
                has_learnt |= self.set_apart(lit, a, b)?;
            }
        }
        has_learnt |= self.make_functional(selection)?;
        for &owner in &selection.open {
            has_learnt |= self.close(owner, selection)?;
        }
        Ok(has_learnt)
    }

    fn word(&self, string: Str) -> Word {
        self.candidate.word(&self.lowering.formula, string).cloned().unwrap_or_default()
    }

    fn close(&mut self, owner: Owner, selection: &Selection) -> Result<bool, Stop> {
        let Some(term) = self.lowering.formula.notes(owner).term else { return Ok(false) };
        let (op, args) = (self.lowering.terms.op(term), self.lowering.terms.args(term).to_vec());
        if matches!(op, Op::Apply(_)) {
            return Ok(false);
        }
        let mut evaluator = Evaluator::default();
        for leaf in self.lowering.leaves(&args) {
            self.candidate
                .value(self.lowering, leaf)
                .into_iter()
                .for_each(|value| evaluator.assume(leaf, value));
        }
        let value = evaluator.value(
            self.lowering.terms,
            &Assignment::default(),
            term,
            &self.lowering.budget,
        )?;
        let is_by_zero = matches!(op, Op::Divide | Op::Modulo);
        if !is_by_zero && Some(value) == self.candidate.value(self.lowering, term).as_ref() {
            return Ok(false);
        }
        let is_function = matches!(owner, Owner::String(s) if matches!(self.lowering.formula.source(s), Source::Function(..)));
        if let (Op::Replace(Scope::All), Owner::String(result), Audience::Positions) =
            (op, owner, self.audience)
            && self.lessons.given.insert((owner, 0))
        {
            self.lessons.guesses += 1;
            return self
                .lowering
                .spell_out_replace(term, result, Audience::Positions)
                .map(|()| true);
        }
        if let (Op::Contains, Owner::Atom(lit)) = (op, owner)
            && self.is_within(lit, args[0], args[1], selection)?
        {
            return Ok(true);
        }
        let varying = |terms: &[TermId]| self.lowering.leaves(terms);
        match (op, owner) {
            (Op::Contains, Owner::Atom(lit)) if self.audience == Audience::Positions => {
                self.exclude(lit, args[0], args[1])
            }
            (Op::Call(_), Owner::Atom(lit)) => self.tabulate(lit),
            (Op::Reverse, Owner::String(result)) if self.audience == Audience::Positions => {
                self.mirror(result, args[0])
            }
            (Op::Power, _) if self.lowering.terms.is_ground(args[1]) => {
                self.instantiate(owner, term, varying(&args))
            }
            _ if is_function => self.instantiate(owner, term, varying(&args)),
            (
                Op::Replace(_)
                | Op::ReplaceRegex(..)
                | Op::In
                | Op::Divide
                | Op::Modulo
                | Op::Power
                | Op::Contains,
                _,
            ) => self.instantiate(owner, term, varying(&args[1..2])),
            (Op::Multiply, _) => self.instantiate(owner, term, varying(&args[..1])),
            (Op::ToInt, _) => Ok(false),
            _ => self.instantiate(owner, term, varying(&args)),
        }
    }

    /// A reversal has the letter of its argument at the first index where the candidate does not.
    fn mirror(&mut self, result: Str, subject: TermId) -> Result<bool, Stop> {
        let (subject, owner) = (self.lowering.string(subject)?, Owner::String(result));
        let (forwards, backwards) = (self.word(subject), self.word(result));
        let wrong = backwards.iter().zip(forwards.iter().rev()).position(|(a, b)| a != b);
        let Some(at) = wrong.filter(|&at| self.lessons.given.insert((owner, usize::MAX - at)))
        else {
            return Ok(false);
        };
        let (length, code) =
            (self.lowering.formula.length(subject).clone(), self.lowering.new_code());
        let is_short = self.lowering.formula.up_to(&length, at);
        for (string, index) in
            [(result, Linear::constant(at)), (subject, length - Linear::constant(at + 1))]
        {
            let has_letter = self.lowering.letter(string, &index, &code)?;
            self.lowering.formula.axiom(owner, Audience::Positions, &[is_short, has_letter]);
        }
        self.lessons.guesses += 1;
        Ok(true)
    }

    /// On the candidate's arguments, a call holds exactly for the function's results.
    fn tabulate(&mut self, lit: Lit) -> Result<bool, Stop> {
        let Atom::Call { function, arguments, result } = self.lowering.formula.atom(lit).clone()
        else {
            return Ok(false);
        };
        let words: Vec<Word> = arguments.iter().map(|&argument| self.word(argument)).collect();
        let mut clause = Clause::from_slice(&[!lit]);
        for (&argument, word) in arguments.iter().zip(&words) {
            clause.push(!self.lowering.is_word(argument, word)?);
        }
        clause[1..].iter().for_each(|&other| self.lowering.formula.engine.prefer(!other));
        let regex = match function.code.evaluate(&words, &self.lowering.budget)? {
            Results::One(word) => self.lowering.terms.only(word),
            other => self
                .lowering
                .terms
                .machine(format!("{}(…)", function.code.name()), other.into_automaton()),
        };
        let is_result = self.lowering.member(result, regex)?;
        clause.push(if lit.is_positive() { is_result } else { !is_result });
        self.lessons.guesses += 1;
        self.lowering.formula.axiom(Owner::Atom(lit), Audience::All, &clause);
        Ok(true)
    }

    /// Where the parameters have the candidate's values, the term equals one that has those
    /// values in their place, which the axioms do describe.
    fn instantiate(
        &mut self,
        owner: Owner,
        term: TermId,
        parameters: Vec<TermId>,
    ) -> Result<bool, Stop> {
        let (mut images, mut clause) = (Map::default(), Clause::new());
        for parameter in parameters {
            let value = self
                .candidate
                .value(self.lowering, parameter)
                .filter(|_| !self.lowering.terms.is_ground(parameter));
            if let Some(value) = value.and_then(|value| self.lowering.terms.literal(value)) {
                images.insert(parameter, value);
                clause.push(!self.lowering.holds(Op::Equal, &[parameter, value])?);
            }
        }
        let terms = &mut *self.lowering.terms;
        for inner in terms.below(&[term], |inner| inner != term && terms.sort(inner) != Sort::Regex)
        {
            let args: Vec<_> =
                terms.args(inner).iter().map(|arg| *images.get(arg).unwrap_or(arg)).collect();
            images.insert(inner, terms.make(terms.op(inner), &args));
        }
        let mut instance = images[&term];
        if instance == term || !self.lessons.instances.insert((term, instance)) {
            return Ok(false);
        }
        if terms.is_ground(instance) {
            let value = Evaluator::default()
                .value(terms, &Assignment::default(), instance, &self.lowering.budget)?
                .clone();
            instance = terms.literal(value).unwrap_or(instance);
        }
        clause.iter().for_each(|&lit| self.lowering.formula.engine.prefer(!lit));
        debug_assert!(!matches!(self.lowering.lowered(term), None | Some(Lowered::Regex)));
        clause.push(self.lowering.holds(Op::Equal, &[term, instance])?);
        self.lessons.guesses += 1;
        self.lowering.formula.axiom(owner, Audience::All, &clause);
        Ok(true)
    }
}

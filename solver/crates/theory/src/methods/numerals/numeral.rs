//! The strings of a conjunction that are read as numbers, each with the numerals that it can be.
//!
//! Every lemma about a numeral has the premise that its value is at least 0. `toInt` gives -1 for
//! anything else, so the string is then one digit or more. It is also in each language that is
//! cited, and hence among the numerals of their product: for `x in /1*a?/`, one of 1, 11, 111 and
//! so on.

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::Automaton;
use base::{Map, Stop, Word};
use elimination::LanguageId;
use engine::{Comparison, Int, IntVar, Linear};
use terms::Op;

use super::digits::{Digits, letters, spell};
use crate::conjunction::Operation;
use crate::ids::StrId;
use crate::inference::{Claim, Lemma, Misreading, Owner, Reading, Rule};
use crate::round::{Round, Tools};
use crate::vocabulary::Lowered;

/// No number with more digits than this is written out.
pub(super) const MOST_DIGITS: usize = 20_000;
/// The work that may go into the automata of one numeral. Past that it may have any digits.
const BUILDING: u64 = 300_000;
/// The constraints on the parts of a concatenation are followed so many levels down.
const DEEPEST: usize = 3;

/// What a string's constraints say about it as a numeral.
pub(super) struct NumeralLanguage {
    pub words: Digits,
    /// The same without leading zeros.
    pub values: Digits,
    /// The most leading zeros.
    pub padding: Option<usize>,
}

/// By the languages that a string is in. `None` where their automata are too large.
#[derive(Default)]
pub(super) struct Languages(Map<Vec<LanguageId>, Option<Rc<NumeralLanguage>>>);

/// A string for which the engine proposes a natural value.
pub(super) struct Numeral {
    pub subject: StrId,
    pub value: IntVar,
    pub length: Linear,
    pub proposed_value: Int,
    pub proposed_length: Int,
    pub language: Rc<NumeralLanguage>,
    /// What the language rests on.
    premises: Vec<Claim>,
}

impl Languages {
    fn of(
        &mut self,
        constraints: &[LanguageId],
        round: Round<'_>,
        tools: &mut Tools<'_>,
    ) -> Result<Option<Rc<NumeralLanguage>>, Stop> {
        if let Some(known) = self.0.get(constraints) {
            return Ok(known.clone());
        }
        let budget = round.budget;
        let language = budget.attempt(BUILDING, || {
            let mut words = Digits::of(&Automaton::universal(), budget)?;
            for &constraint in constraints {
                let both = [words.automaton.into(), tools.store.language(constraint).clone()];
                words = Digits::of(&automata::product(both.into(), budget)?, budget)?;
            }
            let (values, padding) = (words.unpadded(budget)?, words.padding());
            Ok(Rc::new(NumeralLanguage { words, values, padding }))
        })?;
        Ok(self.0.entry(constraints.into()).or_insert(language).clone())
    }

    /// The languages that a string is in: those of its memberships, and for a concatenation the one that
    /// its parts give it.
    fn constraints(
        &mut self,
        string: StrId,
        depth: usize,
        premises: &mut Vec<Claim>,
        round: Round<'_>,
        tools: &mut Tools<'_>,
    ) -> Result<Vec<LanguageId>, Stop> {
        let (conjunction, classes) = (round.conjunction, round.conjunction.classes());
        let (class, mut languages) = (classes.of(string), Vec::new());
        round.budget.spend(1 + conjunction.memberships.len() / 4)?;
        let rest_on = |other: StrId, premise| {
            let chains = [string, other].into_iter().filter(|_| other != string);
            let all = chains.flat_map(|it| classes.chain(it)).chain([premise]);
            all.map(Claim::from).collect::<Vec<_>>()
        };
        for membership in
            conjunction.memberships.iter().filter(|it| classes.of(it.subject) == class)
        {
            languages.push(tools.catalogue.language(round.terms, membership, tools.store)?);
            premises.extend(rest_on(membership.subject, membership.premise));
        }
        for definition in classes.all[class].definitions.iter().take(2).filter(|_| depth < DEEPEST)
        {
            let Operation::Concat(parts) = &definition.operation else { continue };
            let mut automata = Vec::new();
            for &part in parts {
                automata.push(match round.vocabulary.constant(part) {
                    Some(word) => Automaton::word_within(word, round.budget)?,
                    None => {
                        let own = self.constraints(part, depth + 1, premises, round, tools)?;
                        let product = round.budget.attempt(BUILDING, || {
                            let product = tools.store.product(&own)?;
                            tools.store.automaton(product)
                        })?;
                        product.unwrap_or_else(Automaton::universal)
                    }
                });
            }
            languages.push(tools.store.intern(Automaton::sequence(&automata, round.budget)?)?);
            premises.extend(rest_on(definition.result, definition.premise));
        }
        Ok(languages)
    }
}

impl Numeral {
    pub fn all(
        languages: &mut Languages,
        round: Round<'_>,
        tools: &mut Tools<'_>,
    ) -> Result<Vec<Self>, Stop> {
        let mut numerals = Vec::new();
        for &owner in &round.conjunction.selection.open {
            let notes = round.vocabulary.notes(owner);
            let (Owner::Number(value), Some(&[Lowered::String(subject)])) =
                (owner, notes.operands.as_deref())
            else {
                continue;
            };
            let proposed_value = round.proposal.value(&value.into());
            let is_read = notes.term.is_some_and(|term| round.terms.op(term) == Op::ToInt);
            let is_constant = round.vocabulary.constant(subject).is_some();
            if !is_read || is_constant || proposed_value.is_negative() {
                continue;
            }
            let mut premises = Vec::new();
            let constraints = languages.constraints(subject, 0, &mut premises, round, tools)?;
            let mut language = languages.of(&constraints, round, tools)?;
            if language.is_none() {
                premises.clear();
                language = languages.of(&[], round, tools)?;
            }
            let Some(language) = language else { continue };
            premises.push(Comparison::at_least(&value.into(), 0).into());
            let length = round.vocabulary.length(subject).clone();
            let proposed_length = round.proposal.value(&length);
            numerals.push(Self {
                subject,
                value,
                length,
                proposed_value,
                proposed_length,
                language,
                premises,
            });
        }
        Ok(numerals)
    }

    /// The claims that its language rests on, and some more.
    pub fn given(&self, more: impl IntoIterator<Item = Comparison>) -> Vec<Claim> {
        self.premises.iter().cloned().chain(more.into_iter().map(Claim::from)).collect()
    }

    /// The lemma that these claims cannot all hold, as the proposal misreads this numeral.
    pub fn forbids(&self, claims: Vec<Claim>, misreading: Misreading) -> Lemma {
        Lemma::forbidding(claims, Rule::Numerals(Rc::new((self.reading(), misreading))))
    }

    pub fn reading(&self) -> Reading {
        let (value, length) = (self.proposed_value.clone(), self.proposed_length.clone());
        Reading { subject: self.subject, number: self.value, value, length }
    }

    /// The proposed length, if a numeral that long can be written out.
    pub fn short_length(&self) -> Option<usize> {
        let length = usize::try_from(self.proposed_length.to_i64()?).ok()?;
        (length <= MOST_DIGITS).then_some(length)
    }

    /// The proposed value, padded with zeros to the proposed length.
    pub fn proposed_spelling(&self) -> Option<Vec<u8>> {
        let spelling = spell(&self.proposed_value);
        let zeros = self.short_length()?.checked_sub(spelling.len())?;
        Some([alloc::vec![0; zeros], spelling].concat())
    }

    pub fn proposed_word(&self) -> Option<Word> {
        Some(letters(&self.proposed_spelling()?).collect())
    }
}

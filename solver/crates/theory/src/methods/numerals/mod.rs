//! Numerals: ties the number that `toInt` reads to the length and the regular constraints of its string.
//!
//! **Idea.** To the engine, `toInt(x)` is any natural number. We check the value and the length that it
//! proposes, and answer with linear lemmas that rule out as much around them as is false: a value grows
//! exponentially with its length, and lies in no gap between two numerals of x's language. Linear
//! relations between values can be checked digit by digit, by an automaton that remembers the carries.
//!
//! **Source.** Incremental linearisation (Cimatti et al., TOCL 2018); for the carries, Boudet and Comon,
//! CAAP 1996.
//!
//! **When it ends.** If the values are bounded, or if the arithmetic speaks of values alone. Where it
//! mixes lengths and values, it ends once the exponential outgrows the rest, and otherwise may not.
//!
//! **Example.** Take `x in /(12)+/ and toInt(x) > 20 and toInt(x) < 1000`. The engine proposes 21. The
//! nearest numerals of x are 12 and 1212, so we tell it that `toInt(x) <= 12 or toInt(x) >= 1212`.

mod carries;
mod digits;
mod growth;
mod joining;
mod numeral;
mod sameness;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

use base::{IdVec, Stop, Word};
use terms::{Op, Switches};

use self::carries::Carries;
use self::numeral::{Languages, Numeral};
use super::{Method, Reach, Share};
use crate::conjunction::Conjunction;
use crate::inference::{Basis, Owner};
use crate::round::{Candidate, Finding, Round, Tools};

/// After so many turns it gives up, so that a check without a time limit ends.
const MOST_TURNS: u32 = 3000;
/// The carries are looked at only if the lemmas of so many turns have not been enough.
const TURNS_BEFORE_CARRIES: u32 = 8;
/// Lemmas end a round, so while they keep coming no later method has a turn. After so many turns it
/// therefore passes now and then: the strings may have no solution, whatever their values.
const TURNS_BEFORE_PASSING: u32 = 16;

#[derive(Default)]
pub(crate) struct Numerals {
    languages: Languages,
    carries: Carries,
    turns: u32,
}

impl Method for Numerals {
    fn share(&self, conjunction: &Conjunction, _: &Switches) -> Share {
        if conjunction.selection.open.is_empty() { Share::Nothing } else { Share::Leads }
    }

    fn reach(&mut self, round: Round<'_>, _: &mut Tools<'_>) -> Result<Reach, Stop> {
        let reads_a_number = |&owner: &Owner| {
            round.vocabulary.notes(owner).term.is_some_and(|it| round.terms.op(it) == Op::ToInt)
        };
        let applies = round.conjunction.selection.open.iter().any(reads_a_number);
        Ok(if applies && self.turns < MOST_TURNS { Reach::Perhaps } else { Reach::Nowhere })
    }

    fn run(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Finding, Stop> {
        let numerals = Numeral::all(&mut self.languages, round, tools)?;
        let mut lemmas = sameness::lemmas(&numerals, round)?;
        for numeral in &numerals {
            lemmas.extend(growth::lemmas(numeral, round.budget)?);
        }
        let joining = joining::check(&numerals, round)?;
        if lemmas.is_empty() {
            lemmas = joining.lemmas;
        }
        if lemmas.is_empty() {
            let words = numerals.iter().map(|it| Some((it, it.proposed_word()?)));
            let words = words.collect::<Option<_>>().filter(|_| joining.is_complete);
            let Some(words) = words else { return Ok(Finding::Stuck) };
            return candidate(words, round, tools);
        }
        self.turns += 1;
        if self.turns >= TURNS_BEFORE_PASSING && self.turns.is_power_of_two() {
            return Ok(Finding::Stuck);
        }
        if self.turns > TURNS_BEFORE_CARRIES {
            if let Some(lemma) = self.carries.refute(&numerals, round)? {
                return Ok(Finding::Refuted(lemma));
            }
            lemmas.extend(growth::ratios(&numerals, round)?);
        }
        Ok(Finding::Lemmas(lemmas))
    }
}

/// The numerals, with a word of the proposed length for each other string. What is asked of single
/// letters is left to the method that lines them up.
fn candidate(
    numerals: Vec<(&Numeral, Word)>,
    round: Round<'_>,
    tools: &mut Tools<'_>,
) -> Result<Finding, Stop> {
    let (conjunction, classes) = (round.conjunction, round.conjunction.classes());
    if numerals.is_empty() || !conjunction.letters.is_empty() {
        return Ok(Finding::Stuck);
    }
    let mut languages = IdVec::filled(Vec::new(), classes.all.len());
    for membership in &conjunction.memberships {
        let language = tools.catalogue.language(round.terms, membership, tools.store)?;
        languages[classes.of(membership.subject)].push(language);
    }
    let mut candidate = Candidate { basis: Basis::Numerals, ..Candidate::default() };
    for &string in conjunction.strings() {
        let class = classes.of(string);
        let word = match numerals.iter().find(|(it, _)| classes.of(it.subject) == class) {
            Some((_, word)) => Some(word.clone()),
            None => match round.proposal.value(round.vocabulary.length(string)).to_i64() {
                Some(length) => {
                    tools.store.lasso(&languages[class])?.word(length as usize, round.budget)?
                }
                None => None,
            },
        };
        let Some(word) = word else { return Ok(Finding::Stuck) };
        candidate.words.insert(string, word);
    }
    Ok(Finding::Candidate(candidate))
}

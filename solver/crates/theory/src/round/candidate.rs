//! Values that satisfy most of a conjunction, and may satisfy the problem.

use alloc::vec::Vec;

use base::{IdVec, Map, Word};
use elimination::LanguageId;
use engine::{Int, IntVar, Linear};
use terms::{Constant, TermId};

use super::Round;
use crate::conjunction::Proposal;
use crate::ids::{ClassId, StrId};
use crate::inference::Basis;
use crate::vocabulary::{Count, Lowered, Vocabulary};

#[derive(Default)]
pub struct Candidate {
    pub words: Map<StrId, Word>,
    /// Any other number is as the engine proposes.
    pub numbers: Map<IntVar, Int>,
    pub uncounted: Vec<Uncounted>,
    pub basis: Basis,
    /// For some inputs, languages such that any word in all of them would do as well.
    pub languages: Map<StrId, Vec<LanguageId>>,
}

/// A count that the words were not made to agree with, and the value that the numbers give it.
pub struct Uncounted {
    pub count: Count,
    pub wanted: Int,
}

impl Candidate {
    /// Gives each string of the conjunction the word of its class.
    pub(crate) fn of_classes(words: &IdVec<ClassId, Word>, basis: Basis, round: Round<'_>) -> Self {
        let strings = round.conjunction.strings().iter().copied();
        let varying = strings.filter(|&string| round.vocabulary.constant(string).is_none());
        let words = varying.map(|it| (it, words[round.conjunction.classes().of(it)].clone()));
        Self { words: words.collect(), basis, ..Self::default() }
    }

    pub fn number(&self, sum: &Linear, proposal: Proposal<'_>) -> Int {
        let mut total = sum.offset().clone();
        for &(number, ref factor) in sum.terms() {
            let value = self.numbers.get(&number).cloned();
            total += value.unwrap_or_else(|| proposal.value(&number.into())) * factor;
        }
        total
    }

    pub fn word<'a>(&'a self, string: StrId, vocabulary: &'a Vocabulary) -> Option<&'a Word> {
        self.words.get(&string).or_else(|| vocabulary.constant(string).map(|word| &**word))
    }

    /// The value of a term that has been lowered.
    pub fn value(
        &self,
        term: TermId,
        vocabulary: &Vocabulary,
        proposal: Proposal<'_>,
    ) -> Option<Constant> {
        Some(match vocabulary.lowered(term)? {
            Lowered::Bool(lit) => Constant::Bool(proposal.holds(*lit)),
            Lowered::Int(sum) => Constant::Int(self.number(sum, proposal).into()),
            Lowered::String(string) => Constant::Word(self.word(*string, vocabulary)?.clone()),
            Lowered::Regex => return None,
        })
    }
}

//! From substitutions to words.

use base::{Budget, IdVec, Map, Stop, Word};

use crate::conjunction::ClassId;
use crate::inference::{Substitution, Symbol};
use crate::round::Round;
use crate::vocabulary::StrId;

/// The words that substitutions give to the variables, if `words` are what is left of them at the end.
pub(crate) fn spell(
    substitutions: &[Substitution],
    mut words: IdVec<ClassId, Word>,
    budget: &Budget,
) -> Result<IdVec<ClassId, Word>, Stop> {
    for Substitution { variable, value } in substitutions.iter().rev() {
        let letters = |symbol| match symbol {
            &Symbol::Variable(class) => &words[class][..],
            Symbol::Letter(letter) => core::slice::from_ref(letter),
        };
        let length = value.iter().map(|symbol| letters(symbol).len()).sum();
        budget.spend(length / 8)?;
        budget.fits(length, 64)?;
        let word: Word = value.iter().flat_map(letters).copied().collect();
        words[*variable] = word;
    }
    Ok(words)
}

/// The word of each string of the conjunction, from that of its class.
pub(crate) fn candidate_words(words: &IdVec<ClassId, Word>, round: Round<'_>) -> Map<StrId, Word> {
    let strings = round.conjunction.strings().iter().copied();
    let varying = strings.filter(|&string| round.vocabulary.constant(string).is_none());
    varying.map(|string| (string, words[round.conjunction.classes().of(string)].clone())).collect()
}

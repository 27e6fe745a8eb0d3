//! From substitutions to words.

use base::{Budget, IdVec, Stop, Word};

use crate::ids::ClassId;
use crate::inference::{Substitution, Symbol};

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

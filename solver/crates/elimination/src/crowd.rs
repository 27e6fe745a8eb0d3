//! Finds a word of many languages, or a few of them that share none, without the product of them all.
//!
//! After 200 failed tests of its start, a URL has 200 constraints, and nearly every word meets nearly all of them. So
//! we look for a word of those that the empty word fails, and add others only as the word that is found fails them.
//!
//! Twelve words that must each occur make a product of 2¹² states, and all of those would be explored to see that
//! one of them must also not occur. So pairs are tried first.

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{Stop, Word};
use smallvec::SmallVec;

use crate::store::LanguageIds;
use crate::{LanguageId, Store};

/// Fewer languages than these are not worth it.
pub(crate) const CROWD: usize = 8;
/// The work that may go into the pairs.
const PAIRING_WORK: u64 = 300_000;
/// If so many words have failed, all the languages are taken.
const MOST_TRIES: usize = 6;

/// A word of all the languages, or the indices of some that share none.
pub(crate) type Shared = Result<Rc<Word>, SmallVec<[usize; 8]>>;

impl Store {
    pub(crate) fn word_or_conflict(&mut self, languages: &[LanguageId]) -> Result<Shared, Stop> {
        match self.common_word(languages)? {
            Some(word) => Ok(Ok(word)),
            None => self.conflict(languages).map(Err),
        }
    }

    pub(crate) fn word_or_conflict_in_a_crowd(
        &mut self,
        languages: &[LanguageId],
    ) -> Result<Shared, Stop> {
        let mut taken = self.rejecting(languages, &[])?;
        if let Some(Some(pair)) =
            self.budget.clone().attempt(PAIRING_WORK, || self.clashing_pair(languages, &taken))?
        {
            return Ok(Err(pair[..].into()));
        }
        for _ in 0..MOST_TRIES {
            let some: LanguageIds = taken.iter().map(|&it| languages[it]).collect();
            let word = match self.word_or_conflict(&some)? {
                Ok(word) => word,
                Err(core) => return Ok(Err(core.into_iter().map(|it| taken[it]).collect())),
            };
            let more = self.rejecting(languages, &word)?;
            if more.is_empty() {
                return Ok(Ok(word));
            }
            taken.extend(more);
            taken.sort_unstable();
        }
        self.word_or_conflict(languages)
    }

    fn rejecting(
        &self,
        languages: &[LanguageId],
        word: &[base::Letter],
    ) -> Result<Vec<usize>, Stop> {
        let mut indices = Vec::new();
        for (index, &language) in languages.iter().enumerate() {
            indices
                .extend((!self.language(language).accepts(word, &self.budget)?).then_some(index));
        }
        Ok(indices)
    }

    /// Tries each of some languages with those that reject its shortest word.
    fn clashing_pair(
        &mut self,
        languages: &[LanguageId],
        firsts: &[usize],
    ) -> Result<Option<[usize; 2]>, Stop> {
        for &first in firsts {
            let Some(word) = self.common_word(&[languages[first]])? else { return Ok(None) };
            for second in self.rejecting(languages, &word)? {
                if self.common_word(&[languages[first], languages[second]])?.is_none() {
                    return Ok(Some([first.min(second), first.max(second)]));
                }
            }
        }
        Ok(None)
    }
}

//! Finds short words that make good examples, within the budget of one step.
//!
//! The shortest word of `(ab)*` is the empty one, which shows nothing. So a search takes *wishes*
//! besides what it requires: languages that the word should be in if that can be had.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use automata::{Automaton, AutomatonBuilder, Language, LetterSet, SharedRegexes, common_word};
use base::{Budget, Word};

/// The work for all the evidence of a step, and for one search among it.
const STEP_WORK: u64 = 2_000_000;
const SEARCH_WORK: u64 = 250_000;
const MEMORY: u64 = 32 << 20;
/// A wish is dropped if it makes the word longer by more than this.
const MOST_EXTRA_LETTERS: usize = 24;

pub(super) struct Sampler {
    /// The words over the program's alphabet, if it has one.
    alphabet: Option<Language>,
    /// The work of the searches before the last, and the budget of that one.
    spent: Cell<u64>,
    last: RefCell<Budget>,
}

/// The words of these letters that have at least `least` of them.
fn words_of(letters: &LetterSet, least: u32) -> Option<Language> {
    let mut builder = AutomatonBuilder::default();
    builder.start_at(0);
    builder.accept_at(least);
    (0..=least).for_each(|state| builder.add_transition(state, letters, least.min(state + 1)));
    builder.build_exact(Vec::new(), &Budget::default()).ok().map(Language::from)
}

/// The wish for a word of at least this many letters.
pub(super) fn at_least(letters: u32) -> Option<Language> {
    words_of(&LetterSet::all(), letters)
}

impl Sampler {
    pub fn new(alphabet: Option<&LetterSet>) -> Self {
        let alphabet = alphabet.and_then(|letters| words_of(letters, 0));
        Self { alphabet, spent: Cell::new(0), last: RefCell::default() }
    }

    /// A budget for the next search.
    pub fn budget(&self) -> Budget {
        self.spent.set(self.spent.get() + self.last.borrow().spent());
        let work = STEP_WORK.saturating_sub(self.spent.get()).min(SEARCH_WORK);
        let budget = Budget::default().with_work(work).with_memory(MEMORY);
        self.last.replace(budget.clone());
        budget
    }

    /// The automaton of a language, unless it is a regex that is too large to build.
    pub fn automaton(&self, language: &Language) -> Option<Automaton> {
        language.automaton(&self.budget()).ok().cloned()
    }

    /// A shortest word that the languages share.
    pub fn shortest(&self, languages: &[Language]) -> Option<Word> {
        match common_word(languages.to_vec(), &self.budget()) {
            Ok((word, _)) => word,
            // A constant may be too long for a search, and needs none.
            Err(_) if languages.len() == 1 => languages[0].as_built()?.only_word(),
            Err(_) => None,
        }
    }

    /// A short word of all the `required` languages. As far as it can, it keeps to the alphabet, meets
    /// the wishes in their order, and is not empty.
    pub fn word(&self, required: &[Language], wishes: &[Option<Language>]) -> Option<Word> {
        let mut languages = required.to_vec();
        if languages.is_empty() {
            languages.push(Automaton::universal().into());
        }
        let mut word = self.shortest(&languages)?;
        let longest = word.len() + MOST_EXTRA_LETTERS;
        let not_empty = at_least(1);
        for wish in [&self.alphabet].into_iter().chain(wishes).chain([&not_empty]).flatten() {
            languages.push(wish.clone());
            if wish.accepts(&word, &self.budget()) != Ok(true) {
                match self.shortest(&languages).filter(|better| better.len() <= longest) {
                    Some(better) => word = better,
                    None => _ = languages.pop(),
                }
            }
        }
        Some(word)
    }

    /// The words that a language does not have.
    pub fn complement(&self, language: &Language) -> Option<Language> {
        let budget = self.budget();
        let (regexes, root) = match language {
            Language::Lazy(lazy) => (lazy.regexes.clone(), lazy.root),
            Language::Built(automaton) => {
                let regexes = SharedRegexes::default();
                budget.spend(automaton.graph().size()).ok()?;
                let root = regexes.borrow_mut().machine(&automaton.uncounted(&budget).ok()?);
                (regexes, root)
            }
        };
        let complement = regexes.borrow_mut().complement(root);
        Language::of_regex(&regexes, complement, &budget).ok()
    }

    /// A word that the language does not have. A near miss of one that it has shows the most.
    pub fn outsider(&self, language: &Language, member: Option<&Word>) -> Option<Word> {
        let near_misses = member.and_then(|word| word.split_last()).map(|(&last, start)| {
            [Word::from(start), start.iter().copied().chain([last, last]).collect()]
        });
        let is_outside =
            |word: &Word| !word.is_empty() && language.accepts(word, &self.budget()) == Ok(false);
        let near_miss = near_misses.into_iter().flatten().find(is_outside);
        near_miss.or_else(|| self.word(&[self.complement(language)?], &[]))
    }
}

//! Numbers the languages that searches meet, and remembers what has been found out about them.

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::{Automaton, Language, Lasso, LetterSet, common_word, product};
use base::{Budget, Id, Interner, Map, Stop, Word, id_type};
use smallvec::SmallVec;
use terms::Stats;
use terms::functions::{Construction, Function};

id_type! {
    /// A language in the [`Store`].
    pub struct LanguageId;
}

/// The most work spent on finding out whether one language of a conflict is spare.
const SPARING_WORK: u64 = 100_000;

/// A list of languages, which is most often short.
pub(crate) type LanguageIds = SmallVec<[LanguageId; 4]>;

/// Serves all the paths of one check.
pub struct Store {
    pub budget: Budget,
    pub stats: Stats,
    /// How many splits have been met.
    pub(crate) splits: u32,
    languages: Interner<Language>,
    words: Map<LanguageIds, Option<Rc<Word>>>,
    products: Map<LanguageIds, LanguageId>,
    lassos: Map<LanguageId, Rc<Lasso>>,
    alphabets: Map<LanguageId, LetterSet>,
    images: Map<(u32, LanguageIds), Option<LanguageId>>,
    /// The pre-images that are a single constraint, by function and language.
    pub(crate) pre_images: Map<(u32, LanguageId), (LanguageId, Construction)>,
}

fn sorted(languages: &[LanguageId]) -> LanguageIds {
    let mut key = LanguageIds::from_slice(languages);
    key.sort_unstable();
    key
}

impl Store {
    pub fn new(budget: &Budget) -> Self {
        Self {
            budget: budget.clone(),
            stats: Stats::default(),
            splits: 0,
            languages: Interner::default(),
            words: Map::default(),
            products: Map::default(),
            lassos: Map::default(),
            alphabets: Map::default(),
            images: Map::default(),
            pre_images: Map::default(),
        }
    }

    pub fn intern(&mut self, language: impl Into<Language>) -> Result<LanguageId, Stop> {
        let (index, is_new) = self.languages.insert(language.into());
        if let Some(automaton) = self.languages[index].as_built().filter(|_| is_new) {
            let (states, graph) = (automaton.state_count(), automaton.graph());
            let is_first = graph.claim();
            self.stats.states += if is_first { states as u64 } else { 0 };
            self.budget.hold(160 + 4 * states + if is_first { 32 * graph.size() } else { 0 })?;
        }
        Ok(LanguageId::new(index as usize))
    }

    pub fn language(&self, id: LanguageId) -> &Language {
        &self.languages.values()[id.index()]
    }

    pub fn automaton(&self, id: LanguageId) -> Result<Automaton, Stop> {
        self.language(id).automaton(&self.budget).cloned()
    }

    fn factors(&self, key: &LanguageIds) -> Vec<Language> {
        key.iter().map(|&id| self.language(id).clone()).collect()
    }

    /// A short word that the languages share.
    pub fn common_word(&mut self, languages: &[LanguageId]) -> Result<Option<Rc<Word>>, Stop> {
        let mut key = sorted(languages);
        key.dedup();
        self.budget.spend(1 + key.len() / 4)?;
        if let Some(known) = self.words.get(&key) {
            return Ok(known.clone());
        }
        let (word, states) = common_word(self.factors(&key), &self.budget)?;
        self.stats.states += states as u64;
        self.budget.hold(96 + 4 * key.len() + word.as_ref().map_or(0, |word| 4 * word.len()))?;
        Ok(self.words.entry(key).or_insert(word.map(Rc::new)).clone())
    }

    /// Of languages that share no word, the indices of some that share none, with none to spare
    /// unless finding that out is too costly. Earlier ones are kept where there is a choice.
    pub fn conflict(&mut self, languages: &[LanguageId]) -> Result<SmallVec<[usize; 8]>, Stop> {
        let mut kept: SmallVec<[usize; 8]> = (0..languages.len()).collect();
        let (budget, mut rest) = (self.budget.clone(), LanguageIds::new());
        for index in (0..languages.len().saturating_sub(1)).rev() {
            rest.clear();
            rest.extend(kept.iter().filter(|&&at| at != index).map(|&at| languages[at]));
            if let Some(None) = budget.attempt(SPARING_WORK, || self.common_word(&rest))? {
                kept.retain(|at| *at != index);
            }
        }
        Ok(kept)
    }

    /// The product of the languages. One that is listed twice counts twice.
    pub fn product(&mut self, languages: &[LanguageId]) -> Result<LanguageId, Stop> {
        let key = sorted(languages);
        if let Some(&id) = self.products.get(&key).or(key.first().filter(|_| key.len() == 1)) {
            return Ok(id);
        }
        let id = self.intern(product(self.factors(&key), &self.budget)?)?;
        self.products.insert(key, id);
        Ok(id)
    }

    /// The language, or a part of it if it has more states than these and no counters.
    pub fn narrowed(&mut self, language: LanguageId, width: usize) -> Result<LanguageId, Stop> {
        let automaton = self.automaton(language)?;
        if automaton.state_count() <= width || automaton.is_counted() {
            return Ok(language);
        }
        self.budget.spend(automaton.graph().size())?;
        self.intern(automaton.narrowed(width).reduced(&self.budget)?)
    }

    /// The lengths of the words that some languages without counters share.
    pub fn lasso(&mut self, languages: &[LanguageId]) -> Result<Rc<Lasso>, Stop> {
        let id = self.product(languages)?;
        if let Some(lasso) = self.lassos.get(&id) {
            return Ok(lasso.clone());
        }
        let lasso = Rc::new(Lasso::new(&self.automaton(id)?, &self.budget)?);
        Ok(self.lassos.entry(id).or_insert(lasso).clone())
    }

    /// The letters that occur in a language's words, and perhaps more.
    pub fn alphabet(&mut self, language: LanguageId) -> Result<LetterSet, Stop> {
        if let Some(known) = self.alphabets.get(&language) {
            return Ok(known.clone());
        }
        let automaton = self.automaton(language)?;
        let letters = LetterSet::from_ranges(
            automaton.graph().all_edges().map(|(_, edge)| (edge.lo, edge.hi)),
        );
        Ok(self.alphabets.entry(language).or_insert(letters).clone())
    }

    /// A language that holds every result of the function on arguments that are each in all their
    /// languages, if the function has one to give and it takes no more than this much work.
    pub fn image(
        &mut self,
        function: &Function,
        arguments: &[impl AsRef<[LanguageId]>],
        work: u64,
    ) -> Result<Option<LanguageId>, Stop> {
        let image = self.budget.clone().attempt(work, || {
            let products: Result<Vec<_>, _> =
                arguments.iter().map(|all| self.product(all.as_ref())).collect();
            self.image_of(function, &products?)
        })?;
        Ok(image.flatten())
    }

    fn image_of(
        &mut self,
        function: &Function,
        arguments: &[LanguageId],
    ) -> Result<Option<LanguageId>, Stop> {
        let key = function.id.map(|id| (id, LanguageIds::from_slice(arguments)));
        if let Some(&known) = key.as_ref().and_then(|key| self.images.get(key)) {
            return Ok(known);
        }
        let automata: Result<Vec<_>, _> = arguments.iter().map(|&id| self.automaton(id)).collect();
        let image = function.code.image(&automata?, &self.budget)?;
        let image = image.map(|image| self.intern(image)).transpose()?;
        self.images.extend(key.map(|key| (key, image)));
        Ok(image)
    }
}

//! Makes the languages and functions that a formula needs, each once and only when it is asked for.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use automata::{Language, RegexId, SharedRegexes};
use base::{Budget, Letter, Map, Stop, Word};
use elimination::{LanguageId, Store};
use terms::functions::{Concat, Function, Matching, Scope, StringFunction};
use terms::{Assignment, Case, Constant, Evaluator, Switches, TermId, Terms};

use crate::conjunction::{Definition, Membership};
use crate::ids::StrId;
use crate::vocabulary::Vocabulary;

/// What tells one function from another.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum FunctionKey {
    Concat { prefix: Word, middle: Option<Word>, suffix: Word },
    Reverse,
    ToCase(Case),
    Replace { pattern: RegexId, scope: Scope, matching: Matching, replacement: Option<Word> },
    Call(u32),
}

pub(crate) struct Catalogue {
    pub regexes: SharedRegexes,
    budget: Budget,
    /// For the terms without variables.
    evaluator: Evaluator,
    functions: Map<FunctionKey, Rc<Function>>,
    /// The function that makes each concatenation.
    concatenations: Map<StrId, Rc<Function>>,
    /// By regex, and whether the language is the regex's own and not its complement.
    languages: Map<(TermId, bool), LanguageId>,
}

impl Catalogue {
    pub fn new(budget: &Budget) -> Self {
        let mut evaluator = Evaluator::default();
        Self {
            regexes: evaluator.regexes(),
            budget: budget.clone(),
            evaluator,
            functions: Map::default(),
            concatenations: Map::default(),
            languages: Map::default(),
        }
    }

    /// The value of a term, if it has no variables.
    pub fn value(&mut self, terms: &Terms, term: TermId) -> Result<Option<&Constant>, Stop> {
        if !terms.is_ground(term) {
            return Ok(None);
        }
        self.evaluator.value(terms, &Assignment::default(), term, &self.budget).map(Some)
    }

    /// Compiles a regex without variables.
    pub fn regex(&mut self, terms: &Terms, term: TermId) -> Result<RegexId, Stop> {
        self.evaluator.constant_regex(terms, term, &self.budget)
    }

    /// The words that a membership allows.
    pub fn language(
        &mut self,
        terms: &Terms,
        membership: &Membership,
        store: &mut Store,
    ) -> Result<LanguageId, Stop> {
        let key = (membership.regex, membership.premise.is_positive());
        if let Some(&id) = self.languages.get(&key) {
            return Ok(id);
        }
        let mut root = self.regex(terms, membership.regex)?;
        if !membership.premise.is_positive() {
            root = self.regexes.borrow_mut().complement(root);
        }
        let id = store.intern(Language::of_regex(&self.regexes, root, &self.budget)?)?;
        self.languages.insert(key, id);
        Ok(id)
    }

    /// The function with this key. All its uses share what is remembered of its pre-images.
    pub fn function(
        &mut self,
        key: FunctionKey,
        make: impl FnOnce(&Self) -> Result<Rc<dyn StringFunction>, Stop>,
    ) -> Result<Rc<Function>, Stop> {
        if let Some(function) = self.functions.get(&key) {
            return Ok(function.clone());
        }
        let function = Function::new(Some(self.functions.len() as u32), make(self)?);
        self.functions.insert(key, function.clone());
        Ok(function)
    }

    /// The function that puts the constants among `parts` around the definition's arguments.
    pub fn concatenation(
        &mut self,
        definition: &Definition,
        parts: &[StrId],
        vocabulary: &Vocabulary,
        switches: &Switches,
    ) -> Result<Rc<Function>, Stop> {
        if let Some(function) = self.concatenations.get(&definition.result) {
            return Ok(function.clone());
        }
        let words = parts.iter().filter_map(|&part| vocabulary.constant(part));
        let letters = words.map(|word| word.len()).fold(0, usize::saturating_add);
        // The letters are copied into the function, and again into its traits.
        self.budget.reserve(letters, 2 * size_of::<Letter>())?;
        self.budget.spend(1 + letters / 8)?;
        // The text before each argument, and after the last.
        let mut texts = vec![Vec::new()];
        for &part in parts {
            let passed = texts.len() - 1;
            match vocabulary.constant(part) {
                Some(word) if definition.arguments.get(passed) != Some(&part) => {
                    texts[passed].extend(word.iter());
                }
                _ => texts.push(Vec::new()),
            }
        }
        let mut texts = texts.into_iter().map(Word::from);
        let prefix = texts.next().unwrap_or_default();
        let suffix = texts.next_back().unwrap_or_default();
        let middle = texts.next();
        let key = FunctionKey::Concat {
            prefix: prefix.clone(),
            middle: middle.clone(),
            suffix: suffix.clone(),
        };
        let length_filter = switches.length_filter;
        let function =
            self.function(key, |_| Ok(Rc::new(Concat { prefix, middle, suffix, length_filter })))?;
        self.concatenations.insert(definition.result, function.clone());
        Ok(function)
    }
}

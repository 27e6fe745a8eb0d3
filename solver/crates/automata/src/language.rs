//! A regular language in either of its forms: an automaton, or a regex too large to build.

use alloc::rc::Rc;
use core::cell::{OnceCell, RefCell};
use core::hash::{Hash, Hasher};

use base::{Budget, Letter, Stop};

use crate::automaton::{Automaton, LengthBounds};
use crate::regex::{RegexId, Regexes};

/// A regex with more derivatives than this is left lazy until a pre-image needs its states.
const EAGER_STATES: usize = 128;

pub type SharedRegexes = Rc<RefCell<Regexes>>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Built(Automaton),
    Lazy(Rc<LazyRegex>),
}

#[derive(Debug)]
pub struct LazyRegex {
    pub regexes: SharedRegexes,
    pub root: RegexId,
    /// The first states, for a picture.
    pub preview: Automaton,
    built: OnceCell<Automaton>,
}

impl PartialEq for LazyRegex {
    fn eq(&self, other: &Self) -> bool {
        self.root == other.root && Rc::ptr_eq(&self.regexes, &other.regexes)
    }
}

impl Eq for LazyRegex {}

impl Hash for LazyRegex {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.root.hash(hasher);
    }
}

impl From<Automaton> for Language {
    fn from(automaton: Automaton) -> Self {
        Language::Built(automaton)
    }
}

impl Language {
    pub fn of_regex(regexes: &SharedRegexes, root: RegexId, budget: &Budget) -> Result<Self, Stop> {
        Self::with_limit(regexes, root, EAGER_STATES, budget)
    }

    /// It is left lazy if it has more derivatives than this.
    pub(crate) fn with_limit(
        regexes: &SharedRegexes,
        root: RegexId,
        limit: usize,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        Ok(match regexes.borrow_mut().explore(root, limit, budget)? {
            (automaton, true) => Language::Built(automaton),
            (preview, false) => {
                let (regexes, built) = (regexes.clone(), OnceCell::new());
                Language::Lazy(Rc::new(LazyRegex { regexes, root, preview, built }))
            }
        })
    }

    pub fn as_built(&self) -> Option<&Automaton> {
        match self {
            Language::Built(automaton) => Some(automaton),
            Language::Lazy(_) => None,
        }
    }

    /// The whole automaton, built now if need be.
    pub fn automaton(&self, budget: &Budget) -> Result<&Automaton, Stop> {
        let lazy = match self {
            Language::Built(automaton) => return Ok(automaton),
            Language::Lazy(lazy) => lazy,
        };
        if let Some(automaton) = lazy.built.get() {
            return Ok(automaton);
        }
        let (automaton, _) = lazy.regexes.borrow_mut().explore(lazy.root, usize::MAX, budget)?;
        Ok(lazy.built.get_or_init(|| automaton))
    }

    pub fn is_counted(&self) -> bool {
        self.as_built().is_some_and(Automaton::is_counted)
    }

    pub fn lengths(&self) -> LengthBounds {
        match self {
            Language::Built(automaton) => automaton.lengths(),
            Language::Lazy(lazy) => lazy.regexes.borrow().lengths(lazy.root),
        }
    }

    pub fn accepts(&self, word: &[Letter], budget: &Budget) -> Result<bool, Stop> {
        match self {
            Language::Built(automaton) => {
                budget.spend(word.len())?;
                automaton.accepts_within(word, budget)
            }
            Language::Lazy(lazy) => lazy.regexes.borrow_mut().matches(lazy.root, word, budget),
        }
    }
}

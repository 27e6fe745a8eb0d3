//! String functions: what each computes, and the pre-image of a regular language under it.
//!
//! The search knows functions only through [`StringFunction`], the paper's `PreOp`
//! (`sec:extensibility`). One of your own is eliminated just as a built-in one is. But only built-in
//! ones can carry counters through their pre-images, or have a machine for the trace to draw.

mod concat;
mod conversion;
mod looped;
mod machine;
mod matcher;
mod pre_image;
mod replace;
mod reverse;
mod rewrite;
mod testing;
#[cfg(test)]
mod tests;
mod window;

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use automata::{Automaton, Counter, Language, Transducer, TwoWay};
use base::{Budget, Stop, Word};
use smallvec::SmallVec;

pub use self::concat::Concat;
pub use self::conversion::Conversion;
pub use self::looped::{CompiledLoop, Listing, LoopFunction, LoopPicture};
pub use self::machine::{OneWayFunction, TwoWayFunction};
pub(crate) use self::matcher::replace_matches;
pub use self::matcher::{Matching, Scope, transducer as replacement_transducer};
pub use self::pre_image::{Case, CaseName, Cases, Construction, Known, PreImage};
pub use self::replace::Replace;
pub use self::reverse::Reverse;
pub use self::rewrite::{Piece, Replacement, Rewrite, read_template};
pub use self::testing::{Mismatch, check_pre_image};
pub use self::window::Window;
use crate::TermId;

/// A function from strings to strings whose pre-images are recognisable.
///
/// It may be partial, and it may have several results. [`check_pre_image`] tests the two required
/// methods against each other.
pub trait StringFunction {
    /// The name by which programs call it.
    fn name(&self) -> &str;

    /// How many arguments it takes.
    fn arity(&self) -> usize;

    /// Its results on these arguments.
    fn evaluate(&self, arguments: &[Word], budget: &Budget) -> Result<Results, Stop>;

    /// The arguments on which some result is accepted by `result`.
    ///
    /// Among the arguments that satisfy whatever was read from `known`, the cases must admit
    /// exactly those. A missing one can make the solver say `unsat` wrongly.
    fn pre_image(
        &self,
        result: &Automaton,
        known: &mut Known<'_>,
        budget: &Budget,
    ) -> Result<PreImage, Stop>;

    /// What the solver may assume. By default, nothing.
    fn traits(&self) -> Traits {
        Traits::default()
    }

    /// An automaton that accepts at least every result on arguments that `arguments` accept, if
    /// one is easy to give. The solver uses it to rule out cases early.
    fn image(&self, arguments: &[Automaton], budget: &Budget) -> Result<Option<Automaton>, Stop> {
        let _ = (arguments, budget);
        Ok(None)
    }
}

/// A function as one check uses it.
pub struct Function {
    /// Its pre-images and images are remembered under this number, if there is one.
    pub id: Option<u32>,
    pub code: Rc<dyn StringFunction>,
    pub traits: Traits,
}

impl Function {
    pub fn new(id: Option<u32>, code: Rc<dyn StringFunction>) -> Rc<Self> {
        Rc::new(Self { id, traits: code.traits(), code })
    }
}

/// The results of a function on some arguments.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Results {
    /// It has none, so no path goes on from here.
    None,
    /// It has just this one.
    One(Word),
    /// It may give any word that this automaton accepts.
    AnyOf(Automaton),
}

impl Results {
    pub(crate) fn contains(&self, word: &Word) -> bool {
        match self {
            Results::None => false,
            Results::One(only) => only == word,
            Results::AnyOf(automaton) => automaton.accepts(word),
        }
    }

    #[doc(hidden)]
    pub fn into_automaton(self) -> Automaton {
        match self {
            Results::None => Automaton::word(&[]).between(&[0], &[]),
            Results::One(word) => Automaton::word(&word),
            Results::AnyOf(automaton) => automaton,
        }
    }
}

/// Promises that a function makes, which let the solver do less.
#[derive(Clone, Debug, Default)]
pub struct Traits {
    #[doc(hidden)]
    pub is_deterministic: bool,
    #[doc(hidden)]
    pub is_total: bool,
    #[doc(hidden)]
    pub counting: Counting,
    /// How a call is written: the text before, between and after the arguments. If empty, as
    /// `name(x, y)`.
    #[doc(hidden)]
    pub notation: Vec<String>,
    #[doc(hidden)]
    pub machine: Option<Machine>,
    #[doc(hidden)]
    pub anatomy: Anatomy,
    /// The one-way transducer that computes it, if it has one argument and there is one.
    #[doc(hidden)]
    pub transducer: Option<Recipe>,
    /// Where that transducer is large: a small one that gives the same results, and some more.
    #[doc(hidden)]
    pub sketch: Option<Recipe>,
    /// The loop that its machine was made of, if there is one.
    #[doc(hidden)]
    pub origin: Option<LoopPicture>,
}

/// A way to get a transducer, which may take long to build.
#[derive(Clone)]
pub struct Recipe(Rc<Build>);

type Build = dyn Fn(&Budget) -> Result<Option<Rc<Transducer>>, Stop>;

impl Recipe {
    fn new(build: impl Fn(&Budget) -> Result<Option<Rc<Transducer>>, Stop> + 'static) -> Self {
        Self(Rc::new(build))
    }

    pub fn build(&self, budget: &Budget) -> Result<Option<Rc<Transducer>>, Stop> {
        self.0(budget)
    }
}

impl core::fmt::Debug for Recipe {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("Recipe")
    }
}

// Only a built-in function's traits hold anything that can change, and a user never sees those.
impl core::panic::UnwindSafe for Traits {}
impl core::panic::RefUnwindSafe for Traits {}

impl Traits {
    /// No arguments have two results, so pre-images distribute over intersection (`fact-dist`).
    #[must_use]
    pub fn deterministic(self) -> Self {
        Self { is_deterministic: true, ..self }
    }

    /// All arguments have a result.
    #[must_use]
    pub fn total(self) -> Self {
        Self { is_total: true, ..self }
    }
}

/// How the length and the letter counts of a result can be told.
#[derive(Clone, Debug, Default)]
pub enum Counting {
    /// They cannot. The function is never given an automaton with counters.
    #[default]
    Opaque,
    /// Its pre-images keep an automaton's counters.
    Counters,
    /// Besides, the result has just the letters of the arguments and these.
    Sum(Word),
    /// Besides, the result is the piece of the argument that these counters mark out.
    Window { start: Counter, length: Counter },
}

/// What a function without a machine does, so that the trace can mark the parts that it touches.
#[derive(Clone, Debug, Default)]
pub enum Anatomy {
    #[default]
    Opaque,
    /// The fixed texts before, between and after the arguments.
    Concat(SmallVec<[Word; 3]>),
    Reverse,
    Replace {
        pattern: Language,
        /// The pattern as the program has it.
        source: TermId,
        rule: (Scope, Matching),
        /// With `None`, the replacement is the second argument.
        replacement: Option<Word>,
    },
    /// A transducer that is made only if a reader asks.
    Transducer(Recipe),
}

/// A machine to show in a picture.
#[derive(Clone, Debug)]
pub enum Machine {
    OneWay(Rc<Transducer>),
    TwoWay(Rc<TwoWay>),
}

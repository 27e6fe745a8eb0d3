//! What a function is told when it is asked for a pre-image, and what it gives back.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, Language, LengthBounds, State};
use base::{Stop, Word};

use super::Machine;

/// The constraints that a function's arguments are under already.
///
/// A pre-image may leave out cases that they rule out. Whatever it reads here is noted, and
/// becomes part of any conflict that follows.
#[derive(Debug)]
pub struct Known<'a> {
    constraints: &'a [Vec<Language>],
    used: Vec<(usize, usize)>,
}

impl<'a> Known<'a> {
    /// For each argument, languages without counters.
    #[doc(hidden)]
    pub fn new(constraints: &'a [Vec<Language>]) -> Self {
        Self { constraints, used: Vec::new() }
    }

    /// Automata that each accept the value of this argument.
    pub fn constraints(&mut self, argument: usize) -> Vec<Automaton> {
        let all = self.constraints.get(argument).into_iter().flatten().enumerate();
        let built = all.filter_map(|(index, language)| Some((index, language.as_built()?)));
        let mut note = |(index, automaton): (usize, &Automaton)| {
            self.used.push((argument, index));
            automaton.clone()
        };
        built.map(&mut note).collect()
    }

    /// Whether the argument can have a length within these bounds. Only a no is noted.
    pub(crate) fn allows_length(&mut self, argument: usize, lengths: LengthBounds) -> bool {
        let mut constraints = self.constraints[argument].iter();
        let culprit = constraints.position(|language| language.lengths().meet(lengths).is_empty());
        if let Some(index) = culprit.filter(|&index| !self.used.contains(&(argument, index))) {
            self.used.push((argument, index));
        }
        culprit.is_none()
    }

    /// The constraints that were read, each as its argument and its index.
    #[doc(hidden)]
    pub fn into_used(self) -> Vec<(usize, usize)> {
        self.used
    }
}

/// After an `Err`, the next call takes up the same case again.
pub type Cases = Box<dyn Iterator<Item = Result<Case, Stop>>>;

/// A recognisable relation (`def:recrel`): a union of cases, made as they are asked for.
pub struct PreImage {
    #[doc(hidden)]
    pub cases: Cases,
    #[doc(hidden)]
    pub construction: Construction,
}

impl PreImage {
    /// The pre-image whose cases each give one automaton for each argument.
    pub fn from_cases<I>(cases: I) -> Self
    where
        I: IntoIterator<Item = Vec<Automaton>>,
        I::IntoIter: 'static,
    {
        let case = |automata: Vec<Automaton>| {
            Ok(Case {
                name: CaseName::Plain,
                constraints: automata.into_iter().enumerate().collect(),
            })
        };
        Self { cases: Box::new(cases.into_iter().map(case)), construction: Construction::Other }
    }

    /// Some cases of a pre-image under a function of one argument, and then one that admits every word. No `unsat`
    /// can rest on that, and a model is evaluated anyway.
    pub(crate) fn loose(first: Option<Automaton>) -> Self {
        let cases = first.into_iter().chain([Automaton::universal()]).map(|it| vec![it]);
        Self { construction: Construction::Loose, ..Self::from_cases(cases) }
    }

    /// The pre-image under a function of one argument.
    #[doc(hidden)]
    pub fn single(automaton: Automaton, construction: Construction) -> Self {
        Self { construction, ..Self::from_cases([vec![automaton]]) }
    }
}

/// One product of regular languages.
#[derive(Clone, Debug)]
pub struct Case {
    pub name: CaseName,
    /// Arguments with automata that must accept them. An argument may have any number.
    pub constraints: Vec<(usize, Automaton)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CaseName {
    Plain,
    /// The first argument ends in this state.
    State(State),
    /// The replacement is in the Cayley graph's node for this word.
    Node(Word),
}

/// How a pre-image was found, for telling a reader.
#[derive(Clone, Debug)]
pub enum Construction {
    Other,
    /// It is not regular, or too large, so the last case admits every word.
    Loose,
    /// Constant text was read off either end.
    Strip,
    /// One case for each state, less those that lengths rule out.
    Split {
        filtered: usize,
    },
    Reverse,
    /// Any text may stand before and after the result.
    Window,
    /// The product with a transducer, or the two-way automaton that was made one-way.
    Through(Machine),
    /// One case for each node of a Cayley graph that the constraints on the replacement allow.
    Cayley {
        marker: Machine,
        of: Automaton,
        known: Vec<Automaton>,
    },
}

impl Construction {
    /// Whether the pre-image is just one constraint, whatever is known of the argument.
    pub fn is_single(&self) -> bool {
        matches!(
            self,
            Construction::Strip
                | Construction::Reverse
                | Construction::Window
                | Construction::Through(_)
        )
    }
}

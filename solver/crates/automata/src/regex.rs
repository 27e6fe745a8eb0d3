//! Hash-consed regexes with intersection, complement and counted repetition.
//!
//! The constructors keep unions and intersections flat, sorted and free of repeats. That is what
//! makes the number of derivatives finite.

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{Budget, Interner, Stop, Word};

use crate::automaton::{Automaton, LengthBounds};
use crate::graph::{Edge, State};
use crate::letters::LetterSet;
use crate::unfolding::{LazyAutomaton, Outlook};

/// A regex is also a state: that of the lazy automaton whose edges are derivatives.
pub type RegexId = State;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Epsilon,
    Letters(LetterSet),
    /// A stored word from this offset on, with at least two letters left.
    Word(u32, u32),
    /// The words that a stored automaton accepts from this state.
    Machine(u32, State),
    /// The same for an automaton that is made as it is explored.
    Lazy(u32, State),
    Concat(RegexId, RegexId),
    Union(Vec<RegexId>),
    Intersection(Vec<RegexId>),
    Complement(RegexId),
    Repeat(RegexId, u64, Option<u64>),
}

#[derive(Clone, Debug)]
pub(crate) struct Facts {
    is_nullable: bool,
    lengths: LengthBounds,
    pub edges: Option<Rc<[Edge]>>,
}

/// The arena.
#[derive(Clone, Debug)]
pub struct Regexes {
    pub(crate) nodes: Interner<Node>,
    pub(crate) facts: Vec<Facts>,
    pub(crate) words: Interner<Word>,
    pub(crate) machines: Interner<Automaton>,
    pub(crate) lazies: Vec<Rc<dyn LazyAutomaton>>,
}

impl Default for Regexes {
    fn default() -> Self {
        let (nodes, words, machines) = Default::default();
        let mut regexes = Self { nodes, facts: Vec::new(), words, machines, lazies: Vec::new() };
        regexes.add(Node::Letters(LetterSet::default()));
        regexes.add(Node::Epsilon);
        regexes.add(Node::Letters(LetterSet::all()));
        regexes.add(Node::Repeat(Self::ANY_LETTER, 0, None));
        regexes
    }
}

impl Regexes {
    pub const NOTHING: RegexId = 0;
    pub const EPSILON: RegexId = 1;
    pub const ANY_LETTER: RegexId = 2;
    pub const EVERYTHING: RegexId = 3;

    pub fn is_nullable(&self, regex: RegexId) -> bool {
        self.facts[regex as usize].is_nullable
    }

    /// Bounds that hold for every word. They need not be reached.
    pub fn lengths(&self, regex: RegexId) -> LengthBounds {
        self.facts[regex as usize].lengths
    }

    /// The word that the regex was made from, if it is just that.
    pub fn as_word(&self, regex: RegexId) -> Option<Word> {
        match &self.nodes[regex] {
            Node::Epsilon => Some(Word::default()),
            Node::Letters(set) if set.len() == 1 => Some(set.letters().collect()),
            &Node::Word(word, 0) => Some(self.words[word].clone()),
            &Node::Word(word, offset) => Some(self.words[word][offset as usize..].into()),
            _ => None,
        }
    }

    fn add(&mut self, node: Node) -> RegexId {
        let (id, is_new) = self.nodes.insert(node);
        if is_new {
            let (is_nullable, mut lengths) = self.measure(&self.nodes[id]);
            lengths.min = lengths.min.max(u64::from(!is_nullable));
            self.facts.push(Facts { is_nullable, lengths, edges: None });
        }
        id
    }

    fn measure(&self, node: &Node) -> (bool, LengthBounds) {
        let nullable = |regex: &RegexId| self.is_nullable(*regex);
        let lengths = |regex: &RegexId| self.lengths(*regex);
        match node {
            Node::Epsilon => (true, LengthBounds::exactly(0)),
            Node::Letters(set) if set.is_empty() => (false, LengthBounds::NONE),
            Node::Letters(_) => (false, LengthBounds::exactly(1)),
            &Node::Word(word, offset) => {
                (false, LengthBounds::exactly(self.words[word].len() - offset as usize))
            }
            &Node::Machine(machine, state) => {
                (self.machines[machine].is_accepting(state), LengthBounds::ANY)
            }
            &Node::Lazy(machine, state) => match self.lazies[machine as usize].outlook(state) {
                Outlook::Needs(min) => {
                    (false, LengthBounds { min: min.into(), ..LengthBounds::ANY })
                }
                Outlook::Accepting | Outlook::Everything => (true, LengthBounds::ANY),
            },
            Node::Concat(a, b) => (nullable(a) && nullable(b), lengths(a).plus(lengths(b))),
            Node::Union(parts) => {
                let bounds = parts.iter().map(lengths).fold(LengthBounds::NONE, LengthBounds::join);
                (parts.iter().any(nullable), bounds)
            }
            Node::Intersection(parts) => {
                let bounds = parts.iter().map(lengths).fold(LengthBounds::ANY, LengthBounds::meet);
                (parts.iter().all(nullable), bounds)
            }
            Node::Complement(inner) => (!nullable(inner), LengthBounds::ANY),
            Node::Repeat(body, min, max) => {
                let LengthBounds { min: shortest, max: longest } = lengths(body);
                let max = longest.saturating_mul(max.unwrap_or(LengthBounds::UNBOUNDED));
                (*min == 0, LengthBounds { min: shortest.saturating_mul(*min), max })
            }
        }
    }

    pub fn letters(&mut self, set: LetterSet) -> RegexId {
        self.add(Node::Letters(set))
    }

    pub fn word(&mut self, word: Word) -> RegexId {
        let word = self.words.intern(word);
        self.word_from(word, 0)
    }

    pub(crate) fn word_from(&mut self, word: u32, offset: u32) -> RegexId {
        match self.words[word][offset as usize..] {
            [] => Self::EPSILON,
            [letter] => self.letters(LetterSet::single(letter)),
            _ => self.add(Node::Word(word, offset)),
        }
    }

    /// The words of an automaton that has no silent edges.
    pub fn machine(&mut self, automaton: &Automaton) -> RegexId {
        let machine = self.machines.intern(automaton.clone());
        let starts = automaton.starts().iter().map(|&s| self.machine_from(machine, s)).collect();
        self.union(starts)
    }

    pub(crate) fn machine_from(&mut self, machine: u32, state: State) -> RegexId {
        self.add(Node::Machine(machine, state))
    }

    pub fn lazy(&mut self, automaton: Rc<dyn LazyAutomaton>) -> RegexId {
        self.lazies.push(automaton);
        self.lazy_from(self.lazies.len() as u32 - 1, 0)
    }

    pub(crate) fn lazy_from(&mut self, machine: u32, state: State) -> RegexId {
        match self.lazies[machine as usize].outlook(state) {
            Outlook::Everything => Self::EVERYTHING,
            _ => self.add(Node::Lazy(machine, state)),
        }
    }

    pub fn concat(&mut self, first: RegexId, second: RegexId) -> RegexId {
        match (first, second) {
            (Self::NOTHING, _) | (_, Self::NOTHING) => Self::NOTHING,
            (Self::EPSILON, other) | (other, Self::EPSILON) => other,
            (Self::EVERYTHING, other) | (other, Self::EVERYTHING) if self.is_nullable(other) => {
                Self::EVERYTHING
            }
            _ => self.add(Node::Concat(first, second)),
        }
    }

    pub fn sequence(&mut self, parts: &[RegexId], budget: &Budget) -> Result<RegexId, Stop> {
        budget.hold(96 * parts.len())?;
        parts.iter().rev().try_fold(Self::EPSILON, |rest, &part| {
            budget.spend(1).map(|()| self.concat(part, rest))
        })
    }

    /// Asks the budget for a union or an intersection of these parts, which copies their members.
    pub fn afford_merge(&self, parts: &[RegexId], budget: &Budget) -> Result<(), Stop> {
        let members = |&part: &RegexId| match &self.nodes[part] {
            Node::Union(inner) | Node::Intersection(inner) => inner.len(),
            Node::Letters(set) => 2 * set.ranges().len(),
            _ => 1,
        };
        let count = parts.iter().map(members).fold(0, usize::saturating_add);
        budget.reserve(count, 2 * size_of::<RegexId>())
    }

    pub fn union(&mut self, parts: Vec<RegexId>) -> RegexId {
        let mut flat = Vec::with_capacity(parts.len());
        for part in parts {
            match &self.nodes[part] {
                Node::Union(inner) => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        let mut ranges = Vec::new();
        flat.retain(|&part| match &self.nodes[part] {
            Node::Letters(set) => {
                ranges.extend(set.ranges());
                false
            }
            _ => true,
        });
        if !ranges.is_empty() {
            flat.push(self.letters(LetterSet::from_ranges(ranges)));
        }
        flat.sort_unstable();
        flat.dedup();
        match flat[..] {
            [] => Self::NOTHING,
            [only] => only,
            _ if flat.contains(&Self::EVERYTHING) || self.has_opposites(&flat) => Self::EVERYTHING,
            _ => self.add(Node::Union(flat)),
        }
    }

    pub fn intersection(&mut self, parts: Vec<RegexId>) -> RegexId {
        let mut flat = Vec::with_capacity(parts.len());
        for part in parts {
            match &self.nodes[part] {
                Node::Intersection(inner) => flat.extend(inner),
                _ if part == Self::EVERYTHING => {}
                _ => flat.push(part),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        let lengths =
            flat.iter().fold(LengthBounds::ANY, |so_far, &p| so_far.meet(self.lengths(p)));
        match flat[..] {
            [] => Self::EVERYTHING,
            [only] => only,
            _ if lengths.is_empty() || self.has_opposites(&flat) => Self::NOTHING,
            _ if lengths.max == 0 => Self::EPSILON,
            _ => self.add(Node::Intersection(flat)),
        }
    }

    /// Whether a sorted list has a regex beside its complement.
    fn has_opposites(&self, parts: &[RegexId]) -> bool {
        parts.iter().any(|&part| {
            matches!(self.nodes[part], Node::Complement(inner) if parts.binary_search(&inner).is_ok())
        })
    }

    pub fn complement(&mut self, regex: RegexId) -> RegexId {
        match (regex, &self.nodes[regex]) {
            (Self::NOTHING, _) => Self::EVERYTHING,
            (Self::EVERYTHING, _) => Self::NOTHING,
            (_, &Node::Complement(inner)) => inner,
            _ => self.add(Node::Complement(regex)),
        }
    }

    pub fn repeat(&mut self, body: RegexId, min: u64, max: Option<u64>) -> RegexId {
        if max.is_some_and(|max| min > max) {
            return Self::NOTHING;
        }
        let min = if self.is_nullable(body) { 0 } else { min };
        match (body, min, max) {
            (_, _, Some(0)) | (Self::EPSILON, ..) | (Self::NOTHING, 0, _) => Self::EPSILON,
            (Self::NOTHING, ..) | (_, 1, Some(1)) => body,
            _ if matches!(self.nodes[body], Node::Repeat(_, 0, None)) => body,
            _ => self.add(Node::Repeat(body, min, max)),
        }
    }
}

//! An automaton: a view of a graph through its start and accepting states.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::OnceCell;
use core::convert::Infallible;
use core::hash::{Hash, Hasher};

use base::{Budget, Letter, MAX_LETTER, Stop, Word};
use smallvec::SmallVec;

use crate::builder::{AutomatonBuilder, BYTES_PER_ITEM};
use crate::graph::{Counter, Edge, Graph, Rows, SILENT, State, Weight};
use crate::letters::LetterSet;

/// The distance to a state that cannot be reached.
pub(crate) const FAR: u32 = u32::MAX;

/// The memory for each letter of a word's automaton, with the tables that are worked out from it.
const BYTES_PER_LETTER: usize = 96;

/// Most sets of states are tiny, and these need no allocation.
pub type States = SmallVec<[State; 4]>;

fn sort_and_dedup(states: &mut States) {
    if states.len() > 1 {
        states.sort_unstable();
        states.dedup();
    }
}

/// Those of the states that the graph has, in order.
fn canonical(graph: &Graph, states: &[State]) -> States {
    let mut kept = States::new();
    for &state in states.iter().filter(|state| graph.states().contains(state)) {
        kept.push(state);
    }
    sort_and_dedup(&mut kept);
    kept
}

/// A nondeterministic finite automaton. Clones and views share its transitions.
///
/// Two automata are equal if they are built alike, which is more than having the same language.
#[derive(Clone, Debug)]
pub struct Automaton(Rc<View>);

#[derive(Debug)]
struct View {
    graph: Rc<Graph>,
    starts: States,
    accepting: States,
    to_accept: OnceCell<Vec<u32>>,
    lengths: OnceCell<LengthBounds>,
}

impl PartialEq for Automaton {
    fn eq(&self, other: &Self) -> bool {
        (self.starts(), self.accepting(), self.graph())
            == (other.starts(), other.accepting(), other.graph())
    }
}

impl Eq for Automaton {}

impl Hash for Automaton {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.graph().hash, self.starts(), self.accepting()).hash(hasher);
    }
}

/// Bounds on the lengths of a language's words. `max` is [`Self::UNBOUNDED`] if there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LengthBounds {
    pub min: u64,
    pub max: u64,
}

impl LengthBounds {
    pub const UNBOUNDED: u64 = u64::MAX;
    pub const ANY: Self = Self { min: 0, max: Self::UNBOUNDED };
    pub const NONE: Self = Self { min: Self::UNBOUNDED, max: 0 };

    pub fn exactly(length: usize) -> Self {
        Self { min: length as u64, max: length as u64 }
    }

    pub fn is_empty(self) -> bool {
        self.min > self.max
    }

    pub fn meet(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    pub fn join(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { min: self.min.saturating_add(other.min), max: self.max.saturating_add(other.max) }
    }
}

/// Which way to follow edges.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Way {
    Forwards,
    Backwards,
}

fn no_limit(_: usize) -> Result<(), Infallible> {
    Ok(())
}

/// Looks at the limits for one letter that is read from this many states. The callers have counted
/// one unit of work for the letter, which is enough unless the states are many.
fn poll(states: usize, budget: &Budget) -> Result<(), Stop> {
    if states < 64 { budget.poll() } else { budget.spend(states) }
}

impl Automaton {
    pub(crate) fn new(graph: Rc<Graph>, starts: &[State], accepting: &[State]) -> Self {
        let (starts, accepting) = (canonical(&graph, starts), canonical(&graph, accepting));
        let (to_accept, lengths) = (OnceCell::new(), OnceCell::new());
        Self(Rc::new(View { graph, starts, accepting, to_accept, lengths }))
    }

    /// The automaton of one word.
    pub fn word(word: &[Letter]) -> Self {
        Self::chain(word.iter().map(|&letter| (letter, letter)))
    }

    /// The same, for a word that may be too long for the budget.
    #[doc(hidden)]
    pub fn word_within(word: &[Letter], budget: &Budget) -> Result<Self, Stop> {
        budget.reserve(word.len(), BYTES_PER_LETTER)?;
        Ok(Self::word(word))
    }

    /// The automaton of the words of one length.
    #[doc(hidden)]
    pub fn of_length(length: usize) -> Self {
        Self::chain(core::iter::repeat_n((0, MAX_LETTER), length))
    }

    fn chain(ranges: impl ExactSizeIterator<Item = (Letter, Letter)>) -> Self {
        let (mut rows, end) = (Rows::default(), ranges.len() as State);
        for (next, (lo, hi)) in (1..).zip(ranges) {
            rows.push(&[Edge::new(lo, hi, next)]);
        }
        rows.push(&[]);
        Self::new(Rc::new(Graph::new(rows, Vec::new(), Vec::new())), &[0], &[end])
    }

    /// The automaton of every word.
    pub fn universal() -> Self {
        Self::one_state(vec![Edge::new(0, MAX_LETTER, 0)], Vec::new())
    }

    /// Accepts every word, and counts its letters that are in the set.
    #[doc(hidden)]
    pub fn counting(letters: &LetterSet, counter: Counter) -> Self {
        let counted = letters.ranges().iter().map(|&(lo, hi)| Edge { lo, hi, to: 0, weight: 1 });
        let mut edges: Vec<Edge> = counted.collect();
        edges.extend(letters.complement().ranges().iter().map(|&(lo, hi)| Edge::new(lo, hi, 0)));
        edges.sort_unstable();
        Self::one_state(edges, vec![Weight::default(), Weight::one(counter)])
    }

    fn one_state(edges: Vec<Edge>, weights: Vec<Weight>) -> Self {
        let mut rows = Rows::default();
        rows.push(&edges);
        Self::new(Rc::new(Graph::new(rows, weights, Vec::new())), &[0], &[0])
    }

    /// The same transitions with other start and accepting states: the paper's A(q, F).
    #[must_use]
    pub fn between(&self, starts: &[State], accepting: &[State]) -> Self {
        Self::new(self.0.graph.clone(), starts, accepting)
    }

    /// The number of states. They are numbered from 0.
    pub fn state_count(&self) -> usize {
        self.graph().state_count()
    }

    /// The start states, in order.
    pub fn starts(&self) -> &[State] {
        &self.0.starts
    }

    /// The accepting states, in order.
    pub fn accepting(&self) -> &[State] {
        &self.0.accepting
    }

    /// The states that reading `word` can lead to from `states`, in order.
    pub fn after(&self, states: &[State], word: &[Letter]) -> Vec<State> {
        let Ok(states) = self.follow(states, word.iter().copied(), Way::Forwards, no_limit);
        states.into_vec()
    }

    /// The states from which reading `word` can lead to `states`, in order.
    #[doc(hidden)]
    pub fn before(&self, states: &[State], word: &[Letter]) -> Vec<State> {
        let Ok(states) = self.follow(states, word.iter().rev().copied(), Way::Backwards, no_limit);
        states.into_vec()
    }

    /// [`Self::after`], for a word that may be long: it takes the word's length times the states.
    #[doc(hidden)]
    pub fn after_within(
        &self,
        states: &[State],
        word: &[Letter],
        budget: &Budget,
    ) -> Result<States, Stop> {
        self.follow(states, word.iter().copied(), Way::Forwards, |states| poll(states, budget))
    }

    /// [`Self::before`], for a word that may be long.
    #[doc(hidden)]
    pub fn before_within(
        &self,
        states: &[State],
        word: &[Letter],
        budget: &Budget,
    ) -> Result<States, Stop> {
        self.follow(states, word.iter().rev().copied(), Way::Backwards, |states| {
            poll(states, budget)
        })
    }

    /// [`Self::accepts`], for a word that may be long.
    #[doc(hidden)]
    pub fn accepts_within(&self, word: &[Letter], budget: &Budget) -> Result<bool, Stop> {
        let ends = self.after_within(self.starts(), word, budget)?;
        Ok(ends.iter().any(|&state| self.is_accepting(state)))
    }

    /// Whether the automaton accepts the word.
    pub fn accepts(&self, word: &[Letter]) -> bool {
        self.after(self.starts(), word).iter().any(|&state| self.is_accepting(state))
    }

    /// The automaton of the reversed words. Its states keep their numbers and names.
    #[doc(hidden)]
    pub fn reversed(&self) -> Self {
        let graph = self.graph();
        let mut rows = Rows::default();
        for state in graph.states() {
            let mut edges = graph.incoming(state).to_vec();
            edges.sort_unstable();
            rows.push(&edges);
        }
        let graph = Graph::new(rows, graph.weights().to_vec(), graph.names().to_vec());
        Self::new(Rc::new(graph), self.accepting(), self.starts())
    }

    /// The automaton of the words of each part in turn.
    #[doc(hidden)]
    pub fn sequence(parts: &[Automaton], budget: &Budget) -> Result<Self, Stop> {
        let mut builder = AutomatonBuilder::default();
        let mut joint = builder.add_state();
        builder.start_at(joint);
        for part in parts {
            budget.reserve(part.graph().size(), BYTES_PER_ITEM)?;
            let base = builder.add_graph(part.graph());
            part.starts().iter().for_each(|start| builder.add_silent(joint, base + start));
            joint = builder.add_state();
            part.accepting().iter().for_each(|end| builder.add_silent(base + end, joint));
        }
        builder.accept_at(joint);
        builder.build(budget)
    }

    /// The automaton of the pieces of its words.
    #[doc(hidden)]
    pub fn factors(&self) -> Self {
        let useful = self.useful();
        let states: Vec<State> = self.graph().states().filter(|&s| useful[s as usize]).collect();
        self.between(&states, &states)
    }

    /// What each letter adds, if the automaton does nothing but count a word's length.
    #[doc(hidden)]
    pub fn weight_of_every_letter(&self) -> Option<&Weight> {
        let is_plain = self.state_count() == 1 && !self.is_empty();
        match *self.graph().edges(0) {
            [Edge { lo: 0, hi: MAX_LETTER, weight, .. }] if is_plain => {
                Some(&self.graph().weights()[weight as usize])
            }
            _ => None,
        }
    }

    /// The automaton of the same words, without its counters.
    #[doc(hidden)]
    pub fn uncounted(&self, budget: &Budget) -> Result<Self, Stop> {
        if !self.is_counted() {
            return Ok(self.clone());
        }
        let mut builder = AutomatonBuilder::default();
        self.graph().states().for_each(|_| _ = builder.add_state());
        for (from, edge) in self.graph().all_edges() {
            builder.add_edge(from, Edge { weight: 0, ..edge });
        }
        Ok(builder.build_exact(Vec::new(), budget)?.between(self.starts(), self.accepting()))
    }

    /// The same automaton on other counters. `rename` must keep their order.
    #[doc(hidden)]
    pub fn recounted(&self, rename: impl Fn(Counter) -> Counter) -> Self {
        let graph = self.graph();
        let mut rows = Rows::default();
        graph.states().for_each(|state| rows.push(graph.edges(state)));
        let renamed =
            |weight: &Weight| Weight(weight.0.iter().map(|&(c, n)| (rename(c), n)).collect());
        let graph = Graph::new(rows, graph.weights().iter().map(renamed).collect(), Vec::new());
        Self::new(Rc::new(graph), self.starts(), self.accepting())
    }

    #[doc(hidden)]
    pub fn graph(&self) -> &Graph {
        &self.0.graph
    }

    #[doc(hidden)]
    pub fn is_accepting(&self, state: State) -> bool {
        self.accepting().binary_search(&state).is_ok()
    }

    #[doc(hidden)]
    pub fn is_counted(&self) -> bool {
        self.graph().is_counted()
    }

    #[doc(hidden)]
    pub fn is_empty(&self) -> bool {
        self.starts().iter().all(|&start| self.to_accept()[start as usize] == FAR)
    }

    /// Whether a start state is accepting and loops on every letter, with nothing counted.
    #[doc(hidden)]
    pub fn is_plainly_universal(&self) -> bool {
        let loops = |state| self.graph().edges(state).contains(&Edge::new(0, MAX_LETTER, state));
        !self.is_counted() && self.starts().iter().any(|&s| self.is_accepting(s) && loops(s))
    }

    /// The one word that the automaton accepts, if it plainly has just one.
    #[doc(hidden)]
    pub fn only_word(&self) -> Option<Word> {
        let (&[mut state], lengths) = (self.starts(), self.lengths()) else { return None };
        if lengths.min != lengths.max {
            return None;
        }
        let mut word = Vec::new();
        while !self.is_accepting(state) {
            let edges = self.graph().edges(state).iter();
            let mut live = edges.filter(|edge| self.to_accept()[edge.to as usize] != FAR);
            let edge = live.next().filter(|edge| edge.lo == edge.hi && !edge.is_silent())?;
            word.push(edge.lo);
            state = live.next().is_none().then_some(edge.to)?;
        }
        Some(word.into())
    }

    /// For each state, the length of the shortest word that leads on to acceptance.
    pub(crate) fn to_accept(&self) -> &[u32] {
        self.0.to_accept.get_or_init(|| self.distances(Way::Backwards))
    }

    /// For each state, whether some accepting run passes through it.
    #[doc(hidden)]
    pub fn useful(&self) -> Vec<bool> {
        let distances = self.distances(Way::Forwards).into_iter().zip(self.to_accept());
        distances.map(|(from_start, &to_accept)| from_start != FAR && to_accept != FAR).collect()
    }

    #[doc(hidden)]
    pub fn lengths(&self) -> LengthBounds {
        *self.0.lengths.get_or_init(|| {
            let prefixes = self.prefix_lengths();
            let ends = self.accepting().iter().map(|&state| prefixes[state as usize]);
            ends.fold(LengthBounds::NONE, LengthBounds::join)
        })
    }

    /// For each state, bounds on the lengths of the words that lead to it from a start state.
    #[doc(hidden)]
    pub fn prefix_lengths(&self) -> Vec<LengthBounds> {
        self.length_bounds(Way::Forwards)
    }

    /// For each state, bounds on the lengths of the words that lead from it to acceptance.
    #[doc(hidden)]
    pub fn suffix_lengths(&self) -> Vec<LengthBounds> {
        self.length_bounds(Way::Backwards)
    }

    #[inline]
    fn neighbours(&self, state: State, way: Way) -> &[Edge] {
        match way {
            Way::Forwards => self.graph().edges(state),
            Way::Backwards => self.graph().incoming(state),
        }
    }

    /// The state that a letter leads to, if there is just one and no silent edge can follow.
    #[inline]
    fn only_step(&self, state: State, letter: Letter, way: Way) -> Option<State> {
        let mut edges = self.neighbours(state, way).iter().filter(|edge| edge.reads(letter));
        let first = edges.next()?;
        (edges.next().is_none() && !self.is_counted()).then_some(first.to)
    }

    /// The states that the letters lead to. Before each letter, `charge` is told how many there are.
    fn follow<E>(
        &self,
        states: &[State],
        letters: impl Iterator<Item = Letter>,
        way: Way,
        charge: impl Fn(usize) -> Result<(), E>,
    ) -> Result<States, E> {
        let close = |states: &mut States| {
            let mut at = 0;
            while self.is_counted() && at < states.len() {
                for edge in self.neighbours(states[at], way) {
                    if edge.reads(SILENT) && !states.contains(&edge.to) {
                        states.push(edge.to);
                    }
                }
                at += 1;
            }
            sort_and_dedup(states);
        };
        let (mut states, mut next) = (canonical(self.graph(), states), States::new());
        close(&mut states);
        for letter in letters {
            charge(states.len())?;
            if let [state] = &mut states[..]
                && let Some(only) = self.only_step(*state, letter, way)
            {
                *state = only;
                continue;
            }
            for &state in &states {
                for edge in self.neighbours(state, way).iter().filter(|edge| edge.reads(letter)) {
                    next.push(edge.to);
                }
            }
            core::mem::swap(&mut states, &mut next);
            next.clear();
            close(&mut states);
            if states.is_empty() {
                break;
            }
        }
        Ok(states)
    }

    pub(crate) fn distances(&self, way: Way) -> Vec<u32> {
        let sources = if way == Way::Forwards { self.starts() } else { self.accepting() };
        let mut distances = vec![FAR; self.state_count()];
        sources.iter().for_each(|&state| distances[state as usize] = 0);
        let mut queue: alloc::collections::VecDeque<State> = sources.iter().copied().collect();
        while let Some(state) = queue.pop_front() {
            for edge in self.neighbours(state, way) {
                let distance = distances[state as usize] + u32::from(!edge.is_silent());
                if distance < distances[edge.to as usize] {
                    distances[edge.to as usize] = distance;
                    if edge.is_silent() {
                        queue.push_front(edge.to)
                    } else {
                        queue.push_back(edge.to)
                    }
                }
            }
        }
        distances
    }

    /// The longest words come from a topological order. A state that it misses follows a cycle.
    fn length_bounds(&self, way: Way) -> Vec<LengthBounds> {
        let distances = self.distances(way);
        let reached = || self.graph().states().filter(|&state| distances[state as usize] != FAR);
        let mut waiting = vec![0u32; distances.len()];
        let edges = reached().flat_map(|state| self.neighbours(state, way));
        edges.for_each(|edge| waiting[edge.to as usize] += 1);
        let mut longest = vec![0; distances.len()];
        let mut ready: Vec<State> = reached().filter(|&s| waiting[s as usize] == 0).collect();
        while let Some(state) = ready.pop() {
            for edge in self.neighbours(state, way) {
                let to = edge.to as usize;
                longest[to] =
                    longest[to].max(longest[state as usize] + u64::from(!edge.is_silent()));
                waiting[to] -= 1;
                if waiting[to] == 0 {
                    ready.push(edge.to);
                }
            }
        }
        let bounds = |state: usize| match (distances[state], waiting[state]) {
            (FAR, _) => LengthBounds::NONE,
            (min, 0) => LengthBounds { min: min.into(), max: longest[state] },
            (min, _) => LengthBounds { min: min.into(), max: LengthBounds::UNBOUNDED },
        };
        (0..distances.len()).map(bounds).collect()
    }
}

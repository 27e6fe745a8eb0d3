//! The Cayley graph of an automaton (`sec:replaceall-explanation`).
//!
//! A node ⟦w⟧ is the set of pairs (q, q′) such that w leads from q to q′. An edge leads from ⟦w⟧
//! to ⟦wa⟧, and there is one for each class of letters that the automaton cannot tell apart.
//! Nodes are made as they are reached.

use alloc::vec::Vec;

use base::{Budget, Interner, Letter, Map, Set, SharedSort, Stop, Word};

use crate::automaton::Automaton;
use crate::graph::{Edge, State};
use crate::language::Language;
use crate::letters::{LetterSet, most_readable, segments};
use crate::product::Product;

/// Sorted pairs of states. Most automata here are deterministic or nearly so, which makes this
/// about n entries where a matrix has n².
pub type Relation = Vec<(State, State)>;

pub struct Cayley {
    automaton: Automaton,
    useful: Vec<bool>,
    /// Most readable first.
    classes: Vec<LetterSet>,
    nodes: Interner<Relation>,
    edges: Map<(u32, u32), u32>,
}

impl Cayley {
    /// ⟦ε⟧.
    pub const ROOT: u32 = 0;

    /// States that no accepting run visits are left out of the relations.
    pub fn new(automaton: &Automaton, budget: &Budget) -> Result<Self, Stop> {
        let (graph, useful) = (automaton.graph(), automaton.useful());
        let is_useful = |state: State| useful[state as usize];
        let edges: Vec<(State, Edge)> =
            graph.all_edges().filter(|(from, e)| is_useful(*from) && is_useful(e.to)).collect();
        let mut behaviours = Interner::default();
        let mut ranges: Vec<Vec<(Letter, Letter)>> = Vec::new();
        for (lo, hi) in segments(edges.iter().map(|(_, edge)| (edge.lo, edge.hi))) {
            budget.spend(1 + edges.len() / 4)?;
            let reading = edges.iter().filter(|(_, edge)| edge.reads(lo));
            let mut pairs: Relation = reading.map(|(from, edge)| (*from, edge.to)).collect();
            pairs.sort_unstable();
            let class = behaviours.intern(pairs) as usize;
            ranges.resize(behaviours.len(), Vec::new());
            ranges[class].push((lo, hi));
        }
        let mut classes: Vec<LetterSet> = ranges.into_iter().map(LetterSet::from_ranges).collect();
        classes.shared_sort_by_key(|class| class.most_readable().map(|l| most_readable(l, l)));
        let mut nodes = Interner::default();
        nodes.intern(graph.states().filter(|&s| is_useful(s)).map(|s| (s, s)).collect());
        Ok(Self { automaton: automaton.clone(), useful, classes, nodes, edges: Map::default() })
    }

    pub fn classes(&self) -> &[LetterSet] {
        &self.classes
    }

    pub fn relation(&self, node: u32) -> &Relation {
        &self.nodes[node]
    }

    /// From ⟦w⟧ to ⟦wa⟧, for any letter a of the class.
    pub fn step(&mut self, node: u32, class: u32, budget: &Budget) -> Result<u32, Stop> {
        if let Some(&next) = self.edges.get(&(node, class)) {
            return Ok(next);
        }
        let letter = self.classes[class as usize].ranges()[0].0;
        budget.spend(1 + self.nodes[node].len())?;
        let mut pairs = Relation::new();
        for &(from, middle) in &self.nodes[node] {
            let edges = self.automaton.graph().edges(middle).iter();
            let taken = edges.filter(|edge| edge.reads(letter) && self.useful[edge.to as usize]);
            pairs.extend(taken.map(|edge| (from, edge.to)));
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs.shrink_to_fit();
        let bytes = 64 + 8 * pairs.len();
        let (next, is_new) = self.nodes.insert(pairs);
        budget.hold(if is_new { bytes } else { 24 })?;
        self.edges.insert((node, class), next);
        Ok(next)
    }
}

/// Visits the nodes ⟦w⟧ for the words w that some known languages share, shortest word first.
///
/// It walks the product of the graph with those languages, so no other node is ever made. After a
/// [`Stop`] it can go on where it was.
pub struct CayleyWalk {
    pub cayley: Cayley,
    known: Product,
    /// Pairs of a node and a state of `known`, in the order found.
    places: Interner<(u32, State)>,
    origins: Vec<Option<(u32, Letter)>>,
    expanded: u32,
    examined: u32,
    reported: Set<u32>,
}

impl CayleyWalk {
    pub fn new(cayley: Cayley, known: Vec<Language>, budget: &Budget) -> Result<Self, Stop> {
        let mut known = Product::new(known);
        let mut places = Interner::default();
        for start in known.starts(budget)? {
            places.intern((Cayley::ROOT, start));
        }
        let origins = alloc::vec![None; places.len()];
        let reported = Set::default();
        Ok(Self { cayley, known, places, origins, expanded: 0, examined: 0, reported })
    }

    /// The next node, with the first word that led to it.
    pub fn next(&mut self, budget: &Budget) -> Result<Option<(u32, Word)>, Stop> {
        loop {
            while (self.examined as usize) < self.places.len() {
                let (node, state) = self.places[self.examined];
                self.examined += 1;
                if self.known.is_accepting(state) && self.reported.insert(node) {
                    return Ok(Some((node, self.spell(self.examined - 1))));
                }
            }
            if self.expanded as usize == self.places.len() {
                return Ok(None);
            }
            self.expand(budget)?;
        }
    }

    fn expand(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (node, state) = self.places[self.expanded];
        let (mut edges, mut moves) = (Vec::new(), Vec::new());
        self.known.edges(state, &mut edges, budget)?;
        budget.spend(edges.len() * self.cayley.classes.len())?;
        budget.fits(self.places.len(), 64)?;
        for edge in edges {
            for (class, letters) in (0..).zip(&self.cayley.classes) {
                let ranges = letters.ranges().iter().map(|r| (r.0.max(edge.lo), r.1.min(edge.hi)));
                let best = ranges.filter(|(lo, hi)| lo <= hi).map(|(lo, hi)| most_readable(lo, hi));
                moves.extend(best.min().map(|letter| (letter, class, edge.to)));
            }
        }
        moves.shared_sort();
        for ((_, letter), class, to) in moves {
            if self.places.insert((self.cayley.step(node, class, budget)?, to)).1 {
                self.origins.push(Some((self.expanded, letter)));
            }
        }
        self.expanded += 1;
        Ok(())
    }

    fn spell(&self, place: u32) -> Word {
        let origin = |place: u32| self.origins[place as usize];
        let steps = core::iter::successors(origin(place), |step| origin(step.0));
        let mut letters: Vec<Letter> = steps.map(|step| step.1).collect();
        letters.reverse();
        letters.into()
    }
}

//! From an automaton with counters to arithmetic, and from a solution back to a word.
//!
//! A run is a flow: each edge is taken some number of times, and each state is left as often as it
//! is entered. A flow may also have cycles that no run reaches, so connectivity is added where a
//! solution shows that it is needed.
//!
//! For `q0 -a→ q1 -b→ q0`, which starts and ends in q0, the flow takes both edges equally often. If
//! each adds to a counter of its own, the arithmetic learns that a word has as many `a`s as `b`s.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, Counter, Edge, LetterSet, State};
use base::{Budget, Letter, SharedSort, Stop, Word};
use engine::{Engine, Int, IntVar, Linear, Lit};

use super::ParikhProblem;

/// An edge of the flow. A run goes from the extra state `hub` to a start state, and in the end
/// from an accepting state back to `hub`.
struct Arc {
    from: State,
    to: State,
    letter: Option<Letter>,
    taken: IntVar,
}

pub(crate) struct Flow {
    arcs: Vec<Arc>,
    hub: State,
    /// Everything here holds only if this does.
    guard: Lit,
}

impl Flow {
    /// Encodes the runs of the automaton, and gives what they add to its counters.
    pub fn new(
        problem: &mut ParikhProblem,
        automaton: &Automaton,
        guard: Lit,
        budget: &Budget,
    ) -> Result<(Self, BTreeMap<Counter, Linear>), Stop> {
        let graph = automaton.graph();
        budget.spend(16 * graph.size())?;
        budget.fits(graph.size(), 1024)?;
        let hub = graph.state_count() as State;
        let counters = graph.counters();
        let mut totals = vec![Vec::new(); counters.len()];
        let mut arcs = Vec::new();
        let mut add = |from, to, letter| {
            let taken = problem.new_natural();
            arcs.push(Arc { from, to, letter, taken });
            taken
        };
        for from in graph.states() {
            let mut edges = graph.edges(from).to_vec();
            edges.shared_sort_by_key(|edge| (edge.to, edge.weight));
            for parallel in edges.chunk_by(|a, b| (a.to, a.weight) == (b.to, b.weight)) {
                let Edge { to, weight, .. } = parallel[0];
                let letters =
                    LetterSet::from_ranges(parallel.iter().map(|edge| (edge.lo, edge.hi)));
                if to != from || weight != 0 {
                    let taken = add(from, to, letters.most_readable());
                    for &(counter, amount) in &graph.weights()[weight as usize].0 {
                        totals[counters.partition_point(|&c| c < counter)]
                            .push((taken, Int::from(amount as i64)));
                    }
                }
            }
        }
        let entering: Linear =
            automaton.starts().iter().map(|&s| (add(hub, s, None), Int::ONE)).collect();
        automaton.accepting().iter().for_each(|&state| _ = add(state, hub, None));
        let mut balances = vec![Vec::new(); hub as usize + 1];
        for arc in &arcs {
            balances[arc.to as usize].push((arc.taken, Int::ONE));
            balances[arc.from as usize].push((arc.taken, -Int::ONE));
        }
        balances.pop();
        let balances = balances.into_iter().map(Linear::from_iter);
        for sum in balances.chain([entering - Linear::constant(1)]) {
            problem.require_zero(guard, sum);
        }
        let totals = counters.into_iter().zip(totals.into_iter().map(Linear::from_iter));
        Ok((Self { arcs, hub, guard }, totals.collect()))
    }

    /// The length of the run's word.
    pub fn length(&self) -> Linear {
        self.arcs
            .iter()
            .filter(|arc| arc.letter.is_some())
            .map(|arc| (arc.taken, Int::ONE))
            .collect()
    }

    fn taken(&self, engine: &Engine) -> Vec<Int> {
        self.arcs.iter().map(|arc| engine.value(&arc.taken.into())).collect()
    }

    /// Rules out each part of the engine's solution that is cut off from the run, and says whether
    /// there was none.
    ///
    /// Call the states of such a part an island. The new clause says that no edge inside the island is
    /// taken, or some edge into it is. Every real run meets that, as it starts at the hub, which is outside.
    /// For `b|ca*`, the flow may take `b` and go round the loop of `a`s as well. The clause then says that
    /// an `a` needs the `c`.
    pub fn connect(&self, engine: &mut Engine, budget: &Budget) -> Result<bool, Stop> {
        budget.spend(self.arcs.len())?;
        let taken = self.taken(engine);
        let used =
            || self.arcs.iter().zip(&taken).filter(|(_, n)| !n.is_zero()).map(|(arc, _)| arc);
        let mut parts = base::Partition::new(self.hub as usize + 1);
        used().for_each(|arc| _ = parts.join(arc.from, arc.to));
        let mut islands: Vec<State> = used().map(|arc| parts.root(arc.from)).collect();
        islands.shared_sort();
        islands.dedup();
        islands.retain(|&island| island != parts.root(self.hub));
        for &island in &islands {
            budget.spend(self.arcs.len())?;
            let (mut inside, mut entering) = (Vec::new(), Vec::new());
            for arc in &self.arcs {
                if parts.root(arc.to) == island {
                    let side =
                        if parts.root(arc.from) == island { &mut inside } else { &mut entering };
                    side.push((arc.taken, Int::ONE));
                }
            }
            let [unused, unentered] =
                [inside, entering].map(|arcs| engine.at_most_zero(&Linear::from_iter(arcs)));
            engine.add_clause(&[!self.guard, unused, !unentered]);
        }
        Ok(islands.is_empty())
    }

    /// The word of a run that takes each edge as often as the engine's solution says (Hierholzer).
    pub fn word(&self, engine: &Engine, budget: &Budget) -> Result<Word, Stop> {
        let as_count =
            |n: &Int| n.to_i64().and_then(|n| usize::try_from(n).ok()).ok_or(Stop::Memory);
        let mut left = self.taken(engine).iter().map(as_count).collect::<Result<Vec<_>, _>>()?;
        budget.fits(left.iter().copied().fold(0, usize::saturating_add), 32)?;
        let mut leaving = vec![Vec::new(); self.hub as usize + 1];
        for (index, arc) in self.arcs.iter().enumerate().filter(|(index, _)| left[*index] > 0) {
            leaving[arc.from as usize].push(index);
        }
        let (mut walk, mut letters) = (vec![(self.hub, None)], Vec::new());
        while let Some(&(state, letter)) = walk.last() {
            budget.spend(1)?;
            if let Some(&index) = leaving[state as usize].last() {
                left[index] -= 1;
                leaving[state as usize].pop_if(|_| left[index] == 0);
                walk.push((self.arcs[index].to, self.arcs[index].letter));
            } else {
                letters.extend(letter);
                walk.pop();
            }
        }
        letters.reverse();
        Ok(letters.into())
    }
}

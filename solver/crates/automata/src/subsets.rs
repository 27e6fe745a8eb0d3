//! The subset construction over ranges.

use alloc::vec::Vec;

use base::{Budget, Interner, Letter, Stop};

use crate::automaton::Automaton;
use crate::builder::AutomatonBuilder;
use crate::graph::{Edge, State};
use crate::letters::segments;

/// Cuts the whole alphabet into ranges on which the edges agree, each with its sorted targets.
pub fn disjoint_moves(
    edges: &[Edge],
    budget: &Budget,
) -> Result<Vec<(Letter, Letter, Vec<State>)>, Stop> {
    let segments = segments(edges.iter().map(|edge| (edge.lo, edge.hi)));
    let mut moves: Vec<_> = segments.into_iter().map(|(lo, hi)| (lo, hi, Vec::new())).collect();
    let mut total = 0;
    for edge in edges {
        let first = moves.partition_point(|segment| segment.0 < edge.lo);
        let end = moves.partition_point(|segment| segment.0 <= edge.hi);
        total += end - first;
        budget.spend(1 + end - first)?;
        budget.fits(total, 8)?;
        moves[first..end].iter_mut().for_each(|segment| segment.2.push(edge.to));
    }
    for (_, _, targets) in &mut moves {
        targets.sort_unstable();
        targets.dedup();
    }
    Ok(moves)
}

/// A deterministic automaton with the same words. The automaton must have no silent edges.
pub(crate) fn determinise(automaton: &Automaton, budget: &Budget) -> Result<Automaton, Stop> {
    let mut subsets = Interner::default();
    let mut builder = AutomatonBuilder::default();
    builder.start_at(subsets.intern(automaton.starts().to_vec()));
    let (mut from, mut stored) = (0, 0);
    while (from as usize) < subsets.len() {
        let subset = &subsets[from];
        if subset.iter().any(|&state| automaton.is_accepting(state)) {
            builder.accept_at(from);
        }
        let edges: Vec<Edge> =
            subset.iter().flat_map(|&state| automaton.graph().edges(state)).copied().collect();
        builder.charge(1, budget)?;
        for (lo, hi, targets) in disjoint_moves(&edges, budget)? {
            if !targets.is_empty() {
                let size = targets.len();
                let (to, is_new) = subsets.insert(targets);
                stored += if is_new { size } else { 0 };
                builder.add_edge(from, Edge::new(lo, hi, to));
            }
        }
        budget.fits(stored, 8)?;
        from += 1;
    }
    builder.build_exact(Vec::new(), budget)
}

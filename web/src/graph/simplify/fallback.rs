//! Folds the edges that say "otherwise, start again".
//!
//! An automaton that looks for `abc` has, after `a` and after `ab`, one edge that goes on with the
//! match. On every other letter those states do just what the start state does. As in the
//! Knuth–Morris–Pratt algorithm we draw only the edge that goes on, put a sign beside the state,
//! and let the legend say "† other letters: as at q0". We call q0 the *model* of those states.
//!
//! An edge is folded only if that sentence is exactly true. The first edge into a state is never
//! folded, so no state seems out of reach. In a Cayley graph, that edge gives the node its name.

use backstitch::extend::LetterSet;

use crate::graph::{Edge, Graph, Note};

/// One sign for each model.
const SIGNS: [&str; 2] = ["†", "‡"];
/// A line of legend has to save this many edges.
const LEAST_SAVED: usize = 3;
/// How many states are tried as the model.
const CANDIDATES: usize = 6;

pub fn fold(mut graph: Graph) -> Graph {
    let (mut models, parents) = (Vec::new(), parents(&graph));
    for sign in SIGNS {
        let leaving = graph.leaving();
        let savings = |model: usize| {
            let states = (0..graph.nodes.len()).filter(|&state| {
                state != model && !models.contains(&state) && graph.nodes[state].sign.is_empty()
            });
            let folded =
                |state: usize| foldable(&graph, &leaving[state], &leaving[model], &parents);
            (model, states.flat_map(folded).collect::<Vec<usize>>())
        };
        // Of equal savings the first is taken, as its model has most edges leading to it.
        let tried = candidates(&graph).into_iter().rev().map(savings);
        let best = tried.max_by_key(|(_, edges)| edges.len());
        let Some((model, edges)) = best.filter(|(_, edges)| edges.len() >= LEAST_SAVED) else {
            break;
        };
        remove(&mut graph, &edges, model, sign);
        models.push(model);
    }
    graph
}

/// For each state, the first earlier one with an edge to it.
fn parents(graph: &Graph) -> Vec<Option<usize>> {
    let mut parents = vec![None; graph.nodes.len()];
    for edge in graph.edges.iter().filter(|it| it.from < it.to) {
        parents[edge.to].get_or_insert(edge.from);
    }
    parents
}

/// The states that a failed match is likely to return to: those that most edges lead to.
fn candidates(graph: &Graph) -> Vec<usize> {
    let mut arriving = vec![0; graph.nodes.len()];
    graph.edges.iter().for_each(|edge| arriving[edge.to] += 1);
    let mut states: Vec<usize> =
        (0..graph.nodes.len()).filter(|&state| graph.nodes[state].sign.is_empty()).collect();
    states.sort_by_key(|&state| u32::MAX - arriving[state]);
    states.truncate(CANDIDATES);
    states
}

fn letters(edge: &Edge) -> LetterSet {
    LetterSet::from_ranges(edge.letters.iter().copied())
}

/// Those of a state's edges that can be left to the model. `own` and `model` are indices of edges.
fn foldable(
    graph: &Graph,
    own: &[usize],
    model: &[usize],
    parents: &[Option<usize>],
) -> Vec<usize> {
    let edge = |index: &usize| &graph.edges[*index];
    if own.iter().chain(model).any(|index| edge(index).letters.is_empty()) {
        return Vec::new();
    }
    let leading_to = |edges: &[usize], to: usize| {
        let found = edges.iter().map(edge).find(|edge| edge.to == to);
        found.map_or_else(|| LetterSet::from_ranges([]), letters)
    };
    let is_within = |part: &LetterSet, whole: &LetterSet| part.intersection(whole) == *part;

    // An edge stays if it is the first into its state, if the model lacks it, or if it shares a letter with one that stays.
    let mut folded = own.to_vec();
    let mut others = LetterSet::all();
    let stays = |edge: &Edge, others: &LetterSet| {
        let is_first_in = parents[edge.to] == Some(edge.from);
        is_first_in || !is_within(&letters(edge), &leading_to(model, edge.to).intersection(others))
    };
    while let Some(at) = folded.iter().position(|it| stays(edge(it), &others)) {
        others = others.intersection(&letters(edge(&folded.remove(at))).complement());
    }
    // On the other letters the model must do nothing that the state does not.
    let is_shared =
        |it: &Edge| is_within(&letters(it).intersection(&others), &leading_to(&folded, it.to));
    if model.iter().map(edge).all(is_shared) { folded } else { Vec::new() }
}

/// Takes edges out, and says so in the legend. `edges` are their indices.
fn remove(graph: &mut Graph, edges: &[usize], model: usize, sign: &'static str) {
    let mut is_folded = vec![false; graph.edges.len()];
    edges.iter().for_each(|&index| is_folded[index] = true);
    let all = std::mem::take(&mut graph.edges).into_iter().zip(is_folded);
    let (folded, kept): (Vec<_>, Vec<_>) = all.partition(|(_, is_folded)| *is_folded);
    graph.edges = kept.into_iter().map(|(edge, _)| edge).collect();

    let mut is_marked = false;
    for (edge, _) in folded {
        graph.nodes[edge.from].sign = sign;
        // A run over a folded edge lights the model's edge that stands for it.
        if edge.is_marked {
            let mut edges = graph.edges.iter_mut();
            edges.find(|it| (it.from, it.to) == (model, edge.to)).into_iter().for_each(Edge::mark);
            is_marked = true;
        }
    }
    let name = &graph.nodes[model].label;
    let mut own = graph.edges.iter().filter(|edge| edge.from == model);
    let text = match own.all(|edge| edge.to == model && edge.label == "Σ") {
        true => format!("other letters: to {name}"),
        false => format!("other letters: as at {name}"),
    };
    graph.legend.push(Note { sign: sign.into(), text, is_marked });
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::graph::tests::graph_of;

    /// Looks for `abcd` in a word over those letters.
    fn matcher() -> Graph {
        let mut edges = vec![(0, "a", 1), (0, "bcd", 0), (4, "abcd", 4)];
        edges.extend([(1, "b", 2), (1, "a", 1), (1, "cd", 0)]);
        edges.extend([(2, "c", 3), (2, "a", 1), (2, "bd", 0)]);
        edges.extend([(3, "d", 4), (3, "a", 1), (3, "bc", 0)]);
        graph_of(5, &edges)
    }

    #[test]
    fn a_matcher_keeps_only_the_edges_that_go_on() {
        let graph = fold(matcher());
        let edges: Vec<_> = graph.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        assert_eq!(edges, [(0, 1), (0, 0), (4, 4), (1, 2), (2, 3), (3, 4)]);
        assert_eq!(graph.legend[0].to_string(), "† other letters: as at q0");
    }

    #[test]
    fn a_run_over_a_folded_edge_lights_the_legend_and_the_models_edge() {
        let mut graph = matcher();
        graph.mark_run(&[1, 2, 0]);
        let graph = fold(graph);
        let marked = graph.edges.iter().filter(|edge| edge.is_marked);
        assert_eq!(marked.map(|edge| (edge.from, edge.to)).collect::<Vec<_>>(), [(0, 0), (1, 2)]);
        assert!(graph.legend[0].is_marked);
    }

    #[test]
    fn a_state_keeps_the_first_edge_into_it() {
        let mut edges = vec![(0, "ab", 1), (0, "c", 2), (1, "abc", 1)];
        edges.extend([(2, "ab", 1), (2, "c", 3), (3, "ab", 1), (3, "c", 4), (4, "abc", 1)]);
        let graph = fold(graph_of(5, &edges));
        let edges: Vec<_> = graph.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        assert_eq!(edges, [(0, 1), (0, 2), (1, 1), (2, 3), (3, 4)]);
    }

    /// Where a letter leads from a state, for someone who reads the picture and its legend.
    fn read(graph: &Graph, state: usize, letter: u32) -> Vec<usize> {
        let edges =
            graph.edges.iter().filter(|it| it.from == state && letters(it).contains(letter));
        let targets: Vec<usize> = edges.map(|edge| edge.to).collect();
        match graph.legend.iter().find(|note| note.sign == graph.nodes[state].sign) {
            Some(note) if targets.is_empty() => {
                read(graph, note.text.rsplit('q').next().unwrap().parse().unwrap(), letter)
            }
            _ => targets,
        }
    }

    proptest! {
        /// Each state copies the first one's moves, but for a few letters.
        #[test]
        fn the_legend_gives_back_every_move(
            first in any::<[u8; 3]>(),
            changes in prop::collection::vec((1..6usize, 0..3usize, any::<u8>()), 0..8),
        ) {
            let mut targets = [first; 6];
            changes.into_iter().for_each(|(state, letter, set)| targets[state][letter] = set);
            let label = |from: usize, to: usize| -> String {
                "abc".chars().zip(targets[from]).filter(|it| it.1 >> to & 1 == 1).map(|it| it.0).collect()
            };
            let all: Vec<_> = (0..36).map(|n| (n / 6, label(n / 6, n % 6), n % 6)).collect();
            let edges = all.iter().filter(|it| !it.1.is_empty()).map(|it| (it.0, &*it.1, it.2));
            let graph = graph_of(6, &edges.collect::<Vec<_>>());
            let folded = fold(graph.clone());
            for (state, letter) in (0..24).map(|n| (n / 4, 97 + n as u32 % 4)) {
                prop_assert_eq!(read(&folded, state, letter), read(&graph, state, letter));
            }
        }
    }
}

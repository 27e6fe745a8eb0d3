//! Ways to draw the same automaton with less ink. What is folded away can be read from what is left
//! and from the legend. Only a relation loses something: the edges that it was drawn over.

mod classes;
mod fallback;
mod words;

pub use self::classes::name_long_classes;
use super::{Edge, Graph, Kind, Note};

/// Folds the edges that start a match again, and then the runs of single letters.
pub fn folded(graph: &Graph) -> Graph {
    if !graph.arrows.is_empty() {
        return pairs_alone(graph);
    }
    let graph = fallback::fold(graph.clone());
    // Each node of a Cayley graph is a case.
    if graph.kind == Kind::Automaton { words::fold(graph) } else { graph }
}

/// A relation with its pairs in the place of the automaton's edges.
fn pairs_alone(graph: &Graph) -> Graph {
    let pair = |&(from, to): &(usize, usize)| Edge { from, to, is_marked: true, ..Edge::default() };
    let is_drawn = |it: &&(usize, usize)| it.0.max(it.1) < graph.nodes.len();
    let note = Note::only("the pairs are drawn".into());
    let edges = graph.arrows.iter().filter(is_drawn).map(pair).collect();
    Graph { edges, arrows: Vec::new(), legend: vec![note], ..graph.clone() }
}

//! Ways to draw the same automaton with less ink. None of them loses anything: what is folded away
//! can be read from what is left and from the legend.

mod classes;
mod fallback;
mod words;

pub use self::classes::name_long_classes;
use super::{Graph, Kind};

/// Folds the edges that start a match again, and then the runs of single letters.
pub fn folded(graph: &Graph) -> Graph {
    let graph = fallback::fold(graph.clone());
    // Each node of a Cayley graph is a case, and a relation's arrows need their states.
    let needs_every_node = graph.kind != Kind::Automaton || !graph.arrows.is_empty();
    if needs_every_node { graph } else { words::fold(graph) }
}

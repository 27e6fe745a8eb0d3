//! The part of a large graph that is drawn.

use super::{Edge, Graph};

/// A graph of at most this many nodes and edges is drawn whole.
const WHOLE: (usize, usize) = (18, 48);
/// The nodes that a larger one starts with, and that "Show more" adds.
const STRIDE: usize = 8;
/// Past this many nodes or edges, the table is the better view.
const MOST: (usize, usize) = (120, 360);

/// The nodes that are drawn, in the order in which they were added.
#[derive(Clone, Debug, PartialEq)]
pub struct Neighbourhood(Vec<usize>);

impl Neighbourhood {
    /// The whole of a small graph, or the nodes nearest to the start and to a marked node.
    pub fn of(graph: &Graph) -> Self {
        if graph.nodes.len() <= WHOLE.0 && graph.edges.len() <= WHOLE.1 {
            return Self((0..graph.nodes.len()).collect());
        }
        let start = graph.nodes.iter().position(|node| node.is_start).unwrap_or(0);
        let mut near = Self(vec![start]);
        near.grow(graph);
        if let Some(marked) = graph.nodes.iter().position(|node| node.is_marked) {
            near.add(marked);
        }
        near
    }

    pub fn can_grow(&self, graph: &Graph) -> bool {
        self.0.len() < graph.nodes.len().min(MOST.0)
    }

    /// Adds the nearest nodes, or any others once there are no neighbours left.
    pub fn grow(&mut self, graph: &Graph) {
        let goal = (self.0.len() + STRIDE).min(graph.nodes.len()).min(MOST.0);
        let mut next = 0;
        while self.0.len() < goal {
            match self.0.get(next) {
                Some(&node) => self.add_neighbours(graph, node, goal),
                None => self.0.extend((0..).find(|node| !self.0.contains(node))),
            }
            next = (next + 1).min(self.0.len());
        }
    }

    pub fn expand(&mut self, graph: &Graph, node: usize) {
        self.add_neighbours(graph, node, (self.0.len() + STRIDE).min(MOST.0));
    }

    fn add_neighbours(&mut self, graph: &Graph, node: usize, goal: usize) {
        let after = graph.edges.iter().filter(|edge| edge.from == node).map(|edge| edge.to);
        let before = graph.edges.iter().filter(|edge| edge.to == node).map(|edge| edge.from);
        for neighbour in after.chain(before) {
            if self.0.len() < goal {
                self.add(neighbour);
            }
        }
    }

    fn add(&mut self, node: usize) {
        if !self.0.contains(&node) {
            self.0.push(node);
        }
    }

    /// The graph to draw.
    pub fn cut(&self, graph: &Graph) -> Graph {
        let mut part = Graph { kind: graph.kind, ..Graph::default() };
        let mut index = vec![None; graph.nodes.len()];
        for node in graph.nodes.iter().filter(|node| self.0.contains(&node.id)) {
            index[node.id] = Some(part.nodes.len());
            part.nodes.push(node.clone());
        }
        for edge in &graph.edges {
            match (index[edge.from], index[edge.to]) {
                (Some(from), Some(to)) if part.edges.len() < MOST.1 => {
                    part.edges.push(Edge { from, to, ..edge.clone() });
                }
                (from, to) => {
                    from.into_iter().chain(to).for_each(|it| part.nodes[it].has_more = true)
                }
            }
        }
        let arrow = |&(from, to): &(usize, usize)| (*index.get(from)?).zip(*index.get(to)?);
        part.arrows = graph.arrows.iter().filter_map(arrow).collect();
        part
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Node;

    fn chain(nodes: usize, edges: usize) -> Graph {
        Graph {
            nodes: (0..nodes).map(|id| Node { id, ..Node::default() }).collect(),
            edges: (0..edges).map(|from| Edge { from, to: from + 1, ..Edge::default() }).collect(),
            ..Graph::default()
        }
    }

    #[test]
    fn a_small_graph_is_whole() {
        let graph = chain(10, 9);
        assert_eq!(Neighbourhood::of(&graph).cut(&graph), graph);
    }

    #[test]
    fn a_large_graph_opens_at_its_rim() {
        let graph = chain(500, 499);
        let mut near = Neighbourhood::of(&graph);
        let rim = |near: &Neighbourhood| near.cut(&graph).nodes.iter().position(|it| it.has_more);
        assert_eq!(rim(&near), Some(8));
        near.expand(&graph, 8);
        assert_eq!(rim(&near), Some(9));
    }

    #[test]
    fn growing_reaches_nodes_that_no_edge_leads_to() {
        let graph = chain(30, 2);
        let mut near = Neighbourhood::of(&graph);
        (0..3).for_each(|_| near.grow(&graph));
        assert_eq!(near.cut(&graph), graph);
    }
}

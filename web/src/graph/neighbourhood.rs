//! The part of a large graph that is drawn.

use std::collections::VecDeque;

use super::{Graph, Node};

/// The nodes that "Show more" adds.
const STRIDE: usize = 8;
/// Past this many nodes or edges, the table is the better view.
const MOST: (usize, usize) = (120, 360);

/// The [ids](Node::id) of the nodes that are drawn, the most important first.
#[derive(Clone, Debug, PartialEq)]
pub struct Neighbourhood(Vec<usize>);

impl Neighbourhood {
    /// So many of a graph's nodes: the start, the ends of the run that is shown, the way from the
    /// start to where that run or some other ends, and then the nodes nearest to those.
    pub fn of(graph: &Graph, count: usize) -> Self {
        let mut near = Self(Vec::new());
        let start = graph.nodes.iter().position(|node| node.is_start).unwrap_or(0);
        let pinned = (0..graph.nodes.len()).filter(|&at| graph.nodes[at].is_pinned);
        let first = (!graph.nodes.is_empty()).then_some(start).into_iter().chain(pinned);
        for at in first.chain(main_path(graph, start)) {
            near.add(&graph.nodes[at], count);
        }
        near.grow_to(graph, count);
        near
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The node that was added last.
    pub fn newest(&self) -> Option<usize> {
        self.0.last().copied()
    }

    pub fn can_grow(&self, graph: &Graph) -> bool {
        self.0.len() < graph.nodes.len().min(MOST.0)
    }

    pub fn grow(&mut self, graph: &Graph) {
        self.grow_to(graph, self.0.len() + STRIDE);
    }

    /// Adds the neighbours of the node with this id.
    pub fn expand(&mut self, graph: &Graph, id: usize) {
        let goal = self.0.len() + STRIDE;
        neighbours(graph, id).for_each(|node| self.add(node, goal));
    }

    /// Adds the nearest nodes: those on the run that is shown, then the useful ones, then the rest.
    /// Once there are no neighbours left, any node will do.
    fn grow_to(&mut self, graph: &Graph, goal: usize) {
        let wishes: [fn(&Node) -> bool; 3] = [|it| it.is_marked, |it| !it.is_faded, |_| true];
        for is_wanted in wishes {
            let mut next = 0;
            while let Some(&id) = self.0.get(next).filter(|_| self.0.len() < goal.min(MOST.0)) {
                neighbours(graph, id).filter(|it| is_wanted(it)).for_each(|it| self.add(it, goal));
                next += 1;
            }
        }
        graph.nodes.iter().for_each(|node| self.add(node, goal));
    }

    fn add(&mut self, node: &Node, goal: usize) {
        if self.0.len() < goal.min(MOST.0) && !self.0.contains(&node.id) {
            self.0.push(node.id);
        }
    }

    /// The graph to draw. A node that loses an edge says so.
    pub fn cut(&self, graph: &Graph) -> Graph {
        let is_kept: Vec<bool> = graph.nodes.iter().map(|node| self.0.contains(&node.id)).collect();
        let mut part = graph.restricted(&is_kept);
        for edge in part.edges.split_off(MOST.1.min(part.edges.len())) {
            part.nodes[edge.from].has_more = true;
        }
        part
    }
}

fn neighbours(graph: &Graph, id: usize) -> impl Iterator<Item = &Node> {
    let ends = graph.edges.iter().map(|edge| (&graph.nodes[edge.from], &graph.nodes[edge.to]));
    let after = ends.clone().filter(move |(from, _)| from.id == id).map(|(_, to)| to);
    after.chain(ends.filter(move |(_, to)| to.id == id).map(|(from, _)| from))
}

/// A shortest way from the start to a pinned node, or to an accepting one if none is pinned.
fn main_path(graph: &Graph, start: usize) -> Vec<usize> {
    let is_goal: fn(&Node) -> bool = match graph.nodes.iter().any(|node| node.is_pinned) {
        true => |node| node.is_pinned,
        false => |node| node.is_accepting,
    };
    let leaving = graph.leaving();
    let mut previous = vec![None; graph.nodes.len()];
    let mut queue: VecDeque<usize> = (start..graph.nodes.len()).take(1).collect();
    while let Some(at) = queue.pop_front() {
        if at != start && is_goal(&graph.nodes[at]) {
            let mut path: Vec<usize> =
                std::iter::successors(Some(at), |&it| previous[it]).collect();
            path.reverse();
            return path;
        }
        for to in leaving[at].iter().map(|&edge| graph.edges[edge].to) {
            if to != start && previous[to].is_none() {
                previous[to] = Some(at);
                queue.push_back(to);
            }
        }
    }
    Vec::new()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::tests::{chain, graph_of};

    #[test]
    fn a_large_graph_opens_at_its_rim() {
        let graph = chain(&"a".repeat(500));
        let mut near = Neighbourhood::of(&graph, 9);
        let rim = |near: &Neighbourhood| near.cut(&graph).nodes.iter().position(|it| it.has_more);
        assert_eq!(rim(&near), Some(8));
        near.expand(&graph, 8);
        assert_eq!(rim(&near), Some(9));
    }

    #[test]
    fn growing_reaches_nodes_that_no_edge_leads_to() {
        let graph = graph_of(30, &[(0, "a", 1)]);
        let mut near = Neighbourhood::of(&graph, 9);
        (0..3).for_each(|_| near.grow(&graph));
        assert_eq!(near.cut(&graph), graph);
    }

    #[test]
    fn a_part_shows_the_way_to_acceptance_unless_a_run_is_shown() {
        let edges = [(0, "a", 1), (0, "b", 2), (0, "c", 3), (3, "d", 4), (2, "e", 5)];
        let mut graph = graph_of(6, &edges);
        assert_eq!(Neighbourhood::of(&graph, 3).0, [0, 2, 5]);
        graph.mark_run(&[0, 3, 4]);
        assert_eq!(Neighbourhood::of(&graph, 3).0, [0, 4, 3]);
    }
}

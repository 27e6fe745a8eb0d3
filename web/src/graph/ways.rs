//! The ways through a graph that a part of it has to show.

use std::collections::VecDeque;

use super::{Edge, Graph, Kind, Node};

/// Each way is a list of nodes, by their indices. It is empty if the graph has no such way.
pub struct Ways {
    /// From the start to where the lit run ends, or to the selected node.
    pub lit: Vec<usize>,
    /// In a graph of systems, the first loop. It is what gives an equation endless solutions.
    pub round: Vec<usize>,
    /// To an accepting node: on from the lit run if that is possible, and otherwise from the start.
    pub accepting: Vec<usize>,
}

impl Ways {
    pub fn of(graph: &Graph) -> Self {
        let (nodes, leaving) = (&graph.nodes, graph.leaving());
        let way = |from: &[usize], is_goal: &dyn Fn(&Node) -> bool, may_take| {
            shortest(graph, &leaving, from, is_goal, may_take)
        };
        let [any, marked]: [fn(&Edge) -> bool; 2] = [|_| true, |it| it.is_marked];
        let starts: Vec<usize> = (0..nodes.len()).filter(|&at| nodes[at].is_start).collect();

        let is_an_end = |node: &Node| node.is_pinned && !node.is_start;
        let lit = way(&starts, &is_an_end, marked)
            .or_else(|| way(&starts, &is_an_end, any))
            .or_else(|| way(&starts, &|node| node.is_pinned, marked))
            .unwrap_or_default();
        let accepting = match lit.last() {
            Some(&end) if nodes[end].is_accepting => Some(vec![end]),
            end => way(end.copied().as_slice(), &|node| node.is_accepting, any)
                .or_else(|| way(&starts, &|node| node.is_accepting, any)),
        };
        let mut systems = (0..nodes.len()).filter(|_| graph.kind == Kind::Systems);
        let round = systems.find_map(|at| way(&[at], &|node| node.id == nodes[at].id, any));
        Self { lit, round: round.unwrap_or_default(), accepting: accepting.unwrap_or_default() }
    }
}

/// A shortest way of at least one edge from one of some nodes to a goal.
fn shortest(
    graph: &Graph,
    leaving: &[Vec<usize>],
    from: &[usize],
    is_goal: &dyn Fn(&Node) -> bool,
    may_take: fn(&Edge) -> bool,
) -> Option<Vec<usize>> {
    let mut previous = vec![None; graph.nodes.len()];
    let mut queue: VecDeque<usize> = from.iter().copied().collect();
    while let Some(at) = queue.pop_front() {
        for edge in leaving[at].iter().map(|&edge| &graph.edges[edge]).filter(|it| may_take(it)) {
            if is_goal(&graph.nodes[edge.to]) {
                let before = std::iter::successors(Some(at), |&it| previous[it]);
                let mut way: Vec<usize> = [edge.to].into_iter().chain(before).collect();
                way.reverse();
                return Some(way);
            }
            if previous[edge.to].is_none() && !from.contains(&edge.to) {
                previous[edge.to] = Some(at);
                queue.push_back(edge.to);
            }
        }
    }
    None
}

//! The part of a large graph that is drawn.
//!
//! It has both ends of each [way that matters](Ways). Where there is no room for all of a way, a
//! dotted *bridge* stands for its middle: `q0 → q1 → q2 ⋯ 77 states ⋯→ q80`.

use super::ways::Ways;
use super::{Edge, Graph, Node};
use crate::text::count;

/// The nodes that "Show more" adds.
const STRIDE: usize = 8;
/// Past this many nodes or edges, the table is the better view.
const MOST: (usize, usize) = (120, 360);

/// The [ids](Node::id) of the nodes that are drawn, the most important first.
#[derive(Clone, Debug, PartialEq)]
pub struct Neighbourhood(Vec<usize>);

impl Neighbourhood {
    /// So many of a graph's nodes: the start, an accepting node and the ends of the lit run, then the
    /// ways between those, and then the nodes nearest to them.
    pub fn of(graph: &Graph, count: usize) -> Self {
        let (Ways { lit, round, accepting }, mut near) = (Ways::of(graph), Self(Vec::new()));
        let all = || 0..graph.nodes.len();
        let start = lit.first().or(accepting.first()).copied();
        let start = start.or(all().find(|&at| graph.nodes[at].is_start)).or(all().next());
        let end = accepting.last().copied().or(all().find(|&at| graph.nodes[at].is_accepting));
        let ends = start.into_iter().chain(end);
        let pinned = all().filter(|&at| graph.nodes[at].is_pinned);
        let marked = all().filter(|&at| graph.nodes[at].is_marked);
        for at in ends.chain(pinned).chain(lit).chain(round).chain(marked).chain(accepting) {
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

    /// Adds the nearest nodes: the useful ones that edges lead on to, and then the rest. Once there
    /// are no neighbours left, any node will do.
    fn grow_to(&mut self, graph: &Graph, goal: usize) {
        for is_choosy in [true, false] {
            let mut next = 0;
            while let Some(&id) = self.0.get(next).filter(|_| self.0.len() < goal.min(MOST.0)) {
                match is_choosy {
                    true => successors(graph, id)
                        .filter(|it| !it.is_faded)
                        .for_each(|it| self.add(it, goal)),
                    false => neighbours(graph, id).for_each(|it| self.add(it, goal)),
                }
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
        let Ways { lit, round, accepting } = Ways::of(graph);
        for bridge in [lit, round, accepting].iter().flat_map(|way| bridges(graph, way, &is_kept)) {
            let is_the_same =
                |it: &Edge| it.is_bridge && (it.from, it.to) == (bridge.from, bridge.to);
            if !part.edges.iter().any(is_the_same) {
                part.edges.push(bridge);
            }
        }
        part
    }
}

fn successors(graph: &Graph, id: usize) -> impl Iterator<Item = &Node> {
    let leaving = graph.edges.iter().filter(move |edge| graph.nodes[edge.from].id == id);
    leaving.map(|edge| &graph.nodes[edge.to])
}

fn neighbours(graph: &Graph, id: usize) -> impl Iterator<Item = &Node> {
    let arriving = graph.edges.iter().filter(move |edge| graph.nodes[edge.to].id == id);
    successors(graph, id).chain(arriving.map(|edge| &graph.nodes[edge.from]))
}

/// An edge of the part for each stretch of a way that is left out of it.
fn bridges(graph: &Graph, way: &[usize], is_kept: &[bool]) -> Vec<Edge> {
    let index_in_part = |at: usize| is_kept[..at].iter().filter(|&&is_kept| is_kept).count();
    let bridge = |stretch: &[usize]| {
        let edges = stretch
            .windows(2)
            .filter_map(|pair| graph.edges.iter().find(|edge| [edge.from, edge.to] == pair));
        let inside: usize = edges.clone().map(|edge| edge.inside.len()).sum();
        Edge {
            from: index_in_part(stretch[0]),
            to: index_in_part(stretch[stretch.len() - 1]),
            label: count(stretch.len() - 2 + inside, graph.kind.noun()),
            is_marked: edges.clone().all(|edge| edge.is_marked),
            is_bridge: true,
            ..Edge::default()
        }
    };
    let kept: Vec<usize> = (0..way.len()).filter(|&place| is_kept[way[place]]).collect();
    let gaps = kept.windows(2).filter(|pair| pair[1] > pair[0] + 1);
    gaps.map(|pair| bridge(&way[pair[0]..=pair[1]])).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::graph::Kind;
    use crate::graph::tests::{chain, graph_of};

    #[test]
    fn a_large_graph_opens_at_its_rim() {
        let graph = chain(&"a".repeat(500));
        let mut near = Neighbourhood::of(&graph, 9);
        let rim = |near: &Neighbourhood| near.cut(&graph).nodes.iter().position(|it| it.has_more);
        assert_eq!(rim(&near), Some(7));
        near.expand(&graph, 7);
        assert_eq!(rim(&near), Some(8));
    }

    #[test]
    fn growing_reaches_nodes_that_no_edge_leads_to() {
        let graph = graph_of(30, &[(0, "a", 1)]);
        let mut near = Neighbourhood::of(&graph, 9);
        (0..3).for_each(|_| near.grow(&graph));
        assert_eq!(near.cut(&graph), graph);
    }

    #[test]
    fn a_part_has_an_accepting_state_and_then_the_lit_run() {
        let edges = [(0, "a", 1), (0, "b", 2), (0, "c", 3), (3, "d", 4), (2, "e", 5)];
        let mut graph = graph_of(6, &edges);
        assert_eq!(Neighbourhood::of(&graph, 3).0, [0, 5, 2]);
        graph.mark_run(&[0, 3, 4]);
        assert_eq!(Neighbourhood::of(&graph, 4).0, [0, 5, 4, 3]);
    }

    #[test]
    fn bridges_stand_for_the_middle_of_a_run_and_for_the_way_on() {
        let mut graph = chain(&"a".repeat(80));
        graph.mark_run(&Vec::from_iter(0..=30));
        let part = Neighbourhood::of(&graph, 5).cut(&graph);
        let bridges = part.edges.iter().filter(|edge| edge.is_bridge);
        let told = |it: &Edge| (part.nodes[it.to].id, it.label.clone(), it.is_marked);
        let expected = [(30, "27 states".into(), true), (80, "49 states".into(), false)];
        assert_eq!(bridges.map(told).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn a_part_of_a_graph_of_systems_keeps_its_loop() {
        let edges = [(0, "", 1), (0, "", 2), (0, "", 3), (3, "", 0), (0, "", 4)];
        let graph = Graph { kind: Kind::Systems, ..graph_of(5, &edges) };
        assert_eq!(Neighbourhood::of(&graph, 3).0, [0, 4, 3]);
    }

    proptest! {
        #[test]
        fn a_part_leads_to_acceptance_if_the_graph_does(
            edges in prop::collection::vec((0..12usize, Just("a"), 0..12usize), 0..24),
            turns in prop::collection::vec(0..4usize, 0..8),
            count in 3..8usize,
        ) {
            let reaches = |graph: &Graph, is_goal: fn(&Node) -> bool| {
                let mut seen = vec![0];
                for _ in 0..graph.nodes.len() {
                    let next = graph.edges.iter().filter(|it| seen.contains(&it.from) && !seen.contains(&it.to));
                    seen.extend(next.map(|it| it.to).collect::<Vec<_>>());
                }
                seen.iter().any(|&at| is_goal(&graph.nodes[at]))
            };
            let mut graph = graph_of(12, &edges);
            let mut run = vec![0];
            for turn in turns {
                let leaving = edges.iter().filter(|edge| Some(&(edge.0 as u32)) == run.last());
                run.extend(leaving.cycle().nth(turn).map(|edge| edge.2 as u32));
            }
            graph.mark_run(&run);
            let part = Neighbourhood::of(&graph, count).cut(&graph);
            let goals: [fn(&Node) -> bool; 2] = [|it| it.is_accepting, |it| it.is_pinned && !it.is_start];
            for is_goal in goals {
                prop_assert_eq!(reaches(&part, is_goal), reaches(&graph, is_goal));
            }
        }
    }
}

//! Graphs to draw: automata, Cayley graphs and dependencies in one form, with their layout and
//! the formats that they are written in.

pub mod arrange;
pub mod dot;
pub mod layout;
pub mod neighbourhood;
pub mod svg;
pub mod tikz;

use backstitch::trace::{CayleyPicture, Dependency, Picture, PictureEdge};

use crate::model::palette::Palette;
use crate::model::source::{count, shorten};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph {
    pub kind: Kind,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// A relation between nodes, drawn over the graph without moving it.
    pub arrows: Vec<(usize, usize)>,
    /// Whether the solver has left nodes out.
    pub is_cut: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    #[default]
    Automaton,
    Cayley,
    Dependencies,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node {
    /// Its index in the whole graph, which a neighbourhood keeps.
    pub id: usize,
    pub label: String,
    /// The CSS class of its own colour, if it has one.
    pub colour: &'static str,
    pub is_start: bool,
    pub is_accepting: bool,
    /// Useless, ruled out or removed.
    pub is_faded: bool,
    /// Selected, or on the run that is shown.
    pub is_marked: bool,
    /// Whether it has edges that are not drawn.
    pub has_more: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// One alternative a line.
    pub label: String,
    pub is_faded: bool,
    pub is_marked: bool,
}

impl Edge {
    /// The label as it is drawn. The table has all of it.
    pub fn lines(&self) -> Vec<String> {
        const LINES: usize = 6;
        let lines = self.label.lines().take(LINES + 1).enumerate();
        lines
            .map(|(index, line)| if index == LINES { "…".into() } else { shorten(line, 28) })
            .collect()
    }
}

impl Graph {
    pub fn automaton(picture: &Picture) -> Self {
        let nodes = picture.states.iter().map(|state| Node {
            label: state.name.clone(),
            is_start: state.is_start,
            is_accepting: state.is_accepting,
            is_faded: !state.is_useful,
            ..Node::default()
        });
        Self::new(Kind::Automaton, nodes.collect(), &picture.edges, picture.is_cut)
    }

    pub fn cayley(picture: &CayleyPicture, selected: Option<usize>) -> Self {
        let nodes = picture.nodes.iter().enumerate().map(|(index, node)| Node {
            label: node.name.clone(),
            is_start: index == 0,
            is_faded: node.is_ruled_out,
            is_marked: selected == Some(index),
            ..Node::default()
        });
        Self::new(Kind::Cayley, nodes.collect(), &picture.edges, picture.is_cut)
    }

    /// Edges lead from the arguments of a function to its result.
    pub fn dependencies(dependencies: &[Dependency], palette: &Palette) -> Self {
        const MOST: usize = 1000;
        let is_cut = dependencies.len() > MOST;
        let mut graph = Self { kind: Kind::Dependencies, is_cut, ..Self::default() };
        for dependency in dependencies.iter().take(MOST) {
            let to = graph.variable(&dependency.variable, palette);
            graph.nodes[to].is_faded = dependency.removed;
            for argument in &dependency.arguments {
                let edge = Edge {
                    from: graph.variable(argument, palette),
                    to,
                    label: dependency.function.clone().unwrap_or_default(),
                    is_faded: dependency.removed,
                    is_marked: false,
                };
                graph.edges.push(edge);
            }
        }
        graph
    }

    fn variable(&mut self, label: &str, palette: &Palette) -> usize {
        self.nodes.iter().position(|node| node.label == label).unwrap_or_else(|| {
            let (id, colour) = (self.nodes.len(), palette.class(label));
            self.nodes.push(Node { id, label: label.into(), colour, ..Node::default() });
            id
        })
    }

    fn new(kind: Kind, mut nodes: Vec<Node>, edges: &[PictureEdge], is_cut: bool) -> Self {
        nodes.iter_mut().enumerate().for_each(|(id, node)| node.id = id);
        let edge = |edge: &PictureEdge| {
            let (from, to) = (edge.from as usize, edge.to as usize);
            let is_faded = nodes.get(from)?.is_faded | nodes.get(to)?.is_faded;
            Some(Edge { from, to, label: edge.label.clone(), is_faded, is_marked: false })
        };
        let edges = edges.iter().filter_map(edge).collect();
        Self { kind, nodes, edges, arrows: Vec::new(), is_cut }
    }

    /// Marks the states of a run, and the edges between them.
    pub fn mark_run(&mut self, states: &[u32]) {
        for node in &mut self.nodes {
            node.is_marked = states.contains(&(node.id as u32));
        }
        for edge in &mut self.edges {
            edge.is_marked = states.windows(2).any(|it| it == [edge.from as u32, edge.to as u32]);
        }
    }

    /// Such as `3 states`.
    pub fn size(&self) -> String {
        let noun = match self.kind {
            Kind::Automaton => "state",
            Kind::Cayley => "node",
            Kind::Dependencies => "variable",
        };
        format!("{}{}", if self.is_cut { "over " } else { "" }, count(self.nodes.len(), noun))
    }

    /// What a node is, in words, such as `start, accepting`.
    pub fn roles(&self, node: &Node) -> String {
        let faded = match self.kind {
            Kind::Automaton => "on no accepting run",
            Kind::Cayley => "ruled out",
            Kind::Dependencies => "removed",
        };
        let roles =
            [(node.is_start, "start"), (node.is_accepting, "accepting"), (node.is_faded, faded)];
        roles.iter().filter(|role| role.0).map(|role| role.1).collect::<Vec<_>>().join(", ")
    }

    /// The graph in words, for those who cannot see it.
    pub fn description(&self) -> String {
        let mut text = format!("{}.", self.size());
        for node in &self.nodes {
            let roles = self.roles(node);
            if !roles.is_empty() {
                text += &format!(" {}: {roles}.", node.label);
            }
        }
        for Edge { from, to, label, .. } in &self.edges {
            let (from, to) = (&self.nodes[*from].label, &self.nodes[*to].label);
            text += &format!(" {from} to {to} on {}.", label.replace('\n', " or "));
        }
        text
    }
}

/// Splits a name such as `q12` into a letter and its subscript.
fn subscripted(label: &str) -> Option<(&str, &str)> {
    let (letter, digits) = label.split_at_checked(1)?;
    let is_indexed = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    (is_indexed && letter.chars().all(char::is_alphabetic)).then_some((letter, digits))
}

#[cfg(test)]
mod tests {
    use super::layout::Layout;
    use super::*;

    /// Two states and an edge whose names are full of characters that formats treat specially.
    pub fn awkward() -> (Graph, Layout) {
        let node = |id, label: &str| Node { id, label: label.into(), ..Node::default() };
        let graph = Graph {
            nodes: vec![Node { is_start: true, ..node(0, "q0") }, node(1, "<b>&\"")],
            edges: vec![Edge {
                from: 0, to: 1, label: "\\N%{\nΣ∖{<}".into(), ..Edge::default()
            }],
            ..Graph::default()
        };
        let plain = "graph 1 3 1\nnode 0 0.25 0.5 0.5 0.5 x solid circle black grey\n\
            node 1 2.5 0.5 1 0.5 x solid box black grey\n\
            edge 0 1 4 0.5 0.5 1 0.5 1.5 0.5 1.9 0.5 x 1.2 0.75 solid 0\nstop\n";
        let layout = Layout::read(&graph, plain).unwrap();
        (graph, layout)
    }

    #[test]
    fn a_description_names_the_marks_and_the_edges() {
        let expected = "2 states. q0: start. q0 to <b>&\" on \\N%{ or Σ∖{<}.";
        assert_eq!(awkward().0.description(), expected);
    }
}

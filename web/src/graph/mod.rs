//! Graphs to draw: automata, Cayley graphs and dependencies in one form, with their layout and
//! the formats that they are written in.
//!
//! On its way to the page a graph is [simplified](simplify), [cut to its room](fit),
//! [laid out](layout) by Graphviz, [wrapped](wrap) if it is too long, given places for its [labels],
//! and written as [svg].

pub mod arrange;
mod curves;
pub mod dot;
pub mod fit;
pub mod geometry;
pub mod labels;
pub mod layout;
mod legend;
pub mod neighbourhood;
pub mod print;
pub mod qr;
mod simplify;
pub mod staging;
pub mod svg;
pub mod tex;
pub mod tikz;
mod ways;
mod wrap;

use backstitch::Letter;
use backstitch::trace::{CayleyNode, CayleyPicture, Dependency, Picture, PictureEdge};

pub use self::legend::Note;
use crate::text::palette::Palette;
use crate::text::{count, shorten};

/// The sign beside a Cayley node that no word over the program's letters leads to.
const OUTSIDE: &str = "*";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph {
    pub kind: Kind,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// A relation between nodes, drawn over the graph without moving it.
    pub arrows: Vec<(usize, usize)>,
    /// Whether the solver has left nodes out.
    pub is_cut: bool,
    pub shape: Shape,
    pub legend: Vec<Note>,
}

/// How a graph is laid out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Shape {
    /// From left to right.
    #[default]
    Row,
    /// The same, but [wrapped](wrap) into so many rows.
    Rows(usize),
    /// From top to bottom.
    Upright,
    /// The same, with no two nodes side by side.
    Staggered,
}

impl Shape {
    fn is_upright(self) -> bool {
        matches!(self, Self::Upright | Self::Staggered)
    }

    fn rows(self) -> usize {
        if let Self::Rows(rows) = self { rows } else { 1 }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    #[default]
    Automaton,
    Cayley,
    Dependencies,
    /// Systems of word equations, with a substitution on each edge.
    Systems,
}

impl Kind {
    /// What a node is called.
    fn noun(self) -> &'static str {
        match self {
            Self::Automaton => "state",
            Self::Cayley => "node",
            Self::Dependencies => "variable",
            Self::Systems => "system",
        }
    }

    /// Whether its edges are labelled with the letters that they read.
    fn has_letters(self) -> bool {
        matches!(self, Self::Automaton | Self::Cayley)
    }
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
    /// Whether it is drawn whatever else is left out: it is selected, or a run starts or ends here.
    pub is_pinned: bool,
    /// Points to the line of the legend that stands for its folded edges.
    pub sign: &'static str,
}

impl Node {
    /// The label as it is drawn. The table has all of it.
    pub fn lines(&self) -> Vec<String> {
        shortened(&self.label, 36)
    }

    /// What is written beside it.
    pub fn signs(&self) -> String {
        format!("{}{}", self.sign, if self.has_more { "+" } else { "" })
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// One alternative a line.
    pub label: String,
    pub is_faded: bool,
    pub is_marked: bool,
    /// The letters that it reads, as ranges, if that is all that it does.
    pub letters: Vec<(Letter, Letter)>,
    /// If it reads a word, the [ids](Node::id) of the states between the letters.
    pub inside: Vec<usize>,
    /// The [sign](Node::sign) of those states.
    pub sign: &'static str,
    /// Whether it stands for a way through nodes that are not drawn. Its label counts them.
    pub is_bridge: bool,
    /// In the transducer of a loop, the lines of the program that made each alternative.
    pub source_lines: Vec<Vec<u32>>,
}

impl Edge {
    /// The label as it is drawn. The table has all of it.
    pub fn lines(&self) -> Vec<String> {
        shortened(&self.label, 28)
    }

    fn mark(&mut self) {
        self.is_marked = true;
    }
}

/// The first few lines of a label, with a last one that counts the rest.
fn first_lines(label: &str) -> Vec<String> {
    const LINES: usize = 6;
    let mut lines: Vec<String> = label.lines().map(String::from).collect();
    if lines.len() > LINES {
        lines[LINES - 1] = format!("and {} more", lines.len() - LINES + 1);
        lines.truncate(LINES);
    }
    lines
}

fn shortened(label: &str, letters: usize) -> Vec<String> {
    first_lines(label).iter().map(|line| shorten(line, letters)).collect()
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
            is_pinned: selected == Some(index),
            sign: if node.is_outside { OUTSIDE } else { "" },
            ..Node::default()
        });
        let mut graph = Self::new(Kind::Cayley, nodes.collect(), &picture.edges, picture.is_cut);
        if picture.nodes.iter().any(|node| node.is_outside) {
            let text = "needs a letter outside Σ, but is a case too".into();
            graph.legend.push(Note { sign: OUTSIDE.into(), text, is_marked: false });
        }
        graph
    }

    /// The automaton of a Cayley graph, with a node's pairs as arrows.
    pub fn relation(picture: &CayleyPicture, node: &CayleyNode) -> Self {
        let arrows = node.pairs.iter().map(|&(from, to)| (from as usize, to as usize)).collect();
        Self { arrows, ..Self::automaton(&picture.automaton) }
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
                    ..Edge::default()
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
            let (label, letters) = (edge.label.clone(), edge.letters.clone());
            let source_lines = edge.source_lines.clone();
            Some(Edge { from, to, label, letters, source_lines, is_faded, ..Edge::default() })
        };
        let edges = edges.iter().filter_map(edge).collect();
        Self { kind, nodes, edges, is_cut, ..Self::default() }
    }

    /// Marks the states of a run, and the edges between them, besides those marked already.
    pub fn mark_run(&mut self, states: &[u32]) {
        let leaving = self.leaving();
        for (at, &state) in states.iter().enumerate() {
            let Some(node) = self.nodes.get_mut(state as usize) else { continue };
            node.is_marked = true;
            node.is_pinned |= at == 0 || at + 1 == states.len();
            for &index in &leaving[state as usize] {
                let edge = &mut self.edges[index];
                edge.is_marked |= states.get(at + 1) == Some(&(edge.to as u32));
            }
        }
    }

    /// For each node, the indices of the edges that leave it.
    fn leaving(&self) -> Vec<Vec<usize>> {
        let mut leaving = vec![Vec::new(); self.nodes.len()];
        self.edges.iter().enumerate().for_each(|(index, edge)| leaving[edge.from].push(index));
        leaving
    }

    /// The graph with only some of its nodes, and only the notes that those need.
    fn restricted(&self, is_kept: &[bool]) -> Self {
        let mut part = Self { kind: self.kind, is_cut: self.is_cut, ..Self::default() };
        part.shape = self.shape;
        let mut index = vec![None; self.nodes.len()];
        for (at, node) in self.nodes.iter().enumerate().filter(|(at, _)| is_kept[*at]) {
            index[at] = Some(part.nodes.len());
            part.nodes.push(node.clone());
        }
        for edge in &self.edges {
            match (index[edge.from], index[edge.to]) {
                (Some(from), Some(to)) => part.edges.push(Edge { from, to, ..edge.clone() }),
                (Some(end), None) | (None, Some(end)) => part.nodes[end].has_more = true,
                (None, None) => {}
            }
        }
        let arrow = |&(from, to): &(usize, usize)| (*index.get(from)?).zip(*index.get(to)?);
        part.arrows = self.arrows.iter().filter_map(arrow).collect();
        let signs = part.nodes.iter().map(|it| it.sign).chain(part.edges.iter().map(|it| it.sign));
        let is_needed =
            |note: &&Note| note.sign == Note::ONLY || signs.clone().any(|sign| sign == note.sign);
        part.legend = self.legend.iter().filter(is_needed).cloned().collect();
        part
    }

    /// Whether it was made of a loop. Its states are then named in code, and its edges lead to lines.
    fn is_of_a_loop(&self) -> bool {
        self.edges.iter().any(|edge| !edge.source_lines.is_empty())
    }

    /// The nodes, together with the states that lie inside its words.
    pub fn state_count(&self) -> usize {
        self.nodes.len() + self.edges.iter().map(|edge| edge.inside.len()).sum::<usize>()
    }

    /// Such as `3 states`.
    pub fn size(&self) -> String {
        let count = count(self.state_count(), self.kind.noun());
        format!("{}{count}", if self.is_cut { "over " } else { "" })
    }

    /// What a node is, in words, such as `start, accepting`.
    pub fn roles(&self, node: &Node) -> String {
        let faded = match self.kind {
            Kind::Automaton => "on no accepting run",
            Kind::Cayley => "ruled out",
            Kind::Dependencies => "removed",
            Kind::Systems => "without a solution",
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
            if !(roles.is_empty() && node.sign.is_empty()) {
                text += &format!(" {}: {roles}{}.", node.label, node.sign);
            }
        }
        for Edge { from, to, label, is_bridge, .. } in &self.edges {
            let (from, to) = (&self.nodes[*from].label, &self.nodes[*to].label);
            let by = if *is_bridge { "through" } else { "on" };
            text += &format!(" {from} to {to} {by} {}.", label.replace('\n', " or "));
        }
        self.legend.iter().fold(text, |text, note| format!("{text} {note}."))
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
        let layout = labels::place(&graph, Layout::read(&graph, plain).unwrap());
        (graph, layout)
    }

    /// An automaton that starts in its first state and accepts in its last. An edge reads any one
    /// of the letters of its label.
    pub fn graph_of(states: usize, edges: &[(usize, &str, usize)]) -> Graph {
        let node = |id| Node {
            id,
            label: format!("q{id}"),
            is_start: id == 0,
            is_accepting: id + 1 == states,
            ..Node::default()
        };
        let edge = |&(from, label, to): &(usize, &str, usize)| {
            let letters = label.chars().map(|letter| (letter.into(), letter.into())).collect();
            Edge { from, to, label: label.into(), letters, ..Edge::default() }
        };
        let (nodes, edges) = ((0..states).map(node).collect(), edges.iter().map(edge).collect());
        Graph { nodes, edges, ..Graph::default() }
    }

    /// The automaton of one ASCII word.
    pub fn chain(word: &str) -> Graph {
        let edges: Vec<_> = (0..word.len()).map(|at| (at, &word[at..=at], at + 1)).collect();
        graph_of(word.len() + 1, &edges)
    }

    #[test]
    fn a_description_names_the_marks_and_the_edges() {
        let expected = "2 states. q0: start. q0 to <b>&\" on \\N%{ or Σ∖{<}.";
        assert_eq!(awkward().0.description(), expected);
    }
}

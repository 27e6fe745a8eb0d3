//! Chooses how much of a graph to draw in a given room. Labels keep their size, so a graph that is
//! too large loses detail instead. We take the first of these that fits and is not crowded:
//!
//! 1. the graph as it is, if it is small;
//! 2. the graph [simplified](super::simplify);
//! 3. ever smaller [parts](Neighbourhood) of that.

use std::rc::Rc;

use super::geometry::Point;
use super::layout::{Laid, Layout, Unlaid};
use super::neighbourhood::Neighbourhood;
use super::simplify::{folded, name_long_classes};
use super::{Graph, Kind, first_lines, legend};

/// The most nodes and edges of an automaton that is better left as it is.
const PLAIN: (usize, usize) = (6, 12);
/// The most nodes and edges that are drawn unasked: of a whole graph, and of a part.
const WHOLE: (usize, usize) = (18, 40);
const PART: (usize, usize) = (9, 18);
/// In a room of less than this width, such as a phone, a part stands upright.
const NARROW: f64 = 420.0;

/// Gives the layout of a graph, or says why it cannot.
pub type LayOut<'a> = &'a dyn Fn(&Graph) -> Laid;

/// A graph to draw, with its simplified form.
#[derive(Clone, Debug, PartialEq)]
pub struct Subject {
    pub whole: Rc<Graph>,
    pub simple: Rc<Graph>,
}

/// What is drawn of a [`Subject`], and where.
#[derive(Clone, Debug, PartialEq)]
pub struct Fitted {
    pub graph: Rc<Graph>,
    pub layout: Rc<Layout>,
    pub nodes: Neighbourhood,
    /// With the legend, in points.
    pub size: Point,
    /// Whether nodes or edges are missing, as opposed to folded.
    pub is_part: bool,
}

/// The room for a picture, in points.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub size: Point,
    /// The height that a part has to leave for the line which says that it is one.
    pub footer: f64,
}

impl Room {
    /// By how much a picture could be scaled and still fit.
    pub fn scale_for(self, fitted: &Fitted) -> f64 {
        let footer = if fitted.is_part { self.footer } else { 0.0 };
        fitted.size.scale_within(Point { y: self.size.y - footer, ..self.size })
    }

    fn suits(self, fitted: &Fitted) -> bool {
        self.scale_for(fitted) >= 1.0 && !fitted.layout.is_crowded
    }
}

impl Fitted {
    /// Lays out some nodes of a graph, whatever room that takes.
    pub fn new(source: &Graph, nodes: Neighbourhood, lay_out: LayOut) -> Result<Self, Unlaid> {
        let mut graph = nodes.cut(source);
        // A class needs no name if its line is not drawn.
        graph.edges.iter_mut().for_each(|edge| edge.label = first_lines(&edge.label).join("\n"));
        let graph = name_long_classes(graph);
        let layout = lay_out(&graph)?;
        let is_part = source.is_cut
            || graph.nodes.len() < source.nodes.len()
            || graph.edges.len() < source.edges.len();
        let size = legend::bounds(&graph, &layout).size();
        Ok(Self { graph: graph.into(), layout, nodes, size, is_part })
    }

    /// Where the node that was added last stands, from the middle of the picture.
    pub fn newest(&self) -> Point {
        let middle = legend::bounds(&self.graph, &self.layout).centre();
        let at = self.graph.nodes.iter().position(|node| Some(node.id) == self.nodes.newest());
        let centre = at.map_or(middle, |at| self.layout.nodes[at].centre);
        Point { x: centre.x - middle.x, y: centre.y - middle.y }
    }
}

fn is_within(graph: &Graph, (nodes, edges): (usize, usize)) -> bool {
    graph.nodes.len() <= nodes && graph.edges.len() <= edges
}

impl Subject {
    pub fn new(whole: Rc<Graph>) -> Self {
        Self { simple: folded(&whole).into(), whole }
    }

    /// Whether it is drawn as it is, given the room.
    pub fn is_small(&self) -> bool {
        is_within(&self.whole, PLAIN)
    }

    /// The same, but simplified even if it is small.
    pub fn simplified(&self) -> Self {
        Self { whole: self.simple.clone(), simple: self.simple.clone() }
    }

    /// Such as `9 of 80 states`.
    pub fn extent(&self, fitted: &Fitted) -> String {
        format!("{} of {}", fitted.graph.state_count(), self.whole.size())
    }

    /// All of the graph, if there is a way to draw that in the room.
    pub fn fit_whole(&self, room: Room, lay_out: LayOut) -> Result<Option<Fitted>, Unlaid> {
        let plain = if self.whole.kind == Kind::Automaton { PLAIN } else { WHOLE };
        // A graph reads best from left to right, but a narrow room may have space for it upright.
        // Equations are wide, so they may need that in any room.
        let may_stand = room.size.y > room.size.x || self.whole.kind == Kind::Systems;
        let directions = [false, true].into_iter().take(1 + usize::from(may_stand));
        for is_upright in directions {
            for (graph, most) in [(&self.whole, plain), (&self.simple, WHOLE)] {
                if is_within(graph, most) {
                    let source = Graph { is_upright, ..Graph::clone(graph) };
                    let fitted = Fitted::new(&source, Neighbourhood::of(graph, most.0), lay_out)?;
                    if room.suits(&fitted) {
                        return Ok(Some(fitted));
                    }
                }
            }
        }
        Ok(None)
    }

    /// As much of the graph as the room has space for, and at least one node.
    pub fn fit(&self, room: Room, lay_out: LayOut) -> Result<Fitted, Unlaid> {
        if let Some(fitted) = self.fit_whole(room, lay_out)? {
            return Ok(fitted);
        }
        let is_upright = room.size.x < NARROW.min(room.size.y);
        let source = Graph { is_upright, ..Graph::clone(&self.simple) };
        let mut count = PART.0.min(source.nodes.len().saturating_sub(1)).max(1);
        loop {
            let nodes = Neighbourhood::of(&source, count);
            if count > 1 && !is_within(&nodes.cut(&source), PART) {
                count -= 1;
                continue;
            }
            let fitted = Fitted::new(&source, nodes, lay_out)?;
            if count == 1 || room.suits(&fitted) {
                return Ok(fitted);
            }
            // Each try waits for Graphviz, so a part that is far too large loses several nodes.
            let guess = (count as f64 * room.scale_for(&fitted).max(0.0).sqrt()).ceil() as usize;
            count = guess.clamp(1, count - 1);
        }
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::graph::geometry::Rect;
    use crate::graph::tests::{chain, graph_of};

    /// In place of Graphviz: the nodes stand in a line, and take 100 by 50 points each.
    pub fn in_a_line(graph: &Graph) -> Laid {
        let count = graph.nodes.len() as f64;
        let (columns, rows) = if graph.is_upright { (1.0, count) } else { (count, 1.0) };
        let max = Point { x: 100.0 * columns, y: 50.0 * rows };
        Ok(Layout { bounds: Rect { max, ..Rect::default() }, ..Layout::default() }.into())
    }

    /// A line of states that cannot be folded.
    pub fn line(states: usize) -> Subject {
        let edges: Vec<_> = (1..states).map(|to| (to - 1, "ab", to)).collect();
        Subject::new(graph_of(states, &edges).into())
    }

    fn fit(subject: &Subject, x: f64, y: f64) -> Fitted {
        subject.fit(Room { size: Point { x, y }, footer: 20.0 }, &in_a_line).unwrap()
    }

    #[test]
    fn a_small_graph_is_folded_only_for_want_of_room() {
        let subject = Subject::new(chain("abcd").into());
        assert_eq!(fit(&subject, 500.0, 100.0).graph, subject.whole);
        let tight = fit(&subject, 300.0, 100.0);
        assert_eq!((tight.graph.nodes.len(), tight.is_part), (2, false));
    }

    #[test]
    fn a_large_graph_is_cut_to_the_room() {
        let subject = line(80);
        let fitted = fit(&subject, 450.0, 100.0);
        assert!(fitted.is_part);
        assert_eq!(subject.extent(&fitted), "4 of 80 states");
    }

    #[test]
    fn a_narrow_room_stands_a_graph_upright() {
        let fitted = fit(&line(7), 300.0, 400.0);
        assert!(fitted.graph.is_upright && !fitted.is_part);
    }

    #[test]
    fn no_room_at_all_still_gives_a_node() {
        assert_eq!(fit(&line(7), 0.0, 0.0).graph.nodes.len(), 1);
    }
}

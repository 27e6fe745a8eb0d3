//! Chooses how much of a graph to draw in a given room. Labels keep their size, so a graph that is
//! too large loses detail instead. We take the first of these that fits and is not crowded:
//!
//! 1. the graph as it is;
//! 2. the graph [simplified](super::simplify);
//! 3. ever smaller [parts](Neighbourhood) of that.
//!
//! Each is tried in several [shapes](Shape).

use std::rc::Rc;

use super::geometry::Point;
use super::layout::{Laid, Layout, Unlaid};
use super::neighbourhood::Neighbourhood;
use super::simplify::{folded, name_long_classes};
use super::{Graph, Kind, Shape, first_lines, legend};

/// The most nodes and edges of a graph that is small.
const SMALL: (usize, usize) = (6, 12);
/// The most nodes and edges that are laid out unasked: of a whole graph, and of a part.
const WHOLE: (usize, usize) = (40, 72);
const PART: (usize, usize) = (24, 36);
/// No other shape is tried for a graph that needs this many times its room.
const HOPELESS: f64 = 2.0;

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
    /// Lays out some nodes of a graph in the first shape that suits a room. If none does, it is the
    /// one that comes nearest.
    pub fn within(
        room: Room,
        source: &Graph,
        nodes: &Neighbourhood,
        lay_out: LayOut,
    ) -> Result<Self, Unlaid> {
        let shaped = |shape| Self::new(&Graph { shape, ..source.clone() }, nodes.clone(), lay_out);
        let mut best = shaped(Shape::Row)?;
        for shape in best.other_shapes(room) {
            if room.suits(&best) {
                break;
            }
            let next = shaped(shape)?;
            let merit = |it: &Self| (room.suits(it), !it.layout.is_crowded, room.scale_for(it));
            if merit(&next) > merit(&best) {
                best = next;
            }
        }
        Ok(best)
    }

    /// The shapes that may suit a room better than this one, which is a single row.
    fn other_shapes(&self, room: Room) -> Vec<Shape> {
        let (size, kind) = (self.size, self.graph.kind);
        let mut shapes = Vec::new();
        if size.x * size.y > HOPELESS * room.size.x * room.size.y {
            return shapes;
        }
        // Equations are wide, so they may do better upright in any room.
        if room.size.y > room.size.x || size.y > room.size.y || kind == Kind::Systems {
            shapes.push(Shape::Upright);
        }
        let rows = (size.x / room.size.x.max(1.0)).ceil() as usize;
        if rows > 1 && is_within(&self.graph, WHOLE) {
            let has_height = |rows: &usize| *rows as f64 * size.y <= HOPELESS * room.size.y;
            match kind.has_letters() {
                true => shapes.extend((rows..=rows + 2).filter(has_height).map(Shape::Rows)),
                false => shapes.push(Shape::Staggered),
            }
        }
        shapes
    }

    fn new(source: &Graph, nodes: Neighbourhood, lay_out: LayOut) -> Result<Self, Unlaid> {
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

    /// Whether it is too small to need abridging.
    pub fn is_small(&self) -> bool {
        is_within(&self.whole, SMALL)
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
        let has_words = self.simple.nodes.len() < self.whole.nodes.len();
        for graph in [&self.whole, &self.simple].into_iter().filter(|it| is_within(it, WHOLE)) {
            let fitted = Fitted::within(room, graph, &Neighbourhood::of(graph, WHOLE.0), lay_out)?;
            // A word is easier to read on one edge than along three rows of states.
            let is_winding = has_words && fitted.graph.shape.rows() > 2 && graph != &self.simple;
            if room.suits(&fitted) && !is_winding {
                return Ok(Some(fitted));
            }
        }
        Ok(None)
    }

    /// As much of the graph as the room has space for, and at least one node.
    pub fn fit(&self, room: Room, lay_out: LayOut) -> Result<Fitted, Unlaid> {
        if let Some(fitted) = self.fit_whole(room, lay_out)? {
            return Ok(fitted);
        }
        let source = &self.simple;
        let mut count = PART.0.min(source.nodes.len().saturating_sub(1)).max(1);
        loop {
            let nodes = Neighbourhood::of(source, count);
            if count > 1 && !is_within(&nodes.cut(source), PART) {
                count -= 1;
                continue;
            }
            let fitted = Fitted::within(room, source, &nodes, lay_out)?;
            if count == 1 || room.suits(&fitted) {
                return Ok(fitted);
            }
            // Each try waits for Graphviz, so a part that is far too large loses several nodes.
            let guess = (count as f64 * room.scale_for(&fitted).max(0.0).sqrt()).ceil() as usize;
            count = guess.clamp(1, count - 1 - count / 10);
        }
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::graph::geometry::Rect;
    use crate::graph::tests::{chain, graph_of};

    /// In place of Graphviz: the nodes stand in lines, and take 100 by 50 points each.
    pub fn in_a_line(graph: &Graph) -> Laid {
        let count = graph.nodes.len() as f64;
        let rows =
            if graph.shape.is_upright() { count } else { count.min(graph.shape.rows() as f64) };
        let columns = (count / rows).ceil();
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
    fn a_graph_is_folded_only_for_want_of_room() {
        let subject = Subject::new(chain("abcdefgh").into());
        assert_eq!(fit(&subject, 900.0, 100.0).graph, subject.whole);
        let tight = fit(&subject, 300.0, 60.0);
        assert_eq!((tight.graph.nodes.len(), tight.is_part), (2, false));
    }

    #[test]
    fn a_long_graph_is_wrapped_before_it_is_cut() {
        let fitted = fit(&line(11), 800.0, 300.0);
        assert_eq!((fitted.graph.shape, fitted.is_part), (Shape::Rows(2), false));
    }

    #[test]
    fn a_large_graph_is_cut_to_the_room() {
        let subject = line(80);
        let fitted = fit(&subject, 450.0, 100.0);
        assert!(fitted.is_part && fitted.graph.nodes.iter().any(|node| node.is_accepting));
        assert_eq!(subject.extent(&fitted), "4 of 80 states");
    }

    #[test]
    fn a_narrow_room_stands_a_graph_upright() {
        let fitted = fit(&line(7), 300.0, 400.0);
        assert!(fitted.graph.shape.is_upright() && !fitted.is_part);
    }

    #[test]
    fn no_room_at_all_still_gives_a_node() {
        assert_eq!(fit(&line(7), 0.0, 0.0).graph.nodes.len(), 1);
    }
}

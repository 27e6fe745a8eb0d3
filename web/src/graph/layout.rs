//! Where nodes and edges go. Graphviz sees only the sizes of labels, never their text or the marks
//! on states, so all the pictures of one graph have one layout. Lengths are in points.

use std::fmt::Write;
use std::rc::Rc;

use unicode_width::UnicodeWidthStr;

use super::geometry::{Decimal, Point, Rect};
use super::{Graph, Kind, Node, Shape, subscripted};

pub const NODE_HEIGHT: f64 = 36.0;
pub const START_ARROW: f64 = 20.0;
pub const ARROWHEAD: f64 = 8.5;
/// The room that a letter of a label takes.
pub const LETTER: Point = Point { x: 8.6, y: 19.0 };

/// A layout, or why there is none.
pub type Laid = Result<Rc<Layout>, Unlaid>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unlaid {
    /// Graphviz has been asked, and has not answered yet.
    Pending,
    Failed,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    pub bounds: Rect,
    pub nodes: Vec<NodePlace>,
    pub edges: Vec<Route>,
    /// The curves of the graph's [arrows](Graph::arrows).
    pub arrows: Vec<[Point; 4]>,
    /// Whether some label found no place where nothing touches it.
    pub is_crowded: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NodePlace {
    pub centre: Point,
    pub size: Point,
    /// The direction from which its start arrow comes, if it has one.
    pub start_side: f64,
    /// The centre of its [signs](Node::signs), if it has any.
    pub signs: Point,
}

impl NodePlace {
    /// Whether it is drawn as a box with round corners, being too long for an oval.
    pub fn is_box(&self) -> bool {
        self.size.x > 60.0
    }

    /// Where a ray from the centre leaves the node.
    pub fn rim(&self, angle: f64) -> Point {
        let (across, down) = (2.0 * angle.cos() / self.size.x, 2.0 * angle.sin() / self.size.y);
        let inverse = if self.is_box() { across.abs().max(down.abs()) } else { across.hypot(down) };
        self.centre.moved(angle, 1.0 / inverse)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Route {
    /// A start, then three points for each cubic curve. It ends where the arrowhead begins.
    pub points: Vec<Point>,
    /// The centre of its label.
    pub label: Point,
}

/// The room that some lines of a label take.
pub fn text_size(lines: &[String]) -> Point {
    let letters = lines.iter().map(|line| line.width()).max().unwrap_or(0);
    Point { x: letters as f64 * LETTER.x, y: lines.len() as f64 * LETTER.y }
}

fn node_size(kind: Kind, node: &Node) -> Point {
    let text = text_size(&node.lines());
    let is_short = subscripted(&node.label).is_some_and(|(_, digits)| digits.len() <= 2);
    let x = if kind == Kind::Automaton && is_short { 0.0 } else { text.x + 18.0 };
    Point { x: x.max(NODE_HEIGHT), y: (text.y + 14.0).max(NODE_HEIGHT) }
}

/// A level for each node of a staggered graph. Dead ends come last, so that the edges to them pass
/// beside the rest, and those that are reached first come lowest, so that those edges do not cross.
fn levels(graph: &Graph) -> Vec<usize> {
    let leaving = graph.leaving();
    let (ends, inner): (Vec<usize>, Vec<usize>) =
        (0..graph.nodes.len()).partition(|&node| leaving[node].is_empty());
    let mut levels = vec![0; graph.nodes.len()];
    for (level, node) in inner.into_iter().chain(ends.into_iter().rev()).enumerate() {
        levels[node] = level;
    }
    levels
}

/// What to ask of Graphviz.
pub fn request(graph: &Graph) -> String {
    // Ranking takes seconds on large dense graphs, where a spring model takes a fraction of one.
    let is_large = graph.edges.len() > 100;
    let engine = match (is_large, graph.shape.is_upright()) {
        (true, _) => "layout=neato;overlap=false;sep=\"+24\"",
        (false, true) => "rankdir=TB",
        (false, false) => "rankdir=LR",
    };
    // The cases of a system fan out, and it must be clear which substitution is whose.
    let (across, along) = match (graph.kind, graph.shape.is_upright()) {
        (Kind::Systems, false) => ("0.45", "0.24"),
        (Kind::Systems, true) => ("0.24", "0.5"),
        _ => ("0.24", "0.24"),
    };
    let mut dot = format!(
        "digraph{{{engine};nodesep={across};ranksep={along};node[fixedsize=true,label=x];\
         edge[fontname=Courier,fontsize=14.3,arrowsize=0.8];"
    );
    for (index, node) in graph.nodes.iter().enumerate() {
        let place = NodePlace { size: node_size(graph.kind, node), ..NodePlace::default() };
        let shape = if place.is_box() { "box" } else { "ellipse" };
        let [width, height] = [place.size.x / 72.0, place.size.y / 72.0].map(Decimal);
        let _ = write!(dot, "{index}[shape={shape},width={width},height={height}];");
    }
    let levels = (graph.shape == Shape::Staggered).then(|| levels(graph));
    let mut is_continued = vec![false; graph.nodes.len()];
    let mut is_reached = is_continued.clone();
    for (index, edge) in graph.edges.iter().enumerate() {
        // Chains of edges are kept straight, as one would draw them.
        let is_new = edge.from < edge.to && !std::mem::replace(&mut is_reached[edge.to], true);
        let is_chain = is_new && !std::mem::replace(&mut is_continued[edge.from], true);
        let weight = if is_chain && !is_large { 12 } else { 1 };
        let length = levels.as_ref().map_or(1, |it| it[edge.from].abs_diff(it[edge.to]).max(1));
        let lines = edge.lines();
        let line = "x".repeat(lines.iter().map(|line| line.width()).max().unwrap_or(0) + 1);
        let label = vec![line; lines.len().max(1)].join("\\n");
        // The output names an edge's colour but not its id, so the colour carries the index.
        let _ = write!(
            dot,
            "{}->{}[label=\"{label}\",weight={weight},minlen={length},color={index}];",
            edge.from, edge.to
        );
    }
    dot + "}"
}

impl Layout {
    /// Reads Graphviz's answer to [`request`], which is in its `plain` format. The labels are where
    /// Graphviz proposes, until [`labels::place`](super::labels::place) has looked at them.
    pub fn read(graph: &Graph, plain: &str) -> Option<Self> {
        let mut layout = Self {
            nodes: vec![NodePlace::default(); graph.nodes.len()],
            edges: vec![Route::default(); graph.edges.len()],
            ..Self::default()
        };
        for line in plain.replace("\\\n", "").lines() {
            let words: Vec<&str> = line.split(' ').collect();
            let index = |at: usize| words.get(at)?.parse::<usize>().ok();
            let length = |at: usize| Some(Decimal::parse(words.get(at)?)? * 72.0);
            let pair = |at: usize| Some(Point { x: length(at)?, y: length(at + 1)? });
            let height = layout.bounds.max.y;
            let point = |at: usize| pair(at).map(|Point { x, y }| Point { x, y: height - y });
            match words[0] {
                "graph" => layout.bounds.max = pair(2)?,
                "node" => {
                    let place = layout.nodes.get_mut(index(1)?)?;
                    (place.centre, place.size) = (point(2)?, pair(4)?);
                }
                "edge" => {
                    let count = index(3)?;
                    let points = (0..count).map(|n| point(4 + 2 * n)).collect::<Option<_>>()?;
                    let route = Route { points, label: point(5 + 2 * count)? };
                    *layout.edges.get_mut(index(words.len() - 1)?)? = route;
                }
                _ => {}
            }
        }
        layout.edges.iter().all(|route| route.points.len() >= 4).then_some(layout)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::tests::awkward;

    #[test]
    fn neither_marks_nor_text_reach_graphviz() {
        let (graph, _) = awkward();
        let mut remarked = graph.clone();
        (remarked.nodes[0].is_start, remarked.nodes[1].is_accepting) = (false, true);
        assert_eq!(request(&graph), request(&remarked));
        assert!(!request(&graph).contains(['<', '%', '&']));
    }
}

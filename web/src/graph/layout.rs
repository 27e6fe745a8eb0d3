//! Where things go. Graphviz sees only the sizes of labels, never their text or the marks on
//! states, so all the pictures of one graph have one layout. Lengths are in points, y downwards.

use std::f64::consts::PI;
use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::{Graph, Kind, Node, subscripted};

pub const NODE_HEIGHT: f64 = 36.0;
pub const LINE_HEIGHT: f64 = 17.0;
pub const START_ARROW: f64 = 20.0;
/// The width of a letter in an edge's label.
const LETTER: f64 = 8.6;
/// Room for start arrows, which Graphviz does not know of.
const MARGIN: Point = Point { x: START_ARROW + 4.0, y: 8.0 };

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    /// The point at a distance in a direction, given in radians.
    pub fn moved(self, angle: f64, distance: f64) -> Self {
        Self { x: self.x + distance * angle.cos(), y: self.y + distance * angle.sin() }
    }

    pub fn angle_to(self, other: Self) -> f64 {
        (other.y - self.y).atan2(other.x - self.x)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    pub size: Point,
    pub nodes: Vec<Place>,
    pub edges: Vec<Route>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub centre: Point,
    pub width: f64,
    /// The direction from which a start arrow meets the fewest edges.
    pub free_side: f64,
}

impl Place {
    /// Where a ray from the centre leaves the node, taking it for an ellipse.
    pub fn rim(&self, angle: f64) -> Point {
        let (a, b) = (self.width / 2.0, NODE_HEIGHT / 2.0);
        self.centre.moved(angle, a * b / (b * angle.cos()).hypot(a * angle.sin()))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Route {
    /// A start, then three points for each cubic curve. It ends where the arrowhead begins.
    pub points: Vec<Point>,
    pub label: Point,
}

/// What to ask of Graphviz.
pub fn request(graph: &Graph) -> String {
    // Ranking takes seconds on large dense graphs, where a spring model takes a fraction of one.
    let is_large = graph.edges.len() > 100;
    let engine = if is_large { "layout=neato;overlap=false;sep=\"+24\"" } else { "rankdir=LR" };
    let mut dot = format!(
        "digraph{{{engine};nodesep=0.22;ranksep=0.24;node[fixedsize=true,label=x,height=0.5];\
         edge[fontname=Courier,fontsize=14.3,arrowsize=0.8];"
    );
    for (index, node) in graph.nodes.iter().enumerate() {
        let width = width(graph, node);
        let shape = if width > 60.0 { "box" } else { "ellipse" };
        let _ = write!(dot, "{index}[shape={shape},width={}];", Decimal(width / 72.0));
    }
    let mut is_continued = vec![false; graph.nodes.len()];
    let mut is_reached = is_continued.clone();
    for (index, edge) in graph.edges.iter().enumerate() {
        // Chains of edges are kept straight, as one would draw them.
        let is_new = edge.from < edge.to && !std::mem::replace(&mut is_reached[edge.to], true);
        let is_chain = is_new && !std::mem::replace(&mut is_continued[edge.from], true);
        let weight = if is_chain && !is_large { 12 } else { 1 };
        let lines = edge.lines();
        let line = "x".repeat(lines.iter().map(|line| line.width()).max().unwrap_or(0) + 1);
        let label = vec![line; lines.len().max(1)].join("\\n");
        // The output names an edge's colour but not its id, so the colour carries the index.
        let _ = write!(
            dot,
            "{}->{}[label=\"{label}\",weight={weight},color={index}];",
            edge.from, edge.to
        );
    }
    dot + "}"
}

fn width(graph: &Graph, node: &Node) -> f64 {
    let letters = node.label.width() as f64;
    match graph.kind {
        Kind::Automaton if subscripted(&node.label).is_some() && letters <= 4.0 => NODE_HEIGHT,
        _ => (letters * LETTER + 18.0).max(NODE_HEIGHT),
    }
}

impl Layout {
    /// Reads Graphviz's answer to [`request`], which is in its `plain` format.
    pub fn read(graph: &Graph, plain: &str) -> Option<Self> {
        let mut layout = Self {
            size: Point::default(),
            nodes: vec![Place::default(); graph.nodes.len()],
            edges: vec![Route::default(); graph.edges.len()],
        };
        let mut height = 0.0;
        for line in plain.replace("\\\n", "").lines() {
            let words: Vec<&str> = line.split(' ').collect();
            let index = |at: usize| words.get(at)?.parse::<usize>().ok();
            let length = |at: usize| Some(Decimal::parse(words.get(at)?)? * 72.0);
            let point = |at: usize| {
                Some(Point { x: MARGIN.x + length(at)?, y: MARGIN.y + height - length(at + 1)? })
            };
            match words[0] {
                "graph" => {
                    height = length(3)?;
                    layout.size =
                        Point { x: length(2)? + 2.0 * MARGIN.x, y: height + 2.0 * MARGIN.y };
                }
                "node" => {
                    let place = layout.nodes.get_mut(index(1)?)?;
                    (place.centre, place.width) = (point(2)?, length(4)?);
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
        layout.edges.iter().all(|route| route.points.len() >= 4).then(|| layout.with_sides(graph))
    }

    fn with_sides(mut self, graph: &Graph) -> Self {
        let mut taken = vec![Vec::new(); self.nodes.len()];
        for (edge, Route { points, .. }) in graph.edges.iter().zip(&self.edges) {
            for (node, end) in [(edge.from, points[0]), (edge.to, points[points.len() - 1])] {
                taken[node].push(self.nodes[node].centre.angle_to(end));
            }
        }
        let mut lowest: f64 = 0.0;
        for (place, taken) in self.nodes.iter_mut().zip(taken) {
            let crowding =
                |side: f64| taken.iter().map(|it| (it - side).cos()).fold(0.78, f64::max);
            let sides = [1.0, 0.75, 1.25, 0.5, 1.5, 0.25, 1.75].map(|turn| turn * PI);
            let best = sides.into_iter().min_by(|a, b| crowding(*a).total_cmp(&crowding(*b)));
            place.free_side = best.unwrap_or(PI);
            lowest = lowest.max(place.rim(place.free_side).moved(place.free_side, START_ARROW).y);
        }
        self.size.y = self.size.y.max(lowest + 2.0);
        self
    }
}

/// A number with two decimals. The standard library's conversions would add 20 kB to the page.
pub struct Decimal(pub f64);

impl Decimal {
    pub fn parse(text: &str) -> Option<f64> {
        if text.contains("e-") {
            return Some(0.0);
        }
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits: i64 = format!("{whole}{fraction}").parse().ok()?;
        Some(digits as f64 / 10f64.powi(fraction.len() as i32))
    }
}

impl std::fmt::Display for Decimal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let hundredths = (self.0 * 100.0).round() as i64;
        let (sign, size) = (if hundredths < 0 { "-" } else { "" }, hundredths.unsigned_abs());
        match size % 100 {
            0 => write!(f, "{sign}{}", size / 100),
            fraction => write!(f, "{sign}{}.{fraction:02}", size / 100),
        }
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{},{}", Decimal(self.x), Decimal(self.y))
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

    #[test]
    fn a_start_arrow_avoids_the_edges() {
        let (_, layout) = awkward();
        assert_eq!(layout.nodes[0].free_side, PI);
        assert_ne!(layout.nodes[1].free_side, PI);
    }

    #[test]
    fn decimals_keep_their_sign() {
        assert_eq!(Decimal::parse("-0.25"), Some(-0.25));
        assert_eq!(Point { x: -0.054, y: 3.0 }.to_string(), "-0.05,3");
    }
}

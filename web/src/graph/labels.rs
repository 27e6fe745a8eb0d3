//! Finds each label a place beside its edge where nothing touches it.
//!
//! Graphviz leaves room for labels, but may then lead another edge through that room, and it puts
//! every loop on the same side of its node. So we keep its nodes and its other edges, and add the
//! rest one thing at a time: the arrows of a relation, start arrows, the labels that can stay where Graphviz proposes, loops,
//! the labels that have to slide along their edge, and the signs beside nodes. Each takes the first
//! free place from a list, and is then in the way of those that follow.

use std::f64::consts::PI;

use super::Graph;
use super::curves::{arc, loop_curve, with_arrowhead};
use super::geometry::{Point, Rect, flattened};
use super::layout::{Layout, NodePlace, START_ARROW, text_size};
use super::wrap::wrapped;

/// Directions in half turns, clockwise from the right, in the order in which they are tried.
const START_SIDES: [f64; 8] = [1.0, 1.25, 0.75, 1.5, 0.5, 1.75, 0.25, 0.0];
const LOOP_SIDES: [f64; 8] = [1.5, 0.5, 0.0, 1.0, 1.75, 1.25, 0.25, 0.75];
const SIGN_SIDES: [f64; 8] = [0.25, 0.75, 1.75, 1.25, 0.5, 1.5, 0.0, 1.0];
/// The same for a relation's loops, and the bends of its other arrows in radians.
const RELATION_SIDES: [f64; 8] = [0.5, 1.5, 0.25, 0.75, 1.75, 1.25, 0.0, 1.0];
const BENDS: [f64; 6] = [1.3, -1.3, 0.8, -0.8, 0.4, -0.4];

/// The space between a label and its own edge.
const GAP: f64 = 1.0;
/// The space that we want between a label and other edges, so that it is clear whose label it is,
/// and the space that we settle for.
const CLEARANCES: [f64; 2] = [5.0, 0.5];
/// How far a label may move and still count as being where Graphviz proposes.
const NEAR: f64 = 12.0;

/// A line that is drawn.
struct Stroke {
    /// The index of its edge, unless it is some other arrow.
    edge: Option<usize>,
    points: Vec<Point>,
    bounds: Rect,
}

impl Stroke {
    fn new(edge: Option<usize>, points: Vec<Point>) -> Self {
        Self { edge, bounds: Rect::around(&points), points }
    }

    fn crosses(&self, area: Rect) -> bool {
        let is_crossed = |pair: &[Point]| area.is_crossed(pair[0], pair[1]);
        area.meets(self.bounds) && self.points.windows(2).any(is_crossed)
    }
}

/// What has been put on the paper so far.
#[derive(Default)]
struct Paper {
    nodes: Vec<NodePlace>,
    strokes: Vec<Stroke>,
    labels: Vec<Rect>,
}

impl Paper {
    /// Whether a label could stand here. Only its own edge may come closer than `clearance`.
    fn is_free(&self, area: Rect, edge: Option<usize>, clearance: f64) -> bool {
        let is_in_the_way = |stroke: &Stroke| match edge.is_some() && stroke.edge == edge {
            true => stroke.crosses(area),
            false => stroke.crosses(area.padded(clearance)),
        };
        !self.has_node_in(area)
            && !self.labels.iter().any(|label| label.meets(area.padded(clearance / 2.0)))
            && !self.strokes.iter().any(is_in_the_way)
    }

    fn has_node_in(&self, area: Rect) -> bool {
        self.nodes.iter().any(|&NodePlace { centre, size, .. }| {
            // A node is a rectangle with its corners rounded off by this radius.
            let radius = if size.x > 60.0 { 10.0 } else { size.y / 2.0 };
            let core = Rect::centred(centre, size).padded(-radius);
            let across = (core.min.x - area.max.x).max(area.min.x - core.max.x).max(0.0);
            let down = (core.min.y - area.max.y).max(area.min.y - core.max.y).max(0.0);
            across * across + down * down < radius * radius
        })
    }

    fn has_label_on(&self, stroke: &Stroke) -> bool {
        self.labels.iter().any(|&label| stroke.crosses(label))
    }

    /// How many of some points have a line or a node close by.
    fn crowding(&self, points: &[Point]) -> usize {
        let spot = |point: Point| Rect::centred(point, Point::default());
        points.iter().filter(|&&point| !self.is_free(spot(point), None, 4.0)).count()
    }

    fn bounds(&self) -> Rect {
        let nodes = self.nodes.iter().map(|place| Rect::centred(place.centre, place.size));
        let strokes = self.strokes.iter().map(|stroke| stroke.bounds.padded(2.0));
        let all = nodes.chain(strokes).chain(self.labels.iter().copied());
        all.reduce(Rect::joined).unwrap_or_default().padded(2.0)
    }
}

/// All that [`place`] looks at and Graphviz is not told of, as text to remember its result by.
pub fn surroundings(graph: &Graph) -> String {
    let nodes =
        graph.nodes.iter().map(|node| format!("{}{},", u8::from(node.is_start), node.signs()));
    let arrows = graph.arrows.iter().map(|(from, to)| format!("{from}>{to},"));
    nodes.chain(arrows).chain([graph.shape.rows().to_string()]).collect()
}

/// Completes a layout that has been [read](Layout::read).
pub fn place(graph: &Graph, layout: Layout) -> Layout {
    let mut layout = wrapped(graph, layout);
    let mut paper = Paper { nodes: layout.nodes.clone(), ..Paper::default() };
    let is_loop = |&index: &usize| graph.edges[index].from == graph.edges[index].to;
    let (loops, mut waiting): (Vec<usize>, Vec<usize>) = (0..graph.edges.len()).partition(is_loop);
    for &index in &waiting {
        paper.strokes.push(Stroke::new(Some(index), with_arrowhead(&layout.edges[index].points)));
    }
    for &pair in &graph.arrows {
        layout.is_crowded |= !add_relation_arrow(&mut paper, graph, &mut layout, pair);
    }
    for (_, place) in graph.nodes.iter().zip(&mut layout.nodes).filter(|(node, _)| node.is_start) {
        add_start_arrow(&mut paper, place);
    }

    waiting.retain(|&index| !graph.edges[index].label.is_empty());
    waiting.retain(|&index| !add_label(&mut paper, graph, &mut layout, index, NEAR));
    for index in loops {
        layout.is_crowded |= !add_loop(&mut paper, graph, &mut layout, index);
    }
    for index in waiting {
        if !add_label(&mut paper, graph, &mut layout, index, f64::MAX) {
            let size = text_size(&graph.edges[index].lines());
            paper.labels.push(Rect::centred(layout.edges[index].label, size));
            layout.is_crowded = true;
        }
    }
    for (node, place) in graph.nodes.iter().zip(&mut layout.nodes) {
        let signs = node.signs();
        layout.is_crowded |= !signs.is_empty() && !add_signs(&mut paper, place, signs);
    }

    // Pictures of one graph line up if each has room for a start arrow, wherever its own is.
    layout.bounds = paper.bounds();
    if graph.nodes.iter().any(|node| node.is_start) {
        let rims: Vec<Point> = layout.nodes.iter().map(|place| place.rim(PI)).collect();
        let left = Rect::around(&rims).min.x - START_ARROW - 4.0;
        layout.bounds.min.x = layout.bounds.min.x.min(left);
    }
    layout
}

/// Gives a pair of a relation the curve that is least in the way. Gives whether that misses every node.
fn add_relation_arrow(
    paper: &mut Paper,
    graph: &Graph,
    layout: &mut Layout,
    (from, to): (usize, usize),
) -> bool {
    let (start, end) = (layout.nodes[from], layout.nodes[to]);
    let curves: Vec<[Point; 4]> = match from == to {
        true => RELATION_SIDES.iter().map(|side| loop_curve(&start, side * PI)).collect(),
        false => BENDS.iter().map(|&bend| arc(&start, &end, bend)).collect(),
    };
    let proposed = graph.edges.iter().zip(&layout.edges);
    let labels: Vec<Rect> = proposed
        .map(|(edge, route)| Rect::centred(route.label, text_size(&edge.lines())))
        .collect();
    let cost = |curve: &[Point; 4]| {
        let (points, stroke) = (flattened(curve), Stroke::new(None, with_arrowhead(curve)));
        let is_on_a_node = points[1..].iter().any(|&it| paper.has_node_in(Rect::around(&[it])));
        let struck = labels.iter().filter(|&&label| stroke.crosses(label.padded(2.0))).count();
        (is_on_a_node, struck, paper.crowding(&points[1..]) / 2)
    };
    let tries = curves.into_iter().map(|curve| (cost(&curve), curve));
    let Some(((is_on_a_node, ..), curve)) = tries.min_by_key(|it| it.0) else { return false };
    paper.strokes.push(Stroke::new(None, with_arrowhead(&curve)));
    layout.arrows.push(curve);
    !is_on_a_node
}

fn add_start_arrow(paper: &mut Paper, place: &mut NodePlace) {
    let shaft = |side: f64| [6.0, 13.0, START_ARROW].map(|it| place.rim(side).moved(side, it));
    let sides = START_SIDES.into_iter().map(|side| side * PI);
    let side = sides.min_by_key(|&side| paper.crowding(&shaft(side))).unwrap_or(PI);
    paper.strokes.push(Stroke::new(None, vec![place.rim(side), shaft(side)[2]]));
    place.start_side = side;
}

/// The area of a label that stands on one side of a line through a point, and just clears it.
fn beside(point: Point, side: f64, size: Point) -> Rect {
    let reach = (side.cos().abs() * size.x + side.sin().abs() * size.y) / 2.0;
    Rect::centred(point.moved(side, reach + GAP), size)
}

/// Puts an edge's label at most `reach` from where Graphviz proposes, if there is a free place.
fn add_label(
    paper: &mut Paper,
    graph: &Graph,
    layout: &mut Layout,
    index: usize,
    reach: f64,
) -> bool {
    let (route, size) = (&mut layout.edges[index], text_size(&graph.edges[index].lines()));
    let points = flattened(&route.points);
    let mut areas = Vec::new();
    for pair in points.windows(2) {
        let along = pair[0].angle_to(pair[1]);
        for point in [pair[1], pair[0].towards(pair[1], 0.5)] {
            for side in [along - PI / 2.0, along + PI / 2.0] {
                // On the inside of a bend a label needs to stand further off.
                areas.extend([0.0, 3.0].map(|off| beside(point.moved(side, off), side, size)));
            }
        }
    }
    // Graphviz proposes a place that touches the edge, so of two near ones we want the closer.
    let distance = |area: &Rect| area.centre().distance_to(route.label);
    areas.retain(|area| distance(area) <= reach);
    areas.sort_by_key(|area| (distance(area) * 10.0) as u32);
    areas.push(Rect::centred(route.label, size));
    let clearances = if reach == NEAR { &CLEARANCES[..1] } else { &CLEARANCES[..] };
    let found = clearances.iter().find_map(|&clearance| {
        areas.iter().copied().find(|&area| paper.is_free(area, Some(index), clearance))
    });
    paper.labels.extend(found);
    route.label = found.map_or(route.label, Rect::centre);
    found.is_some()
}

/// Turns a loop to the side of its node that has most room. Gives whether its label is free there.
fn add_loop(paper: &mut Paper, graph: &Graph, layout: &mut Layout, index: usize) -> bool {
    let edge = &graph.edges[index];
    let (place, size) = (layout.nodes[edge.from], text_size(&edge.lines()));
    // Graphviz has left room above the node, or to its right in an upright graph.
    let first = graph.shape.is_upright().then_some(0.0);
    let tries = first.into_iter().chain(LOOP_SIDES).map(|side| {
        let curve = loop_curve(&place, side * PI);
        let stroke = Stroke::new(Some(index), with_arrowhead(&curve));
        let points = flattened(&curve);
        let depth = |point: &&Point| (point.distance_to(place.centre) * 10.0) as u32;
        let apex = points.iter().max_by_key(depth).copied().unwrap_or(place.centre);
        let apex = place.centre.moved(side * PI, apex.distance_to(place.centre));
        let area = beside(apex, side * PI, size);
        let faults = CLEARANCES.iter().filter(|&&it| !paper.is_free(area, None, it)).count();
        let is_crowded = faults == CLEARANCES.len() || paper.has_label_on(&stroke);
        let cost = (is_crowded, faults + paper.crowding(&points[1..]));
        (cost, curve, stroke, area)
    });
    let Some(((is_crowded, _), curve, stroke, area)) = tries.min_by_key(|it| it.0) else {
        return false;
    };
    (layout.edges[index].points, layout.edges[index].label) = (curve.into(), area.centre());
    paper.strokes.push(stroke);
    paper.labels.push(area);
    !is_crowded
}

fn add_signs(paper: &mut Paper, place: &mut NodePlace, signs: String) -> bool {
    let size = text_size(&[signs]);
    let area = |side: f64| beside(place.rim(side * PI), side * PI, size);
    let between = SIGN_SIDES.map(|side| side + 0.125);
    let mut areas = SIGN_SIDES.into_iter().chain(between).map(area);
    let found = areas.find(|&area| paper.is_free(area, None, CLEARANCES[1]));
    let area = found.unwrap_or(area(SIGN_SIDES[0]));
    paper.labels.push(area);
    place.signs = area.centre();
    found.is_some()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::layout::Route;
    use crate::graph::tests::graph_of;

    /// Lays a graph out with its nodes at these places, straight edges and labels at their middle.
    fn placed(graph: &Graph, centres: &[(f64, f64)]) -> Layout {
        let size = Point { x: 36.0, y: 36.0 };
        let node = |&(x, y)| NodePlace { centre: Point { x, y }, size, ..NodePlace::default() };
        let nodes: Vec<NodePlace> = centres.iter().map(node).collect();
        let edges = graph.edges.iter().map(|edge| {
            let (from, to) = (nodes[edge.from], nodes[edge.to]);
            let angle = from.centre.angle_to(to.centre);
            let (a, b) = (from.rim(angle), to.rim(angle + PI).moved(angle, -8.0));
            let points = [0.0, 0.3, 0.7, 1.0].map(|share| a.towards(b, share)).into();
            Route { points, label: a.towards(b, 0.5) }
        });
        place(graph, Layout { edges: edges.collect(), nodes, ..Layout::default() })
    }

    #[test]
    fn labels_move_away_from_a_crossing() {
        let graph = graph_of(4, &[(0, "abc", 1), (2, "def", 3)]);
        let layout = placed(&graph, &[(0.0, 0.0), (200.0, 0.0), (100.0, -100.0), (100.0, 100.0)]);
        let [across, down] = [0, 1].map(|edge| layout.edges[edge].label);
        assert!(!layout.is_crowded);
        assert!((across.x - 100.0).abs() > 13.0 && across.y.abs() > 9.0);
        assert!((down.x - 100.0).abs() > 13.0 && down.y.abs() > 9.0);
    }

    #[test]
    fn a_loop_and_a_start_arrow_avoid_the_edges() {
        let graph = graph_of(3, &[(0, "a", 0), (1, "b", 0), (2, "c", 0)]);
        let layout = placed(&graph, &[(0.0, 0.0), (0.0, -120.0), (-120.0, 0.0)]);
        assert!(layout.edges[0].label.y > 30.0 || layout.edges[0].label.x > 30.0);
        assert!(![PI, 1.5 * PI].contains(&layout.nodes[0].start_side));
    }

    #[test]
    fn a_label_with_nowhere_to_go_is_reported() {
        let graph = graph_of(2, &[(0, "abcdefghijkl", 1)]);
        assert!(placed(&graph, &[(0.0, 0.0), (60.0, 0.0)]).is_crowded);
    }
}

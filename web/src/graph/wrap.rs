//! Wraps a layout that is too long for its room into rows, as one would bend a ribbon.
//!
//! ```text
//! q0 → q1 → q2 ─╮
//! q5 ← q4 ← q3 ←╯
//! ```
//!
//! Graphviz lays the graph out in one row. We cut that just before some columns of nodes, turn every
//! second piece half round, and join the edges that were cut with U-turns. These lie one inside the
//! other, so no two edges cross that did not cross before.

use super::Graph;
use super::geometry::{Point, Rect, flattened};
use super::layout::{ARROWHEAD, Layout, text_size};

/// The space between two rows.
const GAP: f64 = 14.0;
/// More edges than this round one turn are too hard to follow.
const MOST_IN_A_TURN: usize = 3;

/// A cubic curve: its start, two control points and its end.
type Cubic = [Point; 4];

/// Where a piece of the long row goes.
#[derive(Clone, Copy)]
struct Placement {
    /// 1, or -1 if it is turned half round.
    direction: f64,
    shift: Point,
}

impl Placement {
    fn place(self, point: Point) -> Point {
        let Point { x, y } = point.scaled(self.direction);
        Point { x: x + self.shift.x, y: y + self.shift.y }
    }
}

/// The layout in as many rows as the graph asks for, or in one for each column if there are fewer.
pub fn wrapped(graph: &Graph, mut layout: Layout) -> Layout {
    let cuts = cuts(&layout, graph.shape.rows());
    if cuts.is_empty() {
        return layout;
    }
    let pieces = pieces(graph, &layout, &cuts);
    let place = |point: Point| pieces[row_of(&cuts, point)].place(point);
    for &cut in &cuts {
        let is_before = |node: usize| layout.nodes[node].centre.x < cut;
        let turning = graph.edges.iter().filter(|edge| is_before(edge.from) != is_before(edge.to));
        layout.is_crowded |= turning.count() > MOST_IN_A_TURN;
    }
    layout.nodes.iter_mut().for_each(|node| node.centre = place(node.centre));
    for route in &mut layout.edges {
        route.label = place(route.label);
        route.points = bent(&route.points, &cuts, &pieces);
    }
    layout
}

fn row_of(cuts: &[f64], point: Point) -> usize {
    cuts.iter().filter(|&&cut| cut < point.x).count()
}

/// Where to cut for rows of about one length. A cut leaves a column the arrowheads that point at it.
fn cuts(layout: &Layout, rows: usize) -> Vec<f64> {
    let before_column = |x: f64| {
        let column = layout.nodes.iter().filter(|node| (node.centre.x - x).abs() < 1.0);
        x - column.map(|node| node.size.x).fold(0.0, f64::max) / 2.0 - ARROWHEAD - 2.0
    };
    let places: Vec<f64> = layout.nodes.iter().map(|node| before_column(node.centre.x)).collect();
    let mut last = places.iter().copied().fold(f64::MAX, f64::min);
    let mut cuts = Vec::new();
    for rows_left in (2..=rows).rev() {
        let aim = last + (layout.bounds.max.x - last) / rows_left as f64;
        let later = places.iter().copied().filter(|&x| x > last + 1.0);
        let Some(cut) = later.min_by_key(|x| (x - aim).abs() as u32) else { break };
        cuts.push(cut);
        last = cut;
    }
    cuts
}

/// Puts each piece below the one before it, so that their cut ends are in line.
fn pieces(graph: &Graph, layout: &Layout, cuts: &[f64]) -> Vec<Placement> {
    let mut areas: Vec<Rect> =
        layout.nodes.iter().map(|it| Rect::centred(it.centre, it.size)).collect();
    for (edge, route) in graph.edges.iter().zip(&layout.edges) {
        areas.push(Rect::centred(route.label, text_size(&edge.lines())));
        areas.extend(flattened(&route.points).into_iter().map(|it| Rect::around(&[it])));
    }
    let (mut pieces, mut top) = (Vec::<Placement>::new(), 0.0);
    for row in 0..=cuts.len() {
        let own = areas.iter().copied().filter(|area| row_of(cuts, area.centre()) == row);
        let extent = own.reduce(Rect::joined).unwrap_or_default();
        let direction = if row % 2 == 0 { 1.0 } else { -1.0 };
        let x = pieces.last().map_or(0.0, |above| above.shift.x - 2.0 * direction * cuts[row - 1]);
        let y = top - (direction * extent.min.y).min(direction * extent.max.y);
        pieces.push(Placement { direction, shift: Point { x, y } });
        top += extent.size().y + GAP;
    }
    pieces
}

/// A curve, given as a start and three points for each cubic, with a U-turn wherever it meets a cut.
fn bent(curve: &[Point], cuts: &[f64], pieces: &[Placement]) -> Vec<Point> {
    let mut row = row_of(cuts, curve[0]);
    let mut points = vec![pieces[row].place(curve[0])];
    for cubic in curve.windows(4).step_by(3) {
        let mut rest: Cubic = [cubic[0], cubic[1], cubic[2], cubic[3]];
        let last_row = row_of(cuts, rest[3]);
        while row != last_row {
            let next = if row < last_row { row + 1 } else { row - 1 };
            let cut = cuts[row.min(next)];
            let (before, after) = split_at(rest, cut);
            points.extend(before[1..].iter().map(|&point| pieces[row].place(point)));
            let [from, to] = [row, next].map(|it| pieces[it].place(after[0]));
            let outwards = pieces[row.min(next)].direction;
            let reach = outwards * (8.0 + 0.3 * from.distance_to(to));
            let control = |end: Point| Point { x: end.x + reach, ..end };
            points.extend([control(from), control(to), to]);
            (rest, row) = (after, next);
        }
        points.extend(rest[1..].iter().map(|&point| pieces[row].place(point)));
    }
    points
}

/// The parts of a cubic on either side of an upright line that it crosses.
fn split_at(cubic: Cubic, x: f64) -> (Cubic, Cubic) {
    // De Casteljau's construction, at a share of the way that we find by halving.
    let split = |share: f64| {
        let [a, b, c] = [0, 1, 2].map(|at| cubic[at].towards(cubic[at + 1], share));
        let (d, e) = (a.towards(b, share), b.towards(c, share));
        let middle = d.towards(e, share);
        ([cubic[0], a, d, middle], [middle, e, c, cubic[3]])
    };
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..20 {
        let share = (low + high) / 2.0;
        let is_short = (split(share).0[3].x <= x) == (cubic[0].x <= x);
        *(if is_short { &mut low } else { &mut high }) = share;
    }
    split(low)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Shape;
    use crate::graph::layout::{NodePlace, Route};
    use crate::graph::tests::chain;

    /// A chain of states 100 points apart, in so many rows.
    fn chain_in_rows(states: usize, rows: usize) -> Layout {
        let at = |x: f64| Point { x, y: 30.0 };
        let xs = (0..states).map(|state| 18.0 + 100.0 * state as f64);
        let size = Point { x: 36.0, y: 36.0 };
        let nodes =
            xs.clone().map(|x| NodePlace { centre: at(x), size, ..NodePlace::default() }).collect();
        let route = |x: f64| Route {
            points: [18.0, 35.0, 55.0, 74.0].map(|along| at(x + along)).into(),
            label: Point { x: x + 50.0, y: 20.0 },
        };
        let bounds = Rect { max: at(100.0 * states as f64 - 64.0), ..Rect::default() };
        let edges = xs.take(states - 1).map(route).collect();
        let graph = Graph { shape: Shape::Rows(rows), ..chain(&"a".repeat(states - 1)) };
        wrapped(&graph, Layout { bounds, nodes, edges, ..Layout::default() })
    }

    #[test]
    fn every_second_row_runs_backwards() {
        let nodes = chain_in_rows(9, 3).nodes;
        let ways: String = nodes
            .windows(2)
            .map(|pair| match (pair[0].centre, pair[1].centre) {
                (a, b) if b.y > a.y + 36.0 => '↓',
                (a, b) if b.x > a.x => '→',
                _ => '←',
            })
            .collect();
        assert_eq!(ways, "→→↓←←↓→→");
    }

    #[test]
    fn edges_still_join_their_nodes_and_touch_no_other() {
        for (states, rows) in (2..12).flat_map(|states| (1..6).map(move |rows| (states, rows))) {
            let Layout { nodes, edges, .. } = chain_in_rows(states, rows);
            for (from, route) in edges.iter().enumerate() {
                let points = flattened(&route.points);
                let distance =
                    |point: &Point, node: usize| point.distance_to(nodes[node].centre).round();
                assert_eq!(distance(&points[0], from), 18.0);
                assert_eq!(distance(&points[points.len() - 1], from + 1), 26.0);
                assert!(points.iter().all(|it| (0..states).all(|node| distance(it, node) >= 18.0)));
            }
        }
    }
}

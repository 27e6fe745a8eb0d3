//! The arrows that Graphviz does not route: loops, and the pairs of a relation.
//!
//! A curve is a start, two control points and an end. It ends where its arrowhead begins.

use std::f64::consts::PI;

use super::geometry::{Point, flattened};
use super::layout::{ARROWHEAD, NodePlace};

/// A loop on one side of a node.
pub fn loop_curve(place: &NodePlace, side: f64) -> [Point; 4] {
    let (start, end) = (place.rim(side - 0.42), place.rim(side + 0.42));
    let (leave, arrive) = (side - 0.4, side + 0.3);
    [start, start.moved(leave, 24.0), end.moved(arrive, 26.0), end.moved(arrive, ARROWHEAD)]
}

/// An arc between two nodes. It leaves and arrives at an angle of `bend` to the straight line.
pub fn arc(from: &NodePlace, to: &NodePlace, bend: f64) -> [Point; 4] {
    let angle = from.centre.angle_to(to.centre);
    let reach = (from.centre.distance_to(to.centre) / 3.5).clamp(36.0, 48.0) * bend.abs() / 1.3;
    let (leave, arrive) = (angle - bend, angle + PI + bend);
    let (start, end) = (from.rim(leave), to.rim(arrive));
    [start, start.moved(leave, reach), end.moved(arrive, reach), end.moved(arrive, ARROWHEAD)]
}

/// The corners of the arrowhead beyond a curve's end: its tip, one barb, its neck, the other barb.
pub fn arrowhead(curve: &[Point]) -> [Point; 4] {
    let neck = curve.last().copied().unwrap_or_default();
    let angle = curve.iter().rfind(|&&point| point != neck).unwrap_or(&neck).angle_to(neck);
    let tip = neck.moved(angle, ARROWHEAD);
    let [left, right] = [0.36, -0.36].map(|turn| tip.moved(angle + PI + turn, ARROWHEAD + 2.0));
    [tip, left, neck, right]
}

/// A line of straight pieces along a curve and around its arrowhead.
pub fn with_arrowhead(curve: &[Point]) -> Vec<Point> {
    let [tip, left, _, right] = arrowhead(curve);
    [flattened(curve), vec![left, tip, right]].concat()
}

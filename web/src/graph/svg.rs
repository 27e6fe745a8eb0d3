//! A graph as SVG, for the page and for export alike. Attributes give it the look of print, and
//! the page's style sheet overrides them through the classes.

use std::f64::consts::PI;
use std::fmt::{self, Write};

use super::layout::{Decimal, LINE_HEIGHT, Layout, NODE_HEIGHT, Place, Point, Route, START_ARROW};
use super::{Edge, Graph, Kind, Node, subscripted};

const SERIF: &str = "'STIX Two Text','Times New Roman',serif";
const MONO: &str = "'JetBrains Mono','DejaVu Sans Mono',Menlo,Consolas,monospace";
const ARROWHEAD: f64 = 8.5;
/// The room that a relation's arrows need around the graph.
pub const ARROW_ROOM: f64 = 24.0;

pub fn write(graph: &Graph, layout: &Layout, title: &str) -> String {
    let mut svg = String::new();
    let _ = document(&mut svg, graph, layout, title);
    svg
}

/// The width and height of the picture.
pub fn size(graph: &Graph, layout: &Layout) -> Point {
    Point { x: layout.size.x, y: layout.size.y + 2.0 * padding(graph) }
}

fn padding(graph: &Graph) -> f64 {
    if graph.arrows.is_empty() { 0.0 } else { ARROW_ROOM }
}

fn document(out: &mut String, graph: &Graph, layout: &Layout, title: &str) -> fmt::Result {
    let Point { x, y } = size(graph, layout);
    let (width, height, top) = (Decimal(x), Decimal(y), Decimal(-padding(graph)));
    write!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 {top} {width} {height}" role="img" aria-label="{}" text-anchor="middle" stroke-width="1.2" font-family="{MONO}" font-size="14"><desc>{}</desc>"#,
        Escaped(title),
        Escaped(&graph.description()),
    )?;
    for (edge, route) in graph.edges.iter().zip(&layout.edges) {
        draw_edge(out, edge, route)?;
    }
    for (node, place) in graph.nodes.iter().zip(&layout.nodes) {
        draw_node(out, graph.kind, node, place)?;
    }
    for &(from, to) in &graph.arrows {
        out.push_str(r##"<g class="relation" color="#b3401f" stroke-width="2.2">"##);
        arrow(out, &relation_curve(&layout.nodes[from], &layout.nodes[to], from == to))?;
        out.push_str("</g>");
    }
    out.write_str("</svg>")
}

/// The classes and attributes of a group that may be faded or marked.
fn look(is_faded: bool, is_marked: bool) -> (&'static str, &'static str) {
    match (is_faded, is_marked) {
        (false, false) => ("", r##"color="#1c1b19""##),
        (true, false) => ("faded", r##"color="#85817a" stroke-dasharray="3 3""##),
        (false, true) => ("marked", r##"color="#b3401f" stroke-width="2.4""##),
        (true, true) => {
            ("marked", r##"color="#b3401f" stroke-width="2.4" stroke-dasharray="3 3""##)
        }
    }
}

fn draw_edge(out: &mut String, edge: &Edge, route: &Route) -> fmt::Result {
    let (class, attributes) = look(edge.is_faded, edge.is_marked);
    write!(out, r#"<g class="edge {class}" {attributes}>"#)?;
    arrow(out, &route.points)?;
    let lines = edge.lines();
    let top = route.label.y - LINE_HEIGHT * (lines.len() as f64 - 1.0) / 2.0;
    for (index, line) in lines.iter().enumerate() {
        let (x, y) = (Decimal(route.label.x), Decimal(top + LINE_HEIGHT * index as f64 + 4.0));
        write!(out, r#"<text x="{x}" y="{y}" fill="currentColor">{}</text>"#, Escaped(line))?;
    }
    out.write_str("</g>")
}

fn draw_node(out: &mut String, kind: Kind, node: &Node, place: &Place) -> fmt::Result {
    let (class, attributes) = look(node.is_faded, node.is_marked);
    let Node { id, colour, label, .. } = node;
    write!(out, r#"<g class="node {class} {colour}" data-node="{id}" {attributes}>"#)?;
    let Point { x, y } = place.centre;
    for inset in [0.0, 3.5].into_iter().take(1 + usize::from(node.is_accepting)) {
        let (width, height) = (place.width - 2.0 * inset, NODE_HEIGHT - 2.0 * inset);
        let radius = if place.width > 60.0 { 12.0 - inset } else { height / 2.0 };
        let [x, y, width, height, radius] =
            [x - width / 2.0, y - height / 2.0, width, height, radius].map(Decimal);
        write!(
            out,
            r##"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}" fill="#fff" stroke="currentColor"/>"##
        )?;
    }
    if node.is_start {
        let (rim, side) = (place.rim(place.free_side), place.free_side);
        let (tail, neck) = (rim.moved(side, START_ARROW), rim.moved(side, ARROWHEAD));
        arrow(out, &[tail, tail, tail, neck])?;
    }
    let text = format!(r#"<text x="{}" fill="currentColor""#, Decimal(x));
    let italic = format!(r#"font-family="{SERIF}" font-size="17" font-style="italic""#);
    let baseline = Decimal(y + 4.5);
    match (kind, subscripted(label)) {
        (Kind::Automaton, Some((letter, digits))) => write!(
            out,
            r#"{text} y="{}" {italic}>{letter}<tspan dy="4" font-size="12" font-style="normal">{digits}</tspan></text>"#,
            Decimal(y + 3.0)
        ),
        (Kind::Automaton, None) => {
            write!(out, r#"{text} y="{baseline}" {italic}>{}</text>"#, Escaped(label))
        }
        _ => write!(out, r#"{text} y="{baseline}">{}</text>"#, Escaped(label)),
    }?;
    if node.has_more {
        let Point { x, y } = place.rim(PI / 4.0).moved(PI / 4.0, 6.0);
        let (x, y) = (Decimal(x), Decimal(y + 5.0));
        write!(out, r#"<text class="more" x="{x}" y="{y}" fill="currentColor">+</text>"#)?;
    }
    out.write_str("</g>")
}

/// A curve with an arrowhead beyond its end.
fn arrow(out: &mut String, points: &[Point]) -> fmt::Result {
    let [start, rest @ ..] = points else { return Ok(()) };
    write!(out, r#"<path fill="none" stroke="currentColor" d="M{start}C"#)?;
    rest.iter().try_for_each(|point| write!(out, " {point}"))?;
    let neck = *rest.last().unwrap_or(start);
    let angle = points.iter().rfind(|&&point| point != neck).unwrap_or(start).angle_to(neck);
    let tip = neck.moved(angle, ARROWHEAD);
    let [left, right] = [0.36, -0.36].map(|turn| tip.moved(angle + PI + turn, ARROWHEAD + 2.0));
    write!(out, r#""/><path fill="currentColor" d="M{tip}L{left} {neck} {right}Z"/>"#)
}

/// An arc between two nodes, or a loop below one.
pub fn relation_curve(from: &Place, to: &Place, is_loop: bool) -> [Point; 4] {
    let (leave, arrive, reach) = if is_loop {
        (PI * 0.32, PI * 0.68, 28.0)
    } else {
        let angle = from.centre.angle_to(to.centre);
        let distance = (to.centre.x - from.centre.x).hypot(to.centre.y - from.centre.y);
        (angle - 1.3, angle + PI + 1.3, (distance / 3.5).clamp(28.0, 40.0))
    };
    let (start, end) = (from.rim(leave), to.rim(arrive));
    let neck = end.moved(arrive, ARROWHEAD);
    [start, start.moved(leave, reach), end.moved(arrive, reach.max(ARROWHEAD + 4.0)), neck]
}

/// Text that stays text in XML, which has no way to write most control characters.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '<' | '>' | '&' | '"' | '\'' => write!(f, "&#{};", u32::from(c)),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => f.write_char('\u{fffd}'),
            _ => f.write_char(c),
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::graph::tests::awkward;

    #[test]
    fn names_stay_text() {
        let (graph, layout) = awkward();
        let svg = super::write(&graph, &layout, "\"><b>");
        assert!(svg.contains(">&#60;b&#62;&#38;&#34;</text>"));
        assert!(!svg.contains("<b>"));
    }
}

//! A graph as SVG, for the page and for export alike. Attributes give it the look of print, and
//! the page's style sheet overrides them through the classes.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use super::curves::arrowhead;
use super::geometry::{Decimal, Point};
use super::layout::{ARROWHEAD, LETTER, Layout, NodePlace, Route, START_ARROW};
use super::{Edge, Graph, Kind, Node, legend, subscripted};

const SERIF: &str = "'STIX Two Text','Times New Roman',serif";
const MONO: &str = "'JetBrains Mono','DejaVu Sans Mono',Menlo,Consolas,monospace";
/// From the middle of a line of text down to its baseline.
const BASELINE: f64 = 5.0;

pub fn write(graph: &Graph, layout: &Layout, title: &str) -> String {
    let mut svg = String::new();
    let _ = document(&mut svg, graph, layout, title);
    svg
}

fn document(out: &mut String, graph: &Graph, layout: &Layout, title: &str) -> fmt::Result {
    let bounds = legend::bounds(graph, layout);
    let [left, top, width, height] =
        [bounds.min.x, bounds.min.y, bounds.size().x, bounds.size().y].map(Decimal);
    // What stands within an image cannot have the keyboard's focus.
    let is_of_a_loop = graph.is_of_a_loop();
    let role = if is_of_a_loop { "group" } else { "img" };
    write!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{left} {top} {width} {height}" role="{role}" aria-label="{}" text-anchor="middle" stroke-width="1.2" font-family="{MONO}" font-size="14"><desc>{}</desc>"#,
        Escaped(title),
        Escaped(&graph.description()),
    )?;
    for (edge, route) in graph.edges.iter().zip(&layout.edges) {
        draw_edge(out, edge, route)?;
    }
    for (node, place) in graph.nodes.iter().zip(&layout.nodes) {
        draw_node(out, (graph.kind, is_of_a_loop), node, place)?;
    }
    for curve in &layout.arrows {
        out.push_str(r##"<g class="relation" color="#b3401f" stroke-width="2.2">"##);
        arrow(out, curve)?;
        out.push_str("</g>");
    }
    for line in legend::lines(graph, layout) {
        let (class, attributes) = look(false, line.is_marked);
        write!(out, r#"<g class="legend {class}" {attributes} text-anchor="start">"#)?;
        draw_text(out, Point { x: line.area.min.x, ..line.area.centre() }, &[line.text])?;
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
    if !edge.source_lines.is_empty() {
        return draw_edge_of_loop(out, edge, route);
    }
    let (class, attributes) = look(edge.is_faded, edge.is_marked);
    write!(out, r#"<g class="edge {class}" {attributes}>"#)?;
    if edge.is_bridge {
        out.push_str(r#"<g class="bridge" stroke-dasharray="0.5 5" stroke-linecap="round" stroke-width="2.2">"#);
    }
    arrow(out, &route.points)?;
    out.push_str(if edge.is_bridge { "</g>" } else { "" });
    draw_text(out, route.label, &edge.lines())?;
    out.write_str("</g>")
}

/// The edge, and each alternative on it, has the numbers of its lines in `data-lines`.
fn draw_edge_of_loop(out: &mut String, edge: &Edge, route: &Route) -> fmt::Result {
    let (class, attributes) = look(edge.is_faded, edge.is_marked);
    let numbers = |lines: &[Vec<u32>]| {
        let all: BTreeSet<u32> = lines.iter().flatten().copied().collect();
        all.iter().map(u32::to_string).collect::<Vec<_>>().join(" ")
    };
    let all = numbers(&edge.source_lines);
    write!(out, r#"<g class="edge {class}" {attributes} data-lines="{all}" tabindex="-1">"#)?;
    // A line is too thin to point at, so it has a wide twin that cannot be seen.
    out.push_str(r#"<g class="reach" opacity="0" stroke-width="14">"#);
    arrow(out, &route.points)?;
    out.push_str("</g>");
    arrow(out, &route.points)?;
    let labels = edge.lines();
    for (index, label) in labels.iter().enumerate() {
        // The last may stand for several, as in "and 3 more".
        let end = if index + 1 == labels.len() { edge.source_lines.len() } else { index + 1 };
        let own = numbers(edge.source_lines.get(index..end).unwrap_or_default());
        let by = if own.is_empty() { "" } else { ", by lines " };
        let name = format!("{}{by}{own}", Escaped(label));
        write!(out, r#"<g data-lines="{own}" tabindex="0" role="img" aria-label="{name}">"#)?;
        let y = route.label.y + LETTER.y * (index as f64 - (labels.len() as f64 - 1.0) / 2.0);
        draw_text(out, Point { y, ..route.label }, std::slice::from_ref(label))?;
        out.push_str("</g>");
    }
    out.write_str("</g>")
}

fn draw_text(out: &mut String, centre: Point, lines: &[String]) -> fmt::Result {
    let top = centre.y - LETTER.y * (lines.len() as f64 - 1.0) / 2.0;
    lines.iter().enumerate().try_for_each(|(index, line)| {
        let (x, y) = (Decimal(centre.x), Decimal(top + LETTER.y * index as f64 + BASELINE));
        write!(out, r#"<text x="{x}" y="{y}" fill="currentColor">{}</text>"#, Escaped(line))
    })
}

fn draw_node(
    out: &mut String,
    (kind, is_code): (Kind, bool),
    node: &Node,
    place: &NodePlace,
) -> fmt::Result {
    let (class, attributes) = look(node.is_faded, node.is_marked);
    let Node { id, colour, label, .. } = node;
    let more = if node.has_more { "more" } else { "" };
    write!(out, r#"<g class="node {class} {colour} {more}" data-node="{id}" {attributes}>"#)?;
    let Point { x, y } = place.centre;
    for inset in [0.0, 3.5].into_iter().take(1 + usize::from(node.is_accepting)) {
        let (width, height) = (place.size.x - 2.0 * inset, place.size.y - 2.0 * inset);
        let radius = if place.is_box() { 12.0 - inset } else { height / 2.0 };
        let [x, y, width, height, radius] =
            [x - width / 2.0, y - height / 2.0, width, height, radius].map(Decimal);
        write!(
            out,
            r##"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}" fill="#fff" stroke="currentColor"/>"##
        )?;
    }
    if node.is_start {
        let (rim, side) = (place.rim(place.start_side), place.start_side);
        let (tail, neck) = (rim.moved(side, START_ARROW), rim.moved(side, ARROWHEAD));
        arrow(out, &[tail, tail, tail, neck])?;
    }
    let text = format!(r#"<text x="{}" fill="currentColor""#, Decimal(x));
    let italic = format!(r#"font-family="{SERIF}" font-size="18" font-style="italic""#);
    let baseline = Decimal(y + 4.5);
    match (kind, subscripted(label)) {
        (Kind::Automaton, Some((letter, digits))) => write!(
            out,
            r#"{text} y="{}" {italic}>{letter}<tspan dy="4" font-size="14" font-style="normal">{digits}</tspan></text>"#,
            Decimal(y + 2.5)
        ),
        (Kind::Automaton, None) if !is_code => {
            write!(
                out,
                r#"{text} y="{baseline}" {italic}>{}</text>"#,
                Escaped(&node.lines().concat())
            )
        }
        _ => draw_text(out, place.centre, &node.lines()),
    }?;
    if !node.signs().is_empty() {
        draw_text(out, place.signs, &[node.signs()])?;
    }
    out.write_str("</g>")
}

/// A curve with an arrowhead beyond its end.
fn arrow(out: &mut String, points: &[Point]) -> fmt::Result {
    let [start, rest @ ..] = points else { return Ok(()) };
    write!(out, r#"<path fill="none" stroke="currentColor" d="M{start}C"#)?;
    rest.iter().try_for_each(|point| write!(out, " {point}"))?;
    let [tip, left, neck, right] = arrowhead(points);
    write!(out, r#""/><path fill="currentColor" d="M{tip}L{left} {neck} {right}Z"/>"#)
}

/// Text that stays text in XML, which has no way to write most control characters.
pub struct Escaped<'a>(pub &'a str);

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

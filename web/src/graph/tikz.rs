//! A graph as a TikZ picture with the `automata` library, laid out as an SVG would be. The output
//! compiles with pdflatex and no package but TikZ.

use std::f64::consts::PI;

use super::geometry::{Decimal, Point};
use super::layout::{LETTER, Layout, NODE_HEIGHT};
use super::tex::{escape, is_missing, text};
use super::{Graph, Kind, legend, subscripted};

/// From the page's 14-point labels to a paper's 9-point ones.
pub const SCALE: f64 = 0.58;

/// The graph with its labels as TeX will set them, so that the layout leaves them enough room. A
/// letter that plain LaTeX lacks becomes the path language's escape.
pub fn spelled(graph: &Graph) -> Graph {
    let spell = |label: &mut String| {
        let letter = |c: char| match c {
            '…' => "...".into(),
            _ if is_missing(c) && c != '\n' => escape(c),
            _ => String::from(c),
        };
        *label = label.chars().map(letter).collect();
    };
    let mut graph = graph.clone();
    graph.nodes.iter_mut().for_each(|node| spell(&mut node.label));
    graph.edges.iter_mut().for_each(|edge| spell(&mut edge.label));
    graph
}

pub fn write(graph: &Graph, layout: &Layout) -> String {
    let mut tex = format!(
        "% In the preamble: \\usepackage{{tikz}} \\usetikzlibrary{{automata, arrows.meta}}\n\
         \\begin{{tikzpicture}}[x={0}pt, y=-{0}pt, >={{Stealth[round]}}, initial text={{}},\n    \
         font=\\fontsize{{9}}{{{2}}}\\selectfont, inner sep=0pt,\n    \
         every state/.style={{minimum size={1}pt, inner sep=1pt}},\n    \
         wide/.style={{rectangle, rounded corners=7pt, align=center}}, faded/.style={{gray, dashed}}]\n",
        Decimal(SCALE),
        Decimal(NODE_HEIGHT * SCALE),
        Decimal(LETTER.y * SCALE),
    );
    let look = |is_faded, is_marked| {
        [if is_faded { ", faded" } else { "" }, if is_marked { ", very thick" } else { "" }]
            .concat()
    };
    for (index, (node, place)) in graph.nodes.iter().zip(&layout.nodes).enumerate() {
        let mut style = format!("state{}", look(node.is_faded, node.is_marked));
        if place.size.x > NODE_HEIGHT + 1.0 {
            let [width, height] = [place.size.x * SCALE, place.size.y * SCALE].map(Decimal);
            style += &format!(", wide, minimum width={width}pt, minimum height={height}pt");
        }
        if node.is_accepting {
            style += ", accepting";
        }
        let label = match subscripted(&node.label).filter(|_| graph.kind == Kind::Automaton) {
            Some((letter, digits)) => format!("${letter}_{{{digits}}}$"),
            None => lines(&node.lines()),
        };
        tex += &format!("  \\node[{style}] (n{index}) at ({}) {{{label}}};\n", place.centre);
        if node.is_start {
            let degrees = Decimal(360.0 - place.start_side * 180.0 / PI);
            tex += &format!("  \\draw[<-] (n{index}.{degrees}) -- ++({degrees}:11pt);\n");
        }
        if !node.signs().is_empty() {
            tex += &format!("  \\node at ({}) {{{}}};\n", place.signs, text(&node.signs()));
        }
    }
    for (edge, route) in graph.edges.iter().zip(&layout.edges) {
        let look = look(edge.is_faded, edge.is_marked);
        let dots = if edge.is_bridge { ", dotted" } else { "" };
        tex += &format!("  \\draw[->{look}{dots}] {};\n", curve(edge.from, &route.points, edge.to));
        tex += &format!(
            "  \\node[align=center{look}] at ({}) {{{}}};\n",
            route.label,
            lines(&edge.lines())
        );
    }
    for (&(from, to), points) in graph.arrows.iter().zip(&layout.arrows) {
        tex += &format!("  \\draw[->, very thick, red!70!black] {};\n", curve(from, points, to));
    }
    for line in legend::lines(graph, layout) {
        let start = Point { x: line.area.min.x, ..line.area.centre() };
        tex += &format!("  \\node[anchor=west] at ({start}) {{{}}};\n", text(&line.text));
    }
    tex + "\\end{tikzpicture}\n"
}

fn lines(lines: &[String]) -> String {
    lines.iter().map(|line| text(line)).collect::<Vec<_>>().join("\\\\")
}

/// A path whose ends are the nodes themselves, so that it follows if the author moves one.
fn curve(from: usize, points: &[Point], to: usize) -> String {
    let mut path = format!("(n{from})");
    let curves = points[1..].chunks_exact(3);
    let count = curves.len();
    for (index, curve) in curves.enumerate() {
        let end = if index + 1 == count { format!("n{to}") } else { curve[2].to_string() };
        path += &format!(" .. controls ({}) and ({}) .. ({end})", curve[0], curve[1]);
    }
    path
}

#[cfg(test)]
mod tests {
    use crate::graph::tests::{awkward, graph_of};

    #[test]
    fn names_stay_text() {
        let (graph, layout) = awkward();
        let tex = super::write(&graph, &layout);
        assert!(tex.is_ascii());
        assert!(tex.contains(r"\texttt{\symbol{92}N\symbol{37}\symbol{123}}\\"));
        assert_eq!(tex.matches('{').count(), tex.matches('}').count());
    }

    #[test]
    fn a_letter_that_tex_lacks_is_spelled_out_before_the_layout() {
        let graph = super::spelled(&graph_of(2, &[(0, "[ж…]\nΣ", 1)]));
        assert_eq!(graph.edges[0].label, "[\\u{436}...]\nΣ");
    }
}

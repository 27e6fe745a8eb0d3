//! A graph as a TikZ picture with the `automata` library, laid out as on the page. The output is
//! ASCII, and compiles with pdflatex and no package but TikZ.

use std::f64::consts::PI;

use super::layout::{Decimal, Layout, NODE_HEIGHT, Point};
use super::svg::relation_curve;
use super::{Graph, Kind, subscripted};

/// From the page's 14-point labels to a paper's 10-point ones.
const SCALE: f64 = 0.66;

pub fn write(graph: &Graph, layout: &Layout) -> String {
    let mut tex = format!(
        "% In the preamble: \\usepackage{{tikz}} \\usetikzlibrary{{automata, arrows.meta}}\n\
         \\begin{{tikzpicture}}[x={0}pt, y=-{0}pt, >={{Stealth[round]}}, initial text={{}},\n    \
         every state/.style={{minimum size={1}pt, inner sep=1pt}},\n    \
         wide/.style={{rectangle, rounded corners=8pt}}, faded/.style={{gray, dashed}}]\n",
        Decimal(SCALE),
        Decimal(NODE_HEIGHT * SCALE),
    );
    let look = |is_faded, is_marked| {
        [if is_faded { ", faded" } else { "" }, if is_marked { ", very thick" } else { "" }]
            .concat()
    };
    for (index, (node, place)) in graph.nodes.iter().zip(&layout.nodes).enumerate() {
        let mut style = format!("state{}", look(node.is_faded, node.is_marked));
        if place.width > NODE_HEIGHT + 1.0 {
            style += &format!(", wide, minimum width={}pt", Decimal(place.width * SCALE));
        }
        if node.is_accepting {
            style += ", accepting";
        }
        let label = match subscripted(&node.label).filter(|_| graph.kind == Kind::Automaton) {
            Some((letter, digits)) => format!("${letter}_{{{digits}}}$"),
            None => text(&node.label),
        };
        tex += &format!("  \\node[{style}] (n{index}) at ({}) {{{label}}};\n", place.centre);
        if node.is_start {
            let degrees = Decimal(360.0 - place.free_side * 180.0 / PI);
            tex += &format!("  \\draw[<-] (n{index}.{degrees}) -- ++({degrees}:12pt);\n");
        }
    }
    for (edge, route) in graph.edges.iter().zip(&layout.edges) {
        let look = look(edge.is_faded, edge.is_marked);
        let lines: Vec<String> = edge.lines().iter().map(|line| text(line)).collect();
        tex += &format!("  \\draw[->{look}] {};\n", curve(edge.from, &route.points, edge.to));
        tex += &format!(
            "  \\node[align=center{look}] at ({}) {{{}}};\n",
            route.label,
            lines.join("\\\\")
        );
    }
    for &(from, to) in &graph.arrows {
        let points = relation_curve(&layout.nodes[from], &layout.nodes[to], from == to);
        tex += &format!("  \\draw[->, very thick, red!70!black] {};\n", curve(from, &points, to));
    }
    tex + "\\end{tikzpicture}\n"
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

/// Typewriter text. A letter that plain LaTeX lacks is written as the path language's escape.
fn text(label: &str) -> String {
    let mut tex = String::from("\\texttt{");
    for c in label.chars() {
        match (c, symbol(c)) {
            (_, Some(symbol)) => tex += &format!("\\ensuremath{{{symbol}}}"),
            (' ', _) => tex += "\\ ",
            ('␣', _) => tex += "\\textvisiblespace{}",
            ('₀'..='₉', _) => {
                tex += &format!("\\ensuremath{{_{}}}", u32::from(c) - u32::from('₀'))
            }
            // Braces keep two characters from forming a ligature.
            ('-' | ',' | '\'' | '`' | '<' | '>' | '!' | '?', _) => tex += &format!("{{{c}}}"),
            ('\\' | '{' | '}' | '%' | '$' | '&' | '#' | '_' | '^' | '~' | '"', _) => {
                tex += &format!("\\symbol{{{}}}", u32::from(c));
            }
            _ if c.is_ascii_graphic() => tex.push(c),
            _ => tex += &format!("\\symbol{{92}}u\\symbol{{123}}{:x}\\symbol{{125}}", u32::from(c)),
        }
    }
    tex + "}"
}

fn symbol(c: char) -> Option<&'static str> {
    Some(match c {
        'Σ' => "\\Sigma",
        'σ' => "\\sigma",
        'ε' => "\\varepsilon",
        '∖' => "\\setminus",
        '∅' => "\\emptyset",
        '⟦' => "[\\![",
        '⟧' => "]\\!]",
        '⊢' => "\\vdash",
        '⊣' => "\\dashv",
        '▷' => "\\triangleright",
        '◁' => "\\triangleleft",
        '→' => "\\rightarrow",
        '←' => "\\leftarrow",
        '…' => "\\ldots",
        '·' => "\\cdot",
        '∘' => "\\circ",
        '−' => "-",
        '′' => "'",
        '◆' => "\\diamond",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use crate::graph::tests::awkward;

    #[test]
    fn names_stay_text() {
        let (graph, layout) = awkward();
        let tex = super::write(&graph, &layout);
        assert!(tex.is_ascii());
        assert!(tex.contains(r"\texttt{\symbol{92}N\symbol{37}\symbol{123}}\\"));
        assert_eq!(tex.matches('{').count(), tex.matches('}').count());
    }
}

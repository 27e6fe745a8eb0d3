//! A graph in Graphviz's language, for export.

use super::{Graph, Kind, Note};

pub fn write(graph: &Graph, title: &str) -> String {
    let shape = if graph.kind == Kind::Automaton { "circle" } else { "box, style=rounded" };
    let direction = if graph.shape.is_upright() { "TB" } else { "LR" };
    let mut dot = format!("digraph {} {{\n  rankdir={direction};\n", quoted(title));
    // The size is that of a text column, in inches.
    dot += "  size=\"4.7,7.5\";\n  nodesep=0.24;\n  ranksep=0.24;\n";
    dot += &format!("  node [shape={shape}, margin=0.04];\n");
    if !graph.legend.is_empty() {
        let notes: Vec<String> = graph.legend.iter().map(Note::to_string).collect();
        dot += &format!("  label={};\n", quoted(&notes.join("\n")));
    }
    let look = |is_faded, is_marked| match (is_faded, is_marked) {
        (_, true) => ", penwidth=2",
        (true, _) => ", style=dashed, color=gray50, fontcolor=gray50",
        _ => "",
    };
    for (index, node) in graph.nodes.iter().enumerate() {
        let accepting = if node.is_accepting { ", shape=doublecircle" } else { "" };
        let look = look(node.is_faded, node.is_marked);
        let label = quoted(&(node.label.clone() + &node.signs()));
        dot += &format!("  n{index} [label={label}{accepting}{look}];\n");
        if node.is_start {
            dot += &format!("  start{index} [shape=point, style=invis];\n");
            dot += &format!("  start{index} -> n{index};\n");
        }
    }
    for edge in &graph.edges {
        let look =
            if edge.is_bridge { ", style=dotted" } else { look(edge.is_faded, edge.is_marked) };
        dot +=
            &format!("  n{} -> n{} [label={}{look}];\n", edge.from, edge.to, quoted(&edge.label));
    }
    for (from, to) in &graph.arrows {
        dot += &format!("  n{from} -> n{to} [color=firebrick, penwidth=2, constraint=false];\n");
    }
    dot + "}\n"
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn quoted(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", text.replace('\n', "\\n"))
}

#[cfg(test)]
mod tests {
    use crate::graph::tests::awkward;

    #[test]
    fn names_stay_text() {
        let dot = super::write(&awkward().0, "title");
        assert!(dot.contains(r#"n1 [label="<b>&amp;\""]"#));
        assert!(dot.contains(r#"n0 -> n1 [label="\\N%{\nΣ∖{<}"]"#));
    }
}

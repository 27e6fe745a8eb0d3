//! Gives a long class of letters a short name, such as `Σ₁`, and spells it out once in the legend.

use unicode_width::UnicodeWidthStr;

use crate::graph::{Graph, Note};

/// The longest class that is written on its edge, in columns.
const LONGEST: usize = 13;

pub fn name_long_classes(mut graph: Graph) -> Graph {
    let mut classes: Vec<String> = Vec::new();
    for edge in graph.edges.iter_mut().filter(|_| graph.kind.has_letters()) {
        let lines = edge.label.lines().map(|line| {
            let (class, rest) = split(line);
            if class.width() <= LONGEST || !class.starts_with(['[', 'Σ']) {
                return line.to_owned();
            }
            let index = classes.iter().position(|known| known == class).unwrap_or_else(|| {
                classes.push(class.into());
                classes.len() - 1
            });
            name(index) + rest
        });
        edge.label = lines.collect::<Vec<_>>().join("\n");
    }
    graph.legend.extend(classes.iter().enumerate().map(|(index, class)| Note {
        sign: name(index),
        text: format!("= {class}"),
        is_marked: false,
    }));
    graph
}

/// The class in a line of a label, and what follows it, such as ` / b` or `; len(x)+1`. A class
/// has no space in it, since that letter is written `␣`.
fn split(line: &str) -> (&str, &str) {
    let end = line.find(' ').map_or(line.len(), |at| at - usize::from(line[..at].ends_with(';')));
    line.split_at(end)
}

fn name(index: usize) -> String {
    let lowered = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    ['Σ'].into_iter().chain((index + 1).to_string().chars().filter_map(lowered)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::tests::graph_of;

    #[test]
    fn a_long_class_has_one_name_and_keeps_what_follows_it() {
        let edges = [(0, "[0-9A-Z_a-z;:] / ·\n[a-z]", 1), (1, "[0-9A-Z_a-z;:]; len(x)+1", 0)];
        let graph = name_long_classes(graph_of(2, &edges));
        assert_eq!(graph.edges[0].label, "Σ₁ / ·\n[a-z]");
        assert_eq!(graph.edges[1].label, "Σ₁; len(x)+1");
        assert!(matches!(&graph.legend[..], [it] if it.to_string() == "Σ₁ = [0-9A-Z_a-z;:]"));
    }
}

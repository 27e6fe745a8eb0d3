//! Draws a run of single letters as one edge: `q0 –a→ q1 –b→ q2 –c→ q3` becomes `q0 –"abc"→ q3`.

use crate::graph::{Edge, Graph};

/// Shorter words are as quickly read with their states.
const SHORTEST: usize = 3;
/// Of a longer word only the start is written.
const LONGEST: usize = 20;

pub fn fold(mut graph: Graph) -> Graph {
    let leaving = graph.leaving();
    let mut arriving = vec![Vec::new(); graph.nodes.len()];
    graph.edges.iter().enumerate().for_each(|(index, edge)| arriving[edge.to].push(index));
    let is_letter = |edge: usize| matches!(graph.edges[edge].letters[..], [(lo, hi)] if lo == hi);
    // A state lies inside a word if there is nothing to say of it but the letters on either side.
    let is_inside = |state: usize| {
        let node = &graph.nodes[state];
        let is_plain = !(node.is_start || node.is_accepting || node.is_pinned);
        matches!((&arriving[state][..], &leaving[state][..]), (&[before], &[after])
            if is_plain && before != after && is_letter(before) && is_letter(after))
    };
    // The states inside one word all have the same sign, which then stands after the word.
    let continues = |edge: usize| {
        let Edge { from, to, .. } = graph.edges[edge];
        is_inside(to) && (!is_inside(from) || graph.nodes[from].sign == graph.nodes[to].sign)
    };

    let mut is_gone = vec![false; graph.edges.len()];
    let mut words = Vec::new();
    for first in 0..graph.edges.len() {
        let from = graph.edges[first].from;
        if is_inside(from) && continues(arriving[from][0]) {
            continue;
        }
        let mut path = vec![first];
        while let Some(&last) = path.last().filter(|&&last| continues(last)) {
            path.push(leaving[graph.edges[last].to][0]);
        }
        if path.len() >= SHORTEST {
            path[1..].iter().for_each(|&edge| is_gone[edge] = true);
            words.push((first, word(&graph, &path)));
        }
    }

    let mut is_kept = vec![true; graph.nodes.len()];
    for (first, word) in words {
        word.inside.iter().for_each(|&state| is_kept[state] = false);
        graph.edges[first] = word;
    }
    let mut is_gone = is_gone.into_iter();
    graph.edges.retain(|_| is_gone.next() == Some(false));
    graph.restricted(&is_kept)
}

/// The one edge that stands for a path of them.
fn word(graph: &Graph, path: &[usize]) -> Edge {
    let edges: Vec<&Edge> = path.iter().map(|&edge| &graph.edges[edge]).collect();
    let sign = graph.nodes[edges[0].to].sign;
    // With an alphabet of one letter, that letter's label is Σ.
    let spelled =
        |count: usize| edges.iter().take(count).map(|edge| &*edge.label).collect::<String>();
    let label = match spelled(LONGEST + 1) {
        whole if whole.chars().count() <= LONGEST => format!("\"{whole}\"{sign}"),
        _ => {
            let fits = |count: &usize| spelled(*count).chars().count() <= LONGEST - 8;
            let start = spelled((1..edges.len()).take_while(fits).last().unwrap_or(1));
            format!("\"{start}…\"{sign}\n{} letters", edges.len())
        }
    };
    Edge {
        from: edges[0].from,
        to: edges[edges.len() - 1].to,
        label,
        inside: edges[1..].iter().map(|edge| edge.from).collect(),
        sign,
        is_faded: edges.iter().any(|edge| edge.is_faded),
        is_marked: edges.iter().any(|edge| edge.is_marked),
        ..Edge::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::tests::{chain, graph_of};

    fn labels(graph: Graph) -> Vec<String> {
        fold(graph).edges.into_iter().map(|edge| edge.label).collect()
    }

    #[test]
    fn a_word_ends_at_a_class_and_at_a_branch() {
        let mut edges = vec![(0, "a", 1), (1, "b", 2), (2, "c", 3), (3, "de", 4)];
        edges.extend([(4, "f", 5), (5, "g", 6), (6, "h", 7), (6, "i", 0)]);
        let graph = graph_of(8, &edges);
        assert_eq!(labels(graph.clone()), ["\"abc\"", "de", "f", "g", "h", "i"]);
        assert_eq!(fold(graph).state_count(), 8);
    }

    #[test]
    fn the_state_where_a_run_ends_is_drawn() {
        let mut graph = chain("abcdefg");
        graph.mark_run(&[0, 1, 2, 3]);
        assert_eq!(labels(graph.clone()), ["\"abc\"", "\"defg\""]);
        assert!(matches!(&fold(graph).edges[..], [a, b] if a.is_marked && !b.is_marked));
    }

    #[test]
    fn a_long_word_gives_its_length() {
        assert_eq!(labels(chain(&"ab".repeat(50))), ["\"abababababab…\"\n100 letters"]);
    }

    #[test]
    fn a_ring_with_no_way_in_is_left_alone() {
        let graph = graph_of(5, &[(1, "a", 2), (2, "b", 3), (3, "c", 1)]);
        assert_eq!(fold(graph.clone()), graph);
    }
}

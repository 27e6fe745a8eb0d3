//! A graph as a figure for a paper: no larger than a text column, and saying so if it is a part.

use super::fit::{Fitted, LayOut, Room, Subject};
use super::geometry::Point;
use super::layout::{LETTER, Unlaid};
use super::simplify::name_long_classes;
use super::{Graph, Note, tikz};

/// The text of LaTeX's `article` class is 345 by 550 of TeX's points. A caption needs some of that.
const COLUMN: Point = Point { x: 340.0, y: 500.0 };

/// As much of a graph as a column has room for.
pub fn figure(subject: &Subject, lay_out: LayOut) -> Result<Fitted, Unlaid> {
    let room = Room { size: COLUMN.scaled(1.0 / tikz::SCALE), footer: 3.0 * LETTER.y };
    Ok(with_extent(subject, subject.fit(room, lay_out)?))
}

/// If it is a part, adds a line to its legend that says so.
pub fn with_extent(subject: &Subject, mut fitted: Fitted) -> Fitted {
    if fitted.is_part {
        let text = format!("{}. A + marks where edges are left out.", subject.extent(&fitted));
        let mut graph = Graph::clone(&fitted.graph);
        graph.legend.push(Note { sign: "Only".into(), text, is_marked: false });
        fitted.graph = graph.into();
    }
    fitted
}

/// Every node and edge that the solver has given, for those who will lay it out themselves.
pub fn whole(graph: &Graph) -> Graph {
    let mut whole = name_long_classes(graph.clone());
    if graph.is_cut {
        let text = format!("the first {} of {}", graph.nodes.len(), graph.size());
        whole.legend.push(Note { sign: "Only".into(), text, is_marked: false });
    }
    whole
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::fit::tests::{in_a_line, line};

    #[test]
    fn only_a_part_says_that_it_is_one() {
        let legend = |states| figure(&line(states), &in_a_line).unwrap().graph.legend.clone();
        assert_eq!(legend(4), []);
        assert_eq!(
            legend(80)[0].to_string(),
            "Only 5 of 80 states. A + marks where edges are left out."
        );
    }
}

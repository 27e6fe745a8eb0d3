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

/// The same for an image, which can be scaled. If the screen shows more than a column holds, it is that.
pub fn image(
    subject: &Subject,
    on_screen: Option<&Fitted>,
    lay_out: LayOut,
) -> Result<Fitted, Unlaid> {
    let figure = figure(subject, lay_out)?;
    Ok(match on_screen.filter(|it| it.graph.state_count() > figure.graph.state_count()) {
        Some(shown) => with_extent(subject, shown.clone()),
        None => figure,
    })
}

/// If it is a part, adds a line to its legend that says so.
pub fn with_extent(subject: &Subject, mut fitted: Fitted) -> Fitted {
    if fitted.is_part {
        let text = format!("{}. A + marks where edges are left out.", subject.extent(&fitted));
        let mut graph = Graph::clone(&fitted.graph);
        graph.legend.push(Note::only(text));
        fitted.graph = graph.into();
    }
    fitted
}

/// Every node and edge that the solver has given, for those who will lay it out themselves.
pub fn whole(graph: &Graph) -> Graph {
    let mut whole = name_long_classes(graph.clone());
    if graph.is_cut {
        let text = format!("the first {} of {}", graph.nodes.len(), graph.size());
        whole.legend.push(Note::only(text));
    }
    whole
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::fit::tests::{in_a_line, line};
    use crate::graph::neighbourhood::Neighbourhood;

    #[test]
    fn only_a_part_says_that_it_is_one() {
        let legend = |states| figure(&line(states), &in_a_line).unwrap().graph.legend.clone();
        assert_eq!(legend(4), []);
        assert_eq!(
            legend(80)[0].to_string(),
            "Only 24 of 80 states. A + marks where edges are left out."
        );
    }

    #[test]
    fn an_image_holds_no_less_than_the_screen() {
        let (subject, room) = (line(80), Room { size: Point { x: 9000.0, y: 100.0 }, footer: 0.0 });
        let nodes = Neighbourhood::of(&subject.whole, 60);
        let shown = Fitted::within(room, &subject.whole, &nodes, &in_a_line).unwrap();
        assert_eq!(image(&subject, Some(&shown), &in_a_line).unwrap().graph.nodes.len(), 60);
    }
}

//! A sum as a column addition, word equations as a graph, and strings as rows of cells.

use std::rc::Rc;

use backstitch::trace::{
    Cell, Evidence, Piece, Row, Rows, Sum, Summand, SystemFate, Systems, Text,
};
use yew::prelude::*;

use super::board::{Board, Strip, Thing};
use super::tapes::letter;
use super::{EvidenceSheet, figure};
use crate::graph::{Edge, Graph, Kind, Node, Note};
use crate::ui::graph::GraphView;
use crate::ui::widgets::{all, each, tag};

/// The sign beside a system whose cases are not in the graph.
const UNEXPLORED: &str = "†";

/// An equation or a substitution as the literature writes it, with its parts side by side.
fn compact(text: &Text) -> String {
    let piece = |piece: &Piece| {
        let Piece::Code(code) = piece else { return piece.as_str().to_owned() };
        // Quotes set a literal apart from its neighbours, and two variables need a space.
        let joint = if code.contains('"') { "" } else { " " };
        let (mut is_quoted, mut is_escaped) = (true, false);
        let is_delimiter = |letter: char| {
            let is_delimiter = letter == '"' && !is_escaped;
            is_escaped = letter == '\\' && !is_escaped;
            is_delimiter
        };
        let part = |part: &str| {
            is_quoted = !is_quoted;
            if is_quoted { part.into() } else { part.replace(" + ", joint).replace("==", "=") }
        };
        code.split_inclusive(is_delimiter).map(part).collect()
    };
    let line: String = text.0.iter().map(piece).collect();
    line.strip_suffix(" \"\"").map_or(line.clone(), |start| format!("{start} ε"))
}

/// The graph, with the way to a solution marked.
fn graph_of(systems: &Systems) -> Graph {
    let mut graph = Graph { kind: Kind::Systems, ..Graph::default() };
    graph.is_cut = systems.total as usize > systems.systems.len();
    for (id, system) in systems.systems.iter().enumerate() {
        let mut lines: Vec<String> = system.equations.iter().map(compact).collect();
        let is_faded = !system.reason.0.is_empty();
        let is_accepting = system.fate == SystemFate::Solved;
        lines.extend(is_faded.then(|| format!("✗ {}", system.reason)));
        lines.extend(is_accepting.then(|| "✓ solved".into()));
        let label = lines.join("\n");
        let sign = if system.fate == SystemFate::NotShown { UNEXPLORED } else { "" };
        graph.nodes.push(Node {
            id,
            label,
            is_start: id == 0,
            is_accepting,
            is_faded,
            sign,
            ..Node::default()
        });
    }
    if graph.nodes.iter().any(|node| node.sign == UNEXPLORED) {
        let (sign, text) = (UNEXPLORED.into(), "its cases are left out".into());
        graph.legend.push(Note { sign, text, is_marked: false });
    }
    for case in &systems.cases {
        let (from, to, label) = (case.from as usize, case.to as usize, compact(&case.substitution));
        match graph.edges.iter_mut().find(|edge| (edge.from, edge.to) == (from, to)) {
            Some(parallel) => parallel.label += &format!("\n{label}"),
            None => graph.edges.push(Edge { from, to, label, ..Edge::default() }),
        }
    }
    // The first case that leads to a system is the one by which the search met it.
    let solved = (0..).zip(&systems.systems).find(|(_, it)| it.fate == SystemFate::Solved);
    let before = |&to: &u32| {
        systems.cases.iter().find(|case| case.to == to && case.from < to).map(|it| it.from)
    };
    let mut way: Vec<u32> = std::iter::successors(solved.map(|(index, _)| index), before).collect();
    way.reverse();
    graph.mark_run(&way);
    // In a part of the graph, the solution would say nothing without the way to it.
    graph.nodes.iter_mut().for_each(|node| node.is_pinned = false);
    graph
}

impl EvidenceSheet<'_> {
    pub fn sum(&self, sum: &Sum, words: &Evidence) -> Html {
        let line = |(index, it): (usize, &Summand)| {
            let times = if it.factor == "1" { String::new() } else { format!("{} ×", it.factor) };
            let parts = [
                tag("span", "times", format!("{} {times}", if index > 0 { "+" } else { "" })),
                tag("span", "smaller", self.text(&it.left)),
                tag("span", "", if it.is_equation { "=" } else { "≤" }),
                tag("span", "", self.text(&it.right)),
                tag("span", "note", self.text(&it.remark())),
            ];
            tag("div", "line item", all(parts))
        };
        let total = sum.total.to_string();
        let (left, right) = total.split_once(" <= ").unwrap_or_default();
        let total = [
            tag("span", "", ""),
            tag("code", "smaller", left),
            tag("span", "", "≤"),
            tag("code", "", right),
            tag("b", "no", "✗"),
        ];
        let lines = each(sum.summands.iter().enumerate(), line);
        figure("addition", words, all([lines, tag("div", "line total", all(total))]))
    }

    pub fn systems(&self, systems: &Systems) -> Html {
        let (store, graph) = (self.store.clone(), Rc::new(graph_of(systems)));
        let view =
            html! { <GraphView {store} {graph} title="The systems of equations" hook="systems" /> };
        tag("figure", "item card whole", view)
    }

    pub fn rows(&self, rows: &Rows, words: &Evidence) -> Html {
        let column_of =
            |row: &Row, index: u32| (row.column + index).saturating_sub(row.skipped) as usize;
        let strip = |(number, row): (usize, &Row)| {
            let colour = self.store.palette.class_of(&row.label);
            let cell = |(column, cell): (usize, &Cell)| {
                let mut demands = rows.demands.iter().filter(|it| it.row as usize == number);
                let demand = demands.find(|it| column_of(row, it.index) == column);
                // A cell that clashes shows the letter that this row wants there.
                let shown = demand.filter(|_| *cell == Cell::Clash).map_or(cell, |it| &it.wanted);
                let text = if let Cell::Letter(it) = shown { letter(*it) } else { shown.text() };
                let style = if demand.is_some() || *cell == Cell::Clash { "refused" } else { "" };
                Thing::cell(column, text, format!("{style} {colour}"))
            };
            let mut things: Vec<Thing> =
                (row.column as usize..).zip(&row.cells).map(cell).collect();
            things.extend(
                (row.length == 0)
                    .then(|| Thing::cell(row.column as usize, "ε".into(), "empty".into())),
            );
            let is_apart = number > 0 && rows.rows[number - 1].block != row.block;
            let class = if is_apart { "letters item apart" } else { "letters item" };
            let is_part = row.cells.len() < row.length as usize;
            let note = if is_part {
                super::tapes::code(format!("len {}", row.length))
            } else {
                Text::default()
            };
            Strip { class, label: row.label.clone(), things, note, ..Strip::default() }
        };
        let focus =
            rows.demands.first().map_or(0, |it| column_of(&rows.rows[it.row as usize], it.index));
        let board = Board { strips: rows.rows.iter().enumerate().map(strip).collect(), focus };
        let demands: Vec<Text> = rows.demands.iter().map(|demand| rows.demand(demand)).collect();
        all([figure("stacked", words, self.board(&board)), self.list(&demands)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_compact_equation_keeps_what_is_between_its_quotes() {
        let code = Piece::Code(r#" + "\" + ==  " == "#.into());
        let text = Text(vec![Piece::Variable("x".into()), code, Piece::Variable("y".into())]);
        assert_eq!(compact(&text), r#"x"\" + ==  " = y"#);
    }
}

//! A graph as a table, for graphs too large to draw and for those who cannot see a drawing.

use yew::prelude::*;

use super::widgets::{Button, all, each, remark, scroller, tag, when};
use crate::graph::{Edge, Graph};

const ROWS: usize = 300;
const EDGES_IN_A_ROW: usize = 30;

pub fn table(graph: &Graph, on_select: Option<&Callback<usize>>) -> Html {
    let mut leaving: Vec<Vec<&Edge>> = vec![Vec::new(); graph.nodes.len()];
    graph.edges.iter().for_each(|edge| leaving[edge.from].push(edge));
    let rows = each(graph.nodes.iter().zip(leaving).take(ROWS), |(node, edges)| {
        let id = node.id;
        let name = match on_select {
            Some(select) => Button::text(&node.label)
                .class("chip")
                .pressed(node.is_marked)
                .on(select.reform(move |_| id)),
            None => tag("code", "", &node.label),
        };
        let listed = each(edges.iter().take(EDGES_IN_A_ROW), |edge| {
            let label = edge.label.replace('\n', ", ");
            tag("code", "edge", format!("{label} → {}", graph.nodes[edge.to].label))
        });
        let more = when(edges.len() > EDGES_IN_A_ROW, || {
            format!("and {} more", edges.len() - EDGES_IN_A_ROW).into()
        });
        let cells = [
            tag("th", "", name),
            tag("td", "", graph.roles(node)),
            tag("td", "", all([listed, more])),
        ];
        tag("tr", "", all(cells))
    });
    let head = tag("tr", "", each(["Name", "Kind", "Edges"], |name| tag("th", "", name)));
    let table = tag("table", "", all([tag("thead", "", head), tag("tbody", "", rows)]));
    let cut = when(graph.is_cut || graph.nodes.len() > ROWS, || {
        remark(&format!("These are the first {} of {}.", graph.nodes.len().min(ROWS), graph.size()))
    });
    scroller("table", "The graph as a table", all([table, cut]))
}

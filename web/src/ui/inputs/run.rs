//! A run, through the lines of a program or through an automaton.

use std::rc::Rc;

use yew::prelude::*;

use crate::protocol::experiment::{Drawing, TriedLine};
use crate::text::shorten_text;
use crate::ui::Store;
use crate::ui::graph::GraphView;
use crate::ui::widgets::{all, code, each, rich, tag, when};

pub fn lines(store: &Store, lines: &[TriedLine]) -> Html {
    let items = each(lines, |line| {
        let result = match &line.value {
            Some(value) => rich(&store.palette, value),
            None if line.stops => tag("strong", "rejected", "✗ fails"),
            None => tag("span", "accepted", "✓"),
        };
        let parts = [
            tag("span", "line-number", line.number.to_string()),
            code(&store.palette, &line.code),
            tag("span", "result", result),
        ];
        tag("li", if line.stops { "stops" } else { "" }, all(parts))
    });
    when(
        !lines.is_empty(),
        || html! { <ol class="flow" aria-label="The run" data-testid="flow">{ items }</ol> },
    )
}

/// `beside` stands in the caption, and `below` under the picture.
pub fn card(store: &Store, drawing: &Drawing, beside: Html, below: Html) -> Html {
    let (graph, title) = (Rc::new(drawing.graph()), drawing.caption.to_string());
    let caption = tag("span", "", rich(&store.palette, &shorten_text(&drawing.caption, 60)));
    let view = html! { <GraphView store={store.clone()} {graph} {title} hook="automaton" /> };
    let class = format!("card whole {}", store.palette.class_of(&drawing.caption));
    tag("figure", &class, all([tag("figcaption", "", all([caption, beside])), view, below]))
}

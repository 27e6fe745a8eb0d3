//! One graph on the page: drawn whole or in part, or as a table.

use std::rc::Rc;

use yew::prelude::*;

use super::canvas::Canvas;
use super::export::{self, Drawing};
use super::widgets::{Button, all, remark, tag, when};
use super::{Store, table};
use crate::browser::layouts::{self, Laid};
use crate::graph::neighbourhood::Neighbourhood;
use crate::graph::{Graph, svg};

#[derive(PartialEq, Properties)]
pub struct GraphProps {
    pub store: Store,
    pub graph: Rc<Graph>,
    pub title: AttrValue,
    /// The `data-testid` around its SVG.
    pub hook: &'static str,
    #[prop_or_default]
    pub on_select: Option<Callback<usize>>,
    /// Whether the buttons that export it stand below it.
    #[prop_or_default]
    pub has_exports: bool,
}

#[function_component]
pub fn GraphView(props: &GraphProps) -> Html {
    let GraphProps { store, graph, title, hook, on_select, has_exports } = props;
    // What the user does to one graph must not carry over to the next in the same place.
    let identity = format!("{title} {} {}", graph.nodes.len(), graph.edges.len());
    let grown = use_state(|| None::<(String, Neighbourhood)>);
    let is_table = use_state(|| false);
    let update = use_force_update();

    let near = grown.as_ref().filter(|(of, _)| *of == identity).map(|(_, near)| near.clone());
    let near = near.unwrap_or_else(|| Neighbourhood::of(graph));
    let part = Rc::new(near.cut(graph));
    let laid = layouts::get(&part, &Callback::from(move |()| update.force_update()));
    let drawing = match &laid {
        Laid::Ready(layout) => Some(Drawing {
            title: title.clone(),
            whole: graph.clone(),
            part: part.clone(),
            layout: layout.clone(),
        }),
        _ => None,
    };
    export::use_listing(drawing.clone());

    let grow = {
        let (graph, near, identity) = (graph.clone(), near.clone(), identity.clone());
        Callback::from(move |node: Option<usize>| {
            let mut near = near.clone();
            match node {
                Some(node) => near.expand(&graph, node),
                None => near.grow(&graph),
            }
            grown.set(Some((identity.clone(), near)));
        })
    };
    let on_node = {
        let (grow, on_select, part) = (grow.clone(), on_select.clone(), part.clone());
        Callback::from(move |id| {
            if part.nodes.iter().any(|node| node.id == id && node.has_more) {
                grow.emit(Some(id));
            }
            on_select.iter().for_each(|on_select| on_select.emit(id));
        })
    };
    let shows_table = *is_table;
    let switch = Callback::from(move |_| is_table.set(!shows_table));

    let body = match &drawing {
        _ if shows_table => {
            let back = Button::text("Back to the picture").class("link").on(switch.clone());
            all([table::table(graph, on_select.as_ref()), tag("p", "extent", back)])
        }
        Some(Drawing { layout, .. }) => html! {
            <Canvas
                key={identity}
                svg={svg::write(&part, layout, title)}
                size={svg::size(&part, layout)}
                hook={*hook}
                is_selectable={on_select.is_some()}
                {on_node}
                on_table={switch.clone()}
            />
        },
        None if matches!(laid, Laid::Pending) => tag("p", "remark late", "Drawing…"),
        None => {
            all([remark("This graph could not be drawn."), table::table(graph, on_select.as_ref())])
        }
    };
    let is_partial = graph.is_cut
        || part.nodes.len() < graph.nodes.len()
        || part.edges.len() < graph.edges.len();
    let extent = when(is_partial && !shows_table, || {
        let more = Button::text("Show more").class("link").on(grow.reform(|_| None));
        let parts = [
            format!("{} of {} drawn", part.nodes.len(), graph.size()).into(),
            when(near.can_grow(graph), || more),
            Button::text("Table").class("link").on(switch),
        ];
        tag("p", "extent", all(parts))
    });
    let exports = drawing.filter(|_| *has_exports).map(|drawing| export::buttons(store, &drawing));
    all([tag("div", "graph", body), extent, exports.unwrap_or_default()])
}

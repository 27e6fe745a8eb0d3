//! A Cayley graph, with the relation of the selected node as a matrix and as arrows.

use std::rc::Rc;

use backstitch::trace::{CayleyNode, CayleyPicture, Figure};
use yew::prelude::*;

use super::graph::GraphView;
use super::solving::use_reply;
use super::teaching::quiz;
use super::widgets::{Button, all, each, remark, rich, scroller, tag, when};
use super::{Props, Store};
use crate::graph::Graph;
use crate::model::pictures::{
    automata, cayley_caption, node_tried, opening_automaton, opening_node,
};
use crate::model::reducer::Action;
use crate::protocol::{Reply, Request};
use crate::text::{count, shorten_text};

/// The most states for which a relation is drawn as a matrix.
const MATRIX: usize = 16;

/// Selecting a node goes to its relation.
pub fn selects(store: &Store, picture: &Rc<CayleyPicture>) -> Callback<usize> {
    let (store, picture) = (store.clone(), picture.clone());
    Callback::from(move |node: usize| store.send(Action::Select(picture.nodes[node].word.clone())))
}

/// The tab: the step's own Cayley graph, or that of any automaton at the step.
#[function_component]
pub fn CayleyView(Props { store }: &Props) -> Html {
    let frame = quiz::staged(store).cloned().unwrap_or_default();
    let automata: Vec<&Figure> = automata(&frame).collect();
    let own = frame.step.cayley.as_ref().map(|cayley| &cayley.of);
    let figure = store.place.automaton.and_then(|index| automata.get(index).copied());
    let figure = figure.or(opening_automaton(&frame));
    let is_own = figure.is_some() && figure == own;
    let reply = use_reply(store, figure.filter(|_| !is_own).map(|it| Request::Cayley(it.picture)));
    let Some(figure) = figure else {
        return remark("This step has no automaton, and so no Cayley graph.");
    };

    let choices = each(automata.iter().enumerate(), |(index, it)| {
        let button =
            Button::around(rich(&store.palette, &shorten_text(&it.caption, 24))).class("chip");
        button.pressed(it.picture == figure.picture).on(store.on(Action::Examine(index)))
    });
    let body = match (reply, frame.cayley.clone().filter(|_| is_own)) {
        (_, Some(picture)) => {
            let tried = node_tried(&frame, &picture);
            html! { <Explorer store={store.clone()} {picture} {tried} /> }
        }
        (Some(Reply::Cayley(picture)), _) => html! { <Explorer store={store.clone()} {picture} /> },
        (Some(_), _) => remark("This automaton is too large for a Cayley graph."),
        (None, _) => Html::default(),
    };
    all([when(automata.len() > 1, || tag("div", "chips", choices)), body])
}

#[derive(PartialEq, Properties)]
pub struct ExplorerProps {
    pub store: Store,
    pub picture: Rc<CayleyPicture>,
    #[prop_or_default]
    pub tried: Option<usize>,
    #[prop_or_default]
    pub has_exports: bool,
}

#[function_component]
pub fn Explorer(ExplorerProps { store, picture, tried, has_exports }: &ExplorerProps) -> Html {
    let selected =
        picture.nodes.iter().position(|node| Some(&node.word) == store.place.selected.as_ref());
    let index = selected.or(*tried).unwrap_or(opening_node(picture));
    let Some(node) = picture.nodes.get(index) else { return Html::default() };

    let on_select = selects(store, picture);
    let count = picture.nodes.len();
    let turn = |shape, name, to: usize| {
        Button::icon(shape, name).on(on_select.reform(move |_| to % count))
    };
    let heading = all([
        tag("span", "", all(["The relation ".into(), tag("code", "", &node.name)])),
        turn("back", "Previous node", index + count - 1),
        turn("forward", "Next node", index + 1),
    ]);

    let graph = Rc::new(Graph::cayley(picture, Some(index)));
    let size = comparison(picture, &graph);
    let cayley = html! {
        <GraphView store={store.clone()} {graph} title="Cayley graph" hook="cayley" {on_select} {has_exports} />
    };
    let (graph, title) =
        (Rc::new(Graph::relation(picture, node)), format!("The relation {}", node.name));
    let arrows = html! { <GraphView store={store.clone()} {graph} {title} hook="automaton" /> };
    let relation = [tag("figcaption", "", heading), arrows, matrix(picture, node)];
    let caption = tag("span", "", rich(&store.palette, &cayley_caption(picture)));
    let cards = [
        tag("figure", "card whole", all([tag("figcaption", "", caption), cayley, size])),
        tag("figure", "card whole relation", all(relation)),
    ];
    tag("div", "explorer", all(cards))
}

/// Sets the number of nodes against the number of all relations, which the naive method tries.
fn comparison(picture: &CayleyPicture, graph: &Graph) -> Html {
    let states = picture.automaton.states.len();
    let pairs = states * states;
    let value = when(pairs <= 36, || format!(" = {}", 1u64 << pairs).into());
    let ruled_out = picture.nodes.iter().filter(|node| node.is_ruled_out).count();
    let parts = [
        format!("{}, where the naive method tries all 2", graph.size()).into(),
        tag("sup", "", pairs.to_string()),
        value,
        format!(" sets of pairs of {}.", count(states, "state")).into(),
        when(ruled_out > 0, || {
            format!(" What is known of the replacement rules out {ruled_out}, drawn dashed.").into()
        }),
    ];
    tag("p", "remark", all(parts))
}

fn matrix(picture: &CayleyPicture, node: &CayleyNode) -> Html {
    let states = &picture.automaton.states;
    if states.len() > MATRIX {
        return remark(&format!(
            "{}: too many states for a matrix.",
            count(node.pairs.len(), "pair")
        ));
    }
    let head = all([tag("td", "", ""), each(states, |state| tag("th", "", &state.name))]);
    let rows = each((0..).zip(states), |(from, state)| {
        let cells = each(0..states.len() as u32, |to| match node.pairs.contains(&(from, to)) {
            true => tag("td", "one", "1"),
            false => tag("td", "", "0"),
        });
        tag("tr", "", all([tag("th", "", &state.name), cells]))
    });
    let table =
        tag("table", "", all([tag("thead", "", tag("tr", "", head)), tag("tbody", "", rows)]));
    let legend =
        format!("A 1 means that {} leads from the row's state to the column's.", node.word);
    scroller("matrix", "The relation as a matrix", all([table, remark(&legend)]))
}

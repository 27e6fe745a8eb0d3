//! The stage, and the tabs that choose what it shows.

use std::rc::Rc;

use backstitch::trace::{StepKind, Text};
use yew::prelude::*;

use super::cayley::CayleyView;
use super::evidence::{Evidence, Slot};
use super::figures::Figures;
use super::graph::GraphView;
use super::solving::{use_fetching, use_reply};
use super::teaching::quiz;
use super::widgets::{Button, all, each, remark, rich, scroller, tag, when};
use super::{Props, Store, reduction};
use crate::graph::Graph;
use crate::model::reducer::Action;
use crate::model::snapshot::View;
use crate::model::tree::ancestors;
use crate::protocol::{Frame, Reply, Request};

pub fn stage(store: &Store) -> Html {
    let tabs = each(View::ALL, |view| {
        let first = if store.is_javascript() { "This step" } else { "Automata" };
        let names = [first, "Cayley graph", "Dependencies", "Lengths", "Reduction"];
        Button::text(names[view as usize])
            .pressed(view == store.place.view)
            .on(store.on(Action::Show(view)))
    });
    let body = each(store.views, |views| (views.stage)(store));
    html! {
        <>
            <section class="stage" aria-label="Pictures" data-testid="stage">{ body }</section>
            <nav class="tabs" aria-label="Views">{ tabs }</nav>
        </>
    }
}

pub fn contents(store: &Store) -> Html {
    html! { <Contents store={store.clone()} /> }
}

#[function_component]
fn Contents(Props { store }: &Props) -> Html {
    use_fetching(
        store,
        if store.is_in_reduction() { Some(Request::Reduction) } else { quiz::request(store) },
    );
    let store = &quiz::staged(store);
    each(&store.frames.shown, |frame| match store.place.view {
        View::Automata => step(store, frame),
        View::Cayley => html! { <CayleyView store={store.clone()} /> },
        View::Dependencies => dependencies(store, frame),
        View::Lengths => html! { <Lengths store={store.clone()} /> },
        View::Reduction => reduction::listing_of_stage(store),
    })
}

/// The step's pictures, and below them what shows that it holds.
fn step(store: &Store, frame: &Frame) -> Html {
    let is_kept_back = store.is_asking() || store.is_veiled() && frame.counterexample.is_some();
    let has_evidence =
        !is_kept_back && (!frame.step.evidence.is_empty() || frame.counterexample.is_some());
    let pictures = match Slot::of(frame) {
        Slot::Alone => when(!has_evidence, || dependencies(store, frame)),
        Slot::Half | Slot::Band => html! { <Figures store={store.clone()} /> },
    };
    all([pictures, when(has_evidence, || html! { <Evidence store={store.clone()} /> })])
}

fn dependencies(store: &Store, frame: &Frame) -> Html {
    let graph = Rc::new(Graph::dependencies(&frame.dependencies, &store.palette));
    if graph.nodes.is_empty() {
        return remark("There are no string variables at this step.");
    }
    let title = "How the variables depend on each other";
    let note = when(graph.nodes.iter().any(|node| node.is_faded), || {
        remark("The dashed assignments have been removed.")
    });
    let view = html! { <GraphView store={store.clone()} {graph} {title} hook="dependencies" /> };
    tag("figure", "card whole", all([tag("figcaption", "", title), view, note]))
}

fn arithmetic(store: &Store, lines: &[Text]) -> Html {
    const SHOWN: usize = 200;
    let items = each(lines.iter().take(SHOWN), |line| tag("li", "", rich(&store.palette, line)));
    let more =
        when(lines.len() > SHOWN, || tag("li", "", format!("… and {} more", lines.len() - SHOWN)));
    tag("ul", "arithmetic", all([items, more]))
}

/// The arithmetic of this step, or else of the check that it follows from or leads to.
#[function_component]
fn Lengths(Props { store }: &Props) -> Html {
    let rows = store.known_rows();
    let mut nearest = ancestors(rows, store.place.step)
        .chain(store.place.step..rows.len())
        .chain((0..store.place.step).rev());
    let check =
        nearest.find(|&at| rows.get(at).is_some_and(|it| it.outline.kind == StepKind::Arithmetic));
    let reply = use_reply(store, check.map(Request::Frame));
    let own = store.frames.shown.as_ref().filter(|frame| !frame.step.arithmetic.is_empty());
    let none = if store.is_veiled() {
        "No lengths or counts so far."
    } else {
        "This search needs no lengths or counts."
    };
    let frame = match (own, &reply) {
        (Some(frame), _) | (None, Some(Reply::Frame(frame))) => frame,
        _ => return when(check.is_none(), || remark(none)),
    };
    let heading = tag("h3", "", format!("The arithmetic in force at step {}", frame.index + 1));
    scroller("sheet", "Arithmetic", all([heading, arithmetic(store, &frame.step.arithmetic)]))
}

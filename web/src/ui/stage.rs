//! The stage, and the tabs that choose what it shows.

use std::rc::Rc;

use backstitch::trace::{StepKind, Text};
use yew::prelude::*;

use super::cayley::CayleyView;
use super::figures::Figures;
use super::graph::GraphView;
use super::solving::use_reply;
use super::widgets::{Button, all, each, prose, remark, rich, scroller, tag, when};
use super::{Props, Store};
use crate::graph::Graph;
use crate::model::reducer::Action;
use crate::model::snapshot::{Snapshot, View};
use crate::model::source::shorten;
use crate::model::state::Origin;
use crate::model::tree::ancestors;
use crate::protocol::{Frame, Reply, Request};

pub fn stage(store: &Store) -> Html {
    let tabs = each(View::ALL, |view| {
        let names = ["Automata", "Cayley graph", "Dependencies", "Lengths", "Reduction"];
        Button::text(names[view as usize])
            .pressed(view == store.view)
            .on(store.on(Action::Show(view)))
    });
    let body = each(&store.frame, |frame| match store.view {
        View::Automata => html! { <Figures store={store.clone()} /> },
        View::Cayley => html! { <CayleyView store={store.clone()} /> },
        View::Dependencies => dependencies(store, frame),
        View::Lengths => html! { <Lengths store={store.clone()} /> },
        View::Reduction => html! { <Reduction store={store.clone()} /> },
    });
    html! {
        <>
            <section class="stage" aria-label="Pictures" data-testid="stage">{ body }</section>
            <nav class="tabs" aria-label="Views">{ tabs }</nav>
        </>
    }
}

pub fn dependencies(store: &Store, frame: &Frame) -> Html {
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

pub fn arithmetic(store: &Store, lines: &[Text]) -> Html {
    const SHOWN: usize = 200;
    let items = each(lines.iter().take(SHOWN), |line| tag("li", "", rich(&store.palette, line)));
    let more =
        when(lines.len() > SHOWN, || tag("li", "", format!("… and {} more", lines.len() - SHOWN)));
    tag("ul", "arithmetic", all([items, more]))
}

/// The arithmetic of this step, or else of the check that it follows from or leads to.
#[function_component]
fn Lengths(Props { store }: &Props) -> Html {
    let rows = store.rows();
    let mut nearest =
        ancestors(rows, store.step).chain(store.step..rows.len()).chain((0..store.step).rev());
    let check =
        nearest.find(|&at| rows.get(at).is_some_and(|it| it.outline.kind == StepKind::Arithmetic));
    let reply = use_reply(store, check.map(Request::Frame));
    let own = store.frame.as_ref().filter(|frame| !frame.step.arithmetic.is_empty());
    let frame = match (own, &reply) {
        (Some(frame), _) | (None, Some(Reply::Frame(frame))) => frame,
        _ => return when(check.is_none(), || remark("This search needs no lengths or counts.")),
    };
    let heading = tag("h3", "", format!("The arithmetic in force at step {}", frame.index + 1));
    scroller("sheet", "Arithmetic", all([heading, arithmetic(store, &frame.step.arithmetic)]))
}

/// The paper's four-step reduction, a stage at a time.
#[function_component]
fn Reduction(Props { store }: &Props) -> Html {
    let chosen = use_state(|| 0);
    let stages = match use_reply(store, Some(Request::Reduction)) {
        Some(Reply::Reduction(stages)) => stages,
        Some(Reply::Refused(why)) => {
            let text = format!("The four-step reduction does not apply: {why}.");
            return tag("p", "remark", prose(&store.palette, &text));
        }
        _ => return Html::default(),
    };
    let buttons = each(stages.iter().enumerate(), |(index, stage)| {
        let setter = chosen.setter();
        let button = Button::text(&format!("{}. {}", index + 1, stage.title)).class("chip");
        button.pressed(index == *chosen).on(Callback::from(move |_| setter.set(index)))
    });
    let body = each(stages.get(*chosen), |stage| {
        let open = Action::Open(Snapshot::of(&stage.program), Origin::Library);
        let button = Button::text("Solve this program").class("outlined").on(store.on(open));
        let text = tag("pre", "", shorten(&stage.program, 50_000));
        all([tag("p", "", prose(&store.palette, &stage.explanation)), button, text])
    });
    scroller("sheet", "The four-step reduction", all([tag("div", "chips", buttons), body]))
}

//! The stage, and the tabs that choose what it shows.

use std::rc::Rc;

use backstitch::trace::{Dependency, StepKind, Text};
use yew::prelude::*;

use super::cayley::CayleyView;
use super::evidence::{Evidence, Slot};
use super::figures::Figures;
use super::graph::GraphView;
use super::inputs::InputsView;
use super::listing::BesideListing;
use super::solving::{use_fetching, use_reply};
use super::teaching::exercise::ExerciseView;
use super::teaching::quiz;
use super::widgets::{Button, all, each, remark, rich, scroller, tag, when};
use super::{Props, Store, reduction};
use crate::graph::Graph;
use crate::model::reducer::Action;
use crate::model::snapshot::View;
use crate::model::tree::ancestors;
use crate::protocol::{Frame, Reply, Request};
use crate::text::palette::Palette;
use crate::text::shorten_text;

pub fn stage(store: &Store) -> Html {
    let tabs = each(View::ALL, |view| {
        let first = if store.is_javascript() { "This step" } else { "Automata" };
        let names = [first, "Cayley graph", "Dependencies", "Lengths", "Reduction", "Inputs"];
        let button = match view {
            // A phone has no room for the second word.
            View::Cayley => {
                Button::around(all(["Cayley".into(), tag("span", "wide-only", " graph")]))
                    .name(names[1])
            }
            _ => Button::text(names[view as usize]),
        };
        button.pressed(view == store.place.view).on(store.on(Action::Show(view)))
    });
    let body = each(store.views, |views| (views.stage)(store));
    html! {
        <>
            <section class="stage" aria-label="Pictures" data-testid="stage">{ body }</section>
            if !store.has_exercise() {
                <nav class="tabs" aria-label="Views">{ tabs }</nav>
            }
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
    if let Some(page) = store.page_in_view().filter(|_| store.has_exercise()) {
        return html! { <ExerciseView key={store.page_number()} store={store.clone()} page={page.clone()} /> };
    }
    each(quiz::staged(store), |frame| match store.place.view {
        View::Automata => step(store, frame),
        View::Cayley => html! { <CayleyView store={store.clone()} /> },
        View::Dependencies => dependencies(store, frame),
        View::Inputs => html! { <InputsView key={store.work.edition} store={store.clone()} /> },
        View::Lengths => html! { <Lengths store={store.clone()} /> },
        View::Reduction => reduction::listing_of_stage(store),
    })
}

/// The step's pictures, and below them what shows that it holds.
fn step(store: &Store, frame: &Frame) -> Html {
    let has_evidence = match frame.counterexample {
        Some(_) => !store.is_veiled(),
        None => !store.is_asking() && !frame.step.evidence.is_empty(),
    };
    let pictures = match Slot::of(frame) {
        _ if frame.step.listing.is_some() => html! { <BesideListing store={store.clone()} /> },
        Slot::Alone if has_evidence => Html::default(),
        Slot::Alone if frame.index == 0 && !is_about_assignments(store, frame) => {
            statements(store, frame)
        }
        Slot::Alone => dependencies(store, frame),
        Slot::Half | Slot::Band => html! { <Figures store={store.clone()} /> },
    };
    all([pictures, when(has_evidence, || html! { <Evidence store={store.clone()} /> })])
}

/// Whether the graph of the variables says what a program is about. It does not for an equation, whose
/// sides are strings with no name, or if nothing is computed at all.
fn is_about_assignments(store: &Store, frame: &Frame) -> bool {
    let fragment = store.solve.report.as_ref().and_then(|report| report.fragment.as_ref());
    fragment.is_none_or(|it| it.is_decidable())
        && frame.dependencies.iter().any(|it| !it.arguments.is_empty())
}

/// The program's first statements.
fn statements(store: &Store, frame: &Frame) -> Html {
    const SHOWN: usize = 5;
    const LONGEST: usize = 100;
    let lines: Vec<Text> =
        frame.program.iter().take(SHOWN).map(|it| shorten_text(&it.text, LONGEST)).collect();
    let list = listing(store, &lines, frame.program.len());
    when(!lines.is_empty(), || {
        tag("div", "sheet stated", all([tag("h3", "", "What must hold"), list]))
    })
}

fn dependencies(store: &Store, frame: &Frame) -> Html {
    let none = || remark("There are no string variables at this step.");
    dependency_card(store, &frame.dependencies, &store.palette).unwrap_or_else(none)
}

/// It is `None` if there are no variables.
pub fn dependency_card(
    store: &Store,
    dependencies: &[Dependency],
    palette: &Palette,
) -> Option<Html> {
    let graph = Rc::new(Graph::dependencies(dependencies, palette));
    graph.nodes.first()?;
    let title = "How the variables depend on each other";
    let note = when(graph.nodes.iter().any(|node| node.is_faded), || {
        remark("The dashed assignments have been removed.")
    });
    let view = html! { <GraphView store={store.clone()} {graph} {title} hook="dependencies" /> };
    Some(tag("figure", "card whole", all([tag("figcaption", "", title), view, note])))
}

/// The first of so many lines.
fn listing(store: &Store, first: &[Text], total: usize) -> Html {
    let items = each(first, |line| tag("li", "", rich(&store.palette, line)));
    let more =
        when(total > first.len(), || tag("li", "", format!("… and {} more", total - first.len())));
    tag("ul", "arithmetic", all([items, more]))
}

fn arithmetic(store: &Store, lines: &[Text]) -> Html {
    const SHOWN: usize = 200;
    listing(store, &lines[..lines.len().min(SHOWN)], lines.len())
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
    let own = quiz::staged(store).filter(|frame| !frame.step.arithmetic.is_empty());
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

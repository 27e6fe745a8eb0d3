//! A step's pictures: what it starts from, what it goes through, and what it gives.

use std::rc::Rc;

use backstitch::Verdict;
use backstitch::trace::{Figure, StepKind};
use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

use super::evidence::Evidence;
use super::graph::GraphView;
use super::widgets::{Button, all, code, each, icon, remark, rich, scroller, tag, when};
use super::{Props, Store, cayley, stage, verdict};
use crate::browser::layouts::{self, Laid};
use crate::browser::{self, window};
use crate::graph::Graph;
use crate::graph::arrange::{Card, arrange};
use crate::graph::layout::{Decimal, Point};
use crate::graph::neighbourhood::Neighbourhood;
use crate::model::palette::first_variable;
use crate::model::source::{Cursor, count, excerpt};
use crate::model::state::{Dialog, LitRun};
use crate::protocol::{Frame, MOST_FIGURES};

/// The size allowed for a picture that has no layout.
const GUESS: Point = Point { x: 200.0, y: 90.0 };

/// A graph on the stage. The Cayley graph has no figure of its own.
struct Item<'a> {
    figure: Option<&'a Figure>,
    graph: Graph,
    /// A large transducer would crowd out the automata, so it waits in the inspector.
    is_put_away: bool,
}

/// The graphs before the step, with those that it works through, and the graphs after it.
fn groups<'a>(frame: &'a Frame, lit: &[LitRun]) -> Vec<Vec<Item<'a>>> {
    let item = |figure| {
        let figure: &Figure = figure;
        let mut graph = Graph::automaton(frame.picture(figure.picture)?);
        if let Some(run) = lit.iter().find(|run| run.picture == figure.picture) {
            graph.mark_run(&run.states);
        } else if let Some((_, run)) = frame.runs.iter().find(|(id, _)| *id == figure.picture) {
            graph.mark_run(&run.states);
        }
        let is_put_away = frame.step.machine.as_ref() == Some(figure) && graph.nodes.len() > 6;
        Some(Item { figure: Some(figure), graph, is_put_away })
    };
    let step = &frame.step;
    // Where there is a Cayley graph, it matters more than the transducer that marks the matches.
    let machine = step.machine.iter().filter(|_| frame.cayley.is_none() || step.after.is_empty());
    let mut before: Vec<Item> =
        step.before.iter().take(MOST_FIGURES).chain(machine).filter_map(item).collect();
    let after: Vec<Item> = step.after.iter().take(MOST_FIGURES).filter_map(item).collect();
    if let Some(picture) = &frame.cayley {
        let graph = Graph::cayley(picture, cayley::node_tried(frame, picture));
        before.push(Item { figure: None, graph, is_put_away: false });
    }
    [before, after].into_iter().filter(|group| !group.is_empty()).collect()
}

/// The size of an item's picture, unless its layout is still to come.
fn lay_out(Item { graph, is_put_away, .. }: &Item, wake: &Callback<()>) -> Option<Point> {
    if *is_put_away {
        return Some(Point { x: 0.0, y: 24.0 });
    }
    let part = Neighbourhood::of(graph).cut(graph);
    let footer = if part.nodes.len() < graph.nodes.len() { 40.0 } else { 0.0 };
    match layouts::get(&part, wake) {
        Laid::Pending => None,
        Laid::Ready(layout) => Some(Point { y: layout.size.y + footer, ..layout.size }),
        Laid::Failed => Some(GUESS),
    }
}

/// Has the layouts ready by the time that the user steps to a frame.
pub fn lay_out_ahead(frame: &Frame) {
    for item in groups(frame, &[]).iter().flatten() {
        lay_out(item, &Callback::noop());
    }
}

#[function_component]
pub fn Figures(Props { store }: &Props) -> Html {
    let element = use_node_ref();
    let room = use_room(&element);
    let update = use_force_update();
    let wake = Callback::from(move |()| update.force_update());
    let Some(frame) = &store.frame else { return Html::default() };

    let groups = groups(frame, &store.lit);
    let mut is_pending = false;
    let mut card = |item: &Item| {
        let size = lay_out(item, &wake);
        is_pending |= size.is_none();
        let letters = item.figure.map_or(16, |figure| figure.caption.to_string().chars().count());
        Card {
            picture: size.unwrap_or(GUESS),
            least_width: (letters.min(30) as f64 * 0.53 + 3.2).min(room.x),
        }
    };
    let cards: Vec<Vec<Card>> =
        groups.iter().map(|it| it.iter().map(&mut card).collect()).collect();
    let (flow, scale) = arrange(&cards, room);

    let is_empty = groups.is_empty();
    let body = each(groups.into_iter().zip(cards).enumerate(), |(index, (items, cards))| {
        let arrow = when(index > 0, || tag("div", "leads-to", icon("arrow")));
        let items = each(items.into_iter().zip(cards), |(item, card)| {
            figure(store, frame, item, card, scale)
        });
        all([arrow, tag("div", "group", items)])
    });
    let has_evidence = !frame.step.evidence.is_empty();
    let aside = aside(store, frame).filter(|_| !has_evidence);
    let class = classes!(
        "figures",
        ["columns", "across", "along", "down"][flow as usize],
        is_pending.then_some("pending"),
    );
    let has_aside = aside.is_some() || has_evidence;
    html! {
        <>
            <div {class} ref={element} hidden={is_empty && has_aside}>
                { if is_empty && !has_aside { stage::dependencies(store, frame) } else { body } }
            </div>
            { each(aside, |aside| scroller(if is_empty { "aside alone" } else { "aside" }, "Details", aside)) }
            if has_evidence {
                <div class={classes!("evidence-slot", if is_empty { "alone" } else { "band" })}>
                    <Evidence store={store.clone()} />
                </div>
            }
        </>
    }
}

fn figure(
    store: &Store,
    frame: &Frame,
    Item { figure, graph, is_put_away }: Item,
    card: Card,
    scale: f64,
) -> Html {
    let style =
        format!("--least:{}rem;--scale:{}", Decimal(card.least_width), Decimal(card.scale(scale)));
    let graph = Rc::new(graph);
    let (class, caption, view) = match (figure, &frame.cayley) {
        (Some(figure), _) => {
            let title = figure.caption.to_string();
            let inspect = each(frame.picture(figure.picture), |picture| {
                let dialog = Dialog::Inspect(figure.clone(), picture.clone());
                Button::icon("inspect", &format!("Inspect {title}")).on(store.opens(dialog))
            });
            let caption = all([tag("span", "", rich(&store.palette, &figure.caption)), inspect]);
            let view = match is_put_away {
                true => remark(&format!("{}. The magnifier draws it.", graph.size())),
                false => {
                    html! { <GraphView store={store.clone()} {graph} {title} hook="automaton" /> }
                }
            };
            (store.palette.class_of(&figure.caption), caption, view)
        }
        (None, picture) => {
            let caption = tag("span", "", "Cayley graph");
            ("", caption, each(picture, |picture| cayley::graph(store, picture, graph.clone())))
        }
    };
    html! {
        <figure class={classes!("card", class)} {style}>
            { tag("figcaption", "", caption) }{ view }
        </figure>
    }
}

/// What a step shows besides graphs: values, conflicting lines, advice or arithmetic.
fn aside(store: &Store, frame: &Frame) -> Option<Html> {
    let step = &frame.step;
    let verdict = store.report.as_ref().and_then(|it| it.outcome.as_ref()).map(|it| &it.verdict);
    let hidden = [&step.before, &step.after].map(|it| it.len().saturating_sub(MOST_FIGURES));
    match (step.outline.kind, verdict) {
        (StepKind::Witness | StepKind::Evaluate | StepKind::Sat, Some(Verdict::Sat(model))) => {
            Some(values(store, frame, model.bindings()))
        }
        (StepKind::Unsat, Some(Verdict::Unsat(core))) if store.current().is_some() => {
            let text = &store.document.text;
            let mut cursor = Cursor::new(text);
            let lines = each(core.iter().take(200), |&span| {
                let number = tag("span", "number", format!("line {}", cursor.line(span.start)));
                tag(
                    "li",
                    "",
                    all([number, tag("span", "", code(&store.palette, &excerpt(text, span)))]),
                )
            });
            let heading =
                tag("h3", "", format!("The conflict: {}", count(core.len(), "statement")));
            Some(all([heading, html! { <ul class="core" data-testid="core">{ lines }</ul> }]))
        }
        (StepKind::Unknown, Some(Verdict::Unknown(reason))) => {
            Some(all([tag("h3", "", "What to try"), tag("p", "", verdict::advice(reason))]))
        }
        _ if !step.arithmetic.is_empty() => Some(stage::arithmetic(store, &step.arithmetic)),
        _ if hidden != [0, 0] => Some(remark(&format!(
            "Not drawn: {}. The program pane lists them.",
            count(hidden[0] + hidden[1], "more constraint")
        ))),
        _ => None,
    }
}

/// The values that the steps so far have given.
fn values(store: &Store, frame: &Frame, bindings: &[backstitch::Binding]) -> Html {
    const SHOWN: usize = 200;
    let is_verdict = frame.step.outline.kind == StepKind::Sat;
    let rows = store.rows().iter().take(frame.index + 1).rev().take(SHOWN).map(|row| &row.outline);
    let rows = rows.filter(|it| matches!(it.kind, StepKind::Witness | StepKind::Evaluate));
    let known: Vec<&str> = rows.filter_map(|outline| first_variable(&outline.title)).collect();
    let list = |is_input: bool, heading: &'static str| {
        let mut shown = bindings.iter().filter(|it| it.is_input == is_input).peekable();
        when(shown.peek().is_some(), || {
            let items = each(shown.take(SHOWN), |binding| {
                let is_new = !is_verdict && known.first() == Some(&&*binding.label);
                when(is_verdict || known.contains(&&*binding.label), || {
                    tag(
                        "li",
                        if is_new { "new" } else { "" },
                        verdict::binding(store, binding, 2000),
                    )
                })
            });
            tag("div", "values", all([tag("h3", "", heading), tag("ul", "", items)]))
        })
    };
    all([
        list(true, "Inputs"),
        list(false, "Computed"),
        when(bindings.len() > SHOWN, || remark("Long lists are cut. Export has every value.")),
    ])
}

/// The room inside an element, in rem. A phone's page scrolls, so there the height is our choice.
#[hook]
fn use_room(element: &NodeRef) -> Point {
    let room = use_state_eq(|| Point { x: 50.0, y: 24.0 });
    let (element, setter) = (element.clone(), room.setter());
    use_effect_with((), move |()| {
        let element = element.cast::<Element>();
        let measured = element.clone();
        let on_resize = Closure::<dyn Fn()>::new(move || {
            if let Some(room) = measured.as_ref().and_then(measure) {
                setter.set(room);
            }
        });
        let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref()).ok();
        if let Some((observer, element)) = observer.as_ref().zip(element) {
            observer.observe(&element);
        }
        move || {
            observer.inspect(ResizeObserver::disconnect);
            drop(on_resize);
        }
    });
    *room
}

fn measure(element: &Element) -> Option<Point> {
    let root = browser::document().document_element()?;
    let size = window().get_computed_style(&root).ok()??.get_property_value("font-size").ok()?;
    let rem = Decimal::parse(size.strip_suffix("px")?)?;
    let bounds = element.get_bounding_client_rect();
    let is_phone = browser::matches_media("(max-width: 760px)");
    let y = if is_phone { 36.0 } else { bounds.height() / rem - 0.3 };
    (bounds.width() > 0.0).then_some(Point { x: bounds.width() / rem - 0.3, y })
}

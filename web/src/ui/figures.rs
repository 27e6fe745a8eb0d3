//! A step's pictures: what it starts from, what it goes through, and what it gives.

use std::cell::Cell;
use std::rc::Rc;

use backstitch::trace::{Figure, Text};
use yew::prelude::*;

use super::graph::GraphView;
use super::room::{is_phone, use_room};
use super::teaching::quiz;
use super::widgets::{Button, all, each, icon, remark, rich, tag, when};
use super::{Props, Store, cayley, table};
use crate::browser::layouts;
use crate::graph::Graph;
use crate::graph::arrange::{Card, StageSize};
use crate::graph::fit::Fitted;
use crate::graph::geometry::{Decimal, Point};
use crate::graph::layout::Unlaid;
use crate::graph::staging::{Candidate, Planner, Staging, by_importance};
use crate::model::pictures::{CAYLEY_TITLE, pictures};
use crate::model::window::Dialog;
use crate::protocol::{Frame, MOST_FIGURES};
use crate::text::{plain_text, shorten_text};

/// A phone's page scrolls, so there the height of a picture is our choice. In rem.
const PHONE_HEIGHT: f64 = 27.0;
/// The most letters of a caption in the list of the pictures that are not drawn.
const CHIP_LETTERS: usize = 18;

thread_local! {
    /// The room that the last step had, which is our guess for the next.
    static LAST_STAGE: Cell<Option<StageSize>> = const { Cell::new(None) };
}

/// Chooses what to draw: the picture that the user has asked for, or else as many as fit.
fn plan(
    candidates: &[Candidate],
    stage: StageSize,
    asked: Option<usize>,
    wake: &Callback<()>,
) -> Result<Staging, Unlaid> {
    let planner =
        Planner { candidates, stage, lay_out: &|graph: &Graph| layouts::get(graph, wake) };
    match asked.or(by_importance(candidates).first().copied().filter(|_| is_phone())) {
        Some(index) => planner.only(index),
        None => planner.all(),
    }
}

/// Has the first layouts ready by the time that the user steps to a frame.
pub fn lay_out_ahead(frame: &Frame) {
    let stage =
        LAST_STAGE.get().unwrap_or(StageSize { size: Point { x: 800.0, y: 300.0 }, rem: 16.0 });
    let _ = plan(&pictures(frame, Some(&[])).1, stage, None, &Callback::noop());
}

#[function_component]
pub fn Figures(Props { store }: &Props) -> Html {
    let element = use_node_ref();
    let stage = use_room(&element).map(|stage| match is_phone() {
        true => StageSize { size: Point { y: PHONE_HEIGHT * stage.rem, ..stage.size }, ..stage },
        false => stage,
    });
    LAST_STAGE.set(stage.or(LAST_STAGE.get()));
    let update = use_force_update();
    let wake = Callback::from(move |()| update.force_update());
    let frame = quiz::staged(store).cloned().unwrap_or_default();
    // The memo holds on to its frame, so that no other frame can take that address.
    let key = (Rc::as_ptr(&frame) as usize, frame.index);
    // A run could give away the answer to a question.
    let lit = (!store.is_asking()).then(|| store.place.lit.clone());
    let made = use_memo((key, lit), |(_, lit)| (pictures(&frame, lit.as_deref()), frame.clone()));
    let asked = use_state(|| None);
    let last_drawn = use_mut_ref(|| None);

    let (figures, candidates) = &made.0;
    let only = asked.filter(|&(at, index)| at == key && index < candidates.len()).map(|it| it.1);
    let ask = Callback::from(move |index: Option<usize>| asked.set(index.map(|it| (key, it))));
    let planned =
        stage.ok_or(Unlaid::Pending).and_then(|it| Ok((it, plan(candidates, it, only, &wake)?)));
    let body = match planned {
        Ok((stage, staging)) => {
            let scene = Scene { store, frame: &frame, figures, candidates, stage, staging };
            let body = all([scene.cards(), scene.undrawn(only, &ask)]);
            *last_drawn.borrow_mut() = Some((key, body.clone()));
            all([body, Html::default()])
        }
        // If only a run has been lit, the pictures stay until the new ones are ready.
        Err(Unlaid::Pending) => match &*last_drawn.borrow() {
            Some((at, body)) if *at == key => {
                all([body.clone(), tag("p", "unseen late", "Drawing…")])
            }
            _ => all([Html::default(), tag("p", "remark late", "Drawing…")]),
        },
        Err(Unlaid::Failed) => {
            let first = by_importance(candidates).into_iter().take(1);
            let table = each(first, |at| table::table(&candidates[at].subject.whole, None));
            all([remark("This graph could not be drawn."), table])
        }
    };
    html! { <div class="pictures" ref={element}>{ body }</div> }
}

/// A step's pictures, once it is settled which are drawn and how.
struct Scene<'a> {
    store: &'a Store,
    frame: &'a Frame,
    figures: &'a [Option<Figure>],
    candidates: &'a [Candidate],
    stage: StageSize,
    staging: Staging,
}

impl Scene<'_> {
    fn cards(&self) -> Html {
        let group = |is_after: bool| {
            let drawn = self.staging.pictures.iter().enumerate();
            let members = drawn.filter(|(at, _)| self.candidates[*at].is_after == is_after);
            members.filter_map(|(at, fitted)| Some(self.card(at, fitted.as_ref()?))).collect()
        };
        let groups: [Vec<Html>; 2] = [false, true].map(group);
        let groups = groups.into_iter().filter(|cards| !cards.is_empty());
        let body = each(groups.enumerate(), |(index, cards)| {
            let arrow = when(index > 0, || tag("div", "leads-to", icon("arrow")));
            all([arrow, tag("div", "group", each(cards, |card| card))])
        });
        let flow = ["columns", "across", "along", "down"][self.staging.arrangement.flow as usize];
        tag("div", &format!("figures {flow}"), body)
    }

    fn caption(&self, index: usize) -> Text {
        let cayley = || plain_text(CAYLEY_TITLE);
        self.figures[index].as_ref().map_or_else(cayley, |figure| figure.caption.clone())
    }

    fn card(&self, index: usize, fitted: &Fitted) -> Html {
        let Self { store, frame, stage, .. } = *self;
        let (candidate, arrangement) = (&self.candidates[index], self.staging.arrangement);
        let (card, caption) = (Card::new(fitted, candidate.caption), self.caption(index));
        let title = caption.to_string();
        let figure = self.figures[index].as_ref();
        let inspect = each(figure.and_then(|it| Some((it, frame.picture(it.picture)?))), |it| {
            let dialog = Dialog::Inspect(it.0.clone(), it.1.clone());
            Button::icon("inspect", &format!("Inspect {title}")).on(store.opens(dialog))
        });
        let (hook, on_select) = match (figure, &frame.cayley) {
            (None, Some(picture)) => ("cayley", Some(cayley::selects(store, picture))),
            _ => ("automaton", None),
        };
        let shown = rich(
            &store.palette,
            &shorten_text(&caption, stage.caption_letters(&card, arrangement)),
        );
        let (graph, staged) =
            (candidate.subject.whole.clone(), (fitted.clone(), arrangement.scale));
        html! {
            <figure
                class={classes!("card", store.palette.class_of(&caption))}
                style={format!("--width:{}rem", Decimal(stage.card_size(&card, arrangement).x - 0.01))}
            >
                { tag("figcaption", "", all([tag("span", "", shown), inspect])) }
                <GraphView store={store.clone()} {graph} {title} {hook} {staged} {on_select} />
            </figure>
        }
    }

    /// A line with a button for each picture that is left out, as far as the line has room.
    fn undrawn(&self, only: Option<usize>, ask: &Callback<Option<usize>>) -> Html {
        let mut order = by_importance(self.candidates);
        // The list goes on from the picture in hand, so that its first button visits them all.
        let current = order.iter().position(|&at| Some(at) == only).unwrap_or(0);
        order.rotate_left(current);
        order.retain(|&at| self.staging.pictures[at].is_none());
        // In rem, for chips. The line's other words take the rest.
        let mut room = self.stage.size.x / self.stage.rem - if is_phone() { 9.0 } else { 14.0 };
        let listed = order.iter().enumerate().take_while(|&(place, &at)| {
            room -= self.candidates[at].caption.min(CHIP_LETTERS) as f64
                * (0.42f64).max(8.5 / self.stage.rem)
                + 1.7;
            place == 0 || room >= 0.0
        });
        let listed: Vec<usize> = listed.map(|(_, &at)| at).collect();
        let chips = each(&listed, |&at| {
            let caption = self.caption(at);
            Button::around(rich(&self.store.palette, &shorten_text(&caption, CHIP_LETTERS)))
                .class("chip")
                .name(&format!("Draw {caption}"))
                .on(ask.reform(move |_| Some(at)))
        });
        let step = &self.frame.step;
        let unsent = [&step.before, &step.after].map(|it| it.len().saturating_sub(MOST_FIGURES));
        let count = order.len() - listed.len() + unsent[0] + unsent[1];
        let more = when(count > 0, || match order.get(listed.len()).copied() {
            Some(next) => Button::text(&format!("{count} more"))
                .class("link")
                .on(ask.reform(move |_| Some(next))),
            None => tag("span", "", format!("{count} more")),
        });
        let back = when(only.is_some() && !is_phone(), || {
            Button::text("Back")
                .class("link")
                .name("Back to the step's pictures")
                .on(ask.reform(|_| None))
        });
        when(count + listed.len() > 0, || {
            tag("p", "undrawn", all([tag("span", "", "Not drawn:"), chips, more, back]))
        })
    }
}

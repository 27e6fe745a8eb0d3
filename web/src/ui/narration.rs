//! The words that go with the picture: the step's sentence, and choosing a case by hand.

use backstitch::Choice;
use backstitch::trace::{Split, StepKind};
use yew::prelude::*;

use super::teaching::quiz;
use super::widgets::{Button, all, each, rich, scroller, tag, when};
use super::{Store, reduction};
use crate::model::reducer::Action;
use crate::model::solve::Status;
use crate::model::window::{Mode, Pane};
use crate::protocol::document::Switch;
use crate::text::source::{name_lines, opening_comment};

/// The program's opening comment, wherever the source is folded away or far from the audience.
pub fn question(store: &Store) -> Html {
    let is_needed =
        store.window.is_folded[Pane::Editor as usize] || store.window.mode == Mode::Present;
    each(opening_comment(&store.document.text).filter(|_| is_needed), |text| {
        html! { <p class="question" data-testid="question">{ text }</p> }
    })
}

pub fn narration(store: &Store) -> Html {
    let step = store.frames.shown.as_ref().map(|frame| &frame.step);
    let was_stopped = store.solve.status == Status::Done { was_stopped: true };
    let sentence = each(step, |step| match step.outline.kind {
        _ if store.is_in_reduction() => reduction::explanation(store),
        _ if quiz::is_open(store) => Html::default(),
        StepKind::Unknown if was_stopped => "You stopped the search here.".into(),
        _ => rich(&store.palette, &step.sentence),
    });
    let index = store.frames.shown.as_ref().map(|frame| frame.index);
    let spoken = each(index.filter(|_| !store.is_in_reduction()), |index| {
        tag("span", "unseen", format!("Step {}. ", index + 1))
    });
    let is_new_here = !store.place.has_stepped && store.course.is_none() && !store.is_at_end();
    let below = match step.and_then(|step| step.split.as_ref()) {
        _ if store.is_in_reduction() || store.question().is_some() => Html::default(),
        Some(split) => cases(store, split),
        None if store.place.step == 0 && store.current().is_some_and(|it| it.needs_shortcuts) => {
            tag("p", "cases", "This check is hard without shortcuts, so they were turned on.")
        }
        None if store.place.step == 0 && store.document.is_on(Switch::Shortcuts) => {
            let flip = Button::text("Turn them off")
                .class("link")
                .on(store.on(Action::Flip(Switch::Shortcuts)));
            tag(
                "p",
                "cases",
                all(["Shortcuts are on, and may hide the paper's steps.".into(), flip]),
            )
        }
        None => when(is_new_here, || {
            let aim = if store.is_javascript() { "see why" } else { "take a step" };
            let keys =
                all([format!("To {aim}, press the red button or ").into(), tag("kbd", "", "→")]);
            tag("p", "hint", keys)
        }),
    };
    html! {
        <>
            <p
                class="sentence"
                tabindex="0"
                aria-live="polite"
                aria-atomic="true"
                data-testid="sentence"
                data-index={index.map(|index| index.to_string())}
            >
                { spoken }{ place(store) }{ sentence }
            </p>
            { below }
        </>
    }
}

/// In a check, whose statements are not its lines, the line that the step comes from.
fn place(store: &Store) -> Html {
    let frame = store
        .frames
        .shown
        .as_ref()
        .filter(|it| store.is_javascript() && it.counterexample.is_none());
    let source = frame.and_then(|frame| frame.step.source).filter(|_| store.current().is_some());
    each(source.filter(|_| !store.is_in_reduction()), |span| {
        let line = name_lines(&store.document.text, &[span]);
        let button = Button::text(&line).class("chip place").hook("place");
        all([button.on(store.visits(span, None)), " ".into()])
    })
}

fn cases(store: &Store, split: &Split) -> Html {
    let buttons = each((0..).zip(&split.cases), |(case, name)| {
        let is_skipped = split.skipped.contains(&case);
        Button::text(name)
            .class(if is_skipped { "chip skipped" } else { "chip" })
            .name(&format!("Try case {name} first{}", if is_skipped { " (skipped)" } else { "" }))
            .pressed(split.current == Some(case))
            .on(store.on(Action::Choose(Choice { split: split.number, case })))
    });
    let parts = [
        tag("span", "", "Choose the case yourself:"),
        buttons,
        when(split.has_more, || tag("span", "", "and more, not listed")),
        when(!store.document.choices.is_empty(), || {
            Button::text("Forget my choices").class("link").on(store.on(Action::ForgetChoices))
        }),
    ];
    when(!split.cases.is_empty(), || scroller("cases", "Cases", all(parts)))
}

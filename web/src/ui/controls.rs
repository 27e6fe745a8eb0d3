//! Stepping, the step's sentence, and choosing a case by hand.

use backstitch::Choice;
use backstitch::trace::{Split, StepKind};
use yew::prelude::*;

use super::Store;
use super::widgets::{Button, all, each, rich, scroller, tag, value_of, when};
use crate::model::document::Switch;
use crate::model::reducer::Action;
use crate::model::source::name_lines;
use crate::model::state::Status;

pub fn controls(store: &Store) -> Html {
    let (count, at_start, at_end) = (store.rows().len(), store.step == 0, store.is_at_end());
    let (play, playing) = if store.is_playing { ("pause", "Pause") } else { ("play", "Play") };
    let forward =
        Button::icon("forward", "Step forward").class("icon primary").hook("step-forward");
    let buttons = [
        Button::icon("first", "First step").disabled(at_start).on(store.on(Action::Seek(0))),
        Button::icon("back", "Step back")
            .hook("step-back")
            .disabled(at_start)
            .on(store.on(Action::Back)),
        forward.disabled(at_end).on(store.on(Action::Forward)),
        Button::icon("last", "Last step").disabled(at_end).on(store.on(Action::Seek(count))),
        Button::icon(play, playing).on(store.on(Action::TogglePlay)),
        Button::icon("skip", "Skip this subtree").disabled(at_end).on(store.on(Action::Skip)),
    ];
    let scrubbed = store.clone();
    let oninput = move |event: InputEvent| {
        scrubbed.send(Action::Seek(value_of(&event).parse().unwrap_or(0)));
    };
    let position = format!("step {} of {count}", store.step + 1);
    let was =
        each(store.previous, |previous| tag("small", "", format!(" (was {})", previous.steps)));
    let share = store.step * 100 / count.saturating_sub(1).max(1);
    html! {
        <div class="controls" role="group" aria-label="Stepping">
            { all(buttons) }
            <input
                type="range"
                aria-label="Step"
                aria-valuetext={position.clone()}
                style={format!("--share:{share}%")}
                max={count.saturating_sub(1).to_string()}
                value={store.step.to_string()}
                {oninput}
            />
            <span
                class="position"
                data-testid="step"
                data-index={store.step.to_string()}
                data-count={count.to_string()}
            >
                { position }{ was }
            </span>
        </div>
    }
}

pub fn narration(store: &Store) -> Html {
    let step = store.frame.as_ref().map(|frame| &frame.step);
    let was_stopped = store.status == Status::Done { was_stopped: true };
    let sentence = each(step, |step| match step.outline.kind {
        StepKind::Unknown if was_stopped => "You stopped the search here.".into(),
        _ => rich(&store.palette, &step.sentence),
    });
    let index = store.frame.as_ref().map(|frame| frame.index);
    let spoken = each(index, |index| tag("span", "unseen", format!("Step {}. ", index + 1)));
    let is_new_here = !store.has_stepped && store.lesson.is_none() && !store.is_at_end();
    let below = match step.and_then(|step| step.split.as_ref()) {
        Some(split) => cases(store, split),
        None if store.step == 0 && store.current().is_some_and(|it| it.needs_shortcuts) => {
            tag("p", "cases", "This check is hard without shortcuts, so they were turned on.")
        }
        None if store.step == 0 && store.document.is_on(Switch::Shortcuts) => {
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
        <div class="narration">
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
        </div>
    }
}

/// In a check, whose statements are not its lines, the line that the step comes from.
fn place(store: &Store) -> Html {
    let frame =
        store.frame.as_ref().filter(|it| store.is_javascript() && it.counterexample.is_none());
    let source = frame.and_then(|frame| frame.step.source).filter(|_| store.current().is_some());
    each(source, |span| {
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

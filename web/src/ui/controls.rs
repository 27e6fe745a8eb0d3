//! The buttons and the slider that move along the timeline.

use yew::prelude::*;

use super::Store;
use super::widgets::{Button, all, each, tag, value_of};
use crate::model::reducer::Action;
use crate::model::window::Dialog;

pub fn controls(store: &Store) -> Html {
    let (count, at_start, at_end) = (store.rows().len(), store.place.step == 0, store.is_at_end());
    let (play, playing) =
        if store.place.is_playing { ("pause", "Pause") } else { ("play", "Play") };
    let forward =
        Button::icon("forward", "Step forward").class("icon primary").hook("step-forward");
    let buttons = [
        Button::icon("first", "First step").disabled(at_start).on(store.on(Action::Seek(0))),
        Button::icon("back", "Step back")
            .hook("step-back")
            .disabled(!store.can_go_back())
            .on(store.on(Action::Back)),
        forward.disabled(!store.can_go_forward()).on(store.on(Action::Forward)),
        Button::icon("last", "Last step").disabled(at_end).on(store.on(Action::Seek(count))),
        Button::icon(play, playing).on(store.on(Action::TogglePlay)),
        Button::icon("skip", "Skip this subtree").disabled(at_end).on(store.on(Action::Skip)),
        Button::icon("pin", "Pin a note").class("icon desk-only").on(store.opens(Dialog::Note)),
    ];
    let scrubbed = store.clone();
    let oninput = move |event: InputEvent| {
        scrubbed.send(Action::Seek(value_of(&event).parse().unwrap_or(0)));
    };
    let position = match store.is_in_reduction() {
        true => format!("stage {} of {}", store.place.stage + 1, store.stage_count()),
        false if store.is_veiled() => format!("step {}", store.place.step + 1),
        false => format!("step {} of {count}", store.place.step + 1),
    };
    let was = each(store.solve.previous, |previous| {
        tag("small", "", format!(" (was {})", previous.steps))
    });
    let share = store.place.step * 100 / count.saturating_sub(1).max(1);
    html! {
        <div class="controls" role="group" aria-label="Stepping">
            { all(buttons) }
            <input
                type="range"
                aria-label="Step"
                aria-valuetext={position.clone()}
                style={format!("--share:{share}%")}
                max={count.saturating_sub(1).to_string()}
                value={store.place.step.to_string()}
                {oninput}
            />
            <span
                class="position"
                data-testid="step"
                data-index={store.place.step.to_string()}
                data-count={count.to_string()}
            >
                { position }{ was }
            </span>
        </div>
    }
}

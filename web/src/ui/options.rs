//! The switches for the paper's optimisations, with what they save.

use yew::prelude::*;

use super::widgets::{all, each, option, tag, value_of};
use super::{Store, form};
use crate::model::reducer::Action;
use crate::model::solve::Tally;
use crate::protocol::document::{MAX_SECONDS, Switch};
use crate::text::count;

pub fn options(store: &Store) -> Html {
    all([each(Switch::ALL, |it| switch(store, it)), time_limit(store), counts(store)])
}

fn switch(store: &Store, switch: Switch) -> Html {
    let (name, meaning) = match switch {
        Switch::Distribute => {
            ("Distribute", "Take each constraint's pre-image apart. Off: product first.")
        }
        Switch::BackJumping => {
            ("Back-jumping", "Skip the cases of a split that a conflict owes nothing to.")
        }
        Switch::LengthFilter => {
            ("Length filter", "Leave out the splits that known lengths rule out.")
        }
        Switch::CayleyPruning => {
            ("Cayley pruning", "Try only the nodes that the replacement can reach.")
        }
        Switch::Shortcuts => {
            ("Shortcuts", "Simplify and propagate first. Faster, but hides the paper's steps.")
        }
    };
    let flipping = store.clone();
    let flip = Callback::from(move |_| flipping.send(Action::Flip(switch)));
    form::switch((name, meaning), store.document.is_on(switch), flip)
}

fn time_limit(store: &Store) -> Html {
    let setting = store.clone();
    let onchange = move |event: Event| {
        if let Ok(seconds) = value_of(&event).parse::<u32>() {
            setting.send(Action::SetSeconds(seconds));
        }
    };
    let chosen = store.document.seconds;
    let offered = [1, 5, 30, 120, MAX_SECONDS];
    let limits = offered.into_iter().chain((!offered.contains(&chosen)).then_some(chosen));
    let options =
        each(limits, |it| option(it as usize, &count(it as usize, "second"), it == chosen));
    html! {
        <label class="limit">
            { tag("strong", "", "Time limit") }<select {onchange}>{ options }</select>
        </label>
    }
}

fn counts(store: &Store) -> Html {
    let names =
        ["Steps", "Cases tried", "Pre-images", "Back-jumps", "States", "Cases chosen by hand"];
    // Choices change the counts too, and the switches must not get the blame.
    let has_choices =
        [store.tally(), store.solve.previous].iter().flatten().any(|it| it.choices > 0);
    let names = &names[..names.len() - usize::from(!has_choices)];
    let cell = |tally: Option<Tally>, row: usize| {
        let text = tally.map_or("–".into(), |Tally { steps, stats, choices }| {
            let (steps, choices) = (steps as u64, choices as u64);
            [steps, stats.cases, stats.pre_images, stats.back_jumps, stats.states, choices][row]
                .to_string()
        });
        tag("td", "", text)
    };
    let rows = each(names.iter().enumerate(), |(row, &name)| {
        tag(
            "tr",
            "",
            all([tag("th", "", name), cell(store.tally(), row), cell(store.solve.previous, row)]),
        )
    });
    let head = all([tag("td", "", ""), tag("th", "", "This run"), tag("th", "", "Previous run")]);
    html! {
        <table class="counts" data-testid="counts">
            { tag("thead", "", tag("tr", "", head)) }{ tag("tbody", "", rows) }
        </table>
    }
}

//! The paper's four-step reduction, a stage at a time, with what each stage changes.

use yew::prelude::*;

use super::Store;
use super::widgets::{Button, all, code, each, prose, remark, scroller, tag, when};
use crate::model::changes::{Item, ItemChange, changes};
use crate::model::opening::Opening;
use crate::model::reducer::Action;
use crate::protocol::{Reply, Request};
use crate::text::{count, shorten};

/// The most statements that are listed, and the most declarations.
const SHOWN: usize = 200;
const MOST_LETTERS: usize = 5000;

fn reply(store: &Store) -> Option<&Reply> {
    store.frames.fetched.as_deref().filter(|it| it.0 == Request::Reduction).map(|it| &it.1)
}

/// What stands in place of a step's sentence.
pub fn explanation(store: &Store) -> Html {
    let Some(Reply::Reduction(stages)) = reply(store) else { return Html::default() };
    each(stages.get(store.place.stage), |stage| prose(&store.palette, &stage.explanation))
}

pub fn listing_of_stage(store: &Store) -> Html {
    let stages = match reply(store) {
        Some(Reply::Reduction(stages)) => stages,
        Some(Reply::Refused(why)) => {
            let text = format!("The four-step reduction does not apply: {why}.");
            return tag("p", "remark", prose(&store.palette, &text));
        }
        _ => return tag("p", "remark late", "Working it out…"),
    };
    let chosen = store.place.stage;
    let buttons = each(stages.iter().enumerate(), |(index, stage)| {
        let button = Button::text(&format!("{}. {}", index + 1, stage.title)).class("chip");
        button.pressed(index == chosen).on(store.on(Action::Stage(index)))
    });
    let body = each(stages.get(chosen), |stage| {
        let before = match chosen.checked_sub(1) {
            Some(earlier) => &stages[earlier].program,
            // Every line of a script changes its language, so marking them would say nothing.
            None if store.document.is_smtlib() => &*stage.program,
            None => &store.document.text,
        };
        let items = changes(before, &stage.program);
        let is_same = chosen > 0 && items.iter().all(|item| item.change == ItemChange::Kept);
        let open = Action::Open(Opening::Program(stage.program.clone()));
        all([
            when(is_same, || remark("In this program there is nothing for it to change.")),
            listing(store, &items),
            Button::text("Solve this program").class("outlined").on(store.on(open)),
        ])
    });
    scroller("sheet", "The four-step reduction", all([tag("div", "chips", buttons), body]))
}

/// The statements in full, and the declarations by name, each of which opens.
fn listing(store: &Store, items: &[Item]) -> Html {
    let (statements, declarations): (Vec<&Item>, Vec<&Item>) =
        items.iter().partition(|item| item.declared().is_none());
    let entry = |item: &&Item| {
        let (class, mark, meaning) = match item.change {
            ItemChange::Kept => ("", "", ""),
            ItemChange::Added => ("new", "+", "new: "),
            ItemChange::Removed => ("removed", "−", "removed: "),
        };
        let mark = html! { <span class="mark" aria-hidden="true">{ mark }</span> };
        let text = shorten(item.text, MOST_LETTERS);
        let body = match item.declared() {
            Some(name) => {
                let heading = tag("summary", "text", name);
                tag("details", "", all([heading, tag("code", "", text)]))
            }
            None => tag("span", "text", code(&store.palette, &text)),
        };
        tag("li", class, all([mark, tag("span", "unseen", meaning), body]))
    };
    let list = |class, items: &[&Item], noun| {
        let more = items.len().saturating_sub(SHOWN);
        let gap = when(more > 0, || tag("li", "gap", format!("… and {}", count(more, noun))));
        when(!items.is_empty(), || {
            tag("ul", class, all([each(items.iter().take(SHOWN), entry), gap]))
        })
    };
    let lists = [
        list("lines", &statements, "more statement"),
        list("lines declarations", &declarations, "more declaration"),
    ];
    html! { <div class="changes" data-testid="changes">{ all(lists) }</div> }
}

//! The line that says what an edit has changed.

use yew::prelude::*;

use super::room::is_phone;
use super::solving::use_reply;
use super::widgets::{Button, all, each, rich, tag};
use super::{Props, Store};
use crate::browser::document;
use crate::model::reducer::Action;
use crate::model::revision::{Finding, Version};
use crate::protocol::{Reply, Request, Retrial};
use crate::text::source::name_lines;

#[function_component]
pub fn Revision(Props { store }: &Props) -> Html {
    let old = store.solve.before_edit.as_ref().filter(|_| !store.is_veiled());
    let model = old.and_then(Version::model).filter(|_| store.outcome().is_some());
    let retrial = match use_reply(store, model.cloned().map(Request::Retry)) {
        Some(Reply::Retrial(retrial)) => Some(retrial),
        None if model.is_some() => None,
        _ => Some(Retrial::Unknown),
    };
    let new = store
        .solve
        .report
        .clone()
        .map(|report| Version { text: store.document.text.clone(), report });
    let versions = old.zip(new);
    let request = versions.as_ref().filter(|_| store.outcome().is_some()).map(|(old, new)| {
        Request::Difference { old: old.text.clone(), row: old.first_other_row(new) }
    });
    let difference = match use_reply(store, request.clone()) {
        Some(Reply::Difference(step)) => Some(step),
        None if request.is_some() => None,
        _ => Some(None),
    };
    let replies = retrial.zip(difference);
    // The line stays while the next one is worked out, so that typing does not shake the stage.
    let last = use_mut_ref(|| None);
    match (versions, replies) {
        (None, _) => *last.borrow_mut() = None,
        (Some((old, new)), Some((retrial, difference))) if !store.is_solving() => {
            *last.borrow_mut() = old.compare(&new, retrial).map(|it| line(store, it, difference));
        }
        _ => {}
    }
    // The element is there even with nothing to say. Yew 0.23 loses its place if a component has none
    // while the siblings on both sides of it change.
    let line = last.borrow().clone();
    html! {
        <div
            class="revision"
            role="status"
            data-testid="revision"
            hidden={line.is_none()}
            aria-busy={replies.is_none().to_string()}
        >
            { line.unwrap_or_default() }
        </div>
    }
}

fn line(store: &Store, Finding { sentence, place }: Finding, difference: Option<usize>) -> Html {
    let place = each(place, |span| {
        let line = Button::text(&name_lines(&store.document.text, &[span])).class("link");
        all([line.on(store.visits(span, None)), ".".into()])
    });
    let way = each(difference, |step| {
        let go = store.calls(move |store| {
            store.send(Action::Seek(step));
            let controls = document().query_selector(".revision").ok().flatten();
            controls.filter(|_| is_phone()).inspect(|it| it.scroll_into_view());
        });
        let label = format!("Step {} is the first that differs.", step + 1);
        all([" ".into(), Button::text(&label).class("link").hook("first-difference").on(go)])
    });
    all([
        tag("p", "", all([rich(&store.palette, &sentence), place, way])),
        Button::icon("close", "Dismiss what changed").on(store.on(Action::ForgetEdit)),
    ])
}

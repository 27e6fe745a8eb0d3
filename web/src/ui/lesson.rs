//! The page of the lesson in hand.

use yew::prelude::*;

use super::Store;
use super::widgets::{Button, all, prose, tag};
use crate::model::reducer::Action;

pub fn lesson(store: &Store) -> Html {
    let Some((lesson, index)) = store.lesson else { return Html::default() };
    let Some(page) = lesson.page(index) else { return Html::default() };
    let (label, onward) = match index + 1 == lesson.page_count() {
        true => ("Finish", Action::EndLesson),
        false => ("Next", Action::Teach(lesson, index + 1)),
    };
    let back = Action::Teach(lesson, index.saturating_sub(1));
    let heading = [
        tag("h2", "", lesson.title),
        tag("span", "page", format!("{} of {}", index + 1, lesson.page_count())),
        Button::text("Back").disabled(index == 0).on(store.on(back)),
        Button::text(label).class("primary").on(store.on(onward)),
        Button::icon("close", "Leave the lesson").on(store.on(Action::EndLesson)),
    ];
    html! {
        <section class="lesson" aria-label="Lesson" data-testid="lesson">
            { tag("div", "heading", all(heading)) }
            <p aria-live="polite">{ prose(&store.palette, page.text) }</p>
        </section>
    }
}

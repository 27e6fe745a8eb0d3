//! All the answers to a lesson's exercises: for the student to hand in, and for the lecturer to see marked.

use yew::prelude::*;

use super::exercise::request;
use crate::model::lesson::Lesson;
use crate::model::link;
use crate::model::progress::keep_student;
use crate::model::reducer::Action;
use crate::model::window::Dialog;
use crate::protocol::Reply;
use crate::protocol::experiment::Grade;
use crate::text::shorten;
use crate::ui::form::{Lines, field};
use crate::ui::solving::use_reply;
use crate::ui::widgets::{Button, all, each, remark, tag};
use crate::ui::{Store, export};

pub fn title(store: &Store) -> &'static str {
    if store.hand_in().is_some() { "Marks" } else { "Hand in" }
}

/// The button in the lesson's heading.
pub fn tally(store: &Store, lesson: &Lesson) -> Html {
    let is_right =
        |(index, _): &_| store.attempt(*index).is_some_and(|it| it.grade == Grade::Right);
    let text = match store.hand_in() {
        Some(_) => format!("{}'s answers", shorten(&student(store), 16)),
        None => format!(
            "{}/{} right",
            lesson.exercises().filter(is_right).count(),
            lesson.exercises().count()
        ),
    };
    Button::text(&text).class("link tally").hook("tally").on(store.opens(Dialog::HandIn))
}

fn student(store: &Store) -> String {
    Some(store.student()).filter(|it| !it.trim().is_empty()).unwrap_or("A student".into())
}

pub fn dialog(store: &Store) -> Html {
    let Some(lesson) = store.lesson() else {
        return tag("p", "remark late", "Reading the lesson…");
    };
    let rows =
        each(lesson.exercises(), |(index, _)| html! { <Row store={store.clone()} {index} /> });
    let rows = html! { <ol class="pages" data-testid="marks">{ rows }</ol> };
    if store.hand_in().is_some() {
        let lead = format!(
            "{} handed these in. They are marked again here.",
            shorten(&student(store), 200)
        );
        return all([tag("p", "", lead), rows]);
    }
    let now = store.clone();
    let copy = store.calls(|store| {
        if let Some(snapshot) = store.handed_in() {
            export::copy_link(
                store,
                &link::encode(&snapshot, false),
                "Link copied. Send it to your lecturer.",
            );
        }
    });
    all([
        field(
            "Your name",
            &store.student(),
            Lines::One,
            Callback::from(move |name| now.send(keep_student(name))),
        ),
        tag("div", "exports", Button::text("Copy the link to hand in").class("primary").on(copy)),
        remark("It holds the lesson and your answers."),
        rows,
    ])
}

#[derive(PartialEq, Properties)]
struct RowProps {
    store: Store,
    index: usize,
}

#[function_component]
fn Row(RowProps { store, index }: &RowProps) -> Html {
    let (page, attempt) =
        (store.lesson().and_then(|it| it.pages.get(*index)), store.attempt(*index));
    let reply = use_reply(
        store,
        page.zip(attempt.clone()).map(|(page, it)| request(page, Some(it.answer))),
    );
    let (class, word) = match &reply {
        None if attempt.is_none() => ("remark", "No answer"),
        None => ("remark", "Marking…"),
        Some(Reply::Task(task)) => match task.marking.as_ref().map(|it| it.grade) {
            Some(Grade::Right) => ("accepted", "✓ Right"),
            Some(Grade::Wrong) => ("rejected", "✗ Wrong"),
            _ => ("doubt", "No mark"),
        },
        Some(_) => ("doubt", "No mark"),
    };
    let name = format!(
        "{}. {}",
        index + 1,
        shorten(&page.map_or(String::new(), |it| it.note.replace(['`', '*'], "")), 36)
    );
    tag(
        "li",
        "",
        all([Button::text(&name).on(store.on(Action::TurnTo(*index))), tag("span", class, word)]),
    )
}

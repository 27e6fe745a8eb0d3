//! The Teach menu: hiding what lies ahead, and the pages of the lesson in hand.

use yew::prelude::*;

use super::course;
use crate::browser::host;
use crate::model::authoring::Amendment;
use crate::model::lesson::{Lesson, Page};
use crate::model::reducer::Action;
use crate::model::window::Dialog;
use crate::text::shorten;
use crate::ui::form::{Lines, field, switch};
use crate::ui::widgets::{Button, all, each, remark, tag, when};
use crate::ui::{Store, export, undo};

pub fn menu(store: &Store) -> Html {
    let now = store.clone();
    let hide = Callback::from(move |is_on| now.send(course::hide(&now, is_on)));
    let hiding = ("Hide the verdict and the steps ahead", "They appear as the class gets there.");
    let pin = if store.page_in_view().is_some() {
        "Edit this step's note"
    } else {
        "Pin a note to this step"
    };
    let buttons = [
        Button::text(pin).class("primary").on(store.opens(Dialog::Note)),
        Button::text("QR code").class("outlined").on(store.opens(Dialog::QrCode)),
    ];
    let lesson = match store.lesson() {
        Some(lesson) => contents(store, lesson),
        None => remark("A note starts a lesson of your own, which is saved among your drafts."),
    };
    all([
        switch(hiding, store.place.is_hiding, hide),
        tag("div", "exports", all(buttons)),
        tag("h3", "", "The lesson"),
        lesson,
    ])
}

fn contents(store: &Store, lesson: &Lesson) -> Html {
    let now = store.clone();
    let retitle = Callback::from(move |title| now.send(Amendment::Retitle(title).action()));
    let title = field("Title", &lesson.title, Lines::One, retitle);
    // A new key gives the field the title that Undo has brought back.
    let title = html! { <div key={store.undo.count}>{ title }</div> };
    let pages = each(lesson.pages.iter().enumerate(), |(index, page)| {
        let number = index + 1;
        let raise = store.on(Amendment::Raise(index).action());
        let remove = Button::icon("close", &format!("Remove page {number}"))
            .on(undo::removes(store, Amendment::Remove(index).action()));
        let open = Button::around(summary(number, page)).pressed(index == store.page_number());
        let parts = [
            open.hook("page-link").on(store.on(Action::TurnTo(index))),
            Button::icon("up", &format!("Move page {number} up")).disabled(index == 0).on(raise),
            remove,
        ];
        tag("li", "", all(parts))
    });
    let button =
        |label, handler: fn(&Store)| Button::text(label).class("outlined").on(store.calls(handler));
    let buttons =
        [button("Copy the lesson's link", export::share_lesson), button("Lesson file", save_file)];
    all([
        tag("div", "", title),
        tag("ol", "pages", pages),
        when(store.pages_before_edit() > 0, || tag("p", "", take_edit(store))),
        tag("div", "exports", all(buttons)),
        remark("Export has its slides and its handout."),
    ])
}

fn summary(number: usize, page: &Page) -> Html {
    let asks = match (page.exercise(), &page.question) {
        (Some(_), _) => ", an exercise",
        (_, Some(_)) => ", a question",
        _ => "",
    };
    let place = tag("small", "", shorten(&format!("{}{asks}", page.at), 50));
    all([tag("span", "", format!("{number}. {}", shorten(&page.note, 40))), place])
}

/// The button that puts the program on screen in place of the one that it is an edit of.
pub fn take_edit(store: &Store) -> Html {
    let button = Button::text("Use the edited program in the lesson").class("outlined");
    button.on(store.on(Amendment::TakeEdit.action()))
}

fn save_file(store: &Store) {
    if let Some(lesson) = store.lesson_to_hand_out() {
        host::download("lesson.txt", &lesson.to_string());
    }
}

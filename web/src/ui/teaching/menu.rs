//! The Teach menu: hiding what lies ahead, and the pages of the lesson in hand.

use yew::prelude::*;

use super::course;
use crate::browser::host;
use crate::model::lesson::{Lesson, Page};
use crate::model::reducer::Action;
use crate::model::source::shorten;
use crate::model::window::Dialog;
use crate::ui::form::{Lines, field, switch};
use crate::ui::widgets::{Button, all, each, remark, tag, when};
use crate::ui::{Props, Store, export};

pub fn menu(store: &Store) -> Html {
    let now = store.clone();
    let hide = Callback::from(move |is_hiding| {
        now.send(Action::Hide(is_hiding));
        let is_own = now.course.as_ref().is_some_and(|it| it.is_own);
        if let Some(lesson) = now.lesson().filter(|_| is_own) {
            course::revise(&now, Lesson { is_hiding, ..lesson.clone() }, now.page_number());
        }
    });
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
        Some(_) => html! { <Contents store={store.clone()} /> },
        None => remark("A note starts a lesson of your own, which is saved among your drafts."),
    };
    all([
        switch(hiding, store.place.is_hiding, hide),
        tag("div", "exports", all(buttons)),
        tag("h3", "", "The lesson"),
        lesson,
    ])
}

#[function_component]
fn Contents(Props { store }: &Props) -> Html {
    let removing = use_state(|| None);
    let Some(lesson) = store.lesson() else { return Html::default() };
    let now = store.clone();
    let retitle =
        Callback::from(move |title| change(&now, now.page_number(), |it| it.title = title));
    let pages = each(lesson.pages.iter().enumerate(), |(index, page)| {
        let (number, asked) = (index + 1, removing.setter());
        let raise = store
            .calls(move |store| change(store, index - 1, |it| it.pages.swap(index - 1, index)));
        let remove = match *removing == Some(index) {
            true => Button::text("Remove for good").class("danger").on(store.calls(move |store| {
                asked.set(None);
                let page = store.page_number() - usize::from(index < store.page_number());
                change(store, page, |it| _ = it.pages.remove(index));
            })),
            false => Button::icon("close", &format!("Remove page {number}"))
                .on(Callback::from(move |_| asked.set(Some(index)))),
        };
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
        field("Title", &lesson.title, Lines::One, retitle),
        tag("ol", "pages", pages),
        when(store.solve.previous.is_none() && is_edited(store, lesson), || {
            tag("p", "", button("Use the edited program in the lesson", adopt))
        }),
        tag("div", "exports", all(buttons)),
        remark("Export has its slides and its handout."),
    ])
}

fn summary(number: usize, page: &Page) -> Html {
    let asks = if page.question.is_some() { ", a question" } else { "" };
    let place = tag("small", "", shorten(&format!("{}{asks}", page.at), 50));
    all([tag("span", "", format!("{number}. {}", shorten(&page.note, 40))), place])
}

fn change(store: &Store, page: usize, change: impl FnOnce(&mut Lesson)) {
    if let Some(mut lesson) = store.lesson().cloned() {
        change(&mut lesson);
        course::revise(store, lesson, page);
    }
}

/// Whether the program on screen solves, and is that of no page.
fn is_edited(store: &Store, lesson: &Lesson) -> bool {
    let is_shown = |page: &Page| page.document.has_text(&store.document.text);
    store.outcome().is_some() && !lesson.pages.iter().any(is_shown)
}

/// Moves the page in hand, and the others about its program, to the program on screen.
fn adopt(store: &Store) {
    change(store, store.page_number(), |lesson| {
        let old = lesson.pages[store.page_number()].document.text.clone();
        let fellows = lesson.pages.iter_mut().filter(|it| it.document.has_text(&old));
        fellows.for_each(|page| page.document.text = store.document.text.clone());
    });
}

fn save_file(store: &Store) {
    store.lesson().iter().for_each(|lesson| host::download("lesson.txt", &lesson.to_string()));
}

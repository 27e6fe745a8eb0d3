//! The page of the lesson in hand.

use web_sys::Element;
use yew::prelude::*;

use super::{course, hand_in, long_note, menu, quiz};
use crate::model::lesson::Lesson;
use crate::model::reducer::Action;
use crate::model::window::Dialog;
use crate::text::count;
use crate::text::markup::paragraphs;
use crate::ui::room::is_phone;
use crate::ui::widgets::{Button, all, each, prose, tag, when};
use crate::ui::{Props, Store};

#[function_component]
pub fn LessonView(Props { store }: &Props) -> Html {
    let now = store.clone();
    let unread = store.course.as_ref().filter(|_| store.is_unread()).map(|it| it.source.clone());
    use_effect_with((unread, store.work.edition, store.undo.count), move |_| course::read(&now));
    // A phone has room for a note and its picture, but not for what stands above them.
    let element = use_node_ref();
    let (section, is_on_the_way) = (element.clone(), !store.has_strayed());
    let place = (
        store.page_number(),
        store.place.step,
        store.place.stage,
        store.place.reveal,
        store.frames.nearby.is_empty(),
    );
    use_effect_with((store.lesson().is_some(), place), move |_| {
        let section = section.cast::<Element>().filter(|_| is_on_the_way && is_phone());
        section.iter().for_each(Element::scroll_into_view);
    });

    let page = store.page_in_view();
    let text = page.map_or("", |page| {
        let has_answer = store.place.reveal.is_some() && !page.answer.trim().is_empty();
        if has_answer { &page.answer } else { &page.note }
    });
    let (note, more) = long_note::use_more(store, text);

    // As in `Revision`, there must always be an element.
    let Some(lesson) = store.lesson() else { return html! { <section hidden=true /> } };
    let text = each(paragraphs(text), |it| tag("p", "", prose(&store.palette, &it)));
    let fault = each(store.fault_of_page(), |fault| tag("p", "aside fault", fault));
    // The Teach menu has the same button.
    let is_in_menu = store.window.dialog == Some(Dialog::Teach);
    let edit = when(store.is_author() && store.pages_before_edit() > 0, || {
        let pages = count(store.pages_before_edit(), "page");
        let text = format!("You have edited the program of {pages}.");
        tag(
            "p",
            "aside",
            all([tag("span", "", text), when(!is_in_menu, || menu::take_edit(store))]),
        )
    });
    let class = classes!("lesson", page.map(|_| "noted"), store.question().map(|_| "questioned"));
    html! {
        <section {class} aria-label="Lesson" data-testid="lesson" ref={element}>
            { heading(store, lesson) }
            <div class="note" aria-live="polite" tabindex={page.map(|_| "0")} data-testid="note" ref={note}>{ text }</div>
            { more }{ fault }{ edit }
            { quiz::quiz(store) }
        </section>
    }
}

fn heading(store: &Store, lesson: &Lesson) -> Html {
    let (index, count) = (store.page_number(), lesson.pages.len());
    let is_in_view = store.page_in_view().is_some();
    let has_exercises = lesson.exercises().next().is_some();
    let (label, onward) = match index + 1 == count {
        _ if store.is_asking() && !store.has_exercise() => ("Answer", Action::Reveal(None)),
        true if has_exercises => (hand_in::title(store), Action::SetDialog(Some(Dialog::HandIn))),
        true => ("Finish", Action::EndLesson),
        false => ("Next", Action::TurnTo(index + 1)),
    };
    let (back, target) = match is_in_view {
        true => ("Back".into(), index.checked_sub(1)),
        false => (format!("Back to page {}", index + 1), Some(index)),
    };
    let edit = || Button::text("Edit").class("wide-only").on(store.opens(Dialog::Note));
    let parts = [
        tag("h2", "", course::title(lesson)),
        tag("span", "page", format!("{} of {count}", index + 1)),
        when(has_exercises, || hand_in::tally(store, lesson)),
        when(store.is_author() && is_in_view, edit),
        Button::text(&back)
            .disabled(target.is_none())
            .on(store.on(Action::TurnTo(target.unwrap_or(0)))),
        Button::text(label).class("primary").on(store.on(onward)),
        Button::icon("close", "Leave the lesson").on(store.on(Action::EndLesson)),
    ];
    tag("div", "heading", all(parts))
}

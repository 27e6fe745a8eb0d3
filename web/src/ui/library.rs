//! The menu of lessons, examples and the user's drafts.

use backstitch::InputLanguage;
use yew::prelude::*;

use super::teaching::course;
use super::widgets::{Button, all, each, tag};
use super::{Store, undo};
use crate::browser::{host, storage};
use crate::model::drafts::{self, Draft};
use crate::model::examples::{EXAMPLES, Example};
use crate::model::lesson::{LESSONS, Lesson};
use crate::model::opening::Opening;
use crate::model::reducer::Action;
use crate::model::window::Dialog;

pub fn library(store: &Store) -> Html {
    let section =
        |title: &str, items| tag("section", "", all([tag("h3", "", title), tag("ul", "", items)]));

    let lessons = each(LESSONS.iter().zip(1..), |(&(key, text), number)| {
        let title = Lesson::parse(text).unwrap_or_default().title;
        let button = Button::text(&format!("{number}. {title}")).hook("lesson-link");
        tag("li", "", button.on(store.calls(move |store| course::start(store, key))))
    });
    let teach = Button::text("Write or edit one…").on(store.opens(Dialog::Teach));
    let lessons = all([lessons, tag("li", "", teach)]);
    let examples = each(EXAMPLES.chunk_by(|a, b| a.group == b.group), |group| {
        section(group[0].group, each(group, |it| example(store, it)))
    });
    let own = each(drafts::list(&storage::local()), |draft| {
        let delete = Button::icon("close", &format!("Delete {}", draft.title()));
        let delete = delete.on(undo::removes(store, Action::DeleteDraft(draft.name)));
        tag("li", "", all([open_draft(store, &draft), delete]))
    });
    let blank = Action::Open(Opening::Program(String::new()));
    let blank = Button::text("New program").on(store.on(blank));
    let own = section("Your drafts", all([tag("li", "", blank), own]));
    tag("div", "shelves", all([section("Lessons", lessons), examples, own]))
}

fn example(store: &Store, example: &Example) -> Html {
    let word = match (InputLanguage::is_javascript_file(example.key), example.verdict) {
        _ if store.place.is_hiding => "",
        (true, "sat") => "fails",
        (true, _) => "holds",
        (false, verdict) => verdict,
    };
    let label = all([tag("span", "", example.title), tag("small", word, word)]);
    let open = Action::Open(Opening::Program(example.text.into()));
    tag("li", "", Button::around(label).hook("example").on(store.on(open)))
}

fn open_draft(store: &Store, draft: &Draft) -> Html {
    let time = tag("small", "", host::describe_time(draft.saved as f64));
    let open = Action::Open(Opening::Draft(draft.name));
    Button::around(all([tag("span", "", draft.title()), time]))
        .class("draft")
        .hook("draft")
        .on(store.on(open))
}

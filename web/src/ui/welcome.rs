//! What a newcomer reads first: what the page is for, and three ways in.

use yew::prelude::*;

use super::Store;
use super::files::{Purpose, chooser};
use super::widgets::{Button, all, tag, when};
use crate::model::examples::EXAMPLES;
use crate::model::opening::Opening;
use crate::model::reducer::Action;
use crate::model::snapshot::View;
use crate::model::window::{Dialog, Mode};

/// It stands above the first example, until the reader does something.
pub fn welcome(store: &Store) -> Html {
    let is_untouched =
        !store.place.has_stepped && store.place.step == 0 && store.place.view == View::Automata;
    let is_start_page = *store.document.text == *EXAMPLES[0].text && store.course.is_none();
    when(is_untouched && is_start_page && store.window.mode == Mode::Desk, || {
        let link = |label, action| Button::text(label).class("link").on(store.on(action));
        let open = [
            chooser(store, "Open a file", Purpose::Open),
            " or ".into(),
            link("a lesson", Action::SetDialog(Some(Dialog::Examples))),
        ];
        let ways = [
            link("Follow the algorithm", Action::Forward),
            link("Check your own JavaScript", Action::Open(Opening::Program(String::new()))),
            tag("span", "", all(open)),
        ];
        let line =
            "Backstitch finds an input that gets through string code, or proves that none can.";
        tag("div", "welcome", all([tag("p", "", line), tag("p", "ways", all(ways))]))
    })
}

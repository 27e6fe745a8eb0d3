//! The form that pins a note to a step. Each keystroke is saved, so closing it loses nothing.

use std::rc::Rc;

use yew::prelude::*;

use super::setting::asking;
use crate::model::authoring::Amendment;
use crate::model::bookmark::Bookmark;
use crate::model::lesson::{MOST_PAGES, Page};
use crate::model::reducer::Action;
use crate::text;
use crate::ui::form::{Lines, field, switch};
use crate::ui::widgets::{Button, all, remark, rich, tag, when};
use crate::ui::{Props, Store};

/// Puts a page in place of the one that the form shows.
pub(super) type Save = Rc<dyn Fn(Page)>;

#[function_component]
pub fn NoteForm(Props { store }: &Props) -> Html {
    // How many pages there were when the user asked for a second one at this step.
    let adding_to = use_state(|| None);
    // How many pages have the program as it was before an edit, and whether they are to get the edit.
    let unedited = *use_state(|| store.pages_before_edit());
    let takes_edit = use_state(|| store.is_edit_meant_for_the_lesson());
    let pages = store.lesson().map_or(&[][..], |lesson| &lesson.pages);
    let count = pages.len();
    let pinned = store.page_in_view().map(|_| store.page_number());
    let pinned = pinned.filter(|_| *adding_to != Some(count));
    let frame = store
        .frames
        .shown
        .as_ref()
        .filter(|it| it.index == store.place.step && store.current().is_some());
    let (Some(frame), Some(at)) = (frame, Bookmark::of(store.rows(), store.place.step)) else {
        return remark("A note belongs to a step, and this program has none yet.");
    };
    let page = match pinned.and_then(|index| pages.get(index)) {
        Some(page) => page.clone(),
        None if count >= MOST_PAGES => {
            return remark("This lesson has no room for more pages.");
        }
        None => {
            let stage = if store.is_in_reduction() { store.place.stage } else { 0 };
            Page { view: store.place.view, stage, ..Page::new(store.document.clone(), at) }
        }
    };
    let (now, is_taking) = (store.clone(), *takes_edit);
    let save: Save = Rc::new(move |page| {
        let amendment = match pinned {
            Some(index) => Amendment::Rewrite(index, page),
            None => Amendment::Add { page, count, takes_edit: is_taking },
        };
        now.send(amendment.action());
    });

    let (same, saving) = (page.clone(), save.clone());
    let done = store.calls(move |store| {
        saving(same.clone());
        // The author gets to see the answer that the class will, or to try the exercise.
        if same.exercise().is_none() {
            store.send(Action::Reveal(None));
        }
        store.send(Action::SetDialog(None));
    });
    let setter = adding_to.setter();
    let another = Button::text("Add a second page here").class("outlined");
    let place = match store.is_in_reduction() {
        true => format!("Stage {} of the reduction", store.place.stage + 1).into(),
        false => all([
            format!("Step {}: ", store.place.step + 1).into(),
            rich(&store.palette, &frame.step.outline.title),
        ]),
    };
    let jump = ("Skip the steps before it", "The clicker comes straight from the page before.");
    let buttons = [
        Button::text("Pin it").class("primary").on(done),
        when(pinned.is_some(), || another.on(Callback::from(move |_| setter.set(Some(count))))),
    ];
    let fields = all([
        tag("p", "lead", place),
        tag("div", "", when(unedited > 0, || about_the_edit(store, unedited, &takes_edit))),
        field("Note", &page.note, Lines::Many, sets(&page, &save, |page, text| page.note = text)),
        remark("Write `code` in backquotes, and a *term* in asterisks."),
        asking(store, &frame.step, &page, &save),
        switch(jump, page.is_jump, sets(&page, &save, |page, is_on| page.is_jump = is_on)),
        tag("div", "exports", all(buttons)),
    ]);
    // A new key empties the fields for the second page.
    html! { <div key={adding_to.unwrap_or(0)}>{ fields }</div> }
}

/// Asks what an edit to the lesson's program means. Once the note is begun, it says what was done.
fn about_the_edit(store: &Store, pages: usize, takes_edit: &UseStateHandle<bool>) -> Html {
    let pages = text::count(pages, "page");
    if store.pages_before_edit() > 0 {
        let setter = takes_edit.setter();
        let name = format!("Use the edit for the program's {pages} too");
        let meaning = "Off: the lesson has both programs.";
        switch((&name, meaning), **takes_edit, Callback::from(move |is_on| setter.set(is_on)))
    } else if **takes_edit {
        remark(&format!("Your edit has gone to the program's {pages} too. Undo takes it back."))
    } else {
        remark("The lesson has both programs: the earlier one, and your edit.")
    }
}

/// A handler that changes one thing about the page.
pub(super) fn sets<T: 'static>(
    page: &Page,
    save: &Save,
    change: impl Fn(&mut Page, T) + 'static,
) -> Callback<T> {
    let (page, save) = (page.clone(), save.clone());
    Callback::from(move |value| {
        let mut page = page.clone();
        change(&mut page, value);
        save(page);
    })
}

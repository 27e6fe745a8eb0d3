//! The views that the first verdict does not need. They are a download of their own.
//!
//! The build moves whatever only [`views`] leads to. So the rest of the page must reach these through
//! [`Views`]: one direct call would bring a view, and all that it uses, back into the first download.

use wasm_bindgen_futures::spawn_local;
use wasm_split_helpers::{SplitLoaderError, wasm_split};
use yew::prelude::*;

use super::files::Purpose;
use super::offer::Offer;
use super::program::Program;
use super::revision::Revision;
use super::teaching::lesson::LessonView;
use super::teaching::{course, long_note};
use super::tree::Tree;
use super::{Store, asked, dialog, export, folder, header, narration, preview, solving, stage};
use crate::browser::tab;
use crate::model::link;
use crate::model::place::Press;
use crate::model::reducer::Action;
use crate::model::snapshot::Snapshot;
use crate::model::state::State;
use crate::model::window::Notice;
use crate::protocol::folder::SourceFile;

#[derive(Clone, Copy)]
pub struct Views {
    pub stage: fn(&Store) -> Html,
    /// What stands in the place of the stage while a program is solved.
    pub preview: fn(&Store) -> Html,
    pub program: fn(&Store) -> Html,
    pub tree: fn(&Store) -> Html,
    pub question: fn(&Store) -> Html,
    pub narration: fn(&Store) -> Html,
    /// What an edit has changed, and the lesson.
    pub lesson: fn(&Store) -> Html,
    pub dialog: fn(&Store) -> Html,
    pub offer: fn(&Store) -> Html,
    /// The verdict of a text in the words of the question that it asks.
    pub answer: fn(&Store) -> Option<Html>,
    pub files: fn(&Store) -> Html,
    take_files: fn(&Store, Vec<SourceFile>, Purpose),
    pub way_out: fn(&Store) -> Html,
    pub fetch_ahead: fn(&Store),
    pub share: fn(&Store),
    pub open_lesson: fn(&Store, &str, &str),
    pub hide: fn(&Store, bool) -> Action,
    pub scroll_note: fn(Press) -> bool,
    write_link: fn(&Snapshot) -> String,
}

#[wasm_split(views, fallible)]
fn views() -> Result<Views, SplitLoaderError> {
    Ok(Views {
        stage: stage::contents,
        preview: preview::stage,
        program: |store| html! { <Program store={store.clone()} /> },
        tree: |store| html! { <Tree store={store.clone()} /> },
        question: narration::question,
        narration: narration::narration,
        lesson: |store| html! { <><Revision store={store.clone()} /><LessonView store={store.clone()} /></> },
        dialog: dialog::dialog,
        offer: |store| html! { <Offer store={store.clone()} /> },
        answer: asked::answer,
        files: folder::row,
        take_files: folder::take,
        way_out: header::way_out,
        fetch_ahead: solving::fetch_ahead,
        share: export::share,
        open_lesson: course::open_file,
        hide: course::hide,
        scroll_note: long_note::scroll,
        write_link: |snapshot| link::encode(snapshot, false),
    })
}

/// Goes on once the views are there, or says that they could not be had.
fn load(dispatcher: UseReducerDispatcher<State>, then: Callback<Views>) {
    spawn_local(async move {
        match views().await {
            Ok(views) => {
                tab::write_links_with(views.write_link);
                then.emit(views);
            }
            Err(_) => {
                let text = "The pictures and menus could not be loaded. Check the connection.";
                dispatcher.dispatch(Action::SetDialog(None));
                dispatcher.dispatch(Action::Notify(Some(Notice::Problem(text.into()))));
            }
        }
    });
}

pub fn share(store: &Store) {
    let now = store.clone();
    load(store.dispatcher.clone(), Callback::from(move |views: Views| (views.share)(&now)));
}

pub fn open_lesson(store: &Store, name: String, text: String) {
    let now = store.clone();
    let open = move |views: Views| (views.open_lesson)(&now, &name, &text);
    load(store.dispatcher.clone(), open.into());
}

pub fn take_files(store: &Store, files: Vec<SourceFile>, purpose: Purpose) {
    let now = store.clone();
    let take = move |views: Views| (views.take_files)(&now, files.clone(), purpose);
    load(store.dispatcher.clone(), take.into());
}

/// Fetches the views once there is a verdict, or a menu is opened. After a failure it tries again at
/// the next solve or menu.
#[hook]
pub fn use_views(state: &UseReducerHandle<State>) -> Option<Views> {
    let loaded = use_state(|| None);
    let (setter, dispatcher) = (loaded.setter(), state.dispatcher());
    let has_dialog = state.window.dialog.is_some();
    let is_wanted = loaded.is_none() && (state.solve.has_answered || has_dialog);
    use_effect_with((is_wanted, has_dialog, state.solve.run), move |&(is_wanted, ..)| {
        if is_wanted {
            load(dispatcher, Callback::from(move |views| setter.set(Some(views))));
        }
    });
    *loaded
}

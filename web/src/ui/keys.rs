//! The keyboard, and clickers, which send Page Up and Page Down.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use super::Store;
use crate::browser::document;
use crate::model::reducer::Action;
use crate::model::window::{Dialog, Mode};

#[hook]
pub fn use_keys(store: &Store) {
    let store = store.clone();
    use_effect(move || {
        let options = EventListenerOptions::enable_prevent_default();
        let listener =
            EventListener::new_with_options(&document(), "keydown", options, move |event| {
                if let Some(action) = event.dyn_ref().and_then(|event| action(&store, event)) {
                    event.prevent_default();
                    store.send(action);
                }
            });
        move || drop(listener)
    });
}

fn action(store: &Store, event: &KeyboardEvent) -> Option<Action> {
    let is_in = |selector| {
        let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
        target.is_some_and(|target| matches!(target.closest(selector), Ok(Some(_))))
    };
    if event.default_prevented() || event.ctrl_key() || event.meta_key() || event.alt_key() {
        return None;
    }
    if store.window.dialog.is_some() || is_in(".cm-editor, select") {
        return None;
    }
    Some(match event.key().as_str() {
        "PageDown" => Action::Forward,
        "PageUp" => Action::Back,
        "Escape" if store.window.mode == Mode::Present => Action::Present(false),
        "?" => Action::SetDialog(Some(Dialog::Help)),
        _ if event.shift_key() => return None,
        "ArrowRight" => Action::Forward,
        "ArrowLeft" => Action::Back,
        "Home" => Action::Seek(0),
        "End" => Action::Seek(usize::MAX),
        "s" => Action::Skip,
        "h" => Action::Hide(!store.place.is_hiding),
        "n" if store.window.mode != Mode::Embed => Action::SetDialog(Some(Dialog::Note)),
        "q" => Action::SetDialog(Some(Dialog::QrCode)),
        "p" => Action::TogglePlay,
        "f" => Action::Present(store.window.mode != Mode::Present),
        _ => return None,
    })
}

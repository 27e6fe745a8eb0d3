//! The keyboard, and clickers, which send Page Up and Page Down.

use gloo_events::{EventListener, EventListenerOptions, EventListenerPhase};
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use super::Store;
use crate::browser::document;
use crate::model::place::Press;
use crate::model::reducer::Action;
use crate::model::undo::Direction;
use crate::model::window::{Dialog, Mode};

#[hook]
pub fn use_keys(store: &Store) {
    let store = store.clone();
    use_effect(move || {
        let listen = |phase, handle: fn(&Store, &KeyboardEvent) -> bool| {
            let (store, options) = (store.clone(), EventListenerOptions { phase, passive: false });
            EventListener::new_with_options(&document(), "keydown", options, move |event| {
                if !event.default_prevented()
                    && event.dyn_ref().is_some_and(|it| handle(&store, it))
                {
                    event.prevent_default();
                    event.stop_propagation();
                }
            })
        };
        // The clicker's keys are taken on their way down, before the editor can have them.
        let listeners =
            [listen(EventListenerPhase::Capture, clicker), listen(EventListenerPhase::Bubble, key)];
        move || drop(listeners)
    });
}

fn closest(event: &KeyboardEvent, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

fn has_modifier(event: &KeyboardEvent) -> bool {
    event.ctrl_key() || event.meta_key() || event.alt_key()
}

/// Takes Page Down and Page Up, unless they are needed for scrolling. Gives whether it did.
fn clicker(store: &Store, event: &KeyboardEvent) -> bool {
    let press = match event.key().as_str() {
        _ if has_modifier(event) || event.shift_key() => return false,
        "PageDown" => Press::Forward,
        "PageUp" => Press::Back,
        _ => return false,
    };
    let is_presenting = store.window.mode == Mode::Present;
    let is_wanted = match &store.window.dialog {
        Some(Dialog::QrCode) => true,
        Some(Dialog::Note) => false,
        Some(_) => is_presenting,
        None => {
            let source = closest(event, ".cm-scroller");
            let is_in_long_source =
                source.is_some_and(|it| it.scroll_height() > it.client_height());
            is_presenting || store.course.is_some() || !is_in_long_source
        }
    };
    if is_wanted {
        go(store, press);
    }
    is_wanted
}

fn go(store: &Store, press: Press) {
    if store.window.dialog.is_some() {
        store.send(Action::SetDialog(None));
    }
    if !store.views.is_some_and(|views| (views.scroll_note)(press)) {
        store.send(if press == Press::Forward { Action::Forward } else { Action::Back });
    }
}

/// Takes any other key that we have a use for. Gives whether it did.
fn key(store: &Store, event: &KeyboardEvent) -> bool {
    if closest(event, ".cm-editor, select, textarea, input[type=text]").is_some() {
        return false;
    }
    if let Some(direction) = undo_key(event) {
        store.send(Action::Retrace(direction));
        return true;
    }
    // Some clickers send arrows, so those work over the QR code too.
    let dialog = store.window.dialog.as_ref();
    let takes_arrows = !event.shift_key() && dialog.is_none_or(|it| *it == Dialog::QrCode);
    match event.key().as_str() {
        _ if has_modifier(event) => return false,
        "ArrowRight" if takes_arrows => go(store, Press::Forward),
        "ArrowLeft" if takes_arrows => go(store, Press::Back),
        _ if dialog.is_some() => return false,
        _ => return action(store, event).map(|action| store.send(action)).is_some(),
    }
    true
}

fn undo_key(event: &KeyboardEvent) -> Option<Direction> {
    let is_command = (event.ctrl_key() || event.meta_key()) && !event.alt_key();
    match event.key().as_str() {
        _ if !is_command => None,
        "z" | "Z" if event.shift_key() => Some(Direction::Redo),
        "z" | "Z" => Some(Direction::Undo),
        _ => None,
    }
}

fn action(store: &Store, event: &KeyboardEvent) -> Option<Action> {
    Some(match event.key().as_str() {
        "Escape" if store.window.mode == Mode::Present => Action::Present(false),
        "?" => Action::SetDialog(Some(Dialog::Help)),
        _ if event.shift_key() => return None,
        "Home" => Action::Seek(0),
        "End" => Action::Seek(usize::MAX),
        "s" => Action::Skip,
        "h" => {
            let is_on = !store.place.is_hiding;
            store.views.map_or(Action::Hide(is_on), |views| (views.hide)(store, is_on))
        }
        "n" if store.window.mode != Mode::Embed => Action::SetDialog(Some(Dialog::Note)),
        "q" => Action::SetDialog(Some(Dialog::QrCode)),
        "p" => Action::TogglePlay,
        "f" => Action::Present(store.window.mode != Mode::Present),
        _ => return None,
    })
}

//! Starts the state in the browser's tab, and tells it what happens to that tab.

use std::rc::Rc;

use gloo_events::EventListener;
use yew::prelude::*;

use super::Store;
use crate::browser::tab::BrowserTab;
use crate::browser::{address, document, window};
use crate::model::history::TabEvent;
use crate::model::link;
use crate::model::reducer::Action;
use crate::model::state::State;
use crate::model::window::Mode;

pub fn start() -> State {
    let is_embed = link::is_embed(&address::fragment());
    let mode = if is_embed { Mode::Embed } else { Mode::Desk };
    let mut state = State::in_tab(Rc::new(BrowserTab::new(is_embed)), mode);
    state.apply(Action::Tab(TabEvent::Arrived));
    state
}

#[hook]
pub fn use_tab(store: &Store) {
    let store = store.clone();
    use_effect_with((), move |()| {
        let (moving, closing) = (store.clone(), store.clone());
        let listeners = [
            EventListener::new(&window(), "popstate", move |_| arrive(&moving)),
            EventListener::new(&window(), "pagehide", move |_| {
                closing.send(Action::Tab(TabEvent::Closed))
            }),
            EventListener::new(&document(), "visibilitychange", move |_| {
                store.send(Action::Tab(if document().hidden() {
                    TabEvent::Hidden
                } else {
                    TabEvent::Shown
                }))
            }),
        ];
        move || drop(listeners)
    });
}

fn arrive(store: &Store) {
    if link::is_embed(&address::fragment()) == (store.window.mode == Mode::Embed) {
        store.send(Action::Tab(TabEvent::Arrived));
    } else {
        let _ = window().location().reload();
    }
}

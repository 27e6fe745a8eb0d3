//! The buttons for Undo and Redo.

use yew::prelude::*;

use super::Store;
use super::widgets::{Button, all, each};
use crate::model::reducer::Action;
use crate::model::undo::Direction;

/// The pair in the header.
pub fn buttons(store: &Store) -> Html {
    let button = |direction, shape, name| {
        let button = Button::icon(shape, name).disabled(store.undo.next(direction).is_none());
        button.on(store.on(Action::Retrace(direction)))
    };
    all([button(Direction::Undo, "undo", "Undo"), button(Direction::Redo, "redo", "Redo")])
}

/// For a menu, which puts the header out of reach. It says what it would undo.
pub fn link(store: &Store) -> Html {
    each(store.undo.next(Direction::Undo), |label| {
        let button = Button::text(&format!("Undo {label}")).class("link").hook("undo");
        button.on(store.on(Action::Retrace(Direction::Undo)))
    })
}

/// A handler for a button that removes its row from a list. The next row's button then slides under the
/// pointer, so the second click of a double click does not count.
pub fn removes(store: &Store, action: Action) -> Callback<MouseEvent> {
    let store = store.clone();
    Callback::from(move |event: MouseEvent| {
        if event.detail() < 2 {
            store.send(action.clone());
        }
    })
}

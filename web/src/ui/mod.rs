//! Draws the state. A view is a plain function of the [`Store`], unless it has state of its own.

mod app;
mod asked;
mod canvas;
mod cayley;
mod controls;
mod deferred;
mod dialog;
mod editor;
mod evidence;
mod export;
mod figures;
mod files;
mod folder;
mod form;
mod graph;
mod header;
mod help;
mod inputs;
mod inspector;
mod keys;
mod library;
mod listing;
mod narration;
mod offer;
mod options;
mod preview;
mod problems;
mod program;
mod reduction;
mod revision;
mod room;
mod solving;
mod stage;
mod tab;
mod table;
mod teaching;
mod tree;
mod undo;
mod verdict;
mod welcome;
mod widgets;

use std::ops::Deref;
use std::rc::Rc;

use yew::prelude::*;

pub use self::app::App;
use crate::browser::host;
use crate::model::reducer::Action;
use crate::model::state::State;
use crate::model::window::{Dialog, Notice};

impl Reducible for State {
    type Action = Action;

    fn reduce(mut self: Rc<Self>, action: Action) -> Rc<Self> {
        Rc::make_mut(&mut self).apply(action);
        self
    }
}

/// The state as of one rendering, and the way to change it.
#[derive(Clone)]
pub struct Store {
    state: Rc<State>,
    dispatcher: UseReducerDispatcher<State>,
    /// Missing until they have been downloaded.
    views: Option<deferred::Views>,
    editor: Option<host::Editor>,
    /// An edit that would make the text JavaScript with a function to ask about.
    preparation: Option<host::Preparation>,
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.state, &other.state)
    }
}

impl Deref for Store {
    type Target = State;

    fn deref(&self) -> &State {
        &self.state
    }
}

impl Store {
    fn send(&self, action: Action) {
        self.dispatcher.dispatch(action);
    }

    /// A click handler that sends an action.
    fn on(&self, action: Action) -> Callback<MouseEvent> {
        let dispatcher = self.dispatcher.clone();
        Callback::from(move |_| dispatcher.dispatch(action.clone()))
    }

    fn opens(&self, dialog: Dialog) -> Callback<MouseEvent> {
        self.on(Action::SetDialog(Some(dialog)))
    }

    /// A click handler that calls a function.
    fn calls(&self, handler: impl Fn(&Self) + 'static) -> Callback<MouseEvent> {
        let store = self.clone();
        Callback::from(move |_| handler(&store))
    }

    /// Whether the text is JavaScript that only lacks a `check`, or a step towards one. Its errors would
    /// then be no help.
    fn lacks_a_check(&self) -> bool {
        self.solve.report.as_ref().is_some_and(|report| report.lacks_a_check)
            || self.preparation.as_ref().is_some_and(|it| !it.is_mixed())
    }

    fn complain(&self, message: String) {
        self.send(Action::Notify(Some(Notice::Problem(message))));
    }
}

/// The properties of a component that needs only the store.
#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
}

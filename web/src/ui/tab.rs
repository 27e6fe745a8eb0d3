//! What opens on a visit, and how work survives the next one.

use std::cell::Cell;

use gloo_events::EventListener;
use yew::prelude::*;

use super::Store;
use crate::browser::{address, storage, window};
use crate::model::drafts::{self, Shelf};
use crate::model::reducer::Action;
use crate::model::snapshot::{Snapshot, Source};
use crate::model::state::State;
use crate::model::window::{Mode, Notice};
use crate::model::work::Origin;
use crate::model::{examples, link};

/// In the window's own storage: what it shows, and the drafts that its program and its lesson are
/// saved as.
const SHOWN: &str = "backstitch.shown";
const DRAFT: &str = "backstitch.draft";
const LESSON_DRAFT: &str = "backstitch.lesson";

thread_local! {
    static HAS_COMPLAINED: Cell<bool> = const { Cell::new(false) };
}

/// The state to start in: the link's, or else this window's, the newest draft or the first example.
pub fn restore() -> State {
    let fragment = address::fragment();
    let mut state = State::new(if link::is_embed(&fragment) { Mode::Embed } else { Mode::Desk });
    let linked = (!fragment.is_empty()).then(|| link::decode(&fragment));
    match linked.clone() {
        Some(Ok(snapshot)) => state.apply(Action::Open(snapshot, Origin::Link)),
        _ => resume(&mut state),
    }
    state.window.notice =
        linked.and_then(Result::err).map(|broken| Notice::Problem(broken.to_string()));
    state
}

fn resume(state: &mut State) {
    let (local, session) = (storage::local(), storage::session());
    if let Some(shown) = session.get(SHOWN).as_deref().and_then(Snapshot::parse) {
        let draft = |key| session.get(key).and_then(|time| time.parse().ok());
        state.apply(Action::Open(shown, Origin::Library));
        state.work.origin = draft(DRAFT).map_or(Origin::Library, Origin::Draft);
        if let Some((course, time)) = state.course.as_mut().zip(draft(LESSON_DRAFT)) {
            course.own(time);
        }
        return;
    }
    state.apply(match drafts::list(&local).into_iter().next() {
        Some(draft) => Action::Open(draft.snapshot, Origin::Draft(draft.time)),
        None => Action::Open(Snapshot::of(examples::EXAMPLES[0].text), Origin::Library),
    });
}

/// Saves a draft in place of an earlier one, and gives its name. The user hears of the first failure.
pub fn save(store: &Store, snapshot: &Snapshot, earlier: Option<u64>) -> Option<u64> {
    let time = drafts::save(&storage::local(), snapshot, earlier, js_sys::Date::now() as u64);
    if time.is_none() && !HAS_COMPLAINED.replace(true) {
        store.complain(
            "This browser's storage is blocked or full, so your work is not being saved. \
             Share or Export keeps it."
                .into(),
        );
    }
    time
}

#[hook]
pub fn use_saving(store: &Store) {
    let draft = use_mut_ref(|| None);
    let is_embed = store.window.mode == Mode::Embed;

    let (opened, origin) = (draft.clone(), store.work.origin);
    use_effect_with(store.work.edition, move |_| {
        *opened.borrow_mut() = if let Origin::Draft(time) = origin { Some(time) } else { None };
    });

    let (now, saved) = (store.clone(), draft.clone());
    use_effect_with(store.solve.run, move |_| {
        if now.work.origin != Origin::Own || is_embed {
            return;
        }
        // A lesson that is not one of ours has a draft of its own, or a link.
        let mut snapshot = now.snapshot();
        snapshot.lesson.take_if(|(source, _)| matches!(source, Source::Text(_)));
        let earlier = *saved.borrow();
        *saved.borrow_mut() = save(&now, &snapshot, earlier).or(earlier);
    });

    // A link stays in the address bar only while it is true of the program, or a reload would undo
    // the changes.
    let shown_run = use_mut_ref(|| store.solve.run);
    let is_fresh_link = store.work.origin == Origin::Link && store.solve.previous.is_none();
    use_effect_with(store.solve.run, move |&run| {
        if shown_run.replace(run) != run && !is_fresh_link && !is_embed {
            address::set_fragment("");
        }
    });

    let now = store.clone();
    use_effect(move || {
        let leaving = now.clone();
        let listeners = [
            EventListener::new(&window(), "hashchange", move |_| follow_link(&now)),
            EventListener::new(&window(), "pagehide", move |_| remember(&leaving, *draft.borrow())),
        ];
        move || drop(listeners)
    });
}

fn remember(store: &Store, draft: Option<u64>) {
    let session = storage::session();
    if store.window.mode != Mode::Embed {
        session.remove(SHOWN);
        session.set(SHOWN, &store.snapshot().to_string());
        session.set(DRAFT, &draft.map(|time| time.to_string()).unwrap_or_default());
        let lesson = store.course.as_ref().and_then(|course| course.draft.get());
        session.set(LESSON_DRAFT, &lesson.map(|time| time.to_string()).unwrap_or_default());
    }
}

fn follow_link(store: &Store) {
    let fragment = address::fragment();
    match link::decode(&fragment) {
        _ if fragment.is_empty() => {}
        Ok(_) if link::is_embed(&fragment) != (store.window.mode == Mode::Embed) => {
            let _ = window().location().reload();
        }
        Ok(snapshot) => store.send(Action::Open(snapshot, Origin::Link)),
        Err(broken) => store.complain(broken.to_string()),
    }
}

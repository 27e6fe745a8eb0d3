//! The page as a whole.

use std::rc::Rc;

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use yew::prelude::*;

use super::editor::Editor;
use super::widgets::{Button, each, icon, tag};
use super::{
    Store, controls, deferred, files, header, keys, offer, problems, solving, stage, tab, verdict,
    welcome,
};
use crate::browser::{self, host};
use crate::model::reducer::Action;
use crate::model::state::State;
use crate::model::undo::Direction;
use crate::model::window::{Mode, Notice, Pane};

const NOTICE_MS: u32 = 4000;

#[function_component]
pub fn App() -> Html {
    let state = use_reducer(tab::start);
    let views = deferred::use_views(&state);
    let editor = use_state(|| None);
    let store = Store {
        state: Rc::new(State::clone(&state)),
        dispatcher: state.dispatcher(),
        views,
        editor: (*editor).clone(),
        preparation: offer::use_preparation(&state, &editor),
    };
    solving::use_solver(&store);
    tab::use_tab(&store);
    keys::use_keys(&store);
    files::use_drops(&store);
    use_effect_with((), |()| header::restore_theme());
    use_mode(&store);
    use_passing_notices(&store);

    let program = if store.is_javascript() {
        "What a counterexample needs"
    } else {
        "The program at this step"
    };
    let is_javascript = store.is_javascript() || store.preparation.is_some();
    let is_stale = store.current().is_none();
    let is_drawn = views.is_some() && !store.frames.nearby.is_empty();
    let is_undrawn =
        if store.lacks_a_check() { views.is_none() } else { !store.rows().is_empty() && !is_drawn };
    let is_busy = store.is_solving() || is_undrawn || store.is_unread();

    html! {
        <>
            { header::header(&store) }
            <main class={classes!("desk", is_javascript.then_some("javascript"), is_stale.then_some("stale"))}>
                <div class="left">
                    { each(views, |views| (views.question)(&store)) }
                    { pane(&store, Pane::Editor, "Source", html! {
                        <>
                            { each(views, |views| (views.files)(&store)) }
                            <Editor store={store.clone()} loaded={editor.setter()} />
                        </>
                    }) }
                    { pane(&store, Pane::Program, program, each(views, |views| (views.program)(&store))) }
                    { pane(&store, Pane::Tree, "Search tree", each(views, |views| (views.tree)(&store))) }
                </div>
                <div class="right" aria-busy={is_busy.to_string()}>
                    { welcome::welcome(&store) }
                    { each(views, |views| (views.offer)(&store)) }
                    { verdict::verdict(&store) }
                    { problems::problems(&store) }
                    { each(views, |views| (views.lesson)(&store)) }
                    if !store.rows().is_empty() {
                        { controls::controls(&store) }
                        { tag("div", "narration", each(views, |views| (views.narration)(&store))) }
                        { stage::stage(&store) }
                    } else {
                        { each(views, |views| (views.preview)(&store)) }
                    }
                </div>
            </main>
            { notice(&store) }
            { each(views, |views| (views.dialog)(&store)) }
        </>
    }
}

fn pane(store: &Store, pane: Pane, title: &'static str, body: Html) -> Html {
    let is_folded = store.window.is_folded[pane as usize];
    let name = ["source", "program", "tree"][pane as usize];
    html! {
        <section class={classes!("pane", name, is_folded.then_some("folded"))} aria-label={title}>
            <h2>
                <button aria-expanded={(!is_folded).to_string()} onclick={store.on(Action::Fold(pane))}>
                    { icon("down") }{ title }
                </button>
            </h2>
            { body }
        </section>
    }
}

fn notice(store: &Store) -> Html {
    let body = match &store.window.notice {
        None => Html::default(),
        Some(Notice::Passing(text)) => html! { <p class="notice">{ text }</p> },
        Some(Notice::Undoable(text)) => html! {
            <p class="notice undoable">
                { text }
                { Button::text("Undo").on(store.on(Action::Retrace(Direction::Undo))) }
            </p>
        },
        Some(Notice::Problem(text)) => html! {
            <p class="notice problem">
                { text }
                { Button::icon("close", "Dismiss").on(store.on(Action::Notify(None))) }
            </p>
        },
    };
    html! { <div class="notices" role="status" data-testid="notice">{ body }</div> }
}

#[hook]
fn use_passing_notices(store: &Store) {
    let store = store.clone();
    use_effect_with(store.window.notice.clone(), move |notice| {
        let time = match notice {
            Some(Notice::Passing(_)) => Some(NOTICE_MS),
            Some(Notice::Undoable(_)) => Some(2 * NOTICE_MS),
            _ => None,
        };
        let timer = time.map(|time| Timeout::new(time, move || store.send(Action::Notify(None))));
        move || drop(timer)
    });
}

/// Keeps the style sheet and full screen in step with the mode.
#[hook]
fn use_mode(store: &Store) {
    let store = store.clone();
    use_effect_with(store.window.mode, move |&mode| {
        browser::set_root_attribute("data-mode", ["desk", "present", "embed"][mode as usize]);
        host::set_full_screen(mode == Mode::Present);
        let listener = EventListener::new(&browser::document(), "fullscreenchange", move |_| {
            if browser::document().fullscreen_element().is_none() {
                store.send(Action::Present(false));
            }
        });
        move || drop(listener)
    });
}

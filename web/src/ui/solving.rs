//! Keeps the worker busy with what the state needs.

use gloo_timers::callback::Timeout;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::{Store, figures};
use crate::browser::{self, host, solver};
use crate::model::reducer::Action;
use crate::model::solve::Status;
use crate::protocol::{Reply, Request};

const TYPING_PAUSE_MS: u32 = 200;
const PLAY_BEAT_MS: u32 = 1800;

#[hook]
pub fn use_solver(store: &Store) {
    let stop_after = match store.solve.status {
        Status::Stopping { steps } => Some(steps),
        _ => None,
    };
    let is_solving = store.is_solving();
    let now = store.clone();
    use_effect_with((store.solve.run, is_solving, stop_after), move |_| {
        let timer = is_solving.then(|| {
            let dispatcher = now.dispatcher.clone();
            solver::reset(Callback::from(move |why| dispatcher.dispatch(Action::Fail(why))));
            Timeout::new(if now.solve.is_typed { TYPING_PAUSE_MS } else { 0 }, move || {
                let (document, run) = (now.document.clone(), now.solve.run);
                let hear = move |bulletin| now.send(Action::Heard(run, bulletin));
                solver::solve(document, stop_after, hear.into());
            })
        });
        move || drop(timer)
    });

    let now = store.clone();
    use_effect_with((store.solve.run, store.missing_frame(), store.views.is_some()), move |_| {
        now.views.iter().for_each(|views| (views.fetch_ahead)(&now));
    });

    let now = store.clone();
    use_effect_with((store.place.is_playing, store.place.step), move |_| {
        let timer = now
            .place
            .is_playing
            .then(|| Timeout::new(PLAY_BEAT_MS, move || now.send(Action::Tick)));
        move || drop(timer)
    });

    // The rest of the site is fetched once the first verdict is in.
    use_effect_with(store.solve.has_answered, |&has_answered| {
        if has_answered {
            browser::set_root_attribute("data-answered", "");
            spawn_local(async { drop(host::keep_for_offline_use().await) });
        }
    });
}

/// Asks for the next frame that is missing, or else has the graphs of the neighbouring steps laid out.
pub fn fetch_ahead(store: &Store) {
    let Some(index) = store.missing_frame() else {
        return store.frames.nearby.iter().for_each(|frame| figures::lay_out_ahead(frame));
    };
    let (dispatcher, run) = (store.dispatcher.clone(), store.solve.run);
    let on_reply = move |reply| dispatcher.dispatch(Action::Replied(run, reply));
    solver::ask(&Request::Frame(index), on_reply.into());
}

/// The worker's reply to a request about the current trace, once it has come.
#[hook]
pub fn use_reply(store: &Store, request: Option<Request>) -> Option<Reply> {
    let latest = use_state(|| None);
    let key =
        request.filter(|_| store.current().is_some()).map(|request| (store.solve.run, request));
    let setter = latest.setter();
    use_effect_with(key.clone(), move |key| {
        if let Some((_, request)) = key {
            let key = key.clone();
            solver::ask(request, Callback::from(move |it| setter.set(Some((key.clone(), it)))));
        }
    });
    latest.as_ref().filter(|(asked, _)| *asked == key).map(|(_, reply)| Reply::clone(reply))
}

/// The latest reply to a request that changes as the user types, and whether it is the reply to this one.
/// One request is on its way at a time, so a slow one does not hold up a queue.
#[hook]
pub fn use_latest_reply(store: &Store, request: Option<Request>) -> (Option<Reply>, bool) {
    let kept = use_mut_ref(|| (None::<(u32, Request)>, None::<Reply>, false));
    let mut kept = kept.borrow_mut();
    let (sent, latest, has_come) = &mut *kept;
    let wanted = request.map(|request| (store.solve.run, request));
    let update = use_force_update();
    let reply = use_reply(store, sent.clone().filter(|it| it.0 == store.solve.run).map(|it| it.1));
    if reply.is_some() {
        (*latest, *has_come) = (reply, true);
    }
    let is_free = *has_come || sent.as_ref().is_none_or(|it| it.0 != store.solve.run);
    let is_moving_on = is_free && *sent != wanted;
    if is_moving_on {
        (*sent, *has_come) = (wanted.clone(), false);
    }
    use_effect(move || {
        if is_moving_on {
            update.force_update();
        }
    });
    (latest.clone().filter(|_| wanted.is_some()), *has_come && *sent == wanted)
}

/// Has the reply to a request put into the state, for the views that share it.
#[hook]
pub fn use_fetching(store: &Store, request: Option<Request>) {
    let (dispatcher, run) = (store.dispatcher.clone(), store.solve.run);
    use_effect_with((run, request.filter(|_| store.current().is_some())), move |(_, request)| {
        if let Some(request) = request {
            let asked = request.clone();
            let keep = move |reply| {
                dispatcher.dispatch(Action::Fetched(run, (asked.clone(), reply).into()))
            };
            solver::ask(request, keep.into());
        }
    });
}

//! The page's end of the solver's worker. Replies come in the order of the requests.

use std::cell::RefCell;
use std::collections::VecDeque;

use gloo_events::EventListener;
use js_sys::Uint8Array;
use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::{Event, MessageEvent, Worker};
use yew::Callback;

use super::host;
use crate::model::solve::Failure;
use crate::protocol::document::Document;
use crate::protocol::{Bulletin, Reply, Request};

thread_local! {
    static CONNECTION: RefCell<Option<Connection>> = const { RefCell::new(None) };
}

struct Connection {
    worker: Worker,
    waiting: VecDeque<Asker>,
    on_failure: Callback<Failure>,
    _listeners: [EventListener; 2],
}

/// Who waits for the answer to a request.
enum Asker {
    Solve(Callback<Bulletin>),
    Other(Callback<Vec<u8>>),
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

/// Ends whatever the worker is doing, and has an idle one ready.
pub fn reset(on_failure: Callback<Failure>) {
    if CONNECTION.with_borrow(|it| it.as_ref().is_some_and(|it| it.waiting.is_empty())) {
        return;
    }
    CONNECTION.take();
    let Ok(worker) = host::spawn_solver(wasm_bindgen::module()) else {
        return on_failure.emit(Failure::Crash("this browser would not start a worker".into()));
    };
    let _listeners = [
        EventListener::new(&worker, "message", receive),
        EventListener::new(&worker, "error", |_| fail(Failure::Crash("its worker failed".into()))),
    ];
    CONNECTION.set(Some(Connection { worker, waiting: VecDeque::new(), on_failure, _listeners }));
}

pub fn solve(document: Document, stop_after: Option<usize>, on_bulletin: Callback<Bulletin>) {
    post(&Request::Solve { document, stop_after }, Asker::Solve(on_bulletin));
}

/// Asks about the last solve.
pub fn ask(request: &Request, on_reply: Callback<Reply>) {
    let read = |bytes: Vec<u8>| match bytes.is_empty() {
        true => Reply::Refused("a part of the page could not be loaded".into()),
        false => postcard::from_bytes(&bytes).unwrap_throw(),
    };
    post(request, Asker::Other(on_reply.reform(read)));
}

fn post(request: &Request, asker: Asker) {
    let bytes = postcard::to_allocvec(request).unwrap_throw();
    CONNECTION.with_borrow_mut(|connection| {
        if let Some(Connection { worker, waiting, .. }) = connection {
            waiting.push_back(asker);
            worker.post_message(&Uint8Array::from(&bytes[..])).unwrap_throw();
        }
    });
}

fn with_waiting<T>(action: impl FnOnce(&mut VecDeque<Asker>) -> T) -> Option<T> {
    CONNECTION.with_borrow_mut(|connection| Some(action(&mut connection.as_mut()?.waiting)))
}

fn receive(event: &Event) {
    let data = event.unchecked_ref::<MessageEvent>().data();
    let Some(bytes) = data.dyn_ref().map(Uint8Array::to_vec) else {
        return fail(Failure::Crash(data.as_string().unwrap_or_default()));
    };
    match with_waiting(VecDeque::pop_front).flatten() {
        Some(Asker::Solve(_)) if bytes.is_empty() => fail(Failure::NoReader),
        Some(Asker::Solve(on_bulletin)) => {
            let Ok(bulletin) = postcard::from_bytes(&bytes) else {
                return fail(Failure::Crash("its report could not be read".into()));
            };
            if !matches!(bulletin, Bulletin::Report(_)) {
                with_waiting(|waiting| waiting.push_front(Asker::Solve(on_bulletin.clone())));
            }
            on_bulletin.emit(bulletin);
        }
        Some(Asker::Other(on_bytes)) => on_bytes.emit(bytes),
        None => {}
    }
}

fn fail(failure: Failure) {
    if let Some(connection) = CONNECTION.take() {
        connection.on_failure.emit(failure);
    }
}

//! The page's end of the solver's worker. Replies come in the order of the requests.

use std::cell::RefCell;
use std::collections::VecDeque;

use gloo_events::EventListener;
use js_sys::Uint8Array;
use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::{Event, MessageEvent, Worker};
use yew::Callback;

use super::host;
use crate::protocol::{Reply, Request};

thread_local! {
    static CONNECTION: RefCell<Option<Connection>> = const { RefCell::new(None) };
}

struct Connection {
    worker: Worker,
    waiting: VecDeque<Callback<Reply>>,
    on_crash: Callback<String>,
    _listeners: [EventListener; 2],
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

/// Ends whatever the worker is doing, and has an idle one ready.
pub fn reset(on_crash: Callback<String>) {
    if CONNECTION.with_borrow(|it| it.as_ref().is_some_and(|it| it.waiting.is_empty())) {
        return;
    }
    CONNECTION.take();
    let Ok(worker) = host::spawn_solver(wasm_bindgen::module()) else {
        return on_crash.emit("this browser would not start a worker".into());
    };
    let _listeners = [
        EventListener::new(&worker, "message", receive),
        EventListener::new(&worker, "error", |_| crash("its worker failed".into())),
    ];
    CONNECTION.set(Some(Connection { worker, waiting: VecDeque::new(), on_crash, _listeners }));
}

pub fn ask(request: &Request, on_reply: Callback<Reply>) {
    let bytes = postcard::to_allocvec(request).unwrap_throw();
    CONNECTION.with_borrow_mut(|connection| {
        if let Some(Connection { worker, waiting, .. }) = connection {
            waiting.push_back(on_reply);
            worker.post_message(&Uint8Array::from(&bytes[..])).unwrap_throw();
        }
    });
}

fn receive(event: &Event) {
    let data = event.unchecked_ref::<MessageEvent>().data();
    let bytes = data.dyn_ref().map(Uint8Array::to_vec);
    let Some(reply) = bytes.and_then(|bytes| postcard::from_bytes(&bytes).ok()) else {
        return crash(data.as_string().unwrap_or_default());
    };
    let asker = CONNECTION.with_borrow_mut(|connection| {
        let waiting = &mut connection.as_mut()?.waiting;
        if matches!(reply, Reply::Progress(_)) {
            waiting.front().cloned()
        } else {
            waiting.pop_front()
        }
    });
    if let Some(asker) = asker {
        asker.emit(reply);
    }
}

fn crash(message: String) {
    if let Some(connection) = CONNECTION.take() {
        connection.on_crash.emit(message);
    }
}

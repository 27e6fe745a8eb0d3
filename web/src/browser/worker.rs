//! The solver's thread.

use std::cell::{Cell, RefCell};

use wasm_bindgen::prelude::*;
use wasm_split_helpers::{SplitLoaderError, wasm_split};

use crate::engine::Engine;
use crate::protocol::{Reply, Request};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;

    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(message: Vec<u8>);
}

type Explainer = fn(&Engine, &Request) -> Reply;

/// Sentences, pictures, evidence and exports are a download of their own.
#[wasm_split(steps, fallible)]
fn explainer() -> Result<Explainer, SplitLoaderError> {
    Ok(Engine::explain)
}

thread_local! {
    static EXPLAINER: Cell<Option<Explainer>> = const { Cell::new(None) };
    static ENGINE: RefCell<Engine> =
        const { RefCell::new(Engine::new(now, |steps| send(&Reply::Progress(steps)))) };
}

pub fn answer(request: &[u8]) -> bool {
    let request = postcard::from_bytes(request).unwrap_throw();
    let reply = ENGINE.with_borrow_mut(|engine| match &request {
        Request::Solve { document, stop_after } => {
            Some(Reply::Report(engine.solve(document, *stop_after).into()))
        }
        _ => EXPLAINER.get().map(|explain| explain(engine, &request)),
    });
    reply.inspect(send).is_some()
}

pub async fn prepare() -> bool {
    EXPLAINER.set(explainer().await.ok());
    if EXPLAINER.get().is_none() {
        send(&Reply::Refused("a part of the page could not be loaded".into()));
    }
    EXPLAINER.get().is_some()
}

fn send(reply: &Reply) {
    post_message(postcard::to_allocvec(reply).unwrap_throw());
}

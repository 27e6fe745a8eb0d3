//! The solver's thread.

use std::cell::{Cell, RefCell};

use serde::Serialize;
use wasm_bindgen::prelude::*;
use wasm_split_helpers::{SplitLoaderError, wasm_split};

use crate::engine::Engine;
use crate::protocol::{Bulletin, Request};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;

    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(message: Vec<u8>);
}

type Explainer = fn(&Engine, &Request);

/// Sentences, pictures, evidence and exports are a download of their own.
#[wasm_split(steps, fallible)]
fn explainer() -> Result<Explainer, SplitLoaderError> {
    Ok(|engine, request| send(&engine.explain(request)))
}

thread_local! {
    static EXPLAINER: Cell<Option<Explainer>> = const { Cell::new(None) };
    static ENGINE: RefCell<Engine> =
        const { RefCell::new(Engine::new(now, |it| send(&it))) };
}

pub fn answer(request: &[u8]) -> bool {
    let request = postcard::from_bytes(request).unwrap_throw();
    ENGINE.with_borrow_mut(|engine| match &request {
        Request::Solve { document, stop_after } => {
            send(&Bulletin::Report(engine.solve(document, *stop_after).into()));
            true
        }
        _ => EXPLAINER.get().map(|explain| explain(engine, &request)).is_some(),
    })
}

pub async fn prepare() -> bool {
    EXPLAINER.set(explainer().await.ok());
    if EXPLAINER.get().is_none() {
        post_message(Vec::new());
    }
    EXPLAINER.get().is_some()
}

fn send(message: &impl Serialize) {
    post_message(postcard::to_allocvec(message).unwrap_throw());
}

//! The solver's thread.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;

use crate::engine::Engine;
use crate::protocol::Reply;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;

    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(message: Vec<u8>);
}

thread_local! {
    static ENGINE: RefCell<Engine> =
        const { RefCell::new(Engine::new(now, |steps| send(&Reply::Progress(steps)))) };
}

pub fn answer(request: &[u8]) {
    let request = postcard::from_bytes(request).unwrap_throw();
    send(&ENGINE.with_borrow_mut(|engine| engine.answer(&request)));
}

fn send(reply: &Reply) {
    post_message(postcard::to_allocvec(reply).unwrap_throw());
}

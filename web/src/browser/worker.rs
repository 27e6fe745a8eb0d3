//! The solver's thread.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_timers::callback::Timeout;
use js_sys::Promise;
use serde::Serialize;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;
use wasm_split_helpers::{SplitLoaderError, wasm_split};

use crate::engine::javascript::{READER, Reader};
use crate::engine::{Engine, NoReader};
use crate::protocol::{Bulletin, Request};

const PATIENCE_MS: u32 = 100;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;

    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(message: Vec<u8>);
}

type Explainer = fn(&Engine, &Request) -> Result<(), NoReader>;

/// Sentences, pictures, evidence and exports are a download of their own.
#[wasm_split(steps, fallible)]
fn explainer() -> Result<Explainer, SplitLoaderError> {
    Ok(|engine, request| {
        send(&match request {
            Request::Slides(lesson) => engine.slides(lesson)?,
            Request::Subjects(document) => engine.subjects(document)?,
            Request::Mark { lesson, answer } => engine.mark(lesson, answer.as_deref())?,
            _ => engine.explain(request),
        });
        Ok(())
    })
}

/// So is all that reads and runs JavaScript.
#[wasm_split(javascript, fallible)]
fn reader() -> Result<Reader, SplitLoaderError> {
    Ok(READER)
}

thread_local! {
    static EXPLAINER: Cell<Option<Explainer>> = const { Cell::new(None) };
    static ENGINE: RefCell<Engine> =
        const { RefCell::new(Engine::new(now, |it| send(&it))) };
}

/// See [`crate::answer`].
pub fn answer(request: &[u8]) -> Option<Promise> {
    let request = postcard::from_bytes(request).unwrap_throw();
    ENGINE.with_borrow_mut(|engine| match (&request, EXPLAINER.get()) {
        (Request::Solve { document, stop_after }, _) => {
            let report = engine.solve(document, *stop_after);
            let sent = report.map(|report| send(&Bulletin::Report(report.into())));
            sent.is_err().then(|| download(fetch_reader_for_solve()))
        }
        (_, Some(explain)) => explain(engine, &request).is_err().then(|| download(fetch_reader())),
        (_, None) => Some(download(async { explainer().await.map(|it| EXPLAINER.set(Some(it))) })),
    })
}

async fn fetch_reader() -> Result<(), SplitLoaderError> {
    reader().await.map(|it| ENGINE.with_borrow_mut(|engine| engine.reader = Some(it)))
}

/// A slow download looks like a slow search that has no step yet.
async fn fetch_reader_for_solve() -> Result<(), SplitLoaderError> {
    let _timer = Timeout::new(PATIENCE_MS, || send(&Bulletin::Preview(Rc::default())));
    fetch_reader().await
}

/// Tells whether a part has come. If not, an empty message answers the request that needed it.
fn download(part: impl Future<Output = Result<(), SplitLoaderError>> + 'static) -> Promise {
    future_to_promise(async {
        Ok(part.await.inspect_err(|_| post_message(Vec::new())).is_ok().into())
    })
}

fn send(message: &impl Serialize) {
    post_message(postcard::to_allocvec(message).unwrap_throw());
}

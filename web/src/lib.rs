//! The Backstitch playground. One wasm module serves as the page and as the solver's worker.
//!
//! [`model`], [`graph`] and [`engine`] hold the logic, and are tested without a browser.
//! [`browser`] wraps the browser's services, and [`ui`] draws the state.

mod browser;
mod engine;
mod graph;
mod model;
mod protocol;
mod ui;

pub use model::link::check as check_link;
use wasm_bindgen::prelude::wasm_bindgen;

/// Draws the page.
#[wasm_bindgen(js_name = startPage)]
pub fn start_page(root: web_sys::Element) {
    console_error_panic_hook::set_once();
    root.set_text_content(None);
    yew::Renderer::<ui::App>::with_root(root).render();
}

/// Answers one request, in the worker.
#[wasm_bindgen]
pub fn answer(request: &[u8]) {
    console_error_panic_hook::set_once();
    browser::worker::answer(request);
}

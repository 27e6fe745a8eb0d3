//! The Backstitch playground. One wasm module serves as the page and as the solver's worker.
//! The build cuts off the parts that the first verdict does not need: see `xtask/src/site.rs`.
//!
//! Outside its tests, a module imports only those before it in this list:
//! [`text`], [`graph`], [`protocol`], [`model`], [`deck`], [`engine`], [`browser`], [`ui`].
//! The last two wrap the browser's services and draw the state. The others are tested without a browser.

mod browser;
mod deck;
mod engine;
mod graph;
mod model;
mod protocol;
mod text;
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

/// Answers one request, in the worker. If that needs a part of the module that is not there yet, it
/// gives the part's download instead, which tells whether to ask again.
#[wasm_bindgen]
pub fn answer(request: &[u8]) -> Option<js_sys::Promise> {
    console_error_panic_hook::set_once();
    browser::worker::answer(request)
}

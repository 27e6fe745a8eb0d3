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

/// Answers one request, in the worker. Gives `false`, and no reply, if that needs [`prepare`].
#[wasm_bindgen]
pub fn answer(request: &[u8]) -> bool {
    console_error_panic_hook::set_once();
    browser::worker::answer(request)
}

/// Downloads the code that explains steps. If that fails, it replies so and gives `false`.
#[wasm_bindgen]
pub async fn prepare() -> bool {
    browser::worker::prepare().await
}

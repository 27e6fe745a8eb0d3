//! The Backstitch playground.

use wasm_bindgen::prelude::wasm_bindgen;
use yew::prelude::*;

#[function_component]
fn App() -> Html {
    html! { <h1>{ "Backstitch" }</h1> }
}

/// Draws the page.
#[wasm_bindgen(js_name = startPage)]
pub fn start_page(root: web_sys::Element) {
    console_error_panic_hook::set_once();
    yew::Renderer::<App>::with_root(root).render();
}

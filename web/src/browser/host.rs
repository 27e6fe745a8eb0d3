//! What the page asks of JavaScript. `web/ts/host.ts` defines these.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(module = "backstitch-host")]
extern "C" {
    #[wasm_bindgen(js_name = spawnSolver, catch)]
    pub fn spawn_solver(module: JsValue) -> Result<web_sys::Worker, JsValue>;

    #[wasm_bindgen(js_name = layOut, catch)]
    pub async fn lay_out(dot: &str) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(js_name = loadEditor, catch)]
    pub async fn load_editor(
        parent: &web_sys::Element,
        on_edit: &JsValue,
    ) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(catch)]
    pub async fn copy(text: &str) -> Result<(), JsValue>;

    pub fn download(name: &str, content: &str);

    #[wasm_bindgen(js_name = downloadAsPng, catch)]
    pub async fn download_as_png(name: &str, svg: &str) -> Result<(), JsValue>;

    #[wasm_bindgen(js_name = markUnsettled)]
    pub fn mark_unsettled();

    #[wasm_bindgen(js_name = setFullScreen)]
    pub fn set_full_screen(is_on: bool);

    #[wasm_bindgen(js_name = keepForOfflineUse, catch)]
    pub async fn keep_for_offline_use() -> Result<(), JsValue>;

    #[wasm_bindgen(js_name = describeTime)]
    pub fn describe_time(milliseconds: f64) -> String;

    #[wasm_bindgen(js_name = noticesAddress)]
    pub fn notices_address() -> String;
}

#[wasm_bindgen]
extern "C" {
    /// The class in `web/ts/editor.ts`.
    #[derive(Clone, PartialEq)]
    pub type Editor;

    #[wasm_bindgen(method)]
    pub fn open(this: &Editor, text: &str);

    #[wasm_bindgen(method, js_name = setSyntax)]
    pub fn set_syntax(this: &Editor, language: &str);

    #[wasm_bindgen(method, js_name = preparationFor)]
    pub fn preparation_for(this: &Editor, text: &str) -> Option<Preparation>;

    #[wasm_bindgen(method)]
    pub fn rewrite(this: &Editor, text: &str);

    #[wasm_bindgen(method, js_name = setColours)]
    pub fn set_colours(this: &Editor, colours: &js_sys::Map);

    #[wasm_bindgen(method, js_name = markLines)]
    pub fn mark_lines(this: &Editor, ranges: &[u32], class: &str);

    #[wasm_bindgen(method, js_name = setProblems)]
    pub fn set_problems(this: &Editor, problems: &js_sys::Array);

    #[wasm_bindgen(method)]
    pub fn visit(this: &Editor, from: u32, to: u32, replacement: Option<&str>);
}

#[wasm_bindgen]
extern "C" {
    /// The interface in `web/ts/javascript/preparation.ts`.
    #[derive(Clone, PartialEq)]
    pub type Preparation;

    #[wasm_bindgen(method, getter, js_name = isMixed)]
    pub fn is_mixed(this: &Preparation) -> bool;

    #[wasm_bindgen(method, getter, js_name = hasClaims)]
    pub fn has_claims(this: &Preparation) -> bool;

    #[wasm_bindgen(method, getter)]
    pub fn reason(this: &Preparation) -> String;

    #[wasm_bindgen(method, getter)]
    pub fn label(this: &Preparation) -> String;

    #[wasm_bindgen(method, getter)]
    pub fn text(this: &Preparation) -> String;
}

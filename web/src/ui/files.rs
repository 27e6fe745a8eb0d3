//! Opening files, by button or by drop.

use backstitch::MAX_INPUT;
use gloo_events::{EventListener, EventListenerOptions};
use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{File, HtmlInputElement};
use yew::prelude::*;

use super::{Store, deferred};
use crate::browser::document;
use crate::model::lesson::is_lesson;
use crate::model::opening::Opening;
use crate::model::reducer::Action;

pub fn open_button(store: &Store) -> Html {
    let store = store.clone();
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        open(&store, input.files().and_then(|files| files.get(0)));
        // So that choosing the same file again is a change too.
        input.set_value("");
    };
    html! {
        <label class="button">
            { "Open" }<input class="unseen" type="file" data-testid="open-file" {onchange} />
        </label>
    }
}

#[hook]
pub fn use_drops(store: &Store) {
    let store = store.clone();
    use_effect_with((), move |()| {
        let listeners = ["dragover", "drop"].map(|name| {
            let (store, options) = (store.clone(), EventListenerOptions::enable_prevent_default());
            EventListener::new_with_options(&document(), name, options, move |event| {
                let transfer = event.dyn_ref().and_then(DragEvent::data_transfer);
                if let Some(transfer) =
                    transfer.filter(|it| it.types().includes(&"Files".into(), 0))
                {
                    event.prevent_default();
                    let files = transfer.files().filter(|_| name == "drop");
                    open(&store, files.and_then(|files| files.get(0)));
                }
            })
        });
        move || drop(listeners)
    });
}

fn open(store: &Store, file: Option<File>) {
    let (store, Some(file)) = (store.clone(), file) else { return };
    spawn_local(async move {
        match read(&file).await {
            Ok(text) if is_lesson(&text) => deferred::open_lesson(&store, file.name(), text),
            Ok(text) => store.send(Action::Open(Opening::File { name: file.name(), text })),
            Err(why) => store.complain(format!("{} was not opened: {why}.", file.name())),
        }
    });
}

async fn read(file: &File) -> Result<String, String> {
    if file.size() > MAX_INPUT as f64 {
        return Err(format!("it is longer than the limit of {} MB", MAX_INPUT >> 20));
    }
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| "it could not be read")?;
    backstitch::decode(&Uint8Array::new(&buffer).to_vec()).map_err(|error| match error.help {
        Some(help) => format!("{}; {help}", error.message),
        None => error.message,
    })
}

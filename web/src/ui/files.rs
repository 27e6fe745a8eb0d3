//! Opening files, by button or by drop.

use backstitch::MAX_INPUT;
use gloo_events::{EventListener, EventListenerOptions};
use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{File, FileList, HtmlInputElement};
use yew::prelude::*;

use super::{Store, deferred};
use crate::browser::document;
use crate::model::lesson::is_lesson;
use crate::model::opening::Opening;
use crate::model::reducer::Action;
use crate::protocol::document::Document;
use crate::protocol::folder::SourceFile;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// The files take the place of the program.
    Open,
    /// The program may import them.
    Add,
}

pub fn chooser(store: &Store, label: &'static str, purpose: Purpose) -> Html {
    let hook = (label == "Open")
        .then_some("open-file")
        .or((purpose == Purpose::Add).then_some("add-files"));
    let store = store.clone();
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        open(&store, input.files(), purpose);
        // So that choosing the same file again is a change too.
        input.set_value("");
    };
    html! {
        <label class="button">
            { label }<input class="unseen" type="file" multiple=true data-testid={hook} {onchange} />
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
                    open(&store, files, Purpose::Open);
                }
            })
        });
        move || drop(listeners)
    });
}

fn open(store: &Store, list: Option<FileList>, purpose: Purpose) {
    let (store, Some(list)) = (store.clone(), list) else { return };
    let chosen: Vec<File> = (0..list.length()).filter_map(|at| list.get(at)).collect();
    let mut room =
        MAX_INPUT - if purpose == Purpose::Add { store.document.size().min(MAX_INPUT) } else { 0 };
    spawn_local(async move {
        let mut files = Vec::new();
        for file in chosen {
            match read(&file, room).await {
                Ok(text) => {
                    room = room.saturating_sub(text.len());
                    files.push(SourceFile::new(&file.name(), &text));
                }
                Err(why) => {
                    return store.complain(format!("{} was not opened: {why}.", file.name()));
                }
            }
        }
        match (&files[..], purpose) {
            ([], _) => {}
            ([SourceFile { name, text }], Purpose::Open) if is_lesson(text) => {
                deferred::open_lesson(&store, name.clone(), String::from(&**text));
            }
            ([file], Purpose::Open) => {
                let (name, document) = (file.name.clone(), Document::of_file(file.clone()));
                store.send(Action::Open(Opening::File { name, document }));
            }
            _ => deferred::take_files(&store, files, purpose),
        }
    });
}

async fn read(file: &File, room: usize) -> Result<String, String> {
    if file.size() > room as f64 {
        let what = if room == MAX_INPUT { "it is" } else { "with the others, it is" };
        return Err(format!("{what} longer than the limit of {} MB", MAX_INPUT >> 20));
    }
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| "it could not be read")?;
    backstitch::decode(&Uint8Array::new(&buffer).to_vec()).map_err(|error| match error.help {
        Some(help) => format!("{}; {help}", error.message),
        None => error.message,
    })
}

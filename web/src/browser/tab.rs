//! The real tab: its storage, its history and its clock.

use std::cell::{Cell, RefCell};

use gloo_timers::callback::Timeout;
use wasm_bindgen::JsValue;

use super::storage::{self, Stored};
use super::{address, window};
use crate::model::snapshot::Snapshot;
use crate::model::tab::{HistoryEntry, Shelf, Tab};

const RETRY_MS: u32 = 1000;

type LinkWriter = fn(&Snapshot) -> String;

thread_local! {
    static LINK_WRITER: Cell<Option<LinkWriter>> = const { Cell::new(None) };
    static RETRY: RefCell<Option<Timeout>> = const { RefCell::new(None) };
}

/// Hands over the code that writes links, once it has been downloaded.
pub fn write_links_with(writer: LinkWriter) {
    LINK_WRITER.set(Some(writer));
}

pub struct BrowserTab {
    id: u64,
    local: Stored,
    session: Stored,
    /// A page in a slide stores nothing, and leaves the slides' history alone.
    is_embed: bool,
}

impl BrowserTab {
    pub fn new(is_embed: bool) -> Self {
        let (local, session) =
            if is_embed { Default::default() } else { (storage::local(), storage::session()) };
        Self { id: (js_sys::Math::random() * 1e15) as u64, local, session, is_embed }
    }
}

impl Tab for BrowserTab {
    fn id(&self) -> u64 {
        self.id
    }

    fn now(&self) -> u64 {
        js_sys::Date::now() as u64
    }

    fn local(&self) -> &dyn Shelf {
        &self.local
    }

    fn session(&self) -> &dyn Shelf {
        &self.session
    }

    fn entry(&self) -> HistoryEntry {
        entry()
    }

    fn replace_entry(&self, entry: HistoryEntry) {
        if !self.is_embed {
            write(entry, false);
        }
    }

    fn push_entry(&self, entry: HistoryEntry) {
        if !self.is_embed {
            write(entry, true);
        }
    }

    fn write_link(&self, snapshot: &Snapshot) -> Option<String> {
        Some(LINK_WRITER.get().filter(|_| !self.is_embed)?(snapshot))
    }
}

fn entry() -> HistoryEntry {
    let state = window().history().and_then(|history| history.state());
    let number = state.ok().and_then(|state| state.as_f64()).map(|number| number as u64);
    HistoryEntry { number, fragment: address::fragment() }
}

/// Browsers refuse a page that changes its history very often, as a key that is held down makes it do.
/// So this tries again, for as long as the tab stays at the entry.
fn write(wanted: HistoryEntry, is_new: bool) {
    let Ok(history) = window().history() else { return };
    let state = JsValue::from(wanted.number.map(|number| number as f64));
    let address = address::with_fragment(&wanted.fragment);
    let _ = match is_new {
        true => history.push_state_with_url(&state, "", Some(&address)),
        false => history.replace_state_with_url(&state, "", Some(&address)),
    };
    let actual = entry();
    RETRY.set((actual != wanted).then(|| {
        Timeout::new(RETRY_MS, move || {
            if entry() == actual {
                write(wanted, is_new);
            }
        })
    }));
}

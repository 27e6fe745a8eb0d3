//! The browser's storage, which may be blocked or full.

use web_sys::Storage;

use super::window;
use crate::model::tab::Shelf;

/// The default one refuses everything.
#[derive(Default)]
pub struct Stored(Option<Storage>);

/// Outlives the window.
pub fn local() -> Stored {
    Stored(window().local_storage().ok().flatten())
}

/// Belongs to this window, and outlives a reload.
pub fn session() -> Stored {
    Stored(window().session_storage().ok().flatten())
}

impl Shelf for Stored {
    fn keys(&self) -> Vec<String> {
        let Some(storage) = &self.0 else { return Vec::new() };
        (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?).collect()
    }

    fn get(&self, key: &str) -> Option<String> {
        self.0.as_ref()?.get_item(key).ok()?
    }

    fn set(&self, key: &str, value: &str) -> bool {
        self.0.as_ref().is_some_and(|storage| storage.set_item(key, value).is_ok())
    }

    fn remove(&self, key: &str) {
        if let Some(storage) = &self.0 {
            let _ = storage.remove_item(key);
        }
    }
}

//! What can be said of a program without solving it: its fragment, its reduction to transducers
//! alone, and its text in SMT-LIB.

mod export;
mod fragment;
mod reduction;
mod shape;
mod state_elimination;

use alloc::format;
use alloc::string::String;

pub(crate) use self::export::to_smtlib;
pub(crate) use self::fragment::classify;
pub use self::fragment::{Fragment, FragmentKind};
pub use self::reduction::Stage;
pub(crate) use self::reduction::reduce;
use crate::collections::Map;

/// Gives out names that differ from each other.
#[derive(Clone, Default)]
struct Namer(Map<String, usize>);

impl Namer {
    fn avoiding<'a>(reserved: impl IntoIterator<Item = &'a str>) -> Self {
        Self(reserved.into_iter().map(|name| (name.into(), 1)).collect())
    }

    /// The name itself if it is free, or else the name with a number.
    fn fresh(&mut self, wanted: &str) -> String {
        let mut name = String::from(wanted);
        while self.0.contains_key(&name) {
            let uses = self.0.entry_ref(wanted).or_default();
            *uses += 1;
            name = format!("{wanted}_{uses}");
        }
        self.0.insert(name.clone(), 1);
        name
    }
}

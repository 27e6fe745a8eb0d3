//! What can be said of a program without solving it: its fragment, its reduction to transducers
//! alone, and its text in SMT-LIB.

mod export;
mod fragment;
mod reduction;
mod shape;
mod state_elimination;

use alloc::format;
use alloc::string::String;

use base::{Map, Span};
use readers::{Diagnostic, Fault};

pub use self::export::to_smtlib;
pub use self::fragment::{Fragment, FragmentKind, classify};
pub use self::reduction::{Stage, reduce};

/// Tells a reader why a `job`, such as "the reduction", gave nothing.
fn explain(job: &str, fault: Fault) -> Diagnostic {
    match fault {
        Fault::Bad(diagnostic) => *diagnostic,
        Fault::Stopped(stop) => {
            Diagnostic::error(Span::default(), format!("{job} stopped: {stop}"))
        }
        Fault::Consequent => too_large(job),
    }
}

fn too_large(job: &str) -> Diagnostic {
    Diagnostic::error(Span::default(), format!("{job} of this program is too large to write out"))
}

/// Gives out names that differ from each other.
#[derive(Clone, Default)]
struct Namer(Map<String, usize>);

impl Namer {
    fn avoiding<'a>(reserved: impl IntoIterator<Item = &'a str>) -> Self {
        Self(reserved.into_iter().map(|name| (name.into(), 1)).collect())
    }

    fn avoid(&mut self, name: &str) {
        self.0.entry_ref(name).or_insert(1);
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

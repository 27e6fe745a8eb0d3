//! The two ways in: a [`Program`] is a whole text, and a [`Session`] takes SMT-LIB as it arrives.

mod code;
mod experiments;
mod guess;
mod language;
mod parse;
mod program;
mod query;
mod session;
mod settings;

use base::Budget;
use explain::trace::Observer;
use explain::{Checked, Recall, Wording};
use readers::{Check, Script};
use terms::{Options, Verdict};

pub use self::experiments::Trial;
pub use self::language::InputLanguage;
pub use self::program::Program;
pub use self::session::{Response, Session};

/// Answers one check. Its terms are added to the script's.
fn answer(
    script: &mut Script,
    check: &Check,
    options: &Options,
    budget: &Budget,
    observer: Option<&mut dyn Observer>,
    recall: Option<&mut Recall>,
) -> Checked {
    if let Some(reason) = check.gap.clone() {
        return Checked::without_search(Verdict::Unknown(reason), Wording::Path, options, observer);
    }
    let problem = script.problem(check);
    explain::check(&mut script.terms, &problem, options, budget, observer, recall)
}

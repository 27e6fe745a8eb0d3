//! What a JavaScript check does on the input that breaks it, with the places in its text.

use backstitch::{Model, Replay, ReplayedCall, Span, Value, Word};
use serde::{Deserialize, Serialize};

use crate::text::shorten;
use crate::text::source::Cursor;

/// The most characters of the source that are quoted in one place.
const MOST_QUOTED: usize = 160;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Counterexample {
    pub inputs: Vec<(String, Word)>,
    pub calls: Vec<(Quote, ReplayedCall)>,
    /// How many later calls are left out.
    pub omitted: usize,
    /// The `assert` that fails.
    pub failed: Quote,
}

/// A part of the source. It is kept as text, since the user may have typed on by the time it is drawn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Quote {
    /// For code in another file, this is the call in the main text that led there.
    pub span: Span,
    /// The line in its own file.
    pub line: usize,
    pub code: String,
}

/// The parameters of `check` in order, each with its value.
pub fn inputs(model: &Model) -> impl Iterator<Item = (&str, &Word)> {
    model.bindings().iter().filter_map(|binding| match &binding.value {
        Value::String(word) if binding.is_input => Some((&*binding.name, word)),
        _ => None,
    })
}

impl Counterexample {
    pub fn new(text: &str, model: &Model, replay: Replay) -> Option<Self> {
        let quote = |span, line, written: &str| {
            let code =
                shorten(written, MOST_QUOTED).lines().map(str::trim).collect::<Vec<_>>().join(" ");
            Quote { span, line, code }
        };
        let (failed, calls) = (replay.failed?, replay.calls.into_iter());
        let written = text.get(failed.start..failed.end).unwrap_or_default();
        Some(Self {
            inputs: inputs(model).map(|(name, word)| (name.into(), word.clone())).collect(),
            failed: quote(failed, Cursor::new(text).line(failed.start), written),
            omitted: replay.omitted,
            calls: calls.map(|call| (quote(call.span, call.line, &call.code), call)).collect(),
        })
    }
}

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
    pub span: Span,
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
        let mut cursor = Cursor::new(text);
        let mut quote = |span: Span| {
            let written = shorten(text.get(span.start..span.end).unwrap_or_default(), MOST_QUOTED);
            let code = written.lines().map(str::trim).collect::<Vec<_>>().join(" ");
            Quote { span, line: cursor.line(span.start), code }
        };
        Some(Self {
            inputs: inputs(model).map(|(name, word)| (name.into(), word.clone())).collect(),
            failed: quote(replay.failed?),
            omitted: replay.omitted,
            calls: replay.calls.into_iter().map(|call| (quote(call.span), call)).collect(),
        })
    }
}

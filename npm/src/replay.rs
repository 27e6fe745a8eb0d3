//! What a JavaScript check does on its counterexample, with lines and columns in place of offsets.

use backstitch::{Capture, Position, ReplayedCall, Span};
use serde::Serialize;

#[derive(Serialize)]
pub struct Replay {
    calls: Vec<Call>,
    omitted: usize,
    failed: Place,
}

#[derive(Serialize)]
struct Place {
    line: usize,
    column: usize,
    code: String,
}

#[derive(Serialize)]
struct Source {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    line: usize,
    code: String,
}

#[derive(Serialize)]
struct Call {
    place: Place,
    source: Source,
    depth: usize,
    /// Code units, which a Rust string could not hold.
    subject: Option<Vec<u32>>,
    captures: Vec<Capture>,
    result: String,
}

pub fn placed(replay: backstitch::Replay, text: &str) -> Option<Replay> {
    let place = |span: Span| {
        let Position { line, column } = Position::of(text, span.start);
        Place { line, column, code: text.get(span.start..span.end).unwrap_or_default().into() }
    };
    let call = |call: ReplayedCall| Call {
        place: place(call.span),
        source: Source { file: call.file, line: call.line, code: call.code },
        depth: call.depth,
        subject: call.subject.map(|word| word.to_vec()),
        captures: call.captures,
        result: call.result,
    };
    let calls = replay.calls.into_iter().map(call).collect();
    Some(Replay { calls, omitted: replay.omitted, failed: place(replay.failed?) })
}

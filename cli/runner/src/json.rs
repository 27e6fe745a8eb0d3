//! The objects of `--json`.
//!
//! They are written by hand because a model's strings may hold lone surrogates and its integers may
//! have any size, which JSON allows and Rust's JSON libraries do not.

use std::fmt::Write;

use backstitch::trace::{Evidence, Trace};
use backstitch::{Diagnostic, Letter, Replay, ReplayedCall, Span, Value, Verdict};

use crate::places::Places;
use crate::report::Findings;

pub(crate) fn letters(letters: impl IntoIterator<Item = Letter>) -> String {
    let mut out = String::from('"');
    for letter in letters {
        match char::from_u32(letter) {
            Some(c @ ('"' | '\\')) => out.extend(['\\', c]),
            Some(c) if !c.is_control() && !matches!(c, '\u{2028}' | '\u{2029}') => out.push(c),
            _ => _ = write!(out, "\\u{letter:04x}"),
        }
    }
    out + "\""
}

pub fn string(text: impl ToString) -> String {
    letters(text.to_string().chars().map(Letter::from))
}

pub fn object<'a>(fields: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let fields = fields.into_iter().map(|(name, value)| format!("{}: {value}", string(name)));
    format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
}

pub fn array(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

pub(crate) fn or_null(value: Option<impl ToString>) -> String {
    value.map_or("null".into(), |value| value.to_string())
}

fn value(of: &Value) -> String {
    match of {
        Value::Bool(_) | Value::Int(_) => of.to_string(),
        Value::String(word) => letters(word.iter().copied()),
        Value::Char(letter) => letters([*letter]),
        Value::Function(table) => {
            let rows = table.rows.iter().map(|row| {
                let arguments = array(row.arguments.iter().map(value));
                object([("arguments", arguments), ("result", value(&row.result))])
            });
            object([("rows", array(rows)), ("otherwise", value(&table.otherwise))])
        }
        other => string(other),
    }
}

pub(crate) fn diagnostic(diagnostic: &Diagnostic, text: &str, places: &mut Places) -> String {
    let place = places.of(text, diagnostic.span.start);
    object([
        ("line", place.line.to_string()),
        ("column", place.column.to_string()),
        ("message", string(&diagnostic.message)),
        ("help", or_null(diagnostic.help.as_ref().map(string))),
    ])
}

/// A part of the text, with its place.
fn excerpt(span: Span, text: &str, places: &mut Places) -> String {
    let place = places.of(text, span.start);
    let source = string(&text[span.start..span.end]);
    object([
        ("line", place.line.to_string()),
        ("column", place.column.to_string()),
        ("text", source),
    ])
}

/// The fields of the object for a check. Its `warnings` are objects already.
pub(crate) fn check(
    findings: &Findings<'_>,
    warnings: &[String],
    text: &str,
    places: &mut Places,
) -> Vec<(&'static str, String)> {
    let outcome = findings.outcome;
    let answer = match &outcome.verdict {
        Verdict::Sat(model) => {
            let values = model.bindings().iter().map(|it| (&*it.name, value(&it.value)));
            ("model", object(values))
        }
        Verdict::Unsat(core) => ("core", array(core.iter().map(|&it| excerpt(it, text, places)))),
        Verdict::Unknown(reason) => ("reason", string(reason)),
    };
    let stats = &outcome.stats;
    let counts = [
        ("paths", stats.paths),
        ("pre_images", stats.pre_images),
        ("cases", stats.cases),
        ("conflicts", stats.conflicts),
        ("back_jumps", stats.back_jumps),
        ("states", stats.states),
        ("work", stats.work),
    ];
    let stats = object(counts.map(|(name, count)| (name, count.to_string())));
    let fields = [("status", string(outcome.verdict.status())), answer, ("stats", stats)];
    let warnings = (!warnings.is_empty()).then(|| ("warnings", array(warnings.to_vec())));
    let replay = findings.replay.map(|it| ("replay", replay(it, text, places)));
    let steps = findings.trace.map(|trace| ("steps", steps(trace, text, places)));
    let all = findings.all.map(|it| ("all", it.json()));
    fields.into_iter().chain(all).chain(warnings).chain(replay).chain(steps).collect()
}

fn replay(replay: &Replay, text: &str, places: &mut Places) -> String {
    let call = |call: &ReplayedCall| {
        object([
            ("file", or_null(call.file.as_ref().map(string))),
            ("line", call.line.to_string()),
            ("depth", call.depth.to_string()),
            ("text", string(&call.code)),
            ("subject", or_null(call.subject.as_ref().map(|word| letters(word.iter().copied())))),
            ("result", string(&call.result)),
        ])
    };
    object([
        ("failed", or_null(replay.failed.map(|span| excerpt(span, text, places)))),
        ("calls", array(replay.calls.iter().map(call))),
        ("omitted", replay.omitted.to_string()),
    ])
}

fn steps(trace: &Trace, text: &str, places: &mut Places) -> String {
    array((0..trace.len()).filter_map(|index| trace.step(index)).map(|step| {
        object([
            ("kind", string(snake_case(&format!("{:?}", step.outline.kind)))),
            ("parent", or_null(step.outline.parent)),
            ("line", or_null(step.source.map(|span| places.of(text, span.start).line))),
            ("title", string(&step.outline.title)),
            ("sentence", string(&step.sentence)),
            ("evidence", array(step.evidence.iter().map(evidence))),
        ])
    }))
}

fn evidence(evidence: &Evidence) -> String {
    let lines = array(evidence.lines().iter().map(string));
    object([("kind", string(evidence.kind())), ("lines", lines)])
}

fn snake_case(name: &str) -> String {
    let mut out = String::new();
    for c in name.chars() {
        out.extend((c.is_uppercase() && !out.is_empty()).then_some('_'));
        out.push(c.to_ascii_lowercase());
    }
    out
}

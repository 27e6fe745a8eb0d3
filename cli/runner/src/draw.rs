//! Draws a diagnostic with the line that it is about.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use backstitch::{Diagnostic, Severity, Span};

use crate::places::Places;

/// The most bytes of a line that are looked at after the place of a diagnostic, and marked.
const MAX_MARKED: usize = 100;

/// `origin` is the name of the text.
pub fn draw(
    diagnostic: &Diagnostic,
    text: &str,
    origin: &str,
    places: &mut Places,
    has_colour: bool,
) -> String {
    let is_error = diagnostic.severity == Severity::Error;
    // A span of nothing at the very start stands for the text as a whole.
    if diagnostic.span == Span::default() {
        let level = if is_error { "error" } else { "warning" };
        let help = diagnostic.help.as_ref().map(|help| format!("\nhelp: {help}"));
        return format!("{level}: {diagnostic}{}", help.unwrap_or_default());
    }
    let span = diagnostic.span;
    let (line, start) = places.line(text, span.start);
    let is_past = |&(at, c): &(usize, char)| at > 2 * MAX_MARKED || matches!(c, '\n' | '\r');
    let rest = &text[span.start..];
    let shown = &rest[..rest.char_indices().find(is_past).map_or(rest.len(), |(at, _)| at)];
    let is_unmarked = |&at: &usize| at >= MAX_MARKED.min(span.end - span.start);
    let marked = shown.char_indices().map(|(at, _)| at).find(is_unmarked).unwrap_or(shown.len());
    let column = span.start - start;
    let snippet = Snippet::source(&text[start..span.start + shown.len()])
        .line_start(line)
        .path(origin)
        .annotation(AnnotationKind::Primary.span(column..column + marked));
    let level = if is_error { Level::ERROR } else { Level::WARNING };
    let group = (level.primary_title(&diagnostic.message).element(snippet))
        .elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)));
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group])
}

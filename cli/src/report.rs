//! Prints answers to standard output, and reasons and diagnostics to standard error.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write, stderr};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use backstitch::trace::Trace;
use backstitch::{Diagnostic, Outcome, Severity, Span, Syntax, Verdict};

use crate::flags::Flags;
use crate::json;
use crate::places::Places;

/// The deepest that a step is indented.
const MAX_INDENT: usize = 16;

/// The most bytes of a line that are looked at after the place of a diagnostic, and marked.
const MAX_MARKED: usize = 100;

/// The most diagnostics that are drawn. Each takes time in proportion to the length of its line.
const MAX_DRAWN: usize = 50;

pub struct Reporter<'a> {
    pub out: BufWriter<StdoutLock<'static>>,
    pub has_errors: bool,
    flags: &'a Flags,
    origin: &'a str,
    places: Places,
    diagnostics: usize,
}

impl<'a> Reporter<'a> {
    pub fn new(flags: &'a Flags, origin: &'a str) -> Self {
        let out = BufWriter::new(io::stdout().lock());
        Self { out, has_errors: false, flags, origin, places: Places::default(), diagnostics: 0 }
    }

    pub fn check(
        &mut self,
        outcome: &Outcome,
        trace: Option<&Trace>,
        syntax: Syntax,
        text: &str,
    ) -> io::Result<()> {
        if self.flags.json {
            writeln!(self.out, "{}", json::check(outcome, trace, text, &mut self.places))?;
        } else {
            trace.map_or(Ok(()), |trace| self.steps(trace))?;
            writeln!(self.out, "{}", outcome.verdict.status())?;
            match &outcome.verdict {
                Verdict::Sat(model) if self.flags.model && syntax == Syntax::SmtLib => {
                    writeln!(self.out, "{}", model.to_smtlib())?;
                }
                Verdict::Sat(model) if self.flags.model => {
                    for binding in model.bindings() {
                        writeln!(self.out, "{} = {}", binding.label, binding.value)?;
                    }
                }
                _ => {}
            }
        }
        self.out.flush()?;
        if let Verdict::Unknown(reason) = &outcome.verdict {
            _ = writeln!(stderr(), "reason: {reason}");
        }
        Ok(())
    }

    /// One step a line, indented as in the search tree.
    fn steps(&mut self, trace: &Trace) -> io::Result<()> {
        let (mut depths, width) = (Vec::new(), trace.len().to_string().len());
        for step in (0..trace.len()).filter_map(|index| trace.step(index)) {
            let above = step.outline.parent.and_then(|parent| depths.get(parent as usize));
            let depth = above.map_or(0, |depth| MAX_INDENT.min(depth + 1));
            depths.push(depth);
            let (number, indent) = (depths.len(), "  ".repeat(depth));
            writeln!(self.out, "{number:width$}. {indent}{}", step.sentence)?;
            for fact in &step.arithmetic {
                writeln!(self.out, "{:width$}  {indent}  {fact}", "")?;
            }
        }
        Ok(())
    }

    pub fn diagnostic(&mut self, diagnostic: &Diagnostic, text: &str) -> io::Result<()> {
        let is_error = diagnostic.severity == Severity::Error;
        self.has_errors |= is_error;
        self.diagnostics += 1;
        if self.diagnostics > MAX_DRAWN {
            if self.diagnostics == MAX_DRAWN + 1 {
                _ = writeln!(stderr(), "note: no more diagnostics are shown");
            }
            return Ok(());
        }
        self.out.flush()?;
        // A span of nothing at the very start stands for the text as a whole.
        if diagnostic.span == Span::default() {
            _ = writeln!(stderr(), "{}: {diagnostic}", if is_error { "error" } else { "warning" });
            return Ok(());
        }
        let span = diagnostic.span;
        let (line, start) = self.places.line(text, span.start);
        let is_past = |&(at, c): &(usize, char)| at > 2 * MAX_MARKED || matches!(c, '\n' | '\r');
        let rest = &text[span.start..];
        let shown = &rest[..rest.char_indices().find(is_past).map_or(rest.len(), |(at, _)| at)];
        let is_unmarked = |&at: &usize| at >= MAX_MARKED.min(span.end - span.start);
        let marked =
            shown.char_indices().map(|(at, _)| at).find(is_unmarked).unwrap_or(shown.len());
        let column = span.start - start;
        let snippet = Snippet::source(&text[start..span.start + shown.len()])
            .line_start(line)
            .path(self.origin)
            .annotation(AnnotationKind::Primary.span(column..column + marked));
        let level = if is_error { Level::ERROR } else { Level::WARNING };
        let group = (level.primary_title(&diagnostic.message).element(snippet))
            .elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)));
        let has_colour = stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
        _ = stderr().write_all((renderer.render(&[group]) + "\n").as_bytes());
        Ok(())
    }
}

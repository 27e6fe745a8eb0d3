//! Prints answers to standard output, and reasons and diagnostics to their channel.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write, stderr};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use backstitch::trace::{Evidence, Text, Trace};
use backstitch::{
    Diagnostic, InputLanguage, Outcome, Response, Severity, Span, Stop, Value, Verdict,
};

use crate::channel::Channel;
use crate::clock::Clock;
use crate::flags::Flags;
use crate::foreign::Statistics;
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
    pub channel: Channel,
    flags: &'a Flags,
    origin: &'a str,
    places: Places,
    diagnostics: usize,
    /// The warnings about the text so far, as JSON objects.
    warnings: Vec<String>,
}

impl<'a> Reporter<'a> {
    pub fn new(flags: &'a Flags, origin: &'a str) -> Self {
        let out = BufWriter::new(io::stdout().lock());
        Self {
            out,
            has_errors: false,
            channel: Channel::Stderr,
            flags,
            origin,
            places: Places::default(),
            diagnostics: 0,
            warnings: Vec::new(),
        }
    }

    fn say(&mut self, message: &str) -> io::Result<()> {
        self.channel.write(message, &mut self.out)
    }

    /// Prints all that an SMT-LIB command gives.
    pub fn response(&mut self, response: &Response, text: &str) -> io::Result<()> {
        for warning in &response.warnings {
            self.about_text(warning, text)?;
        }
        if let Some(outcome) = &response.outcome {
            self.check(outcome, response.trace.as_ref(), InputLanguage::SmtLib, text)?;
        } else if !self.flags.json {
            self.out.write_all(response.text.as_bytes())?;
        }
        match &response.error {
            // Standard output has had it already, as `(error …)`.
            Some(error) if self.channel == Channel::Stdout => {
                self.has_errors |= error.severity == Severity::Error;
                Ok(())
            }
            Some(error) => self.diagnostic(error, text),
            None => Ok(()),
        }
    }

    /// Says that the time of the whole run is over.
    pub fn time_up(&mut self) -> io::Result<()> {
        if self.flags.foreign.prints_timeout && !self.flags.json {
            writeln!(self.out, "timeout")?;
        }
        self.say(&format!("reason: {}", Stop::Time))
    }

    /// Prints what the run has used, if that was asked for.
    pub fn statistics(&mut self, clock: &Clock) -> io::Result<()> {
        match self.flags.foreign.statistics {
            Some(Statistics::WithAnswers) if self.flags.solves() && !self.flags.json => {
                writeln!(self.out, "{}", clock.statistics())
            }
            Some(_) => self.say(&clock.statistics()),
            None => Ok(()),
        }
    }

    pub fn check(
        &mut self,
        outcome: &Outcome,
        trace: Option<&Trace>,
        language: InputLanguage,
        text: &str,
    ) -> io::Result<()> {
        if self.flags.json {
            writeln!(
                self.out,
                "{}",
                json::check(outcome, trace, &self.warnings, text, &mut self.places)
            )?;
        } else {
            trace.map_or(Ok(()), |trace| self.steps(trace))?;
            writeln!(self.out, "{}", outcome.verdict.status())?;
            match &outcome.verdict {
                Verdict::Sat(model) if self.flags.model && language == InputLanguage::SmtLib => {
                    writeln!(self.out, "{}", model.to_smtlib())?;
                }
                Verdict::Sat(model) if self.flags.model => {
                    for binding in model.bindings() {
                        let value = match &binding.value {
                            Value::String(word) if language == InputLanguage::JavaScript => {
                                word.to_javascript()
                            }
                            other => other.to_string(),
                        };
                        writeln!(self.out, "{} = {value}", binding.label)?;
                    }
                }
                _ => {}
            }
        }
        if let Verdict::Unknown(reason) = &outcome.verdict {
            self.say(&format!("reason: {reason}"))?;
        }
        self.out.flush()
    }

    /// One step a line, indented as in the search tree, with its evidence under it.
    fn steps(&mut self, trace: &Trace) -> io::Result<()> {
        let (mut depths, width) = (Vec::new(), trace.len().to_string().len());
        for step in (0..trace.len()).filter_map(|index| trace.step(index)) {
            let above = step.outline.parent.and_then(|parent| depths.get(parent as usize));
            let depth = above.map_or(0, |depth| MAX_INDENT.min(depth + 1));
            depths.push(depth);
            let (number, indent) = (depths.len(), "  ".repeat(depth));
            writeln!(self.out, "{number:width$}. {indent}{}", step.sentence)?;
            let evidence: Vec<Text> = step.evidence.iter().flat_map(Evidence::lines).collect();
            let arithmetic = step.arithmetic.iter().filter(|fact| !evidence.contains(fact));
            for fact in arithmetic.chain(&evidence) {
                writeln!(self.out, "{:width$}  {indent}  {fact}", "")?;
            }
        }
        Ok(())
    }

    /// Draws a diagnostic about what the text means. With `--json`, later checks list it too.
    pub fn about_text(&mut self, diagnostic: &Diagnostic, text: &str) -> io::Result<()> {
        if self.flags.json && self.warnings.len() < MAX_DRAWN {
            self.warnings.push(json::warning(diagnostic, text, &mut self.places));
        }
        self.diagnostic(diagnostic, text)
    }

    pub fn diagnostic(&mut self, diagnostic: &Diagnostic, text: &str) -> io::Result<()> {
        let is_error = diagnostic.severity == Severity::Error;
        self.has_errors |= is_error;
        if self.channel == Channel::Nowhere || !is_error && self.flags.foreign.hides_warnings {
            return Ok(());
        }
        self.diagnostics += 1;
        if self.diagnostics > MAX_DRAWN {
            if self.diagnostics == MAX_DRAWN + 1 {
                self.say("note: no more diagnostics are shown")?;
            }
            return Ok(());
        }
        // A span of nothing at the very start stands for the text as a whole.
        if diagnostic.span == Span::default() {
            let level = if is_error { "error" } else { "warning" };
            return self.say(&format!("{level}: {diagnostic}"));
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
        let is_terminal = self.channel == Channel::Stderr && stderr().is_terminal();
        let has_colour = is_terminal && std::env::var_os("NO_COLOR").is_none();
        let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
        self.say(&renderer.render(&[group]))
    }
}

//! Prints answers to standard output, and reasons and diagnostics to their channel.

use std::io::{self, BufWriter, Write};

use backstitch::trace::{Evidence, Text, Trace};
use backstitch::{Diagnostic, InputLanguage, Outcome, Replay, Response, Severity, Value, Verdict};

use crate::all::AllValues;
use crate::channel::Channel;
use crate::draw::draw;
use crate::places::Places;
use crate::{json, replay};

/// The deepest that a step is indented.
const MAX_INDENT: usize = 16;

/// The most diagnostics that are drawn. Each takes time in proportion to the length of its line.
pub(crate) const MAX_DRAWN: usize = 50;

/// What the flags ask to have printed.
#[derive(Clone, Copy)]
pub struct Style {
    pub json: bool,
    pub model: bool,
    pub steps: bool,
    pub hides_warnings: bool,
    pub has_colour: bool,
}

/// What is known about one check.
pub(crate) struct Findings<'a> {
    pub outcome: &'a Outcome,
    pub trace: Option<&'a Trace>,
    pub replay: Option<&'a Replay>,
    pub all: Option<&'a AllValues>,
}

pub struct Reporter {
    /// The variable that `--all` names.
    pub all: Option<String>,
    pub out: BufWriter<Box<dyn Write>>,
    errors: Box<dyn Write>,
    pub has_errors: bool,
    pub channel: Channel,
    pub(crate) style: Style,
    /// The name of the text.
    origin: String,
    places: Places,
    diagnostics: usize,
    /// The warnings about the text so far, as JSON objects.
    warnings: Vec<String>,
}

impl Reporter {
    /// `out` and `errors` are standard output and standard error.
    pub fn new(style: Style, origin: &str, out: Box<dyn Write>, errors: Box<dyn Write>) -> Self {
        Self {
            out: BufWriter::new(out),
            errors,
            all: None,
            has_errors: false,
            channel: Channel::Stderr,
            style,
            origin: origin.into(),
            places: Places::default(),
            diagnostics: 0,
            warnings: Vec::new(),
        }
    }

    /// Writes to the channel for diagnostics.
    pub fn say(&mut self, message: &str) -> io::Result<()> {
        self.channel.write(message, &mut self.out, &mut self.errors)
    }

    /// Prints all that an SMT-LIB command gives.
    pub fn response(&mut self, response: &Response, text: &str) -> io::Result<()> {
        for warning in &response.warnings {
            self.about_text(warning, text)?;
        }
        if let Some(outcome) = &response.outcome {
            let findings =
                Findings { outcome, trace: response.trace.as_ref(), replay: None, all: None };
            self.check(&findings, InputLanguage::SmtLib, text)?;
        } else if !self.style.json {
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

    pub(crate) fn check(
        &mut self,
        findings: &Findings<'_>,
        language: InputLanguage,
        text: &str,
    ) -> io::Result<()> {
        let outcome = findings.outcome;
        if self.style.json {
            let fields = json::check(findings, &self.warnings, text, &mut self.places);
            writeln!(self.out, "{}", json::object(fields))?;
        } else {
            findings.trace.map_or(Ok(()), |trace| self.steps(trace))?;
            if let Some(replay) = findings.replay.filter(|it| !it.calls.is_empty()) {
                writeln!(self.out, "{}", replay::told(replay, &self.origin, usize::MAX))?;
            }
            writeln!(self.out, "{}", outcome.verdict.status())?;
            match &outcome.verdict {
                Verdict::Sat(model) if self.style.model && language == InputLanguage::SmtLib => {
                    writeln!(self.out, "{}", model.to_smtlib())?;
                }
                Verdict::Sat(model) if self.style.model => {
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
            findings.all.map_or(Ok(()), |all| writeln!(self.out, "{all}"))?;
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
    pub(crate) fn about_text(&mut self, diagnostic: &Diagnostic, text: &str) -> io::Result<()> {
        if self.style.json && self.warnings.len() < MAX_DRAWN {
            self.warnings.push(json::diagnostic(diagnostic, text, &mut self.places));
        }
        self.diagnostic(diagnostic, text)
    }

    pub fn diagnostic(&mut self, diagnostic: &Diagnostic, text: &str) -> io::Result<()> {
        let is_error = diagnostic.severity == Severity::Error;
        self.has_errors |= is_error;
        if self.channel == Channel::Nowhere || !is_error && self.style.hides_warnings {
            return Ok(());
        }
        self.diagnostics += 1;
        if self.diagnostics > MAX_DRAWN {
            if self.diagnostics == MAX_DRAWN + 1 {
                self.say("note: no more diagnostics are shown")?;
            }
            return Ok(());
        }
        let has_colour = self.style.has_colour && self.channel == Channel::Stderr;
        let drawn = draw(diagnostic, text, &self.origin, &mut self.places, has_colour);
        self.say(&drawn)
    }
}

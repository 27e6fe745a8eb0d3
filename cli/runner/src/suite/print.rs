//! The report of `--test`: a line for each check as it ends, then the details, and then a summary.

use std::io::{self, Write};

use annotate_snippets::renderer::{AnsiColor, Effects};
use backstitch::{Diagnostic, Model, Severity, Span, Value, Verdict};

use super::{File, Grade, Run};
use crate::draw::draw;
use crate::json;
use crate::places::Places;
use crate::replay::{self, printable};
use crate::report::{Findings, MAX_DRAWN, Reporter};

/// The most calls that are shown for a counterexample.
const MOST_CALLS: usize = 12;

/// How each grade is marked, and what the summary calls it.
const WORDS: [(Grade, &str, &str); 5] = [
    (Grade::Proved, "pass", "passed"),
    (Grade::Counterexample, "FAIL", "failed"),
    (Grade::Unknown, "UNKNOWN", "unknown"),
    (Grade::Empty, "EMPTY", "empty"),
    (Grade::Error, "ERROR", "with an error"),
];

pub struct Printer<'a> {
    reporter: &'a mut Reporter,
    grades: Vec<Grade>,
    /// The proofs that have a warning.
    warned: usize,
    /// What is drawn at the end. Failures come last, where a log is read first.
    warnings: Vec<String>,
    failures: Vec<String>,
}

impl<'a> Printer<'a> {
    pub fn new(reporter: &'a mut Reporter) -> Self {
        Self { reporter, grades: Vec::new(), warned: 0, warnings: Vec::new(), failures: Vec::new() }
    }

    pub fn add(
        &mut self,
        file: &File,
        check: Option<&(String, Span)>,
        run: &Run,
    ) -> io::Result<()> {
        self.grades.push(run.grade);
        let line = if self.reporter.style.json {
            as_json(file, check.map(|(name, _)| &**name), run)
        } else {
            let name = check.map(|(name, _)| format!(" > {name}")).unwrap_or_default();
            let title = format!("{}{name}", printable(&file.path));
            let details = self.details(file, check, run);
            let section = format!("--- {title}\n{}", details.join("\n"));
            let mut remark = "";
            if run.grade != Grade::Proved {
                self.failures.push(section);
            } else if !details.is_empty() {
                (self.warned, remark) = (self.warned + 1, " (with a warning)");
                self.warnings.push(section);
            }
            format!("{} {title}{remark}", self.mark(run.grade))
        };
        writeln!(self.reporter.out, "{line}")?;
        self.reporter.out.flush()
    }

    fn mark(&self, grade: Grade) -> String {
        let mark = WORDS.iter().find(|it| it.0 == grade).map_or("", |it| it.1);
        let colour = if grade == Grade::Proved { AnsiColor::Green } else { AnsiColor::Red };
        let style = colour.on_default().effects(Effects::BOLD);
        if self.reporter.style.has_colour {
            format!("{style}{mark:7}{style:#}")
        } else {
            format!("{mark:7}")
        }
    }

    /// The run's diagnostics, and then why it has not passed.
    fn details(&self, file: &File, check: Option<&(String, Span)>, run: &Run) -> Vec<String> {
        let (mut places, has_colour) = (Places::default(), self.reporter.style.has_colour);
        let mut diagnostics: Vec<_> = run.diagnostics.iter().take(MAX_DRAWN).cloned().collect();
        diagnostics.extend(check.and_then(|(name, head)| failure(name, *head, run)));
        let drawn = |it| draw(it, &file.text, &file.path, &mut places, has_colour);
        let mut details: Vec<String> = diagnostics.iter().map(drawn).collect();
        if let Some(replay) = run.replay.as_ref().filter(|it| !it.calls.is_empty()) {
            details.push(replay::told(replay, &file.path, MOST_CALLS));
        }
        details
    }

    /// Prints the rest, and says whether every check has passed.
    pub fn finish(self) -> io::Result<bool> {
        let count = |grade| self.grades.iter().filter(|&&it| it == grade).count();
        if !self.reporter.style.json {
            for section in self.warnings.iter().chain(&self.failures) {
                writeln!(self.reporter.out, "\n{section}")?;
            }
            let part = |(grade, _, word)| match count(grade) {
                passed if grade == Grade::Proved && self.warned > 0 => {
                    Some(format!("{passed} {word} ({} with a warning)", self.warned))
                }
                0 if grade != Grade::Proved => None,
                count => Some(format!("{count} {word}")),
            };
            let parts: Vec<String> = WORDS.into_iter().filter_map(part).collect();
            writeln!(self.reporter.out, "\n{}", parts.join(", "))?;
        }
        self.reporter.out.flush()?;
        Ok(count(Grade::Proved) == self.grades.len())
    }
}

/// The error for a check that has an answer, but does not pass.
fn failure(name: &str, head: Span, run: &Run) -> Option<Diagnostic> {
    let (place, message) = match &run.outcome.as_ref()?.verdict {
        Verdict::Sat(model) => {
            let place = run.replay.as_ref().and_then(|replay| replay.failed);
            (place.unwrap_or(head), format!("{name}({}) fails", arguments(model)))
        }
        Verdict::Unknown(reason) => (head, format!("neither proved nor refuted: {reason}")),
        Verdict::Unsat(_) if run.grade == Grade::Proved => return None,
        Verdict::Unsat(_) if run.grade == Grade::Empty => {
            (Span::default(), "the proof is empty, as no input reaches an `assert`".into())
        }
        Verdict::Unsat(_) => (Span::default(), "the proof may be empty".into()),
    };
    Some(Diagnostic::error(place, message))
}

fn arguments(model: &Model) -> String {
    let arguments = model.bindings().iter().map(|binding| match &binding.value {
        Value::String(word) => word.to_javascript(),
        other => other.to_string(),
    });
    arguments.collect::<Vec<_>>().join(", ")
}

fn as_json(file: &File, name: Option<&str>, run: &Run) -> String {
    let mut places = Places::default();
    let mut listed = |severity| -> Vec<String> {
        let chosen = run.diagnostics.iter().filter(|it| it.severity == severity).take(MAX_DRAWN);
        chosen.map(|it| json::diagnostic(it, &file.text, &mut places)).collect()
    };
    let (errors, warnings) = (listed(Severity::Error), listed(Severity::Warning));
    let mut fields = vec![
        ("name", json::or_null(name.map(json::string))),
        ("file", json::string(&file.path)),
        ("passed", (run.grade == Grade::Proved).to_string()),
    ];
    match &run.outcome {
        Some(outcome) => {
            let findings =
                Findings { outcome, trace: None, replay: run.replay.as_ref(), all: None };
            fields.extend(json::check(&findings, &warnings, &file.text, &mut places));
        }
        None => fields.extend([("status", json::string("error")), ("errors", json::array(errors))]),
    }
    json::object(fields)
}

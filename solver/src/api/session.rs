//! A conversation in SMT-LIB: text goes in as it arrives, and each command gets its response.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::time::Duration;

use base::{Budget, Span, Word};
use explain::Recall;
use explain::trace::{Observer, Trace};
use readers::smt::{Command, Framer, Reader, name_of};
use readers::{Check, Diagnostic, Functions, MAX_INPUT, Position, span};
use terms::smtlib::Literal;
use terms::{Options, Outcome};

use super::answer;
use super::query::LastCheck;
use super::settings::Settings;

/// An SMT-LIB solver that answers each command as it arrives, and goes on after an error.
///
/// ```
/// use backstitch::{Budget, Options, Session};
///
/// let mut session = Session::new(Options::default());
/// session.feed(r#"(declare-const x String) (assert (= (str.++ x x) "abab")) (check-"#);
/// session.feed("sat) (get-value (x))");
/// let mut printed = String::new();
/// while let Some(response) = session.respond(&Budget::default()) {
///     printed += &response.text;
/// }
/// assert_eq!(printed, "sat\n((x \"ab\"))\n");
/// ```
pub struct Session {
    pub(super) reader: Reader,
    pub(super) text: String,
    pub(super) settings: Settings,
    /// The last check, while its answer stands.
    pub(super) answer: Option<LastCheck>,
    pub(super) options: Options,
    recall: Recall,
    records_steps: bool,
    /// Where the next command starts.
    position: usize,
    framer: Framer,
    /// An offset with its place, from which the place of the next error is counted.
    landmark: (usize, Position),
    has_all_text: bool,
    is_over: bool,
}

/// What one command gives.
#[derive(Default)]
#[non_exhaustive]
pub struct Response {
    /// What SMT-LIB has a solver print: whole lines, or nothing.
    pub text: String,
    /// The result, if the command is a check.
    pub outcome: Option<Outcome>,
    /// The steps of a check, after [`Session::with_steps`].
    pub trace: Option<Trace>,
    /// Why the command was rejected, if it was. Its span is in [`Session::text`]. It is only a
    /// warning if the command is sound but has nothing to report, like `get-model` after `unsat`.
    pub error: Option<Diagnostic>,
    /// What may not mean what its author meant, in this command or, seen in its light, in earlier
    /// ones. SMT-LIB has no response for these, so `text` leaves them out.
    pub warnings: Vec<Diagnostic>,
}

impl Session {
    /// A session with nothing declared.
    pub fn new(options: Options) -> Self {
        Self {
            reader: Reader::default(),
            text: String::new(),
            settings: Settings::default(),
            answer: None,
            options,
            recall: Recall::default(),
            records_steps: false,
            position: 0,
            framer: Framer::default(),
            landmark: (0, Position::START),
            has_all_text: false,
            is_over: false,
        }
    }

    /// Lets commands call functions of your own.
    #[must_use]
    pub fn with_functions(mut self, functions: Functions) -> Self {
        self.reader.functions = functions;
        self
    }

    /// Records the steps of each check.
    #[must_use]
    pub fn with_steps(self) -> Self {
        Self { records_steps: true, ..self }
    }

    /// Adds text. It may end anywhere, even within a token.
    pub fn feed(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Says that no more text will come, which makes an unfinished command an error.
    pub fn finish(&mut self) {
        self.has_all_text = true;
    }

    /// All the text so far.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the session has ended: by `exit`, at the end of its text, or past a limit on size.
    pub fn is_over(&self) -> bool {
        self.is_over
    }

    /// The time that `set-option` allows the next command, if that is one that solves. The solver
    /// has no clock, so it is for the caller to put this in the budget.
    pub fn time_limit(&self) -> Option<Duration> {
        self.settings.time_limit.filter(|_| {
            let name = name_of(&self.text[self.position..]);
            name.starts_with("check-sat") || name.starts_with("get-unsat")
        })
    }

    /// Where `:diagnostic-output-channel` sends reasons and diagnostics: `stderr`, `stdout` or the
    /// name of a file. The solver does no I/O, so it is for the caller to write them there.
    pub fn diagnostic_channel(&self) -> &str {
        self.settings.diagnostic_channel.as_deref().unwrap_or("stderr")
    }

    /// Carries out the next command. `None` means that more text is needed, or that the session
    /// [is over](Self::is_over).
    pub fn respond(&mut self, budget: &Budget) -> Option<Response> {
        if self.is_over {
            return None;
        }
        let start = self.position;
        if !self.has_all_text && self.framer.end_of_command(&self.text, false).is_none() {
            self.is_over = self.text.len() - start > MAX_INPUT;
            return self.is_over.then(|| self.reject(Diagnostic::too_long(span(start, start))));
        }
        let Some(command) = self.reader.command(&self.text, &mut self.position, budget) else {
            self.is_over = true;
            return None;
        };
        self.framer = Framer::at(self.position);
        let warnings = self.reader.take_warnings();
        let response = command.and_then(|(command, span)| self.run(command, span, budget));
        Some(Response { warnings, ..response.unwrap_or_else(|error| self.reject(error)) })
    }

    fn reject(&mut self, error: Diagnostic) -> Response {
        let to = error.span.start;
        let (from, place) =
            if self.landmark.0 <= to { self.landmark } else { (0, Position::START) };
        self.landmark = (to, place.advanced(&self.text, from, to));
        let help = error.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
        let message = Word::from(&*format!("{}: {error}{help}", self.landmark.1));
        let text = format!("(error {})\n", Literal(&message));
        Response { text, error: Some(error), ..Response::default() }
    }

    pub(super) fn slice(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }

    fn run(
        &mut self,
        command: Command,
        span: Span,
        budget: &Budget,
    ) -> Result<Response, Diagnostic> {
        // A client that resets is waiting for the response that it asked for before.
        let owes_success = self.settings.prints_success && matches!(command, Command::Reset);
        let unsupported = || "unsupported".to_string();
        let line = match command {
            Command::Check(check, assumptions) => {
                return Ok(self.check(check, assumptions, budget));
            }
            Command::Done => None,
            Command::Changed => {
                self.answer = None;
                None
            }
            Command::Reset => {
                self.reader = Reader::new(self.reader.functions.clone());
                (self.settings, self.answer, self.recall) = Default::default();
                None
            }
            Command::Exit => {
                self.is_over = true;
                None
            }
            Command::SetOption(name, value) => {
                let [name_text, value_text] = [name, value].map(|at| &self.text[at.start..at.end]);
                let is_known = self.settings.set(name_text, value_text);
                let is_known =
                    is_known.map_err(|what| Diagnostic::expected(&self.text, value, what))?;
                (!is_known).then(unsupported)
            }
            Command::GetOption(name) => Some(match self.slice(name) {
                ":global-declarations" => self.reader.keeps_declarations.to_string(),
                name => self.settings.get(name).unwrap_or_else(unsupported),
            }),
            Command::GetInfo(name) => Some(self.info(name)?.unwrap_or_else(unsupported)),
            Command::Echo(text) => Some(self.slice(text).into()),
            Command::GetModel => Some(self.model(span, budget)?),
            Command::GetValue(asked, calls) => {
                Some(self.pairs(&asked, self.values(&asked, &calls, span, budget)?))
            }
            Command::Eval(asked, calls) => self.values(&[asked], &calls, span, budget)?.pop(),
            Command::GetAssignment => Some(self.assignment(span, budget)?),
            Command::GetAssertions => Some(self.assertions()),
            Command::GetUnsatCore => Some(self.core(span, true, budget)?),
            Command::GetUnsatAssumptions => Some(self.core(span, false, budget)?),
            Command::Unsupported => Some(unsupported()),
        };
        let succeeds = self.settings.prints_success || owes_success;
        let line = line.or_else(|| succeeds.then(|| "success".into()));
        Ok(Response {
            text: line.map(|line| line + "\n").unwrap_or_default(),
            ..Response::default()
        })
    }

    fn check(&mut self, check: Check, assumptions: Vec<Span>, budget: &Budget) -> Response {
        let mut silent = ();
        let observer = self.records_steps.then_some(&mut silent as &mut dyn Observer);
        let checked = answer(
            &mut self.reader.builder.script,
            &check,
            &self.options,
            budget,
            observer,
            Some(&mut self.recall),
        );
        let (outcome, values) = (checked.outcome, checked.values.unwrap_or_default());
        let text = format!("{}\n", outcome.verdict.status());
        self.answer = Some(LastCheck { check, outcome: outcome.clone(), values, assumptions });
        let trace = checked.trace.map(|trace| trace.quoting(&self.text));
        Response { text, outcome: Some(outcome), trace, ..Response::default() }
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("position", &self.position).finish_non_exhaustive()
    }
}

impl fmt::Debug for Response {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Response").field("text", &self.text).finish_non_exhaustive()
    }
}

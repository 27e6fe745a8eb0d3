//! `--test`: runs each function whose name starts with `check`, and reports as a test runner does.
//!
//! Only a proof passes, and only if some input reaches an `assert`.

mod find;
mod print;

use std::io;

use backstitch::{Diagnostic, Options, Outcome, Program, Replay, Severity, Span, Verdict};

use self::find::Found;
use self::print::Printer;
use crate::host::{Disk, Timer};
use crate::project::Project;
use crate::replay;
use crate::report::Reporter;

/// The time for each check if none is given, so that a build server is not kept waiting for ever.
pub const TEST_SECONDS: u64 = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Grade {
    Proved,
    Counterexample,
    Unknown,
    /// No input reaches an `assert`.
    Empty,
    Error,
}

/// What became of one check, or of a file whose checks cannot be found.
struct Run {
    grade: Grade,
    outcome: Option<Outcome>,
    replay: Option<Replay>,
    diagnostics: Vec<Diagnostic>,
}

impl Run {
    fn refused(diagnostics: Vec<Diagnostic>) -> Self {
        Self { grade: Grade::Error, outcome: None, replay: None, diagnostics }
    }
}

struct File {
    /// As the user would write it.
    path: String,
    /// As a module.
    name: String,
    text: String,
    /// Each check's name, and the place of its head.
    checks: Vec<(String, Span)>,
}

/// Runs the checks in some files and folders, and says whether all have passed.
pub fn test(
    paths: &[String],
    options: &Options,
    disk: &dyn Disk,
    timer: &dyn Timer,
    reporter: &mut Reporter,
) -> io::Result<bool> {
    let runner = Runner { project: Project(disk), options, timer };
    let mut printer = Printer::new(reporter);
    let here = [".".to_string()];
    for Found { path, problem } in find::files(if paths.is_empty() { &here } else { paths }, disk) {
        let name = runner.project.name(&path);
        let mut file = File { path, name, text: String::new(), checks: Vec::new() };
        let opened = problem.map_or_else(|| runner.open(&mut file), |it| Err(about_file(it)));
        timer.clear_progress();
        if let Err(error) = opened {
            printer.add(&file, None, &Run::refused(vec![error]))?;
        }
        for (index, check) in file.checks.iter().enumerate() {
            let run = runner.run(&file, index);
            timer.clear_progress();
            printer.add(&file, Some(check), &run)?;
        }
    }
    printer.finish()
}

fn about_file(message: String) -> Diagnostic {
    Diagnostic::error(Span::default(), message)
}

struct Runner<'a> {
    project: Project<'a>,
    options: &'a Options,
    timer: &'a dyn Timer,
}

impl Runner<'_> {
    /// Fills in a file's text and its checks, of which there must be one.
    fn open(&self, file: &mut File) -> Result<(), Diagnostic> {
        let text = self.project.text(&file.path);
        file.text = text.map_err(|why| about_file(format!("cannot read it: {why}")))?;
        file.checks = Program::check_names(&file.name, &file.text, &self.timer.restart())?;
        if file.checks.is_empty() {
            let error = about_file(
                "no function at its top level has a name that starts with `check`".into(),
            );
            return Err(error.with_help("write `function checkSafe(input) { assert(…); }`"));
        }
        Ok(())
    }

    fn run(&self, file: &File, index: usize) -> Run {
        let (function, head) = &file.checks[index];
        if file.checks[index + 1..].iter().any(|(later, _)| later == function) {
            let message = format!("this `{function}` cannot be run, as a later one replaces it");
            return Run::refused(vec![Diagnostic::error(*head, message).with_help("rename it")]);
        }
        let (budget, mut project) = (self.timer.restart(), self.project);
        let parsed =
            Program::parse_javascript(&file.name, &file.text, function, &mut project, &budget);
        let program = match parsed {
            Ok(program) => program,
            Err(diagnostics) => return Run::refused(diagnostics),
        };
        let outcome = program.solve(0, self.options, &budget);
        let (mut diagnostics, mut replay) = (program.warnings().to_vec(), None);
        let grade = match &outcome.verdict {
            Verdict::Sat(model) => {
                replay = replay::of(&program, model);
                Grade::Counterexample
            }
            Verdict::Unknown(_) => Grade::Unknown,
            Verdict::Unsat(_) => {
                let reaches = program.reaches_an_assertion(&budget);
                diagnostics.extend(program.proof_warnings(&budget));
                match reaches {
                    Some(true) => Grade::Proved,
                    Some(false) => Grade::Empty,
                    None => Grade::Unknown,
                }
            }
        };
        // A warning on the head of another check says that it was not run. Here it has a run of its own.
        let is_other = |span: Span| span != *head && file.checks.iter().any(|it| it.1 == span);
        diagnostics.retain(|it| it.severity == Severity::Error || !is_other(it.span));
        Run { grade, outcome: Some(outcome), replay, diagnostics }
    }
}

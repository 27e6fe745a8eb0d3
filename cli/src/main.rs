//! The `backstitch` command: it supplies the solver with files, a clock and somewhere to print.

mod clock;
mod flags;
mod input;
mod json;
mod places;
mod report;
mod views;

use std::io::{self, ErrorKind, Write, stderr};
use std::mem::ManuallyDrop;
use std::process::ExitCode;
use std::rc::Rc;

use backstitch::{Functions, MAX_INPUT, PRELUDE, Program, Session, Syntax};
use clap::CommandFactory;

use self::clock::Clock;
use self::flags::Flags;
use self::input::Input;
use self::report::Reporter;

enum Failure {
    /// The input cannot be read, for this reason.
    Input(String),
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}

fn main() -> ExitCode {
    let flags = Flags::read();
    let path = flags.file.as_deref().filter(|path| path.as_os_str() != "-");
    let origin = path.map_or("<stdin>".into(), |path| path.to_string_lossy());
    let mut reporter = Reporter::new(&flags, &origin);
    let result = Input::open(path).and_then(|input| run(&flags, input, &mut reporter));
    let flushed = reporter.out.flush().map_err(Failure::Output);
    let message = match result.and(flushed) {
        Ok(()) => return u8::from(reporter.has_errors).into(),
        // Whoever was reading has seen enough.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Output(error)) => format!("cannot write the answer: {error}"),
        Err(Failure::Input(why)) => format!("{origin}: {why}"),
    };
    _ = writeln!(stderr(), "error: {message}");
    ExitCode::FAILURE
}

fn run(flags: &Flags, mut input: Input, reporter: &mut Reporter<'_>) -> Result<(), Failure> {
    if let Some(shell) = flags.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Flags::command(), "backstitch", &mut script);
        return Ok(reporter.out.write_all(&script)?);
    } else if flags.prelude {
        return Ok(reporter.out.write_all(PRELUDE.as_bytes())?);
    }
    let clock = Clock::new(flags.timeout, flags.memory);
    let mut text = input.more("")?;
    while Syntax::of_prefix(&text).is_none() && !input.is_over && text.len() <= MAX_INPUT {
        text += &input.more(&text)?;
    }
    if Syntax::of_prefix(&text) == Some(Syntax::SmtLib) && flags.solves() {
        return converse(flags, text, input, &clock, reporter);
    }
    let text = input.whole(&text)?;
    // A text with nothing in it but blanks and SMT-LIB's comments is a script with no check.
    if Syntax::of_prefix(&text).is_none() {
        return Ok(());
    }
    solve(flags, &text, &clock, reporter)
}

/// Answers a path-language program, or shows a program in either language.
fn solve(
    flags: &Flags,
    text: &str,
    clock: &Rc<Clock>,
    reporter: &mut Reporter<'_>,
) -> Result<(), Failure> {
    let budget = clock.restart();
    let parsed = Program::parse_with(text, &Functions::default(), &budget);
    clock.clear_progress();
    for diagnostic in parsed.as_ref().map_or_else(|errors| &errors[..], Program::warnings) {
        reporter.diagnostic(diagnostic, text)?;
    }
    let Ok(program) = parsed.map(ManuallyDrop::new) else { return Ok(()) };
    if !flags.solves() {
        return Ok(views::show(flags, &program, text, &budget, reporter)?);
    }
    let options = flags.options(Syntax::Path);
    let (outcome, trace) = if flags.steps {
        let (outcome, trace) = program.solve_with_steps(0, &options, &budget, &mut ());
        (outcome, Some(trace))
    } else {
        (program.solve(0, &options, &budget), None)
    };
    clock.clear_progress();
    Ok(reporter.check(&outcome, trace.as_ref(), Syntax::Path, text)?)
}

/// Answers SMT-LIB commands as they arrive.
fn converse(
    flags: &Flags,
    start: String,
    mut input: Input,
    clock: &Rc<Clock>,
    reporter: &mut Reporter<'_>,
) -> Result<(), Failure> {
    let session = Session::new(flags.options(Syntax::SmtLib));
    // The process ends with the session, and freeing a large one first would only take time.
    let mut session = ManuallyDrop::new(if flags.steps { session.with_steps() } else { session });
    let mut arrived = start;
    loop {
        session.feed(&arrived);
        if input.is_over {
            session.finish();
        }
        let mut budget = clock.restart();
        clock.allow(session.time_limit());
        while let Some(response) = session.respond(&budget) {
            clock.clear_progress();
            if let Some(outcome) = &response.outcome {
                reporter.check(outcome, response.trace.as_ref(), Syntax::SmtLib, session.text())?;
            } else if !flags.json {
                reporter.out.write_all(response.text.as_bytes())?;
            }
            if let Some(error) = &response.error {
                reporter.diagnostic(error, session.text())?;
            }
            // Reading counts towards the next check, but a command that reports does not.
            if !matches!(&*response.text, "" | "success\n") && response.error.is_none() {
                budget = clock.restart();
            }
            clock.allow(session.time_limit());
        }
        if session.is_over() {
            return Ok(());
        }
        reporter.out.flush()?;
        arrived = input.more(session.text())?;
    }
}

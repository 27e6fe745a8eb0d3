//! The `backstitch` command: it supplies the solver with files, a clock and somewhere to print.

mod channel;
mod clock;
mod conversation;
mod flags;
mod foreign;
mod impatient;
mod input;
mod json;
mod memory;
mod places;
mod report;
mod views;

use std::io::{self, ErrorKind, Write, stderr};
use std::mem::ManuallyDrop;
use std::process::ExitCode;
use std::rc::Rc;

use backstitch::{Functions, MAX_INPUT, PRELUDE, Program, Syntax, Verdict};
use clap::CommandFactory;

use self::clock::Clock;
use self::conversation::converse;
use self::flags::Flags;
use self::input::Input;
use self::report::Reporter;

enum Failure {
    /// The input cannot be read, for this reason.
    Input(String),
    Output(io::Error),
    /// The limit on the time of the whole run has been reached.
    TimeUp,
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
    let clock = Clock::new(&flags);
    let input = Input::open(path, clock.run_deadline);
    let result = match input.and_then(|input| run(&flags, input, &clock, &mut reporter)) {
        Ok(()) => reporter.statistics(&clock),
        Err(Failure::TimeUp) => reporter.time_up().and_then(|()| reporter.statistics(&clock)),
        Err(Failure::Output(error)) => Err(error),
        Err(Failure::Input(why)) => {
            _ = reporter.out.flush();
            return fail(&format!("{origin}: {why}"));
        }
    };
    match result.and_then(|()| reporter.out.flush()) {
        Ok(()) => u8::from(reporter.has_errors).into(),
        // Whoever was reading has seen enough.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => fail(&format!("cannot write the answer: {error}")),
    }
}

fn fail(message: &str) -> ExitCode {
    _ = writeln!(stderr(), "error: {message}");
    ExitCode::FAILURE
}

fn run(
    flags: &Flags,
    mut input: Input,
    clock: &Rc<Clock>,
    reporter: &mut Reporter<'_>,
) -> Result<(), Failure> {
    if let Some(shell) = flags.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Flags::command(), "backstitch", &mut script);
        return Ok(reporter.out.write_all(&script)?);
    } else if flags.prelude {
        return Ok(reporter.out.write_all(PRELUDE.as_bytes())?);
    }
    let mut text = input.more("")?;
    while Syntax::of_prefix(&text).is_none() && !input.is_over && text.len() <= MAX_INPUT {
        text += &input.more(&text)?;
    }
    if Syntax::of_prefix(&text) == Some(Syntax::SmtLib) && flags.solves() {
        return converse(flags, text, input, clock, reporter);
    }
    let text = input.whole(&text)?;
    // A text with nothing in it but blanks and SMT-LIB's comments is a script with no check.
    if Syntax::of_prefix(&text).is_none() {
        return Ok(());
    }
    solve(flags, &text, clock, reporter)
}

/// Answers a path-language program or a JavaScript check, or shows a program in any language.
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
        reporter.about_text(diagnostic, text)?;
    }
    let Ok(program) = parsed.map(ManuallyDrop::new) else { return Ok(()) };
    if !flags.solves() {
        return Ok(views::show(flags, &program, text, &budget, reporter)?);
    }
    let language = program.language();
    let options = flags.options(language);
    let (outcome, trace) = if flags.steps {
        let (outcome, trace) = program.solve_with_steps(0, &options, &budget, &mut ());
        (outcome, Some(trace))
    } else {
        (program.solve(0, &options, &budget), None)
    };
    let is_proved = matches!(outcome.verdict, Verdict::Unsat(_));
    let warnings = if is_proved { program.proof_warnings(&budget) } else { Vec::new() };
    clock.clear_progress();
    for warning in &warnings {
        reporter.about_text(warning, text)?;
    }
    Ok(reporter.check(&outcome, trace.as_ref(), language, text)?)
}

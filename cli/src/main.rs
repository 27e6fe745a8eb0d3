//! The `backstitch` command: it supplies the solver with files, a clock and somewhere to print.

mod clock;
mod conversation;
mod disk;
mod flags;
mod foreign;
mod impatient;
mod input;
mod memory;
mod views;

use std::io::{self, ErrorKind, Write, stderr, stdout};
use std::mem::ManuallyDrop;
use std::process::ExitCode;

use backstitch::{InputLanguage, MAX_INPUT, PRELUDE, Stop, Syntax};
use backstitch_runner::{Reporter, is_script};
use clap::CommandFactory;

use self::clock::Clock;
use self::conversation::converse;
use self::disk::OsDisk;
use self::flags::Flags;
use self::foreign::Statistics;
use self::input::Input;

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
    let (out, errors) = (Box::new(stdout().lock()), Box::new(stderr()));
    let mut reporter = Reporter::new(flags.style(), &origin, out, errors);
    reporter.all = flags.all.clone();
    let clock = Clock::new(&flags);
    if flags.test {
        return test(&flags, &clock, &mut reporter);
    }
    let name = if path.is_some() { &*origin } else { "" };
    let input = Input::open(path, clock.run_deadline);
    let result = match input.and_then(|input| run(&flags, name, input, &clock, &mut reporter)) {
        Ok(()) => statistics(&flags, &clock, &mut reporter),
        Err(Failure::TimeUp) => {
            time_up(&flags, &mut reporter).and_then(|()| statistics(&flags, &clock, &mut reporter))
        }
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

/// A report that was cut short is a failure, even if its reader has just seen enough.
fn test(flags: &Flags, clock: &Clock, reporter: &mut Reporter) -> ExitCode {
    let paths = flags.file.iter().chain(&flags.more);
    let paths: Vec<String> = paths.map(|path| path.to_string_lossy().into()).collect();
    let options = flags.options(InputLanguage::JavaScript);
    match backstitch_runner::test(&paths, &options, &OsDisk::default(), clock, reporter) {
        Ok(has_passed) => u8::from(!has_passed).into(),
        Err(error) => fail(&format!("cannot write the report: {error}")),
    }
}

/// `path` is empty for standard input.
fn run(
    flags: &Flags,
    path: &str,
    mut input: Input,
    clock: &Clock,
    reporter: &mut Reporter,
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
    match Syntax::of_prefix(&text) {
        // A text with nothing in it but blanks and SMT-LIB's comments is a script with no check.
        None if input.is_over && is_script(path, &text) => return Ok(()),
        Some(_) if flags.solves() && flags.all.is_none() && is_script(path, &text) => {
            return converse(flags, text, input, clock, reporter);
        }
        _ => {}
    }
    let text = input.whole(&text)?;
    let read = backstitch_runner::read(path, &text, &OsDisk::default(), clock, reporter)?;
    // The process is about to end, and freeing a large program first would only take time.
    let Some((program, budget)) = &*ManuallyDrop::new(read) else { return Ok(()) };
    if !flags.solves() {
        return Ok(views::show(flags, program, &text, budget, reporter)?);
    }
    let options = flags.options(program.language());
    Ok(backstitch_runner::answer(program, &text, &options, budget, clock, reporter)?)
}

/// Says that the time of the whole run is over.
fn time_up(flags: &Flags, reporter: &mut Reporter) -> io::Result<()> {
    if flags.foreign.prints_timeout && !flags.json {
        writeln!(reporter.out, "timeout")?;
    }
    reporter.say(&format!("reason: {}", Stop::Time))
}

/// Prints what the run has used, if that was asked for.
fn statistics(flags: &Flags, clock: &Clock, reporter: &mut Reporter) -> io::Result<()> {
    match flags.foreign.statistics {
        Some(Statistics::WithAnswers) if flags.solves() && !flags.json => {
            writeln!(reporter.out, "{}", clock.statistics())
        }
        Some(_) => reporter.say(&clock.statistics()),
        None => Ok(()),
    }
}

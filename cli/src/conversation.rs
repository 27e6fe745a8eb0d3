//! Answers SMT-LIB commands as they arrive.

use std::io::Write;
use std::mem::ManuallyDrop;

use backstitch::{InputLanguage, Reason, Response, Session, Stop, Verdict};
use backstitch_runner::{Channel, Reporter, Timer};

use crate::Failure;
use crate::clock::Clock;
use crate::flags::Flags;
use crate::input::Input;

const SUCCESS: &str = "success\n";

pub fn converse(
    flags: &Flags,
    start: String,
    mut input: Input,
    clock: &Clock,
    reporter: &mut Reporter,
) -> Result<(), Failure> {
    let session = Session::new(flags.options(InputLanguage::SmtLib));
    // The process ends with the session, and freeing a large one first would only take time.
    let mut session = ManuallyDrop::new(if flags.steps { session.with_steps() } else { session });
    let mut arrived = start;
    let mut pace = Pace::Free;
    loop {
        session.feed(&arrived);
        if input.is_over {
            session.finish();
        }
        let mut budget = clock.restart();
        clock.allow(session.time_limit());
        while let Some(mut response) = session.respond(&budget) {
            clock.clear_progress();
            if response.text.is_empty() && flags.foreign.prints_success {
                response.text = SUCCESS.into();
            }
            pace = pace.after(&response);
            reporter.channel = channel(session.diagnostic_channel(), pace, flags);
            let ends_run = clock.is_run_over() && has_run_out_of_time(&response);
            // Z3 prints `timeout` in the place of this `unknown`.
            if ends_run && flags.foreign.prints_timeout && !flags.json {
                return Err(Failure::TimeUp);
            }
            reporter.response(&response, session.text())?;
            if ends_run {
                return Ok(());
            }
            // Reading counts towards the next check, but a command that reports does not.
            if !matches!(&*response.text, "" | SUCCESS) && response.error.is_none() {
                budget = clock.restart();
            }
            clock.allow(session.time_limit());
        }
        if session.is_over() {
            return Ok(());
        }
        reporter.out.flush()?;
        if clock.is_run_over() {
            return Err(Failure::TimeUp);
        }
        arrived = input.more(session.text())?;
    }
}

fn has_run_out_of_time(response: &Response) -> bool {
    let verdict = response.outcome.as_ref().map(|outcome| &outcome.verdict);
    matches!(verdict, Some(Verdict::Unknown(Reason::Limit(Stop::Time))))
}

/// How the client reads our output.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pace {
    Free,
    /// It has `:print-success` on, so that it can read one response for each command.
    LockStep,
}

impl Pace {
    fn after(self, response: &Response) -> Self {
        match &*response.text {
            "" => Pace::Free,
            SUCCESS => Pace::LockStep,
            _ => self,
        }
    }
}

/// Where messages go, given the name that the script has set.
///
/// pySMT and SBV ask for standard output, and go in lock-step. pySMT would take even a comment for
/// the next response, and never empties standard error, so such a client gets no messages.
fn channel(name: &str, pace: Pace, flags: &Flags) -> Channel {
    match name {
        "stderr" | "/dev/stderr" => Channel::Stderr,
        "stdout" | "/dev/stdout" if flags.json => Channel::Stderr,
        "stdout" | "/dev/stdout" if pace == Pace::LockStep => Channel::Nowhere,
        "stdout" | "/dev/stdout" => Channel::Stdout,
        path => Channel::File(path.into()),
    }
}

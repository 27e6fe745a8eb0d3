//! `npx backstitch`. `npm/ts/command.ts` reads the flags, and the report is that of the native command.

use std::cell::Cell;
use std::io::{self, Write};
use std::rc::Rc;

use backstitch::{Budget, InputLanguage, Options, Session, Syntax, decode};
use backstitch_runner::{Reporter, Style, TEST_SECONDS, Timer, answer, is_script, read, test};
use serde::Deserialize;
use wasm_bindgen::prelude::*;

use crate::host::{self, NodeDisk, Stream, now};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Flags {
    /// Without `test`, the file that has been read, or none for standard input.
    paths: Vec<String>,
    test: bool,
    json: bool,
    model: bool,
    all: Option<String>,
    steps: bool,
    timeout: Option<f64>,
    memory: f64,
    has_colour: bool,
}

impl Flags {
    fn options(&self, language: InputLanguage) -> Options {
        let mut options = Options::default();
        options.shortcuts = !(self.steps && language == InputLanguage::Path);
        options.minimal_core = self.json && !self.test || self.steps;
        options
    }

    /// When a check that starts now must end.
    fn deadline(&self) -> f64 {
        let seconds = self.timeout.or(self.test.then_some(TEST_SECONDS as f64));
        now() + 1000.0 * seconds.filter(|&it| it > 0.0).unwrap_or(f64::INFINITY)
    }
}

impl Timer for Flags {
    fn restart(&self) -> Budget {
        let deadline = self.deadline();
        host::budget(self.memory, move || deadline)
    }
}

/// Runs the command, and says whether it has succeeded.
#[wasm_bindgen]
pub fn command(
    flags: JsValue,
    input: &[u8],
    disk: &NodeDisk,
    out: Stream,
    errors: Stream,
) -> Result<bool, JsValue> {
    let flags: Flags = serde_wasm_bindgen::from_value(flags)?;
    let Flags { json, model, steps, has_colour, .. } = flags;
    let style = Style { json, model, steps, has_colour, hides_warnings: false };
    let origin = flags.paths.first().map_or("<stdin>", String::as_str);
    let mut reporter = Reporter::new(style, origin, Box::new(out), Box::new(errors));
    reporter.all = flags.all.clone();
    let result = if flags.test {
        let options = flags.options(InputLanguage::JavaScript);
        test(&flags.paths, &options, disk, &flags, &mut reporter)
    } else {
        match decode(input) {
            Ok(text) => solve(&flags, &text, disk, &mut reporter).map(|()| !reporter.has_errors),
            Err(error) => {
                let help = error.help.map(|help| format!("\nhelp: {help}")).unwrap_or_default();
                reporter.say(&format!("error: {origin}: {}{help}", error.message)).map(|()| false)
            }
        }
    };
    Ok(reporter.out.flush().and(result).unwrap_or(false))
}

fn solve(flags: &Flags, text: &str, disk: &NodeDisk, reporter: &mut Reporter) -> io::Result<()> {
    let path = flags.paths.first().map_or("", String::as_str);
    if flags.all.is_none() && is_script(path, text) {
        return Syntax::of_prefix(text).map_or(Ok(()), |_| run_script(flags, text, reporter));
    }
    let Some((program, budget)) = read(path, text, disk, flags, reporter)? else { return Ok(()) };
    answer(&program, text, &flags.options(program.language()), &budget, flags, reporter)
}

fn run_script(flags: &Flags, text: &str, reporter: &mut Reporter) -> io::Result<()> {
    let session = Session::new(flags.options(InputLanguage::SmtLib));
    let mut session = if flags.steps { session.with_steps() } else { session };
    session.feed(text);
    session.finish();
    let deadline = Rc::new(Cell::new(0.0));
    let start = || {
        let deadline = deadline.clone();
        (host::budget(flags.memory, move || deadline.get()), flags.deadline())
    };
    let (mut budget, mut end) = start();
    loop {
        let own_end = session.time_limit().map(|limit| now() + 1000.0 * limit.as_secs_f64());
        deadline.set(own_end.map_or(end, |own_end| own_end.min(end)));
        let Some(response) = session.respond(&budget) else { return Ok(()) };
        reporter.response(&response, session.text())?;
        // Reading counts towards the next check, but a command that reports does not.
        if !matches!(&*response.text, "" | "success\n") && response.error.is_none() {
            (budget, end) = start();
        }
    }
}

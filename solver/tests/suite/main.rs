//! Tests of the solver through its public interface, in one binary so that it is linked once.

mod analysis;
mod cases;
mod diagnostics;
mod dialects;
mod evidence;
mod extension;
mod file_forms;
mod guessing;
mod incremental;
mod javascript;
mod language;
mod laws;
mod limits;
mod lists;
mod loading;
mod numerals;
mod occurrences;
mod ostrich;
mod pictures;
mod quantifiers;
mod random;
mod rejections;
mod scale;
mod session;
mod steps;
mod techniques;

use backstitch::{Budget, Options, Program, Session, Verdict};

/// Enough work for every test, and a bound on a test that goes wrong.
fn budget() -> Budget {
    Budget::default().with_work(50_000_000)
}

#[track_caller]
fn parse(text: &str) -> Program {
    Program::parse(text).unwrap_or_else(|errors| panic!("{errors:?} in\n{text}"))
}

#[track_caller]
fn solve(text: &str) -> Verdict {
    parse(text).solve(0, &Options::default(), &budget()).verdict
}

/// All that a session prints for a script.
fn converse(script: &str) -> String {
    let mut session = Session::new(Options::default());
    session.feed(script);
    session.finish();
    std::iter::from_fn(|| session.respond(&budget())).map(|response| response.text).collect()
}

/// The default options, then each switch off, then each off along with the shortcuts.
fn configurations() -> Vec<Options> {
    let switches: [fn(&mut Options); 5] = [
        |_| {},
        |options| options.distribute = false,
        |options| options.back_jumping = false,
        |options| options.length_filter = false,
        |options| options.cayley_pruning = false,
    ];
    let with = |shortcuts| {
        switches.map(|switch| {
            let mut options = Options::default();
            options.shortcuts = shortcuts;
            switch(&mut options);
            options
        })
    };
    [with(true), with(false)].concat()
}

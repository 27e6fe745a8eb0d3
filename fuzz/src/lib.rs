//! What the fuzz targets check. Each check panics on a fault.

mod generated;

use backstitch::trace::Trace;
use backstitch::{Budget, Diagnostic, Functions, Options, Program, Session};
pub use generated::Generated;

/// A budget that keeps a run to milliseconds, so that a slow one is a missed check of the budget.
fn budget(work: u64) -> Budget {
    Budget::default().with_work(work).with_memory(64 << 20)
}

/// Reads a text, and solves it for a moment if it has no errors.
pub fn read_whole(text: &str) {
    match Program::parse_with(text, &Functions::default(), &budget(50_000)) {
        Err(errors) => {
            assert!(!errors.is_empty());
            errors.iter().for_each(|error| check_place(error, text));
        }
        Ok(program) => {
            program.warnings().iter().for_each(|warning| check_place(warning, text));
            let options = Options::default();
            narrate(&program.solve_with_steps(0, &options, &budget(10_000), &mut ()).1);
        }
    }
}

/// A diagnostic and its fix must each point at whole letters of the text.
fn check_place(diagnostic: &Diagnostic, text: &str) {
    for span in diagnostic.fix.iter().map(|fix| fix.span).chain([diagnostic.span]) {
        assert!(text.get(span.start..span.end).is_some(), "{diagnostic:?}");
    }
    diagnostic.position(text);
}

/// Asks for the first steps and the last, with their pictures, as the page would.
fn narrate(trace: &Trace) {
    for index in (0..trace.len()).filter(|index| *index < 12 || index + 3 >= trace.len()) {
        let step = trace.step(index).expect("each step can be told");
        trace.program(index);
        trace.dependencies(index);
        for figure in step.before.iter().chain(&step.after) {
            trace.picture(figure.picture);
        }
    }
}

/// A script must get the same responses however its text is cut up on the way.
pub fn converse(script: &str) {
    let transcript = |size: usize| {
        let mut session = Session::new(Options::default());
        let (mut responses, mut rest) = (String::new(), script);
        while !rest.is_empty() {
            let cut = (size..rest.len()).find(|&at| rest.is_char_boundary(at));
            let piece;
            (piece, rest) = rest.split_at(cut.unwrap_or(rest.len()));
            session.feed(piece);
            if rest.is_empty() {
                session.finish();
            }
            while let Some(response) = session.respond(&budget(10_000)) {
                response.error.iter().for_each(|error| check_place(error, session.text()));
                // An error's wording may depend on how much of the line has come.
                responses += if response.error.is_some() { "" } else { &response.text };
            }
        }
        responses
    };
    assert_eq!(transcript(script.len()), transcript(7));
}

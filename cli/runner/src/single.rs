//! Reads and answers one whole program. A script comes here only for `--all`.

use std::io;

use backstitch::{Budget, Functions, InputLanguage, Options, Program, Syntax, Verdict};

use crate::all::AllValues;
use crate::host::{Disk, Timer};
use crate::project::Project;
use crate::report::{Findings, Reporter};

/// Whether a text, or its start, is for a `Session` to answer command by command. Some JavaScript starts
/// with `(` or `;` as SMT-LIB does.
pub fn is_script(path: &str, text: &str) -> bool {
    match Syntax::of_prefix(text) {
        Some(Syntax::Path) => false,
        _ if InputLanguage::is_javascript_file(path) => {
            let parsed =
                Program::parse_unless_javascript(text, &Functions::default(), &Budget::default());
            matches!(parsed, Some(Ok(script)) if script.syntax() == Syntax::SmtLib)
        }
        _ => InputLanguage::of(text) != InputLanguage::JavaScript,
    }
}

/// Reads a text with its imports, and prints its warnings and errors. The path is empty if it has none.
pub fn read(
    path: &str,
    text: &str,
    disk: &dyn Disk,
    timer: &dyn Timer,
    reporter: &mut Reporter,
) -> io::Result<Option<(Program, Budget)>> {
    let (budget, mut project) = (timer.restart(), Project(disk));
    let name = project.name(path);
    let parsed = Program::parse_file(&name, text, &mut project, &budget);
    timer.clear_progress();
    for diagnostic in parsed.as_ref().map_or_else(|errors| &errors[..], Program::warnings) {
        reporter.about_text(diagnostic, text)?;
    }
    if parsed.is_err()
        && !path.is_empty()
        && let Ok(checks) = Program::check_names(&name, text, &budget)
        && let Some((first, _)) = checks.first()
        && checks.iter().all(|(function, _)| function != "check")
    {
        reporter.say(&format!(
            "note: `--test` runs `{first}`, and each function whose name starts so"
        ))?;
    }
    Ok(parsed.ok().map(|program| (program, budget)))
}

/// Solves each check of a program, and prints the answers. The first has what is left of the budget for reading.
pub fn answer(
    program: &Program,
    text: &str,
    options: &Options,
    budget: &Budget,
    timer: &dyn Timer,
    reporter: &mut Reporter,
) -> io::Result<()> {
    (0..program.check_count()).try_for_each(|check| {
        let budget = if check == 0 { budget } else { &timer.restart() };
        answer_one((program, check), text, options, budget, timer, reporter)
    })
}

fn answer_one(
    (program, check): (&Program, usize),
    text: &str,
    options: &Options,
    budget: &Budget,
    timer: &dyn Timer,
    reporter: &mut Reporter,
) -> io::Result<()> {
    let (outcome, trace) = if reporter.style.steps {
        let (outcome, trace) = program.solve_with_steps(check, options, budget, &mut ());
        (outcome, Some(trace))
    } else {
        (program.solve(check, options, budget), None)
    };
    let (warnings, replay) = match &outcome.verdict {
        Verdict::Unsat(_) => (program.proof_warnings(budget), None),
        Verdict::Sat(model) if reporter.style.steps || reporter.style.json => {
            (Vec::new(), crate::replay::of(program, model))
        }
        _ => (Vec::new(), None),
    };
    let name = reporter.all.as_ref().filter(|_| matches!(outcome.verdict, Verdict::Sat(_)));
    let all = name.map(|name| AllValues::of(program, check, name, budget));
    timer.clear_progress();
    if let Some(Err(error)) = &all {
        reporter.has_errors = true;
        reporter.say(&format!("error: --all: {}", error.message))?;
    }
    let all = all.and_then(Result::ok);
    for warning in &warnings {
        reporter.about_text(warning, text)?;
    }
    let findings = Findings {
        outcome: &outcome,
        trace: trace.as_ref(),
        replay: replay.as_ref(),
        all: all.as_ref(),
    };
    reporter.check(&findings, program.language(), text)
}

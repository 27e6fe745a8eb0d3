//! What the command prints in place of an answer: a fragment, a reduction or a translation.

use std::io::{self, Write};

use backstitch::{Budget, Diagnostic, Fragment, Position, Program, Stage};
use backstitch_runner::Reporter;
use backstitch_runner::json::{object, string};

use crate::flags::Flags;

pub fn show(
    flags: &Flags,
    program: &Program,
    text: &str,
    budget: &Budget,
    reporter: &mut Reporter,
) -> io::Result<()> {
    for check in 0..program.check_count() {
        // The view of this check will say that the budget has run out, and so would all the others.
        let is_last = budget.spend(1).is_err();
        let out = &mut reporter.out;
        let written: Result<io::Result<()>, Diagnostic> = match flags.reduce {
            Some(only) => program
                .reduction(check, budget)
                .map(|all| write_stages(out, &all, only, flags.json)),
            None if flags.fragment => {
                let view = fragment(&program.fragment_within(check, budget), text, flags.json);
                Ok(out.write_all(view.as_bytes()))
            }
            None => {
                let reset = if check == 0 { "" } else { "(reset)\n" };
                program.to_smtlib_within(check, budget).map(|script| write!(out, "{reset}{script}"))
            }
        };
        written.unwrap_or_else(|error| reporter.diagnostic(&error, text))?;
        if is_last {
            break;
        }
    }
    Ok(())
}

fn fragment(fragment: &Fragment, text: &str, is_json: bool) -> String {
    let Fragment { name, complexity, explanation, cause, .. } = fragment;
    let line = cause.map(|span| Position::of(text, span.start).line);
    if !is_json {
        let place = line.map(|line| format!("Line {line}: ")).unwrap_or_default();
        return format!("{name}: {complexity}\n{place}{explanation}\n");
    }
    let fields = [
        ("fragment", string(name)),
        ("complexity", string(complexity)),
        ("explanation", string(explanation)),
        ("decidable", fragment.is_decidable().to_string()),
    ];
    object(fields.into_iter().chain(line.map(|line| ("line", line.to_string())))) + "\n"
}

/// Writes one stage at a time, since each may be megabytes long.
fn write_stages(
    out: &mut impl Write,
    all: &[Stage],
    only: Option<u8>,
    is_json: bool,
) -> io::Result<()> {
    let (opening, separator, closing) =
        if is_json { ("{\"stages\": [", ", ", "]}\n") } else { ("", "\n", "") };
    let chosen = (1..).zip(all).filter(|(number, _)| only.is_none_or(|only| only == *number));
    write!(out, "{opening}")?;
    for (index, (number, Stage { title, explanation, program, .. })) in chosen.enumerate() {
        write!(out, "{}", if index == 0 { "" } else { separator })?;
        if is_json {
            let fields = [
                ("stage", number.to_string()),
                ("title", string(title)),
                ("explanation", string(explanation)),
                ("program", string(program)),
            ];
            write!(out, "{}", object(fields))?;
        } else {
            write!(out, "# Step {number}: {title}\n# {explanation}\n{program}")?;
        }
    }
    write!(out, "{closing}")
}

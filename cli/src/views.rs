//! What the command prints in place of an answer: a fragment, a reduction or a translation.

use std::io::{self, Write};

use backstitch::{Budget, Diagnostic, Fragment, Position, Program, Stage};

use crate::flags::Flags;
use crate::json::{array, object, string};
use crate::report::Reporter;

pub fn show(
    flags: &Flags,
    program: &Program,
    text: &str,
    budget: &Budget,
    reporter: &mut Reporter<'_>,
) -> io::Result<()> {
    for check in 0..program.check_count() {
        // The view of this check will say that the budget has run out, and so would all the others.
        let is_last = budget.spend(1).is_err();
        let view: Result<String, Diagnostic> = match flags.reduce {
            Some(only) => {
                program.reduction(check, budget).map(|all| stages(&all, only, flags.json))
            }
            None if flags.fragment => {
                Ok(fragment(&program.fragment_within(check, budget), text, flags.json))
            }
            None => program.to_smtlib_within(check, budget).map(|mut script| {
                script.insert_str(0, if check == 0 { "" } else { "(reset)\n" });
                script
            }),
        };
        match view {
            Ok(view) => reporter.out.write_all(view.as_bytes())?,
            Err(error) => reporter.diagnostic(&error, text)?,
        }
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

fn stages(all: &[Stage], only: Option<u8>, is_json: bool) -> String {
    let chosen = (1..).zip(all).filter(|(number, _)| only.is_none_or(|only| only == *number));
    if is_json {
        let stages = chosen.map(|(number, Stage { title, explanation, program, .. })| {
            let texts = [("title", title), ("explanation", explanation), ("program", program)];
            object(
                [("stage", number.to_string())]
                    .into_iter()
                    .chain(texts.map(|(k, v)| (k, string(v)))),
            )
        });
        return object([("stages", array(stages))]) + "\n";
    }
    let stages = chosen.map(|(number, Stage { title, explanation, program, .. })| {
        format!("# Step {number}: {title}\n# {explanation}\n{program}")
    });
    stages.collect::<Vec<_>>().join("\n")
}

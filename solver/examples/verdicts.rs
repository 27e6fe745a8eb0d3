//! Answers many programs in one process, for `cargo xtask oracle`.
//!
//! The programs come on standard input, with a NUL after each. The answer to each is a line of JSON:
//! `["sat", {"x": "…"}]`, `["unsat", warnings]`, `["unknown", reason]` or `["error", message]`.
//!
//! A program of several files has a line `//// name` before each, and the first has the check.
//!
//! The argument limits the work of each reading, solve and search for warnings. Work is the same on every
//! machine, and time is not.

use std::io::{self, BufRead, Write};

use backstitch::{Binding, Budget, Diagnostic, Files, Options, Program, Value, Verdict, Word};

fn read(text: &str, budget: &Budget) -> Result<Program, Vec<Diagnostic>> {
    let parts = text.strip_prefix("//// ").into_iter().flat_map(|it| it.split("\n//// "));
    let parts = Vec::from_iter(parts.map(|it| it.split_once('\n').unwrap_or((it, ""))));
    let mut files =
        parts.iter().fold(Files::default(), |files, (name, text)| files.with(name, *text));
    let (name, text) = parts.first().copied().unwrap_or(("check.js", text));
    Program::parse_javascript(name, text, "check", &mut files, budget)
}

fn answer(text: &str, options: &Options, work: u64) -> String {
    let quoted = |text: &str| Word::from(text).to_javascript();
    let budget = || Budget::default().with_work(work);
    let program = match read(text, &budget()) {
        Ok(program) => program,
        Err(errors) => return format!(r#"["error", {}]"#, quoted(&errors[0].message)),
    };
    match program.solve(0, options, &budget()).verdict {
        Verdict::Sat(model) => {
            let entry = |Binding { name, value, .. }: &Binding| match value {
                Value::String(word) => Some(format!("{}: {}", quoted(name), word.to_javascript())),
                _ => None,
            };
            format!(
                r#"["sat", {{{}}}]"#,
                Vec::from_iter(model.bindings().iter().filter_map(entry)).join(", ")
            )
        }
        Verdict::Unsat(_) => {
            let warnings = [program.warnings(), &program.proof_warnings(&budget())].concat();
            let messages = Vec::from_iter(warnings.iter().map(|it| quoted(&it.message)));
            format!(r#"["unsat", [{}]]"#, messages.join(", "))
        }
        Verdict::Unknown(reason) => format!(r#"["unknown", {}]"#, quoted(&reason.to_string())),
    }
}

fn main() -> io::Result<()> {
    let work = std::env::args().nth(1).and_then(|it| it.parse().ok()).unwrap_or(u64::MAX);
    let mut out = io::stdout().lock();
    for (index, text) in io::stdin().lock().split(0).enumerate() {
        // Shortcuts find most counterexamples before any pre-image is taken, and would hide a wrong one.
        let mut options = Options::default();
        options.shortcuts = index % 2 == 0;
        writeln!(out, "{}", answer(&String::from_utf8_lossy(&text?), &options, work))?;
    }
    Ok(())
}

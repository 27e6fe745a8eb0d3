//! Answers many programs in one process, for `cargo xtask oracle`.
//!
//! The programs come on standard input, with a NUL after each. The answer to each is a line of JSON:
//! `["sat", {"x": "…"}]`, `["unsat", warnings]`, `["unknown", reason]` or `["error", message]`.
//!
//! A program of several files has a line `//// name` before each, and the first has the check.
//!
//! The first argument limits the work of each reading, solve and search for warnings. Work is the same on every
//! machine, and time is not.
//!
//! If the second is `loops`, a verdict has a third item. It is `"decided"` if the verdict comes from a search through
//! a compiled loop, `"compiled"` if such a search began but gave none, and else `"neither"`.

use std::io::{self, BufRead, Write};

use backstitch::trace::{Observer, Trace};
use backstitch::{Binding, Budget, Diagnostic, Files, Options, Program, Value, Verdict, Word};

/// Whether the statements have the result of a compiled loop, which is a function such as `outAtLine3`.
fn has_machine(trace: &Trace) -> bool {
    trace.program(0).iter().any(|line| line.text.to_string().contains("AtLine"))
}

/// Whether any search has had such statements. The last trace has none if a short input gave the verdict.
struct AnyMachine(bool);

impl Observer for AnyMachine {
    fn on_step(&mut self, trace: &Trace) {
        self.0 |= trace.len() == 1 && has_machine(trace);
    }
}

fn read(text: &str, budget: &Budget) -> Result<Program, Vec<Diagnostic>> {
    let parts = text.strip_prefix("//// ").into_iter().flat_map(|it| it.split("\n//// "));
    let parts = Vec::from_iter(parts.map(|it| it.split_once('\n').unwrap_or((it, ""))));
    let mut files =
        parts.iter().fold(Files::default(), |files, (name, text)| files.with(name, *text));
    let (name, text) = parts.first().copied().unwrap_or(("check.js", text));
    Program::parse_javascript(name, text, "check", &mut files, budget)
}

fn answer(text: &str, options: &Options, work: u64, watches_loops: bool) -> String {
    let quoted = |text: &str| Word::from(text).to_javascript();
    let budget = || Budget::default().with_work(work);
    let program = match read(text, &budget()) {
        Ok(program) => program,
        Err(errors) => return format!(r#"["error", {}]"#, quoted(&errors[0].message)),
    };
    let (outcome, third) = if watches_loops {
        let mut any = AnyMachine(false);
        let (outcome, trace) = program.solve_with_steps(0, options, &budget(), &mut any);
        let is_decided = has_machine(&trace) && !matches!(outcome.verdict, Verdict::Unknown(_));
        let otherwise = if any.0 { "compiled" } else { "neither" };
        (outcome, format!(", {}", quoted(if is_decided { "decided" } else { otherwise })))
    } else {
        (program.solve(0, options, &budget()), String::new())
    };
    match outcome.verdict {
        Verdict::Sat(model) => {
            let entry = |Binding { name, value, .. }: &Binding| match value {
                Value::String(word) => Some(format!("{}: {}", quoted(name), word.to_javascript())),
                _ => None,
            };
            format!(
                r#"["sat", {{{}}}{third}]"#,
                Vec::from_iter(model.bindings().iter().filter_map(entry)).join(", ")
            )
        }
        // Each warning compiles the loops once more, so they are asked for only if a loop may throw.
        Verdict::Unsat(_) if watches_loops && !text.contains("throw") => {
            format!(r#"["unsat", null{third}]"#)
        }
        Verdict::Unsat(_) => {
            let warnings = [program.warnings(), &program.proof_warnings(&budget())].concat();
            let messages = Vec::from_iter(warnings.iter().map(|it| quoted(&it.message)));
            format!(r#"["unsat", [{}]{third}]"#, messages.join(", "))
        }
        Verdict::Unknown(why) => format!(r#"["unknown", {}{third}]"#, quoted(&why.to_string())),
    }
}

fn main() -> io::Result<()> {
    let work = std::env::args().nth(1).and_then(|it| it.parse().ok()).unwrap_or(u64::MAX);
    let watches_loops = std::env::args().nth(2).is_some_and(|it| it == "loops");
    let mut out = io::stdout().lock();
    for (index, text) in io::stdin().lock().split(0).enumerate() {
        // Shortcuts find most counterexamples before any pre-image is taken, and would hide a wrong one.
        let mut options = Options::default();
        options.shortcuts = index % 2 == 0;
        let line = answer(&String::from_utf8_lossy(&text?), &options, work, watches_loops);
        writeln!(out, "{line}")?;
    }
    Ok(())
}

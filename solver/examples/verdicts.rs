//! Answers many programs in one process, for `cargo xtask oracle`.
//!
//! The programs come on standard input, with a NUL after each. The answer to each is a line of JSON:
//! `["sat", {"x": "…"}]`, `["unsat"]`, `["unknown", reason]` or `["error", message]`.

use std::io::{self, BufRead, Write};

use backstitch::{Binding, Budget, Options, Program, Value, Verdict, Word};

/// Work is the same on every machine, and time is not.
const WORK: u64 = 3_000_000;

fn answer(text: &str, options: &Options) -> String {
    let quoted = |text: &str| Word::from(text).to_javascript();
    let program = match Program::parse(text) {
        Ok(program) => program,
        Err(errors) => return format!(r#"["error", {}]"#, quoted(&errors[0].message)),
    };
    match program.solve(0, options, &Budget::default().with_work(WORK)).verdict {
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
        Verdict::Unsat(_) => r#"["unsat"]"#.into(),
        Verdict::Unknown(reason) => format!(r#"["unknown", {}]"#, quoted(&reason.to_string())),
    }
}

fn main() -> io::Result<()> {
    let mut out = io::stdout().lock();
    for (index, text) in io::stdin().lock().split(0).enumerate() {
        // Shortcuts find most counterexamples before any pre-image is taken, and would hide a wrong one.
        let mut options = Options::default();
        options.shortcuts = index % 2 == 0;
        writeln!(out, "{}", answer(&String::from_utf8_lossy(&text?), &options))?;
    }
    Ok(())
}

//! Prints the lemmas of a file's checks as SMT-LIB questions, for `cargo xtask audit`.
//!
//!     cargo run --release --features audit --example lemmas -- FILE WORK [RULE TO BREAK]
//!
//! A line has the name of a rule and how often the lemma was used, and then its scripts, with a tab
//! between any two. Lemmas that differ only in their names are printed once.

use std::collections::HashMap;
use std::error::Error;
use std::io::Write;

use backstitch::audit::Sabotage;
use backstitch::{Budget, Options, Program, Syntax, decode};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let (Some(file), Some(work)) = (arguments.next(), arguments.next()) else {
        return Err("usage: lemmas FILE WORK [RULE TO BREAK]".into());
    };
    let work: u64 = work.parse()?;
    let sabotage = Sabotage { rule: arguments.next() };
    let program =
        Program::parse(&decode(&std::fs::read(file)?)?).map_err(|mut errors| errors.remove(0))?;

    // The page solves the path language without shortcuts, which leads to other lemmas.
    let modes = if program.syntax() == Syntax::Path { &[true, false][..] } else { &[true] };
    let mut uses = HashMap::new();
    for check in 0..program.check_count() {
        for &shortcuts in modes {
            let mut options = Options::default();
            options.shortcuts = shortcuts;
            let budget = Budget::default().with_work(work);
            program.audit(check, &options, &budget, &sabotage, &mut |lemma| {
                let place = uses.len();
                uses.entry(lemma).or_insert((place, 0)).1 += 1;
            });
        }
    }
    let mut lemmas: Vec<_> = uses.into_iter().collect();
    lemmas.sort_by_key(|&(_, (place, _))| place);
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    for (lemma, (_, count)) in lemmas {
        write!(out, "{}\t{count}", lemma.rule)?;
        for script in &lemma.scripts {
            let commands: Vec<&str> =
                script.lines().filter(|line| !line.starts_with(';')).collect();
            write!(out, "\t{}", commands.join(" "))?;
        }
        writeln!(out)?;
    }
    Ok(out.flush()?)
}

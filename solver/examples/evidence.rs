//! Counts the steps that have evidence, over every program in some folders.
//!
//! ```text
//! cargo run --release --example evidence -- [--every N] FOLDER...
//! ```
//!
//! With `--every N` it takes each Nth file of a folder. It lists the first step without evidence in
//! each program, and fails if there is one.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use backstitch::{Budget, Options, Program, Syntax};

/// The work for one check. It is the same on every machine, as a time limit would not be.
const WORK: u64 = 20_000_000;

#[derive(Default)]
struct Tally {
    programs: usize,
    bare_steps: usize,
    /// How long each step after the first took to tell.
    times: Vec<Duration>,
    kinds: BTreeMap<&'static str, usize>,
}

fn programs_in(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let (mut pending, mut programs) = (vec![folder.to_owned()], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            for entry in path.read_dir()? {
                pending.push(entry?.path());
            }
        } else if path.extension().is_some_and(|it| it == "sl" || it == "smt2") {
            programs.push(path);
        }
    }
    programs.sort();
    Ok(programs)
}

impl Tally {
    fn add(&mut self, path: &Path, program: &Program) {
        let mut options = Options::default();
        options.shortcuts = program.syntax() != Syntax::Path;
        options.minimal_core = true;
        let budget = Budget::default().with_work(WORK);
        let (_, trace) = program.solve_with_steps(0, &options, &budget, &mut ());
        let earlier_bare_steps = self.bare_steps;
        self.programs += 1;
        for index in 1..trace.len() {
            let start = Instant::now();
            let Some(step) = trace.step(index) else { continue };
            self.times.push(start.elapsed());
            for evidence in &step.evidence {
                *self.kinds.entry(evidence.kind()).or_default() += 1;
            }
            if step.evidence.iter().all(|evidence| evidence.lines().is_empty()) {
                if self.bare_steps == earlier_bare_steps {
                    println!("{}: step {}: {}", path.display(), index + 1, step.outline.title);
                }
                self.bare_steps += 1;
            }
        }
    }
}

fn main() -> std::io::Result<ExitCode> {
    let (mut every, mut is_complete) = (1, true);
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        if argument == "--every" {
            every = arguments.next().and_then(|it| it.parse().ok()).unwrap_or(1).max(1);
            continue;
        }
        let mut tally = Tally::default();
        for path in programs_in(Path::new(&argument))?.iter().step_by(every) {
            if let Ok(program) = Program::parse(&String::from_utf8_lossy(&std::fs::read(path)?)) {
                tally.add(path, &program);
            }
        }
        let Tally { programs, bare_steps, mut times, kinds } = tally;
        times.sort();
        let time = |share: usize| times.get(times.len().saturating_sub(1) * share / 100).copied();
        println!(
            "{argument}: {programs} programs, {} steps, {bare_steps} without evidence; \
             95% within {:.1?}, all within {:.1?}\n  {kinds:?}",
            times.len(),
            time(95).unwrap_or_default(),
            time(100).unwrap_or_default(),
        );
        is_complete &= bare_steps == 0;
    }
    Ok(if is_complete { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

//! Times a file inside the process, for `cargo xtask bench`: `measure FILE SECONDS [SWITCH]...`.
//!
//! It prints the first check's verdict, the seconds from text to verdict (the best of a few runs,
//! if they are short), and the work.

use std::error::Error;
use std::time::{Duration, Instant};

use backstitch::{Budget, Functions, Options, Program, decode};

const RUNS: usize = 5;
const SHORT: Duration = Duration::from_millis(20);

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [file, seconds, switches @ ..] = &arguments[..] else {
        return Err("usage: measure FILE SECONDS [SWITCH]...".into());
    };
    let limit = Duration::try_from_secs_f64(seconds.parse()?)?;
    let text = decode(&std::fs::read(file)?).map_err(|error| error.message)?;
    let (mut options, mut traces) = (Options::default(), false);
    for switch in switches {
        match &**switch {
            "trace" => traces = true,
            "no-distribute" => options.distribute = false,
            "no-back-jumping" => options.back_jumping = false,
            "no-length-filter" => options.length_filter = false,
            "no-cayley-pruning" => options.cayley_pruning = false,
            "no-shortcuts" => options.shortcuts = false,
            _ => return Err(format!("there is no switch {switch}").into()),
        }
    }
    let (mut best, mut status, mut work) = (Duration::MAX, "", 0);
    for _ in 0..RUNS {
        let start = Instant::now();
        let budget = Budget::until(move || start.elapsed() >= limit);
        let program = Program::parse_with(&text, &Functions::default(), &budget)
            .map_err(|_| format!("{file} has errors"))?;
        let outcome = if traces {
            program.solve_with_steps(0, &options, &budget, &mut ()).0
        } else {
            program.solve(0, &options, &budget)
        };
        best = best.min(start.elapsed());
        (status, work) = (outcome.verdict.status(), outcome.stats.work);
        if best > SHORT {
            break;
        }
    }
    println!("{status} {} {work}", best.as_secs_f64());
    Ok(())
}

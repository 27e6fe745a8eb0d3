//! What each option is worth, by the time inside the process with it and without it.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;

use super::report::{ratio, table, time};
use super::suite::Suite;
use crate::shell::{command, run as run_command};
use crate::solvers::{Verdict, measure, target};

const LIMIT: Duration = Duration::from_secs(1);
/// The most files taken from one suite, evenly spaced.
const SAMPLE: usize = 40;
/// Each column's heading, and its argument to `cli/examples/measure.rs`.
const SWITCHES: [(&str, &str); 6] = [
    ("No distribution", "no-distribute"),
    ("No back-jumping", "no-back-jumping"),
    ("No length filter", "no-length-filter"),
    ("No Cayley pruning", "no-cayley-pruning"),
    ("No shortcuts", "no-shortcuts"),
    ("Tracing on", "trace"),
];

/// The verdict and the time to read and solve a file. A miss counts as the limit.
fn solve(file: &Path, switch: &str) -> Result<(Verdict, f64)> {
    let mut command = Command::new(target().join("release/examples/measure"));
    let reply = measure(command.arg(file).arg(LIMIT.as_secs().to_string()).arg(switch), LIMIT)?;
    let seconds = reply.output.split_whitespace().nth(1).and_then(|word| word.parse().ok());
    let seconds = seconds.filter(|_| reply.verdict.is_answer());
    Ok((reply.verdict, seconds.unwrap_or(LIMIT.as_secs_f64())))
}

pub fn run(suites: &[Suite], faults: &mut Vec<String>) -> Result<String> {
    run_command(&mut command("cargo build --release --package backstitch-cli --example measure"))?;
    let mut rows = Vec::new();
    for suite in suites {
        let (mut files, mut base) = (0, 0.0);
        let mut totals = [(0.0, 0); SWITCHES.len()];
        for case in suite.cases.iter().step_by(suite.cases.len().div_ceil(SAMPLE)) {
            let (expected, seconds) = solve(&case.path, "default")?;
            if !expected.is_answer() || seconds > LIMIT.as_secs_f64() / 4.0 {
                continue;
            }
            (files, base) = (files + 1, base + seconds);
            for ((_, switch), (total, lost)) in SWITCHES.iter().zip(&mut totals) {
                let (verdict, seconds) = solve(&case.path, switch)?;
                *total += seconds;
                *lost += usize::from(verdict != expected);
                if verdict != expected && verdict != Verdict::Unknown {
                    faults.push(format!("{verdict} with {switch}: {}", case.name));
                }
            }
        }
        let cells = totals.map(|(total, lost)| match lost {
            0 => ratio(total / base),
            _ => format!("{}, {lost} lost", ratio(total / base)),
        });
        if files > 0 {
            let start = [format!("`{}`", suite.name), files.to_string(), time(base)];
            rows.push(start.into_iter().chain(cells).collect());
        }
    }
    let header =
        ["Suite", "Files", "Total time"].into_iter().chain(SWITCHES.map(|switch| switch.0));
    Ok(table(&header.collect::<Vec<_>>(), &rows))
}

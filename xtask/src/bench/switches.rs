//! What each option is worth, by solving the same files with it and without it.

use std::process::Command;
use std::time::Duration;

use anyhow::Result;

use super::report::{ratio, table};
use super::suite::{Case, Suite};
use crate::shell::{command, run as run_command};
use crate::solvers::{Verdict, measure, target};

const LIMIT: Duration = Duration::from_millis(500);
/// A file counts only if it is solved this quickly before the switch is thrown.
const QUICK: f64 = 0.1;
/// The most files taken from one suite, evenly spaced.
const SAMPLE: usize = 50;

/// A column's heading, and its argument to `cli/examples/measure.rs`.
type Switch = (&'static str, &'static str);

const OF_THE_PAPER: [Switch; 4] = [
    ("No distribution", "no-distribute"),
    ("No back-jumping", "no-back-jumping"),
    ("No length filter", "no-length-filter"),
    ("No Cayley pruning", "no-cayley-pruning"),
];
const OTHERS: [Switch; 2] = [("No shortcuts", "no-shortcuts"), ("Tracing on", "trace")];

struct Run {
    verdict: Verdict,
    seconds: f64,
    work: f64,
}

fn solve(case: &Case, switches: &[&str]) -> Result<Run> {
    let mut command = Command::new(target().join("release/examples/measure"));
    command.arg(&case.path).arg(LIMIT.as_secs_f64().to_string()).args(switches);
    let reply = measure(&mut command, LIMIT)?;
    let mut figures = reply.output.split_whitespace().filter_map(|word| word.parse().ok());
    let (seconds, work) = (figures.next().unwrap_or(0.0), figures.next().unwrap_or(0.0));
    Ok(Run { verdict: reply.verdict, seconds, work })
}

pub fn run(suites: &[Suite], faults: &mut Vec<String>) -> Result<String> {
    run_command(&mut command("cargo build --release --package backstitch-cli --example measure"))?;
    let paper = compare(suites, &["no-shortcuts"], &OF_THE_PAPER, |run| run.work, faults)?;
    let others = compare(suites, &[], &OTHERS, |run| run.seconds, faults)?;
    Ok(format!(
        "Work, as a multiple of that of the paper's algorithm, which has no shortcuts:\n\n{paper}\n\
         Time, as a multiple of that with the default options:\n\n{others}"
    ))
}

/// A table of each suite's total cost with each switch added to `base`, over that without it.
fn compare(
    suites: &[Suite],
    base: &[&str],
    switches: &[Switch],
    cost: fn(&Run) -> f64,
    faults: &mut Vec<String>,
) -> Result<String> {
    let mut rows = Vec::new();
    for suite in suites {
        let (mut files, mut before) = (0, 0.0);
        let mut totals = vec![(0.0, 0); switches.len()];
        for case in suite.cases.iter().step_by(suite.cases.len().div_ceil(SAMPLE)) {
            let first = solve(case, base)?;
            if !first.verdict.is_answer() || first.seconds > QUICK {
                continue;
            }
            (files, before) = (files + 1, before + cost(&first));
            for (&(_, switch), (total, lost)) in switches.iter().zip(&mut totals) {
                let run = solve(case, &[base, &[switch]].concat())?;
                *total += cost(&run);
                *lost += usize::from(run.verdict != first.verdict);
                if run.verdict != first.verdict && run.verdict != Verdict::Unknown {
                    faults.push(format!("{} with {switch}: {}", run.verdict, case.name));
                }
            }
        }
        let cells = totals.into_iter().map(|(total, lost)| match lost {
            0 => ratio(total / before),
            _ => format!("{}, {lost} lost", ratio(total / before)),
        });
        if files > 0 {
            let start = [format!("`{}`", suite.name), files.to_string()];
            rows.push(start.into_iter().chain(cells).collect());
        }
    }
    let header = ["Suite", "Files"].into_iter().chain(switches.iter().map(|switch| switch.0));
    Ok(table(&header.collect::<Vec<_>>(), &rows))
}

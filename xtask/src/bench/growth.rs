//! How time and memory grow on the generated families.

use std::path::Path;

use anyhow::Result;

use super::families::{Family, GROWTH, HARD};
use super::report::{megabytes, ratio, table, time};
use crate::solvers::{Ours, Reply, Verdict};

/// The hard families stop here, as the tiling has no letters for more bits.
const LARGEST: usize = 26;

/// The quickest of up to three runs, or `None` if there was no right answer.
fn solve(
    ours: &Ours,
    folder: &Path,
    family: &Family,
    size: usize,
    faults: &mut Vec<String>,
) -> Result<Option<Reply>> {
    let file = family.write(folder, size)?;
    let mut best = ours.solve(&file)?;
    if best.verdict != family.verdict {
        if best.verdict != Verdict::Unknown {
            faults.push(format!("{}: {}", best.verdict, file.display()));
        }
        return Ok(None);
    }
    if best.seconds > ours.limit.as_secs_f64() {
        return Ok(None);
    }
    for _ in 0..if best.seconds < 1.0 { 2 } else { 0 } {
        best.seconds = best.seconds.min(ours.solve(&file)?.seconds);
    }
    Ok(Some(best))
}

fn cost(reply: Option<&Reply>) -> String {
    reply.map_or("no answer".into(), |r| format!("{}, {}", time(r.seconds), megabytes(r.memory)))
}

pub fn at_two_sizes(ours: &Ours, folder: &Path, faults: &mut Vec<String>) -> Result<String> {
    let mut rows = Vec::new();
    for family in &GROWTH {
        let small = solve(ours, folder, family, family.size, faults)?;
        let large = solve(ours, folder, family, 10 * family.size, faults)?;
        let (small, large) = (small.as_ref(), large.as_ref());
        let growth = small.zip(large).map(|(small, large)| ratio(large.seconds / small.seconds));
        let (name, size) = (family.name.into(), family.size.to_string());
        rows.push(vec![name, size, cost(small), cost(large), growth.unwrap_or_default()]);
    }
    Ok(table(&["Family", "n", "At n", "At 10n", "Growth in time"], &rows))
}

pub fn largest_solved(ours: &Ours, folder: &Path, faults: &mut Vec<String>) -> Result<String> {
    let mut rows = Vec::new();
    for family in &HARD {
        let mut row = vec![family.name.into(), "none".into(), String::new()];
        for size in family.size..=LARGEST {
            let Some(reply) = solve(ours, folder, family, size, faults)? else { break };
            row = vec![family.name.into(), size.to_string(), cost(Some(&reply))];
        }
        rows.push(row);
    }
    let largest = format!("Largest n solved in {} s", ours.limit.as_secs());
    Ok(table(&["Family", &largest, "Cost there"], &rows))
}

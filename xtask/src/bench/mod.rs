//! `cargo xtask bench`: the figures of `docs/benchmarks.md`, each part as a Markdown table.

mod cactus;
mod families;
mod growth;
mod race;
mod report;
mod suite;
mod switches;

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};

use crate::shell::announce;
use crate::site;
use crate::solvers::{Ours, target};

const PAGE: &str = "docs/benchmarks.md";
const PLOT: &str = "docs/images/cactus.svg";

#[derive(Args)]
pub struct Bench {
    /// Folders of .smt2 and .sl files. A folder that holds only folders is a suite for each
    #[arg(value_parser = from_caller)]
    folders: Vec<PathBuf>,
    /// The parts to measure. Without it: all that the folders allow
    #[arg(long, value_delimiter = ',')]
    only: Vec<Part>,
    /// The time for one file, in seconds
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u64).range(1..))]
    limit: u64,
    /// Take every Nth file of each suite
    #[arg(long, value_name = "N", default_value = "1")]
    every: std::num::NonZeroUsize,
    /// Leave out Z3 and cvc5
    #[arg(long)]
    no_peers: bool,
    /// Do not wait again for a peer on a file where it has run out of time before
    #[arg(long)]
    reuse_misses: bool,
    /// Put the tables and the plot in the manual
    #[arg(long)]
    write: bool,
    /// The binary to measure. Without it, the workspace's is built
    #[arg(long, value_parser = from_caller)]
    solver: Option<PathBuf>,
}

/// Fixes a path before the task moves to the workspace's directory.
fn from_caller(path: &str) -> std::io::Result<PathBuf> {
    fs::canonicalize(path)
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Part {
    /// Solved counts, time and memory on the folders, against the peers, with a cactus plot
    Suites,
    /// Generated families at two sizes
    Growth,
    /// The largest solved size of the hard families
    Hard,
    /// What each of the paper's optimisations saves, and what tracing costs, on the folders
    Switches,
}

/// Writes the programs on which the page is timed, and gives their folder.
pub fn write_searches() -> Result<PathBuf> {
    const FOLDER: &str = "target/bench-page";
    site::empty_dir(FOLDER)?;
    for family in &families::SEARCHES {
        family.write(FOLDER.as_ref(), family.size)?;
    }
    Ok(FOLDER.into())
}

impl Bench {
    pub fn run(self) -> Result<()> {
        let suites = suite::find(&self.folders, self.every.get())?;
        let needs_files = |part: &Part| matches!(part, Part::Suites | Part::Switches);
        ensure!(
            !suites.is_empty() || !self.only.iter().any(needs_files),
            "give a folder to measure"
        );
        let ours = Ours::new(self.solver.clone(), Duration::from_secs(self.limit))?;
        let folder = target().join("bench");
        fs::create_dir_all(&folder)?;
        let mut faults = Vec::new();
        for part in Part::value_variants() {
            let is_wanted = self.only.is_empty() || self.only.contains(part);
            if !is_wanted || (needs_files(part) && suites.is_empty()) {
                continue;
            }
            announce(&format!("Measuring: {part:?}"));
            let text = match part {
                Part::Suites => {
                    let race = race::run(&self, &ours, &suites, &folder)?;
                    let plot = cactus::plot(&race.solved_times(), self.limit as f64);
                    fs::write(folder.join("cactus.svg"), &plot)?;
                    if self.write {
                        fs::create_dir_all("docs/images")?;
                        fs::write(PLOT, plot)?;
                    }
                    fs::write(folder.join("files.tsv"), race.rows())?;
                    faults.extend(race.faults());
                    race.summary()
                }
                Part::Growth => growth::at_two_sizes(&ours, &folder, &mut faults)?,
                Part::Hard => growth::largest_solved(&ours, &folder, &mut faults)?,
                Part::Switches => switches::run(&suites, &mut faults)?,
            };
            let text = text + &report::caveat().unwrap_or_default();
            println!("\n{text}");
            if self.write {
                let name = format!("{part:?}").to_lowercase();
                fs::write(PAGE, report::replace_part(&fs::read_to_string(PAGE)?, &name, &text)?)?;
            }
        }
        ensure!(faults.is_empty(), "there were faults:\n{}", faults.join("\n"));
        Ok(())
    }
}

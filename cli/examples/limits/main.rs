//! Measures how well the command keeps to `--timeout` and `--memory` on inputs that strain them.
//!
//! It prints a line for each run and a table for each mode, and fails if a run crashes or is past
//! a limit by more than the manual allows.

mod inputs;
mod run;

use std::error::Error;
use std::path::PathBuf;
use std::time::Duration;

use clap::Parser;

use self::run::{MODES, Measurement, run};

/// How long after its time limit a run may end.
const GRACE: Duration = Duration::from_millis(1500);

#[derive(Parser)]
struct Flags {
    /// The `backstitch` command
    binary: PathBuf,
    /// The size of each input, in megabytes
    #[arg(long, default_value_t = 32)]
    size: usize,
    /// The memory limit, in megabytes
    #[arg(long, default_value_t = 1024)]
    memory: u64,
    /// The time limit, in seconds
    #[arg(long, default_value_t = 2)]
    timeout: u64,
    /// Give each input one mode, in turn, and not all seven
    #[arg(long)]
    one_mode: bool,
    /// Take only the inputs whose names contain this
    #[arg(long, default_value = "")]
    only: String,
}

impl Flags {
    fn allows(&self, run: &Measurement) -> bool {
        run.has_ended_well
            && run.elapsed <= Duration::from_secs(self.timeout) + GRACE
            && run.peak <= self.memory + self.memory / 4
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let flags = Flags::parse();
    let folder = std::env::temp_dir().join(format!("backstitch-limits-{}", std::process::id()));
    std::fs::create_dir_all(&folder)?;
    let limits = format!("--timeout {} --memory {}", flags.timeout, flags.memory);
    let mut runs: Vec<(&str, Measurement)> = Vec::new();
    for (index, input) in inputs::all().iter().enumerate() {
        if !input.name.contains(&flags.only) {
            continue;
        }
        let file = folder.join(&input.name);
        std::fs::write(&file, input.text(flags.size << 20))?;
        let modes = if flags.one_mode { &MODES[index % MODES.len()..][..1] } else { &MODES };
        for mode in modes {
            let run = run(&flags.binary, &file, &format!("{limits} {mode}"))?;
            let Measurement { elapsed, processor, peak, remark, .. } = &run;
            let mark = if flags.allows(&run) { "ok  " } else { "PAST" };
            let name = &input.name;
            println!(
                "{mark} {name} {mode}: {elapsed:.1?}, CPU {processor:.1?}, {peak} MB {remark}"
            );
            runs.push((mode, run));
        }
        std::fs::remove_file(file)?;
    }
    std::fs::remove_dir_all(folder)?;
    print_table(&flags, &runs);
    if runs.iter().all(|(_, run)| flags.allows(run)) {
        Ok(())
    } else {
        Err("a limit did not hold".into())
    }
}

fn print_table(flags: &Flags, runs: &[(&str, Measurement)]) {
    println!("\n| Mode | Runs | Longest | Peak memory | Past a limit |\n|---|--:|--:|--:|--:|");
    for mode in MODES {
        let runs = || runs.iter().filter(|(own, _)| *own == mode).map(|(_, run)| run);
        let longest = runs().map(|run| run.elapsed).max().unwrap_or_default();
        let peak = runs().map(|run| run.peak).max().unwrap_or(0);
        let past = runs().filter(|run| !flags.allows(run)).count();
        let name = if mode.is_empty() { "Solving".into() } else { format!("`{mode}`") };
        println!("| {name} | {} | {longest:.1?} | {peak} MB | {past} |", runs().count());
    }
}

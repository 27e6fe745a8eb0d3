//! `cargo xtask audit`: asks Z3 and cvc5 for a counterexample to each lemma of each run.
//!
//! The solver's example `lemmas` prints the questions. Lemmas that differ only in their names are
//! one question. Confirmed ones are remembered in `target/audit/`, so a second run is quick.

mod report;
mod ruling;

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::Args;

use self::report::Report;
use self::ruling::{Memory, Panel, Ruling};
use crate::shell::{announce, command, output, run};
use crate::site::files_in;
use crate::solvers::{python, target};

#[derive(Args)]
pub struct Audit {
    /// A .smt2 or .sl file, or a folder with such files at any depth
    corpus: PathBuf,
    /// Each peer's time for one question, in milliseconds
    #[arg(long, default_value_t = 200)]
    limit: u64,
    /// The work that each check may do. The lemmas up to there are audited
    #[arg(long, default_value_t = 2_000_000)]
    work: u64,
    /// Ask about at most so many lemmas of each rule from one file, evenly spaced
    #[arg(long, value_name = "COUNT")]
    most: Option<usize>,
    /// Take every Nth file
    #[arg(long, default_value_t = 1, value_name = "N")]
    every: usize,
    /// How many files to work on at once
    #[arg(long, default_value_t = 1)]
    jobs: usize,
    /// Drop the first literal of each lemma of this rule, to see that the audit notices
    #[arg(long = "break", value_name = "RULE")]
    broken: Option<String>,
    /// Print each lemma's questions, with what became of it
    #[arg(long)]
    print: bool,
}

/// A line that the example `lemmas` prints.
struct Lemma<'a> {
    rule: &'a str,
    uses: u64,
    /// Each has more definitions than the one before.
    scripts: Vec<&'a str>,
}

impl<'a> Lemma<'a> {
    fn read(line: &'a str) -> Option<Self> {
        let mut fields = line.split('\t');
        let (rule, uses) = (fields.next()?, fields.next()?.parse().ok()?);
        Some(Self { rule, uses, scripts: fields.collect() })
    }
}

impl Audit {
    pub fn run(self, invoked_in: &Path) -> Result<()> {
        let mut files = Vec::new();
        gather(&invoked_in.join(&self.corpus), &mut files)?;
        let files: Vec<PathBuf> = files.into_iter().step_by(self.every.max(1)).collect();
        ensure!(!files.is_empty(), "there is no .smt2 or .sl file in {}", self.corpus.display());
        run(&mut command("cargo build --release -p backstitch --features audit --example lemmas"))?;
        let python = python()?;
        fs::create_dir_all(target().join("audit"))?;
        let memory = Memory::open(&target().join("audit/confirmed.txt"))?;

        let queue = Mutex::new(files.iter().enumerate());
        let report = Mutex::new(Report::default());
        let work = || -> Result<()> {
            let mut panel = Panel::new(&python, Duration::from_millis(self.limit), &memory)?;
            loop {
                let next = queue.lock().expect("no job panics").next();
                let Some((index, file)) = next else { return Ok(()) };
                if index > 0 && index.is_multiple_of(100) {
                    announce(&format!("{index} of {} files", files.len()));
                }
                self.audit(file, &mut panel, &report)?;
            }
        };
        thread::scope(|scope| {
            let jobs: Vec<_> = (0..self.jobs.max(1)).map(|_| scope.spawn(work)).collect();
            jobs.into_iter().try_for_each(|job| job.join().expect("no job panics"))
        })?;

        let report = report.into_inner().expect("no job panics");
        print!("{report}");
        ensure!(!report.has_refutation(), "a lemma was refuted");
        Ok(())
    }

    fn audit(&self, file: &Path, panel: &mut Panel<'_>, report: &Mutex<Report>) -> Result<()> {
        let name = format!("release/examples/lemmas{}", std::env::consts::EXE_SUFFIX);
        let mut lister = Command::new(target().join(name));
        let Some(listing) = output(lister.arg(file).arg(self.work.to_string()).args(&self.broken))
        else {
            report.lock().expect("no job panics").add_unread(file);
            return Ok(());
        };
        let lemmas: Option<Vec<Lemma<'_>>> = listing.lines().map(Lemma::read).collect();
        let lemmas = lemmas.with_context(|| format!("bad lemmas for {}", file.display()))?;
        for (lemma, is_asked) in lemmas.iter().zip(spaced(&lemmas, self.most)) {
            let ruling = panel.rule(&lemma.scripts, is_asked)?;
            if self.print || ruling == Ruling::Refuted {
                println!("; {ruling:?}: {}, in {}", lemma.rule, file.display());
                lemma.scripts.iter().for_each(|script| println!("{script} (reset)"));
            }
            report.lock().expect("no job panics").add(lemma, ruling);
        }
        report.lock().expect("no job panics").files += 1;
        Ok(())
    }
}

/// For each lemma, whether it is among `most` evenly spaced ones of its rule.
fn spaced(lemmas: &[Lemma<'_>], most: Option<usize>) -> Vec<bool> {
    let mut totals: HashMap<&str, usize> = HashMap::new();
    let mut places = Vec::new();
    for lemma in lemmas {
        let total = totals.entry(lemma.rule).or_default();
        places.push(*total);
        *total += 1;
    }
    let is_taken = |(lemma, place): (&Lemma<'_>, usize)| {
        most.is_none_or(|most| place.is_multiple_of(totals[lemma.rule].div_ceil(most.max(1))))
    };
    lemmas.iter().zip(places).map(is_taken).collect()
}

fn gather(path: &Path, files: &mut Vec<PathBuf>) -> Result<()> {
    if path.is_dir() {
        return files_in(path)?.iter().try_for_each(|entry| gather(entry, files));
    }
    if path.extension().is_some_and(|it| it == "smt2" || it == "sl") {
        files.push(path.to_owned());
    }
    Ok(())
}

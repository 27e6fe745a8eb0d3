//! `cargo xtask compare`: random formulas through Backstitch, Z3 and cvc5.
//!
//! The peers take most of the time, so their verdicts are kept in `target/compare/`, and a second
//! run over the same seeds costs only Backstitch's share.

mod formula;
mod generate;
mod judge;

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::Duration;

use anyhow::{Result, ensure};
use clap::Args;

use crate::solvers::{Ours, PEERS, Peer, Verdict, python, target};
use formula::Formula;
use judge::{Finding, Judge};

#[derive(Args)]
pub struct Compare {
    /// How many formulas to try
    #[arg(long, default_value_t = 50_000)]
    count: u64,
    /// The seed of the first formula. The others follow it
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Each solver's time for one formula, in milliseconds
    #[arg(long, default_value_t = 200)]
    limit: u64,
    /// How many formulas to work on at once
    #[arg(long, default_value_t = 1)]
    jobs: usize,
    /// How many faults of each kind to shrink and print
    #[arg(long, default_value_t = 3)]
    samples: usize,
    /// Also print the shortest formulas of each kind of `unknown`, with the peers' answers
    #[arg(long)]
    unknowns: bool,
    /// The binary to test. Without it, the workspace's is built
    #[arg(long)]
    solver: Option<PathBuf>,
}

/// The peers' verdicts by script, as lines of verdicts, a tab and the script.
struct Cache {
    known: HashMap<String, Vec<Verdict>>,
    file: Mutex<File>,
}

impl Cache {
    fn open(path: PathBuf) -> Result<Self> {
        let text = fs::read_to_string(&path).unwrap_or_default();
        let entries = text.lines().filter_map(|line| line.split_once('\t'));
        let known =
            entries.map(|(v, script)| (script.into(), v.split(' ').map(Verdict::of).collect()));
        let file = File::options().create(true).append(true).open(path)?;
        Ok(Self { known: known.collect(), file: Mutex::new(file) })
    }

    fn verdicts(&self, formula: &Formula, judge: &mut Judge) -> Result<Vec<Verdict>> {
        let script = formula.to_string();
        if let Some(known) = self.known.get(&script) {
            return Ok(known.clone());
        }
        let verdicts = judge.ask_peers(formula)?;
        let line = format!("{}\t{script}\n", listed(&verdicts));
        self.file.lock().expect("no writer panics").write_all(line.as_bytes())?;
        Ok(verdicts)
    }
}

fn listed(verdicts: &[Verdict]) -> String {
    verdicts.iter().map(Verdict::to_string).collect::<Vec<_>>().join(" ")
}

impl Compare {
    pub fn run(self) -> Result<()> {
        let limit = Duration::from_millis(self.limit);
        let (ours, python) = (Ours::new(self.solver.clone(), limit)?, python()?);
        let folder = target().join("compare");
        fs::create_dir_all(&folder)?;
        let new_judge = |job| -> Result<Judge> {
            let peers = PEERS.iter().map(|name| Peer::new(&python, name, limit, false));
            let file = folder.join(format!("job-{}-{job}.smt2", std::process::id()));
            Ok(Judge { ours: &ours, peers: peers.collect::<Result<_>>()?, file })
        };
        let mut judges = (0..self.jobs.max(1)).map(new_judge).collect::<Result<Vec<_>>>()?;
        let versions = judges[0].peers.iter().map(|peer| format!("{}-{}", peer.name, peer.version));
        let versions = versions.collect::<Vec<_>>().join("-");
        let cache = Cache::open(folder.join(format!("{versions}-{}ms.tsv", self.limit)))?;

        let next = AtomicU64::new(0);
        let mut findings: BTreeMap<Finding, Vec<u64>> = BTreeMap::new();
        thread::scope(|scope| -> Result<()> {
            let work = |judge| scope.spawn(|| self.work(judge, &cache, &next));
            for job in judges.iter_mut().map(work).collect::<Vec<_>>() {
                for (finding, seed) in job.join().expect("no job panics")? {
                    findings.entry(finding).or_default().push(seed);
                }
            }
            Ok(())
        })?;

        println!("{} formulas from seed {}, against {versions}", self.count, self.seed);
        for (finding, seeds) in &findings {
            println!("{:7}  {finding}", seeds.len());
        }
        for (finding, seeds) in &mut findings {
            self.show_samples(finding, seeds, &mut judges[0], &cache)?;
        }
        judges.iter().for_each(|judge| drop(fs::remove_file(&judge.file)));
        ensure!(
            !findings.keys().any(|kind| matches!(kind, Finding::Fault(_))),
            "faults were found"
        );
        Ok(())
    }

    fn work(
        &self,
        judge: &mut Judge,
        cache: &Cache,
        next: &AtomicU64,
    ) -> Result<Vec<(Finding, u64)>> {
        let mut findings = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= self.count {
                return Ok(findings);
            }
            if index > 0 && index.is_multiple_of(5000) {
                eprintln!("{index} of {}", self.count);
            }
            let seed = self.seed.wrapping_add(index);
            let formula = generate::formula(seed);
            let theirs = cache.verdicts(&formula, judge)?;
            findings.push((judge.judge(&formula, &theirs)?, seed));
        }
    }

    fn show_samples(
        &self,
        finding: &Finding,
        seeds: &mut [u64],
        judge: &mut Judge,
        cache: &Cache,
    ) -> Result<()> {
        let shrinks = match finding {
            Finding::Fault(kind) => !kind.starts_with("hang"),
            Finding::PeerWrong(_) => true,
            Finding::Unknown(_) if self.unknowns => false,
            _ => return Ok(()),
        };
        println!("\n; {finding}");
        // Short formulas come first, and before all others those that a peer is known to answer.
        seeds.sort_by_cached_key(|&seed| {
            let script = generate::formula(seed).to_string();
            let theirs = cache.known.get(&script).map_or(&[][..], Vec::as_slice);
            (!theirs.iter().any(|verdict| verdict.is_answer()), script.len())
        });
        for &seed in seeds.iter().take(self.samples) {
            let mut formula = generate::formula(seed);
            if shrinks {
                formula = judge.shrink(formula, finding)?;
            }
            println!(
                "{formula} ; seed {seed}, peers: {}",
                listed(&cache.verdicts(&formula, judge)?)
            );
        }
        Ok(())
    }
}

//! Puts one lemma to the peers.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;

use anyhow::Result;

use crate::solvers::{PEERS, Peer, Verdict, tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ruling {
    /// A peer has shown that there is no counterexample.
    Confirmed,
    /// Neither peer has an answer, or can read the question.
    Open,
    /// A peer has a counterexample, and the other does not deny it.
    Refuted,
    /// It was left out by `--most`.
    NotAsked,
}

/// The rulings so far, by a hash of the questions. The confirmed ones outlive the run.
pub struct Memory {
    earlier: HashSet<u64>,
    recent: Mutex<(HashMap<u64, Ruling>, File)>,
}

impl Memory {
    pub fn open(path: &Path) -> Result<Self> {
        let text = fs::read_to_string(path).unwrap_or_default();
        let earlier = text.lines().filter_map(|line| line.parse().ok()).collect();
        let file = File::options().create(true).append(true).open(path)?;
        Ok(Self { earlier, recent: Mutex::new((HashMap::new(), file)) })
    }

    fn get(&self, key: u64) -> Option<Ruling> {
        if self.earlier.contains(&key) {
            return Some(Ruling::Confirmed);
        }
        self.recent.lock().expect("no job panics").0.get(&key).copied()
    }

    fn put(&self, key: u64, ruling: Ruling) -> Result<()> {
        let (rulings, file) = &mut *self.recent.lock().expect("no job panics");
        rulings.insert(key, ruling);
        if ruling == Ruling::Confirmed {
            file.write_all(format!("{key}\n").as_bytes())?;
        }
        Ok(())
    }
}

pub struct Panel<'a> {
    peers: Vec<Peer>,
    memory: &'a Memory,
}

impl<'a> Panel<'a> {
    pub fn new(python: &Path, limit: Duration, memory: &'a Memory) -> Result<Self> {
        let peers = PEERS.iter().map(|name| Peer::new(python, name, limit, false));
        Ok(Self { peers: peers.collect::<Result<_>>()?, memory })
    }

    /// A lemma that is not to be asked about may still be known from another file.
    pub fn rule(&mut self, scripts: &[&str], is_asked: bool) -> Result<Ruling> {
        let mut hasher = DefaultHasher::new();
        scripts.hash(&mut hasher);
        let key = hasher.finish();
        match self.memory.get(key) {
            Some(known) => Ok(known),
            None if !is_asked => Ok(Ruling::NotAsked),
            None => {
                let ruling = self.ask(scripts)?;
                self.memory.put(key, ruling)?;
                Ok(ruling)
            }
        }
    }

    /// Only the last script has every definition, so a model of an earlier one proves nothing.
    fn ask(&mut self, scripts: &[&str]) -> Result<Ruling> {
        let mut scripts = scripts.to_vec();
        scripts.dedup();
        let mut has_model = false;
        for (index, script) in scripts.iter().enumerate() {
            let is_last = index + 1 == scripts.len();
            let script = for_peers(script);
            for peer in &mut self.peers {
                match peer.solve(&script)?.verdict {
                    Verdict::Unsat => return Ok(Ruling::Confirmed),
                    Verdict::Sat if is_last => has_model = true,
                    Verdict::Sat => break,
                    _ => {}
                }
            }
        }
        Ok(if has_model { Ruling::Refuted } else { Ruling::Open })
    }
}

/// The script without its settings, which a peer makes itself, and with cvc5's name for reversal.
fn for_peers(mut script: &str) -> String {
    while let Some((_, rest)) = script.split_once(')').filter(|(it, _)| it.contains("(set-")) {
        script = rest;
    }
    let renamed =
        tokens(script).map(|token| if token == "str.reverse" { "str.rev" } else { token });
    renamed.collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    #[test]
    fn settings_go_and_literals_stay() {
        let script =
            r#"(set-logic ALL) (set-option :a 1) (assert (= (str.reverse x) "str.reverse"))"#;
        assert_eq!(super::for_peers(script), r#"( assert ( = ( str.rev x ) "str.reverse" ) )"#);
    }
}

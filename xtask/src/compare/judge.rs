//! Decides who is wrong when solvers disagree, and shrinks the formula.
//!
//! A disagreement has one side that says `sat`, and so has a model. That model is asserted beside
//! the formula, which leaves nothing to search for, and the peers are asked again. If one of them
//! now sides with Backstitch, the fault is put down to the peer that did not.

use std::path::PathBuf;
use std::{fmt, fs};

use anyhow::Result;

use super::formula::{Formula, Sort, Term};
use crate::solvers::{Ours, Peer, Reply, Verdict, tokens};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    /// A disagreement that no peer's mistake explains, a crash, a hang or a refusal.
    Fault(String),
    /// This peer's answer did not survive the model.
    PeerWrong(&'static str),
    Unknown(String),
    /// No peer had an answer.
    Alone(Verdict),
    Agreed(Verdict),
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fault(kind) => write!(f, "FAULT: {kind}"),
            Self::PeerWrong(peer) => write!(f, "{peer} is wrong, as the model shows"),
            Self::Unknown(reason) => write!(f, "no answer ({reason})"),
            Self::Alone(verdict) => write!(f, "{verdict}, and no peer has an answer"),
            Self::Agreed(verdict) => write!(f, "{verdict}, agreed"),
        }
    }
}

pub struct Judge<'a> {
    pub ours: &'a Ours,
    pub peers: Vec<Peer>,
    /// Where scripts are written for Backstitch to read.
    pub file: PathBuf,
}

impl Judge<'_> {
    fn ask_ours(&self, script: &str) -> Result<Reply> {
        fs::write(&self.file, script)?;
        self.ours.solve(&self.file)
    }

    pub fn ask_peers(&mut self, formula: &Formula) -> Result<Vec<Verdict>> {
        let script = formula.to_string();
        self.peers.iter_mut().map(|peer| Ok(peer.solve(&script)?.verdict)).collect()
    }

    /// Compares Backstitch's answer with `theirs`, which has one verdict for each peer.
    pub fn judge(&mut self, formula: &Formula, theirs: &[Verdict]) -> Result<Finding> {
        let reply = self.ask_ours(&formula.to_string())?;
        self.judge_reply(formula, &reply, theirs)
    }

    fn judge_reply(
        &mut self,
        formula: &Formula,
        ours: &Reply,
        theirs: &[Verdict],
    ) -> Result<Finding> {
        if let Some(finding) = without_answer(ours) {
            return Ok(finding);
        }
        let is_backed = theirs.contains(&ours.verdict);
        let mut finding = if is_backed { Finding::Agreed } else { Finding::Alone }(ours.verdict);
        for peer in (0..theirs.len()).filter(|&peer| theirs[peer].contradicts(ours.verdict)) {
            let names: Vec<&str> = formula.variables().map(|(name, _)| name).collect();
            let request = format!("{formula}(get-value ({} true))", names.join(" "));
            let model = match ours.verdict {
                Verdict::Sat => self.ask_ours(&request)?,
                _ => self.peers[peer].solve(&request)?,
            };
            if !self.ask_peers(&pinned(formula, &model.output))?.contains(&ours.verdict) {
                return Ok(Finding::Fault(format!("wrong {}", ours.verdict)));
            }
            finding = Finding::PeerWrong(self.peers[peer].name);
        }
        Ok(finding)
    }

    /// A formula with the same finding, from which nothing more can be taken.
    pub fn shrink(&mut self, mut formula: Formula, finding: &Finding) -> Result<Formula> {
        let verdict = self.ask_ours(&formula.to_string())?.verdict;
        let mut skipped = 0;
        loop {
            // Going on from the last success spares trying the same failures first each time.
            let candidates = formula.simpler();
            let mut smaller = None;
            for place in (0..candidates.len()).map(|step| (skipped + step) % candidates.len()) {
                let candidate = &candidates[place];
                let reply = self.ask_ours(&candidate.to_string())?;
                if reply.verdict != verdict {
                    continue;
                }
                let theirs = if verdict.is_answer() { self.ask_peers(candidate)? } else { vec![] };
                if self.judge_reply(candidate, &reply, &theirs)? == *finding {
                    (smaller, skipped) = (Some(candidate.clone()), place);
                    break;
                }
            }
            let Some(smaller) = smaller else { return Ok(formula) };
            formula = smaller;
        }
    }
}

/// Names the kind of a reply that is neither `sat` nor `unsat`.
fn without_answer(reply: &Reply) -> Option<Finding> {
    let remark = reply.remarks.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    match reply.verdict {
        Verdict::Sat | Verdict::Unsat => None,
        Verdict::Unknown => Some(Finding::Unknown(remark.replace(char::is_numeric, ""))),
        Verdict::Crash => {
            let place = remark.split_once("panicked").map_or(remark, |(_, place)| place);
            Some(Finding::Fault(format!("crash{place}")))
        }
        verdict => Some(Finding::Fault(format!("{verdict} {remark}"))),
    }
}

/// The formula together with the values in a reply to `get-value`.
fn pinned(formula: &Formula, reply: &str) -> Formula {
    let tokens: Vec<&str> = tokens(reply).collect();
    let pins = formula.variables().filter_map(|(name, _)| {
        let value = match &tokens[tokens.iter().position(|&token| token == name)? + 1..] {
            ["(", "-", magnitude, ..] => format!("(- {magnitude})"),
            [value, ")", ..] => (*value).to_owned(),
            _ => return None,
        };
        Some(Term::leaf(Sort::Bool, format!("(= {name} {value})")))
    });
    Formula(pins.chain(formula.0.iter().cloned()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_becomes_equations() {
        let length = Term::new(Sort::Int, "str.len", vec![Term::leaf(Sort::String, "x")]);
        let formula =
            Formula(vec![Term::new(Sort::Bool, "<", vec![Term::leaf(Sort::Int, "i"), length])]);
        let script = pinned(&formula, "sat ((x \"i\") (i (- 3)) (true true))").to_string();
        assert!(script.contains("(assert (= x \"i\"))(assert (= i (- 3)))(assert (< i"));
    }
}

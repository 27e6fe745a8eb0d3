//! The audit's table, with a line for each rule.

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::path::{Path, PathBuf};

use super::Lemma;
use super::ruling::Ruling;

const COLUMNS: [Ruling; 4] = [Ruling::Confirmed, Ruling::Open, Ruling::Refuted, Ruling::NotAsked];

#[derive(Default)]
pub struct Report {
    pub files: usize,
    /// How often each rule's lemmas were used, by their rulings.
    uses: BTreeMap<String, HashMap<Ruling, u64>>,
    unread: Vec<PathBuf>,
}

impl Report {
    pub fn add(&mut self, lemma: &Lemma<'_>, ruling: Ruling) {
        *self.uses.entry(lemma.rule.into()).or_default().entry(ruling).or_default() += lemma.uses;
    }

    pub fn add_unread(&mut self, file: &Path) {
        self.unread.push(file.into());
    }

    pub fn has_refutation(&self) -> bool {
        self.uses.values().any(|uses| uses.contains_key(&Ruling::Refuted))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "| Rule | Confirmed | Open | Refuted | Not asked |\n|---|--:|--:|--:|--:|")?;
        let mut totals = [0; COLUMNS.len()];
        for (rule, uses) in &self.uses {
            write!(f, "| `{rule}` |")?;
            for (total, ruling) in totals.iter_mut().zip(COLUMNS) {
                let count = uses.get(&ruling).copied().unwrap_or(0);
                *total += count;
                write!(f, " {count} |")?;
            }
            writeln!(f)?;
        }
        writeln!(f, "| All | {} |", totals.map(|total| total.to_string()).join(" | "))?;
        writeln!(f, "\nFiles audited: {}. Not read: {}.", self.files, self.unread.len())?;
        self.unread.iter().try_for_each(|file| writeln!(f, "  {}", file.display()))
    }
}

//! Chooses letters that satisfy all the patterns at once.

use alloc::vec;
use alloc::vec::Vec;

use super::layout::{Layout, Pattern};
use super::runs::{Domains, Runs};
use crate::automata::LetterSet;
use crate::budget::{Budget, Stop};

/// How many orders of the patterns are tried greedily before each branch.
const GREEDY_TRIES: usize = 3;

impl Layout {
    pub fn runs<'a>(&'a self, pattern: &'a Pattern, budget: &'a Budget) -> Runs<'a> {
        Runs { automaton: &pattern.automaton, cells: self.cells(pattern.row), budget }
    }

    /// Narrows the domains until any choice from them will do, or gives a row where none can.
    pub fn satisfy(&self, domains: &mut Domains, budget: &Budget) -> Result<Option<usize>, Stop> {
        let mut partition = crate::collections::Partition::new(self.rows.len());
        self.links.iter().for_each(|link| _ = partition.join(link.part as u32, link.whole as u32));
        let mut patterns: Vec<_> =
            self.patterns.iter().map(|p| (partition.root(p.row as u32), p)).collect();
        patterns.sort_by_key(|entry| (entry.0, !entry.1.lit.is_positive()));
        for group in patterns.chunk_by(|a, b| a.0 == b.0) {
            if !search(
                group.iter().map(|entry| self.runs(entry.1, budget)).collect(),
                domains,
                budget,
            )? {
                return Ok(Some(group[0].1.row));
            }
        }
        Ok(None)
    }
}

/// The domains of just the cells that some patterns read.
struct Snapshot(Vec<LetterSet>);

fn search(
    mut patterns: Vec<Runs<'_>>,
    domains: &mut Domains,
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut cells: Vec<u32> = patterns.iter().flat_map(|runs| runs.cells).copied().collect();
    cells.sort_unstable();
    cells.dedup();
    let save = |domains: &Domains| {
        Snapshot(cells.iter().map(|&cell| domains[cell as usize].clone()).collect())
    };
    let restore = |saved: &Snapshot, domains: &mut Domains| {
        cells
            .iter()
            .zip(&saved.0)
            .for_each(|(&cell, letters)| domains[cell as usize].clone_from(letters));
    };
    let (mut pending, mut is_first) = (vec![save(domains)], true);
    'branches: while let Some(saved) = pending.pop() {
        budget.spend(cells.len())?;
        budget.fits(cells.len().saturating_mul(pending.len()), 32)?;
        restore(&saved, domains);
        let mut has_changed = !is_first;
        while core::mem::take(&mut has_changed) {
            for runs in &patterns {
                let Some(change) = runs.filter(domains)? else { continue 'branches };
                has_changed |= change;
            }
        }
        let filtered = save(domains);
        for _ in 0..GREEDY_TRIES {
            let mut results = patterns.iter().map(|runs| runs.commit(domains)).enumerate();
            let Some((index, result)) = results.find(|result| result.1 != Ok(true)) else {
                return Ok(true);
            };
            result?;
            patterns[..=index].rotate_right(1);
            restore(&filtered, domains);
        }
        if core::mem::take(&mut is_first) {
            pending.push(filtered);
            continue;
        }
        // Once no edge cuts a domain in two, filtering is exact and committing cannot fail.
        let Some((cell, inside)) = patterns.iter().find_map(|runs| cut(runs, domains)) else {
            continue;
        };
        for side in [inside.complement(), inside] {
            restore(&filtered, domains);
            domains[cell] = domains[cell].intersection(&side);
            pending.push(save(domains));
        }
    }
    Ok(false)
}

/// A class that a pattern reads, and a range that has some of its letters but not all.
fn cut(runs: &Runs<'_>, domains: &Domains) -> Option<(usize, LetterSet)> {
    runs.cells.iter().find_map(|&cell| {
        let domain = &domains[cell as usize];
        let (first, last) = (domain.ranges().first()?.0, domain.ranges().last()?.1);
        let mut edges =
            runs.automaton.graph().all_edges().map(|entry| entry.1).take_while(|_| first < last);
        let edge = edges
            .find(|edge| domain.meets(edge.lo, edge.hi) && (first < edge.lo || edge.hi < last))?;
        Some((cell as usize, LetterSet::range(edge.lo, edge.hi)))
    })
}

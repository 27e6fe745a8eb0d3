//! Chooses letters that satisfy all the patterns at once.
//!
//! Each pattern has a run along its row, but two may want different letters in a cell that they
//! share. Mostly it is enough to commit each to a run in turn. Where that fails, the domains are
//! filtered and split, as in any constraint solver.
//!
//! [`Choice::Impossible`] means that no letters fit. Filtering takes out only letters that no
//! accepting run reads, and the two sides of a split cover the domain between them. So any letters
//! that fit stay in some branch, and there are none once every branch has a pattern with no run.
//! For a row of two cells that are the same cell, `ab` narrows that cell to `a`, and then to
//! nothing.

use alloc::vec;
use alloc::vec::Vec;

use automata::LetterSet;
use base::{Budget, Partition, SharedSort, Stop};

use super::layout::{Layout, Pattern};
use super::runs::{Domains, Filtered, Runs};

/// How many orders of the patterns are tried greedily before each branch.
const GREEDY_TRIES: usize = 3;

pub(super) enum Choice {
    /// Any letters from the domains will do now.
    Made,
    /// The rows linked to this one can have none.
    Impossible { row: usize },
    /// No letters were found, and the search did not show that there are none.
    Undecided,
}

/// Narrows the domains. Patterns on rows that no links connect are dealt with apart.
pub(super) fn letters(
    layout: &Layout,
    domains: &mut Domains,
    budget: &Budget,
) -> Result<Choice, Stop> {
    let mut partition = Partition::new(layout.rows.len());
    for link in &layout.links {
        partition.join(link.part as u32, link.whole as u32);
    }
    let mut patterns: Vec<(u32, &Pattern)> =
        layout.patterns.iter().map(|it| (partition.root(it.row as u32), it)).collect();
    // A negated pattern leaves the most freedom, so it is committed last.
    patterns.shared_sort_by_key(|&(group, pattern)| (group, !pattern.premise.is_positive()));
    for group in patterns.chunk_by(|(a, _), (b, _)| a == b) {
        let patterns: Vec<Runs<'_>> = group.iter().map(|(_, it)| layout.runs(it, budget)).collect();
        let mut classes: Vec<u32> =
            patterns.iter().flat_map(|runs| runs.classes).copied().collect();
        classes.shared_sort();
        classes.dedup();
        let (_, first) = group[0];
        match (LinkedPatterns { patterns, classes, domains, budget }).search(first.row)? {
            Choice::Made => {}
            failure => return Ok(failure),
        }
    }
    Ok(Choice::Made)
}

/// Patterns on rows that links connect, so that they may share cells.
struct LinkedPatterns<'a> {
    patterns: Vec<Runs<'a>>,
    /// The classes of cells that they read.
    classes: Vec<u32>,
    domains: &'a mut Domains,
    budget: &'a Budget,
}

/// The domains of just a group's classes.
struct Snapshot(Vec<LetterSet>);

impl LinkedPatterns<'_> {
    fn save(&self) -> Snapshot {
        Snapshot(self.classes.iter().map(|&class| self.domains[class as usize].clone()).collect())
    }

    fn restore(&mut self, saved: &Snapshot) {
        for (&class, letters) in self.classes.iter().zip(&saved.0) {
            self.domains[class as usize].clone_from(letters);
        }
    }

    fn search(&mut self, row: usize) -> Result<Choice, Stop> {
        let start = self.save();
        self.budget.spend(self.classes.len())?;
        if self.commit_greedily(&start)? {
            return Ok(Choice::Made);
        }
        let mut failure = Choice::Impossible { row };
        let mut branches = vec![self.save()];
        while let Some(branch) = branches.pop() {
            self.budget.spend(self.classes.len())?;
            self.budget.fits(self.classes.len().saturating_mul(branches.len()), 32)?;
            self.restore(&branch);
            if !self.filter()? {
                continue;
            }
            let filtered = self.save();
            if self.commit_greedily(&filtered)? {
                return Ok(Choice::Made);
            }
            // Once no edge cuts a domain in two, filtering should be exact and committing should
            // succeed. A branch where it has failed all the same is not refuted.
            let Some((class, inside)) =
                self.patterns.iter().find_map(|runs| cut(runs, self.domains))
            else {
                failure = Choice::Undecided;
                continue;
            };
            for side in [inside.complement(), inside] {
                self.restore(&filtered);
                self.domains[class] = self.domains[class].intersection(&side);
                branches.push(self.save());
            }
        }
        self.restore(&start);
        Ok(failure)
    }

    /// Takes out letters that some pattern has no run on, until none goes. Says whether every pattern
    /// still has a run.
    fn filter(&mut self) -> Result<bool, Stop> {
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for runs in &self.patterns {
                match runs.filter(self.domains)? {
                    Filtered::NoRun => return Ok(false),
                    Filtered::Narrowed => has_changed = true,
                    Filtered::Unchanged => {}
                }
            }
        }
        Ok(true)
    }

    /// Commits each pattern to a run. One that fails goes first in the next try. If every try fails,
    /// gives false and leaves the domains as they were.
    fn commit_greedily(&mut self, before: &Snapshot) -> Result<bool, Stop> {
        'tries: for _ in 0..GREEDY_TRIES {
            for index in 0..self.patterns.len() {
                if !self.patterns[index].commit(self.domains)? {
                    self.patterns[..=index].rotate_right(1);
                    self.restore(before);
                    continue 'tries;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }
}

/// A class that a pattern reads, and the range of an edge that has some of its letters but not all.
fn cut(runs: &Runs<'_>, domains: &Domains) -> Option<(usize, LetterSet)> {
    runs.classes.iter().find_map(|&class| {
        let domain = &domains[class as usize];
        let (&(least, _), &(_, greatest)) = (domain.ranges().first()?, domain.ranges().last()?);
        if least == greatest {
            return None;
        }
        let mut edges = runs.automaton.graph().all_edges().map(|(_, edge)| edge);
        let edge = edges.find(|edge| {
            domain.meets(edge.lo, edge.hi) && (least < edge.lo || edge.hi < greatest)
        })?;
        Some((class as usize, LetterSet::range(edge.lo, edge.hi)))
    })
}

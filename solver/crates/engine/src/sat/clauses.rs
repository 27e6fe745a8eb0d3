//! The clause store and unit propagation by two watched literals.
//!
//! Binary clauses live in the watch lists alone. Longer ones lie end to end in one array, each
//! behind three header words, and are watched by their first two literals.

use alloc::vec::Vec;
use core::mem;

use base::SharedSort;

use super::Lit;
use super::trail::{Reason, Trail};

/// Words before a clause's literals: its length, its glue (0 if it is permanent), and where the
/// last search for a new watch ended. Going on from there keeps a wide clause linear (Gent, 2013).
const HEADER: usize = 3;
/// Set in the glue word of a clause that took part in a conflict since the last reduction.
const USED: u32 = 1 << 31;
/// Learnt clauses over at most this many decision levels are never deleted.
const KEPT_GLUE: u32 = 2;

/// Where a clause starts in the store.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ClauseId(u32);

const BINARY: ClauseId = ClauseId(u32::MAX);

#[derive(Clone, Copy)]
struct Watch {
    /// Another literal of the clause. While it is true the clause need not be read.
    blocker: Lit,
    clause: ClauseId,
}

#[derive(Default)]
pub(super) struct Clauses {
    words: Vec<Lit>,
    /// For each literal, the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    /// How many clauses a reduction would choose from.
    pub deletable: usize,
}

impl Clauses {
    pub fn new_var(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    /// The number of words in the store.
    pub fn size(&self) -> usize {
        self.words.len()
    }

    pub fn lits(&self, id: ClauseId) -> &[Lit] {
        let start = id.0 as usize;
        &self.words[start + HEADER..][..self.words[start].index()]
    }

    pub fn mark_used(&mut self, id: ClauseId) {
        self.words[id.0 as usize + 1].0 |= USED;
    }

    /// Stores a clause of two or more literals, and gives it as a reason for the first.
    pub fn attach(&mut self, lits: &[Lit], glue: u32) -> Reason {
        let clause = if lits.len() == 2 { BINARY } else { ClauseId(self.words.len() as u32) };
        self.watches[lits[0].index()].push(Watch { blocker: lits[1], clause });
        self.watches[lits[1].index()].push(Watch { blocker: lits[0], clause });
        if clause == BINARY {
            return Reason::Binary(lits[1]);
        }
        self.words.extend([Lit(lits.len() as u32), Lit(glue), Lit(2)]);
        self.words.extend_from_slice(lits);
        self.deletable += usize::from(glue > KEPT_GLUE);
        Reason::Clause(clause)
    }

    /// Visits the clauses that watch a literal which has become false. Gives a false clause, if
    /// there is one.
    pub fn propagate(&mut self, lit: Lit, trail: &mut Trail, work: &mut usize) -> Option<Vec<Lit>> {
        let mut watches = mem::take(&mut self.watches[lit.index()]);
        *work += 1 + watches.len();
        let mut conflict = None;
        let (mut kept, mut next) = (0, 0);
        while next < watches.len() {
            let Watch { blocker, clause } = watches[next];
            watches[kept] = watches[next];
            (kept, next) = (kept + 1, next + 1);
            if trail.is_true(blocker) {
                continue;
            }
            if clause == BINARY {
                if trail.is_false(blocker) {
                    conflict = Some([lit, blocker].to_vec());
                    break;
                }
                trail.assign(blocker, Reason::Binary(lit));
                continue;
            }
            let start = clause.0 as usize;
            let len = self.words[start].index();
            let (header, lits) = self.words[start..][..HEADER + len].split_at_mut(HEADER);
            if lits[0] == lit {
                lits.swap(0, 1);
            }
            let first = lits[0];
            watches[kept - 1].blocker = first;
            if trail.is_true(first) {
                continue;
            }
            let last = header[2].index();
            let free = (last..len).chain(2..last).find(|&place| !trail.is_false(lits[place]));
            *work += free.map_or(len, |place| (place + len - last) % len) / 4;
            if let Some(place) = free {
                header[2] = Lit(place as u32);
                lits.swap(1, place);
                self.watches[lits[1].index()].push(Watch { blocker: first, clause });
                kept -= 1;
            } else if trail.is_false(first) {
                conflict = Some(lits.to_vec());
                break;
            } else {
                trail.assign(first, Reason::Clause(clause));
            }
        }
        watches.drain(kept..next);
        self.watches[lit.index()] = watches;
        conflict
    }

    /// Deletes satisfied clauses and the less useful half of the learnt ones. Clauses move, so
    /// the trail must be at level 0, where reasons are never read, and be propagated again.
    pub fn reduce(&mut self, trail: &Trail) {
        let mut kept = Vec::new();
        let mut ranked = Vec::new();
        let mut start = 0;
        while start < self.words.len() {
            let (len, word) = (self.words[start].index(), self.words[start + 1].0);
            if !self.lits(ClauseId(start as u32)).iter().any(|&lit| trail.is_true(lit)) {
                match word & !USED {
                    0..=KEPT_GLUE => kept.push(start),
                    glue => ranked.push((word & USED == 0, glue, len, start)),
                }
            }
            start += HEADER + len;
        }
        ranked.shared_sort();
        kept.extend(ranked[..ranked.len() / 2].iter().map(|&(.., start)| start));
        kept.sort_unstable();

        let old = mem::take(&mut self.words);
        self.deletable = 0;
        for watches in &mut self.watches {
            watches.retain(|watch| watch.clause == BINARY);
        }
        for start in kept {
            self.attach(&old[start + HEADER..][..old[start].index()], old[start + 1].0 & !USED);
        }
    }
}

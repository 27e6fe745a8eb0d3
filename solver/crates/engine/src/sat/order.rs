//! Which variable to decide next: the most active in recent conflicts (VSIDS), then by [`Turn`],
//! then the oldest.
//!
//! Only variables that have met a conflict are in the heap. The rest are found by cursors, so a
//! large, easy problem pays nothing for the ordering.

use alloc::vec::Vec;

use super::{Trail, Var};

const DECAY: f64 = 0.95;
const RESCALE_ABOVE: f64 = 1e100;
const ABSENT: u32 = u32::MAX;

/// When a variable that has met no conflict is decided.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Turn {
    Early,
    Late,
    /// It needs no value before `Sat`, and may occur in learnt clauses only.
    Never,
}

#[derive(Clone, Copy)]
struct Entry {
    activity: f64,
    /// The variable's place in the heap.
    place: u32,
    turn: Turn,
}

pub(super) struct Order {
    entries: Vec<Entry>,
    heap: Vec<Var>,
    /// For each turn, every unassigned variable of it before this one is in the heap.
    cursors: [u32; 2],
    increment: f64,
}

impl Default for Order {
    fn default() -> Self {
        Self { entries: Vec::new(), heap: Vec::new(), cursors: [0; 2], increment: 1.0 }
    }
}

impl Order {
    pub fn new_var(&mut self) {
        self.entries.push(Entry { activity: 0.0, place: ABSENT, turn: Turn::Late });
    }

    pub fn set_turn(&mut self, var: Var, turn: Turn) {
        self.entries[var.index()].turn = turn;
        self.release(var);
    }

    /// Makes a variable that has lost its value available again.
    #[inline]
    pub fn release(&mut self, var: Var) {
        let entry = self.entries[var.index()];
        let Some(cursor) = self.cursors.get_mut(entry.turn as usize) else { return };
        if entry.activity == 0.0 {
            *cursor = var.0.min(*cursor);
        } else if entry.place == ABSENT {
            self.heap.push(var);
            self.sift_up(self.heap.len() - 1);
        }
    }

    /// Raises the activity of an assigned variable.
    pub fn bump(&mut self, var: Var) {
        let entry = &mut self.entries[var.index()];
        entry.activity += self.increment;
        if entry.place != ABSENT {
            let place = entry.place as usize;
            self.sift_up(place);
        }
    }

    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > RESCALE_ABOVE {
            self.increment /= RESCALE_ABOVE;
            self.entries.iter_mut().for_each(|entry| entry.activity /= RESCALE_ABOVE);
        }
    }

    /// An unassigned variable, which the caller must assign.
    pub fn next(&mut self, trail: &Trail) -> Option<Var> {
        while let Some(var) = self.pop() {
            if !trail.is_assigned(var) && self.entries[var.index()].turn != Turn::Never {
                return Some(var);
            }
        }
        for (turn, cursor) in [Turn::Early, Turn::Late].into_iter().zip(&mut self.cursors) {
            while let Some(entry) = self.entries.get(*cursor as usize) {
                let var = Var(*cursor);
                *cursor += 1;
                if entry.turn == turn && !trail.is_assigned(var) {
                    return Some(var);
                }
            }
        }
        None
    }

    fn precedes(&self, a: Var, b: Var) -> bool {
        let (left, right) = (self.entries[a.index()].activity, self.entries[b.index()].activity);
        left > right || (left == right && a < b)
    }

    fn put(&mut self, var: Var, place: usize) {
        self.heap[place] = var;
        self.entries[var.index()].place = place as u32;
    }

    fn sift_up(&mut self, mut place: usize) {
        let var = self.heap[place];
        while place > 0 && self.precedes(var, self.heap[(place - 1) / 2]) {
            self.put(self.heap[(place - 1) / 2], place);
            place = (place - 1) / 2;
        }
        self.put(var, place);
    }

    fn pop(&mut self) -> Option<Var> {
        let top = *self.heap.first()?;
        let last = self.heap.pop()?;
        self.entries[top.index()].place = ABSENT;
        if self.heap.is_empty() {
            return Some(top);
        }
        let mut place = 0;
        while let Some(&left) = self.heap.get(2 * place + 1) {
            let right = self.heap.get(2 * place + 2);
            let child =
                2 * place + 1 + usize::from(right.is_some_and(|&right| self.precedes(right, left)));
            if !self.precedes(self.heap[child], last) {
                break;
            }
            self.put(self.heap[child], place);
            place = child;
        }
        self.put(last, place);
        Some(top)
    }
}

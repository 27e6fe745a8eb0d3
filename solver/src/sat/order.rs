//! Which variable to decide next: the most active in recent conflicts (VSIDS), then the oldest.
//!
//! Only variables that have met a conflict are in the heap. The rest are found by a cursor, so a
//! large, easy problem pays nothing for the ordering.

use alloc::vec::Vec;

use super::{Trail, Var};

const DECAY: f64 = 0.95;
const RESCALE_ABOVE: f64 = 1e100;
const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Entry {
    activity: f64,
    /// The variable's place in the heap.
    place: u32,
    decidable: bool,
}

pub(super) struct Order {
    entries: Vec<Entry>,
    heap: Vec<Var>,
    /// Every unassigned, decidable variable before this one is in the heap.
    cursor: u32,
    increment: f64,
}

impl Default for Order {
    fn default() -> Self {
        Self { entries: Vec::new(), heap: Vec::new(), cursor: 0, increment: 1.0 }
    }
}

impl Order {
    pub fn new_var(&mut self) {
        self.entries.push(Entry { activity: 0.0, place: ABSENT, decidable: true });
    }

    pub fn set_decidable(&mut self, var: Var, decidable: bool) {
        self.entries[var.index()].decidable = decidable;
        self.release(var);
    }

    /// Makes a variable that has lost its value available again.
    #[inline]
    pub fn release(&mut self, var: Var) {
        let entry = self.entries[var.index()];
        if !entry.decidable {
            return;
        }
        if entry.activity == 0.0 {
            self.cursor = self.cursor.min(var.0);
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
            if self.is_open(var, trail) {
                return Some(var);
            }
        }
        while (self.cursor as usize) < self.entries.len() {
            let var = Var(self.cursor);
            self.cursor += 1;
            if self.is_open(var, trail) {
                return Some(var);
            }
        }
        None
    }

    fn is_open(&self, var: Var, trail: &Trail) -> bool {
        !trail.is_assigned(var) && self.entries[var.index()].decidable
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

//! The search among the systems that the rules lead to. Small ones go first, and none goes twice.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use base::{Budget, Interner, Stop};

use crate::equations::System;
use crate::inference::Substitution;

#[derive(Default)]
pub(super) struct Explorer {
    systems: Interner<System>,
    /// For each system but the first, the one that it came from and how.
    origins: Vec<Option<(u32, Substitution)>>,
    /// The systems whose cases are still to be tried, each after its size.
    queue: BinaryHeap<Reverse<(usize, u32)>>,
    /// The memory that the systems take, in symbols.
    size: usize,
}

impl Explorer {
    pub fn new(system: System) -> Self {
        let mut explorer = Self::default();
        if let Ok(system) = system.reduced() {
            explorer.add(system, None);
        }
        explorer
    }

    /// How many systems it has met.
    pub fn count(&self) -> usize {
        self.systems.len().max(1)
    }

    fn add(&mut self, system: System, origin: Option<(u32, Substitution)>) {
        let size = system.size();
        if let (id, true) = self.systems.insert(system) {
            self.size += size + 32;
            self.origins.push(origin);
            self.queue.push(Reverse((size, id)));
        }
    }

    /// The substitutions that solve the first system, in order, if there are any. After a `Stop`,
    /// another call goes on.
    pub fn run(&mut self, budget: &Budget) -> Result<Option<Vec<Substitution>>, Stop> {
        while let Some(&Reverse((_, id))) = self.queue.peek() {
            let system = &self.systems[id];
            if system.is_solved() {
                return Ok(Some(self.path_to(id)));
            }
            let children = system.children(budget)?;
            budget.fits(self.size, 8)?;
            self.queue.pop();
            for (case, child) in children {
                self.add(child, Some((id, case)));
            }
        }
        Ok(None)
    }

    fn path_to(&self, mut id: u32) -> Vec<Substitution> {
        let mut path = Vec::new();
        while let Some((parent, case)) = &self.origins[id as usize] {
            path.push(case.clone());
            id = *parent;
        }
        path.reverse();
        path
    }
}

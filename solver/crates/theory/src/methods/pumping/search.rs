//! The search for a path whose loops let it meet the arithmetic.
//!
//! A system may be reached by several paths, and only some of them may do. So each is visited again and
//! again, but waits longer each time. A path is dropped once it has fixed a length that cannot be.

use alloc::collections::BinaryHeap;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cmp::Reverse;

use base::{Budget, Interner, Map, Stop};

use super::lengths::{Demands, PathStep, Solution};
use super::loops::{self, Loop};
use crate::equations::System;
use crate::inference::Substitution;

/// Each earlier visit makes a system wait as long as so many more symbols would.
const WAIT: usize = 3;

struct Visit {
    system: u32,
    /// The visit before, and the step from there.
    origin: Option<(usize, PathStep)>,
}

struct Expanded {
    children: Vec<(Substitution, u32)>,
    loops: Vec<Rc<Loop>>,
}

#[derive(Default)]
pub(super) struct PathSearch {
    systems: Interner<System>,
    expanded: Map<u32, Rc<Expanded>>,
    visits: Vec<Visit>,
    /// How often each system has been queued.
    counts: Map<u32, usize>,
    /// Among equals the newest goes first, so that one path is followed to its end.
    queue: BinaryHeap<(Reverse<usize>, usize)>,
    size: usize,
}

impl PathSearch {
    pub fn new(system: System) -> Self {
        let mut search = Self::default();
        if let Ok(system) = system.reduced() {
            let system = search.systems.intern(system);
            search.add(Visit { system, origin: None });
        }
        search
    }

    /// How many systems it has met.
    pub fn count(&self) -> usize {
        self.systems.len()
    }

    fn add(&mut self, visit: Visit) {
        let count = self.counts.entry(visit.system).or_default();
        let size = self.systems[visit.system].size();
        self.queue.push((Reverse(size + WAIT * *count), self.visits.len()));
        self.size += if *count == 0 { size + 48 } else { 16 };
        *count += 1;
        self.visits.push(visit);
    }

    fn steps_to(&self, visit: usize) -> Vec<PathStep> {
        let origin = |visit: usize| self.visits[visit].origin.as_ref();
        let back = core::iter::successors(origin(visit), |(before, _)| origin(*before));
        let mut steps: Vec<PathStep> = back.map(|(_, step)| step.clone()).collect();
        steps.reverse();
        steps
    }

    fn expand(&mut self, id: u32, budget: &Budget) -> Result<Rc<Expanded>, Stop> {
        if let Some(known) = self.expanded.get(&id) {
            return Ok(known.clone());
        }
        let loops = loops::through(&self.systems[id], budget)?.into_iter().map(Rc::new).collect();
        let children = self.systems[id].children(budget)?.into_iter();
        let children = children.map(|(case, child)| (case, self.systems.intern(child))).collect();
        Ok(self.expanded.entry(id).or_insert(Rc::new(Expanded { children, loops })).clone())
    }

    /// After a `Stop` or a solution, another call goes on.
    pub fn run(&mut self, demands: &Demands, budget: &Budget) -> Result<Option<Solution>, Stop> {
        while let Some(&(_, at)) = self.queue.peek() {
            budget.spend(8)?;
            budget.fits(self.size, 8)?;
            let id = self.visits[at].system;
            let last = self.visits[at].origin.as_ref().map(|(_, step)| step.clone());
            if self.systems[id].is_solved() {
                let solution = demands.solve(self.steps_to(at), budget)?;
                self.queue.pop();
                match solution {
                    Some(solution) => return Ok(Some(solution)),
                    None => continue,
                }
            }
            let has_fixed = last.as_ref().is_none_or(PathStep::fixes_a_length);
            if has_fixed && !demands.allow(&self.steps_to(at), &self.systems[id], budget)? {
                self.queue.pop();
                continue;
            }
            let expanded = self.expand(id, budget)?;
            self.queue.pop();
            let is_new = |lap: &&Rc<Loop>| !last.as_ref().is_some_and(|last| last.is_within(lap));
            let loops: Vec<Rc<Loop>> = expanded.loops.iter().filter(is_new).cloned().collect();
            for (case, system) in expanded.children.iter().cloned() {
                let is_looping = expanded.loops.iter().any(|lap| lap.starts_with(&case));
                let step = PathStep { loops: loops.clone(), case, is_looping };
                self.add(Visit { system, origin: Some((at, step)) });
            }
        }
        Ok(None)
    }
}

//! Conflict analysis: the first-UIP clause, its minimisation, and cores of assumptions.

use alloc::vec::Vec;

use super::clauses::Clauses;
use super::trail::{Reason, Trail};
use super::{Lit, Solver, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    None,
    /// In the clause being learnt, or implied by it.
    Seen,
    /// Known not to be implied by it.
    Needed,
}

/// A mark for each variable, all `None` between two analyses.
#[derive(Default)]
pub(super) struct Marks {
    marks: Vec<Mark>,
    touched: Vec<Var>,
}

impl Marks {
    pub fn new_var(&mut self) {
        self.marks.push(Mark::None);
    }

    fn get(&self, lit: Lit) -> Mark {
        self.marks[lit.var().index()]
    }

    fn set(&mut self, lit: Lit, mark: Mark) {
        self.marks[lit.var().index()] = mark;
        self.touched.push(lit.var());
    }

    fn clear(&mut self) {
        for var in self.touched.drain(..) {
            self.marks[var.index()] = Mark::None;
        }
    }
}

/// The false literals that forced a literal.
fn causes<'a>(reason: &'a Reason, trail: &'a Trail, clauses: &'a Clauses) -> &'a [Lit] {
    match reason {
        Reason::None => &[],
        Reason::Binary(other) => core::slice::from_ref(other),
        Reason::Clause(id) => &clauses.lits(*id)[1..],
        Reason::Theory(start, end) => &trail.explanations[*start as usize..*end as usize],
    }
}

impl Solver {
    /// Resolves a false clause until one literal of the current level is left, which comes first
    /// in the result. Also gives the clause's glue: the number of levels in it.
    pub(super) fn analyse(&mut self, conflict: &[Lit]) -> (Vec<Lit>, u32) {
        let Self { trail, clauses, marks, order, work, .. } = self;
        let mut learnt = alloc::vec![Lit::FALSE];
        let mut open = 0;
        let mut place = trail.lits.len();
        let mut reason = None;
        loop {
            let lits = reason.as_ref().map_or(conflict, |reason| causes(reason, trail, clauses));
            *work += lits.len();
            for &lit in lits {
                if marks.get(lit) == Mark::None && trail.level_of(lit) > 0 {
                    marks.set(lit, Mark::Seen);
                    order.bump(lit.var());
                    if trail.level_of(lit) == trail.level() {
                        open += 1;
                    } else {
                        learnt.push(lit);
                    }
                }
            }
            place -= 1;
            while marks.get(trail.lits[place]) == Mark::None {
                place -= 1;
            }
            let lit = trail.lits[place];
            open -= 1;
            if open == 0 {
                learnt[0] = !lit;
                break;
            }
            reason = Some(trail.reason(lit));
            if let Some(Reason::Clause(id)) = reason {
                clauses.mark_used(id);
            }
        }
        order.decay();

        let levels = self.levels_of(&learnt);
        let asserted = learnt[0];
        let mut stack = Vec::new();
        learnt.retain(|&lit| lit == asserted || !self.is_redundant(lit, &levels, &mut stack));
        self.marks.clear();
        let glue = self.levels_of(&learnt).len() as u32;
        (learnt, glue)
    }

    fn levels_of(&self, lits: &[Lit]) -> Vec<u32> {
        let mut levels: Vec<u32> = lits.iter().map(|&lit| self.trail.level_of(lit)).collect();
        levels.sort_unstable();
        levels.dedup();
        levels
    }

    /// Whether every chain of reasons from `root` ends in the learnt clause.
    fn is_redundant(&mut self, root: Lit, levels: &[u32], stack: &mut Vec<(Lit, usize)>) -> bool {
        let Self { trail, clauses, marks, work, .. } = self;
        if matches!(trail.reason(root), Reason::None) {
            return false;
        }
        stack.push((root, 0));
        while let Some((lit, next)) = stack.pop() {
            *work += 1;
            let Some(&cause) = causes(&trail.reason(lit), trail, clauses).get(next) else {
                marks.set(lit, Mark::Seen);
                continue;
            };
            stack.push((lit, next + 1));
            if marks.get(cause) == Mark::Seen || trail.level_of(cause) == 0 {
                continue;
            }
            if marks.get(cause) == Mark::Needed
                || matches!(trail.reason(cause), Reason::None)
                || levels.binary_search(&trail.level_of(cause)).is_err()
            {
                stack.drain(..).skip(1).for_each(|(lit, _)| marks.set(lit, Mark::Needed));
                return false;
            }
            stack.push((cause, 0));
        }
        true
    }

    /// A false assumption together with the earlier ones that make it false.
    pub(super) fn core(&mut self, failed: Lit) -> Vec<Lit> {
        let Self { trail, clauses, marks, work, .. } = self;
        let mut core = alloc::vec![failed];
        marks.set(failed, Mark::Seen);
        for &lit in trail.lits.iter().rev().take_while(|&&lit| trail.level_of(lit) > 0) {
            *work += 1;
            if marks.get(lit) == Mark::Seen {
                let reason = trail.reason(lit);
                if matches!(reason, Reason::None) {
                    core.push(lit);
                }
                for &cause in causes(&reason, trail, clauses) {
                    marks.set(cause, Mark::Seen);
                }
            }
        }
        marks.clear();
        core.reverse();
        core
    }
}

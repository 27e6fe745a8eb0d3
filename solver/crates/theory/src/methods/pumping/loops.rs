//! The loops through a system that can be taken many times at once.

use alloc::vec::Vec;

use base::{Budget, Stop};

use crate::conjunction::ClassId;
use crate::equations::System;
use crate::inference::{Side, Symbol};

/// What one lap puts in front of some variables. None of those is part of what is put, so each lap puts
/// the same.
pub(super) type Loop = Vec<(ClassId, Side)>;

/// Follows each case that shortens a variable, and then shortens that one again for as long as it can.
pub(super) fn through(start: &System, budget: &Budget) -> Result<Vec<Loop>, Stop> {
    let mut loops = Vec::new();
    for first in start.cases().into_iter().filter(|case| case.prefix().is_some()) {
        let (mut system, mut lap) = (start.clone(), Loop::new());
        for _ in 0..start.size() {
            let cases = system.cases().into_iter().filter(|case| case.prefix().is_some());
            let Some(case) = cases.min_by_key(|case| case.variable != first.variable) else {
                break;
            };
            budget.spend(16 + 6 * system.size())?;
            let Ok(next) = system.with(&case).reduced() else { break };
            match lap.iter_mut().find(|(variable, _)| *variable == case.variable) {
                Some((_, prefix)) => prefix.push(case.value[0]),
                None => lap.push((case.variable, [case.value[0]].into())),
            }
            let is_put =
                |variable| lap.iter().any(|(_, it)| it.contains(&Symbol::Variable(variable)));
            if next.size() > start.size() || lap.iter().any(|&(variable, _)| is_put(variable)) {
                break;
            } else if next == *start {
                loops.push(lap);
                break;
            }
            system = next;
        }
    }
    Ok(loops)
}

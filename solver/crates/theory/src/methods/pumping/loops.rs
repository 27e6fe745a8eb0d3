//! The loops through a system that can be taken many times at once.

use alloc::vec::Vec;

use base::{Budget, Stop};

use crate::equations::System;
use crate::ids::ClassId;
use crate::inference::{Side, Substitution, Symbol};

#[derive(Default)]
pub(super) struct Loop {
    /// What one lap puts in front of some variables, in the order in which it comes to them.
    pub prefixes: Vec<(ClassId, Side)>,
}

impl Loop {
    pub fn starts_with(&self, case: &Substitution) -> bool {
        case.prefix().is_some() && self.prefixes[0].0 == case.variable
    }

    /// Whether each lap puts the same words. It does if none has a variable that the loop lengthens.
    fn is_steady(&self) -> bool {
        let put = || self.prefixes.iter().flat_map(|(_, prefix)| prefix);
        self.prefixes.iter().all(|&(variable, _)| put().all(|&it| it != Symbol::Variable(variable)))
    }
}

/// Follows each case that shortens a variable, and then shortens that one again for as long as it can.
pub(super) fn through(start: &System, budget: &Budget) -> Result<Vec<Loop>, Stop> {
    let mut loops = Vec::new();
    for first in start.cases().into_iter().filter(|case| case.prefix().is_some()) {
        let (mut system, mut lap) = (start.clone(), Loop::default());
        for _ in 0..start.size() {
            let cases = system.cases().into_iter().filter(|case| case.prefix().is_some());
            let Some(case) = cases.min_by_key(|case| case.variable != first.variable) else {
                break;
            };
            budget.spend(16 + 6 * system.size())?;
            let Ok(next) = system.with(&case).reduced() else { break };
            match lap.prefixes.iter_mut().find(|(variable, _)| *variable == case.variable) {
                Some((_, prefix)) => prefix.push(case.value[0]),
                None => lap.prefixes.push((case.variable, [case.value[0]].into())),
            }
            if next.size() > start.size() || !lap.is_steady() {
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

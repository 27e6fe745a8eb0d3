//! Finds the conjuncts that define a variable, such as `y == x + "a"` or a bare `not p`.
//!
//! To put `x + "a"` in the place of y loses no model, since y has that value in each. And it adds none, since
//! y can be given that value afterwards. That needs the definitions to have no cycle: with `y == x + "a"` and
//! `x == y + "b"`, only one is used, and the other stays as an equation.

use alloc::vec::Vec;

use base::{Budget, Map, Stop};
use terms::{Op, Sort, Switches, TermId, TermTable, Terms};

use crate::inference::Conjunct;

pub(super) type Definitions = Map<TermId, TermId>;

pub(super) struct Found {
    /// There is no cycle among them.
    pub definitions: Definitions,
    /// The terms under the conjuncts: each after its arguments, and a variable after its definition.
    pub order: Vec<TermId>,
}

/// A regex variable is always substituted, as nothing else could handle it.
pub(super) fn find(
    terms: &mut Terms,
    conjuncts: &[Conjunct],
    switches: &Switches,
    budget: &Budget,
) -> Result<Found, Stop> {
    let mut definitions = Definitions::default();
    for &Conjunct { formula, .. } in conjuncts {
        budget.poll()?;
        let readings = match (terms.op(formula), terms.args(formula)) {
            (Op::Equal, &[a, b]) => [(a, b), (b, a)],
            (Op::Not, &[inner]) => [(inner, terms.bool(false)); 2],
            _ => [(formula, terms.bool(true)); 2],
        };
        for (variable, value) in readings {
            let is_wanted = terms
                .as_variable(variable)
                .is_some_and(|it| switches.rewriting || it.sort == Sort::Regex);
            // Of two definitions, a constant is the better.
            let is_better = |old: &TermId| terms.is_ground(value) && !terms.is_ground(*old);
            if is_wanted && definitions.get(&variable).is_none_or(is_better) {
                definitions.insert(variable, value);
                break;
            }
        }
    }
    let order = order(terms, conjuncts, &mut definitions, budget)?;
    Ok(Found { definitions, order })
}

/// A depth-first walk, which drops a definition wherever it finds a cycle.
fn order(
    terms: &Terms,
    conjuncts: &[Conjunct],
    definitions: &mut Definitions,
    budget: &Budget,
) -> Result<Vec<TermId>, Stop> {
    #[derive(Clone, Copy)]
    enum Mark {
        OnStack,
        Done,
    }
    let mut marks = TermTable::default();
    let mut order = Vec::new();
    // Each term with how many of those below it have been looked at.
    let mut stack: Vec<(TermId, usize)> = Vec::new();
    for conjunct in conjuncts {
        if marks.get(conjunct.formula).is_none() {
            stack.push((conjunct.formula, 0));
        }
        while let Some(&mut (term, ref mut next)) = stack.last_mut() {
            budget.spend(1)?;
            marks.insert(term, Mark::OnStack);
            let below = match terms.op(term) {
                Op::Variable(_) => definitions.get(&term).filter(|_| *next == 0),
                _ => terms.args(term).get(*next),
            };
            *next += 1;
            match below.map(|&below| (below, marks.get(below).copied())) {
                Some((below, None)) => stack.push((below, 0)),
                Some((_, Some(Mark::Done))) => {}
                // A cycle passes through the variable that was entered last, which stays undefined.
                Some((_, Some(Mark::OnStack))) => {
                    while let Some((inner, _)) =
                        stack.pop_if(|(top, _)| definitions.remove(top).is_none())
                    {
                        *marks.slot(inner) = None;
                    }
                }
                None => {
                    marks.insert(term, Mark::Done);
                    order.push(term);
                    stack.pop();
                }
            }
        }
    }
    Ok(order)
}

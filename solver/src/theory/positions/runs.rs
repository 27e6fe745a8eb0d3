//! An automaton's runs along a row whose cells each allow a set of letters.

use alloc::vec;
use alloc::vec::Vec;

use super::explain::Explanation;
use super::layout::Pattern;
use crate::arith::Linear;
use crate::automata::{Automaton, Edge, LetterSet, State};
use crate::budget::{Budget, Stop};

/// For each class of cells, the letters that it may still have.
pub(super) type Domains = Vec<LetterSet>;

#[derive(Clone, Copy)]
pub(super) struct Runs<'a> {
    pub automaton: &'a Automaton,
    pub cells: &'a [u32],
    pub budget: &'a Budget,
}

fn has(states: &[State], state: State) -> bool {
    states.binary_search(&state).is_ok()
}

fn letters<'a>(edges: impl Iterator<Item = &'a Edge>) -> LetterSet {
    LetterSet::from_ranges(edges.map(|edge| (edge.lo, edge.hi)))
}

impl<'a> Runs<'a> {
    fn leaving(self, states: &'a [State]) -> impl Iterator<Item = &'a Edge> + Clone {
        states.iter().flat_map(move |&state| self.automaton.graph().edges(state))
    }

    fn step(
        self,
        edges: impl Iterator<Item = &'a Edge>,
        letters: &LetterSet,
    ) -> Result<Vec<State>, Stop> {
        let mut count = 1;
        let open = edges.inspect(|_| count += 1).filter(|edge| letters.meets(edge.lo, edge.hi));
        let mut states: Vec<State> = open.map(|edge| edge.to).collect();
        self.budget.spend(count)?;
        states.sort_unstable();
        states.dedup();
        Ok(states)
    }

    fn back(self, states: &[State], letters: &LetterSet) -> Result<Vec<State>, Stop> {
        self.step(states.iter().flat_map(|&state| self.automaton.graph().incoming(state)), letters)
    }

    /// The states after each cell, starting from `states`, up to the first cell with none.
    fn forwards(
        self,
        states: Vec<State>,
        cells: &[u32],
        domains: &Domains,
    ) -> Result<Vec<Vec<State>>, Stop> {
        let (mut layers, mut size) = (vec![states], 0);
        for &cell in cells {
            let last = &layers[layers.len() - 1];
            if last.is_empty() {
                break;
            }
            size += 8 + last.len();
            self.budget.fits(size, 4)?;
            layers.push(Runs { cells, ..self }.step(self.leaving(last), &domains[cell as usize])?);
        }
        Ok(layers)
    }

    /// The states of accepting runs before each cell and after the last, if there is such a run.
    pub fn layers(self, domains: &Domains) -> Result<Option<Vec<Vec<State>>>, Stop> {
        let mut layers = self.forwards(self.automaton.starts().to_vec(), self.cells, domains)?;
        let Some(last) = layers.get_mut(self.cells.len()) else { return Ok(None) };
        last.retain(|&state| self.automaton.is_accepting(state));
        if last.is_empty() {
            return Ok(None);
        }
        for (index, &cell) in self.cells.iter().enumerate().rev() {
            let sources = self.back(&layers[index + 1], &domains[cell as usize])?;
            layers[index].retain(|&state| has(&sources, state));
        }
        Ok(Some(layers))
    }

    /// Takes out the letters that no run reads. Says whether any went, or `None` if all did.
    pub fn filter(self, domains: &mut Domains) -> Result<Option<bool>, Stop> {
        let Some(layers) = self.layers(domains)? else { return Ok(None) };
        let mut has_changed = false;
        for (&cell, pair) in self.cells.iter().zip(layers.windows(2)) {
            let read = letters(self.leaving(&pair[0]).filter(|edge| has(&pair[1], edge.to)));
            let narrowed = domains[cell as usize].intersection(&read);
            has_changed |= narrowed != domains[cell as usize];
            domains[cell as usize] = narrowed;
        }
        Ok(Some(has_changed))
    }

    /// Narrows the domains to one run, the one that leaves the most letters at each step. It can
    /// fail where the row has a class twice.
    pub fn commit(self, domains: &mut Domains) -> Result<bool, Stop> {
        let Some(layers) = self.layers(domains)? else { return Ok(false) };
        let mut state = layers[0][0];
        for (&cell, next) in self.cells.iter().zip(&layers[1..]) {
            let (edges, domain) = (self.automaton.graph().edges(state), &domains[cell as usize]);
            self.budget.spend(2 * edges.len())?;
            let open =
                edges.iter().filter(|edge| has(next, edge.to) && domain.meets(edge.lo, edge.hi));
            let mut targets: Vec<State> = open.map(|edge| edge.to).collect();
            targets.sort_unstable();
            targets.dedup();
            let choice = |&to: &State| {
                (domain.intersection(&letters(edges.iter().filter(|edge| edge.to == to))), to)
            };
            let Some(best) = targets.iter().rev().map(choice).max_by_key(|choice| choice.0.len())
            else {
                return Ok(false);
            };
            (domains[cell as usize], state) = best;
        }
        Ok(true)
    }

    /// Explains why there is no accepting run, by the shortest stretch of cells that shows it. A
    /// stretch that no run at all gets through clashes wherever it stands.
    pub fn explain(
        self,
        pattern: &Pattern,
        domains: &Domains,
        mut why: Explanation<'_>,
    ) -> Result<Vec<crate::presburger::Lit>, Stop> {
        let (automaton, count) = (self.automaton, self.cells.len());
        let every: Vec<State> = automaton.graph().states().collect();
        let layers = self.forwards(automaton.starts().to_vec(), self.cells, domains)?;
        let (end, dies) = (layers.len() - 1, layers[layers.len() - 1].is_empty());
        let mut goals = if dies { every.clone() } else { automaton.accepting().to_vec() };
        let (mut start, mut sources) = (end, goals.clone());
        while start > 0 && !sources.is_empty() {
            start -= 1;
            sources = self.back(&sources, &domains[self.cells[start] as usize])?;
        }
        let floats = sources.is_empty() && start < end;
        let layers =
            if floats { self.forwards(every, &self.cells[start..end], domains)? } else { layers };
        why.lits.push(pattern.lit);
        let length = why.layout.rows[pattern.row].length.sum.clone();
        if !floats {
            why.require_at(&Linear::default(), &Linear::default());
        }
        if !dies {
            why.require_at(&Linear::constant(count - start), &length);
        }
        for index in [start, end.max(1) - 1].into_iter().filter(|_| start < end) {
            why.require_within(Linear::constant(index - start), pattern.row);
        }
        for index in (start..end).rev() {
            let from = layers.get(index - start).map_or(&[][..], Vec::as_slice);
            let banned = letters(self.leaving(from).filter(|edge| has(&goals, edge.to)));
            if !banned.is_empty() {
                why.rule_out(
                    (pattern.row, index),
                    &Linear::constant(index - start),
                    banned.clone(),
                )?;
            }
            goals = self.back(&goals, &banned.complement())?;
        }
        Ok(why.finish(start))
    }
}

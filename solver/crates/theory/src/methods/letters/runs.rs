//! An automaton's runs along a row whose cells each allow a set of letters.

use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, Edge, LetterSet, State};
use base::{Budget, Stop};
use engine::Linear;

use super::explain::Explanation;
use super::layout::{Cell, Layout, Pattern};

/// For each class of cells, the letters that it may still have.
pub(super) type Domains = Vec<LetterSet>;

/// The states that runs are in at one place of a row, sorted.
type Layer = Vec<State>;

#[derive(Clone, Copy)]
pub(super) struct Runs<'a> {
    pub automaton: &'a Automaton,
    /// The class of each cell of the row.
    pub classes: &'a [u32],
    budget: &'a Budget,
}

pub(super) enum Filtered {
    NoRun,
    Narrowed,
    Unchanged,
}

fn has(states: &[State], state: State) -> bool {
    states.binary_search(&state).is_ok()
}

fn letters<'a>(edges: impl Iterator<Item = &'a Edge>) -> LetterSet {
    LetterSet::from_ranges(edges.map(|edge| (edge.lo, edge.hi)))
}

impl Layout {
    pub fn runs<'a>(&'a self, pattern: &'a Pattern, budget: &'a Budget) -> Runs<'a> {
        Runs { automaton: &pattern.automaton, classes: self.classes(pattern.row), budget }
    }
}

impl<'a> Runs<'a> {
    fn leaving(self, states: &'a [State]) -> impl Iterator<Item = &'a Edge> + Clone {
        states.iter().flat_map(move |&state| self.automaton.graph().edges(state))
    }

    /// The targets of the edges that read one of the letters.
    fn step(
        self,
        edges: impl Iterator<Item = &'a Edge>,
        letters: &LetterSet,
    ) -> Result<Layer, Stop> {
        let mut count = 1;
        let open = edges.inspect(|_| count += 1).filter(|edge| letters.meets(edge.lo, edge.hi));
        let mut states: Layer = open.map(|edge| edge.to).collect();
        self.budget.spend(count)?;
        states.sort_unstable();
        states.dedup();
        Ok(states)
    }

    /// The states from which one of the letters leads to one of these.
    fn back(self, states: &[State], letters: &LetterSet) -> Result<Layer, Stop> {
        self.step(states.iter().flat_map(|&state| self.automaton.graph().incoming(state)), letters)
    }

    /// The states before each cell and after the last, starting from `first`. They end early at a
    /// layer with no state.
    fn forwards(self, first: Layer, domains: &Domains) -> Result<Vec<Layer>, Stop> {
        let mut layers = vec![first];
        let mut size = 0;
        for &class in self.classes {
            let last = &layers[layers.len() - 1];
            if last.is_empty() {
                break;
            }
            size += 8 + last.len();
            self.budget.fits(size, 4)?;
            layers.push(self.step(self.leaving(last), &domains[class as usize])?);
        }
        Ok(layers)
    }

    /// The states of accepting runs before each cell and after the last, if there is such a run.
    pub fn layers(self, domains: &Domains) -> Result<Option<Vec<Layer>>, Stop> {
        let mut layers = self.forwards(self.automaton.starts().to_vec(), domains)?;
        let Some(last) = layers.get_mut(self.classes.len()) else { return Ok(None) };
        last.retain(|&state| self.automaton.is_accepting(state));
        if last.is_empty() {
            return Ok(None);
        }
        for (index, &class) in self.classes.iter().enumerate().rev() {
            let sources = self.back(&layers[index + 1], &domains[class as usize])?;
            layers[index].retain(|&state| has(&sources, state));
        }
        Ok(Some(layers))
    }

    /// Takes out the letters that no accepting run reads.
    pub fn filter(self, domains: &mut Domains) -> Result<Filtered, Stop> {
        let Some(layers) = self.layers(domains)? else { return Ok(Filtered::NoRun) };
        let mut result = Filtered::Unchanged;
        for (&class, pair) in self.classes.iter().zip(layers.windows(2)) {
            let read = letters(self.leaving(&pair[0]).filter(|edge| has(&pair[1], edge.to)));
            let domain = &mut domains[class as usize];
            let narrowed = domain.intersection(&read);
            if narrowed != *domain {
                *domain = narrowed;
                result = Filtered::Narrowed;
            }
        }
        Ok(result)
    }

    /// Narrows the domains to one run: the one that leaves the most letters at each step. Says whether
    /// that worked. It can fail where the row has a class twice.
    pub fn commit(self, domains: &mut Domains) -> Result<bool, Stop> {
        let Some(layers) = self.layers(domains)? else { return Ok(false) };
        let mut state = layers[0][0];
        for (&class, next) in self.classes.iter().zip(&layers[1..]) {
            let edges = self.automaton.graph().edges(state);
            let domain = &domains[class as usize];
            self.budget.spend(2 * edges.len())?;
            let open =
                edges.iter().filter(|edge| has(next, edge.to) && domain.meets(edge.lo, edge.hi));
            let mut targets: Layer = open.map(|edge| edge.to).collect();
            targets.sort_unstable();
            targets.dedup();
            let choices = targets.iter().rev().map(|&target| {
                let read = letters(edges.iter().filter(|edge| edge.to == target));
                (domain.intersection(&read), target)
            });
            let Some(best) = choices.max_by_key(|(letters, _)| letters.len()) else {
                return Ok(false);
            };
            (domains[class as usize], state) = best;
        }
        Ok(true)
    }

    /// The index of the cell at which the last runs die, if they do, and the letters that they want there.
    pub fn dead_end(self, domains: &Domains) -> Result<Option<(usize, LetterSet)>, Stop> {
        let layers = self.forwards(self.automaton.starts().to_vec(), domains)?;
        let [.., last_alive, last] = &layers[..] else { return Ok(None) };
        let wanted = letters(self.leaving(last_alive));
        Ok((last.is_empty() && !wanted.is_empty()).then(|| (layers.len() - 2, wanted)))
    }

    /// Explains why there is no accepting run, by the shortest stretch of cells that shows it.
    ///
    /// For `(ab)*`, a stretch `bb` *floats*: no run gets through it from any state, so it clashes
    /// wherever it stands. A stretch `b` clashes only at the start of the row, and `a` at its end.
    ///
    /// The lemma cites only the letters that matter. Going back from the end of the stretch, the
    /// *goals* at an index are the states from which a run could still get through, if the cells
    /// from there on are held to just what has been cited. At each cell we cite that it has none of
    /// the letters which would lead a run to a goal. So no run is ever in a goal, and none gets
    /// through the stretch in any model of the premises.
    pub fn explain(
        self,
        pattern: &Pattern,
        domains: &Domains,
        why: &mut Explanation<'_>,
    ) -> Result<(), Stop> {
        let every_state: Layer = self.automaton.graph().states().collect();
        let from_start = self.forwards(self.automaton.starts().to_vec(), domains)?;
        let end = from_start.len() - 1;
        // Either every run dies before `end`, or some reach the end of the row and none accepts.
        let runs_die = from_start[end].is_empty();
        let mut goals =
            if runs_die { every_state.clone() } else { self.automaton.accepting().to_vec() };

        let mut start = end;
        let mut sources = goals.clone();
        while start > 0 && !sources.is_empty() {
            start -= 1;
            sources = self.back(&sources, &domains[self.classes[start] as usize])?;
        }
        let floats = sources.is_empty() && start < end;
        let stretch = Runs { classes: &self.classes[start..end], ..self };
        let layers = if floats { stretch.forwards(every_state, domains)? } else { from_start };

        why.origin_cell = Cell { row: pattern.row, index: start };
        why.assume(pattern.premise);
        if !floats {
            // The stretch starts where the row does.
            why.require_at(&Linear::default(), &Linear::default());
        }
        if !runs_die {
            // It ends where the row does.
            let length = &why.layout.rows[pattern.row].length.sum;
            why.require_at(&Linear::constant(self.classes.len() - start), length);
        }
        if start < end {
            why.require_inside(Linear::default(), pattern.row);
            why.require_inside(Linear::constant(end - 1 - start), pattern.row);
        }
        for index in (start..end).rev() {
            let from = layers.get(index - start).map_or(&[][..], Vec::as_slice);
            let wanted = letters(self.leaving(from).filter(|edge| has(&goals, edge.to)));
            goals = self.back(&goals, &wanted.complement())?;
            if !wanted.is_empty() {
                why.rule_out(Cell { row: pattern.row, index }, wanted, pattern.premise)?;
            }
        }
        Ok(())
    }
}

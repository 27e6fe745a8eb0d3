//! Learns at which indices a letter can stand in the words of a regex.
//!
//! In a word of `(ab)*`, any letter but `b` has an even index. So if x is such a word and has `a`
//! at index i, the engine is told once and for all that i is even. Cell by cell, it would have to
//! be told of 1, of 3 and of 5.
//!
//! The marks keep some letters out of a cell, so it has one of the others. An accepting run reads
//! that letter on some edge, and has read as many letters before it as the cell's index. So the
//! index is the length of a word that leads to the source of such an edge. Those lengths are a
//! [`Lasso`].

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::Lasso;
use base::Stop;
use engine::Linear;

use super::layout::{Cell, Pattern};
use super::{Board, grid};
use crate::inference::{Conclusion, Lemma, Rule};

/// The most work spent on finding the indices.
const WORK: u64 = 20_000;

impl Board<'_> {
    /// The lemma for a pattern whose runs all die at one cell, if the index of that cell is enough to
    /// explain it, and the indices that would do come round in a cycle.
    pub(super) fn places(&self, pattern: &Pattern, is_first: bool) -> Result<Option<Lemma>, Stop> {
        let (automaton, budget) = (&pattern.automaton, self.round.budget);
        let runs = self.layout.runs(pattern, budget);
        let Some((index, wanted)) = runs.dead_end(&self.domains)? else { return Ok(None) };
        let others = wanted.complement();
        budget.spend(automaton.graph().size() / 4)?;
        let edges = automaton.graph().all_edges().filter(|(_, it)| others.meets(it.lo, it.hi));
        let mut sources: Vec<_> = edges.map(|(from, _)| from).collect();
        sources.dedup();
        let before = automaton.between(automaton.starts(), &sources);
        let indices = budget.attempt(WORK, || Lasso::new(&before, budget))?;
        let Some(indices) = indices.filter(|it| it.period > 1 && !it.contains(index as u64)) else {
            return Ok(None);
        };

        let mut why = self.explanation();
        why.origin_cell = Cell { row: pattern.row, index };
        why.assume(pattern.premise);
        why.require_inside(Linear::default(), pattern.row);
        why.rule_out(why.origin_cell, wanted, pattern.premise)?;
        let is_drawn = self.wants_evidence && is_first;
        let grid = is_drawn.then(|| Rc::new(grid::of_clash(self.layout, &self.domains, &why)));
        let (premises, index) = why.finish();
        let varies = index.as_constant().is_none();
        let conclusion = Conclusion::LengthAmong { length: index, lengths: Rc::new(indices) };
        Ok(varies.then_some(Lemma { premises, conclusion, rule: Rule::Places(grid) }))
    }
}

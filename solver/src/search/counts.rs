//! The last step of a path with lengths: can the inputs' counts meet the arithmetic (`thm:length`)?

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Search;
use super::conflict::{Conflict, ConstraintId};
use super::constraints::Origin;
use super::tally::Tally;
use crate::arith::{Int, IntVar, Linear};
use crate::budget::Stop;
use crate::presburger::{Answer, Engine, Lit};
use crate::trace::Event;
use crate::word::Word;

/// A solution of a path's arithmetic.
#[derive(Default)]
pub(super) struct Counts {
    /// Words for the inputs whose letters are counted.
    pub words: Vec<(u32, Word)>,
    pub totals: Vec<Int>,
    pub numbers: Vec<(IntVar, Int)>,
}

impl Search<'_, '_> {
    pub(super) fn check_counts(&mut self) -> Result<Result<Counts, Conflict>, Stop> {
        let path = self.path;
        if path.counters.is_empty() && path.arithmetic.is_empty() {
            return Ok(Ok(Counts::default()));
        }
        self.store.budget.spend(64 + self.of.len() + 16 * path.arithmetic.len())?;
        let mut tally = Tally::new(path.counters.len() + self.shares.len(), &self.store.budget);
        let all_inputs =
            (0..self.of.len()).filter(|&variable| path.definitions[variable].is_none());
        let inputs: Vec<usize> = all_inputs
            .clone()
            .filter(|&v| self.of[v].iter().any(|&id| self.is_counted(id)))
            .collect();
        let mut assumptions = Vec::new();
        for &input in &inputs {
            let (guard, languages) = (tally.engine.new_bool(), self.languages(&self.of[input]));
            tally.add(self.store, &languages, guard)?;
            assumptions.push(guard);
        }
        for (index, &whole) in self.shares.iter().enumerate().rev() {
            let share = tally.totals[path.counters.len() + index].clone();
            tally.totals[whole as usize].add_scaled(&share, &Int::ONE);
        }
        let mut copies = BTreeMap::new();
        let mut copy = |engine: &mut Engine, sum: &Linear| {
            let term = |(var, factor): &(IntVar, Int)| {
                (*copies.entry(*var).or_insert_with(|| engine.new_int()), factor.clone())
            };
            sum.terms().iter().map(term).collect::<Linear>()
                + Linear::constant(sum.offset().clone())
        };
        for (counter, total) in path.counters.iter().enumerate() {
            let excess = copy(&mut tally.engine, total) - tally.totals[counter].clone();
            tally.require_zero(Lit::TRUE, &excess);
        }
        for comparison in &path.arithmetic {
            let (sum, engine) = (copy(&mut tally.engine, &comparison.sum), &mut tally.engine);
            assumptions.push(if comparison.is_equation {
                engine.is_zero(&sum)
            } else {
                engine.at_most_zero(&sum)
            });
        }
        let Answer::Unsat(core) = tally.solve(self.store, &assumptions)? else {
            if !self.options.shortcuts {
                tally.shorten(self.store, &assumptions)?;
            }
            let ids: Vec<_> =
                inputs.iter().flat_map(|&input| self.of[input].iter().copied()).collect();
            self.tell_arithmetic(0..path.arithmetic.len(), &ids, true);
            let word = |(index, &input): (usize, &usize)| Ok((input as u32, tally.word(index)?));
            return Ok(Ok(Counts {
                words: inputs.iter().enumerate().map(word).collect::<Result<_, Stop>>()?,
                totals: tally.totals.iter().map(|total| tally.engine.value(total)).collect(),
                numbers: copies
                    .into_iter()
                    .map(|(var, copy)| (var, tally.engine.value(&copy.into())))
                    .collect(),
            }));
        };
        let (mut conflict, mut comparisons) = (Conflict::default(), Vec::new());
        for index in core.iter().filter_map(|lit| assumptions.iter().position(|other| other == lit))
        {
            match index.checked_sub(inputs.len()) {
                None => conflict.extend(self.of[inputs[index]].iter().copied()),
                Some(index) => {
                    let premise = self.grounds.premise(path.arithmetic[index].premise);
                    conflict.ground = self.grounds.both(conflict.ground, premise);
                    comparisons.push(index);
                }
            }
        }
        // The totals take in every constraint that came of a counted one, and those that are given
        // on inputs, where they stay.
        let ids = all_inputs.flat_map(|input| self.of[input].iter().copied());
        conflict.extend(ids.filter(|&id| self.constraint(id).origin == Origin::Counted));
        self.store.stats.conflicts += 1;
        comparisons.sort_unstable();
        self.tell_arithmetic(comparisons.into_iter(), &conflict.constraints, false);
        Ok(Err(conflict))
    }

    fn tell_arithmetic(
        &mut self,
        comparisons: impl Iterator<Item = usize>,
        ids: &[ConstraintId],
        holds: bool,
    ) {
        self.tell(|search| {
            let lines = comparisons.filter_map(|index| search.path.arithmetic[index].shown.clone());
            Event::Arithmetic { lines: lines.collect(), facts: search.shown(ids), holds }
        });
    }
}

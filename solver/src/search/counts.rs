//! The last step of a path with lengths: can the inputs' counts meet the arithmetic (`thm:length`)?

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::conflict::{Conflict, ConstraintId};
use super::constraints::Origin;
use super::parikh::{Flow, require_length};
use super::{LanguageId, Search, Store};
use crate::arith::{Int, IntVar, Linear};
use crate::automata::{Automaton, Counter, Lasso};
use crate::budget::{Budget, Stop};
use crate::presburger::{Answer, Engine, Lit};
use crate::trace::Event;
use crate::word::Word;

/// The most work spent on making a witness shorter.
const SHORTENING_WORK: u64 = 200_000;

/// A solution of a path's arithmetic.
#[derive(Default)]
pub(super) struct Counts {
    /// Words for the inputs whose letters are counted.
    pub words: Vec<(u32, Word)>,
    pub totals: Vec<Int>,
    pub numbers: Vec<(IntVar, Int)>,
}

/// The words that one variable's constraints share, in arithmetic.
enum Encoding {
    /// Only its length is counted.
    Length(Rc<Lasso>, Linear),
    Runs(Flow),
}

/// An integer problem over the counts of some variables' words.
struct Tally {
    engine: Engine,
    budget: Budget,
    encodings: Vec<Encoding>,
    /// What each counter has been given so far.
    totals: Vec<Linear>,
}

impl Tally {
    fn new(counters: usize, budget: &Budget) -> Self {
        let (engine, totals) = (Engine::new(budget), vec![Linear::default(); counters]);
        Self { engine, budget: budget.clone(), encodings: Vec::new(), totals }
    }

    fn require_zero(&mut self, guard: Lit, sum: &Linear) {
        let is_zero = self.engine.is_zero(sum);
        self.engine.add_clause(&[!guard, is_zero]);
    }

    /// Adds a variable. While the guard is false, its counts are free.
    fn add(&mut self, store: &mut Store, languages: &[LanguageId], guard: Lit) -> Result<(), Stop> {
        let (counted, plain): (Vec<_>, Vec<_>) =
            languages.iter().partition(|&&id| store.language(id).is_counted());
        let weight =
            |id: &LanguageId| store.language(*id).as_built()?.weight_of_every_letter().cloned();
        let (encoding, added) = match counted.iter().map(weight).collect::<Option<Vec<_>>>() {
            Some(weights) => {
                let (lasso, length) =
                    (store.lasso(&plain)?, Linear::from(self.engine.new_natural()));
                require_length(&mut self.engine, &[!guard], &length, &lasso);
                let weight = weights.iter().fold(Default::default(), |sum, more| more.plus(&sum));
                let added =
                    weight.0.iter().map(|&(c, n)| (c, length.scale(&(n as i64).into()))).collect();
                (Encoding::Length(lasso, length), added)
            }
            None => {
                let product = store.product(languages)?;
                let (flow, added) =
                    Flow::new(&mut self.engine, &store.automaton(product)?, guard, &self.budget)?;
                (Encoding::Runs(flow), added)
            }
        };
        // The product may have lost a counter that a constraint has, and it owes that to the others.
        let mut shares: BTreeMap<Counter, Linear> = added.into_iter().collect();
        for automaton in counted.iter().filter_map(|&id| store.language(id).as_built()) {
            automaton.graph().counters().into_iter().for_each(|c| _ = shares.entry(c).or_default());
        }
        for (counter, sum) in shares {
            let share = Linear::from(self.engine.new_natural());
            self.require_zero(guard, &(share.clone() - sum));
            self.totals[counter as usize].add_scaled(&share, &Int::ONE);
        }
        self.encodings.push(encoding);
        Ok(())
    }

    fn solve(&mut self, assumptions: &[Lit]) -> Result<Answer, Stop> {
        loop {
            let (answer, mut is_connected) = (self.engine.solve(assumptions)?, true);
            for encoding in self.encodings.iter().filter(|_| answer == Answer::Sat) {
                if let Encoding::Runs(flow) = encoding {
                    is_connected &= flow.connect(&mut self.engine, &self.budget)?;
                }
            }
            if is_connected {
                return Ok(answer);
            }
        }
    }

    /// Goes from a solution to one with as few letters as a little work finds.
    fn shorten(&mut self, assumptions: &[Lit]) -> Result<(), Stop> {
        let letters = |encoding: &Encoding| match encoding {
            Encoding::Length(_, length) => length.clone(),
            Encoding::Runs(flow) => flow.length(),
        };
        let total =
            self.encodings.iter().map(letters).fold(Linear::default(), |sum, more| sum + more);
        let solve_within = |tally: &mut Self, limit: &Int| {
            let bound = tally.engine.at_most_zero(&(&total - Linear::constant(limit)));
            tally.solve(&[assumptions, &[bound]].concat()).map(|answer| answer == Answer::Sat)
        };
        let (mut low, mut best) = (Int::ZERO, self.engine.value(&total));
        self.budget.clone().attempt(SHORTENING_WORK, || {
            while low < best {
                let middle = (&low + &best).div_floor(&2.into());
                match solve_within(self, &middle)? {
                    true => best = self.engine.value(&total),
                    false => low = middle + Int::ONE,
                }
            }
            Ok(())
        })?;
        solve_within(self, &best).map(drop)
    }

    fn word(&self, index: usize) -> Result<Word, Stop> {
        match &self.encodings[index] {
            Encoding::Runs(flow) => flow.word(&self.engine, &self.budget),
            Encoding::Length(lasso, length) => {
                let length = self.engine.value(length).to_i64().and_then(|n| n.try_into().ok());
                Ok(lasso.word(length.ok_or(Stop::Memory)?, &self.budget)?.unwrap_or_default())
            }
        }
    }
}

/// A word of both languages on which `counted` can give each of its counters that total.
pub(super) fn word_with_counts(
    store: &mut Store,
    plain: LanguageId,
    counted: &Automaton,
    totals: &[Int],
) -> Result<Option<Word>, Stop> {
    let (mut tally, id) = (Tally::new(totals.len(), &store.budget), store.intern(counted.clone())?);
    tally.add(store, &[plain, id], Lit::TRUE)?;
    for counter in counted.graph().counters().into_iter().map(|counter| counter as usize) {
        let excess = tally.totals[counter].clone() - Linear::constant(totals[counter].clone());
        tally.require_zero(Lit::TRUE, &excess);
    }
    (tally.solve(&[])? == Answer::Sat).then(|| tally.word(0)).transpose()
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
        let Answer::Unsat(core) = tally.solve(&assumptions)? else {
            if !self.options.shortcuts {
                tally.shorten(&assumptions)?;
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

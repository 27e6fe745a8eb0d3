//! An integer problem over the counts of some variables' words.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::parikh::{Flow, require_length};
use super::{LanguageId, Store};
use crate::arith::{Int, Linear};
use crate::automata::{Automaton, Counter, Lasso};
use crate::budget::{Budget, Stop};
use crate::presburger::{Answer, Engine, Lit};
use crate::word::Word;

/// The most work spent on making a witness shorter.
const SHORTENING_WORK: u64 = 200_000;
/// How many lengths are tried on a regex before it is built, and the longest that is.
const PROBES: u32 = 6;
const LONGEST_PROBE: usize = 100_000;

/// The words that one variable's constraints share, in arithmetic.
enum Encoding {
    /// Only its length is counted.
    Length(Rc<Lasso>, Linear),
    /// The same, for a regex that may be too large to build.
    Probed(Probe),
    Runs(Flow),
}

/// Looks for a word of just the length that the engine proposes.
struct Probe {
    languages: Vec<LanguageId>,
    length: Linear,
    guard: Lit,
    misses: u32,
    word: Word,
}

impl Probe {
    /// Whether there is such a word, unless probing is no longer worth it. The engine is told of a no.
    fn fits(&mut self, engine: &mut Engine, store: &mut Store) -> Result<Option<bool>, Stop> {
        let value = engine.value(&self.length);
        let length = value.to_i64().and_then(|length| usize::try_from(length).ok());
        let Some(length) = length.filter(|&length| length <= LONGEST_PROBE && self.misses < PROBES)
        else {
            return Ok(None);
        };
        let exactly = store.intern(Automaton::of_length(length))?;
        let Some(word) = store.common_word(&[&self.languages[..], &[exactly]].concat())? else {
            let has_length = engine.is_zero(&(&self.length - Linear::constant(value)));
            engine.add_clause(&[!self.guard, !has_length]);
            self.misses += 1;
            return Ok(Some(false));
        };
        self.word = Word::clone(&word);
        Ok(Some(true))
    }

    /// Tells the engine of all the lengths that there are.
    fn settle(&self, engine: &mut Engine, store: &mut Store) -> Result<Encoding, Stop> {
        let lasso = store.lasso(&self.languages)?;
        require_length(engine, &[!self.guard], &self.length, &lasso);
        Ok(Encoding::Length(lasso, self.length.clone()))
    }
}

pub(super) struct Tally {
    pub engine: Engine,
    budget: Budget,
    encodings: Vec<Encoding>,
    /// What each counter has been given so far.
    pub totals: Vec<Linear>,
}

impl Tally {
    pub fn new(counters: usize, budget: &Budget) -> Self {
        let (engine, totals) = (Engine::new(budget), vec![Linear::default(); counters]);
        Self { engine, budget: budget.clone(), encodings: Vec::new(), totals }
    }

    pub fn require_zero(&mut self, guard: Lit, sum: &Linear) {
        let is_zero = self.engine.is_zero(sum);
        self.engine.add_clause(&[!guard, is_zero]);
    }

    /// Adds a variable. While the guard is false, its counts are free.
    pub fn add(
        &mut self,
        store: &mut Store,
        languages: &[LanguageId],
        guard: Lit,
    ) -> Result<(), Stop> {
        let (counted, plain): (Vec<_>, Vec<_>) =
            languages.iter().partition(|&&id| store.language(id).is_counted());
        let weight =
            |id: &LanguageId| store.language(*id).as_built()?.weight_of_every_letter().cloned();
        let (encoding, added) = match counted.iter().map(weight).collect::<Option<Vec<_>>>() {
            Some(weights) => {
                let length = Linear::from(self.engine.new_natural());
                let weight = weights.iter().fold(Default::default(), |sum, more| more.plus(&sum));
                let added =
                    weight.0.iter().map(|&(c, n)| (c, length.scale(&(n as i64).into()))).collect();
                let is_built = plain.iter().all(|&id| store.language(id).as_built().is_some());
                let probe =
                    Probe { languages: plain, length, guard, misses: 0, word: Word::default() };
                (
                    if is_built {
                        probe.settle(&mut self.engine, store)?
                    } else {
                        Encoding::Probed(probe)
                    },
                    added,
                )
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

    pub fn solve(&mut self, store: &mut Store, assumptions: &[Lit]) -> Result<Answer, Stop> {
        loop {
            let (answer, mut is_real) = (self.engine.solve(assumptions)?, true);
            for encoding in self.encodings.iter_mut().filter(|_| answer == Answer::Sat) {
                is_real &= match encoding {
                    Encoding::Length(..) => true,
                    Encoding::Runs(flow) => flow.connect(&mut self.engine, &self.budget)?,
                    Encoding::Probed(probe) => match probe.fits(&mut self.engine, store)? {
                        Some(fits) => fits,
                        None => {
                            *encoding = probe.settle(&mut self.engine, store)?;
                            false
                        }
                    },
                };
            }
            if is_real {
                return Ok(answer);
            }
        }
    }

    /// Goes from a solution to one with as few letters as a little work finds.
    pub fn shorten(&mut self, store: &mut Store, assumptions: &[Lit]) -> Result<(), Stop> {
        let letters = |encoding: &Encoding| match encoding {
            Encoding::Length(_, length) | Encoding::Probed(Probe { length, .. }) => length.clone(),
            Encoding::Runs(flow) => flow.length(),
        };
        let total =
            self.encodings.iter().map(letters).fold(Linear::default(), |sum, more| sum + more);
        let mut solve_within = |tally: &mut Self, limit: &Int| {
            let bound = tally.engine.at_most_zero(&(&total - Linear::constant(limit)));
            tally
                .solve(store, &[assumptions, &[bound]].concat())
                .map(|answer| answer == Answer::Sat)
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

    pub fn word(&self, index: usize) -> Result<Word, Stop> {
        match &self.encodings[index] {
            Encoding::Probed(probe) => Ok(probe.word.clone()),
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
    (tally.solve(store, &[])? == Answer::Sat).then(|| tally.word(0)).transpose()
}

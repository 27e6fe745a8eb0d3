//! What the words of some automata can add to their counters, as an integer problem (after Parikh).
//!
//! Each variable is encoded in one of three ways. Where only its length is counted, as for a word of
//! `(ab)*`, the lengths are a lasso: 0, 2, 4 and so on. If its regex may be too large to build, a few
//! lengths are probed first. Anything else is a [`Flow`] through the product of its automata.

mod flow;

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, Counter, Lasso};
use base::{Budget, Stop, Word};
use engine::{Answer, Comparison, Engine, Int, IntVar, Linear, Lit, Relation, length_clauses};

use self::flow::Flow;
use crate::{LanguageId, Store};

/// The most work spent on making a witness shorter.
const SHORTENING_WORK: u64 = 200_000;
/// How many lengths are tried on a regex before it is built, and the longest that is.
const PROBES: u32 = 6;
const LONGEST_PROBE: usize = 100_000;
/// The most comparisons that are kept for a reader.
const LONGEST_RELAXATION: usize = 2000;

/// Some variables, each with its automata, as one problem for an engine.
pub(crate) struct ParikhProblem {
    pub engine: Engine,
    budget: Budget,
    encodings: Vec<Encoding>,
    /// By counter, what the variables so far add to it.
    pub totals: Vec<Linear>,
    /// If asked for, the plain inequalities and equations among the problem's constraints.
    relaxation: Option<Vec<Comparison>>,
}

/// The words that one variable's constraints share, in arithmetic.
enum Encoding {
    /// Only its length is counted, and these are all that it can have.
    Lengths { length: Linear, lengths: Rc<Lasso> },
    /// Only its length is counted, and lengths are tried one by one.
    Probed(Probe),
    /// Its letters count differently, so each edge has a number.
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

enum Probed {
    Hit,
    /// The engine has been told that there is no such word.
    Miss,
    NotWorthIt,
}

impl Probe {
    fn try_proposal(&mut self, engine: &mut Engine, store: &mut Store) -> Result<Probed, Stop> {
        let value = engine.value(&self.length);
        let length = value.to_i64().and_then(|length| usize::try_from(length).ok());
        let Some(length) = length.filter(|&length| length <= LONGEST_PROBE && self.misses < PROBES)
        else {
            return Ok(Probed::NotWorthIt);
        };
        let exactly = store.intern(Automaton::of_length(length))?;
        let Some(word) = store.common_word(&[&self.languages[..], &[exactly]].concat())? else {
            let has_length = engine.literal(&Comparison::is(&self.length, value));
            engine.add_clause(&[!self.guard, !has_length]);
            self.misses += 1;
            return Ok(Probed::Miss);
        };
        self.word = Word::clone(&word);
        Ok(Probed::Hit)
    }

    /// Tells the engine of all the lengths that there are.
    fn settle(&self, engine: &mut Engine, store: &mut Store) -> Result<Encoding, Stop> {
        let lengths = store.lasso(&self.languages)?;
        require_length(engine, self.guard, &self.length, &lengths);
        Ok(Encoding::Lengths { length: self.length.clone(), lengths })
    }
}

/// Says that if the guard holds, `length` is one of the lasso's.
pub(crate) fn require_length(engine: &mut Engine, guard: Lit, length: &Linear, lengths: &Lasso) {
    for sides in length_clauses(length, lengths, || engine.new_natural()) {
        let mut clause = vec![!guard];
        clause.extend(sides.iter().map(|side| engine.literal(side)));
        engine.add_clause(&clause);
    }
}

impl ParikhProblem {
    pub fn new(counters: usize, budget: &Budget) -> Self {
        Self {
            engine: Engine::new(budget),
            budget: budget.clone(),
            encodings: Vec::new(),
            totals: vec![Linear::default(); counters],
            relaxation: None,
        }
    }

    /// Has the plain comparisons kept from now on, for a listener.
    pub fn keep_relaxation(&mut self) {
        self.relaxation = Some(Vec::new());
    }

    /// Comparisons that every solution with all guards true satisfies.
    pub fn take_relaxation(&mut self) -> Vec<Comparison> {
        let mut relaxation = self.relaxation.take().unwrap_or_default();
        for encoding in &self.encodings {
            let Encoding::Lengths { length, lengths } = encoding else { continue };
            relaxation.extend(lengths.least().map(|least| Comparison::at_least(length, least)));
            relaxation.extend(lengths.greatest().map(|most| Comparison::up_to(length, most)));
        }
        relaxation
    }

    fn note(&mut self, comparison: impl FnOnce() -> Comparison) {
        if let Some(kept) = self.relaxation.as_mut().filter(|kept| kept.len() < LONGEST_RELAXATION)
        {
            kept.push(comparison());
        }
    }

    /// The lengths that the variable added in this place can have, if nothing else of it is counted.
    pub fn lengths(&self, place: usize) -> Option<&Rc<Lasso>> {
        if let Encoding::Lengths { lengths, .. } = &self.encodings[place] {
            Some(lengths)
        } else {
            None
        }
    }

    pub fn new_natural(&mut self) -> IntVar {
        let number = self.engine.new_natural();
        self.note(|| Comparison::at_least(&number.into(), 0));
        number
    }

    pub fn require_zero(&mut self, guard: Lit, sum: Linear) {
        let is_zero = self.engine.is_zero(&sum);
        self.engine.add_clause(&[!guard, is_zero]);
        self.note(|| Comparison { sum, relation: Relation::Equal });
    }

    /// Adds a variable with these constraints. While the guard is false, its counts are free.
    pub fn add(
        &mut self,
        store: &mut Store,
        languages: &[LanguageId],
        guard: Lit,
    ) -> Result<(), Stop> {
        let (counted, plain): (Vec<LanguageId>, Vec<LanguageId>) =
            languages.iter().partition(|&&id| store.language(id).is_counted());
        let per_letter =
            |id: &LanguageId| store.language(*id).as_built()?.weight_of_every_letter().cloned();
        let mut added: BTreeMap<Counter, Linear>;
        let encoding = match counted.iter().map(per_letter).collect::<Option<Vec<_>>>() {
            Some(weights) => {
                let length = Linear::from(self.new_natural());
                let weight = weights.iter().fold(Default::default(), |sum, more| more.plus(&sum));
                let times_length =
                    |&(counter, amount)| (counter, length.scale(&(amount as i64).into()));
                added = weight.0.iter().map(times_length).collect();
                let is_built = plain.iter().all(|&id| store.language(id).as_built().is_some());
                let probe =
                    Probe { languages: plain, length, guard, misses: 0, word: Word::default() };
                if is_built {
                    probe.settle(&mut self.engine, store)?
                } else {
                    Encoding::Probed(probe)
                }
            }
            None => {
                let product = store.product(languages)?;
                let flow;
                (flow, added) = Flow::new(self, &store.automaton(product)?, guard, &store.budget)?;
                Encoding::Runs(flow)
            }
        };
        // One constraint may count `a`s while another allows none. Then the product has no such
        // counter, and adds 0 to it. That 0 must be under the guard too, as it rests on both.
        for automaton in counted.iter().filter_map(|&id| store.language(id).as_built()) {
            for counter in automaton.graph().counters() {
                added.entry(counter).or_default();
            }
        }
        for (counter, sum) in added {
            let amount = Linear::from(self.new_natural());
            self.require_zero(guard, &amount - sum);
            self.totals[counter as usize] += amount;
        }
        self.encodings.push(encoding);
        Ok(())
    }

    /// Solves until the engine's solution is one that words have.
    pub fn solve(&mut self, store: &mut Store, assumptions: &[Lit]) -> Result<Answer, Stop> {
        loop {
            let answer = self.engine.solve(assumptions)?;
            if answer != Answer::Sat {
                return Ok(answer);
            }
            let mut has_words = true;
            for encoding in &mut self.encodings {
                has_words &= match encoding {
                    Encoding::Lengths { .. } => true,
                    Encoding::Runs(flow) => flow.connect(&mut self.engine, &self.budget)?,
                    Encoding::Probed(probe) => match probe.try_proposal(&mut self.engine, store)? {
                        Probed::Hit => true,
                        Probed::Miss => false,
                        Probed::NotWorthIt => {
                            *encoding = probe.settle(&mut self.engine, store)?;
                            false
                        }
                    },
                };
            }
            if has_words {
                return Ok(answer);
            }
        }
    }

    /// Goes from a solution to one with as few letters as a little work finds, by bisection.
    pub fn shorten(&mut self, store: &mut Store, assumptions: &[Lit]) -> Result<(), Stop> {
        let mut letters = Linear::default();
        for encoding in &self.encodings {
            letters += match encoding {
                Encoding::Lengths { length, .. } => length.clone(),
                Encoding::Probed(probe) => probe.length.clone(),
                Encoding::Runs(flow) => flow.length(),
            };
        }
        let mut solve_within = |problem: &mut Self, limit: &Int| {
            let bound = problem.engine.literal(&Comparison::up_to(&letters, limit));
            problem.solve(store, &[assumptions, &[bound]].concat())
        };
        let mut low = Int::ZERO;
        let mut best = self.engine.value(&letters);
        self.budget.clone().attempt(SHORTENING_WORK, || {
            while low < best {
                let middle = (&low + &best).div_floor(&2.into());
                match solve_within(self, &middle)? {
                    Answer::Sat => best = self.engine.value(&letters),
                    Answer::Unsat(_) => low = middle + Int::ONE,
                }
            }
            Ok(())
        })?;
        solve_within(self, &best).map(drop)
    }

    /// The solution's word for the variable that was added in this place.
    pub fn word(&self, place: usize) -> Result<Word, Stop> {
        match &self.encodings[place] {
            Encoding::Probed(probe) => Ok(probe.word.clone()),
            Encoding::Runs(flow) => flow.word(&self.engine, &self.budget),
            Encoding::Lengths { length, lengths } => {
                let length = self.engine.value(length).to_i64().and_then(|n| n.try_into().ok());
                Ok(lengths.word(length.ok_or(Stop::Memory)?, &self.budget)?.unwrap_or_default())
            }
        }
    }
}

/// A word of both languages on which `counted` can give each of its counters that total.
pub(crate) fn word_with_counts(
    store: &mut Store,
    plain: LanguageId,
    counted: &Automaton,
    totals: &[Int],
) -> Result<Option<Word>, Stop> {
    let mut problem = ParikhProblem::new(totals.len(), &store.budget);
    let languages = [plain, store.intern(counted.clone())?];
    problem.add(store, &languages, Lit::TRUE)?;
    for counter in counted.graph().counters().into_iter().map(|counter| counter as usize) {
        let excess = &problem.totals[counter] - Linear::constant(totals[counter].clone());
        problem.require_zero(Lit::TRUE, excess);
    }
    (problem.solve(store, &[])? == Answer::Sat).then(|| problem.word(0)).transpose()
}

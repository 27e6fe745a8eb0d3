//! The last step of a path with lengths: can the inputs' counts meet the arithmetic (`thm:length`)?
//!
//! A length is a *counter* on the edges of an automaton: `len(y)` is one state with a loop that adds 1 for
//! each letter. A pre-image keeps what each edge adds. After `y := replaceAll(x, "a", "bb")`, the pre-image
//! of that automaton reads x, and adds 2 for an `a` and 1 for any other letter.
//!
//! So when only inputs are constrained, every counter sits on their automata. A [`ParikhProblem`] says in
//! arithmetic which totals their runs can give, and the path's comparisons are added to it. With
//! `x in /a*/` the total is even, which refutes `len(y) == 3`.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use automata::Counter;
use base::{SharedSort, Stop, Word};
use engine::{Answer, Comparison, Engine, Int, IntVar, Linear, Lit};

use super::Search;
use super::conflict::{Conflict, ConstraintId};
use super::constraints::Origin;
use crate::parikh::ParikhProblem;
use crate::{Arithmetic, Event, LanguageId, Prominence, VarId};

/// A solution of a path's arithmetic.
#[derive(Default)]
pub(super) struct Counts {
    /// Words for the inputs whose letters are counted.
    pub words: BTreeMap<VarId, Word>,
    /// By counter.
    pub totals: Vec<Int>,
    pub numbers: Vec<(IntVar, Int)>,
}

/// The path's arithmetic, as it has been put to an engine.
struct CountProblem {
    parikh: ParikhProblem,
    /// The inputs that have counters.
    inputs: Vec<VarId>,
    /// One for each of those inputs, and then one for each of the path's requirements.
    assumptions: Vec<Lit>,
    copies: Copies,
}

/// The engine's own variable for each of the path's numbers.
#[derive(Default)]
struct Copies(BTreeMap<IntVar, IntVar>);

impl Copies {
    fn of(&mut self, sum: &Linear, engine: &mut Engine) -> Linear {
        let copy = |(number, factor): &(IntVar, Int)| {
            (*self.0.entry(*number).or_insert_with(|| engine.new_int()), factor.clone())
        };
        sum.terms().iter().map(copy).collect::<Linear>() + Linear::constant(sum.offset().clone())
    }
}

impl Search<'_> {
    /// Counts that meet the path's arithmetic, or else the constraints to blame.
    pub(super) fn check_counts(&mut self) -> Result<Result<Counts, Conflict>, Stop> {
        if self.path.counters.is_empty() && self.path.arithmetic.is_empty() {
            return Ok(Ok(Counts::default()));
        }
        let mut posed = self.count_problem()?;
        Ok(match posed.parikh.solve(self.store, &posed.assumptions)? {
            Answer::Sat => Ok(self.read_counts(posed)?),
            Answer::Unsat(core) => Err(self.blame(posed, &core)),
        })
    }

    /// Moves a language onto new counters, each a share of an old one, and gives those old ones.
    ///
    /// A function with several results needs this: the model must pick a result that adds to each
    /// counter just what the arithmetic has counted on, and the total of the share says how much.
    pub(super) fn with_own_counters(
        &mut self,
        language: LanguageId,
    ) -> Result<(LanguageId, Vec<Counter>), Stop> {
        let automaton = self.store.language(language).as_built();
        let Some(automaton) = automaton.filter(|automaton| automaton.is_counted()) else {
            return Ok((language, Vec::new()));
        };
        let counters = automaton.graph().counters();
        let first = self.path.counters.len() + self.progress.shares.len();
        let share_of = |old| (first + counters.partition_point(|&other| other < old)) as Counter;
        let renamed = automaton.recounted(share_of);
        Ok((self.store.intern(renamed)?, counters))
    }

    fn inputs(&self) -> impl Iterator<Item = VarId> + '_ {
        self.path.assignments.ids().filter(|&variable| self.path.assignments[variable].is_none())
    }

    fn count_problem(&mut self) -> Result<CountProblem, Stop> {
        let path = self.path;
        self.store.budget.spend(64 + path.assignments.len() + 16 * path.arithmetic.len())?;
        let counters = path.counters.len() + self.progress.shares.len();
        let mut problem = ParikhProblem::new(counters, &self.store.budget);
        if self.listener.as_ref().is_some_and(|listener| listener.wants_evidence()) {
            problem.keep_relaxation();
        }
        let is_counted = |&id: &ConstraintId| self.language(id).is_counted();
        let inputs: Vec<VarId> =
            self.inputs().filter(|&input| self.progress.on[input].iter().any(is_counted)).collect();
        let mut assumptions = Vec::new();
        for &input in &inputs {
            let guard = problem.engine.new_bool();
            let languages = self.languages(&self.progress.on[input]);
            problem.add(self.store, &languages, guard)?;
            assumptions.push(guard);
        }
        // A share may itself have shares, which come later, so those are added in first.
        for (index, &whole) in self.progress.shares.iter().enumerate().rev() {
            let share = problem.totals[path.counters.len() + index].clone();
            problem.totals[whole as usize] += share;
        }
        let mut copies = Copies::default();
        for (counter, wanted) in path.counters.iter().enumerate() {
            let excess = copies.of(wanted, &mut problem.engine) - &problem.totals[counter];
            problem.require_zero(Lit::TRUE, excess);
        }
        for requirement in &path.arithmetic {
            let Comparison { sum, relation } = &requirement.comparison;
            let sum = copies.of(sum, &mut problem.engine);
            assumptions.push(problem.engine.literal(&Comparison { sum, relation: *relation }));
        }
        Ok(CountProblem { parikh: problem, inputs, assumptions, copies })
    }

    /// Reads words and numbers off the engine's solution.
    fn read_counts(&mut self, posed: CountProblem) -> Result<Counts, Stop> {
        let CountProblem { parikh: mut problem, inputs, assumptions, copies } = posed;
        if self.switches.shortest_witness {
            problem.shorten(self.store, &assumptions)?;
        }
        let mut counts = Counts::default();
        for (index, &input) in inputs.iter().enumerate() {
            counts.words.insert(input, problem.word(index)?);
        }
        counts.totals = problem.totals.iter().map(|total| problem.engine.value(total)).collect();
        for (number, copy) in copies.0 {
            counts.numbers.push((number, problem.engine.value(&copy.into())));
        }
        self.tell(|search| {
            let ids = inputs.iter().flat_map(|&input| &search.progress.on[input]);
            let told = search.path.arithmetic.iter().filter(|it| it.prominence == Prominence::Told);
            Event::Arithmetic {
                facts: search.shown(&ids.copied().collect::<Vec<_>>()),
                comparisons: told.map(|requirement| requirement.comparison.clone()).collect(),
                outcome: Arithmetic::Fits(counts.numbers.clone()),
            }
        });
        Ok(counts)
    }

    /// The conflict set for some assumptions that the engine has refuted.
    ///
    /// Besides the inputs and comparisons in that core, it blames every constraint that came from one with
    /// counters. Take `y := x + z` where only the `a`s of y are counted. In a case that leaves z no `a`,
    /// its automaton may have no counter, and be in no core. Yet in another case z would add to the total, so the
    /// search must not jump back over that split.
    fn blame(&mut self, mut posed: CountProblem, core: &[Lit]) -> Conflict {
        let mut conflict = Conflict::default();
        let mut requirements = Vec::new();
        for lit in core {
            let Some(place) = posed.assumptions.iter().position(|other| other == lit) else {
                continue;
            };
            match place.checked_sub(posed.inputs.len()) {
                None => conflict.extend(self.progress.on[posed.inputs[place]].iter().copied()),
                Some(index) => {
                    let premise =
                        self.progress.grounds.premise(self.path.arithmetic[index].premise);
                    conflict.ground = self.progress.grounds.both(conflict.ground, premise);
                    requirements.push(index);
                }
            }
        }
        let ids = self.inputs().flat_map(|input| self.progress.on[input].iter().copied());
        conflict.extend(ids.filter(|&id| self.constraint(id).origin == Origin::Counted));
        self.store.stats.conflicts += 1;
        requirements.shared_sort();
        self.tell(|search| search.conflict_event(&mut posed, &requirements, &conflict));
        conflict
    }

    fn conflict_event(
        &self,
        posed: &mut CountProblem,
        blamed: &[usize],
        conflict: &Conflict,
    ) -> Event {
        // The listener knows the path's numbers. All the engine's others get names that it does not know.
        let originals: BTreeMap<IntVar, IntVar> =
            posed.copies.0.iter().map(|(&number, &copy)| (copy, number)).collect();
        let rename = |(copy, factor): &(IntVar, Int)| {
            (originals.get(copy).copied().unwrap_or(copy.anonymous()), factor.clone())
        };
        let mut background = posed.parikh.take_relaxation();
        for Comparison { sum, .. } in &mut background {
            let renamed: Linear = sum.terms().iter().map(rename).collect();
            *sum = renamed + Linear::constant(sum.offset().clone());
        }
        let mut comparisons = Vec::new();
        for requirement in blamed.iter().map(|&index| &self.path.arithmetic[index]) {
            match requirement.prominence {
                Prominence::Told => comparisons.push(requirement.comparison.clone()),
                Prominence::Background => background.push(requirement.comparison.clone()),
            }
        }
        let is_blamed = |input: VarId| {
            self.progress.on[input].iter().any(|id| conflict.constraints.binary_search(id).is_ok())
        };
        let lengths = (posed.inputs.iter().enumerate())
            .filter(|&(_, &input)| is_blamed(input))
            .filter_map(|(index, &input)| Some((input, posed.parikh.lengths(index)?.clone())));
        let outcome = Arithmetic::Conflicts { background, lengths: lengths.collect() };
        Event::Arithmetic { facts: self.shown(&conflict.constraints), comparisons, outcome }
    }
}

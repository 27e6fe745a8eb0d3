//! Hands a selection to the backward elimination, as far as it is straight-line.
//!
//! What does not fit is left out. A conflict in the rest is still a conflict, and a model of the
//! rest is a candidate that evaluation will judge.

mod classes;
mod measure;
mod plan;
mod show;
mod twins;

pub(super) use self::classes::{Class, Classes};
use self::plan::Plan;
use super::candidate::{Attempt, Candidate};
use super::lower::Lowering;
use super::select::Selection;
use crate::budget::Stop;
use crate::search::{Finding, Given, Search, Solution, Store};
use crate::trace::{Event, Occasion, Recorder};

/// How long the plain search runs before it starts again with forward images.
const PLAIN_WORK: u64 = 20_000;
/// How many times the search is run again to make twins agree.
const RETRIES: usize = 12;

pub(super) struct Eliminator<'a, 'b, 'r> {
    plan: Plan<'a, 'b>,
    selection: &'a Selection,
    occasion: Occasion,
    recorder: Option<&'a mut Recorder<'r>>,
}

impl<'a, 'b, 'r> Eliminator<'a, 'b, 'r> {
    pub fn new(
        lowering: &'a mut Lowering<'b>,
        store: &'a mut Store,
        selection: &'a Selection,
        with_tallies: bool,
        recorder: Option<&'a mut Recorder<'r>>,
    ) -> Result<Self, Stop> {
        store.stats.paths += u64::from(!with_tallies);
        let occasion = match store.stats.paths {
            _ if with_tallies => Occasion::Tallies,
            1 if !selection.has_choices => Occasion::Only,
            number => Occasion::Path(number),
        };
        let plan = Plan::new(lowering, store, selection, with_tallies, recorder.is_some())?;
        Ok(Self { plan, selection, occasion, recorder })
    }

    /// Whether elimination decides the selection.
    pub fn is_exact(&self) -> bool {
        self.plan.is_exact
    }

    /// Whether a pre-image would have to build a regex that may be very large.
    pub fn may_explode(&self) -> bool {
        let Plan { path, store, .. } = &self.plan;
        let is_lazy = |given: &Given| store.language(given.language).as_built().is_none();
        path.constraints
            .iter()
            .any(|given| is_lazy(given) && path.definitions[given.variable as usize].is_some())
    }

    pub fn run(mut self) -> Result<Attempt, Stop> {
        if self.plan.is_pointless {
            return Ok(Attempt::Undecided);
        }
        if !self.plan.twins.is_empty() {
            self.plan.share_images()?;
        }
        let mut solution = match self.search(self.occasion)? {
            Finding::Conflict(premises) => {
                return Ok(Attempt::Conflict(self.plan.literals(premises)));
            }
            Finding::Model(solution) => solution,
        };
        for retries in 0.. {
            let differ = |pair: &&(u32, u32)| {
                solution.words[pair.0 as usize] != solution.words[pair.1 as usize]
            };
            let Some(&(main, twin)) = self.plan.twins.iter().rev().find(differ) else { break };
            if retries == RETRIES {
                return Ok(Attempt::Undecided);
            }
            let Some(next) = self.agree(main, twin, &solution)? else {
                return Ok(Attempt::Undecided);
            };
            solution = next;
        }
        let word = |&string| (string, solution.words[self.plan.variable(string) as usize].clone());
        Ok(Attempt::Candidate(Candidate {
            words: self.selection.strings.iter().map(word).collect(),
            numbers: solution.numbers.into_iter().collect(),
            unmeasured: self.plan.unmeasured,
        }))
    }

    /// Searches again with a variable and its twins held to its word, or else to the twin's.
    fn agree(&mut self, main: u32, twin: u32, last: &Solution) -> Result<Option<Solution>, Stop> {
        let count = self.plan.path.constraints.len();
        for variable in [main, twin] {
            self.plan.path.constraints.truncate(count);
            self.plan.fix(main, &last.words[variable as usize])?;
            if let Finding::Model(solution) = self.search(Occasion::Agreement)? {
                return Ok(Some(solution));
            }
        }
        Ok(None)
    }

    fn search(&mut self, occasion: Occasion) -> Result<Finding, Stop> {
        let (options, budget) = (self.plan.lowering.options, self.plan.store.budget.clone());
        if options.shortcuts
            && let Some(finding) = budget
                .attempt(PLAIN_WORK + 256 * self.plan.variables.len() as u64, || {
                    self.search_with(occasion)
                })?
        {
            return Ok(finding);
        }
        self.search_with(if options.shortcuts { Occasion::Images } else { occasion })
    }

    fn search_with(&mut self, occasion: Occasion) -> Result<Finding, Stop> {
        if let Some(recorder) = &mut self.recorder {
            recorder.enter(self.plan.show(self.selection)?);
        }
        let Plan { path, store, lowering, .. } = &mut self.plan;
        let search = Search::new(path, store, lowering.options, self.recorder.as_deref_mut());
        search.run(occasion == Occasion::Images, |given| Event::Path { occasion, given })
    }
}

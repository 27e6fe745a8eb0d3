//! Pumping: finds solutions of word equations that also meet the arithmetic, however long they are.
//!
//! **Idea.** A loop in the graph of Nielsen's rules can be taken any number of times, and each time it
//! puts the same word in front of a variable. So a path with its loops stands for a whole family of
//! solutions, whose lengths are sums in the numbers of laps. The arithmetic picks those numbers, and no
//! letter is looked at until it has. The simplest family, in which all variables are powers of one
//! letter, needs no graph and is tried first.
//!
//! **Source.** Acceleration of counter systems: Lin and Majumdar, ATVA 2018; Le and He, APLAS 2018.
//!
//! **When it ends.** It only finds models, and may look for ever.
//!
//! **Example.** In `x + "ab" == "ba" + x and len(x) > 1000`, putting `b` and then `a` in front of x leads
//! back to the same equation, and x = `b` solves it. So x is `ba` k times and then `b`, and
//! 2k + 1 > 1000 gives k = 500.

mod lengths;
mod loops;
mod powers;
mod search;
#[cfg(test)]
mod tests;

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{Letter, Stop};
use terms::Switches;

use self::lengths::{Demands, Solution};
use self::search::PathSearch;
use super::share::has_large_bound;
use super::{Method, Reach, Share};
use crate::conjunction::Conjunction;
use crate::equations::{System, draw, spell};
use crate::inference::{Basis, Pumped, Substitution};
use crate::round::{Candidate, Finding, Round, Tools};
use crate::vocabulary::Number;

#[derive(Default)]
pub(crate) struct Pumping {
    run: Option<PumpingRun>,
}

struct PumpingRun {
    conjunction: Rc<Conjunction>,
    /// All the equations but those that only define a variable.
    system: System,
    demands: Demands,
    /// The letters whose powers are still to be tried, last first.
    letters: Vec<Letter>,
    /// Without arithmetic, Nielsen's rules find a solution sooner.
    search: Option<PathSearch>,
}

impl PumpingRun {
    fn new(round: Round<'_>) -> Result<Option<Self>, Stop> {
        let (conjunction, classes) = (round.conjunction, round.conjunction.classes());
        let (mut system, mut definitions) = (System::default(), Vec::<Substitution>::new());
        for group in round.groups()?.iter() {
            system.0.extend_from_slice(&group.system.0);
            definitions.extend_from_slice(&group.definitions);
        }
        if system.is_solved() {
            return Ok(None);
        }
        let varying =
            conjunction.strings().iter().filter(|&&it| round.vocabulary.constant(it).is_none());
        let lengths: Vec<_> =
            varying.map(|&it| (classes.of(it), round.vocabulary.length(it).clone())).collect();
        let comparisons: Vec<_> =
            conjunction.arithmetic.iter().map(|it| it.comparison.clone()).collect();
        let numbers = comparisons.iter().flat_map(|it| it.sum.terms()).map(|&(number, _)| number);
        let naturals =
            numbers.filter(|&it| !matches!(round.vocabulary.number(it), Number::Integer)).collect();
        let search = (!comparisons.is_empty()).then(|| PathSearch::new(system.clone()));
        let demands =
            Demands { variables: classes.all.len(), definitions, lengths, comparisons, naturals };
        let letters = powers::letters(&system);
        Ok(Some(Self { conjunction: conjunction.clone(), system, demands, letters, search }))
    }

    fn solve(&mut self, round: Round<'_>) -> Result<Option<Solution>, Stop> {
        while let Some(&letter) = self.letters.last() {
            let solution = powers::solve(&self.system, letter, &self.demands, round.budget)?;
            self.letters.pop();
            if solution.is_some() {
                return Ok(solution);
            }
        }
        self.search.as_mut().map_or(Ok(None), |search| search.run(&self.demands, round.budget))
    }
}

impl Method for Pumping {
    fn share(&self, conjunction: &Conjunction, _: &Switches) -> Share {
        Share::leads_if(has_large_bound(conjunction))
    }

    fn reach(&mut self, round: Round<'_>, _: &mut Tools<'_>) -> Result<Reach, Stop> {
        if !self.run.as_ref().is_some_and(|run| Rc::ptr_eq(&run.conjunction, round.conjunction)) {
            let is_straight_line = round.conjunction.classes().is_straight_line();
            self.run = if is_straight_line { None } else { PumpingRun::new(round)? };
        }
        Ok(if self.run.is_some() { Reach::Perhaps } else { Reach::Nowhere })
    }

    fn run(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Finding, Stop> {
        let Some(run) = &mut self.run else { return Ok(Finding::Stuck) };
        let Some(solution) = run.solve(round)? else { return Ok(Finding::Stuck) };
        let words = solution.words(round.budget)?;
        let words = spell(&run.demands.definitions, words, round.budget)?;
        let shown = tools.is_recording().then(|| {
            let path: Vec<Substitution> =
                solution.steps.iter().map(|step| step.case.clone()).collect();
            let total = run.search.as_ref().map_or(0, PathSearch::count);
            let graph = (!path.is_empty()).then(|| draw(&run.system, Some(&path), total));
            Rc::new(Pumped { equations: run.system.0.clone(), graph, repeats: solution.repeats() })
        });
        let candidate = Candidate::of_classes(&words, Basis::Pumping(shown), round);
        Ok(Finding::Candidate(Candidate { numbers: solution.numbers, ..candidate }))
    }
}

//! Backward elimination on one conjunction, from the plan to a finding, over as many turns as it takes.

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{Stop, Word};
use elimination::{Given, Occasion, Outcome, Progress, Search, Solution, Store, VarId};

use super::Plan;
use crate::Bookmark;
use crate::conjunction::Conjunction;
use crate::inference::{Lemma, Owner, Rule};
use crate::round::{Candidate, Finding, Round, Tools, Uncounted};
use crate::vocabulary::{Atom, Count};

/// The work that a search gets before it starts again with forward images: this much, and more for
/// each variable. Most searches end sooner, and would only be slowed by the images.
const PLAIN_WORK: u64 = 20_000;
const PLAIN_WORK_PER_VARIABLE: u64 = 256;
/// The width of the first narrow search. Each is made when an automaton has so many times its width in states, and
/// the next is so many times as wide.
const FIRST_WIDTH: usize = 16;
const NARROWING: usize = 16;
const WIDENING: usize = 4;
/// The work of a narrow search, for each state of its width and each variable.
const NARROW_WORK: u64 = 10_000;
/// For how many variables the search is run again to make their copies agree.
const MOST_AGREEMENTS: usize = 12;

pub(crate) struct Run {
    conjunction: Rc<Conjunction>,
    plan: Plan,
    occasion: Occasion,
    /// The rule of the lemma that a conflict gives.
    rule: Rule,
    has_shared_images: bool,
    /// The search that is under way.
    attempt: Option<Attempt>,
    agreement: Option<Agreement>,
    agreements: usize,
}

struct Attempt {
    progress: Progress,
    /// If forward images may follow, the work that is left until then.
    plain_work: Option<u64>,
    /// The width of the next narrow search.
    width: usize,
    bookmark: Option<Bookmark>,
}

/// Searches in which a variable and its copies are held to one word.
struct Agreement {
    original: VarId,
    /// The words to try, last first.
    words: Vec<Word>,
    /// How many constraints the path has without this word.
    constraints: usize,
}

impl Run {
    /// Plans the round's conjunction, with these counts tied to their words besides its own.
    pub fn new(
        round: Round<'_>,
        tools: &mut Tools<'_>,
        counts: Vec<Count>,
        occasion: Occasion,
        rule: Rule,
    ) -> Result<Self, Stop> {
        let plan = Plan::new(round, tools, counts)?;
        let has_shared_images = plan.copies().next().is_none();
        Ok(Self {
            conjunction: round.conjunction.clone(),
            plan,
            occasion,
            rule,
            has_shared_images,
            attempt: None,
            agreement: None,
            agreements: 0,
        })
    }

    pub fn is_for(&self, round: Round<'_>) -> bool {
        Rc::ptr_eq(&self.conjunction, round.conjunction)
    }

    /// Whether the path says all that the conjunction does.
    pub fn is_exact(&self) -> bool {
        !self.plan.is_partial
    }

    /// Whether a pre-image would have to build a regex that may be very large.
    pub fn may_explode(&self, store: &Store) -> bool {
        let path = &self.plan.path;
        let is_lazy = |given: &Given| store.language(given.language).as_built().is_none();
        path.constraints
            .iter()
            .any(|given| is_lazy(given) && path.assignments[given.variable].is_some())
    }

    /// Advances the run in a method's slot. It stays there only if it has run out of work, and another
    /// call then goes on from where this one was.
    pub fn advance(
        slot: &mut Option<Self>,
        round: Round<'_>,
        tools: &mut Tools<'_>,
    ) -> Result<Finding, Stop> {
        let Some(run) = slot else { return Ok(Finding::Stuck) };
        let result = run.finish(round, tools);
        if !matches!(result, Err(Stop::Work)) {
            *slot = None;
        }
        result
    }

    fn finish(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Finding, Stop> {
        if !self.has_shared_images {
            let count = self.plan.path.constraints.len();
            let shared = self.plan.share_images(self.conjunction.classes(), tools.store);
            shared.inspect_err(|_| self.plan.path.constraints.truncate(count))?;
            self.has_shared_images = true;
        }
        loop {
            match (self.search(round, tools)?, &mut self.agreement) {
                (Outcome::Conflict(premises), None) => {
                    let claims = self.plan.claims(premises, self.conjunction.classes());
                    return Ok(Finding::Refuted(Lemma::forbidding(claims, self.rule.clone())));
                }
                (Outcome::Conflict(_), Some(agreement)) => {
                    agreement.words.pop();
                    if agreement.words.is_empty() {
                        return Ok(Finding::Stuck);
                    }
                }
                (Outcome::Model(solution), _) => {
                    let Some(agreement) = self.disagreement(&solution) else {
                        return Ok(Finding::Candidate(self.candidate(solution, round)));
                    };
                    if self.agreements == MOST_AGREEMENTS {
                        return Ok(Finding::Stuck);
                    }
                    self.agreements += 1;
                    self.agreement = Some(agreement);
                }
            }
        }
    }

    /// The last variable that differs from a copy, to be held to its own word or else to the copy's.
    fn disagreement(&self, solution: &Solution) -> Option<Agreement> {
        let words = &solution.words;
        let (original, copy) = self.plan.copies().rfind(|&(a, b)| words[a] != words[b])?;
        let words = [words[copy].clone(), words[original].clone()].into();
        Some(Agreement { original, words, constraints: self.plan.path.constraints.len() })
    }

    /// Whether the path says all that the formula needs, and with regular constraints alone.
    fn is_regular(&self, round: Round<'_>) -> bool {
        let (selection, vocabulary) = (&self.conjunction.selection, round.vocabulary);
        let is_call = |owner| matches!(owner, Owner::Atom(lit) if matches!(vocabulary.atom(lit), Atom::Call { .. }));
        self.is_exact()
            && !selection.has_measures
            && selection.open.iter().all(|&it| vocabulary.is_result(it) || is_call(it))
    }

    fn candidate(&self, solution: Solution, round: Round<'_>) -> Candidate {
        let classes = self.conjunction.classes();
        let (mut candidate, is_regular) =
            (Candidate::default(), round.switches.keeps_cases && self.is_regular(round));
        for &string in self.conjunction.strings() {
            let variable = self.plan.originals[classes.of(string)];
            candidate.words.insert(string, solution.words[variable].clone());
            candidate.languages.extend(
                solution
                    .languages
                    .get(&variable)
                    .filter(|_| is_regular)
                    .map(|it| (string, it.clone())),
            );
        }
        candidate.numbers.extend(solution.numbers);
        for (count, sum) in &self.plan.uncounted {
            let wanted = candidate.number(sum, round.proposal);
            candidate.uncounted.push(Uncounted { count: count.clone(), wanted });
        }
        candidate
    }

    /// Runs the search that is under way, or a new one, to its end.
    fn search(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Outcome, Stop> {
        let mut attempt = match self.attempt.take() {
            Some(attempt) => {
                tools
                    .listener
                    .iter_mut()
                    .zip(&attempt.bookmark)
                    .for_each(|(it, at)| it.on_resume(at));
                attempt
            }
            None => self.begin(round, tools)?,
        };
        let result = self.go_on(&mut attempt, round, tools);
        if result.is_err() {
            attempt.bookmark = tools.listener.as_mut().map(|listener| listener.on_pause());
            self.attempt = Some(attempt);
        }
        result
    }

    fn begin(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Attempt, Stop> {
        let mut occasion = self.occasion;
        if let Some(Agreement { original, words, constraints }) = &self.agreement {
            self.plan.path.constraints.truncate(*constraints);
            self.plan.fix(*original, &words[words.len() - 1], tools.store)?;
            occasion = Occasion::Agreement;
        }
        let variables = self.plan.variables.len() as u64;
        let plain_work = PLAIN_WORK + PLAIN_WORK_PER_VARIABLE * variables;
        Ok(Attempt {
            progress: self.enter(occasion, round, tools)?,
            plain_work: round.switches.forward_images.then_some(plain_work),
            width: if round.switches.narrowing { FIRST_WIDTH } else { usize::MAX },
            bookmark: None,
        })
    }

    fn enter(
        &self,
        occasion: Occasion,
        round: Round<'_>,
        tools: &mut Tools<'_>,
    ) -> Result<Progress, Stop> {
        if let Some(listener) = &mut tools.listener {
            listener.on_plan(&self.plan, round)?;
        }
        Ok(Progress::new(&self.plan.path, occasion))
    }

    fn go_on(
        &self,
        attempt: &mut Attempt,
        round: Round<'_>,
        tools: &mut Tools<'_>,
    ) -> Result<Outcome, Stop> {
        if let Some(work) = attempt.plain_work {
            let before = round.budget.spent();
            let outcome =
                round.budget.attempt(work, || self.turn(&mut attempt.progress, round, tools).run());
            attempt.plain_work = Some(work.saturating_sub(round.budget.spent() - before));
            if let Some(outcome) = outcome? {
                return Ok(outcome);
            }
            attempt.progress = self.enter(Occasion::Images, round, tools)?;
            attempt.plain_work = None;
        }
        loop {
            let search = self.turn(&mut attempt.progress, round, tools);
            if let Some(outcome) = search.run_below(attempt.width.saturating_mul(NARROWING))? {
                return Ok(outcome);
            }
            if let Some(model) = self.narrow_search(attempt.width, round, tools)? {
                if tools.listener.is_none() {
                    return Ok(model);
                }
                // A reader is told only of a narrow search that ends well. The store has its pre-images by now.
                attempt.progress = self.enter(Occasion::Narrow(attempt.width), round, tools)?;
                attempt.width = usize::MAX;
            }
            attempt.width = attempt.width.saturating_mul(WIDENING);
        }
    }

    /// Looks for a model with only a part of each large automaton.
    fn narrow_search(
        &self,
        width: usize,
        round: Round<'_>,
        tools: &mut Tools<'_>,
    ) -> Result<Option<Outcome>, Stop> {
        let mut progress = Progress::new(&self.plan.path, Occasion::Narrow(width));
        let search = Search { listener: None, ..self.turn(&mut progress, round, tools) };
        let work = NARROW_WORK
            .saturating_mul(width as u64)
            .saturating_mul(self.plan.variables.len() as u64);
        Ok(round
            .budget
            .attempt(work, || search.run())?
            .filter(|it| matches!(it, Outcome::Model(_))))
    }

    fn turn<'a>(
        &'a self,
        progress: &'a mut Progress,
        round: Round<'a>,
        tools: &'a mut Tools<'_>,
    ) -> Search<'a> {
        let listener = tools.listener.as_deref_mut().map(|it| it as &mut dyn elimination::Listener);
        Search {
            path: &self.plan.path,
            progress,
            store: tools.store,
            switches: round.switches,
            listener,
        }
    }
}

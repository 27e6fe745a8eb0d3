//! Asks the solver about the paths of a check.
//!
//! Without a doubt on any path, that is one question. With a loop that is no transducer, there are two for
//! each bound on its rounds. The exact paths can give a counterexample, and all paths together can give a proof.
//! Either question may not end, so they take turns, on more and more work. If the question about a compiled loop
//! turns out hard, that loop is unrolled as well.

use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Budget, Stop};
use readers::{Check, Script};
use terms::{Model, Outcome, Reason, Verdict};

use crate::explore::{Condition, Exploration, Goal, Path};
use crate::formulas::Formulas;
use crate::look::THOROUGH;
use crate::obstacle::{Kind, Obstacle, Site};
use crate::question::question;
use crate::run::Mode;
use crate::{Solver, Source, Steps};

const BOUNDS: [usize; 9] = [1, 2, 3, 4, 6, 8, 16, 32, 128];
/// Loops that all end within so many rounds need no turns.
const HOPEFUL_BOUND: usize = 32;
const FIRST_FUEL: u64 = 1_000_000;
/// While so many questions are unanswered, the bound is not raised.
const MOST_PENDING: usize = 3;
/// After so much work, the search gives way to a short input that fails.
const PATIENCE: u64 = 5_000_000;
/// The question about compiled loops has so much work to itself.
const HEAD_START: u64 = 40_000_000;

struct PathsQuery {
    script: Script,
    check: Check,
    /// Whether a model is a counterexample, and whether a refutation is a proof.
    is_exact: bool,
    is_whole: bool,
    /// What a reader of its steps must know about the program's loops.
    remark: Option<String>,
    /// For the exact paths of a bound: whether an input of at most so many letters takes any other.
    short_inputs: Option<(usize, Box<PathsQuery>)>,
}

impl PathsQuery {
    fn ask(&self, solver: &mut dyn Solver, budget: &Budget, steps: Steps) -> Outcome {
        let problem = self.script.problem(&self.check);
        let outcome =
            budget.scoped(|| solver.check(&mut self.script.terms.clone(), &problem, budget, steps));
        self.remark.iter().for_each(|sentence| solver.remark(sentence));
        outcome
    }

    fn is_settled_by(&self, verdict: &Verdict) -> bool {
        match verdict {
            Verdict::Sat(_) => self.is_exact,
            Verdict::Unsat(_) => self.is_whole,
            Verdict::Unknown(_) => false,
        }
    }
}

/// The questions still to be answered.
struct Agenda<'a> {
    source: &'a Source,
    goal: Goal,
    formulas: Formulas,
    bounds: &'static [usize],
    /// Whether the explorations for those compile the loops that fit.
    compiles: bool,
    /// The loops that the last exploration has generalised.
    generalised: Vec<Site>,
    pending: Vec<PathsQuery>,
    /// The work for each of them in the next turn.
    fuel: u64,
    /// Why there is no answer so far.
    reason: Reason,
    doubt: Option<Rc<Obstacle>>,
    /// The claims have been proved for inputs up to this length.
    proved_length: Option<usize>,
}

impl Source {
    /// The first exploration: a whole one if the loops end by themselves, and else one of few rounds.
    pub(crate) fn explore(&self, goal: Goal, formulas: &mut Formulas) -> Result<Exploration, Stop> {
        let notes_patterns = self.literals.is_empty() && goal == Goal::Failure;
        let hopeful = Exploration {
            is_hopeful: true,
            compiles: true,
            notes_patterns,
            ..Exploration::new(goal, HOPEFUL_BOUND)
        };
        let hopeful = hopeful.run(self, formulas, Mode::Symbolic)?;
        if !hopeful.is_cut_short {
            return Ok(hopeful);
        }
        Exploration { notes_patterns, compiles: true, ..Exploration::new(goal, BOUNDS[0]) }.run(
            self,
            formulas,
            Mode::Symbolic,
        )
    }

    /// Asks the solver. It gives up early if `tried` has an input that meets the goal, or comes to have one.
    pub(crate) fn search(
        &self,
        goal: Goal,
        tried: &mut Option<Model>,
        solver: &mut dyn Solver,
        budget: &Budget,
    ) -> Result<Outcome, Reason> {
        let mut agenda = Agenda {
            source: self,
            goal,
            formulas: self.formulas(budget),
            bounds: &BOUNDS,
            compiles: true,
            generalised: Vec::new(),
            pending: Vec::new(),
            fuel: FIRST_FUEL,
            reason: Reason::Limit(Stop::Work),
            doubt: None,
            proved_length: None,
        };
        let first = match self.explored.as_deref().filter(|_| goal == Goal::Failure) {
            Some((_, known)) => known,
            None => &self.explore(goal, &mut agenda.formulas)?,
        };
        let has_compiled = first.has_compiled;
        agenda.add(first)?;
        let outcome =
            match agenda.ask_the_only_one(has_compiled, tried.is_some(), solver, budget)? {
                Some(outcome) => outcome,
                None => {
                    match agenda
                        .settle(tried, solver, budget)
                        .map_err(|reason| agenda.blame(reason))?
                    {
                        (question, _) if solver.has_observer() => {
                            question.ask(solver, budget, Steps::Shown)
                        }
                        (_, outcome) => outcome,
                    }
                }
            };
        if let Verdict::Sat(model) = &outcome.verdict {
            self.confirm(goal, model, budget)?;
        }
        Ok(outcome)
    }
}

impl Agenda<'_> {
    /// Asks the one question, if there is just one. `None` says that others are to be asked.
    fn ask_the_only_one(
        &mut self,
        has_compiled: bool,
        has_an_input: bool,
        solver: &mut dyn Solver,
        budget: &Budget,
    ) -> Result<Option<Outcome>, Stop> {
        let [only @ PathsQuery { is_exact: true, is_whole: true, .. }] = &self.pending[..] else {
            return Ok(None);
        };
        let may_unroll = has_compiled && !has_an_input;
        let fuel = if has_an_input {
            PATIENCE
        } else if may_unroll {
            HEAD_START
        } else {
            u64::MAX
        };
        let outcome = budget
            .attempt(fuel, || Ok(only.ask(solver, budget, Steps::Shown)))?
            .ok_or(Stop::Work)?;
        if !may_unroll || only.is_settled_by(&outcome.verdict) || budget.spend(1).is_err() {
            return Ok(Some(outcome));
        }
        if !matches!(outcome.verdict, Verdict::Unknown(Reason::Limit(Stop::Work))) {
            self.pending.clear();
        }
        (self.bounds, self.compiles) = (&BOUNDS, false);
        Ok(None)
    }

    fn exploration(&self, bound: usize) -> Exploration {
        Exploration { compiles: self.compiles, ..Exploration::new(self.goal, bound) }
    }

    /// Adds the questions for the next bound.
    fn add(&mut self, exploration: &Exploration) -> Result<(), Stop> {
        let goes_deeper = exploration.has_passed_the_bound() && !exploration.is_cut_short;
        self.bounds = if goes_deeper { &self.bounds[1..] } else { &[] };
        let Some(doubt) = exploration.doubts().min_by_key(|doubt| doubt.kind == Kind::Open) else {
            return self.ask(&exploration.paths.iter().collect::<Vec<_>>(), true, true);
        };
        self.doubt = Some(doubt.clone());
        self.explain();
        let exact: Vec<&Path> =
            exploration.paths.iter().filter(|path| path.doubt.is_none()).collect();
        if !exact.is_empty() || goes_deeper {
            let short_inputs =
                goes_deeper.then(|| self.about_short_inputs(exploration)).transpose()?;
            let question = self.question(&exact, true, false)?;
            self.pending.push(PathsQuery { short_inputs, ..question });
        }
        let whole =
            match goes_deeper {
                true => &Exploration { generalises: true, ..self.exploration(exploration.bound) }
                    .run(self.source, &mut self.formulas, Mode::Symbolic)?,
                false => exploration,
            };
        self.generalised.clone_from(&whole.generalised);
        if whole.is_cut_short {
            Ok(())
        } else {
            self.ask(&whole.paths.iter().collect::<Vec<_>>(), false, true)
        }
    }

    /// Whether an input with no more letters than the bound has rounds takes a path that is not followed.
    fn about_short_inputs(
        &mut self,
        exploration: &Exploration,
    ) -> Result<(usize, Box<PathsQuery>), Stop> {
        let (most, span) = (self.formulas.int(exploration.bound as i64), self.source.check.head);
        let mut is_short = Vec::new();
        for input in self.source.inputs(&mut self.formulas) {
            let length = self.formulas.length(input);
            is_short.push(Condition { formula: self.formulas.at_most(length, most), span });
        }
        let open = exploration.paths.iter().filter(|path| path.doubt.is_some());
        let open: Vec<Path> = open
            .map(|it| Path { conditions: [&is_short[..], &it.conditions].concat(), doubt: None })
            .collect();
        Ok((
            exploration.bound,
            Box::new(self.question(&open.iter().collect::<Vec<_>>(), false, false)?),
        ))
    }

    /// Makes the present doubt the reason for an `unknown`.
    fn explain(&mut self) {
        let Some(doubt) = &self.doubt else { return };
        let proved =
            self.proved_length.filter(|_| doubt.kind == Kind::Bound && self.goal == Goal::Failure);
        let help = proved
            .map(|length| format!("the claims hold for every input of length {length} or less"));
        self.reason = self.source.world.program.reason_with(doubt, help);
    }

    fn ask(&mut self, paths: &[&Path], is_exact: bool, is_whole: bool) -> Result<(), Stop> {
        let question = self.question(paths, is_exact, is_whole)?;
        self.pending.push(question);
        Ok(())
    }

    fn question(
        &mut self,
        paths: &[&Path],
        is_exact: bool,
        is_whole: bool,
    ) -> Result<PathsQuery, Stop> {
        let (script, check) = question(self.source, &mut self.formulas, paths)?;
        let mut doubts = paths.iter().filter_map(|path| path.doubt.as_ref());
        let remark = doubts.find(|doubt| self.generalised.contains(&doubt.site)).map(|doubt| {
            format!(
                "The loop at {} may go round any number of times. Its first rounds are written out. For a \
                 longer run we keep just the last two, which start from any values at all.",
                self.source.world.program.name_of(doubt.site)
            )
        });
        Ok(PathsQuery { script, check, is_exact, is_whole, remark, short_inputs: None })
    }

    /// More time seldom helps with a loop that has no proof, so then the loop is the better reason.
    fn blame(&self, reason: Reason) -> Reason {
        match (&reason, &self.reason) {
            (Reason::Limit(Stop::Time), Reason::Incomplete(why)) => {
                Reason::Incomplete(format!("in the time given, {why}"))
            }
            _ => reason,
        }
    }

    /// Finds a question that settles the check. If that takes long, it stops to try more short inputs.
    fn settle(
        &mut self,
        tried: &mut Option<Model>,
        solver: &mut dyn Solver,
        budget: &Budget,
    ) -> Result<(PathsQuery, Outcome), Reason> {
        let mut pause = Some(budget.spent().saturating_add(PATIENCE));
        loop {
            if let Some(settled) = self.take_turns(solver, budget)? {
                return Ok(settled);
            }
            if pause.take_if(|pause| budget.spent() >= *pause).is_some() {
                if tried.is_none() {
                    *tried = self.source.look(self.goal, THOROUGH, budget)?;
                }
                if tried.is_some() {
                    return Err(self.reason.clone());
                }
            }
            match self.bounds.first() {
                Some(&bound) if self.pending.len() < MOST_PENDING => {
                    let next = self.exploration(bound).run(
                        self.source,
                        &mut self.formulas,
                        Mode::Symbolic,
                    )?;
                    self.add(&next)?;
                }
                None if self.pending.is_empty() => return Err(self.reason.clone()),
                _ => {}
            }
        }
    }

    /// After the exact paths have been refuted, sees whether they are all that short inputs take.
    fn note_proved_length(
        &mut self,
        exact: &PathsQuery,
        solver: &mut dyn Solver,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let Some((length, question)) = &exact.short_inputs else { return Ok(()) };
        let outcome =
            budget.attempt(FIRST_FUEL, || Ok(question.ask(solver, budget, Steps::Hidden)))?;
        if outcome.is_some_and(|it| matches!(it.verdict, Verdict::Unsat(_))) {
            self.proved_length = self.proved_length.max(Some(*length));
            self.explain();
        }
        Ok(())
    }

    /// Gives each question one turn, and keeps those that need more work.
    fn take_turns(
        &mut self,
        solver: &mut dyn Solver,
        budget: &Budget,
    ) -> Result<Option<(PathsQuery, Outcome)>, Stop> {
        for question in core::mem::take(&mut self.pending) {
            let outcome =
                budget.attempt(self.fuel, || Ok(question.ask(solver, budget, Steps::Hidden)))?;
            let Some(outcome) = outcome else { continue };
            if question.is_settled_by(&outcome.verdict) {
                return Ok(Some((question, outcome)));
            }
            budget.spend(1)?;
            match outcome.verdict {
                Verdict::Unknown(Reason::Limit(Stop::Work)) => self.pending.push(question),
                Verdict::Unknown(reason) if question.is_exact && question.is_whole => {
                    self.reason = reason
                }
                Verdict::Unsat(_) => self.note_proved_length(&question, solver, budget)?,
                _ => {}
            }
        }
        self.fuel = self.fuel.saturating_mul(if self.pending.is_empty() { 1 } else { 2 });
        Ok(None)
    }
}

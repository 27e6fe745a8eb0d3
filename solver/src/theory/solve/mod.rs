//! The main loop: the engine picks literals, and elimination or the letter-by-letter search either
//! finds values for them or teaches the engine something.
//!
//! Elimination decides a straight-line selection, and leads unless the selection is mostly about
//! positions. Where neither is sure to finish, they take turns by the work that each has had.

mod methods;

use alloc::format;
use alloc::vec::Vec;

use crate::budget::{Budget, Stop};
use crate::functions::Scope;
use crate::options::Options;
use crate::outcome::Reason;
use crate::presburger::Answer;
use crate::search::Store;
use crate::term::{Assignment, Evaluator, Op, TermId, Terms};
use crate::theory::candidate::Candidate;
use crate::theory::describe::Names;
use crate::theory::formula::{Atom, Audience, Owner, Source};
use crate::theory::lower::Lowering;
use crate::theory::refine::{Lessons, Refiner};
use crate::theory::sample::Sampler;
use crate::theory::schedule::{Cap, Method, Schedule};
use crate::theory::select::Selection;
use crate::theory::simplify::{Conjunct, simplify};
use crate::trace::{Event, Recorder, Text};

/// The most lemmas about single values, and the most rounds of the letter-by-letter search.
const MOST_GUESSES: u32 = 1500;
const MOST_SPELLINGS: u32 = 20_000;

/// What came of one method's work on a selection.
enum Progress {
    Model(Assignment),
    Learnt,
    /// Its turn was too short.
    Paused,
    Stuck,
}

struct Solver<'a, 'r> {
    lowering: Lowering<'a>,
    store: &'a mut Store,
    recorder: Option<&'a mut Recorder<'r>>,
    statements: &'a [Conjunct],
    /// The variables that simplification has defined.
    defined: Assignment,
    lessons: Lessons,
    schedule: Schedule,
    cap: Cap,
    sampler: Sampler,
    spellings: u32,
    /// Whether an elimination that is sure to decide runs on, however large its regexes.
    is_patient: bool,
    /// Why a selection was set aside undecided.
    gap: Option<Reason>,
}

/// Values that make the statements true, or `None` if there are none.
pub(super) fn solve(
    terms: &mut Terms,
    statements: &[Conjunct],
    options: &Options,
    store: &mut Store,
    recorder: Option<&mut Recorder<'_>>,
) -> Result<Option<Assignment>, Reason> {
    let budget = store.budget.clone();
    let (conjuncts, definitions) = simplify(terms, statements, options.shortcuts, &budget)?;
    let mut lowering = Lowering::new(terms, options, &budget);
    if options.shortcuts && speaks_of_lengths(lowering.terms, &conjuncts) {
        lowering.teach_lengths()?;
    }
    for (conjunct, span) in conjuncts {
        lowering.assert(conjunct, span)?;
    }
    let defined = Assignment { definitions, ..Assignment::default() };
    let (schedule, (lessons, cap, sampler, spellings, gap)) =
        (Schedule::new(budget.spent()), Default::default());
    Solver {
        lowering,
        store,
        recorder,
        statements,
        defined,
        lessons,
        schedule,
        cap,
        sampler,
        spellings,
        is_patient: !options.shortcuts,
        gap,
    }
    .run()
}

fn speaks_of_lengths(terms: &Terms, conjuncts: &[Conjunct]) -> bool {
    let (mut seen, mut pending) =
        (alloc::vec![false; terms.len()], conjuncts.iter().map(|c| c.0).collect::<Vec<TermId>>());
    while let Some(term) = pending.pop() {
        if terms.is_ground(term) || core::mem::replace(&mut seen[term.index()], true) {
            continue;
        }
        if matches!(
            terms.op(term),
            Op::Length
                | Op::Substring
                | Op::IndexOf
                | Op::ToCode
                | Op::ToInt
                | Op::FromCode
                | Op::FromInt
        ) {
            return true;
        }
        pending.extend(terms.args(term));
    }
    false
}

impl Solver<'_, '_> {
    fn budget(&self) -> Budget {
        self.lowering.budget.clone()
    }

    fn run(mut self) -> Result<Option<Assignment>, Reason> {
        let mut keeps_convention = true;
        loop {
            let convention = self.lowering.convention.filter(|_| keeps_convention);
            let cap = self.cap.assumption(&mut self.lowering.formula, self.spellings);
            let assumptions: Vec<_> = convention.into_iter().chain(cap).collect();
            if let Answer::Unsat(core) = self.lowering.formula.engine.solve(&assumptions)? {
                match cap {
                    _ if core.is_empty() => return self.conclude(),
                    Some(cap) if core.contains(&cap) => self.cap.raise(),
                    _ => keeps_convention = false,
                }
                continue;
            }
            let selection = self.lowering.select(Audience::All)?;
            match self.step(&selection)? {
                Progress::Model(values) => return Ok(Some(values)),
                Progress::Learnt | Progress::Paused => {}
                Progress::Stuck if !keeps_convention => {
                    return Err(Reason::Incomplete(
                        "the answer depends on what a division by 0 gives".into(),
                    ));
                }
                Progress::Stuck => {
                    self.gap = Some(self.obstacle(&selection));
                    if self.has_given_up() {
                        return Err(self.obstacle(&selection));
                    }
                    let open = selection.open.iter().filter_map(|owner| {
                        if let Owner::Atom(lit) = owner { Some(lit) } else { None }
                    });
                    self.lowering.formula.forbid(
                        selection.atoms.iter().chain(&selection.comparisons).chain(open).copied(),
                    );
                }
            }
        }
    }

    fn conclude(mut self) -> Result<Option<Assignment>, Reason> {
        if let Some(gap) = self.gap {
            return Err(gap);
        }
        if self.recorder.as_ref().is_some_and(|recorder| recorder.has_only_started()) {
            let sentence = "The assertions contradict one another before any automaton is needed.";
            self.tell("A direct contradiction", sentence, |_| Vec::new());
        }
        Ok(None)
    }

    fn has_given_up(&self) -> bool {
        self.lessons.guesses > MOST_GUESSES || self.spellings > MOST_SPELLINGS
    }

    fn step(&mut self, selection: &Selection) -> Result<Progress, Stop> {
        if self
            .schedule
            .is_sampling_due(self.lessons.guesses + self.spellings / 16, self.budget().spent())
            && let Some(values) = self.sample()?
        {
            return Ok(Progress::Model(values));
        }
        // Positions serve better where lengths matter and all the functions cut and paste.
        let is_regular = !selection.has_measures || !self.lowering.options.shortcuts;
        let leads = is_regular || self.needs_automata(selection);
        let mut methods =
            [(Method::Elimination, leads), (Method::Alignment, is_regular), (Method::Tally, false)];
        if !self.lowering.options.shortcuts {
            // For a reader, an equation is better aligned than split into twins.
            methods.swap(0, 1);
        }
        for (method, leads) in methods {
            if self.schedule.is_due(method, leads, self.budget().spent()) {
                match self.take_turn(method, selection, if leads { None } else { Some(1) })? {
                    Progress::Stuck | Progress::Paused => {}
                    progress => return Ok(progress),
                }
            }
        }
        match if self.has_given_up() { Ok(Progress::Stuck) } else { self.spell() } {
            Ok(Progress::Stuck) => self.last_resort(selection),
            Err(Stop::Memory) => match self.last_resort(selection)? {
                Progress::Stuck => Err(Stop::Memory),
                progress => Ok(progress),
            },
            other => other,
        }
    }

    fn last_resort(&mut self, selection: &Selection) -> Result<Progress, Stop> {
        self.is_patient = true;
        if let Some(values) = self.sample()? {
            return Ok(Progress::Model(values));
        }
        for (method, turns) in
            [(Method::Elimination, None), (Method::Tally, Some(16)), (Method::Alignment, Some(16))]
        {
            match self.take_turn(method, selection, turns)? {
                Progress::Stuck | Progress::Paused => {}
                progress => return Ok(progress),
            }
        }
        Ok(Progress::Stuck)
    }

    /// Whether the selection has a function or a count that positions can only guess at.
    fn needs_automata(&self, selection: &Selection) -> bool {
        let (formula, terms) = (&self.lowering.formula, &self.lowering.terms);
        let is_machine = |&string: &u32| {
            let term = formula.notes(Owner::String(string)).term;
            matches!(formula.source(string), Source::Function(..))
                && term.is_none_or(|term| terms.op(term) != Op::Replace(Scope::First))
        };
        selection.has_counts
            || selection.strings.iter().any(is_machine)
            || selection.atoms.iter().any(|&lit| matches!(formula.atom(lit), Atom::Call { .. }))
    }

    /// Evaluates the statements as they were given. Nothing else may lead to `sat`. If they fail,
    /// lemmas are made for the learner.
    fn judge(
        &mut self,
        candidate: &Candidate,
        selection: &Selection,
        learner: Option<Audience>,
    ) -> Result<Progress, Stop> {
        let (lowering, mut values) = (&self.lowering, self.defined.clone());
        for &variable in &lowering.variables {
            lowering.budget.poll()?;
            values
                .values
                .extend(candidate.value(lowering, variable).map(|value| (variable, value)));
        }
        for term in selection.open.iter().filter_map(|&owner| lowering.formula.notes(owner).term) {
            if let Some(key) = candidate.application(lowering, term)? {
                values.results.extend(candidate.value(lowering, term).map(|result| (key, result)));
            }
        }
        let mut evaluator = Evaluator::default();
        let mut results = self
            .statements
            .iter()
            .map(|s| (s.0, evaluator.holds(lowering.terms, &values, s.0, &lowering.budget)));
        let Some((failed, result)) = results.find(|result| result.1 != Ok(true)) else {
            return Ok(Progress::Model(values));
        };
        result?;
        let sentence = "These values fail an assertion that was left out of the search for them, so we look again.";
        self.tell("The values fail", sentence, |names| [names.lowering.terms.show(failed)].into());
        let Some(audience) = learner.filter(|_| !self.has_given_up()) else {
            return Ok(Progress::Stuck);
        };
        let mut refiner = Refiner {
            lowering: &mut self.lowering,
            lessons: &mut self.lessons,
            candidate,
            audience,
        };
        Ok(if refiner.refine(selection)? { Progress::Learnt } else { Progress::Stuck })
    }

    fn tell(
        &mut self,
        title: &str,
        sentence: &str,
        lines: impl FnOnce(Names<'_, '_>) -> Vec<Text>,
    ) {
        if let Some(recorder) = self.recorder.as_mut().filter(|recorder| recorder.is_open()) {
            let lines = lines(Names { lowering: &self.lowering, classes: None });
            recorder.record_aside(Event::Equation {
                title: Text::plain(title),
                sentence: Text::plain(sentence),
                lines,
            });
        }
    }

    /// Names what keeps a selection from being decided.
    fn obstacle(&self, selection: &Selection) -> Reason {
        let (formula, terms) = (&self.lowering.formula, &self.lowering.terms);
        let is_function = |owner: &Owner| matches!(owner, Owner::String(s) if matches!(formula.source(*s), Source::Function(..)));
        let open = selection
            .open
            .iter()
            .min_by_key(|owner| is_function(owner))
            .and_then(|&owner| formula.notes(owner).term);
        Reason::Incomplete(match open {
            _ if self.lessons.has_linked_counts => "lengths are undecidable in general where a replacement is a variable \
                or a function cannot count, and no model or refutation was found".into(),
            Some(term) => format!("no model or refutation was found for the constraints on {}", terms.show(term)),
            None => "the equations are outside the straight-line fragment, and no model or refutation was found".into(),
        })
    }
}

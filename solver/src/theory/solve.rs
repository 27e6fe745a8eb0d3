//! The main loop: the engine picks literals, and elimination or the letter-by-letter search either
//! finds values for them or teaches the engine something.
//!
//! Elimination decides a straight-line selection, and leads unless the selection is mostly about
//! positions. Where neither is sure to finish, they take turns by the work that each has had.

use alloc::format;
use alloc::vec::Vec;

use super::candidate::Candidate;
use super::describe::Names;
use super::eliminate::{Elimination, Eliminator};
use super::formula::{Atom, Audience, Owner, Source};
use super::lower::Lowering;
use super::positions::{Spelling, spell};
use super::refine::{Lessons, Refiner};
use super::select::Selection;
use super::simplify::{Conjunct, simplify};
use crate::budget::{Budget, Stop};
use crate::collections::Set;
use crate::functions::Scope;
use crate::options::Options;
use crate::outcome::Reason;
use crate::presburger::{Answer, Lit};
use crate::search::Store;
use crate::term::{Assignment, Evaluator, Op, TermId, Terms};
use crate::trace::{Event, Recorder, Text};

/// The work that a method is first given, where it may not finish. It doubles when it runs out.
const FIRST_TURN: u64 = 100_000;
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
    /// The selections that elimination could do nothing with.
    exhausted: Set<Vec<Lit>>,
    /// The length of each method's next turn.
    turns: [u64; 2],
    /// The work that elimination has had, and how much of it counts against it.
    eliminated: u64,
    debt: u64,
    spellings: u32,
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
    let (defined, (lessons, exhausted, gap)) =
        (Assignment { definitions, ..Assignment::default() }, Default::default());
    let (turns, eliminated, debt, spellings) =
        ([FIRST_TURN, 20 * FIRST_TURN], budget.spent(), 0, 0);
    Solver {
        lowering,
        store,
        recorder,
        statements,
        defined,
        lessons,
        exhausted,
        turns,
        eliminated,
        debt,
        spellings,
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
            match self.lowering.formula.engine.solve(convention.as_slice())? {
                Answer::Sat => {}
                Answer::Unsat(core) if core.is_empty() => return self.conclude(),
                Answer::Unsat(_) => {
                    keeps_convention = false;
                    continue;
                }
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
        if self.store.stats.paths == 0 && self.spellings == 0 {
            let sentence = "The assertions contradict one another before any automaton is needed.";
            self.tell("A direct contradiction", sentence, |_| Vec::new());
        }
        Ok(None)
    }

    fn has_given_up(&self) -> bool {
        self.lessons.guesses > MOST_GUESSES || self.spellings > MOST_SPELLINGS
    }

    fn step(&mut self, selection: &Selection) -> Result<Progress, Stop> {
        let (leads, key) = (
            self.elimination_leads(selection),
            [&selection.atoms[..], &selection.comparisons].concat(),
        );
        let others = self.budget().spent() - self.eliminated;
        let is_due = if leads {
            self.debt <= 4 * others + FIRST_TURN
        } else {
            2 * self.debt + FIRST_TURN / 2 <= others
        };
        if is_due && !self.exhausted.contains(&key) {
            match self.eliminate(selection, leads, false)? {
                Progress::Stuck => _ = self.exhausted.insert(key.clone()),
                Progress::Paused => {}
                progress => return Ok(progress),
            }
        }
        match if self.has_given_up() { Ok(Progress::Stuck) } else { self.spell() } {
            Ok(Progress::Stuck) | Err(Stop::Memory) if !self.exhausted.contains(&key) => {
                self.eliminate(selection, true, true)
            }
            other => other,
        }
    }

    /// Positions serve better where lengths matter and all the functions cut and paste.
    fn elimination_leads(&self, selection: &Selection) -> bool {
        let (formula, terms) = (&self.lowering.formula, &self.lowering.terms);
        let is_machine = |&string: &u32| {
            let term = formula.notes(Owner::String(string)).term;
            matches!(formula.source(string), Source::Function(..))
                && term.is_none_or(|term| terms.op(term) != Op::Replace(Scope::First))
        };
        !selection.has_measures
            || !self.lowering.options.shortcuts
            || selection.has_counts
            || selection.strings.iter().any(is_machine)
            || selection.atoms.iter().any(|&lit| matches!(formula.atom(lit), Atom::Call { .. }))
    }

    fn eliminate(
        &mut self,
        selection: &Selection,
        leads: bool,
        is_last_resort: bool,
    ) -> Result<Progress, Stop> {
        let (budget, before) = (self.budget(), self.budget().spent());
        let eliminator = Eliminator::new(
            &mut self.lowering,
            self.store,
            selection,
            self.recorder.as_deref_mut(),
        )?;
        let turn = match (eliminator.is_exact(), is_last_resort) {
            (true, _) if leads => u64::MAX,
            (false, true) => 100 * self.turns[0],
            _ => self.turns[0],
        };
        let result = match budget.attempt(turn, || eliminator.run()) {
            Err(Stop::Memory) if turn != u64::MAX => Some(Elimination::Undecided),
            other => other?,
        };
        let progress = match result {
            None if is_last_resort => Progress::Stuck,
            None => {
                self.turns[0] *= 2;
                Progress::Paused
            }
            Some(Elimination::Conflict(lits)) => {
                self.lowering.formula.forbid(lits);
                Progress::Learnt
            }
            Some(Elimination::Candidate(candidate)) => {
                self.judge(&candidate, selection, Audience::All)?
            }
            Some(Elimination::Undecided) => Progress::Stuck,
        };
        let work = budget.spent() - before;
        self.eliminated += work;
        self.debt += if matches!(progress, Progress::Learnt) && self.lessons.guesses == 0 {
            work / 8
        } else {
            work
        };
        Ok(progress)
    }

    fn spell(&mut self) -> Result<Progress, Stop> {
        if !self.lowering.knows_lengths {
            return self.lowering.teach_lengths().map(|()| Progress::Learnt);
        }
        let selection = self.lowering.select(Audience::Positions)?;
        if self.lessons.spell_out(&mut self.lowering, &selection)? {
            return Ok(Progress::Learnt);
        }
        self.spellings += 1;
        match self
            .budget()
            .attempt(self.turns[1], || spell(&mut self.lowering, self.store, &selection))?
        {
            None => {
                self.turns[1] *= 2;
                return Ok(Progress::Paused);
            }
            Some(Spelling::Lengths(lits)) if lits.is_empty() => {}
            Some(Spelling::Lengths(lits)) => {
                let sentence = "The arithmetic has proposed a length that these constraints do not \
                                allow. We tell it which lengths they do allow.";
                self.tell("Possible lengths", sentence, |names| {
                    lits.iter().map(|&lit| names.literal(lit)).collect()
                });
            }
            Some(Spelling::Clash(lits)) => {
                let sentence = "We fix the lengths that the arithmetic proposes, and line the strings up \
                                letter by letter. Letters clash whenever all of these hold, so we rule that out.";
                self.tell("Letters clash", sentence, |names| names.literals(lits));
            }
            Some(Spelling::Candidate(candidate)) => {
                let sentence = "We fix the lengths that the arithmetic proposes, and line the strings up \
                                letter by letter. These words fit.";
                self.tell("Letters fit", sentence, |names| names.words(&selection, &candidate));
                return self.judge(&candidate, &selection, Audience::Positions);
            }
        }
        Ok(Progress::Learnt)
    }

    /// Evaluates the statements as they were given. Nothing else may lead to `sat`.
    fn judge(
        &mut self,
        candidate: &Candidate,
        selection: &Selection,
        audience: Audience,
    ) -> Result<Progress, Stop> {
        let (lowering, mut values) = (&self.lowering, self.defined.clone());
        let value = |&variable: &TermId| Some((variable, candidate.value(lowering, variable)?));
        values.values.extend(lowering.variables.iter().filter_map(value));
        let mut evaluator = Evaluator::default();
        let mut results = self
            .statements
            .iter()
            .map(|s| (s.0, evaluator.holds(lowering.terms, &values, s.0, &lowering.budget)));
        let Some((failed, result)) = results.find(|result| result.1 != Ok(true)) else {
            return Ok(Progress::Model(values));
        };
        result?;
        let sentence = "These values were found without the parts of the path that fall outside the \
                        straight-line fragment, and they fail this assertion. We look again.";
        self.tell("The values fail", sentence, |names| [names.lowering.terms.show(failed)].into());
        if self.has_given_up() {
            return Ok(Progress::Stuck);
        }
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

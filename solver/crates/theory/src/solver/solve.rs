//! The main loop. In each round the engine picks literals, and the methods take turns on that
//! conjunction until one finds a model or teaches the engine something.

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{Map, Stop};
use elimination::{LanguageId, Store};
use terms::{Assignment, Op, Switches, TermId, TermTable, Terms};

use super::cap::Cap;
use super::formula::Status;
use super::lower::Lowering;
use super::refine::Learnt;
use super::refutation;
use super::schedule::Schedule;
use super::simplify::{Simplified, simplify};
use crate::conjunction::{Conjunction, Selection};
use crate::event::{Listener, News, Simplification, lend};
use crate::inference::{
    Clause, Conjunct, Detail, Inference, Justification, Obstacle, Owner, Rewrite,
};
use crate::round::Goal;
use crate::vocabulary::Vocabulary;

/// The solver gives up after so many lemmas about single values, or rounds that are spelt out. That
/// ends a check which has no time limit.
const MOST_GUESSES: u32 = 1500;
const MOST_SPELT_ROUNDS: u32 = 20_000;

/// Most checks are over before this round, and so never pay for the clauses about enumerations.
const ROUNDS_BEFORE_ENUMERATIONS: u32 = 8;

/// The most rewrites that are kept for a reader.
const SHOWN_REWRITES: usize = 12;

/// One question, and who listens.
pub(crate) struct Task<'a> {
    pub statements: &'a [Conjunct],
    pub switches: &'a Switches,
    pub listener: Option<&'a mut dyn Listener>,
    pub ledger: Option<&'a mut Ledger>,
    pub case: Option<&'a mut Case>,
}

/// For some inputs, languages such that any words in all of them are part of a model. Only `Switches::keeps_cases` fills it.
pub(crate) type Case = Map<TermId, Vec<LanguageId>>;

/// Every rewrite and inference of one check, with the names that they use.
#[derive(Default)]
pub struct Ledger {
    pub rewrites: Vec<Rewrite>,
    pub inferences: Vec<Inference>,
    pub vocabulary: Vocabulary,
}

pub(crate) enum Answer {
    /// Evaluation has checked these values.
    Sat(Assignment),
    Unsat,
    Undecided(Obstacle),
}

/// What comes of a round.
pub(super) enum RoundEnd {
    Model(Assignment),
    /// The engine knows more, or a method has more to do.
    NextRound,
    /// No method can decide the conjunction.
    Stuck,
}

pub(super) struct Solver<'a> {
    pub lowering: Lowering<'a>,
    pub goal: Goal<'a>,
    pub store: &'a mut Store,
    pub listener: Option<&'a mut dyn Listener>,
    pub schedule: Schedule<'a>,
    pub learnt: Learnt,
    pub cap: Cap,
    /// That of the model, once there is one.
    pub case: Case,
    /// How many rounds have been spelt out.
    pub spelt_rounds: u32,
    /// The last conjunction of each detail.
    conjunctions: [Rc<Conjunction>; 2],
}

impl<'a> Task<'a> {
    /// One that nobody listens to.
    pub fn new(statements: &'a [Conjunct], switches: &'a Switches) -> Self {
        Self { statements, switches, listener: None, ledger: None, case: None }
    }

    pub fn solve(self, terms: &mut Terms, store: &mut Store) -> Result<Answer, Stop> {
        store.budget.clone().scoped(|| self.run(terms, store))
    }

    fn run(mut self, terms: &mut Terms, store: &mut Store) -> Result<Answer, Stop> {
        let Self { statements, switches, .. } = self;
        let budget = store.budget.clone();
        let kept_rewrites = match (&self.ledger, &self.listener) {
            (Some(_), _) => usize::MAX,
            (None, Some(_)) => SHOWN_REWRITES,
            (None, None) => 0,
        };
        let Simplified { conjuncts, definitions, rewrites } =
            simplify(terms, statements, switches, kept_rewrites, &budget)?;
        if let Some(listener) = &mut self.listener {
            let simplification = Simplification {
                before: statements,
                after: &conjuncts,
                definitions: &definitions,
                rewrites: &rewrites,
            };
            listener.on_simplified(terms, simplification);
        }

        let mut lowering = Lowering::new(terms, switches, &budget);
        lowering.formula.log = (kept_rewrites > 0).then(Vec::new);
        if switches.lengths_first && speaks_of_lengths(lowering.terms, &conjuncts) {
            lowering.teach_lengths()?;
        }
        for conjunct in conjuncts {
            lowering.assert(conjunct)?;
        }

        let mut solver = Solver {
            lowering,
            goal: Goal { statements, defined: Assignment { definitions, ..Assignment::default() } },
            store,
            listener: lend(&mut self.listener),
            schedule: Schedule::new(switches, budget.spent()),
            learnt: Learnt::default(),
            cap: Cap::default(),
            case: Case::default(),
            spelt_rounds: 0,
            conjunctions: Default::default(),
        };
        let answer = solver.run();
        self.case.into_iter().for_each(|case| *case = core::mem::take(&mut solver.case));
        if let Some(ledger) = self.ledger {
            let formula = solver.lowering.formula;
            let inferences = formula.log.unwrap_or_default();
            *ledger = Ledger { rewrites, inferences, vocabulary: formula.vocabulary };
        }
        answer
    }
}

fn speaks_of_lengths(terms: &Terms, conjuncts: &[Conjunct]) -> bool {
    use Op::{FromCode, FromInt, IndexOf, LastIndexOf, Length, Substring, ToCode, ToInt};
    let mut seen = TermTable::default();
    let mut pending: Vec<TermId> = conjuncts.iter().map(|conjunct| conjunct.formula).collect();
    while let Some(term) = pending.pop() {
        if terms.is_ground(term) || seen.insert(term, ()).is_some() {
            continue;
        }
        if let Length | Substring | IndexOf | LastIndexOf | ToCode | ToInt | FromCode | FromInt =
            terms.op(term)
        {
            return true;
        }
        pending.extend(terms.args(term));
    }
    false
}

impl Solver<'_> {
    fn run(&mut self) -> Result<Answer, Stop> {
        // A model must divide by 0 as the evaluator does, but a refutation may not count on that.
        let mut keeps_convention = true;
        let mut rounds = 0u32;
        loop {
            rounds = rounds.saturating_add(1);
            if rounds == ROUNDS_BEFORE_ENUMERATIONS && self.lowering.switches.enumerations {
                self.teach_enumerations()?;
            }
            let convention = self.lowering.convention.filter(|_| keeps_convention);
            let cap = self.cap.assumption(&mut self.lowering.formula, self.spelt_rounds);
            let wishes = core::mem::take(&mut self.learnt.wishes);
            let assumptions: Clause =
                convention.iter().chain(&cap).chain(&wishes).copied().collect();
            match self.lowering.formula.solve(&assumptions)? {
                Status::Satisfied => {}
                Status::Refuted => {
                    self.tell_refutation();
                    return Ok(Answer::Unsat);
                }
                Status::Exhausted(obstacle) => return Ok(Answer::Undecided(obstacle)),
                Status::Assumptions(core) if core.iter().any(|it| wishes.contains(it)) => continue,
                Status::Assumptions(core) => {
                    match cap {
                        Some(cap) if core.contains(&cap) => self.cap.raise(),
                        _ => keeps_convention = false,
                    }
                    continue;
                }
            }
            let conjunction = self.select(Detail::Plain)?;
            match self.round(&conjunction)? {
                RoundEnd::Model(values) => return Ok(Answer::Sat(values)),
                RoundEnd::NextRound => {}
                RoundEnd::Stuck if !keeps_convention => {
                    return Ok(Answer::Undecided(Obstacle::DivisionByZero));
                }
                RoundEnd::Stuck if self.has_given_up() => {
                    return Ok(Answer::Undecided(self.obstacle(&conjunction)));
                }
                RoundEnd::Stuck => self.set_aside(&conjunction),
            }
        }
    }

    /// The conjunction that the engine has chosen. It is built only if it is not one of the last.
    pub fn select(&mut self, detail: Detail) -> Result<Rc<Conjunction>, Stop> {
        let Lowering { formula, terms, budget, .. } = &self.lowering;
        let selection = Selection::new(formula, formula.proposal(), detail, budget)?;
        let conjunction = match self.conjunctions.iter().find(|known| known.selection == selection)
        {
            Some(known) => known.clone(),
            None => Rc::new(Conjunction::new(selection, formula, terms, budget)?),
        };
        self.conjunctions[detail as usize] = conjunction.clone();
        Ok(conjunction)
    }

    pub fn has_given_up(&self) -> bool {
        self.learnt.guesses > MOST_GUESSES || self.spelt_rounds > MOST_SPELT_ROUNDS
    }

    /// Keeps the engine from choosing the conjunction again. From now on the answer cannot be `unsat`.
    fn set_aside(&mut self, conjunction: &Conjunction) {
        let selection = &conjunction.selection;
        let open = selection.open.iter().filter_map(|owner| match owner {
            Owner::Atom(lit) => Some(lit),
            _ => None,
        });
        let literals = selection.atoms.iter().chain(&selection.comparisons).chain(open);
        let clause: Clause = literals.map(|&lit| !lit).collect();
        let justification = Justification::SetAside(self.obstacle(conjunction));
        self.lowering.formula.add(Inference { clause, justification, axiom_of: None });
    }

    fn obstacle(&self, conjunction: &Conjunction) -> Obstacle {
        if self.learnt.has_linked_counts {
            return Obstacle::UncountedLength;
        }
        let Lowering { formula, terms, .. } = &self.lowering;
        let open = conjunction.selection.open.iter();
        let open = open.filter_map(|&owner| Some((owner, formula.notes(owner).term?)));
        // Functions with pre-images and uninterpreted ones are seldom to blame where others are open.
        let is_tame = |&(owner, term): &(Owner, TermId)| {
            formula.is_result(owner) || matches!(terms.op(term), Op::Apply(_))
        };
        open.min_by_key(is_tame).map_or(Obstacle::Equations, |(_, term)| Obstacle::OpenTerm(term))
    }

    fn teach_enumerations(&mut self) -> Result<(), Stop> {
        let mark = self.lowering.formula.logged().len();
        self.lowering.teach_enumerations()?;
        let learnt = &self.lowering.formula.logged()[mark..];
        tell(&mut self.listener, &self.lowering, News::Enumerations(learnt));
        Ok(())
    }

    fn tell_refutation(&mut self) {
        let formula = &self.lowering.formula;
        if self.listener.as_ref().is_some_and(|listener| listener.is_open())
            && let Some(refutation) = refutation::find(formula.logged(), formula)
        {
            tell(&mut self.listener, &self.lowering, News::Refutation(&refutation));
        }
    }
}

/// Gives news to a listener that still wants any.
pub(super) fn tell(
    listener: &mut Option<&mut dyn Listener>,
    lowering: &Lowering<'_>,
    news: News<'_>,
) {
    if let Some(listener) = listener.as_mut().filter(|listener| listener.is_open()) {
        listener.on_news(news, lowering.terms, &lowering.formula);
    }
}

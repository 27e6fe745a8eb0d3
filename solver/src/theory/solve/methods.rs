//! One turn of each method on a selection.

use super::{Progress, Solver};
use crate::budget::Stop;
use crate::term::Assignment;
use crate::theory::align::{Alignment, align};
use crate::theory::candidate::Attempt;
use crate::theory::eliminate::Eliminator;
use crate::theory::formula::Audience;
use crate::theory::positions::{Spelling, spell};
use crate::theory::schedule::Method;
use crate::theory::select::Selection;
use alloc::format;
use alloc::vec::Vec;

/// Tying counts to regular constraints is sure progress where the counts are bounded, so this many
/// such lemmas do not count against elimination.
const LINKS: u32 = 64;

impl Solver<'_, '_> {
    /// Runs a method for so many turns. With `None`, an elimination that is sure to decide has no
    /// limit, and anything else has one turn.
    pub(super) fn take_turn(
        &mut self,
        method: Method,
        selection: &Selection,
        turns: Option<u64>,
    ) -> Result<Progress, Stop> {
        if self.schedule.is_exhausted(method, selection) {
            return Ok(Progress::Stuck);
        }
        let (budget, before) = (self.budget(), self.budget().spent());
        let mut decides = false;
        let mut turn = self.schedule.turn(method).saturating_mul(turns.unwrap_or(1));
        let result = if method == Method::Alignment {
            budget.attempt(turn, || self.align(selection))
        } else {
            let recorder = self.recorder.as_deref_mut();
            let eliminator = Eliminator::new(
                &mut self.lowering,
                self.store,
                selection,
                method == Method::Tally,
                recorder,
            )?;
            decides = eliminator.is_exact() && turns.is_none();
            if decides && (self.is_patient || !eliminator.may_explode()) {
                turn = u64::MAX;
            }
            budget.attempt(turn, || eliminator.run())
        };
        let result = match result {
            Err(Stop::Memory) if turn != u64::MAX => Some(Attempt::Undecided),
            other => other?,
        };
        if decides && result.is_none() {
            // Sampling gets a turn before a large regex is built in earnest.
            self.is_patient = true;
            return Ok(self.sample()?.map_or(Progress::Learnt, Progress::Model));
        }
        let is_useful = match &result {
            Some(Attempt::Candidate(candidate)) => {
                !candidate.unmeasured.is_empty() && self.lessons.guesses < LINKS
            }
            other => matches!(other, Some(Attempt::Conflict(_))),
        };
        let has_failed = matches!(result, Some(Attempt::Candidate(_)));
        let progress = match result {
            None => Progress::Paused,
            Some(Attempt::Conflict(lits)) => {
                self.lowering.formula.forbid(lits);
                Progress::Learnt
            }
            Some(Attempt::Candidate(candidate)) => {
                let learns = method == Method::Elimination
                    && (self.needs_automata(selection) || !candidate.unmeasured.is_empty());
                self.judge(&candidate, selection, learns.then_some(Audience::All))?
            }
            Some(Attempt::Undecided) => Progress::Stuck,
        };
        match progress {
            Progress::Paused => self.schedule.lengthen_turn(method),
            Progress::Stuck => self.schedule.exhaust(method, selection, has_failed),
            _ => {}
        }
        self.schedule.charge(method, budget.spent() - before, is_useful);
        Ok(progress)
    }

    pub(super) fn sample(&mut self) -> Result<Option<Assignment>, Stop> {
        let (budget, before, turn) =
            (self.budget(), self.budget().spent(), self.schedule.turn(Method::Sampling));
        let values = match budget
            .attempt(turn, || self.sampler.run(&self.lowering, self.statements, &self.defined))
        {
            Err(Stop::Memory) => None,
            other => other?.flatten(),
        };
        self.schedule.charge(Method::Sampling, budget.spent() - before, false);
        if values.is_some() {
            let sentence =
                "We try a few short words made of the program's own literals, and some pass.";
            self.tell("A lucky guess", sentence, |_| Vec::new());
        }
        Ok(values)
    }

    pub(super) fn align(&mut self, selection: &Selection) -> Result<Attempt, Stop> {
        let alignment = align(&mut self.lowering, selection, self.recorder.is_some())?;
        let Some(Alignment { equations, systems, result }) = alignment else {
            return Ok(Attempt::Undecided);
        };
        let (title, ending) = match (&result, systems) {
            (Attempt::Candidate(_), _) => {
                ("The equations align", format!("Among {systems} systems, one is solved."))
            }
            (_, 1) => (
                "The equations clash",
                "Here their letters clash, or cannot be as many on one side as on the other."
                    .into(),
            ),
            _ => (
                "The equations clash",
                format!(
                    "That leads to {systems} systems, and each ends in a clash or comes round again."
                ),
            ),
        };
        let sentence = format!(
            "These equations are not assignments, so we align their sides: what starts one must start the other. {ending}"
        );
        self.tell(title, &sentence, |_| equations);
        Ok(result)
    }

    pub(super) fn spell(&mut self) -> Result<Progress, Stop> {
        if !self.lowering.knows_lengths {
            return self.lowering.teach_lengths().map(|()| Progress::Learnt);
        }
        if self.cap.objects(&self.lowering.formula) {
            return Ok(Progress::Learnt);
        }
        let selection = self.lowering.select(Audience::Positions)?;
        self.spellings += 1;
        if self.lessons.spell_out(&mut self.lowering, &selection)? {
            return Ok(Progress::Learnt);
        }
        match self.budget().attempt(self.schedule.spelling_turn, || {
            spell(&mut self.lowering, self.store, &selection)
        })? {
            None => {
                self.schedule.spelling_turn *= 2;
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
                return self.judge(&candidate, &selection, Some(Audience::Positions));
            }
        }
        Ok(Progress::Learnt)
    }
}

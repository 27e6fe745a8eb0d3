//! One round: the methods' turns on a conjunction, and what is done with their findings.

use alloc::rc::Rc;

use base::Stop;
use terms::Assignment;

use super::judge;
use super::lower::Lowering;
use super::refine::Refiner;
use super::schedule::{Ending, Policy, Refines, Turn};
use super::solve::{RoundEnd, Solver, tell};
use crate::conjunction::Conjunction;
use crate::event::{News, lend};
use crate::inference::{Conclusion, Detail, Lemma};
use crate::methods::Reach;
use crate::round::{Candidate, Finding, Round, Tools};

/// To tie counts to regular constraints is sure progress where the counts are bounded, so a method is
/// not charged in full for the first so many lemmas of that kind.
const FREE_LINKS: u32 = 64;
/// So many rounds that are spelt out count as one setback.
const ROUNDS_PER_SETBACK: u32 = 16;

/// What is left of a finding once it has been acted on.
enum Taken {
    Model(Assignment),
    Ended(Ending),
}

impl Solver<'_> {
    pub(super) fn round(&mut self, plain: &Rc<Conjunction>) -> Result<RoundEnd, Stop> {
        let budget = self.lowering.budget.clone();
        let mut lacks_memory = false;
        for turn in self.schedule.turns(plain) {
            let setbacks = self.learnt.guesses + self.spelt_rounds / ROUNDS_PER_SETBACK;
            if !self.schedule.is_due(turn, plain, budget.spent(), setbacks) {
                continue;
            }
            let policy = self.schedule.policy(turn);
            let conjunction = match policy.detail {
                Detail::Plain => plain.clone(),
                Detail::SpeltOut if self.has_given_up() => continue,
                Detail::SpeltOut => match self.spell_out(plain)? {
                    Some(conjunction) => conjunction,
                    None => return Ok(RoundEnd::NextRound),
                },
            };
            let before = budget.spent();
            let (reach, finding) = self.ask(turn, &conjunction)?;
            let taken = match finding.and_then(|finding| self.act_on(finding, policy, &conjunction))
            {
                Ok(taken) => taken,
                // Another method may do with less.
                Err(Stop::Memory) if self.schedule.fuel(turn, reach).is_some() => {
                    lacks_memory = true;
                    Taken::Ended(Ending::Stuck)
                }
                Err(stop) => return Err(stop),
            };
            let ending = match taken {
                Taken::Model(values) => return Ok(RoundEnd::Model(values)),
                Taken::Ended(ending) => ending,
            };
            if self.schedule.settle(turn, plain, reach, ending, budget.spent() - before) {
                return Ok(RoundEnd::NextRound);
            }
        }
        if lacks_memory { Err(Stop::Memory) } else { Ok(RoundEnd::Stuck) }
    }

    /// The conjunction in full detail, or `None` if the engine has had to be told more for that, which
    /// outdates its proposal.
    fn spell_out(&mut self, plain: &Rc<Conjunction>) -> Result<Option<Rc<Conjunction>>, Stop> {
        if !self.lowering.knows_lengths {
            self.lowering.teach_lengths()?;
            return Ok(None);
        }
        if self.cap.objects(&self.lowering.formula) {
            return Ok(None);
        }
        let conjunction = match self.lowering.formula.has_spelt_axioms {
            true => self.select(Detail::SpeltOut)?,
            false => plain.clone(),
        };
        self.spelt_rounds += 1;
        let is_outdated = self.learnt.spell_out(&mut self.lowering, &conjunction)?;
        Ok((!is_outdated).then_some(conjunction))
    }

    /// Gives a method its turn.
    fn ask(
        &mut self,
        turn: Turn,
        conjunction: &Rc<Conjunction>,
    ) -> Result<(Reach, Result<Finding, Stop>), Stop> {
        let Lowering { terms, formula, catalogue, budget, switches, .. } = &mut self.lowering;
        let round = Round {
            conjunction,
            proposal: formula.proposal(),
            vocabulary: formula,
            terms,
            goal: &self.goal,
            switches,
            budget,
        };
        let mut tools = Tools { store: self.store, catalogue, listener: lend(&mut self.listener) };
        let reach = self.schedule.method(turn).reach(round, &mut tools)?;
        let finding = match (reach, self.schedule.fuel(turn, reach)) {
            (Reach::Nowhere, _) => Ok(Finding::Stuck),
            (_, Some(fuel)) => self.schedule.method(turn).take_turn(fuel, round, &mut tools),
            (_, None) => self.schedule.method(turn).run(round, &mut tools),
        };
        Ok((reach, finding))
    }

    fn act_on(
        &mut self,
        finding: Finding,
        policy: &Policy,
        conjunction: &Conjunction,
    ) -> Result<Taken, Stop> {
        Ok(Taken::Ended(match finding {
            Finding::Refuted(lemma) => {
                self.learn(&[lemma], conjunction)?;
                Ending::Progress
            }
            Finding::Lemmas(lemmas) => {
                self.learn(&lemmas, conjunction)?;
                Ending::Lemmas
            }
            Finding::Candidate(candidate) => return self.judge(&candidate, policy, conjunction),
            Finding::Assignment(values) => {
                if judge::first_failure(&self.lowering, &self.goal, &values)?.is_some() {
                    return Ok(Taken::Ended(Ending::Failed));
                }
                tell(&mut self.listener, &self.lowering, News::Guess(&values));
                return Ok(Taken::Model(values));
            }
            Finding::Paused => Ending::Paused,
            Finding::Stuck => Ending::Stuck,
        }))
    }

    /// Adds a method's lemmas. A reader is shown the first.
    fn learn(&mut self, lemmas: &[Lemma], conjunction: &Conjunction) -> Result<(), Stop> {
        for (index, lemma) in lemmas.iter().enumerate() {
            let concluded = match &lemma.conclusion {
                Conclusion::Among { subject, words } => {
                    let regex = self.lowering.terms.machine("solutions".into(), words.clone());
                    Some(self.lowering.member(*subject, regex)?)
                }
                &Conclusion::Equal([a, b]) => Some(self.lowering.equal(a, b)?),
                _ => None,
            };
            let premises = self.lowering.formula.learn(lemma, concluded);
            if index == 0 {
                let news = News::Lemma { lemma, premises: &premises, conjunction };
                tell(&mut self.listener, &self.lowering, news);
            }
        }
        Ok(())
    }

    fn judge(
        &mut self,
        candidate: &Candidate,
        policy: &Policy,
        conjunction: &Conjunction,
    ) -> Result<Taken, Stop> {
        tell(&mut self.listener, &self.lowering, News::Candidate { candidate, conjunction });
        let values = judge::assignment(&self.lowering, &self.goal, conjunction, candidate)?;
        let Some(failed) = judge::first_failure(&self.lowering, &self.goal, &values)? else {
            self.case = judge::case(&self.lowering, candidate);
            return Ok(Taken::Model(values));
        };

        let links_counts = !candidate.uncounted.is_empty();
        let is_progress = links_counts && self.learnt.guesses < FREE_LINKS;
        let refines = match policy.refines {
            Refines::Never => false,
            Refines::WhatNeedsAutomata => conjunction.needs_automata || links_counts,
            Refines::Always => true,
        };
        let mark = self.lowering.formula.logged().len();
        let has_learnt = refines && !self.has_given_up() && {
            let (lowering, learnt) = (&mut self.lowering, &mut self.learnt);
            Refiner { lowering, learnt, conjunction, candidate, detail: policy.detail }.refine()?
        };
        let learnt = &self.lowering.formula.logged()[mark..];
        let news = News::Failure { statement: failed, values: &values, learnt };
        tell(&mut self.listener, &self.lowering, news);
        Ok(Taken::Ended(match has_learnt {
            true if is_progress => Ending::Progress,
            true => Ending::Lemmas,
            false => Ending::Failed,
        }))
    }
}

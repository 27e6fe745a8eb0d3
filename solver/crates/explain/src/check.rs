//! A check as a user gets it: with a reason for `unknown`, and with steps if anyone watches.

use base::Budget;
use terms::{Assignment, Options, Outcome, Problem, Stats, Terms, Verdict};
use theory::{Decision, Listener, Recall};

use crate::trace::{Observer, Recorder, Trace, Wording, obstacle};

/// All that one check found.
pub struct Checked {
    pub outcome: Outcome,
    /// After `sat`, the values that the model was read from.
    pub values: Option<Assignment>,
    /// The steps, if there was an observer.
    pub trace: Option<Trace>,
}

impl Checked {
    /// An answer that has no search behind it: `unknown`, or `sat` with an input that was tried.
    pub fn without_search(
        verdict: Verdict,
        wording: Wording,
        options: &Options,
        observer: Option<&mut dyn Observer>,
    ) -> Self {
        let trace = observer.map(|observer| {
            let mut recorder = Recorder::of_nothing(observer, wording, options.step_limit);
            if let Verdict::Sat(model) = &verdict {
                recorder.tried(model);
            }
            recorder.finish(&verdict)
        });
        Self { outcome: Outcome::new(verdict, Stats::default()), values: None, trace }
    }
}

/// Decides whether the statements can all hold.
pub fn check(
    terms: &mut Terms,
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    observer: Option<&mut dyn Observer>,
    recall: Option<&mut Recall>,
) -> Checked {
    let mut recorder =
        observer.map(|it| Recorder::of_problem(it, terms, problem, options.step_limit, budget));
    let listener = recorder.as_mut().map(|it| it as &mut dyn Listener);
    let (decision, stats) = theory::check(terms, problem, options, budget, listener, recall);
    let (verdict, values) = match decision {
        Decision::Sat(model, values) => (Verdict::Sat(model), Some(values)),
        Decision::Unsat(core) => (Verdict::Unsat(core), None),
        Decision::Undecided(why) => (Verdict::Unknown(obstacle::reason(why, terms)), None),
        Decision::Stopped(stop) => (Verdict::Unknown(stop.into()), None),
    };
    let trace = recorder.map(|mut recorder| {
        if let Some(values) = &values {
            recorder.model(terms, problem, values);
        }
        recorder.finish(&verdict)
    });
    Checked { outcome: Outcome::new(verdict, stats), values, trace }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;
    use alloc::vec::Vec;

    use base::testing::for_seeds;
    use terms::Sort;
    use theory::testing::{Generator, formula_count};

    use super::*;
    use crate::trace::StepKind;

    /// The first steps can be told, each hangs under an earlier one, and the last is the verdict.
    fn assert_tells(trace: &Trace, verdict: &Verdict) {
        for index in 0..trace.len().min(50) {
            let step = trace.step(index).unwrap();
            assert!(!step.sentence.to_string().is_empty());
            assert!(step.outline.parent.is_none_or(|parent| (parent as usize) < index));
            assert!(trace.program(index).iter().all(|line| !line.text.to_string().is_empty()));
        }
        let expected = match verdict {
            Verdict::Sat(_) => StepKind::Sat,
            Verdict::Unsat(_) => StepKind::Unsat,
            Verdict::Unknown(_) => StepKind::Unknown,
        };
        assert_eq!(trace.step(trace.len() - 1).unwrap().outline.kind, expected);
    }

    #[test]
    fn the_steps_of_random_formulas_can_be_told() {
        for_seeds(formula_count(600), |random, _| {
            let count = random.usize(1..4);
            let mut options = Options::default();
            options.shortcuts = random.u32(..3) > 0;
            let mut generator = Generator::new(random);
            let mut formulas: Vec<_> = (0..count).map(|_| generator.term(Sort::Bool, 3)).collect();
            formulas.extend(generator.bounds());
            let problem = generator.problem(&formulas);
            let budget = Budget::default().with_work(1_000_000);
            let checked =
                check(&mut generator.terms, &problem, &options, &budget, Some(&mut ()), None);
            assert_tells(&checked.trace.unwrap(), &checked.outcome.verdict);
        });
    }
}

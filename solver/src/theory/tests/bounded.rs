//! Formulas with bounded variables, against enumeration.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::formula_count;
use super::generator::{Generator, LETTERS};
use crate::automata::LetterSet;
use crate::automata::tests::for_seeds;
use crate::budget::Budget;
use crate::options::Options;
use crate::outcome::Verdict;
use crate::term::{Evaluator, Op, Sort, TermId};
use crate::testing::words;
use crate::theory::check;
use crate::trace::{StepKind, Trace};

const LONGEST: usize = 3;

impl Generator<'_> {
    /// Formulas that keep the variables to what `has_model` tries.
    fn bounds(&mut self) -> Vec<TermId> {
        let (terms, [x, y, n]) = (&mut self.terms, self.variables);
        let letters = LetterSet::from_ranges(LETTERS.chars().map(|c| (c.into(), c.into())));
        let [any, low, high, longest] =
            [terms.run_of(letters, 0, None), terms.int(-1), terms.int(2), terms.int(LONGEST)];
        let [x_length, y_length] = [x, y].map(|string| terms.make(Op::Length, &[string]));
        let pairs = [[low, n], [n, high], [x_length, longest], [y_length, high]];
        let mut bounds = pairs.map(|pair| terms.make(Op::AtMost, &pair)).to_vec();
        bounds.extend([x, y].map(|string| terms.make(Op::In, &[string, any])));
        bounds
    }

    fn has_model(&self, formulas: &[TermId]) -> bool {
        let (xs, ys, budget) = (words(LETTERS, LONGEST), words(LETTERS, 2), Budget::default());
        let mut choices =
            xs.iter().flat_map(|x| ys.iter().flat_map(move |y| (-1..=2).map(move |n| (x, y, n))));
        choices.any(|(x, y, n)| {
            let values = self.assignment(x.clone(), y.clone(), n);
            let mut evaluator = Evaluator::default();
            formulas
                .iter()
                .all(|&formula| evaluator.holds(&self.terms, &values, formula, &budget).unwrap())
        })
    }
}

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
fn random_formulas_agree_with_enumeration() {
    let seeds = formula_count(600);
    let (mut sat, mut unsat, mut unknown) = (0, 0, 0);
    for_seeds(seeds, |random, _| {
        let count = random.usize(1..4);
        let options = Options { shortcuts: random.u32(..3) > 0, ..Options::default() };
        let mut generator = Generator::new(random);
        let mut formulas: Vec<_> = (0..count).map(|_| generator.term(Sort::Bool, 3)).collect();
        let text = generator.show(&formulas);
        let has_model = generator.has_model(&formulas);
        formulas.extend(generator.bounds());
        let problem = generator.problem(&formulas);
        let budget = Budget::default().with_work(1_000_000);
        let checked = check(&mut generator.terms, &problem, &options, &budget, Some(&mut ()));
        let verdict = checked.outcome.verdict;
        assert_tells(&checked.trace.unwrap(), &verdict);
        match verdict {
            Verdict::Sat(_) if has_model => sat += 1,
            Verdict::Unsat(_) if !has_model => unsat += 1,
            Verdict::Unknown(_) => unknown += 1,
            wrong => panic!("{text} gave {} with {options:?}", wrong.status()),
        }
    });
    assert!(
        sat > seeds / 5 && unsat > seeds / 5 && unknown < seeds / 12,
        "{sat} sat, {unsat} unsat, {unknown} unknown"
    );
}

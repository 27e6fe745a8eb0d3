//! Formulas with bounded variables, against enumeration.

use alloc::vec::Vec;

use base::Budget;
use base::testing::{for_seeds, words};
use terms::{Evaluator, Options, Sort, TermId};

use crate::Decision;
use crate::solver::check;
use crate::testing::{Generator, LETTERS, LONGEST, formula_count};

impl Generator<'_> {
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

#[test]
fn random_formulas_agree_with_enumeration() {
    let seeds = formula_count(600);
    let (mut sat, mut unsat, mut unknown) = (0, 0, 0);
    for_seeds(seeds, |random, _| {
        let count = random.usize(1..4);
        let mut options = Options::default();
        options.shortcuts = random.u32(..3) > 0;
        let mut generator = Generator::new(random);
        let mut formulas: Vec<_> = (0..count).map(|_| generator.term(Sort::Bool, 3)).collect();
        let text = generator.show(&formulas);
        let has_model = generator.has_model(&formulas);
        formulas.extend(generator.bounds());
        let problem = generator.problem(&formulas);
        let budget = Budget::default().with_work(1_000_000);
        match check(&mut generator.terms, &problem, &options, &budget, None, None).0 {
            Decision::Sat(..) if has_model => sat += 1,
            Decision::Unsat(_) if !has_model => unsat += 1,
            Decision::Undecided(_) | Decision::Stopped(_) => unknown += 1,
            _ => panic!(
                "{text} has a model: {has_model}. The solver says otherwise with {options:?}"
            ),
        }
    });
    assert!(
        sat > seeds / 5 && unsat > seeds / 5 && unknown < seeds / 12,
        "{sat} sat, {unsat} unsat, {unknown} unknown"
    );
}

//! Formulas built around a hidden model with long words.
//!
//! Enumeration reaches three letters, and so cannot see a lemma that fails only on longer words. Here
//! the values come first, and each formula says something true of them. So `unsat` is always wrong.

use alloc::vec::Vec;

use base::testing::{for_seeds, words};
use base::{Budget, Word};
use fastrand::Rng;
use terms::{Assignment, Constant, Evaluator, Op, Options, Sort, TermId};

use crate::Decision;
use crate::solver::check;
use crate::testing::{Generator, LETTERS, formula_count};

/// Up to 30 letters, in repeated pieces, so that equations and matches are likely to hold.
fn long_word(random: &mut Rng) -> Word {
    let mut letters = Vec::new();
    for _ in 0..random.usize(1..4) {
        let piece = random.choice(words(LETTERS, 2)).unwrap();
        letters.extend(piece.repeat(random.usize(1..6)));
    }
    letters.into_iter().collect()
}

impl Generator<'_> {
    /// The formula that a term has the value that it has in the model.
    fn fact(&mut self, term: TermId, model: &Assignment) -> Option<TermId> {
        // A power of a long numeral is past any budget.
        let budget = Budget::default().with_work(10_000);
        let value = Evaluator::default().value(&self.terms, model, term, &budget).ok()?.clone();
        let value = match value {
            Constant::Bool(true) => return Some(term),
            Constant::Bool(false) => return Some(self.terms.make(Op::Not, &[term])),
            Constant::Int(number) => self.terms.int(number),
            Constant::Word(word) => self.terms.word(word),
            _ => return None,
        };
        Some(self.terms.make(Op::Equal, &[term, value]))
    }

    /// Something about a string's length that short words do not share: its value, or a quotient or
    /// remainder of it.
    fn measure(&mut self, string: TermId) -> TermId {
        let length = self.terms.make(Op::Length, &[string]);
        let divisor = self.terms.int(self.random.choice([-3, 2, 3, 5, 7]).unwrap());
        match self.random.choice([None, Some(Op::Divide), Some(Op::Modulo)]).unwrap() {
            Some(op) => self.terms.make(op, &[length, divisor]),
            None => length,
        }
    }
}

#[test]
fn formulas_around_a_hidden_model_are_never_refuted() {
    let seeds = formula_count(500);
    let mut solved = 0;
    for_seeds(seeds, |random, _| {
        let mut options = Options::default();
        options.shortcuts = random.u32(..3) > 0;
        let x = long_word(random);
        let y = match random.bool() {
            true => long_word(random),
            false => x[random.usize(..=x.len())..].into(),
        };
        let n = random.i32(-2..25);
        let mut generator = Generator::new(random);
        let model = generator.assignment(x, y, n);

        let [x, y, _] = generator.variables;
        let mut terms = [generator.measure(x), generator.measure(y)].to_vec();
        for _ in 0..generator.random.usize(2..6) {
            let sorts = [Sort::Bool, Sort::Bool, Sort::Int, Sort::String];
            let sort = generator.random.choice(sorts).unwrap();
            terms.push(generator.term(sort, 3));
        }
        let facts: Vec<_> = terms.iter().filter_map(|&term| generator.fact(term, &model)).collect();
        let problem = generator.problem(&facts);
        let budget = Budget::default().with_work(500_000);
        match check(&mut generator.terms, &problem, &options, &budget, None, None).0 {
            Decision::Sat(..) => solved += 1,
            Decision::Unsat(_) => panic!("{} with {options:?}", generator.show(&facts)),
            Decision::Undecided(_) | Decision::Stopped(_) => {}
        }
    });
    assert!(solved > seeds * 4 / 5, "only {solved} of {seeds} were solved");
}

//! A test that has been taken into the branches of a text has the value that it had.

use alloc::vec::Vec;

use base::testing::for_seeds;
use fastrand::Rng;
use terms::{
    Assignment, Constant, Evaluator, Op, Options, Sort, Switches, TermId, Terms, Variable,
};

use crate::inference::{Conjunct, Law};
use crate::solver::simplify::simplify;

fn sample_text(terms: &mut Terms, random: &mut Rng, [flags, inputs]: [&[TermId]; 2]) -> TermId {
    let mut text = terms.word("".into());
    for &flag in flags {
        let mut piece = |terms: &mut Terms| match random.u32(..5) {
            0 => inputs[random.usize(..inputs.len())],
            _ => terms.word(automata::testing::sample_word(random, 2)),
        };
        let (a, b) = (piece(terms), piece(terms));
        text = if random.bool() {
            let longer = terms.make(Op::Concat, &[a, text, b]);
            terms.make(Op::Ite, &[flag, longer, text])
        } else {
            let last = terms.make(Op::Ite, &[flag, a, b]);
            terms.make(Op::Concat, &[text, last])
        };
    }
    text
}

#[test]
fn a_test_keeps_its_value_in_the_branches() {
    let (mut pushed, mut held) = (0, 0);
    for_seeds(100, |random, budget| {
        let terms = &mut Terms::default();
        let mut variables =
            |sort, count| {
                Vec::from_iter((0..count).map(|_| {
                    terms.variable(Variable { name: "v".into(), label: "v".into(), sort })
                }))
            };
        let (flags, inputs) = (variables(Sort::Bool, 9), variables(Sort::String, 2));
        let text = sample_text(terms, random, [&flags, &inputs]);
        let regex = terms.machine("A".into(), automata::testing::sample_nfa(random, 4));
        let formula = terms.make(Op::In, &[text, regex]);
        let statement = Conjunct { formula, span: Default::default() };
        let simplified =
            simplify(terms, &[statement], &Switches::from(&Options::default()), usize::MAX, budget)
                .unwrap();
        for rewrite in simplified.rewrites.iter().filter(|it| it.law == Law::Branches) {
            pushed += 1;
            let before = terms.make(rewrite.op, &rewrite.args);
            for _ in 0..40 {
                let mut values = Assignment::default();
                values.values.extend(flags.iter().map(|&it| (it, Constant::Bool(random.bool()))));
                values.values.extend(
                    inputs
                        .iter()
                        .map(|&it| (it, Constant::Word(automata::testing::sample_word(random, 2)))),
                );
                let [old, new] = [before, rewrite.after]
                    .map(|it| Evaluator::default().holds(terms, &values, it, budget).unwrap());
                assert_eq!(old, new);
                held += usize::from(old);
            }
        }
    });
    assert!(pushed > 80 && (400..3000).contains(&held), "{pushed} tests, {held} held");
}

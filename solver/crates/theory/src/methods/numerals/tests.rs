//! Each construction against all the numerals of up to four digits.

use alloc::vec;
use alloc::vec::Vec;

use automata::{AutomatonBuilder, LetterSet};
use base::Budget;
use base::testing::for_seeds;
use fastrand::Rng;

use super::carries::{Condition, search};
use super::digits::{Digits, Spelling, Towards, read};

const DIGITS: [u8; 4] = [0, 1, 4, 9];
const LONGEST: usize = 4;

fn sample(random: &mut Rng, budget: &Budget) -> Digits {
    let mut builder = AutomatonBuilder::default();
    builder.start_at(0);
    builder.accept_at(random.u32(..3));
    for _ in 0..random.usize(3..8) {
        let letter = LetterSet::single(48 + u32::from(DIGITS[random.usize(..4)]));
        builder.add_transition(random.u32(..3), &letter, random.u32(..3));
    }
    Digits::of(&builder.build(budget).unwrap(), budget).unwrap()
}

/// The numerals of a language, shortest first and then in order.
fn numerals(digits: &Digits, longest: usize) -> Vec<Spelling> {
    let mut all = vec![Vec::new()];
    for at in 0..(4_usize.pow(longest as u32) - 1) / 3 {
        all.extend(DIGITS.map(|digit| [all[at].clone(), vec![digit]].concat()));
    }
    all.retain(|spelling| digits.accepts(spelling));
    all
}

#[test]
fn the_nearest_values_are_those_that_enumeration_finds() {
    for_seeds(150, |random, budget| {
        let words = sample(random, budget);
        let values = words.unpadded(budget).unwrap();
        let known: Vec<_> = numerals(&values, LONGEST).iter().map(|it| read(it)).collect();
        assert!(numerals(&words, LONGEST).iter().all(|it| known.contains(&read(it))));
        for _ in 0..10 {
            let spelling = super::digits::spell(&random.u32(..1000).into());
            let value = read(&spelling);
            let nearest = |towards| values.nearest(&spelling, towards, true, budget).unwrap();
            assert_eq!(
                nearest(Towards::Less).map(|it| read(&it)).as_ref(),
                known.iter().rfind(|&it| *it < value)
            );
            let above = nearest(Towards::More).filter(|it| it.len() <= LONGEST);
            assert_eq!(above.map(|it| read(&it)).as_ref(), known.iter().find(|&it| *it > value));
        }
    });
}

#[test]
fn no_numeral_has_more_zeros_or_other_first_digits_than_is_said() {
    for_seeds(200, |random, budget| {
        let words = sample(random, budget);
        let range = words.opening(2, Towards::More)..=words.opening(2, Towards::Less);
        for numeral in numerals(&words, LONGEST) {
            let zeros =
                numeral[..numeral.len() - 1].iter().take_while(|&&digit| digit == 0).count();
            assert!(words.padding().is_none_or(|most| zeros <= most), "{numeral:?}");
            assert!(numeral.len() < 2 || range.contains(&read(&numeral[..2])), "{numeral:?}");
        }
    });
}

#[test]
fn carries_refute_no_relation_that_short_numerals_are_in() {
    let mut refuted = 0;
    for_seeds(300, |random, budget| {
        let languages = [(); 2].map(|()| sample(random, budget).unpadded(budget).unwrap());
        let mut condition = |is_equation| Condition {
            factors: vec![random.i64(1..5), random.i64(-4..0)],
            constant: random.i64(-30..30),
            is_equation,
        };
        let conditions = [condition(true), condition(false), condition(false)];
        let conditions = &conditions[random.usize(..2)..][..random.usize(1..3)];
        let [xs, ys] = languages.each_ref().map(|it| numerals(it, 3));
        let all_hold = |x: &Spelling, y: &Spelling| {
            let [x, y] = [x, y].map(|it| read(it).to_i64().unwrap());
            conditions.iter().all(|it| {
                let sum = it.constant + it.factors[0] * x + it.factors[1] * y;
                sum == 0 || sum < 0 && !it.is_equation
            })
        };
        if search(&[&languages[0], &languages[1]], conditions, budget).unwrap().is_some() {
            refuted += usize::from(!xs.is_empty() && !ys.is_empty());
            assert!(!xs.iter().any(|x| ys.iter().any(|y| all_hold(x, y))));
        }
    });
    assert!(refuted > 30, "only {refuted} samples were refuted");
}

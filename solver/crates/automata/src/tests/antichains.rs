//! The states that an antichain leaves out.

use alloc::vec::Vec;

use base::testing::words;
use base::{Budget, Letter};

use super::{for_seeds, sample_nfa};
use crate::antichain::Antichain;
use crate::product::Product;
use crate::subsets::determinise;
use crate::{Language, SharedRegexes, State};

fn accepts(factors: &[Language], tuple: &[State], word: &[Letter], budget: &Budget) -> bool {
    factors.iter().zip(tuple).all(|(factor, &state)| match factor {
        Language::Built(all) => all.between(&[state], all.accepting()).accepts(word),
        Language::Lazy(lazy) => lazy.regexes.borrow_mut().matches(state, word, budget).unwrap(),
    })
}

#[test]
fn a_state_is_left_out_only_if_an_earlier_one_accepts_all_that_it_does() {
    let (short, mut left_out) = (words("abcd", 3), [0; 2]);
    for_seeds(300, |random, budget| {
        let (regexes, is_lazy) = (SharedRegexes::default(), random.bool());
        let mut factors = Vec::from([Language::from(sample_nfa(random, 3))]);
        for _ in 0..2 {
            let pattern = regexes.borrow_mut().machine(&sample_nfa(random, 5));
            let root = regexes.borrow_mut().complement(pattern);
            let lazy = Language::with_limit(&regexes, root, 0, budget).unwrap();
            let built = determinise(lazy.automaton(budget).unwrap(), budget).unwrap();
            factors.push(if is_lazy { lazy } else { built.into() });
        }
        let (mut product, mut antichain) =
            (Product::new(factors.clone()), Antichain::new(&factors));
        product.starts(budget).unwrap();
        let (mut admitted, mut state) = (Vec::<Vec<bool>>::new(), 0);
        while (state as usize) < product.state_count().min(40) {
            let tuple = product.tuple(state);
            let own: Vec<bool> =
                short.iter().map(|it| accepts(&factors, tuple, it, budget)).collect();
            if antichain.admits(tuple, budget).unwrap() {
                admitted.push(own);
            } else {
                assert!(admitted.iter().any(|other| own.iter().zip(other).all(|(a, b)| a <= b)));
                left_out[usize::from(is_lazy)] += 1;
            }
            product.edges(state, &mut Vec::new(), budget).unwrap();
            state += 1;
        }
    });
    assert!(left_out.iter().all(|&count| count > 100), "{left_out:?}");
}

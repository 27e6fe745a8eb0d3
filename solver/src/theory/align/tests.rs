use alloc::vec;
use alloc::vec::Vec;

use super::solve;
use super::system::{Side, Symbol, System};
use crate::automata::tests::for_seeds;
use crate::testing::words;
use crate::word::Word;

fn spelt(side: &Side, values: &[Word]) -> Word {
    let letters = |symbol: &Symbol| match *symbol {
        Symbol::Letter(letter) => vec![letter],
        Symbol::Variable(variable) => values[variable as usize].to_vec(),
    };
    side.iter().flat_map(letters).collect()
}

#[test]
fn quadratic_equations_are_decided_as_enumeration_says() {
    let (short, mut unsolvable) = (words("ab", 3), 0);
    for_seeds(400, |random, budget| {
        let mut symbols: Vec<_> = (0..6).map(|n| Symbol::Variable(n / 2)).collect();
        symbols.extend((0..random.usize(1..6)).map(|_| Symbol::Letter(97 + random.u32(..2))));
        random.shuffle(&mut symbols);
        let right = symbols.split_off(random.usize(2..symbols.len() - 1));
        let holds = |values: &[Word]| spelt(&symbols, values) == spelt(&right, values);
        let Some(steps) = solve(System(vec![[symbols.clone(), right.clone()]]), budget).unwrap().0
        else {
            let choice = |n: usize| [n, n / 15, n / 225].map(|index| short[index % 15].clone());
            assert!(!(0..15 * 15 * 15).any(|n| holds(&choice(n))), "{symbols:?} = {right:?}");
            return unsolvable += 1;
        };
        let mut values = vec![Word::default(); 3];
        for (variable, value) in steps {
            values[variable as usize] = spelt(&value, &values);
        }
        assert!(holds(&values), "{values:?} in {symbols:?} = {right:?}");
    });
    assert!(unsolvable > 40, "only {unsolvable} samples have no solution");
}

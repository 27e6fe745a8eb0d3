//! Random equations, and short words to try in them.

use alloc::vec;
use alloc::vec::Vec;

use base::testing::words;
use base::{Id, Word};
use fastrand::Rng;

use crate::ids::ClassId;
use crate::inference::{Equation, Side, Symbol};

/// An equation that has each of three variables twice.
pub(crate) fn quadratic(random: &mut Rng) -> Equation {
    let mut left: Vec<_> = (0..6).map(|n| Symbol::Variable(ClassId::new(n / 2))).collect();
    left.extend((0..random.usize(1..6)).map(|_| Symbol::Letter(97 + random.u32(..2))));
    random.shuffle(&mut left);
    let right = left.split_off(random.usize(2..left.len() - 1));
    [left, right]
}

pub(crate) fn holds(equation: &Equation, values: &[Word]) -> bool {
    let letters = |symbol: &Symbol| match *symbol {
        Symbol::Letter(letter) => vec![letter],
        Symbol::Variable(variable) => values[variable.index()].to_vec(),
    };
    let [left, right] = equation.each_ref().map(|side: &Side| side.iter().flat_map(letters));
    left.eq(right)
}

/// Every way to give the three variables words of up to this length.
pub(crate) fn choices(longest: usize) -> Vec<[Word; 3]> {
    let short = words("ab", longest);
    let n = short.len();
    (0..n * n * n).map(|i| [i, i / n, i / n / n].map(|at| short[at % n].clone())).collect()
}

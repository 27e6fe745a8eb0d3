//! A system of word equations, and the steps that keep its solutions as they are.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::word::Letter;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Symbol {
    Letter(Letter),
    Variable(u32),
}

pub(super) type Side = Vec<Symbol>;
pub(super) type Equation = [Side; 2];

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct System(pub Vec<Equation>);

/// The variable becomes these symbols, in which it may itself stand for what is left of it.
pub(super) type Substitution = (u32, Side);

/// For each symbol, how many more times it is on the left than on the right.
#[derive(Default)]
struct Balance(BTreeMap<Symbol, i64>);

impl Balance {
    fn add(&mut self, symbol: Symbol, amount: i64) {
        let count = self.0.entry(symbol).or_default();
        *count += amount;
        if *count == 0 {
            self.0.remove(&symbol);
        }
    }

    fn counts(&self, of_letters: bool) -> impl Iterator<Item = i64> + Clone + '_ {
        self.0
            .iter()
            .filter(move |entry| matches!(entry.0, Symbol::Letter(_)) == of_letters)
            .map(|entry| *entry.1)
    }

    /// Whether the variables can make up for each letter's surplus.
    fn can_level(&self) -> bool {
        let gcd = |mut a: i64, mut b: i64| {
            while b != 0 {
                (a, b) = (b, a % b);
            }
            a
        };
        let step = self.counts(false).fold(0, gcd);
        self.counts(true).all(|surplus| {
            self.counts(false).any(|count| count.signum() != surplus.signum())
                && surplus % step == 0
        })
    }
}

/// The lengths of the shortest starts of the two sides that are as long as each other, whatever the
/// variables are.
fn common_cut([left, right]: &Equation) -> Option<usize> {
    let (mut balance, plain) = (Balance::default(), |symbol: &Symbol| match symbol {
        Symbol::Letter(_) => Symbol::Letter(0),
        variable => *variable,
    });
    let mut pairs = left.iter().zip(right);
    let cut = pairs.position(|(a, b)| {
        balance.add(plain(a), 1);
        balance.add(plain(b), -1);
        balance.0.is_empty()
    });
    cut.map(|cut| cut + 1).filter(|&cut| cut < left.len().max(right.len()))
}

impl System {
    pub fn size(&self) -> usize {
        self.0.iter().flatten().map(Vec::len).sum()
    }

    pub fn with(&self, (variable, value): &Substitution) -> Self {
        let image = |symbol| {
            if symbol == &Symbol::Variable(*variable) {
                &value[..]
            } else {
                core::slice::from_ref(symbol)
            }
        };
        Self(
            self.0
                .iter()
                .map(|sides| {
                    sides.each_ref().map(|side| side.iter().flat_map(image).copied().collect())
                })
                .collect(),
        )
    }

    /// Cancels common ends and cuts equations where their lengths agree. Gives `None` if letters
    /// clash, or if their numbers cannot be the same on both sides.
    pub fn reduced(mut self) -> Option<Self> {
        let mut done = Vec::new();
        while let Some([mut left, mut right]) = self.0.pop() {
            let mut balance = Balance::default();
            left.iter().for_each(|&symbol| balance.add(symbol, 1));
            right.iter().for_each(|&symbol| balance.add(symbol, -1));
            let front = left.iter().zip(&right).take_while(|(a, b)| a == b).count();
            let back = left[front..]
                .iter()
                .rev()
                .zip(right[front..].iter().rev())
                .take_while(|(a, b)| a == b)
                .count();
            for side in [&mut left, &mut right] {
                side.truncate(side.len() - back);
                side.drain(..front);
            }
            let clash = |a: Option<&Symbol>, b: Option<&Symbol>| {
                matches!((a, b), (Some(Symbol::Letter(_)), Some(Symbol::Letter(_))))
            };
            if clash(left.first(), right.first())
                || clash(left.last(), right.last())
                || !balance.can_level()
            {
                return None;
            }
            let mut equation = [left, right];
            if let Some(cut) = common_cut(&equation) {
                self.0.push(equation.each_mut().map(|side| side.split_off(cut)));
                self.0.push(equation);
                continue;
            }
            let mut mirrored =
                equation.each_ref().map(|side| side.iter().rev().copied().collect::<Side>());
            if let Some(cut) = common_cut(&mirrored) {
                self.0.push(equation.each_mut().map(|side| side.split_off(side.len() - cut)));
                self.0.push(equation);
            } else if mirrored.iter().any(|side| !side.is_empty()) {
                mirrored = equation;
                mirrored.sort();
                done.push(mirrored);
            }
        }
        done.sort_by(|a, b| (a[0].len() + a[1].len(), a).cmp(&(b[0].len() + b[1].len(), b)));
        done.dedup();
        Some(Self(done))
    }

    /// Nielsen's rules on the first equation: every solution is one of these substitutions applied
    /// to a solution that is shorter, or has a variable fewer.
    pub fn cases(&self) -> Vec<Substitution> {
        let [left, right] = &self.0[0];
        let mut cases = Vec::new();
        for (side, other) in [(left, right), (right, left)] {
            let Some(&Symbol::Variable(variable)) = side.first() else { continue };
            if side.len() == 1 && !other.contains(&side[0]) {
                return [(variable, other.clone())].into();
            }
            cases.insert(0, (variable, Side::new()));
            cases.extend(other.first().map(|&first| (variable, [first, side[0]].into())));
        }
        cases
    }
}

//! A system of word equations, and the steps that keep its solutions as they are.

use alloc::vec::Vec;

use base::{Budget, Stop};
use smallvec::SmallVec;

use crate::ids::ClassId;
use crate::inference::{Equation, Fate, Side, Substitution, Symbol};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct System(pub Vec<Equation>);

impl System {
    pub fn size(&self) -> usize {
        self.0.iter().flatten().map(Vec::len).sum()
    }

    pub fn is_solved(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether the two differ at most in the order of their equations, and of the sides of those.
    pub fn is_like(&self, other: &Self) -> bool {
        let has = |[left, right]: &Equation| {
            other.0.iter().any(|[a, b]| (a, b) == (left, right) || (b, a) == (left, right))
        };
        self.0.len() == other.0.len() && self.0.iter().all(has)
    }

    pub fn with(&self, Substitution { variable, value }: &Substitution) -> Self {
        let image = |symbol| match symbol {
            &Symbol::Variable(other) if other == *variable => &value[..],
            _ => core::slice::from_ref(symbol),
        };
        let substituted = |side| <&Side>::into_iter(side).flat_map(image).copied().collect();
        Self(self.0.iter().map(|equation| equation.each_ref().map(substituted)).collect())
    }

    /// An equation whose left side is a variable that the right side does not have.
    pub fn definition(&self) -> Option<Substitution> {
        self.0.iter().find_map(|[left, right]| match left[..] {
            [symbol @ Symbol::Variable(variable)] if !right.contains(&symbol) => {
                Some(Substitution { variable, value: right.clone() })
            }
            _ => None,
        })
    }

    /// Cancels common ends, cuts equations where their lengths agree, and sorts what is left. The
    /// error says why there is plainly no solution.
    ///
    /// The result has the same solutions. Two words with a common start or end are equal exactly if
    /// the rest of them is. And if two sides have starts that are equally long whatever the
    /// variables are, the sides are equal exactly if the starts are and the rests are. So
    /// `x + "a" + y == "b" + x + z` is cut into `x + "a" == "b" + x` and `y == z`.
    pub fn reduced(mut self) -> Result<Self, Fate> {
        let mut done = Vec::new();
        while let Some(mut equation) = self.0.pop() {
            cancel(&mut equation);
            let [left, right] = &equation;
            // Letters that are still at the same end after cancelling are different.
            let clash =
                |a, b| matches!((a, b), (Some(&Symbol::Letter(_)), Some(&Symbol::Letter(_))));
            if clash(left.first(), right.first()) || clash(left.last(), right.last()) {
                return Err(Fate::LettersClash);
            }
            if !Balance::of(&equation).can_level() {
                return Err(Fate::CountsDiffer);
            }
            let is_proper = |&length: &usize| length < left.len().max(right.len());
            let front = equally_long(left.iter().zip(right)).filter(is_proper);
            let back = || equally_long(left.iter().rev().zip(right.iter().rev())).filter(is_proper);
            let cuts = match front {
                Some(length) => Some([length; 2]),
                None => back().map(|length| [left.len() - length, right.len() - length]),
            };
            if let Some(cuts) = cuts {
                self.0.push([0, 1].map(|side| equation[side].split_off(cuts[side])));
                self.0.push(equation);
            } else if equation.iter().any(|side| !side.is_empty()) {
                equation.sort();
                done.push(equation);
            }
        }
        let size = |[left, right]: &Equation| left.len() + right.len();
        done.sort_by(|a, b| (size(a), a).cmp(&(size(b), b)));
        done.dedup();
        Ok(Self(done))
    }

    /// Each variable, as often as it occurs.
    pub fn variables(&self) -> impl Iterator<Item = ClassId> {
        self.0.iter().flatten().flatten().filter_map(|symbol| match *symbol {
            Symbol::Variable(variable) => Some(variable),
            Symbol::Letter(_) => None,
        })
    }

    /// The cases that do not clash at once, each with the system that it leads to.
    pub fn children(&self, budget: &Budget) -> Result<Vec<(Substitution, System)>, Stop> {
        let mut children = Vec::new();
        for case in self.cases() {
            let next = self.with(&case);
            budget.spend(16 + 6 * next.size())?;
            children.extend(next.reduced().ok().map(|child| (case, child)));
        }
        Ok(children)
    }

    /// Nielsen's rules on the first equation, which must be [reduced](Self::reduced).
    ///
    /// Every solution is one of these substitutions, applied to a solution that is shorter or has a
    /// variable fewer. Say that one side starts with x, and the other with s. Unless one of the two
    /// is empty, both start the same word, so the longer starts with the shorter. So for
    /// `x + … == y + …` the cases are x ↦ ε, y ↦ ε, x ↦ y x and y ↦ x y. If s is a letter, only
    /// those for x remain. A side that is just x, where the other has no x, defines it and gives
    /// one case.
    pub fn cases(&self) -> Vec<Substitution> {
        let Some([left, right]) = self.0.first() else { return Vec::new() };
        let mut cases = Vec::new();
        for (side, other) in [(left, right), (right, left)] {
            let Some(&Symbol::Variable(variable)) = side.first() else { continue };
            let becomes = |value| Substitution { variable, value };
            if side.len() == 1 && !other.contains(&side[0]) {
                return [becomes(other.clone())].into();
            }
            cases.insert(0, becomes(Side::new()));
            cases.extend(other.first().map(|&first| becomes([first, side[0]].into())));
        }
        cases
    }
}

/// Takes off what both sides start with, and what both end with.
fn cancel(equation: &mut Equation) {
    let [left, right] = &*equation;
    let front = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let from_back = left[front..].iter().rev().zip(right[front..].iter().rev());
    let back = from_back.take_while(|(a, b)| a == b).count();
    for side in equation {
        side.truncate(side.len() - back);
        side.drain(..front);
    }
}

/// The fewest symbols after which two sides are equally long whatever the variables are, as
/// `x + "a"` and `"b" + x` are after two.
fn equally_long<'a>(mut pairs: impl Iterator<Item = (&'a Symbol, &'a Symbol)>) -> Option<usize> {
    // Both starts have as many symbols. So if they have the same variables, they have as many letters too.
    let mut variables = Balance::default();
    let last = pairs.position(|(&left, &right)| {
        for (symbol, amount) in [(left, 1), (right, -1)] {
            if let Symbol::Variable(_) = symbol {
                variables.add(symbol, amount);
            }
        }
        variables.0.is_empty()
    });
    last.map(|last| last + 1)
}

/// For each symbol in order, how many more times it is on the left than on the right. None is 0.
#[derive(Default)]
struct Balance(SmallVec<[(Symbol, i64); 32]>);

impl Balance {
    fn of([left, right]: &Equation) -> Self {
        let mut balance = Self::default();
        left.iter().for_each(|&symbol| balance.add(symbol, 1));
        right.iter().for_each(|&symbol| balance.add(symbol, -1));
        balance
    }

    fn add(&mut self, symbol: Symbol, amount: i64) {
        match self.0.binary_search_by_key(&symbol, |&(other, _)| other) {
            Ok(at) if self.0[at].1 == -amount => _ = self.0.remove(at),
            Ok(at) => self.0[at].1 += amount,
            Err(at) => self.0.insert(at, (symbol, amount)),
        }
    }

    /// Whether the variables can make up for each letter's surplus. If not, there is no solution.
    ///
    /// Both sides must have a letter equally often. Each time that a variable has it, the
    /// difference changes by that variable's own surplus. So some variable must have its surplus on
    /// the other side, and the letter's must be a multiple of their greatest common divisor. In
    /// `x + x + "a" == y + y`, the variables change the number of `a`s by two at a time, and so
    /// cannot make up for one.
    fn can_level(&self) -> bool {
        let is_letter = |symbol: &Symbol| matches!(symbol, Symbol::Letter(_));
        let variables = || self.0.iter().filter(|(symbol, _)| !is_letter(symbol)).map(|&(_, n)| n);
        let mut surpluses = self.0.iter().filter(|(symbol, _)| is_letter(symbol)).map(|&(_, n)| n);
        let step = variables().fold(0, gcd);
        surpluses.all(|surplus| {
            variables().any(|count| count.signum() != surplus.signum()) && surplus % step == 0
        })
    }
}

fn gcd(mut a: i64, mut b: i64) -> i64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

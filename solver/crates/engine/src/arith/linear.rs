//! Linear sums over integer variables.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::ops::{Add, AddAssign, Neg, Sub, SubAssign};

use base::{Budget, Stop};

use super::Int;

/// The most bytes in a number that the engine is given: about 300,000 digits. One operation on two
/// such numbers cannot be interrupted, and takes a small part of a second.
const MOST_BYTES: usize = 1 << 17;

/// An integer variable. Indices have gaps: the simplex numbers its sums in the same range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IntVar(pub(super) u32);

/// No simplex has so many variables, so these numbers are free for names that are in none.
const FIRST_SCRATCH: u32 = 1 << 30;
const FIRST_ANONYMOUS: u32 = 1 << 31;

impl IntVar {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// A name for use in sums that are never given to a simplex as they are.
    pub fn scratch(index: usize) -> Self {
        Self(FIRST_SCRATCH + index as u32)
    }

    pub fn as_scratch(self) -> Option<usize> {
        (FIRST_SCRATCH..FIRST_ANONYMOUS)
            .contains(&self.0)
            .then(|| (self.0 - FIRST_SCRATCH) as usize)
    }

    /// A name for one simplex's variable that cannot be taken for another's, or for a scratch one.
    pub fn anonymous(self) -> Self {
        Self(FIRST_ANONYMOUS | self.0)
    }
}

/// A constant plus multiples of variables. Terms are sorted by variable, and none is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Linear {
    terms: Vec<(IntVar, Int)>,
    offset: Int,
}

impl Linear {
    pub fn constant(value: impl Into<Int>) -> Self {
        Self { terms: Vec::new(), offset: value.into() }
    }

    pub fn terms(&self) -> &[(IntVar, Int)] {
        &self.terms
    }

    pub fn offset(&self) -> &Int {
        &self.offset
    }

    pub fn as_constant(&self) -> Option<&Int> {
        self.terms.is_empty().then_some(&self.offset)
    }

    pub fn coefficient(&self, var: IntVar) -> Option<&Int> {
        let place = self.terms.binary_search_by_key(&var, |term| term.0).ok()?;
        Some(&self.terms[place].1)
    }

    /// The sum itself, if the engine can afford its numbers. One that is too long counts as out of
    /// memory.
    pub fn within(self, budget: &Budget) -> Result<Self, Stop> {
        let numbers = self.terms.iter().map(|term| &term.1).chain([&self.offset]);
        for number in numbers.filter(|number| number.to_i64().is_none()) {
            if number.bytes() > MOST_BYTES {
                return Err(Stop::Memory);
            }
            budget.spend(number.cost())?;
        }
        Ok(self)
    }

    /// This sum times `factor`.
    #[must_use]
    pub fn scale(&self, factor: &Int) -> Linear {
        if factor.is_zero() {
            return Linear::default();
        }
        let terms = self.terms.iter().map(|(var, own)| (*var, own * factor)).collect();
        Linear { terms, offset: &self.offset * factor }
    }

    /// Adds `other` times `factor`.
    pub fn add_scaled(&mut self, other: &Linear, factor: &Int) {
        self.offset += &other.offset * factor;
        if !factor.is_zero() {
            merge(&mut self.terms, &other.terms, factor, |_, _| {});
        }
    }

    /// Splits the variable part into a factor and a sum whose coefficients are coprime, the first
    /// of them positive. The factor of a constant is 0.
    pub fn primitive(&self) -> (Int, Linear) {
        let mut factor = content(&self.terms, Int::ZERO);
        if self.terms.first().is_some_and(|(_, first)| first.is_negative()) {
            factor = -factor;
        }
        let terms = self.terms.iter().map(|(var, own)| (*var, own / &factor)).collect();
        (factor, Linear { terms, offset: Int::ZERO })
    }
}

/// Sorts terms, adds up those of one variable, and drops zeros.
pub(super) fn collect_like(terms: &mut Vec<(IntVar, Int)>) {
    terms.sort_by_key(|term| term.0);
    terms.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        if same {
            kept.1 += &next.1;
        }
        same
    });
    terms.retain(|term| !term.1.is_zero());
}

/// The greatest common divisor of `common` and all the coefficients.
pub(super) fn content(terms: &[(IntVar, Int)], mut common: Int) -> Int {
    for (_, coefficient) in terms {
        if common.is_one() {
            break;
        }
        common = common.gcd(coefficient);
    }
    common
}

/// Adds a non-zero multiple of `source` to `target`, and tells `changed` of each variable that
/// appears (true) or cancels (false).
pub(super) fn merge(
    target: &mut Vec<(IntVar, Int)>,
    source: &[(IntVar, Int)],
    factor: &Int,
    mut changed: impl FnMut(IntVar, bool),
) {
    if source.len() <= 4 {
        for (var, coefficient) in source {
            match target.binary_search_by_key(var, |term| term.0) {
                Ok(place) => {
                    target[place].1 += coefficient * factor;
                    if target[place].1.is_zero() {
                        target.remove(place);
                        changed(*var, false);
                    }
                }
                Err(place) => {
                    target.insert(place, (*var, coefficient * factor));
                    changed(*var, true);
                }
            }
        }
        return;
    }
    let merged = Vec::with_capacity(target.len() + source.len());
    let mut old = core::mem::replace(target, merged).into_iter();
    for (var, coefficient) in source {
        let before = old.as_slice().iter().take_while(|term| term.0 < *var).count();
        target.extend(old.by_ref().take(before));
        let mut sum = coefficient * factor;
        match old.as_slice().first() {
            Some((next, own)) if next == var => {
                sum += own;
                old.next();
            }
            _ => changed(*var, true),
        }
        if sum.is_zero() {
            changed(*var, false);
        } else {
            target.push((*var, sum));
        }
    }
    target.extend(old);
}

impl From<IntVar> for Linear {
    fn from(var: IntVar) -> Self {
        Self { terms: alloc::vec![(var, Int::ONE)], offset: Int::ZERO }
    }
}

/// Sums terms that come in any order, with repeats.
impl FromIterator<(IntVar, Int)> for Linear {
    fn from_iter<I: IntoIterator<Item = (IntVar, Int)>>(terms: I) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        collect_like(&mut terms);
        Self { terms, offset: Int::ZERO }
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $assign:ident, $assign_method:ident, $factor:expr) => {
        impl<T: Borrow<Linear>> $assign<T> for Linear {
            fn $assign_method(&mut self, other: T) {
                self.add_scaled(other.borrow(), &Int::from($factor));
            }
        }

        impl<T: Borrow<Linear>> $name<T> for Linear {
            type Output = Linear;

            fn $method(mut self, other: T) -> Linear {
                self.$assign_method(other);
                self
            }
        }

        impl<T: Borrow<Linear>> $name<T> for &Linear {
            type Output = Linear;

            fn $method(self, other: T) -> Linear {
                self.clone().$method(other)
            }
        }
    };
}

operator!(Add, add, AddAssign, add_assign, 1);
operator!(Sub, sub, SubAssign, sub_assign, -1);

impl Neg for &Linear {
    type Output = Linear;

    fn neg(self) -> Linear {
        self.scale(&Int::from(-1))
    }
}

impl Neg for Linear {
    type Output = Linear;

    fn neg(self) -> Linear {
        -&self
    }
}

//! Exact fractions, for the values of simplex variables. Most of them are whole.

use core::cmp::Ordering;

use super::Int;

/// A fraction in lowest terms with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ratio {
    numerator: Int,
    denominator: Int,
}

impl From<Int> for Ratio {
    #[inline]
    fn from(numerator: Int) -> Self {
        Self { numerator, denominator: Int::ONE }
    }
}

impl Ratio {
    pub const ZERO: Ratio = Ratio { numerator: Int::ZERO, denominator: Int::ONE };

    #[inline]
    pub fn new(numerator: Int, denominator: Int) -> Self {
        if denominator.is_one() {
            return numerator.into();
        }
        let common = numerator.gcd(&denominator);
        let common = if denominator.is_negative() { -common } else { common };
        Self { numerator: numerator / &common, denominator: denominator / &common }
    }

    #[inline]
    pub fn as_int(&self) -> Option<&Int> {
        self.denominator.is_one().then_some(&self.numerator)
    }

    #[inline]
    pub fn is_whole(&self) -> bool {
        self.denominator.is_one()
    }

    pub fn is_negative(&self) -> bool {
        self.numerator.is_negative()
    }

    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    pub fn floor(&self) -> Int {
        self.numerator.div_floor(&self.denominator)
    }

    pub fn round(&self) -> Int {
        self.numerator.div_round(&self.denominator)
    }

    #[inline]
    pub fn compare(&self, other: &Int) -> Ordering {
        match self.as_int() {
            Some(whole) => whole.cmp(other),
            None => self.numerator.cmp(&(other * &self.denominator)),
        }
    }

    /// The step from this value to `target`.
    pub fn distance_to(&self, target: &Int) -> Ratio {
        let numerator = target * &self.denominator - &self.numerator;
        Self { numerator, denominator: self.denominator.clone() }
    }

    /// This value times `above / below`.
    #[inline]
    pub fn scaled(&self, above: &Int, below: &Int) -> Ratio {
        Ratio::new(&self.numerator * above, &self.denominator * below)
    }

    /// This value plus `other` times `factor`.
    #[inline]
    pub fn plus(&self, other: &Ratio, factor: &Int) -> Ratio {
        let addend = &other.numerator * factor;
        if self.denominator == other.denominator {
            return Ratio::new(&self.numerator + addend, self.denominator.clone());
        }
        Ratio::new(
            &self.numerator * &other.denominator + addend * &self.denominator,
            &self.denominator * &other.denominator,
        )
    }
}

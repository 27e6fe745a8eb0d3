//! A linear constraint as plain data.

use core::ops::Not;

use super::{Int, Linear};

/// Says how a sum compares with 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    pub sum: Linear,
    pub relation: Relation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    Equal,
    Unequal,
}

impl Comparison {
    pub fn at_most(a: &Linear, b: &Linear) -> Self {
        Self { sum: a - b, relation: Relation::AtMost }
    }

    pub fn less(a: &Linear, b: &Linear) -> Self {
        !Self::at_most(b, a)
    }

    pub fn same(a: &Linear, b: &Linear) -> Self {
        Self { sum: a - b, relation: Relation::Equal }
    }

    pub fn is(sum: &Linear, value: impl Into<Int>) -> Self {
        Self::same(sum, &Linear::constant(value))
    }

    pub fn at_least(sum: &Linear, value: impl Into<Int>) -> Self {
        Self::at_most(&Linear::constant(value), sum)
    }

    pub fn up_to(sum: &Linear, value: impl Into<Int>) -> Self {
        Self::at_most(sum, &Linear::constant(value))
    }
}

impl Not for Comparison {
    type Output = Self;

    fn not(self) -> Self {
        match self.relation {
            // Among integers, to be above 0 is to be at least 1.
            Relation::AtMost => Self { sum: Linear::constant(1) - self.sum, ..self },
            Relation::Equal => Self { relation: Relation::Unequal, ..self },
            Relation::Unequal => Self { relation: Relation::Equal, ..self },
        }
    }
}

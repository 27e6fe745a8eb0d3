//! Integers. Each is kept as `base + offset`, with the range that it lies in.
//!
//! The offset lets `s.slice(i + 4)` see that it starts four letters after a known position. The range
//! shows when a sum could leave the integers that a JavaScript number holds exactly.

use automata::LetterSet;
use base::Stop;
use terms::patterns::CUT;
use terms::{Op, TermId};

use super::Formulas;
use crate::value::MAX_SAFE_INTEGER;

/// No engine has a longer string. V8 stops at 2²⁹, and JavaScriptCore here.
pub(crate) const LONGEST: i64 = (1 << 31) - 1;

/// The least and the greatest value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Range(pub i64, pub i64);

impl Range {
    pub fn hull(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.max(other.1))
    }

    pub fn is_within(self, limit: i64) -> bool {
        -limit <= self.0 && self.1 <= limit
    }
}

impl Formulas {
    pub fn int(&mut self, value: i64) -> TermId {
        self.terms.int(value)
    }

    pub fn as_int(&self, term: TermId) -> Option<i64> {
        self.terms.as_int(term).and_then(|value| value.try_into().ok())
    }

    /// The ends of `i64`, and anything else past 2⁵³, stand for no limit.
    pub fn range(&self, number: TermId) -> Range {
        let known = self.as_int(number).map(|value| Range(value, value));
        known.or(self.ranges.get(&number).copied()).unwrap_or(Range(i64::MIN, i64::MAX))
    }

    /// Notes the range of a number.
    pub fn within(&mut self, number: TermId, range: Range) -> TermId {
        self.ranges.entry(number).or_insert(range);
        number
    }

    pub fn is_exact(&self, number: TermId) -> bool {
        self.range(number).is_within(MAX_SAFE_INTEGER)
    }

    /// An operator whose result is in a range.
    pub fn measure(&mut self, op: Op, args: &[TermId], range: Range) -> Result<TermId, Stop> {
        let number = self.apply(op, args)?;
        Ok(self.within(number, range))
    }

    pub fn length(&mut self, string: TermId) -> TermId {
        if let Some(word) = self.terms.as_word(string) {
            return self.int(word.len() as i64);
        }
        let length = self.make(Op::Length, &[string]);
        self.within(length, Range(0, LONGEST))
    }

    /// How often the letter [`CUT`] is in a string that has it at least `least` times.
    pub fn count_cuts(&mut self, string: TermId, least: i64) -> TermId {
        let count = self.terms.count(string, LetterSet::single(CUT));
        self.within(count, Range(least, LONGEST))
    }

    /// The base, if the number is not constant, and the offset.
    pub fn parts(&self, number: TermId) -> (Option<TermId>, i64) {
        let offset = match (self.terms.op(number), self.terms.args(number)) {
            (Op::Add, &[base, offset]) => self.as_int(offset).map(|offset| (Some(base), offset)),
            _ => self.as_int(number).map(|value| (None, value)),
        };
        offset.unwrap_or((Some(number), 0))
    }

    pub fn shift(&mut self, number: TermId, by: i64) -> TermId {
        self.on_branches(number, 0, &|this, number| {
            let (base, offset) = this.parts(number);
            let sum = this.int(offset.saturating_add(by));
            match base {
                None => sum,
                Some(base) if offset == -by => base,
                Some(base) => this.plain_sum(base, sum),
            }
        })
    }

    fn plain_sum(&mut self, left: TermId, right: TermId) -> TermId {
        let (a, b) = (self.range(left), self.range(right));
        let sum = self.make(Op::Add, &[left, right]);
        self.within(sum, Range(a.0.saturating_add(b.0), a.1.saturating_add(b.1)))
    }

    pub fn add(&mut self, left: TermId, right: TermId) -> TermId {
        match (self.parts(left), self.parts(right)) {
            (_, (None, by)) => self.shift(left, by),
            ((None, by), _) => self.shift(right, by),
            ((Some(left), a), (Some(right), b)) => {
                let sum = self.plain_sum(left, right);
                self.shift(sum, a.saturating_add(b))
            }
        }
    }

    pub fn subtract(&mut self, left: TermId, right: TermId) -> TermId {
        let ((left_base, a), (right_base, b)) = (self.parts(left), self.parts(right));
        if left_base == right_base {
            return self.int(a.saturating_sub(b));
        }
        let minus_one = self.int(-1);
        let negative = self.multiply(minus_one, right);
        self.add(left, negative)
    }

    pub fn multiply(&mut self, left: TermId, right: TermId) -> TermId {
        let (a, b) = (self.range(left), self.range(right));
        let corner = |x: i64, y| Range(x.saturating_mul(y), x.saturating_mul(y));
        let range =
            corner(a.0, b.0).hull(corner(a.0, b.1)).hull(corner(a.1, b.0)).hull(corner(a.1, b.1));
        if range.0 == range.1 {
            return self.int(range.0);
        }
        let product = self.make(Op::Multiply, &[left, right]);
        self.within(product, range)
    }

    /// JavaScript's `%`, whose result has the sign of the dividend. The divisor is not 0.
    pub fn remainder(&mut self, number: TermId, divisor: i64) -> Result<TermId, Stop> {
        let (modulus, zero) = (self.int(divisor.abs()), self.int(0));
        let (negated, range) = (self.subtract(zero, number), Range(0, divisor.abs() - 1));
        let above = self.measure(Op::Modulo, &[number, modulus], range)?;
        let below = self.measure(Op::Modulo, &[negated, modulus], range)?;
        let (is_positive, below) = (self.at_least(number, 0), self.subtract(zero, below));
        Ok(self.choose(is_positive, above, below))
    }

    /// Every comparison with a constant is written `least <= base`, or as the negation of that.
    pub fn at_least(&mut self, number: TermId, least: i64) -> TermId {
        self.on_branches(number, 0, &|this, number| {
            let (Range(low, high), (base, offset)) = (this.range(number), this.parts(number));
            match base {
                Some(base) if low < least && least <= high => {
                    let least = this.int(least.saturating_sub(offset));
                    this.make(Op::AtMost, &[least, base])
                }
                _ => this.bool(least <= low),
            }
        })
    }

    pub fn at_most(&mut self, left: TermId, right: TermId) -> TermId {
        match (self.parts(left), self.parts(right)) {
            ((None, least), _) => self.at_least(right, least),
            (_, (None, most)) => {
                let is_more = self.at_least(left, most.saturating_add(1));
                self.not(is_more)
            }
            ((left, a), (right, b)) if left == right => self.bool(a <= b),
            _ => match self.distance(left, right) {
                Some((length, false, more)) => self.at_least(length, -more),
                Some((length, true, more)) => {
                    let is_longer = self.at_least(length, more.saturating_add(1));
                    self.not(is_longer)
                }
                None => self.make(Op::AtMost, &[left, right]),
            },
        }
    }

    /// The left one is not constant.
    pub(super) fn equal_numbers(&mut self, left: TermId, right: TermId) -> TermId {
        let Range(low, high) = self.range(left);
        match (self.parts(left), self.parts(right)) {
            (_, (None, value)) if value < low || high < value => self.bool(false),
            ((Some(base), offset), (None, value)) => {
                let value = self.int(value.saturating_sub(offset));
                self.make(Op::Equal, &[base, value])
            }
            ((left, a), (right, b)) if left == right => self.bool(a == b),
            _ => match self.distance(left, right) {
                Some((length, is_negative, more)) => {
                    let wanted = self.int(if is_negative { more } else { -more });
                    self.equal(length, wanted)
                }
                None => self.make(Op::Equal, &[left, right]),
            },
        }
    }

    pub fn least(&mut self, left: TermId, right: TermId) -> TermId {
        let is_first = self.at_most(left, right);
        self.choose(is_first, left, right)
    }

    pub fn greatest(&mut self, left: TermId, right: TermId) -> TermId {
        let is_second = self.at_most(left, right);
        self.choose(is_second, right, left)
    }

    /// The number in decimal.
    pub fn digits(&mut self, number: TermId) -> Result<TermId, Stop> {
        if let Some(value) = self.as_int(number) {
            return Ok(self.word(&*alloc::format!("{value}")));
        }
        let (zero, minus) = (self.int(0), self.word("-"));
        let negated = self.subtract(zero, number);
        let [above, below] = [number, negated].map(|it| self.make(Op::FromInt, &[it]));
        let (is_positive, below) = (self.at_least(number, 0), self.concat(&[minus, below])?);
        Ok(self.choose(is_positive, above, below))
    }
}

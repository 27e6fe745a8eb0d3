//! Operators, and the conversions between types that they make.

use alloc::format;

use terms::{Op, Sort, TermId};

use super::{Flow, Run};
use crate::formulas::Range;
use crate::syntax::{Binary, MAX_SAFE_INTEGER, Unary};
use crate::value::{Class, Value};

/// The strings that convert to a number other than `NaN`.
const NUMERIC: &str = r"^\s*(?:[+-]?(?:Infinity|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|0[xX][\da-fA-F]+|0[oO][0-7]+|0[bB][01]+)?\s*$";

const INEXACT: &str = "a number may grow past 2⁵³, where JavaScript rounds";

impl Run<'_> {
    pub fn truthy(&mut self, value: &Value) -> TermId {
        match *value {
            Value::Bool(term) => term,
            Value::String(term) => self.formulas.has_letters(term),
            Value::Number(term) => {
                let zero = self.formulas.int(0);
                let is_zero = self.formulas.equal(term, zero);
                self.formulas.not(is_zero)
            }
            _ => self.formulas.bool(!value.is_primitive()),
        }
    }

    /// The value as a string.
    pub fn text(&mut self, value: &Value) -> Flow<TermId> {
        Ok(match *value {
            Value::Undefined => self.formulas.word("undefined"),
            Value::Null => self.formulas.word("null"),
            Value::NotANumber => self.formulas.word("NaN"),
            Value::String(term) => term,
            Value::Number(term) if self.formulas.is_exact(term) => self.formulas.digits(term)?,
            Value::Number(_) => return Err(self.open(INEXACT)),
            Value::Bool(term) => {
                let [yes, no] = ["true", "false"].map(|it| self.formulas.word(it));
                self.formulas.choose(term, yes, no)
            }
            Value::Object(Class::Array, _) | Value::Match(_) => {
                self.nested(|run| run.join(value, &Value::Undefined))?
            }
            Value::Inherited { .. } => {
                return Err(self.open("an inherited property is used as text"));
            }
            _ => return Err(self.unsupported(&format!("using {} as text", value.kind()))),
        })
    }

    /// The value as an integer, or `None` for `NaN`.
    pub fn number(&mut self, value: &Value) -> Flow<Option<TermId>> {
        match *value {
            Value::Undefined | Value::NotANumber => Ok(None),
            Value::Null => Ok(Some(self.formulas.int(0))),
            Value::Number(term) => Ok(Some(term)),
            Value::Bool(term) => {
                let [one, zero] = [1, 0].map(|it| self.formulas.int(it));
                Ok(Some(self.formulas.choose(term, one, zero)))
            }
            _ => {
                let text = self.text(value)?;
                self.read_number(text)
            }
        }
    }

    fn read_number(&mut self, text: TermId) -> Flow<Option<TermId>> {
        if self.has_match(r"^\d{1,15}$", text)? {
            self.decimal(text).map(Some)
        } else if !self.has_match(NUMERIC, text)? {
            Ok(None)
        } else if self.has_match(r"^\s*$", text)? {
            Ok(Some(self.formulas.int(0)))
        } else {
            Err(self
                .open("a string is read as a number, and only up to 15 plain digits are modelled"))
        }
    }

    /// The value of 1 to 15 digits.
    pub fn decimal(&mut self, digits: TermId) -> Flow<TermId> {
        Ok(self.formulas.measure(Op::ToInt, &[digits], Range(0, 10_i64.pow(15)))?)
    }

    /// Decides whether one of the library's own patterns has a match.
    pub fn has_match(&mut self, source: &str, subject: TermId) -> Flow<bool> {
        let pattern = self.formulas.own_pattern(source, "")?;
        let is_found = self.formulas.finds(pattern, subject)?;
        self.decide(is_found)
    }

    pub(super) fn unary(&mut self, operator: Unary, value: &Value) -> Flow {
        match operator {
            Unary::Void => Ok(Value::Undefined),
            Unary::Not => {
                let truth = self.truthy(value);
                Ok(Value::Bool(self.formulas.not(truth)))
            }
            Unary::TypeOf => Ok(self.string(match value {
                Value::Undefined => "undefined",
                Value::Bool(_) => "boolean",
                Value::Number(_) | Value::NotANumber => "number",
                Value::String(_) => "string",
                _ if value.is_callable() => "function",
                _ => "object",
            })),
            Unary::Plus => Ok(self.number(value)?.map_or(Value::NotANumber, Value::Number)),
            Unary::Minus => {
                let zero = self.int(0);
                self.binary(Binary::Subtract, &zero, value)
            }
            Unary::Invert => {
                let zero = self.formulas.int(0);
                let number = self.number(value)?.unwrap_or(zero);
                let number = self.settle(number)?;
                if !self.formulas.range(number).is_within(i32::MAX.into()) {
                    return Err(self.open("`~` is used on a number that may not fit 32 bits"));
                }
                let minus_one = self.formulas.int(-1);
                Ok(Value::Number(self.formulas.subtract(minus_one, number)))
            }
        }
    }

    pub fn strictly_equal(&mut self, left: &Value, right: &Value) -> Flow<TermId> {
        let is_inherited = |it: &Value| matches!(it, Value::Inherited { .. });
        let is_given = |it: &Value| is_inherited(it) || matches!(it, Value::Builtin(_));
        Ok(match left.terms_with(right) {
            Some((left, right)) => self.formulas.equal(left, right),
            None if is_given(left) && is_given(right) && !left.is(right) => {
                return Err(self.open("built-in functions are compared"));
            }
            None => self.formulas.bool(left.is(right) && !matches!(left, Value::NotANumber)),
        })
    }

    fn loosely_equal(&mut self, left: &Value, right: &Value) -> Flow<TermId> {
        if left.is_nullish() || right.is_nullish() {
            return Ok(self.formulas.bool(left.is_nullish() && right.is_nullish()));
        } else if !left.is_primitive() && !right.is_primitive() {
            return self.strictly_equal(left, right);
        }
        let (left, right) = (self.primitive(left)?, self.primitive(right)?);
        Ok(match left.terms_with(&right) {
            Some((left, right)) => self.formulas.equal(left, right),
            None => match self.numbers(&left, &right)? {
                Some((left, right)) => self.formulas.equal(left, right),
                None => self.formulas.bool(false),
            },
        })
    }

    fn primitive(&mut self, value: &Value) -> Flow {
        if value.is_primitive() { Ok(value.clone()) } else { self.text(value).map(Value::String) }
    }

    fn numbers(&mut self, left: &Value, right: &Value) -> Flow<Option<(TermId, TermId)>> {
        Ok(self.number(left)?.zip(self.number(right)?))
    }

    /// `left <= right`, or `left < right`.
    fn ordered(&mut self, left: &Value, right: &Value, is_strict: bool) -> Flow {
        let (left, right) = (self.primitive(left)?, self.primitive(right)?);
        // `a < b` is `!(b <= a)`, once neither is `NaN`.
        let (left, right) = if is_strict { (right, left) } else { (left, right) };
        let at_most = match (&left, &right) {
            (Value::String(a), Value::String(b)) => {
                self.formulas.apply(Op::LexAtMost, &[*a, *b])?
            }
            _ => match self.numbers(&left, &right)? {
                Some((a, b)) => self.formulas.at_most(a, b),
                None => return Ok(self.bool(false)),
            },
        };
        Ok(Value::Bool(if is_strict { self.formulas.not(at_most) } else { at_most }))
    }

    /// An operator that needs both of its sides.
    pub fn binary(&mut self, operator: Binary, left: &Value, right: &Value) -> Flow {
        let is_text = |it: &Value| matches!(it, Value::String(_)) || !it.is_primitive();
        match operator {
            Binary::Equal { is_strict, is_negated } => {
                let equal = match is_strict {
                    true => self.strictly_equal(left, right)?,
                    false => self.loosely_equal(left, right)?,
                };
                Ok(Value::Bool(if is_negated { self.formulas.not(equal) } else { equal }))
            }
            Binary::Less | Binary::AtMost => self.ordered(left, right, operator == Binary::Less),
            Binary::Greater | Binary::AtLeast => {
                self.ordered(right, left, operator == Binary::Greater)
            }
            Binary::In => self.has_property(right, left, true),
            Binary::Add if is_text(left) || is_text(right) => {
                let parts = [self.text(left)?, self.text(right)?];
                Ok(Value::String(self.formulas.concat(&parts)?))
            }
            _ => match self.numbers(left, right)? {
                Some((left, right)) => self.arithmetic(operator, left, right),
                None => Ok(Value::NotANumber),
            },
        }
    }

    fn arithmetic(&mut self, operator: Binary, left: TermId, right: TermId) -> Flow {
        let result = match (operator, self.formulas.as_int(left), self.formulas.as_int(right)) {
            (Binary::Add, ..) => self.formulas.add(left, right),
            (Binary::Subtract, ..) => self.formulas.subtract(left, right),
            (Binary::Multiply, ..) => self.formulas.multiply(left, right),
            (Binary::Remainder, _, Some(0)) => return Ok(Value::NotANumber),
            (Binary::Remainder, _, Some(divisor)) => self.formulas.remainder(left, divisor)?,
            (Binary::Remainder, ..) => {
                return Err(self.unsupported("`%` by anything but a constant"));
            }
            (_, Some(a), Some(b)) if b != 0 && a % b == 0 => self.formulas.int(a / b),
            _ => return Err(self.unsupported("a division that may leave a fraction")),
        };
        let is_a_sum = matches!(operator, Binary::Add | Binary::Subtract);
        match [result, left, right].map(|it| self.formulas.is_exact(it)) {
            [true, ..] => Ok(Value::Number(result)),
            [_, true, false] | [_, false, true] if is_a_sum => self.rounded(result),
            _ => Err(self.open(INEXACT)),
        }
    }

    /// What JavaScript makes of a sum such as `n + 1`, where n is a loop's counter and may be of any size.
    ///
    /// Below 2⁵³ that is the sum itself. From there on it is some whole number on the same side of 2⁵³, which
    /// is all that we say of it. It is never `Infinity`, as a step below 2⁵³ is lost long before that.
    pub(super) fn rounded(&mut self, sum: TermId) -> Flow {
        let rounded = self.formulas.unknown("rounded sum", sum.index(), Sort::Int);
        let mut cases = alloc::vec![self.formulas.equal(rounded, sum)];
        let [above, below] =
            [MAX_SAFE_INTEGER + 1, -MAX_SAFE_INTEGER - 1].map(|it| self.formulas.int(it));
        let are_above = [sum, rounded].map(|it| self.formulas.at_most(above, it));
        let are_below = [sum, rounded].map(|it| self.formulas.at_most(it, below));
        cases.extend([self.formulas.and(&are_above), self.formulas.and(&are_below)]);
        let fact = self.formulas.or(&cases);
        self.assume(fact).map(|()| Value::Number(rounded))
    }
}

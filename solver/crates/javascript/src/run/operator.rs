//! Operators.

use ecmascript::ir::{Binary, Unary};
use terms::{Op, Sort, TermId};

use super::convert::INEXACT;
use super::numeric::{calculate, to_int32, truncate};
use super::{Flow, Hint, Made, Run};
use crate::formulas::Range;
use crate::library::HAS_INSTANCE;
use crate::object::Function;
use crate::value::{MAX_SAFE_INTEGER, NAN, Value};

const FRACTION: &str = "a number that depends on the input meets one that is not an integer";

impl Run<'_> {
    pub(super) fn unary(&mut self, operator: Unary, value: &Value) -> Flow {
        match operator {
            Unary::Not => self.truthy(value).map(|truth| Value::Bool(self.formulas.not(truth))),
            Unary::IsNullish => self
                .test_known(value, &|run, it| run.formulas.bool(it.is_nullish()))
                .map(Value::Bool),
            Unary::IsObject => self.resolve(value).map(|it| self.bool(it.as_object().is_some())),
            Unary::RequireObject => {
                let value = self.resolve(value)?;
                self.insist(!value.is_nullish()).map(|()| value)
            }
            Unary::ToString => self.text(value).map(Value::String),
            Unary::ToKey => self.primitive(value, Hint::String),
            Unary::TypeOf => {
                let value = self.resolve(value)?;
                Ok(self.string(match value {
                    Value::Undefined => "undefined",
                    Value::Bool(_) => "boolean",
                    Value::Number(_) | Value::Double(_) => "number",
                    Value::String(_) => "string",
                    Value::Symbol(_) => "symbol",
                    _ if self.is_callable(&value) => "function",
                    _ => "object",
                }))
            }
            Unary::Plus => self.number(value),
            Unary::Minus | Unary::Invert => {
                let minus_one = self.int(-1);
                self.binary(
                    if operator == Unary::Minus { Binary::Multiply } else { Binary::BitXor },
                    value,
                    &minus_one,
                )
            }
        }
    }

    pub fn strictly_equal(&mut self, left: &Value, right: &Value) -> Flow<TermId> {
        let (left, right) = if right.is_resolved() { (left, right) } else { (right, left) };
        let right = self.resolve(right)?;
        if let Value::Double(_) = right {
            let left = self.resolve(left)?;
            return self.equal_to_double(&left, &right);
        }
        let is_double = |it: &Value| matches!(it, Value::Double(_));
        if is_double(left)
            || matches!(left, Value::Choice(choice) if choice.iter().any(|it| is_double(&it.1)))
        {
            let left = self.resolve(left)?;
            return if is_double(&left) {
                self.equal_to_double(&right, &left)
            } else {
                self.strictly_equal(&left, &right)
            };
        }
        let left = if left.is_resolved() { &self.resolve(left)? } else { left };
        self.test_known(left, &|run, left| match left.terms_with(&right) {
            Some((left, right)) => run.formulas.equal(left, right),
            None => run.formulas.bool(left.is(&right)),
        })
    }

    fn equal_to_double(&mut self, value: &Value, double: &Value) -> Flow<TermId> {
        match (value, self.as_double(double)) {
            (&Value::Number(term), Some(0.0)) => {
                let zero = self.formulas.int(0);
                Ok(self.formulas.equal(term, zero))
            }
            (&Value::Number(term), _) if !self.formulas.is_exact(term) => Err(self.open(INEXACT)),
            (_, double) => Ok(self.formulas.bool(self.as_double(value) == double)),
        }
    }

    pub fn loosely_equal(&mut self, left: &Value, right: &Value) -> Flow<TermId> {
        if let (Value::Undefined | Value::Null, other) | (other, Value::Undefined | Value::Null) =
            (left, right)
        {
            return self.test_known(other, &|run, it| run.formulas.bool(it.is_nullish()));
        }
        let (left, right) = (self.resolve(left)?, self.resolve(right)?);
        match (&left, &right) {
            _ if left.is_nullish() || right.is_nullish() => self.loosely_equal(&left, &right),
            (object @ Value::Object(_), other) | (other, object @ Value::Object(_))
                if other.as_object().is_none() =>
            {
                let primitive = self.primitive(object, Hint::Default)?;
                self.loosely_equal(&primitive, other)
            }
            (Value::Object(_) | Value::Symbol(_), _) | (_, Value::Symbol(_)) => {
                self.strictly_equal(&left, &right)
            }
            _ if left.terms_with(&right).is_some() => self.strictly_equal(&left, &right),
            _ => {
                let (left, right) = (self.number(&left)?, self.number(&right)?);
                self.strictly_equal(&left, &right)
            }
        }
    }

    /// `left <= right`, or `left < right`, for two primitives.
    fn ordered(&mut self, left: &Value, right: &Value, is_strict: bool) -> Flow {
        // `a < b` is `!(b <= a)`, once neither is `NaN`.
        let (left, right) = if is_strict { (right, left) } else { (left, right) };
        let at_most = if let (Value::String(a), Value::String(b)) = (left, right) {
            self.formulas.apply(Op::LexAtMost, &[*a, *b])?
        } else {
            match (self.number(left)?, self.number(right)?) {
                (Value::Double(it), _) | (_, Value::Double(it)) if it.is_nan() => {
                    return Ok(self.bool(false));
                }
                (Value::Double(a), Value::Double(b)) => self.formulas.bool(a <= b),
                (a, b) => {
                    let (a, b) = (self.bound_for(&a, &b, true)?, self.bound_for(&b, &a, false)?);
                    self.formulas.at_most(a, b)
                }
            }
        };
        Ok(Value::Bool(if is_strict { self.formulas.not(at_most) } else { at_most }))
    }

    /// An integer that compares with the other one as this number does: `2.5 <= n` is `3 <= n`.
    fn bound_for(&mut self, number: &Value, other: &Value, rounds_up: bool) -> Flow<TermId> {
        let Value::Double(number) = *number else {
            return Ok(number.term().unwrap_or(self.formulas.int(0)));
        };
        let limit = MAX_SAFE_INTEGER + 1;
        if number.abs() >= limit as f64
            && !other.term().is_some_and(|it| self.formulas.is_exact(it))
        {
            return Err(self.open(INEXACT));
        }
        let whole = (truncate(number) as i64).clamp(-limit, limit);
        let has_fraction = truncate(number) != number && (number > 0.0) == rounds_up;
        Ok(self.formulas.int(whole + i64::from(has_fraction) * if rounds_up { 1 } else { -1 }))
    }

    pub fn binary(&mut self, operator: Binary, left: &Value, right: &Value) -> Flow {
        match operator {
            Binary::Equal { is_strict, is_negated } => {
                let equal = match is_strict {
                    true => self.strictly_equal(left, right)?,
                    false => self.loosely_equal(left, right)?,
                };
                Ok(Value::Bool(if is_negated { self.formulas.not(equal) } else { equal }))
            }
            Binary::Less | Binary::AtMost | Binary::Greater | Binary::AtLeast => {
                let (left, right) =
                    (self.primitive(left, Hint::Number)?, self.primitive(right, Hint::Number)?);
                match operator {
                    Binary::Less | Binary::AtMost => {
                        self.ordered(&left, &right, operator == Binary::Less)
                    }
                    _ => self.ordered(&right, &left, operator == Binary::Greater),
                }
            }
            Binary::In => {
                let Value::Object(cell) = self.resolve(right)? else {
                    return Err(self.throw("TypeError"));
                };
                let key = self.any_key(left)?;
                self.has_property(cell, key, true, |_| true).map(Value::Bool)
            }
            Binary::InstanceOf => self.nested(|run| run.instance_of(left, right)),
            Binary::Add => {
                match (self.primitive(left, Hint::Default)?, self.primitive(right, Hint::Default)?)
                {
                    (left @ Value::String(_), right) | (left, right @ Value::String(_)) => {
                        let parts = [self.text(&left)?, self.text(&right)?];
                        Ok(Value::String(self.formulas.concat(&parts)?))
                    }
                    (left, right) => self.arithmetic(operator, &left, &right),
                }
            }
            _ => self.arithmetic(operator, left, right),
        }
    }

    fn instance_of(&mut self, value: &Value, class: &Value) -> Flow {
        let class = self.resolve(class)?;
        self.insist(class.as_object().is_some())?;
        let function = self.function(&class);
        // None of the classes that we know only by name has a primitive as an instance.
        if matches!(function.as_deref(), Some(Function::Unmodelled(_)))
            && self.resolve(value)?.as_object().is_none()
        {
            return Ok(self.bool(false));
        }
        let own_test = self.get(&class, &Value::Symbol(HAS_INSTANCE))?;
        if !self.resolve(&own_test)?.is_nullish() {
            let result = self.call(&own_test, &class, core::slice::from_ref(value))?;
            return self.truthy(&result).map(Value::Bool);
        }
        self.insist(function.is_some())?;
        self.has_instance(&class, value)
    }

    /// `instanceof` for a class that has no test of its own.
    pub fn has_instance(&mut self, class: &Value, value: &Value) -> Flow {
        match self.function(class).as_deref() {
            None => Ok(self.bool(false)),
            Some(Function::Bound(target, ..)) => self.binary(Binary::InstanceOf, value, target),
            Some(_) if self.resolve(value)?.as_object().is_none() => Ok(self.bool(false)),
            Some(_) => match self.get_resolved(class, "prototype")? {
                Value::Object(prototype) => {
                    self.descends_from(value, prototype).map(|it| self.bool(it))
                }
                _ => Err(self.throw("TypeError")),
            },
        }
    }

    fn arithmetic(&mut self, operator: Binary, left: &Value, right: &Value) -> Flow {
        let (left, right) = (self.number(left)?, self.number(right)?);
        let is_linear = matches!(operator, Binary::Add | Binary::Subtract | Binary::Multiply);
        let constants = match left.terms_with(&right) {
            Some(_) if is_linear => [self.as_double(&left), self.as_double(&right)],
            _ => [self.settled_number(&left)?, self.settled_number(&right)?],
        };
        if let [Some(a), Some(b)] = constants {
            if operator == Binary::Divide && b == 0.0 {
                self.require_signed_zeros()?;
            }
            let result = calculate(operator, a, b)
                .ok_or_else(|| self.open("engines may differ on this power"))?;
            return Ok(self.double(result));
        }
        let is_bitwise =
            !is_linear && !matches!(operator, Binary::Divide | Binary::Remainder | Binary::Power);
        let mut integer = |value: &Value, constant: Option<f64>| match (value, constant) {
            (_, Some(number)) if is_bitwise => Some(self.formulas.int(to_int32(number).into())),
            (_, Some(number)) => self.double(number + 0.0).term(),
            (&Value::Number(term), None) => {
                Some(if is_linear { term } else { self.simplified(term) })
            }
            _ => None,
        };
        let (left, right) = match integer(&left, constants[0]).zip(integer(&right, constants[1])) {
            Some(both) => both,
            None if operator != Binary::Power
                && constants.iter().flatten().any(|it| it.is_nan()) =>
            {
                return Ok(NAN);
            }
            None => return Err(self.open(FRACTION)),
        };
        self.has_lost_a_sign |= matches!(operator, Binary::Multiply | Binary::Remainder)
            || constants.iter().flatten().any(|it| *it == 0.0 && it.is_sign_negative());
        if is_bitwise {
            self.bitwise(operator, left, right)
        } else {
            self.on_integers(operator, left, right)
        }
    }

    /// For the few operations that tell −0 from 0.
    pub fn require_signed_zeros(&self) -> Flow<()> {
        if self.has_lost_a_sign {
            Err(self.open("a zero that depends on the input may be −0"))
        } else {
            Ok(())
        }
    }

    fn on_integers(&mut self, operator: Binary, left: TermId, right: TermId) -> Flow {
        let result = match (operator, self.formulas.as_int(right)) {
            (Binary::Add, _) => self.formulas.add(left, right),
            (Binary::Subtract, _) => self.formulas.subtract(left, right),
            (Binary::Multiply, _) => self.formulas.multiply(left, right),
            (Binary::Remainder, Some(0)) => return Ok(NAN),
            (Binary::Remainder, Some(divisor)) => self.formulas.remainder(left, divisor)?,
            (Binary::Remainder, _) => {
                return Err(self.unsupported("`%` by anything but a constant"));
            }
            (Binary::Divide, _) => {
                return Err(self.unsupported("a division that may leave a fraction"));
            }
            _ => return Err(self.unsupported("a power that depends on the input")),
        };
        let is_a_sum = matches!(operator, Binary::Add | Binary::Subtract);
        match [result, left, right].map(|it| self.formulas.is_exact(it)) {
            [true, ..] => Ok(Value::Number(result)),
            [_, true, false] | [_, false, true] if is_a_sum => self.rounded(result),
            _ => Err(self.open(INEXACT)),
        }
    }

    /// The bitwise operators that come to arithmetic, where one side is a constant.
    fn bitwise(&mut self, operator: Binary, left: TermId, right: TermId) -> Flow {
        let is_shift = !matches!(operator, Binary::BitAnd | Binary::BitOr | Binary::BitXor);
        let (number, constant) =
            if self.formulas.is_literal(left) && !is_shift { (right, left) } else { (left, right) };
        let (range, bits) = (self.formulas.range(number), self.formulas.as_int(constant));
        let result = match (operator, bits.filter(|_| range.is_within(i32::MAX.into()))) {
            (Binary::BitOr | Binary::BitXor | Binary::ShiftLeft | Binary::ShiftRight, Some(0)) => {
                number
            }
            (Binary::BitXor, Some(-1)) => self.formulas.subtract(constant, number),
            (Binary::BitAnd, Some(mask @ 0..)) if mask & (mask + 1) == 0 => {
                let modulus = self.formulas.int(mask + 1);
                self.formulas.measure(Op::Modulo, &[number, modulus], Range(0, mask))?
            }
            (Binary::ShiftRight | Binary::ShiftRightUnsigned, Some(by @ 0..32)) if range.0 >= 0 => {
                let divisor = self.formulas.int(1 << by);
                self.formulas.measure(Op::Divide, &[number, divisor], Range(0, range.1 >> by))?
            }
            (Binary::ShiftLeft, Some(by @ 0..32)) if range.is_within(i64::from(i32::MAX) >> by) => {
                let factor = self.formulas.int(1 << by);
                self.formulas.multiply(factor, number)
            }
            _ if self.varies_by_round(left) || self.varies_by_round(right) => {
                let result = self.made(Made::Bitwise(operator, left, right), Sort::Int);
                let range = match (operator, bits) {
                    (Binary::BitAnd, Some(mask @ 0..)) => Range(0, mask),
                    (Binary::ShiftRightUnsigned, _) => Range(0, u32::MAX.into()),
                    _ => Range(i32::MIN.into(), i32::MAX.into()),
                };
                self.formulas.within(result, range)
            }
            _ => {
                return Err(self.open(
                    "this bitwise operation on a number that depends on the input is not modelled",
                ));
            }
        };
        Ok(Value::Number(result))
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

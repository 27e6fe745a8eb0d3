//! The conversions between types.

use alloc::format;
use alloc::vec::Vec;

use base::Word;
use terms::{Op, TermId};

use super::numeric::{number_to_string, string_to_number, truncate};
use super::{Exit, Flow, Run};
use crate::formulas::Range;
use crate::heap::Cell;
use crate::library::{TO_PRIMITIVE, prototype_of_primitive};
use crate::object::{Class, Object};
use crate::value::{MAX_SAFE_INTEGER, NAN, Value};

/// The strings that convert to a number other than `NaN`.
const NUMERIC: &str = r"^\s*(?:[+-]?(?:Infinity|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|0[xX][\da-fA-F]+|0[oO][0-7]+|0[bB][01]+)?\s*$";

pub(super) const INEXACT: &str = "a number may grow past 2⁵³, where JavaScript rounds";

/// Which primitive an object is asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hint {
    Default,
    Number,
    String,
}

impl Run<'_> {
    /// A test of a value, put together from the tests of its alternatives. It needs no decision.
    pub(super) fn test_each(
        &mut self,
        value: &Value,
        test: &dyn Fn(&mut Self, &Value) -> TermId,
    ) -> TermId {
        let Value::Choice(choice) = value else { return test(self, value) };
        self.formulas.owe(choice.len());
        choice.iter().rev().fold(self.formulas.bool(false), |rest, (guard, alternative)| match self
            .known(*guard)
        {
            Some(false) => rest,
            Some(true) => test(self, alternative),
            None => {
                let passes = test(self, alternative);
                self.formulas.choose(*guard, passes, rest)
            }
        })
    }

    /// As that, where the value must be known.
    pub(super) fn test_known(
        &mut self,
        value: &Value,
        test: &dyn Fn(&mut Self, &Value) -> TermId,
    ) -> Flow<TermId> {
        let is_unknown = |it: &Value| matches!(it, Value::Unknown(_));
        if is_unknown(value)
            || matches!(value, Value::Choice(choice) if choice.iter().any(|it| is_unknown(&it.1)))
        {
            return self.resolve(value).map(|value| test(self, &value));
        }
        Ok(self.test_each(value, test))
    }

    pub fn truthy(&mut self, value: &Value) -> Flow<TermId> {
        self.test_known(value, &|run, value| match *value {
            Value::Bool(term) => term,
            Value::String(term) => run.formulas.has_letters(term),
            Value::Number(term) => {
                let zero = run.formulas.int(0);
                let is_zero = run.formulas.equal(term, zero);
                run.formulas.not(is_zero)
            }
            Value::Double(number) => run.formulas.bool(number != 0.0 && !number.is_nan()),
            _ => run.formulas.bool(matches!(value, Value::Object(_) | Value::Symbol(_))),
        })
    }

    /// Whether the test of a branch is truthy.
    pub(super) fn condition(&mut self, test: &Value) -> Flow<TermId> {
        let result = self.cases(&mut |run| match run.truthy(test) {
            Err(Exit::Blocked(obstacle)) if run.is_lenient() => {
                Ok(Value::Bool(run.guess(obstacle)))
            }
            result => result.map(Value::Bool),
        })?;
        self.truthy(&result)
    }

    /// Decides whether a value is truthy.
    pub fn is_truthy(&mut self, value: &Value) -> Flow<bool> {
        let condition = self.truthy(value)?;
        self.decide(condition)
    }

    /// The value as an object, which is made for it if it is a primitive.
    pub fn boxed(&mut self, value: &Value) -> Flow<Cell> {
        let value = self.resolve(value)?;
        self.insist(!value.is_nullish())?;
        value.as_object().map_or_else(
            || {
                self.allocate(Object::new(
                    Class::Boxed(value.clone()),
                    Some(prototype_of_primitive(&value)),
                ))
            },
            Ok,
        )
    }

    /// The value, or what an object's own methods make of it.
    pub fn primitive(&mut self, value: &Value, hint: Hint) -> Flow {
        let value = self.resolve(value)?;
        if value.as_object().is_none() {
            return Ok(value);
        }
        let exotic = self.get(&value, &Value::Symbol(TO_PRIMITIVE))?;
        let exotic = Some(self.resolve(&exotic)?).filter(|it| !it.is_nullish());
        let names =
            if hint == Hint::String { ["toString", "valueOf"] } else { ["valueOf", "toString"] };
        for name in names {
            let result = if let Some(method) = &exotic {
                let hint = self.string(["default", "number", "string"][hint as usize]);
                self.call(method, &value, &[hint])?
            } else {
                let method = self.get_resolved(&value, name)?;
                if self.is_callable(&method) {
                    self.call(&method, &value, &[])?
                } else {
                    value.clone()
                }
            };
            match self.resolve(&result)? {
                Value::Object(_) => self.insist(exotic.is_none())?,
                primitive => return Ok(primitive),
            }
        }
        Err(self.throw("TypeError"))
    }

    /// The value as a string.
    pub fn text(&mut self, value: &Value) -> Flow<TermId> {
        Ok(match self.primitive(value, Hint::String)? {
            Value::String(term) => term,
            Value::Number(term) if self.formulas.is_exact(term) => self.formulas.digits(term)?,
            Value::Number(_) => return Err(self.open(INEXACT)),
            Value::Double(number) => self.formulas.word(&*number_to_string(number)),
            Value::Bool(term) => {
                let [yes, no] = ["true", "false"].map(|it| self.formulas.word(it));
                self.formulas.choose(term, yes, no)
            }
            Value::Null => self.formulas.word("null"),
            Value::Symbol(_) => return Err(self.throw("TypeError")),
            _ => self.formulas.word("undefined"),
        })
    }

    /// A value as text that must not depend on the inputs.
    pub fn constant_text(&mut self, value: &Value, what: &str) -> Flow<Word> {
        let text = self.text(value)?;
        let text = self.settle(text)?;
        let word = self.formulas.as_word(text).ok_or_else(|| self.varies(what))?;
        self.formulas.spend(word.len() / 16)?;
        Ok(word)
    }

    fn varies(&self, what: &str) -> Exit {
        self.unsupported(&format!("{what} that depends on the input"))
    }

    /// The value for a number.
    pub fn double(&mut self, number: f64) -> Value {
        let is_negative_zero = number == 0.0 && number.is_sign_negative();
        match number.abs() <= MAX_SAFE_INTEGER as f64
            && truncate(number) == number
            && !is_negative_zero
        {
            true => self.int(number as i64),
            false => Value::Double(number),
        }
    }

    /// The number that a value is, unless it depends on the inputs.
    pub fn as_double(&self, number: &Value) -> Option<f64> {
        match *number {
            Value::Double(number) => Some(number),
            Value::Number(term) => self.formulas.as_int(term).map(|it| it as f64),
            _ => None,
        }
    }

    /// The value as a [`Value::Number`] or a [`Value::Double`].
    pub fn number(&mut self, value: &Value) -> Flow {
        match self.primitive(value, Hint::Number)? {
            number @ (Value::Number(_) | Value::Double(_)) => Ok(number),
            Value::Null => Ok(self.int(0)),
            Value::Bool(term) => {
                let [one, zero] = [1, 0].map(|it| self.formulas.int(it));
                Ok(Value::Number(self.formulas.choose(term, one, zero)))
            }
            Value::String(text) => self.settle(text).and_then(|text| self.read_number(text)),
            Value::Symbol(_) => Err(self.throw("TypeError")),
            _ => Ok(NAN),
        }
    }

    /// The number as a constant, if it is a choice between constants.
    pub fn settled_number(&mut self, number: &Value) -> Flow<Option<f64>> {
        let number = if let Value::Number(term) = number {
            &Value::Number(self.settle(*term)?)
        } else {
            number
        };
        Ok(self.as_double(number))
    }

    /// A value as a number that must not depend on the inputs.
    pub fn constant_number(&mut self, value: &Value, what: &str) -> Flow<f64> {
        let number = self.number(value)?;
        self.settled_number(&number)?.ok_or_else(|| self.varies(what))
    }

    /// An argument as an integer: `default` for `undefined`, and 0 for `NaN`. A size past 2⁵³ counts as that.
    pub fn integer(&mut self, value: &Value, default: TermId) -> Flow<TermId> {
        if self.resolve(value)?.is_undefined() {
            return Ok(default);
        }
        match self.number(value)? {
            Value::Number(term) => self.settle(term),
            number => {
                let integer = self.as_double(&number).unwrap_or_default() as i64;
                Ok(self.formulas.int(integer.clamp(-MAX_SAFE_INTEGER, MAX_SAFE_INTEGER)))
            }
        }
    }

    /// As that, where it must not depend on the inputs.
    pub fn constant_integer(&mut self, value: &Value, default: i64, what: &str) -> Flow<i64> {
        let default = self.formulas.int(default);
        let number = self.integer(value, default)?;
        let number = self.pin(number)?;
        self.formulas.as_int(number).ok_or_else(|| self.varies(what))
    }

    fn read_number(&mut self, text: TermId) -> Flow {
        if let Some(word) = self.formulas.as_word(text) {
            self.step(word.len() / 16)?;
            Ok(self.double(string_to_number(&word)))
        } else if self.has_match(r"^\d{1,15}$", text)? {
            self.decimal(text).map(Value::Number)
        } else if !self.has_match(NUMERIC, text)? {
            Ok(NAN)
        } else if self.has_match(r"^\s*$", text)? {
            Ok(self.int(0))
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

    /// The arguments that `apply` takes from an array.
    pub fn arguments_from(&mut self, array: &Value) -> Flow<Vec<Value>> {
        let array = self.resolve(array)?;
        self.insist(array.as_object().is_some())?;
        Ok(self.items(&array)?.into_iter().map(Value::or_undefined).collect())
    }
}

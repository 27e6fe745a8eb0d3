//! `Number` and `Math`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::f64::consts;

use base::Word;
use ecmascript::ir::Binary;
use terms::patterns::spaces;
use terms::{Sort, TermId};

use super::{Builtin, Call, NUMBER_PROTOTYPE, Table, constructor, method};
use crate::formulas::Range;
use crate::run::{Flow, Made, Run, to_int32, truncate};
use crate::value::{MAX_SAFE_INTEGER, NAN, Value};

pub(super) const CLASS: Builtin = constructor("Number", 1, |run, call| {
    let number = if call.arguments.is_empty() { run.int(0) } else { run.number(&call.at(0))? };
    run.boxed_if_new(call, number)
});

pub(super) const STATICS: Table = Table {
    builtins: &[
        method("isFinite", 1, |run, call| Ok(run.is_number(&call.at(0), true, f64::is_finite))),
        method("isInteger", 1, |run, call| {
            Ok(run.is_number(&call.at(0), true, |it| it % 1.0 == 0.0))
        }),
        method("isNaN", 1, |run, call| Ok(run.is_number(&call.at(0), false, f64::is_nan))),
        method("isSafeInteger", 1, |run, call| match call.at(0) {
            Value::Number(term) => {
                run.is_within(term, -MAX_SAFE_INTEGER, MAX_SAFE_INTEGER).map(|it| run.bool(it))
            }
            other => Ok(run.is_number(&other, true, |it| it == 0.0)),
        }),
    ],
    unmodelled: "",
};

pub(super) const METHODS: Table = Table {
    builtins: &[
        method("toString", 1, |run, call| {
            let number = run.unboxed(&call.this, NUMBER_PROTOTYPE)?;
            run.in_radix(&number, &call.at(0))
        }),
        method("valueOf", 0, |run, call| run.unboxed(&call.this, NUMBER_PROTOTYPE)),
    ],
    unmodelled: "toExponential toFixed toLocaleString toPrecision",
};

pub(super) const MATH: Table = Table {
    builtins: &[
        method("abs", 1, |run, call| match run.number(&call.at(0))? {
            Value::Double(number) => Ok(run.double(number.abs())),
            number => {
                let zero = run.int(0);
                let negated = run.binary(Binary::Subtract, &zero, &number)?;
                run.extreme(true, &[number, negated])
            }
        }),
        method("ceil", 1, |run, call| round(run, call, |it| -floor(-it))),
        method("floor", 1, |run, call| round(run, call, floor)),
        method("max", 2, |run, call| run.extreme(true, call.arguments)),
        method("min", 2, |run, call| run.extreme(false, call.arguments)),
        method("pow", 2, |run, call| run.binary(Binary::Power, &call.at(0), &call.at(1))),
        method("round", 1, |run, call| {
            round(run, call, |it| {
                if it - floor(it) >= 0.5 { (floor(it) + 1.0).copysign(it) } else { floor(it) }
            })
        }),
        method("trunc", 1, |run, call| round(run, call, truncate)),
    ],
    unmodelled: "acos acosh asin asinh atan atan2 atanh cbrt clz32 cos cosh exp expm1 f16round fround hypot imul log \
        log10 log1p log2 random sign sin sinh sqrt tan tanh",
};

pub(super) const CONSTANTS: &[(&str, f64)] = &[
    ("Infinity", f64::INFINITY),
    ("NaN", f64::NAN),
    ("Math.E", consts::E),
    ("Math.LN10", consts::LN_10),
    ("Math.LN2", consts::LN_2),
    ("Math.LOG10E", consts::LOG10_E),
    ("Math.LOG2E", consts::LOG2_E),
    ("Math.PI", consts::PI),
    ("Math.SQRT1_2", consts::FRAC_1_SQRT_2),
    ("Math.SQRT2", consts::SQRT_2),
    ("Number.EPSILON", f64::EPSILON),
    ("Number.MAX_SAFE_INTEGER", MAX_SAFE_INTEGER as f64),
    ("Number.MAX_VALUE", f64::MAX),
    ("Number.MIN_SAFE_INTEGER", -MAX_SAFE_INTEGER as f64),
    ("Number.MIN_VALUE", 5e-324),
    ("Number.NaN", f64::NAN),
    ("Number.NEGATIVE_INFINITY", f64::NEG_INFINITY),
    ("Number.POSITIVE_INFINITY", f64::INFINITY),
];

fn floor(number: f64) -> f64 {
    if truncate(number) > number { truncate(number) - 1.0 } else { truncate(number) }
}

/// Rounding leaves an integer as it is.
fn round(run: &mut Run<'_>, call: &Call<'_>, job: fn(f64) -> f64) -> Flow {
    Ok(match run.number(&call.at(0))? {
        Value::Double(number) => run.double(job(number)),
        integer => integer,
    })
}

impl Run<'_> {
    /// Whether a value is a number that passes a test, which has one answer for all integers.
    pub(super) fn is_number(
        &mut self,
        value: &Value,
        for_integers: bool,
        test: fn(f64) -> bool,
    ) -> Value {
        match *value {
            Value::Double(number) => self.bool(test(number)),
            _ => self.bool(for_integers && matches!(value, Value::Number(_))),
        }
    }

    fn extreme(&mut self, is_greatest: bool, arguments: &[Value]) -> Flow {
        // Each is converted, even after one that is `NaN`.
        let numbers: Vec<Value> =
            arguments.iter().map(|it| self.number(it)).collect::<Flow<_>>()?;
        if numbers.iter().any(|it| it.is(&NAN)) {
            return Ok(NAN);
        }
        let mut best = Value::Double(if is_greatest { f64::NEG_INFINITY } else { f64::INFINITY });
        for number in numbers {
            let is_better = match (self.as_double(&number), self.as_double(&best)) {
                (Some(a), Some(b)) => self.bool(a.total_cmp(&b).is_gt() == is_greatest),
                constants => {
                    self.has_lost_a_sign |= matches!(constants, (Some(0.0), _) | (_, Some(0.0)))
                        && number.kind() != best.kind();
                    self.binary(
                        if is_greatest { Binary::Greater } else { Binary::Less },
                        &number,
                        &best,
                    )?
                }
            };
            let is_better = self.truthy(&is_better)?;
            best = self.either(is_better, &number, &best);
            best = self.resolve(&best)?;
        }
        Ok(best)
    }

    pub(super) fn parse_int(&mut self, text: &Value, radix: &Value) -> Flow {
        let (text, radix) = (self.text(text)?, to_int32(self.constant_number(radix, "a radix")?));
        let reason = "`parseInt` is modelled only on up to 15 decimal digits at the very start";
        if radix != 0 && !(2..=36).contains(&radix) {
            return Ok(NAN);
        } else if let Some(word) = self.formulas.as_word(text) {
            self.formulas.spend(word.len() / 16)?;
            let value = leading_integer(&word, radix as u32).ok_or_else(|| self.open(reason))?;
            return Ok(self.double(value));
        } else if radix != 0 && radix != 10 && self.varies_by_round(text) {
            return self.parse_digits(text, radix as u32);
        } else if radix != 0 && radix != 10 {
            return Err(self.open(reason));
        } else if !self.has_match(r"^\s*[+-]?\d", text)? {
            return Ok(NAN);
        }
        let plain = if radix == 0 { r"^(?!0[xX])\d{1,15}(?!\d)" } else { r"^\d{1,15}(?!\d)" };
        if !self.has_match(plain, text)? {
            return Err(self.open(reason));
        }
        let digits = self.formulas.extract(r"^(\d*)", "leadingDigits(%)", text)?;
        self.decimal(digits).map(Value::Number)
    }

    /// `parseInt` in a round of a loop, as on the two digits after a `%`.
    fn parse_digits(&mut self, text: TermId, radix: u32) -> Flow {
        let digits: String = (0..radix).filter_map(|it| char::from_digit(it, radix)).collect();
        let digit = format!("[{digits}{}]", digits.to_uppercase());
        if self.has_match(&format!("^{digit}{{1,4}}$"), text)? {
            let value = self.made(Made::Digits(text, radix), Sort::Int);
            Ok(Value::Number(self.formulas.within(value, Range(0, i64::from(radix).pow(4)))))
        } else if self.has_match(&format!(r"^\s*[+-]?{digit}"), text)? {
            Err(self.open(
                "`parseInt` in this base is modelled only on up to four digits, and nothing else",
            ))
        } else {
            Ok(NAN)
        }
    }

    /// `number.toString(radix)`.
    fn in_radix(&mut self, number: &Value, radix: &Value) -> Flow {
        let radix = self.constant_integer(radix, 10, "a radix")?;
        if !(2..=36).contains(&radix) {
            return Err(self.throw("RangeError"));
        } else if radix == 10
            || self.as_double(number).is_some_and(|it| it == 0.0 || !it.is_finite())
        {
            return self.text(number).map(Value::String);
        }
        if let Some(term) =
            number.term().filter(|&it| self.varies_by_round(it) && self.formulas.is_exact(it))
        {
            return Ok(Value::String(self.made(Made::Numeral(term, radix as u32), Sort::String)));
        }
        let value = self.settled_number(number)?.filter(|_| number.term().is_some());
        let value =
            value.ok_or_else(|| self.open("a number is written in a base other than 10"))? as i64;
        let rests = core::iter::successors(Some(value.abs()), |rest| {
            Some(rest / radix).filter(|&it| it > 0)
        });
        let digits = rests.filter_map(|rest| char::from_digit((rest % radix) as u32, radix as u32));
        let backwards: Vec<char> = digits.chain((value < 0).then_some('-')).collect();
        Ok(self.string(backwards.into_iter().rev().map(u32::from).collect::<Word>()))
    }
}

/// `parseInt` on a constant, unless the result is too large to be exact.
fn leading_integer(word: &[u32], radix: u32) -> Option<f64> {
    let spaces = spaces();
    let chars = word
        .iter()
        .skip_while(|&&it| spaces.contains(it))
        .map(|&it| char::from_u32(it).unwrap_or(' '));
    let text: String = chars.collect();
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
    let (radix, digits) = match unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X")) {
        Some(digits) if radix == 0 || radix == 16 => (16, digits),
        _ => (if radix == 0 { 10 } else { radix }, unsigned),
    };
    let digits = &digits[..digits.find(|c: char| !c.is_digit(radix)).unwrap_or(digits.len())];
    if digits.is_empty() {
        return Some(f64::NAN);
    }
    let value =
        i64::from_str_radix(digits, radix).ok().filter(|&it| it <= MAX_SAFE_INTEGER)? as f64;
    Some(if text.starts_with('-') { -value } else { value })
}

//! The global functions, and the members of `Math`, `Object` and the like.

use alloc::vec::Vec;
use alloc::{format, vec};

use base::Word;
use terms::functions::Conversion;
use terms::patterns::spaces;
use terms::{Op, TermId};

use crate::run::{Flow, Run};
use crate::syntax::{Binary, is_among};
use crate::value::{Class, Content, Value, argument};

const BUILTINS: &str = "assert assume Array Array.from Array.isArray Boolean console console.error console.log \
    console.warn decodeURIComponent encodeURI encodeURIComponent Error isNaN Map Math Math.abs Math.max Math.min \
    Number Number.isInteger Number.isNaN Number.parseInt Object Object.entries Object.freeze Object.hasOwn \
    Object.keys Object.prototype Object.prototype.hasOwnProperty \
    Object.values parseInt RangeError RegExp Set String String.fromCharCode SyntaxError TypeError URIError";

/// The standard's other globals.
const UNMODELLED: &str = "AggregateError ArrayBuffer Atomics BigInt BigInt64Array BigUint64Array DataView Date \
    decodeURI escape EvalError FinalizationRegistry Float16Array Float32Array Float64Array Function globalThis \
    Int8Array Int16Array Int32Array Intl isFinite Iterator JSON parseFloat Promise Proxy ReferenceError Reflect \
    SharedArrayBuffer Symbol Uint8Array Uint8ClampedArray Uint16Array Uint32Array unescape WeakMap WeakRef WeakSet";

pub(crate) fn is_standard_global(name: &str) -> bool {
    is_among(BUILTINS, name) || is_among(UNMODELLED, name)
}

pub(crate) fn global_names<'a>() -> impl Iterator<Item = &'a str> {
    BUILTINS.split_whitespace().filter(|name| !name.contains('.')).chain(["undefined", "NaN"])
}

pub(crate) fn global(name: &str) -> Option<Value> {
    match name {
        "undefined" => Some(Value::Undefined),
        "NaN" => Some(Value::NotANumber),
        // These two are one function.
        "Number.parseInt" => global("parseInt"),
        _ => BUILTINS.split_whitespace().find(|&it| it == name).map(Value::Builtin),
    }
}

pub(super) fn member(owner: &str, name: &str) -> Option<Value> {
    global(&format!("{owner}.{name}")).filter(|_| !name.contains('.'))
}

impl Run<'_> {
    /// `new class(…)`.
    pub fn construct(&mut self, class: &Value, arguments: &[Value]) -> Flow {
        let first = argument(arguments, 0);
        match class {
            Value::Builtin("Set") => self.new_collection(Class::Set, &first),
            Value::Builtin("Map") => self.new_collection(Class::Map, &first),
            Value::Builtin("RegExp") => {
                self.new_regex(&first, &argument(arguments, 1)).map(Value::Regex)
            }
            Value::Builtin(name) if name.ends_with("Error") => {
                self.convert_unseen(&[first])?;
                Ok(self.object(Class::Error, Content::Unset))
            }
            _ => {
                Err(self.unsupported("`new` of anything but `RegExp`, `Set`, `Map` and the errors"))
            }
        }
    }

    pub fn builtin(&mut self, name: &'static str, arguments: &[Value]) -> Flow {
        let (first, second) = (argument(arguments, 0), argument(arguments, 1));
        let conversions =
            [Conversion::EncodeUri, Conversion::EncodeUriComponent, Conversion::DecodeUriComponent];
        if let Some(conversion) = conversions.into_iter().find(|it| it.name() == name) {
            return self.text(&first).and_then(|text| self.convert(conversion, text));
        }
        Ok(match (name, &first) {
            ("assert" | "assume", _) => {
                let condition = self.truthy(&first);
                if name == "assert" {
                    self.assert(condition)?
                } else {
                    self.assume(condition)?
                }
                Value::Undefined
            }
            ("console.log" | "console.warn" | "console.error", _) => {
                self.log_line(arguments).map(|()| Value::Undefined)?
            }
            ("RegExp", Value::Regex(_)) if matches!(second, Value::Undefined) => first,
            _ if name == "RegExp" || name.ends_with("Error") => {
                self.construct(&Value::Builtin(name), arguments)?
            }
            ("Boolean", _) => Value::Bool(self.truthy(&first)),
            ("String", _) if arguments.is_empty() => self.string(""),
            ("String", _) => Value::String(self.text(&first)?),
            ("String.fromCharCode", _) => self.letters_with_codes(arguments)?,
            ("Number", _) if arguments.is_empty() => self.int(0),
            ("Number", _) => self.number(&first)?.map_or(Value::NotANumber, Value::Number),
            ("Number.isInteger", _) => self.bool(matches!(first, Value::Number(_))),
            ("Number.isNaN", _) => self.bool(matches!(first, Value::NotANumber)),
            ("isNaN", _) => self.number(&first).map(|number| self.bool(number.is_none()))?,
            ("parseInt", _) => self.parse_int(&first, &second)?,
            ("Math.abs", _) => {
                let zero = self.int(0);
                let negated = self.binary(Binary::Subtract, &zero, &first)?;
                self.extreme(true, &[first, negated])?
            }
            ("Math.min" | "Math.max", _) if !arguments.is_empty() => {
                self.extreme(name == "Math.max", arguments)?
            }
            ("Array.isArray", _) => {
                self.bool(matches!(first, Value::Object(Class::Array, _) | Value::Match(_)))
            }
            (
                "Array.from",
                Value::String(_)
                | Value::Match(_)
                | Value::Object(Class::Array | Class::Set | Class::Map | Class::Iterator, _),
            ) if arguments.len() == 1 => self.copy_as_array(&first)?,
            ("Object.hasOwn", _) => self.has_property(&first, &second, false)?,
            ("Object.freeze", Value::Object(Class::Array | Class::Record, cell)) => {
                self.freeze(*cell);
                first
            }
            ("Object.freeze", Value::Object(Class::Set | Class::Map, _)) => first,
            (
                "Object.keys" | "Object.values" | "Object.entries",
                Value::Object(Class::Record, cell),
            ) => {
                let entries = self.ordered_entries(*cell);
                let item = |(key, value)| match name {
                    "Object.keys" => Ok(key),
                    "Object.values" => Ok(value),
                    _ => self.array(vec![key, value]),
                };
                let items = entries.into_iter().map(item).collect::<Flow<_>>()?;
                self.array(items)?
            }
            _ => {
                return Err(
                    self.unsupported(&format!("this call of `{name}`, on {},", first.kind()))
                );
            }
        })
    }

    fn extreme(&mut self, is_greatest: bool, arguments: &[Value]) -> Flow {
        // Each is converted, even after one that is `NaN`.
        let numbers: Flow<Vec<Option<TermId>>> =
            arguments.iter().map(|it| self.number(it)).collect();
        let numbers: Option<Vec<TermId>> = numbers?.into_iter().collect();
        let pick = |a, b| {
            if is_greatest { self.formulas.greatest(a, b) } else { self.formulas.least(a, b) }
        };
        Ok(numbers
            .and_then(|numbers| numbers.into_iter().reduce(pick))
            .map_or(Value::NotANumber, Value::Number))
    }

    fn letters_with_codes(&mut self, codes: &[Value]) -> Flow {
        let ([zero, units], mut letters) =
            ([0, 0x10000].map(|it| self.formulas.int(it)), Vec::new());
        for code in codes {
            let mut code = self.number(code)?.unwrap_or(zero);
            let range = self.formulas.range(code);
            if range.0 < 0 || range.1 > 0xFFFF {
                code = self.formulas.apply(Op::Modulo, &[code, units])?;
            }
            letters.push(self.formulas.apply(Op::FromCode, &[code])?);
        }
        Ok(Value::String(self.formulas.concat(&letters)?))
    }

    fn parse_int(&mut self, text: &Value, radix: &Value) -> Flow {
        let (text, radix) = (self.text(text)?, self.constant_integer(radix, 0, "a radix")? as i32);
        let reason = "`parseInt` is modelled only on up to 15 decimal digits at the very start";
        if radix != 0 && !(2..=36).contains(&radix) {
            return Ok(Value::NotANumber);
        } else if let Some(word) = self.formulas.as_word(text) {
            self.formulas.spend(word.len() / 16)?;
            let value = leading_integer(&word, radix as u32).ok_or_else(|| self.open(reason))?;
            return Ok(value.map_or(Value::NotANumber, |value| self.int(value)));
        } else if radix != 0 && radix != 10 {
            return Err(self.open(reason));
        } else if !self.has_match(r"^\s*[+-]?\d", text)? {
            return Ok(Value::NotANumber);
        }
        let plain = if radix == 0 { r"^(?!0[xX])\d{1,15}(?!\d)" } else { r"^\d{1,15}(?!\d)" };
        if !self.has_match(plain, text)? {
            return Err(self.open(reason));
        }
        let digits = self.formulas.extract(r"^(\d*)", "leadingDigits(%)", text)?;
        self.decimal(digits).map(Value::Number)
    }

    /// `number.toString(radix)`.
    pub(super) fn in_radix(&mut self, number: &Value, radix: &Value) -> Flow {
        let radix = self.constant_integer(radix, 10, "a radix")?;
        if !(2..=36).contains(&radix) {
            return Err(self.throw());
        }
        let Some(number) = number.term().filter(|_| radix != 10) else {
            return self.text(number).map(Value::String);
        };
        let number = self.settle(number)?;
        let value = self
            .formulas
            .as_int(number)
            .ok_or_else(|| self.open("a number is written in a base other than 10"))?;
        let rests = core::iter::successors(Some(value.abs()), |rest| {
            Some(rest / radix).filter(|&it| it > 0)
        });
        let digits = rests.filter_map(|rest| char::from_digit((rest % radix) as u32, radix as u32));
        let backwards: Vec<char> = digits.chain((value < 0).then_some('-')).collect();
        Ok(self.string(backwards.into_iter().rev().map(u32::from).collect::<Word>()))
    }
}

/// `parseInt` on a constant: the value, or `NaN`, unless it is too large to be exact.
fn leading_integer(word: &[u32], radix: u32) -> Option<Option<i64>> {
    let spaces = spaces();
    let chars = word
        .iter()
        .skip_while(|&&it| spaces.contains(it))
        .map(|&it| char::from_u32(it).unwrap_or(' '));
    let text: alloc::string::String = chars.collect();
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
    let (radix, digits) = match unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X")) {
        Some(digits) if radix == 0 || radix == 16 => (16, digits),
        _ => (if radix == 0 { 10 } else { radix }, unsigned),
    };
    let digits = &digits[..digits.find(|c: char| !c.is_digit(radix)).unwrap_or(digits.len())];
    if digits.is_empty() {
        return Some(None);
    }
    let value = i64::from_str_radix(digits, radix).ok().filter(|&it| it < 1 << 53)?;
    Some(Some(if text.starts_with('-') { -value } else { value }))
}

//! `String`, and the methods of strings.

use alloc::vec::Vec;
use alloc::{format, vec};

use base::Word;
use terms::functions::{Conversion, Rewrite};
use terms::patterns::{Scan, units};
use terms::{Op, TermId};

use super::install::ITERATOR_NAME;
use super::{Builtin, Call, STRING_PROTOTYPE, Table, constructor, method};
use crate::object::Walk;
use crate::run::{Flow, Run, to_int32};
use crate::value::{MAX_SAFE_INTEGER, Value};

/// A half of a surrogate pair that stands alone.
pub(super) const LONE_SURROGATE: &str =
    r"[\ud800-\udbff](?![\udc00-\udfff])|(?<![\ud800-\udbff])[\udc00-\udfff]";

pub(super) const CLASS: Builtin = constructor("String", 1, |run, call| {
    let text = match call.arguments.first() {
        None => run.string(""),
        Some(symbol @ Value::Symbol(_)) if !call.is_new => run.describe_symbol(symbol)?,
        Some(value) => Value::String(run.text(value)?),
    };
    run.boxed_if_new(call, text)
});

pub(super) const STATICS: Table = Table {
    builtins: &[
        method("fromCharCode", 1, |run, call| run.join_each(call.arguments, Run::letter_with_code)),
        method("fromCodePoint", 1, |run, call| {
            run.join_each(call.arguments, Run::letters_of_code_point)
        }),
        method("raw", 1, |run, call| {
            let raw = run.get_resolved(&call.at(0), "raw")?;
            let mut parts = Vec::new();
            for (index, text) in run.arguments_from(&raw)?.into_iter().enumerate() {
                parts.extend(call.arguments.get(index).filter(|_| index > 0).cloned());
                parts.push(text);
            }
            run.join_each(&parts, Run::text)
        }),
    ],
    unmodelled: "",
};

/// An entry for a method whose `this` is converted to a string.
macro_rules! on_text {
    ($name:expr, $length:literal, |$run:ident, $text:ident, $call:pat_param| $body:expr) => {
        method($name, $length, |$run, call| {
            let ($text, $call) = ($run.subject(call)?, call);
            $body
        })
    };
}

pub(super) const METHODS: Table = Table {
    builtins: &[
        on_text!("at", 1, |run, text, call| {
            let (zero, length) = (run.formulas.int(0), run.formulas.length(text));
            run.relative(&call.at(0), zero, length).and_then(|at| run.letter_or_undefined(text, at))
        }),
        on_text!("charAt", 1, |run, text, call| {
            run.position(call).and_then(|at| Ok(Value::String(run.letter(text, at)?.0)))
        }),
        on_text!("charCodeAt", 1, |run, text, call| run
            .position(call)
            .and_then(|at| run.char_code(text, at))),
        on_text!("codePointAt", 1, |run, text, call| run
            .position(call)
            .and_then(|at| run.code_point(text, at))),
        on_text!("concat", 1, |run, text, call| {
            run.join_each(&[&[Value::String(text)], call.arguments].concat(), Run::text)
        }),
        method("endsWith", 1, has_part),
        method("includes", 1, has_part),
        on_text!("indexOf", 1, |run, text, call| {
            run.text(&call.at(0)).and_then(|part| run.index_of(text, part, &call.at(1)))
        }),
        on_text!("isWellFormed", 0, |run, text, _| run
            .has_match(LONE_SURROGATE, text)
            .map(|it| run.bool(!it))),
        on_text!("lastIndexOf", 1, |run, text, call| {
            run.text(&call.at(0)).and_then(|part| run.last_index_of(text, part, &call.at(1)))
        }),
        on_text!("match", 1, |run, text, call| run.match_method(text, &call.at(0))),
        on_text!("matchAll", 1, |run, text, call| run.match_all(text, &call.at(0))),
        on_text!("padEnd", 1, |run, text, call| run.pad(text, false, &call.at(0), &call.at(1))),
        on_text!("padStart", 1, |run, text, call| run.pad(text, true, &call.at(0), &call.at(1))),
        on_text!("repeat", 1, |run, text, call| run.repeated(text, &call.at(0))),
        method("replace", 2, replace),
        method("replaceAll", 2, replace),
        on_text!("search", 1, |run, text, call| run.search(text, &call.at(0))),
        method("slice", 2, piece),
        on_text!("split", 2, |run, text, call| run.split(text, &call.at(0), &call.at(1))),
        method("startsWith", 1, has_part),
        method("substr", 2, piece),
        method("substring", 2, piece),
        on_text!("toLocaleLowerCase", 0, |run, text, call| run.in_the_usual_locale(
            call,
            Conversion::LowerCase,
            text
        )),
        on_text!("toLocaleUpperCase", 0, |run, text, call| run.in_the_usual_locale(
            call,
            Conversion::UpperCase,
            text
        )),
        on_text!("toLowerCase", 0, |run, text, _| run.convert(Conversion::LowerCase, text)),
        method("toString", 0, |run, call| run.unboxed(&call.this, STRING_PROTOTYPE)),
        on_text!("toUpperCase", 0, |run, text, _| run.convert(Conversion::UpperCase, text)),
        on_text!("trim", 0, |run, text, call| run.remove(r"^\s+|\s+$", call.name, text)),
        on_text!("trimEnd", 0, |run, text, call| run.remove(r"\s+$", call.name, text)),
        on_text!("trimStart", 0, |run, text, call| run.remove(r"^\s+", call.name, text)),
        method("valueOf", 0, |run, call| run.unboxed(&call.this, STRING_PROTOTYPE)),
        on_text!(ITERATOR_NAME, 0, |run, text, _| {
            let code_point = run.formulas.own_pattern("[^]", "gu")?;
            let letters = run.matched_texts(&code_point, text)?;
            run.note_code_points(&letters, text)?;
            run.new_iterator(letters, Walk::Values)
        }),
    ],
    unmodelled: "anchor big blink bold fixed fontcolor fontsize italics link localeCompare normalize small strike sub \
        sup toWellFormed",
};

fn has_part(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    run.subject(call).and_then(|text| run.has_part(text, call.name, &call.at(0), &call.at(1)))
}

fn piece(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    run.subject(call).and_then(|text| run.piece_of(text, call.name, &call.at(0), &call.at(1)))
}

fn replace(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let text = run.subject(call)?;
    run.replace(text, call.name, &call.at(0), &call.at(1)).map(Value::String)
}

impl Run<'_> {
    fn subject(&mut self, call: &Call<'_>) -> Flow<TermId> {
        self.insist(!call.this.is_nullish())?;
        self.text(&call.this)
    }

    fn position(&mut self, call: &Call<'_>) -> Flow<TermId> {
        let zero = self.formulas.int(0);
        self.integer(&call.at(0), zero)
    }

    fn join_each(&mut self, values: &[Value], text: fn(&mut Self, &Value) -> Flow<TermId>) -> Flow {
        let parts: Vec<TermId> =
            values.iter().map(|value| text(self, value)).collect::<Flow<_>>()?;
        Ok(Value::String(self.formulas.concat(&parts)?))
    }

    fn letter_with_code(&mut self, code: &Value) -> Flow<TermId> {
        let number = self.number(code)?;
        let Some(mut code) = number.term().filter(|&it| !self.formulas.is_literal(it)) else {
            let code = to_int32(self.as_double(&number).unwrap_or_default()) as u16;
            return Ok(self.formulas.word(&[u32::from(code)][..]));
        };
        let (range, count) = (self.formulas.range(code), self.formulas.int(0x10000));
        if range.0 < 0 || range.1 > 0xFFFF {
            code = self.formulas.apply(Op::Modulo, &[code, count])?;
        }
        Ok(self.formulas.apply(Op::FromCode, &[code])?)
    }

    fn letters_of_code_point(&mut self, code: &Value) -> Flow<TermId> {
        let number = self.number(code)?;
        if let Value::Number(code) = number
            && self.is_within(code, 0, 0xFFFF)?
        {
            return self.letter_with_code(&number);
        }
        match self.settled_number(&number)? {
            Some(code) if f64::from(code as u32) == code && code < 1_114_112.0 => {
                Ok(self.formulas.word(units(code as u32).collect::<Word>()))
            }
            Some(_) => Err(self.throw("RangeError")),
            None => Err(self.open(
                "`fromCodePoint` is modelled only up to U+FFFF where it depends on the input",
            )),
        }
    }

    fn remove(&mut self, source: &str, name: &str, subject: TermId) -> Flow {
        let rewrite =
            Rewrite::replacing(self.formulas.own_pattern(source, "")?, Scan::All, Vec::new());
        Ok(Value::String(self.formulas.rewrite(rewrite, &format!("%.{name}()"), subject)?))
    }

    /// Throws where JavaScript throws a `URIError`.
    pub(super) fn convert(&mut self, conversion: Conversion, subject: TermId) -> Flow {
        if let Some(domain) = conversion.domain() {
            let pattern = self.formulas.own_pattern(domain, "i")?;
            let is_defined = self.formulas.finds(pattern, subject)?;
            if !self.decide(is_defined)? {
                return Err(self.throw("URIError"));
            }
        }
        Ok(Value::String(self.formulas.convert(conversion, subject)?))
    }

    /// The locale is taken to be English, which changes case as `toLowerCase` and `toUpperCase` do.
    fn in_the_usual_locale(
        &mut self,
        call: &Call<'_>,
        conversion: Conversion,
        subject: TermId,
    ) -> Flow {
        let is_english = |it: Word| ["en", "en-US", "en-GB"].contains(&&*it.to_string_lossy());
        match call.at(0) {
            Value::Undefined => self.convert(conversion, subject),
            name @ Value::String(_) if is_english(self.constant_text(&name, "a locale")?) => {
                self.convert(conversion, subject)
            }
            _ => Err(self.unsupported("a locale other than English")),
        }
    }

    fn repeated(&mut self, subject: TermId, count: &Value) -> Flow {
        let count = self.constant_integer(count, 0, "a count")?;
        if !(0..MAX_SAFE_INTEGER).contains(&count) {
            return Err(self.throw("RangeError"));
        }
        let count = usize::try_from(count).unwrap_or(usize::MAX);
        self.step(count)?;
        Ok(Value::String(self.formulas.concat(&vec![subject; count])?))
    }

    fn pad(&mut self, subject: TermId, is_start: bool, width: &Value, filler: &Value) -> Flow {
        let width = self.constant_integer(width, 0, "a width")?.max(0);
        let length = self.formulas.length(subject);
        // The filler is converted only if it is needed.
        let is_long_enough = self.formulas.at_least(length, width);
        if filler.as_object().is_some() && self.decide(is_long_enough)?
            || self.known(is_long_enough) == Some(true)
        {
            return Ok(Value::String(subject));
        }
        let filler = match filler {
            Value::Undefined => Word::from(" "),
            _ => self.constant_text(filler, "a filler")?,
        };
        let most = usize::try_from(width).unwrap_or(usize::MAX);
        self.step(most)?;
        let all = self.formulas.word(filler.iter().copied().cycle().take(most).collect::<Word>());
        let [zero, width] = [0, width].map(|it| self.formulas.int(it));
        let missing = self.formulas.subtract(width, length);
        let padding = self.formulas.between(all, zero, missing)?;
        let parts = if is_start { [padding, subject] } else { [subject, padding] };
        Ok(Value::String(self.formulas.concat(&parts)?))
    }
}

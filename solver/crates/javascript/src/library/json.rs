//! `JSON.parse` of a constant, and `JSON.stringify`.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec::Vec;
use alloc::{format, vec};

use base::Word;
use terms::TermId;
use terms::functions::{Replacement, Rewrite};
use terms::patterns::Scan;

use super::string::LONE_SURROGATE;
use super::{Table, method};
use crate::object::{Class, Key, Property};
use crate::run::{Flow, Run, decimal_prefix};
use crate::value::Value;

pub(super) const JSON: Table = Table {
    builtins: &[
        method("parse", 2, |run, call| {
            let text = run.constant_text(&call.at(0), "`JSON.parse` of a string")?;
            if run.is_callable(&call.at(1)) {
                return Err(run.unsupported("`JSON.parse` with a function"));
            }
            run.parse_json(&text)?.ok_or_else(|| run.throw("SyntaxError"))
        }),
        method("stringify", 3, |run, call| {
            if call.after(1).iter().any(|it| !it.is_nullish()) {
                return Err(run.unsupported("`JSON.stringify` with more than one argument"));
            }
            let key = run.string("");
            Ok(run.stringify(&key, &call.at(0))?.map_or(Value::Undefined, Value::String))
        }),
    ],
    unmodelled: "isRawJSON rawJSON",
};

/// The letters that have a short escape, and the letter after the backslash for each.
const ESCAPES: [(u8, u8); 7] = [
    (b'"', b'"'),
    (b'\\', b'\\'),
    (8, b'b'),
    (12, b'f'),
    (b'\n', b'n'),
    (b'\r', b'r'),
    (b'\t', b't'),
];

/// What is left of a JSON text.
struct Rest<'t>(&'t [u32]);

impl Rest<'_> {
    /// Takes this text, if it comes next.
    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.0.iter().copied().take(text.len()).eq(text.bytes().map(u32::from));
        self.0 = &self.0[if is_next { text.len() } else { 0 }..];
        is_next
    }

    fn eat_any(&mut self, letters: &str) -> usize {
        let count = self
            .0
            .iter()
            .take_while(|&&unit| letters.bytes().any(|it| u32::from(it) == unit))
            .count();
        self.0 = &self.0[count..];
        count
    }

    /// Takes a mark, and the white space before it.
    fn mark(&mut self, text: &str) -> bool {
        self.eat_any(" \t\n\r");
        self.eat(text)
    }

    fn number(&mut self) -> Option<f64> {
        let start = self.0;
        let digits = |rest: &mut Self| rest.eat_any("0123456789") > 0;
        self.eat("-");
        let has_mantissa = (self.eat("0") || digits(self)) && (!self.eat(".") || digits(self));
        if self.eat("e") || self.eat("E") {
            _ = self.eat("+") || self.eat("-");
            digits(self).then_some(())?;
        }
        has_mantissa.then(|| decimal_prefix(&start[..start.len() - self.0.len()]).0)
    }

    /// A string, after its first quote.
    fn string(&mut self) -> Option<Word> {
        let mut units = Vec::new();
        while !self.eat("\"") {
            let unit = if self.eat("\\u") {
                let digits =
                    self.0.split_off(..4)?.iter().map(|&it| char::from_u32(it)?.to_digit(16));
                digits.collect::<Option<Vec<u32>>>()?.iter().fold(0, |sum, digit| sum * 16 + digit)
            } else if self.eat("\\") {
                let letter = *self.0.split_off_first()?;
                ESCAPES.iter().chain(&[(b'/', b'/')]).find(|it| u32::from(it.1) == letter)?.0.into()
            } else {
                *self.0.split_off_first().filter(|&&unit| unit >= 0x20)?
            };
            units.push(unit);
        }
        Some(units.into())
    }
}

impl Run<'_> {
    /// The value, unless the text is no JSON.
    pub fn parse_json(&mut self, text: &[u32]) -> Flow<Option<Value>> {
        self.formulas.spend(text.len() / 8)?;
        let mut rest = Rest(text);
        let value = self.json_value(&mut rest)?;
        Ok(value.filter(|_| rest.mark("") && rest.0.is_empty()))
    }

    fn json_value(&mut self, rest: &mut Rest<'_>) -> Flow<Option<Value>> {
        self.step(1)?;
        let literals =
            [("null", Value::Null), ("true", self.bool(true)), ("false", self.bool(false))];
        if let Some((_, value)) = literals.into_iter().find(|it| rest.mark(it.0)) {
            return Ok(Some(value));
        } else if rest.eat("\"") {
            return Ok(rest.string().map(|word| self.string(word)));
        }
        let (container, close) = if rest.eat("[") {
            (self.array(Vec::new())?, "]")
        } else if rest.eat("{") {
            (self.record(&[])?, "}")
        } else {
            return Ok(rest.number().map(|number| self.double(number)));
        };
        let (cell, mut is_first) = (self.boxed(&container)?, true);
        while !rest.mark(close) {
            if !core::mem::take(&mut is_first) && !rest.mark(",") {
                return Ok(None);
            }
            let key = (close == "}").then(|| {
                rest.mark("\"").then(|| rest.string()).flatten().filter(|_| rest.mark(":"))
            });
            let Some(value) = self.nested(|run| run.json_value(rest))? else { return Ok(None) };
            match key {
                None => self.change_items(cell, |items| items.push(value))?,
                Some(None) => return Ok(None),
                Some(Some(name)) => {
                    let key = Key::Text(self.formulas.word(name));
                    self.put(cell, key, Property::plain(value))?;
                }
            }
        }
        Ok(Some(container))
    }

    /// A string as JSON writes it.
    fn quote(&mut self, text: TermId) -> Flow<TermId> {
        let pattern =
            self.formulas.own_pattern(&format!(r#"["\\\0-\x1f]|{LONE_SURROGATE}"#), "")?;
        let (quote, has_any) =
            (self.formulas.word("\""), self.formulas.finds(pattern.clone(), text)?);
        if self.known(has_any) == Some(false) {
            return Ok(self.formulas.concat(&[quote, text, quote])?);
        }
        let mut table = BTreeMap::new();
        for found in pattern.root.matches(0, usize::MAX, &self.formulas.budget)?.unwrap_or_default()
        {
            let short = ESCAPES.iter().find(|it| u32::from(it.0) == found.text[0]);
            let escape = short.map_or(format!("\\u{:04x}", found.text[0]), |it| {
                format!("\\{}", char::from(it.1))
            });
            table.insert(found, Word::from(&*escape));
        }
        let replacement = Replacement::Table(0, Rc::new(table));
        let rewrite = Rewrite { replacement, ..Rewrite::replacing(pattern, Scan::All, Vec::new()) };
        let escaped = self.formulas.rewrite(rewrite, "escapeJson(%)", text)?;
        Ok(self.formulas.concat(&[quote, escaped, quote])?)
    }

    /// The text for a value that stands under a key, unless it is left out.
    fn stringify(&mut self, key: &Value, value: &Value) -> Flow<Option<TermId>> {
        let mut value = self.resolve(value)?;
        if value.as_object().is_some()
            && self.get_resolved(&value, "toJSON").map(|it| self.is_callable(&it))?
        {
            value = self
                .method(&value, "toJSON", core::slice::from_ref(key))
                .and_then(|it| self.resolve(&it))?;
        }
        match (&value, self.class_of(&value)) {
            (Value::Undefined | Value::Symbol(_), _) | (_, Some(Class::Function(_))) => Ok(None),
            (_, Some(Class::Boxed(_))) => {
                Err(self.unsupported("`JSON.stringify` of a boxed primitive"))
            }
            (Value::String(text), _) => self.quote(*text).map(Some),
            (Value::Double(number), _) if !number.is_finite() => self.text(&Value::Null).map(Some),
            (Value::Object(_), _) => self.nested(|run| run.stringify_members(&value)).map(Some),
            _ => self.text(&value).map(Some),
        }
    }

    fn stringify_members(&mut self, value: &Value) -> Flow<TermId> {
        let is_array = self.is_array(value);
        let marks = if is_array { ["[", ",", "null", "]"] } else { ["{", ",", ":", "}"] };
        let [open, comma, filler, close] = marks.map(|it| self.formulas.word(it));
        let keys: Vec<TermId> = match is_array {
            true => (0..self.items(value)?.len())
                .map(|index| self.formulas.word(&*format!("{index}")))
                .collect(),
            false => {
                let properties =
                    self.boxed(value).and_then(|cell| self.named_properties(cell, false))?;
                properties.into_iter().filter(|it| it.1.is_enumerable).map(|it| it.0).collect()
            }
        };
        let mut parts = vec![open];
        for key in keys {
            let member = self.get(value, &Value::String(key))?;
            let member = match self.stringify(&Value::String(key), &member)? {
                text if is_array => vec![text.unwrap_or(filler)],
                Some(text) => vec![self.quote(key)?, filler, text],
                None => continue,
            };
            parts.extend((parts.len() > 1).then_some(comma).into_iter().chain(member));
        }
        parts.push(close);
        Ok(self.formulas.concat(&parts)?)
    }
}

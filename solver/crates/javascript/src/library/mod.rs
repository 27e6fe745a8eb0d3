//! JavaScript's built-in functions, on terms.
//!
//! Each has its exact meaning. Where that is not modelled it gives an error or leaves the path open.

mod array;
mod callback;
mod collection;
mod global;
mod list;
mod position;
mod property;
mod regex;
mod replace;
mod string;
mod unseen;

use base::Word;

pub(crate) use self::global::{global, global_names, is_standard_global};
use crate::run::{Flow, Run};
use crate::value::{Class, Value};

const OF_STRINGS: &str = "at charAt charCodeAt concat endsWith includes indexOf lastIndexOf match matchAll padEnd \
    padStart repeat replace replaceAll search slice split startsWith substr substring toLowerCase toString \
    toUpperCase trim trimEnd trimLeft trimRight trimStart valueOf";
const OF_ARRAYS: &str = "at concat every filter find findIndex forEach includes indexOf join map pop push reduce \
    reverse shift slice some unshift";

/// The names of a value's methods, with blanks between them.
fn methods_of(value: &Value) -> &'static str {
    match value {
        Value::String(_) => OF_STRINGS,
        Value::Object(Class::Array, _) | Value::Match(_) => OF_ARRAYS,
        Value::Object(Class::Set, _) => "add has",
        Value::Object(Class::Map, _) => "get has set",
        Value::Object(Class::Record, _) => "hasOwnProperty",
        Value::Builtin("Object.prototype.hasOwnProperty") => "call",
        Value::Regex(_) => "exec test",
        Value::Number(_) | Value::NotANumber | Value::Bool(_) => "toString",
        _ => "",
    }
}

/// Whether a word is this ASCII text.
fn spells(word: &[u32], text: &str) -> bool {
    word.iter().copied().eq(text.bytes().map(u32::from))
}

impl Run<'_> {
    /// The built-in method that `value[key](…)` calls, if it calls one.
    pub fn method_name(&mut self, value: &Value, key: &Value) -> Flow<Option<&'static str>> {
        let Some(word) = key.term().and_then(|key| self.formulas.as_word(key)) else {
            return Ok(None);
        };
        let Some(name) = methods_of(value).split_whitespace().find(|name| spells(&word, name))
        else {
            return Ok(None);
        };
        if let Value::Object(Class::Record, cell) = value {
            let entries = self.entries(*cell);
            self.step(entries.len() / 8)?;
            return Ok(entries.iter().all(|entry| !entry.0.is(key)).then_some(name));
        }
        Ok(Some(name))
    }

    pub fn method(&mut self, receiver: &Value, name: &'static str, arguments: &[Value]) -> Flow {
        let first = super::value::argument(arguments, 0);
        match receiver {
            Value::String(subject) => self.string_method(*subject, name, arguments),
            Value::Regex(regex) => {
                let subject = self.text(&first)?;
                if name == "test" { self.test(regex, subject) } else { self.exec(regex, subject) }
            }
            Value::Object(Class::Set | Class::Map, _) => {
                self.collection_method(receiver, name, arguments)
            }
            Value::Object(Class::Record, _) => self.has_property(receiver, &first, false),
            Value::Builtin(_) => self.builtin("Object.hasOwn", arguments),
            Value::Number(_) | Value::NotANumber => self.in_radix(receiver, &first),
            Value::Bool(_) => self.text(receiver).map(Value::String),
            _ => self.array_method(receiver, name, arguments),
        }
    }

    /// A value as text that must not depend on the inputs.
    fn constant_text(&mut self, value: &Value, what: &str) -> Flow<Word> {
        let text = self.text(value)?;
        let text = self.settle(text)?;
        let word = self.formulas.as_word(text).ok_or_else(|| self.varying(what))?;
        self.formulas.spend(word.len() / 16)?;
        Ok(word)
    }

    /// A value as an integer that must not depend on the inputs.
    fn constant_integer(&mut self, value: &Value, default: i64, what: &str) -> Flow<i64> {
        let default = self.formulas.int(default);
        let number = self.integer(value, default)?;
        self.formulas.as_int(number).ok_or_else(|| self.varying(what))
    }

    fn varying(&self, what: &str) -> super::run::Exit {
        self.unsupported(&alloc::format!("{what} that depends on the input"))
    }
}

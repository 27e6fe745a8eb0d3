//! Reading and writing properties.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::{SharedSort, Word};
use readers::{closest, quoted};
use terms::patterns::code_points;

use super::global::member;
use super::{methods_of, spells};
use crate::run::{Exit, Flow, Run};
use crate::value::{Cell, Class, Content, Regex, Value};

/// The functions that every object inherits. So `TABLE[key]` is truthy for these keys too.
const INHERITED: &str = "constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString \
    valueOf __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__";
const PROTOTYPE: &str = "__proto__";

/// The number that a key such as `"12"` stands for.
fn array_index(key: &[u32]) -> Option<u32> {
    let text: String = key.iter().take(11).filter_map(|&it| char::from_u32(it)).collect();
    text.parse().ok().filter(|&index: &u32| index < u32::MAX && spells(key, &format!("{index}")))
}

impl Run<'_> {
    /// A key that is being given a value.
    pub fn own_key(&mut self, key: &Value) -> Flow {
        let word = self.constant_text(key, "writing to a key")?;
        if spells(&word, PROTOTYPE) {
            return Err(self.unsupported("writing to `__proto__`"));
        }
        Ok(self.string(word))
    }

    /// An object with constant keys. Of two entries for one key, the first has its place and the last its value.
    pub fn record(&mut self, written: Vec<(Value, Value)>) -> Value {
        let (mut entries, mut places) = (Vec::new(), base::Map::default());
        for (key, value) in written {
            match *places.entry(key.term()).or_insert(entries.len()) {
                place if place < entries.len() => entries[place] = (key, value),
                _ => entries.push((key, value)),
            }
        }
        self.object(Class::Record, Content::Entries(entries.into()))
    }

    /// An object's entries in JavaScript's order, in which keys that are indices come first.
    pub(super) fn ordered_entries(&self, cell: Cell) -> Vec<(Value, Value)> {
        let mut entries = self.entries(cell).to_vec();
        let index = |key: &Value| array_index(self.formulas.terms.as_word(key.term()?)?);
        entries.shared_sort_by_key(|entry| index(&entry.0).unwrap_or(u32::MAX));
        entries
    }

    fn inherited_keys(&mut self) -> Vec<Value> {
        INHERITED.split_whitespace().map(|name| self.string(name)).collect()
    }

    /// `key in object`, or `Object.hasOwn(object, key)`.
    pub fn has_property(&mut self, object: &Value, key: &Value, may_inherit: bool) -> Flow {
        let Value::Object(Class::Record, cell) = *object else {
            return Err(self.unsupported(&format!("asking for the keys of {}", object.kind())));
        };
        let mut keys: Vec<Value> = self.entries(cell).iter().map(|entry| entry.0.clone()).collect();
        if may_inherit {
            keys.extend(self.inherited_keys());
            keys.push(self.string(PROTOTYPE));
        }
        let key = Value::String(self.text(key)?);
        self.is_among(&key, &mut keys.iter()).map(Value::Bool)
    }

    fn record_property(&mut self, cell: Cell, key: &Value) -> Flow {
        let key = Value::String(self.text(key)?);
        if let Some(value) = self.look_up(&self.entries(cell), &key)? {
            return Ok(value);
        }
        for (keys, is_function) in
            [(self.inherited_keys(), true), (alloc::vec![self.string(PROTOTYPE)], false)]
        {
            let is_inherited = self.is_among(&key, &mut keys.iter())?;
            if self.decide(is_inherited)? {
                return Ok(Value::Inherited { is_function });
            }
        }
        Ok(Value::Undefined)
    }

    /// `value[key]`.
    pub fn get(&mut self, value: &Value, key: &Value) -> Flow {
        let is_array = matches!(value, Value::Object(Class::Array, _) | Value::Match(_));
        match (value, key) {
            (Value::Undefined | Value::Null, _) => Err(self.throw()),
            (Value::Inherited { .. }, _) => {
                Err(self.open("a property of an inherited property is not followed"))
            }
            (Value::Object(Class::Record, cell), _) => self.record_property(*cell, key),
            (Value::String(subject), Value::Number(index)) => {
                self.settle(*index).and_then(|index| self.letter_or_undefined(*subject, index))
            }
            (_, Value::Number(index)) if is_array => self.item(value, *index),
            (_, Value::NotANumber | Value::Undefined)
                if is_array || matches!(value, Value::String(_)) =>
            {
                Ok(Value::Undefined)
            }
            _ => {
                let word = self.constant_text(key, &format!("a property of {}", value.kind()))?;
                if let Some(index) = array_index(&word).filter(|_| !matches!(key, Value::Number(_)))
                {
                    let index = self.int(index.into());
                    return self.get(value, &index);
                }
                let name = code_points(&word).collect::<Word>().to_string_lossy();
                self.named_property(value, &name, is_array)?
                    .ok_or_else(|| self.no_property(value, &name))
            }
        }
    }

    fn named_property(&mut self, value: &Value, name: &str, is_array: bool) -> Flow<Option<Value>> {
        Ok(Some(match (value, name) {
            (Value::String(subject), "length") => Value::Number(self.formulas.length(*subject)),
            (_, "length") if is_array => Value::Number(self.array_length(value)?),
            (Value::Object(Class::Set | Class::Map, cell), "size") => {
                self.int(self.entries(*cell).len() as i64)
            }
            (Value::Match(found), "index") => Value::Number(self.edge_of(found, false)?),
            (Value::Match(found), "input") => Value::String(found.subject),
            (Value::Match(found), "groups") if found.pattern.names.is_empty() => Value::Undefined,
            (Value::Match(found), "groups") => Value::Groups(found.clone()),
            (Value::Groups(found), _) => {
                self.formulas.owe(found.pattern.names.len() / 8);
                let group = found.pattern.names.iter().find(|it| it.0 == name);
                self.group(found, group.map_or(u32::MAX, |it| it.1))?
            }
            (Value::Regex(regex), _) => return self.regex_property(regex, name),
            (Value::Builtin(owner), _) => return Ok(member(owner, name)),
            _ => return Ok(None),
        }))
    }

    fn regex_property(&mut self, regex: &Regex, name: &str) -> Flow<Option<Value>> {
        let flags = [
            ("global", 'g'),
            ("ignoreCase", 'i'),
            ("multiline", 'm'),
            ("dotAll", 's'),
            ("unicode", 'u'),
            ("sticky", 'y'),
        ];
        Ok(Some(match name {
            "lastIndex" => self.last_index(regex),
            "flags" => self.string(
                &*flags
                    .iter()
                    .map(|it| it.1)
                    .filter(|&it| regex.flags.contains(it))
                    .collect::<String>(),
            ),
            "source" => self.string(regex.escaped_source()),
            _ => {
                return Ok(flags
                    .iter()
                    .find(|it| it.0 == name)
                    .map(|it| self.bool(regex.flags.contains(it.1))));
            }
        }))
    }

    fn no_property(&self, value: &Value, name: &str) -> Exit {
        let mut methods = methods_of(value).split_whitespace();
        if methods.clone().any(|method| method == name) {
            let error = self.error(format!(
                "{} is a method, and is supported only where it is called",
                quoted(name)
            ));
            return error.with_help("add `()`").into();
        }
        let owner =
            if let Value::Builtin(owner) = value { quoted(owner) } else { value.kind().into() };
        let error = self.error(format!("{} of {owner} is not supported", quoted(name)));
        error.suggesting(closest(name, methods.by_ref().chain(["length"]))).into()
    }

    /// `object[key] = value`.
    pub fn set(&mut self, object: &Value, key: &Value, value: Value) -> Flow<()> {
        if object.is_nullish() {
            return Err(self.throw());
        }
        let key = self.own_key(key)?;
        let word = key.term().and_then(|key| self.formulas.as_word(key)).unwrap_or_default();
        match (object, array_index(&word)) {
            (Value::Object(Class::Record, cell), _) => self.insert(*cell, key, value),
            (Value::Regex(regex), _) if spells(&word, "lastIndex") => {
                // Each match would convert it to a number, even with a regex that is not global.
                if !value.is_primitive() {
                    return Err(self.unsupported(&format!("{} as a `lastIndex`", value.kind())));
                }
                self.write(regex.last_index, Content::Value(value))
            }
            (Value::Object(Class::Array, _), Some(index)) => {
                let has_gap = self.change_items(object, |items| {
                    items.extend((items.len() == index as usize).then_some(Value::Undefined));
                    items.get_mut(index as usize).map(|item| *item = value).is_none()
                })?;
                if has_gap {
                    Err(self.open("an assignment leaves a gap in an array"))
                } else {
                    Ok(())
                }
            }
            _ => Err(self.unsupported(&format!("writing to this property of {}", object.kind()))),
        }
    }
}

impl Regex {
    /// The source as a literal would have it.
    fn escaped_source(&self) -> Word {
        let (mut written, mut is_in_class, mut is_escaped) = (Vec::new(), false, false);
        for &unit in self.source.iter() {
            let c = char::from_u32(unit).unwrap_or(' ');
            let escape = match c {
                '\n' => "n",
                '\r' => "r",
                '\u{2028}' => "u2028",
                '\u{2029}' => "u2029",
                '/' if !is_in_class => "/",
                _ => "",
            };
            written.extend((!escape.is_empty() && !is_escaped).then_some(u32::from('\\')));
            written.extend(escape.chars().map(u32::from).chain(escape.is_empty().then_some(unit)));
            is_in_class =
                if !is_escaped && matches!(c, '[' | ']') { c == '[' } else { is_in_class };
            is_escaped = c == '\\' && !is_escaped;
        }
        if written.is_empty() { "(?:)".into() } else { written.into() }
    }
}

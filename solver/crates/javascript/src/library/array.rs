//! Arrays, and whatever else can be looped over.

use alloc::rc::Rc;
use alloc::vec::Vec;
use alloc::{format, vec};

use terms::TermId;

use crate::run::{Flow, Run};
use crate::value::{Class, Content, Value, argument};

impl Run<'_> {
    /// What `for…of` takes from a value.
    pub fn items(&mut self, source: &Value) -> Flow<Rc<[Value]>> {
        match *source {
            Value::Match(ref found) => {
                (0..=found.pattern.group_count).map(|it| self.group(found, it)).collect()
            }
            Value::String(subject) => {
                let code_point = self.formulas.own_pattern("[^]", "gu")?;
                let array = self.matched_texts(&code_point, subject)?;
                self.items(&array)
            }
            Value::Object(class, cell) => match (class, self.read(cell)) {
                (Class::Iterator, Content::Items(items)) => {
                    self.write(cell, Content::Unset).map(|()| items)
                }
                (Class::Iterator, _) => {
                    Err(self.unsupported("using the result of `matchAll` twice"))
                }
                (_, Content::Items(items)) => Ok(items),
                (_, Content::List(list)) => {
                    Ok(self.unroll(&list)?.into_iter().map(Value::String).collect())
                }
                (Class::Set, Content::Entries(entries)) => {
                    self.step(entries.len() / 4)?;
                    Ok(entries.iter().map(|entry| entry.0.clone()).collect())
                }
                (Class::Map, Content::Entries(entries)) => entries
                    .iter()
                    .map(|(key, value)| self.array(vec![key.clone(), value.clone()]))
                    .collect(),
                _ => Err(self.throw()),
            },
            _ => Err(self.throw()),
        }
    }

    /// What an object holds now, to see later whether it has been changed.
    pub fn content_of(&self, value: &Value) -> Content {
        if let Value::Object(_, cell) = value { self.read(*cell) } else { Content::Unset }
    }

    /// `[...source]`.
    pub fn copy_as_array(&mut self, source: &Value) -> Flow {
        let content = match *source {
            Value::Object(Class::Array, cell) => self.read(cell),
            Value::String(subject) => {
                let code_point = self.formulas.own_pattern("[^]", "gu")?;
                return self.matched_texts(&code_point, subject);
            }
            _ => Content::Items(self.items(source)?),
        };
        Ok(self.object(Class::Array, content))
    }

    /// The value, or its items, as something with indices.
    pub fn as_array(&mut self, source: &Value) -> Flow {
        if let Value::Match(_) = source { Ok(source.clone()) } else { self.copy_as_array(source) }
    }

    pub fn array_length(&mut self, array: &Value) -> Flow<TermId> {
        if let Some((_, list)) = self.as_list(array) {
            return Ok(self.list_length(&list));
        }
        let length = match array {
            Value::Match(found) => 1 + found.pattern.group_count as usize,
            _ => self.items(array)?.len(),
        };
        Ok(self.formulas.int(length as i64))
    }

    /// `array[index]`.
    pub(super) fn item(&mut self, array: &Value, index: TermId) -> Flow {
        let index = self.settle(index)?;
        let constant = self.formulas.as_int(index).map(|it| u32::try_from(it).unwrap_or(u32::MAX));
        if let (Value::Match(found), Some(group)) = (array, constant) {
            return self.group(found, group);
        } else if let Some((_, list)) = self.as_list(array)
            && let Some(item) = self.list_item(&list, index)?
        {
            return Ok(item);
        }
        let items = self.items(array)?;
        if let Some(index) = constant {
            return Ok(argument(&items, index as usize));
        }
        let entries: Vec<(Value, Value)> =
            (0..).zip(&*items).map(|(at, item)| (self.int(at), item.clone())).collect();
        Ok(self.look_up(&entries, &Value::Number(index))?.unwrap_or(Value::Undefined))
    }

    pub fn join(&mut self, array: &Value, separator: &Value) -> Flow<TermId> {
        let separator = if let Value::Undefined = separator {
            self.formulas.word(",")
        } else {
            self.text(separator)?
        };
        if let Some((_, list)) = self.as_list(array) {
            return self.join_list(&list, separator);
        }
        let mut parts = Vec::new();
        for (index, item) in self.items(array)?.iter().enumerate() {
            self.step(1)?;
            parts.extend((index > 0).then_some(separator));
            if !item.is_nullish() {
                parts.push(self.text(item)?);
            }
        }
        Ok(self.formulas.concat(&parts)?)
    }

    pub(super) fn change_items<T>(
        &mut self,
        array: &Value,
        change: impl FnOnce(&mut Vec<Value>) -> T,
    ) -> Flow<T> {
        let Value::Object(_, cell) = array else {
            return Err(self.unsupported("changing a match"));
        };
        let mut items = self.items(array)?.to_vec();
        let result = change(&mut items);
        self.step(items.len())?;
        self.write(*cell, Content::Items(items.into())).map(|()| result)
    }

    pub(super) fn array_method(&mut self, array: &Value, name: &str, arguments: &[Value]) -> Flow {
        if let Some((cell, list)) = self.as_list(array)
            && let Some(result) = self.list_method(cell, &list, name, arguments)?
        {
            return Ok(result);
        }
        let (first, zero) = (argument(arguments, 0), self.formulas.int(0));
        match name {
            "at" => {
                let length = self.array_length(array)?;
                self.relative(&first, zero, length).and_then(|index| self.item(array, index))
            }
            "join" => self.join(array, &first).map(Value::String),
            "includes" | "indexOf" if arguments.len() > 1 => {
                Err(self.unsupported(&format!("`{name}` from an index of an array")))
            }
            "includes" => self
                .items(array)
                .and_then(|items| self.is_among(&first, &mut items.iter()))
                .map(Value::Bool),
            "indexOf" => {
                let (items, mut index) = (self.items(array)?, self.formulas.int(-1));
                for (at, item) in items.iter().enumerate().rev() {
                    let (is_here, at) =
                        (self.strictly_equal(&first, item)?, self.formulas.int(at as i64));
                    index = self.formulas.choose(is_here, at, index);
                }
                self.step(items.len()).map(|()| Value::Number(index))
            }
            "slice" => self.slice_of(array, &first, &argument(arguments, 1)),
            "concat" => {
                let mut items = self.items(array)?.to_vec();
                for more in arguments {
                    match more {
                        Value::Object(Class::Array, _) | Value::Match(_) => {
                            items.extend_from_slice(&self.items(more)?)
                        }
                        _ => items.push(more.clone()),
                    }
                    self.step(items.len())?;
                }
                self.array(items)
            }
            "push" | "unshift" => {
                let length = self.change_items(array, |items| {
                    let at = if name == "push" { items.len() } else { 0 };
                    items.splice(at..at, arguments.iter().cloned());
                    items.len()
                })?;
                Ok(self.int(length as i64))
            }
            "pop" => Ok(self.change_items(array, Vec::pop)?.unwrap_or(Value::Undefined)),
            "shift" => self.change_items(array, |items| {
                if items.is_empty() { Value::Undefined } else { items.remove(0) }
            }),
            "reverse" => self.change_items(array, |items| items.reverse()).map(|()| array.clone()),
            _ => self.visit(array, name, arguments),
        }
    }

    fn slice_of(&mut self, array: &Value, start: &Value, end: &Value) -> Flow {
        let items = self.items(array)?;
        let length = items.len() as i64;
        let clamp =
            |index: i64| (if index < 0 { length + index } else { index }).clamp(0, length) as usize;
        let start = clamp(self.constant_integer(start, 0, "a slice of an array")?);
        let end = clamp(self.constant_integer(end, length, "a slice of an array")?);
        self.array(items.get(start..end).unwrap_or_default().to_vec())
    }

    /// The methods that call a function on each item.
    fn visit(&mut self, array: &Value, name: &str, arguments: &[Value]) -> Flow {
        let (callback, items) = (argument(arguments, 0), self.items(array)?);
        if !callback.is_callable() {
            return Err(self.error(format!("`{name}` needs a function")).into());
        }
        let at_first = self.content_of(array);
        let call = |run: &mut Self, so_far: Option<Value>, index: usize| {
            if !run.content_of(array).is(&at_first) {
                return Err(run.unsupported(&format!("changing an array during its `{name}`")));
            }
            let own = [items[index].clone(), run.int(index as i64), array.clone()];
            run.quietly(|run| {
                run.call(&callback, &so_far.into_iter().chain(own).collect::<Vec<_>>())
            })
        };
        let test = |run: &mut Self, index| call(run, None, index).map(|result| run.truthy(&result));
        let mut indices = 0..items.len();
        match name {
            "some" | "every" => {
                let goes_on = name == "every";
                let start = self.formulas.bool(goes_on);
                let result = indices.try_fold(start, |so_far, index| {
                    let arm = |run: &mut Self, truth| match truth == goes_on {
                        true => test(run, index).map(Value::Bool),
                        false => Ok(run.bool(truth)),
                    };
                    self.branch(so_far, &arm).map(|result| self.truthy(&result))
                });
                result.map(Value::Bool)
            }
            "reduce" => {
                let start = arguments.get(1).or_else(|| indices.next().map(|first| &items[first]));
                let start = start.cloned().ok_or_else(|| self.throw())?;
                indices.try_fold(start, |so_far, index| call(self, Some(so_far), index))
            }
            "map" | "forEach" => {
                let results = indices.map(|index| call(self, None, index)).collect::<Flow<_>>()?;
                if name == "map" { self.array(results) } else { Ok(Value::Undefined) }
            }
            _ => {
                let mut kept = Vec::new();
                for index in indices {
                    let passes = test(self, index)?;
                    match name {
                        _ if !self.decide(passes)? => {}
                        "find" => return Ok(items[index].clone()),
                        "findIndex" => return Ok(self.int(index as i64)),
                        _ => kept.push(items[index].clone()),
                    }
                }
                match name {
                    "find" => Ok(Value::Undefined),
                    "findIndex" => Ok(self.int(-1)),
                    _ => self.array(kept),
                }
            }
        }
    }
}

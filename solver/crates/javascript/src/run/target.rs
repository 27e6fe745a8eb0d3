//! Giving a value to a target such as `a`, `[a, b = 1]` or `{ a }`.

use super::{Flow, Run};
use crate::syntax::{Expression, Kind};
use crate::value::Value;

impl Run<'_> {
    /// Gives a value to a target. `is_first` says that this is its declaration.
    pub(super) fn bind(&mut self, target: &Expression, value: Value, is_first: bool) -> Flow<()> {
        self.at(target.span);
        match &target.kind {
            Kind::Name(name) => self.set_variable(name, value, is_first),
            Kind::Assign(None, sides) => {
                let value =
                    if let Value::Undefined = value { self.evaluate(&sides[1])? } else { value };
                self.bind(&sides[0], value, is_first)
            }
            Kind::Array(targets) => self.nested(|run| run.bind_items(targets, &value, is_first)),
            Kind::Object(_) if value.is_nullish() => Err(self.throw()),
            Kind::Object(properties) => properties.iter().try_for_each(|(key, target)| {
                let key = self.evaluate(key)?;
                let part = self.get(&value, &key)?;
                self.nested(|run| run.bind(target, part, is_first))
            }),
            _ => Err(self.unsupported("assigning to this")),
        }
    }

    /// The items are taken one at a time, so each sees what the defaults before it have done to the source:
    /// `[p = a.push(1), q] = a` can give q the 1. But once an item was missing, all later ones are.
    fn bind_items(&mut self, targets: &[Expression], source: &Value, is_first: bool) -> Flow<()> {
        let (mut array, mut copied) = (self.as_array(source)?, self.content_of(source));
        for (index, target) in (0..).zip(targets) {
            self.at(target.span);
            if !self.content_of(source).is(&copied) {
                let length = self.array_length(&array)?;
                let has_lacked_none = self.formulas.at_least(length, index);
                if self.decide(has_lacked_none)? {
                    (array, copied) = (self.as_array(source)?, self.content_of(source));
                }
            }
            let index = self.int(index);
            match &target.kind {
                Kind::Hole => {}
                Kind::Spread(target) => {
                    let rest = self.method(&array, "slice", &[index])?;
                    self.bind(target, rest, is_first)?;
                }
                _ => {
                    let item = self.get(&array, &index)?;
                    self.bind(target, item, is_first)?;
                }
            }
        }
        Ok(())
    }
}

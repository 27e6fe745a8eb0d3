//! Texts that the program makes and never sees: the message of an error, and a line on the console.
//!
//! They need not be worked out. But making one can run code, as `new Error({ toString() { … } })` does.

use base::Set;

use crate::run::{Flow, Run};
use crate::value::{Class, Content, Value};

impl Run<'_> {
    /// `console.log`. Only a format such as `"%s"` converts the values that follow it.
    pub(super) fn log_line(&mut self, arguments: &[Value]) -> Flow<()> {
        let [Value::String(format), values @ ..] = arguments else { return Ok(()) };
        let format = self.formulas.as_word(*format);
        self.formulas.spend(format.as_ref().map_or(0, |it| it.len() / 16))?;
        match format.is_none_or(|it| it.contains(&'%'.into())) {
            true => self.convert_unseen(values),
            false => Ok(()),
        }
    }

    /// Refuses values that hold an object with its own way to be converted, or with none at all.
    pub(super) fn convert_unseen(&mut self, values: &[Value]) -> Flow<()> {
        let hooks = ["toString", "valueOf", "toJSON"].map(|name| self.string(name));
        let (mut pending, mut seen) = (values.to_vec(), Set::default());
        while let Some(value) = pending.pop() {
            self.step(1)?;
            let content = match value {
                Value::Groups(_) => return Err(self.unsupported("converting `groups` to text")),
                Value::Object(Class::Array | Class::Record, cell) if seen.insert(cell) => {
                    self.read(cell)
                }
                _ => continue,
            };
            match content {
                Content::Items(items) => pending.extend_from_slice(&items),
                Content::Entries(entries) => {
                    if entries.iter().any(|entry| hooks.iter().any(|hook| hook.is(&entry.0))) {
                        return Err(self.unsupported("converting an object by a method of its own"));
                    }
                    pending.extend(entries.iter().map(|entry| entry.1.clone()));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

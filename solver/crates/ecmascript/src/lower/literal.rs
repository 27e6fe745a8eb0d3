//! Templates, arrays and objects as they are written.

use alloc::format;
use alloc::vec::Vec;

use base::{Span, Word};

use super::Lowering;
use super::function::Context;
use super::variables::VariableId;
use crate::ir::{Name, Operand, Operation, Part, Unary};
use crate::tree::{
    Expression, ExpressionKind, Function, FunctionKind, Key, Property, PropertyKind, Tagged,
};

/// A long array takes its items one by one once they would fill this many registers.
const MOST_ITEMS_AT_ONCE: u32 = 16;

/// The name that a function gets from its key, unless that is computed.
pub(super) fn name_of(key: &Key) -> Option<Name> {
    match key {
        Key::Text(word) => {
            let units = word.iter().map(|&unit| unit as u16);
            let text: Result<alloc::string::String, _> = char::decode_utf16(units).collect();
            text.ok().map(Name::from)
        }
        Key::Private(name) => Some(name.clone()),
        Key::Computed(_) => None,
    }
}

pub(super) fn part_of(method: &Function) -> Part {
    match method.kind {
        FunctionKind::Getter => Part::Getter,
        FunctionKind::Setter => Part::Setter,
        _ => Part::Value,
    }
}

impl Lowering<'_> {
    pub(super) fn template(&mut self, texts: &[Word], parts: &[Expression], span: Span) -> Operand {
        if let [text] = texts {
            return Operand::String(text.clone());
        }
        let (mark, mut operands) = (self.mark(), Vec::new());
        for (index, text) in texts.iter().enumerate() {
            if !text.is_empty() {
                operands.push(Operand::String(text.clone()));
            }
            if let Some(part) = parts.get(index) {
                operands.push(self.converted(part, Unary::ToString));
            }
        }
        self.finish(mark, Operation::Concat, &operands, span)
    }

    fn converted(&mut self, expression: &Expression, conversion: Unary) -> Operand {
        let (mark, value) = (self.mark(), self.value(expression));
        self.finish(mark, Operation::Unary(conversion), &[value], expression.span)
    }

    /// The first argument of a tag.
    pub(super) fn template_object(&mut self, template: &Tagged, span: Span) -> Operand {
        let mark = self.mark();
        let text = |it: &Option<Word>| it.clone().map_or(Operand::Undefined, Operand::String);
        let cooked: Vec<_> = template.cooked.iter().map(text).collect();
        let raw: Vec<_> = template.raw.iter().cloned().map(Operand::String).collect();
        let arrays = [cooked, raw].map(|texts| self.compute(Operation::Array, &texts, span));
        self.finish(mark, Operation::TemplateObject, &arrays, span)
    }

    pub(super) fn array(&mut self, mut items: &[Expression], span: Span) -> Operand {
        let (mark, mut operands) = (self.mark(), Vec::new());
        while let Some((item, rest)) = items.split_first()
            && !matches!(item.kind, ExpressionKind::Hole | ExpressionKind::Spread(_))
            && self.frame.top - mark.top < MOST_ITEMS_AT_ONCE
        {
            operands.push(self.value(item));
            items = rest;
        }
        let array = self.finish(mark, Operation::Array, &operands, span);
        for item in items {
            let mark = self.mark();
            let (operation, value) = match &item.kind {
                ExpressionKind::Hole => (Operation::Push, None),
                ExpressionKind::Spread(source) => (Operation::Append, Some(self.value(source))),
                _ => (Operation::Push, Some(self.value(item))),
            };
            let operands: Vec<_> = [array.clone()].into_iter().chain(value).collect();
            self.perform(operation, &operands, item.span);
            self.release(mark);
        }
        array
    }

    pub(super) fn object(&mut self, properties: &[Property], span: Span) -> Operand {
        let object = self.compute(Operation::Object, &[], span);
        self.scoped(|this, _| {
            let has_methods =
                properties.iter().any(|it| matches!(it.kind, PropertyKind::Method(..)));
            let home =
                has_methods.then(|| this.declare_hidden("super", Some(object.clone()), span));
            for property in properties {
                let mark = this.mark();
                this.property(object.clone(), home, property);
                this.release(mark);
            }
        });
        object
    }

    fn property(&mut self, object: Operand, home: Option<VariableId>, property: &Property) {
        let span = property.span;
        let (part, key, value) = match &property.kind {
            PropertyKind::Value(key, value) => {
                (Part::Value, self.converted_key(key, span), self.named_value(value, name_of(key)))
            }
            PropertyKind::Method(key, method) => {
                (part_of(method), self.converted_key(key, span), self.method(key, method, home))
            }
            PropertyKind::Prototype(prototype) => {
                let operands = [object, self.value(prototype)];
                return self.perform(Operation::SetPrototype, &operands, span);
            }
            PropertyKind::Spread(source) => {
                let operands = [object, self.value(source)];
                return self.perform(Operation::CopyProperties, &operands, span);
            }
        };
        self.perform(Operation::Define { part, is_enumerable: true }, &[object, key, value], span);
    }

    pub(super) fn method(
        &mut self,
        key: &Key,
        method: &Function,
        home: Option<VariableId>,
    ) -> Operand {
        let name = name_of(key).map(|name| match part_of(method) {
            Part::Value => name,
            Part::Getter => format!("get {name}").into(),
            Part::Setter => format!("set {name}").into(),
        });
        self.function(method, name, Context { home, ..Context::default() })
    }

    /// A key, as the instruction that uses it will convert it.
    pub(super) fn key(&mut self, key: &Key, span: Span) -> Operand {
        match key {
            Key::Text(word) => Operand::String(word.clone()),
            Key::Private(name) => self.read_name(name, false, span),
            Key::Computed(expression) => self.value(expression),
        }
    }

    /// A key that is converted at once, before the code that follows it runs.
    pub(super) fn converted_key(&mut self, key: &Key, span: Span) -> Operand {
        match key {
            Key::Computed(it) if !matches!(it.kind, ExpressionKind::Number(_)) => {
                self.converted(it, Unary::ToKey)
            }
            _ => self.key(key, span),
        }
    }
}

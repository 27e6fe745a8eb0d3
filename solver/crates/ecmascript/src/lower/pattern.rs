//! Destructuring, and the defaults in it.
//!
//! `[a, b = 1] = c` takes two items from an iterator over `c`, and then closes it, even if a default throws.

use alloc::vec::Vec;

use base::Span;

use super::Lowering;
use super::assignment::name_for;
use super::emit::IS_SAME;
use crate::ir::{Action, Handler, Operand, Operation, Unary};
use crate::tree::{Element, Expression, Key, Pattern, PatternKind};

/// What happens to the names of a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binding {
    /// That is so for a `var` too.
    Assign,
    Initialise,
}

impl Lowering<'_> {
    /// Gives a target the value that `source` emits, or its default if that is `undefined`.
    pub(super) fn bind_element(
        &mut self,
        pattern: &Pattern,
        default: Option<&Expression>,
        binding: Binding,
        source: &mut dyn FnMut(&mut Self) -> Operand,
    ) {
        let mark = self.mark();
        let target = self.target(pattern);
        let (above, mut value) = (self.mark(), source(self));
        if let Some(default) = default {
            let end = self.label();
            let operands = [self.settle(above, value, pattern.span), Operand::Undefined];
            self.jump_on((IS_SAME, &operands), false, end, pattern.span);
            self.release(above);
            let fallback = self.named_value(default, name_for(pattern));
            value = self.settle(above, fallback, default.span);
            self.place(end);
        }
        self.put(&target, value, binding);
        self.release(mark);
    }

    pub(super) fn destructure(&mut self, pattern: &Pattern, source: Operand, binding: Binding) {
        let (mark, span) = (self.mark(), pattern.span);
        match &pattern.kind {
            PatternKind::Array(items, rest) => {
                self.destructure_array(items, rest.as_deref(), source, binding, span);
            }
            PatternKind::Object(properties, rest) => {
                self.destructure_object(properties, rest.as_deref(), source, binding, span);
            }
            PatternKind::Name(_) | PatternKind::Place(_) => {}
        }
        self.release(mark);
    }

    fn destructure_array(
        &mut self,
        items: &[Option<Element>],
        rest: Option<&Pattern>,
        source: Operand,
        binding: Binding,
        span: Span,
    ) {
        let iterator = [self.compute(Operation::Iterate, &[source], span)];
        let is_name = |it: &Pattern| matches!(it.kind, PatternKind::Name(_));
        let cannot_throw = binding == Binding::Initialise
            && items.iter().flatten().all(|it| is_name(&it.target) && it.value.is_none())
            && rest.is_none_or(is_name);
        let mut take_items = |this: &mut Self| {
            for item in items {
                let Some(Element { target, value }) = item else {
                    this.perform(Operation::Step, &iterator, span);
                    continue;
                };
                this.bind_element(target, value.as_ref(), binding, &mut |this| {
                    this.perform(Operation::Step, &iterator, target.span);
                    this.compute(Operation::Current, &iterator, target.span)
                });
            }
            if let Some(rest) = rest {
                this.bind_element(rest, None, binding, &mut |this| {
                    this.compute(Operation::Remaining, &iterator, rest.span)
                });
            }
        };
        if cannot_throw {
            take_items(self);
        } else {
            self.closing_on_throw(&iterator[0], span, &mut take_items);
        }
        self.perform(Operation::Close { is_throwing: false }, &iterator, span);
    }

    /// Emits `body` so that what it throws closes an iterator on its way out.
    pub(super) fn closing_on_throw(
        &mut self,
        iterator: &Operand,
        span: Span,
        body: &mut dyn FnMut(&mut Self),
    ) {
        let (mark, register) = (self.mark(), self.allocate());
        let (label, end) = (self.label(), self.label());
        let outer = self.frame.handler.replace(Handler { label, register });
        body(self);
        self.frame.handler = outer;
        self.jump(end, span);
        self.place(label);
        self.perform(Operation::Close { is_throwing: true }, core::slice::from_ref(iterator), span);
        self.emit(Action::Rethrow(register), span);
        self.place(end);
        self.release(mark);
    }

    fn destructure_object(
        &mut self,
        properties: &[(Key, Element)],
        rest: Option<&Pattern>,
        source: Operand,
        binding: Binding,
        span: Span,
    ) {
        self.perform(Operation::Unary(Unary::RequireObject), core::slice::from_ref(&source), span);
        let mut taken = Vec::new();
        for (key, Element { target, value }) in properties {
            let mark = self.mark();
            let operands = [source.clone(), self.converted_key(key, target.span)];
            self.bind_element(target, value.as_ref(), binding, &mut |this| {
                this.compute(Operation::Get, &operands, target.span)
            });
            match rest {
                Some(_) => taken.push(operands[1].clone()),
                None => self.release(mark),
            }
        }
        if let Some(rest) = rest {
            self.bind_element(rest, None, binding, &mut |this| {
                let others = this.compute(Operation::Object, &[], rest.span);
                let operands = [&[others.clone(), source.clone()][..], &taken].concat();
                this.perform(Operation::CopyProperties, &operands, rest.span);
                others
            });
        }
    }
}

//! Chains such as `a.b(c)?.[0]`: properties, calls, `new`, `super` and `delete`.

use alloc::vec::Vec;

use base::Span;
use readers::span;

use super::Lowering;
use super::emit::{IS_NULLISH, Mark};
use super::variables::VariableKind;
use crate::ir::{Label, Operand, Operation};
use crate::tree::{Expression, ExpressionKind, Key, Link, LinkKind};

/// A property whose object and key have been evaluated.
pub(super) struct Reference {
    pub object: Operand,
    pub key: Operand,
    /// The `this` of `super.a`.
    pub receiver: Option<Operand>,
    pub is_private_method: bool,
    /// The span of the key.
    pub span: Span,
}

impl Reference {
    pub fn operands(&self, value: Option<Operand>) -> Vec<Operand> {
        let start = [self.object.clone(), self.key.clone()];
        start.into_iter().chain(value).chain(self.receiver.clone()).collect()
    }
}

/// A chain as far as it has been lowered.
struct Progress {
    mark: Mark,
    value: Operand,
    /// The `this` of a call that follows.
    receiver: Operand,
    /// Whether the chain so far is just `super`. Its value is then `this`.
    is_super: bool,
    /// Where each `?.` jumps to.
    skip: Option<Label>,
}

fn is_call(link: Option<&Link>) -> bool {
    link.is_some_and(|link| !matches!(link.kind, LinkKind::Get(_)))
}

impl Lowering<'_> {
    pub(super) fn chain(&mut self, first: &Expression, links: &[Link], whole: Span) -> Operand {
        let Progress { mark, value, skip, .. } = self.follow(first, links, false, whole);
        self.or_if_skipped(mark, value, skip, Operand::Undefined, whole)
    }

    /// Ends a chain with one value or, if a `?.` skipped the rest of it, another.
    fn or_if_skipped(
        &mut self,
        mark: Mark,
        value: Operand,
        skip: Option<Label>,
        otherwise: Operand,
        span: Span,
    ) -> Operand {
        let Some(skip) = skip else { return value };
        let end = self.label();
        self.settle(mark, value, span);
        self.jump(end, span);
        self.place(skip);
        let result = self.settle(mark, otherwise, span);
        self.place(end);
        result
    }

    /// Lowers some links. If the result `is_called`, its receiver is kept too.
    fn follow(
        &mut self,
        first: &Expression,
        links: &[Link],
        is_called: bool,
        whole: Span,
    ) -> Progress {
        let mut progress = self.start_chain(first, links);
        let mut call_start = whole.start;
        for (index, link) in links.iter().enumerate() {
            self.skip_if_nullish(&mut progress, link);
            if let LinkKind::Get(key) = &link.kind {
                let next = links.get(index + 1);
                let keeps_receiver = is_call(next) || (next.is_none() && is_called);
                self.get(&mut progress, key, link, keeps_receiver);
                continue;
            }
            // A method is shown from its dot, but `.test(s)` would not say which regex it is.
            let method = index.checked_sub(1).map(|before| &links[before]);
            let method = method.filter(|it| matches!(it.kind, LinkKind::Get(_)));
            let start = match method.filter(|it| !matches!(self.key_text(it), "test" | "exec")) {
                Some(method) if index > 1 || !matches!(first.kind, ExpressionKind::Super) => {
                    method.span.start
                }
                _ => call_start,
            };
            self.call(&mut progress, link, span(start, link.span.end));
            if method.is_some() {
                call_start = link.span.end;
            }
        }
        progress
    }

    fn start_chain(&mut self, first: &Expression, links: &[Link]) -> Progress {
        let mark = self.mark();
        let is_super = matches!(first.kind, ExpressionKind::Super);
        let (mut value, mut receiver) = (Operand::Undefined, Operand::Undefined);
        match (&first.kind, links.first()) {
            (ExpressionKind::Super, link) if is_call(link) => {}
            (ExpressionKind::Chain(inner, links), link) if is_call(link) => {
                (value, receiver) = self.bracketed_callee(inner, links, first.span);
            }
            (
                ExpressionKind::Name(name),
                Some(link @ Link { kind: LinkKind::Call(arguments), .. }),
            ) => {
                if &**name == "require" {
                    self.note_require(arguments);
                } else if &**name == "eval" && !link.is_optional && self.find(name).is_none() {
                    self.capture_all();
                    let place = span(first.span.start, link.span.end);
                    self.perform(Operation::Unmodelled("`eval`"), &[], place);
                }
                value = self.value(first);
            }
            _ => value = self.value(first),
        }
        Progress { mark, value, receiver, is_super, skip: None }
    }

    /// The function and the receiver of `(a.b)()` or `(a?.b)()`.
    fn bracketed_callee(
        &mut self,
        first: &Expression,
        links: &[Link],
        span: Span,
    ) -> (Operand, Operand) {
        let Progress { mark, value, receiver, skip, .. } = self.follow(first, links, true, span);
        let Some(skip) = skip else { return (value, receiver) };
        self.release(mark);
        let (receiver_at, value_at, end) = (self.allocate(), self.allocate(), self.label());
        // The value may be in the first of the two registers, but the receiver is never in the second.
        self.copy(value_at, value, span);
        self.copy(receiver_at, receiver, span);
        self.jump(end, span);
        self.place(skip);
        self.copy(value_at, Operand::Undefined, span);
        self.copy(receiver_at, Operand::Undefined, span);
        self.place(end);
        (Operand::Register(value_at), Operand::Register(receiver_at))
    }

    fn skip_if_nullish(&mut self, progress: &mut Progress, link: &Link) {
        if link.is_optional {
            let skip = *progress.skip.get_or_insert_with(|| self.label());
            let operands = [progress.value.clone()];
            self.jump_on((IS_NULLISH, &operands), true, skip, link.span);
        }
    }

    /// The text of a link such as `?.name`, without its dot.
    fn key_text(&self, link: &Link) -> &str {
        let text = self.text.get(link.span.start..link.span.end).unwrap_or_default();
        text.trim_start_matches(['?', '.']).trim_start()
    }

    fn reference_at(&mut self, progress: &mut Progress, key: &Key, link: &Link) -> Reference {
        let span = match key {
            Key::Computed(expression) => expression.span,
            _ => span(link.span.end - self.key_text(link).len(), link.span.end),
        };
        let is_private_method = matches!(key, Key::Private(name) if self.find(name).is_some_and(|id| {
            self.variables[id].kind == VariableKind::Private { is_method: true }
        }));
        let (mut object, mut receiver) = (progress.value.clone(), None);
        let key = self.key(key, span);
        if core::mem::take(&mut progress.is_super) {
            let mark = self.mark();
            let home = self.frame.context.home.map_or(Operand::Undefined, |id| self.read(id, span));
            receiver = Some(object);
            object = self.finish(mark, Operation::PrototypeOf, &[home], span);
        }
        Reference { object, key, receiver, is_private_method, span }
    }

    fn get(&mut self, progress: &mut Progress, key: &Key, link: &Link, keeps_receiver: bool) {
        let (above_object, object) = (self.mark(), progress.value.clone());
        let reference = self.reference_at(progress, key, link);
        let mark = if keeps_receiver { above_object } else { progress.mark };
        progress.value =
            self.finish(mark, Operation::Get, &reference.operands(None), reference.span);
        progress.receiver = object;
    }

    fn call(&mut self, progress: &mut Progress, link: &Link, span: Span) {
        let receiver = core::mem::replace(&mut progress.receiver, Operand::Undefined);
        let mut operands = alloc::vec![progress.value.clone(), receiver];
        let arguments = match &link.kind {
            LinkKind::Get(_) => return,
            LinkKind::Call(arguments) if core::mem::take(&mut progress.is_super) => {
                progress.value = self.call_super(arguments, span);
                return;
            }
            LinkKind::Call(arguments) => arguments,
            LinkKind::Template(template) => {
                operands.push(self.template_object(template, link.span));
                &template.expressions
            }
        };
        let is_spread = self.arguments(arguments, &mut operands, span);
        let operation = if is_spread { Operation::Apply } else { Operation::Call };
        progress.value = self.finish(progress.mark, operation, &operands, span);
    }

    /// Adds the arguments to the operands. If one has a `...`, it adds an array of them all, and says so.
    pub(super) fn arguments(
        &mut self,
        arguments: &[Expression],
        operands: &mut Vec<Operand>,
        span: Span,
    ) -> bool {
        let is_spread = arguments.iter().any(|it| matches!(it.kind, ExpressionKind::Spread(_)));
        if is_spread {
            operands.push(self.array(arguments, span));
        } else {
            operands.extend(arguments.iter().map(|it| self.value(it)));
        }
        is_spread
    }

    pub(super) fn construct(
        &mut self,
        class: &Expression,
        arguments: &[Expression],
        span: Span,
    ) -> Operand {
        let mark = self.mark();
        let mut operands = alloc::vec![self.value(class); 2];
        let is_spread = self.arguments(arguments, &mut operands, span);
        let operation = if is_spread { Operation::Construct } else { Operation::New };
        self.finish(mark, operation, &operands, span)
    }

    /// If an expression ends in a property, lowers all but the look-up. The label is where a `?.` jumps to.
    pub(super) fn reference(
        &mut self,
        expression: &Expression,
    ) -> Option<(Reference, Option<Label>)> {
        let ExpressionKind::Chain(first, links) = &expression.kind else { return None };
        let (last, others) = links.split_last()?;
        let LinkKind::Get(key) = &last.kind else { return None };
        let mut progress = self.follow(first, others, false, expression.span);
        self.skip_if_nullish(&mut progress, last);
        Some((self.reference_at(&mut progress, key, last), progress.skip))
    }

    pub(super) fn delete(&mut self, operand: &Expression, span: Span) -> Operand {
        let mark = self.mark();
        if let ExpressionKind::Name(name) = &operand.kind {
            if self.find(name).is_some() {
                return Operand::Bool(false);
            }
            let global = Operation::Global { name: "globalThis".into(), may_be_missing: false };
            let operands = [self.compute(global, &[], span), super::string(name)];
            return self.finish(mark, Operation::Delete, &operands, span);
        }
        let Some((reference, skip)) = self.reference(operand) else {
            self.effect(operand);
            return Operand::Bool(true);
        };
        if reference.receiver.is_some() {
            self.throw_new("ReferenceError", "Unsupported reference to 'super'", span);
        }
        let result = self.finish(mark, Operation::Delete, &[reference.object, reference.key], span);
        self.or_if_skipped(mark, result, skip, Operand::Bool(true), span)
    }
}

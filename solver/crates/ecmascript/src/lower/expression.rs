//! Expressions and their operators.

use alloc::vec::Vec;

use base::Span;
use readers::span;

use super::Lowering;
use super::emit::IS_NULLISH;
use crate::ir::{self, Binary, Label, Name, Operand, Operation};
use crate::tree::{Expression, ExpressionKind, Operator, Unary};

impl Lowering<'_> {
    /// Emits what computes an expression. The result is a constant, a variable's register, or one new register.
    pub(super) fn value(&mut self, expression: &Expression) -> Operand {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Null => Operand::Null,
            ExpressionKind::Bool(truth) => Operand::Bool(*truth),
            ExpressionKind::Number(number) => Operand::Number(*number),
            ExpressionKind::String(word) => Operand::String(word.clone()),
            ExpressionKind::Template(texts, parts) => self.template(texts, parts, span),
            ExpressionKind::Regex { source, flags } => self.compute(
                Operation::Regex { source: source.clone(), flags: flags.clone() },
                &[],
                span,
            ),
            ExpressionKind::Name(name) => self.read_name(name, false, span),
            ExpressionKind::This | ExpressionKind::Super => {
                self.read(self.frame.context.this, span)
            }
            ExpressionKind::NewTarget => self.read(self.frame.context.new_target, span),
            ExpressionKind::Array(items) => self.array(items, span),
            // The list that these stand in deals with them.
            ExpressionKind::Hole | ExpressionKind::Spread(_) => Operand::Undefined,
            ExpressionKind::Object(properties) => self.object(properties, span),
            ExpressionKind::Function(_) | ExpressionKind::Class(_) => {
                self.named_value(expression, Some("".into()))
            }
            ExpressionKind::Unary(operator, operand) => self.unary(*operator, operand, span),
            ExpressionKind::Update { is_increment, gives_old, target } => {
                self.update(target, *is_increment, *gives_old, span)
            }
            ExpressionKind::Binary(first, rest) => self.binary(first, rest, span),
            ExpressionKind::HasPrivate(name, object) => self.has_private(name, object, span),
            ExpressionKind::Conditional(arms, otherwise) => self.conditional(arms, otherwise),
            ExpressionKind::Assign(targets, value) => self.assignment(targets, value, span),
            ExpressionKind::Sequence(items) => {
                let Some((last, others)) = items.split_last() else { return Operand::Undefined };
                others.iter().for_each(|item| self.effect(item));
                self.value(last)
            }
            ExpressionKind::Chain(first, links) => self.chain(first, links, span),
            ExpressionKind::New(class, arguments) => self.construct(class, arguments, span),
            ExpressionKind::BigInt => self.unmodelled("a BigInt", &[], span),
            ExpressionKind::ImportMeta => self.unmodelled("`import.meta`", &[], span),
            ExpressionKind::Import(arguments) => self.unmodelled("`import()`", arguments, span),
            ExpressionKind::Yield { value, .. } => {
                let operands = value.as_deref().map(core::slice::from_ref).unwrap_or_default();
                self.unmodelled("`yield`", operands, span)
            }
        }
    }

    /// The same, but a function or a class that has no name gets this one, as in `const f = () => {}`.
    pub(super) fn named_value(&mut self, expression: &Expression, name: Option<Name>) -> Operand {
        match &expression.kind {
            ExpressionKind::Function(function) => self.function_expression(function, name),
            ExpressionKind::Class(class) => self.class(class, name),
            _ => self.value(expression),
        }
    }

    /// Emits an expression whose value is not needed.
    pub(super) fn effect(&mut self, expression: &Expression) {
        let (mark, start) = (self.mark(), self.here());
        self.value(expression);
        if self.here() > start {
            self.discard(mark);
        }
        self.release(mark);
    }

    fn unmodelled(&mut self, what: &'static str, operands: &[Expression], span: Span) -> Operand {
        let mark = self.mark();
        let operands: Vec<_> = operands.iter().map(|it| self.value(it)).collect();
        self.finish(mark, Operation::Unmodelled(what), &operands, span)
    }

    fn unary(&mut self, operator: Unary, operand: &Expression, span: Span) -> Operand {
        let mark = self.mark();
        let operator = match operator {
            Unary::Not => ir::Unary::Not,
            Unary::Minus => ir::Unary::Minus,
            Unary::Plus => ir::Unary::Plus,
            Unary::Invert => ir::Unary::Invert,
            Unary::TypeOf => ir::Unary::TypeOf,
            Unary::Void => {
                self.effect(operand);
                return Operand::Undefined;
            }
            Unary::Delete => return self.delete(operand, span),
            Unary::Await => {
                return self.unmodelled("`await`", core::slice::from_ref(operand), span);
            }
        };
        let value = match (operator, &operand.kind) {
            (ir::Unary::Minus, ExpressionKind::Number(number)) => return Operand::Number(-number),
            (ir::Unary::TypeOf, ExpressionKind::Name(name)) => {
                self.read_name(name, true, operand.span)
            }
            _ => self.value(operand),
        };
        self.finish(mark, Operation::Unary(operator), &[value], span)
    }

    /// The operators at the start of a chain of them, whose whole span is given.
    pub(super) fn binary(
        &mut self,
        first: &Expression,
        rest: &[(Operator, Expression)],
        whole: Span,
    ) -> Operand {
        let mark = self.mark();
        let (mut left, mut left_span) = (self.value(first), first.span);
        // In `a && b && c`, both jumps go to the end.
        let mut end = None;
        for (index, (operator, right)) in rest.iter().enumerate() {
            let so_far = span(whole.start, self.end_with_brackets(right, whole));
            if let Operator::Eager(operator) = operator {
                let operands = [left, self.value(right)];
                left = self.finish(mark, Operation::Binary(*operator), &operands, so_far);
                left_span = so_far;
                continue;
            }
            let label = end.take().unwrap_or_else(|| self.label());
            let decisive = self.settle(mark, left, left_span);
            self.short_circuit(*operator, decisive, label, left_span);
            self.release(mark);
            let value = self.value(right);
            left = self.settle(mark, value, right.span);
            if rest.get(index + 1).is_some_and(|(next, _)| next == operator) {
                (end, left_span) = (Some(label), right.span);
            } else {
                self.place(label);
                left_span = so_far;
            }
        }
        left
    }

    /// Where an operand ends, after the `)` that follow it within `whole`.
    pub(super) fn end_with_brackets(&self, operand: &Expression, whole: Span) -> usize {
        let after = self.text.get(operand.span.end..whole.end).unwrap_or_default();
        let others = after.trim_start_matches(|it: char| it == ')' || it.is_whitespace());
        operand.span.end + after[..after.len() - others.len()].trim_end().len()
    }

    /// Jumps if the left side of `&&`, `||` or `??` is the result.
    pub(super) fn short_circuit(
        &mut self,
        operator: Operator,
        left: Operand,
        end: Label,
        span: Span,
    ) {
        match operator {
            Operator::Coalesce => self.jump_on((IS_NULLISH, &[left]), false, end, span),
            _ => self.jump_if(left, operator == Operator::Or, end, span),
        }
    }

    fn has_private(&mut self, name: &Name, object: &Expression, span: Span) -> Operand {
        let mark = self.mark();
        let operands = [self.read_name(name, false, span), self.value(object)];
        self.finish(mark, Operation::Binary(Binary::In), &operands, span)
    }

    fn conditional(
        &mut self,
        arms: &[(Expression, Expression)],
        otherwise: &Expression,
    ) -> Operand {
        let (mark, end) = (self.mark(), self.label());
        for (test, then) in arms {
            let next = self.label();
            self.branch(test, false, next);
            let value = self.value(then);
            self.settle(mark, value, then.span);
            self.jump(end, then.span);
            self.release(mark);
            self.place(next);
        }
        let value = self.value(otherwise);
        let result = self.settle(mark, value, otherwise.span);
        self.place(end);
        result
    }
}

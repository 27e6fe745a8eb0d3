//! `=`, `+=`, `||=` and `++`.
//!
//! The object and the key of a target are evaluated first, then the value, and then it is stored.

use alloc::vec::Vec;

use base::Span;
use readers::span;

use super::Lowering;
use super::chain::Reference;
use super::emit::Mark;
use super::pattern::Binding;
use crate::ir::{Binary, Label, Name, Operand, Operation, Unary};
use crate::tree::{Expression, ExpressionKind, Operator, Pattern, PatternKind};

/// What is assigned to, with all evaluated that comes before the value.
pub(super) enum Target<'t> {
    Name(&'t Name, Span),
    Property(Reference),
    Pattern(&'t Pattern),
    /// Such as `f()`, which has thrown by now.
    Invalid,
}

/// What is left to do for one operator of `a = b += c` once its right side is known.
enum Pending {
    Store,
    Combine {
        operator: Binary,
        old: Operand,
    },
    /// `||=` and the like, which jump to the label if the old value stays.
    Rejoin(Label),
}

/// The name that `target = () => {}` gives the function.
pub(super) fn name_for(target: &Pattern) -> Option<Name> {
    match &target.kind {
        PatternKind::Name(name) => Some(name.clone()),
        _ => Some("".into()),
    }
}

impl Lowering<'_> {
    pub(super) fn target<'t>(&mut self, pattern: &'t Pattern) -> Target<'t> {
        match &pattern.kind {
            PatternKind::Name(name) => Target::Name(name, pattern.span),
            PatternKind::Place(expression) => self.target_at(expression),
            PatternKind::Array(..) | PatternKind::Object(..) => Target::Pattern(pattern),
        }
    }

    fn target_at<'t>(&mut self, expression: &'t Expression) -> Target<'t> {
        if let ExpressionKind::Name(name) = &expression.kind {
            return Target::Name(name, expression.span);
        }
        if let Some((reference, _)) = self.reference(expression) {
            return Target::Property(reference);
        }
        self.effect(expression);
        self.throw_new("ReferenceError", "Invalid left-hand side in assignment", expression.span);
        Target::Invalid
    }

    /// Gets a target ready to be both read and written, which converts its key only once.
    fn convert_key(&mut self, target: &mut Target<'_>) {
        if let Target::Property(it @ Reference { key: Operand::Register(_), .. }) = target {
            let (object, key) = ([it.object.clone()], [it.key.clone()]);
            self.perform(Operation::Unary(Unary::RequireObject), &object, it.span);
            it.key = self.compute(Operation::Unary(Unary::ToKey), &key, it.span);
        }
    }

    fn load(&mut self, target: &Target<'_>) -> Operand {
        match target {
            Target::Name(name, span) => self.read_name(name, false, *span),
            Target::Property(it) => self.compute(Operation::Get, &it.operands(None), it.span),
            Target::Pattern(_) | Target::Invalid => Operand::Undefined,
        }
    }

    pub(super) fn put(&mut self, target: &Target<'_>, value: Operand, binding: Binding) {
        match (target, binding) {
            (Target::Name(name, span), Binding::Assign) => self.write_name(name, value, *span),
            (Target::Name(name, span), Binding::Initialise) => {
                self.initialise_name(name, value, *span)
            }
            (Target::Property(it), _) if it.is_private_method => {
                self.throw_new("TypeError", "Private method is not writable", it.span);
            }
            (Target::Property(it), _) => {
                self.perform(Operation::Set, &it.operands(Some(value)), it.span)
            }
            (Target::Pattern(pattern), _) => self.destructure(pattern, value, binding),
            (Target::Invalid, _) => {}
        }
    }

    pub(super) fn assignment(
        &mut self,
        targets: &[(Pattern, Option<Operator>)],
        value: &Expression,
        whole: Span,
    ) -> Operand {
        let mark = self.mark();
        let mut started: Vec<(Target<'_>, Mark, Pending)> = Vec::new();
        for (pattern, operator) in targets {
            started.push(self.start_assignment(pattern, *operator));
        }
        let name = match targets.last() {
            Some((pattern, operator)) if !matches!(operator, Some(Operator::Eager(_))) => {
                name_for(pattern)
            }
            _ => Some("".into()),
        };
        let mut value = self.named_value(value, name);
        for ((target, above, pending), (pattern, _)) in started.into_iter().zip(targets).rev() {
            let place = span(pattern.span.start, whole.end);
            if let Pending::Combine { operator, old } = &pending {
                value =
                    self.finish(above, Operation::Binary(*operator), &[old.clone(), value], place);
            }
            self.put(&target, value.clone(), Binding::Assign);
            if let Pending::Rejoin(end) = pending {
                value = self.settle(above, value, place);
                self.place(end);
            }
        }
        self.keep(mark, value, whole)
    }

    /// The mark is above the target's own registers.
    fn start_assignment<'t>(
        &mut self,
        pattern: &'t Pattern,
        operator: Option<Operator>,
    ) -> (Target<'t>, Mark, Pending) {
        let mut target = self.target(pattern);
        let Some(operator) = operator else { return (target, self.mark(), Pending::Store) };
        self.convert_key(&mut target);
        let (above, old) = (self.mark(), self.load(&target));
        if let Operator::Eager(operator) = operator {
            return (target, above, Pending::Combine { operator, old });
        }
        let (old, end) = (self.settle(above, old, pattern.span), self.label());
        self.short_circuit(operator, old, end, pattern.span);
        self.release(above);
        (target, above, Pending::Rejoin(end))
    }

    pub(super) fn update(
        &mut self,
        target: &Expression,
        is_increment: bool,
        gives_old: bool,
        span: Span,
    ) -> Operand {
        let mark = self.mark();
        let mut target = self.target_at(target);
        self.convert_key(&mut target);
        let (above, old) = (self.mark(), self.load(&target));
        let old = self.finish(above, Operation::Unary(Unary::Plus), &[old], span);
        let step = Operation::Binary(if is_increment { Binary::Add } else { Binary::Subtract });
        let new_at = if gives_old { self.mark() } else { above };
        let new = self.finish(new_at, step, &[old.clone(), Operand::Number(1.0)], span);
        self.put(&target, new.clone(), Binding::Assign);
        self.keep(mark, if gives_old { old } else { new }, span)
    }
}

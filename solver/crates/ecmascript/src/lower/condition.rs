//! Tests, whose `!`, `&&` and `||` become jumps and compute no value.
//!
//! `if (a && !b) c` is "unless a jump to the end; if b jump to the end; c".

use alloc::vec::Vec;

use base::Span;
use readers::span;

use super::Lowering;
use crate::ir::Label;
use crate::tree::{Expression, ExpressionKind, Operator, Unary};

/// Jump to `label` if the truthiness is `when`.
#[derive(Clone, Copy)]
struct Goal {
    when: bool,
    label: Label,
}

impl Lowering<'_> {
    /// Jumps if the truthiness of `test` is `when`, and goes on otherwise.
    pub(super) fn branch(&mut self, test: &Expression, when: bool, label: Label) {
        match &test.kind {
            ExpressionKind::Unary(Unary::Not, operand) => self.branch(operand, !when, label),
            ExpressionKind::Binary(first, rest) => {
                self.branch_on_chain(first, rest, Goal { when, label }, test.span);
            }
            _ => {
                let mark = self.mark();
                let value = self.value(test);
                self.jump_if(value, when, label, test.span);
                self.release(mark);
            }
        }
    }

    /// In `a < b && c || d`, the start `a < b` is computed, and the rest are jumps.
    fn branch_on_chain(
        &mut self,
        first: &Expression,
        rest: &[(Operator, Expression)],
        mut goal: Goal,
        whole: Span,
    ) {
        let is_logical = |operator: &Operator| matches!(operator, Operator::And | Operator::Or);
        let computed = rest.iter().rposition(|(it, _)| !is_logical(it)).map_or(0, |last| last + 1);
        let (start, logical) = rest.split_at(computed);

        // The last operand has the goal of the whole. What is left of it has the same goal if it can decide
        // the result that way. If it can only decide it the other way, it then jumps past that operand.
        let mut operands = Vec::new();
        for (operator, right) in logical.iter().rev() {
            let decisive = *operator == Operator::Or;
            let past = (goal.when != decisive).then(|| self.label());
            operands.push((right, goal, past));
            goal = Goal { when: decisive, label: past.unwrap_or(goal.label) };
        }

        if let Some((_, last)) = start.last() {
            let (mark, value) = (self.mark(), self.binary(first, start, whole));
            let place = span(whole.start, self.end_with_brackets(last, whole));
            self.jump_if(value, goal.when, goal.label, place);
            self.release(mark);
        } else {
            self.branch(first, goal.when, goal.label);
        }
        for (operand, goal, past) in operands.into_iter().rev() {
            self.branch(operand, goal.when, goal.label);
            if let Some(past) = past {
                self.place(past);
            }
        }
    }
}

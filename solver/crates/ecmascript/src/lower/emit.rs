//! The function under construction: its instructions, its labels, and its registers.
//!
//! Registers are used as a stack. To compute `a + f()`, note the height of the stack with a [`Mark`], lower the
//! two operands above it, and [`finish`](Lowering::finish): that frees them, and leaves the sum at the mark.

use alloc::string::String;
use alloc::vec::Vec;

use base::{Map, Span};

use super::exits::Enclosure;
use super::function::Context;
use super::variables::VariableId;
use super::{Lowering, string};
use crate::ir::{Action, Binary, Handler, Instruction, Label, Operand, Operation, Register, Unary};

#[derive(Default)]
pub(super) struct Frame {
    /// Its place among the facts.
    pub number: usize,
    pub is_strict: bool,
    /// Whether the code at hand is a strict part of a class, such as a computed key, in a function that is not.
    pub is_locally_strict: bool,
    pub is_derived: bool,
    pub context: Context,
    /// The register of each captured cell.
    pub captures: Map<VariableId, Register>,
    /// The `var` that a function in a block is copied to, by where that function starts.
    pub block_functions: Map<usize, VariableId>,
    /// If this is the body of a TypeScript namespace, its object and its path.
    pub namespace: Option<(VariableId, String)>,
    /// The parameters that are also fields, as in TypeScript's `constructor(private a)`.
    pub properties: Vec<VariableId>,
    pub enclosures: Vec<Enclosure>,
    pub handler: Option<Handler>,

    /// Until the function is complete, their labels are indices into `labels`.
    pub instructions: Vec<Instruction>,
    pub labels: Vec<Label>,
    pub last_label: Option<Label>,
    /// The first free register, and the most that were ever in use.
    pub top: Register,
    pub registers: Register,
}

impl Frame {
    /// Gives the instructions, with the place of each label filled in.
    pub fn take_instructions(&mut self) -> Vec<Instruction> {
        for instruction in &mut self.instructions {
            if let Action::Jump(label) | Action::Branch { label, .. } = &mut instruction.action {
                *label = self.labels[*label];
            }
            if let Some(handler) = &mut instruction.handler {
                handler.label = self.labels[handler.label];
            }
        }
        self.instructions.shrink_to_fit();
        core::mem::take(&mut self.instructions)
    }
}

/// How many registers are in use, and how many variables are held.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub top: Register,
    held: usize,
}

impl Lowering<'_> {
    pub(super) fn mark(&self) -> Mark {
        Mark { top: self.frame.top, held: self.held.len() }
    }

    pub(super) fn release(&mut self, mark: Mark) {
        self.frame.top = mark.top;
        for id in self.held.drain(mark.held..) {
            self.variables[id].holds -= 1;
        }
    }

    pub(super) fn allocate(&mut self) -> Register {
        self.frame.top += 1;
        self.frame.registers = self.frame.registers.max(self.frame.top);
        self.frame.top - 1
    }

    /// The index of the next instruction.
    pub(super) fn here(&self) -> Label {
        self.frame.instructions.len()
    }

    /// A label to jump to, which is yet to be [placed](Self::place).
    pub(super) fn label(&mut self) -> Label {
        self.frame.labels.push(0);
        self.frame.labels.len() - 1
    }

    pub(super) fn place(&mut self, label: Label) {
        self.frame.labels[label] = self.here();
        self.frame.last_label = Some(self.here());
    }

    pub(super) fn emit(&mut self, action: Action, span: Span) {
        if !self.is_second_walk || !self.pay(1) {
            return;
        }
        let mut bytes = size_of::<Instruction>();
        if let Action::Compute { operands, .. } = &action {
            bytes += size_of_val(&operands[..]);
        }
        self.bytes += bytes;
        self.stop = self.budget.hold(bytes).err();
        self.frame.instructions.push(Instruction { action, span, handler: self.frame.handler });
    }

    pub(super) fn compute_to(
        &mut self,
        to: Option<Register>,
        mut operation: Operation,
        operands: &[Operand],
        span: Span,
    ) {
        // These three take their strictness from the whole function.
        if self.frame.is_locally_strict
            && matches!(operation, Operation::Set | Operation::SetGlobal(_) | Operation::Delete)
        {
            operation = Operation::Unmodelled("an assignment in the head of a class or a member");
        }
        if self.is_second_walk {
            self.emit(Action::Compute { to, operation, operands: operands.to_vec() }, span);
        }
    }

    /// Emits an operation whose result is not needed.
    pub(super) fn perform(&mut self, operation: Operation, operands: &[Operand], span: Span) {
        self.compute_to(None, operation, operands, span);
    }

    /// Emits an operation, with its result in a new register.
    pub(super) fn compute(
        &mut self,
        operation: Operation,
        operands: &[Operand],
        span: Span,
    ) -> Operand {
        let to = self.allocate();
        self.compute_to(Some(to), operation, operands, span);
        Operand::Register(to)
    }

    /// Emits an operation, with its result in place of all that is above the mark.
    pub(super) fn finish(
        &mut self,
        mark: Mark,
        operation: Operation,
        operands: &[Operand],
        span: Span,
    ) -> Operand {
        self.release(mark);
        self.compute(operation, operands, span)
    }

    pub(super) fn copy(&mut self, to: Register, value: Operand, span: Span) {
        if value != Operand::Register(to) {
            self.compute_to(Some(to), Operation::Copy, &[value], span);
        }
    }

    /// Puts a value in the register at the mark, and frees those above it.
    pub(super) fn settle(&mut self, mark: Mark, value: Operand, span: Span) -> Operand {
        self.release(mark);
        let to = self.allocate();
        self.copy(to, value, span);
        Operand::Register(to)
    }

    /// Frees the registers above the mark, but for one if the value needs it.
    pub(super) fn keep(&mut self, mark: Mark, value: Operand, span: Span) -> Operand {
        if matches!(value, Operand::Register(register) if register >= mark.top) {
            return self.settle(mark, value, span);
        }
        self.frame.top = mark.top;
        value
    }

    /// Frees the registers above the mark. If the last instruction put a result there, it need not.
    pub(super) fn discard(&mut self, mark: Mark) {
        self.release(mark);
        let is_jumped_over = self.frame.last_label == Some(self.here());
        if let Some(last) = self.frame.instructions.last_mut()
            && let Action::Compute { to, operation, .. } = &mut last.action
            && to.take_if(|to| *to >= mark.top).is_some()
            && matches!(operation, Operation::Copy)
            && !is_jumped_over
        {
            self.frame.instructions.pop();
        }
    }

    pub(super) fn jump(&mut self, label: Label, span: Span) {
        self.emit(Action::Jump(label), span);
    }

    /// Jumps if the truthiness of `test` is `when`.
    pub(super) fn jump_if(&mut self, test: Operand, when: bool, label: Label, span: Span) {
        let truth = match test {
            Operand::Bool(truth) => truth,
            Operand::Number(number) => number != 0.0 && !number.is_nan(),
            _ => return self.emit(Action::Branch { test, when, label }, span),
        };
        if truth == when {
            self.jump(label, span);
        }
    }

    /// Jumps if the truthiness of an operation's result is `when`.
    pub(super) fn jump_on(
        &mut self,
        (operation, operands): (Operation, &[Operand]),
        when: bool,
        label: Label,
        span: Span,
    ) {
        let mark = self.mark();
        let test = self.compute(operation, operands, span);
        self.jump_if(test, when, label, span);
        self.release(mark);
    }

    /// Throws a new error of a global class, such as `TypeError`.
    pub(super) fn throw_new(&mut self, class: &str, message: &str, span: Span) {
        let mark = self.mark();
        let global = Operation::Global { name: class.into(), may_be_missing: false };
        let class = self.compute(global, &[], span);
        let operands = [class.clone(), class, string(message)];
        let error = self.finish(mark, Operation::New, &operands, span);
        self.emit(Action::Throw(error), span);
        self.release(mark);
    }
}

/// `===`.
pub(super) const IS_SAME: Operation =
    Operation::Binary(Binary::Equal { is_strict: true, is_negated: false });

pub(super) const IS_NULLISH: Operation = Operation::Unary(Unary::IsNullish);

//! `break`, `continue`, `return` and `try`.
//!
//! A jump out of a `for…of` closes its iterator first. A jump out of a `try` with a `finally` notes its number in
//! a register, and goes to the `finally`, which is emitted only once. After that, the register says how to go on:
//!
//! ```text
//! try { if (a) return b; f() } finally { g() }
//!
//!     how = 0
//!     unless a jump to A
//!     value = b; how = 2; jump to F
//! A:  f()                               (a throw goes to T, with the error in `value`)
//!     jump to F
//! T:  how = 1
//! F:  g()
//!     if how is 1 throw value
//!     if how is 2 return value
//! ```

use alloc::vec::Vec;

use base::Span;

use super::Lowering;
use super::emit::IS_SAME;
use super::hoisting::bound_names;
use super::pattern::Binding;
use super::variables::VariableKind;
use crate::ir::{Action, Handler, Label, Name, Operand, Operation, Register, Unary};
use crate::tree::{Catch, Statement, Try};

/// Something around the code at hand that a jump may go to, or must go through.
pub(super) enum Enclosure {
    Target {
        name: Option<Name>,
        is_continue: bool,
        label: Label,
    },
    /// A `for…of`, and the handler outside it.
    Iterator {
        register: Register,
        handler: Option<Handler>,
    },
    Finally(Finally),
}

pub(super) struct Finally {
    label: Label,
    /// It holds 0 for the normal way, or else one more than an index into `exits`.
    how: Register,
    /// It holds what is thrown or returned.
    value: Register,
    exits: Vec<(Exit, Span)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    /// To the label of the enclosure with this index.
    Jump {
        enclosure: usize,
        label: Label,
    },
    Return,
    Rethrow,
}

impl Lowering<'_> {
    pub(super) fn break_or_continue(&mut self, wanted: Option<&Name>, continues: bool, span: Span) {
        let mut enclosures = self.frame.enclosures.iter().enumerate().rev();
        let exit = enclosures.find_map(|(enclosure, it)| match it {
            Enclosure::Target { name, is_continue, label }
                if name.as_ref() == wanted && *is_continue == continues =>
            {
                Some(Exit::Jump { enclosure, label: *label })
            }
            _ => None,
        });
        if let Some(exit) = exit {
            self.leave(exit, Operand::Undefined, span);
        }
    }

    /// Goes as far towards an exit as the next `finally`.
    pub(super) fn leave(&mut self, exit: Exit, value: Operand, span: Span) {
        let handler = self.frame.handler;
        let outermost = if let Exit::Jump { enclosure, .. } = exit { enclosure } else { 0 };
        for index in (outermost..self.frame.enclosures.len()).rev() {
            match &mut self.frame.enclosures[index] {
                Enclosure::Target { .. } => {}
                &mut Enclosure::Iterator { register, handler } => {
                    self.frame.handler = handler;
                    let close = Operation::Close { is_throwing: false };
                    self.perform(close, &[Operand::Register(register)], span);
                }
                Enclosure::Finally(finally) => {
                    let known = finally.exits.iter().position(|&(it, _)| it == exit);
                    let number = known.unwrap_or_else(|| {
                        finally.exits.push((exit, span));
                        finally.exits.len() - 1
                    });
                    let Finally { label, how, value: kept, .. } = *finally;
                    if exit == Exit::Return {
                        self.copy(kept, value, span);
                    }
                    self.copy(how, Operand::Number((number + 1) as f64), span);
                    self.jump(label, span);
                    self.frame.handler = handler;
                    return;
                }
            }
        }
        match exit {
            Exit::Jump { label, .. } => self.jump(label, span),
            _ if self.frame.is_derived => self.return_from_derived(value, span),
            _ => self.emit(Action::Return(value), span),
        }
        self.frame.handler = handler;
    }

    /// The constructor of a derived class gives an object, or else its `this`. It cannot catch the errors of that.
    pub(super) fn return_from_derived(&mut self, value: Operand, span: Span) {
        self.frame.handler = None;
        if value != Operand::Undefined {
            let (primitive, undefined) = (self.label(), self.label());
            let operands = [value.clone(), Operand::Undefined];
            self.jump_on(
                (Operation::Unary(Unary::IsObject), &operands[..1]),
                false,
                primitive,
                span,
            );
            self.emit(Action::Return(value), span);
            self.place(primitive);
            self.jump_on((IS_SAME, &operands), true, undefined, span);
            let message = "Derived constructors may only return object or undefined";
            self.throw_new("TypeError", message, span);
            self.place(undefined);
        }
        let (mark, this) = (self.mark(), self.read(self.frame.context.this, span));
        self.emit(Action::Return(this), span);
        self.release(mark);
    }

    pub(super) fn try_statement(&mut self, it: &Try, whole: Span) {
        let span = readers::span(whole.start, whole.start + "try".len());
        let Some(cleanup) = &it.finally else { return self.try_catch(it, span) };
        let (how, value) = (self.allocate(), self.allocate());
        self.copy(how, Operand::Number(0.0), span);
        self.copy(value, Operand::Undefined, span);
        let (label, thrown) = (self.label(), self.label());
        let exits = alloc::vec![(Exit::Rethrow, span)];
        self.frame.enclosures.push(Enclosure::Finally(Finally { label, how, value, exits }));
        let outer = self.frame.handler.replace(Handler { label: thrown, register: value });
        self.try_catch(it, span);
        self.frame.handler = outer;
        self.jump(label, span);
        self.place(thrown);
        self.copy(how, Operand::Number(1.0), span);
        self.place(label);
        if let Some(Enclosure::Finally(finally)) = self.frame.enclosures.pop() {
            self.finally(cleanup, &finally);
        }
    }

    fn finally(&mut self, cleanup: &[Statement], finally: &Finally) {
        self.block(cleanup);
        for (index, &(exit, span)) in finally.exits.iter().enumerate() {
            let operands = [Operand::Register(finally.how), Operand::Number((index + 1) as f64)];
            let next = self.label();
            self.jump_on((IS_SAME, &operands), false, next, span);
            match exit {
                Exit::Rethrow => self.emit(Action::Rethrow(finally.value), span),
                _ => self.leave(exit, Operand::Register(finally.value), span),
            }
            self.place(next);
        }
    }

    fn try_catch(&mut self, it: &Try, span: Span) {
        let Some(Catch { target, body }) = &it.catch else { return self.block(&it.body) };
        let (mark, register) = (self.mark(), self.allocate());
        let (label, end) = (self.label(), self.label());
        let outer = self.frame.handler.replace(Handler { label, register });
        self.block(&it.body);
        self.frame.handler = outer;
        self.jump(end, span);
        self.place(label);
        self.scoped(|this, _| {
            if let Some(target) = target {
                let mut names = Vec::new();
                bound_names(target, &mut names);
                for name in names {
                    this.declare(&name.name, VariableKind::Let, None, name.span);
                }
                let error = &mut |_: &mut Self| Operand::Register(register);
                this.bind_element(target, None, Binding::Initialise, error);
            }
            this.block(body);
        });
        self.place(end);
        self.release(mark);
    }
}

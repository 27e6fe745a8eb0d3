//! Loops. Each is one [`ir::Loop`], whose test is a jump past its end.

use alloc::vec::Vec;
use core::ops::Range;

use base::Span;
use readers::span;

use super::Lowering;
use super::exits::Enclosure;
use super::hoisting::{bound_names, kind_of};
use super::pattern::Binding;
use super::statement::binding_of;
use super::variables::{VariableId, VariableKind};
use crate::ir::{self, Action, Label, Name, Operand, Operation, Register};
use crate::tree::{Declaration, Expression, ForEach, ForEachKind, Loop, Statement};

impl Lowering<'_> {
    /// Emits a loop. `round` is given the label that leaves it, and gives the place of the test.
    fn repeat(
        &mut self,
        iterator: Option<Register>,
        head: Span,
        round: &mut dyn FnMut(&mut Self, Label) -> Range<Label>,
    ) {
        let (start, first_scratch, exit) = (self.here(), self.frame.top, self.label());
        self.emit(Action::Jump(exit), head);
        self.frame.enclosures.push(Enclosure::Target {
            name: None,
            is_continue: false,
            label: exit,
        });
        let test = round(self, exit);
        self.frame.enclosures.pop();
        let end = self.here();
        self.jump(exit, head);
        self.place(exit);
        if let Some(instruction) = self.frame.instructions.get_mut(start) {
            instruction.action = Action::Loop(ir::Loop { end, test, iterator, first_scratch });
        }
    }

    /// The body of a loop with these labels, at whose end `continue` arrives.
    fn loop_body(&mut self, body: &Statement, names: &[Name]) {
        let (outside, label) = (self.frame.enclosures.len(), self.label());
        for name in names.iter().cloned().map(Some).chain([None]) {
            self.frame.enclosures.push(Enclosure::Target { name, is_continue: true, label });
        }
        self.statement(body);
        self.frame.enclosures.truncate(outside);
        self.place(label);
    }

    fn loop_test(&mut self, test: Option<&Expression>, exit: Label) -> Range<Label> {
        let start = self.here();
        if let Some(test) = test {
            self.branch(test, false, exit);
        }
        start..self.here()
    }

    pub(super) fn plain_loop(&mut self, it: &Loop, names: &[Name], whole: Span) {
        let head = if it.tests_last {
            let tail = self.text.get(it.body.span.end..whole.end).unwrap_or_default().trim_start();
            let start = whole.end - tail.len();
            span(start, start + tail.trim_end_matches(';').len())
        } else {
            self.head_of(whole, &it.body)
        };
        self.scoped(|this, first| {
            this.declare_lexical(&it.start.iter().collect::<Vec<_>>(), first);
            let (counters, functions) = (first..this.variables.len(), this.functions_met);
            this.statements(it.start.as_slice());
            if this.functions_met > functions {
                this.renew(counters.clone(), head);
            }
            this.repeat(None, head, &mut |this, exit| {
                if it.tests_last {
                    this.loop_body(&it.body, names);
                    return this.loop_test(it.test.as_ref(), exit);
                }
                let test = this.loop_test(it.test.as_ref(), exit);
                this.loop_body(&it.body, names);
                this.renew(counters.clone(), head);
                it.update.iter().for_each(|update| this.effect(update));
                test
            });
        });
    }

    /// Each round of `for (let i …)` has its own `i`, so a function that captured the last one keeps that.
    fn renew(&mut self, variables: Range<VariableId>, span: Span) {
        for id in variables {
            if self.facts.variables[id].is_cell && self.variables[id].kind == VariableKind::Let {
                let (mark, value) = (self.mark(), self.read(id, span));
                let (name, cell) = (self.variables[id].name.clone(), self.variables[id].register);
                self.compute_to(Some(cell), Operation::NewCell(name), &[value], span);
                self.release(mark);
            }
        }
    }

    /// Declares the variables of `for (let … of`, which are not ready yet.
    fn declare_item(&mut self, it: &ForEach) {
        let Some(declaration) = it.declaration.filter(|&it| it != Declaration::Var) else { return };
        let mut names = Vec::new();
        bound_names(&it.element.target, &mut names);
        for name in names {
            self.declare(&name.name, kind_of(declaration), None, name.span);
        }
    }

    /// Gives the register of the iterator. In `for (const a of a)`, the second `a` is the loop's own.
    fn iterator(&mut self, it: &ForEach, head: Span) -> Register {
        let (scope, mark) = self.open();
        self.declare_item(it);
        let mut items = self.value(&it.items);
        self.close(scope);
        if it.kind == ForEachKind::AwaitOf {
            items = self.finish(mark, Operation::Unmodelled("`for await`"), &[items], head);
        }
        let is_in = it.kind == ForEachKind::In;
        let iterate = if is_in { Operation::IterateKeys } else { Operation::Iterate };
        self.finish(mark, iterate, &[items], it.items.span);
        mark.top
    }

    pub(super) fn for_each(&mut self, it: &ForEach, names: &[Name], whole: Span) {
        if it.element.value.is_some() {
            self.declaration(Declaration::Var, &it.element);
        }
        let (mark, head) = (self.mark(), self.head_of(whole, &it.body));
        let register = self.iterator(it, head);
        let iterator = [Operand::Register(register)];
        self.repeat(Some(register), head, &mut |this, exit| {
            let start = this.here();
            this.jump_on((Operation::Step, &iterator), false, exit, head);
            let test = start..this.here();
            let (mark, item) = (this.mark(), this.compute(Operation::Current, &iterator, head));
            if it.kind == ForEachKind::In {
                this.take_item(it, item, names);
            } else {
                let handler = this.frame.handler;
                this.frame.enclosures.push(Enclosure::Iterator { register, handler });
                this.closing_on_throw(&iterator[0], head, &mut |this| {
                    this.take_item(it, item.clone(), names);
                });
                this.frame.enclosures.pop();
            }
            this.release(mark);
            test
        });
        self.release(mark);
    }

    fn take_item(&mut self, it: &ForEach, item: Operand, names: &[Name]) {
        self.scoped(|this, _| {
            let (target, binding) = (&it.element.target, it.declaration.map(binding_of));
            this.declare_item(it);
            this.note_using(it.declaration, &item, target.span);
            this.bind_element(target, None, binding.unwrap_or(Binding::Assign), &mut |_| {
                item.clone()
            });
            this.loop_body(&it.body, names);
        });
    }
}

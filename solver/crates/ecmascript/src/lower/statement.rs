//! Statements, but for loops and `try`.

use alloc::vec::Vec;

use base::Span;

use super::Lowering;
use super::assignment::name_for;
use super::emit::IS_SAME;
use super::exits::{Enclosure, Exit};
use super::hoisting::{declared_names, lexical_kind, name_or_default};
use super::pattern::Binding;
use crate::ir::{Action, Name, Operand, Operation};
use crate::tree::{Case, Class, Declaration, Element, Expression, Statement, StatementKind};

pub(super) fn binding_of(declaration: Declaration) -> Binding {
    if declaration == Declaration::Var { Binding::Assign } else { Binding::Initialise }
}

impl Lowering<'_> {
    pub(super) fn statements(&mut self, statements: &[Statement]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    pub(super) fn block(&mut self, statements: &[Statement]) {
        self.scoped(|this, first| {
            this.declare_lexical(&statements.iter().collect::<Vec<_>>(), first);
            this.hoist_functions(&mut statements.iter());
            this.statements(statements);
        });
    }

    pub(super) fn statement(&mut self, statement: &Statement) {
        let (mark, span) = (self.mark(), statement.span);
        self.pay(1);
        match &statement.kind {
            StatementKind::Empty | StatementKind::Import(_) => {}
            StatementKind::Expression(expression) => self.effect(expression),
            StatementKind::Declare(declaration, elements) => {
                elements.iter().for_each(|element| self.declaration(*declaration, element));
            }
            StatementKind::Function(function) => self.copy_to_var(function),
            StatementKind::Class(class) => self.class_declaration(class),
            StatementKind::Block(statements) => self.block(statements),
            StatementKind::If(arms, otherwise) => self.if_else(arms, otherwise.as_deref()),
            StatementKind::Switch(subject, cases) => self.switch(subject, cases),
            StatementKind::Loop(it) => self.plain_loop(it, &[], span),
            StatementKind::ForEach(it) => self.for_each(it, &[], span),
            StatementKind::Labelled(..) => self.labelled(statement),
            StatementKind::Break(name) => self.break_or_continue(name.as_ref(), false, span),
            StatementKind::Continue(name) => self.break_or_continue(name.as_ref(), true, span),
            StatementKind::Return(value) => {
                let value = value.as_ref().map_or(Operand::Undefined, |it| self.value(it));
                self.leave(Exit::Return, value, span);
            }
            StatementKind::Throw(value) => {
                let value = self.value(value);
                self.emit(Action::Throw(value), span);
            }
            StatementKind::Try(it) => self.try_statement(it, span),
            StatementKind::With(object, body) => {
                let head = self.head_of(span, body);
                self.facts.functions[self.frame.number].with.get_or_insert(head);
                self.effect(object);
                self.statement(body);
            }
            StatementKind::Export(export) => self.export(export, span),
            StatementKind::Enum(name, variants) => self.enumeration(name, variants),
            StatementKind::Namespace(name, body) => self.namespace(name, body, span),
            StatementKind::Alias(name, value) => self.alias(name, value),
        }
        self.release(mark);
    }

    /// The part of a statement before its body, such as `while (a)`.
    pub(super) fn head_of(&self, whole: Span, body: &Statement) -> Span {
        let head = self.text.get(whole.start..body.span.start).unwrap_or_default();
        readers::span(whole.start, whole.start + head.trim_end().len())
    }

    pub(super) fn declaration(&mut self, declaration: Declaration, element: &Element) {
        let Element { target, value } = element;
        if value.is_none() && declaration == Declaration::Var {
            return;
        }
        self.bind_element(target, None, binding_of(declaration), &mut |this| {
            let Some(value) = value else { return Operand::Undefined };
            let value = this.named_value(value, name_for(target));
            this.note_using(Some(declaration), &value, target.span);
            value
        });
    }

    pub(super) fn note_using(
        &mut self,
        declaration: Option<Declaration>,
        value: &Operand,
        span: Span,
    ) {
        if declaration == Some(Declaration::Using) {
            self.perform(Operation::Unmodelled("`using`"), core::slice::from_ref(value), span);
        }
    }

    fn class_declaration(&mut self, class: &Class) {
        let name = name_or_default(class.name.as_ref());
        let value = self.class(class, Some(name.clone()));
        self.initialise_name(&name, value, class.head);
    }

    fn if_else(&mut self, arms: &[(Expression, Statement)], otherwise: Option<&Statement>) {
        let end = self.label();
        for (index, (test, body)) in arms.iter().enumerate() {
            let next = self.label();
            self.branch(test, false, next);
            self.statement(body);
            if index + 1 < arms.len() || otherwise.is_some() {
                self.jump(end, test.span);
            }
            self.place(next);
        }
        if let Some(otherwise) = otherwise {
            self.statement(otherwise);
        }
        self.place(end);
    }

    /// All the tests come first, and then all the bodies, so that one falls through to the next.
    fn switch(&mut self, subject: &Expression, cases: &[Case]) {
        let (mark, value) = (self.mark(), self.value(subject));
        let (value, end) = (self.settle(mark, value, subject.span), self.label());
        self.scoped(|this, first| {
            let statements: Vec<_> = cases.iter().flat_map(|case| &case.body).collect();
            this.declare_lexical(&statements, first);
            this.hoist_functions(&mut statements.into_iter());
            let labels: Vec<_> = cases.iter().map(|_| this.label()).collect();
            let mut default = end;
            for (case, &label) in cases.iter().zip(&labels) {
                let Some(test) = &case.test else {
                    default = label;
                    continue;
                };
                let mark = this.mark();
                let operands = [value.clone(), this.value(test)];
                this.release(mark);
                this.jump_on((IS_SAME, &operands), true, label, test.span);
            }
            this.jump(default, subject.span);
            this.frame.enclosures.push(Enclosure::Target {
                name: None,
                is_continue: false,
                label: end,
            });
            for (case, label) in cases.iter().zip(labels) {
                this.place(label);
                this.statements(&case.body);
                this.forget_declarations(&case.body);
            }
            this.frame.enclosures.pop();
        });
        self.place(end);
    }

    /// The next case may be reached without running this one's declarations.
    fn forget_declarations(&mut self, statements: &[Statement]) {
        for it in statements.iter().filter(|it| lexical_kind(it).is_some()).flat_map(declared_names)
        {
            if let Some(id) = self.find(&it.name) {
                self.variables[id].is_ready = false;
            }
        }
    }

    fn labelled(&mut self, mut statement: &Statement) {
        let (outside, label) = (self.frame.enclosures.len(), self.label());
        let mut names: Vec<Name> = Vec::new();
        while let StatementKind::Labelled(name, body) = &statement.kind {
            let target = Enclosure::Target { name: Some(name.clone()), is_continue: false, label };
            self.frame.enclosures.push(target);
            names.push(name.clone());
            statement = body;
        }
        match &statement.kind {
            StatementKind::Loop(it) => self.plain_loop(it, &names, statement.span),
            StatementKind::ForEach(it) => self.for_each(it, &names, statement.span),
            _ => self.statement(statement),
        }
        self.frame.enclosures.truncate(outside);
        self.place(label);
    }
}

//! What TypeScript has besides types: `enum`, `namespace` and `import a = b`.
//!
//! Each means what `tsc` emits for it. `enum E { A, B = A + 2 }` is
//! `E ||= {}; E.A = 0; E[0] = "A"; E.B = E.A + 2; E[E.B] = "B"`.

use alloc::format;
use alloc::string::String;

use base::Span;

use super::emit::IS_SAME;
use super::function::Context;
use super::hoisting::{declared_names, unexported};
use super::variables::{VariableId, VariableKind};
use super::{Lowering, string};
use crate::ir::{Binary, Name, Operand, Operation, Unary};
use crate::tree::{Expression, ExpressionKind, Identifier, Statement, StatementKind, Variant};

impl Lowering<'_> {
    /// Notes what each namespace exports, since all its blocks can use those names.
    pub(super) fn gather_namespaces(&mut self, statements: &[Statement], outer: &str) {
        for statement in statements {
            if let StatementKind::Namespace(name, body) = &unexported(statement).kind {
                let path = format!("{outer}.{}", name.name);
                if !self.pay_in_first_walk(path.len()) {
                    return;
                }
                self.gather_namespaces(body, &path);
                let exports = body.iter().filter(|it| matches!(it.kind, StatementKind::Export(_)));
                let names = exports.flat_map(declared_names).map(|it| it.name);
                self.namespaces.entry(path).or_default().extend(names);
            }
        }
    }

    /// The object of an enum or a namespace, which is made unless an earlier declaration has one.
    fn merged_object(&mut self, Identifier { name, span }: &Identifier) -> Operand {
        let (mark, end) = (self.mark(), self.label());
        let earlier = self.read_name(name, false, *span);
        let earlier = self.settle(mark, earlier, *span);
        self.jump_if(earlier, true, end, *span);
        let object = self.finish(mark, Operation::Object, &[], *span);
        self.write_name(name, object.clone(), *span);
        self.place(end);
        object
    }

    fn introduce_members(&mut self, names: &[Name], object: VariableId, span: Span) {
        for name in names {
            self.introduce(name, VariableKind::Member { object }, span);
        }
    }

    pub(super) fn enumeration(&mut self, name: &Identifier, variants: &[Variant]) {
        let Some(id) = self.find(&name.name) else { return };
        let object = self.merged_object(name);
        let mut members = self.variants.remove(&id).unwrap_or_default();
        members.extend(variants.iter().map(|it| it.name.name.clone()));
        if self.pay_in_first_walk(members.len()) {
            self.scoped(|this, _| {
                let hidden = this.declare_hidden(&name.name, Some(object.clone()), name.span);
                this.introduce_members(&members, hidden, name.span);
                let mark = this.mark();
                let last = this.settle(mark, Operand::Number(-1.0), name.span);
                for variant in variants {
                    let span = variant.name.span;
                    let value = match &variant.value {
                        Some(value) => this.value(value),
                        None => {
                            let operands = [last.clone(), Operand::Number(1.0)];
                            this.finish(mark, Operation::Binary(Binary::Add), &operands, span)
                        }
                    };
                    let value = this.settle(mark, value, span);
                    this.define_variant(&object, &variant.name, value);
                }
            });
        }
        self.variants.insert(id, members);
    }

    /// A member that is not a string can also be looked up by its value.
    fn define_variant(&mut self, object: &Operand, name: &Identifier, value: Operand) {
        let (mark, end, key, span) = (self.mark(), self.label(), string(&name.name), name.span);
        self.perform(Operation::Set, &[object.clone(), key.clone(), value.clone()], span);
        let kind =
            self.compute(Operation::Unary(Unary::TypeOf), core::slice::from_ref(&value), span);
        self.release(mark);
        self.jump_on((IS_SAME, &[kind, string("string")]), true, end, span);
        self.perform(Operation::Set, &[object.clone(), value, key], span);
        self.place(end);
    }

    /// The body is a function that is called at once. What it exports are properties of the object.
    pub(super) fn namespace(&mut self, name: &Identifier, body: &[Statement], span: Span) {
        let outer = self.frame.namespace.as_ref().map_or("", |(_, path)| path);
        let path: String = format!("{outer}.{}", name.name);
        let count = self.namespaces.get(&path).map_or(0, |names| names.len());
        if !self.pay_in_first_walk(path.len() + count) {
            return;
        }
        let members = self.namespaces.get(&path).cloned().unwrap_or_default();
        let object = self.merged_object(name);
        self.call_block((body, span), Context::default(), object, &mut |this| {
            let object = this.frame.context.this;
            this.introduce_members(&members, object, name.span);
            this.frame.namespace = Some((object, path.clone()));
        });
    }

    /// An exported function or class is a variable of the namespace's body, and is copied to its object.
    pub(super) fn export_from_namespace(&mut self, statement: &Statement) {
        if let Some((object, _)) = self.frame.namespace
            && matches!(statement.kind, StatementKind::Function(_) | StatementKind::Class(_))
        {
            for Identifier { name, span } in declared_names(statement) {
                let operands =
                    [self.read(object, span), string(&name), self.read_name(&name, false, span)];
                self.perform(Operation::Set, &operands, span);
            }
        }
    }

    /// One that is never used as a value may name a type, and is dropped.
    pub(super) fn alias(&mut self, name: &Identifier, value: &Expression) {
        let Some(id) = self.find(&name.name) else { return };
        let is_exported = matches!(self.variables[id].kind, VariableKind::Member { .. });
        if self.is_second_walk && !self.facts.variables[id].is_used && !is_exported {
            return self.initialise(id, Operand::Undefined, name.span);
        }
        let is_require = matches!(&value.kind, ExpressionKind::Chain(first, _)
            if matches!(&first.kind, ExpressionKind::Name(it) if &**it == "require"));
        let value = if is_require && self.find("require").is_none() {
            let what = "`import … = require(…)` in an ES module";
            self.compute(Operation::Unmodelled(what), &[], value.span)
        } else {
            self.value(value)
        };
        self.initialise(id, value, name.span);
    }
}

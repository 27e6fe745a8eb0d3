//! Classes.
//!
//! The constructor is the class, and the methods are defined on it or on its prototype. The fields become one
//! more function, which the constructor calls on each new object. So `class A { x = 1; m() {} }` is much like:
//!
//! ```js
//! function A() { fields.call(this); }
//! A.prototype.m = function () {};
//! const fields = function () { this.x = 1; };
//! ```
//!
//! A private name is a constant that holds a new key. Each object has the private methods as its own properties.

use alloc::vec::Vec;

use base::{Set, Span};

use super::function::{Context, empty_code};
use super::literal::{name_of, part_of};
use super::variables::{VariableId, VariableKind};
use super::{Lowering, string};
use crate::ir::{Binary, Kind, Name, Operand, Operation, Part};
use crate::tree::{Class, Expression, Function, Key, Member, MemberKind};

/// A member that is given to an object, or to the class, after all the keys have been evaluated.
struct Deferred<'t> {
    member: &'t Member,
    /// It holds the function of a private method, or the computed key of a field.
    saved: Option<VariableId>,
}

/// The class, or its prototype.
#[derive(Clone)]
struct Side {
    object: Operand,
    home: VariableId,
}

fn private_name(member: &Member) -> Option<&Name> {
    match &member.kind {
        MemberKind::Method(Key::Private(name), _)
        | MemberKind::Field(Key::Private(name), _)
        | MemberKind::Accessor(Key::Private(name), _) => Some(name),
        _ => None,
    }
}

fn function_of(member: &Member) -> Option<&Function> {
    match &member.kind {
        MemberKind::Constructor(function) | MemberKind::Method(_, function) => Some(function),
        _ => None,
    }
}

/// Whether each object gets it as an own property.
fn is_per_object(member: &Member) -> bool {
    !member.is_static && (function_of(member).is_none() || private_name(member).is_some())
}

impl Lowering<'_> {
    /// `name` is for a class that has none of its own.
    pub(super) fn class(&mut self, class: &Class, name: Option<Name>) -> Operand {
        let (scope, mark) = self.open();
        let (span, was_strict) = (class.head, self.frame.is_locally_strict);
        self.frame.is_locally_strict = !self.frame.is_strict;
        let own = class
            .name
            .as_ref()
            .map(|it| self.declare(&it.name, VariableKind::Const, None, it.span));
        let parent = class.parent.as_ref().map(|parent| self.value(parent));
        self.declare_private_names(class);
        let [home, static_home] = [(); 2].map(|()| self.declare_hidden("super", None, span));
        let has_fields = class.members.iter().any(is_per_object);
        let fields = has_fields.then(|| self.declare_hidden("the fields", None, span));

        let name = class.name.as_ref().map(|it| it.name.clone()).or(name);
        let context = Context { home: Some(home), fields, ..Context::default() };
        let mut value = self.constructor(class, name, context);
        if let Some(parent) = parent {
            self.perform(Operation::Inherit, &[value.clone(), parent], span);
        }
        let prototype = self.compute(Operation::Get, &[value.clone(), string("prototype")], span);
        self.initialise(home, prototype.clone(), span);
        self.initialise(static_home, value.clone(), span);
        let sides =
            [Side { object: prototype, home }, Side { object: value.clone(), home: static_home }];

        let members = class.members.iter();
        let deferred = members.filter_map(|it| self.member(it, &sides[usize::from(it.is_static)]));
        let (statics, others): (Vec<_>, Vec<_>) = deferred.partition(|it| it.member.is_static);
        if let Some(fields) = fields {
            let (mark, function) = (self.mark(), self.fields_function(class, others, home));
            self.initialise(fields, function, span);
            self.release(mark);
        }
        if let Some(own) = own {
            self.initialise(own, value.clone(), span);
        }
        statics.iter().for_each(|it| self.static_member(it, &sides[1]));
        value = self.decorated(class, value);
        self.frame.is_locally_strict = was_strict;
        self.close(scope);
        self.settle(mark, value, span)
    }

    fn declare_private_names(&mut self, class: &Class) {
        let first = self.variables.len();
        for member in &class.members {
            // A getter and a setter share their name.
            if let Some(name) =
                private_name(member).filter(|it| self.find_since(first, it).is_none())
            {
                let is_method = function_of(member).is_some_and(|it| part_of(it) == Part::Value);
                let key = (Operation::PrivateKey(name.clone()), &[][..]);
                self.declare_as(name, VariableKind::Private { is_method }, key, member.span);
            }
        }
    }

    fn constructor(&mut self, class: &Class, name: Option<Name>, context: Context) -> Operand {
        let kind = if class.parent.is_some() { Kind::DerivedClass } else { Kind::Class };
        let code = empty_code(name, kind, class.span, class.head);
        for member in &class.members {
            if let MemberKind::Constructor(function) = &member.kind {
                return self.function_with(function, code, context, None);
            }
        }
        self.closure(code, context, &mut |this, code| {
            let span = class.head;
            this.declare_receiver(span);
            if kind == Kind::Class {
                return this.add_fields(span);
            }
            code.sees_all_arguments = true;
            let mut operands = this.parent_and_new_target(span);
            operands.push(this.compute(Operation::Rest(0), &[], span));
            let object = this.compute(Operation::Construct, &operands, span);
            this.initialise(this.frame.context.this, object, span);
            this.add_fields(span);
            this.return_from_derived(Operand::Undefined, span);
        })
    }

    /// Defines a method, or does what comes first for a member that is defined later.
    fn member<'t>(&mut self, member: &'t Member, side: &Side) -> Option<Deferred<'t>> {
        let (mark, span) = (self.mark(), member.span);
        let saved = match &member.kind {
            MemberKind::Constructor(_) => return None,
            MemberKind::Method(key, method) if is_per_object(member) => {
                Some(self.method(key, method, Some(side.home)))
            }
            MemberKind::Method(key, method) => {
                let (object, name) = (side.object.clone(), self.converted_key(key, span));
                let operands = [object, name, self.method(key, method, Some(side.home))];
                let define = Operation::Define { part: part_of(method), is_enumerable: false };
                self.perform(define, &operands, span);
                self.release(mark);
                return None;
            }
            MemberKind::Field(key, _) | MemberKind::Accessor(key, _) => {
                matches!(key, Key::Computed(_)).then(|| self.converted_key(key, span))
            }
            MemberKind::Block(_) => None,
        };
        self.release(mark);
        let saved = saved.map(|value| self.declare_hidden("a member", Some(value), span));
        Some(Deferred { member, saved })
    }

    /// The function that gives its receiver the private methods, and then the fields.
    fn fields_function(
        &mut self,
        class: &Class,
        mut members: Vec<Deferred<'_>>,
        home: VariableId,
    ) -> Operand {
        members.sort_by_key(|it| function_of(it.member).is_none());
        let code = empty_code(Some("".into()), Kind::Method, class.span, class.head);
        self.closure(code, Context { home: Some(home), ..Context::default() }, &mut |this, _| {
            this.declare_receiver(class.head);
            let mut seen = Set::default();
            for it in &members {
                let name = private_name(it.member).filter(|&name| seen.insert(name));
                this.define_own(it, name.filter(|_| class.parent.is_some()));
            }
        })
    }

    fn static_member(&mut self, it: &Deferred<'_>, side: &Side) {
        let context = Context { home: Some(side.home), ..Context::default() };
        let body = if let MemberKind::Block(body) = &it.member.kind { &body[..] } else { &[] };
        let define = &mut |this: &mut Self| this.define_own(it, None);
        self.call_block((body, it.member.span), context, side.object.clone(), define);
    }

    /// Gives `this` a field or a private method. A parent's constructor may return an object that has been here
    /// before, so the private name `unique` must be new to it.
    fn define_own(&mut self, it: &Deferred<'_>, unique: Option<&Name>) {
        let (mark, span) = (self.mark(), it.member.span);
        let saved = it.saved.map(|id| self.read(id, span));
        let (part, key, value) = match &it.member.kind {
            MemberKind::Method(key, method) => (part_of(method), self.key(key, span), saved),
            MemberKind::Field(key, value) | MemberKind::Accessor(key, value) => {
                let name = saved.unwrap_or_else(|| self.key(key, span));
                (Part::Value, name, value.as_ref().map(|it| self.named_value(it, name_of(key))))
            }
            MemberKind::Constructor(_) | MemberKind::Block(_) => return,
        };
        let this = self.read(self.frame.context.this, span);
        if unique.is_some() {
            let (is_new, operands) = (self.label(), [key.clone(), this.clone()]);
            self.jump_on((Operation::Binary(Binary::In), &operands), false, is_new, span);
            self.throw_new("TypeError", "Cannot initialize a private member twice", span);
            self.place(is_new);
        }
        let define = Operation::Define { part, is_enumerable: private_name(it.member).is_none() };
        self.perform(define, &[this, key, value.unwrap_or(Operand::Undefined)], span);
        self.release(mark);
    }

    /// A decorator may do anything to the class, or replace it.
    fn decorated(&mut self, class: &Class, value: Operand) -> Operand {
        let of_members = class.members.iter().flat_map(|member| {
            let parameters = function_of(member).into_iter().flat_map(|it| &it.parameters);
            member.decorators.iter().chain(parameters.flat_map(|it| &it.decorators))
        });
        let decorators: Vec<&Expression> = class.decorators.iter().chain(of_members).collect();
        let accessor = class.members.iter().find(|it| matches!(it.kind, MemberKind::Accessor(..)));
        let (what, span) = match (decorators.first(), accessor) {
            (Some(first), _) => ("a decorator", first.span),
            (None, Some(member)) => ("`accessor`", member.span),
            (None, None) => return value,
        };
        let mut operands = alloc::vec![value];
        operands.extend(decorators.into_iter().map(|it| self.value(it)));
        self.compute(Operation::Unmodelled(what), &operands, span)
    }

    /// In a constructor, gives `this` its parameter properties and its fields.
    pub(super) fn add_fields(&mut self, span: Span) {
        let (mark, Context { this, fields, .. }) = (self.mark(), self.frame.context);
        for id in self.frame.properties.clone() {
            let key = string(&self.variables[id].name);
            let operands = [self.read(this, span), key, self.read(id, span)];
            self.perform(Operation::Set, &operands, span);
            self.release(mark);
        }
        if let Some(fields) = fields {
            let operands = [self.read(fields, span), self.read(this, span)];
            self.perform(Operation::Call, &operands, span);
            self.release(mark);
        }
    }

    /// The first operands of `super(…)`.
    fn parent_and_new_target(&mut self, span: Span) -> Vec<Operand> {
        let (mark, context) = (self.mark(), self.frame.context);
        let class = context.derived.map_or(Operand::Undefined, |(class, _)| self.read(class, span));
        let parent = self.finish(mark, Operation::PrototypeOf, &[class], span);
        alloc::vec![parent, self.read(context.new_target, span)]
    }

    pub(super) fn call_super(&mut self, arguments: &[Expression], span: Span) -> Operand {
        let (mark, context) = (self.mark(), self.frame.context);
        let mut operands = self.parent_and_new_target(span);
        let is_spread = self.arguments(arguments, &mut operands, span);
        let operation = if is_spread { Operation::Construct } else { Operation::New };
        let object = self.finish(mark, operation, &operands, span);
        if let Some((_, has_this)) = context.derived {
            let (above, is_first) = (self.mark(), self.label());
            let is_second = self.read(has_this, span);
            self.jump_if(is_second, false, is_first, span);
            self.release(above);
            self.throw_new("ReferenceError", "Super constructor may only be called once", span);
            self.place(is_first);
            self.write(has_this, Operand::Bool(true), span);
        }
        self.write(context.this, object.clone(), span);
        self.add_fields(span);
        object
    }
}

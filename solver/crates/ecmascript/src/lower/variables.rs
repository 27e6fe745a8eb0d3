//! Scopes, and where each variable lives.
//!
//! A variable is a register of its function. It is a cell, which that register points to, if an inner function
//! uses it, or if it may be used before its declaration has run. The walk goes in the order of evaluation, so
//! it sees the second case as a use of a variable that is not [ready](Variable::is_ready).

use base::Span;

use super::emit::Mark;
use super::{Lowering, string};
use crate::ir::{Name, Operand, Operation, Register};

/// An index into all the variables of the text, in the order of their declarations.
pub(super) type VariableId = usize;

pub(super) struct Variable {
    pub name: Name,
    pub kind: VariableKind,
    pub span: Span,
    /// How many functions are around it.
    depth: usize,
    pub register: Register,
    /// What its name means outside its scope.
    shadows: Option<VariableId>,
    /// Whether its declaration has surely run when the code at hand does.
    pub is_ready: bool,
    /// How often it is among those that are [held](Lowering::held).
    pub holds: u32,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum VariableKind {
    /// It has a value from the start, as a `var` has.
    Var,
    Let,
    Const,
    /// The `f` of `(function f() {})`. Only strict code throws at an assignment to it.
    OwnName,
    /// A private name such as `#a`. Its value is the key.
    Private {
        is_method: bool,
    },
    /// One of ours, such as `this`. No name refers to it, and it costs nothing unless it is used.
    Hidden,
    /// Another name for a property of a namespace object, or for all of it.
    Import {
        namespace: VariableId,
        key: Option<Name>,
    },
    /// Another name for a property of one of TypeScript's enums or namespaces.
    Member {
        object: VariableId,
    },
}

/// What the first walk finds out about a variable.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub is_used: bool,
    pub is_cell: bool,
    /// Whether it is assigned to while an earlier read waits to be used, as in `f(a, a = 1)`.
    is_overtaken: bool,
}

pub(super) struct Scope {
    visible: usize,
    /// The variables of the scope are the visible ones from this one on.
    pub first: VariableId,
}

impl Lowering<'_> {
    /// Starts a scope, and gives the mark to release when its registers are no longer needed.
    pub(super) fn open(&self) -> (Scope, Mark) {
        (Scope { visible: self.visible.len(), first: self.variables.len() }, self.mark())
    }

    pub(super) fn close(&mut self, scope: Scope) {
        for id in self.visible.drain(scope.visible..).rev() {
            let variable = &self.variables[id];
            match variable.shadows {
                _ if variable.kind == VariableKind::Hidden => None,
                Some(outer) => self.names.insert(variable.name.clone(), outer),
                None => self.names.remove(&variable.name),
            };
        }
    }

    pub(super) fn scoped(&mut self, body: impl FnOnce(&mut Self, VariableId)) {
        let (scope, mark) = self.open();
        body(self, scope.first);
        self.close(scope);
        self.release(mark);
    }

    pub(super) fn find(&self, name: &str) -> Option<VariableId> {
        self.names.get(name).copied()
    }

    /// Finds a name, unless it was declared before the variable `first`.
    pub(super) fn find_since(&self, first: VariableId, name: &str) -> Option<VariableId> {
        self.find(name).filter(|&id| id >= first)
    }

    /// Whether the first walk found a use of the next variable to be declared.
    pub(super) fn is_next_used(&self) -> bool {
        self.facts.variables.get(self.variables.len()).is_some_and(|usage| usage.is_used)
    }

    /// Adds a name to the scope, with no place for a value.
    pub(super) fn introduce(&mut self, name: &Name, kind: VariableKind, span: Span) -> VariableId {
        let id = self.variables.len();
        if !self.is_second_walk {
            self.facts.variables.push(Usage::default());
        }
        let is_hidden = kind == VariableKind::Hidden;
        self.visible.push(id);
        self.variables.push(Variable {
            name: name.clone(),
            kind,
            span,
            depth: self.outer_frames.len(),
            register: 0,
            shadows: if is_hidden { None } else { self.names.insert(name.clone(), id) },
            is_ready: false,
            holds: 0,
        });
        id
    }

    fn is_needed(&self, id: VariableId) -> bool {
        self.variables[id].kind != VariableKind::Hidden || self.facts.variables[id].is_used
    }

    /// Adds a variable to the scope. Without a value, it must be [initialised](Self::initialise) before its use.
    pub(super) fn declare(
        &mut self,
        name: &Name,
        kind: VariableKind,
        value: Option<Operand>,
        span: Span,
    ) -> VariableId {
        let id = self.introduce(name, kind, span);
        self.variables[id].is_ready = value.is_some();
        if !self.is_needed(id) {
            return id;
        }
        let is_untouched = self.frame.top == self.frame.registers;
        let register = self.allocate();
        self.variables[id].register = register;
        if self.facts.variables[id].is_cell {
            let new = Operation::NewCell(name.clone());
            self.compute_to(Some(register), new, value.as_slice(), span);
        } else if let Some(value) = value {
            // A `var` is declared outside all loops, so a new register is `undefined` there.
            let is_var = self.variables[id].kind == VariableKind::Var;
            if !(is_var && is_untouched && value == Operand::Undefined) {
                self.store(id, value, span);
            }
        }
        id
    }

    /// Declares a variable that starts with the result of an operation.
    pub(super) fn declare_as(
        &mut self,
        name: &Name,
        kind: VariableKind,
        (operation, operands): (Operation, &[Operand]),
        span: Span,
    ) -> VariableId {
        let value = Operand::Register(self.frame.top);
        if self.is_next_used() || kind != VariableKind::Hidden {
            self.compute_to(Some(self.frame.top), operation, operands, span);
        }
        self.declare(name, kind, Some(value), span)
    }

    pub(super) fn declare_hidden(
        &mut self,
        name: &str,
        value: Option<Operand>,
        span: Span,
    ) -> VariableId {
        self.declare(&name.into(), VariableKind::Hidden, value, span)
    }

    /// Notes a use of a variable, and gives the register that has it or its cell.
    pub(super) fn locate(&mut self, id: VariableId, is_assigned: bool) -> Operand {
        let (variable, usage) = (&self.variables[id], &mut self.facts.variables[id]);
        let is_local = variable.depth == self.outer_frames.len();
        usage.is_used = true;
        usage.is_cell |= !is_local || !variable.is_ready;
        usage.is_overtaken |= is_assigned && variable.holds > 0;
        if is_local {
            return Operand::Register(variable.register);
        }
        if !self.is_second_walk {
            self.capture(id, is_assigned);
        }
        Operand::Register(self.frame.captures.get(&id).copied().unwrap_or_default())
    }

    /// Hands a variable down through each function between its own and this one.
    fn capture(&mut self, id: VariableId, is_assigned: bool) {
        for depth in (self.variables[id].depth + 1..=self.outer_frames.len()).rev() {
            if !self.pay(1) {
                return;
            }
            let frame = self.outer_frames.get_mut(depth).unwrap_or(&mut self.frame);
            let captures = &mut self.facts.functions[frame.number].captures;
            let index = *frame.captures.entry(id).or_insert(captures.len() as Register);
            match captures.get_mut(index as usize) {
                None => captures.push((id, is_assigned)),
                Some((_, was_assigned)) if is_assigned && !*was_assigned => *was_assigned = true,
                Some(_) => return,
            }
        }
    }

    /// A direct `eval` may use every variable in sight.
    pub(super) fn capture_all(&mut self) {
        if self.is_second_walk || !self.pay(self.visible.len()) {
            return;
        }
        for id in self.visible.clone() {
            match self.variables[id].kind {
                VariableKind::Import { .. } | VariableKind::Member { .. } => {}
                VariableKind::Var | VariableKind::Let => drop(self.locate(id, true)),
                _ => drop(self.locate(id, false)),
            }
        }
    }

    /// The value of a variable. It may be the variable's own register, which then keeps that value until the
    /// mark below it is released.
    pub(super) fn read(&mut self, id: VariableId, span: Span) -> Operand {
        let variable = &self.variables[id];
        let (object, key) = match &variable.kind {
            VariableKind::Import { namespace, key } => (*namespace, key.clone()),
            VariableKind::Member { object } => (*object, Some(variable.name.clone())),
            _ => return self.read_own(id, span),
        };
        self.facts.variables[id].is_used = true;
        let (mark, object) = (self.mark(), self.read_own(object, span));
        match key {
            Some(key) => self.finish(mark, Operation::Get, &[object, string(&key)], span),
            None => object,
        }
    }

    fn read_own(&mut self, id: VariableId, span: Span) -> Operand {
        let location = self.locate(id, false);
        let usage = self.facts.variables[id];
        if usage.is_cell {
            self.compute(Operation::Read, &[location], span)
        } else if usage.is_overtaken {
            self.compute(Operation::Copy, &[location], span)
        } else {
            self.variables[id].holds += 1;
            self.held.push(id);
            location
        }
    }

    pub(super) fn read_name(&mut self, name: &Name, may_be_missing: bool, span: Span) -> Operand {
        match self.find(name) {
            Some(id) => self.read(id, span),
            None if &**name == "undefined" => Operand::Undefined,
            None => {
                self.compute(Operation::Global { name: name.clone(), may_be_missing }, &[], span)
            }
        }
    }

    /// Sets the register of a variable that has no cell.
    fn store(&mut self, id: VariableId, value: Operand, span: Span) {
        let Variable { name, kind, register, .. } = &self.variables[id];
        match kind {
            VariableKind::Hidden | VariableKind::Private { .. } => {
                self.copy(*register, value, span)
            }
            _ => self.compute_to(Some(*register), Operation::Assign(name.clone()), &[value], span),
        }
    }

    /// Runs the declaration of a variable of this function.
    pub(super) fn initialise(&mut self, id: VariableId, value: Operand, span: Span) {
        self.variables[id].is_ready = true;
        if matches!(self.variables[id].kind, VariableKind::Member { .. }) {
            self.write(id, value, span);
        } else if self.facts.variables[id].is_cell {
            let cell = Operand::Register(self.variables[id].register);
            self.perform(Operation::Initialise, &[cell, value], span);
        } else if self.is_needed(id) {
            self.store(id, value, span);
        }
    }

    /// An assignment.
    pub(super) fn write(&mut self, id: VariableId, value: Operand, span: Span) {
        let (mark, name) = (self.mark(), self.variables[id].name.clone());
        let is_strict = self.frame.is_strict || self.frame.is_locally_strict;
        match self.variables[id].kind {
            VariableKind::OwnName if !is_strict => {}
            VariableKind::Const => {
                // Before its declaration, the error is another.
                self.read(id, span);
                self.perform(Operation::AssignConstant(name), &[], span);
            }
            VariableKind::OwnName | VariableKind::Private { .. } | VariableKind::Import { .. } => {
                self.perform(Operation::AssignConstant(name), &[], span);
            }
            VariableKind::Member { object } => {
                let object = self.read(object, span);
                self.perform(Operation::Set, &[object, string(&name), value], span);
            }
            VariableKind::Let => self.write_own(id, Operation::Write, value, span),
            VariableKind::Var | VariableKind::Hidden => {
                self.write_own(id, Operation::Initialise, value, span);
            }
        }
        self.release(mark);
    }

    fn write_own(&mut self, id: VariableId, write: Operation, value: Operand, span: Span) {
        let location = self.locate(id, true);
        if self.facts.variables[id].is_cell {
            self.perform(write, &[location, value], span);
        } else {
            self.store(id, value, span);
        }
    }

    pub(super) fn write_name(&mut self, name: &Name, value: Operand, span: Span) {
        match self.find(name) {
            Some(id) => self.write(id, value, span),
            None => self.perform(Operation::SetGlobal(name.clone()), &[value], span),
        }
    }
}

//! Going on past an obstacle.
//!
//! A library's top level may do much that we do not model, and that the check never needs. So loading does
//! not stop at `const pool = new Pool(options)`. The result is *unknown*, and all that the call could reach has
//! *escaped*: `options` is unknown from then on too. Only a check that uses either meets an obstacle.

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{Map, Set};
use ecmascript::ir::{Action, Binary, Code, Operand, Operation, Register};

use super::{Exit, Flow, Mode, Run, Thrown};
use crate::heap::{Cell, Content, Variable};
use crate::library::{FUNCTION_PROTOTYPE, GLOBAL, OBJECT_PROTOTYPE, TO_PRIMITIVE};
use crate::link::Target;
use crate::object::{Class, Function, Key, Object, Slot};
use crate::obstacle::{Kind, Obstacle};
use crate::value::Value;

impl Run<'_> {
    /// Whether the run goes on past an obstacle.
    pub(super) fn is_lenient(&self) -> bool {
        matches!(self.mode, Mode::Load | Mode::Survey) && !self.is_probing
    }

    pub(super) fn note_obstacle(&mut self, obstacle: &Rc<Obstacle>) {
        if self.mode == Mode::Survey && obstacle.root().kind >= Kind::Unsupported {
            self.exploration.obstacles.push(obstacle.clone());
        }
    }

    /// The result of an operation that could not be followed.
    pub(super) fn go_past(
        &mut self,
        obstacle: Rc<Obstacle>,
        operation: &Operation,
        operands: &[Value],
    ) -> Flow {
        self.note_obstacle(&obstacle);
        if obstacle.kind == Kind::Fatal || matches!(operation, Operation::Import(_)) {
            return Err(Exit::Abandoned(obstacle));
        }
        let is_call = matches!(
            operation,
            Operation::Call | Operation::Apply | Operation::New | Operation::Construct
        );
        // A built-in object is changed by a write to it, or as an argument, and not by a call of its methods.
        let exposed = match operation {
            Operation::Set | Operation::Delete | Operation::Define { .. } => &operands[..1],
            _ if is_call => &operands[2..],
            _ => &[],
        };
        for cell in exposed.iter().filter(|it| it.is_resolved()).filter_map(Value::as_object) {
            self.lose_builtin(cell, &obstacle);
        }
        let mut escaping = operands.to_vec();
        match operation {
            Operation::Binary(
                Binary::Equal { is_strict: true, .. } | Binary::InstanceOf | Binary::In,
            )
            | Operation::RequireExport(_) => escaping.clear(),
            // The object had escaped already, or it is one of Node's, of which we know only a part.
            Operation::Get
                if operands[1].term().is_some()
                    && obstacle.cause.is_some()
                    && obstacle.site == self.site =>
            {
                escaping.clear()
            }
            // A module that could not be read has no way to reach the others.
            Operation::Call if self.is_failed_require(&operands[0], &obstacle) => escaping.clear(),
            Operation::Unary(_) | Operation::Binary(_) | Operation::Concat => {
                escaping.retain(|it| self.may_convert_itself(it));
            }
            _ => {}
        }
        self.escape(escaping, &obstacle)?;
        let unknown = Value::Unknown(obstacle.clone());
        if self.handlers > 0 {
            let (guess, state) = (self.guess(obstacle), core::mem::take(&mut self.state));
            let [throws, returns] = self.fork(state, guess);
            self.thrown.push(Thrown {
                state: throws,
                value: unknown.clone(),
                site: self.site,
                place: self.formulas.place,
            });
            self.state = returns;
        }
        Ok(unknown)
    }

    /// Whether turning a value into a primitive could run the program's own code.
    fn may_convert_itself(&mut self, value: &Value) -> bool {
        let hooks = [self.key("toString"), self.key("valueOf"), Key::Symbol(TO_PRIMITIVE)];
        let Value::Object(cell) = *value else { return matches!(value, Value::Choice(_)) };
        let Content::Object(object) = self.content(cell) else { return true };
        let is_usual = matches!(object.prototype, Some(OBJECT_PROTOTYPE | FUNCTION_PROTOTYPE));
        !is_usual || hooks.iter().any(|&hook| object.get(hook).is_some())
    }

    fn is_failed_require(&self, callee: &Value, obstacle: &Obstacle) -> bool {
        let function = Some(callee).filter(|it| it.is_resolved()).and_then(|it| self.function(it));
        matches!(function.as_deref(), Some(Function::Require(_))) && obstacle.site == self.site
    }

    pub(super) fn lose_object(&mut self, cell: Cell, origin: &Rc<Obstacle>) {
        let mut lost = Object::new(self.any_version(cell).class.clone(), None);
        lost.lost = Some(origin.clone());
        *self.state.heap.slot(cell) = Some(Content::Object(Rc::new(lost)));
    }

    /// Passing `String` or `parseInt` around is common, and changes neither.
    fn lose_builtin(&mut self, cell: Cell, origin: &Rc<Obstacle>) {
        if cell.0 < self.memory.builtins
            && !matches!(self.any_version(cell).class, Class::Function(_))
        {
            self.lose_object(cell, origin);
        }
    }

    /// Makes all that can be reached from these values unknown, but for the built-in objects.
    pub(super) fn escape(&mut self, mut pending: Vec<Value>, origin: &Rc<Obstacle>) -> Flow<()> {
        let (mut seen, mut files) = (Set::default(), Set::default());
        while let Some(value) = pending.pop() {
            self.step(1)?;
            match value {
                Value::Choice(choice) => pending.extend(choice.iter().map(|it| it.1.clone())),
                Value::Variable(cell) => {
                    let old = self.variable(cell).clone();
                    let lost = Variable {
                        value: Value::Unknown(origin.clone()),
                        is_lost: true,
                        ..old.clone()
                    };
                    *self.state.heap.slot(cell) = Some(Content::Variable(lost));
                    pending.push(old.value);
                }
                Value::Object(cell) if cell.0 >= self.memory.builtins && seen.insert(cell) => {
                    for (_, object) in self.versions(&self.content(cell).clone()) {
                        pending.extend(
                            object.values().into_iter().chain(object.prototype.map(Value::Object)),
                        );
                        for (_, property) in object.properties() {
                            if let Slot::Alias(variable) = property.slot {
                                pending.push(Value::Variable(variable));
                            }
                        }
                        if let Class::Function(function) = &object.class {
                            self.reach_of(function, &mut pending, &mut files, origin)?;
                        }
                    }
                    self.lose_object(cell, origin);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Notes what a built-in object is given. Any function that has escaped, or will, can reach it.
    pub(super) fn publish(&mut self, slot: &Slot) -> Flow<()> {
        let values = match slot {
            Slot::Data(value) if value.term().is_none() => Vec::from([value.clone()]),
            Slot::Accessor(both) => both.to_vec(),
            _ => return Ok(()),
        };
        self.published.extend_from_slice(&values);
        self.watched.get(&GLOBAL).cloned().map_or(Ok(()), |origin| self.escape(values, &origin))
    }

    /// Adds what a call of the function could change.
    fn reach_of(
        &mut self,
        function: &Function,
        pending: &mut Vec<Value>,
        files: &mut Set<usize>,
        origin: &Rc<Obstacle>,
    ) -> Flow<()> {
        match function {
            Function::Closure(closure) => {
                for (capture, value) in closure.code.captures.iter().zip(&closure.captures) {
                    match value {
                        Value::Variable(cell) if !capture.is_assigned => {
                            self.watched.insert(*cell, origin.clone());
                            pending.push(self.variable(*cell).value.clone());
                        }
                        _ => pending.push(value.clone()),
                    }
                }
                self.watched.insert(GLOBAL, origin.clone());
                pending.extend(self.published.iter().cloned());
                self.reach_of_code(&closure.code, pending, origin)?;
            }
            Function::Bound(target, this, arguments) => {
                pending.extend([target, this].into_iter().chain(arguments).cloned());
            }
            Function::Require(file) if files.insert(*file) => {
                for target in self.program.files[*file].targets.values() {
                    if let Target::File(other) = target {
                        let (module, namespace) = self.cells_of(*other);
                        pending.extend([Value::Variable(module), Value::Object(namespace)]);
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Loses the globals that code writes to, as `a = 1` and `String.prototype.trim = f` do, and adds the
    /// program's own globals that it names.
    fn reach_of_code(
        &mut self,
        code: &Code,
        pending: &mut Vec<Value>,
        origin: &Rc<Obstacle>,
    ) -> Flow<()> {
        self.step(code.instructions.len())?;
        let mut builtins: Map<Register, Cell> = Map::default();
        for instruction in &code.instructions {
            let Action::Compute { to, operation, operands } = &instruction.action else { continue };
            let builtin = |index: usize| match operands.get(index)? {
                Operand::Register(register) => builtins.get(register).copied(),
                _ => None,
            };
            let mut result = None;
            match (operation, builtin(0), operands.get(1)) {
                (Operation::Closure(inner), ..) => self.reach_of_code(inner, pending, origin)?,
                (Operation::Unmodelled("`eval`"), ..) => {
                    return Err(Exit::Abandoned(origin.clone()));
                }
                (Operation::Global { name, .. }, ..) => {
                    result = self.stored(GLOBAL, name.encode_utf16().map(u32::from).collect())
                }
                (Operation::Get, Some(owner), Some(Operand::String(name))) => {
                    result = self.stored(owner, name.clone())
                }
                (Operation::Copy | Operation::Assign(_), Some(cell), _) => {
                    result = Some(Value::Object(cell))
                }
                (Operation::SetGlobal(name), ..) => {
                    let key = self.key(name);
                    self.lose_property(GLOBAL, key, origin);
                }
                (Operation::Set | Operation::Delete, Some(owner), Some(Operand::String(name))) => {
                    let key = Key::Text(self.formulas.word(name.clone()));
                    self.lose_property(owner, key, origin);
                }
                (Operation::Set | Operation::Delete, Some(owner), _) => {
                    self.lose_object(owner, origin)
                }
                (Operation::Call, ..) => {
                    (2..operands.len())
                        .filter_map(builtin)
                        .for_each(|cell| self.lose_builtin(cell, origin));
                }
                _ => {}
            }
            match (to, result) {
                (Some(to), Some(Value::Object(cell))) if cell.0 < self.memory.builtins => {
                    _ = builtins.insert(*to, cell)
                }
                (to, result) => {
                    to.iter().for_each(|to| _ = builtins.remove(to));
                    pending.extend(result);
                }
            }
        }
        Ok(())
    }

    /// What an object holds under a name, without any getter.
    fn stored(&mut self, owner: Cell, name: base::Word) -> Option<Value> {
        let key = Key::Text(self.formulas.word(name));
        if let Slot::Data(value) = &self.any_version(owner).get(key)?.slot {
            Some(value.clone())
        } else {
            None
        }
    }

    fn lose_property(&mut self, owner: Cell, key: Key, origin: &Rc<Obstacle>) {
        let doubt = |object: &mut Object| object.doubted.push((key, origin.clone()));
        if self.guard_builtin(owner, key).and_then(|()| self.change(owner, doubt)).is_err() {
            self.lose_object(owner, origin);
        }
    }
}

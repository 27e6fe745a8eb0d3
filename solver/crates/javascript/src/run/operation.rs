//! What each operation of the instructions does.

use alloc::format;
use alloc::vec::Vec;

use ecmascript::ir::{Name, Operation, Part};
use readers::{closest, quoted};

use super::frame::Frame;
use super::{Exit, Flow, Run};
use crate::heap::Cell;
use crate::library::{ARRAY_PROTOTYPE, GLOBAL, ITERATOR, OBJECT_PROTOTYPE, is_standard_global};
use crate::object::{Class, Integrity, Key, Object, Property, Slot};
use crate::value::{Value, argument};

impl Run<'_> {
    /// Runs an operation in all the cases that it needs.
    pub(super) fn compute(
        &mut self,
        frame: &Frame<'_>,
        operation: &Operation,
        operands: &[Value],
    ) -> Flow {
        let mut attempt = |run: &mut Self| {
            let (path, thrown) = (run.state.path, run.thrown.len());
            match run.operate(frame, operation, operands) {
                Err(Exit::Blocked(obstacle)) if run.is_lenient() => {
                    run.state.path = path;
                    run.thrown.truncate(thrown);
                    run.go_past(obstacle, operation, operands)
                }
                result => result,
            }
        };
        // These take their decisions before they change anything, so there is nothing to undo. A state that
        // is not kept need not be copied, and so filling an array takes linear time.
        if let Operation::Define { .. }
        | Operation::Push
        | Operation::Write
        | Operation::Initialise = operation
        {
            match attempt(self) {
                Err(Exit::Split(_)) => {}
                result => return result,
            }
        }
        self.cases(&mut attempt)
    }

    /// Calls are kept apart from the rest, so that each takes little of the stack.
    fn operate(&mut self, frame: &Frame<'_>, operation: &Operation, operands: &[Value]) -> Flow {
        let spread;
        let arguments = match operation {
            Operation::Call | Operation::New => &operands[2..],
            Operation::Apply | Operation::Construct => {
                spread = self.arguments_from(&operands[2])?;
                &spread
            }
            Operation::Import(request) => {
                return self.import(frame.file, *request).map(|()| Value::Undefined);
            }
            _ => return self.operate_plainly(frame, operation, operands),
        };
        match operation {
            Operation::Call | Operation::Apply => {
                self.logged(&operands[1], &|run| run.call(&operands[0], &operands[1], arguments))
            }
            _ => self.construct(&operands[0], arguments, &operands[1]),
        }
    }

    #[inline(never)]
    fn operate_plainly(
        &mut self,
        frame: &Frame<'_>,
        operation: &Operation,
        operands: &[Value],
    ) -> Flow {
        let [first, second, third] = [0, 1, 2].map(|index| argument(operands, index));
        let is_strict = frame.code.is_strict;
        match operation {
            Operation::Copy => return Ok(first),
            Operation::Assign(name) => {
                self.name(&first, name);
                return Ok(first);
            }
            Operation::NewCell(name) => {
                let value = operands.first().cloned().unwrap_or(Value::Absent);
                return self.new_variable(name, value).map(Value::Variable);
            }
            Operation::Read => return self.cell(&first).and_then(|cell| self.read(cell)),
            Operation::Write => {
                let cell = self.cell(&first)?;
                self.require_declared(cell)?;
                self.write(cell, second)?;
            }
            Operation::Initialise => self.cell(&first).and_then(|cell| self.write(cell, second))?,
            Operation::Expose { is_var } => {
                self.cell(&first).map(|cell| self.expose(cell, *is_var))?
            }
            Operation::AssignConstant(name) => {
                let error = self.error(format!("{} is a constant", quoted(name)));
                return Err(self.mistake("TypeError", error.with_help("declare it with `let`")));
            }
            Operation::Global { name, may_be_missing } => {
                return self.global(frame, name, *may_be_missing);
            }
            Operation::SetGlobal(name) => self.set_global(name, first, is_strict)?,

            Operation::Argument(index) => return Ok(argument(frame.arguments, *index as usize)),
            Operation::Rest(start) => {
                return self
                    .array(frame.arguments.get(*start as usize..).unwrap_or_default().into());
            }
            Operation::Arguments => return self.arguments_object(frame, operands),
            Operation::This if is_strict => return Ok(frame.this.clone()),
            Operation::This => {
                let this = self.resolve(frame.this)?;
                return if this.is_nullish() {
                    Ok(Value::Object(GLOBAL))
                } else {
                    self.boxed(&this).map(Value::Object)
                };
            }
            Operation::NewTarget => return Ok(frame.new_target.clone()),
            Operation::Callee => return Ok(frame.callee.clone()),

            Operation::Unary(operator) => return self.unary(*operator, &first),
            Operation::Binary(operator) => return self.binary(*operator, &first, &second),

            Operation::Get => {
                return self.get_for(&first, &second, operands.get(2).unwrap_or(&first));
            }
            Operation::Set => {
                let is_done =
                    self.set_for(&first, &second, third, operands.get(3).unwrap_or(&first))?;
                self.insist(is_done || !is_strict)?;
            }
            Operation::Delete => {
                let is_done = self.delete(&first, &second)?;
                return self.insist(is_done || !is_strict).map(|()| self.bool(is_done));
            }
            Operation::Define { part, is_enumerable } => {
                self.define_part(&first, &second, third, *part, *is_enumerable)?;
            }
            Operation::CopyProperties => self.copy_properties(&first, &second, &operands[2..])?,
            Operation::PrototypeOf => return self.prototype_of(&first),
            Operation::SetPrototype => {
                let prototype = self.resolve(&second)?;
                if let Value::Null | Value::Object(_) = prototype {
                    self.set_prototype(&first, &prototype)?;
                }
            }
            Operation::Inherit => self.inherit(&first, &second)?,
            Operation::PrivateKey(_) => return self.new_symbol(Value::Null),

            Operation::Object => return self.record(&[]),
            Operation::Array => return self.array(operands.into()),
            Operation::Push => {
                self.push(&first, operands.get(1).cloned().unwrap_or(Value::Absent))?
            }
            Operation::Append => self.append(&first, &second)?,
            Operation::Regex { source, flags } => return self.regex_literal(source.clone(), flags),
            Operation::Closure(code) => return self.new_closure(code, frame.file, operands),
            Operation::TemplateObject => return self.template_object(&first, second),
            Operation::Concat => {
                let parts: Flow<Vec<_>> = operands.iter().map(|part| self.text(part)).collect();
                return Ok(Value::String(self.formulas.concat(&parts?)?));
            }

            Operation::Iterate => return self.iterate(&first),
            Operation::IterateKeys => return self.iterate_keys(&first),
            Operation::Step => return self.advance(&first).map(Value::Bool),
            Operation::Current => return self.current(&first),
            Operation::Remaining => return self.remaining(&first),
            Operation::Close { is_throwing } => self.close(&first, *is_throwing)?,

            Operation::Namespace(request) => return self.namespace(frame.file, *request),
            Operation::RequireExport(request) => {
                self.require_export(frame.file, *request, &first, &second)?
            }
            Operation::Export => self.export(&first, &second, third)?,
            Operation::ExportAll => self.export_all(&first, &second)?,
            Operation::EndExports => self.end_exports(&first, &operands[1..])?,

            Operation::Unmodelled(what @ "`eval`") => return Err(self.fatal(what)),
            Operation::Unmodelled(what) => return Err(self.unsupported(what)),
            Operation::Call
            | Operation::Apply
            | Operation::New
            | Operation::Construct
            | Operation::Import(_) => {
                unreachable!("calls have been dealt with")
            }
        }
        Ok(Value::Undefined)
    }

    fn cell(&mut self, register: &Value) -> Flow<Cell> {
        match self.resolve(register)? {
            Value::Variable(cell) => Ok(cell),
            // A merge has left an alternative that no input has, and the path does not show that plainly.
            _ => Err(self.open("a variable could not be traced")),
        }
    }

    /// Throws a `TypeError` unless all is well.
    pub fn insist(&mut self, is_well: bool) -> Flow<()> {
        if is_well { Ok(()) } else { Err(self.throw("TypeError")) }
    }

    fn expose(&mut self, cell: Cell, is_var: bool) {
        let name = self.variable(cell).name.clone();
        // In a script `var escape` is the global of that name until it is given a value, and in a module of
        // Node's it is `undefined`.
        if is_var && !self.program.main().is_es && is_standard_global(&name) {
            self.place_variable(cell, &name, Value::Absent);
        }
        self.memory.exposed.push((name, cell));
    }

    fn has_global(&mut self, name: &str) -> Flow<bool> {
        let key = self.key(name);
        Ok(self.find_property(GLOBAL, key)?.is_some())
    }

    fn global(&mut self, frame: &Frame<'_>, name: &Name, may_be_missing: bool) -> Flow {
        if may_be_missing || self.has_global(name)? {
            return self.get_named(&Value::Object(GLOBAL), name);
        }
        let keys = self.object(GLOBAL)?.keys();
        let globals: Vec<_> = keys.into_iter().filter_map(|key| self.key_name(key)).collect();
        let own = frame.names.values().copied().chain(self.memory.exposed.iter().map(|it| &it.0));
        let parameters = frame.code.parameters.iter().filter_map(|it| it.name.as_ref());
        let known = own.chain(parameters).map(|it| &**it).chain(globals.iter().map(|it| &**it));
        let error = self.error(format!("{} is not declared, or not supported", quoted(name)));
        Err(self.refuse(error.suggesting(closest(name, known))))
    }

    fn set_global(&mut self, name: &Name, value: Value, is_strict: bool) -> Flow<()> {
        if is_strict && !self.has_global(name)? {
            let error = self.error(format!("{} is not declared", quoted(name)));
            return Err(self.refuse(error.with_help("declare it with `let`")));
        }
        let (global, key) = (Value::Object(GLOBAL), self.string(&**name));
        let is_done = self.set_for(&global, &key, value, &global)?;
        self.insist(is_done || !is_strict)
    }

    fn arguments_object(&mut self, frame: &Frame<'_>, aliases: &[Value]) -> Flow {
        let mut object = Object::new(Class::Arguments, Some(OBJECT_PROTOTYPE));
        for (index, value) in frame.arguments.iter().enumerate() {
            let mut property = Property::plain(value.clone());
            if let Some(Value::Variable(cell)) = aliases.get(index) {
                property.slot = Slot::Alias(*cell);
            }
            object.insert(self.key(&format!("{index}")), property);
        }
        let is_mapped = !frame.code.is_strict && aliases.len() == frame.code.parameters.len();
        let callee =
            if is_mapped { frame.callee.clone() } else { self.unknown("`arguments.callee`") };
        for (name, value) in
            [("length", self.int(frame.arguments.len() as i64)), ("callee", callee)]
        {
            object.insert(self.key(name), Property::hidden(value));
        }
        let values = self.get(&Value::Object(ARRAY_PROTOTYPE), &Value::Symbol(ITERATOR))?;
        object.insert(Key::Symbol(ITERATOR), Property::hidden(values));
        self.allocate(object).map(Value::Object)
    }

    /// A member of an object literal or of a class. A getter and a setter of one name are one property.
    fn define_part(
        &mut self,
        object: &Value,
        key: &Value,
        value: Value,
        part: Part,
        is_enumerable: bool,
    ) -> Flow<()> {
        let (cell, key) = (self.boxed(object)?, self.settled_key(key)?);
        let old = self.own_property(cell, key)?;
        let is_private = self.is_private(key);
        let mut accessors = match old.as_ref().map(|it| &it.slot) {
            Some(Slot::Accessor(both)) => both.clone(),
            _ => [Value::Undefined, Value::Undefined],
        };
        let slot = match part {
            Part::Value => Slot::Data(value),
            Part::Getter | Part::Setter => {
                accessors[usize::from(part == Part::Setter)] = value;
                Slot::Accessor(accessors)
            }
        };
        let is_allowed = match old {
            Some(old) => old.is_configurable && !(is_private && part == Part::Value),
            None => is_private || self.object(cell)?.integrity == Integrity::Open,
        };
        self.insist(is_allowed)?;
        self.put(cell, key, Property { slot, is_enumerable, ..Property::hidden(Value::Undefined) })
    }

    fn inherit(&mut self, class: &Value, parent: &Value) -> Flow<()> {
        let (parent, own) = (self.resolve(parent)?, self.get_named(class, "prototype")?);
        if let Value::Null = parent {
            return self.set_prototype(&own, &parent);
        }
        self.insist(self.is_constructor(&parent))?;
        let prototype = self.get_resolved(&parent, "prototype")?;
        self.set_prototype(&own, &prototype)?;
        self.set_prototype(class, &parent)
    }

    fn template_object(&mut self, strings: &Value, raw: Value) -> Flow {
        let key = (self.formulas.bool(true), self.site);
        self.singleton(key, &mut |run| {
            let (cell, key) = (run.boxed(strings)?, run.key("raw"));
            run.put(cell, key, Property::fixed(raw.clone()))?;
            run.restrict(&raw, Integrity::Frozen)?;
            run.restrict(strings, Integrity::Frozen).map(|()| strings.clone())
        })
    }
}

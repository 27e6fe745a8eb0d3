//! Making, reading and changing the variables and objects on the heap.

use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;

use base::Stop;
use ecmascript::ir::Name;
use readers::quoted;
use terms::TermId;

use super::decision::Job;
use super::{Flow, Mode, Run};
use crate::heap::{Cell, Content, Heap, MOST_CELLS, Variable};
use crate::library::{ARRAY_PROTOTYPE, OBJECT_PROTOTYPE, is_standard_global};
use crate::object::{Class, Function, Object, Property};
use crate::obstacle::Site;
use crate::value::Value;

impl<'a> Run<'a> {
    /// The next cell, with nothing in it yet.
    pub fn reserve_cell(&mut self) -> Flow<Cell> {
        if self.memory.cells == MOST_CELLS {
            return Err(Stop::Memory.into());
        }
        self.bytes += size_of::<Content>();
        self.memory.cells += 1;
        Ok(Cell(self.memory.cells - 1))
    }

    pub fn place_object(&mut self, cell: Cell, object: Object) {
        self.bytes += size_of::<Object>() + object.size() * size_of::<Value>();
        self.formulas.owe(object.size() / 4);
        *self.state.heap.slot(cell) = Some(Content::Object(Rc::new(object)));
    }

    pub fn allocate(&mut self, object: Object) -> Flow<Cell> {
        let cell = self.reserve_cell()?;
        self.place_object(cell, object);
        Ok(cell)
    }

    pub fn new_object(&mut self, class: Class, prototype: Cell) -> Flow {
        self.allocate(Object::new(class, Some(prototype))).map(Value::Object)
    }

    pub fn array(&mut self, items: Vec<Value>) -> Flow {
        self.step(items.len())?;
        self.new_object(Class::Array(items), ARRAY_PROTOTYPE)
    }

    /// `{ name: value, … }`.
    pub fn record(&mut self, properties: &[(&str, Value)]) -> Flow {
        let mut object = Object::new(Class::Plain, Some(OBJECT_PROTOTYPE));
        for (name, value) in properties {
            object.insert(self.key(name), Property::plain(value.clone()));
        }
        self.allocate(object).map(Value::Object)
    }

    pub(super) fn content(&self, cell: Cell) -> &Content {
        self.state.heap.get(cell).expect("a value leads only to cells of its own state")
    }

    /// What an object holds on this path.
    pub fn object(&mut self, cell: Cell) -> Flow<Rc<Object>> {
        let object = match self.content(cell).clone() {
            Content::Versions(versions) => self.pick(&versions)?.clone(),
            _ => self.any_version(cell).clone(),
        };
        object.lost.as_ref().map_or(Ok(()), |origin| Err(self.depends_on(origin)))?;
        Ok(object)
    }

    /// For what never changes, such as whether an object is a function.
    pub fn any_version(&self, cell: Cell) -> &Rc<Object> {
        match self.content(cell) {
            Content::Object(object) => object,
            Content::Versions(versions) => &versions[0].1,
            Content::Variable(_) => unreachable!("a variable is no value"),
        }
    }

    pub fn class_of(&self, value: &Value) -> Option<&Class> {
        value.as_object().map(|cell| &self.any_version(cell).class)
    }

    pub fn function(&self, value: &Value) -> Option<Rc<Function>> {
        if let Class::Function(function) = self.class_of(value)? {
            Some(function.clone())
        } else {
            None
        }
    }

    pub fn is_callable(&self, value: &Value) -> bool {
        self.function(value).is_some()
    }

    pub fn is_array(&self, value: &Value) -> bool {
        matches!(self.class_of(value), Some(Class::Array(_) | Class::List(_)))
    }

    /// Changes an object. It is copied only if another state, or the caller, still holds it.
    pub fn change<T>(&mut self, cell: Cell, job: impl FnOnce(&mut Object) -> T) -> Flow<T> {
        let mut object = self.object(cell)?;
        self.note_write(cell);
        *self.state.heap.slot(cell) = None;
        let size = object.size();
        self.formulas.owe(if Rc::strong_count(&object) > 1 { size / 4 } else { 0 });
        let result = job(Rc::make_mut(&mut object));
        self.bytes += object.size().saturating_sub(size) * 2 * size_of::<Value>();
        *self.state.heap.slot(cell) = Some(Content::Object(object));
        Ok(result)
    }

    pub fn place_variable(&mut self, cell: Cell, name: &Name, value: Value) {
        self.name(&value, name);
        let is_fresh = self.mode != Mode::Load;
        let variable = Variable { name: name.clone(), value, is_fresh, is_lost: false };
        *self.state.heap.slot(cell) = Some(Content::Variable(variable));
    }

    pub fn new_variable(&mut self, name: &Name, value: Value) -> Flow<Cell> {
        let cell = self.reserve_cell()?;
        self.place_variable(cell, name, value);
        Ok(cell)
    }

    pub fn variable(&self, cell: Cell) -> &Variable {
        match self.content(cell) {
            Content::Variable(variable) => variable,
            _ => unreachable!("an object is no variable"),
        }
    }

    /// What a variable holds, which may be [`Value::Absent`].
    pub fn peek(&mut self, cell: Cell) -> Value {
        self.note_read(cell);
        self.variable(cell).value.clone()
    }

    /// Fails if the variable's declaration has not run yet.
    pub(super) fn require_declared(&mut self, cell: Cell) -> Flow<()> {
        let Variable { name, value, .. } = self.variable(cell).clone();
        let value = match &value {
            Value::Choice(choice) if choice.iter().any(|it| it.1.is_absent()) => {
                self.pick(choice)?
            }
            _ => &value,
        };
        match value {
            Value::Absent if *name == *"this" => Err(self.throw("ReferenceError")),
            Value::Absent => {
                let error = self.error(format!("{} is used before its declaration", quoted(&name)));
                // A `var` with the name of a global does not throw, but what it holds is not known.
                let is_sure = !is_standard_global(&name);
                Err(if is_sure {
                    self.mistake("ReferenceError", error)
                } else {
                    self.refuse(error)
                })
            }
            _ => Ok(()),
        }
    }

    pub fn read(&mut self, cell: Cell) -> Flow {
        self.require_declared(cell)?;
        match self.peek(cell) {
            Value::Choice(choice) if choice.iter().any(|it| it.1.is_absent()) => {
                self.pick(&choice).cloned()
            }
            value => Ok(value),
        }
    }

    pub fn write(&mut self, cell: Cell, value: Value) -> Flow<()> {
        let Variable { name, is_lost, value: old, .. } = self.variable(cell).clone();
        if is_lost && self.is_lenient() {
            // Whatever can write to the variable can also read it.
            self.resolve(&old)?;
        }
        if let Some(origin) = self.watched.get(&cell).cloned() {
            self.escape([value.clone()].into(), &origin)?;
        }
        self.note_write(cell);
        self.place_variable(cell, &name, value);
        Ok(())
    }

    /// The value that is made when its key is first asked for. Each key has one cell in all states, so that
    /// two states that have both made the value still have just one when they meet.
    pub fn singleton(&mut self, key: (TermId, Site), make: Job<'_, 'a>) -> Flow {
        let cell =
            self.memory.singletons.get(&key).copied().map_or_else(|| self.reserve_cell(), Ok)?;
        self.memory.singletons.insert(key, cell);
        if self.state.heap.get(cell).is_none() {
            let value = make(self)?;
            self.place_variable(cell, &"".into(), value);
        }
        Ok(self.variable(cell).value.clone())
    }

    /// Notes that a variable of the source holds this value, so that the steps can call it that.
    pub(super) fn name(&mut self, value: &Value, name: &Name) {
        if let Value::String(term) = value {
            self.formulas.name(*term, name);
        }
    }

    /// The cells of the earlier heap that hold something else in the later one.
    pub(super) fn changed_cells(&self, earlier: &Heap, later: &Heap) -> Vec<Cell> {
        let mut cells = earlier.differences(later);
        self.formulas.owe(1 + cells.len());
        cells.retain(|&cell| match earlier.get(cell).zip(later.get(cell)) {
            Some((Content::Variable(a), Content::Variable(b))) => !a.value.is(&b.value),
            _ => true,
        });
        cells
    }
}

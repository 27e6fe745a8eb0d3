//! Builds the built-in objects from their tables.

use alloc::rc::Rc;
use alloc::vec::Vec;

use readers::quoted;

use super::{
    ARRAY_PROTOTYPE, BOOLEAN_PROTOTYPE, Builtin, ERROR_PROTOTYPE, FIXED_CELLS, FUNCTION_PROTOTYPE,
    GLOBAL, HAS_INSTANCE, ITERATOR, ITERATOR_PROTOTYPE, NUMBER_PROTOTYPE, OBJECT_PROTOTYPE,
    REGEX_PROTOTYPE, Role, STRING_PROTOTYPE, SYMBOL_PROTOTYPE, TO_STRING_TAG, Table, array, claims,
    collection, error, function, global, json, number, object, regex, string, symbol, visit,
};
use crate::heap::Cell;
use crate::object::{Class, Function, Key, Object, Property, Slot};
use crate::run::{Flow, Run};
use crate::value::Value;

/// A class: its constructor, its static members, and its prototype's cell and members.
type Entry = (&'static Builtin, &'static Table, Option<Cell>, &'static Table);

pub(super) const EMPTY: Table = Table { builtins: &[], unmodelled: "" };

const CLASSES: &[Entry] = &[
    (&object::CLASS, &object::STATICS, Some(OBJECT_PROTOTYPE), &object::METHODS),
    (&function::CLASS, &EMPTY, Some(FUNCTION_PROTOTYPE), &function::METHODS),
    (&array::CLASS, &array::STATICS, Some(ARRAY_PROTOTYPE), &array::METHODS),
    (&regex::CLASS, &regex::STATICS, Some(REGEX_PROTOTYPE), &regex::METHODS),
    (&string::CLASS, &string::STATICS, Some(STRING_PROTOTYPE), &string::METHODS),
    (&number::CLASS, &number::STATICS, Some(NUMBER_PROTOTYPE), &number::METHODS),
    (&global::BOOLEAN, &EMPTY, Some(BOOLEAN_PROTOTYPE), &global::OF_BOOLEANS),
    (&symbol::CLASS, &symbol::STATICS, Some(SYMBOL_PROTOTYPE), &symbol::METHODS),
    (&error::CLASS, &error::STATICS, Some(ERROR_PROTOTYPE), &error::METHODS),
    (&collection::SET, &EMPTY, None, &collection::OF_SETS),
    (&collection::MAP, &collection::MAP_STATICS, None, &collection::OF_MAPS),
    (&collection::WEAK_SET, &EMPTY, None, &collection::OF_WEAK_SETS),
    (&collection::WEAK_MAP, &EMPTY, None, &collection::OF_WEAK_MAPS),
];

const NAMESPACES: &[(&str, &Table)] =
    &[("Math", &number::MATH), ("JSON", &json::JSON), ("Reflect", &object::REFLECT)];

/// Members that are another name for the same function: the owner's path, the new key, and the function's path.
const ALIASES: &[(&str, &str, &str)] = &[
    ("Number", "parseInt", "parseInt"),
    ("Number", "parseFloat", "parseFloat"),
    ("String.prototype", "trimLeft", "String.prototype.trimStart"),
    ("String.prototype", "trimRight", "String.prototype.trimEnd"),
    ("Set.prototype", "keys", "Set.prototype.values"),
    ("Set.prototype", ITERATOR_NAME, "Set.prototype.values"),
    ("Map.prototype", ITERATOR_NAME, "Map.prototype.entries"),
    ("Array.prototype", ITERATOR_NAME, "Array.prototype.values"),
];

pub(super) const ITERATOR_NAME: &str = "[Symbol.iterator]";

/// Whether a script already has a global of this name.
pub(crate) fn is_standard_global(name: &str) -> bool {
    let functions =
        global::FUNCTIONS.builtins.iter().chain(claims::GLOBALS.builtins).chain(error::KINDS);
    let modelled = functions.chain(CLASSES.iter().map(|it| it.0)).map(|it| it.name);
    let others = global::FUNCTIONS.unmodelled.split_whitespace().chain(["console", "globalThis"]);
    modelled.chain(others).chain(NAMESPACES.iter().map(|it| it.0)).any(|it| it == name)
}

impl Run<'_> {
    pub fn install_builtins(&mut self) -> Flow<()> {
        for cell in (0..FIXED_CELLS).map(|_| self.reserve_cell()).collect::<Flow<Vec<_>>>()? {
            let class = match cell {
                FUNCTION_PROTOTYPE => {
                    Class::Function(Rc::new(Function::Builtin(&function::NOTHING)))
                }
                ARRAY_PROTOTYPE => Class::Array(Vec::new()),
                STRING_PROTOTYPE => Class::Boxed(self.string("")),
                NUMBER_PROTOTYPE => Class::Boxed(self.int(0)),
                BOOLEAN_PROTOTYPE => Class::Boxed(self.bool(false)),
                _ => Class::Plain,
            };
            self.place_object(
                cell,
                Object::new(class, Some(OBJECT_PROTOTYPE).filter(|&it| it != cell)),
            );
        }
        let symbols = self.well_known_symbols()?;
        for &(builtin, statics, prototype, methods) in CLASSES {
            self.install_class(builtin, statics, prototype, methods)?;
        }
        for &(name, table) in NAMESPACES {
            let (cell, tag) = (self.namespace_of(table)?, self.string(name));
            self.put(cell, Key::Symbol(TO_STRING_TAG), Property::fixed(tag))?;
            self.add(GLOBAL, name, Value::Object(cell))?;
        }
        for (cell, table) in [
            (GLOBAL, &global::FUNCTIONS),
            (GLOBAL, &claims::GLOBALS),
            (ARRAY_PROTOTYPE, &visit::METHODS),
            (ITERATOR_PROTOTYPE, &collection::OF_ITERATORS),
        ] {
            self.install(cell, table)?;
        }
        for &(owner, name, path) in ALIASES {
            let (owner, function) = (self.builtin_at(owner)?, self.builtin_at(path)?);
            self.add(owner, name, Value::Object(function))?;
        }
        let class = self.builtin_at("Symbol")?;
        symbols
            .into_iter()
            .try_for_each(|(name, symbol)| self.add_constant(class, name, symbol))?;
        let test = self.new_function(Function::Builtin(&function::INSTANCE_TEST))?;
        self.put(FUNCTION_PROTOTYPE, Key::Symbol(HAS_INSTANCE), Property::fixed(test))?;
        self.install_constants()?;
        self.install_errors()?;
        self.install_node()?;
        self.memory.builtins = self.reserve_cell()?.0 + 1;
        Ok(())
    }

    /// The object at a path such as `Array.prototype`.
    pub(super) fn builtin_at(&mut self, path: &str) -> Flow<Cell> {
        let value = path
            .split('.')
            .try_fold(Value::Object(GLOBAL), |owner, name| self.get_named(&owner, name))?;
        self.boxed(&value)
    }

    /// Gives the constructor, and its prototype.
    pub(super) fn install_class(
        &mut self,
        builtin: &'static Builtin,
        statics: &Table,
        prototype: Option<Cell>,
        methods: &Table,
    ) -> Flow<[Cell; 2]> {
        let class = self.new_function(Function::Builtin(builtin))?;
        let class_cell = self.boxed(&class)?;
        let prototype = prototype.map_or_else(|| self.namespace_of(&EMPTY), Ok)?;
        self.install(class_cell, statics)?;
        self.install(prototype, methods)?;
        self.add_constant(class_cell, "prototype", Value::Object(prototype))?;
        self.add(prototype, "constructor", class.clone())?;
        self.add(GLOBAL, builtin.name, class)?;
        self.memory.prototypes.push((builtin.name, prototype));
        if matches!(builtin.name, "Set" | "Map" | "WeakSet" | "WeakMap" | "Symbol") {
            let tag = self.string(builtin.name);
            self.put(prototype, Key::Symbol(TO_STRING_TAG), Property::fixed(tag))?;
        }
        Ok([class_cell, prototype])
    }

    /// The prototype that a built-in class had at first.
    pub(super) fn prototype_named(&self, name: &str) -> Cell {
        self.memory.prototypes.iter().find(|it| it.0 == name).map_or(OBJECT_PROTOTYPE, |it| it.1)
    }

    pub(super) fn namespace_of(&mut self, table: &Table) -> Flow<Cell> {
        let cell = self.allocate(Object::new(Class::Plain, Some(OBJECT_PROTOTYPE)))?;
        self.install(cell, table).map(|()| cell)
    }

    pub(super) fn install(&mut self, owner: Cell, table: &Table) -> Flow<()> {
        for builtin in table.builtins {
            let function = self.new_function(Function::Builtin(builtin))?;
            if builtin.role != Role::Getter {
                self.add(owner, builtin.name, function)?;
                continue;
            }
            let setter = match builtin.name {
                "__proto__" => self.new_function(Function::Builtin(&object::SET_PROTO))?,
                _ => Value::Undefined,
            };
            let property = Property {
                slot: Slot::Accessor([function, setter]),
                ..Property::hidden(Value::Undefined)
            };
            let key = self.key(builtin.name);
            self.put(owner, key, property)?;
        }
        for name in table.unmodelled.split_whitespace() {
            let mut function = Object::new(
                Class::Function(Rc::new(Function::Unmodelled(name))),
                Some(FUNCTION_PROTOTYPE),
            );
            // A class has members of its own, which we do not know.
            if name.starts_with(char::is_uppercase) {
                function.lost = Some(self.not_modelled(&quoted(name)));
            }
            let function = self.allocate(function)?;
            self.add(owner, name, Value::Object(function))?;
        }
        Ok(())
    }

    pub(super) fn add(&mut self, owner: Cell, name: &str, value: Value) -> Flow<()> {
        let key = if name == ITERATOR_NAME { Key::Symbol(ITERATOR) } else { self.key(name) };
        self.change(owner, |object| object.insert(key, Property::hidden(value)))
    }

    pub(super) fn add_constant(&mut self, owner: Cell, name: &str, value: Value) -> Flow<()> {
        let key = self.key(name);
        self.put(owner, key, Property::fixed(value))
    }

    fn install_constants(&mut self) -> Flow<()> {
        self.add_constant(GLOBAL, "undefined", Value::Undefined)?;
        self.add(GLOBAL, "globalThis", Value::Object(GLOBAL))?;
        for &(path, number) in number::CONSTANTS {
            let (owner, name) = path.split_once('.').unwrap_or(("globalThis", path));
            let (owner, value) = (self.builtin_at(owner)?, self.double(number));
            self.add_constant(owner, name, value)?;
        }
        let class = self.builtin_at("RegExp")?;
        for name in regex::LAST_MATCH.split(' ') {
            let unknown = self.unknown("reading the last match from `RegExp`");
            self.add_constant(class, name, unknown)?;
        }
        for name in ["caller", "arguments"] {
            let unknown = self.unknown("a function's `caller` or `arguments`");
            self.add(FUNCTION_PROTOTYPE, name, unknown)?;
        }
        Ok(())
    }
}

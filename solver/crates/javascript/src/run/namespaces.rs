//! Namespace objects: a module's exports as an `import` sees them.
//!
//! An engine knows all exports before any module runs. Ours get theirs when their module starts, and those of
//! `export * from` later still. So a namespace is *incomplete* for a while, and only a cycle of imports can see
//! that. A key that it lacks may yet come, and is never taken for `undefined`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::SharedSort;
use readers::{closest, quoted};

use super::{Exit, Flow, Run};
use crate::heap::Cell;
use crate::link::Target;
use crate::object::{Class, Function, Integrity, Key, Object, Property, Slot};
use crate::obstacle::Kind;
use crate::value::Value;

fn is_incomplete(object: &Object) -> bool {
    matches!(object.class, Class::Namespace) && object.integrity == Integrity::Open
}

fn exported(getter: Value, is_enumerable: bool) -> Property {
    let slot = Slot::Accessor([getter, Value::Undefined]);
    Property { slot, is_enumerable, ..Property::fixed(Value::Undefined) }
}

impl Run<'_> {
    /// Fails for an object that may get more exports, and for one that is only partly known, as Node's modules
    /// are. The prototype of such an object is lost.
    pub(super) fn require_complete(&self, object: &Object) -> Flow<()> {
        if is_incomplete(object) {
            return Err(self.fatal("using an export so early in a cycle of imports"));
        }
        let origin = object.prototype.and_then(|it| self.any_version(it).lost.as_ref());
        origin.map_or(Ok(()), |origin| Err(self.depends_on(origin)))
    }

    /// The specifier of an import, and the file that it leads to if that is an ES module.
    fn requested(&self, file: usize, request: usize) -> (String, Option<usize>) {
        let it = &self.program.files[file];
        let specifier =
            it.module().map(|it| it.requests[request].specifier.clone()).unwrap_or_default();
        match it.targets.get(&(specifier.clone(), false)) {
            Some(&Target::File(target)) if self.is_es(target) => (specifier, Some(target)),
            _ => (specifier, None),
        }
    }

    /// The key under which a file keeps its own view of a module that is not an ES module.
    fn view_key(&mut self, request: usize) -> Key {
        self.key(&format!("view {request}"))
    }

    /// The object whose properties an import names. It is filled when its module runs.
    pub fn namespace(&mut self, file: usize, request: usize) -> Flow {
        if let Some(target) = self.requested(file, request).1 {
            return Ok(Value::Object(self.cells_of(target).1));
        }
        let (module, key) =
            (self.variable(self.cells_of(file).0).value.clone(), self.view_key(request));
        let module = self.boxed(&module)?;
        if self.own_property(module, key)?.is_none() {
            let view = Value::Object(self.allocate(Object::new(Class::Namespace, None))?);
            self.put(module, key, Property::fixed(view))?;
        }
        self.get(&Value::Object(module), &key.value())
    }

    pub(super) fn import(&mut self, file: usize, request: usize) -> Flow<()> {
        let (specifier, target) = self.requested(file, request);
        let exports = self.load(file, specifier, false)?;
        if target.is_some() {
            return Ok(());
        }
        let view = self.namespace(file, request)?;
        let view = self.boxed(&view)?;
        match self.fill_view(file, view, &exports) {
            Err(Exit::Blocked(obstacle)) => {
                self.lose_object(view, &obstacle);
                Ok(())
            }
            result => result,
        }
    }

    /// Makes `module.exports` the default export, and its properties the named ones.
    fn fill_view(&mut self, file: usize, view: Cell, exports: &Value) -> Flow<()> {
        let (exports, default) = (self.resolve(exports)?, self.key("default"));
        let mut has_own_default = false;
        if let Value::Object(cell) = exports {
            // A property that is not listed, as Node's modules have many, is as unknown as it is there.
            let prototype =
                self.object(cell)?.prototype.filter(|&it| self.any_version(it).lost.is_some());
            self.change(view, |object| object.prototype = prototype)?;
            let keys =
                if prototype.is_some() { self.object(cell)?.keys() } else { self.own_keys(cell)? };
            for &key in &keys {
                self.forward(view, key, &exports)?;
            }
            let mark = self.key("__esModule");
            if keys.contains(&mark)
                && !self.program.files[file].is_native_es
                && let Some(mark) = self.own_property(cell, mark)?
            {
                has_own_default =
                    self.value_of(mark, &exports).and_then(|mark| self.is_truthy(&mark))?;
            }
        }
        if !has_own_default {
            self.put(view, default, Property { is_enumerable: true, ..Property::fixed(exports) })?;
        }
        self.end_exports(&Value::Object(view), &[])
    }

    /// Gives a namespace a getter that reads the same key of another object.
    fn forward(&mut self, namespace: Cell, key: Key, source: &Value) -> Flow<()> {
        let get = self.new_function(Function::Builtin(&crate::library::GET))?;
        let getter = self.new_function(Function::Bound(
            get,
            Value::Undefined,
            [source.clone(), key.value()].into(),
        ))?;
        let cell = self.boxed(source)?;
        let is_enumerable = self.own_property(cell, key)?.is_some_and(|it| it.is_enumerable);
        self.put(namespace, key, exported(getter, is_enumerable))
    }

    pub(super) fn export(&mut self, namespace: &Value, key: &Value, getter: Value) -> Flow<()> {
        let (cell, key) = (self.boxed(namespace)?, self.constant_key(key)?);
        self.put(cell, key, exported(getter, true))
    }

    /// Passes on the exports that the other has so far.
    pub(super) fn export_all(&mut self, namespace: &Value, other: &Value) -> Flow<()> {
        let (cell, source) = (self.boxed(namespace)?, self.boxed(other)?);
        for (key, property) in self.object(source)?.properties() {
            self.step(1)?;
            let is_new = self.object(cell)?.get(key).is_none();
            if is_new && property.is_enumerable && !self.spells(key, "default") {
                self.forward(cell, key, other)?;
            }
        }
        Ok(())
    }

    /// A namespace that passes on an incomplete one stays incomplete itself.
    pub(super) fn end_exports(&mut self, namespace: &Value, others: &[Value]) -> Flow<()> {
        if others.iter().filter_map(Value::as_object).any(|it| is_incomplete(self.any_version(it)))
        {
            return Ok(());
        }
        let cell = self.boxed(namespace)?;
        let old = self.object(cell)?;
        let mut exports: Vec<_> = old.properties().collect();
        let terms = &self.formulas.terms;
        exports.shared_sort_by_key(|it| it.0.value().term().and_then(|key| terms.as_word(key)));
        let mut sorted = Object::new(Class::Namespace, old.prototype);
        exports.into_iter().for_each(|(key, property)| sorted.insert(key, property.clone()));
        sorted.integrity = Integrity::Sealed;
        self.change(cell, |object| *object = sorted)
    }

    /// An import of a name that its module does not export is an error, as it would be for a bundler.
    pub(super) fn require_export(
        &mut self,
        file: usize,
        request: usize,
        namespace: &Value,
        key: &Value,
    ) -> Flow<()> {
        let (specifier, Some(target)) = self.requested(file, request) else { return Ok(()) };
        let (cell, key) = (self.boxed(namespace)?, self.constant_key(key)?);
        let object = self.object(cell)?;
        let may_be_a_type =
            self.program.files[file].may_have_types && self.program.files[target].may_have_types;
        if is_incomplete(&object)
            || object.get(key).is_some()
            || may_be_a_type && file != crate::link::MAIN
        {
            return Ok(());
        }
        let name = self.key_name(key).unwrap_or_default();
        let names: Vec<String> =
            self.own_keys(cell)?.into_iter().filter_map(|it| self.key_name(it)).collect();
        let mut error =
            self.error(format!("{} has no export {}", quoted(&specifier), quoted(&name)));
        if let Some(meant) = closest(&name, names.iter().map(|it| &**it)) {
            error = error.with_help(format!("did you mean {}?", quoted(meant)));
        }
        Err(Exit::Blocked(self.obstacle(Kind::Fatal, error)))
    }
}

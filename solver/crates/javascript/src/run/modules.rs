//! Runs each module once, when it is first imported or required.
//!
//! Each file has a variable that holds its `module` object once it has started, and an object for its
//! exports as an `import` sees them. ES modules and CommonJS meet as they do in a bundler.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::Word;
use readers::{Diagnostic, closest, quoted};

use super::{Exit, Flow, Mode, Run};
use crate::heap::Cell;
use crate::link::{Body, Target};
use crate::object::{Class, Closure, Function, Key, Object, Property, Slot};
use crate::obstacle::{Kind, Site};
use crate::value::{Value, argument};

impl Run<'_> {
    /// Makes the two cells of each file. They come right after the built-in objects.
    pub fn prepare_modules(&mut self) -> Flow<()> {
        self.program.files.iter().try_for_each(|_| {
            self.new_variable(&"".into(), Value::Undefined)?;
            self.allocate(Object::new(Class::Namespace, None)).map(drop)
        })
    }

    /// The variable that holds a file's `module`, and its namespace object.
    pub(super) fn cells_of(&self, file: usize) -> (Cell, Cell) {
        let first = self.memory.builtins + 2 * file as u32;
        (Cell(first), Cell(first + 1))
    }

    fn is_es(&self, file: usize) -> bool {
        self.program.files[file].module().is_some_and(|it| it.is_es)
    }

    /// What `require` gives for a file.
    pub fn exports_of(&mut self, file: usize) -> Flow {
        let (variable, namespace) = self.cells_of(file);
        let mut module = self.resolve(&self.variable(variable).value.clone())?;
        if module.is_undefined() {
            // A module runs just once, so what it changes is nothing that a second call would do again.
            let first_cell = core::mem::replace(&mut self.first_cell, Cell(0));
            let result = self.quietly(|run| run.nested(|run| run.start(file)));
            self.first_cell = first_cell;
            module = result?;
        }
        if self.is_es(file) {
            Ok(Value::Object(namespace))
        } else {
            self.get_named(&module, "exports")
        }
    }

    pub fn start(&mut self, file: usize) -> Flow {
        let (it, (variable, namespace)) = (&self.program.files[file], self.cells_of(file));
        let exports = match &it.body {
            Body::Bad(error) => {
                let site = self.program.name_of(Site { file, span: error.span });
                let mut here = self.error(format!("in {site}, {}", error.message));
                here.help.clone_from(&error.help);
                return Err(self.cannot_load(here));
            }
            Body::Json => {
                let text: Word =
                    it.text.trim_start_matches('\u{feff}').encode_utf16().map(u32::from).collect();
                let error = self.error(format!("{} is not valid JSON", quoted(&it.name)));
                self.parse_json(&text)?.ok_or_else(|| self.cannot_load(error))?
            }
            Body::Code(_) => self.record(&[])?,
        };
        let (require, no, place) = (
            self.new_function(Function::Require(file))?,
            self.bool(false),
            self.unknown("a file's path"),
        );
        let module = self.record(&[("exports", exports.clone()), ("loaded", no)])?;
        self.describe_to_itself(&module, &require)?;
        self.write(variable, module.clone())?;
        if let Some(body) = it.module() {
            let (this, arguments) = match body.is_es {
                true => (Value::Undefined, [Value::Object(namespace)].into()),
                false => (
                    exports.clone(),
                    Vec::from([exports, require, module.clone(), place.clone(), place]),
                ),
            };
            let closure = Closure { code: body.code.clone(), file, captures: Vec::new() };
            self.call_closure(&Value::Undefined, &closure, &this, &arguments, &Value::Undefined)?;
        }
        let (key, yes) = (self.string("loaded"), self.bool(true));
        self.set_for(&module, &key, yes, &module).or_else(|exit| match exit {
            Exit::Blocked(_) => Ok(true),
            _ => Err(exit),
        })?;
        Ok(module)
    }

    /// Adds what else Node gives a `module` and its `require`. No file that is checked counts as the main
    /// program, so `if (require.main === module)` is passed over.
    fn describe_to_itself(&mut self, module: &Value, require: &Value) -> Flow<()> {
        let main = self.record(&[])?;
        let mut properties =
            Vec::from([(module, "require", require.clone()), (require, "main", main)]);
        for (owner, names) in [
            (module, "id filename path paths parent children"),
            (require, "resolve cache extensions"),
        ] {
            properties
                .extend(names.split(' ').map(|name| (owner, name, self.unknown(&quoted(name)))));
        }
        properties.into_iter().try_for_each(|(owner, name, value)| {
            let (cell, key) = (self.boxed(owner)?, self.key(name));
            self.put(cell, key, Property::plain(value))
        })
    }

    /// In a `try`, a program may well get on without the module.
    fn cannot_load(&self, error: Diagnostic) -> Exit {
        let is_needed =
            self.handlers == 0 && self.mode == Mode::Load && self.state.path == Default::default();
        Exit::Blocked(self.obstacle(if is_needed { Kind::Fatal } else { Kind::Unsupported }, error))
    }

    fn load(&mut self, file: usize, specifier: String, is_require: bool) -> Flow {
        let key = (specifier, is_require);
        match self.program.files[file].targets.get(&key) {
            Some(Target::File(target)) => self.exports_of(*target),
            Some(Target::Missing(why)) => Err(self.cannot_load(self.error(why))),
            Some(Target::Node) => self.node_module(&key.0),
            None => {
                Err(self
                    .unsupported(&format!("a `require` that computes the name {}", quoted(&key.0))))
            }
        }
    }

    pub(super) fn require_call(&mut self, file: usize, arguments: &[Value]) -> Flow {
        let name = self.constant_text(&argument(arguments, 0), "a module's name")?;
        let specifier = Key::Text(self.formulas.word(name));
        let specifier = self.key_name(specifier).unwrap_or_default();
        let target = self.program.files[file].targets.get(&(specifier.clone(), true));
        let exports = self.load(file, specifier, true)?;
        if !matches!(target, Some(Target::File(target)) if self.is_es(*target)) {
            return Ok(exports);
        }
        // Code that Babel or tsc has made knows an ES module by this mark.
        let (cell, key, yes) = (self.boxed(&exports)?, self.key("__esModule"), self.bool(true));
        if self.own_property(cell, key)?.is_none() {
            self.put(cell, key, Property::fixed(yes))?;
        }
        Ok(exports)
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
            for key in self.own_keys(cell)? {
                self.forward(view, key, &exports)?;
            }
            let mark = self.key("__esModule");
            if let Some(mark) =
                self.own_property(cell, mark)?.filter(|_| !self.program.files[file].is_native_es)
            {
                has_own_default =
                    self.value_of(mark, &exports).and_then(|mark| self.is_truthy(&mark))?;
            }
        }
        if has_own_default { Ok(()) } else { self.put(view, default, Property::plain(exports)) }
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
        let slot = Slot::Accessor([getter, Value::Undefined]);
        self.put(
            namespace,
            key,
            Property { slot, is_enumerable, ..Property::hidden(Value::Undefined) },
        )
    }

    pub(super) fn export_all(&mut self, namespace: &Value, other: &Value) -> Flow<()> {
        let cell = self.boxed(namespace)?;
        self.each_enumerable(other, &mut |run, key| match run.own_property(cell, key)? {
            None if !run.spells(key, "default") => run.forward(cell, key, other),
            _ => Ok(()),
        })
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
        let module = self.variable(self.cells_of(target).0).value.clone();
        // In a cycle, the module may not have come to its `export *` yet.
        let has_ended = self.get_named(&module, "loaded").and_then(|it| self.is_truthy(&it))?;
        let may_be_a_type =
            self.program.files[file].may_have_types && self.program.files[target].may_have_types;
        if !has_ended
            || self.own_property(cell, key)?.is_some()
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

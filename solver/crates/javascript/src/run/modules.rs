//! Runs each module once, when it is first imported or required.
//!
//! Each file has a variable that holds its `module` object once it has started, and an object for its
//! exports as an `import` sees them. ES modules and CommonJS meet as they do in a bundler.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::Word;
use readers::{Diagnostic, quoted};

use super::{Exit, Flow, Mode, Run};
use crate::heap::Cell;
use crate::link::{Body, Target};
use crate::object::{Class, Closure, Function, Key, Object, Property};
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

    pub(super) fn is_es(&self, file: usize) -> bool {
        self.program.files[file].module().is_some_and(|it| it.is_es)
    }

    /// What `require` gives for a file.
    pub fn exports_of(&mut self, file: usize) -> Flow {
        let (variable, namespace) = self.cells_of(file);
        let mut module = self.resolve(&self.variable(variable).value.clone())?;
        if module.is_undefined() {
            let first_cell = Cell(self.memory.cells);
            let (unstarted, thrown) = (self.content(variable).clone(), self.thrown.len());
            let result = self.quietly(|run| run.nested(|run| run.start(file)));
            // A module that has thrown is run again by the next `require`.
            for thrown in &mut self.thrown[thrown..] {
                *thrown.state.heap.slot(variable) = Some(unstarted.clone());
            }
            self.note_module(first_cell..Cell(self.memory.cells));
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
        let extensions =
            [".js", ".json", ".node"].map(|it| (it, self.unknown("one of Node's own loaders")));
        let extensions = self.record(&extensions)?;
        let mut properties = Vec::from([
            (module, "require", require.clone()),
            (require, "main", main),
            (require, "extensions", extensions),
        ]);
        for (owner, names) in
            [(module, "id filename path paths parent children"), (require, "resolve cache")]
        {
            properties
                .extend(names.split(' ').map(|name| (owner, name, self.unknown(&quoted(name)))));
        }
        properties.into_iter().try_for_each(|(owner, name, value)| {
            let (cell, key) = (self.boxed(owner)?, self.key(name));
            self.put(cell, key, Property::plain(value))
        })
    }

    /// Whether a throw here would surely end the loading of the program.
    pub fn would_end_loading(&self) -> bool {
        self.handlers == 0 && self.mode == Mode::Load && self.state.path == Default::default()
    }

    /// In a `try`, a program may well get on without the module.
    pub fn cannot_load(&self, error: Diagnostic) -> Exit {
        let kind = if self.would_end_loading() { Kind::Fatal } else { Kind::Unsupported };
        Exit::Blocked(self.obstacle(kind, error))
    }

    /// For what always throws an error of this class, and is seldom meant to, such as `const a = 1; a = 2`.
    /// Loading goes on past other obstacles, but must not go on past this.
    pub(super) fn mistake(&mut self, class: &'static str, error: Diagnostic) -> Exit {
        if self.mode == Mode::Load && !self.would_end_loading() {
            return self.throw(class);
        }
        self.cannot_load(error)
    }

    pub(super) fn load(&mut self, file: usize, specifier: String, is_require: bool) -> Flow {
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
        if self.object(cell)?.get(key).is_none() {
            self.put(cell, key, Property::fixed(yes))?;
        }
        Ok(exports)
    }
}

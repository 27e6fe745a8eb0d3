//! Finds and compiles the files that the main one imports, and those that they import.
//!
//! A file that cannot be found or read is no error yet. It becomes one if the run comes to its import.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Budget, Map, Stop};
use ecmascript::Dialect;
use ecmascript::ir::Module;
use readers::{Diagnostic, Fault, quoted};

use crate::library::is_node_module;
use crate::{ImportKind, Input, Loader};

/// The number of the file that has the check.
pub(crate) const MAIN: usize = 0;

/// The most files in a program, and the most text in all of them.
const MOST_FILES: usize = 2_000;
const MOST_BYTES: usize = 16 << 20;

pub(crate) struct Program {
    pub files: Vec<File>,
}

pub(crate) struct File {
    pub name: String,
    pub text: Rc<str>,
    pub body: Body,
    /// Whether it may have had types, which leave no export behind.
    pub may_have_types: bool,
    /// Whether its name or its package makes it an ES module, so that Node's own rules hold for its imports.
    pub is_native_es: bool,
    /// What each of its specifiers leads to, for `require` or else for `import`.
    pub targets: Map<(String, bool), Target>,
}

pub(crate) enum Body {
    Code(Module),
    Json,
    /// It has this syntax error.
    Bad(Diagnostic),
}

#[derive(Clone)]
pub(crate) enum Target {
    File(usize),
    /// One of Node's own modules.
    Node,
    /// Why there is no such file.
    Missing(String),
}

impl Program {
    pub fn main(&self) -> &Module {
        self.files[MAIN].module().expect("the main file has been compiled")
    }
}

impl File {
    pub fn module(&self) -> Option<&Module> {
        if let Body::Code(module) = &self.body { Some(module) } else { None }
    }
}

/// Compiles the main file. Unless its name settles that, it is TypeScript if it is no JavaScript.
pub(crate) fn compile_main(name: &str, text: &str, budget: &Budget) -> Result<Module, Fault> {
    let dialect = Dialect { is_main: true, is_es: None, ..dialect_of(name) };
    let error = match ecmascript::compile(text, dialect, budget) {
        Err(Fault::Bad(error))
            if !matches!(ending(name), "js" | "mjs" | "cjs") && !dialect.is_typescript =>
        {
            error
        }
        result => return result,
    };
    match ecmascript::compile(text, Dialect { is_typescript: true, ..dialect }, budget) {
        // The reading that came further is the more likely one.
        Err(Fault::Bad(other)) if other.span.start <= error.span.start => Err(Fault::Bad(error)),
        result => result,
    }
}

fn ending(name: &str) -> &str {
    name.rsplit_once('.').map_or("", |it| it.1)
}

fn dialect_of(name: &str) -> Dialect {
    let is_es = match ending(name) {
        "mjs" | "mts" => Some(true),
        "cjs" => Some(false),
        _ => None,
    };
    Dialect {
        is_typescript: matches!(ending(name), "ts" | "mts" | "cts" | "tsx"),
        is_es,
        ..Dialect::default()
    }
}

struct Linker<'a> {
    files: Vec<File>,
    /// What each name has led to.
    known: Map<String, Target>,
    bytes: usize,
    loader: &'a mut dyn Loader,
    budget: &'a Budget,
}

pub(crate) fn link(
    Input { name, text, loader }: Input<'_>,
    budget: &Budget,
) -> Result<Program, Fault> {
    let body = Body::Code(compile_main(name, text, budget)?);
    let mut linker = Linker { files: Vec::new(), known: Map::default(), bytes: 0, loader, budget };
    let main = linker.add(name, text, body);
    linker.known.insert(name.into(), main);
    let mut done = 0;
    while let Some(file) = linker.files.get(done) {
        let requests = file.module().map_or(&[][..], |module| &module.requests);
        let keys: Vec<_> =
            requests.iter().map(|it| (it.specifier.clone(), it.is_require)).collect();
        let importer = file.name.clone();
        for key in keys {
            if !linker.files[done].targets.contains_key(&key) {
                let kind = if key.1 { ImportKind::Require } else { ImportKind::Import };
                let target = linker.follow(&key.0, &importer, kind)?;
                linker.files[done].targets.insert(key, target);
            }
        }
        done += 1;
    }
    Ok(Program { files: linker.files })
}

impl Linker<'_> {
    fn add(&mut self, name: &str, text: &str, body: Body) -> Target {
        let is_native_es = self.says_es(name) == Some(true);
        let may_have_types = !matches!(ending(name), "js" | "mjs" | "cjs");
        let (name, text) = (name.into(), text.into());
        self.files.push(File {
            name,
            text,
            body,
            may_have_types,
            is_native_es,
            targets: Map::default(),
        });
        Target::File(self.files.len() - 1)
    }

    /// A package that says "commonjs" may still have ES modules for a bundler, so then the text decides.
    fn says_es(&mut self, name: &str) -> Option<bool> {
        let by_package = || self.loader.is_es_module(name).filter(|&is_es| is_es);
        dialect_of(name).is_es.or_else(by_package).filter(|_| !name.is_empty())
    }

    fn follow(
        &mut self,
        specifier: &str,
        importer: &str,
        kind: ImportKind,
    ) -> Result<Target, Stop> {
        if is_node_module(specifier) {
            return Ok(Target::Node);
        }
        // Asking the host may be slow, and this much work has the budget look at its clock.
        self.budget.spend(200)?;
        let name = match self.loader.resolve(specifier, importer, kind) {
            Ok(name) => name,
            Err(why) => return Ok(Target::Missing(why)),
        };
        if !self.known.contains_key(&name) {
            let target = self.read(&name)?;
            self.known.insert(name.clone(), target);
        }
        Ok(self.known[&name].clone())
    }

    fn read(&mut self, name: &str) -> Result<Target, Stop> {
        let past =
            |limit| Target::Missing(format!("{} is past the limit of {limit}", quoted(name)));
        if self.files.len() == MOST_FILES {
            return Ok(past(format!("{MOST_FILES} files in a program")));
        }
        let text = match self.loader.read(name) {
            Ok(text) => text,
            Err(why) => return Ok(Target::Missing(why)),
        };
        if self.bytes + text.len() > MOST_BYTES {
            return Ok(past(format!("{} MB of imported text", MOST_BYTES >> 20)));
        }
        self.bytes += text.len();
        self.budget.hold(text.len())?;
        if ending(name) == "json" {
            return Ok(self.add(name, &text, Body::Json));
        }
        let dialect = Dialect { is_es: self.says_es(name), ..dialect_of(name) };
        let body = match ecmascript::compile(&text, dialect, self.budget) {
            Ok(module) => Body::Code(module),
            Err(Fault::Bad(error)) => Body::Bad(*error),
            Err(Fault::Stopped(stop)) => return Err(stop),
            Err(Fault::Consequent) => return Ok(Target::Missing("the file has errors".into())),
        };
        Ok(self.add(name, &text, body))
    }
}

//! The files on disk, as modules.
//!
//! A module's name is its real path from the working folder. So two links to one file are one module, as
//! in Node, and a message can show the name as it is.

use backstitch::{Files, ImportKind, Loader, MAX_INPUT, decode};

use crate::host::{Disk, Kind, Request};

/// A [`Loader`] of the files on a [`Disk`].
#[derive(Clone, Copy)]
pub struct Project<'a>(pub &'a dyn Disk);

impl Project<'_> {
    /// The name of the module at a path. A pipe has no real path, and keeps its own.
    pub fn name(&self, path: &str) -> String {
        match (self.0.real_path("."), self.0.real_path(path)) {
            (Ok(here), Ok(real)) if !path.is_empty() => relative(&here, &real),
            _ => path.into(),
        }
    }

    /// The text of a regular file, or the reason why there is none.
    pub(crate) fn text(&self, path: &str) -> Result<String, String> {
        match self.0.kind(path)? {
            Kind::File { size } if size > MAX_INPUT as u64 => {
                Err(format!("it is longer than the limit of {} MB", MAX_INPUT >> 20))
            }
            Kind::File { .. } => decode(&self.0.bytes(path)?).map_err(|error| error.message),
            Kind::Folder | Kind::Other => Err("it is not a regular file".into()),
        }
    }

    /// The real path of a module's folder. Text from a pipe counts as being in the working folder.
    fn folder(&self, name: &str) -> Result<String, String> {
        if !matches!(self.0.kind(name), Ok(Kind::File { .. })) {
            return self.0.real_path(".");
        }
        let mut path = self.0.real_path(name)?;
        path.truncate(path.rfind('/').map_or(0, |slash| slash + 1));
        Ok(path)
    }

    /// The nearest file of some name, in a folder or above it, but not beyond a `node_modules`.
    fn nearest(&self, folder: &str, file: &str) -> Option<String> {
        let folder = folder.trim_end_matches('/');
        let above = folder.rmatch_indices('/').map(|(slash, _)| &folder[..slash]);
        ([folder].into_iter().chain(above))
            .take_while(|folder| !folder.ends_with("/node_modules"))
            .map(|folder| format!("{folder}/{file}"))
            .find(|path| matches!(self.0.kind(path), Ok(Kind::File { .. })))
    }
}

impl Loader for Project<'_> {
    fn resolve(
        &mut self,
        specifier: &str,
        importer: &str,
        kind: ImportKind,
    ) -> Result<String, String> {
        let shown = specifier.escape_debug();
        if specifier.contains('?') {
            // `./a.js?raw` is the file's text to a bundler, and a second instance of it to Node.
            return Err(format!("the query in `{shown}` is not modelled"));
        }
        let folder = self.folder(importer)?;
        let is_bare = !specifier.starts_with(['.', '/']);
        // An installed package has been compiled, and its tsconfig.json no longer applies.
        let has_aliases = is_bare && !folder.contains("/node_modules/");
        let tsconfig = has_aliases.then(|| self.nearest(&folder, "tsconfig.json")).flatten();
        let request = Request { specifier, kind, folder: &folder, tsconfig: tsconfig.as_deref() };
        match self.0.resolve(&request) {
            Ok(Some(path)) => Ok(self.name(&path)),
            Ok(None) if is_bare => Err(format!("cannot find `{shown}`; is it installed?")),
            Ok(None) => Err(format!("cannot find `{shown}`")),
            Err(why) => {
                let here = self.0.real_path(".")? + "/";
                Err(format!("cannot resolve `{shown}`: {}", why.replace(&here, "")))
            }
        }
    }

    fn read(&mut self, name: &str) -> Result<String, String> {
        self.text(name).map_err(|why| format!("cannot read `{name}`: {why}"))
    }

    fn is_es_module(&mut self, name: &str) -> Option<bool> {
        let manifest = self.text(&self.nearest(&self.folder(name).ok()?, "package.json")?).ok()?;
        // `Files` knows how to read it.
        Files::default().with("package.json", manifest).is_es_module("index.js")
    }
}

/// The way from a folder to a path, both absolute: from `/a/b` to `/a/c/d` it is `../c/d`.
fn relative(folder: &str, path: &str) -> String {
    let parts = |path: &'_ str| -> Vec<String> {
        path.split('/').filter(|part| !part.is_empty()).map(Into::into).collect()
    };
    let (from, to) = (parts(folder), parts(path));
    let shared = from.iter().zip(&to).take_while(|(ours, theirs)| ours == theirs).count();
    if shared == 0 && !from.is_empty() {
        return path.into();
    }
    "../".repeat(from.len() - shared) + &to[shared..].join("/")
}

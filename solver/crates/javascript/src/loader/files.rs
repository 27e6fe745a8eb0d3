//! Modules in memory, found as a bundler for Node finds them on disk.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use readers::quoted;

use super::manifest::Json;
use super::{ImportKind, Loader};

/// What a specifier may leave out, in the order in which it is tried.
const ENDINGS: [&str; 7] = [".js", ".ts", ".json", ".mjs", ".cjs", ".mts", ".cts"];

/// TypeScript imports a file by the name that it will have once it is compiled.
const COMPILED_FROM: [(&str, &str); 3] = [(".js", ".ts"), (".mjs", ".mts"), (".cjs", ".cts")];

/// A [`Loader`] of texts in memory. Their names are paths, with `/` between folders.
///
/// | The specifier | May mean |
/// |---|---|
/// | `./a` | `a`, `a.js`, `a.ts`, `a.json` and the like, or the `main` or `index.js` of a folder `a` |
/// | `./a.js` | `a.js`, or else `a.ts` |
/// | `a` | The package in `node_modules/a`, by its `exports` or `main`; or else what `./a` means at the top |
/// | `#a` | What `imports` says in the nearest package.json |
///
/// ```
/// # use backstitch_javascript as backstitch;
/// use backstitch::{Files, ImportKind, Loader};
///
/// let mut files = Files::default().with("src/clean.ts", "export const clean = (s: string) => s;");
/// let name = files.resolve("../src/clean.js", "test/clean.check.ts", ImportKind::Import);
/// assert_eq!(name.unwrap(), "src/clean.ts");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Files {
    /// Names and texts, sorted by name.
    texts: Vec<(String, String)>,
}

impl Files {
    /// Adds a file, in the place of any other of that name.
    #[must_use]
    pub fn with(mut self, name: &str, text: impl Into<String>) -> Self {
        let name = joined("", name);
        match self.search(&name) {
            Ok(index) => self.texts[index].1 = text.into(),
            Err(index) => self.texts.insert(index, (name, text.into())),
        }
        self
    }

    fn search(&self, name: &str) -> Result<usize, usize> {
        self.texts.binary_search_by(|(other, _)| other.as_str().cmp(name))
    }

    fn text(&self, name: &str) -> Option<&str> {
        Some(&self.texts[self.search(name).ok()?].1)
    }

    /// The package.json in a folder, if there is one.
    fn manifest(&self, folder: &str) -> Result<Option<Json>, String> {
        let name = joined(folder, "package.json");
        let parse = |text| Json::parse(text).ok_or_else(|| format!("`{name}` is not valid JSON"));
        self.text(&name).map(parse).transpose()
    }

    /// The package.json that is nearest above a file, with its folder.
    fn scope<'a>(&self, name: &'a str) -> Result<Option<(&'a str, Json)>, String> {
        for folder in folders_above(name).take_while(|it| !it.ends_with("node_modules")) {
            if let Some(manifest) = self.manifest(folder)? {
                return Ok(Some((folder, manifest)));
            }
        }
        Ok(None)
    }

    fn file(&self, path: &str) -> Option<String> {
        let source = |(compiled, source)| Some(format!("{}{source}", path.strip_suffix(compiled)?));
        let sources = COMPILED_FROM.into_iter().filter_map(source);
        let with_endings = ENDINGS.iter().map(|ending| format!("{path}{ending}"));
        let mut names = [path.into()].into_iter().chain(sources).chain(with_endings);
        names.find(|name| self.text(name).is_some())
    }

    fn folder(&self, folder: &str) -> Result<Option<String>, String> {
        let index = |folder: &str| self.file(&joined(folder, "index"));
        let manifest = self.manifest(folder)?;
        let entry = |field| {
            let path = joined(folder, manifest.as_ref()?.get(field)?.text()?);
            self.file(&path).or_else(|| index(&path))
        };
        Ok(entry("main").or_else(|| entry("module")).or_else(|| index(folder)))
    }

    fn file_or_folder(&self, folder: &str, relative: &str) -> Result<Option<String>, String> {
        let path = joined(folder, relative);
        let is_folder = matches!(relative.rsplit('/').next(), Some("" | "." | ".."));
        match self.file(&path) {
            Some(name) if !is_folder => Ok(Some(name)),
            _ => self.folder(&path),
        }
    }

    /// What a specifier such as `a`, `a/b` or `@scope/a/b` means.
    fn package(
        &self,
        specifier: &str,
        importer: &str,
        kind: ImportKind,
    ) -> Result<Option<String>, String> {
        let slash = specifier.match_indices('/').nth(specifier.starts_with('@').into());
        let (package, rest) = specifier.split_at(slash.map_or(specifier.len(), |(at, _)| at));
        let exported = |folder: &str, exports: &Json| {
            let target = exports.target(&format!(".{rest}"), kind);
            let hidden = || format!("its package does not export {}", quoted(specifier));
            Ok(self.file(&joined(folder, &target.ok_or_else(hidden)?)))
        };
        if let Some((folder, own)) = self.scope(importer)?
            && own.get("name").and_then(Json::text) == Some(package)
            && let Some(exports) = own.get("exports")
        {
            return exported(folder, exports);
        }
        for above in folders_above(importer) {
            let modules = joined(above, "node_modules");
            let folder = joined(&modules, package);
            if let Some(exports) = self.manifest(&folder)?.as_ref().and_then(|it| it.get("exports"))
            {
                return exported(&folder, exports);
            } else if let Some(name) = self.file_or_folder(&modules, specifier)? {
                return Ok(Some(name));
            }
        }
        // Someone who opens `escape-html.js` beside a check expects `escape-html` to mean it.
        Ok(self.file_or_folder("", specifier)?.filter(|name| name != importer))
    }

    /// What a specifier such as `#a` means.
    fn private(
        &self,
        specifier: &str,
        importer: &str,
        kind: ImportKind,
    ) -> Result<Option<String>, String> {
        let Some((folder, manifest)) = self.scope(importer)? else { return Ok(None) };
        match manifest.get("imports").and_then(|imports| imports.target(specifier, kind)) {
            Some(target) if target.starts_with("./") => Ok(self.file(&joined(folder, &target))),
            Some(target) => self.package(&target, importer, kind),
            None => Ok(None),
        }
    }
}

impl Loader for Files {
    fn resolve(
        &mut self,
        specifier: &str,
        importer: &str,
        kind: ImportKind,
    ) -> Result<String, String> {
        let importer = joined("", importer);
        let folder = folders_above(&importer).next().unwrap_or_default();
        let found = match specifier.split('/').next() {
            Some("." | "..") => self.file_or_folder(folder, specifier)?,
            Some("") => self.file_or_folder("", specifier)?,
            _ if specifier.starts_with('#') => self.private(specifier, &importer, kind)?,
            _ => self.package(specifier, &importer, kind)?,
        };
        found.ok_or_else(|| format!("cannot find {} among the files given", quoted(specifier)))
    }

    fn read(&mut self, name: &str) -> Result<String, String> {
        self.text(name).map(Into::into).ok_or_else(|| format!("there is no file `{name}`"))
    }

    fn is_es_module(&mut self, name: &str) -> Option<bool> {
        match self.scope(&joined("", name)).ok()??.1.get("type")?.text()? {
            "module" => Some(true),
            "commonjs" => Some(false),
            _ => None,
        }
    }
}

/// A path from a folder, in its shortest form: `a/b` and `../c` give `a/c`.
fn joined(folder: &str, path: &str) -> String {
    let mut parts = Vec::new();
    for part in folder.split('/').chain(path.split('/')) {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|&last| last != "..") => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// For `a/b/c.js` they are `a/b`, `a` and the top, whose name is empty.
fn folders_above(name: &str) -> impl Iterator<Item = &str> {
    name.rmatch_indices('/').map(|(at, _)| &name[..at]).chain([""])
}

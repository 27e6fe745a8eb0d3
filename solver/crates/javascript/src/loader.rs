//! Where imported files come from. The crate has no I/O, so its host hands it a [`Loader`].

mod files;
mod manifest;

use alloc::string::String;

pub use self::files::Files;

/// How a module is asked for. A package may have a different file for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImportKind {
    /// `import … from "a"`, or `export … from "a"`.
    Import,
    /// `require("a")`.
    Require,
}

/// Finds and reads the files that a check in JavaScript imports. [`Files`] is one that holds them in memory.
///
/// It is asked while the check is read, about each `import` and each `require` of a constant, but not about
/// Node's own modules. An error is a sentence for the user, who sees it only if the check needs that module.
///
/// ```
/// # use backstitch_javascript as backstitch;
/// use std::{fs, path::Path};
///
/// use backstitch::{ImportKind, Loader};
///
/// /// Takes every specifier for a path from the importer's folder.
/// struct Disk;
///
/// impl Loader for Disk {
///     fn resolve(&mut self, specifier: &str, importer: &str, _: ImportKind) -> Result<String, String> {
///         let path = Path::new(importer).with_file_name(specifier).canonicalize();
///         Ok(path.map_err(|_| format!("cannot find `{specifier}`"))?.display().to_string())
///     }
///
///     fn read(&mut self, name: &str) -> Result<String, String> {
///         fs::read_to_string(name).map_err(|error| format!("cannot read `{name}`: {error}"))
///     }
/// }
///
/// assert!(Disk.resolve("./absent.js", "main.js", ImportKind::Import).is_err());
/// ```
pub trait Loader {
    /// The name of the file that a specifier, such as `./clean.js` or `cookie`, means in the file called
    /// `importer`. Equal names are one module, and messages show them.
    ///
    /// # Errors
    ///
    /// If there is no such file.
    fn resolve(
        &mut self,
        specifier: &str,
        importer: &str,
        kind: ImportKind,
    ) -> Result<String, String>;

    /// The text of a file that [`Self::resolve`] has named.
    ///
    /// # Errors
    ///
    /// If it cannot be read.
    fn read(&mut self, name: &str) -> Result<String, String>;

    /// Whether the `"type"` in the file's package.json makes it an ES module, or `None` if nothing says.
    /// An ending such as `.mjs` or `.cjs` goes before this.
    fn is_es_module(&mut self, _name: &str) -> Option<bool> {
        None
    }
}

//! What a command supplies: files and time.

use backstitch::{Budget, ImportKind};

/// The file system. A path is absolute, or from the working folder. An error is a short reason.
pub trait Disk {
    /// The absolute path, through all symbolic links, with `/` between its folders.
    fn real_path(&self, path: &str) -> Result<String, String>;

    /// What the path leads to.
    fn kind(&self, path: &str) -> Result<Kind, String>;

    /// The names in a folder, in any order.
    fn list(&self, folder: &str) -> Result<Vec<String>, String>;

    /// The contents of a regular file.
    fn bytes(&self, path: &str) -> Result<Vec<u8>, String>;

    /// The absolute path of the file that an import means, or `None` if there is none.
    fn resolve(&self, request: &Request<'_>) -> Result<Option<String>, String>;
}

pub enum Kind {
    File {
        size: u64,
    },
    Folder,
    /// A device or a pipe, from which a read might never end.
    Other,
}

/// An import. Its paths are absolute.
pub struct Request<'a> {
    pub specifier: &'a str,
    pub kind: ImportKind,
    /// The folder of the file that has the import.
    pub folder: &'a str,
    /// The tsconfig.json whose `paths` apply.
    pub tsconfig: Option<&'a str>,
}

pub trait Timer {
    /// Starts the time again, and gives a whole budget.
    fn restart(&self) -> Budget;

    /// Takes the progress line away, before anything else is printed.
    fn clear_progress(&self) {}
}

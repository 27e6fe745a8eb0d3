//! The files of a program in JavaScript: the name of the one in the editor, and the others, which it
//! may import.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

/// These words end the error for a module that is not among the files.
pub const MISSING: &str = "open its file together with this one";

/// All but the text that is in the editor. For pasted text, and in the other languages, it is empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Folder {
    /// The name of the text in the editor, which decides its language, or nothing.
    pub main: String,
    pub others: Vec<SourceFile>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SourceFile {
    pub name: String,
    pub text: Rc<str>,
}

impl SourceFile {
    /// Its name is made to fit on a line of a link.
    pub fn new(name: &str, text: &str) -> Self {
        Self { name: name.replace(['\n', '\r'], " ").trim().into(), text: with_line_feeds(text) }
    }
}

/// Line ends become LF, as the editor makes them, so that offsets agree with its own.
pub fn with_line_feeds(text: &str) -> Rc<str> {
    text.replace("\r\n", "\n").replace('\r', "\n").into()
}

/// `ts`, for `escape.check.ts`.
pub fn ending(name: &str) -> &str {
    name.rsplit_once('.').map_or("", |(_, ending)| ending)
}

//! Compiles JavaScript and TypeScript to [a few plain instructions](ir).

#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

pub mod ir;
pub mod syntax;
pub mod tree;

use base::Budget;
use readers::Fault;

/// How a text is to be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dialect {
    pub is_typescript: bool,
    /// Whether it is a `.d.ts` file, where all is as if it followed `declare`.
    pub is_ambient: bool,
    /// Whether it is an ES module. `None` leaves that to the text, which is one if it has an `import`, an
    /// `export` or `import.meta`.
    pub is_es: Option<bool>,
    /// Whether it is the file that has the check.
    pub is_main: bool,
}

/// Compiles one file. The spans are places in its text.
pub fn compile(_text: &str, _dialect: Dialect, _budget: &Budget) -> Result<ir::Module, Fault> {
    Err(Fault::Consequent)
}

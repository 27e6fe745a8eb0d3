//! Compiles JavaScript and TypeScript to [a few plain instructions](ir).
//!
//! [`syntax`] parses a text into a [`tree`], drops its types, and finds its early errors. Lowering then resolves
//! each name, and spells out destructuring, defaults, classes, `switch`, labels, `finally` and imports as jumps
//! and simple operations. So whoever runs the instructions needs to know no syntax.
//!
//! ```
//! use backstitch_ecmascript::ir::Action;
//! use backstitch_ecmascript::{Dialect, compile};
//!
//! let text = "import { clean } from './clean'; export const first = ([a]: string[]) => clean(a);";
//! let dialect = Dialect { is_typescript: true, ..Dialect::default() };
//! let Ok(module) = compile(text, dialect, &base::Budget::default()) else { panic!() };
//! assert_eq!(module.requests[0].specifier, "./clean");
//!
//! let (name, code) = &module.functions[0];
//! assert_eq!((&**name, code.parameters.len()), ("first", 1));
//! assert!(matches!(code.instructions.last().unwrap().action, Action::Return(_)));
//! ```

#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

pub mod ir;
mod liveness;
mod lower;
pub mod syntax;
pub mod tree;

use base::Budget;
use readers::Fault;

pub use self::liveness::Liveness;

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
pub fn compile(text: &str, dialect: Dialect, budget: &Budget) -> Result<ir::Module, Fault> {
    // The tree is dropped at the end, and only the instructions stay in memory.
    let (module, bytes) = budget.scoped(|| {
        let program = syntax::parse(text, dialect, budget)?;
        lower::lower(&program, text, dialect, budget)
    })?;
    budget.hold(bytes)?;
    Ok(module)
}

//! `Symbol`.

use alloc::format;
use alloc::vec::Vec;

use super::{
    Builtin, HAS_INSTANCE, ITERATOR, SYMBOL_PROTOTYPE, TO_PRIMITIVE, TO_STRING_TAG, Table,
    constructor, getter, method,
};
use crate::heap::Cell;
use crate::object::Key;
use crate::obstacle::Site;
use crate::run::{Flow, Run};
use crate::value::Value;

/// The well-known symbols that our functions obey.
const OBEYED: [(&str, Cell); 4] = [
    ("iterator", ITERATOR),
    ("toPrimitive", TO_PRIMITIVE),
    ("hasInstance", HAS_INSTANCE),
    ("toStringTag", TO_STRING_TAG),
];
/// Those that they do not. A function that should look for one refuses an object that has any.
const HOOKS: &str =
    "asyncIterator isConcatSpreadable match matchAll replace search species split unscopables";

pub(super) const CLASS: Builtin = constructor("Symbol", 0, |run, call| {
    run.insist(!call.is_new)?;
    let description =
        if call.at(0).is_undefined() { call.at(0) } else { Value::String(run.text(&call.at(0))?) };
    run.new_symbol(description)
});

pub(super) const STATICS: Table = Table {
    builtins: &[method("for", 1, |run, call| {
        let name = run.constant_text(&call.at(0), "the name of a symbol")?;
        let name = run.formulas.word(name);
        run.singleton((name, Site::default()), &mut |run| run.new_symbol(Value::String(name)))
    })],
    unmodelled: "keyFor",
};

pub(super) const METHODS: Table = Table {
    builtins: &[
        getter("description", |run, call| run.description(&call.this)),
        method("toString", 0, |run, call| run.describe_symbol(&call.this)),
        method("valueOf", 0, |run, call| run.unboxed(&call.this, SYMBOL_PROTOTYPE)),
    ],
    unmodelled: "",
};

impl Run<'_> {
    pub fn new_symbol(&mut self, description: Value) -> Flow {
        self.new_variable(&"description".into(), description).map(Value::Symbol)
    }

    /// Makes them, and lists them by their names in `Symbol`.
    pub(super) fn well_known_symbols(&mut self) -> Flow<Vec<(&'static str, Value)>> {
        let mut symbols = Vec::from(OBEYED);
        for name in HOOKS.split(' ') {
            symbols.push((name, self.reserve_cell()?));
        }
        for &(name, cell) in &symbols {
            let description = self.string(&*format!("Symbol.{name}"));
            self.place_variable(cell, &"description".into(), description);
        }
        Ok(symbols.into_iter().map(|(name, cell)| (name, Value::Symbol(cell))).collect())
    }

    /// Fails if an object has one of the well-known symbols that we do not obey.
    pub(super) fn forbid_hooks(&mut self, object: Cell) -> Flow<()> {
        for symbol in (super::FIXED_CELLS..).take(HOOKS.split(' ').count()) {
            if self.find_property(object, Key::Symbol(Cell(symbol)))?.is_some() {
                return Err(
                    self.unsupported("an object that changes a built-in function by a symbol")
                );
            }
        }
        Ok(())
    }

    fn description(&mut self, symbol: &Value) -> Flow {
        Ok(match self.unboxed(symbol, SYMBOL_PROTOTYPE)? {
            Value::Symbol(cell) => self.variable(cell).value.clone(),
            _ => Value::Undefined,
        })
    }

    /// `Symbol(description)`, as text.
    pub(super) fn describe_symbol(&mut self, symbol: &Value) -> Flow {
        let [open, nothing, close] = ["Symbol(", "", ")"].map(|it| self.formulas.word(it));
        let description = self.description(symbol)?;
        let description = self.resolve(&description)?.term().unwrap_or(nothing);
        Ok(Value::String(self.formulas.concat(&[open, description, close])?))
    }
}

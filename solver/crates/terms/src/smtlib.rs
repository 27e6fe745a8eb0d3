//! Names and values as SMT-LIB writes them.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use base::Letter;

use crate::{Binding, Model, Sort, Table, Value};

/// Displays a word as an ASCII literal that reads back unchanged.
pub struct Literal<'a>(pub &'a [Letter]);

impl fmt::Display for Literal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for &letter in self.0 {
            match u8::try_from(letter) {
                Ok(b'"') => f.write_str("\"\"")?,
                Ok(byte @ b' '..=b'~') if byte != b'\\' => f.write_char(byte.into())?,
                _ => write!(f, "\\u{{{letter:x}}}")?,
            }
        }
        f.write_char('"')
    }
}

/// The commands that we carry out.
pub const COMMANDS: &[&str] = &[
    "assert",
    "check-sat",
    "check-sat-assuming",
    "declare-const",
    "declare-fun",
    "define-const",
    "define-fun",
    "define-fun-rec",
    "define-funs-rec",
    "define-sort",
    "echo",
    "exit",
    "get-assertions",
    "get-assignment",
    "get-info",
    "get-model",
    "get-option",
    "get-unsat-assumptions",
    "get-unsat-core",
    "get-value",
    "pop",
    "push",
    "reset",
    "reset-assertions",
    "set-info",
    "set-logic",
    "set-option",
];

/// The standard's other reserved words.
const RESERVED: &[&str] = &[
    "!",
    "_",
    "as",
    "BINARY",
    "DECIMAL",
    "declare-datatype",
    "declare-datatypes",
    "declare-sort",
    "declare-sort-parameter",
    "exists",
    "forall",
    "get-proof",
    "HEXADECIMAL",
    "lambda",
    "let",
    "match",
    "NUMERAL",
    "par",
    "STRING",
];

/// Displays a name, between bars if it needs them.
pub struct Symbol<'a>(pub &'a str);

impl fmt::Display for Symbol<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plain = |b: u8| b.is_ascii_alphanumeric() || b"_.~!@$%^&*-+=<>?/".contains(&b);
        let is_reserved = RESERVED.contains(&self.0) || COMMANDS.contains(&self.0);
        // Solvers read `-1` as a number.
        let first = self.0.strip_prefix('-').unwrap_or(self.0).bytes().next();
        let starts_well = !self.0.is_empty() && !first.is_some_and(|first| first.is_ascii_digit());
        if starts_well && self.0.bytes().all(is_plain) && !is_reserved {
            f.write_str(self.0)
        } else {
            write!(f, "|{}|", self.0)
        }
    }
}

/// Displays a value as a term. That of a function calls its parameters `x!0`, `x!1` and so on.
pub struct SmtValue<'a>(pub &'a Value);

impl fmt::Display for SmtValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::String(word) => Literal(word).fmt(f),
            Value::Int(digits) if digits.starts_with('-') => write!(f, "(- {})", &digits[1..]),
            Value::Char(code) => write!(f, "(_ Char {code})"),
            Value::Function(table) => body(table, f),
            other => other.fmt(f),
        }
    }
}

fn body(table: &Table, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for row in &table.rows {
        let (open, close) = if row.arguments.len() == 1 { ("", "") } else { (" (and", ")") };
        write!(f, "(ite{open}")?;
        for (index, argument) in row.arguments.iter().enumerate() {
            write!(f, " (= x!{index} {})", SmtValue(argument))?;
        }
        write!(f, "{close} {} ", SmtValue(&row.result))?;
    }
    write!(f, "{}{}", SmtValue(&table.otherwise), ")".repeat(table.rows.len()))
}

/// Displays a function as Z3's `get-value` does: as a constant array, with a `store` for each row.
pub struct SmtArray<'a> {
    pub value: &'a Value,
    pub result: Sort,
}

impl fmt::Display for SmtArray<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Value::Function(table) = self.value else { return SmtValue(self.value).fmt(f) };
        f.write_str(&"(store ".repeat(table.rows.len()))?;
        let (parameters, result) = (table.sorts.join(" "), self.result.name());
        write!(f, "((as const (Array {parameters} {result})) {})", SmtValue(&table.otherwise))?;
        for row in &table.rows {
            row.arguments.iter().try_for_each(|argument| write!(f, " {}", SmtValue(argument)))?;
            write!(f, " {})", SmtValue(&row.result))?;
        }
        Ok(())
    }
}

impl Model {
    /// The model as SMT-LIB's `get-model` prints it.
    pub fn to_smtlib(&self) -> String {
        let definition = |Binding { name, value, .. }: &Binding| {
            let sorts = if let Value::Function(table) = value { &table.sorts[..] } else { &[] };
            let parameters = sorts.iter().enumerate().map(|(at, sort)| format!("(x!{at} {sort})"));
            let (parameters, sort) =
                (parameters.collect::<Vec<_>>().join(" "), sort_of(value).name());
            format!("  (define-fun {} ({parameters}) {sort} {})\n", Symbol(name), SmtValue(value))
        };
        format!("(\n{})", self.bindings().iter().map(definition).collect::<String>())
    }
}

/// The sort of a value, or of a function's results.
fn sort_of(value: &Value) -> Sort {
    match value {
        Value::Bool(_) => Sort::Bool,
        Value::Int(_) => Sort::Int,
        Value::String(_) => Sort::String,
        Value::Char(_) => Sort::Char,
        Value::Function(table) => sort_of(&table.otherwise),
    }
}

//! The errors for names that mean nothing in their place.

use alloc::format;

use base::Span;

use super::symbols::Meaning;
use super::{Parser, dialect, operator};
use crate::diagnostic::quoted;
use crate::suggest::closest;
use crate::{Diagnostic, Fault, MAX_ERRORS};

/// Where a name stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NameUse {
    Alone,
    BeforeArguments,
}

impl Parser<'_> {
    #[cold]
    pub(super) fn unknown(&self, name: &str, span: Span, place: NameUse) -> Fault {
        let (reader, shown) = (&*self.reader, quoted(name));
        let meaning = reader.symbols.get(name);
        let is_known = meaning.is_some()
            || operator::named(name).or_else(|| dialect::named(name)).is_some()
            || operator::CONSTANTS.contains(&name);
        let message = match (foreign_theory(name), place) {
            _ if matches!(meaning, Some(Meaning::Rejected)) => {
                format!("{shown} cannot be used, as its declaration was rejected")
            }
            (_, NameUse::BeforeArguments) if is_known => {
                format!("{shown} is a constant, and takes no arguments")
            }
            (_, NameUse::Alone) if is_known => {
                format!("{shown} is a function, and needs arguments")
            }
            (Some(theory), _) => format!("{theory} are not supported, so {shown} cannot be used"),
            (None, NameUse::BeforeArguments) => format!("unknown function {shown}"),
            (None, NameUse::Alone) => format!("{shown} has not been declared"),
        };
        let error = Diagnostic::error(span, message);
        if is_known || foreign_theory(name).is_some() {
            return error.into();
        }
        let built_in = if place == NameUse::Alone { operator::CONSTANTS } else { operator::NAMES };
        // Past that many errors, it is not worth the time to look through the script's own names.
        let own =
            (reader.errors <= MAX_ERRORS).then(|| reader.symbols.names()).into_iter().flatten();
        let known = own.chain(reader.functions.names()).chain(built_in.iter().copied());
        error.suggesting(closest(name, known)).into()
    }
}

/// The part of SMT-LIB that an unsupported symbol belongs to.
fn foreign_theory(name: &str) -> Option<&'static str> {
    let is_bit_vector = |rest: &str| {
        let operators = ["add", "sub", "mul", "and", "or", "not", "neg", "xor", "shl", "2nat"];
        operators.contains(&rest) || rest.starts_with(['u', 's', 'l', 'a']) && rest.len() > 2
    };
    Some(match name {
        "match" => "datatypes",
        "lambda" => "higher-order functions",
        "select" | "store" => "arrays",
        "/" | "to_real" | "to_int" | "is_int" => "real numbers",
        _ if name.strip_prefix("bv").is_some_and(is_bit_vector) => "bit-vectors",
        _ if name.starts_with("fp.") => "floating-point numbers",
        _ if name.starts_with("seq.") => "sequences",
        _ if name.starts_with("set.") => "sets",
        _ => return None,
    })
}

//! What is lost when a command is rejected and the script goes on without it.
//!
//! That we cannot read an assertion does not show that it means nothing: each solver has operators,
//! constants and coercions of its own. So a command counts as harmless only if it is one that is
//! known to assert nothing, whatever its error was.

use alloc::vec::Vec;

use super::command::name_of;
use super::lexer::{Kind, Lexer};

pub(super) enum Loss {
    Nothing,
    /// It may have added constraints. `unsat` is still right without them, and `sat` is not.
    Constraints,
    /// It may have taken assertions away too, so no answer is safe.
    Anything,
}

/// The commands of the standard, Z3 and cvc5 that only ask, set options, or give names.
const HARMLESS: &[&str] = &[
    "apply",
    "check-sat",
    "check-sat-assuming",
    "check-sat-using",
    "declare-const",
    "declare-datatype",
    "declare-datatypes",
    "declare-fun",
    "declare-sort",
    "define-const",
    "define-fun",
    "define-sort",
    "display",
    "echo",
    "eval",
    "exit",
    "get-abduct",
    "get-assertions",
    "get-assignment",
    "get-consequences",
    "get-difficulty",
    "get-info",
    "get-interpolant",
    "get-learned-literals",
    "get-model",
    "get-objectives",
    "get-option",
    "get-proof",
    "get-qe",
    "get-timeout-core",
    "get-unsat-assumptions",
    "get-unsat-core",
    "get-value",
    "help",
    "labels",
    "model-add",
    "model-del",
    "set-info",
    "set-logic",
    "set-option",
    "simplify",
];

const LEVEL_CHANGES: [&str; 4] = ["push", "pop", "reset", "reset-assertions"];

pub(super) fn loss(command: &str) -> Loss {
    // A misplaced parenthesis or a stray quote can swallow the commands that follow, so this looks
    // for them inside strings and comments too.
    let mut inner = (command.split('(').skip(2))
        .filter_map(|rest| rest.trim_start().split(|c: char| c == ')' || c.is_whitespace()).next());
    if inner.any(|name| name == "assert" || LEVEL_CHANGES.contains(&name)) {
        return Loss::Anything;
    }
    match name_of(command) {
        "" if command == ")" => Loss::Nothing,
        "" => Loss::Anything,
        "pop" if is_well_formed_pop(command) => Loss::Nothing,
        name if LEVEL_CHANGES.contains(&name) => Loss::Anything,
        name if HARMLESS.contains(&name) => Loss::Nothing,
        _ => Loss::Constraints,
    }
}

/// Such a `pop` is rejected only for asking too much, and then no solver pops anything.
fn is_well_formed_pop(command: &str) -> bool {
    let mut lexer = Lexer::new(command, 0);
    let kinds = [(); 4].map(|()| lexer.next().kind);
    matches!(kinds, [_, _, Kind::Close, _] | [_, _, Kind::Number, Kind::Close])
}

/// The functions and constants that a command was meant to declare or define.
pub(super) fn declared_names(command: &str) -> Vec<&str> {
    // They stand in the command's first argument, each at the start of a list this deep.
    let depth_of_names = match name_of(command) {
        "declare-const" | "declare-fun" | "define-const" | "define-fun" | "define-fun-rec" => 0,
        "define-funs-rec" => 2,
        _ => return Vec::new(),
    };
    let mut lexer = Lexer::new(command, 0);
    let (_open, _command) = (lexer.next(), lexer.next());
    let mut names = Vec::new();
    let mut depth = 0;
    let mut starts_list = true;
    loop {
        let token = lexer.next();
        match token.kind {
            Kind::Open => depth += 1,
            Kind::Close => depth -= 1,
            Kind::Symbol if starts_list && depth == depth_of_names => {
                names.push(command[token.span.start..token.span.end].trim_matches('|'));
            }
            _ => {}
        }
        if depth <= 0 || token.kind == Kind::End {
            return names;
        }
        starts_list = token.kind == Kind::Open;
    }
}

//! Reads JavaScript and TypeScript, by recursive descent.
//!
//! The grammar is that of ECMAScript 2025 with its Annex B, and `using`. A text that an engine would not load
//! has no meaning, so it is refused even if the fault is in code that never runs. The standard calls these
//! faults *early errors*.
//!
//! TypeScript's types are read and dropped: `let a: T = f<T>(b!)` gives the tree of `let a = f(b)`. They are
//! not checked, so a text that `tsc` would complain of, but still compile, may be accepted.
//!
//! | Files | Job |
//! |---|---|
//! | `token`, `lexer`, `literals`, `regex` | Tokens and their values |
//! | `cursor`, `attempt` | Moving over the tokens, and going back |
//! | `expression`, `chain`, `primary`, `pattern`, `function`, `arrow`, `class` | Expressions |
//! | `statement`, `declaration`, `loops`, `import`, `export` | Statements |
//! | `names` | Which words can be names, and which declarations clash |
//! | `types`, `object_types`, `typescript` | TypeScript's types, and its declarations |

mod arrow;
mod attempt;
mod chain;
mod class;
mod cursor;
mod declaration;
mod export;
mod expression;
mod function;
mod import;
mod lexer;
mod literals;
mod loops;
mod names;
mod object_types;
mod pattern;
mod primary;
mod regex;
mod statement;
#[cfg(test)]
mod tests;
mod token;
mod types;
mod typescript;

use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Map, Set, Span};
use readers::{Diagnostic, Fault, span};

use self::attempt::Attempts;
use self::lexer::Lexer;
use self::names::{Scope, ScopeKind};
use self::statement::{Label, Place};
use self::token::{Kind, Token};
use crate::Dialect;
use crate::ir::Name;
use crate::tree::{Identifier, Program};

/// The most levels that a text may nest.
///
/// A function or a statement within another is a level, and so is what stands in brackets or after a sign such as `!`. A side
/// of a binary operator is a third of one. The limit is set by the page's stack.
pub const MAX_DEPTH: usize = 256;

type Parsed<T> = Result<T, Fault>;

struct Parser<'a> {
    lexer: Lexer<'a>,
    dialect: Dialect,
    /// Whether the text is being read as an ES module.
    is_es: bool,
    budget: &'a Budget,

    /// The next token.
    token: Token,
    /// Where the token before it ends.
    end: usize,
    /// The tree's memory has been charged up to this offset, so that reading again is not charged again.
    charged: usize,
    /// How many steps down the part that is being read lies, and the lowest part within it so far.
    depth: usize,
    deepest: usize,
    attempts: Attempts,

    context: Context,
    /// These two lists have the innermost last.
    scopes: Vec<Scope>,
    labels: Vec<Label>,

    /// The last thing so far that strict code may not have. It can come before the `"use strict"`.
    unless_sloppy: Option<(Span, &'static str)>,
    /// What is wrong with an object unless it turns out to be a pattern, by where the object starts.
    unless_pattern: Map<usize, (Span, &'static str)>,
    /// The uses of private names whose classes have not ended yet.
    private_uses: Vec<Identifier>,
    /// The names that other modules see.
    exported: Set<Name>,
    module_sign: ModuleSign,
    /// Where the last `as T` ends, and where the last `<T>` before a value starts.
    cast_end: usize,
    last_angle: Option<usize>,
}

/// What is allowed at the place that is being read.
#[derive(Clone, Copy, Default)]
struct Context {
    is_strict: bool,
    is_generator: bool,
    awaiting: Awaiting,
    /// No parameter may have an `await` or a `yield` in its default.
    is_in_parameters: bool,
    /// Whether it is in a type, or after TypeScript's `declare`. Nothing there is run.
    is_ambient: bool,
    may_return: bool,
    may_break: bool,
    may_continue: bool,
    has_new_target: bool,
    has_super: bool,
    may_call_super: bool,
    /// A class's fields and static blocks have no `arguments`.
    lacks_arguments: bool,
    /// The labels before this one belong to the functions around.
    first_label: usize,
    stops: Stops,
}

/// What ends the expression or the type that is being read, until a bracket is opened.
#[derive(Clone, Copy, Default)]
struct Stops {
    /// In `for (let key in …`, the `in` is no operator.
    at_in: bool,
    /// In `a ? (b) : c => d`, the `: c` is no return type.
    at_colon: bool,
    /// In the type `A extends B extends C ? …`, the second `extends` does not belong to `B`.
    at_extends: bool,
}

/// What the word `await` is.
#[derive(Clone, Copy, Default, PartialEq)]
enum Awaiting {
    #[default]
    Name,
    Operator,
    /// Neither, as in a static block.
    Reserved,
}

/// What a text has shown of being a module.
#[derive(Clone, Copy, PartialEq)]
enum ModuleSign {
    None,
    /// An `await` at the top level, which can be a name too.
    Await,
    Certain,
}

/// Reads one file, and refuses it if it has an early error. The tree's memory is held in the budget.
///
/// ```
/// use backstitch_ecmascript::{Dialect, syntax::parse};
///
/// let (budget, typescript) = (Default::default(), Dialect { is_typescript: true, ..Dialect::default() });
/// let program = parse("type A = string; export const a: A = 'a';", typescript, &budget).unwrap();
/// assert!(program.is_es && program.body.len() == 1);
/// assert!(parse("let a; var a;", typescript, &budget).is_err());
/// ```
pub fn parse(text: &str, dialect: Dialect, budget: &Budget) -> Result<Program, Fault> {
    if dialect.is_es == Some(true) {
        return Parser::new(text, dialect, true, budget).program();
    }
    let mut charged = 0;
    let mut read = |is_es| {
        let mut parser = Parser { charged, ..Parser::new(text, dialect, is_es, budget) };
        let result = parser.program();
        charged = parser.charged;
        (result, parser.module_sign, parser.end)
    };
    // TypeScript compiles `import` and `export` for CommonJS too.
    let may_be_a_module = dialect.is_es.is_none() || dialect.is_typescript;
    // A bundle has its only `export` at its end. This guess spares reading all of it twice.
    if may_be_a_module
        && (text.contains("\nexport {") || text.contains("export{"))
        && let (as_module, ModuleSign::Certain, _) = read(true)
    {
        return as_module;
    }
    // As Node does, take it for a script until that fails at something that a module may have.
    let (as_script, sign, script_end) = read(false);
    if !may_be_a_module || sign == ModuleSign::None || !matches!(as_script, Err(Fault::Bad(_))) {
        return as_script;
    }
    match read(true) {
        (Err(Fault::Bad(_)), _, end) if sign == ModuleSign::Await && end < script_end => as_script,
        (as_module, ..) => as_module,
    }
}

#[cold]
fn error(place: Span, message: &str) -> Fault {
    Diagnostic::error(place, message).into()
}

/// Adds to a list. Most lists in a tree have one item, so the first gets no room to spare.
fn add<T>(list: &mut Vec<T>, item: T) {
    if list.is_empty() {
        *list = vec![item];
    } else {
        list.push(item);
    }
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, dialect: Dialect, is_es: bool, budget: &'a Budget) -> Self {
        Self {
            lexer: Lexer::new(text, !is_es && !dialect.is_typescript, budget),
            dialect,
            is_es,
            budget,
            token: Token { kind: Kind::End, span: span(0, 0), starts_a_line: true, entry: 0 },
            end: 0,
            charged: 0,
            depth: 0,
            deepest: 0,
            attempts: Attempts::default(),
            context: Context {
                is_strict: is_es,
                awaiting: if is_es { Awaiting::Operator } else { Awaiting::Name },
                is_ambient: dialect.is_ambient,
                may_return: !is_es,
                has_new_target: !is_es,
                ..Context::default()
            },
            scopes: vec![Scope::new(if is_es { ScopeKind::Module } else { ScopeKind::Function })],
            labels: Vec::new(),
            unless_sloppy: None,
            unless_pattern: Map::default(),
            private_uses: Vec::new(),
            exported: Set::default(),
            module_sign: ModuleSign::None,
            cast_end: 0,
            last_angle: None,
        }
    }

    fn program(&mut self) -> Parsed<Program> {
        let body = self.resume_at(0).and_then(|()| self.body(Place::TopLevel, 0, None));
        let mut body = body.map_err(|fault| self.best_explanation(fault))?;
        if !self.is(Kind::End) {
            return Err(self.expected("a statement"));
        }
        if let Some(&(place, message)) = self.unless_pattern.values().min() {
            return Err(error(place, message));
        }
        if let Some(private) = self.private_uses.first() {
            return Err(self.error_about(private.span, "is not declared in a class around it"));
        }
        self.settle_exports(&mut body)?;
        if self.dialect.is_ambient {
            body.clear();
        }
        Ok(Program { body, is_es: self.is_es, is_strict: self.context.is_strict })
    }
}

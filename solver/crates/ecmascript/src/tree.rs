//! The syntax tree of a text that has no early error. TypeScript's types are gone from it.
//!
//! Chains such as `a + b + c`, `s.trim().length`, `a = b = c` and `else if` are lists. So a tree is never
//! deeper than [the limit on nesting](crate::syntax::MAX_DEPTH) allows, and may be walked by recursion.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Span, Word};

use crate::ir::{Binary, Name};

/// The whole text.
#[derive(Debug)]
pub struct Program {
    pub body: Vec<Statement>,
    /// Whether it is an ES module. If not, it is the body of a CommonJS function, and may have a `return`.
    pub is_es: bool,
    pub is_strict: bool,
}

/// A name where it is written, with its escapes decoded. A private name starts with its `#`.
#[derive(Clone, Debug)]
pub struct Identifier {
    pub name: Name,
    pub span: Span,
}

#[derive(Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    /// Without the parentheses around it, if it has any.
    pub span: Span,
    pub is_bracketed: bool,
}

#[derive(Debug)]
pub enum ExpressionKind {
    Null,
    Bool(bool),
    Number(f64),
    /// Such as `1n`. The span has its digits.
    BigInt,
    /// In UTF-16 code units, as every [`Word`] here is.
    String(Word),
    /// The texts, and the expressions between them.
    Template(Vec<Word>, Vec<Expression>),
    Regex {
        source: Word,
        flags: Name,
    },
    /// Also `undefined`, `arguments` and `eval`.
    Name(Name),
    This,
    /// Only at the start of a chain, whose first link is a property or a call.
    Super,
    NewTarget,
    ImportMeta,
    /// `import(specifier, options?)`.
    Import(Vec<Expression>),
    Array(Vec<Expression>),
    /// The gap in `[, a]`. Only in an array.
    Hole,
    /// Only in an array, or among arguments.
    Spread(Box<Expression>),
    Object(Vec<Property>),
    /// Also an arrow function.
    Function(Box<Function>),
    Class(Box<Class>),
    Unary(Unary, Box<Expression>),
    /// `++` or `--`. The target is a name, or a chain that ends in a property.
    Update {
        is_increment: bool,
        gives_old: bool,
        target: Box<Expression>,
    },
    /// Operators that are applied from left to right: `a * b + c * d` is `a`, then `* b`, then `+ (c * d)`.
    Binary(Box<Expression>, Vec<(Operator, Expression)>),
    /// `#name in object`.
    HasPrivate(Name, Box<Expression>),
    /// The tests and values of `a ? b : c ? d : e`, and what follows the last `:`.
    Conditional(Vec<(Expression, Expression)>, Box<Expression>),
    /// The targets of `a = b += c` from left to right, and the value. The operator is that of `+=` and the like.
    Assign(Vec<(Pattern, Option<Operator>)>, Box<Expression>),
    /// `a, b, c`.
    Sequence(Vec<Expression>),
    /// It has at least one link. It starts with another chain only if that is in parentheses, which end
    /// what a `?.` skips, but do not change the `this` of `(a.b)()`.
    Chain(Box<Expression>, Vec<Link>),
    New(Box<Expression>, Vec<Expression>),
    Yield {
        value: Option<Box<Expression>>,
        /// Whether it is `yield*`.
        delegates: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Not,
    Minus,
    Plus,
    /// `~`.
    Invert,
    TypeOf,
    Void,
    Delete,
    Await,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `??`.
    Coalesce,
    Or,
    And,
    /// One that always evaluates both sides.
    Eager(Binary),
}

/// One link of a chain such as `a.b?.[0](c)`.
#[derive(Debug)]
pub struct Link {
    pub kind: LinkKind,
    /// Whether it is written with `?.`.
    pub is_optional: bool,
    /// The link alone, such as `.b` or `(c)`.
    pub span: Span,
}

#[derive(Debug)]
pub enum LinkKind {
    /// `.name`, `.#name` or `[key]`.
    Get(Key),
    Call(Vec<Expression>),
    /// A template, whose tag is the chain so far.
    Template(Box<Tagged>),
}

#[derive(Debug)]
pub struct Tagged {
    /// A text with a bad escape has no value.
    pub cooked: Vec<Option<Word>>,
    pub raw: Vec<Word>,
    pub expressions: Vec<Expression>,
}

#[derive(Debug)]
pub enum Key {
    /// A name or a string.
    Text(Word),
    /// With its `#`. A class around it declares it.
    Private(Name),
    /// `[key]`, and also a number such as that of `{ 1: a }`.
    Computed(Box<Expression>),
}

/// A part of an object literal.
#[derive(Debug)]
pub struct Property {
    pub kind: PropertyKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum PropertyKind {
    /// `key: value`. The short form `{ a }` is `a: a`.
    Value(Key, Expression),
    /// `__proto__: value`, which sets the prototype.
    Prototype(Expression),
    /// The function's kind says whether it is a getter or a setter.
    Method(Key, Box<Function>),
    Spread(Expression),
}

/// What is declared or assigned to.
#[derive(Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum PatternKind {
    Name(Name),
    /// Only in an assignment: a chain that ends in a property, and has no `?.`. Or a name in parentheses, as
    /// `(a) = () => {}` does not name the function.
    Place(Box<Expression>),
    /// `[a, , b = 1, ...rest]`. A gap is `None`.
    Array(Vec<Option<Element>>, Option<Box<Pattern>>),
    /// `{ a, key: b = 1, ...rest }`.
    Object(Vec<(Key, Element)>, Option<Box<Pattern>>),
}

/// `target = value`, where the value is a default, or what a declaration starts with.
#[derive(Debug)]
pub struct Element {
    pub target: Pattern,
    pub value: Option<Expression>,
}

#[derive(Debug)]
pub struct Function {
    /// What follows the word `function`.
    pub name: Option<Identifier>,
    pub kind: FunctionKind,
    pub is_async: bool,
    pub is_generator: bool,
    pub is_strict: bool,
    /// Without TypeScript's `this: T`.
    pub parameters: Vec<Parameter>,
    /// The body of `a => b` is `return b`.
    pub body: Vec<Statement>,
    pub span: Span,
    /// From its start to the end of its parameters.
    pub head: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    /// Written with `function`.
    Plain,
    Arrow,
    Method,
    Getter,
    Setter,
    Constructor,
}

#[derive(Debug)]
pub struct Parameter {
    pub target: Pattern,
    pub default: Option<Expression>,
    pub is_rest: bool,
    /// Whether it is also a field, as in TypeScript's `constructor(private a)`. Then the target is a name.
    pub is_property: bool,
    /// Its type, without the colon.
    pub annotation: Option<Span>,
    pub decorators: Vec<Expression>,
    pub span: Span,
}

/// All of it is strict code.
#[derive(Debug)]
pub struct Class {
    pub name: Option<Identifier>,
    pub parent: Option<Expression>,
    /// Without TypeScript's overloads, index signatures, and `abstract` or `declare` members.
    pub members: Vec<Member>,
    pub decorators: Vec<Expression>,
    pub span: Span,
    /// The part before its `{`.
    pub head: Span,
}

#[derive(Debug)]
pub struct Member {
    pub kind: MemberKind,
    pub is_static: bool,
    pub decorators: Vec<Expression>,
    pub span: Span,
}

#[derive(Debug)]
pub enum MemberKind {
    Constructor(Box<Function>),
    /// The function's kind says whether it is a getter or a setter.
    Method(Key, Box<Function>),
    Field(Key, Option<Expression>),
    /// `accessor key = value`, which comes with decorators.
    Accessor(Key, Option<Expression>),
    /// `static { … }`, which has its own `var`s.
    Block(Vec<Statement>),
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    /// `;`, `debugger`, or something of TypeScript's that only declares types. A list of statements has none.
    Empty,
    /// Also a directive such as `"use strict"`.
    Expression(Expression),
    Declare(Declaration, Vec<Element>),
    /// It is in a list of statements: `if (a) function f() {}` gets a block, and `label: function f() {}` loses
    /// its label. It has a name, unless it follows `export default`.
    Function(Box<Function>),
    /// It has a name, unless it follows `export default`.
    Class(Box<Class>),
    Block(Vec<Statement>),
    /// The arms of `if … else if …`, and what follows the last `else`.
    If(Vec<(Expression, Statement)>, Option<Box<Statement>>),
    Switch(Expression, Vec<Case>),
    Loop(Box<Loop>),
    ForEach(Box<ForEach>),
    Labelled(Name, Box<Statement>),
    Break(Option<Name>),
    Continue(Option<Name>),
    Return(Option<Expression>),
    Throw(Expression),
    Try(Box<Try>),
    With(Expression, Box<Statement>),
    /// Only at the top level.
    Import(Box<Import>),
    /// Only at the top level, or as [`Export::Declaration`] in a namespace.
    Export(Box<Export>),
    /// TypeScript's `enum` or `const enum`. Several of one name are merged.
    Enum(Identifier, Vec<Variant>),
    /// TypeScript's `namespace`, if it has more than types. It is merged with an earlier namespace, function,
    /// class or enum of its name. `namespace a.b {}` is `namespace a { export namespace b {} }`.
    Namespace(Identifier, Vec<Statement>),
    /// TypeScript's `import a = require("b")` or `import a = b.c`, with the call or the chain as an expression.
    Alias(Identifier, Box<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declaration {
    Var,
    Let,
    Const,
    /// `using` or `await using`: a constant that is disposed of at the end of its block.
    Using,
}

#[derive(Debug)]
pub struct Case {
    /// `default` has none.
    pub test: Option<Expression>,
    pub body: Vec<Statement>,
}

/// `while`, `do … while` and `for (;;)`.
#[derive(Debug)]
pub struct Loop {
    /// A declaration or an expression.
    pub start: Option<Statement>,
    pub test: Option<Expression>,
    pub tests_last: bool,
    pub update: Option<Expression>,
    pub body: Statement,
}

/// `for … of` and `for … in`.
#[derive(Debug)]
pub struct ForEach {
    pub kind: ForEachKind,
    /// Without one, each item is assigned to the target.
    pub declaration: Option<Declaration>,
    /// It has a value only in the old form `for (var a = 1 in b)`.
    pub element: Element,
    pub items: Expression,
    pub body: Statement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ForEachKind {
    In,
    Of,
    AwaitOf,
}

#[derive(Debug)]
pub struct Try {
    pub body: Vec<Statement>,
    pub catch: Option<Catch>,
    pub finally: Option<Vec<Statement>>,
}

#[derive(Debug)]
pub struct Catch {
    pub target: Option<Pattern>,
    pub body: Vec<Statement>,
}

/// A member of an enum.
#[derive(Debug)]
pub struct Variant {
    pub name: Identifier,
    pub value: Option<Expression>,
}

/// The string that names another module. Attributes such as `with { type: "json" }` are checked and dropped.
#[derive(Debug)]
pub struct Specifier {
    pub text: String,
    pub span: Span,
}

/// What TypeScript marks with `type` is gone. A name that is used only as a type is still here.
#[derive(Debug)]
pub struct Import {
    pub from: Specifier,
    /// `import a from` is `default as a`. `import "b"` has no names.
    pub names: Vec<Renaming>,
    /// The `a` of `* as a`.
    pub namespace: Option<Identifier>,
}

/// `from as to`, or one name that is both.
#[derive(Debug)]
pub struct Renaming {
    pub from: Identifier,
    pub to: Identifier,
}

#[derive(Debug)]
pub enum Export {
    /// `export` before variables, a function, a class, an enum, a namespace or an alias.
    Declaration(Statement),
    /// `export default` before a function, a class, or an expression as a statement.
    Default(Statement),
    /// `export { a as b }`, perhaps with `from`. The names of this file's types are gone from it.
    Names(Vec<Renaming>, Option<Specifier>),
    /// `export * from`, or `export * as a from`.
    All(Option<Identifier>, Specifier),
    /// TypeScript's `export = value`, which means `module.exports = value`.
    Assign(Expression),
}

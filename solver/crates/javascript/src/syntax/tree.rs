//! The syntax tree. Chains such as `a + b + c` and `s.trim().length` are lists, so only brackets make it deep.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{Span, Word};
use terms::patterns::Pattern;

pub(crate) type Name = Rc<str>;

/// The whole text.
pub(crate) struct Program {
    pub body: Block,
    /// What `var` declares outside the functions.
    pub variables: Vec<Binding>,
    /// Whether it has an `export`. If not, it is a script.
    pub is_module: bool,
    /// Its first literals, in order.
    pub literals: Vec<Literal>,
}

pub(crate) enum Literal {
    Number(i64),
    Text(Word),
    Regex(Rc<Pattern>),
}

pub(crate) struct Expression {
    pub kind: Kind,
    /// Without the parentheses around it, if it has any.
    pub span: Span,
    pub is_bracketed: bool,
}

/// What stands on the left of `=` is an expression too: there `[a, b = 1]` takes an array apart.
pub(crate) enum Kind {
    Null,
    Bool(bool),
    Number(i64),
    String(Word),
    /// The texts, and the expressions between them.
    Template(Vec<Word>, Vec<Expression>),
    Regex(Rc<Pattern>),
    Name(Name),
    Array(Vec<Expression>),
    /// The gap in `[, a]`.
    Hole,
    Spread(Box<Expression>),
    /// Keys with their values.
    Object(Vec<(Expression, Expression)>),
    Function(Rc<Function>),
    Unary(Unary, Box<Expression>),
    /// `++` or `--`, by what it adds.
    Update {
        by: i64,
        gives_old: bool,
        target: Box<Expression>,
    },
    /// Operators that are applied from left to right.
    Binary(Box<Expression>, Vec<(Binary, Expression)>),
    /// The tests and values of `a ? b : c ? d : e`, and what follows the last `:`.
    Conditional(Vec<(Expression, Expression)>, Box<Expression>),
    /// The target and the value. The operator is that of `+=` and the like.
    Assign(Option<Binary>, Box<[Expression; 2]>),
    Chain(Box<Expression>, Vec<Link>),
    New(Box<Expression>, Vec<Expression>),
    /// The `(a, b)` before an `=>`. It is gone once the arrow function is read.
    Parameters(Vec<Expression>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unary {
    Not,
    Minus,
    Plus,
    /// `~`, as in `~s.indexOf("a")`.
    Invert,
    TypeOf,
    Void,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binary {
    Comma,
    Coalesce,
    Or,
    And,
    Equal { is_strict: bool, is_negated: bool },
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// One link of a chain such as `a.b?.[0](c)`.
pub(crate) struct Link {
    pub action: Action,
    /// Whether it is written with `?.`.
    pub is_optional: bool,
    pub span: Span,
}

pub(crate) enum Action {
    /// `.name` has the key `"name"`.
    Get(Expression),
    Call(Vec<Expression>),
}

pub(crate) struct Function {
    /// The name by which a function expression can call itself.
    pub own_name: Option<Binding>,
    pub parameters: Vec<Expression>,
    pub parameter_names: Vec<Binding>,
    pub body: Block,
    /// What `var` declares anywhere in it.
    pub variables: Vec<Binding>,
    pub span: Span,
}

/// A name, where it is declared.
#[derive(Clone)]
pub(crate) struct Binding {
    pub name: Name,
    pub span: Span,
    pub kind: Declaration,
}

/// Statements, with what they declare. A name is known all through its block.
#[derive(Default)]
pub(crate) struct Block {
    pub statements: Vec<Statement>,
    /// By `let` and `const`.
    pub declared: Vec<Binding>,
    /// By `function`, each with its name at the same index.
    pub functions: Vec<Rc<Function>>,
    pub function_names: Vec<Binding>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Declaration {
    Const,
    Let,
    Var,
}

pub(crate) enum Statement {
    Expression(Expression),
    /// Targets with their first values.
    Declare(Declaration, Vec<(Expression, Option<Expression>)>),
    Block(Block),
    /// The arms of `if … else if …`, and what follows the last `else`.
    If(Vec<(Expression, Statement)>, Option<Box<Statement>>),
    /// The cases are places in the block. That of `default` has no test.
    Switch(Expression, Vec<(Option<Expression>, usize)>, Block),
    Loop(Box<Loop>),
    ForOf(Box<ForOf>),
    Return(Option<Expression>),
    Throw(Expression),
    Try(Box<Try>),
    Break,
    Continue,
}

/// `while`, `do … while` and `for (;;)`.
pub(crate) struct Loop {
    pub start: Block,
    pub test: Option<Expression>,
    pub tests_last: bool,
    pub update: Option<Expression>,
    pub body: Statement,
    /// Whether a function is made in it, which may keep one round's variables for later.
    pub has_functions: bool,
    pub span: Span,
}

pub(crate) struct ForOf {
    /// What each round declares. It has no statements.
    pub scope: Block,
    pub target: Expression,
    /// Whether it is `for … in`.
    pub takes_keys: bool,
    pub items: Expression,
    pub body: Statement,
}

pub(crate) struct Try {
    pub body: Block,
    pub catch: Option<Catch>,
    pub finally: Option<Block>,
}

/// `catch (target) { … }`.
pub(crate) struct Catch {
    pub target: Option<Expression>,
    /// What the target declares. A default in it cannot see the body's names.
    pub names: Vec<Binding>,
    pub body: Block,
}

//! The syntax tree. Chains such as `a + b + c` and `s.trim().length` are lists, so only brackets make it deep.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;

use crate::patterns::Pattern;
use crate::span::Span;
use crate::word::Word;

pub(crate) type Name = Rc<str>;

pub(crate) struct Expression {
    pub kind: Kind,
    pub span: Span,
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
    Conditional(Box<[Expression; 3]>),
    /// The target and the value. The operator is that of `+=` and the like.
    Assign(Option<Binary>, Box<[Expression; 2]>),
    Chain(Box<Expression>, Vec<Link>),
    New(Box<Expression>, Vec<Expression>),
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
    pub own_name: Option<Name>,
    pub parameters: Vec<Expression>,
    pub body: Block,
    /// The names in its parameters, and then those that `var` declares anywhere in it.
    pub variables: Vec<Name>,
    pub parameter_names: usize,
    pub span: Span,
}

/// Statements, with what they declare. A name is known all through its block.
#[derive(Default)]
pub(crate) struct Block {
    pub statements: Vec<Statement>,
    pub declared: Vec<(Name, Declaration)>,
    pub functions: Vec<(Name, Rc<Function>)>,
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
    /// `catch (e) { … }`. The block declares `e` too.
    pub catch: Option<(Option<Expression>, Block)>,
    pub finally: Option<Block>,
}

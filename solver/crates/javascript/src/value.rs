//! What an expression gives. A string, a number or a Boolean is a term over the inputs, but which of
//! these a value is, and the shape of every object, is known.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use base::Word;
use terms::TermId;
use terms::patterns::{Captures, Pattern, Scan};

use crate::syntax::{Declaration, Function, Name};

#[derive(Clone)]
pub(crate) enum Value {
    Undefined,
    Null,
    Bool(TermId),
    /// An integer.
    Number(TermId),
    NotANumber,
    String(TermId),
    Regex(Rc<Regex>),
    Object(Class, Cell),
    /// What `exec` gives, and its `groups`.
    Match(Rc<Match>),
    Groups(Rc<Match>),
    Function(Rc<Closure>),
    /// A global or a member of one, such as `Math.min`.
    Builtin(&'static str),
    /// What every object has without being given it, such as `constructor`.
    Inherited {
        is_function: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Array,
    Record,
    Set,
    Map,
    Error,
    /// What `matchAll` gives. Its items can be taken once.
    Iterator,
}

/// A place that a run can write to: a variable, the content of an object, or a `lastIndex`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cell(pub usize);

#[derive(Clone)]
pub(crate) enum Content {
    /// A variable whose declaration has not run yet.
    Unset,
    Value(Value),
    Items(Rc<[Value]>),
    /// An array whose length depends on the inputs.
    List(List),
    /// Keys with their values. In a set, the two are the same.
    Entries(Rc<[(Value, Value)]>),
}

/// Strings, kept as one: each is followed by the letter `CUT`.
#[derive(Clone)]
pub(crate) struct List {
    pub joined: TermId,
    /// It has at least so many items.
    pub least: i64,
    /// The string and the separator, if it is just what `split` gave.
    pub split: Option<(TermId, Rc<Pattern>)>,
}

pub(crate) struct Regex {
    pub pattern: Rc<Pattern>,
    pub source: Word,
    pub flags: String,
    pub last_index: Cell,
}

pub(crate) struct Match {
    pub pattern: Rc<Pattern>,
    pub subject: TermId,
    pub which: Which,
}

pub(crate) enum Which {
    /// The subject is constant.
    Known(Captures),
    /// The one that a scan finds in this text, which is the subject, perhaps with a cut in it.
    Scanned(Scan, TermId),
    /// One of all the matches, counted from 0.
    Nth(i64),
}

pub(crate) struct Closure {
    pub function: Rc<Function>,
    pub scope: Rc<Scope>,
}

#[derive(Default)]
pub(crate) struct Scope {
    pub names: Vec<Declared>,
    pub outer: Option<Rc<Scope>>,
}

#[derive(Clone)]
pub(crate) struct Declared {
    pub name: Name,
    pub cell: Cell,
    pub kind: Declaration,
}

impl Scope {
    /// All that can be seen from here, innermost first.
    pub fn visible(&self) -> impl Iterator<Item = &Declared> {
        core::iter::successors(Some(self), |scope| scope.outer.as_deref())
            .flat_map(|scope| scope.names.iter().rev())
    }
}

impl Value {
    pub fn is_nullish(&self) -> bool {
        matches!(self, Value::Undefined | Value::Null)
    }

    pub fn is_primitive(&self) -> bool {
        self.term().is_some() || self.is_nullish() || matches!(self, Value::NotANumber)
    }

    pub fn is_callable(&self) -> bool {
        match self {
            Value::Builtin(name) => !matches!(*name, "Math" | "console" | "Object.prototype"),
            _ => matches!(self, Value::Function(_) | Value::Inherited { is_function: true }),
        }
    }

    pub fn term(&self) -> Option<TermId> {
        match *self {
            Value::Bool(term) | Value::Number(term) | Value::String(term) => Some(term),
            _ => None,
        }
    }

    /// The terms of two strings, two numbers or two Booleans.
    pub fn terms_with(&self, other: &Value) -> Option<(TermId, TermId)> {
        let is_alike = core::mem::discriminant(self) == core::mem::discriminant(other);
        self.term().zip(other.term()).filter(|_| is_alike)
    }

    /// A value of the same type, with another term.
    pub fn with_term(&self, term: TermId) -> Value {
        match self {
            Value::Bool(_) => Value::Bool(term),
            Value::Number(_) => Value::Number(term),
            _ => Value::String(term),
        }
    }

    /// Whether the two are one object, or one term, or the same one of `null`, `undefined` and `NaN`.
    pub fn is(&self, other: &Value) -> bool {
        use Value::*;
        match (self, other) {
            (Undefined, Undefined) | (Null, Null) | (NotANumber, NotANumber) => true,
            (Regex(a), Regex(b)) => Rc::ptr_eq(a, b),
            (Object(_, a), Object(_, b)) => a == b,
            (Match(a), Match(b)) | (Groups(a), Groups(b)) => Rc::ptr_eq(a, b),
            (Function(a), Function(b)) => Rc::ptr_eq(a, b),
            (Builtin(a), Builtin(b)) => a == b,
            _ => self.terms_with(other).is_some_and(|(a, b)| a == b),
        }
    }

    /// What it is, for a message.
    pub fn kind(&self) -> &'static str {
        match self {
            Value::Undefined => "`undefined`",
            Value::Null => "`null`",
            Value::Bool(_) => "a Boolean",
            Value::Number(_) | Value::NotANumber => "a number",
            Value::String(_) => "a string",
            Value::Regex(_) => "a regex",
            Value::Object(Class::Array, _) => "an array",
            Value::Object(Class::Set, _) => "a set",
            Value::Object(Class::Map, _) => "a map",
            Value::Object(Class::Error, _) => "an error",
            Value::Object(Class::Iterator, _) => "an iterator",
            Value::Match(_) => "a match",
            Value::Function(_) | Value::Builtin(_) => "a function",
            Value::Object(Class::Record, _) | Value::Groups(_) => "an object",
            Value::Inherited { .. } => "an inherited property",
        }
    }
}

impl Content {
    pub fn is(&self, other: &Content) -> bool {
        match (self, other) {
            (Content::Unset, Content::Unset) => true,
            (Content::Value(a), Content::Value(b)) => a.is(b),
            (Content::Items(a), Content::Items(b)) => Rc::ptr_eq(a, b),
            (Content::Entries(a), Content::Entries(b)) => Rc::ptr_eq(a, b),
            (Content::List(a), Content::List(b)) => a.joined == b.joined,
            _ => false,
        }
    }
}

/// The argument at an index, which is `undefined` if it was left out.
pub(crate) fn argument(arguments: &[Value], index: usize) -> Value {
    arguments.get(index).cloned().unwrap_or(Value::Undefined)
}

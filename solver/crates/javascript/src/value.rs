//! What an instruction gives. A string, an integer or a Boolean is a term over the inputs.

use alloc::rc::Rc;

use terms::TermId;

use crate::heap::Cell;
use crate::obstacle::Obstacle;

/// Every integer up to this size is a JavaScript number.
pub(crate) const MAX_SAFE_INTEGER: i64 = (1 << 53) - 1;

/// Alternatives with their guards. The first whose guard holds is the one, and the last guard is `true`.
pub(crate) type Choice<T> = Rc<[(TermId, T)]>;

#[derive(Clone)]
pub(crate) enum Value {
    Undefined,
    Null,
    Bool(TermId),
    /// An integer.
    Number(TermId),
    /// Any other number, such as `0.5`, `NaN`, `-0` or `1e21`. It never depends on the inputs.
    Double(f64),
    String(TermId),
    /// Its cell holds its description.
    Symbol(Cell),
    Object(Cell),

    /// Values of different kinds, from paths that have been merged. `/a/.exec(s)` is an array or `null`.
    /// Whoever needs to know which, [resolves](crate::run::Run::resolve) it.
    Choice(Choice<Value>),
    /// The result of something that is not modelled. It can be passed on, but not resolved.
    Unknown(Rc<Obstacle>),

    /// The cell of a variable, in a register.
    Variable(Cell),
    /// What a variable holds before its declaration, and a hole in an array.
    Absent,
}

pub(crate) const NAN: Value = Value::Double(f64::NAN);

impl Value {
    /// Whether it is safe to ask what kind of value this is.
    pub fn is_resolved(&self) -> bool {
        !matches!(self, Value::Choice(_) | Value::Unknown(_))
    }

    pub fn is_undefined(&self) -> bool {
        debug_assert!(self.is_resolved());
        matches!(self, Value::Undefined)
    }

    pub fn is_nullish(&self) -> bool {
        self.is_undefined() || matches!(self, Value::Null)
    }

    pub fn is_absent(&self) -> bool {
        matches!(self, Value::Absent)
    }

    pub fn as_object(&self) -> Option<Cell> {
        debug_assert!(self.is_resolved());
        if let Value::Object(cell) = *self { Some(cell) } else { None }
    }

    /// A hole reads as `undefined`.
    pub fn or_undefined(self) -> Value {
        if self.is_absent() { Value::Undefined } else { self }
    }

    pub fn term(&self) -> Option<TermId> {
        match *self {
            Value::Bool(term) | Value::Number(term) | Value::String(term) => Some(term),
            _ => None,
        }
    }

    /// The terms of two strings, two integers or two Booleans.
    pub fn terms_with(&self, other: &Value) -> Option<(TermId, TermId)> {
        self.term().zip(other.term()).filter(|_| self.kind() == other.kind())
    }

    /// A value of the same type, with another term.
    pub fn with_term(&self, term: TermId) -> Value {
        match self {
            Value::Bool(_) => Value::Bool(term),
            Value::Number(_) => Value::Number(term),
            _ => Value::String(term),
        }
    }

    /// Two values of one kind differ at most in their terms. A choice lists its kinds in this order.
    pub fn kind(&self) -> (u8, u64) {
        match self {
            Value::Bool(_) => (0, 0),
            Value::Number(_) => (1, 0),
            Value::String(_) => (2, 0),
            Value::Object(cell) => (3, cell.0.into()),
            Value::Symbol(cell) => (4, cell.0.into()),
            Value::Variable(cell) => (5, cell.0.into()),
            Value::Double(number) if number.is_nan() => (6, 0),
            Value::Double(number) => (6, number.to_bits()),
            Value::Unknown(_) => (7, 0),
            Value::Null => (8, 0),
            Value::Undefined => (9, 0),
            Value::Absent => (10, 0),
            Value::Choice(_) => (11, 0),
        }
    }

    /// Whether the two are written the same way. If not, they may still be equal on some inputs.
    pub fn is(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Choice(a), Value::Choice(b)) => Rc::ptr_eq(a, b),
            (Value::Unknown(a), Value::Unknown(b)) => Rc::ptr_eq(a, b),
            _ => self.kind() == other.kind() && self.term() == other.term(),
        }
    }
}

/// The argument at an index, which is `undefined` if it was left out.
pub(crate) fn argument(arguments: &[Value], index: usize) -> Value {
    arguments.get(index).cloned().unwrap_or(Value::Undefined)
}

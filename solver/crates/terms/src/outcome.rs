//! What a check gives back.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use base::{Letter, Span, Stop, Word};

/// The result of one check.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Outcome {
    /// The answer.
    pub verdict: Verdict,
    /// What the answer cost.
    pub stats: Stats,
}

impl Outcome {
    #[doc(hidden)]
    pub fn new(verdict: Verdict, stats: Stats) -> Self {
        Self { verdict, stats }
    }
}

/// Whether some input takes the path.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Verdict {
    /// These values do. They have been checked by evaluation.
    Sat(Model),
    /// None does: the statements at these places, in source order, cannot all hold.
    Unsat(Vec<Span>),
    /// The solver could not tell.
    Unknown(Reason),
}

impl Verdict {
    /// `sat`, `unsat` or `unknown`.
    pub fn status(&self) -> &'static str {
        match self {
            Verdict::Sat(_) => "sat",
            Verdict::Unsat(_) => "unsat",
            Verdict::Unknown(_) => "unknown",
        }
    }
}

/// A value for each variable, in the order of the source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Model(pub(crate) Vec<Binding>);

impl Model {
    /// A model that has only these inputs.
    #[doc(hidden)]
    pub fn of_strings<'a>(inputs: impl Iterator<Item = (&'a str, Word)>) -> Self {
        let binding = |(name, word): (&str, Word)| Binding {
            name: name.into(),
            label: name.into(),
            is_input: true,
            value: Value::String(word),
        };
        Self(inputs.map(binding).collect())
    }

    /// The value of the variable with this name.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.iter().find(|binding| binding.name == name).map(|binding| &binding.value)
    }

    /// Every variable with its value.
    pub fn bindings(&self) -> &[Binding] {
        &self.0
    }
}

/// One variable of a model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Binding {
    /// The variable's key, such as `y#2`.
    pub name: String,
    /// How the variable is shown, such as `y₂`.
    pub label: String,
    /// Whether the program leaves the variable free, as opposed to assigning it.
    pub is_input: bool,
    /// Its value.
    pub value: Value,
}

/// The value of a variable. It displays as the path language writes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// An integer of any size, in decimal.
    Int(String),
    /// A string.
    String(Word),
    /// A character, of Z3's sort `Unicode`. It displays as a string of that one letter.
    Char(Letter),
    /// An uninterpreted function.
    Function(Box<Table>),
}

/// What an uninterpreted function is in a model. It displays as `{"a" ↦ 1, else 0}`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Table {
    /// Its results on some arguments. No two rows have the same arguments.
    pub rows: Vec<Row>,
    /// Its result on all others.
    pub otherwise: Value,
    /// The sorts of its parameters, as SMT-LIB names them.
    pub(crate) sorts: Vec<String>,
}

/// One row of a [`Table`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Row {
    /// One for each parameter.
    pub arguments: Vec<Value>,
    /// What the function gives on them.
    pub result: Value,
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for Row { arguments, result } in &self.rows {
            let (open, close) = if arguments.len() == 1 { ("", "") } else { ("(", ")") };
            for (index, argument) in arguments.iter().enumerate() {
                write!(f, "{}{argument}", if index == 0 { open } else { ", " })?;
            }
            write!(f, "{close} ↦ {result}, ")?;
        }
        write!(f, "else {}}}", self.otherwise)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Bool(value) => value.fmt(f),
            Value::Int(digits) => digits.fmt(f),
            Value::String(word) => word.fmt(f),
            Value::Char(letter) => Word::from(&[*letter][..]).fmt(f),
            Value::Function(table) => table.fmt(f),
        }
    }
}

/// Why the answer is `unknown`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Reason {
    /// The budget ran out.
    Limit(Stop),
    /// The problem holds something that the solver does not decide, described here.
    Incomplete(String),
}

impl From<Stop> for Reason {
    fn from(stop: Stop) -> Self {
        Reason::Limit(stop)
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reason::Limit(stop) => stop.fmt(f),
            Reason::Incomplete(what) => what.fmt(f),
        }
    }
}

/// Counts from one check. They are the same on every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Stats {
    /// Paths through the formula's Boolean structure that were tried.
    pub paths: u64,
    /// Pre-images computed.
    pub pre_images: u64,
    /// Cases of pre-images tried.
    pub cases: u64,
    /// Cases that ended in a conflict at once.
    pub conflicts: u64,
    /// Splits left early by back-jumping.
    pub back_jumps: u64,
    /// States of the automata built and of the products explored.
    pub states: u64,
    /// Work, in the units of [`Budget`](base::Budget).
    pub work: u64,
}

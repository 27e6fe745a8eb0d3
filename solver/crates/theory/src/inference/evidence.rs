//! What methods found on the way to a lemma or a candidate, for a reader or a checker.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::ops::Range;

use automata::{Delay, LetterSet, Pairing};
use base::{Letter, Word};
use engine::{Comparison, Int, IntVar, Lit};

use super::Inference;
use crate::ids::{ClassId, StrId};

/// How a candidate was found. The evidence is there only while steps are being recorded.
#[derive(Clone, Debug, Default)]
pub enum Basis {
    /// The steps of the search are the evidence.
    #[default]
    Elimination,
    /// One graph for each group of equations that share variables.
    Nielsen(Vec<Rc<SystemGraph>>),
    Pumping(Option<Rc<Pumped>>),
    Letters(Option<Rc<Grid>>),
    Equivalence(Option<Rc<SideBySide>>),
    /// The numerals are the proposed values, written at the proposed lengths.
    Numerals,
}

/// A part of one side of a word equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Letter(Letter),
    Variable(ClassId),
}

pub type Side = Vec<Symbol>;
pub type Equation = [Side; 2];

/// A variable x that is a prefix of `period + x`, or else a suffix of `x + period`.
#[derive(Clone, Debug)]
pub struct Overlap {
    pub period: Word,
    pub is_at_start: bool,
}

/// The variable becomes these symbols, among which it may itself stand for what is left of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Substitution {
    pub variable: ClassId,
    pub value: Side,
}

impl Substitution {
    /// What is put in front of the variable, unless the variable is replaced altogether.
    pub fn prefix(&self) -> Option<&[Symbol]> {
        self.value.strip_suffix(&[Symbol::Variable(self.variable)])
    }
}

/// A solution in which words are repeated as often as the arithmetic wants.
#[derive(Debug)]
pub struct Pumped {
    pub equations: Vec<Equation>,
    /// The path that the loops lie on. There is none if all variables are powers of one letter.
    pub graph: Option<SystemGraph>,
    pub repeats: Vec<Repeat>,
}

#[derive(Debug)]
pub struct Repeat {
    pub variable: ClassId,
    pub unit: Side,
    pub times: usize,
    /// Whether a loop puts that in front of the variable. Otherwise it is all that is left of it.
    pub is_lap: bool,
}

/// The systems of equations that Nielsen's rules lead to, or the first of them.
#[derive(Clone, Debug, Default)]
pub struct SystemGraph {
    /// The first is the one that the rules start from.
    pub systems: Vec<(Vec<Equation>, Fate)>,
    pub edges: Vec<SystemEdge>,
    /// How many systems the search met, apart from those that clash at once.
    pub total: usize,
}

/// What becomes of a system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// Its edges are all its cases.
    Split,
    /// No equation is left.
    Solved,
    /// The sides of an equation start or end with different letters.
    LettersClash,
    /// Some letter cannot occur as often on one side of an equation as on the other.
    CountsDiffer,
    /// Its cases are left out.
    NotShown,
}

#[derive(Clone, Debug)]
pub struct SystemEdge {
    pub from: usize,
    pub to: usize,
    /// Applied before what the sides have in common is cancelled. `None` only cancels.
    pub substitution: Option<Substitution>,
}

/// Strings at fixed lengths, lined up so that the cells of one column hold one letter.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    /// The columns whose cells are given.
    pub columns: Range<i64>,
    pub rows: Vec<GridRow>,
    /// What clashes, if anything does.
    pub demands: Vec<Demand>,
}

/// One place where a string stands. A string may stand in several.
#[derive(Clone, Debug)]
pub struct GridRow {
    pub string: StrId,
    /// Rows of different blocks have nothing to do with each other's columns.
    pub block: usize,
    /// The column of its first letter.
    pub start: i64,
    pub length: usize,
    /// The letters that each of its cells within the columns may have.
    pub cells: Vec<LetterSet>,
}

/// A premise wants one of these letters in a cell.
#[derive(Clone, Debug)]
pub struct Demand {
    pub row: usize,
    pub column: i64,
    pub letters: LetterSet,
    pub premise: Lit,
}

/// The two sides of a comparison on one example.
#[derive(Debug)]
pub struct SideBySide {
    pub sides: [StrId; 2],
    /// Whether the conjunction says that they are equal, and not that they differ.
    pub wants_equal: bool,
    /// The strings that both are computed from. It is empty if no words meet their constraints.
    pub inputs: Vec<(StrId, Word)>,
    pub outputs: [Word; 2],
}

/// The transducers of two sides, run on one tape.
#[derive(Debug)]
pub struct DelayGraph {
    pub product: Pairing,
    /// The one delay of each state, where the sides are always equal.
    pub delays: Vec<Delay>,
    /// The inputs that are held to the words which their own definitions can give.
    pub computed: Vec<StrId>,
    pub example: SideBySide,
}

/// The value and the length that the engine proposes for a string that is read as a number.
#[derive(Clone, Debug)]
pub struct Reading {
    pub subject: StrId,
    pub number: IntVar,
    pub value: Int,
    pub length: Int,
}

/// What is wrong with such a proposal.
#[derive(Debug)]
pub enum Misreading {
    /// The value has more digits than the string has letters.
    TooLarge,
    /// It has too few, even with the most leading zeros that the string can have.
    TooSmall { zeros: usize },
    /// It lies between the nearest values that the string can have, at any length or at this one.
    InGap { below: Option<Int>, above: Option<Int>, is_at_length: bool },
    /// Going by their lengths and their first digits, it must be a greater multiple of this other value.
    TooClose(Reading),
    /// This string with another value stands in the same place.
    SamePlace(Reading),
    /// This string with the same value is said to differ.
    SameValue(Reading),
    /// The parts of this concatenation give it another value.
    Joined(StrId),
    /// The automaton of carries, which has so many states, accepts nothing.
    NoDigits { places: usize },
}

/// Why the engine's clauses cannot all hold.
#[derive(Clone, Debug, Default)]
pub struct Refutation {
    /// Some of them that are enough, with none to spare if that could be found out cheaply.
    pub used: Vec<Inference>,
    /// The comparisons that they force, if those add up to a contradiction.
    pub comparisons: Vec<Comparison>,
}

//! What lets a reader see that a step holds: plain data that any front end can draw.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Text, fill};
use crate::term::Span;
use crate::word::{Letter, write_letter};

/// One piece of a step's evidence. [`Evidence::lines`] puts any of them in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Evidence {
    /// Statements, or parts of them, before and after simplification.
    Rewriting(Vec<Rewritten>),
    /// Facts that cannot all hold.
    Conflict(Vec<Text>),
    /// Comparisons that add up to a false one.
    Sum(Sum),
    /// Values, or sets of them, such as `len(x) = 3`.
    Values(Vec<Text>),
    /// What the counters on the edges of automata count.
    Counters(Vec<Text>),
    /// The sides that were taken of the program's `or`s.
    Choices(Vec<Text>),
    /// What has been learnt from a failure. Each line is true whatever the inputs are.
    Learnt(Vec<Text>),
    /// Word equations, and the systems that their cases lead to.
    Systems(Systems),
    /// Strings lined up letter by letter.
    Rows(Rows),
}

/// A statement or a term, and what it has become.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Rewritten {
    /// As it was.
    pub before: Text,
    /// As it is now.
    pub after: Text,
    /// Where it stands, if it is a whole statement.
    pub source: Option<Span>,
}

/// Comparisons, each taken some number of times, whose variables cancel.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Sum {
    /// What is added.
    pub summands: Vec<Summand>,
    /// What is left, such as `1 <= 0`.
    pub total: Text,
}

/// One line of a [`Sum`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Summand {
    /// A positive integer, in decimal.
    pub factor: String,
    /// The left side, which is at most the right one.
    pub left: Text,
    /// The right side.
    pub right: Text,
    /// Whether the sides are known to be equal.
    pub is_equation: bool,
    /// Whether the automata force it, as opposed to the program saying it.
    pub is_forced: bool,
}

/// A graph of systems of word equations. The first is the one that the search starts from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Systems {
    /// The systems, or the first of them.
    pub systems: Vec<System>,
    /// The cases between them.
    pub cases: Vec<SystemCase>,
}

/// A node of [`Systems`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct System {
    /// Its equations.
    pub equations: Vec<Text>,
    /// What becomes of it.
    pub fate: SystemFate,
}

/// What becomes of a [`System`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum SystemFate {
    /// The graph has all its cases.
    Split,
    /// No equation is left.
    Solved,
    /// The sides of an equation start or end with different letters, once what they share is gone.
    LettersClash,
    /// Some letter cannot occur as often on one side of an equation as on the other.
    CountsDiffer,
    /// The graph leaves its cases out.
    NotShown,
}

/// An edge of [`Systems`]: a substitution, after which what both sides share is cancelled.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SystemCase {
    /// The index of the system before.
    pub from: u32,
    /// The index of the system after.
    pub to: u32,
    /// Such as `x := "a" + x`. It is empty if the edge only cancels.
    pub substitution: Text,
}

/// Strings at fixed lengths, placed so that the cells of one column hold one letter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Rows {
    /// A string may stand in several places.
    pub rows: Vec<Row>,
    /// What clashes, if anything does.
    pub demands: Vec<Demand>,
}

/// One place where a string stands among [`Rows`]. Of a long one, it has only some cells.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Row {
    /// The string's name, or the term that it is the value of.
    pub label: Text,
    /// How many letters the string has.
    pub length: u32,
    /// How many of them come before the first cell.
    pub skipped: u32,
    /// The column of the first cell.
    pub column: u32,
    /// The cells, from that column on.
    pub cells: Vec<Cell>,
}

/// What is known of one letter of a [`Row`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Cell {
    /// It may be any.
    Any,
    /// It is this one.
    Letter(Letter),
    /// It is in this class, such as `[a-z]`.
    Class(String),
    /// No letter will do.
    Clash,
}

/// A fact wants certain letters in a cell of [`Rows`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Demand {
    /// The index of the row.
    pub row: u32,
    /// The index of the letter within the row's string.
    pub index: u32,
    /// The letters that it wants there.
    pub wanted: Cell,
    /// The fact. It is empty if the string is written with that letter.
    pub reason: Text,
}

impl Cell {
    fn text(&self) -> String {
        let mut text = String::new();
        match self {
            Cell::Any => text.push('·'),
            Cell::Letter(letter) => _ = write_letter(&mut text, *letter, ""),
            Cell::Class(class) => text.push_str(class),
            Cell::Clash => text.push('✗'),
        }
        text
    }
}

impl Evidence {
    /// The name of the variant in kebab-case, such as `"rewriting"`.
    pub fn kind(&self) -> &'static str {
        match self {
            Evidence::Rewriting(_) => "rewriting",
            Evidence::Conflict(_) => "conflict",
            Evidence::Sum(_) => "sum",
            Evidence::Values(_) => "values",
            Evidence::Counters(_) => "counters",
            Evidence::Choices(_) => "choices",
            Evidence::Learnt(_) => "learnt",
            Evidence::Systems(_) => "systems",
            Evidence::Rows(_) => "rows",
        }
    }

    /// The evidence in words, one fact a line.
    pub fn lines(&self) -> Vec<Text> {
        let each =
            |template, lines: &[Text]| lines.iter().map(|line| fill(template, &[line])).collect();
        match self {
            Evidence::Rewriting(changes) => {
                changes.iter().map(|it| fill("{} becomes {}", &[&it.before, &it.after])).collect()
            }
            Evidence::Conflict(lines) | Evidence::Values(lines) | Evidence::Counters(lines) => {
                lines.clone()
            }
            Evidence::Choices(lines) => each("We take {}", lines),
            Evidence::Learnt(lines) => each("We know: {}", lines),
            Evidence::Sum(sum) => sum.lines(),
            Evidence::Systems(systems) => systems.lines(),
            Evidence::Rows(rows) => rows.lines(),
        }
    }
}

impl Sum {
    fn lines(&self) -> Vec<Text> {
        let line = |it: &Summand| {
            let relation = Text::code(if it.is_equation { " == " } else { " <= " });
            let times = Text::plain(if it.factor == "1" {
                String::new()
            } else {
                format!(", {} times", it.factor)
            });
            let why = Text::plain(if it.is_forced { ", by the automata" } else { "" });
            fill("{}{}{}{}{}", &[&it.left, &relation, &it.right, &why, &times])
        };
        self.summands.iter().map(line).chain([fill("These add up to {}", &[&self.total])]).collect()
    }
}

impl Systems {
    fn lines(&self) -> Vec<Text> {
        let mut lines = Vec::new();
        for (index, system) in (0..).zip(&self.systems) {
            let mut line = Text::plain(format!("({}) ", index + 1));
            line.append(&Text::joined(&system.equations, ", "));
            line.append(&Text::plain(match system.fate {
                SystemFate::Split => ":",
                SystemFate::Solved => "Solved",
                SystemFate::LettersClash => ": the letters clash",
                SystemFate::CountsDiffer => ": the sides cannot have the same letters",
                SystemFate::NotShown => ": its cases are not shown",
            }));
            let cases = self.cases.iter().filter(|case| case.from == index).map(|case| {
                let to = Text::plain(format!("({})", case.to + 1));
                match case.substitution.0.is_empty() {
                    true => fill(" cancelling gives {}", &[&to]),
                    false => fill(" {} gives {}", &[&case.substitution, &to]),
                }
            });
            line.append(&Text::joined(&cases.collect::<Vec<_>>(), ";"));
            lines.push(line);
        }
        lines
    }
}

impl Rows {
    fn lines(&self) -> Vec<Text> {
        let row_line = |row: &Row| {
            let before = if row.skipped > 0 { "…" } else { "" };
            let after = if row.skipped as usize + row.cells.len() < row.length as usize {
                "…"
            } else {
                ""
            };
            let cells: Vec<String> = row.cells.iter().map(Cell::text).collect();
            let cells = Text::code(format!("{before}|{}|{after}", cells.join("|")));
            match row.length {
                0 => fill("{} is empty", &[&row.label]),
                _ => fill(
                    "{}, from column {}: {}",
                    &[&row.label, &Text::plain(format!("{}", row.column)), &cells],
                ),
            }
        };
        let demand_line = |it: &Demand| {
            let place = fill(
                "at index {} of {}",
                &[&Text::plain(format!("{}", it.index)), &self.rows[it.row as usize].label],
            );
            let wanted = Text::code(it.wanted.text());
            match it.reason.0.is_empty() {
                true => fill("{} is written {}", &[&wanted, &place]),
                false => fill("{} wants {} {}", &[&it.reason, &wanted, &place]),
            }
        };
        self.rows.iter().map(row_line).chain(self.demands.iter().map(demand_line)).collect()
    }
}

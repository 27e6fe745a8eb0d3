//! Strings at fixed lengths, lined up letter by letter.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Letter, write_letter};

use crate::trace::{Text, fill};

/// Strings at fixed lengths, each placed under those that it is a part of or equal to.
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
    /// Only the rows of one block are lined up with each other. They follow one another.
    pub block: u32,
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
    /// Such as `a`, `[a-z]`, `·` for any letter or `✗` for none.
    pub fn text(&self) -> String {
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

impl Rows {
    pub(super) fn lines(&self) -> Vec<Text> {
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
        let mut lines = Vec::new();
        for block in self.rows.chunk_by(|a, b| a.block == b.block) {
            lines.extend((!lines.is_empty()).then(|| Text::plain("Apart from those:")));
            lines.extend(block.iter().map(row_line));
        }
        lines.extend(self.demands.iter().map(|it| self.demand(it)));
        lines
    }

    /// A demand in words.
    pub fn demand(&self, it: &Demand) -> Text {
        let place = fill(
            "at index {} of {}",
            &[&Text::plain(format!("{}", it.index)), &self.rows[it.row as usize].label],
        );
        let wanted = Text::code(it.wanted.text());
        match it.reason.0.is_empty() {
            true => fill("{} is written {}", &[&wanted, &place]),
            false => fill("{} wants {} {}", &[&it.reason, &wanted, &place]),
        }
    }
}

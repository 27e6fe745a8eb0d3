//! Puts marked text together.

use alloc::string::String;
use alloc::vec;

use base::Word;

use super::{Piece, Text};

/// The most items that a sentence lists.
pub(super) const MOST_LISTED: usize = 6;

impl Text {
    pub(crate) fn plain(text: impl Into<String>) -> Self {
        Self(vec![Piece::Plain(text.into())])
    }

    pub(crate) fn code(text: impl Into<String>) -> Self {
        Self(vec![Piece::Code(text.into())])
    }

    pub(crate) fn variable(label: impl Into<String>) -> Self {
        Self(vec![Piece::Variable(label.into())])
    }

    pub(crate) fn push(&mut self, piece: Piece) {
        match (self.0.last_mut(), piece) {
            (_, piece) if piece.as_str().is_empty() => {}
            (Some(Piece::Plain(last)), Piece::Plain(more))
            | (Some(Piece::Code(last)), Piece::Code(more)) => last.push_str(&more),
            (_, piece) => self.0.push(piece),
        }
    }

    pub(super) fn joined(parts: &[Text], separator: &str) -> Self {
        Self::with_between(parts, &Piece::Plain(separator.into()))
    }

    pub(super) fn joined_code(parts: &[Text], separator: &str) -> Self {
        Self::with_between(parts, &Piece::Code(separator.into()))
    }

    fn with_between(parts: &[Text], separator: &Piece) -> Self {
        let mut text = Self::default();
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                text.push(separator.clone());
            }
            text.append(part);
        }
        text
    }

    pub(crate) fn append(&mut self, more: &Text) {
        more.0.iter().for_each(|piece| self.push(piece.clone()));
    }
}

/// A template with each `{}` filled in turn. What stands between backticks is code.
pub(crate) fn fill(template: &str, parts: &[&Text]) -> Text {
    let (mut text, mut parts) = (Text::default(), parts.iter());
    for (index, run) in template.split('`').enumerate() {
        let mark = if index % 2 == 0 { Piece::Plain } else { Piece::Code };
        for (index, fixed) in run.split("{}").enumerate() {
            if let Some(part) = if index == 0 { None } else { parts.next() } {
                text.append(part);
            }
            text.push(mark(fixed.into()));
        }
    }
    text
}

/// `a`, `a and b`, `a, b and c`; a long list ends in a count of the rest.
pub(crate) fn list(items: impl IntoIterator<Item = Text>) -> Text {
    let mut items: vec::Vec<Text> = items.into_iter().collect();
    if items.len() > MOST_LISTED {
        let rest = items.drain(MOST_LISTED - 1..).count();
        items.push(Text::plain(alloc::format!("{rest} more")));
    }
    let mut text = Text::default();
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            text.push(Piece::Plain(if index + 1 == items.len() { " and " } else { ", " }.into()));
        }
        text.append(item);
    }
    text
}

/// A word, cut short if it is long.
pub(crate) fn quoted(word: &Word) -> Text {
    Text::code(word.abridged())
}

/// Such as `1 case` or `2 cases`.
pub(super) fn counted(count: usize, noun: &str) -> Text {
    Text::plain(alloc::format!("{count} {noun}{}", if count == 1 { "" } else { "s" }))
}

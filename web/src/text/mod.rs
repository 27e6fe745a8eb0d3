//! Text for people to read. The graphs, the state and the views all use it, and it knows none of them.

pub mod literal;
pub mod markup;
pub mod palette;
pub mod source;
pub mod spelling;

use backstitch::trace::{Piece, Text};

pub fn plain(text: &str) -> Piece {
    Piece::Plain(text.into())
}

pub fn plain_text(text: &str) -> Text {
    Text(vec![plain(text)])
}

/// Whether a character may be part of a variable's name.
pub fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub fn first_variable(text: &Text) -> Option<&str> {
    text.0.iter().find(|piece| matches!(piece, Piece::Variable(_))).map(Piece::as_str)
}

/// Such as `1 step` or `2 steps`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn shorten(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// A text of at most so many letters, the ellipsis included.
pub fn shorten_text(text: &Text, most: usize) -> Text {
    if text.to_string().chars().count() <= most {
        return text.clone();
    }
    let mut left = most.saturating_sub(1);
    let mut pieces = Vec::new();
    for piece in &text.0 {
        let length = piece.as_str().chars().count();
        if length >= left {
            let cut = piece.as_str().chars().take(left).chain(['…']).collect();
            pieces.push(if matches!(piece, Piece::Plain(_)) {
                Piece::Plain(cut)
            } else {
                Piece::Code(cut)
            });
            break;
        }
        pieces.push(piece.clone());
        left -= length;
    }
    Text(pieces)
}

//! Writes a tree in ECMAScript's syntax, to show a pattern that has no source.

use core::fmt::{self, Write};

use automata::LetterSet;
use base::Letter;

use super::tree::{Node, Side};

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Node::Letters(set) => class(f, set),
            Node::Sequence(parts) => parts.iter().try_for_each(|part| match part {
                Node::Choice(_) => write!(f, "(?:{part})"),
                _ => part.fmt(f),
            }),
            Node::Choice(parts) => parts.iter().enumerate().try_for_each(|(index, part)| {
                write!(f, "{}{part}", if index == 0 { "" } else { "|" })
            }),
            Node::Repeat { body, min, max, is_greedy, .. } => {
                if is_atom(body) { body.fmt(f) } else { write!(f, "(?:{body})") }?;
                match (min, max) {
                    (0, None) => f.write_char('*'),
                    (1, None) => f.write_char('+'),
                    (0, Some(1)) => f.write_char('?'),
                    (_, None) => write!(f, "{{{min},}}"),
                    (_, Some(max)) => write!(f, "{{{min},{max}}}"),
                }?;
                f.write_str(if *is_greedy { "" } else { "?" })
            }
            Node::Group(_, body) => write!(f, "({body})"),
            Node::Look { side, .. } if *self == Node::edge(*side) => {
                f.write_char(if *side == Side::Behind { '^' } else { '$' })
            }
            Node::Look { side, is_positive, body } => {
                let direction = if *side == Side::Behind { "<" } else { "" };
                write!(f, "(?{direction}{}{body})", if *is_positive { '=' } else { '!' })
            }
            Node::Reference(group) => write!(f, "\\{group}"),
        }
    }
}

fn is_atom(node: &Node) -> bool {
    match node {
        Node::Sequence(parts) => matches!(&parts[..], [only] if is_atom(only)),
        _ => matches!(node, Node::Letters(_) | Node::Group(..)),
    }
}

fn class(f: &mut fmt::Formatter<'_>, set: &LetterSet) -> fmt::Result {
    if let (1, Some(only)) = (set.len(), set.letters().next()) {
        return letter(f, only, "^$\\.*+?()[]{}|/");
    }
    let others = set.complement();
    let is_negated = others.len() < set.len();
    f.write_str(if is_negated { "[^" } else { "[" })?;
    for &(first, last) in if is_negated { &others } else { set }.ranges() {
        letter(f, first, "^-]\\")?;
        if last > first {
            f.write_char('-')?;
            letter(f, last, "^-]\\")?;
        }
    }
    f.write_char(']')
}

fn letter(f: &mut fmt::Formatter<'_>, letter: Letter, special: &str) -> fmt::Result {
    match char::from_u32(letter) {
        Some(c) if special.contains(c) => write!(f, "\\{c}"),
        Some(c @ (' '..='~' | '\u{10000}'..)) => f.write_char(c),
        _ => write!(f, "\\u{letter:04X}"),
    }
}

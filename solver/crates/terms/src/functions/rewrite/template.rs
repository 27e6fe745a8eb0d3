//! What is written for each match, as in `"$2, $1"`.

use alloc::vec::Vec;

use base::{Budget, Letter, Stop, Word};

use crate::patterns::{Captures, Node, Pattern, code_points};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Text(Word),
    /// The text of a group or, if there is one, a word that stands for it. If the group has captured
    /// nothing, it is `otherwise`.
    Group {
        group: u32,
        instead: Option<Word>,
        otherwise: Word,
    },
    /// All of the subject before the match.
    Before,
    /// All of it after the match.
    After,
}

impl Piece {
    pub fn of_group(group: u32) -> Self {
        Piece::Group { group, instead: None, otherwise: Word::default() }
    }

    /// A word that is written if the group has captured anything, even the empty word.
    pub fn when(group: u32, word: Word) -> Self {
        Piece::Group { group, instead: Some(word), otherwise: Word::default() }
    }

    pub fn group(&self) -> Option<u32> {
        if let Piece::Group { group, .. } = self { Some(*group) } else { None }
    }

    pub fn text<'a>(&'a self, subject: &'a [Letter], captures: &Captures) -> &'a [Letter] {
        let (start, end) = captures[0].unwrap_or_default();
        match self {
            Piece::Text(word) => word,
            Piece::Group { group, instead, otherwise } => {
                match captures.get(*group as usize).copied().flatten() {
                    Some((from, to)) => instead.as_deref().unwrap_or(&subject[from..to]),
                    None => otherwise,
                }
            }
            Piece::Before => &subject[..start],
            Piece::After => &subject[end..],
        }
    }
}

/// Reads the `$` patterns of a replacement. One that means nothing for this pattern is plain text.
pub fn read_template(
    mut rest: &[Letter],
    pattern: &Pattern,
    budget: &Budget,
) -> Result<Vec<Piece>, Stop> {
    budget.reserve(rest.len(), size_of::<Piece>() / 2)?;
    budget.spend(rest.len() / 16)?;
    let (mut pieces, mut text) = (Vec::new(), Vec::new());
    let dollar = Letter::from('$');
    // Past the last `>`, no name is looked for.
    let tail = rest.iter().rev().take_while(|&&it| it != '>'.into()).count();
    while let Some((&letter, after)) = rest.split_first() {
        rest = after;
        let char_at = |index: usize| after.get(index).and_then(|&it| char::from_u32(it));
        let digit = |index: usize| char_at(index)?.to_digit(10);
        let is_group = |group: &u32| (1..=pattern.group_count).contains(group);
        let two_digits = digit(0).zip(digit(1)).map(|(tens, ones)| 10 * tens + ones);
        let found = match (char_at(0), two_digits.filter(is_group), digit(0).filter(is_group)) {
            _ if letter != dollar => None,
            (Some('$'), ..) => {
                rest = &after[1..];
                None
            }
            (Some('&'), ..) => Some((Piece::of_group(0), 1)),
            (Some('`'), ..) => Some((Piece::Before, 1)),
            (Some('\''), ..) => Some((Piece::After, 1)),
            (_, Some(group), _) => Some((Piece::of_group(group), 2)),
            (_, _, Some(group)) => Some((Piece::of_group(group), 1)),
            (Some('<'), ..) if !pattern.names.is_empty() && after.len() > tail => {
                budget.spend(pattern.names.len())?;
                after.iter().position(|&it| it == '>'.into()).map(|end| {
                    let is_named =
                        |name: &str| name.chars().map(u32::from).eq(code_points(&after[1..end]));
                    let group = pattern.names.iter().find(|(name, _)| is_named(name));
                    (
                        group.map_or(Piece::Text(Word::default()), |it| Piece::of_group(it.1)),
                        end + 1,
                    )
                })
            }
            _ => None,
        };
        let Some((piece, length)) = found else {
            text.push(letter);
            continue;
        };
        pieces.extend((!text.is_empty()).then(|| Piece::Text(core::mem::take(&mut text).into())));
        pieces.push(piece);
        rest = &after[length..];
    }
    pieces.extend((!text.is_empty()).then(|| Piece::Text(text.into())));
    Ok(pieces)
}

/// Whether each group of a template has ended before the next one starts.
pub(super) fn is_in_order(pieces: &[Piece], root: &Node) -> bool {
    let opened = root.groups();
    let groups: Vec<u32> = pieces.iter().filter_map(Piece::group).collect();
    let first = |group: u32| opened.iter().position(|&it| it == group);
    let last = |group: u32| opened.iter().rposition(|&it| it == group);
    let is_before = |pair: &[u32]| {
        let is_inside = root.group(pair[0]).is_some_and(|outer| outer.group(pair[1]).is_some());
        first(pair[0]).is_some() && last(pair[0]) < first(pair[1]) && !is_inside
    };
    !pieces.iter().any(|piece| matches!(piece, Piece::Before | Piece::After))
        && groups.windows(2).all(is_before)
}

//! The syntax tree of a pattern. Anchors and word boundaries are written as look-around.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use automata::LetterSet;
use base::{Budget, Letter, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Ahead,
    Behind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Letters(LetterSet),
    Sequence(Vec<Node>),
    /// The first alternative with which the whole pattern can match.
    Choice(Vec<Node>),
    Repeat {
        body: Box<Node>,
        min: u32,
        max: Option<u32>,
        is_greedy: bool,
        /// The groups in the body, which each round clears.
        groups: Vec<u32>,
    },
    Group(u32, Box<Node>),
    /// Reads nothing, and tests whether the body matches on one side.
    Look {
        side: Side,
        is_positive: bool,
        body: Box<Node>,
    },
    /// The text that a group has captured, once more.
    Reference(u32),
}

/// The text of a match, and the parts of it that the first few groups have captured.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Matched {
    pub text: Vec<Letter>,
    /// For group 1 and those after it.
    pub groups: Vec<Option<(usize, usize)>>,
}

impl Node {
    pub fn word(word: &[Letter]) -> Self {
        Node::Sequence(word.iter().map(|&it| Node::Letters(LetterSet::single(it))).collect())
    }

    pub fn repeat(body: Node, min: u32, max: Option<u32>, is_greedy: bool) -> Self {
        Node::Repeat { groups: body.groups(), body: body.into(), min, max, is_greedy }
    }

    pub fn look(side: Side, is_positive: bool, body: Node) -> Self {
        Node::Look { side, is_positive, body: body.into() }
    }

    /// `^` or `$`: there is no letter on that side.
    pub fn edge(side: Side) -> Self {
        Node::look(side, false, Node::Letters(LetterSet::all()))
    }

    pub(super) fn children(&self) -> &[Node] {
        match self {
            Node::Letters(_) | Node::Reference(_) => &[],
            Node::Sequence(parts) | Node::Choice(parts) => parts,
            Node::Repeat { body, .. } | Node::Group(_, body) | Node::Look { body, .. } => {
                core::slice::from_ref(body)
            }
        }
    }

    /// This node and all below it, each before its children.
    pub fn all(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        core::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().iter().rev());
            Some(node)
        })
    }

    /// The numbers of its groups, in the order in which they open.
    pub fn groups(&self) -> Vec<u32> {
        let number = |node: &Node| if let Node::Group(it, _) = node { Some(*it) } else { None };
        self.all().filter_map(number).collect()
    }

    pub fn group(&self, number: u32) -> Option<&Node> {
        self.all().find(|node| matches!(node, Node::Group(it, _) if *it == number))
    }

    pub fn has_references(&self) -> bool {
        self.all().any(|node| matches!(node, Node::Reference(_)))
    }

    /// The outermost look-around that a group is in.
    pub fn look_around(&self, group: u32) -> Option<&Node> {
        self.all().find(|node| matches!(node, Node::Look { .. }) && node.group(group).is_some())
    }

    /// Whether every match gives the group a value. It may say no where that is not plain.
    pub fn always_sets(&self, group: u32) -> bool {
        match self {
            Node::Group(number, _) if *number == group => true,
            Node::Choice(parts) => parts.iter().all(|part| part.always_sets(group)),
            Node::Repeat { min: 0, .. } | Node::Look { is_positive: false, .. } => false,
            _ => self.children().iter().any(|part| part.always_sets(group)),
        }
    }

    /// The same node around other children.
    pub(super) fn with_children(&self, mut change: impl FnMut(&Node) -> Node) -> Node {
        match self {
            Node::Letters(_) | Node::Reference(_) => self.clone(),
            Node::Sequence(parts) => Node::Sequence(parts.iter().map(change).collect()),
            Node::Choice(parts) => Node::Choice(parts.iter().map(change).collect()),
            Node::Repeat { body, min, max, is_greedy, .. } => {
                Node::repeat(change(body), *min, *max, *is_greedy)
            }
            Node::Group(number, body) => Node::Group(*number, change(body).into()),
            Node::Look { side, is_positive, body } => Node::look(*side, *is_positive, change(body)),
        }
    }

    /// The pattern that does from left to right what this one does from right to left.
    pub fn mirrored(&self) -> Node {
        let mut node = self.with_children(Node::mirrored);
        match &mut node {
            Node::Sequence(parts) => parts.reverse(),
            Node::Look { side, .. } => {
                *side = if *side == Side::Ahead { Side::Behind } else { Side::Ahead };
            }
            _ => {}
        }
        node
    }

    /// A guess at this part of `root` without back-references: each matches whatever its group can.
    pub fn loosened(&self, root: &Node) -> Node {
        match self {
            Node::Reference(group) => root.group(*group).map_or(Node::word(&[]), Node::bare),
            _ => self.with_children(|child| child.loosened(root)),
        }
    }

    /// Without its groups, its look-around and its back-references.
    fn bare(&self) -> Node {
        match self {
            Node::Group(_, body) => body.bare(),
            Node::Look { .. } | Node::Reference(_) => Node::word(&[]),
            _ => self.with_children(Node::bare),
        }
    }

    /// Every match that it can have and perhaps more, with the first few groups, if the matches hold no
    /// more than about `limit` letters in all. Those groups must not be in a look-around.
    pub fn matches(
        &self,
        groups: usize,
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Matched>>, Stop> {
        // Each match has a place for every group, so with many groups there is room for fewer.
        let (empty, limit) =
            (Matched { text: Vec::new(), groups: vec![None; groups] }, limit / (1 + groups / 8));
        let mut room = limit;
        let matches = self.extend(vec![empty], &mut room);
        budget.spend((limit - room) * (1 + groups / 8) / 8)?;
        Ok(matches)
    }

    fn extend(&self, mut so_far: Vec<Matched>, room: &mut usize) -> Option<Vec<Matched>> {
        let size: usize = so_far.iter().map(|it| 1 + it.text.len()).sum();
        *room = room.checked_sub(1 + so_far.len() / 8)?;
        let slot = |group: u32| group as usize - 1;
        let mut all = Vec::new();
        match self {
            Node::Letters(set) => {
                // JavaScript has no letter past this.
                let set = set.intersection(&LetterSet::range(0, 0xFFFF));
                *room = room.checked_sub(size.checked_mul(set.len() as usize)?)?;
                for (start, letter) in
                    so_far.iter().flat_map(|it| set.letters().map(move |l| (it, l)))
                {
                    let text = [&start.text[..], &[letter]].concat();
                    all.push(Matched { text, groups: start.groups.clone() });
                }
            }
            Node::Sequence(parts) => {
                return parts.iter().try_fold(so_far, |so_far, part| part.extend(so_far, room));
            }
            Node::Choice(parts) => {
                for part in parts {
                    all.extend(part.extend(so_far.clone(), room)?);
                }
            }
            Node::Repeat { body, min, max, groups, .. } => {
                for round in 0..(*max)? {
                    if round >= *min {
                        all.extend(so_far.iter().cloned());
                    }
                    for matched in &mut so_far {
                        for &group in groups {
                            matched.groups.get_mut(slot(group)).map(Option::take);
                        }
                    }
                    so_far = body.extend(so_far, room)?;
                }
                all.extend(so_far);
            }
            Node::Group(group, body) => {
                for start in so_far {
                    let from = start.text.len();
                    for mut matched in body.extend(vec![start], room)? {
                        if let Some(captured) = matched.groups.get_mut(slot(*group)) {
                            *captured = Some((from, matched.text.len()));
                        }
                        all.push(matched);
                    }
                }
            }
            Node::Look { .. } => return Some(so_far),
            Node::Reference(_) => return None,
        }
        Some(all)
    }
}

//! Turns a long list of alternatives into a trie: `cat|car|dog` into `ca(?:t|r)|dog`.
//!
//! The scanner has a thread for each alternative that is still possible, so a table of a thousand names would
//! start a thousand at each letter. The order of priority is kept: an alternative only moves past those that start
//! with other letters, and so cannot match where it does.

use alloc::vec;
use alloc::vec::Vec;

use automata::LetterSet;
use base::{Budget, Stop};

use super::tree::Node;

/// A choice with fewer alternatives is left as it is.
const MANY: usize = 8;
/// Alternatives share at most so many letters, which bounds how deep the trie nests.
const DEEPEST: usize = 32;

impl Node {
    /// The same pattern, with its long choices as tries.
    pub(super) fn factored(&self, budget: &Budget) -> Result<Node, Stop> {
        let mut status = budget.spend(1);
        let node = self.with_children(|child| {
            let factored = status.and_then(|()| child.factored(budget));
            factored.inspect_err(|&stop| status = Err(stop)).unwrap_or(Node::word(&[]))
        });
        status?;
        match &node {
            Node::Choice(parts) if parts.len() >= MANY => {
                trie(parts.iter().map(steps).collect(), 0, budget)
            }
            _ => Ok(node),
        }
    }
}

fn steps(alternative: &Node) -> &[Node] {
    match alternative {
        Node::Sequence(parts) => parts,
        other => core::slice::from_ref(other),
    }
}

fn trie(alternatives: Vec<&[Node]>, depth: usize, budget: &Budget) -> Result<Node, Stop> {
    // Each is the first letters of some alternatives, if they start with letters, and those alternatives.
    let mut branches: Vec<(Option<&LetterSet>, Vec<&[Node]>)> = Vec::new();
    for alternative in alternatives {
        budget.spend(1 + branches.len() / 4)?;
        let first = match alternative.first() {
            Some(Node::Letters(letters)) if depth < DEEPEST => Some(letters),
            _ => None,
        };
        let is_apart = |other: Option<&LetterSet>| {
            first
                .zip(other)
                .is_some_and(|(a, b)| !a.ranges().iter().any(|&(lo, hi)| b.meets(lo, hi)))
        };
        match branches.iter_mut().rfind(|branch| !is_apart(branch.0)) {
            Some((letters, members)) if first.is_some() && *letters == first => {
                members.push(alternative)
            }
            _ => branches.push((first, vec![alternative])),
        }
    }
    let branch = |(_, members): (_, Vec<&[Node]>)| {
        Ok(Node::Sequence(match members[..] {
            [only] => only.to_vec(),
            _ => vec![
                members[0][0].clone(),
                trie(members.iter().map(|it| &it[1..]).collect(), depth + 1, budget)?,
            ],
        }))
    };
    branches.into_iter().map(branch).collect::<Result<_, _>>().map(Node::Choice)
}

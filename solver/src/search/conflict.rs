//! Conflict sets: the constraints in force that cannot hold together, and the premises behind that.

use alloc::vec;
use alloc::vec::Vec;

use super::Premise;

/// A constraint's place on the search's stack.
pub(super) type ConstraintId = u32;

/// A set of premises, as a node of [`Grounds`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Ground(u32);

enum Node {
    Premise(Premise),
    Both(Ground, Ground),
}

/// Sets of premises that share their parts, so that a union takes constant time.
#[derive(Default)]
pub(super) struct Grounds(Vec<Node>);

impl Grounds {
    fn add(&mut self, node: Node) -> Ground {
        self.0.push(node);
        Ground(self.0.len() as u32)
    }

    pub fn premise(&mut self, premise: Premise) -> Ground {
        self.add(Node::Premise(premise))
    }

    pub fn both(&mut self, a: Ground, b: Ground) -> Ground {
        match (a, b) {
            (Ground(0), other) | (other, Ground(0)) => other,
            _ => self.add(Node::Both(a, b)),
        }
    }

    pub fn premises(&self, root: Ground) -> Vec<Premise> {
        let (mut seen, mut pending, mut premises) =
            (vec![false; self.0.len()], vec![root], Vec::new());
        while let Some(Ground(number)) = pending.pop() {
            let Some(index) = (number as usize).checked_sub(1) else { continue };
            match self.0[index] {
                _ if core::mem::replace(&mut seen[index], true) => {}
                Node::Premise(premise) => premises.push(premise),
                Node::Both(a, b) => pending.extend([a, b]),
            }
        }
        premises.sort_unstable();
        premises.dedup();
        premises
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Conflict {
    /// Sorted.
    pub constraints: Vec<ConstraintId>,
    pub ground: Ground,
}

impl Conflict {
    pub fn extend(&mut self, more: impl IntoIterator<Item = ConstraintId>) {
        self.constraints.extend(more);
        self.constraints.sort_unstable();
        self.constraints.dedup();
    }
}

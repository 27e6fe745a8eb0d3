//! Conflict sets, and the premises behind them.
//!
//! Inside the search, a conflict is a set of constraints in force, as in the paper. The caller also wants to
//! know which assignments and comparisons it rests on, to learn a lemma that holds on other paths too. So each
//! conflict carries a set of [`Premise`]s, its *ground*.

use alloc::vec;
use alloc::vec::Vec;

use base::{IdVec, id_type};
use smallvec::SmallVec;

use crate::Premise;

id_type! {
    /// A constraint's place on the search's stack.
    pub(super) struct ConstraintId;
}

id_type! {
    struct NodeId;
}

/// A set of premises, as a node of [`Grounds`]. The default is the empty set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Ground(Option<NodeId>);

enum Node {
    Premise(Premise),
    Union(NodeId, NodeId),
}

/// Sets of premises that share their parts, so that a union takes constant time.
#[derive(Default)]
pub(super) struct Grounds(IdVec<NodeId, Node>);

impl Grounds {
    /// The set of one premise.
    pub fn premise(&mut self, premise: Premise) -> Ground {
        Ground(Some(self.0.push(Node::Premise(premise))))
    }

    /// The union of two sets.
    pub fn both(&mut self, a: Ground, b: Ground) -> Ground {
        match (a.0, b.0) {
            (Some(a), Some(b)) => Ground(Some(self.0.push(Node::Union(a, b)))),
            (a, b) => Ground(a.or(b)),
        }
    }

    /// The members of a set, sorted.
    pub fn premises(&self, Ground(root): Ground) -> Vec<Premise> {
        let mut seen = IdVec::<NodeId, bool>::filled(false, self.0.len());
        let mut pending = root.map_or(Vec::new(), |root| vec![root]);
        let mut premises = Vec::new();
        while let Some(node) = pending.pop() {
            match self.0[node] {
                _ if core::mem::replace(&mut seen[node], true) => {}
                Node::Premise(premise) => premises.push(premise),
                Node::Union(a, b) => pending.extend([a, b]),
            }
        }
        premises.sort_unstable();
        premises.dedup();
        premises
    }
}

/// Constraints in force that no run of the assignments meets all at once.
#[derive(Clone, Debug, Default)]
pub(super) struct Conflict {
    /// Sorted.
    pub constraints: SmallVec<[ConstraintId; 8]>,
    /// The assignments and comparisons that it rests on besides.
    pub ground: Ground,
}

impl Conflict {
    pub fn extend(&mut self, more: impl IntoIterator<Item = ConstraintId>) {
        self.constraints.extend(more);
        self.constraints.sort_unstable();
        self.constraints.dedup();
    }
}

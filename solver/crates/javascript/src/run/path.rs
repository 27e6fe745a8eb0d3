//! Path conditions: what the inputs of a state have in common.
//!
//! All of a run's paths form a tree, in which each node adds one condition to those above it. A branch makes
//! two *twins*, such as `c` and `!c`. When states meet, twins cancel out, so the path after an `if` is the
//! path before it. What does not cancel out is joined by an `or`.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use base::{SharedSort, Span};
use terms::TermId;

use crate::explore::Condition;
use crate::formulas::Formulas;

/// An `or` of up to so many paths is taken apart again for the solver.
const MOST_ALTERNATIVES: usize = 12;

/// A node, by its index from 1. The path without conditions is 0.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PathId(usize);

struct Node {
    parent: PathId,
    depth: usize,
    condition: Condition,
    origin: Origin,
}

pub(super) enum Origin {
    Assumed,
    /// An `assert` that has been passed. An input that fails it is a counterexample anyway, so the paths
    /// after it may rely on it, and need not state it.
    Asserted,
    Twin(PathId),
    /// The `or` of these paths.
    Union(Vec<PathId>),
}

#[derive(Default)]
pub(super) struct Paths(Vec<Node>);

/// Two paths, from where they part.
struct Parting {
    common: PathId,
    /// The conditions that each has beyond that.
    sides: [Vec<TermId>; 2],
    /// Whether the first of these are twins.
    is_fork: bool,
}

impl Paths {
    pub fn bytes(&self) -> usize {
        self.0.len() * size_of::<Node>()
    }

    fn node(&self, path: PathId) -> Option<&Node> {
        self.0.get(path.0.checked_sub(1)?)
    }

    pub fn depth(&self, path: PathId) -> usize {
        self.node(path).map_or(0, |node| node.depth)
    }

    /// The path before its last condition, and that condition.
    pub fn last(&self, path: PathId) -> Option<(PathId, TermId)> {
        self.node(path).map(|node| (node.parent, node.condition.formula))
    }

    pub fn extend(&mut self, parent: PathId, condition: Condition, origin: Origin) -> PathId {
        self.0.push(Node { parent, depth: self.depth(parent) + 1, condition, origin });
        PathId(self.0.len())
    }

    /// The paths on which a formula holds, and on which it does not.
    pub fn fork(
        &mut self,
        parent: PathId,
        formula: TermId,
        formulas: &mut Formulas,
    ) -> [PathId; 2] {
        let (count, span) = (self.0.len(), formulas.place);
        [(formula, count + 2), (formulas.not(formula), count + 1)].map(|(formula, twin)| {
            self.extend(parent, Condition { formula, span }, Origin::Twin(PathId(twin)))
        })
    }

    /// The conditions that a path has to state, in order.
    pub fn conditions(&self, path: PathId) -> Vec<Condition> {
        let nodes = core::iter::successors(self.node(path), |node| self.node(node.parent));
        let stated = nodes.filter(|node| !matches!(node.origin, Origin::Asserted));
        let mut conditions: Vec<Condition> = stated.map(|node| node.condition).collect();
        conditions.reverse();
        conditions
    }

    /// The same, as one list for each part of the path's last `or`, unless there are many.
    pub fn alternatives(&self, path: PathId) -> Vec<Vec<Condition>> {
        let all = self.conditions(path);
        let mut nodes = core::iter::successors(self.node(path), |node| self.node(node.parent));
        match nodes.find(|node| matches!(node.origin, Origin::Union(_))) {
            Some(Node { parent, origin: Origin::Union(parts), .. })
                if parts.len() <= MOST_ALTERNATIVES =>
            {
                let later = &all[self.conditions(*parent).len() + 1..];
                parts.iter().map(|&part| [&self.conditions(part), later].concat()).collect()
            }
            _ => vec![all],
        }
    }

    /// The path without the claims that it ends with.
    pub fn stated(&self, mut path: PathId) -> PathId {
        while let Some(Node { parent, origin: Origin::Asserted, .. }) = self.node(path) {
            path = *parent;
        }
        path
    }

    fn parting(&self, mut paths: [PathId; 2], formulas: &Formulas) -> Parting {
        let (mut sides, mut firsts) = ([Vec::new(), Vec::new()], [PathId(0); 2]);
        while paths[0] != paths[1] {
            formulas.owe(1);
            let side = usize::from(self.depth(paths[1]) > self.depth(paths[0]));
            let Some(node) = self.node(paths[side]) else { break };
            if !matches!(node.origin, Origin::Asserted) {
                sides[side].push(node.condition.formula);
            }
            (firsts[side], paths[side]) = (paths[side], node.parent);
        }
        sides.iter_mut().for_each(|side| side.reverse());
        let first = self.node(firsts[0]).map(|node| &node.origin);
        let is_fork = matches!(first, Some(Origin::Twin(twin)) if *twin == firsts[1]);
        Parting { common: paths[0], sides, is_fork }
    }

    /// A formula that holds on `path`, and on no other state's path that extends `others`. Also gives the
    /// path that they all extend.
    pub fn tell_apart(
        &self,
        path: PathId,
        others: PathId,
        formulas: &mut Formulas,
    ) -> (TermId, PathId) {
        let Parting { common, sides: [own, _], is_fork } = self.parting([path, others], formulas);
        (if is_fork { own[0] } else { formulas.and(&own) }, common)
    }

    /// The path of all the inputs that take one of these. No input takes two of them.
    pub fn union(&mut self, mut pending: Vec<PathId>, formulas: &mut Formulas) -> PathId {
        let mut left = BTreeSet::new();
        while let Some(path) = pending.pop() {
            formulas.owe(1);
            if pending.is_empty() && left.is_empty() {
                return path;
            }
            match self.node(path).map(|node| (node.parent, &node.origin)) {
                Some((parent, Origin::Asserted)) => pending.push(parent),
                Some((parent, Origin::Twin(twin))) if left.remove(twin) => pending.push(parent),
                Some((_, Origin::Union(parts))) => pending.extend(parts),
                _ => _ = left.insert(path),
            }
        }
        let mut parts = Vec::from_iter(left);
        parts.shared_sort_by_key(|&path| self.depth(path));
        let (common, formula) = self.disjunction(&parts, formulas);
        let spans = parts.iter().filter_map(|&path| Some(self.node(path)?.condition.span));
        let span: Span = spans.max().unwrap_or(formulas.place);
        self.extend(common, Condition { formula, span }, Origin::Union(parts))
    }

    /// What the paths share, and the `or` of what they have beyond that. The deepest comes last.
    fn disjunction(&self, paths: &[PathId], formulas: &mut Formulas) -> (PathId, TermId) {
        let (mut shared, mut rest) =
            (paths.last().copied().unwrap_or_default(), formulas.bool(true));
        for &path in paths.iter().rev().skip(1) {
            let Parting { common, sides: [own, mut other], is_fork } =
                self.parting([path, shared], formulas);
            other.push(rest);
            // `c || !c && d` is `c || d`.
            let implied = usize::from(is_fork && own.len() == 1);
            let sides = vec![formulas.and(&own), formulas.and(&other[implied..])];
            (shared, rest) = (common, formulas.or(&sides));
        }
        (shared, rest)
    }
}

#[cfg(test)]
mod tests {
    use base::Budget;
    use terms::{Op, Sort};

    use super::*;

    /// The rows of the truth table over six variables in which a formula holds, as bits.
    fn rows(formula: TermId, variables: &[TermId], formulas: &Formulas) -> u64 {
        let parts = formulas.terms.args(formula).iter().map(|&it| rows(it, variables, formulas));
        match formulas.terms.op(formula) {
            Op::Bool(truth) => u64::from(truth) * u64::MAX,
            Op::Not => !parts.sum::<u64>(),
            Op::And => parts.fold(u64::MAX, |all, part| all & part),
            Op::Or => parts.fold(0, |any, part| any | part),
            _ => {
                let index = variables.iter().position(|&it| it == formula).unwrap();
                (0..64).filter(|row| row >> index & 1 == 1).map(|row| 1 << row).sum()
            }
        }
    }

    #[test]
    fn a_union_has_just_the_inputs_of_its_parts_and_all_of_them_have_no_condition() {
        for seed in 0..300 {
            let (mut rng, mut paths) = (fastrand::Rng::with_seed(seed), Paths::default());
            let mut formulas = Formulas::new(&Budget::default());
            let variables: Vec<TermId> =
                (0..6).map(|n| formulas.unknown("", n, Sort::Bool)).collect();
            let inputs = |paths: &Paths, path, formulas: &Formulas| {
                let each = paths.conditions(path).into_iter();
                each.fold(u64::MAX, |all, it| all & rows(it.formula, &variables, formulas))
            };
            let mut states = vec![PathId::default()];
            for _ in 0..16 {
                rng.shuffle(&mut states);
                let a = states.pop().unwrap();
                let Some(b) = states.pop_if(|_| rng.u8(..3) == 0) else {
                    states.extend(paths.fork(a, variables[rng.usize(..6)], &mut formulas));
                    continue;
                };
                let [in_a, in_b] = [a, b].map(|it| inputs(&paths, it, &formulas));
                let test = paths.tell_apart(a, b, &mut formulas).0;
                assert_eq!(rows(test, &variables, &formulas) & (in_a | in_b), in_a, "{seed}");
                states.push(paths.union(vec![a, b], &mut formulas));
                assert_eq!(inputs(&paths, states[states.len() - 1], &formulas), in_a | in_b);
            }
            let all = paths.union(states, &mut formulas);
            assert!(paths.conditions(all).is_empty(), "{seed}");
        }
    }
}

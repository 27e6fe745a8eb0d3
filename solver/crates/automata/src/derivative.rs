//! The lazy automaton of a regex: its edges are partial derivatives (Antimirov, 1996), by ranges.
//!
//! Only a complement determinises, and only as far as it is explored. A count is never unrolled:
//! the derivative of `r{n,m}` ends in `r{n-1,m-1}`.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Interner, Letter, Stop};

use crate::automaton::Automaton;
use crate::builder::AutomatonBuilder;
use crate::graph::{Edge, normalise};
use crate::regex::{Node, RegexId, Regexes};
use crate::subsets::disjoint_moves;

/// The memory for one regex in the arena, with its share of the tables.
const BYTES_PER_NODE: usize = 160;

impl Regexes {
    /// The regex's edges, sorted by range. Their targets are regexes.
    pub fn edges(&mut self, regex: RegexId, budget: &Budget) -> Result<Rc<[Edge]>, Stop> {
        let mut pending = Vec::new();
        loop {
            if let Some(edges) = &self.facts[regex as usize].edges {
                return Ok(edges.clone());
            }
            let next = pending.pop().unwrap_or(regex);
            if self.facts[next as usize].edges.is_some() {
                continue;
            }
            let mut missing = self.leading_parts(next);
            missing.retain(|&part| self.facts[part as usize].edges.is_none());
            if missing.is_empty() {
                let known = self.nodes.len();
                let mut edges = self.derive(next, budget)?;
                edges.retain(|edge| edge.to != Self::NOTHING);
                normalise(&mut edges);
                budget.hold(32 + 16 * edges.len() + BYTES_PER_NODE * (self.nodes.len() - known))?;
                let work = 4 + edges.len();
                self.facts[next as usize].edges = Some(edges.into());
                budget.spend(work)?;
            } else {
                budget.poll()?;
                pending.push(next);
                pending.extend(missing);
            }
        }
    }

    /// The parts whose edges those of the regex are made from.
    fn leading_parts(&self, regex: RegexId) -> Vec<RegexId> {
        match &self.nodes[regex] {
            Node::Epsilon | Node::Letters(_) | Node::Word(..) => Vec::new(),
            Node::Machine(..) | Node::Lazy(..) => Vec::new(),
            &Node::Concat(first, second) if self.is_nullable(first) => vec![first, second],
            &Node::Concat(part, _) | &Node::Complement(part) | &Node::Repeat(part, ..) => {
                vec![part]
            }
            Node::Union(parts) | Node::Intersection(parts) => parts.clone(),
        }
    }

    fn derived(&self, part: RegexId) -> Rc<[Edge]> {
        self.facts[part as usize].edges.clone().expect("parts are derived first")
    }

    fn followed_by(
        &mut self,
        part: RegexId,
        rest: RegexId,
        budget: &Budget,
    ) -> Result<Vec<Edge>, Stop> {
        let edges = self.derived(part);
        budget.reserve(edges.len(), BYTES_PER_NODE)?;
        Ok(edges.iter().map(|e| Edge { to: self.concat(e.to, rest), ..*e }).collect())
    }

    fn derive(&mut self, regex: RegexId, budget: &Budget) -> Result<Vec<Edge>, Stop> {
        Ok(match self.nodes[regex].clone() {
            Node::Epsilon => Vec::new(),
            Node::Letters(set) => {
                set.ranges().iter().map(|&(lo, hi)| Edge::new(lo, hi, Self::EPSILON)).collect()
            }
            Node::Word(word, offset) => {
                let letter = self.words[word][offset as usize];
                vec![Edge::new(letter, letter, self.word_from(word, offset + 1))]
            }
            Node::Machine(machine, state) => {
                let automaton = self.machines[machine].clone();
                let edges = automaton.graph().edges(state).iter();
                edges.map(|e| Edge::new(e.lo, e.hi, self.machine_from(machine, e.to))).collect()
            }
            Node::Lazy(machine, state) => {
                let edges = self.lazies[machine as usize].edges(state, budget)?.into_iter();
                edges.map(|e| Edge::new(e.lo, e.hi, self.lazy_from(machine, e.to))).collect()
            }
            Node::Concat(first, second) => {
                let mut edges = self.followed_by(first, second, budget)?;
                if self.is_nullable(first) {
                    edges.extend(self.derived(second).iter());
                }
                edges
            }
            Node::Union(parts) => {
                let mut edges = Vec::new();
                for part in parts {
                    budget.poll()?;
                    edges.extend(self.derived(part).iter());
                }
                edges
            }
            Node::Intersection(parts) => self.derive_intersection(&parts, budget)?,
            Node::Complement(inner) => {
                let mut edges = Vec::new();
                for (lo, hi, targets) in disjoint_moves(&self.derived(inner), budget)? {
                    let (size, known) = (targets.len(), self.nodes.len());
                    let union = self.union(targets);
                    budget.hold(4 * size * (self.nodes.len() - known))?;
                    edges.push(Edge::new(lo, hi, self.complement(union)));
                }
                edges
            }
            Node::Repeat(body, min, max) => {
                let rest = self.repeat(body, min.saturating_sub(1), max.map(|max| max - 1));
                self.followed_by(body, rest, budget)?
            }
        })
    }

    fn derive_intersection(
        &mut self,
        parts: &[RegexId],
        budget: &Budget,
    ) -> Result<Vec<Edge>, Stop> {
        let mut edges = self.derived(parts[0]).to_vec();
        for &part in &parts[1..] {
            let (others, known) = (self.derived(part), self.nodes.len());
            let mut both = Vec::new();
            for edge in &edges {
                budget.spend(1 + others.len())?;
                budget.fits(both.len(), 200)?;
                for other in others.iter().filter(|o| o.lo <= edge.hi && edge.lo <= o.hi) {
                    let to = self.intersection(vec![edge.to, other.to]);
                    if to != Self::NOTHING {
                        both.push(Edge::new(edge.lo.max(other.lo), edge.hi.min(other.hi), to));
                    }
                }
            }
            budget.hold(4 * parts.len() * (self.nodes.len() - known))?;
            normalise(&mut both);
            edges = both;
        }
        Ok(edges)
    }

    /// The automaton of the first `limit` derivatives, and whether those are all of them.
    pub fn explore(
        &mut self,
        regex: RegexId,
        limit: usize,
        budget: &Budget,
    ) -> Result<(Automaton, bool), Stop> {
        if let Some(word) = self.as_word(regex) {
            return Ok((Automaton::word_within(&word, budget)?, true));
        }
        let mut states = Interner::default();
        let mut builder = AutomatonBuilder::default();
        builder.start_at(states.intern(regex));
        let mut from = 0;
        while (from as usize) < states.len() {
            if states.len() > limit {
                return Ok((builder.build_exact(Vec::new(), budget)?, false));
            }
            if self.is_nullable(states[from]) {
                builder.accept_at(from);
            }
            let edges = self.edges(states[from], budget)?;
            builder.charge(1 + edges.len(), budget)?;
            for edge in edges.iter() {
                builder.add_edge(from, Edge { to: states.intern(edge.to), ..*edge });
            }
            from += 1;
        }
        Ok((builder.build(budget)?, true))
    }

    /// Calls `on_match` with the length of each prefix of `word` that matches, shortest first, for
    /// as long as it returns true.
    pub fn match_prefixes(
        &mut self,
        regex: RegexId,
        word: &[Letter],
        budget: &Budget,
        mut on_match: impl FnMut(usize) -> bool,
    ) -> Result<(), Stop> {
        let (mut states, mut next) = (vec![regex], Vec::new());
        for length in 0..=word.len() {
            if states.iter().any(|&state| self.is_nullable(state)) && !on_match(length) {
                break;
            }
            let (Some(&letter), false) = (word.get(length), states.is_empty()) else { break };
            for state in states.drain(..) {
                let edges = self.edges(state, budget)?;
                budget.spend(1 + edges.len())?;
                next.extend(edges.iter().filter(|edge| edge.reads(letter)).map(|edge| edge.to));
            }
            next.sort_unstable();
            next.dedup();
            core::mem::swap(&mut states, &mut next);
        }
        Ok(())
    }

    pub fn matches(
        &mut self,
        regex: RegexId,
        word: &[Letter],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        // The parts of an intersection have far fewer derivatives apart than together.
        if let Node::Intersection(parts) = self.nodes[regex].clone() {
            let mut results = parts.into_iter().map(|part| self.matches(part, word, budget));
            return results.find(|result| *result != Ok(true)).unwrap_or(Ok(true));
        }
        let mut longest = None;
        self.match_prefixes(regex, word, budget, |length| {
            longest = Some(length);
            true
        })?;
        Ok(longest == Some(word.len()))
    }
}

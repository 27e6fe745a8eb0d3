//! The words in which a pattern finds a match. For that, priorities and groups do not matter.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;

use automata::{Edge, LazyAutomaton, Outlook, RegexId, Regexes, State};
use base::{Budget, Stop};

use super::Pattern;
use super::scanner::{Scan, Scanner};
use super::tree::{Node, Side};

impl Pattern {
    /// It must have no back-reference.
    pub fn language(&self, regexes: &mut Regexes, budget: &Budget) -> Result<RegexId, Stop> {
        let is_surrogate =
            |node: &Node| matches!(node, Node::Letters(set) if set.meets(0xD800, 0xDFFF));
        budget.hold(160 * self.root.all().count())?;
        if !(self.has_pairs && self.root.all().any(is_surrogate)) {
            let before = if self.flags.is_sticky { Regexes::EPSILON } else { Regexes::EVERYTHING };
            if let Some(regex) =
                plain(&self.root, [Some(before), Some(Regexes::EVERYTHING)], regexes)
            {
                return Ok(regex);
            }
        }
        let mut states =
            States { scanner: Scanner::new(self, Scan::Any, &[], budget)?, outlooks: Vec::new() };
        states.catch_up(budget)?;
        Ok(regexes.lazy(Rc::new(OnDemand(RefCell::new(states)))))
    }
}

/// A pattern whose only look-around is `^` at the start and `$` at the end is an ordinary regex, whose
/// counts need not be unrolled. `margins` are what may stand before and after the node, at those of its
/// ends that are ends of the pattern.
fn plain(node: &Node, margins: [Option<RegexId>; 2], regexes: &mut Regexes) -> Option<RegexId> {
    let own = match node {
        Node::Letters(set) => regexes.letters(set.clone()),
        Node::Group(_, body) => return plain(body, margins, regexes),
        Node::Choice(parts)
            if parts.iter().flat_map(Node::all).any(|it| matches!(it, Node::Look { .. })) =>
        {
            let parts: Option<_> = parts.iter().map(|it| plain(it, margins, regexes)).collect();
            return Some(regexes.union(parts?));
        }
        Node::Choice(parts) => {
            let parts: Option<_> = parts.iter().map(|it| plain(it, [None; 2], regexes)).collect();
            regexes.union(parts?)
        }
        Node::Sequence(parts) if parts.is_empty() => Regexes::EPSILON,
        Node::Sequence(parts) => {
            let mut rest = Regexes::EPSILON;
            for (index, part) in parts.iter().enumerate().rev() {
                let ends = [
                    margins[0].filter(|_| index == 0),
                    margins[1].filter(|_| index + 1 == parts.len()),
                ];
                let first = plain(part, ends, regexes)?;
                rest = regexes.concat(first, rest);
            }
            return Some(rest);
        }
        Node::Repeat { body, min, max, .. } => {
            let body = plain(body, [None; 2], regexes)?;
            regexes.repeat(body, (*min).into(), max.map(u64::from))
        }
        Node::Look { side, .. } if *node == Node::edge(*side) => {
            let (near, far) = if *side == Side::Behind { (0, 1) } else { (1, 0) };
            return margins[near].map(|_| margins[far].unwrap_or(Regexes::EPSILON));
        }
        Node::Look { .. } | Node::Reference(_) => return None,
    };
    let [before, after] = margins.map(|margin| margin.unwrap_or(Regexes::EPSILON));
    let rest = regexes.concat(own, after);
    Some(regexes.concat(before, rest))
}

#[derive(Debug)]
struct States {
    scanner: Scanner,
    outlooks: Vec<Outlook>,
}

impl States {
    /// Works out the outlook of each state that the scanner has come to know of.
    fn catch_up(&mut self, budget: &Budget) -> Result<(), Stop> {
        for state in self.outlooks.len() as State..self.scanner.state_count() as State {
            self.outlooks.push(match self.scanner.ends_in_a_match(state, budget)? {
                true if self.scanner.has_matched(state) => Outlook::Everything,
                true => Outlook::Accepting,
                false => Outlook::Needs(self.scanner.needs(state)),
            });
        }
        Ok(())
    }
}

/// The scanner as an automaton whose states are made when they are first asked for.
#[derive(Debug)]
struct OnDemand(RefCell<States>);

impl LazyAutomaton for OnDemand {
    fn edges(&self, state: State, budget: &Budget) -> Result<Vec<Edge>, Stop> {
        let mut states = self.0.borrow_mut();
        let row = states.scanner.row(state, budget)?;
        states.catch_up(budget)?;
        let mut edges = Vec::new();
        for step in &row.moves {
            edges.extend(step.letters.ranges().iter().map(|&(lo, hi)| Edge::new(lo, hi, step.to)));
        }
        Ok(edges)
    }

    fn outlook(&self, state: State) -> Outlook {
        self.0.borrow().outlooks[state as usize]
    }
}

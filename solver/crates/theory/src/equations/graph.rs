//! The evidence of a search: its first systems, and the substitutions between them.

use base::Map;

use super::system::System;
use crate::inference::{Fate, Substitution, SystemEdge, SystemGraph};

/// No more cases are drawn once a graph has this many systems.
const MOST_SYSTEMS: usize = 48;

#[derive(Default)]
struct Drawing {
    graph: SystemGraph,
    places: Map<System, usize>,
}

/// With a solution, the way to it and the cases beside that way. Without, the systems nearest the start.
pub(crate) fn draw(start: &System, solution: Option<&[Substitution]>, total: usize) -> SystemGraph {
    let mut drawing = Drawing::default();
    drawing.graph.total = total;
    let mut at = match start.clone().reduced() {
        Ok(reduced) if !reduced.is_like(start) => {
            drawing.graph.systems.push((start.0.clone(), Fate::Split));
            let to = drawing.place(start.clone());
            drawing.graph.edges.push(SystemEdge { from: 0, to, substitution: None });
            to
        }
        _ => drawing.place(start.clone()),
    };
    match solution {
        Some(path) => {
            for step in path {
                if !drawing.split(at) {
                    break;
                }
                let is_next = |edge: &&SystemEdge| {
                    edge.from == at && edge.substitution.as_ref() == Some(step)
                };
                at = drawing.graph.edges.iter().find(is_next).map_or(at, |edge| edge.to);
            }
        }
        None => {
            while at < drawing.graph.systems.len() {
                drawing.split(at);
                at += 1;
            }
        }
    }
    drawing.graph
}

impl Drawing {
    /// The place of what a system reduces to. One that clashes is drawn as it is.
    fn place(&mut self, system: System) -> usize {
        let (system, fate) = match system.clone().reduced() {
            Ok(reduced) if reduced.is_solved() => (reduced, Fate::Solved),
            Ok(reduced) => (reduced, Fate::NotShown),
            Err(fate) => (system, fate),
        };
        *self.places.entry(system).or_insert_with_key(|system| {
            self.graph.systems.push((system.0.clone(), fate));
            self.graph.systems.len() - 1
        })
    }

    /// Draws the cases of a system, if it has any and there is room. Says whether it did.
    fn split(&mut self, from: usize) -> bool {
        let (equations, fate) = &self.graph.systems[from];
        if *fate != Fate::NotShown || self.graph.systems.len() >= MOST_SYSTEMS {
            return false;
        }
        let system = System(equations.clone());
        self.graph.systems[from] = (system.0.clone(), Fate::Split);
        for case in system.cases() {
            let to = self.place(system.with(&case));
            self.graph.edges.push(SystemEdge { from, to, substitution: Some(case) });
        }
        true
    }
}

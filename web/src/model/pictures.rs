//! A step's pictures as graphs, each with its importance.

use backstitch::trace::{CayleyPicture, Figure};

use super::place::LitRun;
use crate::graph::Graph;
use crate::graph::fit::Subject;
use crate::graph::staging::Candidate;
use crate::protocol::{Frame, MOST_FIGURES};

pub const CAYLEY_TITLE: &str = "Cayley graph";

/// The ranks of a step's pictures. What the step gives matters most.
const RESULT: u8 = 0;
const CAYLEY: u8 = 1;
const LIT: u8 = 2;
const GIVEN: u8 = 3;
const RELATION: u8 = 4;
const MACHINE: u8 = 5;

/// The node whose case the step tries.
pub fn node_tried(frame: &Frame, picture: &CayleyPicture) -> Option<usize> {
    let word = frame.step.cayley.as_ref()?.current.as_ref()?;
    picture.nodes.iter().position(|node| node.word == *word)
}

/// The node to show if none is tried or selected: not ⟦ε⟧, which is only the identity, but its neighbour.
pub fn opening_node(picture: &CayleyPicture) -> usize {
    usize::from(picture.nodes.len() > 1)
}

/// The pictures in reading order: what the step starts from, what it works through, and what it
/// gives. The Cayley graph has no figure of its own.
pub fn pictures(frame: &Frame, lit: &[LitRun]) -> (Vec<Option<Figure>>, Vec<Candidate>) {
    let candidate = |graph: Graph, rank, caption: &str| Candidate {
        subject: Subject::new(graph.into()),
        is_after: matches!(rank, RESULT | RELATION),
        rank,
        caption: caption.chars().count(),
    };
    let automaton = |figure: &Figure, rank: u8| {
        let mut graph = Graph::automaton(frame.picture(figure.picture)?);
        let lit: Vec<&LitRun> = lit.iter().filter(|run| run.picture == figure.picture).collect();
        lit.iter().for_each(|run| graph.mark_run(&run.states));
        let own = frame.runs.iter().filter(|(id, _)| *id == figure.picture && lit.is_empty());
        own.for_each(|(_, run)| graph.mark_run(&run.states));
        let rank = if lit.is_empty() || rank == RELATION { rank } else { rank.min(LIT) };
        Some((Some(figure.clone()), candidate(graph, rank, &figure.caption.to_string())))
    };
    let step = &frame.step;
    let before = step.before.iter().take(MOST_FIGURES).filter_map(|it| automaton(it, GIVEN));
    // Where there is a Cayley graph, it matters more than the transducer that marks the matches.
    let machine = step.machine.iter().filter(|_| frame.cayley.is_none() || step.after.is_empty());
    let machine = machine.filter_map(|it| automaton(it, MACHINE));
    let cayley = frame.cayley.iter().map(|picture| {
        (None, candidate(Graph::cayley(picture, node_tried(frame, picture)), CAYLEY, CAYLEY_TITLE))
    });
    // A Cayley case's further constraints spell out its node's relation, which the evidence draws.
    let after = step.after.iter().take(MOST_FIGURES).enumerate().filter_map(|(index, it)| {
        automaton(it, if index > 0 && frame.cayley.is_some() { RELATION } else { RESULT })
    });
    before.chain(machine).chain(cayley).chain(after).unzip()
}

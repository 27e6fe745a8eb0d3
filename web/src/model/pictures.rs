//! A step's pictures as graphs, each with its importance.

use backstitch::trace::{CayleyPicture, Figure, Piece, Text};

use super::place::LitRun;
use crate::graph::Graph;
use crate::graph::fit::Subject;
use crate::graph::staging::Candidate;
use crate::protocol::experiment::Drawing;
use crate::protocol::{Frame, MOST_FIGURES, figures};
use crate::text::{first_variable, plain};

pub const CAYLEY_TITLE: &str = "Cayley graph";

/// The ranks of a step's pictures. What the step gives matters most, after the machine that belongs beside a
/// loop's text.
const LOOP: u8 = 0;
const RESULT: u8 = 1;
const CAYLEY: u8 = 2;
const LIT: u8 = 3;
const GIVEN: u8 = 4;
const RELATION: u8 = 5;
const MACHINE: u8 = 6;

/// The node whose case the step tries.
pub fn node_tried(frame: &Frame, picture: &CayleyPicture) -> Option<usize> {
    let word = frame.step.cayley.as_ref()?.current.as_ref()?;
    picture.nodes.iter().position(|node| node.word == *word)
}

/// The node to show if none is tried or selected: the first that is not ruled out, and whose word takes
/// the automaton away from its start. Failing that it should link some states, and not be ⟦ε⟧.
pub fn opening_node(picture: &CayleyPicture) -> usize {
    let is_start =
        |state: u32| picture.automaton.states.get(state as usize).is_some_and(|it| it.is_start);
    let dullness = |&at: &usize| {
        let node = &picture.nodes[at];
        let leads_on = node.pairs.iter().any(|&(from, to)| is_start(from) && from != to);
        (
            node.is_ruled_out || node.is_outside,
            !leads_on,
            node.pairs.is_empty(),
            node.word.is_empty(),
        )
    };
    (0..picture.nodes.len()).min_by_key(dullness).unwrap_or(0)
}

/// The step's automata, each of which has a Cayley graph.
pub fn automata(frame: &Frame) -> impl Iterator<Item = &Figure> {
    figures(&frame.step).filter(|it| frame.picture(it.picture).is_some_and(|it| it.is_automaton))
}

/// The automaton whose Cayley graph is shown unasked. The search takes the graph of a constraint on a
/// function's result, so if the step has no graph of its own, we take the last of those.
/// An automaton of one state, such as a counter, has no graph worth seeing.
pub fn opening_automaton(frame: &Frame) -> Option<&Figure> {
    let is_on_a_result = |figure: &&Figure| {
        let mut results = frame.dependencies.iter().filter(|it| it.function.is_some());
        results.any(|it| Some(&*it.variable) == first_variable(&figure.caption))
    };
    let own = frame.step.cayley.as_ref().map(|cayley| &cayley.of);
    let has_states = |it: &&Figure| frame.picture(it.picture).is_some_and(|it| it.states.len() > 1);
    let telling = || automata(frame).filter(has_states);
    own.or(telling().filter(is_on_a_result).last()).or(telling().chain(automata(frame)).next())
}

/// Such as `Cayley graph over Σ = [01]`.
pub fn cayley_caption(picture: &CayleyPicture) -> Text {
    let mut pieces = vec![plain(CAYLEY_TITLE)];
    if let Some(sigma) = &picture.sigma {
        pieces.extend([plain(" over "), Piece::Code(format!("Σ = {sigma}"))]);
    }
    Text(pieces)
}

/// The pictures in reading order: what the step starts from, what it works through, and what it
/// gives. The Cayley graph has no figure of its own. If `lit` is empty the step's own runs are marked,
/// and if it is `None` no run is.
pub fn pictures(frame: &Frame, lit: Option<&[LitRun]>) -> (Vec<Option<Figure>>, Vec<Candidate>) {
    let (own, lit) = lit.map_or((&[][..], &[][..]), |lit| (&frame.runs[..], lit));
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
        let own = own.iter().filter(|(id, _)| *id == figure.picture && lit.is_empty());
        own.for_each(|(_, run)| graph.mark_run(&run.states));
        let rank = if lit.is_empty() || rank == RELATION { rank } else { rank.min(LIT) };
        Some((Some(figure.clone()), candidate(graph, rank, &figure.caption.to_string())))
    };
    let step = &frame.step;
    let before = step.before.iter().take(MOST_FIGURES).filter_map(|it| automaton(it, GIVEN));
    // Where there is a Cayley graph, it matters more than the transducer that marks the matches.
    let machine = step.machine.iter().filter(|_| frame.cayley.is_none() || step.after.is_empty());
    let machine =
        machine.filter_map(|it| automaton(it, if step.listing.is_some() { LOOP } else { MACHINE }));
    let cayley = frame.cayley.iter().map(|picture| {
        (None, candidate(Graph::cayley(picture, node_tried(frame, picture)), CAYLEY, CAYLEY_TITLE))
    });
    // A Cayley case's further constraints spell out its node's relation, which the evidence draws.
    let after = step.after.iter().take(MOST_FIGURES).enumerate().filter_map(|(index, it)| {
        automaton(it, if index > 0 && frame.cayley.is_some() { RELATION } else { RESULT })
    });
    let mut all: Vec<_> = before.chain(machine).chain(cayley).chain(after).collect();
    // A loop's machine stands next to its text.
    if let Some(at) = all.iter().position(|(_, candidate)| candidate.rank == LOOP) {
        all[..=at].rotate_right(1);
    }
    all.into_iter().unzip()
}

impl Drawing {
    pub fn graph(&self) -> Graph {
        let mut graph = Graph::automaton(&self.picture);
        graph.mark_run(&self.run);
        graph
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tests::solve;
    use crate::model::examples::find;
    use crate::protocol::document::Document;
    use crate::protocol::{Reply, Request};

    #[test]
    fn the_papers_graph_opens_on_its_result_and_at_a_case() {
        let engine = solve(&Document::new(find("cayley.sl").unwrap().text), None).0;
        let frame = |index| match engine.explain(&Request::Frame(index)) {
            Reply::Frame(frame) => frame,
            other => panic!("{other:?}"),
        };
        assert_eq!(first_variable(&opening_automaton(&frame(0)).unwrap().caption), Some("x"));
        let picture = frame(2).cayley.clone().unwrap();
        assert_eq!(picture.nodes[opening_node(&picture)].name, "⟦10⟧");
    }
}

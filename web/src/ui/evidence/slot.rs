//! How much of the stage a step's evidence gets, and how large its type is.
//!
//! Both follow from the step alone. The pictures are chosen to suit the room that the evidence leaves,
//! so the evidence cannot in turn wait to see what room they take.

use backstitch::trace::{Evidence, Picture};

use crate::protocol::Frame;
use crate::protocol::counterexample::Counterexample;

/// The most pictures that do with half the stage, and the most states and edges of each.
const SMALL_PICTURES: usize = 2;
const SMALL_STATES: usize = 4;
const SMALL_EDGES: usize = 6;
/// Evidence that has the stage to itself is large, or of the usual size, up to so many bytes of words.
const LARGE_UP_TO: usize = 260;
const USUAL_UP_TO: usize = 900;
/// A counterexample is large if it has so many calls at most, each of at most so many characters.
const FEW_CALLS: usize = 4;
const SHORT_CALL: usize = 50;

#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    /// The whole stage, since the step has no pictures.
    Alone,
    /// Up to half of it, below a few small pictures.
    Half,
    /// A band below the pictures.
    Band,
}

impl Slot {
    pub fn of(frame: &Frame) -> Self {
        let is_small =
            |it: &Picture| it.states.len() <= SMALL_STATES && it.edges.len() <= SMALL_EDGES;
        let count = crate::protocol::figures(&frame.step).count();
        if frame.cayley.is_some() || frame.step.listing.is_some() {
            Self::Band
        } else if frame.pictures.is_empty() {
            Self::Alone
        } else if count <= SMALL_PICTURES && frame.pictures.iter().all(|(_, it)| is_small(it)) {
            Self::Half
        } else {
            Self::Band
        }
    }

    /// The classes of the element that holds a counterexample, which has the stage to itself.
    pub fn class_for(found: &Counterexample) -> &'static str {
        let calls = found.calls.iter().map(|(quote, call)| {
            quote.code.len() + call.subject.as_ref().map_or(0, |it| it.len()) + call.result.len()
        });
        match found.calls.len() <= FEW_CALLS && calls.max().unwrap_or(0) <= SHORT_CALL {
            true => "evidence-slot alone large",
            false => "evidence-slot alone usual",
        }
    }

    /// The classes of its element, when it holds these pieces.
    pub fn class(self, pieces: &[Evidence]) -> &'static str {
        let lines = || pieces.iter().flat_map(Evidence::lines);
        match self {
            Self::Band => "evidence-slot band",
            Self::Half => "evidence-slot half",
            Self::Alone => match lines().map(|line| line.to_string().len()).sum() {
                0..=LARGE_UP_TO => "evidence-slot alone large",
                bytes if bytes <= USUAL_UP_TO => "evidence-slot alone usual",
                _ => "evidence-slot alone",
            },
        }
    }
}

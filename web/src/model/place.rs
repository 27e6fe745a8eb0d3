//! Where the reader is in a search, and what they have picked out there.

use backstitch::Word;
use backstitch::trace::PictureId;

use super::snapshot::View;
use super::tree::StepTarget;
use crate::protocol::experiment::Given;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ReaderPlace {
    pub step: usize,
    /// Where to go once the solve ends.
    pub target: StepTarget,
    pub view: View,
    /// The stage of the reduction, and the step at which the clicker has gone on from the last.
    pub stage: usize,
    pub left_reduction_at: Option<usize>,
    /// Whether the verdict and the steps ahead are to be hidden until the reader gets there.
    pub is_hiding: bool,
    pub is_playing: bool,
    pub has_stepped: bool,
    /// The values that the reader is trying for the inputs.
    pub given: Vec<Given>,
    /// The input whose values are shown, if the reader has picked one.
    pub input: Option<String>,
    /// Presses of the clicker that wait for the solve, or for the lesson to be read.
    pub(super) presses: Vec<Press>,

    // The rest holds for one step only.
    /// Which of the step's automata the Cayley tab is about, if the user has chosen one.
    pub automaton: Option<usize>,
    /// The word of the Cayley node that the user has selected.
    pub selected: Option<Word>,
    /// The runs that the evidence points at.
    pub lit: Vec<LitRun>,
    /// The lines of the step's loop that the reader points at, through an edge or a move.
    pub lit_lines: Vec<u32>,
    /// Present once the question of the page in view is answered.
    pub reveal: Option<Reveal>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Press {
    Forward,
    Back,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reveal {
    /// The answer that the reader chose, unless they just went on.
    pub guess: Option<usize>,
}

/// A way through a picture's states, to be highlighted.
#[derive(Clone, Debug, PartialEq)]
pub struct LitRun {
    pub picture: PictureId,
    pub states: Vec<u32>,
}

impl ReaderPlace {
    /// Forgets what holds for one step only.
    pub fn leave_step(&mut self) {
        (self.automaton, self.selected, self.reveal) = (None, None, None);
        self.lit.clear();
        self.lit_lines.clear();
    }
}

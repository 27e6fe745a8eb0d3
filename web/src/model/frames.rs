//! What the worker has sent for the stage to show.

use std::rc::Rc;

use crate::protocol::{Frame, Reply, Request};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frames {
    /// This step's frame, or an earlier one until that arrives.
    pub shown: Option<Rc<Frame>>,
    /// The frames of this step and its neighbours, fetched ahead.
    pub nearby: Vec<Rc<Frame>>,
    /// What the stage shows besides frames: the reduction, or the answer to a question.
    pub fetched: Option<Rc<(Request, Reply)>>,
}

impl Frames {
    /// Takes in a frame while the reader is at `step`, and drops those that are now far away.
    pub fn keep(&mut self, frame: Rc<Frame>, step: usize) {
        self.nearby.retain(|near| near.index.abs_diff(step) <= 2);
        self.nearby.push(frame);
        self.show(step);
    }

    /// Shows a step's frame, if it has arrived.
    pub fn show(&mut self, step: usize) {
        if let Some(frame) = self.nearby.iter().rfind(|frame| frame.index == step) {
            self.shown = Some(frame.clone());
        }
    }

    /// Drops all that belongs to the last solve, but for the frame on screen.
    pub fn expire(&mut self) {
        self.nearby.clear();
        self.fetched = None;
    }
}

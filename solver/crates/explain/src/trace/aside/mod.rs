//! The steps that belong to no path: simplification, and the work of the other methods.
//!
//! The theory hands over its rules and their evidence. They are put into the program's names here, at
//! once, as those names do not outlive the check.

mod candidate;
mod enumerations;
mod equivalence;
mod lemma;
mod numerals;
mod refutation;
mod simplification;
mod topic;

use alloc::vec::Vec;

use base::Span;

use self::topic::Topic;
use super::gather::Reader;
use super::{Evidence, Figure, Recorder, Text};
use crate::trace::event::Moment;

#[derive(Clone)]
pub(crate) struct Aside {
    pub(super) topic: Topic,
    /// The facts in play.
    pub(super) lines: Vec<Text>,
    pub(super) evidence: Vec<Evidence>,
    pub(super) source: Option<Span>,
    /// The statements that the step rests on.
    pub(super) uses: Vec<Span>,
    /// Constraints on one string: the string, their automata and their figures.
    pub(super) subject: Text,
    pub(super) readers: Vec<Reader>,
    pub(super) figures: Vec<Figure>,
}

impl Aside {
    /// Its automata, if the step says that they share no word.
    pub(super) fn disjoint_readers(&self) -> &[Reader] {
        if matches!(self.topic, Topic::NoCommonWord) { &self.readers } else { &[] }
    }

    fn new(topic: Topic, lines: Vec<Text>, evidence: Vec<Evidence>) -> Self {
        let (subject, readers, figures) = Default::default();
        Self { topic, lines, evidence, source: None, uses: Vec::new(), subject, readers, figures }
    }
}

impl Recorder<'_> {
    fn aside(&mut self, aside: Aside) {
        self.record_aside(Moment::Aside(aside.into()));
    }
}

//! The step that tells the engine which strings are only compared with a few words.

use alloc::vec;
use alloc::vec::Vec;

use theory::inference::{Inference, Justification, Rule};

use super::{Aside, Topic};
use crate::trace::names::MOST_LINES;
use crate::trace::{Evidence, Names, Recorder};

impl Recorder<'_> {
    /// Shows an even sample of the lemmas, so that each kind is among them.
    pub fn enumerations(&mut self, learnt: &[Inference], names: &Names<'_>) {
        let is_lemma =
            |it: &&Inference| matches!(it.justification, Justification::Lemma(Rule::Enumeration));
        let count = learnt.iter().filter(is_lemma).count();
        if count == 0 {
            return;
        }
        let sample = learnt.iter().filter(is_lemma).step_by(count.div_ceil(MOST_LINES));
        let lemmas = Evidence::Learnt(sample.map(|lemma| names.clause(&lemma.clause)).collect());
        self.aside(Aside::new(Topic::Enumerations, Vec::new(), vec![lemmas]));
    }
}

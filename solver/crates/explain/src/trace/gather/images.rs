//! Examples for pre-images and forward images.
//!
//! An example of a pre-image is an input that the new automaton accepts, with an output that the old
//! one accepts. The best input is one that the old automaton would itself reject, since there the
//! function makes the difference.

use alloc::vec;
use alloc::vec::Vec;

use base::Word;
use elimination::{FactId, VarId};

use super::calls::Draft;
use super::examples::languages;
use super::sampler::at_least;
use super::{Gatherer, Reader};
use crate::trace::{Call, Evidence};

impl Gatherer<'_> {
    /// An input that the pre-image accepts, and one that it rejects.
    pub(super) fn pre_image(&self, from: FactId, to: &[FactId]) -> Option<Evidence> {
        let variable = self.teller.variable(from);
        let (old, new) = ([self.reader(from)], [self.readers(to)]);
        let (old_language, new_language) = (&old[0].language, &new[0].first()?.language);
        let mechanism = self.mechanism(variable, None);
        let touched = mechanism.touched_inputs(&self.sampler.budget());
        let not_old = self.sampler.complement(old_language);
        let mut calls = Vec::new();
        if self.teller.path.window_total(variable, 0).is_some() {
            calls.extend(self.window(variable, &new, &old));
        } else if let Some(input) = self
            .sampler
            .word(core::slice::from_ref(new_language), &[not_old, touched.clone(), at_least(2)])
        {
            calls.extend(self.complete(Draft {
                variable,
                arguments: vec![input],
                readers: &new,
                result_readers: &old,
            }));
        }
        let wishes = [touched, Some(old_language.clone())];
        let outside = self.sampler.complement(new_language);
        if let Some(input) = outside.and_then(|outside| self.sampler.word(&[outside], &wishes)) {
            calls.extend(self.complete(Draft {
                variable,
                arguments: vec![input],
                readers: &new,
                result_readers: &old,
            }));
        }
        calls.iter_mut().for_each(|call| call.machine = self.teller.entry.machine);
        self.evidence_of(variable, calls)
    }

    /// A piece that the old automaton accepts, with a letter on either side.
    fn window(&self, variable: VarId, new: &[Vec<Reader>], old: &[Reader]) -> Option<Call> {
        let piece = self.sampler.word(&languages(old), &[])?;
        let margin = self.sampler.word(&[], &[])?;
        let input: Word = [&margin, &piece, &margin].iter().flat_map(|it| it.to_vec()).collect();
        Some(self.with_runs(variable, &[input], Some(&piece), Some(margin.len()), (new, old)))
    }

    /// Arguments that meet their constraints, and their result in the image.
    pub(super) fn image(&self, image: FactId) -> Option<Evidence> {
        let variable = self.teller.variable(image);
        let mut known = self.teller.trace.in_force(self.teller.index);
        known.retain(|&fact| !self.teller.trace.facts[fact].language.is_counted());
        let readers = self.by_argument(variable, &known);
        let touched = self.mechanism(variable, None).touched_inputs(&self.sampler.budget());
        let arguments = self.arguments(variable, &readers, &[touched])?;
        let draft =
            Draft { variable, arguments, readers: &readers, result_readers: &[self.reader(image)] };
        self.evidence_of(variable, [self.complete(draft)?].into())
    }
}

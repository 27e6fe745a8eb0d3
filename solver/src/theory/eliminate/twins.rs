//! Brings a variable with several definitions, and its twins, to one value.
//!
//! Each is held to the image of the others' definitions, which is all that a conflict may rest on.
//! If the search still gives them different words, it is run again with one of those fixed.

use alloc::vec;
use alloc::vec::Vec;

use super::plan::{Plan, Reason};
use crate::automata::Automaton;
use crate::budget::Stop;
use crate::presburger::Lit;
use crate::search::{Given, LanguageId, Premise};
use crate::word::Word;

/// The most work that one image may take.
const IMAGE_WORK: u64 = 300_000;

impl Plan<'_, '_> {
    pub(super) fn share_images(&mut self) -> Result<(), Stop> {
        let mut is_needed = vec![false; self.variables.len()];
        self.twins.iter().flat_map(|&(a, b)| [a, b]).for_each(|v| is_needed[v as usize] = true);
        for (variable, definition) in self.path.definitions.iter().enumerate().rev() {
            for &argument in definition.iter().flat_map(|definition| &definition.arguments) {
                is_needed[argument as usize] |= is_needed[variable];
            }
        }
        let mut known: Vec<Vec<(LanguageId, Premise)>> = vec![Vec::new(); is_needed.len()];
        for given in &self.path.constraints {
            if !self.store.language(given.language).is_counted() {
                known[given.variable as usize].push((given.language, given.premise));
            }
        }
        let mut first = 0;
        while first < known.len() {
            let count = self.variables[first..]
                .iter()
                .take_while(|v| v.class == self.variables[first].class)
                .count();
            let (group, given) = (first..first + count, known[first].clone());
            for variable in group.clone().filter(|&variable| is_needed[variable]) {
                self.store.budget.poll()?;
                self.store.budget.reserve(count + given.len(), size_of::<Given>())?;
                let shared = self.image(variable, &known)?;
                for &(language, premise) in shared.iter() {
                    known[first].push((language, premise));
                    group
                        .clone()
                        .filter(|&v| v != variable)
                        .for_each(|v| self.give(v as u32, language, premise, None));
                }
                for &(language, premise) in given.iter().filter(|_| variable != first) {
                    self.give(variable as u32, language, premise, None);
                }
            }
            first += count;
        }
        Ok(())
    }

    fn image(
        &mut self,
        variable: usize,
        known: &[Vec<(LanguageId, Premise)>],
    ) -> Result<Option<(LanguageId, Premise)>, Stop> {
        let Some(definition) = &self.path.definitions[variable] else { return Ok(None) };
        let arguments = || definition.arguments.iter().map(|&argument| &known[argument as usize]);
        let image = self.lowering.budget.attempt(IMAGE_WORK, || {
            let product = |known: &Vec<(LanguageId, _)>| {
                self.store.product(&known.iter().map(|k| k.0).collect::<Vec<_>>())
            };
            let languages = arguments().map(product).collect::<Result<Vec<_>, _>>()?;
            self.store.image(&definition.function, &languages)
        })?;
        let premises =
            arguments().flatten().map(|known| known.1).chain([definition.premise]).collect();
        Ok(image.flatten().map(|image| (image, self.premise(Reason::All(premises)))))
    }

    /// Holds a variable and its twins to one word. A conflict then proves nothing.
    pub(super) fn fix(&mut self, main: u32, word: &Word) -> Result<(), Stop> {
        let language = self.store.intern(Automaton::word_within(word, &self.store.budget)?)?;
        let premise = self.because(Lit::TRUE, &[]);
        let twins: Vec<u32> =
            self.twins.iter().filter(|pair| pair.0 == main).map(|pair| pair.1).collect();
        twins
            .into_iter()
            .chain([main])
            .for_each(|variable| self.give(variable, language, premise, None));
        Ok(())
    }
}

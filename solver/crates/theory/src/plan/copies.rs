//! Draws a variable with several definitions, and its copies, towards one value.
//!
//! In `u := x + "a"; u′ := y + "b"`, u ends in `a` and u′ in `b`. The *image* of a definition is a language
//! that holds all of its results, here `.*a` and `.*b`. Each of the two is held to the image of the other's
//! definition, which refutes this at once.
//!
//! That loses no model. In a model of the conjunction, u and u′ are one word. That word is a result of both
//! definitions, so it is in both images, and it meets the constraints on either variable.
//!
//! If the search still gives them different words, it is run again with one of those words fixed. That is
//! only a guess at a model, and no lemma is made of its conflicts.

use alloc::vec::Vec;

use automata::Automaton;
use base::{IdVec, Stop, Word};
use elimination::{LanguageId, Premise, Store, VarId};

use super::{Plan, Reason};
use crate::conjunction::Classes;

/// The most work that one image may take.
const IMAGE_WORK: u64 = 300_000;

/// A language that a variable's word is in.
#[derive(Clone, Copy)]
struct Known {
    language: LanguageId,
    premise: Premise,
}

impl Plan {
    /// Gives each copy the constraints of its original, and each of them the images of the others.
    pub(super) fn share_images(
        &mut self,
        classes: &Classes,
        store: &mut Store,
    ) -> Result<(), Stop> {
        let is_needed = self.feeds_a_copy();
        let mut known = IdVec::<VarId, Vec<Known>>::filled(Vec::new(), self.variables.len());
        for given in &self.path.constraints {
            if !store.language(given.language).is_counted() {
                known[given.variable]
                    .push(Known { language: given.language, premise: given.premise });
            }
        }
        for &class in &classes.order {
            store.budget.poll()?;
            let original = self.originals[class];
            let group: Vec<VarId> = self.variables_of(class).collect();
            let given = known[original].clone();
            for &variable in group.iter().filter(|&&variable| is_needed[variable]) {
                if let Some(image) = self.image(variable, &known, store)? {
                    known[original].push(image);
                    for &other in group.iter().filter(|&&other| other != variable) {
                        store.budget.poll()?;
                        self.add_unwritten(other, image.language, image.premise);
                    }
                }
                for constraint in given.iter().filter(|_| variable != original) {
                    store.budget.poll()?;
                    self.add_unwritten(variable, constraint.language, constraint.premise);
                }
            }
        }
        Ok(())
    }

    /// Marks the copies, their originals, and all that those are computed from.
    fn feeds_a_copy(&self) -> IdVec<VarId, bool> {
        let mut is_marked = IdVec::filled(false, self.variables.len());
        for (original, copy) in self.copies() {
            is_marked[original] = true;
            is_marked[copy] = true;
        }
        for (variable, assigned) in self.path.assignments.entries().rev() {
            for &argument in assigned.iter().flat_map(|assigned| &assigned.arguments) {
                is_marked[argument] |= is_marked[variable];
            }
        }
        is_marked
    }

    fn image(
        &mut self,
        variable: VarId,
        known: &IdVec<VarId, Vec<Known>>,
        store: &mut Store,
    ) -> Result<Option<Known>, Stop> {
        let Some(assigned) = &self.path.assignments[variable] else { return Ok(None) };
        let arguments = assigned.arguments.iter().map(|&argument| &known[argument]);
        let languages_of = |known: &Vec<Known>| known.iter().map(|it| it.language).collect();
        let languages: Vec<Vec<LanguageId>> = arguments.clone().map(languages_of).collect();
        let Some(language) = store.image(&assigned.function, &languages, IMAGE_WORK)? else {
            return Ok(None);
        };
        let premises = arguments.flatten().map(|it| it.premise).chain([assigned.premise]).collect();
        Ok(Some(Known { language, premise: self.reasons.push(Reason::All(premises)) }))
    }

    /// Holds a variable and its copies to one word. That is a guess, so a conflict then proves nothing.
    pub(super) fn fix(
        &mut self,
        original: VarId,
        word: &Word,
        store: &mut Store,
    ) -> Result<(), Stop> {
        let language = store.intern(Automaton::word_within(word, &store.budget)?)?;
        let premise = self.always();
        let copies: Vec<VarId> =
            self.variables_of(self.variables[original].class).skip(1).collect();
        for variable in copies.into_iter().chain([original]) {
            self.add_unwritten(variable, language, premise);
        }
        Ok(())
    }
}

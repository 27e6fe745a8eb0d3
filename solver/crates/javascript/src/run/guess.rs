//! Branching on an [unknown value](super::escape), as in `if (process.env.DEBUG)`.
//!
//! The test becomes a *guess*, which is a Boolean variable, and both sides are run and merged. What still
//! depends on a guess when loading ends is unknown as well.

use alloc::rc::Rc;
use alloc::vec::Vec;

use terms::{Sort, TermId};

use super::{Flow, Run};
use crate::heap::{Cell, Content};
use crate::object::{Class, Object, Slot};
use crate::obstacle::Obstacle;
use crate::value::Value;

impl Run<'_> {
    /// A condition that nothing is known about.
    pub(super) fn guess(&mut self, obstacle: Rc<Obstacle>) -> TermId {
        self.note_obstacle(&obstacle);
        let guess = self.formulas.unknown("guess", self.guesses.len(), Sort::Bool);
        self.guesses.push((guess, obstacle));
        guess
    }

    /// Makes all that depends on a guess unknown, so that a check starts from constants.
    pub fn forget_guesses(&mut self) -> Flow<()> {
        for cell in (0..self.memory.cells)
            .map(Cell)
            .filter(|_| !self.guesses.is_empty())
            .collect::<Vec<_>>()
        {
            let Some(mut content) = self.state.heap.get(cell).cloned() else { continue };
            self.step(1)?;
            match &mut content {
                Content::Variable(variable) => self.forget_guess(&mut variable.value),
                Content::Object(object) => {
                    let is_list = matches!(object.class, Class::List(_));
                    if is_list
                        || matches!(&object.class, Class::Boxed(it) if self.guess_in(it).is_some())
                    {
                        self.lose_object(cell, &self.guesses[0].1.clone());
                        continue;
                    }
                    Rc::make_mut(object)
                        .values_mut()
                        .into_iter()
                        .for_each(|value| self.forget_guess(value));
                }
                Content::Versions(versions) => {
                    content = Content::Object(self.common_part(versions));
                }
            }
            *self.state.heap.slot(cell) = Some(content);
        }
        Ok(())
    }

    /// An object whose versions differ in their keys: each key that they do not agree on is unknown.
    fn common_part(&mut self, versions: &[(TermId, Rc<Object>)]) -> Rc<Object> {
        let (origin, first) = (self.origin_of(versions[0].0), &versions[0].1);
        let mut common = Object::clone(first);
        let is_alike = |it: &Object| {
            matches!(it.class, Class::Plain | Class::Function(_))
                && (it.prototype, it.integrity, it.lost.is_none())
                    == (first.prototype, first.integrity, true)
        };
        if !versions.iter().all(|it| is_alike(&it.1)) {
            common.lost = Some(origin);
            return Rc::new(common);
        }
        for key in versions.iter().flat_map(|it| it.1.keys()) {
            let data = |object: &Object| match &object.get(key)?.slot {
                Slot::Data(value) => Some(value.clone()),
                _ => None,
            };
            let is_agreed = |it: &(TermId, Rc<Object>)| {
                data(&it.1).zip(data(first)).is_some_and(|(a, b)| a.is(&b))
            };
            if !versions.iter().all(is_agreed) {
                common.doubted.push((key, origin.clone()));
            }
        }
        common.values_mut().into_iter().for_each(|value| self.forget_guess(value));
        Rc::new(common)
    }

    fn guess_in(&self, value: &Value) -> Option<TermId> {
        match value {
            Value::Choice(choice) => Some(choice[0].0),
            _ => value.term().filter(|&term| !self.formulas.is_literal(term)),
        }
    }

    fn forget_guess(&self, value: &mut Value) {
        if let Some(term) = self.guess_in(value) {
            *value = Value::Unknown(self.origin_of(term));
        }
    }

    /// The unknown value whose test a term depends on.
    fn origin_of(&self, term: TermId) -> Rc<Obstacle> {
        let below = self.formulas.terms.below(&[term], |_| false);
        self.formulas.owe(below.len() * self.guesses.len() / 16);
        self.guesses.iter().find(|it| below.contains(&it.0)).unwrap_or(&self.guesses[0]).1.clone()
    }
}

//! Makes one state of several.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use base::SharedSort;
use terms::TermId;

use super::{Exit, Flow, Run, State};
use crate::heap::{Content, Variable};
use crate::object::Object;
use crate::value::Value;

/// A state, with the values that go with it: the registers of a function, or its result.
pub(super) type Thread = (State, Vec<Value>);

type Alternatives<T> = Vec<(TermId, T)>;

impl Run<'_> {
    /// Makes the merged state the present one, and gives its values.
    pub(super) fn merge(&mut self, mut threads: Vec<Thread>) -> Flow<Vec<Value>> {
        if threads.len() > 1 {
            threads.shared_sort_by_key(|thread| self.paths.depth(thread.0.path));
        }
        let (mut state, mut values) = threads.pop().ok_or(Exit::Ended)?;
        let (mut paths, mut shared) = (vec![state.path], state.path);
        for (other, other_values) in threads.into_iter().rev() {
            let is_other;
            (is_other, shared) = self.paths.tell_apart(other.path, shared, self.formulas);
            for (value, other) in values.iter_mut().zip(&other_values) {
                *value = self.either(is_other, other, value);
            }
            for cell in state.heap.absorb(&other.heap) {
                if let Some((theirs, ours)) =
                    other.heap.get(cell).zip(state.heap.slot(cell).as_mut())
                {
                    *ours = self.either_content(is_other, theirs, ours);
                }
            }
            self.step(2 + values.len() / 8)?;
            paths.push(other.path);
            state.doubt = state.doubt.or(other.doubt);
            state.unknowns = state.unknowns.max(other.unknowns);
        }
        state.path = self.paths.union(paths, self.formulas);
        self.state = state;
        Ok(values)
    }

    /// Merges states that have one value each.
    pub(super) fn merge_results(&mut self, results: Vec<Thread>) -> Flow {
        Ok(self.merge(results)?.pop().unwrap_or(Value::Undefined))
    }

    /// `condition ? then : otherwise`.
    pub fn either(&mut self, condition: TermId, then: &Value, otherwise: &Value) -> Value {
        if let Some(truth) =
            self.formulas.terms.as_bool(condition).or(then.is(otherwise).then_some(true))
        {
            return if truth { then } else { otherwise }.clone();
        } else if let Some((a, b)) = then.terms_with(otherwise) {
            return then.with_term(self.formulas.choose(condition, a, b));
        }
        let always = self.formulas.bool(true);
        let sides = [then, otherwise].map(|value| match value {
            Value::Choice(choice) => choice.to_vec(),
            _ => vec![(always, value.clone())],
        });
        let merged =
            self.either_of(condition, sides, &|a, b| a.kind().cmp(&b.kind()), &|run, a, b| {
                a.terms_with(b).map_or_else(
                    || a.clone(),
                    |(x, y)| a.with_term(run.formulas.choose(condition, x, y)),
                )
            });
        match &merged[..] {
            [(_, only)] => only.clone(),
            _ => Value::Choice(merged.into()),
        }
    }

    fn either_content(
        &mut self,
        condition: TermId,
        then: &Content,
        otherwise: &Content,
    ) -> Content {
        if let (Content::Variable(a), Content::Variable(b)) = (then, otherwise) {
            let value = self.either(condition, &a.value, &b.value);
            self.name(&value, &a.name);
            let (is_fresh, is_lost) = (a.is_fresh && b.is_fresh, a.is_lost || b.is_lost);
            return Content::Variable(Variable { name: a.name.clone(), value, is_fresh, is_lost });
        }
        let sides = [then, otherwise].map(|content| self.versions(content));
        let size: usize = sides.iter().flatten().map(|it| it.1.size()).sum();
        self.formulas.owe(1 + size / 2);
        let order = |a: &Rc<Object>, b: &Rc<Object>| {
            a.size().cmp(&b.size()).then_with(|| a.shape().cmp(&b.shape()))
        };
        let merged = self.either_of(condition, sides, &order, &|run, a, b| {
            let mut merged = Object::clone(a);
            run.bytes += a.size() * size_of::<Value>();
            for (value, other) in merged.values_mut().into_iter().zip(b.values()) {
                *value = run.either(condition, value, &other);
            }
            Rc::new(merged)
        });
        match &merged[..] {
            [(_, only)] => Content::Object(only.clone()),
            _ => Content::Versions(merged.into()),
        }
    }

    /// The versions of an object, of which there is mostly one.
    pub(super) fn versions(&mut self, content: &Content) -> Alternatives<Rc<Object>> {
        match content {
            Content::Object(object) => vec![(self.formulas.bool(true), object.clone())],
            Content::Versions(versions) => versions.to_vec(),
            Content::Variable(_) => Vec::new(),
        }
    }

    /// Merges two choices that are sorted by kind, as one merges two sorted lists.
    ///
    /// The last guard of a side is `true`. So what comes after it is reached only from the other side, and
    /// keeps its guard as it is.
    fn either_of<T: Clone>(
        &mut self,
        condition: TermId,
        [then, otherwise]: [Alternatives<T>; 2],
        order: &dyn Fn(&T, &T) -> Ordering,
        combine: &dyn Fn(&mut Self, &T, &T) -> T,
    ) -> Alternatives<T> {
        self.formulas.owe((then.len() + otherwise.len()) / 4);
        let (mut then, mut otherwise, mut merged) = (&then[..], &otherwise[..], Vec::new());
        let never = self.formulas.bool(false);
        while let Some(((a_guard, a), (b_guard, b))) = then.first().zip(otherwise.first()) {
            let order = order(a, b);
            let (guards, value) = match order {
                Ordering::Less => ([*a_guard, never], a.clone()),
                Ordering::Greater => ([never, *b_guard], b.clone()),
                Ordering::Equal => ([*a_guard, *b_guard], combine(self, a, b)),
            };
            merged.push((self.formulas.choose(condition, guards[0], guards[1]), value));
            then = &then[usize::from(order.is_le())..];
            otherwise = &otherwise[usize::from(order.is_ge())..];
        }
        merged.extend(then.iter().chain(otherwise).cloned());
        merged
    }
}

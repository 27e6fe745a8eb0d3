//! A value for some of the terms.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::TermId;

const PAGE: usize = 128;

/// It is nearly as quick as an array. But it has room only for the pages of terms that it is told of, so that
/// the last check of a long script does not pay for the terms of all the others.
#[derive(Clone)]
pub struct TermTable<T>(Vec<Option<Box<[Option<T>]>>>);

impl<T> Default for TermTable<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> TermTable<T> {
    #[inline]
    pub fn get(&self, term: TermId) -> Option<&T> {
        self.0.get(term.index() / PAGE)?.as_ref()?[term.index() % PAGE].as_ref()
    }

    /// The place for a term's value.
    #[inline]
    pub fn slot(&mut self, term: TermId) -> &mut Option<T> {
        let page = term.index() / PAGE;
        if self.0.len() <= page {
            self.0.resize_with(page + 1, || None);
        }
        let empty = || core::iter::repeat_with(|| None).take(PAGE).collect();
        &mut self.0[page].get_or_insert_with(empty)[term.index() % PAGE]
    }

    /// Gives the value that the term had before.
    #[inline]
    pub fn insert(&mut self, term: TermId, value: T) -> Option<T> {
        self.slot(term).replace(value)
    }
}

//! What can be seen of a regex term, or of a test, without compiling it.

use alloc::vec::Vec;

use base::Word;
use smallvec::SmallVec;

use super::{Op, Sort, TermId, Terms};

/// Where one word stands in another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Whole,
    Prefix,
    Suffix,
    Factor,
}

/// A formula that tests a string against a constant, such as `x in /a+/` or `contains(x, "a")`.
#[derive(Clone, Copy)]
pub struct Test {
    pub subject: TermId,
    /// A regex, or a word.
    pub against: TermId,
    /// Where that must stand in the subject.
    pub shape: Shape,
}

impl Test {
    /// The words that pass it.
    pub fn regex(self, terms: &mut Terms) -> TermId {
        match terms.as_word(self.against) {
            Some(word) => terms.having(self.shape, word.clone()),
            None => self.against,
        }
    }
}

impl Terms {
    pub fn as_test(&self, formula: TermId) -> Option<Test> {
        let is_word = |term| self.as_word(term).is_some();
        let (subject, against, shape) = match (self.op(formula), self.args(formula)) {
            (Op::In, &[subject, regex]) if self.is_ground(regex) => (subject, regex, Shape::Whole),
            (Op::Equal, &[subject, word] | &[word, subject]) if is_word(word) => {
                (subject, word, Shape::Whole)
            }
            (Op::Contains, &[subject, word]) if is_word(word) => (subject, word, Shape::Factor),
            (Op::PrefixOf, &[word, subject]) if is_word(word) => (subject, word, Shape::Prefix),
            (Op::SuffixOf, &[word, subject]) if is_word(word) => (subject, word, Shape::Suffix),
            _ => return None,
        };
        Some(Test { subject, against, shape })
    }

    pub fn is_everything(&self, regex: TermId) -> bool {
        match (self.op(regex), self.args(regex)) {
            (Op::Intersection, []) => true,
            (Op::Repeat { min: 0, max: None }, &[body]) => {
                matches!(self.op(body), Op::Letters(set) if self.letter_set(set).is_all())
            }
            _ => false,
        }
    }

    /// The string term w, if the regex says no more than where w stands, as `w + /.*/` does.
    pub fn shape(&self, regex: TermId) -> Option<(Shape, TermId)> {
        let mut parts = SmallVec::<[TermId; 16]>::from_slice(&[regex]);
        // Three parts nest two deep, and a fourth is enough to show that there are too many.
        for _ in 0..2 {
            for part in core::mem::take(&mut parts) {
                match self.op(part) {
                    Op::Sequence => parts.extend(self.args(part).iter().copied().take(4)),
                    _ => parts.push(part),
                }
            }
        }
        let any = |part: TermId| self.is_everything(part);
        let (shape, middle) = match parts[..] {
            [word] => (Shape::Whole, word),
            [word, after] if any(after) => (Shape::Prefix, word),
            [before, word] if any(before) => (Shape::Suffix, word),
            [before, word, after] if any(before) && any(after) => (Shape::Factor, word),
            _ => return None,
        };
        (self.op(middle) == Op::ToRegex).then(|| (shape, self.args(middle)[0]))
    }

    /// The same, where w is a literal.
    pub fn word_shape(&self, regex: TermId) -> Option<(Shape, &Word)> {
        let (shape, word) = self.shape(regex)?;
        Some((shape, self.as_word(word)?))
    }

    /// The terms themselves, but for a regex, the strings and conditions within it that vary.
    pub fn leaves(&self, roots: &[TermId]) -> Vec<TermId> {
        let is_regex = |term| self.sort(term) == Sort::Regex;
        let regexes = self.below(roots, |term| !is_regex(term) || self.is_ground(term));
        let inner =
            regexes.iter().flat_map(|&regex| self.args(regex)).filter(|&&arg| !self.is_ground(arg));
        roots.iter().chain(inner).copied().filter(|&term| !is_regex(term)).collect()
    }
}

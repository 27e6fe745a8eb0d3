//! What can be seen of a regex term without compiling it.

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

impl Terms {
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

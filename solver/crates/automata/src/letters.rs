//! Sets of letters, as sorted ranges that neither overlap nor touch.

use alloc::vec::Vec;

use base::{Letter, MAX_LETTER};
use smallvec::SmallVec;

/// A set of letters.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LetterSet(SmallVec<[(Letter, Letter); 2]>);

impl LetterSet {
    /// Every letter.
    pub fn all() -> Self {
        Self::range(0, MAX_LETTER)
    }

    /// One letter.
    pub fn single(letter: impl Into<Letter>) -> Self {
        let letter = letter.into();
        Self::range(letter, letter)
    }

    /// The letters from `first` to `last`, both included.
    pub fn range(first: Letter, last: Letter) -> Self {
        Self::from_ranges([(first, last)])
    }

    /// The union of inclusive ranges, in any order. A reversed range is empty.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (Letter, Letter)>) -> Self {
        let clipped = ranges.into_iter().map(|(lo, hi)| (lo, hi.min(MAX_LETTER)));
        let mut ranges: SmallVec<[(Letter, Letter); 2]> =
            clipped.filter(|(lo, hi)| lo <= hi).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    /// The set's inclusive ranges, in order.
    pub fn ranges(&self) -> &[(Letter, Letter)] {
        &self.0
    }

    /// Whether the set has no letter.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[doc(hidden)]
    pub fn is_all(&self) -> bool {
        self.ranges() == [(0, MAX_LETTER)]
    }

    /// How many letters the set has.
    pub fn len(&self) -> u32 {
        self.0.iter().map(|(lo, hi)| hi - lo + 1).sum()
    }

    /// Whether the set has this letter.
    pub fn contains(&self, letter: Letter) -> bool {
        let at = self.0.partition_point(|&(_, hi)| hi < letter);
        self.0.get(at).is_some_and(|&(lo, _)| lo <= letter)
    }

    /// Whether the set has a letter from `lo` to `hi`.
    #[doc(hidden)]
    pub fn meets(&self, lo: Letter, hi: Letter) -> bool {
        self.0.get(self.0.partition_point(|range| range.1 < lo)).is_some_and(|range| range.0 <= hi)
    }

    /// The letters in either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.0.iter().chain(&other.0).copied())
    }

    /// The letters in both sets.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let (mut both, mut a, mut b) = (SmallVec::new(), self.ranges(), other.ranges());
        while let ([first, rest_a @ ..], [second, rest_b @ ..]) = (a, b) {
            let (lo, hi) = (first.0.max(second.0), first.1.min(second.1));
            both.extend((lo <= hi).then_some((lo, hi)));
            if first.1 < second.1 { a = rest_a } else { b = rest_b }
        }
        Self(both)
    }

    /// The letters outside the set.
    #[must_use]
    pub fn complement(&self) -> Self {
        let mut gaps = SmallVec::new();
        let mut next = 0;
        for &(lo, hi) in &self.0 {
            if lo > next {
                gaps.push((next, lo - 1));
            }
            next = hi + 1;
        }
        if next <= MAX_LETTER {
            gaps.push((next, MAX_LETTER));
        }
        Self(gaps)
    }

    #[doc(hidden)]
    pub fn letters(&self) -> impl Iterator<Item = Letter> + '_ {
        self.0.iter().flat_map(|&(lo, hi)| lo..=hi)
    }

    /// The letter that reads best in a witness.
    #[doc(hidden)]
    pub fn most_readable(&self) -> Option<Letter> {
        self.0.iter().map(|&(lo, hi)| most_readable(lo, hi)).min().map(|(_, letter)| letter)
    }
}

/// The letter of a range that reads best, after its rank: the lower, the better.
pub(crate) fn most_readable(lo: Letter, hi: Letter) -> (u32, Letter) {
    const PREFERRED: [(char, char); 7] =
        [('a', 'z'), ('A', 'Z'), ('0', '9'), ('!', '~'), (' ', ' '), ('À', 'ö'), ('一', '龥')];
    let mut ranked = (0..).zip(PREFERRED);
    let overlap = ranked.find(|&(_, (first, last))| first as Letter <= hi && lo <= last as Letter);
    overlap.map_or((PREFERRED.len() as u32, lo), |(rank, (first, _))| (rank, lo.max(first.into())))
}

/// The coarsest cut of the alphabet into ranges that none of the given ranges splits.
pub(crate) fn segments(ranges: impl Iterator<Item = (Letter, Letter)>) -> Vec<(Letter, Letter)> {
    let mut cuts: Vec<Letter> = ranges.flat_map(|(lo, hi)| [lo, hi + 1]).collect();
    cuts.retain(|&cut| cut <= MAX_LETTER);
    cuts.extend([0, MAX_LETTER + 1]);
    cuts.sort_unstable();
    cuts.dedup();
    cuts.windows(2).map(|pair| (pair[0], pair[1] - 1)).collect()
}

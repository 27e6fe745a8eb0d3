//! One search for a pattern, as regular languages of texts with marks in them.
//!
//! A search for `/(b+)c/` from index 1 of `babbc` is written `b🄴a🄴🄴bb🄴c🄴`. The first mark is where it starts.
//! The others are where the match and its group open, and then where they close.

use alloc::vec::Vec;

use automata::{Automaton, AutomatonBuilder, LetterSet, State};
use base::{Budget, Interner, Stop};

use super::scanner::{Scan, Scanner};
use super::{CUT, Mark, Pattern};

/// The searches whose marks come in one order. The one that finds nothing has no marks but the first.
#[derive(Clone, Debug)]
pub struct Searches {
    pub marks: Vec<Mark>,
    pub texts: Automaton,
}

impl Pattern {
    /// All searches in texts of code units, unless the pattern has a back-reference, or a group in a look-around.
    pub fn searches(&self, budget: &Budget) -> Result<Option<Vec<Searches>>, Stop> {
        let groups: Vec<u32> = (1..=self.group_count).collect();
        if self.root.has_references()
            || groups.len() > Scanner::MOST_GROUPS
            || groups.iter().any(|&group| self.root.look_around(group).is_some())
        {
            return Ok(None);
        }
        let mut scanner = Scanner::new(self, Scan::AfterCut, &groups, budget)?;
        let (units, cut) = (LetterSet::range(0, 0xFFFF), LetterSet::single(CUT));
        let mut builder = AutomatonBuilder::default();
        // The scanner's states with the marks so far, and the builder's state for each.
        let (mut states, mut numbers) = (Interner::<(State, Vec<Mark>)>::default(), Vec::new());
        let (mut orders, mut ends) = (Interner::default(), Vec::<Vec<State>>::new());
        states.intern((0, Vec::new()));
        numbers.push(builder.add_state());
        let mut next = 0;
        while let Some((state, marks)) = states.values().get(next).cloned() {
            let (row, source) = (scanner.row(state, budget)?, numbers[next]);
            let after = |more: &[Mark], builder: &mut AutomatonBuilder| {
                let last = more.iter().fold(source, |from, _| {
                    let to = builder.add_state();
                    builder.add_transition(from, &cut, to);
                    to
                });
                (last, [&marks[..], more].concat())
            };
            builder.charge(4 * (1 + row.moves.len()), budget)?;
            for step in &row.moves {
                let (from, marks) = after(&step.marks, &mut builder);
                let (to, is_new) = states.insert((step.to, marks));
                numbers.extend(is_new.then(|| builder.add_state()));
                let letters =
                    if step.is_cut { cut.clone() } else { step.letters.intersection(&units) };
                builder.add_transition(from, &letters, numbers[to as usize]);
            }
            for more in &row.endings {
                let (last, marks) = after(more, &mut builder);
                let order = orders.intern(marks);
                ends.resize(orders.len(), Vec::new());
                ends[order as usize].push(last);
            }
            next += 1;
        }
        builder.start_at(0);
        let all = builder.build_exact(Vec::new(), budget)?;
        let each = orders.values().iter().zip(ends).map(|(marks, mut ends)| {
            ends.sort_unstable();
            ends.dedup();
            Searches { marks: marks.clone(), texts: all.between(&[0], &ends) }
        });
        Ok(Some(each.collect()))
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use base::{Letter, Word, short_words};

    use super::*;
    use crate::patterns::{Matcher, Reading};

    #[test]
    fn the_marks_are_where_backtracking_puts_them() {
        let budget = Budget::default();
        for source in ["(b+)c", "a*", "(a|ab)(c)?", "(?<=a)b|^c", "(?:(a)|b)+(?!c)", "(a*?)b$"] {
            let pattern =
                Pattern::read(&Word::from(source), "g", "", Reading::Units, &budget).ok().unwrap();
            let all = pattern.searches(&budget).unwrap().unwrap();
            for (word, from) in short_words(&['a', 'b', 'c'].map(Letter::from), 4, &budget)
                .unwrap()
                .into_iter()
                .flat_map(|it| (0..=it.len()).map(move |from| (it.clone(), from)))
            {
                let captures =
                    Matcher::new(&pattern, &word, &budget).find(from).unwrap().unwrap_or_default();
                let place = |mark: &Mark| match *mark {
                    Mark::Open(group) => Some((*captures.get(group as usize)?)?.0),
                    Mark::Close(group) => Some((*captures.get(group as usize)?)?.1),
                };
                let fits = |it: &&Searches| {
                    let places: Option<Vec<usize>> = it.marks.iter().map(place).collect();
                    let Some(places) = places.filter(|it| it.is_sorted()) else { return false };
                    let mut text = word.to_vec();
                    [vec![from], places].concat().iter().rev().for_each(|&at| text.insert(at, CUT));
                    it.texts.accepts(&Word::from(text))
                };
                let marks: Vec<usize> = all.iter().filter(fits).map(|it| it.marks.len()).collect();
                assert_eq!(
                    marks,
                    [2 * captures.iter().flatten().count()],
                    "{source} on {word} from {from}"
                );
            }
        }
    }
}

//! The facts that keep strings apart: `x != y`, and `not contains(x, y)`.
//!
//! At fixed lengths, such a fact fails where each cell of y has the letter of the cell of x above it.
//! If the links and marks force that, [`overlay`](super::overlay) gives a lemma. If it comes only from
//! choosing `a` for every free cell, a letter that no other cell has will mend it.

use alloc::vec::Vec;

use automata::LetterSet;
use base::{Budget, Letter, MAX_LETTER, Stop, find};
use engine::Lit;

use super::layout::Layout;
use super::runs::Domains;
use crate::conjunction::{Conjunction, Pair};

/// The row `part` must not stand in the row `whole`.
#[derive(Clone, Copy)]
pub(super) struct Apart {
    pub whole: usize,
    pub part: usize,
    /// Whether it only must not be all of that row.
    pub is_disequality: bool,
    pub premise: Lit,
}

/// The facts that could fail at the lengths of the layout.
pub(super) fn facts(conjunction: &Conjunction, layout: &Layout) -> Vec<Apart> {
    let mut facts = Vec::new();
    for (pairs, is_disequality) in
        [(&conjunction.disequalities, true), (&conjunction.absences, false)]
    {
        for &Pair { left, right, premise } in pairs {
            let (whole, part) = (conjunction.place(left), conjunction.place(right));
            let [room, needed] = [whole, part].map(|row| layout.rows[row].length.value);
            let could_fail = if is_disequality { needed == room } else { needed <= room };
            if could_fail {
                facts.push(Apart { whole, part, is_disequality, premise });
            }
        }
    }
    facts
}

impl Apart {
    /// The first place where the part stands in the whole, if each class of cells has this letter.
    pub fn occurrence(
        self,
        layout: &Layout,
        letters: &[Letter],
        budget: &Budget,
    ) -> Result<Option<usize>, Stop> {
        let [whole, part] = [self.whole, self.part].map(|row| layout.word(row, letters));
        budget.spend(1 + whole.len() / 4)?;
        Ok(find(&whole, &part, 0))
    }
}

/// For each class, its letter if it can have only one, and otherwise a made-up letter of its own. Two
/// cells are then alike only if they must be.
pub(super) fn forced_letters(domains: &Domains) -> Vec<Letter> {
    let letter = |(made_up, domain): (Letter, &LetterSet)| match domain.ranges() {
        &[(first, last)] if first == last => first,
        _ => made_up,
    };
    (MAX_LETTER + 1..).zip(domains).map(letter).collect()
}

/// Changes letters within their domains until the facts hold, as far as unused letters can see to that.
/// An unused letter makes no two cells alike, so a fact that holds goes on holding.
pub(super) fn mend(
    facts: &[Apart],
    layout: &Layout,
    domains: &Domains,
    letters: &mut [Letter],
    budget: &Budget,
) -> Result<(), Stop> {
    let mut unused = None;
    for fact in facts {
        while let Some(at) = fact.occurrence(layout, letters, budget)? {
            let unused = unused.get_or_insert_with(|| {
                LetterSet::from_ranges(letters.iter().map(|&it| (it, it))).complement()
            });
            let columns = layout.classes(fact.part).iter().zip(&layout.classes(fact.whole)[at..]);
            let mut classes = columns.filter(|(a, b)| a != b).flat_map(|(&a, &b)| [a, b]);
            let change = classes.find_map(|class| {
                let spare = domains[class as usize].intersection(unused);
                Some((class as usize, spare.most_readable()?))
            });
            let Some((class, letter)) = change else { break };
            letters[class] = letter;
            *unused = unused.intersection(&LetterSet::single(letter).complement());
        }
    }
    Ok(())
}

//! The letter-by-letter search: takes the lengths that the arithmetic proposes, and looks for
//! letters to go with them.
//!
//! With every length fixed, an equation only says which cells hold the same letter, so cycles and
//! second definitions are no harder than assignments. Where no letters fit, a lemma sends the
//! arithmetic elsewhere. That finds models quickly, and need not end where there are none.

mod explain;
mod layout;
mod lengths;
mod letters;
mod runs;

use alloc::vec;
use alloc::vec::Vec;

use self::explain::Explanation;
use self::layout::Layout;
use super::candidate::Candidate;
use super::lower::Lowering;
use super::select::Selection;
use crate::automata::LetterSet;
use crate::budget::Stop;
use crate::collections::Set;
use crate::presburger::Lit;
use crate::search::Store;

/// The most clashes learnt from one model.
const MOST_CLASHES: usize = 16;

pub(super) enum Spelling {
    /// The engine has learnt the lengths that these memberships allow.
    Lengths(Vec<Lit>),
    /// The engine has learnt that these literals, and maybe others, cannot all hold.
    Clash(Vec<Lit>),
    Candidate(Candidate),
}

pub(super) fn spell(
    lowering: &mut Lowering<'_>,
    store: &mut Store,
    selection: &Selection,
) -> Result<Spelling, Stop> {
    let told = lengths::check(lowering, store, selection)?;
    let layout = if told.is_empty() { Layout::new(lowering, store, selection)? } else { None };
    let Some(layout) = layout else { return Ok(Spelling::Lengths(told)) };
    let (formula, budget) = (&mut lowering.formula, &lowering.budget);
    let (mut domains, mut clashes) = (vec![LetterSet::all(); layout.class_count], Vec::new());
    let mut dead = Set::default();
    for (at, row) in layout.rows.iter().enumerate() {
        for (claim, _) in &row.claims {
            let (cells, mut is_explained) = (claim.cells(row.length.value), false);
            budget.spend(cells.len())?;
            for index in cells {
                let class = layout.cells(at)[index] as usize;
                domains[class] = domains[class].intersection(&claim.letters(index));
                if domains[class].is_empty()
                    && dead.insert(class)
                    && !is_explained
                    && clashes.len() < MOST_CLASHES
                {
                    let mut why = Explanation::new(&layout, formula, budget);
                    let origin = why.dead_cell((at, index))?;
                    clashes.push(why.finish(origin.1));
                    is_explained = true;
                }
            }
        }
    }
    for pattern in layout.patterns.iter().filter(|_| dead.is_empty()) {
        let runs = layout.runs(pattern, budget);
        if clashes.len() < MOST_CLASHES && runs.layers(&domains)?.is_none() {
            clashes.push(runs.explain(
                pattern,
                &domains,
                Explanation::new(&layout, formula, budget),
            )?);
        }
    }
    if clashes.is_empty()
        && let Some(row) = layout.satisfy(&mut domains, budget)?
    {
        let mut why = Explanation::new(&layout, formula, budget);
        why.everything_around(row);
        clashes.push(why.lits);
    }
    for clash in &clashes {
        debug_assert!(
            clash.iter().all(|&lit| formula.engine.holds(lit)),
            "a lemma must rule out the model"
        );
        formula.forbid(clash.iter().copied());
    }
    if let Some(clash) = clashes.into_iter().next() {
        return Ok(Spelling::Clash(clash));
    }
    let letters: Vec<_> =
        domains.iter().map(|domain| domain.most_readable().unwrap_or(0)).collect();
    let word =
        |row: usize| layout.cells(row).iter().map(|&class| letters[class as usize]).collect();
    let words = layout.rows.iter().enumerate().map(|(at, row)| (row.string, word(at))).collect();
    Ok(Spelling::Candidate(Candidate { words, ..Candidate::default() }))
}

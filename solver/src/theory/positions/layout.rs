//! The strings of a selection at the lengths that the engine proposes: rows of cells, some of which
//! are the same cell, and what is known of each one's letter.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use crate::arith::Linear;
use crate::automata::{Automaton, LetterSet};
use crate::budget::Stop;
use crate::collections::Partition;
use crate::presburger::Lit;
use crate::search::Store;
use crate::theory::formula::{Atom, Source, Str};
use crate::theory::lower::{Lowering, Placement};
use crate::theory::regexes::{Shape, outline};
use crate::theory::select::Selection;
use crate::word::{Letter, Word};

/// A row's index, and an index within it.
pub(super) type Cell = (usize, usize);

/// A sum, with its value in the engine's model.
#[derive(Clone, Default)]
pub(super) struct Offset {
    pub sum: Linear,
    pub value: usize,
}

/// One row is a piece of another.
pub(super) struct Link {
    pub part: usize,
    pub whole: usize,
    /// With `None`, the rows are equal.
    pub offset: Option<Offset>,
    pub lit: Lit,
}

pub(super) enum Claim {
    /// A word stands here.
    Text(Offset, Rc<Word>),
    /// The letter here has this code.
    Code(Offset, Linear, Letter),
    /// Every letter is in this set.
    Alphabet(LetterSet),
}

impl Claim {
    pub fn cells(&self, length: usize) -> core::ops::Range<usize> {
        match self {
            Claim::Text(offset, word) => offset.value..offset.value + word.len(),
            Claim::Code(index, ..) => index.value..index.value + 1,
            Claim::Alphabet(_) => 0..length,
        }
    }

    /// The letters that it allows in one of its cells.
    pub fn letters(&self, index: usize) -> LetterSet {
        match self {
            Claim::Text(offset, word) => LetterSet::single(word[index - offset.value]),
            Claim::Code(.., letter) => LetterSet::single(*letter),
            Claim::Alphabet(letters) => letters.clone(),
        }
    }
}

pub(super) struct Row {
    pub string: Str,
    pub length: Offset,
    /// The number of its first cell.
    pub start: usize,
    pub links: Vec<usize>,
    pub claims: Vec<(Claim, Lit)>,
}

/// A membership that is more than a claim on each cell.
pub(super) struct Pattern {
    pub row: usize,
    pub automaton: Automaton,
    pub lit: Lit,
}

pub(super) struct Layout {
    pub rows: Vec<Row>,
    pub links: Vec<Link>,
    pub patterns: Vec<Pattern>,
    /// For each cell, the number of the class of cells that must have the same letter.
    pub classes: Vec<u32>,
    pub class_count: usize,
}

impl Layout {
    /// Gives `None` if the engine has been told more, so that its model is out of date.
    pub fn new(
        lowering: &mut Lowering<'_>,
        store: &mut Store,
        selection: &Selection,
    ) -> Result<Option<Self>, Stop> {
        let placements: Vec<_> =
            selection.atoms.iter().map(|&lit| lowering.placement(lit)).collect();
        if placements.iter().any(|placement| placement.1) {
            return Ok(None);
        }
        let mut layout = Self {
            rows: Vec::new(),
            links: Vec::new(),
            patterns: Vec::new(),
            classes: Vec::new(),
            class_count: 0,
        };
        let (row, mut cells) =
            (|string: Str| selection.strings.partition_point(|&other| other < string), 0usize);
        for &string in &selection.strings {
            let length = offset(lowering, lowering.formula.length(string))?;
            let start = cells;
            cells = cells.saturating_add(length.value);
            layout.rows.push(Row { string, length, start, links: Vec::new(), claims: Vec::new() });
        }
        lowering.budget.fits(cells, 64)?;
        lowering.budget.spend(cells / 2 + 4 * (selection.strings.len() + selection.atoms.len()))?;
        for (whole, &string) in selection.strings.iter().enumerate() {
            let parts = match lowering.formula.source(string) {
                Source::Concat(parts) => &parts[..],
                Source::Constant(_) => &[string],
                _ => continue,
            };
            let mut at = Offset::default();
            for &part in parts {
                match lowering.formula.constant(part) {
                    Some(word) => layout.rows[whole]
                        .claims
                        .push((Claim::Text(at.clone(), word.clone()), Lit::TRUE)),
                    None => layout.link(row(part), whole, Some(at.clone()), Lit::TRUE),
                }
                at.sum += lowering.formula.length(part);
                at.value += lowering
                    .formula
                    .constant(part)
                    .map_or_else(|| layout.rows[row(part)].length.value, |word| word.len());
            }
        }
        for (&lit, (placement, _)) in selection.atoms.iter().zip(placements) {
            match (lowering.formula.atom(lit), placement) {
                (&Atom::Member(subject, _), Some(Placement { word, offset: at })) => {
                    layout.rows[row(subject)]
                        .claims
                        .push((Claim::Text(offset(lowering, &at)?, word), lit));
                }
                (&Atom::Member(subject, regex), None) => {
                    // Most words that must be avoided cannot stand in a row of this length anyway.
                    let length = layout.rows[row(subject)].length.value;
                    if outline(lowering.terms, regex).is_some_and(|(shape, word)| {
                        let width = lowering.terms.as_word(word).map(|word| word.len());
                        width.is_some_and(|width| {
                            width > length || width < length && shape == Shape::Whole
                        })
                    }) {
                        continue;
                    }
                    let language = lowering.language(lit, regex, store)?;
                    let (automaton, alphabet) =
                        (store.automaton(language)?, store.alphabet(language)?);
                    if !alphabet.is_all() {
                        layout.rows[row(subject)].claims.push((Claim::Alphabet(alphabet), lit));
                    }
                    if automaton.state_count() > 1 || automaton.is_empty() {
                        layout.patterns.push(Pattern { row: row(subject), automaton, lit });
                    }
                }
                _ if !lit.is_positive() => {}
                (&Atom::Equal(a, b), _) => layout.link(row(a), row(b), None, lit),
                (Atom::Window { part, whole, offset: at }, _) => {
                    layout.link(row(*part), row(*whole), Some(offset(lowering, at)?), lit)
                }
                (Atom::Letter { subject, index, code }, _) => {
                    let claim = Claim::Code(
                        offset(lowering, index)?,
                        code.clone(),
                        offset(lowering, code)?.value as Letter,
                    );
                    layout.rows[row(*subject)].claims.push((claim, lit));
                }
                _ => {}
            }
        }
        layout.classify(cells, lowering)?;
        Ok(Some(layout))
    }

    fn link(&mut self, part: usize, whole: usize, offset: Option<Offset>, lit: Lit) {
        self.rows[part].links.push(self.links.len());
        self.rows[whole].links.push(self.links.len());
        self.links.push(Link { part, whole, offset, lit });
    }

    fn classify(&mut self, cells: usize, lowering: &Lowering<'_>) -> Result<(), Stop> {
        let mut partition = Partition::new(cells);
        for link in &self.links {
            let (part, at) =
                (&self.rows[link.part], link.offset.as_ref().map_or(0, |offset| offset.value));
            lowering.budget.spend(part.length.value / 4)?;
            for index in 0..part.length.value {
                partition.join(
                    (part.start + index) as u32,
                    (self.rows[link.whole].start + at + index) as u32,
                );
            }
        }
        self.classes = vec![0; cells];
        for cell in 0..cells {
            let root = partition.root(cell as u32) as usize;
            self.classes[cell] =
                if root == cell { self.class_count as u32 } else { self.classes[root] };
            self.class_count += usize::from(root == cell);
        }
        Ok(())
    }

    /// The classes of a row's cells.
    pub fn cells(&self, row: usize) -> &[u32] {
        let Row { start, length, .. } = &self.rows[row];
        &self.classes[*start..start + length.value]
    }
}

fn offset(lowering: &Lowering<'_>, sum: &Linear) -> Result<Offset, Stop> {
    let value =
        lowering.formula.engine.value(sum).to_i64().and_then(|value| u32::try_from(value).ok());
    Ok(Offset { sum: sum.clone(), value: value.ok_or(Stop::Memory)? as usize })
}

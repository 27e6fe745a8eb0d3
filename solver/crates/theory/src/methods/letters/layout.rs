//! The strings of a conjunction at the lengths that the engine proposes: rows of cells, some of which
//! are the same cell, and what is known of each one's letter.
//!
//! For `z := x + "a"` with len(x) = 2, z is a row of three cells. A *link* says that its first two
//! are those of x, and a *mark* that its third holds `a`.
//!
//! Every lemma of this method rests on two facts, which hold at any lengths as long as the premises
//! of the link or the mark do.
//!
//! - The part of a link lies wholly inside its whole. Its cell i is the whole's cell i + offset.
//! - A mark that is tied to a place lies wholly inside its row. For `contains(x, "ab")`, that place
//!   is a number of the engine's, which stands for an index where x has `ab`.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use automata::{Automaton, LetterSet};
use base::{Letter, Partition, Stop, Word};
use engine::{Linear, Lit};
use terms::Shape;

use crate::conjunction::{Membership, Operation};
use crate::ids::StrId;
use crate::round::{Round, Tools};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Cell {
    pub row: usize,
    pub index: usize,
}

/// A sum, with the value that the engine proposes for it.
#[derive(Clone, Default)]
pub(super) struct Valued {
    pub sum: Linear,
    pub value: usize,
}

/// One row is a piece of another.
pub(super) struct Link {
    pub part: usize,
    pub whole: usize,
    /// With `None`, the rows are equal.
    pub offset: Option<Valued>,
    pub premise: Lit,
}

impl Link {
    pub fn shift(&self) -> usize {
        self.offset.as_ref().map_or(0, |offset| offset.value)
    }
}

/// What a premise says of some cells of one row.
pub(super) struct Mark {
    pub content: Content,
    pub premise: Lit,
}

pub(super) enum Content {
    /// A word stands here.
    Text { offset: Valued, word: Rc<Word> },
    /// The letter here has this code.
    Code { index: Valued, code: Valued },
    /// Every letter is in this set.
    Alphabet(LetterSet),
}

impl Mark {
    /// The cells that it speaks of, in a row of this length.
    pub fn indices(&self, length: usize) -> Range<usize> {
        match &self.content {
            Content::Text { offset, word } => offset.value..offset.value + word.len(),
            Content::Code { index, .. } => index.value..index.value + 1,
            Content::Alphabet(_) => 0..length,
        }
    }

    /// The letters that it allows in one of those.
    pub fn letters(&self, index: usize) -> LetterSet {
        match &self.content {
            Content::Text { offset, word } => LetterSet::single(word[index - offset.value]),
            Content::Code { code, .. } => LetterSet::single(code.value as Letter),
            Content::Alphabet(letters) => letters.clone(),
        }
    }

    /// Whether it speaks of a certain place, which is then known to be within the row.
    pub fn is_placed(&self) -> bool {
        !matches!(self.content, Content::Alphabet(_))
    }

    pub fn is_code(&self) -> bool {
        matches!(self.content, Content::Code { .. })
    }
}

/// One string, as a row of cells.
pub(super) struct CellRow {
    pub string: StrId,
    pub length: Valued,
    /// The number of its first cell, among those of all rows.
    first_cell: usize,
    pub links: Vec<usize>,
    pub marks: Vec<Mark>,
}

/// A membership that is more than a mark.
pub(super) struct Pattern {
    pub row: usize,
    pub automaton: Automaton,
    pub premise: Lit,
}

#[derive(Default)]
pub(super) struct Layout {
    /// One for each string of the conjunction, in its order.
    pub rows: Vec<CellRow>,
    pub links: Vec<Link>,
    pub patterns: Vec<Pattern>,
    /// For each cell, the number of the class of cells that must have the same letter.
    classes: Vec<u32>,
    pub class_count: usize,
}

fn valued(sum: &Linear, round: Round<'_>) -> Result<Valued, Stop> {
    let value = round.proposal.value(sum).to_i64().and_then(|value| u32::try_from(value).ok());
    Ok(Valued { sum: sum.clone(), value: value.ok_or(Stop::Memory)? as usize })
}

impl Layout {
    pub fn new(round: Round<'_>, tools: &mut Tools<'_>) -> Result<Self, Stop> {
        let Round { conjunction, vocabulary, budget, .. } = round;
        let mut layout = Self::default();
        let mut cells = 0usize;
        for &string in conjunction.strings() {
            let length = valued(vocabulary.length(string), round)?;
            let first_cell = cells;
            cells = cells.saturating_add(length.value);
            let word = vocabulary.constant(string).cloned();
            let text = word.map(|word| Content::Text { offset: Valued::default(), word });
            let marks = Vec::from_iter(text.map(|content| Mark { content, premise: Lit::TRUE }));
            layout.rows.push(CellRow { string, length, first_cell, links: Vec::new(), marks });
        }
        budget.fits(cells, 64)?;
        budget.spend(cells / 2 + 4 * (layout.rows.len() + conjunction.selection.atoms.len()))?;

        for definition in &conjunction.definitions {
            let result = conjunction.place(definition.result);
            match &definition.operation {
                Operation::Concat(parts) => layout.add_parts(result, parts, round),
                Operation::Window(offset) => layout.link(Link {
                    part: result,
                    whole: conjunction.place(definition.arguments[0]),
                    offset: Some(valued(offset, round)?),
                    premise: definition.premise,
                }),
                // Evaluation will check it, and lemmas will spell it out where it fails.
                Operation::Function(_) => {}
            }
        }
        for pair in &conjunction.equalities {
            let (part, whole) = (conjunction.place(pair.left), conjunction.place(pair.right));
            layout.link(Link { part, whole, offset: None, premise: pair.premise });
        }
        for membership in &conjunction.memberships {
            layout.add_membership(membership, round, tools)?;
        }
        for letter in &conjunction.letters {
            let content = Content::Code {
                index: valued(&letter.index, round)?,
                code: valued(&letter.code, round)?,
            };
            layout.mark(conjunction.place(letter.subject), content, letter.premise);
        }
        layout.classify(cells, round)?;
        Ok(layout)
    }

    fn link(&mut self, link: Link) {
        self.rows[link.part].links.push(self.links.len());
        self.rows[link.whole].links.push(self.links.len());
        self.links.push(link);
    }

    fn mark(&mut self, row: usize, content: Content, premise: Lit) {
        self.rows[row].marks.push(Mark { content, premise });
    }

    fn add_parts(&mut self, whole: usize, parts: &[StrId], round: Round<'_>) {
        let mut offset = Valued::default();
        for &string in parts {
            if let Some(word) = round.vocabulary.constant(string) {
                let text = Content::Text { offset: offset.clone(), word: word.clone() };
                self.mark(whole, text, Lit::TRUE);
                offset.value += word.len();
            } else {
                let part = round.conjunction.place(string);
                self.link(Link { part, whole, offset: Some(offset.clone()), premise: Lit::TRUE });
                offset.value += self.rows[part].length.value;
            }
            offset.sum += round.vocabulary.length(string);
        }
    }

    fn add_membership(
        &mut self,
        membership: &Membership,
        round: Round<'_>,
        tools: &mut Tools<'_>,
    ) -> Result<(), Stop> {
        let (row, premise) = (round.conjunction.place(membership.subject), membership.premise);
        let length = &self.rows[row].length;
        match round.terms.word_shape(membership.regex) {
            // The engine knows what `x in /ab.*/` says of lengths. The rest is that `ab` is at 0.
            Some((shape, word)) if premise.is_positive() => {
                let offset = match shape {
                    Shape::Whole | Shape::Prefix => Linear::default(),
                    Shape::Suffix => &length.sum - Linear::constant(word.len()),
                    Shape::Factor => round.vocabulary.occurrences[&premise].into(),
                };
                round.budget.reserve(word.len(), size_of::<Letter>())?;
                let content =
                    Content::Text { offset: valued(&offset, round)?, word: word.clone().into() };
                self.mark(row, content, premise);
                return Ok(());
            }
            // A word that must be avoided is left out if it cannot stand in a row of this length.
            Some((_, word)) if word.len() > length.value => return Ok(()),
            Some((Shape::Whole, word)) if word.len() < length.value => return Ok(()),
            _ => {}
        }
        let language = tools.catalogue.language(round.terms, membership, tools.store)?;
        let automaton = tools.store.automaton(language)?;
        let alphabet = tools.store.alphabet(language)?;
        if !alphabet.is_all() {
            self.mark(row, Content::Alphabet(alphabet), premise);
        }
        if automaton.state_count() > 1 || automaton.is_empty() {
            self.patterns.push(Pattern { row, automaton, premise });
        }
        Ok(())
    }

    /// Finds the classes of cells that the links make the same, and numbers them from 0.
    fn classify(&mut self, cells: usize, round: Round<'_>) -> Result<(), Stop> {
        let mut partition = Partition::new(cells);
        for link in &self.links {
            let part = &self.rows[link.part];
            let in_whole = self.rows[link.whole].first_cell + link.shift();
            round.budget.spend(part.length.value / 4)?;
            for index in 0..part.length.value {
                partition.join((part.first_cell + index) as u32, (in_whole + index) as u32);
            }
        }
        self.classes = vec![0; cells];
        for cell in 0..cells {
            let first = partition.root(cell as u32) as usize;
            if first == cell {
                self.classes[cell] = self.class_count as u32;
                self.class_count += 1;
            } else {
                self.classes[cell] = self.classes[first];
            }
        }
        Ok(())
    }

    /// A row's letters, if each class of cells has this one.
    pub fn word(&self, row: usize, letters: &[Letter]) -> Vec<Letter> {
        self.classes(row).iter().map(|&class| letters[class as usize]).collect()
    }

    /// The classes of a row's cells.
    pub fn classes(&self, row: usize) -> &[u32] {
        let CellRow { first_cell, length, .. } = &self.rows[row];
        &self.classes[*first_cell..first_cell + length.value]
    }
}

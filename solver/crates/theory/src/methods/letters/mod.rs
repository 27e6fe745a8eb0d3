//! Letter by letter: takes the lengths that the engine proposes, and looks for letters to go with them.
//!
//! **Idea.** With every length fixed, a string is a row of cells, and an equation only says which
//! cells hold the same letter. Cycles and second definitions are then no harder than assignments.
//! Where no letters fit, a lemma over the offsets involved sends the engine to other lengths. So does
//! one for a string that is forced to stand where it must not ([`overlay`]), and one for a letter at an
//! index where a regex never has it ([`places`]).
//!
//! **Source.** Fixed lengths and cells are as in Kaluza (Saxena et al., S&P 2010). The lemmas are
//! conflict clauses, as in CDCL, made general by following sums where the cells have numbers.
//!
//! **When it ends.** Each turn does. The turns together find a model of a satisfiable conjunction
//! quickly, and refute one whose lengths are bounded. Otherwise they may go on for ever, as where a
//! refutation rests on the period of a word that overlaps itself.
//!
//! **Example.** Take `x + "a" == "b" + y`, where the engine proposes that x and y are empty.
//!
//! 1. Both sides are one cell. The left puts `a` there, at index len(x), and the right `b`, at 0.
//! 2. The lemma is that the equation and len(x) = 0 cannot both hold.
//! 3. The engine proposes length 1 for both. Now x is `b` and y is `a`, which is a model.

mod apart;
mod choose;
mod explain;
mod grid;
mod layout;
mod lengths;
mod overlay;
mod places;
mod runs;
mod trace_back;

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use automata::LetterSet;
use base::{Letter, Set, Stop};
use terms::Switches;

use self::apart::Apart;
use self::choose::Choice;
use self::explain::Explanation;
use self::layout::{Cell, Layout};
use self::runs::Domains;
use super::{Method, Reach, Share};
use crate::conjunction::Conjunction;
use crate::inference::{Basis, Lemma, Rule};
use crate::round::{Candidate, Finding, Round, Tools};

/// The most clashes that are learnt from one proposal.
const MOST_CLASHES: usize = 16;

/// It keeps nothing between turns, as each has a new proposal. The store keeps the automata.
#[derive(Default)]
pub(crate) struct Letters;

impl Method for Letters {
    fn share(&self, _: &Conjunction, _: &Switches) -> Share {
        Share::Rest
    }

    fn reach(&mut self, _: Round<'_>, _: &mut Tools<'_>) -> Result<Reach, Stop> {
        Ok(Reach::Perhaps)
    }

    fn run(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Finding, Stop> {
        let lemmas = lengths::check(round, tools)?;
        if !lemmas.is_empty() {
            return Ok(Finding::Lemmas(lemmas));
        }
        let layout = Layout::new(round, tools)?;
        let mut board = Board {
            domains: vec![LetterSet::all(); layout.class_count],
            layout: &layout,
            round,
            wants_evidence: tools.is_recording(),
        };
        let facts = apart::facts(round.conjunction, &layout);
        let mut lemmas = board.apply_marks()?;
        if lemmas.is_empty() {
            lemmas = board.check_patterns()?;
            board.check_apart(&facts, &mut lemmas)?;
        }
        if !lemmas.is_empty() {
            return Ok(Finding::Lemmas(lemmas));
        }
        Ok(match choose::letters(&layout, &mut board.domains, round.budget)? {
            Choice::Made => Finding::Candidate(board.candidate(&facts)?),
            Choice::Impossible { row } => Finding::Lemmas(vec![board.no_letters(row)]),
            Choice::Undecided => Finding::Stuck,
        })
    }
}

/// A layout, with the letters that its cells may still have.
struct Board<'a> {
    layout: &'a Layout,
    round: Round<'a>,
    domains: Domains,
    wants_evidence: bool,
}

impl<'a> Board<'a> {
    fn explanation(&self) -> Explanation<'a> {
        Explanation::new(self.layout, self.round)
    }

    /// Narrows each cell to the letters that its marks allow. Gives a lemma for each mark that leaves
    /// some cell with none.
    fn apply_marks(&mut self) -> Result<Vec<Lemma>, Stop> {
        let mut dead_classes = Set::default();
        let mut dead_cells = Vec::new();
        for (number, row) in self.layout.rows.iter().enumerate() {
            for mark in &row.marks {
                let indices = mark.indices(row.length.value);
                self.round.budget.spend(indices.len())?;
                let mut first_dead = None;
                for index in indices {
                    let class = self.layout.classes(number)[index] as usize;
                    self.domains[class] = self.domains[class].intersection(&mark.letters(index));
                    if self.domains[class].is_empty() && dead_classes.insert(class) {
                        first_dead.get_or_insert(Cell { row: number, index });
                    }
                }
                dead_cells.extend(first_dead);
            }
        }
        let mut lemmas = Vec::new();
        for cell in dead_cells.into_iter().take(MOST_CLASHES) {
            let mut why = self.explanation();
            why.dead_cell(cell)?;
            lemmas.push(self.clash(why, lemmas.len()));
        }
        Ok(lemmas)
    }

    /// Gives a lemma for each pattern that has no run along its row, even taken alone.
    fn check_patterns(&self) -> Result<Vec<Lemma>, Stop> {
        let mut lemmas = Vec::new();
        for pattern in &self.layout.patterns {
            let runs = self.layout.runs(pattern, self.round.budget);
            if lemmas.len() < MOST_CLASHES && runs.layers(&self.domains)?.is_none() {
                lemmas.extend(self.places(pattern, lemmas.is_empty())?);
                let mut why = self.explanation();
                runs.explain(pattern, &self.domains, &mut why)?;
                lemmas.push(self.clash(why, lemmas.len()));
            }
        }
        Ok(lemmas)
    }

    /// Adds a lemma for each fact whose part is forced to stand in its whole.
    fn check_apart(&self, facts: &[Apart], lemmas: &mut Vec<Lemma>) -> Result<(), Stop> {
        if facts.is_empty() {
            return Ok(());
        }
        let letters = apart::forced_letters(&self.domains);
        for &fact in facts {
            if lemmas.len() < MOST_CLASHES
                && let Some(at) = fact.occurrence(self.layout, &letters, self.round.budget)?
            {
                lemmas.extend(self.overlay(fact, at, self.wants_evidence && lemmas.is_empty())?);
            }
        }
        Ok(())
    }

    /// Only the first lemma of a turn is drawn.
    fn clash(&self, why: Explanation<'_>, earlier_lemmas: usize) -> Lemma {
        let is_drawn = self.wants_evidence && earlier_lemmas == 0;
        let grid = is_drawn.then(|| Rc::new(grid::of_clash(self.layout, &self.domains, &why)));
        Lemma::forbidding(why.finish().0, Rule::LetterClash(grid))
    }

    fn no_letters(&self, row: usize) -> Lemma {
        let grid = || Rc::new(grid::of_rows(self.layout, &self.domains, [row].into()));
        explain::everything_around(self.layout, row, self.wants_evidence.then(grid))
    }

    fn candidate(&self, facts: &[Apart]) -> Result<Candidate, Stop> {
        let pick = |domain: &LetterSet| domain.most_readable().unwrap_or(0);
        let mut letters: Vec<Letter> = self.domains.iter().map(pick).collect();
        apart::mend(facts, self.layout, &self.domains, &mut letters, self.round.budget)?;
        let mut candidate = Candidate::default();
        for (number, row) in self.layout.rows.iter().enumerate() {
            candidate.words.insert(row.string, self.layout.word(number, &letters).into());
        }
        candidate.basis = Basis::Letters(self.wants_evidence.then(|| {
            let chosen: Domains = letters.into_iter().map(LetterSet::single).collect();
            Rc::new(grid::of_rows(self.layout, &chosen, (0..self.layout.rows.len()).collect()))
        }));
        Ok(candidate)
    }
}

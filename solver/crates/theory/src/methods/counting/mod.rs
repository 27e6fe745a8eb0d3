//! Counting letters: refutes equations whose sides cannot have the same letters.
//!
//! **Idea.** Equal words have each letter equally often. That much can be said with counters, which
//! backward elimination carries through its pre-images, even where the equation itself is not
//! straight-line.
//!
//! **Why a refutation holds.** The strings of a class are one word, so each of its definitions
//! gives that word the same counts. The path says so, beside what the conjunction says, and every
//! model of the conjunction is therefore a model of the path. If the search finds none, the
//! conjunction has none.
//!
//! **Source.** Parikh's theorem (JACM 1966), as `thm:length` of the paper uses it.
//!
//! **When it ends.** Always. It is meant to refute: words with the right counts seldom solve the
//! equation too.
//!
//! **Example.** In `x + "a" + replaceAll(y, "b", "ab") == y + x`, count the `a`s. The replacement has
//! at least those of y, so the left side has at least one more than the right.

use alloc::vec::Vec;

use automata::LetterSet;
use base::{Letter, Stop};
use elimination::Occasion;
use terms::Switches;

use super::{Method, Reach, Share};
use crate::conjunction::{Class, Conjunction, Operation};
use crate::inference::Rule;
use crate::plan::Run;
use crate::round::{Finding, Round, Tools};
use crate::vocabulary::Count;

/// The most letters that are counted. Each multiplies the arithmetic.
const MOST_LETTERS: usize = 8;

#[derive(Default)]
pub(crate) struct Counting {
    run: Option<Run>,
}

impl Method for Counting {
    fn share(&self, _: &Conjunction, _: &Switches) -> Share {
        Share::Follows
    }

    fn reach(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Reach, Stop> {
        if self.run.as_ref().is_some_and(|run| run.is_for(round)) {
            return Ok(Reach::Perhaps);
        }
        let classes = round.conjunction.classes();
        if classes.is_straight_line() {
            return Ok(Reach::Nowhere);
        }
        let letters = written_letters(round, tools)?.into_iter().map(LetterSet::single);
        let sets: Vec<LetterSet> = letters.chain([LetterSet::all()]).collect();
        let mut counts = Vec::new();
        for class in classes.all.iter().filter(|class| !class.is_straight_line()) {
            counts.extend(
                sets.iter().map(|set| Count { string: class.root(), letters: set.clone() }),
            );
        }
        self.run = Some(Run::new(round, tools, counts, Occasion::Counting, Rule::Counting)?);
        Ok(Reach::Perhaps)
    }

    fn run(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Finding, Stop> {
        Run::advance(&mut self.run, round, tools)
    }
}

/// The first few letters that the conjunction spells out: in its concatenations, and then in its
/// regexes and other constants.
fn written_letters(round: Round<'_>, tools: &mut Tools<'_>) -> Result<Vec<Letter>, Stop> {
    let Round { conjunction, vocabulary, terms, budget, .. } = round;
    let mut letters = Vec::new();
    let mut take = |more: &mut dyn Iterator<Item = Letter>| {
        while letters.len() < MOST_LETTERS
            && let Some(letter) = more.next()
        {
            budget.poll()?;
            if !letters.contains(&letter) {
                letters.push(letter);
            }
        }
        Ok::<(), Stop>(())
    };
    let word_of =
        |&string| vocabulary.constant(string).into_iter().flat_map(|word| word.iter().copied());
    for definition in conjunction.classes().all.iter().flat_map(Class::all_definitions) {
        if let Operation::Concat(parts) = &definition.operation {
            take(&mut parts.iter().flat_map(word_of))?;
        }
    }
    for membership in &conjunction.memberships {
        let language = tools.catalogue.language(terms, membership, tools.store)?;
        let Some(automaton) = tools.store.language(language).as_built() else { continue };
        let edges = automaton.graph().all_edges().map(|(_, edge)| edge);
        let singles = edges.filter(|edge| edge.lo == edge.hi && !edge.is_silent());
        take(&mut singles.map(|edge| edge.lo).take(MOST_LETTERS))?;
    }
    take(&mut conjunction.strings().iter().flat_map(word_of))?;
    Ok(letters)
}

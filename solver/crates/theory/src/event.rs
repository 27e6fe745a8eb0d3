//! What a check tells a [`Listener`]: plain data, with no sentence in it.

use alloc::boxed::Box;
use core::any::Any;

use base::{Map, Stop};
use engine::Lit;
use terms::{Assignment, TermId, Terms};

use crate::conjunction::Conjunction;
use crate::inference::{Conjunct, Inference, Lemma, Refutation, Rewrite};
use crate::plan::Plan;
use crate::round::{Candidate, Round};
use crate::vocabulary::Vocabulary;

/// Follows a check, and each search in it.
pub trait Listener: elimination::Listener {
    /// The statements have been simplified.
    fn on_simplified(&mut self, terms: &mut Terms, simplification: Simplification<'_>);

    /// A search is about to start on this plan's path. Its events speak of that path's variables.
    fn on_plan(&mut self, plan: &Plan, round: Round<'_>) -> Result<(), Stop>;

    /// The search has used up its turn. What this gives is handed back if it gets another.
    fn on_pause(&mut self) -> Bookmark;

    /// A search that was paused goes on.
    fn on_resume(&mut self, bookmark: &Bookmark);

    /// Something has happened outside a search. It is told only while the listener is open.
    fn on_news(&mut self, news: News<'_>, terms: &Terms, vocabulary: &Vocabulary);

    /// The answer is `unsat`. Making its core small may still take as long as the check has.
    fn on_unsat(&mut self);
}

/// What a listener needs to take up a search again. Only the listener knows what is in it.
pub type Bookmark = Box<dyn Any>;

/// What the simplifier has done.
pub struct Simplification<'a> {
    pub before: &'a [Conjunct],
    pub after: &'a [Conjunct],
    /// The variables that it has replaced, each with its replacement.
    pub definitions: &'a Map<TermId, TermId>,
    /// The first of its rewrites.
    pub rewrites: &'a [Rewrite],
}

/// One thing that the main loop does.
pub enum News<'a> {
    /// The engine has been told which words exclude each other.
    Enumerations(&'a [Inference]),
    /// A method has found a lemma about the conjunction. It rests on these literals.
    Lemma { lemma: &'a Lemma, premises: &'a [Lit], conjunction: &'a Conjunction },
    /// A method has found values, which are about to be judged.
    Candidate { candidate: &'a Candidate, conjunction: &'a Conjunction },
    /// The candidate fails this statement, and the engine has learnt these lemmas from that.
    Failure { statement: Conjunct, values: &'a Assignment, learnt: &'a [Inference] },
    /// Values that were simply tried are a model.
    Guess(&'a Assignment),
    /// The engine's clauses cannot all hold.
    Refutation(&'a Refutation),
}

/// Lends a listener out for a shorter time.
pub(crate) fn lend<'a>(
    listener: &'a mut Option<&mut dyn Listener>,
) -> Option<&'a mut dyn Listener> {
    listener.as_deref_mut().map(|it| it as &mut dyn Listener)
}

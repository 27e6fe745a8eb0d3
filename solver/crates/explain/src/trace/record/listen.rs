//! The recorder as the solver sees it: a listener to the theory and to its searches.

use alloc::boxed::Box;
use alloc::rc::Rc;

use base::Stop;
use elimination::{Event, FactId, NewFact};
use terms::Terms;
use theory::plan::Plan;
use theory::vocabulary::Vocabulary;
use theory::{Bookmark, News, Round, Simplification};

use super::Recorder;
use crate::trace::ShownPath;
use crate::trace::event::Moment;

/// The steps for which a method keeps a grid, a graph of systems or the comparisons behind a sum. Those
/// are bulky, and cannot be worked out later.
const STEPS_WITH_EVIDENCE: usize = 2000;

/// Where a search was when it was paused.
struct Pause {
    path: Rc<ShownPath>,
    previous: Option<u32>,
    steps: usize,
}

impl elimination::Listener for Recorder<'_> {
    fn is_open(&self) -> bool {
        !self.is_cut
    }

    fn wants_evidence(&self) -> bool {
        !self.is_cut && self.trace.len() < STEPS_WITH_EVIDENCE
    }

    fn on_fact(&mut self, fact: NewFact<'_>) -> FactId {
        self.fact(fact)
    }

    fn on_event(&mut self, event: Event) -> u32 {
        self.record(Moment::Search(event))
    }
}

impl theory::Listener for Recorder<'_> {
    fn on_simplified(&mut self, terms: &mut Terms, simplification: Simplification<'_>) {
        self.simplification(terms, simplification);
    }

    fn on_plan(&mut self, plan: &Plan, round: Round<'_>) -> Result<(), Stop> {
        let names = self.names(round.terms, round.vocabulary);
        let path = ShownPath::new(plan, round, &names.by_class(round.conjunction.classes()))?;
        self.switch_to(Rc::new(ShownPath { learnt: self.learnt.clone(), ..path }));
        (self.previous, self.resumed) = (None, None);
        Ok(())
    }

    fn on_pause(&mut self) -> Bookmark {
        Box::new(self.pause())
    }

    /// It takes a step to say so, if others have come between.
    fn on_resume(&mut self, bookmark: &Bookmark) {
        let Some(Some(pause)) = bookmark.downcast_ref::<Option<Pause>>() else { return };
        let is_current = self.pause().is_some_and(|now| Rc::ptr_eq(&now.path, &pause.path));
        if !is_current || pause.steps < self.trace.len() {
            self.switch_to(pause.path.clone());
            self.previous = pause.previous.filter(|_| !self.is_cut);
            self.resumed = Some(self.record(Moment::Resume));
        }
    }

    fn on_news(&mut self, news: News<'_>, terms: &Terms, vocabulary: &Vocabulary) {
        let names = &self.names(terms, vocabulary);
        match news {
            News::Enumerations(learnt) => self.enumerations(learnt, names),
            News::Lemma { lemma, premises, conjunction } => {
                self.lemma(lemma, premises, conjunction, names);
            }
            News::Candidate { candidate, conjunction } => {
                self.candidate(&candidate.basis, &candidate.words, conjunction, names);
            }
            News::Failure { statement, values, learnt } => {
                self.failure(statement, values, learnt, names);
            }
            News::Guess(values) => self.guess(values, names),
            News::Refutation(refutation) => self.refutation(refutation, names),
        }
    }

    fn on_unsat(&mut self) {
        self.observer.on_unsat();
    }
}

impl Recorder<'_> {
    fn switch_to(&mut self, path: Rc<ShownPath>) {
        // Past the limit, a path is kept only if its witness is.
        self.trace.paths.truncate(self.paths_used);
        self.path = Some(self.trace.paths.len() as u32);
        self.trace.paths.push(path);
        self.parent = Some(0);
    }

    fn pause(&self) -> Option<Pause> {
        let path = self.trace.paths.get(self.path? as usize)?.clone();
        Some(Pause { path, previous: self.previous, steps: self.trace.len() })
    }
}

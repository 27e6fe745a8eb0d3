//! The recorder as the solver sees it: a listener to the theory and to its searches.

use alloc::boxed::Box;

use base::Stop;
use elimination::{Event, FactId, NewFact};
use terms::Terms;
use theory::plan::Plan;
use theory::vocabulary::Vocabulary;
use theory::{Bookmark, News, Round, Simplification};

use super::event::Moment;
use super::record::Pause;
use super::{Recorder, ShownPath};

impl elimination::Listener for Recorder<'_> {
    fn is_open(&self) -> bool {
        Recorder::is_open(self)
    }

    fn wants_evidence(&self) -> bool {
        Recorder::wants_evidence(self)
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
        self.enter(ShownPath::new(plan, round, &names.by_class(round.conjunction.classes()))?);
        Ok(())
    }

    fn on_pause(&mut self) -> Bookmark {
        Box::new(self.pause())
    }

    fn on_resume(&mut self, bookmark: &Bookmark) {
        if let Some(Some(pause)) = bookmark.downcast_ref::<Option<Pause>>() {
            self.resume(pause);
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
        self.announce_unsat();
    }
}

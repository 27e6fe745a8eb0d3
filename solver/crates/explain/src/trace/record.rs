//! Builds a trace as the solver runs: places each event in the tree, and leaves out those that say nothing.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cell::RefCell;

use automata::{Automaton, Language, LetterSet};
use base::{Budget, Interner, Span};
use elimination::{Event, FactId, NewFact, VarId};
use terms::functions::{Construction, Machine};
use terms::{Assignment, Model, Problem, Role, Terms, Verdict};
use theory::vocabulary::{StrId, Vocabulary};

use super::counters::CounterNames;
use super::event::{Drawing, Entry, Fact, Statement};
use super::gather::{self, Reader};
use super::naming::{Naming, Origin};
use super::{
    Evidence, Names, Observer, PictureId, Rewritten, ShownPath, Text, Trace, Wording, fill,
    show_letters,
};
use crate::trace::event::Moment::{self, Search};
use crate::trace::print::show_statement;

/// The most steps of a witness that are recorded past the limit.
const ENDING_STEPS: usize = 1000;

/// The steps for which a method keeps a grid, a graph of systems or the comparisons behind a sum. Those
/// are bulky, and cannot be worked out later.
const STEPS_WITH_EVIDENCE: usize = 2000;

/// Where a search was when it was paused.
pub(crate) struct Pause {
    path: Rc<ShownPath>,
    previous: Option<u32>,
    steps: usize,
}

pub(crate) struct Recorder<'a> {
    trace: Trace,
    observer: &'a mut dyn Observer,
    limit: usize,
    is_cut: bool,
    /// The step that new ones hang under, and the last that changed the program.
    parent: Option<u32>,
    previous: Option<u32>,
    path: Option<u32>,
    /// How many of the trace's paths a step may refer to.
    paths_used: usize,
    naming: Naming,
    /// A product that has been left out, and the one part of it that says something.
    idle_product: Option<(FactId, FactId)>,
    /// The step at which the present search was last resumed.
    resumed: Option<u32>,
    anonymous: Rc<RefCell<Interner<StrId>>>,
    /// The last lemma of a method.
    pub(super) learnt: Option<Text>,
    /// If the simplifier has made a statement false, what it has put in place of its variables.
    pub(super) falsifying: Vec<Rewritten>,
}

impl<'a> Recorder<'a> {
    pub fn of_problem(
        observer: &'a mut dyn Observer,
        terms: &Terms,
        problem: &Problem,
        limit: u32,
        budget: &Budget,
    ) -> Self {
        let wording = if problem.is_javascript { Wording::JavaScript } else { Wording::Path };
        // If the budget runs out here, it does so again at the first step of the solve.
        let statements = (problem.statements.iter())
            .take_while(|_| budget.poll().is_ok())
            .filter(|it| !(problem.is_javascript && it.role == Role::Alphabet))
            .map(|it| Statement { text: show_statement(terms, it, wording), source: Some(it.span) })
            .collect();
        let (alphabet, stated) =
            (problem.alphabet.clone(), super::equations::dependencies(terms, problem));
        let sigma = super::sigma::of(terms, problem);
        Self::new(
            observer,
            Trace { statements, alphabet, sigma, wording, stated, ..Trace::default() },
            limit,
        )
    }

    /// For an answer that has no search behind it.
    pub fn of_nothing(observer: &'a mut dyn Observer, wording: Wording, limit: u32) -> Self {
        Self::new(observer, Trace { wording, ..Trace::default() }, limit)
    }

    fn new(observer: &'a mut dyn Observer, trace: Trace, limit: u32) -> Self {
        let mut recorder = Self {
            trace,
            observer,
            limit: limit.max(1) as usize,
            is_cut: false,
            parent: None,
            previous: None,
            path: None,
            paths_used: 0,
            naming: Naming::default(),
            idle_product: None,
            resumed: None,
            anonymous: Rc::default(),
            learnt: None,
            falsifying: Vec::new(),
        };
        recorder.record(Moment::Start);
        recorder
    }

    pub fn finish(mut self, verdict: &Verdict) -> Trace {
        self.record(Moment::Verdict(verdict.clone()));
        self.trace
    }

    /// Whether the steps of the search are still being kept.
    pub fn is_open(&self) -> bool {
        !self.is_cut
    }

    /// Whether it is worth building evidence for the next step.
    pub fn wants_evidence(&self) -> bool {
        self.is_open() && self.trace.len() < STEPS_WITH_EVIDENCE
    }

    pub fn names<'n>(&self, terms: &'n Terms, vocabulary: &'n Vocabulary) -> Names<'n> {
        Names {
            terms,
            vocabulary,
            classes: None,
            own_counts: &[],
            anonymous: self.anonymous.clone(),
        }
    }

    /// Starts on a path. Its variables are those of the events that follow.
    pub fn enter(&mut self, path: ShownPath) {
        self.switch_to(Rc::new(ShownPath { learnt: self.learnt.clone(), ..path }));
        (self.previous, self.resumed) = (None, None);
    }

    fn switch_to(&mut self, path: Rc<ShownPath>) {
        // Past the limit, a path is kept only if its witness is.
        self.trace.paths.truncate(self.paths_used);
        self.path = Some(self.trace.paths.len() as u32);
        self.trace.paths.push(path);
        self.parent = Some(0);
    }

    pub fn pause(&self) -> Option<Pause> {
        let path = self.trace.paths.get(self.path? as usize)?.clone();
        Some(Pause { path, previous: self.previous, steps: self.trace.len() })
    }

    /// Goes back to a search that was paused, with a step that says so if others have come between.
    pub fn resume(&mut self, pause: &Pause) {
        let is_current = self.pause().is_some_and(|now| Rc::ptr_eq(&now.path, &pause.path));
        if is_current && pause.steps == self.trace.len() {
            return;
        }
        self.switch_to(pause.path.clone());
        self.previous = pause.previous.filter(|_| self.is_open());
        self.resumed = Some(self.record(Moment::Resume));
    }

    /// Keeps the evidence of a model that was found by trying inputs.
    pub fn tried(&mut self, model: &Model) {
        self.trace.model = alloc::vec![Evidence::Values(self.trace.wording.trial(model))];
        self.trace.is_tried = true;
    }

    /// Keeps the evidence of a model for the verdict.
    pub fn model(&mut self, terms: &Terms, problem: &Problem, values: &Assignment) {
        self.trace.model = gather::of_model(terms, problem, values);
    }

    /// A statement of the program beside what it has become, unless that is the same.
    pub(super) fn rewritten(&self, source: Span, after: &Text) -> Option<Rewritten> {
        let before =
            self.trace.statements.iter().rfind(|it| it.source == Some(source))?.text.clone();
        let is_same = before.to_string().ends_with(&after.to_string());
        (!is_same).then(|| Rewritten { before, after: after.clone(), source: Some(source) })
    }

    fn shown_path(&self) -> &ShownPath {
        self.path.map_or(&self.trace.no_path, |path| &self.trace.paths[path as usize])
    }

    /// Takes in a constraint, for the next event to refer to.
    pub fn fact(&mut self, NewFact { variable, language, given, shares }: NewFact<'_>) -> FactId {
        let given = given.and_then(|index| self.shown_path().written.get(index)).cloned();
        let mut fact = Fact { variable, given, ..self.nameless(language) };
        if language.is_counted() {
            fact.counters = CounterNames {
                own: self.shown_path().counter_names.clone(),
                shares: shares.into(),
            };
        }
        self.trace.facts.push(fact)
    }

    fn nameless(&self, language: &Language) -> Fact {
        let name = self.alphabet_name(language);
        Fact {
            variable: VarId::default(),
            language: language.clone(),
            counters: CounterNames::default(),
            step: self.trace.len() as u32,
            is_alphabet: name.is_some(),
            name: name.unwrap_or_default(),
            family: None,
            picture: PictureId(0),
            given: None,
        }
    }

    /// Names a language of the program, for a step that belongs to no path.
    pub(super) fn reader(&mut self, label: &str, language: &Language) -> Reader {
        let mut fact = self.nameless(language);
        self.naming.name(&mut fact, label, Origin::Given, &mut self.trace.drawings);
        let Fact { name, picture, language, counters, .. } = fact;
        Reader { name: Text::code(name), picture: Some(picture), language, counters }
    }

    /// The name of a language that says no more than which letters the inputs use. That is `Σ*`,
    /// unless computed strings have other letters too.
    fn alphabet_name(&self, language: &Language) -> Option<String> {
        let is_plain = |a: &&Automaton| a.state_count() == 1 && !a.is_empty() && !a.is_counted();
        let edges = language.as_built().filter(is_plain)?.graph().edges(0);
        let letters = LetterSet::from_ranges(edges.iter().map(|edge| (edge.lo, edge.hi)));
        let Trace { alphabet, sigma, .. } = &self.trace;
        match Some(&letters) == alphabet.as_ref() {
            true if alphabet != sigma => Some(format!("/{}*/", show_letters(&letters))),
            is_alphabet => (is_alphabet || letters.is_all()).then(|| "Σ*".into()),
        }
    }

    /// Names the constraints that an event brings in.
    fn name_facts(&mut self, event: &Moment) {
        let (from, to, construction) = match event {
            Search(Event::Path { given, .. }) => {
                given.iter().for_each(|&fact| self.name_given(fact));
                return;
            }
            Search(Event::Image(fact)) | Search(Event::Product { result: fact, .. }) => {
                return self.name(*fact, Origin::Built);
            }
            Search(Event::PreImage { from, to, construction }) => (*from, to, construction.clone()),
            Search(Event::Case { split, to, .. }) => {
                match &self.trace.entries[*split as usize].moment {
                    Search(Event::Split { from, construction, .. }) => {
                        (*from, to, construction.clone())
                    }
                    _ => unreachable!("cases follow a split"),
                }
            }
            _ => return,
        };
        let parent = self.trace.facts[from].clone();
        for (index, &fact) in to.iter().enumerate() {
            let is_built = match construction {
                Construction::Cayley { .. } => index == 0,
                Construction::Through(_) | Construction::Reverse | Construction::Window => true,
                Construction::Strip | Construction::Split { .. } | Construction::Other => false,
            };
            self.name(fact, if is_built { Origin::Built } else { Origin::MovedMarks(&parent) });
        }
    }

    fn name_given(&mut self, id: FactId) {
        self.name(id, Origin::Given);
        let fact = &mut self.trace.facts[id];
        let counters = fact.language.as_built().map(|automaton| automaton.graph().counters());
        if let Some(&[counter]) = counters.as_deref() {
            let text = fill("counts {}", &[&Text::code(fact.counters.name(counter))]);
            fact.given = Some(Statement { text, source: None });
        }
    }

    fn name(&mut self, id: FactId, origin: Origin<'_>) {
        let label = self.shown_path().variables[self.trace.facts[id].variable].label.clone();
        self.naming.name(&mut self.trace.facts[id], &label, origin, &mut self.trace.drawings);
    }

    /// Whether an event says nothing, as the pre-image of all words being all words does.
    fn is_idle(&mut self, event: &mut Moment) -> bool {
        let facts = &self.trace.facts;
        let idle_product = self.idle_product.take();
        match event {
            Search(Event::PreImage { from, .. }) | Search(Event::Split { from, .. }) => {
                idle_product
                    .filter(|(result, _)| result == from)
                    .inspect(|&(_, part)| *from = part);
            }
            _ => {}
        }
        match event {
            Search(Event::Path { .. }) => {
                let path = self.shown_path();
                path.variables.len() == 0 && path.others.is_empty() && path.choices.is_empty()
            }
            Search(Event::PreImage { from, to, .. }) => {
                to.iter().chain([&*from]).all(|&it| facts[it].is_alphabet)
            }
            Search(Event::Product { parts, result }) => {
                let mut telling = parts.iter().filter(|&&it| !facts[it].is_alphabet);
                let only = telling.next().or(parts.first()).filter(|_| telling.next().is_none());
                let same = only.filter(|&&it| facts[it].language == facts[*result].language);
                self.idle_product = same.map(|&part| (*result, part));
                same.is_some()
            }
            _ => false,
        }
    }

    pub(super) fn sigma(&self) -> Option<&LetterSet> {
        self.trace.sigma.as_ref()
    }

    pub(super) fn draw(&mut self, drawing: Drawing) -> PictureId {
        self.trace.drawings.push(drawing);
        PictureId(self.trace.drawings.len() as u32 - 1)
    }

    /// Adds a step, and gives its number. Past the limit only the ending is kept.
    pub(super) fn record(&mut self, mut event: Moment) -> u32 {
        let length = self.trace.len();
        let is_kept = match event {
            Moment::Verdict(_) | Moment::Cut => true,
            Search(Event::Witness { .. }) | Search(Event::Evaluate(_)) => {
                length < self.limit + ENDING_STEPS
            }
            _ => length < self.limit,
        };
        if !is_kept {
            if !core::mem::replace(&mut self.is_cut, true) {
                self.record(Moment::Cut);
            }
            return 0;
        }
        if self.is_idle(&mut event) {
            // A later step may still speak of what this one has made.
            if let Search(Event::PreImage { .. }) = event {
                self.name_facts(&event);
            }
            if self.trace.idle.len() < self.limit {
                self.trace.idle.push(length as u32);
            }
            return 0;
        }
        self.name_facts(&event);
        let step = length as u32;
        let follows = self.previous;
        let (mut parent, mut previous, mut path) = (self.parent, self.previous, self.path);
        let (mut machine, mut cayley) = (None, None);
        match &event {
            Moment::Start | Search(Event::Path { .. }) | Moment::Resume => self.parent = Some(step),
            Search(Event::PreImage { from, construction, .. })
            | Search(Event::Split { from, construction, .. }) => {
                (machine, cayley) = self.draw_method(*from, construction);
                if matches!(event, Search(Event::Split { .. })) {
                    self.parent = Some(step);
                }
            }
            Search(Event::Case { split, .. }) => {
                (parent, previous) = (self.under(*split), Some(*split));
                self.parent = Some(step);
            }
            Search(Event::Backtrack { split, .. }) | Search(Event::BackJump { split, .. }) => {
                (parent, previous) = (self.under(*split), Some(*split));
            }
            Moment::Cut | Moment::Verdict(_) => {
                (parent, previous, path, self.parent) = (Some(0), None, None, Some(0));
            }
            _ => {}
        }
        self.paths_used = path.map_or(self.paths_used, |path| path as usize + 1);
        self.previous = (!self.is_cut).then_some(step);
        self.trace.entries.push(Entry {
            moment: event,
            parent,
            previous,
            follows,
            path,
            machine,
            cayley,
        });
        self.observer.on_step(&self.trace);
        step
    }

    pub fn announce_unsat(&mut self) {
        self.observer.on_unsat();
    }

    /// The parent for a step of a split. A subtree is a run of steps, so it cannot reach over a pause.
    fn under(&self, split: u32) -> Option<u32> {
        Some(split).max(self.resumed)
    }

    /// Records a step that belongs to no path.
    pub(super) fn record_aside(&mut self, event: Moment) {
        (self.parent, self.previous, self.path) = (Some(0), None, None);
        self.record(event);
    }

    fn draw_method(
        &mut self,
        from: FactId,
        construction: &Construction,
    ) -> (Option<PictureId>, Option<PictureId>) {
        match construction {
            Construction::Through(machine) => {
                // A reader knows the two-way transducer, and not its product with the automaton.
                let definition = self.shown_path().definition(self.trace.facts[from].variable);
                let own = definition.and_then(|it| it.function.traits.machine.clone());
                let shown: Machine = own.unwrap_or_else(|| machine.clone());
                (Some(self.draw(Drawing::Machine(shown))), None)
            }
            Construction::Cayley { marker, of, known } => {
                let marker = self.draw(Drawing::Machine(marker.clone()));
                (
                    Some(marker),
                    Some(self.draw(Drawing::Cayley(of.clone(), known.clone(), Default::default()))),
                )
            }
            _ => (None, None),
        }
    }
}

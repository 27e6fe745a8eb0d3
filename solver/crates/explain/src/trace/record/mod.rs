//! Builds a trace as the solver runs: places each event in the tree, and leaves out those that say nothing.

mod facts;
mod listen;

use alloc::rc::Rc;
use alloc::string::ToString;
use alloc::vec::Vec;
use core::cell::RefCell;

use automata::LetterSet;
use base::{Budget, Interner, Span};
use elimination::{Event, FactId};
use terms::functions::{Construction, LoopPicture, Machine};
use terms::{Assignment, Model, Problem, Role, Terms, Verdict};
use theory::StrId;
use theory::vocabulary::Vocabulary;

use super::event::Moment::{self, Search};
use super::event::{Drawing, Entry, Statement};
use super::gather::{self};
use super::loops;
use super::naming::Naming;
use super::print::show_statement;
use super::{Evidence, Names, Observer, PictureId, Rewritten, ShownPath, Text, Trace, Wording};

/// The most steps of a witness that are recorded past the limit.
const ENDING_STEPS: usize = 1000;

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
        let trace = Trace { statements, alphabet, sigma, wording, stated, ..Trace::default() };
        let mut recorder = Self::new(observer, trace, limit);
        if problem.is_javascript {
            recorder.loops(terms, problem, budget);
        }
        recorder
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

    pub fn names<'n>(&self, terms: &'n Terms, vocabulary: &'n Vocabulary) -> Names<'n> {
        Names {
            terms,
            vocabulary,
            classes: None,
            own_counts: &[],
            anonymous: self.anonymous.clone(),
        }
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
                path.variables.is_empty() && path.others.is_empty() && path.choices.is_empty()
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
            Moment::Loop(looped) => machine = self.draw_loop(&looped.origin),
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

    /// The parent for a step of a split. A subtree is a run of steps, so it cannot reach over a pause.
    fn under(&self, split: u32) -> Option<u32> {
        Some(split).max(self.resumed)
    }

    /// Records a step that belongs to no path.
    pub(super) fn record_aside(&mut self, event: Moment) {
        (self.parent, self.previous, self.path) = (Some(0), None, None);
        self.record(event);
    }

    fn draw_loop(&mut self, LoopPicture { machine, .. }: &LoopPicture) -> Option<PictureId> {
        loops::is_drawn(machine).then(|| self.draw(Drawing::Loop(machine.clone())))
    }

    fn draw_method(
        &mut self,
        from: FactId,
        construction: &Construction,
    ) -> (Option<PictureId>, Option<PictureId>) {
        match construction {
            Construction::Through(machine) => {
                let definition = self.shown_path().definition(self.trace.facts[from].variable);
                if let Some(origin) = definition.and_then(|it| it.function.traits.origin.clone()) {
                    return (self.draw_loop(&origin), None);
                }
                // A reader knows the two-way transducer, and not its product with the automaton.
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

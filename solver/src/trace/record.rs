//! Builds a trace as the solver runs: places each event in the tree, and names the automata.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::event::{Drawing, Entry, Event, Fact, FactId, Statement};
use super::{Names, Observer, PictureId, ShownPath, Text, Trace};
use crate::automata::{Automaton, Language, LetterSet, State};
use crate::collections::{Interner, Map};
use crate::functions::Construction;
use crate::ids::{StrId, VarId};
use crate::term::Terms;
use crate::vocabulary::Vocabulary;

/// The most steps of a witness that are recorded past the limit.
const ENDING_STEPS: usize = 1000;

/// The steps that get bulky evidence. Nobody reads further one step at a time.
const STEPS_WITH_EVIDENCE: usize = 2000;

/// Where a search was when it was paused.
pub(crate) struct Bookmark {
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
    names: Map<Language, (String, PictureId)>,
    /// The name of each graph, by its view with no marks.
    graphs: Map<Automaton, String>,
    count: u32,
    /// The step at which the present search was last resumed.
    resumed: Option<u32>,
    anonymous: Rc<RefCell<Interner<StrId>>>,
    /// The last lemma of a method.
    pub(super) learnt: Option<Text>,
}

impl<'a> Recorder<'a> {
    pub fn new(
        observer: &'a mut dyn Observer,
        statements: Vec<Statement>,
        alphabet: Option<LetterSet>,
        limit: u32,
    ) -> Self {
        let mut recorder = Self {
            trace: Trace { statements, alphabet, ..Trace::default() },
            observer,
            limit: limit.max(1) as usize,
            is_cut: false,
            parent: None,
            previous: None,
            path: None,
            paths_used: 0,
            names: Map::default(),
            graphs: Map::default(),
            count: 0,
            resumed: None,
            anonymous: Rc::default(),
            learnt: None,
        };
        recorder.record(Event::Start);
        recorder
    }

    pub fn finish(self) -> Trace {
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

    pub fn bookmark(&self) -> Option<Bookmark> {
        let path = self.trace.paths.get(self.path? as usize)?.clone();
        Some(Bookmark { path, previous: self.previous, steps: self.trace.len() })
    }

    /// Goes back to a search that was paused, with a step that says so if others have come between.
    pub fn resume(&mut self, bookmark: &Bookmark) {
        let is_current = self.bookmark().is_some_and(|now| Rc::ptr_eq(&now.path, &bookmark.path));
        if is_current && bookmark.steps == self.trace.len() {
            return;
        }
        self.switch_to(bookmark.path.clone());
        self.previous = bookmark.previous.filter(|_| self.is_open());
        self.resumed = Some(self.record(Event::Resume));
    }

    /// Names a constraint, for events to refer to.
    pub fn fact(
        &mut self,
        variable: VarId,
        language: &Language,
        given: Option<Statement>,
    ) -> FactId {
        let is_alphabet = self.is_alphabet(language);
        let (name, picture) = self.names.get(language).cloned().unwrap_or_else(|| {
            let name = if is_alphabet { "Σ*".into() } else { self.name(language) };
            let named = (name, self.draw(Drawing::Language(language.clone())));
            self.names.insert(language.clone(), named.clone());
            named
        });
        self.trace.facts.push(Fact { variable, name, picture, is_alphabet, given })
    }

    fn is_alphabet(&self, language: &Language) -> bool {
        let is_plain = |a: &&Automaton| a.state_count() == 1 && !a.is_empty() && !a.is_counted();
        let edges =
            language.as_built().filter(is_plain).map(|automaton| automaton.graph().edges(0));
        let letters =
            edges.map(|edges| LetterSet::from_ranges(edges.iter().map(|edge| (edge.lo, edge.hi))));
        letters.is_some_and(|letters| letters.is_all() || Some(letters) == self.trace.alphabet)
    }

    /// A new graph is A1, A2 and so on. Another view of a known one is named by its marks.
    fn name(&mut self, language: &Language) -> String {
        let bare = language.as_built().map(|automaton| (automaton, automaton.between(&[], &[])));
        if let Some((view, graph)) = bare.as_ref().and_then(|b| Some((b.0, self.graphs.get(&b.1)?)))
        {
            let set = |states: &[State]| {
                let mut names: Vec<String> =
                    states.iter().take(4).map(|&state| view.graph().state_name(state)).collect();
                names.extend((states.len() > 4).then(|| "…".into()));
                match &names[..] {
                    [] => "∅".into(),
                    [only] => only.clone(),
                    _ => format!("{{{}}}", names.join(", ")),
                }
            };
            return format!("{graph}({}, {})", set(view.starts()), set(view.accepting()));
        }
        self.count += 1;
        let name = format!("A{}", self.count);
        self.graphs.extend(bare.map(|(_, bare)| (bare, name.clone())));
        name
    }

    fn draw(&mut self, drawing: Drawing) -> PictureId {
        self.trace.drawings.push(drawing);
        PictureId(self.trace.drawings.len() as u32 - 1)
    }

    /// Adds a step, and gives its number. Past the limit only the ending is kept.
    pub fn record(&mut self, event: Event) -> u32 {
        let length = self.trace.len();
        let is_kept = match event {
            Event::Verdict(_) | Event::Cut => true,
            Event::Witness { .. } | Event::Evaluate { .. } => length < self.limit + ENDING_STEPS,
            _ => length < self.limit,
        };
        if !is_kept {
            if !core::mem::replace(&mut self.is_cut, true) {
                self.record(Event::Cut);
            }
            return 0;
        }
        let step = length as u32;
        let (mut parent, mut previous, mut path) = (self.parent, self.previous, self.path);
        let (mut machine, mut cayley) = (None, None);
        match &event {
            Event::Start | Event::Path { .. } | Event::Resume => self.parent = Some(step),
            Event::PreImage { from, construction, .. }
            | Event::Split { from, construction, .. } => {
                (machine, cayley) = self.draw_method(*from, construction);
                if matches!(event, Event::Split { .. }) {
                    self.parent = Some(step);
                }
            }
            Event::Case { split, .. } => {
                (parent, previous) = (self.under(*split), Some(*split));
                self.parent = Some(step);
            }
            Event::Backtrack { split, .. } | Event::BackJump { split, .. } => {
                (parent, previous) = (self.under(*split), Some(*split));
            }
            Event::Cut | Event::Verdict(_) => {
                (parent, previous, path, self.parent) = (Some(0), None, None, Some(0));
            }
            _ => {}
        }
        self.paths_used = path.map_or(self.paths_used, |path| path as usize + 1);
        self.previous = (!self.is_cut).then_some(step);
        self.trace.entries.push(Entry { event, parent, previous, path, machine, cayley });
        self.observer.on_step(&self.trace);
        step
    }

    /// The parent for a step of a split. A subtree is a run of steps, so it cannot reach over a pause.
    fn under(&self, split: u32) -> Option<u32> {
        Some(split).max(self.resumed)
    }

    /// Records a step that belongs to no path.
    pub(super) fn record_aside(&mut self, event: Event) {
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
                (Some(self.draw(Drawing::Machine(machine.clone()))), None)
            }
            Construction::Cayley { marker, of, known } => {
                let fact = self.trace.facts[from].picture;
                self.trace.drawings[fact.0 as usize] = Drawing::Language(of.clone().into());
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

//! Builds a trace as the solver runs: places each event in the tree, and names the automata.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::event::{Drawing, Entry, Event, Fact, FactId, ShownPath, Statement};
use super::{Observer, PictureId, Trace};
use crate::automata::{Automaton, Language, LetterSet, State};
use crate::collections::Map;
use crate::functions::Method;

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
    names: Map<Language, (String, PictureId)>,
    /// The name of each graph, by its view with no marks.
    graphs: Map<Automaton, String>,
    count: u32,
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

    /// Whether no step has followed the first.
    pub fn has_only_started(&self) -> bool {
        self.trace.len() == 1
    }

    /// Starts on a path. Its variables are those of the events that follow.
    pub fn enter(&mut self, path: ShownPath) {
        // Past the limit, a path is kept only if its witness is.
        self.trace.paths.truncate(self.paths_used);
        self.path = Some(self.trace.paths.len() as u32);
        self.trace.paths.push(path);
        (self.parent, self.previous) = (Some(0), None);
    }

    /// Names a constraint, for events to refer to.
    pub fn fact(&mut self, variable: u32, language: &Language, given: Option<Statement>) -> FactId {
        let is_alphabet = self.is_alphabet(language);
        let (name, picture) = self.names.get(language).cloned().unwrap_or_else(|| {
            let name = if is_alphabet { "Σ*".into() } else { self.name(language) };
            let named = (name, self.draw(Drawing::Language(language.clone())));
            self.names.insert(language.clone(), named.clone());
            named
        });
        self.trace.facts.push(Fact { variable, name, picture, is_alphabet, given });
        self.trace.facts.len() as FactId - 1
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
            Event::Start | Event::Path { .. } => self.parent = Some(step),
            Event::PreImage { from, method, .. } | Event::Split { from, method, .. } => {
                (machine, cayley) = self.draw_method(*from, method);
                if matches!(event, Event::Split { .. }) {
                    self.parent = Some(step);
                }
            }
            Event::Case { split, .. } => {
                (parent, previous, self.parent) = (Some(*split), Some(*split), Some(step));
            }
            Event::Backtrack { split, .. } | Event::BackJump { split, .. } => {
                (parent, previous) = (Some(*split), Some(*split));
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

    /// Records a step that belongs to no path.
    pub fn record_aside(&mut self, event: Event) {
        (self.parent, self.previous, self.path) = (Some(0), None, None);
        self.record(event);
    }

    fn draw_method(
        &mut self,
        from: FactId,
        method: &Method,
    ) -> (Option<PictureId>, Option<PictureId>) {
        match method {
            Method::Through(machine) => (Some(self.draw(Drawing::Machine(machine.clone()))), None),
            Method::Cayley { marker, of, known } => {
                let fact = self.trace.facts[from as usize].picture;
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

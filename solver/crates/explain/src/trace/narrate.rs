//! Tells each event as a step: its place and title in the tree, and the names in its sentence.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use elimination::{Arithmetic, Event, FactId, Occasion, VarId};
use terms::Verdict;
use terms::functions::CaseName;

use super::cayley::node_name;
use super::event::Entry;
use super::event::Moment::{self, Search};
use super::{
    Evidence, Figure, Outline, ShownPath, Split, Step, StepKind, Text, Trace, Wording, fill, list,
};

impl Trace {
    /// A step's place in the search tree.
    pub fn outline(&self, step: usize) -> Option<Outline> {
        Some(self.teller(step)?.outline())
    }

    /// At a back-jump, the names of the cases that it skips. It costs far less than [`Self::step`].
    pub fn skipped_cases(&self, step: usize) -> Vec<String> {
        let Some(teller) = self.teller(step) else { return Vec::new() };
        let Search(Event::BackJump { split, tried, .. }) = &teller.entry.moment else {
            return Vec::new();
        };
        let (split, from) = teller.split(*split);
        let Search(Event::Split { cases, .. }) = &split.entry.moment else { return Vec::new() };
        let skipped = (0..).zip(cases.iter()).filter(|(case, _)| !tried.contains(case));
        skipped.map(|(case, name)| split.case_name(from, case, name)).collect()
    }

    /// At a split, its number and its cases. It costs far less than [`Self::step`].
    pub fn split(&self, step: usize) -> Option<Split> {
        self.teller(step)?.cases_on_offer()
    }

    /// At a case that is a node of a Cayley graph, the node's name in the graph over all letters, if
    /// that is another. The first two releases named the case so, and stored links still do.
    pub fn case_alias(&self, step: usize) -> Option<String> {
        let teller = self.teller(step)?;
        let Search(Event::Case { split, name: CaseName::Node(word), .. }) = &teller.entry.moment
        else {
            return None;
        };
        self.node_alias(teller.split(*split).0.entry.cayley, word)
    }

    /// A step, with its sentence and its figures.
    pub fn step(&self, step: usize) -> Option<Step> {
        let teller = self.teller(step)?;
        let mut step = Step { outline: teller.outline(), ..Step::default() };
        step.sentence = teller.tell(&mut step);
        if self.wording == Wording::JavaScript && step.source.is_none() {
            step.source = teller.nearest_source();
        }
        // Example words come after a sum or a choice, which are the point of their steps.
        let place = match teller.entry.moment {
            Moment::Aside(_) => 0,
            _ => step.evidence.iter().take_while(|it| !matches!(it, Evidence::Counters(_))).count(),
        };
        step.evidence.splice(place..place, teller.gather());
        Some(step)
    }

    pub(super) fn teller(&self, step: usize) -> Option<Teller<'_>> {
        let entry = self.entries.get(step)?;
        let path = entry.path.map_or(&self.no_path, |path| &self.paths[path as usize]);
        Some(Teller { trace: self, index: step, entry, path })
    }

    /// `x ∈ A1`, followed by the program's own words for it if it has any.
    pub(super) fn caption(&self, path: &ShownPath, id: FactId) -> Text {
        let fact = &self.facts[id];
        let short = fill("{}` ∈ `{}", &[&path.label(fact.variable), &Text::code(&fact.name)]);
        match &fact.given {
            Some(given) if given.source.is_none() => fill("{} ({})", &[&short, &given.text]),
            Some(given) if given.text.to_string() != fact.name => {
                fill("{}` = `{}", &[&short, &given.text])
            }
            _ => short,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Teller<'a> {
    pub trace: &'a Trace,
    pub index: usize,
    pub entry: &'a Entry,
    pub path: &'a ShownPath,
}

impl Teller<'_> {
    pub(super) fn variable(self, fact: FactId) -> VarId {
        self.trace.facts[fact].variable
    }

    pub(super) fn subject(self, fact: FactId) -> Text {
        self.path.label(self.variable(fact))
    }

    pub(super) fn name(self, fact: FactId) -> Text {
        Text::code(&self.trace.facts[fact].name)
    }

    pub(super) fn fact(self, fact: FactId) -> Text {
        fill("{}` ∈ `{}", &[&self.subject(fact), &self.name(fact)])
    }

    pub(super) fn facts(self, facts: &[FactId]) -> Text {
        list(facts.iter().map(|&fact| self.fact(fact)))
    }

    /// The constraints that are worth telling. One such as `x in Σ*` only says which letters there are.
    pub(super) fn telling(self, facts: &[FactId]) -> Vec<FactId> {
        facts.iter().copied().filter(|&fact| !self.trace.facts[fact].is_alphabet).collect()
    }

    pub(super) fn figures(self, facts: &[FactId]) -> Vec<Figure> {
        let figure = |&fact: &FactId| Figure {
            caption: self.trace.caption(self.path, fact),
            picture: self.trace.facts[fact].picture,
        };
        facts.iter().map(figure).collect()
    }

    pub(super) fn argument(self, fact: FactId, index: usize) -> Text {
        let definition = self.path.definition(self.variable(fact));
        let argument = definition.and_then(|definition| definition.arguments.get(index));
        argument.map_or(Text::default(), |&argument| self.path.label(argument))
    }

    /// The split at an earlier step, and the constraint that it took apart.
    pub(super) fn split(self, step: u32) -> (Self, FactId) {
        let entry = &self.trace.entries[step as usize];
        let Search(Event::Split { from, .. }) = entry.moment else {
            unreachable!("cases follow a split")
        };
        (Self { index: step as usize, entry, ..self }, from)
    }

    pub(super) fn cases_on_offer(self) -> Option<Split> {
        let Search(Event::Split { from, number, cases, has_more, .. }) = &self.entry.moment else {
            return None;
        };
        let cases = (0..).zip(cases.iter()).map(|(case, name)| self.case_name(*from, case, name));
        let (number, has_more, cases) = (*number, *has_more, cases.collect());
        Some(Split { number, cases, has_more, current: None, skipped: Vec::new() })
    }

    pub(super) fn case_name(self, from: FactId, index: u32, name: &CaseName) -> String {
        match name {
            CaseName::State(state) => (self.trace.facts[from].language.as_built())
                .map_or(format!("q{state}"), |automaton| automaton.graph().state_name(*state)),
            CaseName::Node(word) => node_name(&self.trace.node_word(self.entry.cayley, word)),
            CaseName::Plain => format!("{}", index + 1),
        }
    }

    pub(super) fn outline(self) -> Outline {
        let word = |variable: VarId, word| {
            fill("{}` = `{}", &[&self.path.label(variable), &self.trace.wording.quoted(word)])
        };
        let (kind, title) = match &self.entry.moment {
            Moment::Start => (StepKind::Start, Text::plain("The program")),
            Moment::Loop(looped) => (StepKind::Loop, looped.title()),
            Search(Event::Path { occasion, .. }) => {
                let title = match occasion {
                    Occasion::Only => Text::plain("Constraints as automata"),
                    Occasion::Path(number) => self.trace.wording.way(*number),
                    Occasion::Images => Text::plain("Again, with images"),
                    Occasion::Narrow(_) => Text::plain("Again, with short words"),
                    Occasion::Counting => Text::plain("Again, counting letters"),
                    Occasion::Agreement => Text::plain("Again, with one word"),
                };
                (StepKind::Path, title)
            }
            Search(Event::Image(fact)) => {
                (StepKind::Product, fill("Image for {}", &[&self.subject(*fact)]))
            }
            Search(Event::Product { result, .. }) => {
                (StepKind::Product, fill("Product for {}", &[&self.subject(*result)]))
            }
            Search(Event::Narrowed { part, .. }) => {
                (StepKind::Product, fill("Short words for {}", &[&self.subject(*part)]))
            }
            Search(Event::PreImage { from, .. }) => {
                (StepKind::PreImage, fill("Pre-image of {}", &[&self.fact(*from)]))
            }
            Search(Event::Split { from, .. }) => {
                (StepKind::Split, fill("Split {}", &[&self.fact(*from)]))
            }
            Search(Event::Case { split, index, name, .. }) => {
                let (split, from) = self.split(*split);
                let name = split.case_name(from, *index, name);
                (StepKind::Case, fill("Case {}", &[&Text::code(name)]))
            }
            Search(Event::Conflict { facts, .. }) => {
                (StepKind::Conflict, fill("Conflict: {}", &[&self.facts(facts)]))
            }
            Search(Event::Backtrack { .. }) => {
                (StepKind::Backtrack, Text::plain("No case is left"))
            }
            Search(Event::BackJump { .. }) => (StepKind::BackJump, Text::plain("Jump back")),
            Search(Event::Arithmetic { outcome: Arithmetic::Fits(_), .. }) => {
                (StepKind::Arithmetic, Text::plain("The numbers fit"))
            }
            Search(Event::Arithmetic { .. }) => {
                (StepKind::Arithmetic, Text::plain("The numbers conflict"))
            }
            Moment::Resume => (StepKind::Path, Text::plain("Back to the search")),
            Moment::Aside(aside) => {
                let (kind, title) = aside.topic.outline();
                (kind, Text::plain(title))
            }
            Search(Event::Witness { variable, value, .. }) => {
                (StepKind::Witness, word(*variable, value))
            }
            Search(Event::Evaluate(it)) => (StepKind::Evaluate, word(it.variable, &it.value)),
            Moment::Cut => (StepKind::Cut, Text::plain("Steps left out")),
            Moment::Verdict(verdict) => {
                let kind = match verdict {
                    Verdict::Sat(_) => StepKind::Sat,
                    Verdict::Unsat(_) => StepKind::Unsat,
                    Verdict::Unknown(_) => StepKind::Unknown,
                };
                (kind, self.trace.wording.verdict_title(verdict))
            }
        };
        Outline { kind, parent: self.entry.parent, title }
    }
}

//! The evidence for `unsat`, and for a search that has not come to an end.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Map, Span};
use elimination::{Arithmetic, Event, FactId};
use readers::Position;
use terms::Verdict;

use super::Gatherer;
use crate::trace::event::Moment::{self, Search};
use crate::trace::narrate::Teller;
use crate::trace::{Citation, Evidence, Text, Trace};

/// The most statements of a core that are cited, and the most characters of one.
const MOST_STATEMENTS: usize = 200;
const MOST_CHARACTERS: usize = 4000;

/// A statement as the source has it.
#[derive(Clone)]
pub(in crate::trace) struct Quotation {
    line: u32,
    text: String,
}

impl Trace {
    /// After `unsat`, takes the conflicting statements and their line numbers from the source.
    #[doc(hidden)]
    pub fn quoting(mut self, source: &str) -> Self {
        let Some(Moment::Verdict(Verdict::Unsat(core))) = self.entries.last().map(|it| &it.moment)
        else {
            return self;
        };
        let (mut place, mut offset) = (Position::START, 0);
        for span in core.iter().take(MOST_STATEMENTS) {
            (place, offset) = (place.advanced(source, offset, span.start), span.start);
            let written = source.get(span.start..span.end).unwrap_or_default();
            let lines: Vec<&str> = written.lines().map(str::trim).take(MOST_CHARACTERS).collect();
            let mut text = lines.join(" ");
            if let Some((end, _)) = text.char_indices().nth(MOST_CHARACTERS) {
                text.replace_range(end.., "…");
            }
            self.quotations.push(Quotation { line: place.line as u32, text });
        }
        self
    }
}

/// How much a step has to do with a statement. A reader is sent to the step that has most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    /// The step rewrites it, or turns it into an automaton.
    Prepares,
    Reasons,
}

impl Teller<'_> {
    /// A place in a check for a step that has none of its own: the last statement that it uses, or else
    /// the `assert`. The first step and the last are about the whole text, and a loop has its listing.
    pub(in crate::trace) fn nearest_source(self) -> Option<Span> {
        if matches!(
            self.entry.moment,
            Moment::Start | Moment::Loop(_) | Moment::Cut | Moment::Verdict(_)
        ) {
            return None;
        }
        let mut last = None;
        self.uses(&mut |span, _| last = last.max(Some(span)));
        last.or_else(|| self.trace.statements.last()?.source)
    }

    /// Tells of each statement that the step uses.
    fn uses(self, note: &mut dyn FnMut(Span, Use)) {
        let given = |&fact: &FactId| self.trace.facts[fact].given.as_ref()?.source;
        let assignment = |fact: FactId| self.path.definition(self.variable(fact))?.source;
        let mut note_all =
            |spans: &mut dyn Iterator<Item = Span>, how| spans.for_each(|it| note(it, how));
        match &self.entry.moment {
            Search(Event::Path { given: facts, .. }) => {
                note_all(&mut facts.iter().filter_map(given), Use::Prepares);
                note_all(&mut self.path.others.iter().filter_map(|it| it.source), Use::Prepares);
                let definitions =
                    self.path.variables.iter().filter_map(|it| it.definition.as_ref());
                note_all(&mut definitions.filter_map(|it| it.source), Use::Prepares);
            }
            Search(Event::Image(fact)) => {
                note_all(&mut assignment(*fact).into_iter(), Use::Reasons)
            }
            Search(Event::PreImage { from, .. }) | Search(Event::Split { from, .. }) => {
                note_all(&mut given(from).into_iter().chain(assignment(*from)), Use::Reasons);
            }
            Search(Event::Product { parts: facts, .. })
            | Search(Event::Conflict { facts, .. })
            | Search(Event::Backtrack { conflict: facts, tried: 0, .. }) => {
                note_all(&mut facts.iter().filter_map(given), Use::Reasons);
            }
            Search(Event::Arithmetic { facts, outcome: Arithmetic::Conflicts { .. }, .. }) => {
                note_all(&mut facts.iter().filter_map(given), Use::Reasons);
                note_all(&mut self.path.arithmetic_sources.iter().copied(), Use::Reasons);
            }
            Moment::Aside(aside) => {
                let how = if aside.topic.only_prepares() { Use::Prepares } else { Use::Reasons };
                note_all(&mut aside.uses.iter().copied(), how);
            }
            _ => {}
        }
    }
}

impl Gatherer<'_> {
    pub(super) fn core(&self, core: &[Span]) -> Evidence {
        let trace = self.teller.trace;
        let shown = &core[..core.len().min(MOST_STATEMENTS)];
        let mut best: Map<Span, Option<(Use, u32)>> =
            shown.iter().map(|&span| (span, None)).collect();
        for teller in (0..self.teller.index).filter_map(|step| trace.teller(step)) {
            teller.uses(&mut |span, how| {
                if let Some(best) = best.get_mut(&span) {
                    *best = Some((how, teller.index as u32)).max(*best);
                }
            });
        }
        let cite = |(index, span): (usize, &Span)| {
            let quotation = trace.quotations.get(index);
            let printed = || trace.statements.iter().find(|it| it.source == Some(*span));
            let text = quotation.map(|it| Text::code(&it.text));
            Citation {
                text: text.or_else(|| Some(printed()?.text.clone())).unwrap_or_default(),
                note: Text::default(),
                source: Some(*span),
                line: quotation.map(|it| it.line),
                step: best[span].map(|(_, step)| step),
            }
        };
        let mut cited: Vec<Citation> = shown.iter().enumerate().map(cite).collect();
        cited.extend(super::conflict::more(core.len() - shown.len(), "more"));
        Evidence::Core(cited)
    }

    /// How many steps of each main kind there have been, with the last of each.
    pub(super) fn effort(&self) -> Option<Evidence> {
        const NAMES: [&str; 5] = [
            "Searches begun",
            "Pre-images taken",
            "Cases tried",
            "Conflicts met",
            "Turns of other methods",
        ];
        let mut tallies = [(0usize, None); NAMES.len()];
        for (step, entry) in (0..).zip(&self.teller.trace.entries[..self.teller.index]) {
            let kind = match entry.moment {
                Search(Event::Path { .. }) => 0,
                Search(Event::PreImage { .. }) | Search(Event::Split { .. }) => 1,
                Search(Event::Case { .. }) => 2,
                Search(Event::Conflict { .. })
                | Search(Event::Arithmetic { outcome: Arithmetic::Conflicts { .. }, .. }) => 3,
                Moment::Aside(_) => 4,
                _ => continue,
            };
            tallies[kind] = (tallies[kind].0 + 1, Some(step));
        }
        let is_idle = tallies.iter().all(|(count, _)| *count == 0);
        let cite = |(name, (count, step)): (&str, (usize, Option<u32>))| Citation {
            text: Text::plain(name),
            note: Text::plain(format!("{count}")),
            step,
            ..Citation::default()
        };
        let all = NAMES.into_iter().zip(tallies).enumerate();
        let told = all.filter(|(kind, (_, (count, _)))| *count > 0 || is_idle && *kind == 0);
        Some(Evidence::Effort(told.map(|(_, tally)| cite(tally)).collect()))
    }
}

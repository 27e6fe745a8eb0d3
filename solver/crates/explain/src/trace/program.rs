//! The program as it stands at a step, worked out from the events that led there.

use alloc::vec::Vec;

use base::{Id, IdVec, Map};
use elimination::{Arithmetic, Event, FactId, VarId};
use terms::Verdict;

use super::event::Moment::{self, Search};
use super::event::Statement;
use super::{Dependency, Line, LineStatus, Text, Trace, Wording, fill};

/// What has become of a path's lines.
#[derive(Default)]
struct Standing {
    facts: Vec<FactId>,
    status: Map<FactId, LineStatus>,
    /// The assignments to the variable in this place and the later ones are gone.
    removed_from: Option<usize>,
    current: Option<VarId>,
}

impl Trace {
    /// The lines that remain at a step, with those that have gone marked as removed.
    pub fn program(&self, step: usize) -> Vec<Line> {
        let Some(entry) = self.entries.get(step) else { return Vec::new() };
        let line = |statement: &Statement, status| Line {
            text: statement.text.clone(),
            status,
            source: statement.source,
        };
        let Some(path) = entry.path.map(|path| &self.paths[path as usize]) else {
            let status = |statement: &Statement| match (&entry.moment, statement.source) {
                (Moment::Verdict(Verdict::Unsat(core)), Some(span)) if core.contains(&span) => {
                    LineStatus::Conflict
                }
                _ => LineStatus::Kept,
            };
            return self.statements.iter().map(|s| line(s, status(s))).collect();
        };
        let standing = self.standing(step);
        let mut constraints = IdVec::<VarId, Vec<Line>>::filled(Vec::new(), path.variables.len());
        for id in &standing.facts {
            let (fact, status) = (&self.facts[*id], standing.status[id]);
            // No step removes a constraint that says nothing, so it goes with its assignment.
            let has_gone = path.definition(fact.variable).is_some()
                && standing.assignment(fact.variable) == LineStatus::Removed;
            let status = if fact.is_alphabet && has_gone { LineStatus::Removed } else { status };
            // What the search added would only be clutter, once it is removed or if it says nothing.
            let is_clutter =
                status == LineStatus::Removed || fact.is_alphabet && status == LineStatus::Kept;
            // No line of a check says that its strings are made of code units.
            let is_unspoken = fact.is_alphabet && self.wording == Wording::JavaScript;
            if (!is_clutter || fact.given.is_some()) && !is_unspoken {
                let text = self.demand(&self.caption(path, *id));
                let source = fact.given.as_ref().and_then(|given| given.source);
                constraints[fact.variable].push(Line { text, status, source });
            }
        }
        let mut lines = Vec::new();
        for (index, variable) in path.variables.entries() {
            lines.extend(variable.definition.as_ref().map(|definition| Line {
                text: path.assignment(index),
                status: standing.assignment(index),
                source: definition.source,
            }));
            lines.append(&mut constraints[index]);
        }
        let is_used = matches!(entry.moment, Search(Event::Arithmetic { .. }));
        let status = if is_used { LineStatus::Current } else { LineStatus::Kept };
        let other = |it: &Statement| Line { text: self.demand(&it.text), ..line(it, status) };
        lines.extend(path.others.iter().map(other));
        lines
    }

    /// A formula as a statement.
    pub(super) fn demand(&self, formula: &Text) -> Text {
        fill("{}{}", &[&Text::code(self.wording.keyword()), formula])
    }

    /// Which variable is computed from which, on the path of a step or else on the nearest one.
    /// If the search has taken no path, they are those of all the equations in the statements.
    pub fn dependencies(&self, step: usize) -> Vec<Dependency> {
        let (before, after) = self.entries.split_at(step.min(self.len()));
        let nearest = after.iter().chain(before.iter().rev()).find_map(|entry| entry.path);
        if after.is_empty() {
            return Vec::new();
        }
        let Some(path) = nearest else { return self.stated.clone() };
        let (path, standing) = (&self.paths[path as usize], self.standing(step));
        let label = |variable: &VarId| path.variables[*variable].label.clone();
        let dependency = |index: VarId| {
            let definition = path.definition(index);
            Dependency {
                variable: label(&index),
                function: definition.map(|definition| definition.name.clone()),
                arguments: definition.iter().flat_map(|d| &d.arguments).map(label).collect(),
                removed: definition.is_some() && standing.assignment(index) == LineStatus::Removed,
            }
        };
        path.variables.ids().map(dependency).collect()
    }

    /// The constraints that no step has yet removed.
    pub(super) fn in_force(&self, step: usize) -> Vec<FactId> {
        let Standing { mut facts, status, .. } = self.standing(step);
        facts.retain(|fact| status[fact] != LineStatus::Removed);
        facts
    }

    fn standing(&self, step: usize) -> Standing {
        let previous = |&step: &usize| self.entries[step].previous.map(|step| step as usize);
        let history: Vec<usize> = core::iter::successors(Some(step), previous).collect();
        let mut standing = Standing::default();
        for &at in history.iter().rev() {
            let marks = match at == step {
                true => [LineStatus::Current, LineStatus::New, LineStatus::Conflict],
                false => [LineStatus::Removed, LineStatus::Kept, LineStatus::Kept],
            };
            self.apply(&self.entries[at].moment, marks, &mut standing);
        }
        standing
    }

    fn apply(&self, event: &Moment, [used, added, failed]: [LineStatus; 3], to: &mut Standing) {
        let is_now = used == LineStatus::Current;
        let mut work_on = |fact: &FactId| {
            let variable = self.facts[*fact].variable;
            to.removed_from = Some(variable.index() + usize::from(is_now));
            to.current = is_now.then_some(variable);
            to.status.insert(*fact, used);
        };
        let mut new = &[][..];
        match event {
            Search(Event::Path { given, .. }) => {
                to.facts.extend(given);
                to.status.extend(given.iter().map(|&fact| (fact, LineStatus::Kept)));
            }
            Search(Event::Image(fact)) => new = core::slice::from_ref(fact),
            Search(Event::Product { parts, result }) => {
                parts.iter().for_each(work_on);
                (new, to.current) = (core::slice::from_ref(result), None);
            }
            Search(Event::Narrowed { whole, part }) => {
                work_on(whole);
                (new, to.current) = (core::slice::from_ref(part), None);
            }
            Search(Event::PreImage { from, to, .. }) => {
                work_on(from);
                new = to;
            }
            Search(Event::Split { from, .. }) => work_on(from),
            Search(Event::Case { split, to, .. }) => {
                if let Search(Event::Split { from, .. }) = &self.entries[*split as usize].moment {
                    work_on(from);
                }
                new = to;
            }
            Search(Event::Conflict { facts, .. })
            | Search(Event::Backtrack { conflict: facts, .. })
            | Search(Event::BackJump { conflict: facts, .. })
            | Search(Event::Arithmetic { facts, outcome: Arithmetic::Conflicts { .. }, .. }) => {
                to.status.extend(facts.iter().map(|&fact| (fact, failed)));
            }
            Search(Event::Arithmetic { .. }) => to.removed_from = Some(0),
            Search(Event::Witness { facts, .. }) => {
                to.removed_from = Some(0);
                to.status.extend(facts.iter().filter(|_| is_now).map(|&fact| (fact, used)));
            }
            Search(Event::Evaluate(evaluation)) => {
                let variable = &evaluation.variable;
                (to.removed_from, to.current) =
                    (Some(variable.index() + 1), is_now.then_some(*variable));
            }
            _ => {}
        }
        to.facts.extend(new);
        to.status.extend(new.iter().map(|&fact| (fact, added)));
        // An assignment stays for as long as a constraint on its variable does.
        if let Some(variable) = to.removed_from.filter(|_| is_now) {
            let stays = |fact: &FactId| {
                self.facts[*fact].variable.index() == variable
                    && to.status[fact] != LineStatus::Removed
                    && (!self.facts[*fact].is_alphabet || to.status[fact] != LineStatus::Kept)
                    && !matches!(
                        event,
                        Search(Event::Witness { .. }) | Search(Event::Arithmetic { .. })
                    )
            };
            to.removed_from = Some(variable + usize::from(to.facts.iter().any(stays)));
        }
    }
}

impl Standing {
    fn assignment(&self, variable: VarId) -> LineStatus {
        match self.removed_from {
            _ if self.current == Some(variable) => LineStatus::Current,
            Some(first) if variable.index() >= first => LineStatus::Removed,
            _ => LineStatus::Kept,
        }
    }
}

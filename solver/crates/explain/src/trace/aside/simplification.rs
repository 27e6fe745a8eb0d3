//! The step that shows the statements before and after the simplifier.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use base::{Map, Set, SharedSort, Span};
use terms::{Op, TermId, Terms};
use theory::Simplification;
use theory::inference::{Conjunct, Rewrite};

use super::{Aside, Topic};
use crate::trace::names::MOST_LINES;
use crate::trace::print::{show, show_conjunct};
use crate::trace::{Evidence, Recorder, Rewritten, Text};

/// The most terms of a statement that are searched for its variables.
const MOST_TERMS: usize = 2000;

impl Recorder<'_> {
    /// Tells what the simplifier has done, if that is more than to take `and`s apart.
    pub fn simplification(&mut self, terms: &mut Terms, simplification: Simplification<'_>) {
        let Simplification { before, after, definitions, rewrites } = simplification;
        if definitions.is_empty() && rewrites.is_empty() {
            return;
        }
        let mut statements = changed_statements(terms, before, after);
        let uses = statements.iter().filter_map(|it| it.source).collect();
        // A statement that has become true is most often a definition, and is shown as that.
        statements.retain(|it| it.after != Text::code("true") || definitions.is_empty());
        // One that has become false is the one that matters, and short ones read best.
        let is_false = |it: &Rewritten| it.after == Text::code("false");
        let is_long = |it: &Rewritten| it.before.0.len() > MOST_LINES / 2;
        if statements.iter().any(|it| !is_long(it)) {
            statements.retain(|it| is_false(it) || !is_long(it));
        }
        statements.shared_sort_by_key(|it| !is_false(it));
        statements.truncate(MOST_LINES);

        let falsified = statements.first().filter(|it| is_false(it)).and_then(|it| it.source);
        let formulas = before.iter().filter(|it| Some(it.span) == falsified).map(|it| it.formula);
        let to_blame = subterms(terms, definitions, formulas.collect());
        let mut defined: Vec<(&TermId, &TermId)> = definitions.iter().collect();
        defined.shared_sort_by_key(|&(name, _)| (!to_blame.contains(name), *name));
        let definition = |(name, value): (&TermId, &TermId)| Rewritten {
            before: show(terms, *name),
            after: show(terms, *value),
            source: None,
        };
        let blamed = defined.iter().take_while(|(name, _)| to_blame.contains(*name)).count();
        let values: Vec<Rewritten> = defined.into_iter().take(MOST_LINES).map(definition).collect();
        self.falsifying = values.iter().take(blamed).cloned().collect();
        if values.is_empty() && statements.is_empty() {
            return;
        }

        let pieces =
            [Evidence::Rewriting(statements.clone()), Evidence::Definitions(values.clone())];
        let lines = pieces.iter().flat_map(Evidence::lines).collect();
        let is_about_definitions = statements.is_empty();
        for step in rewrites.iter().filter_map(|it| shown_rewrite(terms, it)) {
            if !statements.iter().any(|it| (&it.before, &it.after) == (&step.before, &step.after)) {
                statements.push(step);
            }
        }
        let mut evidence =
            Vec::from_iter((!statements.is_empty()).then_some(Evidence::Rewriting(statements)));
        evidence.extend((!values.is_empty()).then_some(Evidence::Definitions(values)));
        if is_about_definitions {
            evidence.reverse();
        }
        self.aside(Aside { uses, ..Aside::new(Topic::Simplified, lines, evidence) });
    }
}

/// The statements whose conjuncts have changed, in the order of the source.
fn changed_statements(terms: &Terms, before: &[Conjunct], after: &[Conjunct]) -> Vec<Rewritten> {
    let mut by_statement: BTreeMap<Span, [Vec<TermId>; 2]> = BTreeMap::new();
    for conjunct in before.iter().take(MOST_LINES * MOST_LINES) {
        by_statement.entry(conjunct.span).or_default()[0].push(conjunct.formula);
    }
    for conjunct in after {
        by_statement.entry(conjunct.span).and_modify(|[_, after]| after.push(conjunct.formula));
    }
    let all_of = |formulas: &[TermId]| {
        let shown: Vec<Text> =
            formulas.iter().take(MOST_LINES).map(|&it| show_conjunct(terms, it)).collect();
        if shown.is_empty() { Text::code("true") } else { Text::joined_code(&shown, " and ") }
    };
    let rewritten = by_statement.iter().map(|(&span, [before, after])| Rewritten {
        before: all_of(before),
        after: all_of(after),
        source: Some(span),
    });
    rewritten.filter(|it| it.before != it.after).collect()
}

/// One rule of the simplifier at work, unless a reader would see nothing in it.
fn shown_rewrite(
    terms: &mut Terms,
    Rewrite { op, args, after, .. }: &Rewrite,
) -> Option<Rewritten> {
    let before = terms.make(*op, args);
    let (before, after) = (show(terms, before), show(terms, *after));
    let is_trivial = matches!(args[..], [a, b] if a == b) && *op == Op::Equal;
    (before != after && !is_trivial).then_some(Rewritten { before, after, source: None })
}

/// These terms, and the first of those within them or within the definitions of their variables.
fn subterms(
    terms: &Terms,
    definitions: &Map<TermId, TermId>,
    mut pending: Vec<TermId>,
) -> Set<TermId> {
    let mut found = Set::default();
    while let Some(term) = pending.pop().filter(|_| found.len() < MOST_TERMS) {
        if found.insert(term) {
            pending.extend(terms.args(term).iter().chain(definitions.get(&term)));
        }
    }
    found
}

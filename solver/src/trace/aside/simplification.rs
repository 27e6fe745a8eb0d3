//! The step that shows the statements before and after the simplifier.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{Aside, Topic};
use crate::collections::Map;
use crate::inference::{Conjunct, Rewrite};
use crate::term::{Op, Span, TermId, Terms};
use crate::trace::names::MOST_LINES;
use crate::trace::{Evidence, Recorder, Rewritten, Text};

impl Recorder<'_> {
    /// Tells what the simplifier has done, if that is more than to take `and`s apart.
    pub fn simplification(
        &mut self,
        terms: &mut Terms,
        before: &[Conjunct],
        after: &[Conjunct],
        definitions: &Map<TermId, TermId>,
        rewrites: &[Rewrite],
    ) {
        if definitions.is_empty() && rewrites.is_empty() {
            return;
        }
        let mut by_statement: BTreeMap<Span, [Vec<TermId>; 2]> = BTreeMap::new();
        for conjunct in before.iter().take(MOST_LINES * MOST_LINES) {
            by_statement.entry(conjunct.span).or_default()[0].push(conjunct.formula);
        }
        for conjunct in after {
            by_statement.entry(conjunct.span).and_modify(|[_, after]| after.push(conjunct.formula));
        }
        let all_of = |formulas: &[TermId]| {
            let shown: Vec<Text> =
                formulas.iter().take(MOST_LINES).map(|&it| terms.show_conjunct(it)).collect();
            if shown.is_empty() { Text::code("true") } else { Text::joined_code(&shown, " and ") }
        };
        let rewritten = by_statement.iter().map(|(&span, [before, after])| Rewritten {
            before: all_of(before),
            after: all_of(after),
            source: Some(span),
        });
        let mut statements: Vec<Rewritten> = rewritten.filter(|it| it.before != it.after).collect();
        let uses = statements.iter().filter_map(|it| it.source).collect();
        // A statement that has become false is the one that matters, and short ones read best.
        // One that has become true is most often a definition, and is shown as that.
        statements.retain(|it| it.after != Text::code("true") || definitions.is_empty());
        let is_long = |text: &Text| text.0.len() > MOST_LINES / 2;
        statements.sort_by_key(|it| (it.after != Text::code("false"), is_long(&it.before)));
        statements.truncate(MOST_LINES);

        let mut defined: Vec<(&TermId, &TermId)> = definitions.iter().collect();
        defined.sort_unstable();
        let definition = |(name, value): (&TermId, &TermId)| Rewritten {
            before: terms.show(*name),
            after: terms.show(*value),
            source: None,
        };
        let values: Vec<Rewritten> = defined.into_iter().take(MOST_LINES).map(definition).collect();
        let mut steps = Vec::new();
        for Rewrite { op, args, after, .. } in rewrites {
            let before = terms.make(*op, args);
            let (before, after) = (terms.show(before), terms.show(*after));
            let is_known = |it: &Rewritten| (&it.before, &it.after) == (&before, &after);
            let is_trivial = matches!(args[..], [a, b] if a == b) && *op == Op::Equal;
            if before != after && !is_trivial && !statements.iter().any(is_known) {
                steps.push(Rewritten { before, after, source: None });
            }
        }
        if values.is_empty() && statements.is_empty() {
            return;
        }
        let mut evidence =
            Vec::from_iter((!statements.is_empty()).then_some(Evidence::Rewriting(statements)));
        evidence.extend((!values.is_empty()).then_some(Evidence::Definitions(values)));
        let lines = evidence.iter().flat_map(Evidence::lines).collect();
        evidence.extend((!steps.is_empty()).then_some(Evidence::Rewriting(steps)));
        self.aside(Aside { uses, ..Aside::new(Topic::Simplified, lines, evidence) });
    }
}

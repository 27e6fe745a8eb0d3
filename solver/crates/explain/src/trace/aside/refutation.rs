//! The step for a contradiction that the engine finds among the statements and the lemmas.

use alloc::vec::Vec;

use base::Span;
use theory::inference::{Justification, Naming, Refutation};

use super::{Aside, Topic};
use crate::trace::names::MOST_LINES;
use crate::trace::numbers::add_up;
use crate::trace::print::show;
use crate::trace::{Evidence, Names, Recorder, Rewritten, Text};

impl Recorder<'_> {
    /// Tells why the engine has run out of choices, unless the steps so far have shown it.
    pub fn refutation(&mut self, refutation: &Refutation, names: &Names<'_>) {
        let Refutation { used, comparisons } = refutation;
        let mut statements = Vec::new();
        let mut lemmas = Vec::new();
        let mut is_direct = true;
        for inference in used.iter().take(MOST_LINES) {
            match &inference.justification {
                Justification::Assertion(conjunct) => statements.push(*conjunct),
                Justification::Lemma(rule) => {
                    is_direct &= !rule.is_a_methods();
                    lemmas.push(names.clause(&inference.clause));
                }
                Justification::Definition(Naming::Gate | Naming::Switch)
                | Justification::SetAside(_) => {}
                Justification::Definition(_) => lemmas.push(names.clause(&inference.clause)),
            }
        }
        let sum = add_up(comparisons, &[], &|number| names.number(number));
        if !is_direct && sum.is_none() {
            return;
        }
        let lines: Vec<Text> = statements.iter().map(|it| show(names.terms, it.formula)).collect();
        let mut evidence = Vec::from_iter(sum.map(Evidence::Sum));
        // Where the simplifier has changed them, a reader needs to see what they were.
        let rewritten =
            statements.iter().zip(&lines).filter_map(|(it, line)| self.rewritten(it.span, line));
        let rewritten: Vec<Rewritten> = rewritten.collect();
        let is_falsified = lines == [Text::code("false")] && !rewritten.is_empty();
        if !is_falsified && !lines.is_empty() {
            evidence.push(Evidence::Conflict(lines.clone()));
        }
        evidence.extend((!rewritten.is_empty()).then_some(Evidence::Rewriting(rewritten)));
        if is_falsified && !self.falsifying.is_empty() {
            evidence.push(Evidence::Definitions(self.falsifying.clone()));
        }
        evidence.extend((!lemmas.is_empty()).then_some(Evidence::Learnt(lemmas)));
        let topic = if is_direct { Topic::Contradiction } else { Topic::NumbersConflict };
        let uses: Vec<Span> = statements.iter().map(|it| it.span).collect();
        self.aside(Aside {
            source: uses.last().copied(),
            uses,
            ..Aside::new(topic, lines, evidence)
        });
    }
}

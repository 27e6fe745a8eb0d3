//! The audit, with this solver in the place of a peer. That cannot confirm a lemma, but a
//! counterexample from it has been checked by evaluation.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use base::Budget;
use base::testing::for_seeds;
use terms::{Options, Sort, Verdict};
use theory::testing::{Generator, formula_count};

use super::{Sabotage, ledger, questions};
use crate::check;

/// The most lemmas of one rule that are checked for one formula.
const MOST_LEMMAS: usize = 3;

#[derive(Default)]
struct Findings {
    rules: BTreeSet<String>,
    /// Each with the text of its formula.
    refuted: BTreeSet<(String, String)>,
}

fn audit_random_formulas(seeds: u64, sabotage: &Sabotage) -> Findings {
    let mut findings = Findings::default();
    for_seeds(seeds, |random, _| {
        let mut options = Options::default();
        options.shortcuts = random.u32(..3) > 0;
        let mut generator = Generator::new(random);
        let formulas = [(); 3].map(|()| generator.term(Sort::Bool, 3));
        let (problem, text) = (generator.problem(&formulas), generator.show(&formulas));
        let budget = Budget::default().with_work(200_000);
        let ledger = ledger(&mut generator.terms, &problem, &options, &budget);
        let mut checked = Vec::new();
        questions(&generator.terms, &ledger, sabotage, &mut |rule, questions| {
            if checked.iter().filter(|&it| *it == rule).count() == MOST_LEMMAS {
                return;
            }
            let question = questions.last().unwrap();
            let (mut terms, budget) = (question.terms.clone(), Budget::default().with_work(20_000));
            let answer =
                check(&mut terms, &question.problem, &Options::default(), &budget, None, None);
            if matches!(answer.outcome.verdict, Verdict::Sat(_)) {
                findings.refuted.insert((rule.clone(), text.clone()));
            }
            checked.push(rule);
        });
        findings.rules.extend(checked);
    });
    findings
}

#[test]
fn no_lemma_has_a_counterexample() {
    let Findings { rules, refuted } =
        audit_random_formulas(formula_count(200), &Sabotage::default());
    assert!(refuted.is_empty(), "{refuted:#?}");
    assert!(rules.len() >= 20, "the formulas have used only {rules:?}");
}

#[test]
fn a_lemma_that_has_lost_a_literal_is_refuted() {
    for broken in ["Substring", "Elimination", "LetterClash"] {
        let findings = audit_random_formulas(40, &Sabotage { rule: Some(broken.into()) });
        let refuted: BTreeSet<&str> = findings.refuted.iter().map(|(rule, _)| &**rule).collect();
        assert_eq!(refuted, [broken].into());
    }
}

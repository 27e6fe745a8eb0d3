//! Puts each lemma of a check as a question that another solver can answer.
//!
//! The question is whether the lemma has a counterexample, with each name given the value of what it
//! stands for. For the lemma "if `x == y`, then `len(x) == len(y)`", it is
//!
//! ```smt2
//! (assert (= s0 s1))
//! (assert (not (= (str.len s0) (str.len s1))))
//! ```
//!
//! and the answer must be `unsat`. This is for the project's own checks, and is no stable interface.

mod question;
#[cfg(test)]
mod tests;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::Budget;
use terms::{Options, Problem, Terms};
use theory::inference::{Inference, Justification, Rule};
use theory::{Ledger, ledger};

use self::question::{Depth, LemmaQuery};
use crate::analysis;

/// One lemma, or one rewrite of the simplifier.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lemma {
    /// The name of its rule.
    pub rule: String,
    /// SMT-LIB scripts, each with more definitions than the one before. If any is `unsat`, the lemma is
    /// true, and if the last is `sat`, it is false. There is none if it cannot be said in SMT-LIB.
    pub scripts: Vec<String>,
}

/// A way to break lemmas on purpose, to see that the audit notices.
#[derive(Clone, Debug, Default)]
pub struct Sabotage {
    /// Each lemma of the rule with this name loses its first literal.
    pub rule: Option<String>,
}

/// Solves a problem within the budget, and gives each lemma to `take`.
pub fn lemmas(
    terms: &mut Terms,
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    sabotage: &Sabotage,
    take: &mut dyn FnMut(Lemma),
) {
    let ledger = ledger(terms, problem, options, budget);
    questions(terms, &ledger, sabotage, &mut |rule, questions| {
        let script = |LemmaQuery { terms, problem }: &LemmaQuery| {
            analysis::to_smtlib(terms, problem, &Budget::default()).ok()
        };
        take(Lemma {
            rule,
            scripts: questions.iter().map(script).collect::<Option<_>>().unwrap_or_default(),
        });
    });
}

fn questions(
    terms: &Terms,
    ledger: &Ledger,
    sabotage: &Sabotage,
    take: &mut dyn FnMut(String, &[LemmaQuery]),
) {
    for rewrite in &ledger.rewrites {
        let questions = [Depth::Clause, Depth::Whole]
            .map(|depth| LemmaQuery::of_rewrite(terms, rewrite, depth));
        take(format!("{:?}", rewrite.law), &questions);
    }
    for Inference { clause, justification, .. } in &ledger.inferences {
        let Justification::Lemma(rule) = justification else { continue };
        let name = name_of(rule);
        let skipped = usize::from(sabotage.rule.as_ref() == Some(&name) && !clause.is_empty());
        let ask =
            |depth| LemmaQuery::of_clause(terms, &ledger.vocabulary, &clause[skipped..], depth);
        match rule.is_a_methods() && !matches!(rule, Rule::Numerals(_)) {
            // Unless it reads numerals, a method knows no more than this. So its lemma must not need more.
            true => take(name, &[ask(Depth::Conjunction)]),
            false => take(name, &[ask(Depth::Clause), ask(Depth::Whole)]),
        }
    }
}

fn name_of(rule: &Rule) -> String {
    let mut name = format!("{rule:?}");
    name.truncate(name.find('(').unwrap_or(name.len()));
    name
}

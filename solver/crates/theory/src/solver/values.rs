//! All the values of one string for which the statements can hold.
//!
//! When elimination ends in a model, it has more than that model: every word that meets the constraints then on an
//! input takes the path. So those constraints are one *case* of the answer. We keep the input out of all the cases so
//! far, and solve again. Once that is `unsat`, the cases are all there is.
//!
//! For `y := x + x; assert y in /a*|bb/`, the first case might be `a*` and the second `b`.
//!
//! Where a path has arithmetic, or leaves something out, its constraints admit too much. Then a case is just the word
//! of the model, and the search is given up after some of those.

use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, Regexes};
use base::{Budget, MAX_LETTER, Map, Span, Stop};
use elimination::Store;
use terms::{Constant, Evaluator, Op, Options, Problem, Switches, TermId, Terms};

use super::solve::Case;
use super::{Answer, Task, conjuncts};
use crate::inference::Conjunct;

const MOST_SINGLE_WORDS: usize = 12;

#[derive(Default)]
pub struct Values {
    /// Each is the words that all its automata accept.
    pub cases: Vec<Vec<Automaton>>,
    /// The minimal automaton of their union, unless there are none.
    pub union: Option<Automaton>,
    /// Whether there are no other values.
    pub is_exact: bool,
}

/// If the budget runs out, it gives the values so far.
pub fn values(terms: &mut Terms, problem: &Problem, string: TermId, budget: &Budget) -> Values {
    let mut found = Values::default();
    found.is_exact =
        !problem.is_partial && gather(terms, problem, string, &mut found, budget) == Ok(true);
    found
}

fn gather(
    terms: &mut Terms,
    problem: &Problem,
    string: TermId,
    found: &mut Values,
    budget: &Budget,
) -> Result<bool, Stop> {
    let switches = &Switches {
        paper_leads: true,
        narrowing: false,
        keeps_cases: true,
        ..Switches::from(&Options::default())
    };
    let mut statements = without_lengths(terms, conjuncts(problem), budget)?;
    let (own, mut others, mut single_words) = (statements.len(), Automaton::universal(), 0);
    while single_words < MOST_SINGLE_WORDS {
        let regex = terms.machine("others".into(), others);
        statements.truncate(own);
        statements.push(Conjunct {
            formula: terms.make(Op::In, &[string, regex]),
            span: Span::default(),
        });
        let (mut store, mut case) = (Store::new(budget), Case::default());
        let task = Task { case: Some(&mut case), ..Task::new(&statements, switches) };
        let model = match task.solve(terms, &mut store)? {
            Answer::Sat(model) => model,
            answer => return Ok(matches!(answer, Answer::Unsat)),
        };
        let automata = match case.get(model.definitions.get(&string).unwrap_or(&string)) {
            Some(languages) => {
                languages.iter().map(|&it| store.automaton(it)).collect::<Result<_, _>>()?
            }
            None => {
                single_words += 1;
                let mut evaluator = Evaluator::default();
                let Constant::Word(word) = evaluator.value(terms, &model, string, budget)? else {
                    return Ok(false);
                };
                vec![Automaton::word_within(word, budget)?]
            }
        };
        let regexes = &mut Regexes::default();
        let parts = automata.iter().map(|it| regexes.machine(it)).collect();
        let parts = [regexes.intersection(parts)]
            .into_iter()
            .chain(found.union.as_ref().map(|it| regexes.machine(it)));
        let union = regexes.union(parts.collect::<Vec<_>>());
        let union = regexes.explore(union, usize::MAX, budget)?.0.minimal(budget)?;
        let known = regexes.machine(&union);
        found.cases.push(automata);
        found.union = Some(union);
        let rest = regexes.complement(known);
        others = regexes.explore(rest, usize::MAX, budget)?.0;
    }
    Ok(false)
}

/// The statements with a regex for each comparison of a length with a small number.
fn without_lengths(
    terms: &mut Terms,
    mut statements: Vec<Conjunct>,
    budget: &Budget,
) -> Result<Vec<Conjunct>, Stop> {
    let formulas: Vec<TermId> = statements.iter().map(|it| it.formula).collect();
    let mut images = Map::default();
    for term in terms.below_within(&formulas, |it| terms.is_ground(it), budget)? {
        let args: Vec<TermId> =
            terms.args(term).iter().map(|it| *images.get(it).unwrap_or(it)).collect();
        let image = terms.make(terms.op(term), &args);
        images.insert(term, terms.as_membership(image, MAX_LETTER).unwrap_or(image));
    }
    statements
        .iter_mut()
        .for_each(|it| it.formula = *images.get(&it.formula).unwrap_or(&it.formula));
    Ok(statements)
}

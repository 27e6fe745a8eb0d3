//! Solution sets: turns word equations into regular constraints on their variables.
//!
//! **Idea.** Each solution of an equation is a path through the graph of Nielsen's rules, and each edge
//! of that path puts something in front of one variable. So the graph is an automaton for each variable:
//! it reads what the edges put in front of that one. Where that is another variable, it reads anything.
//!
//! **Why the lemma holds.** Follow any solution along its path, which ends at a solved system. The
//! word of x is all that the edges put in front of x, in order, and then what is left of x. Nothing
//! is left once an edge has replaced x altogether, and anything may be once x has dropped out of
//! the system. The automaton has a run for each of these, and so accepts the word.
//!
//! **Source.** Diekert, in Lothaire's *Algebraic Combinatorics on Words* (2002), chapter 12.
//!
//! **When it ends.** Always, as it gives up on a large graph, and then only looks for [`periods`]. The
//! automaton is exact for an equation in one variable such as `u + x == x + v`, which elimination then
//! decides with any other constraints.
//!
//! **Example.** In `x + "ab" == "ab" + x`, either x is empty, or it starts with `a`, then with `b`, and
//! then the equation is as it was. So `x in /(ab)*/`.

mod periods;
#[cfg(test)]
mod tests;

use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, AutomatonBuilder, LetterSet, State};
use base::{Budget, Interner, Set, Stop};
use engine::Lit;
use terms::Switches;

use super::{Method, Reach, Share};
use crate::conjunction::{Conjunction, Group};
use crate::equations::{System, draw};
use crate::ids::ClassId;
use crate::inference::{Conclusion, Lemma, Rule, Substitution, Symbol};
use crate::round::{Finding, Round, Tools};

/// The most systems in one graph, and the most states in an automaton that is worth telling of.
const MOST_SYSTEMS: usize = 200;
const MOST_STATES: usize = 64;

#[derive(Default)]
pub(crate) struct Solutions {
    /// The equations that have been looked at, with what they rest on.
    done: Set<(System, Vec<Lit>)>,
}

impl Method for Solutions {
    fn share(&self, _: &Conjunction, switches: &Switches) -> Share {
        Share::leads_if(switches.paper_leads)
    }

    fn reach(&mut self, round: Round<'_>, _: &mut Tools<'_>) -> Result<Reach, Stop> {
        let is_straight_line = round.conjunction.classes().is_straight_line();
        Ok(if is_straight_line { Reach::Nowhere } else { Reach::Perhaps })
    }

    fn run(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Finding, Stop> {
        for Group { system, premises, .. } in round.groups()?.iter() {
            let key = (system.clone(), premises.clone());
            if system.is_solved() || self.done.contains(&key) {
                continue;
            }
            let mut lemmas = Vec::new();
            let among = |variable: ClassId, words, rule| {
                let subject = round.conjunction.classes().all[variable].root();
                let premises = premises.iter().map(|&lit| lit.into()).collect();
                Lemma { premises, conclusion: Conclusion::Among { subject, words }, rule }
            };
            if let Some(graph) = SolutionGraph::of(system, round.budget)? {
                let drawn =
                    tools.is_recording().then(|| Rc::new(draw(system, None, graph.systems.len())));
                for variable in system.variables().collect::<BTreeSet<_>>() {
                    let words = graph.words_of(variable, round.budget)?;
                    if words.is_plainly_universal() || words.state_count() > MOST_STATES {
                        continue;
                    }
                    lemmas.push(among(variable, words, Rule::Solutions(drawn.clone())));
                }
            } else {
                for equation in &system.clone().reduced().unwrap_or_default().0 {
                    for (variable, overlap, words) in periods::words(equation, round.budget)? {
                        lemmas.push(among(variable, words, Rule::Period(overlap.into())));
                    }
                }
            }
            self.done.insert(key);
            if !lemmas.is_empty() {
                return Ok(Finding::Lemmas(lemmas));
            }
        }
        Ok(Finding::Stuck)
    }
}

/// All the systems that one leads to, and the edges between them that lie on the way to a solution.
struct SolutionGraph {
    systems: Interner<System>,
    edges: Vec<Case>,
}

/// An edge from one system to another, by their numbers.
struct Case {
    from: State,
    substitution: Substitution,
    to: State,
}

impl SolutionGraph {
    /// `None` if it is too large.
    fn of(start: &System, budget: &Budget) -> Result<Option<Self>, Stop> {
        let (mut systems, mut edges) = (Interner::default(), Vec::new());
        start.clone().reduced().into_iter().for_each(|system| _ = systems.intern(system));
        let mut from = 0;
        while let Some(system) = systems.values().get(from as usize).cloned() {
            if systems.len() > MOST_SYSTEMS {
                return Ok(None);
            }
            for (substitution, child) in system.children(budget)? {
                edges.push(Case { from, substitution, to: systems.intern(child) });
            }
            from += 1;
        }
        let mut is_solvable: Vec<bool> = systems.values().iter().map(System::is_solved).collect();
        while let Some(&Case { from, .. }) =
            edges.iter().rfind(|it| is_solvable[it.to as usize] && !is_solvable[it.from as usize])
        {
            budget.spend(1 + edges.len() / 8)?;
            is_solvable[from as usize] = true;
        }
        edges.retain(|edge| is_solvable[edge.to as usize]);
        Ok(Some(Self { systems, edges }))
    }

    /// An automaton for the words that a variable has in some solution, and perhaps more.
    fn words_of(&self, variable: ClassId, budget: &Budget) -> Result<Automaton, Stop> {
        let mut builder = AutomatonBuilder::default();
        let (end, anything) = (self.systems.len() as State, self.systems.len() as State + 1);
        [end, anything].into_iter().for_each(|state| builder.accept_at(state));
        builder.add_transition(anything, &LetterSet::all(), anything);
        // For each system, whether the variable has dropped out of it.
        let mut is_free = vec![false; self.systems.len()];
        for (state, system) in (0..).zip(self.systems.values()) {
            budget.spend(1 + system.size() / 4)?;
            is_free[state as usize] = system.variables().all(|other| other != variable);
            if state == 0 {
                builder.start_at(0);
            }
            if system.is_solved() {
                builder.add_silent(state, anything);
            }
        }
        for Case { from, substitution: case, to } in &self.edges {
            let (read, to) = match case.prefix() {
                _ if is_free[*from as usize] => (&[][..], anything),
                _ if case.variable != variable => (&[][..], *to),
                Some(prefix) => (prefix, *to),
                None => (&case.value[..], end),
            };
            builder.charge(1 + read.len(), budget)?;
            let mut at = *from;
            for symbol in read {
                let next = builder.add_state();
                match *symbol {
                    Symbol::Letter(letter) => {
                        builder.add_transition(at, &LetterSet::single(letter), next)
                    }
                    Symbol::Variable(_) => {
                        builder.add_silent(at, next);
                        builder.add_transition(next, &LetterSet::all(), next);
                    }
                }
                at = next;
            }
            builder.add_silent(at, to);
        }
        builder.build(budget)
    }
}

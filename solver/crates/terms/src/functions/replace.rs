//! `replace` and `replaceAll`, with a constant pattern (`sec:replaceall-explanation`).
//!
//! With a constant replacement the function is a transducer. With a variable one, the transducer
//! writes a marker for each match. All that the result's automaton can tell about the replacement
//! w is the relation ⟦w⟧, so there is one case for each node of its Cayley graph: the marker leads
//! between the node's pairs of states, and the replacement must too.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::OnceCell;

use automata::{
    Automaton, AutomatonBuilder, Cayley, CayleyWalk, Edge, Language, MARKER, Relation, States,
    Transducer,
};
use base::{Budget, Set, Stop, Word};

use super::matcher::{self, Matching, Scope, replace_matches};
use super::{
    Anatomy, Case, CaseName, Construction, Counting, Known, Machine, PreImage, Recipe, Results,
    StringFunction, Traits,
};
use crate::TermId;

#[derive(Debug)]
pub struct Replace {
    pattern: Language,
    /// The pattern as the program has it, for a reader.
    source: TermId,
    rule: (Scope, Matching),
    /// With `None`, the replacement is the second argument.
    replacement: Option<Word>,
    cayley_pruning: bool,
    transducer: OnceCell<Rc<Transducer>>,
}

impl Replace {
    pub fn new(
        (pattern, source): (Language, TermId),
        rule: (Scope, Matching),
        replacement: Option<Word>,
        cayley_pruning: bool,
    ) -> Self {
        Self { pattern, source, rule, replacement, cayley_pruning, transducer: OnceCell::new() }
    }

    /// The function of the path language that replaces by this rule.
    pub fn name_of(rule: (Scope, Matching)) -> &'static str {
        match rule {
            (Scope::First, Matching::Longest) => "replace",
            (Scope::All, Matching::Longest) => "replaceAll",
            (Scope::First, Matching::Shortest) => "replaceShortest",
            (Scope::All, Matching::Shortest) => "replaceAllShortest",
        }
    }

    /// Writes the replacement for each match if it is constant, and the marker otherwise.
    pub fn transducer(&self, budget: &Budget) -> Result<&Rc<Transducer>, Stop> {
        if let Some(transducer) = self.transducer.get() {
            return Ok(transducer);
        }
        let written = self.replacement.as_deref().unwrap_or(&[MARKER]);
        let pattern = self.pattern.automaton(budget)?.trimmed();
        let transducer = matcher::transducer(&pattern, written, self.rule, budget)?;
        budget.hold(256 * transducer.moves.len())?;
        Ok(self.transducer.get_or_init(|| Rc::new(transducer)))
    }
}

impl StringFunction for Replace {
    fn name(&self) -> &str {
        Self::name_of(self.rule)
    }

    fn arity(&self) -> usize {
        1 + usize::from(self.replacement.is_none())
    }

    fn evaluate(&self, arguments: &[Word], budget: &Budget) -> Result<Results, Stop> {
        let pattern = self.pattern.automaton(budget)?;
        let replacement = self.replacement.as_ref().unwrap_or(&arguments[arguments.len() - 1]);
        let result =
            replace_matches(&arguments[0], replacement, self.rule, budget, |rest, report| {
                let mut states = States::from_slice(pattern.starts());
                for length in 0..=rest.len() {
                    budget.spend(1 + states.len())?;
                    let matches = states.iter().any(|&state| pattern.is_accepting(state));
                    if states.is_empty() || matches && !report(length) {
                        break;
                    }
                    let letter = rest.get(length..=length).unwrap_or_default();
                    states = pattern.after_within(&states, letter, budget)?;
                }
                Ok(())
            });
        result.map(Results::One)
    }

    fn pre_image(
        &self,
        result: &Automaton,
        known: &mut Known<'_>,
        budget: &Budget,
    ) -> Result<PreImage, Stop> {
        let transducer = self.transducer(budget)?.clone();
        let machine = Machine::OneWay(transducer.clone());
        if self.replacement.is_some() {
            return Ok(PreImage::single(
                transducer.pre_image(result, budget)?,
                Construction::Through(machine),
            ));
        }
        let known = if self.cayley_pruning { known.constraints(1) } else { Vec::new() };
        let languages = known.iter().cloned().map(Language::from).collect();
        let walk = CayleyWalk::new(Cayley::new(result, budget)?, languages, budget)?;
        let construction = Construction::Cayley { marker: machine, of: result.clone(), known };
        let (result, budget) = (result.clone(), budget.clone());
        let cases =
            CayleyCases { transducer, result, walk, budget, waiting: None, seen: Set::default() };
        Ok(PreImage { cases: Box::new(cases), construction })
    }

    fn traits(&self) -> Traits {
        let counting =
            if self.replacement.is_some() { Counting::Counters } else { Counting::Opaque };
        let anatomy = Anatomy::Replace {
            pattern: self.pattern.clone(),
            source: self.source,
            rule: self.rule,
            replacement: self.replacement.clone(),
        };
        let transducer = self.replacement.clone().map(|written| {
            let (pattern, rule) = (self.pattern.clone(), self.rule);
            Recipe::new(move |budget| {
                let pattern = pattern.automaton(budget)?.trimmed();
                Ok(Some(Rc::new(matcher::transducer(&pattern, &written, rule, budget)?)))
            })
        });
        Traits { counting, anatomy, transducer, ..Traits::default() }.deterministic().total()
    }

    fn image(&self, arguments: &[Automaton], budget: &Budget) -> Result<Option<Automaton>, Stop> {
        if self.replacement.is_none() {
            return Ok(None);
        }
        self.transducer(budget)?.image(&arguments[0], budget).map(Some)
    }
}

struct CayleyCases {
    transducer: Rc<Transducer>,
    result: Automaton,
    walk: CayleyWalk,
    budget: Budget,
    /// The node whose case is being made.
    waiting: Option<(u32, Word)>,
    /// The relations that have had their case.
    seen: Set<Relation>,
}

impl CayleyCases {
    fn advance(&mut self) -> Result<Option<Case>, Stop> {
        loop {
            if self.waiting.is_none() {
                self.waiting = self.walk.next(&self.budget)?;
            }
            let Some((node, word)) = self.waiting.clone() else { return Ok(None) };
            let case = self.case(node, word)?;
            self.waiting = None;
            if case.is_some() {
                return Ok(case);
            }
        }
    }

    /// The replacement is held to one view of the result's automaton for each pair, with no
    /// product: a conjunctive automaton. Pairs that no run of the subject can use are left out,
    /// and then two nodes may come to the same case.
    fn case(&mut self, node: u32, word: Word) -> Result<Option<Case>, Stop> {
        let (result, budget) = (&self.result, &self.budget);
        let mut marked = AutomatonBuilder::default();
        marked.add_graph(result.graph());
        for &(from, to) in self.walk.cayley.relation(node) {
            marked.add_edge(from, Edge::new(MARKER, MARKER, to));
        }
        let marked =
            marked.build_exact(Vec::new(), budget)?.between(result.starts(), result.accepting());
        let (subject, pairs) = self.transducer.pre_image_with_marks(&marked, budget)?;
        if self.seen.contains(&pairs) {
            return Ok(None);
        }
        let mut constraints = vec![(0, subject)];
        let views = pairs.iter().map(|&(from, to)| result.between(&[from], &[to]));
        constraints.extend(views.filter(|view| !view.is_plainly_universal()).map(|view| (1, view)));
        budget.hold(8 * pairs.len())?;
        self.seen.insert(pairs);
        Ok(Some(Case { name: CaseName::Node(word), constraints }))
    }
}

impl Iterator for CayleyCases {
    type Item = Result<Case, Stop>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

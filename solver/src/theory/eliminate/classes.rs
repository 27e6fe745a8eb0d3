//! Makes a selection straight-line: equal strings become one class, and classes are put in an
//! order in which each comes after those that define it.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use crate::arith::Linear;
use crate::budget::Stop;
use crate::collections::{Map, Partition};
use crate::presburger::Lit;
use crate::search::Function;
use crate::term::Span;
use crate::theory::formula::{Atom, Formula, Source, Str, Strs};
use crate::theory::lower::Lowering;
use crate::theory::select::Selection;

#[derive(Clone)]
pub(super) enum Operation {
    Function(Rc<Function>),
    /// A piece of the one argument, at this offset.
    Window(Linear),
}

/// One way in which a class is computed from others.
#[derive(Clone)]
pub(super) struct Rule {
    pub result: Str,
    pub operation: Operation,
    pub arguments: Strs,
    pub lit: Lit,
    pub span: Span,
    /// Whether using it would close a cycle.
    pub is_cyclic: bool,
}

#[derive(Default)]
pub(in crate::theory) struct Class {
    /// The first is the root: every other has a chain of equalities to it.
    pub members: Strs,
    pub(super) rules: Vec<Rule>,
    /// How many rules it is an argument of.
    pub uses: u32,
}

impl Class {
    /// Whether it has at most one definition, and that closes no cycle.
    pub fn is_straight(&self) -> bool {
        self.rules.len() <= 1 && self.rules.iter().all(|rule| !rule.is_cyclic)
    }
}

pub(in crate::theory) struct Classes {
    pub classes: Vec<Class>,
    /// The classes, with arguments first.
    pub order: Vec<u32>,
    /// For each string, its class, and the next link of its chain to the root.
    places: Map<Str, (u32, Option<(Str, Lit)>)>,
}

impl Classes {
    pub fn new(lowering: &mut Lowering<'_>, selection: &Selection) -> Result<Self, Stop> {
        lowering.budget.spend(4 * selection.strings.len() + selection.atoms.len())?;
        let mut rules = Vec::new();
        for &result in &selection.strings {
            let (function, arguments) = match lowering.formula.source(result).clone() {
                Source::Concat(parts) => lowering.concat_function(&parts)?,
                Source::Function(function, arguments) => (function, arguments),
                _ => continue,
            };
            let span = lowering.formula.strings[result as usize].notes.span;
            let operation = Operation::Function(function);
            rules.push(Rule {
                result,
                operation,
                arguments,
                lit: Lit::TRUE,
                span,
                is_cyclic: false,
            });
        }
        let formula = &lowering.formula;
        for &lit in selection.atoms.iter().filter(|lit| lit.is_positive()) {
            let (result, operation, arguments) = match formula.atom(lit).clone() {
                Atom::Window { part, whole, offset } => {
                    (part, Operation::Window(offset), Strs::from_slice(&[whole]))
                }
                Atom::Call { function, arguments, result } => {
                    (result, Operation::Function(function), arguments)
                }
                _ => continue,
            };
            let span = formula.atoms[lit.var().index()].1.span;
            rules.push(Rule { result, operation, arguments, lit, span, is_cyclic: false });
        }
        let mut this = Self::merge(formula, selection, &rules);
        for rule in rules {
            for &argument in &rule.arguments {
                let class = this.of(argument);
                this.classes[class].uses += 1;
            }
            let class = this.of(rule.result);
            this.classes[class].rules.push(rule);
        }
        this.sort();
        Ok(this)
    }

    /// A defined string is the root of its class where there is one, so that explanations are short.
    fn merge(formula: &Formula, selection: &Selection, rules: &[Rule]) -> Self {
        let index = |string: Str| selection.strings.partition_point(|&other| other < string);
        let mut partition = Partition::new(selection.strings.len());
        let mut links = vec![Vec::new(); selection.strings.len()];
        for &lit in selection.atoms.iter().filter(|lit| lit.is_positive()) {
            if let Atom::Equal(a, b) = *formula.atom(lit)
                && partition.join(index(a) as u32, index(b) as u32)
            {
                links[index(a)].push((b, lit));
                links[index(b)].push((a, lit));
            }
        }
        let (mut classes, mut places) = (Vec::new(), Map::default());
        for root in rules.iter().map(|rule| rule.result).chain(selection.strings.iter().copied()) {
            let class = classes.len() as u32;
            if places.try_insert(root, (class, None)).is_err() {
                continue;
            }
            let (mut members, mut next) = (Strs::from_slice(&[root]), 0);
            while let Some(&member) = members.get(next) {
                for &(other, lit) in &links[index(member)] {
                    members.extend(
                        places
                            .try_insert(other, (class, Some((member, lit))))
                            .is_ok()
                            .then_some(other),
                    );
                }
                next += 1;
            }
            classes.push(Class { members, ..Class::default() });
        }
        Self { classes, order: Vec::new(), places }
    }

    /// Depth first, from the classes in the order in which the source first mentions them.
    fn sort(&mut self) {
        #[derive(Clone, Copy, PartialEq)]
        enum Mark {
            New,
            Open,
            Done,
        }
        let mut marks = vec![Mark::New; self.classes.len()];
        let mut starts: Vec<usize> = (0..self.classes.len()).collect();
        starts.sort_by_cached_key(|&class| self.classes[class].members.iter().copied().min());
        for start in starts {
            let mut stack = Vec::new();
            stack.extend((marks[start] == Mark::New).then_some((start, 0)));
            while let Some(&mut (class, ref mut next)) = stack.last_mut() {
                marks[class] = Mark::Open;
                let Some(rule) = self.classes[class].rules.get(*next) else {
                    marks[class] = Mark::Done;
                    self.order.push(class as u32);
                    stack.pop();
                    continue;
                };
                let with =
                    |mark| rule.arguments.iter().map(|&a| self.of(a)).find(|&a| marks[a] == mark);
                match (with(Mark::Open), with(Mark::New)) {
                    (None, Some(argument)) => stack.push((argument, 0)),
                    (open, _) => {
                        self.classes[class].rules[*next].is_cyclic = open.is_some();
                        *next += 1;
                    }
                }
            }
        }
    }

    pub fn of(&self, string: Str) -> usize {
        self.places[&string].0 as usize
    }

    /// The equalities that tie a string to the root of its class.
    pub fn chain(&self, string: Str) -> impl Iterator<Item = Lit> + '_ {
        core::iter::successors(self.places[&string].1, |link| self.places[&link.0].1)
            .map(|link| link.1)
    }
}

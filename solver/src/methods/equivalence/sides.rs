//! From the two sides of a comparison to two transducers that read the same tape.
//!
//! The tape holds the inputs one after another, with a marker between them. Any string may be taken as an
//! input: forgetting how it is computed only admits more values, so a refutation still stands.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::Values;
use crate::automata::{MARKER, Realtime, common_word};
use crate::budget::{Budget, Stop};
use crate::collections::{Map, Set};
use crate::conjunction::{Conjunction, Definition, Membership, Operation, Pair};
use crate::functions::{Function, Results};
use crate::ids::{ClassId, IdVec, StrId};
use crate::presburger::Lit;
use crate::round::Round;
use crate::word::{Letter, Word};

/// The most inputs on one tape, and the most comparisons of one conjunction that are tried.
const MOST_INPUTS: usize = 4;
const MOST_QUESTIONS: usize = 32;

#[derive(Clone, Copy)]
pub(super) enum Question {
    /// Can these differ?
    Differ(Pair),
    /// Can a class have the value of one more of its definitions, the one with this index?
    Agree(ClassId, usize),
}

/// Which strings are taken as inputs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    /// The last ones that both sides are computed from.
    Shared,
    /// Those that no transducer computes.
    Inputs,
}

impl Question {
    pub fn all(conjunction: &Conjunction) -> impl Iterator<Item = Question> {
        let classes = &conjunction.classes().all;
        let others = classes.ids().flat_map(|id| {
            let (class, first) = (&classes[id], classes[id].definitions.len().min(1));
            (first..class.all_definitions().count()).map(move |index| Question::Agree(id, index))
        });
        // In a loop that has been unrolled, the last comparison is the one that ends it.
        let differences = conjunction.disequalities.iter().rev().copied().map(Question::Differ);
        others.chain(differences).take(MOST_QUESTIONS)
    }

    pub fn wants_equal(self) -> bool {
        matches!(self, Question::Agree(..))
    }

    /// The left side is a string. The right side is a string too, or else a definition.
    fn sides(self, conjunction: &Conjunction) -> (StrId, Result<StrId, &Definition>) {
        match self {
            Question::Differ(pair) => (pair.left, Ok(pair.right)),
            Question::Agree(class, index) => {
                let class = &conjunction.classes().all[class];
                let other = class.all_definitions().nth(index).expect("it has been counted");
                let own = match class.definitions.first() {
                    Some(first) => first.result,
                    None => *class.members.iter().min().unwrap_or(&other.result),
                };
                (own, Err(other))
            }
        }
    }

    /// The two strings that are compared.
    pub fn strings(self, conjunction: &Conjunction) -> [StrId; 2] {
        let (left, right) = self.sides(conjunction);
        [left, right.unwrap_or_else(|definition| definition.result)]
    }
}

/// The transducer of each function, by its number.
#[derive(Default)]
pub(super) struct Transducers(Map<u32, Option<Rc<Realtime>>>);

impl Transducers {
    fn of(&mut self, function: &Function, budget: &Budget) -> Result<Option<Rc<Realtime>>, Stop> {
        let (Some(id), Some(recipe)) = (function.id, &function.traits.transducer) else {
            return Ok(None);
        };
        if let Some(known) = self.0.get(&id) {
            return Ok(known.clone());
        }
        let machine = match recipe.build(budget)? {
            Some(transducer) => Realtime::of(&transducer, budget)?.map(Rc::new),
            None => None,
        };
        Ok(self.0.entry(id).or_insert(machine).clone())
    }
}

fn has_transducer(definition: &Definition) -> bool {
    match &definition.operation {
        Operation::Concat(_) => true,
        Operation::Function(function) => function.traits.transducer.is_some(),
        Operation::Window(_) => false,
    }
}

/// One way of asking a question, with the machines that have been built for it so far.
pub(super) struct Tape {
    pub question: Question,
    pub inputs: Vec<ClassId>,
    /// The constraints that the left side tests as well.
    pub guards: Vec<Membership>,
    /// For each class, what writes it. `None` if no one-way transducer can.
    machines: Map<ClassId, Option<Rc<Realtime>>>,
    sides: Option<[Rc<Realtime>; 2]>,
}

/// What a walk down the definitions has met.
#[derive(Default)]
struct Walk {
    classes: Set<ClassId>,
    /// The classes where it has stopped, from left to right.
    leaves: Vec<ClassId>,
    has_function: bool,
    premises: Vec<Lit>,
}

impl Walk {
    fn new(
        start: Result<StrId, &Definition>,
        stops_at: impl Fn(ClassId) -> bool,
        round: Round<'_>,
    ) -> Self {
        let (classes, mut walk) = (round.conjunction.classes(), Walk::default());
        let mut pending = vec![start];
        while let Some(next) = pending.pop() {
            let string = next.unwrap_or_else(|definition| definition.result);
            walk.premises.extend(classes.chain(string));
            let class = classes.of(string);
            match next {
                Err(definition) => {
                    walk.premises.push(definition.premise);
                    walk.has_function |= matches!(definition.operation, Operation::Function(_));
                    pending.extend(definition.arguments.iter().rev().copied().map(Ok));
                }
                Ok(_) if round.vocabulary.constant(string).is_some() => {}
                Ok(_) if !walk.classes.insert(class) => {}
                Ok(_) => match classes.all[class].definitions.first() {
                    Some(it) if has_transducer(it) && !stops_at(class) => pending.push(Err(it)),
                    _ => walk.leaves.push(class),
                },
            }
        }
        walk
    }
}

impl Tape {
    /// The tapes for a question: its inputs in the order of the left side, and in that of the right.
    pub fn orders(question: Question, depth: Depth, round: Round<'_>) -> Result<Vec<Self>, Stop> {
        let (left, right) = question.sides(round.conjunction);
        if right.is_err_and(|definition| !has_transducer(definition)) {
            return Ok(Vec::new());
        }
        let [a, b] = [Ok(left), right].map(|side| Walk::new(side, |_| false, round));
        round.budget.spend(1 + a.classes.len() + b.classes.len())?;
        if a.classes.is_disjoint(&b.classes) {
            return Ok(Vec::new());
        }
        let is_input =
            |it| depth == Depth::Shared && a.classes.contains(&it) && b.classes.contains(&it);
        let [a, b] = [Ok(left), right].map(|side| Walk::new(side, is_input, round));
        let tape = |first: &Walk, second: &Walk| {
            let more = second.leaves.iter().filter(|&it| !first.classes.contains(it));
            let inputs = first.leaves.iter().chain(more).copied().collect();
            let (guards, machines, sides) = Default::default();
            Tape { question, inputs, guards, machines, sides }
        };
        let tapes = [tape(&a, &b), tape(&b, &a)];
        let applies = (a.has_function || b.has_function) && tapes[0].inputs.len() <= MOST_INPUTS;
        Ok(if applies { tapes.into() } else { Vec::new() })
    }

    pub fn is_like(&self, other: &Tape) -> bool {
        let same_question = match (self.question, other.question) {
            (Question::Differ(a), Question::Differ(b)) => a.premise == b.premise,
            (Question::Agree(a, i), Question::Agree(b, j)) => (a, i) == (b, j),
            _ => false,
        };
        same_question && self.inputs == other.inputs
    }

    /// The literals that the machines rest on.
    pub fn premises(&self, round: Round<'_>) -> Vec<Lit> {
        let (left, right) = self.question.sides(round.conjunction);
        let starts =
            [Ok(left), right].into_iter().chain(self.guards.iter().map(|it| Ok(it.subject)));
        let walks = starts.map(|start| Walk::new(start, |it| self.inputs.contains(&it), round));
        let mut premises: Vec<Lit> = walks.flat_map(|walk| walk.premises).collect();
        premises.extend(self.guards.iter().map(|guard| guard.premise));
        if let Question::Differ(pair) = self.question {
            premises.push(pair.premise);
        }
        premises.sort_unstable();
        premises.dedup();
        premises.retain(|&lit| lit != Lit::TRUE);
        premises
    }

    pub fn sides(
        &mut self,
        transducers: &mut Transducers,
        round: Round<'_>,
    ) -> Result<Option<[Rc<Realtime>; 2]>, Stop> {
        if self.sides.is_none() {
            let (left, right) = self.question.sides(round.conjunction);
            let Some(left) = self.machine(Ok(left), transducers, round)? else { return Ok(None) };
            self.sides = self.machine(right, transducers, round)?.map(|right| [left, right]);
        }
        Ok(self.sides.clone())
    }

    /// Makes the left side refuse the inputs that fail a constraint, if a transducer can tell them.
    pub fn guard(
        &mut self,
        membership: &Membership,
        test: &Realtime,
        transducers: &mut Transducers,
        round: Round<'_>,
    ) -> Result<bool, Stop> {
        let subject = self.machine(Ok(membership.subject), transducers, round)?;
        let (Some(subject), Some([left, _])) = (subject, &mut self.sides) else { return Ok(false) };
        let guard = subject.then(&test.muted(round.budget)?, round.budget)?;
        let Some(guarded) = guard.followed_by(&[], left, round.budget)? else { return Ok(false) };
        *left = Rc::new(guarded);
        self.guards.push(*membership);
        Ok(true)
    }

    fn machine(
        &mut self,
        of: Result<StrId, &Definition>,
        transducers: &mut Transducers,
        round: Round<'_>,
    ) -> Result<Option<Rc<Realtime>>, Stop> {
        let classes = round.conjunction.classes();
        let needed = Walk::new(of, |class| self.inputs.contains(&class), round).classes;
        round.budget.spend(classes.order.len())?;
        for &class in classes.order.iter().filter(|&class| needed.contains(class)) {
            if self.machines.contains_key(&class) {
                continue;
            }
            let place = self.inputs.iter().position(|&input| input == class);
            let machine = match classes.all[class].definitions.first() {
                _ if place.is_some() => {
                    Some(Rc::new(Realtime::projection(self.inputs.len(), place, round.budget)?))
                }
                Some(definition) => self.compose(definition, transducers, round)?,
                None => None,
            };
            self.machines.insert(class, machine);
        }
        match of {
            Ok(string) => self.concatenation(&[string], round),
            Err(definition) => self.compose(definition, transducers, round),
        }
    }

    /// The machine for a definition, from those of its arguments.
    fn compose(
        &self,
        definition: &Definition,
        transducers: &mut Transducers,
        round: Round<'_>,
    ) -> Result<Option<Rc<Realtime>>, Stop> {
        match &definition.operation {
            Operation::Concat(parts) => self.concatenation(parts, round),
            Operation::Function(function) if has_transducer(definition) => {
                let argument = self.concatenation(&definition.arguments, round)?;
                let both = argument.zip(transducers.of(function, round.budget)?);
                both.map(|(first, second)| first.then(&second, round.budget).map(Rc::new))
                    .transpose()
            }
            _ => Ok(None),
        }
    }

    fn concatenation(
        &self,
        parts: &[StrId],
        round: Round<'_>,
    ) -> Result<Option<Rc<Realtime>>, Stop> {
        let (classes, budget) = (round.conjunction.classes(), round.budget);
        let silent = || Realtime::projection(self.inputs.len(), None, budget).map(Rc::new);
        // The machine for the parts so far, but for the constants that have come since.
        let (mut so_far, mut middle): (Option<Rc<Realtime>>, Vec<Letter>) = (None, Vec::new());
        for part in parts.iter().map(Some).chain([None]) {
            let next = match part.map(|&part| (part, round.vocabulary.constant(part))) {
                Some((_, Some(word))) => {
                    budget.reserve(word.len(), 16)?;
                    middle.extend(word.iter());
                    continue;
                }
                Some((part, None)) => match self.machines.get(&classes.of(part)) {
                    Some(Some(machine)) => machine.clone(),
                    _ => return Ok(None),
                },
                None if middle.is_empty() && so_far.is_some() => break,
                None => silent()?,
            };
            let first = match so_far {
                Some(first) => first,
                None if middle.is_empty() => {
                    so_far = Some(next);
                    continue;
                }
                None => silent()?,
            };
            let Some(joined) = first.followed_by(&middle, &next, budget)? else { return Ok(None) };
            so_far = Some(Rc::new(joined));
            middle.clear();
        }
        Ok(so_far)
    }

    /// The value of each class that is computed from what this tape holds.
    pub fn evaluate(&self, tape: &[Letter], round: Round<'_>) -> Result<Values, Stop> {
        let (classes, budget) = (round.conjunction.classes(), round.budget);
        let mut values: Values = IdVec::filled(None, classes.all.len());
        for (&input, word) in self.inputs.iter().zip(tape.split(|&letter| letter == MARKER)) {
            values[input] = Some(word.into());
        }
        for &class in classes.order.iter().filter(|&class| !self.inputs.contains(class)) {
            budget.spend(1)?;
            let words = |strings: &[StrId]| -> Option<Vec<Word>> {
                let value = |&string: &StrId| match round.vocabulary.constant(string) {
                    Some(word) => Some((**word).clone()),
                    None => values[classes.of(string)].clone(),
                };
                strings.iter().map(value).collect()
            };
            let Some(definition) = classes.all[class].definitions.first() else {
                let mut members = classes.all[class].members.iter();
                let constant = members.find_map(|&member| round.vocabulary.constant(member));
                values[class] = constant.map(|word| (**word).clone());
                continue;
            };
            values[class] = match (&definition.operation, words(&definition.arguments)) {
                (Operation::Concat(parts), _) => {
                    words(parts).map(|parts| Word::concat(parts.iter(), budget)).transpose()?
                }
                (Operation::Function(function), Some(arguments)) => {
                    match function.code.evaluate(&arguments, budget)? {
                        Results::One(word) => Some(word),
                        several => common_word(vec![several.into_automaton().into()], budget)?.0,
                    }
                }
                _ => None,
            };
        }
        Ok(values)
    }
}

//! From the two sides of a comparison to two transducers that read the same tape.
//!
//! The tape holds the inputs one after another, with a marker between them. Any string may be taken as an
//! input: forgetting how it is computed only admits more values, so a refutation still stands.

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::Realtime;
use base::{SharedSort, Stop};
use engine::Lit;

use super::image::Image;
use super::machines::{Machines, Transducers};
use super::measured;
use super::walk::{Walk, has_transducer};
use crate::conjunction::{ClassId, Conjunction, Definition, Membership, Pair};
use crate::round::{Round, Tools};
use crate::vocabulary::StrId;

/// The most inputs on one tape, and the most comparisons of one conjunction that are tried.
pub(super) const MOST_INPUTS: usize = 4;
const MOST_QUESTIONS: usize = 32;
/// The work that may go into the image of one input.
const IMAGING: u64 = 2_000_000;

#[derive(Clone, Copy)]
pub(super) enum Question {
    /// Can these differ?
    Differ(Pair),
    /// Can a class have the value of one more of its definitions, the one with this index?
    Agree(ClassId, usize),
    /// Are these always equal? The conjunction does not say either way.
    Alike([StrId; 2]),
}

/// Which strings are taken as inputs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    /// The last ones that both sides are computed from.
    Shared,
    /// Those that no transducer computes. Only here are all transducers exact.
    Inputs,
}

impl Question {
    pub fn all(round: Round<'_>) -> impl Iterator<Item = Question> {
        let conjunction = round.conjunction;
        let classes = &conjunction.classes().all;
        let others = classes.ids().flat_map(|id| {
            let (class, first) = (&classes[id], classes[id].definitions.len().min(1));
            (first..class.all_definitions().count()).map(move |index| Question::Agree(id, index))
        });
        // In a loop that has been unrolled, the last comparison is the one that ends it.
        let differences = conjunction.disequalities.iter().rev().copied().map(Question::Differ);
        let measured = if round.switches.paper_leads { Vec::new() } else { measured::pairs(round) };
        others
            .chain(differences)
            .chain(measured.into_iter().map(Question::Alike))
            .take(MOST_QUESTIONS)
    }

    pub fn wants_equal(self) -> bool {
        matches!(self, Question::Agree(..))
    }

    pub fn is(self, other: Question) -> bool {
        match (self, other) {
            (Question::Differ(a), Question::Differ(b)) => a.premise == b.premise,
            (Question::Agree(a, i), Question::Agree(b, j)) => (a, i) == (b, j),
            (Question::Alike(a), Question::Alike(b)) => a == b,
            _ => false,
        }
    }

    /// The left side is a string. The right side is a string too, or else a definition.
    fn sides(self, conjunction: &Conjunction) -> (StrId, Result<StrId, &Definition>) {
        match self {
            Question::Differ(pair) => (pair.left, Ok(pair.right)),
            Question::Alike([left, right]) => (left, Ok(right)),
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

/// One way of asking a question, with the machines that have been built for it so far.
pub(super) struct Tape {
    pub question: Question,
    pub machines: Machines,
    /// The constraints that the left side tests as well.
    pub guards: Vec<Membership>,
    /// The images that inputs are held to, and the inputs that may still be.
    pub images: Vec<Image>,
    computed: Vec<ClassId>,
    sides: Option<[Rc<Realtime>; 2]>,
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
        let is_computed = |class: ClassId| {
            round.conjunction.classes().all[class].definitions.first().is_some_and(has_transducer)
        };
        let is_rough = depth == Depth::Shared && (a.has_sketch || b.has_sketch);
        let tape = |first: &Walk, second: &Walk| {
            let more = second.leaves.iter().filter(|&it| !first.classes.contains(it));
            let inputs: Vec<ClassId> = first.leaves.iter().chain(more).copied().collect();
            let mut computed = inputs.clone();
            computed.retain(|&input| !question.wants_equal() && is_computed(input));
            let (machines, (guards, images, sides)) =
                (Machines::new(inputs, is_rough), Default::default());
            Tape { question, machines, guards, images, computed, sides }
        };
        let tapes = [tape(&a, &b), tape(&b, &a)];
        // Sides that are computed from constants alone have no input to be run on.
        let has_inputs = (1..=MOST_INPUTS).contains(&tapes[0].inputs().len());
        let applies = (a.has_function || b.has_function) && has_inputs;
        Ok(if applies { tapes.into() } else { Vec::new() })
    }

    pub fn inputs(&self) -> &[ClassId] {
        &self.machines.inputs
    }

    pub fn is_like(&self, other: &Tape) -> bool {
        self.question.is(other.question)
            && self.inputs() == other.inputs()
            && self.machines.is_rough == other.machines.is_rough
    }

    /// The literals that the machines rest on.
    pub fn premises(&self, round: Round<'_>) -> Vec<Lit> {
        let (left, right) = self.question.sides(round.conjunction);
        let starts =
            [Ok(left), right].into_iter().chain(self.guards.iter().map(|it| Ok(it.subject)));
        let walks = starts.map(|start| Walk::new(start, |it| self.inputs().contains(&it), round));
        let mut premises: Vec<Lit> = walks.flat_map(|walk| walk.premises).collect();
        premises.extend(self.guards.iter().map(|guard| guard.premise));
        premises.extend(self.images.iter().flat_map(|image| &image.premises));
        if let Question::Differ(pair) = self.question {
            premises.push(pair.premise);
        }
        premises.shared_sort();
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
            let Some(left) = self.machines.of(Ok(left), transducers, round)? else {
                return Ok(None);
            };
            self.sides = self.machines.of(right, transducers, round)?.map(|right| [left, right]);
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
        let subject = self.machines.of(Ok(membership.subject), transducers, round)?;
        let (Some(subject), Some([left, _])) = (subject, &mut self.sides) else { return Ok(false) };
        let guard = subject.then(&test.muted(round.budget)?, round.budget)?;
        let Some(guarded) = guard.followed_by(&[], left, round.budget)? else { return Ok(false) };
        *left = Rc::new(guarded);
        self.guards.push(*membership);
        Ok(true)
    }

    /// Holds one more input to the words that its definitions can give. `false` if none is left.
    pub fn take_image(
        &mut self,
        transducers: &mut Transducers,
        round: Round<'_>,
        tools: &mut Tools<'_>,
    ) -> Result<bool, Stop> {
        let Some(&input) = self.computed.last() else { return Ok(false) };
        let found =
            round.budget.attempt(IMAGING, || Image::of(input, transducers, round, tools))?;
        if let Some((image, test)) = found.flatten() {
            self.machines.restrict(input, test);
            self.images.push(image);
            self.sides = None;
        }
        self.computed.pop();
        Ok(true)
    }
}

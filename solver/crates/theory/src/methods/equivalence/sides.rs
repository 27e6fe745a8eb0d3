//! From the two sides of a comparison to two transducers that read the same tape.
//!
//! The tape holds the inputs one after another, with a marker between them. Any string may be taken
//! as an input. Its value in a model is some word, and the machines are compared on all words, so a
//! lemma still holds. If `unescape(escape(y)) == y` for every y, it does not matter that y is
//! `trim(x)`.

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::Realtime;
use base::{SharedSort, Stop};
use engine::Lit;

use super::image::Image;
use super::machines::{Machines, Transducers, fit_on_a_tape, test};
use super::measured;
use super::walk::{Expression, Walk, computation, has_transducer};
use crate::conjunction::{Conjunction, Membership};
use crate::ids::{ClassId, StrId};
use crate::round::{Round, Tools};

/// The most comparisons of one conjunction that are tried.
const MOST_QUESTIONS: usize = 32;
/// The work that may go into the image of one input.
const IMAGING: u64 = 2_000_000;
/// The work that may go into the sides before the inputs are restricted.
const UNRESTRICTED: u64 = 300_000;

/// What is asked of two sides.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SidesQuestion {
    /// Can these differ, as this literal says they do?
    Differ([StrId; 2], Lit),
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

impl SidesQuestion {
    pub fn all(round: Round<'_>) -> impl Iterator<Item = Self> {
        let conjunction = round.conjunction;
        let classes = &conjunction.classes().all;
        let others = classes.ids().flat_map(|id| {
            let (class, first) = (&classes[id], classes[id].definitions.len().min(1));
            (first..class.all_definitions().count()).map(move |index| Self::Agree(id, index))
        });
        // In a loop that has been unrolled, the last comparison is the one that ends it.
        let differences = conjunction.disequalities.iter().rev();
        let differences = differences.map(|it| Self::Differ([it.left, it.right], it.premise));
        let measured = if round.switches.paper_leads { Vec::new() } else { measured::pairs(round) };
        others.chain(differences).chain(measured.into_iter().map(Self::Alike)).take(MOST_QUESTIONS)
    }

    pub fn wants_equal(self) -> bool {
        matches!(self, Self::Agree(..))
    }

    fn sides(self, conjunction: &Conjunction) -> [Expression<'_>; 2] {
        match self {
            Self::Differ(strings, _) | Self::Alike(strings) => strings.map(Expression::String),
            Self::Agree(class, index) => {
                let class = &conjunction.classes().all[class];
                let other = class.all_definitions().nth(index).expect("it has been counted");
                let own = match class.definitions.first() {
                    Some(first) => first.result,
                    None => *class.members.iter().min().unwrap_or(&other.result),
                };
                [Expression::String(own), Expression::Definition(other)]
            }
        }
    }

    /// The two strings that are compared.
    pub fn strings(self, conjunction: &Conjunction) -> [StrId; 2] {
        self.sides(conjunction).map(Expression::result)
    }
}

/// One way of asking a question, with the machines that have been built for it so far.
pub(super) struct Tape {
    pub question: SidesQuestion,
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
    pub fn orders(
        question: SidesQuestion,
        depth: Depth,
        round: Round<'_>,
    ) -> Result<Vec<Self>, Stop> {
        let sides = question.sides(round.conjunction);
        if matches!(sides[1], Expression::Definition(it) if !has_transducer(it)) {
            return Ok(Vec::new());
        }
        let [a, b] = sides.map(|side| Walk::new(side, |_| false, round));
        round.budget.spend(1 + a.classes.len() + b.classes.len())?;
        if a.classes.is_disjoint(&b.classes) {
            return Ok(Vec::new());
        }
        let is_input =
            |it| depth == Depth::Shared && a.classes.contains(&it) && b.classes.contains(&it);
        let [a, b] = sides.map(|side| Walk::new(side, is_input, round));
        let is_rough = depth == Depth::Shared && (a.has_sketch || b.has_sketch);
        let tape = |first: &Walk, second: &Walk| {
            let more = second.leaves.iter().filter(|&it| !first.classes.contains(it));
            let inputs: Vec<ClassId> = first.leaves.iter().chain(more).copied().collect();
            let has_image = |&it: &_| !question.wants_equal() && computation(it, round).is_some();
            let computed = inputs.iter().copied().filter(has_image).collect();
            let (machines, (guards, images, sides)) =
                (Machines::new(inputs, is_rough), Default::default());
            Tape { question, machines, guards, images, computed, sides }
        };
        let tapes = [tape(&a, &b), tape(&b, &a)];
        let applies = (a.has_function || b.has_function) && fit_on_a_tape(tapes[0].inputs());
        Ok(if applies { tapes.into() } else { Vec::new() })
    }

    pub fn inputs(&self) -> &[ClassId] {
        &self.machines.inputs
    }

    pub fn is_like(&self, other: &Tape) -> bool {
        self.question == other.question
            && self.inputs() == other.inputs()
            && self.machines.is_rough == other.machines.is_rough
    }

    /// The literals that the machines rest on.
    pub fn premises(&self, round: Round<'_>) -> Vec<Lit> {
        let guarded = self.guards.iter().map(|guard| Expression::String(guard.subject));
        let starts = self.question.sides(round.conjunction).into_iter().chain(guarded);
        let walks = starts.map(|start| Walk::new(start, |it| self.inputs().contains(&it), round));
        let mut premises: Vec<Lit> = walks.flat_map(|walk| walk.premises).collect();
        premises.extend(self.guards.iter().map(|guard| guard.premise));
        premises.extend(self.images.iter().flat_map(|image| &image.premises));
        if let SidesQuestion::Differ(_, premise) = self.question {
            premises.push(premise);
        }
        premises.shared_sort();
        premises.dedup();
        premises.retain(|&lit| lit != Lit::TRUE);
        premises
    }

    fn sides(
        &mut self,
        transducers: &mut Transducers,
        round: Round<'_>,
    ) -> Result<Option<[Rc<Realtime>; 2]>, Stop> {
        if self.sides.is_none() {
            let [left, right] = self.question.sides(round.conjunction);
            let Some(left) = self.machines.of(left, transducers, round)? else {
                return Ok(None);
            };
            self.sides = self.machines.of(right, transducers, round)?.map(|right| [left, right]);
        }
        Ok(self.sides.clone())
    }

    /// Makes the left side refuse the inputs that fail a constraint, if a transducer can tell them.
    ///
    /// The constraint becomes a premise, so the tape of a model still passes. With `x in /[a-z]*/`,
    /// `htmlEscape(x) != x` has no run left on which the sides differ.
    pub fn guard(
        &mut self,
        membership: &Membership,
        test: &Realtime,
        transducers: &mut Transducers,
        round: Round<'_>,
    ) -> Result<bool, Stop> {
        let subject =
            self.machines.of(Expression::String(membership.subject), transducers, round)?;
        let (Some(subject), Some([left, _])) = (subject, &mut self.sides) else { return Ok(false) };
        let guard = subject.then(&test.muted(round.budget)?, round.budget)?;
        let Some(guarded) = guard.followed_by(&[], left, round.budget)? else { return Ok(false) };
        *left = Rc::new(guarded);
        self.guards.push(*membership);
        Ok(true)
    }

    /// Builds the sides. If that takes long, it starts again with each input held to its regular constraints.
    ///
    /// Each `replace` in a row multiplies the states. But on inputs without any match, each is a copy.
    pub fn build(
        &mut self,
        transducers: &mut Transducers,
        round: Round<'_>,
        tools: &mut Tools<'_>,
    ) -> Result<Option<[Rc<Realtime>; 2]>, Stop> {
        let (conjunction, budget) = (round.conjunction, round.budget);
        let on = |input| {
            conjunction
                .memberships
                .iter()
                .filter(move |it| conjunction.classes().of(it.subject) == input)
        };
        let mut inputs = self.inputs().to_vec();
        inputs.retain(|&it| {
            conjunction.classes().all[it].definitions.is_empty() && on(it).next().is_some()
        });
        if self.guards.is_empty()
            && !inputs.is_empty()
            && budget.attempt(UNRESTRICTED, || self.sides(transducers, round))?.is_none()
        {
            for input in inputs {
                let languages =
                    on(input).map(|it| tools.catalogue.language(round.terms, it, tools.store));
                let languages: Vec<_> = languages.collect::<Result<_, _>>()?;
                let words = budget.attempt(IMAGING, || {
                    tools.store.product(&languages).and_then(|it| tools.store.automaton(it))
                })?;
                if let Some(words) = words {
                    self.machines.restrict(input, test(&words, budget)?);
                    self.guards.extend(on(input));
                }
            }
        }
        self.sides(transducers, round)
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

//! Composing the definitions of a string into one transducer, which reads the inputs from a tape.

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::{Automaton, Realtime};
use base::{Budget, Letter, Map, Stop};
use terms::functions::Function;

use super::walk::{Walk, has_transducer};
use crate::conjunction::{ClassId, Definition, Operation};
use crate::round::Round;
use crate::vocabulary::StrId;

/// The work that may go into making the automaton of a constraint deterministic. A product with one that is
/// not has more states, but is just as right.
const DETERMINISING: u64 = 50_000;

/// The transducer that copies the words of an automaton, and refuses all others.
pub(super) fn test(automaton: &Automaton, budget: &Budget) -> Result<Realtime, Stop> {
    let minimal = budget.attempt(DETERMINISING, || automaton.minimal(budget))?;
    Realtime::identity(minimal.as_ref().unwrap_or(automaton), budget)
}

/// The transducer of each function, by its number and by whether it is the sketch.
#[derive(Default)]
pub(super) struct Transducers(Map<(u32, bool), Option<Rc<Realtime>>>);

impl Transducers {
    fn of(
        &mut self,
        function: &Function,
        is_rough: bool,
        budget: &Budget,
    ) -> Result<Option<Rc<Realtime>>, Stop> {
        let sketch = function.traits.sketch.as_ref().filter(|_| is_rough);
        let recipe = sketch.or(function.traits.transducer.as_ref());
        let (Some(id), Some(recipe)) = (function.id, recipe) else { return Ok(None) };
        let id = (id, sketch.is_some());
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

/// The transducers that have been built for one tape.
pub(super) struct Machines {
    /// What the tape holds, with a marker between one and the next.
    pub inputs: Vec<ClassId>,
    /// Whether sketches stand in for exact transducers. They only add runs, so a refutation still stands.
    pub is_rough: bool,
    tests: Map<ClassId, Realtime>,
    built: Map<ClassId, Option<Rc<Realtime>>>,
}

impl Machines {
    pub fn new(inputs: Vec<ClassId>, is_rough: bool) -> Self {
        Self { inputs, is_rough, tests: Map::default(), built: Map::default() }
    }

    /// From now on, an input is only copied if it passes this test.
    pub fn restrict(&mut self, input: ClassId, test: Realtime) {
        self.tests.insert(input, test);
        self.built.clear();
    }

    /// The machine that writes a string, or what a definition gives. `None` if no one-way transducer can.
    pub fn of(
        &mut self,
        of: Result<StrId, &Definition>,
        transducers: &mut Transducers,
        round: Round<'_>,
    ) -> Result<Option<Rc<Realtime>>, Stop> {
        let classes = round.conjunction.classes();
        let needed = Walk::new(of, |class| self.inputs.contains(&class), round).classes;
        round.budget.spend(classes.order.len())?;
        for &class in classes.order.iter().filter(|&class| needed.contains(class)) {
            if self.built.contains_key(&class) {
                continue;
            }
            let place = self.inputs.iter().position(|&input| input == class);
            let machine = match classes.all[class].definitions.first() {
                _ if place.is_some() => Some(Rc::new(self.input(class, place, round.budget)?)),
                Some(definition) => self.compose(definition, transducers, round)?,
                None => None,
            };
            self.built.insert(class, machine);
        }
        match of {
            Ok(string) => self.concatenation(&[string], round),
            Err(definition) => self.compose(definition, transducers, round),
        }
    }

    /// The machine that copies the input at a place on the tape, if that passes its test.
    fn input(
        &self,
        class: ClassId,
        place: Option<usize>,
        budget: &Budget,
    ) -> Result<Realtime, Stop> {
        let copy = Realtime::projection(self.inputs.len(), place, budget)?;
        match self.tests.get(&class) {
            Some(test) => copy.then(test, budget),
            None => Ok(copy),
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
                let both = argument.zip(transducers.of(function, self.is_rough, round.budget)?);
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
                Some((part, None)) => match self.built.get(&classes.of(part)) {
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
}

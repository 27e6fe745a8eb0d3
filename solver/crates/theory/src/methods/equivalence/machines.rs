//! Composing the definitions of a string into one transducer, which reads the inputs from a tape.

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::{Automaton, Realtime};
use base::{Budget, Letter, Map, Stop};
use terms::functions::Function;

use super::walk::{Expression, Walk, has_transducer};
use crate::conjunction::{Definition, Operation};
use crate::ids::{ClassId, StrId};
use crate::round::Round;

/// The work that may go into making the automaton of a constraint deterministic. A product with one that is
/// not has more states, but is just as right.
const DETERMINISING: u64 = 50_000;

/// The most inputs on one tape.
const MOST_INPUTS: usize = 4;

/// Whether a tape can hold these inputs. There must be few, to keep the machines small. There must be
/// one at least, since even a tape with no marker is a word that the machines read.
pub(super) fn fit_on_a_tape(inputs: &[ClassId]) -> bool {
    (1..=MOST_INPUTS).contains(&inputs.len())
}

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
    /// Whether sketches stand in for exact transducers. A sketch gives all the results of its
    /// function, and some more. So it keeps the runs of every model, and a refutation still stands.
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
        of: Expression<'_>,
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
            let machine = match classes.all[class].definitions.first() {
                _ if self.inputs.contains(&class) => Some(self.input(class, round.budget)?.into()),
                Some(definition) => self.compose(definition, transducers, round)?,
                None => None,
            };
            self.built.insert(class, machine);
        }
        match of {
            Expression::String(string) => self.concatenation(&[string], round),
            Expression::Definition(definition) => self.compose(definition, transducers, round),
        }
    }

    /// The machine that copies an input from the tape, if that passes its test.
    fn input(&self, class: ClassId, budget: &Budget) -> Result<Realtime, Stop> {
        let place = self.inputs.iter().position(|&input| input == class);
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
        // Appends constant letters and then a machine to the machine so far, if there is one yet.
        let append = |so_far: Option<Rc<Realtime>>, letters: &[Letter], next: Rc<Realtime>| {
            let first = match so_far {
                Some(first) => first,
                None if letters.is_empty() => return Ok(Some(next)),
                None => silent()?,
            };
            Ok(first.followed_by(letters, &next, budget)?.map(Rc::new))
        };
        let (mut so_far, mut letters) = (None, Vec::new());
        for &part in parts {
            if let Some(word) = round.vocabulary.constant(part) {
                budget.reserve(word.len(), 16)?;
                letters.extend(word.iter());
                continue;
            }
            let Some(Some(next)) = self.built.get(&classes.of(part)) else { return Ok(None) };
            let Some(joined) = append(so_far, &letters, next.clone())? else { return Ok(None) };
            so_far = Some(joined);
            letters.clear();
        }
        match so_far {
            Some(_) if letters.is_empty() => Ok(so_far),
            _ => append(so_far, &letters, silent()?),
        }
    }
}

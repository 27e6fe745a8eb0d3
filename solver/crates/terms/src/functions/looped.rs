//! What a loop over a string computes, as a string function.
//!
//! The loop is a [streaming string transducer](automata::streaming). Each variable that it leaves behind is one
//! function, whose one-way transducer is built when it is first needed.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::{OnceCell, RefCell};

use automata::Automaton;
use automata::streaming::{OneWay, Store, Streaming, Text};
use base::{Budget, Stop, Word};

use super::{
    Anatomy, Construction, Counting, Known, Machine, PreImage, Recipe, Results, StringFunction,
    Traits,
};

/// The most work for its transducer, or for a pre-image without one. Past that, the function does without.
const MOST_WORK: u64 = 30_000_000;
/// A transducer with more moves than this is made smaller for each use.
const MANY_MOVES: usize = 1_000;

pub struct CompiledLoop {
    pub machine: Streaming,
    pub store: Rc<RefCell<Store>>,
    pub listing: Rc<Listing>,
}

/// The text of a loop.
#[derive(Debug, PartialEq, Eq)]
pub struct Listing {
    /// It is `None` for the main file.
    pub file: Option<String>,
    /// The number of its first line, counted from 1.
    pub first_line: u32,
    pub lines: Vec<String>,
}

/// A transducer, with the loop that it was made of.
#[derive(Clone, Debug)]
pub struct LoopPicture {
    pub listing: Rc<Listing>,
    pub machine: Rc<OneWay>,
}

pub struct LoopFunction {
    pub name: String,
    pub compiled: Rc<CompiledLoop>,
    /// What it gives if the loop ends with each round.
    pub results: Vec<Text>,
    one_way: OnceCell<Option<Rc<OneWay>>>,
}

impl LoopFunction {
    pub fn new(name: String, compiled: Rc<CompiledLoop>, results: Vec<Text>) -> Self {
        Self { name, compiled, results, one_way: OnceCell::new() }
    }

    /// Its one-way transducer, if it has one. `out = c + out` has none, as it reverses its input.
    pub fn one_way(&self, budget: &Budget) -> Result<Option<Rc<OneWay>>, Stop> {
        if let Some(known) = self.one_way.get() {
            return Ok(known.clone());
        }
        let CompiledLoop { machine, store, .. } = &*self.compiled;
        let build = || machine.one_way(&self.results, &mut store.borrow_mut(), budget);
        let built = budget.attempt(MOST_WORK, build)?.flatten().map(Rc::new);
        Ok(self.one_way.get_or_init(|| built).clone())
    }
}

impl StringFunction for LoopFunction {
    fn name(&self) -> &str {
        &self.name
    }

    fn arity(&self) -> usize {
        1
    }

    fn evaluate(&self, arguments: &[Word], budget: &Budget) -> Result<Results, Stop> {
        let CompiledLoop { machine, store, .. } = &*self.compiled;
        let result = machine.run(&self.results, &arguments[0], &mut store.borrow_mut(), budget)?;
        // Only a word that no program gives it has no run.
        Ok(Results::One(result.unwrap_or_default()))
    }

    fn pre_image(
        &self,
        result: &Automaton,
        _: &mut Known<'_>,
        budget: &Budget,
    ) -> Result<PreImage, Stop> {
        if let Some(OneWay { transducer, .. }) = self.one_way(budget)?.as_deref() {
            let construction = Construction::Through(Machine::OneWay(transducer.clone()));
            let automaton = match transducer.size() > MANY_MOVES {
                true => transducer.as_seen_by(result, budget)?.pre_image(result, budget)?,
                false => transducer.pre_image(result, budget)?,
            };
            return Ok(PreImage::single(automaton, construction));
        }
        let CompiledLoop { machine, store, .. } = &*self.compiled;
        let build = || machine.pre_image(&self.results, result, &mut store.borrow_mut(), budget);
        let exact = budget.attempt(MOST_WORK, build)?.flatten();
        Ok(match exact {
            Some(automaton) => PreImage::single(automaton, Construction::Other),
            None => PreImage::loose(None),
        })
    }

    fn traits(&self) -> Traits {
        let traits = Traits::default().deterministic().total();
        let Ok(Some(machine)) = self.one_way(&Budget::default()) else { return traits };
        let transducer = machine.transducer.clone();
        let recipe = Recipe::new(move |_| Ok(Some(transducer.clone())));
        Traits {
            counting: Counting::Counters,
            anatomy: Anatomy::Transducer(recipe.clone()),
            transducer: Some(recipe),
            origin: Some(LoopPicture { listing: self.compiled.listing.clone(), machine }),
            ..traits
        }
    }

    fn image(&self, arguments: &[Automaton], budget: &Budget) -> Result<Option<Automaton>, Stop> {
        if let Some(only) = arguments[0].only_word() {
            return Ok(Some(self.evaluate(&[only], budget)?.into_automaton()));
        }
        let image = |OneWay { transducer, .. }: &OneWay| match transducer.size() > MANY_MOVES {
            true => transducer.rough_image(&arguments[0], budget),
            false => transducer.image(&arguments[0], budget),
        };
        self.one_way(budget)?.as_deref().map(image).transpose()
    }
}

//! The functions that transducers define, `split` among them.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::{format, vec};

use automata::{Automaton, LetterSet, Move, Output, Transducer, TwoWay};
use base::{Budget, Letter, Stop, Word};

use super::{
    Construction, Counting, Known, Machine, PreImage, Recipe, Results, StringFunction, Traits,
};

/// The most work and memory spent on finding out whether a transducer is functional. Past either,
/// the transducer is treated as a relation, which is always safe.
const FUNCTIONALITY_WORK: u64 = 1_000_000;
const FUNCTIONALITY_MEMORY: u64 = 32 << 20;

#[derive(Clone, Debug)]
pub struct OneWayFunction {
    name: String,
    transducer: Rc<Transducer>,
    traits: Traits,
}

impl OneWayFunction {
    pub fn new(name: String, transducer: Transducer) -> Self {
        let budget =
            Budget::default().with_work(FUNCTIONALITY_WORK).with_memory(FUNCTIONALITY_MEMORY);
        let transducer = Rc::new(transducer);
        let shared = transducer.clone();
        let traits = Traits {
            transducer: Some(Recipe::new(move |_| Ok(Some(shared.clone())))),
            is_deterministic: transducer.is_functional(&budget) == Ok(true),
            counting: Counting::Counters,
            machine: Some(Machine::OneWay(transducer.clone())),
            ..Traits::default()
        };
        Self { name, transducer, traits }
    }

    /// Adds `shift` to the code of each of these letters, and copies the others.
    pub fn shifting(name: &str, letters: LetterSet, shift: i32) -> Self {
        let writes =
            |reads, shift| Move { reads: Some(reads), output: vec![Output::Same(shift)], to: 0 };
        let moves = vec![vec![writes(letters.complement(), 0), writes(letters, shift)]];
        let transducer =
            Transducer { start: 0, accepting: vec![0], moves, names: vec!["q".into()] };
        let mut function = Self::new(name.into(), transducer);
        function.traits.is_total = true;
        function
    }

    /// Gives any one of the pieces between delimiters, empty pieces included.
    pub fn split(delimiter: Letter) -> Self {
        let (before, piece, after, start) = (0, 1, 2, 3);
        let only = LetterSet::single(delimiter);
        let skip = |reads: &LetterSet, to| Move { reads: Some(reads.clone()), output: vec![], to };
        let copy = |to| Move { output: vec![Output::Same(0)], ..skip(&only.complement(), to) };
        let any = LetterSet::all();
        let moves = vec![
            vec![skip(&any, before), skip(&only, piece)],
            vec![copy(piece), skip(&only, after)],
            vec![skip(&any, after)],
            [before, piece].map(|to| Move { reads: None, output: vec![], to }).into(),
        ];
        let names = ["before", "piece", "after", "start"].map(String::from).into();
        let transducer = Transducer { start, accepting: vec![piece, after], moves, names };
        let mut split = Self::new("split".into(), transducer);
        split.traits.is_total = true;
        split.traits.notation =
            vec!["split(".into(), format!(", {})", Word::from(vec![delimiter]))];
        split
    }
}

impl StringFunction for OneWayFunction {
    fn name(&self) -> &str {
        &self.name
    }

    fn arity(&self) -> usize {
        1
    }

    fn evaluate(&self, arguments: &[Word], budget: &Budget) -> Result<Results, Stop> {
        let argument = Automaton::word_within(&arguments[0], budget)?;
        self.transducer.image(&argument, budget).map(Results::AnyOf)
    }

    fn pre_image(
        &self,
        result: &Automaton,
        _: &mut Known<'_>,
        budget: &Budget,
    ) -> Result<PreImage, Stop> {
        let construction = Construction::Through(Machine::OneWay(self.transducer.clone()));
        Ok(PreImage::single(self.transducer.pre_image(result, budget)?, construction))
    }

    fn traits(&self) -> Traits {
        self.traits.clone()
    }

    fn image(&self, arguments: &[Automaton], budget: &Budget) -> Result<Option<Automaton>, Stop> {
        self.transducer.image(&arguments[0], budget).map(Some)
    }
}

#[derive(Clone, Debug)]
pub struct TwoWayFunction {
    name: String,
    transducer: Rc<TwoWay>,
}

impl TwoWayFunction {
    pub fn new(name: String, transducer: TwoWay) -> Self {
        Self { name, transducer: Rc::new(transducer) }
    }
}

impl StringFunction for TwoWayFunction {
    fn name(&self) -> &str {
        &self.name
    }

    fn arity(&self) -> usize {
        1
    }

    fn evaluate(&self, arguments: &[Word], budget: &Budget) -> Result<Results, Stop> {
        self.transducer.outputs(&arguments[0], budget).map(Results::AnyOf)
    }

    fn pre_image(
        &self,
        result: &Automaton,
        _: &mut Known<'_>,
        budget: &Budget,
    ) -> Result<PreImage, Stop> {
        let two_way = self.transducer.pre_image(result, budget)?;
        let one_way = two_way.one_way(budget)?;
        Ok(PreImage::single(one_way, Construction::Through(Machine::TwoWay(Rc::new(two_way)))))
    }

    fn traits(&self) -> Traits {
        Traits {
            is_deterministic: self.transducer.has_one_run(),
            machine: Some(Machine::TwoWay(self.transducer.clone())),
            ..Traits::default()
        }
    }
}

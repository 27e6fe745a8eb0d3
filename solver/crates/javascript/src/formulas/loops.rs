//! The functions that [compiled loops](crate::run) have become.
//!
//! An instruction may be run again for each of its cases, and so may a loop within it. It must then give the same
//! terms, or what was decided about them would be lost. So equal machines are kept once.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;

use automata::streaming::{Store, Text};
use base::{Map, Stop};
use terms::functions::{CompiledLoop, LoopFunction};
use terms::{Op, TermId};

use super::Formulas;
use crate::run::Memo;

#[derive(Clone, Default)]
pub(crate) struct Loops {
    store: Option<Rc<RefCell<Store>>>,
    machines: Vec<Rc<CompiledLoop>>,
    /// Each function, by its machine and its results.
    operators: Map<(usize, Vec<Text>), Op>,
    functions: Map<Op, Rc<LoopFunction>>,
    pub memo: Memo,
}

impl Formulas {
    pub fn store(&mut self) -> Result<Rc<RefCell<Store>>, Stop> {
        if let Some(store) = &self.loops.store {
            return Ok(store.clone());
        }
        let store = Rc::new(RefCell::new(Store::new(&self.budget)?));
        Ok(self.loops.store.insert(store).clone())
    }

    pub fn has_tried_a_loop(&self) -> bool {
        self.loops.store.is_some()
    }

    /// Gives the machine's number.
    pub fn add_machine(&mut self, compiled: CompiledLoop) -> usize {
        let machines = &mut self.loops.machines;
        let is_equal = |it: &Rc<CompiledLoop>| {
            (&it.machine, &it.listing) == (&compiled.machine, &compiled.listing)
        };
        machines.iter().position(is_equal).unwrap_or_else(|| {
            machines.push(Rc::new(compiled));
            machines.len() - 1
        })
    }

    /// What a machine makes of an argument, if `results` are its texts for each round that may be the last.
    pub fn result_of(
        &mut self,
        machine: usize,
        (name, results): (String, Vec<Text>),
        argument: TermId,
    ) -> Result<TermId, Stop> {
        let Loops { machines, operators, functions, .. } = &mut self.loops;
        let operator = *operators.entry((machine, results)).or_insert_with_key(|(_, results)| {
            let function =
                Rc::new(LoopFunction::new(name, machines[machine].clone(), results.clone()));
            let operator = self.terms.total_function(function.clone());
            functions.insert(operator, function);
            operator
        });
        self.apply(operator, &[argument])
    }

    /// Builds the transducer of a loop's function. Whoever asks for its traits later has no budget to do that on.
    pub fn prepare(&self, operator: Op) -> Result<(), Stop> {
        let function = self.loops.functions.get(&operator);
        function.map_or(Ok(()), |it| it.one_way(&self.budget).map(drop))
    }
}

//! Runs the instructions of one function.
//!
//! One state is *present*. A jump *parks* it at its label, and the run goes on with the lowest label at which
//! any state waits. As all jumps go forwards, every state that will come to a label is there by then.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use ecmascript::ir::{Action, Code, Instruction, Label, Name, Operand, Operation, Register};

use super::merge::Thread;
use super::{Exit, Flow, Run, State, Thrown};
use crate::obstacle::Site;
use crate::value::Value;

/// One call of a function.
pub(super) struct Frame<'f> {
    pub code: &'f Code,
    pub file: usize,
    pub callee: &'f Value,
    pub this: &'f Value,
    pub new_target: &'f Value,
    pub arguments: &'f [Value],
    /// The registers of the present state.
    pub registers: Vec<Value>,
    /// The variable that each register was last assigned for.
    pub names: BTreeMap<Register, &'f Name>,
    pub parked: BTreeMap<Label, Vec<Thread>>,
    /// While a loop is compiled, the labels at which an inner loop starts a round. Each has the label of that
    /// round's first instruction, and the states that have come.
    pub heads: BTreeMap<Label, (Label, Vec<Thread>)>,
    /// The branches at which a state has been split, in order.
    pub forks: Vec<Label>,
    /// The states that have returned, each with its result.
    pub returned: Vec<Thread>,
    /// For each `try` that has caught something, where that was thrown.
    pub caught: BTreeMap<Register, base::Span>,
}

impl Frame<'_> {
    pub fn park(&mut self, label: Label, state: State) {
        self.parked.entry(label).or_default().push((state, self.registers.clone()));
    }

    fn next_label(&self) -> Label {
        self.parked.keys().next().copied().unwrap_or(Label::MAX)
    }
}

impl Run<'_> {
    pub(super) fn run_function(&mut self, frame: &mut Frame<'_>) -> Flow {
        match self.run_range(frame, 0, frame.code.instructions.len()) {
            Ok(()) => {
                frame.returned.push((core::mem::take(&mut self.state), vec![Value::Undefined]))
            }
            Err(Exit::Ended) => {}
            Err(exit) => return Err(exit),
        }
        self.merge_results(core::mem::take(&mut frame.returned))
    }

    /// Runs the present state from one label, until all that is left of it has come to the other.
    pub(super) fn run_range(
        &mut self,
        frame: &mut Frame<'_>,
        start: Label,
        end: Label,
    ) -> Flow<()> {
        let mut present = Some(start);
        loop {
            let label = present.unwrap_or(Label::MAX).min(frame.next_label());
            if label > end {
                present
                    .into_iter()
                    .for_each(|label| frame.park(label, core::mem::take(&mut self.state)));
                return Err(Exit::Ended);
            } else if let Some(waiting) = frame.parked.remove(&label) {
                self.join(frame, waiting, label, present)?;
            }
            if label == end {
                return Ok(());
            }
            present = self.run_instruction(frame, label)?;
        }
    }

    /// Makes the states that wait at a label the present one.
    fn join(
        &mut self,
        frame: &mut Frame<'_>,
        mut waiting: Vec<Thread>,
        label: Label,
        present: Option<Label>,
    ) -> Flow<()> {
        match (present, core::mem::take(&mut self.state)) {
            (Some(next), state) if next == label => {
                waiting.push((state, core::mem::take(&mut frame.registers)))
            }
            (Some(next), state) => frame.park(next, state),
            (None, _) => {}
        }
        let is_merge = waiting.len() > 1;
        frame.registers = self.merge(waiting)?;
        for (&register, name) in frame.names.iter().filter(|_| is_merge) {
            self.name(&frame.registers[register as usize], name);
        }
        Ok(())
    }

    /// Gives the label at which the present state goes on, if it does.
    fn run_instruction(&mut self, frame: &mut Frame<'_>, label: Label) -> Flow<Option<Label>> {
        let Instruction { action, span, handler } = &frame.code.instructions[label];
        self.at(Site { file: frame.file, span: *span });
        self.step(1)?;
        if let Some((_, arrived)) = frame.heads.get_mut(&label) {
            arrived.push((core::mem::take(&mut self.state), frame.registers.clone()));
            return Ok(None);
        }
        self.note_trail();
        let handler = handler.filter(|_| !matches!(action, Action::Loop(_)));
        let (thrown, place) = (self.thrown.len(), self.formulas.place);
        self.handlers += usize::from(handler.is_some());
        let result = self.act(frame, label, action);
        self.handlers -= usize::from(handler.is_some());
        self.formulas.place = place;
        if let Some(handler) = handler {
            for Thrown { state, value, place, .. } in self.thrown.drain(thrown..) {
                let mut registers = frame.registers.clone();
                registers[handler.register as usize] = value;
                frame.caught.insert(handler.register, place);
                frame.parked.entry(handler.label).or_default().push((state, registers));
            }
        }
        match result {
            Ok(next) => {
                if let (Action::Compute { to: Some(to), .. }, Some(value)) = (action, next.1) {
                    frame.registers[*to as usize] = value;
                }
                Ok(Some(next.0))
            }
            Err(Exit::Ended) => Ok(None),
            Err(Exit::Blocked(obstacle)) if !self.is_lenient() => {
                self.leave_open(obstacle).map(|()| None)
            }
            Err(exit) => Err(exit),
        }
    }

    /// Gives the next label, and the value that was computed.
    fn act<'f>(
        &mut self,
        frame: &mut Frame<'f>,
        label: Label,
        action: &'f Action,
    ) -> Flow<(Label, Option<Value>)> {
        match action {
            Action::Compute { to, operation, operands } => {
                if let (Some(to), Operation::Assign(name)) = (to, operation) {
                    frame.names.insert(*to, name);
                }
                let operands: Vec<Value> =
                    operands.iter().map(|it| self.operand(frame, it)).collect();
                Ok((label + 1, Some(self.compute(frame, operation, &operands)?)))
            }
            Action::Jump(target) => Ok((*target, None)),
            Action::Branch { test, when, label: target } => {
                let test = self.operand(frame, test);
                self.branch(
                    frame,
                    label,
                    &test,
                    if *when { [*target, label + 1] } else { [label + 1, *target] },
                )
            }
            Action::Loop(it) => {
                self.nested(|run| run.run_loop(frame, label + 1, it)).and(Err(Exit::Ended))
            }
            Action::Return(value) => {
                let value = self.operand(frame, value);
                frame.returned.push((core::mem::take(&mut self.state), vec![value]));
                Err(Exit::Ended)
            }
            Action::Throw(value) => {
                let value = self.operand(frame, value);
                Err(self.throw_value(value))
            }
            Action::Rethrow(register) => {
                self.formulas.place =
                    frame.caught.get(register).copied().unwrap_or(self.formulas.place);
                Err(self.throw_value(frame.registers[*register as usize].clone()))
            }
        }
    }

    #[inline(never)]
    fn branch(
        &mut self,
        frame: &mut Frame<'_>,
        label: Label,
        test: &Value,
        [if_true, if_false]: [Label; 2],
    ) -> Flow<(Label, Option<Value>)> {
        let condition = self.condition(test)?;
        if let Some(truth) = self.known(condition) {
            return Ok((if truth { if_true } else { if_false }, None));
        }
        self.step(frame.registers.len() / 8)?;
        let state = core::mem::take(&mut self.state);
        let [holds, fails] = self.fork(state, condition);
        frame.forks.push(label);
        frame.park(if_false, fails);
        self.state = holds;
        Ok((if_true, None))
    }

    fn operand(&mut self, frame: &Frame<'_>, operand: &Operand) -> Value {
        match operand {
            Operand::Register(register) => frame.registers[*register as usize].clone(),
            Operand::Undefined => Value::Undefined,
            Operand::Null => Value::Null,
            Operand::Bool(truth) => self.bool(*truth),
            Operand::Number(number) => self.double(*number),
            Operand::String(word) => self.string(word.clone()),
        }
    }
}

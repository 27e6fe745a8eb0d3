//! What an interpreter relies on, in the instructions for any text.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::listing::listing;
use crate::ir::{Action, Code, Instruction, Label, Loop, Operand, Operation, Register};

fn reads(action: &Action) -> Vec<Register> {
    let operands = match action {
        Action::Compute { operands, .. } => operands,
        Action::Branch { test: value, .. } | Action::Return(value) | Action::Throw(value) => {
            core::slice::from_ref(value)
        }
        Action::Rethrow(register) => return vec![*register],
        Action::Jump(_) | Action::Loop(_) => &[],
    };
    let register = |it: &Operand| if let Operand::Register(it) = it { Some(*it) } else { None };
    operands.iter().filter_map(register).collect()
}

/// Where the run may go next, each with the register that is written on the way.
fn successors(index: Label, instruction: &Instruction) -> Vec<(Label, Option<Register>)> {
    let (mut next, may_throw) = match instruction.action {
        Action::Compute { to, .. } => (vec![(index + 1, to)], true),
        Action::Jump(label) => (vec![(label, None)], false),
        Action::Branch { label, .. } => (vec![(index + 1, None), (label, None)], false),
        Action::Loop(_) => (vec![(index + 1, None)], false),
        Action::Return(_) => (vec![], false),
        Action::Throw(_) | Action::Rethrow(_) => (vec![], true),
    };
    let handler = instruction.handler.filter(|_| may_throw);
    next.extend(handler.map(|it| (it.label, Some(it.register))));
    next
}

fn loops(code: &Code) -> impl Iterator<Item = (Label, &Loop)> {
    let all = code.instructions.iter().enumerate();
    all.filter_map(|(at, it)| if let Action::Loop(it) = &it.action { Some((at, it)) } else { None })
}

/// For each label, the registers that may be read from there on before they are written.
fn live_registers(code: &Code) -> Vec<BTreeSet<Register>> {
    let mut live = vec![BTreeSet::new(); code.instructions.len() + 1];
    loop {
        let before = live.clone();
        let ends: base::Map<_, _> = loops(code).map(|(start, it)| (it.end, start)).collect();
        for (index, instruction) in code.instructions.iter().enumerate().rev() {
            let again = ends.get(&index).map(|start| vec![(start + 1, None)]);
            let mut here = BTreeSet::from_iter(reads(&instruction.action));
            for (next, written) in again.unwrap_or_else(|| successors(index, instruction)) {
                here.extend(live[next].iter().filter(|&&it| Some(it) != written));
            }
            live[index] = here;
        }
        if live == before {
            return live;
        }
    }
}

/// Checks a function and those within it.
pub fn check(code: &Code) {
    let require = |holds: bool, index: Label, what: &str| {
        assert!(holds, "{what} at {index}:\n{}", listing(code).join("\n"));
    };
    let live = live_registers(code);
    let mut open: Vec<(Label, &Loop)> = Vec::new();
    let mut innermost = Vec::new();
    for (index, instruction) in code.instructions.iter().enumerate() {
        open.retain(|(_, it)| index <= it.end);
        innermost.push(open.last().map(|&(start, _)| start));
        if let Action::Loop(it) = &instruction.action {
            require(
                open.last().is_none_or(|(_, outer)| it.end < outer.end),
                index,
                "loops overlap",
            );
            open.push((index, it));
        }
    }
    for (index, instruction) in code.instructions.iter().enumerate() {
        let successors = successors(index, instruction);
        let mut used =
            reads(&instruction.action).into_iter().chain(successors.iter().flat_map(|it| it.1));
        require(used.all(|it| it < code.registers), index, "a register is out of range");
        for (next, written) in successors {
            require(
                index < next && next <= code.instructions.len(),
                index,
                "a jump is not forwards",
            );
            let entered = innermost.get(next).copied().flatten();
            require(entered.is_none_or(|start| start <= index), index, "a jump enters a loop");
            let is_capture = written.is_some_and(|it| (it as usize) < code.captures.len());
            require(!is_capture, index, "a capture is overwritten");
        }
        if let Action::Compute { operation: Operation::Closure(inner), operands, .. } =
            &instruction.action
        {
            require(inner.captures.len() == operands.len(), index, "captures are missing");
            check(inner);
        }
    }
    for (start, it) in loops(code) {
        let is_closed =
            matches!(code.instructions[it.end].action, Action::Jump(to) if to == it.end + 1);
        require(is_closed, start, "a loop has no end");
        require(
            start < it.test.start && it.test.end <= it.end,
            start,
            "a test is outside its loop",
        );
        require(
            it.iterator.is_none_or(|at| at < it.first_scratch),
            start,
            "an iterator is scratch",
        );
        let exits = (start..it.end).flat_map(|index| successors(index, &code.instructions[index]));
        for next in exits.map(|(next, _)| next).filter(|&next| next > it.end).chain([start + 1]) {
            let highest = live[next].last().filter(|&&highest| highest >= it.first_scratch);
            require(highest.is_none(), start, &format!("scratch {highest:?} is read from {next}"));
        }
    }
}

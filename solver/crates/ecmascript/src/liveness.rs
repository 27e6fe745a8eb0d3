//! Which registers may still be read. After `a = b + 1; return a`, the register of b is not.

use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Map, Stop};

use crate::ir::{Action, Code, Instruction, Label, Operand, Register};

/// For each label of a function, the registers that some run from there reads before it writes them.
pub struct Liveness {
    /// So many words of bits make one row.
    width: usize,
    bits: Vec<u64>,
}

fn place(register: Register) -> (usize, u64) {
    (register as usize / 64, 1 << (register % 64))
}

impl Instruction {
    /// The registers that it may write.
    pub fn written(&self) -> impl Iterator<Item = Register> {
        let result = if let Action::Compute { to, .. } = self.action { to } else { None };
        result.into_iter().chain(self.handler.map(|it| it.register))
    }

    fn read(&self) -> Vec<Register> {
        let operands = match &self.action {
            Action::Compute { operands, .. } => &operands[..],
            Action::Branch { test: it, .. } | Action::Return(it) | Action::Throw(it) => {
                core::slice::from_ref(it)
            }
            Action::Rethrow(register) => return vec![*register],
            Action::Jump(_) | Action::Loop(_) => &[],
        };
        let register = |it: &Operand| if let Operand::Register(it) = *it { Some(it) } else { None };
        operands.iter().filter_map(register).collect()
    }
}

impl Liveness {
    pub fn of(code: &Code, budget: &Budget) -> Result<Self, Stop> {
        let (width, count) = ((code.registers as usize).div_ceil(64), code.instructions.len());
        budget.reserve((count + 1) * width, 8)?;
        let mut live = Self { width, bits: vec![0; (count + 1) * width] };
        let labelled = code.instructions.iter().enumerate();
        let round = |(label, it): (Label, &Instruction)| match &it.action {
            Action::Loop(it) => Some((it.end, label + 1)),
            _ => None,
        };
        let starts: Map<Label, Label> = labelled.clone().filter_map(round).collect();
        // One pass from the bottom settles all jumps forwards. Each level of loops may take one more.
        loop {
            budget.spend(count * (1 + width / 4))?;
            let mut has_grown = false;
            for (label, instruction) in labelled.clone().rev() {
                let next = match (&instruction.action, starts.get(&label)) {
                    (_, Some(&start)) => vec![start],
                    (Action::Compute { .. } | Action::Loop(_), _) => vec![label + 1],
                    (Action::Jump(target), _) => vec![*target],
                    (Action::Branch { label: target, .. }, _) => vec![label + 1, *target],
                    _ => Vec::new(),
                };
                has_grown |= live.update(label, instruction, &next);
            }
            if !has_grown {
                return Ok(live);
            }
        }
    }

    fn row(&self, label: Label) -> &[u64] {
        &self.bits[label * self.width..][..self.width]
    }

    fn update(&mut self, label: Label, instruction: &Instruction, next: &[Label]) -> bool {
        let result = if let Action::Compute { to, .. } = instruction.action { to } else { None };
        let caught = instruction.handler.map(|it| (it.label, Some(it.register)));
        let mut row = vec![0; self.width];
        for (target, written) in next.iter().map(|&it| (it, result)).chain(caught) {
            let (word, bit) = written.map_or((0, 0), place);
            for (index, (own, bits)) in row.iter_mut().zip(self.row(target)).enumerate() {
                *own |= bits & !if index == word { bit } else { 0 };
            }
        }
        instruction.read().into_iter().map(place).for_each(|(word, bit)| row[word] |= bit);
        let has_grown = row != self.row(label);
        self.bits[label * self.width..][..self.width].copy_from_slice(&row);
        has_grown
    }

    pub fn is_live(&self, label: Label, register: Register) -> bool {
        let (word, bit) = place(register);
        self.row(label)[word] & bit != 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::Operation;

    #[test]
    fn a_variable_is_live_at_a_loop_if_some_round_or_later_code_reads_its_old_value() {
        let text = "function f(s) { var kept, stale, later, caught; \
            try { while (s()) { stale = s(kept); kept = stale; later = s() ? 1 : later; s(); caught = 1; } } \
            catch { return caught; } return later; }";
        let budget = Budget::default();
        let Ok(module) = crate::compile(text, Default::default(), &budget) else { panic!() };
        let code = &module.functions[0].1;
        let start =
            code.instructions.iter().position(|it| matches!(it.action, Action::Loop(_))).unwrap()
                + 1;
        let live = Liveness::of(code, &budget).unwrap();
        let assigned = code.instructions[start..].iter().filter_map(|it| match &it.action {
            Action::Compute { to: Some(to), operation: Operation::Assign(name), .. } => {
                Some((&**name, live.is_live(start, *to)))
            }
            _ => None,
        });
        assert_eq!(
            Vec::from_iter(assigned),
            [("stale", false), ("kept", true), ("later", true), ("caught", true)]
        );
    }
}

//! Instructions as text, one to a line.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use crate::ir::{Action, Code, Instruction, Operand};

impl fmt::Debug for Code {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?}", self.name.as_deref().unwrap_or("?"))
    }
}

fn operand(operand: &Operand) -> String {
    match operand {
        Operand::Register(register) => format!("r{register}"),
        Operand::Undefined => "undefined".into(),
        Operand::Null => "null".into(),
        Operand::Bool(truth) => truth.to_string(),
        Operand::Number(number) => number.to_string(),
        Operand::String(word) => word.to_javascript(),
    }
}

fn line(instruction: &Instruction) -> String {
    let action = match &instruction.action {
        Action::Compute { to, operation, operands } => {
            let to = to.map(|to| format!("r{to} = ")).unwrap_or_default();
            let operands: Vec<_> = operands.iter().map(operand).collect();
            format!("{to}{operation:?} {}", operands.join(", "))
        }
        Action::Jump(label) => format!("jump to {label}"),
        Action::Branch { test, when, label } => {
            format!("{} {} jump to {label}", if *when { "if" } else { "unless" }, operand(test))
        }
        Action::Loop(it) => {
            format!("loop to {}, test {:?}, scratch from r{}", it.end, it.test, it.first_scratch)
        }
        Action::Return(value) => format!("return {}", operand(value)),
        Action::Throw(value) => format!("throw {}", operand(value)),
        Action::Rethrow(register) => format!("rethrow r{register}"),
    };
    let handler = instruction.handler.map(|it| format!(" (or {} with r{})", it.label, it.register));
    format!("{}{}", action.trim_end(), handler.unwrap_or_default())
}

pub fn listing(code: &Code) -> Vec<String> {
    code.instructions
        .iter()
        .enumerate()
        .map(|(index, it)| format!("{index} {}", line(it)))
        .collect()
}

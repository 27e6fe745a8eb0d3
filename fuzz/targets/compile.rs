//! Any text, as a file of JavaScript or TypeScript that is compiled to instructions.

#![no_main]

use backstitch::{Budget, Span};
use ecmascript::ir::{Action, Code, Operand, Operation};
use ecmascript::{Dialect, compile};
use readers::Fault;

/// What whoever runs the instructions relies on: places in the text, registers that exist, and forward jumps.
fn check(code: &Code, text: &str) {
    let is_in_text = |place: Span| text.get(place.start..place.end).is_some();
    assert!(is_in_text(code.span) && is_in_text(code.head));
    for (index, instruction) in code.instructions.iter().enumerate() {
        let is_ahead = |label| index < label && label <= code.instructions.len();
        assert!(is_in_text(instruction.span));
        assert!(instruction.handler.is_none_or(|it| is_ahead(it.label)));
        match &instruction.action {
            Action::Jump(label) | Action::Branch { label, .. } => assert!(is_ahead(*label)),
            Action::Compute { to, operation, operands } => {
                let exists = |register: u32| register < code.registers;
                assert!(to.is_none_or(exists));
                assert!(
                    operands.iter().all(|it| !matches!(*it, Operand::Register(it) if !exists(it)))
                );
                if let Operation::Closure(inner) = operation {
                    check(inner, text);
                }
            }
            _ => {}
        }
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    for is_typescript in [false, true] {
        let is_es = [None, None, Some(true), Some(false)][text.len() % 4];
        let is_ambient = is_typescript && text.len().is_multiple_of(11);
        let dialect = Dialect { is_typescript, is_ambient, is_es, is_main: true };
        match compile(text, dialect, &Budget::default().with_work(100_000).with_memory(64 << 20)) {
            Ok(module) => check(&module.code, text),
            Err(Fault::Bad(error)) => assert!(text.get(error.span.start..error.span.end).is_some()),
            Err(Fault::Stopped(_)) => {}
            Err(Fault::Consequent) => panic!("there is no error to show"),
        }
    }
});

//! The command keeps to `--memory` in every mode, by the system's measure of its resident size.

#![cfg(target_os = "linux")]

#[path = "../examples/limits/inputs.rs"]
mod inputs;
#[expect(dead_code, reason = "times are for the measurement, and not for a test")]
#[path = "../examples/limits/run.rs"]
mod run;

use std::path::Path;

/// Inputs that take several times the limit if nothing stops them.
const NAMES: [&str; 9] = [
    "contains-1.smt2",
    "order-1.smt2",
    "replace-all-3.smt2",
    "concatenation.smt2",
    "xor.smt2",
    "variables.smt2",
    "assertions.sl",
    "transducer-result.sl",
    "joined-groups.js",
];

#[test]
fn every_mode_keeps_to_the_memory_limit() {
    let binary = Path::new(env!("CARGO_BIN_EXE_backstitch"));
    let limit = 32;
    let flags = format!("--memory {limit}");
    let mut inputs = inputs::all();
    inputs.retain(|input| NAMES.contains(&&*input.name));
    assert_eq!(inputs.len(), NAMES.len());
    // What the command takes with nothing to do is not the solver's.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(folder.join("idle.sl"), "assert true").unwrap();
    let idle = run::run(binary, &folder.join("idle.sl"), &flags).unwrap().peak;
    for input in inputs {
        let file = folder.join(&input.name);
        std::fs::write(&file, input.text(2 << 20)).unwrap();
        for mode in run::MODES {
            let run = run::run(binary, &file, &format!("{flags} {mode}")).unwrap();
            let name = &input.name;
            assert!(run.has_ended_well, "{name} {mode}: {}", run.remark);
            assert!(run.peak <= idle + limit + limit / 4, "{name} {mode}: {} MB", run.peak);
        }
    }
}

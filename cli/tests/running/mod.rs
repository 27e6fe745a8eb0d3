//! Runs the binary.

use std::io::Write;
use std::process::{Child, Command, Stdio};

/// Its search tries every way to place some pigeons in one hole too few.
pub fn pigeons() -> String {
    let names: Vec<String> =
        (0..14).flat_map(|p| (0..13).map(move |h| format!("p{p}h{h}"))).collect();
    let mut script: String =
        names.iter().map(|name| format!("(declare-const {name} Bool)")).collect();
    for (pigeon, holes) in names.chunks(13).enumerate() {
        script += &format!("(assert (or {}))", holes.join(" "));
        for (hole, other) in (0..13).flat_map(|hole| (0..pigeon).map(move |other| (hole, other))) {
            script += &format!("(assert (not (and p{pigeon}h{hole} p{other}h{hole})))");
        }
    }
    script
}

pub fn start(flags: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_backstitch"));
    command
        .current_dir(env!("CARGO_TARGET_TMPDIR"))
        .args(flags)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// The exit status, standard output and standard error.
pub fn run(flags: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let mut child = start(flags);
    // The command may refuse before it has read everything.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, errors)
}

#[track_caller]
pub fn printed(flags: &[&str], input: impl AsRef<[u8]>) -> String {
    let (status, out, errors) = run(flags, input);
    assert_eq!((status, &*errors), (0, ""));
    out
}

//! Replays the conversations of real clients, from `transcripts/`.
//!
//! A line that starts with `$` begins a run and has its flags, `>` is input, and `<` is the output
//! that is due by then. A `…` at the end of a line of output stands for any text.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

fn replay(transcript: &str) {
    let runs: Vec<&str> = transcript.split("\n$").skip(1).collect();
    assert!(!runs.is_empty());
    runs.into_iter().for_each(replay_run);
}

/// Waits for each response before it goes on, as a client does. The last lines of output are read
/// once the input is closed.
fn replay_run(run: &str) {
    let (flags, conversation) = run.split_once('\n').unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_backstitch"))
        // If a response never comes, this limit ends the wait.
        .arg("--tlimit=120000")
        .args(flags.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut inputs_left = conversation.lines().filter(|line| line.starts_with('>')).count();
    for line in conversation.lines() {
        if let Some(command) = line.strip_prefix('>') {
            // In one write, since the solver may be gone as soon as it has read `(exit)`.
            child.stdin.as_ref().unwrap().write_all(format!("{command}\n").as_bytes()).unwrap();
            inputs_left -= 1;
            child.stdin.take_if(|_| inputs_left == 0);
        } else if let Some(expected) = line.strip_prefix("< ") {
            let found = output.next().unwrap_or_default();
            let start = expected.strip_suffix('…');
            let is_right = start.map_or(found == expected, |start| found.starts_with(start));
            assert!(is_right, "expected {expected}, found {found}, in ${run}");
        }
    }
    assert_eq!(output.next(), None, "${run}");
    let end = child.wait_with_output().unwrap();
    assert!(end.status.success() && end.stderr.is_empty(), "{end:?} in ${run}");
}

#[test]
fn pysmt() {
    replay(include_str!("transcripts/pysmt.txt"));
}

#[test]
fn rosette() {
    replay(include_str!("transcripts/rosette.txt"));
}

#[test]
fn sbv() {
    replay(include_str!("transcripts/sbv.txt"));
}

#[test]
fn why3() {
    replay(include_str!("transcripts/why3.txt"));
}

#[test]
fn z3py() {
    replay(include_str!("transcripts/z3py.txt"));
}

//! Runs the command once, and measures what it takes.

use std::fs::File;
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

/// The flags that choose what the command does. The first is plain solving.
pub const MODES: [&str; 7] =
    ["", "--model", "--json", "--steps", "--fragment", "--reduce", "--to-smtlib"];

/// The address space that a run may have, in megabytes, and its processor time, in seconds. They
/// keep a run that ignores its limits from harming the machine.
const MEMORY_CAP: u64 = 6 << 10;
const TIME_CAP: u64 = 60;

pub struct Measurement {
    /// Whether the command ended by itself, with an answer or an error.
    pub has_ended_well: bool,
    pub elapsed: Duration,
    pub processor: Duration,
    /// The largest resident size, in megabytes. Linux never reports less than that of this process.
    pub peak: u64,
    /// The last line of standard error, such as the reason for `unknown`.
    pub remark: String,
}

pub fn run(binary: &Path, file: &Path, flags: &str) -> io::Result<Measurement> {
    let errors = file.with_extension("errors");
    let caps = format!("ulimit -v {}; ulimit -t {TIME_CAP}", MEMORY_CAP << 10);
    let start = Instant::now();
    let usage = Command::new("sh")
        .args(["-c", &format!(r#"{caps}; exec "$0" "$1" {flags}"#)])
        .args([binary, file])
        .stdout(Stdio::null())
        .stderr(File::create(&errors)?)
        .spawn()?
        .wait4()?;
    let elapsed = start.elapsed();
    let said = std::fs::read_to_string(&errors)?;
    Ok(Measurement {
        has_ended_well: matches!(usage.status.code(), Some(0 | 1)),
        elapsed,
        processor: usage.rusage.utime + usage.rusage.stime,
        peak: usage.rusage.maxrss >> 20,
        remark: said.lines().last().unwrap_or_default().chars().take(60).collect(),
    })
}

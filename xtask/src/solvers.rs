//! Asking Backstitch's command line, Z3 and cvc5, each in a process that can be ended.

use std::fmt;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use wait4::Wait4;

use crate::shell::{announce, command, output, run};

pub const PEERS: [&str; 2] = ["z3", "cvc5"];

/// How long after its own time limit a solver is ended.
const GRACE: Duration = Duration::from_secs(2);
const PEER_GRACE: Duration = Duration::from_millis(300);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Sat,
    Unsat,
    Unknown,
    /// The script was refused.
    Error,
    Crash,
    /// The solver ran well past its time limit.
    Hang,
}

impl Verdict {
    /// Reads the first word of a solver's output.
    pub fn of(output: &str) -> Self {
        match output.split_whitespace().find(|&word| word != "success" && word != "unsupported") {
            Some("sat") => Self::Sat,
            Some("unsat") => Self::Unsat,
            Some("unknown") => Self::Unknown,
            Some("crash") => Self::Crash,
            Some("hang") => Self::Hang,
            _ => Self::Error,
        }
    }

    pub fn is_answer(self) -> bool {
        matches!(self, Self::Sat | Self::Unsat)
    }

    pub fn contradicts(self, other: Self) -> bool {
        self.is_answer() && other.is_answer() && self != other
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

pub struct Reply {
    pub verdict: Verdict,
    pub output: String,
    /// Standard error, which only Backstitch's replies keep.
    pub remarks: String,
    pub seconds: f64,
    /// The peak resident size in bytes, or 0 for a peer.
    pub memory: u64,
}

/// Backstitch's command line, run once for each script.
pub struct Ours {
    pub binary: PathBuf,
    pub limit: Duration,
}

impl Ours {
    /// Takes the given binary, or builds the workspace's.
    pub fn new(binary: Option<PathBuf>, limit: Duration) -> Result<Self> {
        if binary.is_none() {
            run(&mut command("cargo build --release --package backstitch-cli"))?;
        }
        let name = format!("release/backstitch{}", std::env::consts::EXE_SUFFIX);
        Ok(Self { binary: binary.unwrap_or_else(|| target().join(name)), limit })
    }

    pub fn solve(&self, file: &Path) -> Result<Reply> {
        let mut command = Command::new(&self.binary);
        command.arg("--timeout").arg(self.limit.as_secs_f64().to_string()).arg(file);
        measure(&mut command, self.limit)
    }
}

pub fn target() -> PathBuf {
    std::env::var_os("CARGO_TARGET_DIR").map_or("target".into(), PathBuf::from)
}

/// Runs a command that prints a verdict, and ends it if it outlives `limit` by much.
pub fn measure(command: &mut Command, limit: Duration) -> Result<Reply> {
    fn drain(pipe: Option<impl Read + Send + 'static>) -> Receiver<(String, Instant)> {
        let (sender, receiver) = channel();
        thread::spawn(move || {
            let mut bytes = Vec::new();
            let _ = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
            sender.send((String::from_utf8_lossy(&bytes).into_owned(), Instant::now()))
        });
        receiver
    }
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("could not start {command:?}"))?;
    let (stdout, stderr) = (drain(child.stdout.take()), drain(child.stderr.take()));
    let finished = stdout.recv_timeout(limit + GRACE).ok();
    if finished.is_none() {
        child.kill()?;
    }
    let usage = child.wait4()?;
    let verdict = match (&finished, usage.status.code()) {
        (None, _) => Verdict::Hang,
        (_, None | Some(101)) => Verdict::Crash,
        (Some((output, _)), _) => Verdict::of(output),
    };
    let (output, end) = finished.unwrap_or((String::new(), Instant::now()));
    let (remarks, seconds) = (stderr.recv()?.0, (end - start).as_secs_f64());
    Ok(Reply { verdict, output, remarks, seconds, memory: usage.rusage.maxrss })
}

/// A Python that has both peers, after installing them under `target/` if need be.
pub fn python() -> Result<PathBuf> {
    let own = target().join("peers/bin/python");
    for python in [&own, Path::new("python3")] {
        if output(Command::new(python).args(["-c", "import z3, cvc5"])).is_some() {
            return Ok(python.into());
        }
    }
    announce("Installing Z3 and cvc5 with pip");
    run(command("python3 -m venv").arg(target().join("peers")))?;
    run(Command::new(&own).args(["-m", "pip", "install", "z3-solver", "cvc5"]))?;
    Ok(own)
}

/// Z3 or cvc5, in a process that lasts until it crashes or hangs.
pub struct Peer {
    pub name: &'static str,
    pub version: String,
    command: Command,
    limit: Duration,
    process: Option<Process>,
}

struct Process {
    child: Child,
    lines: Receiver<String>,
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Peer {
    /// A `fresh` peer makes a new solver for each script, as a fair timing needs.
    pub fn new(python: &Path, name: &'static str, limit: Duration, fresh: bool) -> Result<Self> {
        let mut command = Command::new(python);
        command.args(["-c", include_str!("peer.py"), name, &limit.as_secs_f64().to_string()]);
        command.arg(if fresh { "fresh" } else { "reuse" });
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut peer = Self { name, version: String::new(), command, limit, process: None };
        peer.process = Some(peer.start()?);
        Ok(peer)
    }

    fn start(&mut self) -> Result<Process> {
        let mut child = self.command.spawn().context("could not start Python")?;
        let stdout = BufReader::new(child.stdout.take().context("no pipe")?);
        let (sender, lines) = channel();
        thread::spawn(move || stdout.lines().map_while(Result::ok).all(|l| sender.send(l).is_ok()));
        let process = Process { child, lines };
        self.version = process.lines.recv().with_context(|| format!("{} failed", self.name))?;
        Ok(process)
    }

    pub fn solve(&mut self, script: &str) -> Result<Reply> {
        let mut process = self.process.take().map_or_else(|| self.start(), Ok)?;
        let stdin = process.child.stdin.as_mut().context("no pipe")?;
        // A peer that has died shows as a missing reply.
        let _ = stdin.write_all(format!("{}\n{script}", script.len()).as_bytes());
        let line = process.lines.recv_timeout(self.limit + PEER_GRACE).ok();
        let reply = line.as_ref().and_then(|line| {
            let (seconds, output) = line.split_once(' ')?;
            Some((seconds.parse().ok()?, output.to_owned()))
        });
        if reply.is_some() {
            self.process = Some(process);
        }
        let (seconds, output) = reply.unwrap_or((self.limit.as_secs_f64(), "unknown".into()));
        let verdict = Verdict::of(&output);
        Ok(Reply { verdict, output, remarks: String::new(), seconds, memory: 0 })
    }
}

/// Splits SMT-LIB text into parentheses, literals and symbols, without its comments.
pub fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            text = text.trim_start();
            let after = |from: usize, end| text[from..].find(end).map(|at| from + at + 1);
            let end = match text.chars().next()? {
                '(' | ')' => Some(1),
                ';' => after(1, '\n'),
                '|' => after(1, '|'),
                '"' => std::iter::successors(after(1, '"'), |&end| {
                    text[end..].starts_with('"').then(|| after(end + 1, '"'))?
                })
                .find(|&end| !text[end..].starts_with('"')),
                _ => text.find(|c: char| c.is_whitespace() || "()\";|".contains(c)),
            };
            let token;
            (token, text) = text.split_at(end.unwrap_or(text.len()));
            if !token.starts_with(';') {
                return Some(token);
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_and_quoted_symbols_are_single_tokens() {
        let found: Vec<_> = tokens("(= |a b| \"x\"\"; )\" \"\"); note\ny").collect();
        assert_eq!(found, ["(", "=", "|a b|", "\"x\"\"; )\"", "\"\"", ")", "y"]);
    }
}

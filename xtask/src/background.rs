//! Work that goes on beside the task in hand, to use a core that would be idle.
//!
//! Its output is held back until the task waits for it, so the two never mix.

use std::cell::OnceCell;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anyhow::{Result, anyhow};

/// A function that runs in a thread of its own. Dropping the job ends the program that it is running.
pub struct Job {
    thread: Option<JoinHandle<Result<()>>>,
    log: PathBuf,
    is_dropped: Arc<AtomicBool>,
}

thread_local! {
    /// In the thread of a job: its log, and its `is_dropped`.
    static JOB: OnceCell<(File, Arc<AtomicBool>)> = const { OnceCell::new() };
}

impl Job {
    /// Starts the work, with `target/NAME.log` for its output.
    pub fn start(name: &str, work: impl FnOnce() -> Result<()> + Send + 'static) -> Result<Self> {
        let folder = crate::shell::root().join("target");
        fs::create_dir_all(&folder)?;
        let (log, is_dropped) = (folder.join(format!("{name}.log")), Arc::default());
        let own = (File::create(&log)?, Arc::clone(&is_dropped));
        let thread = thread::spawn(|| {
            JOB.with(|job| _ = job.set(own));
            work()
        });
        Ok(Self { thread: Some(thread), log, is_dropped })
    }

    /// Waits for the work, and prints its output.
    pub fn finish(mut self) -> Result<()> {
        let result = self.thread.take().map_or(Ok(Ok(())), JoinHandle::join);
        print(&String::from_utf8_lossy(&fs::read(&self.log)?));
        result.map_err(|_| anyhow!("the work in the background panicked"))?
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.is_dropped.store(true, Ordering::Relaxed);
        _ = self.thread.take().map(JoinHandle::join);
    }
}

/// Writes to the log of this thread's job, or else to standard error.
pub fn print(text: &str) {
    JOB.with(|job| match job.get() {
        Some((log, _)) => _ = (&*log).write_all(text.as_bytes()),
        None => eprint!("{text}"),
    });
}

/// Like `Command::status`. In the thread of a job, the output goes to its log.
pub fn status(command: &mut Command) -> io::Result<ExitStatus> {
    JOB.with(|job| {
        let Some((log, is_dropped)) = job.get() else { return command.status() };
        command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
        let mut child = command.spawn()?;
        loop {
            if is_dropped.load(Ordering::Relaxed) {
                child.kill()?;
            }
            if let Some(status) = child.try_wait()? {
                return Ok(status);
            }
            thread::sleep(Duration::from_millis(20));
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shell::{command, run};

    #[test]
    fn a_failure_reaches_the_task_and_its_output_the_log() {
        let job = Job::start("failing-job", || run(&mut command("node --eval nonesuch"))).unwrap();
        let log = job.log.clone();
        assert!(job.finish().unwrap_err().to_string().contains("--eval nonesuch` failed"));
        assert!(fs::read_to_string(log).unwrap().contains("nonesuch is not defined"));
    }

    #[test]
    fn a_job_that_is_dropped_ends_its_program() {
        let (sender, receiver) = std::sync::mpsc::channel();
        let endless = || run(&mut command("node --eval setInterval(Date,1000)"));
        drop(Job::start("endless-job", move || Ok(sender.send(endless().is_err())?)).unwrap());
        assert_eq!(receiver.try_recv(), Ok(true));
    }
}

//! A reader that stops waiting at a deadline, so that a limit on the whole run holds while a client
//! is silent.

use std::io::{self, Cursor, ErrorKind, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Instant;

pub struct Impatient {
    /// What a thread has read from the source. An empty chunk is the end.
    chunks: Receiver<io::Result<Vec<u8>>>,
    chunk: Cursor<Vec<u8>>,
    deadline: Instant,
}

impl Impatient {
    pub fn new(mut source: impl Read + Send + 'static, deadline: Instant) -> Self {
        let (sender, chunks) = sync_channel(1);
        std::thread::spawn(move || {
            let mut buffer = [0; 1 << 16];
            loop {
                let chunk = source.read(&mut buffer).map(|count| buffer[..count].to_vec());
                let is_end = chunk.as_ref().is_ok_and(Vec::is_empty);
                if sender.send(chunk).is_err() || is_end {
                    return;
                }
            }
        });
        Self { chunks, chunk: Cursor::default(), deadline }
    }
}

impl Read for Impatient {
    /// Fails with [`ErrorKind::TimedOut`] if nothing has come by the deadline.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.chunk.read(buffer)?;
        if count > 0 {
            return Ok(count);
        }
        match self.chunks.recv_timeout(self.deadline.saturating_duration_since(Instant::now())) {
            Ok(chunk) => self.chunk = Cursor::new(chunk?),
            Err(RecvTimeoutError::Timeout) => return Err(ErrorKind::TimedOut.into()),
            Err(RecvTimeoutError::Disconnected) => {}
        }
        self.chunk.read(buffer)
    }
}

//! Text from a file, or from standard input as it arrives.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::time::Instant;

use backstitch::{MAX_INPUT, decode};

use crate::Failure;
use crate::impatient::Impatient;

pub struct Input {
    source: Box<dyn Read>,
    /// The length of a plain file, which is read in one piece.
    size: Option<u64>,
    /// Bytes that are not yet text: the start of a character, or too few to tell the encoding.
    pending: Vec<u8>,
    is_utf8: bool,
    pub is_over: bool,
}

fn unreadable(error: io::Error) -> Failure {
    match error.kind() {
        // The system's own errors of this kind have a code, and that of `Impatient` has none.
        ErrorKind::TimedOut if error.raw_os_error().is_none() => Failure::TimeUp,
        _ => Failure::Input(error.to_string()),
    }
}

fn decoded(bytes: &[u8]) -> Result<String, Failure> {
    decode(bytes).map_err(|error| match error.help {
        Some(help) => Failure::Input(format!("{}\nhelp: {help}", error.message)),
        None => Failure::Input(error.message),
    })
}

impl Input {
    /// Opens a file, or standard input. No read waits past the deadline.
    pub fn open(path: Option<&Path>, deadline: Option<Instant>) -> Result<Self, Failure> {
        let (source, size): (Box<dyn Read + Send>, _) = match path {
            None => (Box::new(io::stdin()), None),
            Some(path) => {
                let file = File::open(path).map_err(unreadable)?;
                let metadata = file.metadata().ok().filter(|metadata| metadata.is_file());
                (Box::new(file), metadata.map(|metadata| metadata.len()))
            }
        };
        let source: Box<dyn Read> = match deadline {
            Some(deadline) if size.is_none() => Box::new(Impatient::new(source, deadline)),
            _ => source,
        };
        Ok(Self { source, size, pending: Vec::new(), is_utf8: false, is_over: false })
    }

    /// The whole text, given what [`Self::more`] has given of it.
    pub fn whole(&mut self, earlier: &str) -> Result<String, Failure> {
        let most = MAX_INPUT as u64 + 1;
        let mut bytes = Vec::with_capacity(self.size.unwrap_or(0).min(most) as usize + 1);
        bytes.extend(earlier.as_bytes());
        bytes.append(&mut self.pending);
        if !std::mem::replace(&mut self.is_over, true) {
            self.source.by_ref().take(most).read_to_end(&mut bytes).map_err(unreadable)?;
        }
        decoded(&bytes)
    }

    /// Waits for more text, which follows `earlier`. Only UTF-8 comes in pieces.
    pub fn more(&mut self, earlier: &str) -> Result<String, Failure> {
        if self.size.is_some() {
            return self.whole(earlier);
        }
        let mut buffer = [0; 1 << 16];
        match self.source.read(&mut buffer) {
            Ok(0) => self.is_over = true,
            Ok(count) => self.pending.extend(&buffer[..count]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(unreadable(error)),
        }
        if !self.is_utf8 {
            match self.pending[..] {
                [0 | 0xfe | 0xff, ..] | [_, 0, ..] => return self.whole(earlier),
                [] | [_] | [0xef, 0xbb] if !self.is_over => return Ok(String::new()),
                [0xef, 0xbb, 0xbf, ..] => _ = self.pending.drain(..3),
                _ => {}
            }
            self.is_utf8 = true;
        }
        let length = match str::from_utf8(&self.pending) {
            Ok(text) => text.len(),
            Err(error) if error.error_len().is_none() && !self.is_over => error.valid_up_to(),
            Err(_) => {
                // Decoding it all again finds the line for the message.
                self.is_over = true;
                return self.whole(earlier);
            }
        };
        let text = String::from_utf8_lossy(&self.pending[..length]).into_owned();
        self.pending.drain(..length);
        Ok(text)
    }
}

//! Where reasons and diagnostics go: standard error, or the `:diagnostic-output-channel` of a script.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Write};

#[derive(Debug, Default, PartialEq, Eq)]
pub enum Channel {
    #[default]
    Stderr,
    /// Between the responses, as SMT-LIB comments.
    Stdout,
    /// At the end of this file, as SMT-LIB comments.
    File(String),
    /// Standard output was asked for, by a client that takes each line there for a response.
    Nowhere,
}

impl Channel {
    /// Writes a message of one or more lines. `out` is standard output, and `errors` standard error.
    pub(crate) fn write(
        &mut self,
        message: &str,
        out: &mut impl Write,
        errors: &mut impl Write,
    ) -> io::Result<()> {
        match self {
            Channel::Stderr => {
                out.flush()?;
                _ = errors.write_all(format!("{message}\n").as_bytes());
            }
            Channel::Stdout => out.write_all(commented(message).as_bytes())?,
            Channel::File(path) => {
                let text = commented(message);
                if let Err(error) = open(path).and_then(|mut file| file.write_all(text.as_bytes()))
                {
                    let warning = format!("warning: cannot write diagnostics to {path:?}: {error}");
                    Channel::Stderr.write(&format!("{warning}\n{message}"), out, errors)?;
                }
            }
            Channel::Nowhere => {}
        }
        Ok(())
    }
}

fn commented(message: &str) -> String {
    message.split(['\n', '\r']).map(|line| format!("; {line}\n")).collect()
}

/// Opens a file to append to. The name comes from a script, which may be anyone's, so a file that
/// holds something other than comments is left alone.
fn open(path: &str) -> io::Result<File> {
    let mut file = OpenOptions::new().read(true).append(true).create(true).open(path)?;
    let mut first = [b';'];
    if file.metadata()?.len() > 0 {
        file.read_exact(&mut first)?;
    }
    match first {
        [b';'] => Ok(file),
        _ => Err(io::Error::other("the file holds something else")),
    }
}

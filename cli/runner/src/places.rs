//! Lines and columns in a text that grows, found without counting from its start each time.

use backstitch::Position;

#[derive(Default)]
pub struct Places {
    /// Where each line after the first starts.
    starts: Vec<usize>,
    scanned: usize,
}

impl Places {
    /// The number of the line that holds an offset, and where it starts.
    pub fn line(&mut self, text: &str, offset: usize) -> (usize, usize) {
        let bytes = text.as_bytes();
        for at in self.scanned..offset {
            if bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n') {
                self.starts.push(at + 1);
            }
        }
        self.scanned = self.scanned.max(offset);
        let before = self.starts.partition_point(|&start| start <= offset);
        (before + 1, before.checked_sub(1).map_or(0, |index| self.starts[index]))
    }

    pub fn of(&mut self, text: &str, offset: usize) -> Position {
        let (line, start) = self.line(text, offset);
        Position { line, column: text[start..offset].chars().count() + 1 }
    }
}

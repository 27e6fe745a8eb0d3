//! Places in the program's text. The solver counts bytes, the editor UTF-16 units, people lines.

use backstitch::Span;

use super::shorten;

/// Converts offsets in time that is linear overall, as long as they mostly ascend.
pub struct Cursor<'a> {
    text: &'a [u8],
    byte: usize,
    unit: u32,
    line: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), byte: 0, unit: 0, line: 1 }
    }

    /// The editor's offset for a byte offset.
    pub fn unit(&mut self, byte: usize) -> u32 {
        self.seek(byte);
        self.unit
    }

    /// The line of a byte offset, from 1.
    pub fn line(&mut self, byte: usize) -> usize {
        self.seek(byte);
        self.line
    }

    fn seek(&mut self, byte: usize) {
        if byte < self.byte {
            (self.byte, self.unit, self.line) = (0, 0, 1);
        }
        for &next in self.text.iter().take(byte).skip(self.byte) {
            self.line += usize::from(next == b'\n');
            self.unit += match next {
                0x80..0xc0 => 0,
                0xf0.. => 2,
                _ => 1,
            };
        }
        self.byte = byte;
    }
}

/// The text of a span, cut short if it is long.
pub fn excerpt(text: &str, span: Span) -> String {
    shorten(text.get(span.start..span.end).unwrap_or_default(), 300)
}

/// The line that a sentence names at its end, as in `… (line 3)`, without its indentation.
pub fn line_named_in(sentence: &str, text: &str) -> Option<Span> {
    let number: usize = sentence.strip_suffix(')')?.rsplit_once("(line ")?.1.parse().ok()?;
    let mut lines = text.split('\n');
    let start: usize = lines.by_ref().take(number.checked_sub(1)?).map(|it| it.len() + 1).sum();
    let line = lines.next()?;
    Some(Span { start: start + line.len() - line.trim_start().len(), end: start + line.len() })
}

/// The comment that a program opens with, as one line. It is where an example asks its question.
pub fn opening_comment(text: &str) -> Option<String> {
    const MOST_LINES: usize = 6;
    let comments = text.trim_start().lines().take(MOST_LINES).map_while(|line| {
        let words = line.strip_prefix("//").or_else(|| line.strip_prefix(['#', ';']))?;
        Some(words.trim_start_matches(['#', ';']).trim())
    });
    let comment = comments.collect::<Vec<_>>().join(" ");
    Some(shorten(comment.trim(), 200)).filter(|it| !it.is_empty())
}

/// Such as `line 2` or `lines 2, 3 and 5`.
pub fn name_lines(text: &str, spans: &[Span]) -> String {
    const NAMED: usize = 6;
    let mut cursor = Cursor::new(text);
    let mut lines: Vec<String> = spans.iter().map(|it| cursor.line(it.start).to_string()).collect();
    lines.dedup();
    if lines.len() > NAMED + 1 {
        lines[NAMED] = format!("{} more", lines.len() - NAMED);
        lines.truncate(NAMED + 1);
    }
    match lines.as_slice() {
        [] => "no lines".into(),
        [only] => format!("line {only}"),
        [first @ .., last] => format!("lines {} and {last}", first.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_agree_with_utf16_in_any_order() {
        let text = "aé\n∈😀b";
        let mut cursor = Cursor::new(text);
        for (byte, _) in text.char_indices().chain(text.char_indices().rev()) {
            assert_eq!(cursor.unit(byte) as usize, text[..byte].encode_utf16().count());
        }
    }

    #[test]
    fn only_the_comment_at_the_very_start_opens_a_program() {
        assert_eq!(opening_comment("\n# Can x\n#  be a?\nx\n# No").unwrap(), "Can x be a?");
        assert_eq!(opening_comment(";; Why?\n(check-sat)").unwrap(), "Why?");
        assert_eq!(opening_comment("x\n// Later"), None);
    }

    #[test]
    fn a_reason_leads_to_its_line() {
        let line = |reason| line_named_in(reason, "é\n  b c\nd");
        assert_eq!(line("a loop (line 2)"), Some(Span { start: 5, end: 8 }));
        assert_eq!([line("(line 0)"), line("(line 4)"), line("time")], [None; 3]);
    }

    #[test]
    fn lines_are_named_once_each() {
        let spans = [0, 1, 3, 5].map(|start| Span { start, end: start + 1 });
        assert_eq!(name_lines("ab\nc\nd", &spans), "lines 1, 2 and 3");
        assert_eq!(name_lines("ab\nc\nd", &spans[..2]), "line 1");
    }
}

//! The marks in prose: backquotes hold code, and asterisks a term that is being introduced.
//!
//! A mark without a partner is a letter like any other, so `a* or b*` needs no escape.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Plain,
    Code,
    Term,
}

/// The runs of a text, without their marks.
pub fn runs(text: &str) -> Vec<(Style, &str)> {
    let bytes = text.as_bytes();
    let is_gap = |at: usize| bytes.get(at).is_none_or(u8::is_ascii_whitespace);
    let mut runs = Vec::new();
    let (mut start, mut at) = (0, 0);
    while at < bytes.len() {
        let opens_a_word = (at == 0 || is_gap(at - 1) || bytes[at - 1] == b'(') && !is_gap(at + 1);
        let style = match bytes[at] {
            b'`' => Style::Code,
            b'*' if opens_a_word => Style::Term,
            _ => Style::Plain,
        };
        let partner = || bytes[at + 1..].iter().position(|&it| it == bytes[at]);
        let end = (style != Style::Plain).then(partner).flatten().map(|length| at + 1 + length);
        let can_close = |end: usize| style == Style::Code || !is_gap(end - 1);
        match end.filter(|&end| end > at + 1 && can_close(end)) {
            Some(end) => {
                runs.extend([(Style::Plain, &text[start..at]), (style, &text[at + 1..end])]);
                (start, at) = (end + 1, end + 1);
            }
            None => at += 1,
        }
    }
    runs.push((Style::Plain, &text[start..]));
    runs
}

/// The paragraphs of a note, each as one line. Empty lines part them.
pub fn paragraphs(text: &str) -> Vec<String> {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    lines.split(|line| line.is_empty()).filter(|it| !it.is_empty()).map(|it| it.join(" ")).collect()
}

#[cfg(test)]
mod tests {
    use super::Style::*;
    use super::*;

    #[test]
    fn only_marks_with_a_partner_count() {
        let expected = [(Plain, "A "), (Term, "case"), (Plain, " of "), (Code, "a*"), (Plain, ".")];
        assert_eq!(runs("A *case* of `a*`."), expected);
        for text in ["a* or b*", "2 * 3 * 4", "one ` alone", "*é", "** ``"] {
            assert_eq!(runs(text), [(Plain, text)]);
        }
    }

    #[test]
    fn lines_flow_together_up_to_an_empty_one() {
        assert_eq!(paragraphs("a\n b\n \n\nc\n"), ["a b", "c"]);
    }
}

//! Words as people spell them: in a program, in a lesson's question, and in the page's fields.

use backstitch::{Letter, Value, Word};

/// Reads the escape that a text starts with, after its backslash. Gives its letter and the rest.
type Escape = fn(&str) -> Option<(Letter, &str)>;

/// A value as the program's language writes it.
pub fn spell(value: &Value, is_javascript: bool) -> String {
    match value {
        Value::String(word) if is_javascript => word.to_javascript(),
        _ => value.to_string(),
    }
}

/// The word that is spelt with `\n`, `\r`, `\t`, `\"`, `\\` and `\u{…}`. Any other backslash is a letter.
pub fn word(spelling: &str) -> Word {
    unescaped(spelling, lesson_escape)
}

/// A word that is typed as the page writes it: `ε`, or in quotes with escapes, as `"a\n"`.
/// Any other text stands for itself, with `␣` for a space.
pub fn typed_word(text: &str) -> Word {
    match text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(spelling) => unescaped(spelling, |it| lesson_escape(it).or_else(|| page_escape(it))),
        None if text == "ε" => Word::default(),
        None => text.replace('␣', " ").as_str().into(),
    }
}

/// The text in a question's field. It has JavaScript's escapes, but needs no quotes.
pub fn field_word(text: &str) -> Word {
    unescaped(text, |it| lesson_escape(it).or_else(|| page_escape(it)).or_else(|| rare_escape(it)))
}

/// What [`field_word`] reads as this word.
pub fn field_spelling(word: &Word) -> String {
    let literal = word.to_javascript();
    let parts: Vec<_> =
        literal[1..literal.len() - 1].split(r"\\").map(|it| it.replace("\\\"", "\"")).collect();
    parts.join(r"\\")
}

fn unescaped(mut rest: &str, escape: Escape) -> Word {
    let mut letters: Vec<Letter> = Vec::new();
    while let Some(first) = rest.chars().next() {
        let escaped = rest.strip_prefix('\\').and_then(escape);
        let (letter, after) = escaped.unwrap_or((first.into(), &rest[first.len_utf8()..]));
        letters.push(letter);
        rest = after;
    }
    letters.into()
}

fn lesson_escape(text: &str) -> Option<(Letter, &str)> {
    if let Some((digits, rest)) = text.strip_prefix("u{").and_then(|it| it.split_once('}')) {
        return Some((Letter::from_str_radix(digits, 16).ok().filter(|&it| it <= 0x2ffff)?, rest));
    }
    let letter = match text.chars().next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        same @ ('"' | '\\') => same,
        _ => return None,
    };
    Some((letter.into(), &text[1..]))
}

/// The escapes that the page writes besides those: `\0`, and JavaScript's `\u00a0`.
fn page_escape(text: &str) -> Option<(Letter, &str)> {
    if let Some(rest) = text.strip_prefix('0') {
        return Some((0, rest));
    }
    let (digits, rest) = text.strip_prefix('u')?.split_at_checked(4)?;
    Some((Letter::from_str_radix(digits, 16).ok()?, rest))
}

/// JavaScript's other escapes, which the page never writes.
fn rare_escape(text: &str) -> Option<(Letter, &str)> {
    if let Some((digits, rest)) = text.strip_prefix('x').and_then(|it| it.split_at_checked(2)) {
        return Some((Letter::from_str_radix(digits, 16).ok()?, rest));
    }
    let letter = match text.chars().next()? {
        'b' => '\u{8}',
        'v' => '\u{b}',
        'f' => '\u{c}',
        same @ ('\'' | '`') => same,
        _ => return None,
    };
    Some((letter.into(), &text[1..]))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_word_is_read_with_its_escapes() {
        assert_eq!(word(r#"é\n\u{41}\"\\n\d\u{x}"#), Word::from("é\nA\"\\n\\d\\u{x}"));
    }

    #[test]
    fn only_quotes_and_epsilon_are_special() {
        for (typed, meant) in
            [("ε", ""), ("\"ε\"", "ε"), ("\"", "\""), (r"a\n␣", r"a\n "), ("", "")]
        {
            assert_eq!(typed_word(typed), Word::from(meant), "{typed}");
        }
    }

    proptest! {
        #[test]
        fn a_word_can_be_typed_as_the_page_writes_it(
            letters in prop::collection::vec(prop_oneof![0..128u32, 0..0x1_0000u32], 0..6),
        ) {
            let word = Word::from(letters);
            prop_assert_eq!(typed_word(&word.to_string()), word.clone());
            prop_assert_eq!(field_word(&field_spelling(&word)), word.clone());
            prop_assert_eq!(typed_word(&word.to_javascript()), word);
        }
    }
}

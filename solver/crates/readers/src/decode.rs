//! From the bytes of a file to its text.

use alloc::format;
use alloc::string::String;

use crate::diagnostic::{Diagnostic, Position};
use crate::{MAX_INPUT, span};

/// The text of a file in UTF-8, UTF-16 or UTF-32, without its byte-order mark.
///
/// A legacy code page is refused, since nothing in the file says which one it is. There is no text
/// for such an error's span to point into, so its message names the line.
///
/// ```
/// # use backstitch_readers as backstitch;
/// assert_eq!(backstitch::decode(b"\xff\xfex\0").unwrap(), "x");
/// assert!(backstitch::decode(b"caf\xe9").unwrap_err().message.contains("encoding"));
/// ```
pub fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    if bytes.len() > MAX_INPUT {
        return Err(Diagnostic::too_long(span(0, 0)));
    }
    // Without a mark, the zero bytes of a first ASCII character give the encoding away.
    let mut text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    }?;
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    Ok(text)
}

fn utf8(bytes: &[u8]) -> Result<String, Diagnostic> {
    core::str::from_utf8(bytes).map(String::from).map_err(|error| {
        let (good, bad) = bytes.split_at(error.valid_up_to());
        let problem = format!("byte 0x{:02X} is not UTF-8", bad[0]);
        refusal(&String::from_utf8_lossy(good), &problem)
            .with_help("it may be in a legacy code page such as Windows-1252; save it as UTF-8")
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Diagnostic> {
    let (units, rest) = bytes.as_chunks();
    let chars = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    collect(chars, rest, "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Diagnostic> {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest, "UTF-32")
}

fn collect(
    chars: impl Iterator<Item = Option<char>>,
    rest: &[u8],
    encoding: &str,
) -> Result<String, Diagnostic> {
    let mut text = String::new();
    for c in chars.chain(rest.first().map(|_| None)) {
        let damaged = || refusal(&text, &format!("the {encoding} is damaged"));
        let c = c.ok_or_else(|| damaged().with_help("save the file again, as UTF-8"))?;
        text.push(c);
    }
    Ok(text)
}

fn refusal(good: &str, problem: &str) -> Diagnostic {
    let place = Position::of(good, good.len());
    Diagnostic::error(span(0, 0), format!("cannot read this encoding: at {place}, {problem}"))
}

//! JavaScript's numbers, where they are constants.

use alloc::format;
use alloc::string::String;

use ecmascript::ir::Binary;
use terms::patterns::spaces;

/// The number without its fraction.
pub(crate) fn truncate(number: f64) -> f64 {
    if number.is_finite() { (number - number % 1.0).copysign(number) } else { number }
}

/// The 32 bits that a bitwise operator sees.
pub(crate) fn to_int32(number: f64) -> i32 {
    (number % 4_294_967_296.0) as i64 as i32
}

/// What an arithmetic or bitwise operator gives, unless engines may differ on it.
pub(super) fn calculate(operator: Binary, left: f64, right: f64) -> Option<f64> {
    let (a, b) = (to_int32(left), to_int32(right));
    Some(match operator {
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => left * right,
        Binary::Divide => left / right,
        Binary::Remainder => left % right,
        Binary::BitAnd => (a & b).into(),
        Binary::BitOr => (a | b).into(),
        Binary::BitXor => (a ^ b).into(),
        Binary::ShiftLeft => a.wrapping_shl(b as u32).into(),
        Binary::ShiftRight => a.wrapping_shr(b as u32).into(),
        Binary::ShiftRightUnsigned => (a as u32).wrapping_shr(b as u32).into(),
        _ => return power(left, right),
    })
}

/// The standard lets an engine approximate a power, so only whole results up to 2⁵³ are given.
fn power(base: f64, exponent: f64) -> Option<f64> {
    if exponent == 0.0 {
        return Some(1.0);
    } else if base.is_nan() || exponent.is_nan() {
        return Some(f64::NAN);
    }
    let are_whole = truncate(base) == base && f64::from(exponent as u8) == exponent;
    let result = (0..exponent as u8).fold(1.0, |product, _| product * base);
    Some(result).filter(|it| are_whole && it.abs() <= 9_007_199_254_740_992.0)
}

/// The shortest text that reads back as this number, laid out as `String(number)` does.
pub(super) fn number_to_string(number: f64) -> String {
    let (sign, size) = (if number < 0.0 { "-" } else { "" }, number.abs());
    if number.is_nan() {
        "NaN".into()
    } else if size.is_infinite() {
        format!("{sign}Infinity")
    } else if size != 0.0 && size < 1e-6 {
        format!("{sign}{}", shortest(size))
    } else if size >= 1e21 {
        format!("{sign}{}", shortest(size).replace('e', "e+"))
    } else {
        format!("{sign}{}", without_exponent(&shortest(size)))
    }
}

/// The fewest digits that read back as the number, as in `1.25e3`.
///
/// If two such texts are equally close, JavaScript takes the even one and Rust the larger. So 2251799813685238.25
/// ends in `.2` there. Asked for that many digits, Rust rounds to even too.
fn shortest(size: f64) -> String {
    let text = format!("{size:e}");
    let places = text.find('e').unwrap_or(0).saturating_sub("0.".len());
    Some(format!("{size:.places$e}")).filter(|even| even.parse() == Ok(size)).unwrap_or(text)
}

/// `1250` for `1.25e3`.
fn without_exponent(text: &str) -> String {
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (digits, whole) = (digits.replace('.', ""), exponent.parse::<isize>().unwrap_or(0) + 1);
    match whole.unsigned_abs() {
        zeros if whole <= 0 => format!("0.{}{digits}", "0".repeat(zeros)),
        whole if whole < digits.len() => format!("{}.{}", &digits[..whole], &digits[whole..]),
        whole => format!("{digits:0<whole$}"),
    }
}

/// The ASCII text of a word without white space around it. Any other letter becomes `?`.
fn trimmed(word: &[u32]) -> String {
    let spaces = spaces();
    let ascii = |&unit: &u32| match u8::try_from(unit) {
        _ if spaces.contains(unit) => ' ',
        Ok(byte) if byte.is_ascii() => byte.into(),
        _ => '?',
    };
    word.iter().map(ascii).collect::<String>().trim_matches(' ').into()
}

/// The decimal number that a word starts with, as `parseFloat` reads it, and whether that is all of the word.
pub(crate) fn decimal_prefix(word: &[u32]) -> (f64, bool) {
    let text = trimmed(word);
    let after = |at: usize, marks: &[char]| at + usize::from(text[at..].starts_with(marks));
    let digits = |at: usize| at + text[at..].bytes().take_while(u8::is_ascii_digit).count();
    let start = after(0, &['+', '-']);
    let mut end = digits(after(digits(start), &['.']));
    let exponent = after(after(end, &['e', 'E']), &['+', '-']);
    if text[start..].starts_with("Infinity") {
        end = start + "Infinity".len();
    } else if text[end..].starts_with(['e', 'E']) && digits(exponent) > exponent {
        end = digits(exponent);
    }
    (text[..end].parse().unwrap_or(f64::NAN), end == text.len())
}

/// `Number(word)`.
pub(super) fn string_to_number(word: &[u32]) -> f64 {
    let text = trimmed(word);
    let radix = match text.as_bytes() {
        [] => return 0.0,
        [b'0', b'x' | b'X', _, ..] => 16,
        [b'0', b'o' | b'O', _, ..] => 8,
        [b'0', b'b' | b'B', _, ..] => 2,
        _ => return Some(decimal_prefix(word)).filter(|it| it.1).map_or(f64::NAN, |it| it.0),
    };
    // Digits past the first hundred bits only scale the number, and say whether it is just a tie.
    let (mut head, mut scale) = (0_u128, 1.0);
    for digit in text[2..].chars().map(|c| c.to_digit(radix)) {
        let Some(digit) = digit else { return f64::NAN };
        if head >> 100 == 0 {
            head = head * u128::from(radix) + u128::from(digit);
        } else {
            (head, scale) = (head | u128::from(digit != 0), scale * f64::from(radix));
        }
    }
    head as f64 * scale
}

#[cfg(test)]
mod tests {
    use base::Word;

    use super::*;

    #[test]
    fn a_number_is_written_and_read_as_in_javascript() {
        for text in [
            "0.1",
            "-1.5",
            "1e+21",
            "100000000000000000000",
            "0.000001",
            "2251799813685238.2",
            "2251799813685238.8",
            "123456789012345680000",
            "5e-324",
            "1.7976931348623157e+308",
            "1.5e-7",
            "-Infinity",
            "NaN",
        ] {
            assert_eq!(number_to_string(string_to_number(&Word::from(text))), text);
        }
        for (text, written) in
            [(" 0x1F\n", "31"), ("", "0"), ("1.", "1"), (".5e1", "5"), ("-0", "0")]
        {
            assert_eq!(number_to_string(string_to_number(&Word::from(text))), written);
        }
        for text in [".", "1e", "+0x1", "0x", "0b2", "inf", "1 1", "é"] {
            assert!(string_to_number(&Word::from(text)).is_nan(), "{text}");
        }
        assert_eq!(decimal_prefix(&Word::from("-2.5e+x")), (-2.5, false));
    }
}

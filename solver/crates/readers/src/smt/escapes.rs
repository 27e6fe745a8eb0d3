//! Warns of the escapes that solvers read before SMT-LIB 2.6.
//!
//! Then `"\x41"` was the letter A, and now it is four letters. We read it as the standard does, but
//! in a script that shows its age by names such as `str.in.re`, its author meant the A.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::Span;

use crate::Diagnostic;
use crate::diagnostic::quoted;

/// The most literals of one script that draw a warning.
const MOST_WARNINGS: usize = 10;

#[derive(Default)]
pub(super) struct Watch {
    is_old_script: bool,
    /// They wait here until the script turns out to be old, if it ever does.
    warnings: Vec<Diagnostic>,
    count: usize,
}

impl Watch {
    #[inline]
    pub fn see_name(&mut self, name: &str) {
        self.is_old_script |=
            matches!(name, "str.in.re" | "str.to.re" | "str.to.int" | "int.to.str" | "re.nostr");
    }

    /// Takes in the value of `:smt-lib-version`.
    pub fn see_version(&mut self, version: &str) {
        self.is_old_script |= matches!(version, "2.0" | "2.5");
    }

    pub fn see_literal(&mut self, literal: &str, span: Span) {
        if self.count == MOST_WARNINGS {
            return;
        }
        let mut first = None;
        let mut modern = String::new();
        let mut rest = literal;
        while let Some((before, after)) = rest.split_once('\\') {
            modern += before;
            let Some((code, length)) = old_escape(after) else {
                modern.push('\\');
                rest = after;
                continue;
            };
            first.get_or_insert(&rest[before.len()..=before.len() + length]);
            modern += &format!("\\u{{{code:x}}}");
            rest = &after[length..];
        }
        let Some(escape) = first else { return };
        let message = format!("{} is read as {} letters, not as one", quoted(escape), escape.len());
        let help = "this script is written for SMT-LIB 2.5, whose solvers had such escapes; \
                    since 2.6 the only one is `\\u{…}`, so the answer may not be its author's";
        self.warnings
            .push(Diagnostic::warning(span, message).with_help(help).with_fix(modern + rest));
        self.count += 1;
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        if self.is_old_script { core::mem::take(&mut self.warnings) } else { Vec::new() }
    }
}

/// The code of the escape that follows a backslash, and its length without the backslash.
fn old_escape(text: &str) -> Option<(u32, usize)> {
    let code = match text.bytes().next()? {
        b'x' => {
            let digits = text.get(1..3).filter(|d| d.bytes().all(|b| b.is_ascii_hexdigit()))?;
            return Some((u32::from_str_radix(digits, 16).ok()?, 3));
        }
        first @ b'0'..=b'7' => {
            let most = if first <= b'3' { 3 } else { 2 };
            let length = text.bytes().take(most).take_while(|b| (b'0'..=b'7').contains(b)).count();
            return Some((u32::from_str_radix(&text[..length], 8).ok()?, length));
        }
        b'a' => 0x07,
        b'b' => 0x08,
        b't' => b'\t',
        b'n' => b'\n',
        b'v' => 0x0b,
        b'f' => 0x0c,
        b'r' => b'\r',
        b'\\' => b'\\',
        _ => return None,
    };
    Some((code.into(), 1))
}

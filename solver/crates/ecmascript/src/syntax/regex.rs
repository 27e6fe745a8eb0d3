//! The early errors of a regex literal.
//!
//! The solver's own reader of patterns finds them. That reader also refuses some valid patterns, which it
//! cannot model. Those are no syntax errors, and become obstacles only if a run comes to them.
//!
//! Three things are not checked: a pattern with the flag `v`, the rest of a pattern after something that is
//! not modelled, and the name in `\p{Script=…}`. Outside the main file, nor is a pattern with a property,
//! as each takes a pass over all of Unicode.

use readers::{Diagnostic, Fault, quoted, read_pattern, span};
use terms::patterns::Reading;

use super::literals::Quoting;
use super::{Parsed, Parser, error};
use crate::tree::ExpressionKind;

/// What `\p{…}` may name, besides a general category or a script.
const BINARY_PROPERTIES: &str = "ASCII_Hex_Digit AHex Alphabetic Alpha Assigned Bidi_Control Bidi_C \
    Bidi_Mirrored Bidi_M Case_Ignorable CI Cased Changes_When_Casefolded CWCF Changes_When_Casemapped CWCM \
    Changes_When_Lowercased CWL Changes_When_NFKC_Casefolded CWKCF Changes_When_Titlecased CWT \
    Changes_When_Uppercased CWU Dash Default_Ignorable_Code_Point DI Deprecated Dep Diacritic Dia Emoji \
    Emoji_Component EComp Emoji_Modifier EMod Emoji_Modifier_Base EBase Emoji_Presentation EPres \
    Extended_Pictographic ExtPict Extender Ext Grapheme_Base Gr_Base Grapheme_Extend Gr_Ext Hex_Digit Hex \
    IDS_Binary_Operator IDSB IDS_Trinary_Operator IDST ID_Continue IDC ID_Start IDS Ideographic Ideo \
    Join_Control Join_C Logical_Order_Exception LOE Lowercase Lower Math Noncharacter_Code_Point NChar \
    Pattern_Syntax Pat_Syn Pattern_White_Space Pat_WS Quotation_Mark QMark Radical Regional_Indicator RI \
    Sentence_Terminal STerm Soft_Dotted SD Terminal_Punctuation Term Unified_Ideograph UIdeo Uppercase \
    Upper Variation_Selector VS White_Space WSpace space XID_Continue XIDC XID_Start XIDS";

/// Whether each letter of a text is among `allowed`, and stands only once.
fn is_a_choice_of(allowed: &str, text: &str) -> bool {
    text.char_indices().all(|(at, c)| allowed.contains(c) && !text[..at].contains(c))
}

/// Whether a `|` keeps the group that a text starts within from matching along with what follows the text.
fn is_in_another_alternative(between: &str) -> bool {
    let (mut depth, mut lowest, mut is_apart) = (1, 0, false);
    let (mut letters, mut is_in_class) = (between.chars(), false);
    while let Some(c) = letters.next() {
        match c {
            '\\' => _ = letters.next(),
            '[' | ']' => is_in_class = c == '[',
            _ if is_in_class => {}
            '(' => depth += 1,
            ')' if depth == lowest => (depth, lowest, is_apart) = (depth - 1, depth - 1, false),
            ')' => depth -= 1,
            '|' => is_apart |= depth == lowest,
            _ => {}
        }
    }
    is_apart
}

/// Whether the reader has stopped at something valid, which stands between `before` and `rest`.
fn is_only_unmodelled(before: &str, rest: &str, message: &str) -> bool {
    let up_to = |end| rest.split_once(end).map(|it| it.0);
    if message.starts_with("this property") {
        let property = up_to('}').and_then(|it| it.get(3..)).unwrap_or_default();
        match property.split_once('=') {
            Some((key, _)) => matches!(key, "Script" | "sc" | "Script_Extensions" | "scx"),
            None => BINARY_PROPERTIES.split(' ').any(|it| it == property),
        }
    } else if message.starts_with("expected one of `?:`") {
        // As in `(?i-m:a)`.
        up_to(':').is_some_and(|it| it != "?-" && is_a_choice_of("?-ims", it))
    } else if message.starts_with("two groups") {
        let opening = ["(?<", up_to('>').unwrap_or_default(), ">"].concat();
        before.rsplit_once(&opening).is_some_and(|it| is_in_another_alternative(it.1))
    } else {
        message.starts_with("a regex nests")
    }
}

impl Parser<'_> {
    /// Takes a regex. The next token starts with its first slash.
    pub(super) fn regex(&mut self) -> Parsed<ExpressionKind> {
        let start = self.token.span.start;
        let (source_at, flags_at) = self.lexer.regex(start)?;
        let (source, flags) = (self.text_at(source_at), self.text_at(flags_at));
        for (at, flag) in flags.char_indices() {
            let fault = match flag {
                _ if !"dgimsuvy".contains(flag) => "is not a flag",
                _ if flags[..at].contains(flag) => "is given twice",
                'v' if flags.contains('u') => "cannot be given with `u`",
                _ => continue,
            };
            let shown = quoted(flag.encode_utf8(&mut [0; 4]));
            return Err(error(flags_at, &[&shown, fault].join(" ")));
        }

        // Of the other flags, only `u` changes what is valid. Leaving out `i` spares the tables of case.
        let mode = if flags.contains('u') { "u" } else { "" };
        let has_property = mode == "u" && (source.contains("\\p") || source.contains("\\P"));
        if !flags.contains('v') && (self.dialect.is_main || !has_property) {
            let (text, place) = (self.lexer.text, span(start, flags_at.start + mode.len()));
            let is_an_error = |it: &Diagnostic| {
                let (before, rest) = source.split_at(it.span.start - source_at.start);
                // An escape in a group's name may be a bad one. Only an import gets the benefit of the doubt.
                let is_escape =
                    it.message.starts_with("expected the name") && rest.starts_with("\\u");
                if is_escape {
                    self.dialect.is_main
                } else {
                    !is_only_unmodelled(before, rest, &it.message)
                }
            };
            match read_pattern(text, place, source, mode, Reading::Units, self.budget) {
                Err(Fault::Bad(fault)) if !is_an_error(&fault) => {}
                other => _ = other?,
            }
        }
        let source = self.decode(source_at, Quoting::Raw)?;
        self.resume_at(flags_at.end)?;
        Ok(ExpressionKind::Regex { source, flags: flags.into() })
    }
}

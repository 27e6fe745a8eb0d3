//! OSTRICH's operators for JavaScript's regexes: groups, priorities, anchors and ECMAScript's syntax.
//!
//! To `str.in_re` a regex is a language, so groups and laziness are read as markers and later dropped.
//! To `str.replace_cg` and `str.extract` it is a pattern, which [`priority`] makes of those markers:
//!
//! ```smt2
//! (str.replace_cg_all x (re.++ ((_ re.capture 1) (re.range "a" "z")) (str.to_re "!")) (_ re.reference 1))
//! ```
//!
//! is JavaScript's `x.replace(/([a-z])!/g, "$1")`.

mod automaton;
mod named;
mod partial;
mod priority;

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec;

use automata::LetterSet;
use base::{MAX_LETTER, Span, Word};
use terms::Sort::{Int as I, Regex as R, String as S};
use terms::functions::{Matching, Piece, Rewrite, Scope};
use terms::patterns::{Misread, Pattern, Reading, Scan, Side};
use terms::{Assignment, Constant, Evaluator, Op, Ordered, Sort, TermId};

use super::Parser;
use super::elaborate::Polarity;
use super::operator::Operator;
use crate::{Diagnostic, Fault};

/// The highest number of a group.
const LAST_GROUP: u64 = 999;

#[derive(Clone, Copy, Debug)]
pub(super) enum Ostrich {
    /// `re.from_ecma2020`, and `re.from.str`, in which `.` is any letter.
    FromSource {
        flags: &'static str,
    },
    FromSourceAndFlags,
    FromAutomaton,
    CaseInsensitive,
    CodeRange,
    Capture(u32),
    Lazy {
        min: u64,
        max: Option<u64>,
    },
    Replace(Scan),
    Extract(u32),
}

pub(super) fn named(name: &str) -> Option<Operator> {
    let shortest = |scope| Operator::Fixed(Op::ReplaceRegex(scope, Matching::Shortest), &[S, R, S]);
    Some(Operator::Ostrich(match name {
        "re.from_ecma2020" => Ostrich::FromSource { flags: "" },
        "re.from.str" | "re.from_str" => Ostrich::FromSource { flags: "s" },
        "re.from_ecma2020_flags" => Ostrich::FromSourceAndFlags,
        "re.from_automaton" => Ostrich::FromAutomaton,
        "re.case_insensitive" => Ostrich::CaseInsensitive,
        "re.charrange" => Ostrich::CodeRange,
        "re.*?" => Ostrich::Lazy { min: 0, max: None },
        "re.+?" => Ostrich::Lazy { min: 1, max: None },
        "re.opt?" => Ostrich::Lazy { min: 0, max: Some(1) },
        "str.replace_cg" => Ostrich::Replace(Scan::First),
        "str.replace_cg_all" => Ostrich::Replace(Scan::All),
        "str.replacere" => return Some(shortest(Scope::First)),
        "str.replaceallre" => return Some(shortest(Scope::All)),
        _ => return None,
    }))
}

impl Ostrich {
    pub fn sorts(self) -> &'static [Sort] {
        match self {
            Self::FromSource { .. } | Self::FromAutomaton => &[S],
            Self::FromSourceAndFlags => &[S, S],
            Self::CaseInsensitive | Self::Capture(_) | Self::Lazy { .. } => &[R],
            Self::CodeRange => &[I, I],
            Self::Replace(_) => &[S, R, R],
            Self::Extract(_) => &[S, R],
        }
    }
}

/// A term, and where it is written.
type Argument = (TermId, Span);

impl Parser<'_> {
    pub(super) fn ostrich_constant(&mut self, name: &str, span: Span) -> Option<TermId> {
        let side = match name {
            "re.begin-anchor" => Side::Behind,
            "re.end-anchor" => Side::Ahead,
            "re.eps" => return Some(self.reader.builder.script.terms.make(Op::Sequence, &[])),
            _ => return None,
        };
        self.reader.markers.has_anchors = true;
        Some(self.marker(Ordered::Anchor(side), &[], span))
    }

    pub(super) fn marker(&mut self, marker: Ordered, args: &[TermId], span: Span) -> TermId {
        let term = self.reader.builder.script.terms.make(Op::Ordered(marker), args);
        self.reader.markers.has_any = true;
        self.reader.markers.places.insert(term, span);
        term
    }

    /// Reads the index of `re.capture`, `re.reference` or `str.extract`.
    pub(super) fn group_number(&mut self, least: u64) -> Result<u32, Fault> {
        let token = self.lexer.peek();
        match self.count()? {
            number if (least..=LAST_GROUP).contains(&number) => Ok(number as u32),
            _ => Err(self.unexpected(token, &format!("a group from {least} to {LAST_GROUP}"))),
        }
    }

    pub(super) fn ostrich(
        &mut self,
        operator: Ostrich,
        args: &[Argument],
    ) -> Result<TermId, Fault> {
        let (first, place) = args[0];
        match operator {
            Ostrich::FromSource { flags } => self.regex_from_source(args[0], (flags, place)),
            Ostrich::FromSourceAndFlags => {
                let flags = self.known_text(args[1])?;
                self.regex_from_source(args[0], (&flags, args[1].1))
            }
            Ostrich::FromAutomaton => {
                let text = self.known_text(args[0])?;
                let (name, automaton) = automaton::read(&text, place, self.budget)?;
                Ok(self.reader.builder.script.terms.machine(name, automaton))
            }
            Ostrich::CaseInsensitive => self.case_insensitive(args[0]),
            Ostrich::CodeRange => {
                let (low, high) = (self.known_code(args[0])?, self.known_code(args[1])?);
                let letters = LetterSet::range(low.max(0) as u32, high.max(0) as u32);
                let letters = if high < 0 { LetterSet::default() } else { letters };
                Ok(self.reader.builder.script.terms.letters(letters))
            }
            Ostrich::Capture(group) => Ok(self.marker(Ordered::Capture(group), &[first], place)),
            Ostrich::Lazy { min, max } => {
                let repeat =
                    self.reader.builder.script.terms.make(Op::Repeat { min, max }, &[first]);
                Ok(self.marker(Ordered::Lazy, &[repeat], place))
            }
            Ostrich::Replace(scan) => {
                let pattern = Rc::new(self.pattern(args[1])?);
                let pieces = self.template(args[2], &pattern)?;
                let name = if scan == Scan::All { "replaceAll" } else { "replace" };
                let after = format!(", {}, {})", pattern.text, priority::spell_template(&pieces));
                let rewrite = Rewrite::replacing(pattern, scan, pieces);
                Ok(self.rewritten(first, rewrite, [format!("{name}("), after]))
            }
            Ostrich::Extract(group) => self.extract(first, args[1], group),
        }
    }

    /// The group's text in a match of the whole subject. OSTRICH gives U+0000 for a group that has
    /// captured nothing, and no value at all without a match.
    fn extract(&mut self, subject: TermId, regex: Argument, group: u32) -> Result<TermId, Fault> {
        let pattern = Rc::new(self.pattern(regex)?.whole());
        let otherwise = Word::from("\0");
        let piece = match group == 0 || pattern.root.group(group).is_some() {
            true => Piece::Group { group, instead: None, otherwise },
            false => Piece::Text(otherwise),
        };
        let notation = ["extract(".into(), format!(", {}, {group})", pattern.text)];
        let domain = self.reader.builder.script.terms.pattern(pattern.clone());
        let result = self.rewritten(
            subject,
            Rewrite::extracting(pattern, Scan::First, vec![piece]),
            notation,
        );
        let function = self.reader.builder.script.terms.op(result);
        self.reader.markers.has_any = true;
        self.reader.markers.domains.insert(function, domain);
        Ok(result)
    }

    fn rewritten(&mut self, subject: TermId, rewrite: Rewrite, notation: [String; 2]) -> TermId {
        let function = self.reader.builder.rewriting(rewrite, notation);
        self.reader.builder.script.terms.make(function, &[subject])
    }

    /// The words that an ECMAScript regex matches from end to end.
    fn regex_from_source(
        &mut self,
        source: Argument,
        flags: (&str, Span),
    ) -> Result<TermId, Fault> {
        let letters = self.known_word(source)?;
        let shown = format!("js/^(?:{})$/{}", letters.to_string_lossy(), flags.0);
        let pattern = Pattern::read(&letters, flags.0, &shown, Reading::Ostrich, self.budget);
        let pattern = pattern.map_err(|misread| match misread {
            Misread::Bad(message, index) => {
                let help = format!("that is at letter {} of the regex", index + 1);
                Diagnostic::error(source.1, message).with_help(help).into()
            }
            Misread::BadFlag(message) => Diagnostic::error(flags.1, message).into(),
            Misread::Stopped(stop) => Fault::from(stop),
        })?;
        if pattern.root.has_references() {
            let message = "back-references are not supported, as they are not regular";
            return Err(Diagnostic::error(source.1, message).into());
        }
        Ok(self.reader.builder.script.terms.pattern(pattern.whole().into()))
    }

    /// The words that differ from one of the language's only in the case of ASCII letters.
    fn case_insensitive(&mut self, (regex, place): Argument) -> Result<TermId, Fault> {
        let regex = self.defined(regex)?;
        let regex = self.language(regex, place)?;
        let regex = self.elaborate(regex, Polarity::Both)?;
        let terms = &mut self.reader.builder.script.terms;
        if !terms.is_ground(regex) {
            return Err(not_constant(place));
        }
        let automaton =
            automaton::in_either_case(&terms.automaton(regex, self.budget)?, self.budget)?;
        Ok(terms.machine("caseInsensitive".into(), automaton))
    }

    fn known(&mut self, (term, place): Argument) -> Result<Constant, Fault> {
        let term = self.elaborate(term, Polarity::Both)?;
        let terms = &self.reader.builder.script.terms;
        if !terms.is_ground(term) {
            return Err(not_constant(place));
        }
        Ok(Evaluator::default().value(terms, &Assignment::default(), term, self.budget)?.clone())
    }

    fn known_word(&mut self, argument: Argument) -> Result<Word, Fault> {
        match self.known(argument)? {
            Constant::Word(word) => Ok(word),
            _ => Err(not_constant(argument.1)),
        }
    }

    fn known_text(&mut self, argument: Argument) -> Result<String, Fault> {
        Ok(self.known_word(argument)?.to_string_lossy())
    }

    /// An integer, or the nearest one that is at most 1 away from a letter's code.
    fn known_code(&mut self, argument: Argument) -> Result<i64, Fault> {
        let Constant::Int(number) = self.known(argument)? else {
            return Err(not_constant(argument.1));
        };
        let clamped = number.clamp((-1).into(), (MAX_LETTER + 1).into());
        Ok(i64::try_from(clamped).unwrap_or_default())
    }
}

fn not_constant(place: Span) -> Fault {
    Diagnostic::error(place, "this operator needs a constant here").into()
}

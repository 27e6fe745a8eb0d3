//! What follows a backslash in a pattern.

use alloc::string::String;

use super::{Misread, Parser, Reading};
use crate::patterns::unicode::{LEADS, Points, TRAILS, code_points, spaces};

pub(super) enum Escape {
    Letter(u32),
    Class(Points),
}

impl Escape {
    pub fn into_points(self) -> Points {
        match self {
            Escape::Letter(letter) => Points::new([(letter, letter)]),
            Escape::Class(points) => points,
        }
    }
}

impl Parser<'_> {
    /// `\w`. Two letters outside ASCII fold to letters within it.
    pub(super) fn word_letters(&self) -> Points {
        let folds = self.flags.is_unicode && self.flags.ignores_case;
        let more = [(0x17F, 0x17F), (0x212A, 0x212A)].into_iter().filter(|_| folds);
        Points::new(
            [(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)].into_iter().chain(more),
        )
    }

    fn has_names(&self) -> bool {
        self.flags.is_unicode || !self.known.names.is_empty()
    }

    /// The group of `\1` or `\k<name>`, if that is next.
    pub(super) fn reference(&mut self) -> Result<Option<u32>, Misread> {
        let start = self.at;
        if self.has_names() && self.eat("k<") {
            let name = self.name()?;
            self.budget.spend(self.known.names.len() / 8)?;
            let group = self.known.names.iter().find(|(known, _)| *known == name);
            let unknown = || self.error_at(start, "no group has this name");
            return group.map(|group| Some(group.1)).ok_or_else(unknown);
        }
        let group = if self.peek() == Some('0') { None } else { self.number(10, usize::MAX) };
        let group = group.filter(|&group| group <= self.known.count);
        self.at = if group.is_some() { self.at } else { start };
        Ok(group)
    }

    pub(super) fn escape(&mut self, is_in_class: bool) -> Result<Escape, Misread> {
        let start = self.at;
        let Some(c) = self.peek() else {
            return Err(self.error_at(start - 1, "nothing follows this backslash"));
        };
        let letter = self.take().unwrap_or_default();
        let is_strict = self.flags.is_unicode;
        let class = match c.to_ascii_lowercase() {
            'd' => Some(Points::new([(0x30, 0x39)])),
            'w' => Some(self.word_letters()),
            's' => Some(Points::new(spaces().ranges().iter().copied())),
            'p' if is_strict => Some(self.property()?),
            _ => None,
        };
        if let Some(class) = class {
            return Ok(Escape::Class(if c.is_ascii_uppercase() {
                class.complement()
            } else {
                class
            }));
        }
        let escaped = match c {
            'b' => Some(8),
            't' => Some(9),
            'n' => Some(10),
            'v' => Some(11),
            'f' => Some(12),
            'r' => Some(13),
            'c' => return self.control(is_in_class),
            'x' => self.hexadecimal(2),
            'u' => self.unicode_escape(),
            '0' if !self.peek().is_some_and(|next| next.is_ascii_digit()) => Some(0),
            '0'..='7' if !is_strict => {
                self.at = start;
                self.number(8, if c <= '3' { 3 } else { 2 })
            }
            _ => None,
        };
        let stands_for_itself = match is_strict {
            true => "^$\\.*+?()[]{}|/".contains(c) || c == '-' && is_in_class,
            false => c != 'k' || !self.has_names(),
        };
        match escaped {
            Some(escaped) => Ok(Escape::Letter(escaped)),
            None if stands_for_itself => {
                self.at = start + 1;
                Ok(Escape::Letter(letter))
            }
            None => Err(self.error_at(start - 1, "this escape means nothing")),
        }
    }

    /// Reads what follows `\c`. If that is no letter, the backslash and the `c` stand for themselves.
    fn control(&mut self, is_in_class: bool) -> Result<Escape, Misread> {
        let is_lenient = is_in_class && !self.flags.is_unicode;
        let fits = |c: &char| c.is_ascii_alphabetic() || is_lenient && matches!(c, '0'..='9' | '_');
        match self.peek().filter(fits) {
            Some(c) => {
                self.at += 1;
                Ok(Escape::Letter(u32::from(c) % 32))
            }
            None if self.flags.is_unicode => Err(self.error("expected a letter after `\\c`")),
            None => {
                self.at -= 1;
                Ok(Escape::Letter('\\'.into()))
            }
        }
    }

    fn hexadecimal(&mut self, digits: usize) -> Option<u32> {
        let start = self.at;
        self.number(16, digits).filter(|_| self.at == start + digits)
    }

    /// Reads what follows `\u`. With the flag `u`, the two halves of a pair make one code point.
    fn unicode_escape(&mut self) -> Option<u32> {
        if self.flags.is_unicode && self.eat("{") {
            return self
                .number(16, usize::MAX)
                .filter(|&point| point <= 0x10_FFFF && self.eat("}"));
        }
        let (first, end) = (self.hexadecimal(4)?, self.at);
        if self.flags.is_unicode
            && LEADS.contains(&first)
            && self.eat("\\u")
            && let Some(second) = self.hexadecimal(4).filter(|it| TRAILS.contains(it))
        {
            return code_points(&[first, second]).next();
        }
        self.at = end;
        Some(first)
    }

    /// Reads what follows `\p`.
    fn property(&mut self) -> Result<Points, Misread> {
        let (start, is_open) = (self.at - 2, self.eat("{"));
        let mut text = String::new();
        while let Some(c) = self.peek().filter(|&c| c.is_ascii_alphanumeric() || "_=".contains(c)) {
            text.push(c);
            self.at += 1;
        }
        if !is_open || !self.eat("}") {
            return Err(self.error_at(start, "expected a property, as in `\\p{L}`"));
        }
        let prefixes = ["General_Category=", "gc="];
        let name = prefixes.iter().find_map(|it| text.strip_prefix(it)).unwrap_or(&text);
        let is_lenient = self.reading == Reading::Ostrich;
        let is_named =
            |known: &str| known == name || is_lenient && known.eq_ignore_ascii_case(name);
        let message =
            "this property is not supported: the general categories, such as `\\p{Lu}`, are";
        // `\p{gc=ASCII}` is an error, as `ASCII` is no general category.
        let is_a_category = name != text && !is_lenient;
        self.tables
            .property(is_named, is_a_category, self.budget)?
            .ok_or_else(|| self.error_at(start, message))
    }
}

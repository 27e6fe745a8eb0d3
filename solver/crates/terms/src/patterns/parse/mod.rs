//! Reads a pattern, by the grammar of ECMAScript 2023. Without the flag `u` that includes the lenient
//! forms of Annex B, in which `a{`, `]` and `\q` are plain letters and `\101` is `A`.

mod escape;

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Letter, Stop};

use self::escape::Escape;
use super::tree::{Node, Side};
use super::unicode::{LINE_ENDS, Points, Tables, code_points};
use super::{MAX_NESTING, Pattern};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Flags {
    pub is_global: bool,
    pub ignores_case: bool,
    pub is_multiline: bool,
    pub dot_is_all: bool,
    pub is_unicode: bool,
    pub is_sticky: bool,
}

/// What the letters of the source and of the subjects are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// UTF-16 code units, as in JavaScript.
    Units,
    /// Code points, as in the path language.
    Points,
    /// Code points, and the name of a property may be in any case, as OSTRICH allows.
    Ostrich,
}

#[derive(Debug)]
pub enum Misread {
    /// What is wrong, and at which code point of the source.
    Bad(String, usize),
    BadFlag(String),
    Stopped(Stop),
}

impl From<Stop> for Misread {
    fn from(stop: Stop) -> Self {
        Misread::Stopped(stop)
    }
}

impl Flags {
    fn read(text: &str) -> Result<Self, Misread> {
        let mut flags = Self::default();
        for c in text.chars() {
            let flag = match c {
                'g' => &mut flags.is_global,
                'i' => &mut flags.ignores_case,
                'm' => &mut flags.is_multiline,
                's' => &mut flags.dot_is_all,
                'u' => &mut flags.is_unicode,
                'y' => &mut flags.is_sticky,
                'd' | 'v' => {
                    return Err(Misread::BadFlag(format!("the flag `{c}` is not supported")));
                }
                _ => return Err(Misread::BadFlag(format!("`{}` is not a flag", c.escape_debug()))),
            };
            if core::mem::replace(flag, true) {
                return Err(Misread::BadFlag(format!("the flag `{c}` is given twice")));
            }
        }
        Ok(flags)
    }
}

struct Parser<'a> {
    source: Vec<u32>,
    at: usize,
    flags: Flags,
    reading: Reading,
    /// All the groups, which an earlier pass has found, and those so far.
    known: Groups,
    found: Groups,
    depth: usize,
    /// The direction in which the part being read is matched.
    side: Side,
    tables: Tables,
    budget: &'a Budget,
}

#[derive(Default)]
struct Groups {
    count: u32,
    names: Vec<(String, u32)>,
}

impl Pattern {
    /// Reads what stands between the slashes of a regex, and after them. `text` is how it is shown.
    pub fn read(
        source: &[Letter],
        flags: &str,
        text: &str,
        reading: Reading,
        budget: &Budget,
    ) -> Result<Self, Misread> {
        let flags = Flags::read(flags)?;
        let has_pairs = flags.is_unicode && reading == Reading::Units;
        budget.reserve(source.len(), size_of::<Node>())?;
        let mut parser = Parser {
            source: if has_pairs { code_points(source).collect() } else { source.into() },
            at: 0,
            flags,
            reading,
            known: Groups::default(),
            found: Groups::default(),
            depth: 0,
            side: Side::Ahead,
            tables: Tables::default(),
            budget,
        };
        parser.known = parser.count_groups()?;
        parser.at = 0;
        let root = parser.choice()?;
        if parser.at < parser.source.len() {
            return Err(parser.error("this `)` closes no group"));
        }
        let Groups { count: group_count, names } = parser.found;
        Ok(Self { root, group_count, names, flags, has_pairs, text: text.into() })
    }
}

impl Parser<'_> {
    fn error(&self, message: &str) -> Misread {
        self.error_at(self.at, message)
    }

    fn error_at(&self, at: usize, message: &str) -> Misread {
        let before = &self.source[..at.min(self.source.len())];
        Misread::Bad(message.into(), code_points(before).count())
    }

    /// The next letter. Half a surrogate pair is no `char`, and is given as one that means nothing here.
    fn peek(&self) -> Option<char> {
        self.source
            .get(self.at)
            .map(|&it| char::from_u32(it).unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    fn take(&mut self) -> Option<u32> {
        let letter = self.source.get(self.at).copied();
        self.at += usize::from(letter.is_some());
        letter
    }

    fn eat(&mut self, text: &str) -> bool {
        let next = self.source.get(self.at..self.at + text.len());
        let is_next = next.is_some_and(|next| next.iter().copied().eq(text.bytes().map(u32::from)));
        self.at += if is_next { text.len() } else { 0 };
        is_next
    }

    /// The meaning of `\2` and of `\k` depends on groups that may come later.
    fn count_groups(&mut self) -> Result<Groups, Misread> {
        let (mut groups, mut is_in_class) = (Groups::default(), false);
        while let Some(c) = self.peek() {
            self.budget.spend(1)?;
            self.at += 1;
            match c {
                '\\' => _ = self.take(),
                '[' | ']' => is_in_class = c == '[',
                '(' if is_in_class || self.eat("?<=") || self.eat("?<!") => {}
                '(' if self.eat("?<") => {
                    groups.count += 1;
                    groups.names.push((self.name()?, groups.count));
                }
                '(' if self.peek() != Some('?') => groups.count += 1,
                _ => {}
            }
        }
        Ok(groups)
    }

    /// The name of a group, and the `>` after it.
    fn name(&mut self) -> Result<String, Misread> {
        let mut name = String::new();
        // Even without the flag `u`, a surrogate pair in a name is one letter.
        while let Some(c) = code_points(&self.source[self.at..]).next().and_then(char::from_u32) {
            let is_letter = if name.is_empty() {
                unicode_ident::is_xid_start
            } else {
                unicode_ident::is_xid_continue
            };
            if !is_letter(c) && !matches!(c, '$' | '_') {
                break;
            }
            name.push(c);
            self.at += if self.source[self.at] == c.into() { 1 } else { 2 };
        }
        match !name.is_empty() && self.eat(">") {
            true => Ok(name),
            false => Err(self.error("expected the name of a group, and then `>`")),
        }
    }

    fn choice(&mut self) -> Result<Node, Misread> {
        let mut choices = Vec::new();
        loop {
            let mut parts = Vec::new();
            while !matches!(self.peek(), None | Some('|' | ')')) {
                self.budget.spend(4)?;
                parts.push(self.term()?);
            }
            choices.push(if parts.len() == 1 { parts.remove(0) } else { Node::Sequence(parts) });
            if !self.eat("|") {
                return Ok(if choices.len() == 1 {
                    choices.remove(0)
                } else {
                    Node::Choice(choices)
                });
            }
        }
    }

    fn term(&mut self) -> Result<Node, Misread> {
        let start = self.at;
        if self.quantifier()?.is_some() {
            return Err(self.error_at(start, "there is nothing here to repeat"));
        }
        let (atom, may_repeat) = self.atom()?;
        let end = self.at;
        let Some((min, max)) = self.quantifier()? else { return Ok(atom) };
        if !may_repeat {
            return Err(self.error_at(end, "an anchor or a look-around cannot be repeated"));
        }
        let node = Node::repeat(atom, min, max, !self.eat("?"));
        self.budget.spend(node.all().count())?;
        Ok(node)
    }

    fn quantifier(&mut self) -> Result<Option<(u32, Option<u32>)>, Misread> {
        let start = self.at;
        for (sign, bounds) in [("*", (0, None)), ("+", (1, None)), ("?", (0, Some(1)))] {
            if self.eat(sign) {
                return Ok(Some(bounds));
            }
        }
        if self.eat("{")
            && let Some(min) = self.number(10, usize::MAX)
        {
            let max = if self.eat(",") { self.number(10, usize::MAX) } else { Some(min) };
            if self.eat("}") {
                return match max.is_some_and(|max| max < min) {
                    true => Err(self.error_at(start, "the bounds are in the wrong order")),
                    false => Ok(Some((min, max))),
                };
            }
        }
        self.at = start;
        Ok(None)
    }

    /// Up to so many digits, if there is one. No string is as long as the number at which it stops growing.
    fn number(&mut self, radix: u32, most_digits: usize) -> Option<u32> {
        let mut value = None::<u32>;
        for _ in 0..most_digits {
            let Some(digit) = self.peek().and_then(|c| c.to_digit(radix)) else { break };
            value = Some(value.unwrap_or(0).saturating_mul(radix).saturating_add(digit));
            self.at += 1;
        }
        value
    }

    /// The next atom or assertion, and whether a quantifier may follow it.
    fn atom(&mut self) -> Result<(Node, bool), Misread> {
        let (start, c) = (self.at, self.peek().unwrap_or_default());
        let letter = self.take().unwrap_or_default();
        let line_ends = || Points::new(LINE_ENDS);
        let set = match c {
            '(' => return self.group(start),
            '^' | '$' => {
                let side = if c == '^' { Side::Behind } else { Side::Ahead };
                let in_line = Node::Letters(line_ends().complement().letters());
                let node = match self.flags.is_multiline {
                    true => Node::look(side, false, in_line),
                    false => Node::edge(side),
                };
                return Ok((node, false));
            }
            '.' if self.flags.dot_is_all => {
                return Ok((self.one_of(&Points::default().complement())?, true));
            }
            '.' => return Ok((self.one_of(&line_ends().complement())?, true)),
            '[' => return Ok((self.class(start)?, true)),
            '\\' if self.eat("b") => return Ok((self.boundary(true), false)),
            '\\' if self.eat("B") => return Ok((self.boundary(false), false)),
            '\\' => match self.reference()? {
                Some(group) => return Ok((Node::Reference(group), true)),
                None => self.escape(false)?.into_points(),
            },
            '{' | '}' | ']' if self.flags.is_unicode => {
                return Err(self.error_at(start, "with the flag `u`, this needs a backslash"));
            }
            _ => Escape::Letter(letter).into_points(),
        };
        let set = self.in_any_case(set)?;
        Ok((self.one_of(&set)?, true))
    }

    fn in_any_case(&self, set: Points) -> Result<Points, Stop> {
        match self.flags.ignores_case {
            true => self.tables.in_any_case(&set, self.flags.is_unicode, self.budget),
            false => Ok(set),
        }
    }

    fn one_of(&self, set: &Points) -> Result<Node, Stop> {
        self.budget.spend(set.ranges().len())?;
        Ok(match self.flags.is_unicode && self.reading == Reading::Units {
            true => {
                self.budget.spend(set.ranges().last().map_or(0, |last| last.1 as usize >> 10))?;
                set.in_pairs(self.side)
            }
            false => Node::Letters(set.letters()),
        })
    }

    /// `\b` or `\B`: whether a letter of a word is on just one side.
    fn boundary(&self, is_boundary: bool) -> Node {
        let look = |side, is_positive| {
            Node::look(side, is_positive, Node::Letters(self.word_letters().letters()))
        };
        let case = |follows_word: bool| {
            let sides =
                [look(Side::Behind, follows_word), look(Side::Ahead, follows_word != is_boundary)];
            Node::Sequence(sides.into())
        };
        Node::Choice(vec![case(true), case(false)])
    }

    /// Reads what follows a `(`.
    fn group(&mut self, start: usize) -> Result<(Node, bool), Misread> {
        if self.depth == MAX_NESTING {
            return Err(
                self.error_at(start, &format!("a regex nests at most {MAX_NESTING} levels"))
            );
        }
        let looks = [
            ("?=", Side::Ahead, true),
            ("?!", Side::Ahead, false),
            ("?<=", Side::Behind, true),
            ("?<!", Side::Behind, false),
        ];
        let look = looks.into_iter().find(|look| self.eat(look.0));
        let number = if look.is_some() || self.eat("?:") { None } else { Some(self.new_group()?) };
        let outer = self.side;
        self.side = look.map_or(outer, |look| look.1);
        self.depth += 1;
        let body = self.choice()?;
        self.depth -= 1;
        self.side = outer;
        if !self.eat(")") {
            return Err(self.error_at(start, "this group is never closed"));
        }
        Ok(match (look, number) {
            (Some((_, side, is_positive)), _) => {
                (Node::look(side, is_positive, body), side == Side::Ahead && !self.flags.is_unicode)
            }
            (None, Some(number)) => (Node::Group(number, body.into()), true),
            (None, None) => (body, true),
        })
    }

    fn new_group(&mut self) -> Result<u32, Misread> {
        self.found.count += 1;
        if self.eat("?<") {
            let (start, name) = (self.at, self.name()?);
            self.budget.spend(self.found.names.len())?;
            if self.found.names.iter().any(|(known, _)| *known == name) {
                return Err(self.error_at(start, "two groups have this name"));
            }
            self.found.names.push((name, self.found.count));
        } else if self.peek() == Some('?') {
            return Err(self.error("expected one of `?:`, `?=`, `?!`, `?<=`, `?<!` and `?<name>`"));
        }
        Ok(self.found.count)
    }

    /// Reads what follows a `[`.
    fn class(&mut self, start: usize) -> Result<Node, Misread> {
        let is_negated = self.eat("^");
        let mut ranges = Vec::new();
        while !self.eat("]") {
            let place = self.at;
            let mut members = vec![self.member(start)?];
            if self.source.get(self.at + 1) != Some(&']'.into()) && self.eat("-") {
                members.extend([Escape::Letter('-'.into()), self.member(start)?]);
            }
            match members[..] {
                [Escape::Letter(lo), _, Escape::Letter(hi)] if lo <= hi => ranges.push((lo, hi)),
                [Escape::Letter(_), _, Escape::Letter(_)] => {
                    return Err(self.error_at(place, "this range is in the wrong order"));
                }
                [_, _, _] if self.flags.is_unicode => {
                    return Err(self.error_at(place, "a range must be between two letters"));
                }
                _ => members.into_iter().for_each(|it| ranges.extend(it.into_points().ranges())),
            }
            self.budget.spend(1)?;
            self.budget.fits(ranges.len(), 16)?;
        }
        let set = self.in_any_case(Points::new(ranges))?;
        Ok(self.one_of(&if is_negated { set.complement() } else { set })?)
    }

    fn member(&mut self, class_start: usize) -> Result<Escape, Misread> {
        if self.eat("\\") {
            return self.escape(true);
        }
        let letter = self.take().map(Escape::Letter);
        letter.ok_or_else(|| self.error_at(class_start, "this class is never closed"))
    }
}

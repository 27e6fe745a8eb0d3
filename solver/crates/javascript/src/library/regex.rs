//! `RegExp`, and regexes as objects.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Budget, Word};
use ecmascript::Dialect;
use terms::patterns::{Misread, Pattern, Reading};

use super::{Builtin, Call, REGEX_PROTOTYPE, Table, constructor, getter, method};
use crate::heap::Cell;
use crate::object::{Class, Key, Object, Property, RegexSource, Slot};
use crate::run::{Flow, Run};
use crate::value::Value;

/// A regex that is ready to be matched.
pub(super) struct Regex {
    pub pattern: Rc<Pattern>,
    pub last_index: Cell,
}

/// Whether `new RegExp(source, flags)` gives a regex. That is so if the same parses as a literal.
fn is_valid(source: &str, flags: &str, budget: &Budget) -> bool {
    // The empty alternative keeps the start from being that of a comment.
    let (mut literal, mut is_escaped) = (String::from("/|"), false);
    for letter in source.chars() {
        let needs_escape = matches!(letter, '/' | '\n' | '\r' | '\u{2028}' | '\u{2029}');
        literal.extend((needs_escape && !is_escaped).then_some('\\'));
        literal.push(if needs_escape && letter != '/' { 'n' } else { letter });
        is_escaped = letter == '\\' && !is_escaped;
    }
    flags.chars().all(|it| it.is_ascii_alphabetic())
        && ecmascript::syntax::parse(&format!("{literal}/{flags}"), Dialect::default(), budget)
            .is_ok()
}

/// The name of the variable that a regex keeps its place in.
pub(crate) const LAST_INDEX: &str = "the `lastIndex`";

/// The members of `RegExp` that each match changes, which is not modelled.
pub(super) const LAST_MATCH: &str =
    "$1 $2 $3 $4 $5 $6 $7 $8 $9 $_ $& $+ $` $' input lastMatch lastParen leftContext rightContext";

/// The flags, in the order in which `flags` lists them.
const FLAGS: [(&str, char); 8] = [
    ("hasIndices", 'd'),
    ("global", 'g'),
    ("ignoreCase", 'i'),
    ("multiline", 'm'),
    ("dotAll", 's'),
    ("unicode", 'u'),
    ("unicodeSets", 'v'),
    ("sticky", 'y'),
];

pub(super) const CLASS: Builtin = constructor("RegExp", 2, |run, call| {
    let is_a_regex = run.regex(&call.at(0))?.is_some();
    if is_a_regex && !call.is_new && call.at(1).is_undefined() {
        Ok(call.at(0))
    } else {
        run.new_regex(&call.at(0), &call.at(1))
    }
});

pub(super) const STATICS: Table = Table { builtins: &[], unmodelled: "escape" };

pub(super) const METHODS: Table = Table {
    builtins: &[
        method("exec", 1, |run, call| {
            run.regex_and_subject(call).and_then(|(regex, text)| run.exec(&regex, text))
        }),
        method("test", 1, |run, call| {
            run.regex_and_subject(call).and_then(|(regex, text)| run.test(&regex, text))
        }),
        method("toString", 0, |run, call| {
            let (slash, mut parts) = (run.formulas.word("/"), Vec::new());
            for name in ["source", "flags"] {
                let part = run.get_named(&call.this, name)?;
                parts.extend([slash, run.text(&part)?]);
            }
            Ok(Value::String(run.formulas.concat(&parts)?))
        }),
        getter("source", |run, call| run.source_of(&call.this).map(|it| run.string(it.escaped()))),
        getter("flags", |run, call| {
            let own = run.source_of(&call.this)?;
            let flags: String =
                FLAGS.iter().map(|it| it.1).filter(|&it| own.flags.contains(it)).collect();
            Ok(run.string(&*flags))
        }),
        getter("dotAll", has_flag),
        getter("global", has_flag),
        getter("hasIndices", has_flag),
        getter("ignoreCase", has_flag),
        getter("multiline", has_flag),
        getter("sticky", has_flag),
        getter("unicode", has_flag),
        getter("unicodeSets", has_flag),
    ],
    unmodelled: "compile",
};

fn has_flag(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let own = run.source_of(&call.this)?;
    Ok(run.bool(FLAGS.iter().any(|it| it.0 == call.name && own.flags.contains(it.1))))
}

fn plain(word: &Word) -> String {
    let units = word.iter().map(|&unit| unit as u16);
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

impl Run<'_> {
    pub fn regex_literal(&mut self, source: Word, flags: &str) -> Flow {
        let zero = self.int(0);
        let last_index = self.new_variable(&LAST_INDEX.into(), zero.clone())?;
        let regex =
            RegexSource { source, flags: flags.into(), pattern: Default::default(), last_index };
        let mut object = Object::new(Class::Regex(Rc::new(regex)), Some(REGEX_PROTOTYPE));
        let property =
            Property { slot: Slot::Alias(last_index), is_writable: true, ..Property::fixed(zero) };
        object.insert(self.key("lastIndex"), property);
        self.allocate(object).map(Value::Object)
    }

    /// `new RegExp(source, flags)`.
    fn new_regex(&mut self, source: &Value, flags: &Value) -> Flow {
        let (source, own_flags) = match self.class_of(source) {
            Some(Class::Regex(regex)) => (regex.source.clone(), regex.flags.clone()),
            _ if source.is_undefined() => Default::default(),
            _ => (self.constant_text(source, "a regex")?, String::new()),
        };
        let flags = if flags.is_undefined() {
            own_flags
        } else {
            plain(&self.constant_text(flags, "a flag")?)
        };
        let regex = self.regex_literal(source, &flags)?;
        // This would throw for a bad one, so it is read now.
        self.source_of(&regex).and_then(|source| self.pattern_of(&source)).map(|_| regex)
    }

    fn source_of(&mut self, value: &Value) -> Flow<Rc<RegexSource>> {
        match self.class_of(value) {
            Some(Class::Regex(source)) => Ok(source.clone()),
            _ => Err(self.unsupported("a member of `RegExp.prototype` on what is no regex")),
        }
    }

    fn pattern_of(
        &mut self,
        RegexSource { source, flags, pattern, .. }: &RegexSource,
    ) -> Flow<Rc<Pattern>> {
        if let Some(pattern) = pattern.get() {
            return Ok(pattern.clone());
        }
        self.step(source.len() / 8)?;
        let text = format!("/{}/{flags}", plain(source).replace('\n', "\\n").replace('\r', "\\r"));
        let message = match self.formulas.read_pattern(source, flags, &text, Reading::Units) {
            Ok(read) => return Ok(pattern.get_or_init(|| read).clone()),
            Err(Misread::Stopped(stop)) => return Err(stop.into()),
            Err(Misread::BadFlag(message)) => message,
            Err(Misread::Bad(message, index)) => {
                format!("at letter {} of this regex: {message}", index + 1)
            }
        };
        // Loading goes on past a regex that is only not modelled, but not past one that throws.
        if self.would_end_loading() && !is_valid(&plain(source), flags, &self.formulas.budget) {
            return Err(self.cannot_load(self.error(message)));
        }
        Err(self.refuse(self.error(message)))
    }

    /// The regex that a value is, if it is one. It fails for an object that has its own way to match.
    pub(super) fn regex(&mut self, value: &Value) -> Flow<Option<Regex>> {
        let Some(cell) = value.as_object() else { return Ok(None) };
        let object = self.object(cell)?;
        let Class::Regex(source) = &object.class else {
            return self.forbid_hooks(cell).map(|()| None);
        };
        let standard = self.object(REGEX_PROTOTYPE)?;
        let is_usual = |(key, property): (Key, &Property)| match self.spells(key, "lastIndex") {
            true => matches!(property.slot, Slot::Alias(_)) || !source.flags.contains(['g', 'y']),
            false => matches!(key, Key::Text(_)) && standard.get(key).is_none(),
        };
        if object.prototype != Some(REGEX_PROTOTYPE) || !object.properties().all(is_usual) {
            return Err(self.unsupported("a regex that is frozen, or has methods of its own,"));
        }
        let pattern = self.pattern_of(source)?;
        if self.exploration.notes_patterns {
            self.formulas.spend_on(&pattern)?;
            self.exploration.effects.patterns.intern(pattern.clone());
        }
        Ok(Some(Regex { pattern, last_index: source.last_index }))
    }

    /// The regex that a value is, or that its text is the source of.
    pub(super) fn as_regex(&mut self, value: &Value, flags: &str) -> Flow<Regex> {
        if let Some(regex) = self.regex(value)? {
            return Ok(regex);
        }
        let flags = self.string(flags);
        let made = self.new_regex(value, &flags)?;
        self.as_regex(&made, "")
    }

    fn regex_and_subject(&mut self, call: &Call<'_>) -> Flow<(Regex, terms::TermId)> {
        self.source_of(&call.this)?;
        Ok((self.as_regex(&call.this, "")?, self.text(&call.at(0))?))
    }
}

impl RegexSource {
    /// The source as a literal would have it.
    fn escaped(&self) -> Word {
        let (mut written, mut is_in_class, mut is_escaped) = (Vec::new(), false, false);
        for &unit in self.source.iter() {
            let c = char::from_u32(unit).unwrap_or(' ');
            let escape = match c {
                '\n' => "n",
                '\r' => "r",
                '\u{2028}' => "u2028",
                '\u{2029}' => "u2029",
                '/' if !is_in_class => "/",
                _ => "",
            };
            written.extend((!escape.is_empty() && !is_escaped).then_some(u32::from('\\')));
            written.extend(escape.chars().map(u32::from).chain(escape.is_empty().then_some(unit)));
            is_in_class =
                if !is_escaped && matches!(c, '[' | ']') { c == '[' } else { is_in_class };
            is_escaped = c == '\\' && !is_escaped;
        }
        if written.is_empty() { "(?:)".into() } else { written.into() }
    }
}

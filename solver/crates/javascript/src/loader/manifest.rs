//! Reads a package.json, and follows its `exports` and `imports`.
//!
//! The order of keys matters there, as the first condition that applies is taken. With
//! `{"./*": {"require": "./cjs/*.js", "default": "./esm/*.js"}}`, an import of `./a` means `./esm/a.js`.

use alloc::string::String;
use alloc::vec::Vec;

use super::ImportKind;

const MAX_DEPTH: usize = 64;

/// As much of a JSON value as resolving needs.
pub(super) enum Json {
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
    /// A number, a truth value or `null`.
    Other,
}

impl Json {
    pub fn parse(text: &str) -> Option<Self> {
        let mut reader = Reader { rest: text.trim_start_matches('\u{feff}') };
        reader.value(0).filter(|_| reader.rest.trim().is_empty())
    }

    /// A member of an object, unless it is `null` or the like.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Object(members) = self else { return None };
        let (_, value) = members.iter().rfind(|(name, _)| name == key)?;
        (!matches!(value, Self::Other)).then_some(value)
    }

    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// Where these `exports` or `imports` send a key such as `.`, `./a` or `#a`.
    pub fn target(&self, key: &str, kind: ImportKind) -> Option<String> {
        let members = match self {
            Self::Object(members) if members.iter().any(|it| it.0.starts_with(['.', '#'])) => {
                members
            }
            _ if key == "." => return self.chosen(kind)?.text().map(Into::into),
            _ => return None,
        };
        if let Some((_, value)) = members.iter().rfind(|(name, _)| name == key) {
            return value.chosen(kind)?.text().map(Into::into);
        }
        let matches = members.iter().filter_map(|(pattern, value)| {
            let (before, after) = pattern.split_once('*')?;
            let middle = key.strip_prefix(before)?.strip_suffix(after)?;
            (!middle.is_empty()).then_some(((before.len(), after.len()), middle, value))
        });
        let (_, middle, value) = matches.max_by_key(|&(lengths, ..)| lengths)?;
        Some(value.chosen(kind)?.text()?.replace('*', middle))
    }

    /// The first alternative whose conditions hold in Node. If that is `null`, the path is hidden.
    fn chosen(&self, kind: ImportKind) -> Option<&Self> {
        let own = if kind == ImportKind::Require { "require" } else { "import" };
        match self {
            Self::List(items) => items.iter().find_map(|it| it.chosen(kind)),
            Self::Object(members) => (members.iter())
                .filter(|(condition, _)| [own, "node", "default"].contains(&&**condition))
                .find_map(|(_, value)| value.chosen(kind)),
            Self::Text(_) | Self::Other => Some(self),
        }
    }
}

struct Reader<'a> {
    rest: &'a str,
}

impl Reader<'_> {
    fn take(&mut self, mark: char) -> Option<()> {
        self.rest = self.rest.trim_start();
        self.rest = self.rest.strip_prefix(mark)?;
        Some(())
    }

    fn value(&mut self, depth: usize) -> Option<Json> {
        if depth > MAX_DEPTH {
            None
        } else if self.take('[').is_some() {
            self.items(']', |reader| reader.value(depth + 1)).map(Json::List)
        } else if self.take('{').is_some() {
            let member = |reader: &mut Self| {
                let name = reader.string()?;
                reader.take(':')?;
                Some((name, reader.value(depth + 1)?))
            };
            self.items('}', member).map(Json::Object)
        } else if self.rest.starts_with('"') {
            self.string().map(Json::Text)
        } else {
            let end = self.rest.find([',', ']', '}']).unwrap_or(self.rest.len());
            let word = self.rest[..end].trim_end();
            self.rest = &self.rest[end..];
            let is_number = !word.is_empty() && word.chars().all(|c| "0123456789+-.eE".contains(c));
            (is_number || ["null", "true", "false"].contains(&word)).then_some(Json::Other)
        }
    }

    fn items<T>(&mut self, end: char, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while self.take(end).is_none() {
            if !items.is_empty() {
                self.take(',')?;
            }
            items.push(item(self)?);
        }
        Some(items)
    }

    fn string(&mut self) -> Option<String> {
        self.take('"')?;
        let (mut units, mut letters) = (Vec::new(), self.rest.chars());
        loop {
            match letters.next()? {
                '"' => break,
                '\\' => units.push(match letters.next()? {
                    'u' => (0..4).try_fold(0, |sum, _| {
                        Some(16 * sum + letters.next()?.to_digit(16)? as u16)
                    })?,
                    letter => b"\"\\/\x08\x0c\n\r\t"[r#""\/bfnrt"#.find(letter)?].into(),
                }),
                letter => units.extend_from_slice(letter.encode_utf16(&mut [0; 2])),
            }
        }
        self.rest = letters.as_str();
        Some(String::from_utf16_lossy(&units))
    }
}

//! Objects: their properties, and what arrays, functions and the like hold besides.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::OnceCell;

use base::{SharedSort, Word};
use ecmascript::ir::Code;
use terms::TermId;
use terms::patterns::{Node, Pattern};

use crate::heap::Cell;
use crate::library::Builtin;
use crate::obstacle::Obstacle;
use crate::value::Value;

#[derive(Clone)]
pub(crate) struct Object {
    pub class: Class,
    pub prototype: Option<Cell>,
    /// Each with a number that says when it was added.
    properties: BTreeMap<Key, (u32, Property)>,
    added: u32,
    /// Whether a key may depend on the inputs. No two keys are then equal on the path that has added them.
    pub has_varying_keys: bool,
    pub integrity: Integrity,
    /// Set once code that we do not follow may have changed it. Only the kind of its class is known then.
    pub lost: Option<Rc<Obstacle>>,
    /// The keys of which it is not known whether it has them.
    pub doubted: Vec<(Key, Rc<Obstacle>)>,
}

/// What `Object.preventExtensions`, `seal` and `freeze` have done.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Integrity {
    Open,
    Closed,
    Sealed,
    Frozen,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Key {
    /// A constant, unless its object [says otherwise](Object::has_varying_keys).
    Text(TermId),
    Symbol(Cell),
}

#[derive(Clone)]
pub(crate) struct Property {
    pub slot: Slot,
    pub is_writable: bool,
    pub is_enumerable: bool,
    pub is_configurable: bool,
}

#[derive(Clone)]
pub(crate) enum Slot {
    Data(Value),
    /// The getter and the setter. Either may be `undefined`.
    Accessor([Value; 2]),
    /// Data that is kept in a variable, as an item of `arguments` and a `lastIndex` are.
    Alias(Cell),
}

#[derive(Clone)]
pub(crate) enum Class {
    Plain,
    Array(Vec<Value>),
    /// An array whose length depends on the inputs.
    List(List),
    Function(Rc<Function>),
    Regex(Rc<RegexSource>),
    /// The keys with their values. A key that was deleted is [`Value::Absent`].
    Collection(Collection, Vec<[Value; 2]>),
    Iterator(Cursor),
    /// As `new String("a")` is.
    Boxed(Value),
    Error,
    Arguments,
    /// The exports of an ES module.
    Namespace,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Collection {
    Set,
    Map,
    WeakSet,
    WeakMap,
}

/// Strings, kept as one: each is followed by the letter `CUT`.
#[derive(Clone)]
pub(crate) struct List {
    pub joined: TermId,
    /// It has at least so many items.
    pub least: i64,
    /// The string and the separator, if it is just what `split` gave.
    pub split: Option<(TermId, Rc<Pattern>)>,
}

pub(crate) enum Function {
    Closure(Closure),
    Builtin(&'static Builtin),
    /// A function of the standard or of Node that we know only by name.
    Unmodelled(&'static str),
    /// What `bind` gives: the function, its `this` and its first arguments.
    Bound(Value, Value, Vec<Value>),
    /// The `require` of a file.
    Require(usize),
}

pub(crate) struct Closure {
    pub code: Rc<Code>,
    pub file: usize,
    pub captures: Vec<Value>,
}

/// A regex is read when it is first used, as a library may have large ones that a check never needs.
pub(crate) struct RegexSource {
    pub source: Word,
    pub flags: String,
    pub pattern: OnceCell<Rc<Pattern>>,
    pub last_index: Cell,
}

/// How far an iterator has come.
#[derive(Clone)]
pub(crate) struct Cursor {
    pub walk: Walk,
    pub source: Value,
    /// The index of the next item, or the method `next` for [`Walk::Protocol`].
    pub next: Value,
    pub current: Value,
    pub has_ended: Value,
    /// For `matchAll`, the pattern and the subject.
    pub search: Option<(Rc<Pattern>, TermId)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Walk {
    Keys,
    Values,
    Entries,
    /// The source is an array of keys, and then the object that must still have them, for `for…in`.
    Properties,
    /// The source is an iterator that the program has made.
    Protocol,
    /// The source is the list of the texts between the matches of `matchAll`.
    Matches,
    /// As `Values` on the letters of a string, or as `Matches`, but `next` is an index of that string.
    Along,
}

impl List {
    /// The string and the empty separator, if it is the letters of a string, or its code points.
    pub fn letters(&self) -> Option<&(TermId, Rc<Pattern>)> {
        self.split.as_ref().filter(|it| it.1.root == Node::word(&[]))
    }
}

impl Class {
    fn number(&self) -> usize {
        match self {
            Class::Plain => 0,
            Class::Array(_) => 1,
            Class::List(_) => 2,
            Class::Function(_) => 3,
            Class::Regex(_) => 4,
            Class::Boxed(_) => 5,
            Class::Error => 6,
            Class::Arguments => 7,
            Class::Namespace => 8,
            Class::Collection(kind, _) => 9 + *kind as usize,
            Class::Iterator(cursor) => 16 + cursor.walk as usize,
        }
    }
}

impl Key {
    pub fn value(self) -> Value {
        match self {
            Key::Text(term) => Value::String(term),
            Key::Symbol(cell) => Value::Symbol(cell),
        }
    }
}

impl Property {
    /// As an assignment makes it.
    pub fn plain(value: Value) -> Self {
        Self { is_enumerable: true, ..Self::hidden(value) }
    }

    /// As a method of a class is.
    pub fn hidden(value: Value) -> Self {
        Self { is_writable: true, is_configurable: true, ..Self::fixed(value) }
    }

    pub fn fixed(value: Value) -> Self {
        let slot = Slot::Data(value);
        Self { slot, is_writable: false, is_enumerable: false, is_configurable: false }
    }
}

impl Object {
    pub fn new(class: Class, prototype: Option<Cell>) -> Self {
        let (properties, integrity) = (BTreeMap::new(), Integrity::Open);
        let (added, has_varying_keys, lost, doubted) = Default::default();
        Self { class, prototype, properties, added, has_varying_keys, integrity, lost, doubted }
    }

    pub fn get(&self, key: Key) -> Option<&Property> {
        self.properties.get(&key).map(|it| &it.1)
    }

    pub fn insert(&mut self, key: Key, property: Property) {
        let order = self.properties.get(&key).map_or(self.added, |it| it.0);
        self.added = self.added.max(order + 1);
        self.properties.insert(key, (order, property));
    }

    pub fn remove(&mut self, key: Key) {
        self.properties.remove(&key);
    }

    /// The keys of the properties that it stores, oldest first.
    pub fn keys(&self) -> Vec<Key> {
        let mut keys: Vec<(u32, Key)> =
            self.properties.iter().map(|(key, it)| (it.0, *key)).collect();
        keys.shared_sort_by_key(|it| it.0);
        keys.into_iter().map(|it| it.1).collect()
    }

    pub fn properties(&self) -> impl Iterator<Item = (Key, &Property)> {
        self.properties.iter().map(|(key, it)| (*key, &it.1))
    }

    pub fn is_array(&self) -> bool {
        matches!(self.class, Class::Array(_) | Class::List(_))
    }

    /// About how many values it holds.
    pub fn size(&self) -> usize {
        self.properties.len()
            + match &self.class {
                Class::Array(items) => items.len(),
                Class::Collection(_, entries) => 2 * entries.len(),
                _ => 0,
            }
    }

    /// All the values that can change.
    pub fn values_mut(&mut self) -> Vec<&mut Value> {
        let mut values: Vec<&mut Value> = match &mut self.class {
            Class::Array(items) => items.iter_mut().collect(),
            Class::Collection(_, entries) => entries.iter_mut().flatten().collect(),
            Class::Iterator(Cursor { source, next, current, has_ended, .. }) => {
                vec![source, next, current, has_ended]
            }
            _ => Vec::new(),
        };
        for (_, property) in self.properties.values_mut() {
            match &mut property.slot {
                Slot::Data(value) => values.push(value),
                Slot::Accessor(both) => values.extend(both),
                Slot::Alias(_) => {}
            }
        }
        values
    }

    pub fn values(&self) -> Vec<Value> {
        self.clone().values_mut().into_iter().map(|it| it.clone()).collect()
    }

    /// All but its [values](Self::values). Two versions of an object with one shape are merged value by value.
    pub fn shape(&self) -> Vec<usize> {
        let mut shape = self.shape_but_for_its_list();
        shape.extend(if let Class::List(list) = &self.class {
            Some(list.joined.index())
        } else {
            None
        });
        shape
    }

    pub fn shape_but_for_its_list(&self) -> Vec<usize> {
        let prototype = self.prototype.map_or(usize::MAX, |it| it.0 as usize);
        let mut shape =
            vec![self.size(), self.lost.is_some().into(), self.integrity as usize, prototype];
        shape.extend([self.doubted.len(), self.class.number(), self.has_varying_keys.into()]);
        match &self.class {
            Class::Array(items) => shape.extend(items.iter().map(|it| usize::from(it.is_absent()))),
            Class::Collection(_, entries) => {
                shape.extend(entries.iter().map(|it| usize::from(it[0].is_absent())));
            }
            Class::Iterator(Cursor { search: Some((_, subject)), .. }) => {
                shape.push(subject.index())
            }
            _ => {}
        }
        for key in self.keys() {
            let Property { slot, is_writable, is_enumerable, is_configurable } =
                &self.properties[&key].1;
            shape.extend(match key {
                Key::Text(term) => [3, term.index()],
                Key::Symbol(cell) => [4, cell.0 as usize],
            });
            shape.extend([is_writable, is_enumerable, is_configurable].map(|&it| usize::from(it)));
            shape.push(match slot {
                Slot::Data(_) => 0,
                Slot::Accessor(_) => 1,
                Slot::Alias(_) => 2,
            });
        }
        shape
    }
}

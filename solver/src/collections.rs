//! Hash tables with a fixed hasher.
//!
//! Hashes depend on the pointer width, so nothing may depend on the order in which a table is
//! iterated: a run must take the same steps natively and in wasm.

use alloc::vec::Vec;
use core::hash::Hash;
use core::ops::Index;

use rustc_hash::FxBuildHasher;

pub(crate) type Map<K, V> = hashbrown::HashMap<K, V, FxBuildHasher>;
pub(crate) type Set<K> = hashbrown::HashSet<K, FxBuildHasher>;

/// Numbers distinct values from 0, in the order in which they first arrive.
#[derive(Clone, Debug)]
pub(crate) struct Interner<T> {
    values: Vec<T>,
    table: hashbrown::HashTable<u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), table: hashbrown::HashTable::new() }
    }
}

fn hash_of<T: Hash>(value: &T) -> u64 {
    core::hash::BuildHasher::hash_one(&FxBuildHasher, value)
}

impl<T: Hash + Eq> Interner<T> {
    /// The value's number, and whether the value is new.
    pub fn insert(&mut self, value: T) -> (u32, bool) {
        let hash = hash_of(&value);
        let values = &mut self.values;
        if let Some(&id) = self.table.find(hash, |&id| values[id as usize] == value) {
            return (id, false);
        }
        let id = values.len() as u32;
        values.push(value);
        self.table.insert_unique(hash, id, |&id| hash_of(&values[id as usize]));
        (id, true)
    }

    pub fn intern(&mut self, value: T) -> u32 {
        self.insert(value).0
    }
}

impl<T> Interner<T> {
    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }
}

impl<T> Index<u32> for Interner<T> {
    type Output = T;

    fn index(&self, id: u32) -> &T {
        &self.values[id as usize]
    }
}

/// Classes of the numbers below some size, which only ever merge.
#[derive(Clone, Debug)]
pub(crate) struct Partition(Vec<u32>);

impl Partition {
    pub fn new(size: usize) -> Self {
        Self((0..size as u32).collect())
    }

    /// The least member of an item's class.
    pub fn root(&mut self, mut item: u32) -> u32 {
        while self.0[item as usize] != item {
            let above = self.0[self.0[item as usize] as usize];
            item = core::mem::replace(&mut self.0[item as usize], above);
        }
        item
    }

    /// Merges two classes, and says whether they were apart.
    pub fn join(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b) as usize] = a.min(b);
        a != b
    }
}

//! Hash tables with a fixed hasher, and a sort that takes little code.
//!
//! Hashes depend on the pointer width, so nothing may depend on the order in which a table is
//! iterated: a run must take the same steps natively and in wasm.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hash::{BuildHasher, Hash};
use core::ops::Index;

use rustc_hash::FxBuildHasher;

pub type Map<K, V> = hashbrown::HashMap<K, V, FxBuildHasher>;
pub type Set<K> = hashbrown::HashSet<K, FxBuildHasher>;

/// Numbers distinct values from 0, in the order in which they first arrive.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    values: Vec<T>,
    table: hashbrown::HashTable<Slot>,
}

/// With the hash at hand, a table can grow without reading its values.
#[derive(Clone, Copy, Debug)]
struct Slot {
    id: u32,
    hash: u32,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), table: hashbrown::HashTable::new() }
    }
}

/// The table reads both ends of a 64-bit hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// It is not generic, so that all interners share one copy.
fn add_slot(table: &mut hashbrown::HashTable<Slot>, slot: Slot) {
    table.insert_unique(widened(slot.hash), slot, |slot| widened(slot.hash));
}

impl<T: Hash + Eq> Interner<T> {
    /// The value's number, and whether the value is new.
    pub fn insert(&mut self, value: T) -> (u32, bool) {
        let hash = FxBuildHasher.hash_one(&value) as u32;
        let is_same = |slot: &Slot| slot.hash == hash && self.values[slot.id as usize] == value;
        if let Some(slot) = self.table.find(widened(hash), is_same) {
            return (slot.id, false);
        }
        let id = self.values.len() as u32;
        self.values.push(value);
        add_slot(&mut self.table, Slot { id, hash });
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

    pub fn is_empty(&self) -> bool {
        self.len() == 0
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
pub struct Partition(Vec<u32>);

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

/// A stable sort for lists that are short, or seldom sorted.
///
/// The standard library compiles its sort anew for each type and key, at about 1 kB of the page's
/// download each time. This one sorts the indices, so all callers share one copy.
pub trait SharedSort<T> {
    fn shared_sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn shared_sort(&mut self)
    where
        T: Ord;
}

impl<T> SharedSort<T> for [T] {
    fn shared_sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if self.len() < 2 {
            return;
        }
        let keys: Vec<K> = self.iter().map(key).collect();
        let swaps = sorting_swaps(keys.len(), &|a, b| keys[a].cmp(&keys[b]));
        swaps.into_iter().enumerate().for_each(|(place, other)| self.swap(place, other));
    }

    fn shared_sort(&mut self)
    where
        T: Ord,
    {
        let swaps = sorting_swaps(self.len(), &|a, b| self[a].cmp(&self[b]));
        swaps.into_iter().enumerate().for_each(|(place, other)| self.swap(place, other));
    }
}

/// For each place in turn, the place to swap it with.
fn sorting_swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..length).collect();
    order.sort_by(|&a, &b| compare(a, b));
    for place in 0..length {
        // An item that started further left has been swapped away, perhaps several times.
        while order[place] < place {
            order[place] = order[order[place]];
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shared_sort_agrees_with_the_standard_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let mut ours: Vec<(u8, usize)> = (0..length).map(|at| (random.u8(..8), at)).collect();
            let mut standard = ours.clone();
            ours.shared_sort_by_key(|item| item.0);
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
            ours.reverse();
            ours.shared_sort();
            assert_eq!(ours, standard);
        }
    }
}

//! Orders the functions of a wasm module so that gzip does well on it.
//!
//! Gzip can only refer to the last 32 kB. The copies of a generic function are nearly the same, and cost
//! little if they are neighbours. So the next function is always the one that shares most with those
//! just before it. Sharing is measured in *grams*: runs of a few bytes.

use std::collections::{BTreeSet, HashMap, VecDeque};

use anyhow::Result;
use wasm_encoder::{NameMap, NameSection, Section};
use wasmparser::{Parser, Payload, TypeRef};

const GRAM: usize = 6;
/// So many bytes count as just before. It leaves gzip room for the function itself.
const WINDOW: usize = 20_000;
/// A gram that more functions have is in any window, and says nothing about the order.
const MOST_OWNERS: usize = 30;
/// Added to each function's number of grams, so that a tiny one does not win by chance.
const HANDICAP: usize = 20;

/// The module, which must have no names, with each function named by its place in the order.
/// `wasm-opt --reorder-functions-by-name` does the rest.
pub fn name_in_order(module: &[u8]) -> Result<Vec<u8>> {
    let (mut imported, mut bodies) = (0, Vec::new());
    for payload in Parser::new(0).parse_all(module) {
        match payload? {
            Payload::ImportSection(section) => {
                for import in section.into_imports() {
                    imported += u32::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionEntry(body) => bodies.push(body.as_bytes()),
            _ => {}
        }
    }
    let mut names = NameMap::new();
    for (index, place) in (imported..).zip(places(&bodies)) {
        names.append(index, &format!("f{place:07}"));
    }
    let (mut section, mut named) = (NameSection::new(), module.to_vec());
    section.functions(&names);
    section.append_to(&mut named);
    Ok(named)
}

/// The place of each body in the order.
fn places(bodies: &[&[u8]]) -> Vec<usize> {
    let grams: Vec<BTreeSet<&[u8]>> = bodies.iter().map(|it| it.windows(GRAM).collect()).collect();
    let mut window = Window { shared: vec![0; bodies.len()], ..Window::default() };
    for (body, own) in grams.iter().enumerate() {
        own.iter().for_each(|&gram| window.owners.entry(gram).or_default().push(body));
    }
    window.owners.retain(|_, owners| owners.len() < MOST_OWNERS);

    let (mut places, mut waiting) = (vec![0; bodies.len()], BTreeSet::from_iter(0..bodies.len()));
    let (mut recent, mut bytes) = (VecDeque::new(), 0);
    for place in 0..bodies.len() {
        let share =
            |&body: &usize| (window.shared[body] << 16) / (grams[body].len() + HANDICAP) as i64;
        let Some(next) = waiting.iter().copied().max_by_key(share) else { break };
        waiting.remove(&next);
        places[next] = place;
        window.count(&grams[next], 1);
        recent.push_back(next);
        bytes += bodies[next].len();
        while bytes > WINDOW && recent.len() > 1 {
            let Some(oldest) = recent.pop_front() else { break };
            window.count(&grams[oldest], -1);
            bytes -= bodies[oldest].len();
        }
    }
    places
}

#[derive(Default)]
struct Window<'a> {
    /// The bodies that have each gram.
    owners: HashMap<&'a [u8], Vec<usize>>,
    /// How many bodies in the window have each gram.
    present: HashMap<&'a [u8], i64>,
    /// For each body, how many of its grams are in the window.
    shared: Vec<i64>,
}

impl<'a> Window<'a> {
    /// Takes in a body's grams with a `change` of 1, or lets them go with -1.
    fn count(&mut self, grams: &BTreeSet<&'a [u8]>, change: i64) {
        for &gram in grams {
            let count = self.present.entry(gram).or_default();
            let comes_or_goes = *count == 0 || *count + change == 0;
            *count += change;
            for &owner in self.owners.get(gram).filter(|_| comes_or_goes).into_iter().flatten() {
                self.shared[owner] += change;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn bodies_that_are_alike_become_neighbours() {
        let bodies =
            ["sort a list of u32", "hash this string", "sort a list of u64", "hash this slice"];
        let places = super::places(&bodies.map(str::as_bytes));
        assert_eq!([places[0].abs_diff(places[2]), places[1].abs_diff(places[3])], [1, 1]);
    }
}

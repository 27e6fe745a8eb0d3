//! Names each counter by what it counts, such as `len(y)`.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use automata::{Counter, Weight};

use super::Total;

/// The names of the counters at one point of a search.
#[derive(Clone, Default)]
pub(super) struct CounterNames {
    /// Those of the path's own counters.
    pub own: Rc<[String]>,
    /// For each later counter, the one that it is a share of. What is added to a share is added to
    /// that one too, so a reader need not tell them apart.
    pub shares: Rc<[Counter]>,
}

impl CounterNames {
    pub fn name(&self, mut counter: Counter) -> &str {
        while let Some(share) = (counter as usize).checked_sub(self.own.len()) {
            let Some(&whole) = self.shares.get(share) else { return "count" };
            counter = whole;
        }
        &self.own[counter as usize]
    }

    /// What a weight adds under one name.
    pub fn amount(&self, weight: &Weight, name: &str) -> u64 {
        let named = weight.0.iter().filter(|(counter, _)| self.name(*counter) == name);
        named.map(|(_, amount)| amount).sum()
    }

    /// What a weight adds under each name.
    pub fn totals(&self, weight: &Weight) -> Vec<Total> {
        let mut totals: Vec<Total> = Vec::new();
        for &(counter, amount) in &weight.0 {
            let name = self.name(counter);
            match totals.iter_mut().find(|total| total.counter == name) {
                Some(total) => total.amount += amount,
                None => totals.push(Total { counter: name.into(), amount }),
            }
        }
        totals
    }

    /// What follows the letters on an edge, such as `; len(y)+2`.
    pub fn label(&self, weight: &Weight) -> String {
        let mut text = String::new();
        for Total { counter, amount } in self.totals(weight) {
            text += &format!("{} {counter}+{amount}", if text.is_empty() { ";" } else { "," });
        }
        text
    }
}

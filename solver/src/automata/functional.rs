//! Decides whether a transducer gives at most one output for each input.
//!
//! Run two copies on one input (squaring: Béal, Carton, Prieur and Sakarovitch, 2003). The
//! transducer is functional exactly if, at each pair of states that can still accept, one copy is
//! always ahead of the other by the same word, and by nothing at the end.
//!
//! Two letters of each range stand for all of it. For a given pair of runs the outputs line up in
//! the same way whatever the letters are, and if an equation between copied letters and constants
//! fails for some letters, then it fails for one of any two.

use alloc::vec;
use alloc::vec::Vec;

use super::graph::{Rows, SILENT, State};
use super::letters::segments;
use super::transducer::{Output, Transducer};
use crate::budget::{Budget, Stop};
use crate::collections::Interner;
use crate::word::{Letter, MAX_LETTER};

/// What each of the two copies has written and the other has not. One side is empty.
type Lead = [Vec<Letter>; 2];

impl Transducer {
    pub fn is_functional(&self, budget: &Budget) -> Result<bool, Stop> {
        let mut pairs = Interner::default();
        pairs.intern([self.start; 2]);
        let mut edges: Vec<Vec<(u32, Lead)>> = Vec::new();
        let mut total = 0;
        while let Some(&pair) = pairs.values().get(edges.len()) {
            let moves = self.joint_moves(pair, budget)?.into_iter();
            edges.push(moves.map(|(to, written)| (pairs.intern(to), written)).collect());
            total += edges[edges.len() - 1].len();
            budget.fits(total, 160)?;
        }

        let is_accepting = self.acceptance();
        let is_final = |pair: u32| pairs[pair].iter().all(|&state| is_accepting[state as usize]);
        let turned = (0..).zip(&edges).flat_map(|(from, row)| row.iter().map(move |e| (e.0, from)));
        let sources: Rows<u32> = Rows::group(edges.len(), turned);
        let mut is_live = vec![false; edges.len()];
        let mut pending: Vec<u32> = (0..edges.len() as u32).filter(|&p| is_final(p)).collect();
        while let Some(pair) = pending.pop() {
            if !core::mem::replace(&mut is_live[pair as usize], true) {
                pending.extend(sources.row(pair));
            }
        }

        let mut leads: Vec<Option<Lead>> = vec![None; edges.len()];
        let mut pending = vec![(0, Lead::default())];
        while let Some((pair, lead)) = pending.pop() {
            budget.spend(1 + lead[0].len() + lead[1].len())?;
            match &leads[pair as usize] {
                _ if !is_live[pair as usize] => continue,
                Some(known) if *known == lead => continue,
                None if lead.iter().all(Vec::is_empty) => {}
                None if lead.iter().any(Vec::is_empty) && !is_final(pair) => {}
                _ => return Ok(false),
            }
            for (to, written) in &edges[pair as usize] {
                let [a, b] = [0, 1].map(|side| [&lead[side][..], &written[side]].concat());
                let shared = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
                pending.push((*to, [a[shared..].to_vec(), b[shared..].to_vec()]));
            }
            leads[pair as usize] = Some(lead);
        }
        Ok(true)
    }

    /// The moves of the two copies: one alone and silently, or both on the same letter.
    fn joint_moves(
        &self,
        pair: [State; 2],
        budget: &Budget,
    ) -> Result<Vec<([State; 2], Lead)>, Stop> {
        let on = |state: State, letter: Letter| {
            let moves = self.moves[state as usize].iter();
            let reading =
                moves.filter(move |m| m.ranges().iter().any(|r| (r.0..=r.1).contains(&letter)));
            reading.filter_map(move |step| {
                let written = step.output.iter().map(|item| Some(item.written(letter, letter)?.0));
                Some((step.to, written.collect::<Option<Vec<Letter>>>()?))
            })
        };
        let moves = || pair.iter().flat_map(|&state| &self.moves[state as usize]);
        let size: usize = moves().map(|step| 1 + step.output.len() / 2).sum();
        budget.spend(size)?;
        let mut joint = Vec::new();
        joint.extend(on(pair[0], SILENT).map(|(to, out)| ([to, pair[1]], [out, Vec::new()])));
        joint.extend(on(pair[1], SILENT).map(|(to, out)| ([pair[0], to], [Vec::new(), out])));

        let shifts = moves().flat_map(|step| &step.output).filter_map(|item| match *item {
            Output::Same(shift) => Output::Same(shift.saturating_neg()).written(0, MAX_LETTER),
            Output::Letter(_) => None,
        });
        let ranges = moves().flat_map(|step| step.ranges()).copied();
        for letter in
            segments(ranges.chain(shifts)).into_iter().flat_map(|(lo, hi)| (lo..=hi).take(2))
        {
            budget.spend(size)?;
            for (a, written) in on(pair[0], letter) {
                for (b, other) in on(pair[1], letter) {
                    budget.spend(1 + (written.len() + other.len()) / 8)?;
                    joint.push(([a, b], [written.clone(), other]));
                }
                budget.fits(joint.len(), 160)?;
            }
        }
        Ok(joint)
    }
}

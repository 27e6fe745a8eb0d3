//! The evidence of a turn: rows of a layout, lined up under one another.

use alloc::vec::Vec;
use core::cmp::Reverse;

use base::{Set, SharedSort};

use super::explain::Explanation;
use super::layout::Layout;
use super::runs::Domains;
use crate::inference::{Demand, Grid, GridRow};

/// The most rows and columns of a grid.
const MOST_ROWS: usize = 16;
const MOST_COLUMNS: i64 = 48;
/// How many columns are kept on either side of a clash.
const MARGIN: i64 = 12;

/// A row of the layout, the column where it starts, and the block of rows that it lines up with.
#[derive(Clone, Copy, PartialEq)]
struct Placed {
    row: usize,
    start: i64,
    block: usize,
}

/// The rows that a clash runs through. The columns are the indices of the origin's row.
pub(super) fn of_clash(layout: &Layout, domains: &Domains, why: &Explanation<'_>) -> Grid {
    let mut rows = Vec::from([Placed { row: why.origin_cell.row, start: 0, block: 0 }]);
    let mut demands = Vec::new();
    for (cell, letters, premise) in why.wanted.iter().rev().take(MOST_COLUMNS as usize) {
        let column = cell.index as i64;
        demands.push(Demand { row: 0, column, letters: letters.clone(), premise: *premise });
    }
    for culprits in why.searches.iter().rev().take(MOST_COLUMNS as usize) {
        let column = culprits.visits[0].cell.index as i64;
        for culprit in &culprits.marks {
            let way = culprits.way_to(culprit.visit);
            let mut row = 0;
            for (step, visit) in way.iter().enumerate() {
                let start = column - visit.cell.index as i64;
                let placed = Placed { row: visit.cell.row, start, block: 0 };
                let has_room = rows.len() < MOST_ROWS || step + 1 == way.len();
                match rows.iter().position(|&other| other == placed) {
                    Some(known) => row = known,
                    None if has_room => {
                        row = rows.len();
                        rows.push(placed);
                    }
                    None => {}
                }
            }
            let premise = culprit.mark.premise;
            demands.push(Demand { row, column, letters: culprit.allowed.clone(), premise });
        }
    }
    let first = demands.iter().map(|demand| demand.column).min().unwrap_or(0) - MARGIN;
    Grid { demands, ..fill(layout, domains, &rows, first) }
}

/// Rows with the columns where they start. The second is a part that stands in the first.
pub(super) fn of_overlay(layout: &Layout, domains: &Domains, starts: &[(usize, i64)]) -> Grid {
    let mut rows = Vec::new();
    for &(row, start) in starts {
        let placed = Placed { row, start, block: 0 };
        if rows.len() < MOST_ROWS && !rows.contains(&placed) {
            rows.push(placed);
        }
    }
    fill(layout, domains, &rows, starts[1].1 - MARGIN)
}

/// These rows, longest first, each with its pieces under it.
pub(super) fn of_rows(layout: &Layout, domains: &Domains, mut tops: Vec<usize>) -> Grid {
    tops.shared_sort_by_key(|&row| Reverse(layout.rows[row].length.value));
    let mut rows = Vec::new();
    let mut seen_links = Set::default();
    for (block, top) in tops.into_iter().enumerate() {
        let is_shown = rows.iter().any(|placed: &Placed| placed.row == top);
        let mut pending =
            Vec::from_iter((!is_shown).then_some(Placed { row: top, start: 0, block }));
        while rows.len() < MOST_ROWS
            && let Some(placed) = pending.pop()
        {
            if !rows.contains(&placed) {
                rows.push(placed);
            }
            for &number in layout.rows[placed.row].links.iter().rev() {
                let link = &layout.links[number];
                let goes_down = link.whole == placed.row || link.offset.is_none();
                if goes_down && seen_links.insert(number) {
                    let row = if link.whole == placed.row { link.part } else { link.whole };
                    pending.push(Placed { row, start: placed.start + link.shift() as i64, block });
                }
            }
        }
    }
    fill(layout, domains, &rows, 0)
}

/// Gives the rows their cells, from about this column on.
fn fill(layout: &Layout, domains: &Domains, rows: &[Placed], first: i64) -> Grid {
    let end_of = |placed: &Placed| placed.start + layout.rows[placed.row].length.value as i64;
    let first = first.max(rows.iter().map(|placed| placed.start).min().unwrap_or(0));
    let end = rows.iter().map(end_of).max().unwrap_or(0).min(first + MOST_COLUMNS);
    let filled = |placed: &Placed| {
        let (row, classes) = (&layout.rows[placed.row], layout.classes(placed.row));
        let columns = first.max(placed.start)..end.min(end_of(placed));
        let cells = columns.map(|column| classes[(column - placed.start) as usize]);
        GridRow {
            string: row.string,
            block: placed.block,
            start: placed.start,
            length: row.length.value,
            cells: cells.map(|class| domains[class as usize].clone()).collect(),
        }
    };
    Grid { columns: first..end, rows: rows.iter().map(filled).collect(), demands: Vec::new() }
}

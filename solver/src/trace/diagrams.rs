//! Puts a graph of systems, or a grid of letters, into the program's names.

use alloc::vec::Vec;

use super::{
    Cell, Demand, Names, Row, Rows, System, SystemCase, SystemFate, Systems, Text, fill, quoted,
    show_letters,
};
use crate::automata::LetterSet;
use crate::inference::{self, Fate, Grid, GridRow, Substitution, Symbol, SystemEdge, SystemGraph};
use crate::presburger::Lit;

/// The most parts of one side of an equation that are written.
const MOST_PARTS: usize = 40;

fn cell(letters: &LetterSet) -> Cell {
    match letters.ranges() {
        [] => Cell::Clash,
        &[(first, last)] if first == last => Cell::Letter(first),
        _ if letters.is_all() => Cell::Any,
        _ => Cell::Class(show_letters(letters)),
    }
}

impl Names<'_> {
    /// Needs the classes that the graph's variables are.
    pub(super) fn systems(&self, graph: &SystemGraph) -> Systems {
        let system = |(equations, fate): &(Vec<inference::Equation>, Fate)| System {
            equations: (equations.iter().take(MOST_PARTS))
                .map(|[left, right]| fill("{}` == `{}", &[&self.side(left), &self.side(right)]))
                .collect(),
            fate: match fate {
                Fate::Split => SystemFate::Split,
                Fate::Solved => SystemFate::Solved,
                Fate::LettersClash => SystemFate::LettersClash,
                Fate::CountsDiffer => SystemFate::CountsDiffer,
                Fate::NotShown => SystemFate::NotShown,
            },
        };
        let substitution = |Substitution { variable, value }: &Substitution| {
            fill("{}` := `{}", &[&self.side(&[Symbol::Variable(*variable)]), &self.side(value)])
        };
        let case = |edge: &SystemEdge| SystemCase {
            from: edge.from as u32,
            to: edge.to as u32,
            substitution: edge.substitution.as_ref().map(substitution).unwrap_or_default(),
        };
        Systems {
            systems: graph.systems.iter().map(system).collect(),
            cases: graph.edges.iter().map(case).collect(),
        }
    }

    fn side(&self, symbols: &[Symbol]) -> Text {
        let letter = |symbol: &Symbol| {
            if let Symbol::Letter(letter) = symbol { Some(*letter) } else { None }
        };
        let mut runs = symbols.chunk_by(|a, b| letter(a).is_some() && letter(b).is_some());
        let part = |run: &[Symbol]| match (run[0], self.classes) {
            (Symbol::Variable(class), Some(classes)) => {
                Text::variable(self.label(classes.all[class].root()))
            }
            _ => quoted(&run.iter().filter_map(letter).collect()),
        };
        let mut parts: Vec<Text> = runs.by_ref().take(MOST_PARTS).map(part).collect();
        parts.extend(runs.next().map(|_| Text::code("…")));
        if parts.is_empty() { Text::code("\"\"") } else { Text::joined_code(&parts, " + ") }
    }

    pub(super) fn rows(&self, grid: &Grid) -> Rows {
        let row = |row: &GridRow| {
            let first = row.start.max(grid.columns.start);
            Row {
                label: self.value(row.string),
                length: row.length as u32,
                skipped: (first - row.start).min(row.length as i64) as u32,
                column: (first - grid.columns.start) as u32,
                cells: row.cells.iter().map(cell).collect(),
            }
        };
        let demand = |demand: &inference::Demand| Demand {
            row: demand.row as u32,
            index: (demand.column - grid.rows[demand.row].start) as u32,
            wanted: cell(&demand.letters),
            reason: if demand.premise == Lit::TRUE {
                Text::default()
            } else {
                self.literal(demand.premise)
            },
        };
        Rows {
            rows: grid.rows.iter().map(row).collect(),
            demands: grid.demands.iter().map(demand).collect(),
        }
    }
}

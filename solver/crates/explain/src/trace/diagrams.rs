//! Puts a graph of systems, or a grid of letters, into the program's names.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use automata::LetterSet;
use base::Letter;
use engine::Lit;
use theory::inference::{
    self, Fate, Grid, GridRow, Overlap, Substitution, Symbol, SystemEdge, SystemGraph,
};

use super::{
    Cell, Demand, Names, Row, Rows, System, SystemCase, SystemFate, Systems, Text, fill, quoted,
    show_letters,
};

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

/// The two letters at which the sides first differ, from the left or else from the right.
fn clash([left, right]: &inference::Equation) -> Option<Text> {
    let from_left = left.iter().zip(right).find(|(a, b)| a != b);
    let from_right = left.iter().rev().zip(right.iter().rev()).find(|(a, b)| a != b);
    [from_left, from_right].into_iter().find_map(|pair| match pair? {
        (&Symbol::Letter(a), &Symbol::Letter(b)) => {
            Some(fill("{} meets {}", &[&literal(a), &literal(b)]))
        }
        _ => None,
    })
}

/// A letter that one side has more often whatever the variables are, as that side has each of them at
/// least as often too.
fn surplus([left, right]: &inference::Equation) -> Option<Text> {
    let mut excess = BTreeMap::<Symbol, i64>::new();
    for (side, sign) in [(left, 1), (right, -1)] {
        side.iter().for_each(|&symbol| *excess.entry(symbol).or_default() += sign);
    }
    [(1, "left"), (-1, "right")].into_iter().find_map(|(sign, side)| {
        let is_short = |(symbol, count): (&Symbol, &i64)| {
            matches!(symbol, Symbol::Variable(_)) && sign * count < 0
        };
        let letter = excess.iter().find_map(|(symbol, count)| match symbol {
            Symbol::Letter(letter) if sign * count > 0 => Some(*letter),
            _ => None,
        })?;
        let parts = [&Text::plain(side), &literal(letter)];
        (!excess.iter().any(is_short)).then(|| fill("the {} side has more {}", &parts))
    })
}

fn literal(letter: Letter) -> Text {
    quoted(&[letter][..].into())
}

/// Where every cell has its letter, a row that only repeats the one above is made one with it.
pub(super) fn merge_equal_rows(rows: &mut Rows) {
    rows.rows.dedup_by(|row, above| {
        let is_whole = row.cells.len() == row.length as usize;
        let place = |it: &Row| (it.block, it.column, it.length);
        let is_repeat = is_whole && place(row) == place(above) && row.cells == above.cells;
        let is_term = row.label.0.len() > 1 && above.label.0.len() == 1;
        if is_repeat && is_term {
            above.label = fill("{}` == `{}", &[&above.label, &row.label]);
        }
        is_repeat && is_term
    });
}

/// A variable under itself, shifted by its period. It is long enough for the period to come round twice.
///
/// ```text
/// x     a b a b a
/// "ab"  a b
/// x         a b a b a
/// ```
pub(super) fn shifted_rows(variable: &Text, Overlap { period, is_at_start }: &Overlap) -> Rows {
    let row = |label: &Text, column: usize, letters: &[Letter]| Row {
        label: label.clone(),
        block: 0,
        length: letters.len() as u32,
        skipped: 0,
        column: column as u32,
        cells: letters.iter().copied().map(Cell::Letter).collect(),
    };
    let (shift, text, thrice) = (period.len(), quoted(period), period.repeat(3));
    let length = 2 * shift + 1;
    let rows = if *is_at_start {
        let value = &thrice[..length];
        [row(variable, 0, value), row(&text, 0, period), row(variable, shift, value)]
    } else {
        let value = &thrice[thrice.len() - length..];
        [row(variable, shift, value), row(&text, length, period), row(variable, 0, value)]
    };
    Rows { rows: rows.into(), demands: Vec::new() }
}

impl Names<'_> {
    /// Needs the classes that the graph's variables are.
    pub(super) fn systems(&self, graph: &SystemGraph) -> Systems {
        let system = |(equations, fate): &(Vec<inference::Equation>, Fate)| System {
            equations: (equations.iter().take(MOST_PARTS))
                .map(|equation| self.equation(equation))
                .collect(),
            fate: match fate {
                Fate::Split => SystemFate::Split,
                Fate::Solved => SystemFate::Solved,
                Fate::LettersClash => SystemFate::LettersClash,
                Fate::CountsDiffer => SystemFate::CountsDiffer,
                Fate::NotShown => SystemFate::NotShown,
            },
            reason: match fate {
                Fate::LettersClash => {
                    equations.iter().find_map(clash).unwrap_or(Text::plain("two letters clash"))
                }
                Fate::CountsDiffer => equations
                    .iter()
                    .find_map(surplus)
                    .unwrap_or(Text::plain("the counts of a letter differ")),
                _ => Text::default(),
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
            total: graph.total as u32,
        }
    }

    pub(super) fn equation(&self, [left, right]: &inference::Equation) -> Text {
        fill("{}` == `{}", &[&self.side(left), &self.side(right)])
    }

    pub(super) fn side(&self, symbols: &[Symbol]) -> Text {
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
                block: row.block as u32,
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

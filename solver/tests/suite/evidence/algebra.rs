//! Checks sums, graphs of systems and rows of cells, by reading their text as a student would.

use std::collections::{BTreeMap, BTreeSet};

use backstitch::trace::{Cell, Piece, Rows, Sum, SystemFate, Systems, Text};

use super::words::class_has;

/// The parts of a sum such as `len(x + y) - 2 * n + 1`, each with its sign.
fn addends(sum: &str) -> Vec<(i128, &str)> {
    let (mut addends, mut start, mut sign) = (Vec::new(), 0, 1);
    let (mut depth, mut is_quoted) = (0, false);
    for (at, letter) in sum.char_indices() {
        is_quoted ^= letter == '"';
        depth += if is_quoted { 0 } else { i32::from(letter == '(') - i32::from(letter == ')') };
        if depth == 0
            && !is_quoted
            && (sum[at..].starts_with(" + ") || sum[at..].starts_with(" - "))
        {
            addends.push((sign, &sum[start..at]));
            (start, sign) = (at + 3, if sum[at..].starts_with(" + ") { 1 } else { -1 });
        }
    }
    addends.push((sign, &sum[start..]));
    addends
}

pub fn check_sum(sum: &Sum) {
    // The factor of each name in the left sides less the right ones. That of "" is the constant.
    let mut excess = BTreeMap::<String, i128>::new();
    for summand in &sum.summands {
        let times: i128 = summand.factor.parse().unwrap();
        assert!(times > 0);
        for (side, times) in
            [(summand.left.to_string(), times), (summand.right.to_string(), -times)]
        {
            for (sign, addend) in addends(&side) {
                let scaled =
                    addend.split_once(" * ").and_then(|(n, name)| Some((n.parse().ok()?, name)));
                let (factor, name) =
                    addend.parse().map(|n| (n, "")).ok().or(scaled).unwrap_or((1, addend));
                *excess.entry(name.into()).or_default() += times * sign * factor;
            }
        }
    }
    let constant = excess.remove("").unwrap();
    assert!(constant > 0 && excess.values().all(|&factor| factor == 0), "{excess:?}");
    assert_eq!(sum.total.to_string(), format!("{constant} <= 0"));
}

type Values = BTreeMap<String, String>;

/// The two sides of an equation or a substitution, with these values for the variables.
fn sides(text: &Text, values: &Values) -> [String; 2] {
    let piece = |piece: &Piece| match piece {
        Piece::Variable(label) => values[label].clone(),
        other => other.as_str().replace(" + ", "").replace('"', "").replace(" := ", " == "),
    };
    let whole: String = text.0.iter().map(piece).collect();
    whole.split_once(" == ").map(|(left, right)| [left.into(), right.into()]).unwrap()
}

/// A substitution leads from one system to another if it maps the solutions of the second to solutions
/// of the first, and maps nothing else there. That is tried on all short words.
pub fn check_systems(graph: &Systems) {
    let equations = || graph.systems.iter().flat_map(|system| &system.equations);
    let labels: BTreeSet<&str> = (equations().flat_map(|it| &it.0))
        .filter(|piece| matches!(piece, Piece::Variable(_)))
        .map(Piece::as_str)
        .collect();
    if labels.len() > 4 || equations().any(|it| it.to_string().contains('…')) {
        return;
    }
    let mut all = vec![Values::new()];
    for label in labels {
        let with = |values: &Values| {
            ["", "a", "b", "ab", "ba"].map(|word| {
                values.clone().into_iter().chain([(label.into(), word.into())]).collect()
            })
        };
        all = all.iter().flat_map(with).collect();
    }
    let solves = |system: u32, values: &Values| {
        let mut sides = graph.systems[system as usize].equations.iter().map(|it| sides(it, values));
        sides.all(|[left, right]| left == right)
    };
    for case in &graph.cases {
        for after in &all {
            let mut before = after.clone();
            if let Some(variable) = case.substitution.0.first() {
                let [_, value] = sides(&case.substitution, after);
                before.insert(variable.as_str().into(), value);
            }
            assert_eq!(solves(case.from, &before), solves(case.to, after), "{case:?} on {after:?}");
        }
    }
    for (index, system) in (0..).zip(&graph.systems) {
        match system.fate {
            SystemFate::Solved => assert!(system.equations.is_empty()),
            SystemFate::LettersClash | SystemFate::CountsDiffer => {
                assert!(!all.iter().any(|values| solves(index, values)));
            }
            SystemFate::Split => assert!(graph.cases.iter().any(|case| case.from == index)),
            _ => {}
        }
    }
}

pub fn check_rows(rows: &Rows) {
    let mut wanted = BTreeMap::<u32, Vec<&Cell>>::new();
    let mut clashes = BTreeSet::new();
    for demand in &rows.demands {
        let row = &rows.rows[demand.row as usize];
        assert!(demand.index < row.length);
        let offset = demand.index - row.skipped;
        wanted.entry(row.column + offset).or_default().push(&demand.wanted);
        if row.cells.get(offset as usize) == Some(&Cell::Clash) {
            clashes.insert(row.column + offset);
        }
    }
    assert!(
        rows.demands.is_empty()
            || wanted.values().any(|cells| cells.len() > 1 || *cells[0] != Cell::Any)
    );
    for column in clashes {
        let allows = |cell: &Cell, letter| match cell {
            Cell::Any => true,
            Cell::Letter(only) => *only == letter,
            Cell::Class(class) => class_has(class, letter) == Some(true),
            _ => false,
        };
        assert!(!(0..128).any(|letter| wanted[&column].iter().all(|cell| allows(cell, letter))));
    }
    // Where nothing clashes, the cells of one column of a block agree.
    let mut columns = BTreeMap::new();
    for row in rows.rows.iter().filter(|_| rows.demands.is_empty()) {
        for (column, cell) in (row.column..).zip(&row.cells) {
            assert_eq!(*columns.entry((row.block, column)).or_insert(cell), cell);
        }
    }
}

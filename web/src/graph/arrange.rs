//! Fitting a step's figures on the stage, all at one scale as in a book. Lengths are in rem.

use super::layout::Point;

/// The room that a card takes around its picture, and that lies between cards and between groups.
const CHROME: Point = Point { x: 0.8, y: 2.9 };
const GAP: f64 = 0.6;
const ARROW: f64 = 2.2;
/// Scales, in sixteenths of a rem to a point: the largest, the least that reads comfortably, and
/// the least that shows a graph's shape.
const LARGEST: f64 = 1.5;
const LEGIBLE: f64 = 0.85;
const SMALLEST: f64 = 0.42;

#[derive(Clone, Copy, Debug)]
pub struct Card {
    /// In points.
    pub picture: Point,
    /// The width that its caption needs.
    pub least_width: f64,
}

impl Card {
    /// Where a large picture forces the common scale down, small ones stay legible.
    pub fn scale(&self, common: f64) -> f64 {
        let extent = self.picture.x.max(2.0 * self.picture.y);
        common.max((common * 420.0 / extent).min(LEGIBLE))
    }

    fn size(&self, common: f64) -> Point {
        let scale = self.scale(common) / 16.0;
        Point {
            x: (self.picture.x * scale + CHROME.x).max(self.least_width),
            y: self.picture.y * scale + CHROME.y,
        }
    }
}

/// How two groups of cards stand to each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flow {
    /// Two columns.
    Columns,
    /// The first is a column, and the second wraps beside it.
    Across,
    /// The first is a row, and the second wraps beside it.
    Along,
    /// The first is above the second.
    Down,
}

/// The flow that fits at the largest scale, with that scale, or else rows to scroll through.
pub fn arrange(groups: &[Vec<Card>], stage: Point) -> (Flow, f64) {
    let mut scale = LARGEST;
    while scale > SMALLEST {
        let sizes = |cards: &Vec<Card>| cards.iter().map(|card| card.size(scale)).collect();
        let groups: Vec<Vec<Point>> = groups.iter().map(sizes).collect();
        if let [first, second] = groups.as_slice() {
            for flow in [Flow::Columns, Flow::Across, Flow::Along] {
                let left = wrapped(first, if flow == Flow::Along { f64::MAX } else { 0.0 });
                let rest = if flow == Flow::Columns { 0.0 } else { stage.x - left.x - ARROW };
                let right = wrapped(second, rest);
                if left.x + ARROW + right.x <= stage.x && left.y.max(right.y) <= stage.y {
                    return (flow, scale);
                }
            }
        }
        let rows: Vec<Point> = groups.iter().map(|cards| wrapped(cards, stage.x)).collect();
        let height = rows.iter().map(|row| row.y + ARROW).sum::<f64>() - ARROW;
        if height <= stage.y && rows.iter().all(|row| row.x <= stage.x) {
            return (Flow::Down, scale);
        }
        scale *= 0.96;
    }
    (Flow::Down, (SMALLEST + LEGIBLE) / 2.0)
}

/// The room that cards take in rows that wrap at a width.
fn wrapped(cards: &[Point], width: f64) -> Point {
    const EMPTY: Point = Point { x: -GAP, y: 0.0 };
    let (mut whole, mut row) = (Point::default(), EMPTY);
    for card in cards {
        if row != EMPTY && row.x + GAP + card.x > width {
            whole.y += row.y + GAP;
            row = EMPTY;
        }
        row = Point { x: row.x + GAP + card.x, y: row.y.max(card.y) };
        whole.x = whole.x.max(row.x);
    }
    Point { x: whole.x, y: whole.y + row.y }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split_of(x: f64, y: f64) -> (Flow, f64) {
        let card = Card { picture: Point { x, y }, least_width: 8.0 };
        arrange(&[vec![card], vec![card, card]], Point { x: 52.0, y: 26.0 })
    }

    #[test]
    fn small_figures_stand_side_by_side_at_full_size() {
        assert_eq!(split_of(150.0, 60.0), (Flow::Columns, LARGEST));
    }

    #[test]
    fn long_figures_are_stacked() {
        let (flow, scale) = split_of(700.0, 40.0);
        assert!(flow == Flow::Down && scale > LEGIBLE);
    }

    #[test]
    fn huge_figures_scroll_rather_than_vanish() {
        assert!(split_of(900.0, 900.0).1 > SMALLEST);
    }
}

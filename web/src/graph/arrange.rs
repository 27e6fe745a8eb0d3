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
const SMALLEST: f64 = 0.5;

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

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrangement {
    /// Whether the first of two groups is a column beside the second, as opposed to above it.
    pub is_across: bool,
    pub scale: f64,
}

/// The arrangement with the largest scale that fits, or else rows to scroll through.
pub fn arrange(groups: &[Vec<Card>], stage: Point) -> Arrangement {
    let mut scale = LARGEST;
    while scale > SMALLEST {
        let sizes = |cards: &Vec<Card>| cards.iter().map(|card| card.size(scale)).collect();
        let groups: Vec<Vec<Point>> = groups.iter().map(sizes).collect();
        if let [first, second] = groups.as_slice() {
            let column = wrapped(first, 0.0);
            let rest = wrapped(second, stage.x - column.x - ARROW);
            if column.x + ARROW + rest.x <= stage.x && column.y.max(rest.y) <= stage.y {
                return Arrangement { is_across: true, scale };
            }
        }
        let rows: Vec<Point> = groups.iter().map(|cards| wrapped(cards, stage.x)).collect();
        let height = rows.iter().map(|row| row.y + ARROW).sum::<f64>() - ARROW;
        if height <= stage.y && rows.iter().all(|row| row.x <= stage.x) {
            return Arrangement { is_across: false, scale };
        }
        scale *= 0.96;
    }
    Arrangement { is_across: false, scale: (SMALLEST + LEGIBLE) / 2.0 }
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

    fn split_of(x: f64, y: f64) -> Arrangement {
        let card = Card { picture: Point { x, y }, least_width: 8.0 };
        arrange(&[vec![card], vec![card, card]], Point { x: 52.0, y: 26.0 })
    }

    #[test]
    fn small_figures_stand_side_by_side_at_full_size() {
        assert_eq!(split_of(150.0, 60.0), Arrangement { is_across: true, scale: LARGEST });
    }

    #[test]
    fn long_figures_are_stacked() {
        let arrangement = split_of(700.0, 40.0);
        assert!(!arrangement.is_across && arrangement.scale > LEGIBLE);
    }

    #[test]
    fn huge_figures_scroll_rather_than_vanish() {
        assert!(split_of(900.0, 900.0).scale > SMALLEST);
    }
}

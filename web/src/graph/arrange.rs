//! Fitting a step's figures on the stage, all at one scale as in a book. Lengths are in rem.

use super::layout::Point;

/// The room that a card takes around its picture, and that lies between cards and between groups.
const CHROME: Point = Point { x: 0.8, y: 2.9 };
const GAP: f64 = 0.6;
const ARROW: f64 = 2.2;
/// Rem to a point of a picture, from the largest scale to the smallest that is still legible.
const LARGEST: f64 = 1.6 / 16.0;
const SMALLEST: f64 = 0.72 / 16.0;

#[derive(Clone, Copy, Debug)]
pub struct Card {
    /// In points.
    pub picture: Point,
    /// The width that its caption needs.
    pub least_width: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrangement {
    /// Whether the groups are columns side by side, as opposed to rows that wrap.
    pub is_across: bool,
    pub scale: f64,
}

/// The arrangement with the largest scale that fits, or else rows to scroll through.
pub fn arrange(groups: &[Vec<Card>], stage: Point) -> Arrangement {
    let mut scale = LARGEST;
    while scale > SMALLEST {
        let size = |card: &Card| Point {
            x: (card.picture.x * scale + CHROME.x).max(card.least_width.min(stage.x)),
            y: card.picture.y * scale + CHROME.y,
        };
        let groups: Vec<Vec<Point>> =
            groups.iter().map(|it| it.iter().map(size).collect()).collect();
        let fits = |size: Point| size.x <= stage.x && size.y <= stage.y;
        for (is_across, size) in [(true, across(&groups)), (false, down(&groups, stage.x))] {
            if fits(size) {
                return Arrangement { is_across, scale };
            }
        }
        scale *= 0.96;
    }
    Arrangement { is_across: false, scale: SMALLEST }
}

fn across(groups: &[Vec<Point>]) -> Point {
    let mut whole = Point { x: -ARROW, y: 0.0 };
    for cards in groups {
        whole.x += ARROW + cards.iter().map(|card| card.x).fold(0.0, f64::max);
        whole.y = whole.y.max(cards.iter().map(|card| card.y + GAP).sum::<f64>() - GAP);
    }
    whole
}

fn down(groups: &[Vec<Point>], width: f64) -> Point {
    let mut whole = Point { x: 0.0, y: -ARROW };
    for cards in groups {
        let mut row = Point { x: -GAP, y: 0.0 };
        for card in cards {
            if row.y > 0.0 && row.x + GAP + card.x > width {
                whole.y += row.y + GAP;
                row = Point { x: -GAP, y: 0.0 };
            }
            row = Point { x: row.x + GAP + card.x, y: row.y.max(card.y) };
            whole.x = whole.x.max(row.x);
        }
        whole.y += row.y + ARROW;
    }
    whole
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
        let arrangement = split_of(700.0, 50.0);
        assert!(!arrangement.is_across && arrangement.scale > SMALLEST);
    }

    #[test]
    fn huge_figures_stay_legible_and_scroll() {
        assert_eq!(split_of(900.0, 900.0), Arrangement { is_across: false, scale: SMALLEST });
    }
}

//! Arranges a step's pictures on the stage, all at one scale as in a book.
//!
//! A scale is in pixels to a point. The constants are in rem, and agree with `stage.css`.

use super::fit::{Fitted, Room};
use super::geometry::Point;

/// The room that a card takes around its picture, and that lies between cards and between groups.
const CHROME: Point = Point { x: 0.8, y: 2.2 };
const GAP: f64 = 0.5;
const ARROW: f64 = 1.5;
/// The line that says that a picture is a part, and the one that lists the pictures left out.
const FOOTER: f64 = 1.2;
const LINE: f64 = 1.6;
/// In points, since its text has the size of a label.
const FOOTER_WIDTH: f64 = 285.0;
/// The width of a letter in a caption, and what a caption needs beside its letters.
const CAPTION_LETTER: f64 = 0.54;
const CAPTION_REST: f64 = 2.5;
/// A caption widens its card by up to so many letters: the first if there is room, or the second.
const CAPTION_MOST: [usize; 2] = [40, 16];

/// The room for pictures on the page.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StageSize {
    /// In pixels.
    pub size: Point,
    /// The pixels in a rem.
    pub rem: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Card {
    /// In points.
    picture: Point,
    is_part: bool,
    /// The letters in its caption.
    caption: usize,
}

impl Card {
    pub fn new(fitted: &Fitted, caption: usize) -> Self {
        Self { picture: fitted.size, is_part: fitted.is_part, caption }
    }
}

/// How two groups of cards stand to each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grouping {
    /// Two columns.
    Columns,
    /// The first is a column, and the second wraps beside it.
    Across,
    /// The first is a row, and the second wraps beside it.
    Along,
    /// The first is above the second.
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrangement {
    pub flow: Grouping,
    pub scale: f64,
    /// The most letters by which a caption widens its card.
    caption: usize,
}

impl StageSize {
    /// The least scale. A label of 14 points is then a little over 14 pixels, or more on a screen
    /// so large that all its text is.
    pub fn least_scale(self) -> f64 {
        (self.rem / 21.0).max(1.02)
    }

    pub fn largest_scale(self) -> f64 {
        (self.rem / 12.5).max(self.least_scale())
    }

    /// What we fall back on if nothing fits.
    pub fn smallest(self) -> Arrangement {
        Arrangement { flow: Grouping::Down, scale: self.least_scale(), caption: CAPTION_MOST[1] }
    }

    /// What is left above a line that lists the pictures which are not drawn.
    pub fn less_a_line(self) -> Self {
        Self { size: Point { y: self.size.y - LINE * self.rem, ..self.size }, ..self }
    }

    /// The room for the picture of a card that has this share of the width and of the height.
    pub fn room(self, share: Point) -> Room {
        let side = |whole: f64, share: f64, chrome: f64| {
            (whole + GAP * self.rem) * share - (GAP + chrome + 0.01) * self.rem
        };
        let size = Point {
            x: side(self.size.x, share.x, CHROME.x),
            y: side(self.size.y, share.y, CHROME.y),
        };
        Self { size, ..self }.bare_room(self.least_scale())
    }

    /// The room for a picture at some scale, if it has the whole stage and no card around it.
    pub fn bare_room(self, scale: f64) -> Room {
        Room { size: self.size.scaled(1.0 / scale), footer: FOOTER * self.rem / scale }
    }

    /// In rem.
    pub fn card_size(self, card: &Card, Arrangement { scale, caption, .. }: Arrangement) -> Point {
        let picture = card.picture.scaled(scale / self.rem);
        let footer = if card.is_part {
            Point { x: FOOTER_WIDTH * self.least_scale() / self.rem, y: FOOTER }
        } else {
            Point::default()
        };
        let caption = card.caption.min(caption) as f64 * CAPTION_LETTER + CAPTION_REST;
        let least = caption.max(footer.x).min(self.size.x / self.rem);
        Point { x: (picture.x + CHROME.x).max(least), y: picture.y + CHROME.y + footer.y }
    }

    /// How many letters the caption of a card has room for.
    pub fn caption_letters(self, card: &Card, arrangement: Arrangement) -> usize {
        ((self.card_size(card, arrangement).x - CAPTION_REST) / CAPTION_LETTER + 0.01) as usize
    }

    /// The flow that fits at the largest scale, unless none fits at the least.
    pub fn arrange(self, groups: &[Vec<Card>]) -> Option<Arrangement> {
        const TRIES: u32 = 12;
        let (least, largest) = (self.least_scale(), self.largest_scale());
        let scale = |n: u32| least + (largest - least) * f64::from(n) / f64::from(TRIES);
        let tries = CAPTION_MOST.into_iter().flat_map(|it| (0..=TRIES).rev().map(move |n| (it, n)));
        let mut tries = tries.map(|(caption, n)| Arrangement {
            flow: Grouping::Down,
            scale: scale(n),
            caption,
        });
        tries.find_map(|tried| {
            let sizes =
                |cards: &Vec<Card>| cards.iter().map(|it| self.card_size(it, tried)).collect();
            let groups: Vec<Vec<Point>> = groups.iter().map(sizes).collect();
            Some(Arrangement { flow: flow(&groups, self.size.scaled(1.0 / self.rem))?, ..tried })
        })
    }
}

/// The first flow in which cards of these sizes fit.
fn flow(groups: &[Vec<Point>], stage: Point) -> Option<Grouping> {
    if let [first, second] = groups {
        for flow in [Grouping::Columns, Grouping::Across, Grouping::Along] {
            let left = wrapped(first, if flow == Grouping::Along { f64::MAX } else { 0.0 });
            let rest = if flow == Grouping::Columns { 0.0 } else { stage.x - left.x - ARROW };
            let right = wrapped(second, rest);
            if left.x + ARROW + right.x <= stage.x && left.y.max(right.y) <= stage.y {
                return Some(flow);
            }
        }
    }
    let rows: Vec<Point> = groups.iter().map(|cards| wrapped(cards, stage.x)).collect();
    let height = rows.iter().map(|row| row.y + ARROW).sum::<f64>() - ARROW;
    (height <= stage.y && rows.iter().all(|row| row.x <= stage.x)).then_some(Grouping::Down)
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

    const STAGE: StageSize = StageSize { size: Point { x: 832.0, y: 416.0 }, rem: 16.0 };

    fn split_of(x: f64, y: f64) -> Option<Arrangement> {
        let card = Card { picture: Point { x, y }, is_part: false, caption: 10 };
        STAGE.arrange(&[vec![card], vec![card, card]])
    }

    #[test]
    fn small_figures_stand_side_by_side_at_full_size() {
        let Arrangement { flow, scale, .. } = split_of(150.0, 60.0).unwrap();
        assert_eq!((flow, scale), (Grouping::Columns, STAGE.largest_scale()));
    }

    #[test]
    fn long_figures_are_stacked() {
        assert_eq!(split_of(700.0, 40.0).map(|it| it.flow), Some(Grouping::Down));
    }

    #[test]
    fn figures_are_never_shrunk_to_fit() {
        assert_eq!(split_of(500.0, 200.0), None);
    }
}

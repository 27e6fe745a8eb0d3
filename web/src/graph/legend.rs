//! The lines under a graph that explain its signs.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::Graph;
use super::geometry::{Point, Rect};
use super::layout::{LETTER, Layout};

/// A legend may be this many letters wide, however narrow its graph.
const LEAST_COLUMNS: usize = 28;
/// The space between a graph and its legend.
const SPACE: f64 = 3.0;

/// One entry, such as `† other letters: as at q0`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Note {
    pub sign: String,
    pub text: String,
    /// Whether the run that is shown makes use of it.
    pub is_marked: bool,
}

impl Note {
    /// What stands in the place of a sign, in a note on what the whole picture leaves out.
    pub const ONLY: &str = "Only";

    pub fn only(text: String) -> Self {
        Self { sign: Self::ONLY.into(), text, is_marked: false }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.sign, self.text)
    }
}

pub struct LegendLine {
    pub text: String,
    pub area: Rect,
    pub is_marked: bool,
}

/// The legend, broken into lines as wide as the graph.
pub fn lines(graph: &Graph, layout: &Layout) -> Vec<LegendLine> {
    let columns = ((layout.bounds.size().x / LETTER.x) as usize).max(LEAST_COLUMNS);
    let wrapped = graph.legend.iter().flat_map(|note| {
        wrap(&note.to_string(), columns).into_iter().map(|text| (text, note.is_marked))
    });
    let wrapped: Vec<(String, bool)> = wrapped.collect();
    let width = wrapped.iter().map(|(text, _)| text.width()).max().unwrap_or(0) as f64 * LETTER.x;
    let line = |(row, (text, is_marked)): (usize, (String, bool))| {
        let y = layout.bounds.max.y + SPACE + (row as f64 + 0.5) * LETTER.y;
        let centre = Point { x: layout.bounds.centre().x, y };
        LegendLine { text, area: Rect::centred(centre, Point { x: width, y: LETTER.y }), is_marked }
    };
    wrapped.into_iter().enumerate().map(line).collect()
}

/// The room that a graph and its legend take together.
pub fn bounds(graph: &Graph, layout: &Layout) -> Rect {
    lines(graph, layout).iter().map(|line| line.area).fold(layout.bounds, Rect::joined)
}

/// Breaks a text at a space where there is one in the second half of a line, or else anywhere.
fn wrap(mut text: &str, columns: usize) -> Vec<String> {
    let mut lines = Vec::new();
    while text.width() > columns {
        let ends = text.char_indices().map(|(at, _)| at);
        let end = ends.take_while(|&at| text[..at].width() <= columns).last().unwrap_or(0);
        let end = text[..end].rfind(' ').filter(|&at| at > end / 2).unwrap_or(end);
        lines.push(text[..end].to_owned());
        text = text[end..].trim_start();
    }
    lines.push(text.to_owned());
    lines
}

#[cfg(test)]
mod tests {
    #[test]
    fn words_stay_whole_and_classes_are_broken() {
        assert_eq!(super::wrap("nine of eighty states", 16), ["nine of eighty", "states"]);
        assert_eq!(super::wrap("Σ = [abcdefghijkl]", 12), ["Σ = [abcdefg", "hijkl]"]);
    }
}

//! Strips of cells, lined up under one another: what tapes, runs and rows are all drawn with.
//!
//! A board has columns of one width. A letter fills a column, and a state stands on the line between
//! two, so places are counted in half columns. If the columns do not all fit, those around the one that
//! matters are shown, with `…` for the rest. Lengths are in tenths of an em.

use backstitch::trace::Text;
use unicode_width::UnicodeWidthStr;
use yew::prelude::*;

use super::EvidenceSheet;
use crate::text::shorten;
use crate::ui::widgets::{all, each, rich, tag};

/// The width of a character, and that of a column where there is room.
const CHARACTER: usize = 6;
const USUAL_PITCH: usize = 15;
/// The gaps and the padding of a board.
const MARGINS: usize = 26;
/// The most characters of a state's name, or of a cell.
const MOST_CHARACTERS: usize = 10;

/// Something on a strip.
#[derive(Clone, Default)]
pub struct Thing {
    pub class: &'static str,
    /// Further classes, such as a variable's colour.
    pub style: String,
    /// The half column where it starts, and how many it covers.
    pub at: usize,
    pub span: usize,
    pub text: String,
}

impl Thing {
    pub fn cell(column: usize, text: String, style: String) -> Self {
        Self { class: "cell", style, at: 2 * column + 1, span: 2, text }
    }

    /// A state on the left edge of a column.
    pub fn state(edge: usize, name: &str, style: &str) -> Self {
        Self { class: "state", style: style.into(), at: 2 * edge, span: 2, text: name.into() }
    }

    /// Something that reaches from the left edge of one column to that of another.
    pub fn stretch(class: &'static str, from: usize, to: usize) -> Self {
        Self { class, at: 2 * from + 1, span: 2 * (to - from), ..Self::default() }
    }

    /// Whether its text must fit into one column.
    fn is_boxed(&self) -> bool {
        matches!(self.class, "cell" | "state" | "letter")
    }
}

#[derive(Default)]
pub struct Strip {
    pub class: &'static str,
    pub label: Text,
    pub things: Vec<Thing>,
    /// Lines from a column at its top to a column at its bottom.
    pub links: Vec<(usize, usize)>,
    /// `✓` or `✗`, and what stands after it.
    pub sign: &'static str,
    pub note: Text,
}

impl Strip {
    /// What stands before the sign of a run whose last state is not among the first `columns`. Without
    /// it, the sign would seem to be about the last state that is.
    fn unseen_end(&self, columns: usize) -> Option<String> {
        let last = self.things.iter().rfind(|it| it.class == "state")?;
        match (&*last.style, self.sign) {
            (_, "") => None,
            ("accepts" | "fails", _) if last.at <= 2 * columns => None,
            ("accepts" | "fails", _) => Some(format!("… {}", shorten(&last.text, MOST_CHARACTERS))),
            _ => Some("…".into()),
        }
    }
}

#[derive(Default)]
pub struct Board {
    pub strips: Vec<Strip>,
    /// The column that must be seen.
    pub focus: usize,
}

pub fn width(text: &Text) -> usize {
    text.to_string().width() * CHARACTER
}

impl EvidenceSheet<'_> {
    pub fn board(&self, Board { strips, focus }: &Board) -> Html {
        let room = self.room.0;
        let things = || strips.iter().flat_map(|strip| &strip.things);
        let widest = things().filter(|it| it.is_boxed()).map(|it| {
            it.text.width().min(MOST_CHARACTERS) * CHARACTER
                + if it.class == "state" { 10 } else { 4 }
        });
        let narrowest = widest.fold(CHARACTER, usize::max);
        let columns =
            things().map(|it| (it.at + it.span).saturating_sub(2).div_ceil(2)).max().unwrap_or(0);
        // A long word gets narrower cells.
        let pitch = narrowest.max(USUAL_PITCH.min(room / 2 / columns.max(1)));
        let labels = strips.iter().map(|it| width(&it.label)).max().unwrap_or(0) + 3;
        // The widths of the labels and the notes, and how many columns fit, if the runs are cut after so many.
        let divide = |shown: usize| {
            let end =
                |it: &Strip| it.unseen_end(shown).map_or(0, |it| (it.width() + 1) * CHARACTER);
            let notes = strips.iter().map(|it| end(it) + width(&it.note) + it.sign.len() * 5);
            // Labels and notes wrap if the cells need their room.
            let spare = room.saturating_sub(MARGINS + (columns + 1) * pitch);
            let notes =
                (notes.max().unwrap_or(0) + 3).min(spare.saturating_sub(labels).max(room / 4));
            let labels = labels.min(spare.saturating_sub(notes).max(room * 3 / 10));
            let fitting = (room.saturating_sub(MARGINS + labels + notes) / pitch).saturating_sub(1);
            (labels, notes, columns.min(fitting.max(1)))
        };
        let (labels, notes, count) = divide(divide(columns).2);
        let first = (focus + 1 + count / 3).saturating_sub(count).min(columns - count);

        let strip = |strip: &Strip| {
            let sign = if strip.sign == "✓" { "yes" } else { "no" };
            let end = each(strip.unseen_end(first + count), |it| {
                all([tag("code", "end", it), " ".into()])
            });
            let note = all([end, tag("b", sign, strip.sign), self.text(&strip.note)]);
            let parts = [
                tag("span", "whose", self.text(&strip.label)),
                tag("span", "strip", contents(strip, first, count)),
                tag("span", "note", note),
            ];
            tag("div", &format!("line {}", strip.class), all(parts))
        };
        let style = format!("--pitch:{pitch};--columns:{count};--labels:{labels};--notes:{notes}");
        html! { <div class="board" {style}>{ each(strips, strip) }</div> }
    }

    pub fn text(&self, text: &Text) -> Html {
        rich(&self.store.palette, text)
    }
}

/// What a strip has in `count` columns from the `first` on.
fn contents(strip: &Strip, first: usize, count: usize) -> Html {
    let (left, right) = (2 * first, 2 * (first + count) + 2);
    let mut shown = Vec::new();
    let mut is_cut = [false; 2];
    for thing in &strip.things {
        let margin = usize::from(thing.class != "state");
        let start = thing.at.max(left + margin);
        let end = (thing.at + thing.span).min(right - margin);
        let is_whole = start + thing.span == end;
        let has_a_part_to_draw = start < end && !thing.is_boxed();
        if is_whole || has_a_part_to_draw {
            let text = if is_whole {
                shorten(&thing.text, MOST_CHARACTERS.max(thing.span))
            } else {
                String::new()
            };
            shown.push(Thing { at: start - left, span: end - start, text, ..thing.clone() });
        } else if thing.class == "cell" {
            is_cut[usize::from(thing.at > left)] = true;
        }
    }
    for (is_cut, at) in is_cut.into_iter().zip([0, 2 * count + 1]) {
        shown.extend(is_cut.then(|| Thing {
            class: "dots",
            at,
            span: 1,
            text: "…".into(),
            ..Thing::default()
        }));
    }
    let things = each(shown, |Thing { class, style, at, span, text }| {
        html! { <span class={format!("{class} {style}")} style={format!("--at:{at};--span:{span}")}>{ text }</span> }
    });
    let within = |column: &usize| (first..first + count).contains(column);
    let links = strip.links.iter().filter(|(top, bottom)| within(top) && within(bottom));
    let path: String = links
        .map(|(top, bottom)| format!("M{} 0L{} 1", top + 1 - first, bottom + 1 - first))
        .collect();
    if path.is_empty() {
        return things;
    }
    html! { <svg viewBox={format!("0 0 {} 1", count + 1)} preserveAspectRatio="none"><path d={path} /></svg> }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_that_is_cut_short_names_the_state_that_its_sign_is_about() {
        let run = |style| Strip {
            things: vec![Thing::state(0, "q0", ""), Thing::state(5, "q5", style)],
            sign: "✓",
            ..Strip::default()
        };
        assert_eq!(run("accepts").unseen_end(5), None);
        assert_eq!(run("accepts").unseen_end(4).as_deref(), Some("… q5"));
        // A tape holds only the start of a long word.
        assert_eq!(run("").unseen_end(5).as_deref(), Some("…"));
    }
}

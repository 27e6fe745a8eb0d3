//! Sheets as Beamer slides, with their figures in TikZ. They need no package but Beamer and TikZ.
//!
//! Nothing is shrunk. We reckon how many lines the text takes, give the figures what is left, and fill
//! up with the lines of evidence. Lengths are in TeX's points.

use super::latex::Typesetter;
use super::{FigureRow, Prose, Sheet};
use crate::graph::fit::LayOut;
use crate::graph::geometry::{Decimal, Point};
use crate::graph::layout::Unlaid;
use crate::graph::{tex, tikz};
use crate::text::markup::Style;
use crate::text::{count, shorten};

/// The room below a slide's title.
const ROOM: Point = Point { x: 410.0, y: 218.0 };
/// The size of the text's font and of the evidence's, each with the height of a line.
const TEXT: (f64, f64) = (10.0, 12.0);
const SMALL: (f64, f64) = (8.0, 9.5);
const PARAGRAPH_GAP: f64 = 3.0;
/// The height of a caption, with the space around a row of figures.
const CAPTION: f64 = 20.0;
/// With less height than this below the text, figures go elsewhere.
const LEAST_FOR_FIGURES: f64 = 90.0;
/// The width of a text that stands beside figures, and how much of that its ragged lines fill.
const TEXT_COLUMN: f64 = 160.0;
const RAGGED: f64 = 0.95;
/// The most slides that the lines of one sheet go on over.
const MOST_SLIDES: usize = 3;

const PREAMBLE: &str = r"% Made by Backstitch. Compile it with pdflatex.
\documentclass[aspectratio=169, 10pt, t]{beamer}
\usepackage{tikz}
\usetikzlibrary{automata, arrows.meta}
\definecolor{thread}{HTML}{A53A22}
\setbeamercolor{structure}{fg=thread}
\setbeamerfont{frametitle}{size=\large}
\setbeamersize{text margin left=7mm, text margin right=7mm}
\setbeamertemplate{navigation symbols}{}
\setbeamertemplate{frametitle continuation}{}
\hypersetup{pdfusetitle=false, bookmarks=false}
";

#[derive(Default)]
pub struct Slides {
    typesetter: Typesetter,
    frames: String,
}

/// The height of some paragraphs in a font and a column. It errs on the high side.
fn height(paragraphs: &[Prose], (size, leading): (f64, f64), column: f64) -> f64 {
    let letter = |style, c: char| match style {
        _ if tex::is_missing(c) && !c.is_ascii() => 4.3,
        _ if !c.is_ascii() => 0.8,
        Style::Code => 0.54,
        _ if c.is_ascii_uppercase() => 0.75,
        _ => 0.48,
    };
    let width =
        |(style, text): &(Style, String)| text.chars().map(|c| letter(*style, c)).sum::<f64>();
    let lines = |it: &Prose| (it.iter().map(width).sum::<f64>() * size / column).ceil().max(1.0);
    paragraphs.iter().map(|it| lines(it) * leading).sum()
}

/// Where a sheet's text stands.
#[derive(Clone, Copy)]
enum TextPlace {
    Above,
    Beside,
    /// On slides of its own.
    Before,
}

/// Takes the first place for the text that lets the main figure be drawn whole. Gives the place, the
/// figures, and the height that is left below them.
fn arrange(sheet: &Sheet, lay_out: LayOut) -> Result<(TextPlace, FigureRow, f64), Unlaid> {
    let text = |column| height(&sheet.text, TEXT, column) + sheet.text.len() as f64 * PARAGRAPH_GAP;
    let row = |x, y: f64| {
        let size = Point { x, y: y - CAPTION - SMALL.1 };
        sheet.row(size.scaled(1.0 / tikz::SCALE), tikz::spelled, lay_out)
    };
    let is_whole = |row: &FigureRow| row.drawn.iter().all(|(_, fitted, _)| !fitted.is_part);
    let used = |row: &FigureRow| {
        if row.drawn.is_empty() { 0.0 } else { row.height * tikz::SCALE + CAPTION }
    };
    let below = ROOM.y - text(ROOM.x);
    let least_below = if sheet.figures.is_empty() { SMALL.1 } else { LEAST_FOR_FIGURES };
    if below >= least_below {
        let row = row(ROOM.x, below)?;
        if is_whole(&row) {
            let left = below - used(&row);
            return Ok((TextPlace::Above, row, left));
        }
    }
    let beside = text(TEXT_COLUMN * RAGGED);
    if beside <= ROOM.y - SMALL.1 {
        let row = row(ROOM.x - TEXT_COLUMN, ROOM.y)?;
        if is_whole(&row) {
            let left = ROOM.y - used(&row).max(beside);
            return Ok((TextPlace::Beside, row, left));
        }
    }
    let row = row(ROOM.x, ROOM.y)?;
    let left = ROOM.y - used(&row);
    Ok((TextPlace::Before, row, left))
}

impl Slides {
    /// Adds a sheet's slides, unless a layout is not there yet.
    pub fn add(&mut self, sheet: &Sheet, lay_out: LayOut) -> Result<(), Unlaid> {
        let (place, row, mut left) = arrange(sheet, lay_out)?;
        let heading = self.typesetter.prose(&sheet.heading);
        let paragraph = |it| format!("{}\\par\\smallskip\n", self.typesetter.prose(it));
        let text: String = sheet.text.iter().map(paragraph).collect();
        let figures = self.figures(&row);
        let mut body = match place {
            TextPlace::Above => text + &figures,
            TextPlace::Beside => format!(
                "\\begin{{minipage}}{{{0}pt}}\\raggedright\n{text}\\end{{minipage}}%\n\
                 \\begin{{minipage}}{{\\dimexpr\\textwidth-{0}pt}}\n{figures}\\end{{minipage}}\\par\n",
                Decimal(TEXT_COLUMN)
            ),
            TextPlace::Before => {
                self.frame("[allowframebreaks]", &heading, &text);
                figures
            }
        };

        let remarks = row.undrawn.iter().len();
        let lines: Vec<Prose> =
            row.undrawn.into_iter().chain(sheet.lines.iter().cloned()).collect();
        let is_roomy = row.drawn.is_empty() && height(&lines, TEXT, ROOM.x) + TEXT.1 <= left;
        let (font, command) = if is_roomy { (TEXT, "") } else { (SMALL, "\\footnotesize\n") };
        let mut rest = &lines[..];
        for number in 1..=MOST_SLIDES {
            let fits = |&count: &usize| height(&rest[..count], font, ROOM.x) + font.1 <= left;
            let (shown, later) = rest.split_at((1..=rest.len()).take_while(fits).count());
            body += command;
            for line in shown {
                body += &format!("\\leavevmode{}\\par\n", self.typesetter.prose(line));
            }
            // Evidence makes its point in its first lines, beside its figures. A listing has to go on.
            let has_made_its_point = !row.drawn.is_empty() && shown.len() > remarks + 1;
            let is_last = later.is_empty() || number == MOST_SLIDES || has_made_its_point;
            if is_last && !later.is_empty() {
                body += &format!("\\emph{{and {}}}\\par\n", count(later.len(), "more line"));
            }
            self.frame("", &heading, &std::mem::take(&mut body));
            if is_last {
                break;
            }
            (rest, left) = (later, ROOM.y);
        }
        Ok(())
    }

    fn figures(&mut self, row: &FigureRow) -> String {
        let mut tex = String::new();
        for (caption, fitted, has_arrow) in &row.drawn {
            let arrow = if *has_arrow { "$\\rightarrow$\\hss" } else { "" };
            let (caption, picture) =
                (self.typesetter.prose(caption), tikz::write(&fitted.graph, &fitted.layout));
            tex += &format!(
                "{arrow}\\begin{{tabular}}{{@{{}}c@{{}}}}\\footnotesize{caption}\\\\[2pt]\n{picture}\\end{{tabular}}\\hss%\n"
            );
        }
        match tex.is_empty() {
            true => tex,
            false => format!("\\smallskip\\hbox to\\linewidth{{\\hss%\n{tex}}}\\smallskip\n"),
        }
    }

    fn frame(&mut self, options: &str, heading: &str, body: &str) {
        self.frames += &format!(
            "\n\\begin{{frame}}{options}\n\\frametitle{{{heading}}}\n{body}\\end{{frame}}\n"
        );
    }

    pub fn finish(mut self, title: &str) -> String {
        let title = self.typesetter.prose(&super::plain(&shorten(title, 200)));
        let (stand_ins, frames) = (self.typesetter.stand_ins(), self.frames);
        format!(
            "{PREAMBLE}{stand_ins}\\begin{{document}}\n\n\\begin{{frame}}[c]\n\
             \\centering\\LARGE\\structure{{{title}}}\\par\n\\end{{frame}}\n{frames}\n\\end{{document}}\n"
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::deck::tests::awkward;
    use crate::graph::fit::tests::in_a_line;

    #[test]
    fn a_note_cannot_end_its_frame_or_read_a_file() {
        let ((lesson, sheets), mut slides) = (awkward(), Slides::default());
        sheets.iter().for_each(|sheet| slides.add(sheet, &in_a_line).unwrap());
        let tex = slides.finish(&lesson.title);
        assert_eq!(tex.matches("\\begin{frame}").count(), tex.matches("\\end{frame}").count());
        assert!(tex.contains("Größe") && !tex.contains("\\input") && !tex.contains("^^"));
    }
}

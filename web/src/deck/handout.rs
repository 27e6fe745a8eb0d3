//! Sheets as one HTML file to print. It has no script, and asks for nothing from elsewhere.
//!
//! The answers come last, on pages of their own, so that a lecturer can hand out the rest without them.

use super::{Prose, Sheet};
use crate::graph::Graph;
use crate::graph::fit::LayOut;
use crate::graph::geometry::Point;
use crate::graph::layout::Unlaid;
use crate::graph::svg::{self, Escaped};
use crate::text::count;
use crate::text::markup::Style;

/// The room for a row of figures, in pixels. It fits the text of A4 and of US Letter.
const ROOM: Point = Point { x: 660.0, y: 480.0 };
/// The most lines of evidence, or of a program.
const MOST_LINES: usize = 120;

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
@page { margin: 16mm; }
body { max-width: 670px; margin: auto; font: 11pt/1.35 Georgia, serif; overflow-wrap: anywhere; }
header { display: flex; align-items: center; justify-content: space-between; gap: 1em; }
header svg { display: block; width: 50mm; }
h1 { font-weight: 400; }
.answers { margin-top: 4em; break-before: page; }
.answers > h2 { margin-bottom: 0.5em; font: 1.6em Georgia, serif; color: inherit; }
h2 { margin: 0; font-size: 1.1em; color: #a53a22; }
section { padding: 0.7em 0; border-top: 1px solid #ccc; break-inside: avoid; }
p { margin: 0.3em 0; }
code { font: 0.88em "DejaVu Sans Mono", Menlo, Consolas, monospace; white-space: pre-wrap; }
.row { display: flex; align-items: center; justify-content: space-evenly; }
figure { margin: 0.4em 0; text-align: center; }
figure svg { overflow: visible; }
ul { margin: 0; padding: 0; font-size: 0.9em; list-style: none; }
</style>
"#;

#[derive(Default)]
pub struct Handout {
    sections: String,
    answers: String,
}

fn prose(prose: &Prose) -> String {
    let run = |(style, text): &(Style, String)| match style {
        Style::Plain => Escaped(text).to_string(),
        Style::Code => format!("<code>{}</code>", Escaped(text)),
        Style::Term => format!("<em>{}</em>", Escaped(text)),
    };
    prose.iter().map(run).collect()
}

impl Handout {
    /// Adds a sheet's section, unless a layout is not there yet.
    pub fn add(&mut self, sheet: &Sheet, lay_out: LayOut) -> Result<(), Unlaid> {
        let row = sheet.row(ROOM, Graph::clone, lay_out)?;
        let html = if sheet.is_answer { &mut self.answers } else { &mut self.sections };
        *html += &format!("<section>\n<h2>{}</h2>\n", prose(&sheet.heading));
        html.extend(sheet.text.iter().map(|it| format!("<p>{}</p>\n", prose(it))));
        *html += "<div class=\"row\">\n";
        for (caption, fitted, has_arrow) in &row.drawn {
            let title: String = caption.iter().map(|run| &*run.1).collect();
            let (arrow, picture) = (
                if *has_arrow { "→" } else { "" },
                svg::write(&fitted.graph, &fitted.layout, &title),
            );
            *html += &format!(
                "{arrow}<figure><figcaption>{}</figcaption>{picture}</figure>\n",
                prose(caption)
            );
        }
        *html += "</div>\n<ul>\n";
        let lines = row.undrawn.iter().chain(sheet.lines.iter().take(MOST_LINES));
        html.extend(lines.map(|it| format!("<li>{}</li>\n", prose(it))));
        if sheet.lines.len() > MOST_LINES {
            *html += &format!(
                "<li><em>and {}</em></li>\n",
                count(sheet.lines.len() - MOST_LINES, "more line")
            );
        }
        *html += "</ul>\n</section>\n";
        Ok(())
    }

    /// The link leads back to the playground.
    pub fn finish(self, title: &str, link: &str) -> String {
        let code = crate::graph::qr::svg(link).unwrap_or_else(|| "Open it in Backstitch".into());
        let (title, link, sections) = (Escaped(title), Escaped(link), self.sections);
        let answers = match self.answers {
            none if none.is_empty() => none,
            some => format!("<div class=\"answers\">\n<h2>Answers</h2>\n{some}</div>\n"),
        };
        format!(
            "{HEAD}<title>{title}</title>\n\
             <header><h1>{title}</h1><a href=\"{link}\">{code}</a></header>\n{sections}{answers}</html>\n"
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::deck::tests::awkward;
    use crate::graph::fit::tests::in_a_line;

    fn awkward_handout() -> String {
        let ((lesson, sheets), mut handout) = (awkward(), Handout::default());
        sheets.iter().for_each(|sheet| handout.add(sheet, &in_a_line).unwrap());
        handout.finish(&lesson.title, "#\"><b>")
    }

    #[test]
    fn the_answers_come_after_every_page() {
        let html = awkward_handout();
        let (pages, answers) = html.split_once("<div class=\"answers\">").unwrap();
        assert!(pages.contains("Question 3") && pages.contains("Stage 2"));
        assert!(!pages.contains("Answer ") && !pages.contains("alone survives"));
        assert!(answers.contains("Answer 3") && answers.contains("alone survives"));
    }

    #[test]
    fn a_note_adds_no_element() {
        let html = awkward_handout();
        assert!(html.contains(&Escaped("<script>alert(1)").to_string()));
        assert!(["<script", "<img", "<b>", "<i>"].iter().all(|tag| !html.contains(tag)));
    }
}

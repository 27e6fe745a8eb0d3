//! A stranger's text as LaTeX that prints it, and does nothing else.

use std::collections::BTreeSet;

use super::Prose;
use crate::graph::tex;
use crate::text::markup::Style;

/// A run without a space may be broken after this many characters.
const LONGEST_RUN: usize = 24;

/// Sets text, and remembers the letters that need a stand-in under pdflatex.
#[derive(Default)]
pub struct Typesetter {
    missing: BTreeSet<char>,
}

impl Typesetter {
    pub fn prose(&mut self, prose: &Prose) -> String {
        let run = |(style, text): &(Style, String)| {
            let command = match style {
                Style::Plain => "",
                Style::Code => "\\texttt",
                Style::Term => "\\emph",
            };
            format!("{command}{{{}}}", self.text(text, *style == Style::Code))
        };
        prose.iter().map(run).collect()
    }

    fn text(&mut self, text: &str, is_code: bool) -> String {
        let (mut latex, mut run) = (String::new(), 0);
        for c in text.chars() {
            run = if c == ' ' { 0 } else { run + 1 };
            if run % LONGEST_RUN == LONGEST_RUN - 1 {
                latex += "\\allowbreak{}";
            }
            match c {
                ' ' | '\t' if !is_code => latex.push(' '),
                '\t' => latex += "\\ \\ ",
                '\'' | ',' | '.' | ':' | ';' | '(' | ')' if !is_code => latex.push(c),
                // Braces keep two characters from forming a ligature.
                '-' | '!' | '?' if !is_code => latex += &format!("{{{c}}}"),
                _ if c.is_ascii_alphanumeric() => latex.push(c),
                _ if c.is_ascii_graphic() || c == ' ' => latex += &tex::text(&c.to_string()),
                _ if !tex::is_missing(c) => latex.extend(tex::letter(c)),
                _ if c.is_alphanumeric() => {
                    self.missing.insert(c);
                    latex.push(c);
                }
                _ => latex += &stand_in(c),
            }
        }
        latex
    }

    /// For the preamble. LuaLaTeX and XeLaTeX skip it, and set the letters if their font has them.
    pub fn stand_ins(&self) -> String {
        let line = |&c: &char| {
            let declaration =
                format!("\\DeclareUnicodeCharacter{{{:04X}}}{{{}}}", u32::from(c), stand_in(c));
            format!("\\ifdefined\\DeclareUnicodeCharacter{declaration}\\fi\n")
        };
        self.missing.iter().map(line).collect()
    }
}

fn stand_in(c: char) -> String {
    tex::text(&tex::escape(c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_character_starts_a_command_a_comment_or_a_group() {
        for style in [Style::Plain, Style::Code, Style::Term] {
            for c in ('\0'..='\u{17f}').chain(['\u{202e}', '\u{2028}']) {
                let tex = Typesetter::default().prose(&vec![(style, format!("{c}{c}input"))]);
                assert!(!tex.contains(['%', '$', '&', '#', '^', '~']), "{tex}");
                assert!(!tex.contains("\\input") && !tex.contains(char::is_control), "{tex}");
                assert_eq!(tex.matches('{').count(), tex.matches('}').count(), "{tex}");
            }
        }
    }

    #[test]
    fn a_letter_that_pdflatex_lacks_is_kept_and_gets_a_stand_in() {
        let mut typesetter = Typesetter::default();
        assert_eq!(typesetter.prose(&vec![(Style::Plain, "ö 中".into())]), "{ö 中}");
        assert!(typesetter.stand_ins().contains("{4E2D}") && typesetter.missing.len() == 1);
    }

    #[test]
    fn greek_letters_and_the_signs_of_latin_scripts_need_no_stand_in() {
        for style in [Style::Plain, Style::Code] {
            let mut typesetter = Typesetter::default();
            let tex = typesetter.prose(&vec![(style, "α β λ Ω ¿ « » „ € ° ą þ".into())]);
            assert!(typesetter.missing.is_empty() && !tex.contains("symbol{92}"), "{tex}");
        }
    }
}

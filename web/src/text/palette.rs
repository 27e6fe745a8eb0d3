//! One colour for each variable, wherever it appears.

use backstitch::trace::Text;

use super::{first_variable, is_in_name};

/// The CSS classes of the colours.
const CLASSES: [&str; 8] = ["v0", "v1", "v2", "v3", "v4", "v5", "v6", "v7"];
/// Past this many variables colour tells nobody anything, and the rest are drawn in ink.
const COLOURED: usize = 64;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Palette(Vec<String>);

impl Palette {
    /// Colours go round in the order of the text, so that typing at its end changes none.
    pub fn new(labels: &[String], text: &str) -> Self {
        let mut names: Vec<String> = Vec::new();
        let labels = &labels[..labels.len().min(COLOURED)];
        // The solver's own u₁ and u₂ are no versions of one variable.
        let is_version = |label: &str| labels.iter().any(|other| other == name(label));
        let labels: Vec<&str> =
            labels.iter().map(|it| if is_version(it) { name(it) } else { it }).collect();
        let code =
            text.lines().take(1000).filter(|line| !line.trim_start().starts_with(['#', ';', '/']));
        let words = code.flat_map(|line| line.split(|c| !is_in_name(c)));
        for word in words.filter(|word| labels.contains(word)).chain(labels.iter().copied()) {
            if !names.iter().any(|known| known == word) {
                names.push(word.into());
            }
        }
        Self(names)
    }

    pub fn class(&self, label: &str) -> &'static str {
        let index = self.0.iter().position(|known| known == label || known == name(label));
        index.map_or("", |index| CLASSES[index % CLASSES.len()])
    }

    /// The colour of the first variable in a text.
    pub fn class_of(&self, text: &Text) -> &'static str {
        first_variable(text).map_or("", |label| self.class(label))
    }

    pub fn names(&self) -> &[String] {
        &self.0
    }
}

/// A label without its version: `y₂` is the second value of `y`, and has its colour.
fn name(label: &str) -> &str {
    label.trim_end_matches(|c| ('₀'..='₉').contains(&c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_follow_the_code_and_ignore_versions() {
        let labels = ["x", "y", "y₂", "t₁", "t₂"].map(String::from);
        let palette = Palette::new(&labels, "# about x\ny := f(x)");
        assert_eq!(labels.map(|label| palette.class(&label)), ["v1", "v0", "v0", "v2", "v3"]);
        assert_eq!(palette.class("other"), "");
    }
}

//! What the user asks of the solver.

use std::fmt;
use std::rc::Rc;

use backstitch::{Choice, InputLanguage, Options, Syntax};
use serde::{Deserialize, Serialize};

use super::folder::{Folder, SourceFile, with_line_feeds};

/// The longest time limit on offer.
pub const MAX_SECONDS: u32 = 300;
const USUAL_SECONDS: u32 = 30;
const STEP_LIMIT: u32 = 5000;

/// A program with all that decides its steps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Document {
    pub text: Rc<str>,
    pub folder: Rc<Folder>,
    /// The switches that are not in their usual position.
    pub flipped: Vec<Switch>,
    pub choices: Vec<Choice>,
    /// Which `check-sat` to solve, from 0.
    pub check: usize,
    pub seconds: u32,
}

/// An optimisation that the user can turn on and off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Switch {
    Distribute,
    BackJumping,
    LengthFilter,
    CayleyPruning,
    Shortcuts,
}

impl Switch {
    pub const ALL: [Self; 5] = [
        Self::Distribute,
        Self::BackJumping,
        Self::LengthFilter,
        Self::CayleyPruning,
        Self::Shortcuts,
    ];

    /// Its name in links, drafts and lessons.
    pub fn key(self) -> &'static str {
        match self {
            Self::Distribute => "distribute",
            Self::BackJumping => "back-jumping",
            Self::LengthFilter => "length-filter",
            Self::CayleyPruning => "cayley-pruning",
            Self::Shortcuts => "shortcuts",
        }
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|switch| switch.key() == key)
    }
}

impl Default for Document {
    fn default() -> Self {
        Self::new("")
    }
}

impl Document {
    pub fn new(text: &str) -> Self {
        let (text, (folder, flipped, choices)) = (with_line_feeds(text), Default::default());
        Self { text, folder, flipped, choices, check: 0, seconds: USUAL_SECONDS }
    }

    /// A file of JavaScript or TypeScript keeps its name.
    pub fn of_file(SourceFile { name, text }: SourceFile) -> Self {
        let main = if InputLanguage::is_javascript_file(&name) { name } else { String::new() };
        Self { text, folder: Folder { main, others: Vec::new() }.into(), ..Self::default() }
    }

    /// Each file's name and text, starting with the one in the editor.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        let others = self.folder.others.iter().map(|it| (&*it.name, &*it.text));
        [(&*self.folder.main, &*self.text)].into_iter().chain(others)
    }

    /// The bytes in all of its files.
    pub fn size(&self) -> usize {
        self.files().map(|(_, text)| text.len()).sum()
    }

    /// All that the user has written, as one text by which drafts are told apart.
    pub fn contents(&self) -> Rc<str> {
        if *self.folder == Folder::default() {
            return self.text.clone();
        }
        // No text has a carriage return.
        self.files().flat_map(|(name, text)| [name, "\r", text, "\r"]).collect::<String>().into()
    }

    /// Whether the two have the same files, apart from the white space at the ends of each.
    pub fn has_files_of(&self, other: &Self) -> bool {
        self.folder.others.len() == other.folder.others.len()
            && self.files().zip(other.files()).all(|(a, b)| (a.0, a.1.trim()) == (b.0, b.1.trim()))
    }

    pub fn take_files_of(&mut self, other: &Self) {
        (self.text, self.folder) = (other.text.clone(), other.folder.clone());
    }

    /// Whether the two have the same search.
    pub fn is_like(&self, other: &Self) -> bool {
        (&self.flipped, &self.choices, self.check) == (&other.flipped, &other.choices, other.check)
            && self.has_files_of(other)
    }

    /// Takes a setting of a link or a lesson. Gives whether we know it, or `None` if it is malformed.
    pub fn set(&mut self, key: &str, value: &str) -> Option<bool> {
        match key {
            "check" => self.check = value.parse().ok()?,
            "seconds" => self.seconds = value.parse::<u32>().ok()?.clamp(1, MAX_SECONDS),
            "flip" => {
                let Some(switch) = Switch::from_key(value) else { return Some(false) };
                self.flip(switch);
            }
            "choose" => {
                let (split, case) = value.split_once([' ', '\t'])?;
                let (split, case) = (split.parse().ok()?, case.trim().parse().ok()?);
                self.choices.push(Choice { split, case });
            }
            _ => return Some(false),
        }
        Some(true)
    }

    /// Writes a line for each setting that is not as usual.
    pub fn write_settings(&self, f: &mut fmt::Formatter<'_>, prefix: &str) -> fmt::Result {
        if self.check > 0 {
            writeln!(f, "{prefix}check {}", self.check)?;
        }
        if self.seconds != USUAL_SECONDS {
            writeln!(f, "{prefix}seconds {}", self.seconds)?;
        }
        for switch in &self.flipped {
            writeln!(f, "{prefix}flip {}", switch.key())?;
        }
        for Choice { split, case } in &self.choices {
            writeln!(f, "{prefix}choose {split} {case}")?;
        }
        Ok(())
    }

    /// Whether nothing has been written yet.
    pub fn is_blank(&self) -> bool {
        self.folder.main.is_empty() && self.text.trim().is_empty()
    }

    pub fn is_smtlib(&self) -> bool {
        self.folder.main.is_empty() && Syntax::of(&self.text) == Syntax::SmtLib
    }

    /// Shortcuts hide the paper's steps, so they start off for the path language.
    pub fn is_on(&self, switch: Switch) -> bool {
        (switch != Switch::Shortcuts || self.is_smtlib()) != self.flipped.contains(&switch)
    }

    pub fn flip(&mut self, switch: Switch) {
        let is_flipped = |other: &Switch| self.flipped.contains(other) != (*other == switch);
        self.flipped = Switch::ALL.into_iter().filter(is_flipped).collect();
    }

    /// Also forgets the choices at later splits, which the search may no longer meet.
    pub fn choose(&mut self, choice: Choice) {
        self.choices.retain(|earlier| earlier.split < choice.split);
        self.choices.push(choice);
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.distribute = self.is_on(Switch::Distribute);
        options.back_jumping = self.is_on(Switch::BackJumping);
        options.length_filter = self.is_on(Switch::LengthFilter);
        options.cayley_pruning = self.is_on(Switch::CayleyPruning);
        options.shortcuts = self.is_on(Switch::Shortcuts);
        options.choices = self.choices.clone();
        options.minimal_core = true;
        options.step_limit = STEP_LIMIT;
        options
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shortcuts_start_on_for_smtlib_alone() {
        assert!(Document::new("(check-sat)").options().shortcuts);
        let mut path = Document::new("assert x == y");
        assert!(!path.options().shortcuts);
        path.flip(Switch::Shortcuts);
        assert!(path.options().shortcuts);
    }

    #[test]
    fn a_choice_replaces_those_from_its_split_on() {
        let mut document = Document::new("");
        for (split, case) in [(0, 1), (1, 1), (2, 1), (1, 2)] {
            document.choose(Choice { split, case });
        }
        assert_eq!(document.choices, [Choice { split: 0, case: 1 }, Choice { split: 1, case: 2 }]);
    }
}
